//! LALR(1) as courses teach it: by merging the LR(1) states that have equal cores.

use std::collections::BTreeSet;

use super::flow::Flows;
use super::{Automaton, State};
use crate::bitset::BitSet;
use crate::{Grammar, StateId};

/// Merges the states of a finished LR(1) automaton. Each goes into the state with the number of its core.
pub(super) fn afterwards(lr1: Automaton) -> Automaton {
    let mut merged: Vec<Option<State>> = vec![None; lr1.cores.len()];
    for state in &lr1.states {
        let into = merged[state.core].get_or_insert_with(|| {
            let targets = state.targets.iter().map(|target| StateId::new(lr1.states[target.index()].core));
            State { targets: targets.collect(), ..state.clone() }
        });
        unite(&mut into.lookaheads, &state.lookaheads);
    }
    Automaton { cores: lr1.cores, states: merged.into_iter().flatten().collect() }
}

/// Merges each LR(1) state as `goto` makes it. A state that gains lookaheads must pass them on, so it is visited again.
pub(super) fn as_made(grammar: &Grammar, lr0: &mut Automaton) {
    let flows = Flows::new(grammar, &lr0.cores);
    let mut kernels: Vec<Option<Vec<BitSet>>> = vec![None; lr0.cores.len()];
    kernels[..grammar.starts.len()].fill(Some(flows.start()));
    let mut pending: BTreeSet<usize> = (0..grammar.starts.len()).collect();
    while let Some(core) = pending.pop_first() {
        let kernel = kernels[core].clone().expect("a pending state has been made");
        for target in &lr0.states[core].targets {
            let made = flows.goto(core, &kernel, target.index());
            let gained = match &mut kernels[target.index()] {
                Some(existing) => unite(existing, &made),
                absent => absent.replace(made).is_none(),
            };
            if gained {
                pending.insert(target.index());
            }
        }
        lr0.states[core].lookaheads = flows.reductions(core, &kernel);
    }
}

/// Adds each set to its counterpart, and tells whether any grew.
pub(super) fn unite(sets: &mut [BitSet], others: &[BitSet]) -> bool {
    sets.iter_mut().zip(others).fold(false, |grew, (set, other)| set.union_with(other) | grew)
}
