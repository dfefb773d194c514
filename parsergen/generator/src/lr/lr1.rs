//! Knuth's canonical LR(1): a state for each core and each set of lookaheads that its kernel can have.

use rustc_hash::FxHashMap;

use super::flow::Flows;
use super::{Automaton, State, TooLarge};
use crate::{Grammar, StateId};

pub(crate) fn build(grammar: &Grammar, lr0: Automaton, max_states: usize) -> Result<Automaton, TooLarge> {
    let flows = Flows::new(grammar, &lr0.cores);
    let mut kernels: Vec<_> = (0..grammar.starts.len()).map(|core| (core, flows.start())).collect();
    let mut known = FxHashMap::default();
    let mut states = Vec::new();
    while let Some((core, kernel)) = kernels.get_mut(states.len()).map(std::mem::take) {
        let mut targets = lr0.states[core].targets.clone();
        for &position in &lr0.cores[core].item_order {
            let target = &mut targets[position as usize];
            let successor = (target.index(), flows.goto(core, &kernel, target.index()));
            *target = *known.entry(successor).or_insert_with_key(|successor| {
                kernels.push(successor.clone());
                StateId::new(kernels.len() - 1)
            });
        }
        if kernels.len() > max_states {
            return Err(TooLarge::WhenSplit);
        }
        states.push(State { core, targets, lookaheads: flows.reductions(core, &kernel) });
    }
    Ok(Automaton { cores: lr0.cores, states })
}
