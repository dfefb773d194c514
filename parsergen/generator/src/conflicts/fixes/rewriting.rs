//! Fixes for rules that say the same thing twice: drop an alternative, or use one rule in the place of another.

use std::collections::BTreeSet;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Fix, Span};

use super::tried::{Trials, Tried};
use crate::conflicts::conflict::Conflict;
use crate::diff::Loss;
use crate::{Derivation, Grammar, Location, NonterminalId, Notation, ProductionId, Symbol};

/// The alternatives that are tried for one cause.
const MOST_DROPS: usize = 4;

/// For two derivations that group alike: an alternative that only one has, and that no sentence was found to need.
/// Where they group otherwise, as `a + b` and `a (+ b)` do, each means something of its own.
pub(super) fn drop_one(trials: &mut Trials<'_>, conflicts: &[Conflict], cause: &[usize]) -> Option<Tried> {
    let (grammar, shown) = (trials.table.grammar, &conflicts[cause[0]]);
    let trees =
        shown.derivations.as_ref().filter(|[first, second]| shown.ambiguous && phrases(first) == phrases(second))?;
    let used = trees.each_ref().map(|tree| tree.productions());
    let is_in = |side: usize, place: Location| used[side].iter().any(|&id| grammar[id].location == place);
    // The parser takes the first derivation today, so without the second the trees stay.
    let own = [1, 0].into_iter().flat_map(|side| used[side].iter().map(move |&id| (side, id)));
    let candidates = own.filter(|&(side, id)| {
        let (place, rule) = (grammar[id].location, &grammar[grammar[id].lhs]);
        !rule.is_helper && !is_in(1 - side, place) && rule.productions.iter().any(|&it| grammar[it].location != place)
    });
    candidates.take(MOST_DROPS).find_map(|(_, dropped)| {
        let (rule, place) = (grammar[dropped].lhs, grammar[dropped].location);
        let kept = grammar.productions().filter(|(_, each)| (each.lhs, each.location) != (rule, place));
        let fix = Fix::new(format!(
            "drop the alternative `{}` on line {}: other rules give all its sentences that were tried",
            grammar.show_production(dropped),
            grammar.sources[place.file].line_number(place.span.start)
        ));
        let fix = extent(grammar, dropped).into_iter().fold(fix, |fix, span| fix.replace(span, ""));
        let tried = trials.rewritten(kept.map(|(id, each)| (each.clone(), id)).collect(), conflicts, cause, fix)?;
        // What someone wrote is deleted unasked only on proof, and only if no action goes out of use with it.
        let has_actions = grammar.notation == Notation::Yacc && grammar.sources[place.file].text().contains('{');
        tried.loss.is_none().then(|| Tried { is_safe: tried.loss == Loss::None && !has_actions, ..tried })
    })
}

/// The stretches of two leaves or more that are phrases.
fn phrases(tree: &Derivation) -> BTreeSet<(usize, usize)> {
    fn collect(tree: &Derivation, start: usize, phrases: &mut BTreeSet<(usize, usize)>) -> usize {
        let leaf = usize::from(tree.production.is_none());
        let end = tree.children.iter().fold(start + leaf, |at, child| collect(child, at, phrases));
        phrases.extend((end - start > 1).then_some((start, end)));
        end
    }
    let mut phrases = BTreeSet::new();
    collect(tree, 0, &mut phrases);
    phrases
}

/// An alternative and a `|` beside it, if nothing else stands between it and its neighbour.
fn extent(grammar: &Grammar, production: ProductionId) -> Option<Span> {
    let (own, text) = (grammar[production].location, grammar.sources[FileId::default()].text());
    // An alternative with nothing in it has no place of its own.
    if grammar[production].rhs.is_empty() && grammar.notation != Notation::Native {
        return None;
    }
    let siblings = grammar[grammar[production].lhs].productions.iter().map(|&each| grammar[each].location);
    let is_bar = |from: u32, to: u32| text.get(from as usize..to as usize).is_some_and(|between| between.trim() == "|");
    siblings.filter(|other| other.file == own.file && own.file == FileId::default()).find_map(|other| {
        let is_last = || text[own.span.end as usize..].trim_start_matches([' ', '\t']).starts_with([';', '\n']);
        match (is_bar(own.span.end, other.span.start), is_bar(other.span.end, own.span.start)) {
            (true, _) => Some(Span::new(own.span.start, other.span.start)),
            (_, true) if is_last() || own.span.end as usize == text.len() => {
                Some(Span::new(other.span.end, own.span.end))
            }
            _ => None,
        }
    })
}

/// For two rules with the same alternatives, which the parser has to tell apart too early.
pub(super) fn merge(trials: &mut Trials<'_>, conflicts: &[Conflict], cause: &[usize]) -> Option<Tried> {
    let (grammar, shown) = (trials.table.grammar, &conflicts[cause[0]]);
    let (kept, merged) = (grammar[shown.first_reduction()?].lhs, grammar[shown.second].lhs);
    let renamed = |symbols: &[Symbol]| {
        let rename = |&symbol| if symbol == Symbol::Nonterminal(merged) { Symbol::Nonterminal(kept) } else { symbol };
        symbols.iter().map(rename).collect::<Vec<_>>()
    };
    let alternatives = |rule: NonterminalId| {
        let mut all = Vec::from_iter(grammar[rule].productions.iter().map(|&each| renamed(&grammar[each].rhs)));
        sort_by_key(&mut all, Clone::clone);
        all
    };
    let is_fixed =
        grammar[kept].is_helper || grammar[merged].is_helper || grammar.starts.iter().any(|it| it.symbol == merged);
    if shown.ambiguous || kept == merged || is_fixed || alternatives(kept) != alternatives(merged) {
        return None;
    }
    let (name, other) = (&grammar[kept].name, &grammar[merged].name);
    let fix = Fix::new(format!(
        "use `{name}` wherever `{other}` stands, and drop `{other}`: they have the same alternatives, so the parser need \
         not choose"
    ));
    let productions = grammar.productions().map(|(id, production)| {
        let mut production = production.clone();
        production.rhs = renamed(&production.rhs);
        (production, id)
    });
    trials.rewritten(productions.collect(), conflicts, cause, fix)
}
