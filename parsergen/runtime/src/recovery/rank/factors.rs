//! What a plan shows of the slips behind it. [`costs`](super::costs) weighs these.

use super::costs::Factor;
use super::slips::{self, Slip, Sort};
use crate::recovery::evidence::Survey;
use crate::recovery::plan::{Change, Habit, Side};
use crate::recovery::scene::Scene;
use crate::tables::{Role, TerminalInfo};
use crate::text::{Span, habits, is_word_character};

/// How many tokens to either side are searched for a name or a precedent.
const NEARBY: usize = 300;

/// Each factor with its amount.
pub(super) fn of(scene: &Scene<'_>, changes: &[Change]) -> Vec<(Factor, f32)> {
    let Scene { survey, at, .. } = *scene;
    let is_left = |&it: &usize| survey.is_invalid(it) && changes.iter().all(|change| !change.deleted().contains(&it));
    let mut factors = vec![(Factor::FaultLeft, (at..scene.line_end()).filter(is_left).count() as f32)];
    let is_pair = slips::is_pair(survey, changes);
    factors.extend(is_pair.then_some((Factor::Pair, 1.0)));
    factors.extend((is_pair && is_command(survey, changes)).then_some((Factor::Command, 1.0)));
    factors.extend((changes[0].at < at && changes[0].end() <= at).then_some((Factor::Behind, 1.0)));
    for (index, change) in changes.iter().enumerate() {
        let is_same = |first: &Change| {
            let is_replaced = change.delete == 1 && survey.kind(first.at) == survey.kind(change.at);
            first.insert == change.insert && (is_replaced || first.delete + change.delete == 0)
        };
        match changes[..index].first() {
            Some(_) if is_pair => {}
            Some(first) if is_same(first) => factors.push((Factor::Again, 1.0)),
            _ => of_slip(survey, change, &mut factors),
        }
        let facts = of_place(scene, change).into_iter().filter(|&(_, holds)| holds);
        factors.extend(facts.map(|(factor, _)| (factor, 1.0)));
        factors.push((Factor::Precedent, precedents(survey, change) as f32));
    }
    factors
}

fn of_slip(survey: &Survey<'_>, change: &Change, factors: &mut Vec<(Factor, f32)>) {
    let (slip, sort) = (Slip::of(survey, change), |kind| Sort::of(survey.tables, kind));
    factors.push((Factor::Slip(slip), 1.0));
    match slip {
        Slip::Typo if nearby(survey, change).any(|other| survey.text(other) == survey.text(change.at)) => {
            factors.push((Factor::KnownName, 1.0));
        }
        Slip::Habit(_) => {
            factors.push((Factor::Absorbed, change.delete as f32 - change.insert.len() as f32));
            factors.extend(frees_unknown_word(survey, change).then_some((Factor::UnknownName, 1.0)));
            factors.extend(evens_long_quotes(survey, change).then_some((Factor::LongQuotes, 1.0)));
            if matches!(change.insert[..], [it] if survey.tables.is(it, is_arrow)) {
                factors.push((Factor::Arrow, if is_in_condition(survey, change.at) { -3.0 } else { 1.0 }));
            }
            factors.push((Factor::OddString, oddness_of_string(survey, change) as f32));
        }
        Slip::Other => {
            factors.extend(change.insert.iter().map(|&terminal| (Factor::LeftOut(sort(terminal)), 1.0)));
            factors.extend(change.deleted().map(|position| (Factor::Spare(Sort::at(survey, position)), 1.0)));
            factors.push((Factor::Replaced, change.delete.min(change.insert.len()) as f32));
        }
        _ => {}
    }
}

