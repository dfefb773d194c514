//! The LR(0) automaton: the sets of items that `closure` and `goto` reach from `S' → • S`.
//!
//! A state is known by its kernel, since its closure follows from that. States are numbered as they are found.

use rustc_hash::FxHashMap;

use super::{Automaton, Core, State, TooLarge};
use crate::bitset::BitSet;
use crate::{Grammar, Item, StateId, Symbol, limits};

/// The kernel, and then an item at the start of each production of each nonterminal that stands after a dot.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut added = BitSet::new(grammar.nonterminals.len());
    let mut next = 0;
    while next < items.len() {
        if let [Symbol::Nonterminal(nonterminal), ..] = grammar.rest(items[next])
            && !added.contains(nonterminal.index())
        {
            added.insert(nonterminal.index());
            items.extend(grammar[*nonterminal].productions.iter().map(|&production| Item { production, dot: 0 }));
        }
        next += 1;
    }
    items
}

pub(super) fn build(grammar: &Grammar, max_states: usize) -> Result<Automaton, TooLarge> {
    let mut builder = Builder::new(grammar);
    for start in &grammar.starts {
        builder.state_with_kernel(&[Item::new(start.production, 0)]);
    }
    let mut automaton = Automaton { cores: Vec::new(), states: Vec::new() };
    let mut item_budget = max_states.max(limits::STATES).saturating_mul(limits::ITEMS_PER_STATE);
    while let Some(kernel) = builder.kernels.get_mut(automaton.states.len()) {
        let kernel = std::mem::take(kernel);
        let items = closure(grammar, &kernel);
        item_budget = item_budget.checked_sub(items.len()).ok_or(TooLarge::Always)?;
        let (core, targets) = builder.goto(kernel, &items);
        automaton.states.push(State { core: automaton.cores.len(), targets, lookaheads: Vec::new() });
        automaton.cores.push(core);
        if builder.kernels.len() > max_states {
            return Err(TooLarge::Always);
        }
    }
    Ok(automaton)
}

struct Builder<'g> {
    grammar: &'g Grammar,
    /// By state.
    kernels: Vec<Vec<Item>>,
    by_sorted_kernel: FxHashMap<Vec<Item>, StateId>,
    /// By production and dot. Most kernels are one item, and need no hashing.
    by_single_item: Vec<Vec<Option<StateId>>>,
    /// By symbol, the kernel that is being gathered, and its place among the state's transitions.
    successors: Vec<(Vec<Item>, u32)>,
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar) -> Builder<'g> {
        Builder {
            grammar,
            kernels: Vec::new(),
            by_sorted_kernel: FxHashMap::default(),
            by_single_item: grammar.productions.iter().map(|each| vec![None; each.rhs.len() + 1]).collect(),
            successors: vec![Default::default(); grammar.symbol_count()],
        }
    }

    fn state_with_kernel(&mut self, kernel: &[Item]) -> StateId {
        let fresh = StateId::new(self.kernels.len());
        let state = if let [item] = kernel {
            *self.by_single_item[item.production.index()][item.dot as usize].get_or_insert(fresh)
        } else {
            let mut sorted = kernel.to_vec();
            sorted.sort_unstable();
            *self.by_sorted_kernel.entry(sorted).or_insert(fresh)
        };
        if state.0 == fresh.0 {
            self.kernels.push(kernel.to_vec());
        }
        state
    }

    /// Moves the dot over each symbol in turn. The items that have it next become the kernel of a successor.
    fn goto(&mut self, kernel: Vec<Item>, items: &[Item]) -> (Core, Vec<StateId>) {
        let grammar = self.grammar;
        let mut successors = std::mem::take(&mut self.successors);
        let mut present = BitSet::new(grammar.symbol_count());
        let (mut item_order, mut reductions, mut accepts) = (Vec::new(), Vec::new(), false);
        for &item in items {
            match grammar.rest(item) {
                [] if grammar.is_augmented(grammar[item.production].lhs) => accepts = true,
                [] => reductions.push(item.production),
                [next, ..] => {
                    let symbol = grammar.symbol_index(*next);
                    if !present.contains(symbol) {
                        present.insert(symbol);
                        item_order.push(symbol as u32);
                    }
                    successors[symbol].0.push(item.advanced());
                }
            }
        }
        let mut symbols = Vec::with_capacity(item_order.len());
        for symbol in present.iter() {
            successors[symbol].1 = symbols.len() as u32;
            symbols.push(symbol as u32);
        }
        let mut targets = vec![StateId(0); symbols.len()];
        for entry in &mut item_order {
            let (successor, position) = &mut successors[*entry as usize];
            targets[*position as usize] = self.state_with_kernel(successor);
            successor.clear();
            *entry = *position;
        }
        self.successors = successors;
        reductions.sort_unstable();
        let shifts = symbols.partition_point(|&symbol| (symbol as usize) < grammar.terminals.len());
        (Core { kernel, symbols, shifts, item_order, reductions, accepts }, targets)
    }
}
