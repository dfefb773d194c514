//! The fewest tokens that make a whole sentence of what has been read.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Recoverer;
use super::machine::{Fed, Top};
use crate::tables::{END, Symbol, Tables};

/// No one symbol is replaced by more tokens than this.
const LONGEST_SENTENCE: usize = 10_000;

impl Tables<'_> {
    /// Adds the shortest sentence of a symbol, unless it is absurdly long.
    pub(super) fn push_shortest(&self, symbol: Symbol, sentence: &mut Vec<usize>) -> Option<()> {
        let mut pending = vec![Some(symbol).filter(|&symbol| self.shortest_length(symbol) <= LONGEST_SENTENCE)?];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.extend((terminal != END).then_some(terminal)),
                Symbol::Nonterminal(_) if self.shortest_length(symbol) == 0 => {}
                Symbol::Nonterminal(nonterminal) => {
                    pending.extend(self.rhs(self.nonterminals[nonterminal].shortest).rev())
                }
            }
        }
        Some(())
    }

    fn shortest_length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) if Some(terminal) == self.error_terminal => 1000,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].shortest_length,
        }
    }
}

impl Recoverer<'_> {
    /// Tokens after which the end is accepted. `None` if settled conflicts keep the table from taking them.
    pub(super) fn completion(&mut self, top: Top, position: usize) -> Option<Vec<usize>> {
        let mut sentence = Vec::new();
        for (production, dot) in self.cheapest_items(top)? {
            self.tables
                .rhs(production)
                .skip(dot)
                .try_for_each(|symbol| self.tables.push_shortest(symbol, &mut sentence))?;
        }
        let fed = self.machine.trial(|machine| {
            let top = machine.insert_all(top, &sentence, position)?;
            Some(machine.read(top, END, position))
        });
        matches!(fed, Some(Fed::Accepted(_))).then_some(sentence)
    }

    /// The kernel items to finish, one after another, to get from a stack to acceptance. This is Dijkstra's algorithm on
    /// stacks that differ from the given one only in their top state.
    fn cheapest_items(&self, top: Top) -> Option<Vec<(usize, usize)>> {
        const ACCEPTED: usize = usize::MAX;

        let (tables, machine) = (self.tables, &self.machine);
        // Each entry is the stack below the top, the top state, and how it was reached.
        let start = (machine.node(top).below, machine.state(top));
        let mut queue = BinaryHeap::from([Reverse((0usize, start, None))]);
        let mut reached = FxHashMap::default();
        let mut goal = loop {
            let Reverse((cost, stack @ (below, state), way)) = queue.pop()?;
            if reached.contains_key(&stack) {
                continue;
            }
            reached.insert(stack, way);
            if state == ACCEPTED {
                break stack;
            }
            for (production, dot) in tables.kernel(state) {
                let cost = tables
                    .rhs(production)
                    .skip(dot)
                    .fold(cost, |cost, symbol| cost.saturating_add(tables.shortest_length(symbol)));
                let lhs = tables.packed.lhs.at(production);
                let next = if tables.is_augmented(lhs) {
                    (0, ACCEPTED)
                } else {
                    let below = machine.pop(below, dot - 1);
                    (below, tables.packed.goto(machine.state(below), lhs))
                };
                queue.push(Reverse((cost, next, Some((stack, production, dot)))));
            }
        };
        let mut items = Vec::new();
        while let Some((before, production, dot)) = reached[&goal] {
            items.push((production, dot));
            goal = before;
        }
        items.reverse();
        Some(items)
    }
}
