//! Groups conflicts by what the author would have to change.

use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conflict::Conflict;
use crate::{Grammar, Location, Production, Symbol, Table, TerminalId};

/// Something that a conflict is blamed on. Conflicts that share one have the same cause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Culprit {
    /// An operator with no precedence.
    Operator(TerminalId),
    /// An alternative that may or may not end before a token, and whether the method alone is at fault.
    Ending(Location, bool),
    /// Two alternatives that end alike, and whether the method alone is at fault.
    Pair(Location, Location, bool),
}

/// The indexes of each cause's conflicts, the one with the best example first. Sets their `cause`.
pub(super) fn group(table: &Table<'_>, conflicts: &mut [Conflict]) -> Vec<Vec<usize>> {
    let mut leaders: Vec<usize> = (0..conflicts.len()).collect();
    let find = |leaders: &mut Vec<usize>, mut index: usize| {
        while leaders[index] != index {
            leaders[index] = leaders[leaders[index]];
            index = leaders[index];
        }
        index
    };
    let mut first_with = FxHashMap::default();
    let clash = |it: &Conflict| (it.token, it.first_reduction(), it.second);
    let real: FxHashSet<_> = conflicts.iter().filter(|each| each.avoided_by.is_none()).map(clash).collect();
    for (index, conflict) in conflicts.iter().enumerate() {
        // Another method is no cure for two actions that also meet where it does not help.
        for culprit in culprits(table, conflict, !real.contains(&clash(conflict))) {
            let (own, other) =
                (find(&mut leaders, index), find(&mut leaders, *first_with.entry(culprit).or_insert(index)));
            leaders[own.max(other)] = own.min(other);
        }
    }
    let mut causes: Vec<Vec<usize>> = Vec::new();
    for index in 0..conflicts.len() {
        let leader = find(&mut leaders, index);
        conflicts[index].cause = if leader == index { causes.len() } else { conflicts[leader].cause };
        causes.resize(causes.len().max(conflicts[index].cause + 1), Vec::new());
        causes[conflicts[index].cause].push(index);
    }
    for cause in &mut causes {
        sort_by_key(cause, |&index| {
            let conflict = &conflicts[index];
            let length = conflict.derivations.as_ref().map_or(usize::MAX, |[first, _]| first.leaves().0.len());
            // Two different operators show more than one does.
            let is_one_operator = table.grammar[conflict.second].last_terminal() == Some(conflict.token);
            let ends_in_token = conflict
                .derivations
                .as_ref()
                .is_some_and(|[first, _]| matches!(first.leaves().0.last(), Some(Symbol::Terminal(_))));
            (!conflict.ambiguous, length.max(5), ends_in_token, is_one_operator, length < 5)
        });
    }
    causes
}

fn culprits(table: &Table<'_>, conflict: &Conflict, by_method: bool) -> Vec<Culprit> {
    /// A cell with more reductions than this is wrong in some larger way.
    const MOST_RIVALS: usize = 8;

    let (grammar, production) = (table.grammar, &table.grammar[conflict.second]);
    if !conflict.is_shift_reduce() {
        // Every pair in the cell counts, so that the causes do not depend on the order of the rules.
        let cell = table.rows[conflict.state.index()].conflicts.iter().filter(|cell| cell.token == conflict.token);
        let mut places =
            Vec::from_iter(cell.flat_map(|cell| &cell.reductions).take(MOST_RIVALS).map(|&it| grammar[it].location));
        sort_by_key(&mut places, |&it| it);
        let pairs = (0..places.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let pairs = pairs.map(|(earlier, later)| Culprit::Pair(places[earlier], places[later], by_method));
        return pairs.collect();
    }
    let ending = Culprit::Ending(production.location, by_method);
    if by_method || !is_between_operators(table, conflict) {
        return vec![ending];
    }
    let own = precedence_token(grammar, production).map_or(ending, Culprit::Operator);
    match (production.precedence, grammar[conflict.token].precedence) {
        (Some(_), None) => vec![Culprit::Operator(conflict.token)],
        (None, Some(_)) => vec![own],
        _ => vec![own, Culprit::Operator(conflict.token)],
    }
}

/// The token whose precedence a production has, or would have if the token had any.
pub(super) fn precedence_token(grammar: &Grammar, production: &Production) -> Option<TerminalId> {
    match &production.precedence_name {
        Some(name) => {
            grammar.terminals().find(|(_, each)| each.name == *name || each.aliases.contains(name)).map(|(id, _)| id)
        }
        None => production.last_terminal(),
    }
}

/// Whether it is like `E + E • * E`: the last operand of one rule could be the first of another.
pub(super) fn is_between_operators(table: &Table<'_>, conflict: &Conflict) -> bool {
    let grammar = table.grammar;
    let [_, .., Symbol::Nonterminal(_)] = grammar[conflict.second].rhs[..] else { return false };
    table.kernel(conflict.state).iter().any(|&item| {
        let mut next = grammar.no_terminals();
        grammar.add_first(grammar.rest(item), &mut next);
        item.dot == 1 && next.contains(conflict.token.index())
    })
}
