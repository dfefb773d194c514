//! `%prefer` and `%avoid` as fixes for a tie.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Fix, Span};

use super::places;
use crate::conflicts::conflict::Conflict;
use crate::conflicts::examples::ties::{Tie, is_tied};
use crate::conflicts::wording;
use crate::readings::Machine;
use crate::{Grammar, Location, Table};

/// For each of the two derivations, a mark under which it wins, if there is one. `grammar` is that of the conflict.
pub(in crate::conflicts) fn find(parser: &Table<'_>, grammar: &Grammar, conflict: &Conflict, tie: &Tie) -> Vec<Fix> {
    let Some(trees) = &conflict.derivations else { return Vec::new() };
    let used = trees.each_ref().map(|tree| tree.productions());
    let uses = |side: usize, place: Location| used[side].iter().filter(|&&id| grammar[id].location == place).count();
    // The alternatives that one side has more of. One that only passes a phrase on would be marked in too many others.
    let own = |side: usize| {
        let mut own = used[side].clone();
        own.retain(|&id| {
            let production = &grammar[id];
            let is_free = production.preference == 0 && !grammar[production.lhs].is_helper;
            is_free && uses(side, production.location) > uses(1 - side, production.location)
        });
        sort_by_key(&mut own, |&id| grammar[id].rhs.len() == 1);
        own
    };
    let mut machine = Machine::new(parser, true);
    let fix_for = |side: usize| {
        let preferred = own(side).into_iter().map(|id| (id, "%prefer", 1));
        let (marked, mark, _) =
            preferred.chain(own(1 - side).into_iter().map(|id| (id, "%avoid", -1))).find(|&(marked, _, change)| {
                for (preference, production) in machine.preferences.iter_mut().zip(&parser.grammar.productions) {
                    // The helper rule of a list has the place of its alternative, and would not get the mark.
                    let is_marked =
                        production.location == grammar[marked].location && !parser.grammar[production.lhs].is_helper;
                    *preference = production.preference + if is_marked { change } else { 0 };
                }
                !is_tied(&mut machine, &tie.sentence, tie.point)
            })?;
        let (line, end) = places::alternative_end(grammar, grammar[marked].location);
        let fix = Fix::new(format!(
            "end `{}` on line {line} with `{mark}`: the derivation {} then wins",
            grammar.show_production(marked),
            wording::sides(conflict)[side]
        ));
        Some(end.into_iter().fold(fix, |fix, end| fix.replace(Span::empty(end), format!(" {mark}"))))
    };
    (0..2).filter_map(fix_for).collect()
}
