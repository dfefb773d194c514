//! What a table does not keep about its states: the lookaheads of every item, and a shortest way there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Numbering;
use crate::bitset::BitSet;
use crate::lr::flow::Flows;
use crate::lr::lalr::kernel_lookaheads;
use crate::{Item, Method, StateId, Symbol, Table};

/// The items of each state, the kernel first.
pub(super) struct ItemSets {
    /// Each item has the number of its lookahead set. LR(0) has none, and SLR(1) has them for complete items only.
    pub by_state: Vec<Vec<(Item, Option<usize>)>>,
    pub lookahead_sets: Vec<BitSet>,
}

impl ItemSets {
    pub fn new(table: &Table<'_>, follow: &[BitSet]) -> ItemSets {
        let (grammar, automaton) = (table.grammar, &table.automaton);
        let kernels = has_item_lookaheads(table).then(|| kernel_lookaheads(grammar, automaton));
        let flows = Flows::new(grammar, &automaton.cores);
        let mut sets = Numbering::new();
        let mut by_state = Vec::new();
        for state in table.states() {
            let origin = table.rows[state.index()].origin.index();
            let mut items = Vec::new();
            // The closure items of a nonterminal stand together, and have the same lookaheads.
            let mut previous = None;
            for item in table.items(state) {
                let lhs = grammar[item.production].lhs;
                let set = match (&kernels, previous) {
                    (Some(_), Some((other, set))) if lhs == other => Some(set),
                    (Some(kernels), _) => {
                        let core = automaton.states[origin].core;
                        let set = sets.number(&flows.origin(core, item).lookaheads(&kernels[origin]));
                        previous = (item.dot == 0).then_some((lhs, set));
                        Some(set)
                    }
                    (None, _) if table.method == Method::Slr && grammar.rest(item).is_empty() => {
                        Some(sets.number(&follow[lhs.index()]))
                    }
                    (None, _) => None,
                };
                items.push((item, set));
            }
            by_state.push(items);
        }
        ItemSets { by_state, lookahead_sets: sets.values }
    }
}

/// Whether the method works out lookaheads for each item.
pub(super) fn has_item_lookaheads(table: &Table<'_>) -> bool {
    table.method > Method::Slr
}

/// By state, the transition that ends a shortest input to it, by Dijkstra's algorithm. A start state has none.
pub(super) fn shortest_ways(table: &Table<'_>) -> Vec<Option<(StateId, Symbol)>> {
    let grammar = table.grammar;
    let mut ways = vec![None; table.rows.len()];
    // Tokens, and then symbols.
    let mut lengths = vec![(u64::MAX, 0); table.rows.len()];
    let mut pending = BinaryHeap::new();
    for (start, length) in lengths.iter_mut().enumerate().take(grammar.starts.len()) {
        *length = (0, 0);
        pending.push(Reverse((*length, StateId::new(start))));
    }
    while let Some(Reverse((length, state))) = pending.pop() {
        if length != lengths[state.index()] {
            continue;
        }
        for (symbol, target) in table.transitions(state) {
            // A contextual keyword may lead where a name does, and the name is the plainer example.
            if lengths[target.index()].0 < length.0 || table.accessing_symbol(target) != Some(symbol) {
                continue;
            }
            // Nobody types Yacc's `error`, so an input has it only if it must.
            let is_error = grammar.declared.error_terminal.map(Symbol::Terminal) == Some(symbol);
            let tokens = if is_error { u32::MAX } else { grammar.shortest_length(symbol) };
            let longer = (length.0 + u64::from(tokens), length.1 + 1u32);
            if longer < lengths[target.index()] {
                (lengths[target.index()], ways[target.index()]) = (longer, Some((state, symbol)));
                pending.push(Reverse((longer, target)));
            }
        }
    }
    ways
}
