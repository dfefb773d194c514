//! Tokens and sets of tokens in people's words.

use crate::recovery::evidence::Survey;
use crate::recovery::scene::Scene;
use crate::sorting::sort_by_key;
use crate::tables::{END, Phrase, Role, Tables, TerminalInfo};

/// A list of more things than this is cut short.
const LONGEST_LIST: usize = 5;
/// So many operators or more are just "an operator".
const FEWEST_OPERATORS: usize = 5;

/// Source text for a message: short, and on one line.
pub(super) fn quote(text: &str) -> String {
    let line = text.lines().next().unwrap_or("");
    let shown: String = line.chars().take(24).collect();
    match (shown.is_empty(), shown.len() < text.len()) {
        (true, true) => "a line break".into(),
        (_, cut) => format!("`{shown}{}`", if cut { "…" } else { "" }),
    }
}

/// The token at a position, by its own text.
pub(super) fn found(survey: &Survey<'_>, position: usize) -> String {
    match (survey.text(position), survey.tables.terminals.get(survey.kind(position))) {
        ("", Some(info)) => info.description.into(),
        (text, _) => quote(text),
    }
}

/// The token that was refused.
pub(super) fn refused(scene: &Scene<'_>) -> String {
    match scene.tables.terminals.get(scene.refused.kind).filter(|_| scene.refused.is_implied) {
        Some(info) if info.literal.is_none() && scene.at < scene.survey.len() => info.description.into(),
        Some(_) if scene.at < scene.survey.len() => "the end of the line".into(),
        _ => found(scene.survey, scene.at),
    }
}

pub(super) fn tokens_in_words(tables: &Tables<'_>, terminals: &[usize]) -> String {
    if let &[opener, closer] = terminals
        && tables.terminals[closer].closes.contains(&opener)
        && let (Some(opener), Some(closer)) = (tables.terminals[opener].literal, tables.terminals[closer].literal)
        && !opener.starts_with(char::is_alphabetic)
    {
        return format!("`{opener}{closer}`");
    }
    let mut words: Vec<&str> =
        terminals.iter().take(2 * LONGEST_LIST).map(|&each| tables.terminals[each].description).collect();
    words.extend((terminals.len() > words.len()).then_some("…"));
    let are_literals = words.iter().all(|word| word.starts_with('`'));
    words.join(if are_literals { " " } else { ", then " })
}

/// "an expression or `)`". The words that cover `favourite` come first.
pub(super) fn expected_in_words(scene: &Scene<'_>, favourite: Option<usize>) -> Vec<String> {
    let Scene { tables, expected, due, .. } = scene;
    let is_expected = |terminal: &&usize| expected.binary_search(terminal).is_ok();
    let fits = |phrase: &&Phrase<'_>| {
        let count =
            phrase.first.iter().filter(|each| is_expected(each) || tables.terminals[**each].fallback.is_some()).count();
        match phrase.nonterminal {
            Some(nonterminal) => count == phrase.first.len() && due.contains(&nonterminal),
            // Precedence may forbid some operators here, which matters only if one of those was found.
            None => 2 * count > phrase.first.len() && !phrase.first.contains(&scene.refused.kind),
        }
    };
    let mut phrases: Vec<&Phrase<'_>> = tables.phrases.iter().filter(fits).collect();
    let outermost = |phrase: &Phrase<'_>| due.iter().position(|&each| Some(each) == phrase.nonterminal);
    sort_by_key(&mut phrases, |phrase| (phrase.is_implied, std::cmp::Reverse(phrase.first.len()), outermost(phrase)));

    let mut rest = expected.to_vec();
    let mut words: Vec<(bool, &str)> = Vec::new();
    for phrase in phrases {
        let covered = rest.iter().filter(|terminal| phrase.first.contains(terminal)).count();
        let is_needed = !phrase.is_implied || words.len() + rest.len() > LONGEST_LIST;
        // A described rule with one first token, such as a block, still reads better than the token.
        if is_needed && 2 * covered > phrase.first.len().min(4) {
            words.push((
                favourite.is_some_and(|each| phrase.first.contains(&each) && rest.contains(&each)),
                phrase.description,
            ));
            rest.retain(|terminal| !phrase.first.contains(terminal));
        }
    }
    let is_operator =
        |terminal: usize| tables.terminals[terminal].role == Role::Operator && Some(terminal) != favourite;
    let has_operators = rest.iter().filter(|&&terminal| is_operator(terminal)).count() >= FEWEST_OPERATORS;
    rest.retain(|&terminal| !(has_operators && is_operator(terminal)));
    // If the list is cut short, what ends a phrase says the most.
    let is_long = words.len() + rest.len() > LONGEST_LIST + 1;
    let ends_phrase = |info: &TerminalInfo<'_>| info.is_closer() || info.is_delimiter();
    sort_by_key(&mut rest, |&it| {
        (it == END, is_long && !ends_phrase(&tables.terminals[it]), tables.terminals[it].literal.is_some())
    });
    words.extend(has_operators.then_some((false, "an operator")));
    words.extend(rest.iter().map(|&terminal| (Some(terminal) == favourite, tables.terminals[terminal].description)));
    sort_by_key(&mut words, |&(is_favourite, _)| !is_favourite);
    let mut distinct: Vec<String> = Vec::new();
    for (_, word) in words {
        distinct.extend((!distinct.iter().any(|other| other == word)).then(|| word.to_owned()));
    }
    distinct
}

/// "a, b or c".
pub(super) fn alternatives(words: &[String]) -> String {
    match words {
        [] => "nothing".into(),
        [only] => only.clone(),
        [first @ .., last] if words.len() <= LONGEST_LIST + 1 => format!("{} or {last}", first.join(", ")),
        _ => format!("{} or the like", words[..LONGEST_LIST].join(", ")),
    }
}
