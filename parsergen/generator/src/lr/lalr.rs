//! LALR(1) lookaheads, by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! A reduction by `A → ω` ends in some transition `(p, A)`, so its lookaheads are what can follow those transitions:
//!
//! - `(p, A)` **directly reads** the terminals that its target shifts.
//! - `(p, A)` **reads** `(r, C)` if it leads to `r`, and `C` is nullable.
//! - `(p, A)` **includes** `(p', B)` if `B → β A γ`, `γ` is nullable, and `β` leads from `p'` to `p`.
//! - `(q, A → ω)` has **lookback** to `(p, A)` if `ω` leads from `p` to `q`.
//!
//! Read closes the first under the second, and Follow closes Read under the third. Nothing here needs the states to
//! have different cores, so it serves for the split states of IELR(1) and LR(1) as well.

use super::Automaton;
use crate::bitset::BitSet;
use crate::digraph::digraph;
use crate::{Grammar, Item, ProductionId, StateId, Symbol, TerminalId};

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let transitions = Transitions::new(grammar, automaton);
    let follow = transitions.follow();
    let none = |state| vec![grammar.no_terminals(); automaton.core(state).reductions.len()];
    let mut lookaheads: Vec<Vec<BitSet>> = automaton.ids().map(none).collect();
    transitions.lookback(&follow, |state, production, transition| {
        let reductions = &*automaton.core(state).reductions;
        let reduction = if reductions.len() == 1 { 0 } else { reductions.partition_point(|&each| each < production) };
        lookaheads[state.index()][reduction].union_with(&follow[transition]);
    });
    for (state, lookaheads) in automaton.states.iter_mut().zip(lookaheads) {
        state.lookaheads = lookaheads;
    }
}

/// By state, the lookaheads of each kernel item.
pub(crate) fn kernel_lookaheads(grammar: &Grammar, automaton: &Automaton) -> Vec<Vec<BitSet>> {
    let transitions = Transitions::new(grammar, automaton);
    let follow = transitions.follow();
    let of_item = |item: &Item| {
        let is_start = grammar.is_augmented(grammar[item.production].lhs);
        BitSet::of(grammar.terminals.len(), is_start.then_some(TerminalId::END.index()))
    };
    let of_state = |state| automaton.core(state).kernel.iter().map(of_item).collect();
    let mut lookaheads: Vec<Vec<BitSet>> = automaton.ids().map(of_state).collect();
    transitions.for_each_path(
        |_| true,
        |_, _, _| true,
        |transition, production, path| {
            for (dot, &state) in path.iter().enumerate().skip(1) {
                let position = automaton.core(state).kernel_position(Item::new(production, dot));
                lookaheads[state.index()][position.expect("the path follows the item")].union_with(&follow[transition]);
            }
        },
    );
    lookaheads
}

#[derive(Clone, Copy, PartialEq)]
enum Informed {
    Nowhere,
    At(StateId),
    Partly,
}

/// The transitions on nonterminals, numbered state by state.
struct Transitions<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// By state, the number of its first.
    first: Vec<usize>,
    targets: Vec<StateId>,
}