fn of_place(scene: &Scene<'_>, change: &Change) -> [(Factor, bool); 12] {
    let Scene { tables, survey, .. } = *scene;
    let (before, after) = (survey.kind(change.at.wrapping_sub(1)), survey.kind(change.end()));
    let kinds = [&[before], &change.insert[..], &[after]].concat();
    let sorts: Vec<Sort> = kinds.into_iter().map(|kind| Sort::of(tables, kind)).collect();
    let is_delimiter = |sort| matches!(sort, Sort::Terminator | Sort::Separator);
    let is_hollow = |pair: &[Sort]| match (pair[0], pair[1]) {
        (Sort::Opener, next) => is_delimiter(next),
        (first, next) => {
            is_delimiter(first)
                && (is_delimiter(next)
                    || tables.is(after, |it| it.is_closer() && it.role == Role::Bracket) && next == Sort::Closer)
        }
    };
    let (inserted, ends_line) = (change.sole_insertion().map(|_| sorts[1]), survey.starts_line(change.end()));
    let is_statement = |word: usize| {
        survey.starts_line(word) && !matches!(Sort::at(survey, word.wrapping_sub(1)), Sort::Separator | Sort::Opener)
    };
    let follows_first_word = change.at.checked_sub(1).is_some_and(is_statement);
    let leaves_nothing = change.delete == survey.len() && change.insert.is_empty();
    let closes = inserted == Some(Sort::Closer);
    [
        (Factor::NothingLeft, leaves_nothing),
        (Factor::Hint, change.follows_one_of(&scene.hints)),
        (Factor::SoleHint, scene.is_sole_hint(change)),
        (Factor::BlankLine, closes && survey.gap(change.at).matches('\n').count() > 1 && change.at < survey.len()),
        (Factor::BeforeOperator, closes && survey.is(change.at, |info| info.role == Role::Operator)),
        (Factor::Needless, closes && is_needless(survey, change)),
        (
            Factor::MidLine,
            (inserted == Some(Sort::Terminator) || inserted == Some(Sort::Separator) && follows_first_word)
                && !ends_line,
        ),
        (
            Factor::Hollow,
            sorts.windows(2).any(is_hollow) && !(ends_line && survey.is(change.end(), |it| it.is_closer())),
        ),
        (
            Factor::Trailing,
            change.delete == 1
                && change.insert.is_empty()
                && ends_line
                && !(survey.starts_line(change.at)
                    && matches!(Sort::at(survey, change.at), Sort::Value | Sort::Keyword))
                && !leaves_nothing
                && !survey.is(change.at, |it| it.is_closer()),
        ),
        (Factor::LoneBrace, change.side == Side::Joined && survey.is(change.at, |it| it.is_brace() && !it.is_closer())),
        (Factor::Spaced, change.delete == 0 && survey.gap(change.at).starts_with(' ') && !ends_line),
        (
            Factor::MidWord,
            inserted == Some(Sort::Separator)
                && survey.gap(change.at).is_empty()
                && survey.text(change.at.saturating_sub(1)).ends_with(|c: char| c.is_ascii_digit())
                && survey.text(change.at).starts_with(char::is_alphanumeric),
        ),
    ]
}

fn is_arrow(info: &TerminalInfo<'_>) -> bool {
    info.literal.is_some_and(|literal| habits::ARROWS.contains(&literal))
}

fn is_in_condition(survey: &Survey<'_>, position: usize) -> bool {
    (survey.line_of(position).unwrap_or(position)..position).any(|it| habits::CONDITIONS.contains(&survey.text(it)))
}

/// Whether a pair of brackets is put around all that follows the first word of a line, which is known to be called.
fn is_command(survey: &Survey<'_>, pair: &[Change]) -> bool {
    let (word, end) = (pair[0].at.wrapping_sub(1), pair[1].at);
    let is_first =
        survey.starts_line(word) || matches!(Sort::at(survey, word.wrapping_sub(1)), Sort::Mark | Sort::Terminator);
    let is_last = survey.starts_line(end) || Sort::at(survey, end) == Sort::Terminator;
    let is_call = |other: usize| survey.text(other) == survey.text(word) && pair[0].insert == [survey.kind(other + 1)];
    pair[0].delete == 0
        && Sort::at(survey, word) == Sort::Value
        && !survey.starts_line(pair[0].at)
        && is_first
        && is_last
        && (survey.text(word).starts_with(habits::COMMAND) || nearby(survey, &pair[0]).any(is_call))
}

/// Whether an inserted closer ends brackets that group one token, or just another pair.
fn is_needless(survey: &Survey<'_>, change: &Change) -> bool {
    let closer = change.insert[0];
    let opens = |position: usize| survey.tables.terminals[closer].closes.contains(&survey.kind(position));
    let mut depth = 0;
    let inner = (change.at.saturating_sub(NEARBY)..change.at).rfind(|&position| {
        depth += i32::from(survey.kind(position) == closer) - i32::from(opens(position));
        depth <= 0
    });
    let is_grouping = |opener: usize| {
        matches!(Sort::at(survey, opener.wrapping_sub(1)), Sort::Operator | Sort::Opener | Sort::Separator)
    };
    inner.is_some_and(|inner| inner > 0 && opens(inner - 1) && (inner + 1 < change.at || is_grouping(inner - 1)))
}

