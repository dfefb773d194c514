//! The LR(0) automaton: the sets of items that `closure` and `goto` reach from `S' → • S`.
//!
//! A state is known by its kernel, since its closure follows from that. States are numbered as they are found.

use rustc_hash::FxHashMap;

use super::{Automaton, Core, State, TooLarge};
use crate::bitset::BitSet;
use crate::{Grammar, Item, NonterminalId, ProductionId, StateId, Symbol, limits};

/// The kernel, and then an item at the start of each production of each nonterminal that stands after a dot.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let productions = predicted(grammar, kernel).into_iter().flat_map(|nonterminal| &grammar[nonterminal].productions);
    kernel.iter().copied().chain(productions.map(|&production| Item { production, dot: 0 })).collect()
}

/// The nonterminals that stand after a dot in the closure, in the order in which it meets them.
fn predicted(grammar: &Grammar, kernel: &[Item]) -> Vec<NonterminalId> {
    let (mut found, mut is_found) = (Vec::new(), None);
    let mut add = |found: &mut Vec<_>, nonterminal: NonterminalId| {
        let is_found = is_found.get_or_insert_with(|| BitSet::new(grammar.nonterminals.len()));
        if !is_found.contains(nonterminal.index()) {
            is_found.insert(nonterminal.index());
            found.push(nonterminal);
        }
    };
    for &item in kernel {
        if let [Symbol::Nonterminal(next), ..] = grammar.rest(item) {
            add(&mut found, *next);
        }
    }
    let mut done = 0;
    while let Some(nonterminal) = found.get(done) {
        grammar.sets.starts_with[nonterminal.index()].iter().for_each(|&next| add(&mut found, next));
        done += 1;
    }
    found
}

pub(super) fn build(grammar: &Grammar, max_states: usize) -> Result<Automaton, TooLarge> {
    let mut states = States::new(grammar);
    for start in &grammar.starts {
        states.with_kernel(&[Item::new(start.production, 0)]);
    }
    let mut successors = Successors::new(grammar);
    let mut automaton = Automaton { cores: Vec::new(), states: Vec::new() };
    let item_budget = max_states.max(limits::STATES).saturating_mul(limits::ITEMS_PER_STATE);
    while let Some(kernel) = states.kernels.get_mut(automaton.states.len()) {
        let (core, targets) = successors.goto(std::mem::take(kernel), &mut states);
        automaton.states.push(State { core: automaton.cores.len(), targets, lookaheads: Vec::new() });
        automaton.cores.push(core);
        if states.kernels.len() > max_states || successors.items_seen > item_budget {
            return Err(TooLarge::Always);
        }
    }
    Ok(automaton)
}

/// The states that have been found.
struct States {
    kernels: Vec<Vec<Item>>,
    by_sorted_kernel: FxHashMap<Vec<Item>, StateId>,
    /// By production. Most kernels are one item with the dot after its first symbol, and need no hashing.
    after_first_symbol: Vec<Option<StateId>>,
    sorted: Vec<Item>,
}

impl States {
    fn new(grammar: &Grammar) -> States {
        let (kernels, by_sorted_kernel, sorted) = Default::default();
        States { kernels, by_sorted_kernel, after_first_symbol: vec![None; grammar.productions.len()], sorted }
    }

    #[inline]
    fn with_kernel(&mut self, kernel: &[Item]) -> StateId {
        let [Item { production, dot: 1 }] = kernel else { return self.with_any_kernel(kernel) };
        self.after_first_symbol[production.index()].unwrap_or_else(|| {
            let state = self.with_any_kernel(kernel);
            *self.after_first_symbol[production.index()].insert(state)
        })
    }

    #[inline(never)]
    fn with_any_kernel(&mut self, kernel: &[Item]) -> StateId {
        kernel.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        self.by_sorted_kernel.get(&self.sorted).copied().unwrap_or_else(|| {
            self.kernels.push(kernel.to_vec());
            *self.by_sorted_kernel.entry(self.sorted.clone()).or_insert(StateId::new(self.kernels.len() - 1))
        })
    }
}

/// The kernels of a state's successors, while they are gathered.
struct Successors<'g> {
    grammar: &'g Grammar,
    /// By nonterminal, the first symbol of each production that has one, and the item after it.
    openings: Vec<Vec<(u32, Item)>>,
    /// By nonterminal, its empty productions.
    empty: Vec<Vec<ProductionId>>,
    /// By symbol.
    kernels: Vec<Vec<Item>>,
    /// By symbol, its place among the state's transitions.
    positions: Vec<u32>,
    /// The symbols, in the order of the items.
    order: Vec<u32>,
    items_seen: usize,
}

impl<'g> Successors<'g> {
    fn new(grammar: &'g Grammar) -> Successors<'g> {
        let (mut openings, mut empty) =
            (vec![Vec::new(); grammar.nonterminals.len()], vec![Vec::new(); grammar.nonterminals.len()]);
        for (id, production) in grammar.productions() {
            match production.rhs.first() {
                Some(&first) => {
                    openings[production.lhs.index()].push((grammar.symbol_index(first) as u32, Item::new(id, 1)))
                }
                None => empty[production.lhs.index()].push(id),
            }
        }
        let (kernels, positions) = (vec![Vec::new(); grammar.symbol_count()], vec![0; grammar.symbol_count()]);
        Successors { grammar, openings, empty, kernels, positions, order: Vec::new(), items_seen: 0 }
    }

    /// Moves the dot of each item of the closure over its next symbol. Those with the same become a successor's kernel.
    fn goto(&mut self, kernel: Vec<Item>, states: &mut States) -> (Core, Vec<StateId>) {
        let (grammar, kernels, order) = (self.grammar, &mut self.kernels[..], &mut self.order);
        let mut present = BitSet::new(grammar.symbol_count());
        let mut add = |symbol: u32, item: Item| {
            let successor = &mut kernels[symbol as usize];
            if successor.is_empty() {
                present.insert(symbol as usize);
                order.push(symbol);
            }
            successor.push(item);
        };
        let (mut reductions, mut accepts) = (Vec::new(), false);
        for &item in &kernel {
            match grammar.rest(item) {
                [] if grammar.is_augmented(grammar[item.production].lhs) => accepts = true,
                [] => reductions.push(item.production),
                [next, ..] => add(grammar.symbol_index(*next) as u32, item.advanced()),
            }
        }
        self.items_seen += kernel.len();
        for nonterminal in predicted(grammar, &kernel) {
            self.openings[nonterminal.index()].iter().for_each(|&(symbol, item)| add(symbol, item));
            reductions.extend(&self.empty[nonterminal.index()]);
            self.items_seen += grammar[nonterminal].productions.len();
        }
        reductions.sort_unstable();

        let (mut symbols, positions) = (vec![0; order.len()], &mut self.positions[..]);
        for ((slot, symbol), position) in symbols.iter_mut().zip(present.iter()).zip(0..) {
            (*slot, positions[symbol]) = (symbol as u32, position);
        }
        let mut targets = vec![StateId(0); symbols.len()];
        let item_order = order.drain(..).map(|symbol| {
            let (successor, position) = (&mut kernels[symbol as usize], positions[symbol as usize]);
            targets[position as usize] = states.with_kernel(successor);
            successor.clear();
            position
        });
        let (item_order, shifts) =
            (item_order.collect(), symbols.partition_point(|&symbol| (symbol as usize) < grammar.terminals.len()));
        (Core { kernel, symbols, shifts, item_order, reductions, accepts }, targets)
    }
}