impl<'a> Transitions<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Transitions<'a> {
        let (mut first, mut targets) = (Vec::new(), Vec::new());
        for state in &automaton.states {
            first.push(targets.len());
            targets.extend_from_slice(&state.targets[automaton.cores[state.core].shifts..]);
        }
        Transitions { grammar, automaton, first, targets }
    }

    /// The numbers and symbols of a state's transitions.
    fn leaving(&self, state: StateId) -> impl Iterator<Item = (usize, Symbol)> {
        let core = self.automaton.core(state);
        let symbols = core.symbols[core.shifts..].iter().map(|&symbol| self.grammar.symbol_at(symbol as usize));
        (self.first[state.index()]..).zip(symbols)
    }

    fn follow(&self) -> Vec<BitSet> {
        let mut sets = self.direct_reads();
        digraph(&self.reads(), &mut sets);
        digraph(&self.includes(), &mut sets);
        sets
    }

    fn direct_reads(&self) -> Vec<BitSet> {
        let mut by_core: Vec<Option<BitSet>> = vec![None; self.automaton.cores.len()];
        let shifted = |target: &StateId| {
            let core = self.automaton.states[target.index()].core;
            by_core[core].get_or_insert_with(|| self.automaton.cores[core].taken(self.grammar)).clone()
        };
        self.targets.iter().map(shifted).collect()
    }

    fn reads(&self) -> Vec<Vec<u32>> {
        let nullable = |&target: &StateId| {
            let nullable = self.leaving(target).filter(|&(_, symbol)| self.grammar.is_nullable(symbol));
            nullable.map(|(transition, _)| transition as u32).collect()
        };
        self.targets.iter().map(nullable).collect()
    }

    fn includes(&self) -> Vec<Vec<u32>> {
        let mut includes = vec![Vec::new(); self.targets.len()];
        let ends_in_nonterminal = |rhs: &[Symbol]| matches!(rhs, [.., Symbol::Nonterminal(_)]);
        self.for_each_path(
            ends_in_nonterminal,
            |_, _, _| true,
            |outer, production, path| {
                for (&symbol, &state) in self.grammar[production].rhs.iter().zip(path).rev() {
                    let Symbol::Nonterminal(_) = symbol else { break };
                    let core = self.automaton.core(state);
                    let position = core.transition(self.grammar.symbol_index(symbol)).expect("the path takes it");
                    includes[self.first[state.index()] + position - core.shifts].push(outer as u32);
                    if !self.grammar.is_nullable(symbol) {
                        break;
                    }
                }
            },
        );
        includes
    }

    /// Calls `found` with each reduction and each transition that it looks back to. There are too many to store.
    ///
    /// A path that starts as an earlier one did ends where that did, so it is left out if it brings no new lookahead.
    fn lookback(&self, follow: &[BitSet], mut found: impl FnMut(StateId, ProductionId, usize)) {
        // By transition, whether it has a token that no earlier one on its nonterminal had.
        let mut seen = vec![self.grammar.no_terminals(); self.grammar.symbol_count()];
        let all = self.automaton.ids().flat_map(|state| self.leaving(state));
        let brings_news: Vec<bool> = all
            .map(|(transition, symbol)| seen[self.grammar.symbol_index(symbol)].union_with(&follow[transition]))
            .collect();
        // By production, the first step that all the news so far has taken, if there is just one.
        let mut informed = vec![Informed::Nowhere; self.grammar.productions.len()];
        let is_new = |transition: usize, production: ProductionId, step: StateId| {
            let informed = &mut informed[production.index()];
            let is_usual = *informed == Informed::At(step);
            if brings_news[transition] && !is_usual {
                *informed = if *informed == Informed::Nowhere { Informed::At(step) } else { Informed::Partly };
            }
            brings_news[transition] || !is_usual
        };
        self.for_each_path(
            |_| true,
            is_new,
            |transition, production, path| found(path[path.len() - 1], production, transition),
        );
    }

    /// For each transition `(p, A)` and each wanted production `A → ω`, the states along `ω` from `p`.
    ///
    /// `is_needed` is asked first, with the state after the first symbol of `ω`, or `p` if it has none.
    fn for_each_path(
        &self,
        is_wanted: impl Fn(&[Symbol]) -> bool,
        mut is_needed: impl FnMut(usize, ProductionId, StateId) -> bool,
        mut found: impl FnMut(usize, ProductionId, &[StateId]),
    ) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let no_symbol = grammar.symbol_count();
        let mut wanted = vec![Vec::new(); grammar.nonterminals.len()];
        for (id, production) in grammar.productions().filter(|(_, production)| is_wanted(&production.rhs)) {
            wanted[production.lhs.index()]
                .push((id, production.rhs.first().map_or(no_symbol, |&first| grammar.symbol_index(first))));
        }
        let (first_step, mut path) = (&mut vec![StateId(0); no_symbol + 1][..], Vec::new());
        for state in automaton.ids() {
            for (&symbol, &target) in automaton.core(state).symbols.iter().zip(&automaton.states[state.index()].targets)
            {
                first_step[symbol as usize] = target;
            }
            first_step[no_symbol] = state;
            for (transition, symbol) in self.leaving(state) {
                let Symbol::Nonterminal(nonterminal) = symbol else { continue };
                for &(production, first) in &wanted[nonterminal.index()] {
                    if !is_needed(transition, production, first_step[first]) {
                        continue;
                    }
                    path.clear();
                    path.push(state);
                    for &symbol in &grammar[production].rhs {
                        let next = if path.len() == 1 {
                            Some(first_step[first])
                        } else {
                            automaton.goto(path[path.len() - 1], grammar.symbol_index(symbol))
                        };
                        path.push(next.expect("the state has the item"));
                    }
                    found(transition, production, &path);
                }
            }
        }
    }
}
