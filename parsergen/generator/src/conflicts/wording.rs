//! The report for one cause of conflicts.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Diagnostic, Fix};

use super::conflict::{Conflict, Prefix};
use crate::error::{At, error};
use crate::{Action, Derivation, Grammar, Location, NonterminalId, Notation, Symbol, Table, TerminalId};

const ONE_DERIVATION: &str = "change the rules so that the example has one derivation";

/// The first of `members` is the one that is shown.
pub(super) fn describe(
    table: &Table<'_>,
    members: &[&Conflict],
    fixes: Vec<Fix>,
    (found, expected): (usize, Option<(usize, Location)>),
) -> Diagnostic {
    let (grammar, shown) = (table.grammar, members[0]);
    let token = token_in_words(grammar, shown.token);
    let verdict = match shown.avoided_by {
        _ if shown.ambiguous => ": the grammar is ambiguous".into(),
        Some(_) => format!(", only because the method is {}", table.method),
        None if shown.reductions().any(|each| is_midrule(grammar, grammar[each].lhs)) => {
            ", because of an action in mid-rule".into()
        }
        None => String::new(),
    };
    let mut diagnostic = with_examples(table, shown, format!("{} conflict on {token}{verdict}", shown.kind()));
    diagnostic.notes.extend(explanation(table, shown));
    diagnostic.notes.push(extent(grammar, members));
    if let Some((count, location)) = expected {
        diagnostic = diagnostic.at(location, format!("this allows {count}, and there are {found}"));
    }
    if fixes.is_empty() && shown.derivations.is_some() {
        diagnostic.helps.push(match shown.ambiguous {
            true => ONE_DERIVATION.into(),
            false => "let the rules share what they have in common, so that the parser can decide later".into(),
        });
    }
    if cfg!(not(feature = "conflict-examples")) {
        diagnostic.helps.push("run `parsergen check` on the grammar for an example, and for fixes".into());
    }
    diagnostic.fixes = fixes;
    diagnostic
}

/// The report for an ambiguity that `%glr` leaves unsettled.
pub(super) fn describe_tie(table: &Table<'_>, shown: &Conflict, phrase: &[TerminalId], fixes: Vec<Fix>) -> Diagnostic {
    let token = token_in_words(table.grammar, shown.token);
    let message = format!("{} conflict on {token}: the grammar is ambiguous, and nothing settles it", shown.kind());
    let mut diagnostic = with_examples(table, shown, message)
        .with_note(format!("`%glr` tries both ways, and on {} they are equally good", quoted(table.grammar, phrase)));
    diagnostic.helps.extend(fixes.is_empty().then(|| ONE_DERIVATION.into()));
    diagnostic.fixes = fixes;
    diagnostic
}

/// An error with a label and an example for each action.
fn with_examples(table: &Table<'_>, shown: &Conflict, message: String) -> Diagnostic {
    let (grammar, token) = (table.grammar, token_in_words(table.grammar, shown.token));
    let mut diagnostic = error("conflict", message);
    for production in shown.reductions() {
        let label = match is_midrule(grammar, grammar[production].lhs) {
            true => format!("reduce: this action in mid-rule would have to run before {token} is read"),
            false => format!("reduce: `{}` can end before {token}", grammar.show_production(production)),
        };
        diagnostic = diagnostic.at(grammar[production].location, with_actions_as_written(grammar, &label));
    }
    if let Action::Shift(_) = shown.first {
        let items = table.items_for(shown.state, shown.first);
        let used = shown.derivations.as_ref().and_then(|[shift, _]| node_with_dot(shift)?.production);
        let item = items.iter().find(|item| Some(item.production) == used).unwrap_or(&items[0]);
        let label = format!("shift: `{}` can go on", grammar.show_item(*item));
        diagnostic = diagnostic
            .at(grammar[item.production].symbol_locations[item.dot as usize], with_actions_as_written(grammar, &label));
    }
    diagnostic.notes.extend(
        shown.derivations.as_ref().map(|trees| with_actions_as_written(grammar, &examples(grammar, shown, trees))),
    );
    diagnostic
}

