//! Warnings of what has no effect on the parser: an alternative that is never reduced, and a precedence that settles
//! nothing.

use parsergen_runtime::Diagnostic;
use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::FxHashSet;

use super::wording::{quoted, token_in_words};
use crate::error::{At, warning};
use crate::readings::{Machine, Surroundings};
use crate::{Grammar, Location, Precedence, ProductionId, Table, limits};

/// The table's conflicts must be meant: a conflict that is an error has a report of its own.
pub(super) fn warnings(table: &Table<'_>) -> Vec<Diagnostic> {
    let mut warnings = never_reduced(table);
    warnings.extend(idle_precedence(table));
    warnings.truncate(limits::DIAGNOSTICS);
    warnings
}

fn never_reduced(table: &Table<'_>) -> Vec<Diagnostic> {
    let (grammar, forks) = (table.grammar, table.grammar.declared.directives.glr.is_some());
    let mut is_reduced = vec![false; grammar.productions.len()];
    grammar.starts.iter().for_each(|start| is_reduced[start.production.index()] = true);
    for row in &table.rows {
        for (production, lookaheads) in &row.reductions {
            is_reduced[production.index()] = is_reduced[production.index()] || lookaheads.iter().next().is_some();
        }
        let rivals = row.conflicts.iter().filter(|_| forks).flat_map(|cell| &cell.reductions);
        rivals.for_each(|production| is_reduced[production.index()] = true);
    }
    if !is_reduced.contains(&false) {
        return Vec::new();
    }
    // One that is reduced with a `?` taken, or left out, is of use.
    let reduced = grammar.productions().filter(|(id, _)| is_reduced[id.index()]);
    let mut known: FxHashSet<Location> = reduced.map(|(_, production)| production.location).collect();
    let (surroundings, mut machine) = (Surroundings::new(grammar), Machine::new(table, forks));
    let never = grammar.productions().filter(|(id, each)| !is_reduced[id.index()] && known.insert(each.location));
    let describe = |(id, production): (ProductionId, &crate::Production)| {
        let sentence = surroundings.form(production.lhs, &production.rhs)?.0.shortest(grammar);
        let lost = sentence.filter(|sentence| matches!(machine.read(sentence), Ok(None)));
        let mut diagnostic =
            warning("never-reduced", format!("the rule `{}` can never be reduced", grammar.show_production(id)));
        diagnostic.notes.extend(lost.map(|it| format!("so the parser refuses {}", quoted(grammar, &it.tokens))));
        let mut decisions = table.rows.iter().flat_map(|row| &row.decisions);
        let mut cells = table.conflict_cells().map(|(_, cell)| cell);
        Some(match (decisions.find(|it| it.production == id), cells.find(|cell| cell.reductions.contains(&id))) {
            (Some(decision), _) => {
                let label = format!("precedence rules it out before {}", token_in_words(grammar, decision.token));
                let line = grammar[decision.token].precedence.map(|precedence| precedence.location);
                line.into_iter().fold(diagnostic.at(production.location, label), |it, line| it.at(line, "by this line"))
            }
            (None, Some(cell)) => {
                let label = format!("it loses a conflict on {}", token_in_words(grammar, cell.token));
                diagnostic.at(production.location, label)
            }
            // The table has what is done on one line. After a line end it may be reduced.
            (None, None) if grammar.productions.iter().any(|each| !each.same_line.is_empty()) => return None,
            (None, None) => diagnostic.at(production.location, "precedence has cut off every way to its end"),
        })
    };
    never.take(limits::DIAGNOSTICS).filter_map(describe).collect()
}

/// A warning for each line of which no member settles anything. One idle member among others may be there for order.
fn idle_precedence(table: &Table<'_>) -> Vec<Diagnostic> {
    let grammar = table.grammar;
    let mut lines: Vec<Precedence> = all_precedences(grammar).collect();
    let mut is_used = FxHashSet::default();
    for decision in table.rows.iter().flat_map(|row| &row.decisions) {
        let both = [grammar[decision.token].precedence, grammar[decision.production].precedence];
        is_used.extend(both.into_iter().flatten().map(|precedence| precedence.level));
    }
    lines.retain(|line| !is_used.contains(&line.level));
    sort_by_key(&mut lines, |line| (line.level, line.location));
    let describe = |members: &[Precedence]| {
        let (first, last) = (members[0].location, members[members.len() - 1].location);
        warning("idle-precedence", format!("this `{}` settles no conflict", members[0].associativity.directive()))
            .at(
                Location::new(first.file, first.span.start as usize..last.span.end as usize),
                "the table is the same without it",
            )
            .with_note("precedence only chooses between a shift and a reduction that the rules both allow")
    };
    lines.chunk_by(|left, right| left.level == right.level).map(describe).collect()
}

fn all_precedences(grammar: &Grammar) -> impl Iterator<Item = Precedence> {
    let of_tokens = grammar.terminals.iter().filter_map(|each| each.precedence);
    of_tokens.chain(grammar.productions.iter().filter_map(|each| each.precedence))
}
