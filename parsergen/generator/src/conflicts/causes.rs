//! Groups conflicts by what the author would have to change.

use rustc_hash::FxHashMap;

use super::Conflict;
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
    for (index, conflict) in conflicts.iter().enumerate() {
        for culprit in culprits(table, conflict) {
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
        cause.sort_by_cached_key(|&index| {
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

fn culprits(table: &Table<'_>, conflict: &Conflict) -> Vec<Culprit> {
    let (grammar, production) = (table.grammar, &table.grammar[conflict.second]);
    let by_method = conflict.avoided_by.is_some();
    if let Some(first) = conflict.first_reduction() {
        return vec![Culprit::Pair(grammar[first].location, production.location, by_method)];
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