/// Whether a nonterminal is the empty rule that Yacc makes of an action in mid-rule.
pub(super) fn is_midrule(grammar: &Grammar, nonterminal: NonterminalId) -> bool {
    grammar.notation == Notation::Yacc && grammar[nonterminal].is_helper
}

/// Puts `{…}` for Yacc's names of actions in mid-rule, `$@1` and so on, which nobody wrote.
fn with_actions_as_written(grammar: &Grammar, text: &str) -> String {
    if grammar.notation != Notation::Yacc {
        return text.into();
    }
    let mut parts = text.split("$@");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| match part.trim_start_matches(|c: char| c.is_ascii_digit()) {
        rest if rest.len() < part.len() => text + "{…}" + rest,
        _ => text + "$@" + part,
    })
}

/// What tells the two derivations of a conflict apart, after "the derivation".
pub(super) fn sides(conflict: &Conflict) -> [&'static str; 2] {
    match conflict.first {
        Action::Shift(_) => ["that shifts", "that reduces"],
        Action::Accept => ["that accepts", "that reduces"],
        Action::Reduce(_) => ["by the first rule", "by the second rule"],
    }
}

/// A sentence, with each token as its text if it has just one.
pub(super) fn quoted(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    let word = |&token: &TerminalId| grammar[token].word();
    match tokens {
        [] => "the empty input".into(),
        _ => format!("`{}`", tokens.iter().map(word).collect::<Vec<_>>().join(" ")),
    }
}

pub(super) fn token_in_words(grammar: &Grammar, token: TerminalId) -> String {
    if token == TerminalId::END { grammar[token].in_words() } else { format!("`{}`", grammar[token].name) }
}

fn node_with_dot(tree: &Derivation) -> Option<&Derivation> {
    if tree.dot.is_some() { Some(tree) } else { tree.children.iter().find_map(node_with_dot) }
}

fn examples(grammar: &Grammar, conflict: &Conflict, trees: &[Derivation; 2]) -> String {
    let titles = match conflict.first {
        Action::Shift(_) => ["if it shifts", "if it reduces"],
        Action::Accept => ["if it accepts", "if it reduces"],
        Action::Reduce(_) => ["by the first rule", "by the second rule"],
    };
    let trees = if conflict.prefix == Prefix::Shared { without_common_context(trees) } else { trees.each_ref() };
    let sentence = |tree: &Derivation| {
        let (leaves, point) = tree.leaves();
        let end = if conflict.token == TerminalId::END && point == leaves.len() { " $" } else { "" };
        format!("{} • {}", grammar.show_symbols(&leaves[..point]), grammar.show_symbols(&leaves[point..]))
            .trim()
            .to_owned()
            + end
    };
    let mut text = match conflict.ambiguous {
        true => format!("`{}` has two derivations", sentence(trees[0])),
        false => "an example for each action, where • is what has been read".into(),
    };
    for (title, tree) in titles.iter().zip(trees) {
        text += &if conflict.ambiguous { format!("\n{title}:") } else { format!("\n{title}, `{}`:", sentence(tree)) };
        text += &format!("\n{}", tree.show(grammar, 1));
    }
    text
}

/// The two trees without the productions that both have around the conflict. The shortest way to a conflict from the
/// start is often one that nobody writes, and it tells nothing.
fn without_common_context(trees: &[Derivation; 2]) -> [&Derivation; 2] {
    let mut trees = trees.each_ref();
    while trees[0].production == trees[1].production
        && let [Some(at), other] = trees.map(|tree| tree.children.iter().position(|it| node_with_dot(it).is_some()))
        && other == Some(at)
        && let inner = trees.map(|tree| &tree.children[at])
        && inner.iter().map(|tree| tree.leaves()).all(|(leaves, read)| read < leaves.len())
    {
        trees = inner;
    }
    trees
}