/// Whether a change deletes a quote that touches a word which stands nowhere else nearby.
fn frees_unknown_word(survey: &Survey<'_>, change: &Change) -> bool {
    let Some(rewrite) = change.rewrite.as_ref().filter(|it| it.habit == Habit::SpareQuote) else { return false };
    let before = survey.source.get(..rewrite.replacements[0].0.start as usize).unwrap_or("");
    let word = before.rsplit(|c| !is_word_character(c)).next().unwrap_or("");
    !word.is_empty() && nearby(survey, change).filter(|&other| survey.text(other) == word).nth(1).is_none()
}

/// Whether a quote that is added makes one string of a text which has three at one end, and two at the other.
fn evens_long_quotes(survey: &Survey<'_>, change: &Change) -> bool {
    let text = survey.source.get(survey.span(change.at, change.end()).range()).unwrap_or("").trim_end();
    let ends = [text.trim_start_matches(habits::is_quote), text.trim_end_matches(habits::is_quote)];
    change.habit() == Some(Habit::MissingQuote)
        && change.insert.len() == 1
        && matches!(ends.map(|rest| text.len() - rest.len()), [3, 2] | [2, 3])
}

/// How much the strings that a rewrite makes look like code: by brackets and quotes with no partner, by a space at the
/// front, by being empty before a word, and by touching another string.
fn oddness_of_string(survey: &Survey<'_>, change: &Change) -> usize {
    let Some(rewrite) = &change.rewrite else { return 0 };
    let (tokens, replacements) = (survey.span(change.at, change.end()), &rewrite.replacements);
    let whole = replacements
        .iter()
        .fold(tokens, |whole, (span, _)| Span::new(whole.start.min(span.start), whole.end.max(span.end)));
    let mut text = survey.source.get(whole.range()).unwrap_or("").to_owned();
    for (span, new) in replacements.iter().rev() {
        text.replace_range((span.start - whole.start) as usize..(span.end - whole.start) as usize, new);
    }
    let Some(quote) = text.chars().find(|&c| habits::is_quote(c)) else { return 0 };
    let inside = text.find(quote).zip(text.rfind(quote)).map_or("", |(first, last)| &text[first..last]);
    let opens_early =
        replacements[0].0.start == whole.start && text.strip_prefix(quote).is_some_and(|it| it.starts_with(' '));
    let first = replacements[0].0.start as usize;
    let has_lone_quote = rewrite.habit == Habit::Unescaped
        && replacements.len() % 2 == 1
        && (!habits::is_apostrophe(survey.source, first) || replacements.len() > 1);
    let is_empty = text.strip_prefix([quote]).and_then(|it| it.strip_prefix(quote)).is_some_and(|rest| {
        rest.starts_with(is_word_character)
            || rest.is_empty() && survey.source[whole.end as usize..].starts_with(is_word_character)
    });
    let (before, after) = survey.source.split_at(first);
    let touches_quote = rewrite.habit == Habit::MissingQuote && (before.ends_with(quote) || after.starts_with(quote));
    habits::lone_brackets(inside)
        + [opens_early, has_lone_quote, is_empty, touches_quote].into_iter().filter(|&it| it).count()
}

fn nearby(survey: &Survey<'_>, change: &Change) -> impl Iterator<Item = usize> {
    (change.at.saturating_sub(NEARBY)..change.at).chain(change.end() + 1..(change.end() + NEARBY).min(survey.len()))
}

/// How many of the pairs of neighbours that a change makes stand nearby too, less those that it parts. Only a pair with a
/// name or a value counts, since the statistics have the others.
fn precedents(survey: &Survey<'_>, change: &Change) -> i32 {
    let is_value = |kind| Sort::of(survey.tables, kind) == Sort::Value;
    let token = |position: usize| (survey.kind(position), position);
    let is_same = |(kind, position): (usize, usize), other: usize| {
        survey.kind(other) == kind && (!is_value(kind) || survey.text(position) == survey.text(other))
    };
    let count = |tokens: Vec<(usize, usize)>| {
        let pairs = tokens.windows(2).filter(|pair| is_value(pair[0].0) || is_value(pair[1].0));
        let is_outside = |&it: &usize| it + 1 != change.at;
        let known = pairs.filter(|pair| {
            nearby(survey, change).filter(is_outside).any(|it| is_same(pair[0], it) && is_same(pair[1], it + 1))
        });
        known.count() as i32
    };
    if change.at == 0 || change.rewrite.is_some() {
        return 0;
    }
    let inserted = change.insert.iter().map(|&terminal| (terminal, survey.len()));
    count([token(change.at - 1)].into_iter().chain(inserted).chain([token(change.end())]).collect())
        - count((change.at - 1..=change.end()).map(token).collect())
}
