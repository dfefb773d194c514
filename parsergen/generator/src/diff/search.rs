//! The whole search for differences, and how its steps are shared out.

use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::FxHashMap;

use super::comparison::{Comparison, NEW, OLD};
use super::enumeration::enumerate;
use super::lockstep::{Lockstep, Parting};
use super::probes::{Probes, Routes};
use crate::readings::{Surroundings, length};
use crate::{Table, TerminalId};

/// The number of lengths, from 0, at which no difference was missed. `usize::MAX` if that holds for all.
pub(super) fn search(comparison: &mut Comparison<'_>, steps: usize) -> usize {
    let lockstep = Lockstep::new(comparison);
    if lockstep.is_complete && lockstep.partings.is_empty() {
        return usize::MAX;
    }
    let tables = comparison.machines.each_ref().map(|machine| machine.table);
    let surroundings = tables.map(|table| Surroundings::new(table.grammar));
    let mut partings: Vec<(usize, &Parting)> =
        lockstep.partings.iter().map(|each| (least_length(tables, &surroundings, &lockstep, each), each)).collect();
    sort_by_key(&mut partings, |&(length, _)| length);
    let in_step = partings.first().filter(|_| lockstep.is_complete).map_or(0, |&(length, _)| length);

    comparison.allow(steps / 3);
    let enumerated = enumerate(comparison);
    if enumerated == usize::MAX {
        return enumerated;
    }
    let (mut probes, mut of_rules) = (Probes::default(), Probes::default());
    comparison.allow(steps / 6);
    for side in [OLD, NEW] {
        for (_, production) in tables[side].grammar.productions() {
            if let Some((form, at)) = surroundings[side].form(production.lhs, &production.rhs) {
                of_rules.add(comparison, side, form, at..at + production.rhs.len());
            }
        }
    }
    // The pairs take turns, so that one with hundreds of keywords does not keep the others waiting.
    let mut turns = FxHashMap::default();
    sort_by_key(&mut partings, |(_, parting)| *turns.entry(parting.pair).and_modify(|turn| *turn += 1).or_insert(0));
    let routes = tables.map(Routes::new);
    comparison.allow(steps / 4);
    for (_, &Parting { pair, letter }) in partings {
        for side in [OLD, NEW] {
            let Some(token) = letter[side] else { continue };
            probes.through(comparison, side, &routes[side], &lockstep.stack(side, pair), token);
            probes.through(comparison, side, &routes[side], &[lockstep.pairs[pair][side]], token);
        }
    }
    comparison.allow(steps.saturating_sub(comparison.steps()) / 2);
    probes.vary(comparison);
    // Past a parting the tables are not in step, and rules within rules are the best that can be aimed at.
    comparison.allow(steps.saturating_sub(comparison.steps()));
    of_rules.vary(comparison);
    enumerated.max(in_step)
}

/// No sentence that comes to a parting is shorter than this.
fn least_length(
    tables: [&Table<'_>; 2],
    surroundings: &[Surroundings<'_>; 2],
    lockstep: &Lockstep,
    &Parting { pair, letter }: &Parting,
) -> usize {
    let read = lockstep.shortest[pair].0 as usize + usize::from(letter[OLD] != Some(TerminalId::END));
    let mut by_rules = usize::MAX;
    for (side, table) in tables.into_iter().enumerate() {
        let (state, Some(token)) = (lockstep.pairs[pair][side], letter[side]) else { continue };
        let meanings = [token].into_iter().chain(table.grammar[token].fallback);
        for action in meanings.flat_map(|token| table.actions(state, token)) {
            for item in table.items_for(state, action) {
                let rest = length(table.grammar, table.grammar.rest(item)).saturating_sub(1);
                by_rules = by_rules.min(surroundings[side].least_length(item.production).max(read + rest));
            }
        }
    }
    by_rules
}