fn explanation(table: &Table<'_>, conflict: &Conflict) -> Option<String> {
    let (grammar, method) = (table.grammar, table.method);
    let token = token_in_words(grammar, conflict.token);
    let cause = match conflict.prefix {
        Prefix::Unknown => None,
        Prefix::Shared if conflict.ambiguous => None,
        Prefix::Shared => Some(
            "the two look alike up to the next token, which is all that the parser can see; no ambiguity was found"
                .into(),
        ),
        Prefix::Different | Prefix::NeverFor(_) if conflict.avoided_by.is_none() => Some(
            "precedence has settled other conflicts on the way here, so this table never needs both actions".into(),
        ),
        Prefix::Different => Some(format!(
            "the two examples start differently, but {method} merges their states and mixes their lookaheads"
        )),
        Prefix::NeverFor(production) => Some(format!(
            "{token} never follows `{}` here, but {method} cannot tell",
            grammar.show_production(production)
        )),
    };
    let remedy = conflict.avoided_by.map(|stronger| format!("{stronger} does not have this conflict"));
    [cause, remedy].into_iter().flatten().reduce(|cause, remedy| format!("{cause}; {remedy}"))
}

fn extent(grammar: &Grammar, members: &[&Conflict]) -> String {
    const SHOWN: usize = 8;

    fn list<T: Ord + Clone>(mut items: Vec<T>, show: impl Fn(&T) -> String) -> String {
        sort_by_key(&mut items, Clone::clone);
        items.dedup();
        let more = if items.len() > SHOWN { format!(" and {} more", items.len() - SHOWN) } else { String::new() };
        items.iter().take(SHOWN).map(show).collect::<Vec<_>>().join(", ") + &more
    }
    let states = list(members.iter().map(|each| each.state).collect(), ToString::to_string);
    let plural = if states.contains(',') { "s" } else { "" };
    let tokens = list(members.iter().map(|each| each.token).collect(), |&token| token_in_words(grammar, token));
    match members.len() {
        1 => format!("this is in state {states}"),
        count => format!("{count} conflicts have this cause, in state{plural} {states}, on {tokens}"),
    }
}

/// What it would mean for a shift/reduce conflict to shift, or to reduce.
pub(super) fn meaning(grammar: &Grammar, conflict: &Conflict, shifts: bool) -> String {
    let Some(tree) =
        conflict.derivations.as_ref().filter(|_| conflict.ambiguous).map(|trees| &trees[usize::from(!shifts)])
    else {
        return format!("the parser then always {} here", if shifts { "shifts" } else { "reduces" });
    };
    let (leaves, point) = tree.leaves();
    let text = |token: TerminalId| grammar[token].literal.as_ref().unwrap_or(&grammar[token].name).clone();
    let tokens: Vec<String> = leaves
        .iter()
        .filter_map(|&leaf| if let Symbol::Terminal(token) = leaf { Some(text(token)) } else { None })
        .collect();
    let mut letters = ('a'..='z').map(String::from).filter(|letter| !tokens.contains(letter));
    let word = |&leaf: &Symbol| match leaf {
        Symbol::Terminal(token) => text(token),
        Symbol::Nonterminal(_) => letters.next().unwrap_or_else(|| grammar.name(leaf).into()),
    };
    let mut words: Vec<String> = leaves.iter().map(word).collect();
    let plain = words.join(" ");
    match phrase_at(tree, 0, point, shifts) {
        Some(phrase) if phrase.len() > 1 && phrase.len() < words.len() => {
            let (open, close) = if tokens.iter().any(|token| token == "(") { ('⟨', '⟩') } else { ('(', ')') };
            words[phrase.start].insert(0, open);
            words[phrase.end - 1].push(close);
            format!("`{plain}` groups as `{}`", words.join(" "))
        }
        _ => format!("`{plain}` gets the derivation that {}", if shifts { "shifts" } else { "reduces" }),
    }
}

/// The leaves of the smallest phrase that goes on past the conflict, or that ends there.
fn phrase_at(tree: &Derivation, start: usize, point: usize, shifts: bool) -> Option<std::ops::Range<usize>> {
    let mut end = start;
    for child in &tree.children {
        if let Some(inner) = phrase_at(child, end, point, shifts) {
            return Some(inner);
        }
        end += child.leaves().0.len();
    }
    let is_it = if shifts { start < point && point < end } else { start + 1 < point && point == end };
    is_it.then_some(start..end)
}
