//! `%inline` as a fix. It puts off a reduction until more has been read, and lets an operator's precedence through.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Fix, Span};

use super::tried::{Rewritten, Trials, Tried};
use crate::conflicts::conflict::Conflict;
use crate::conflicts::wording::is_midrule;
use crate::{Grammar, NonterminalId, Notation, Production, Symbol, limits};

pub(super) fn find(trials: &mut Trials<'_>, conflicts: &[Conflict], cause: &[usize]) -> Option<Tried> {
    let (grammar, shown) = (trials.table.grammar, &conflicts[cause[0]]);
    let is_operator = |rule: &NonterminalId| {
        grammar[*rule]
            .productions
            .iter()
            .all(|&each| grammar[each].last_terminal().is_some() && grammar[each].rhs.len() <= 2)
    };
    let used = grammar[shown.second]
        .rhs
        .iter()
        .filter_map(|&symbol| if let Symbol::Nonterminal(rule) = symbol { Some(rule) } else { None });
    let mut candidates: Vec<Vec<NonterminalId>> = used.filter(is_operator).map(|rule| vec![rule]).collect();
    // Inlining keeps the trees, so nothing but precedence can mend an ambiguity.
    if !shown.ambiguous {
        let mut reduced: Vec<_> = shown.reductions().map(|production| grammar[production].lhs).collect();
        reduced.dedup();
        candidates.extend(reduced.iter().map(|&rule| vec![rule]));
        candidates.extend((reduced.len() > 1).then_some(reduced));
    }
    candidates.retain(|rules| trials.has_steps() && rules.iter().all(|&rule| can_inline(grammar, rule)));
    let mut works =
        |rules: &[_]| trials.rewritten(inline(grammar, rules)?, conflicts, cause, fix(grammar, rules, shown));
    candidates.iter().find_map(|rules| works(rules))
}

fn can_inline(grammar: &Grammar, rule: NonterminalId) -> bool {
    let (nonterminal, symbol) = (&grammar[rule], Symbol::Nonterminal(rule));
    let positions = || grammar.declared.error_rules.iter().filter_map(|rule| rule.position.as_ref());
    (!nonterminal.is_helper || is_midrule(grammar, rule))
        && !nonterminal.recover
        && grammar.starts.iter().all(|start| start.symbol != rule)
        && nonterminal.productions.iter().all(|&each| !grammar[each].rhs.contains(&symbol))
        && positions().all(|(before, after)| !before.contains(&symbol) && !after.contains(&symbol))
}

/// The productions of a copy in which nothing uses `rules`.
fn inline(grammar: &Grammar, rules: &[NonterminalId]) -> Option<Vec<Rewritten>> {
    let mut pending: Vec<Rewritten> = grammar.productions().rev().map(|(id, each)| (each.clone(), id)).collect();
    let mut productions = Vec::new();
    for _ in 0..2 * limits::PRODUCTIONS {
        let Some((production, origin)) = pending.pop() else { return Some(productions) };
        let is_inlined = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(rule) if rules.contains(rule));
        match production.rhs.iter().position(is_inlined).map(|position| (position, production.rhs[position])) {
            Some((position, Symbol::Nonterminal(rule))) => {
                for &part in grammar[rule].productions.iter().rev() {
                    let expanded = substitute(grammar, &production, position, &grammar[part]);
                    pending.push((Some(expanded).filter(|each| each.rhs.len() <= limits::EXPANSION / 8)?, origin));
                }
            }
            _ => productions.push((production, origin)),
        }
    }
    None
}

fn substitute(grammar: &Grammar, host: &Production, position: usize, part: &Production) -> Production {
    let mut expanded = host.clone();
    expanded.rhs.splice(position..=position, part.rhs.iter().copied());
    // Where the part is empty, what was said of its first symbol holds for the next.
    let moved = host.same_line.iter().map(|&at| if at > position { at + part.rhs.len() - 1 } else { at });
    expanded.same_line = moved.chain(part.same_line.iter().map(|at| at + position)).collect();
    expanded.same_line.retain(|&at| at > 0 && at < expanded.rhs.len());
    expanded.same_line.sort_unstable();
    expanded.same_line.dedup();
    expanded.preference += part.preference;
    expanded.symbol_locations.splice(position..=position, part.symbol_locations.iter().copied());
    if host.precedence_name.is_none() {
        expanded.precedence_name.clone_from(&part.precedence_name);
        let of_last = expanded.last_terminal().and_then(|last| grammar[last].precedence);
        expanded.precedence = if part.precedence_name.is_some() { part.precedence } else { of_last };
    }
    expanded
}

fn fix(grammar: &Grammar, rules: &[NonterminalId], shown: &Conflict) -> Fix {
    let names = rules.iter().map(|&rule| format!("`{}`", grammar[rule].name)).collect::<Vec<_>>().join(" and ");
    let meaning = match shown.reductions().any(|production| rules.contains(&grammar[production].lhs)) {
        true => "the language stays as it is, and the parser decides later",
        false => "the precedence of its tokens then applies",
    };
    if rules.iter().all(|&rule| is_midrule(grammar, rule)) {
        let place = |rule: &NonterminalId| grammar[*rule].location;
        let lines = rules.iter().map(place).map(|it| grammar.sources[it.file].line_number(it.span.start).to_string());
        let lines = lines.collect::<Vec<_>>().join(" and that on line ");
        return Fix::new(format!("move the action on line {lines} to the end of its alternative: {meaning}"));
    }
    if grammar.notation != Notation::Native {
        return Fix::new(format!("inline {names}, by writing the alternatives out wherever used: {meaning}"));
    }
    let mut places: Vec<_> = rules.iter().map(|&rule| grammar[rule].location).collect();
    sort_by_key(&mut places, |&it| it);
    places.dedup();
    let fix = Fix::new(format!("put `%inline` before {names}: {meaning}"));
    if places.iter().any(|place| place.file != FileId::default()) {
        return fix;
    }
    places.iter().fold(fix, |fix, place| fix.replace(Span::empty(place.span.start), "%inline "))
}
