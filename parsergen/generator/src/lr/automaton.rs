//! The automaton that every method makes, before precedence has a say.

use crate::bitset::BitSet;
use crate::{Grammar, Item, ProductionId, StateId, TerminalId};

/// A set of LR(0) items, and all that follows from it. The states that a method keeps apart share one.
#[derive(Clone, Debug)]
pub(crate) struct Core {
    /// In the order in which they were found, which is how textbooks print them.
    pub kernel: Vec<Item>,
    /// The symbols that have a transition, by [`Grammar::symbol_index`], in order.
    pub symbols: Vec<u32>,
    /// How many of `symbols` are terminals.
    pub shifts: usize,
    /// The positions in `symbols`, in the order of the items. States are numbered in this order.
    pub item_order: Vec<u32>,
    /// The productions of the complete items, in order, without `S' → S`.
    pub reductions: Vec<ProductionId>,
    /// Whether it has `S' → S •`.
    pub accepts: bool,
}

impl Core {
    /// The position of a symbol in `symbols`.
    #[inline]
    pub fn transition(&self, symbol: usize) -> Option<usize> {
        let (symbols, symbol) = (&*self.symbols, symbol as u32);
        let (mut low, mut high) = (0, symbols.len());
        while low < high {
            let middle = (low + high) / 2;
            if symbols[middle] < symbol { low = middle + 1 } else { high = middle }
        }
        if low < symbols.len() && symbols[low] == symbol { Some(low) } else { None }
    }

    /// Whether it shifts a token, or accepts on it.
    pub fn takes(&self, token: TerminalId) -> bool {
        self.transition(token.index()).is_some() || (self.accepts && token == TerminalId::END)
    }

    /// The tokens that it [takes](Core::takes).
    pub fn taken(&self, grammar: &Grammar) -> BitSet {
        let shifts = self.symbols[..self.shifts].iter().map(|&symbol| symbol as usize);
        BitSet::of(grammar.terminals.len(), shifts.chain(self.accepts.then_some(TerminalId::END.index())))
    }

    pub fn kernel_position(&self, item: Item) -> Option<usize> {
        self.kernel.iter().position(|&other| other == item)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The index of its core, which is its number in the LR(0) automaton.
    pub core: usize,
    /// For each of the core's symbols.
    pub targets: Vec<StateId>,
    /// For each of the core's reductions.
    pub lookaheads: Vec<BitSet>,
}

/// The start states come first.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub cores: Vec<Core>,
    pub states: Vec<State>,
}

impl Automaton {
    #[inline(always)]
    pub fn core(&self, state: StateId) -> &Core {
        &self.cores[self.states[state.index()].core]
    }

    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The state after reading a symbol.
    #[inline]
    pub fn goto(&self, state: StateId, symbol: usize) -> Option<StateId> {
        self.core(state).transition(symbol).map(|position| self.states[state.index()].targets[position])
    }

    /// The terminals that have more than one action in a state.
    pub fn contested(&self, grammar: &Grammar, state: StateId) -> BitSet {
        let (core, lookaheads) = (self.core(state), &self.states[state.index()].lookaheads);
        let mut contested = grammar.no_terminals();
        if lookaheads.len() + usize::from(core.shifts > 0 || core.accepts) > 1 {
            let mut taken = core.taken(grammar);
            for set in lookaheads {
                contested.union_with(&taken.intersection(set));
                taken.union_with(set);
            }
        }
        contested
    }

    /// By state, the states that lead to it, in order.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for state in self.ids() {
            for target in &self.states[state.index()].targets {
                predecessors[target.index()].push(state);
            }
        }
        predecessors
    }

    /// Gives each reduction lookaheads that depend on its production alone.
    pub fn set_lookaheads(&mut self, lookaheads: impl Fn(ProductionId) -> BitSet) {
        for state in &mut self.states {
            state.lookaheads = self.cores[state.core].reductions.iter().map(|&each| lookaheads(each)).collect();
        }
    }

    /// Numbers the states breadth first, and drops those that cannot be reached.
    pub fn renumber(&mut self, starts: usize) {
        let mut order: Vec<StateId> = self.ids().take(starts).collect();
        let mut new_ids: Vec<Option<StateId>> = self.ids().map(|id| (id.index() < starts).then_some(id)).collect();
        let mut states = Vec::new();
        while let Some(&old) = order.get(states.len()) {
            let mut state = self.states[old.index()].clone();
            for &position in &self.cores[state.core].item_order {
                let target = &mut state.targets[position as usize];
                *target = *new_ids[target.index()].get_or_insert_with(|| {
                    order.push(*target);
                    StateId::new(order.len() - 1)
                });
            }
            states.push(state);
        }
        self.states = states;
    }
}
