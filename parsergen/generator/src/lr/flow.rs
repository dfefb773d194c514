//! The LR(1) closure of a core, worked out once for all lookaheads that its kernel may have.
//!
//! In `[A → α • B β, a]`, the items of `B` get FIRST(β) *spontaneously*, and `a` by *propagation* if `β` is nullable.
//! So the lookaheads of any item are a fixed set, plus those of some kernel items.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Core, lr0};
use crate::bitset::BitSet;
use crate::digraph::digraph;
use crate::{Grammar, Item, NonterminalId, Symbol, TerminalId};

/// Where the lookaheads of an item come from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub spontaneous: BitSet,
    /// Positions in the kernel.
    pub propagated: Vec<usize>,
}

impl Origin {
    pub fn lookaheads(&self, kernel: &[BitSet]) -> BitSet {
        let mut lookaheads = self.spontaneous.clone();
        for &position in &self.propagated {
            lookaheads.union_with(&kernel[position]);
        }
        lookaheads
    }
}

/// The origins of the items of one core. All closure items of a nonterminal have the same.
struct Flow {
    kernel: Vec<Origin>,
    closure: FxHashMap<NonterminalId, Origin>,
}

/// The flow of each core, made when it is first asked for.
pub(crate) struct Flows<'a> {
    grammar: &'a Grammar,
    cores: &'a [Core],
    flows: Vec<OnceCell<Flow>>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, cores: &'a [Core]) -> Flows<'a> {
        Flows { grammar, cores, flows: cores.iter().map(|_| OnceCell::new()).collect() }
    }

    /// The kernel's lookaheads in a start state.
    pub fn start(&self) -> Vec<BitSet> {
        vec![BitSet::of(self.grammar.terminals.len(), [TerminalId::END.index()])]
    }

    /// The origin of an item of a core.
    pub fn origin(&self, core: usize, item: Item) -> &Origin {
        let flow = self.flows[core].get_or_init(|| Flow::new(self.grammar, &self.cores[core]));
        let lhs = self.grammar[item.production].lhs;
        if item.dot == 0 && !self.grammar.is_augmented(lhs) {
            return &flow.closure[&lhs];
        }
        &flow.kernel[self.cores[core].kernel_position(item).expect("the core has the item")]
    }

    /// The origin, in `core`, of a kernel item of one of its successors.
    pub fn origin_before(&self, core: usize, item: Item) -> &Origin {
        self.origin(core, Item { dot: item.dot - 1, ..item })
    }

    /// The LR(1) `goto`: the kernel lookaheads of a successor, given those of `core`.
    pub fn goto(&self, core: usize, kernel: &[BitSet], successor: usize) -> Vec<BitSet> {
        self.cores[successor].kernel.iter().map(|&item| self.origin_before(core, item).lookaheads(kernel)).collect()
    }

    /// The lookaheads of the core's reductions, given those of its kernel.
    pub fn reductions(&self, core: usize, kernel: &[BitSet]) -> Vec<BitSet> {
        let complete = |&production| Item::new(production, self.grammar[production].rhs.len());
        self.cores[core].reductions.iter().map(|each| self.origin(core, complete(each)).lookaheads(kernel)).collect()
    }
}

impl Flow {
    fn new(grammar: &Grammar, core: &Core) -> Flow {
        let gotos = &core.symbols[core.shifts..];
        let slot = |nonterminal| {
            let symbol = grammar.symbol_index(Symbol::Nonterminal(nonterminal));
            core.transition(symbol).expect("it stands after a dot") - core.shifts
        };
        let mut spontaneous = vec![grammar.no_terminals(); gotos.len()];
        let mut propagated = vec![BitSet::new(core.kernel.len()); gotos.len()];
        let mut inherits = vec![Vec::new(); gotos.len()];
        for (position, &item) in lr0::closure(grammar, &core.kernel).iter().enumerate() {
            let [Symbol::Nonterminal(next), after @ ..] = grammar.rest(item) else { continue };
            let next = slot(*next);
            if grammar.add_first(after, &mut spontaneous[next]) {
                if position < core.kernel.len() {
                    propagated[next].insert(position);
                } else {
                    inherits[next].push(slot(grammar[item.production].lhs) as u32);
                }
            }
        }
        digraph(&inherits, &mut spontaneous);
        digraph(&inherits, &mut propagated);

        let own = |position| Origin { spontaneous: grammar.no_terminals(), propagated: vec![position] };
        let closure = gotos.iter().zip(spontaneous).zip(propagated).map(|((&symbol, spontaneous), propagated)| {
            let nonterminal = NonterminalId::new(symbol as usize - grammar.terminals.len());
            (nonterminal, Origin { spontaneous, propagated: propagated.iter().collect() })
        });
        Flow { kernel: (0..core.kernel.len()).map(own).collect(), closure: closure.collect() }
    }
}
