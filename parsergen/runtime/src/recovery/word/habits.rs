//! Words for a repair to characters.

use super::expected::quote;
use crate::recovery::evidence::Survey;
use crate::recovery::plan::{Change, Habit, Rewrite};
use crate::text::{Fix, Span};

pub(super) struct Words {
    pub message: String,
    pub span: Span,
    pub label: &'static str,
    pub fix: Option<Fix>,
}

pub(super) fn describe(survey: &Survey<'_>, change: &Change, rewrite: &Rewrite) -> Words {
    let ((first, new), tokens) = (&rewrite.replacements[0], survey.span(change.at, change.end()));
    let text = |span: Span| quote(survey.source.get(span.range()).unwrap_or(""));
    let (typed, meant, one) = (text(*first), quote(new.trim()), Span::new(first.start, first.start + 1));
    let replace = format!("replace {typed} with {meant}");
    let (message, span, label, advice) = match rewrite.habit {
        Habit::Foreign => {
            (format!("{typed} is written {meant}"), *first, "this is another language's spelling", replace)
        }
        Habit::Lacking => (format!("there is no {typed}"), *first, "write the assignment out in full", String::new()),
        Habit::Comment(Some(opening)) => (
            format!("a comment starts with `{opening}`"),
            *first,
            "this is no comment here",
            format!("start it with `{opening}`"),
        ),
        Habit::Comment(None) => {
            ("this language has no comments".into(), *first, "this is no comment here", "delete it".into())
        }
        Habit::Swapped => {
            (format!("expected {meant}, found {typed}"), *first, "these are the wrong way round", replace)
        }
        Habit::Parted => (format!("{typed} may be one token, {meant}"), *first, "the space parts it", replace),
        Habit::RunTogether => {
            let advice = format!("put a space after {}", text(Span::new(tokens.start, first.start)));
            (format!("{} is two words", text(tokens)), tokens, "a space is missing in this", advice)
        }
        Habit::LeadingZero => {
            ("a number cannot start with `0`".into(), tokens, "this is no number here", format!("delete {typed}"))
        }
        Habit::Unquoted => {
            (format!("{} has no quotes", text(tokens)), tokens, "this must be a string", "put it in quotes".into())
        }
        Habit::Unescaped => {
            let advice =
                if rewrite.replacements.len() == 1 { "escape it" } else { "escape the quotes inside the string" };
            (
                "a quote inside a string is not escaped".into(),
                one,
                "this ends the string",
                format!("{advice} with a backslash"),
            )
        }
        Habit::MisplacedQuote if first.is_empty() => {
            let escape = Span::new(first.start - 2, first.start);
            (
                "the quote that should close this string is escaped".into(),
                escape,
                "this does not end it",
                format!("add {meant} after it"),
            )
        }
        Habit::MisplacedQuote => {
            let rest = Span::new(first.end, rewrite.replacements[1].0.start);
            (
                "this string ends too soon".into(),
                rest,
                "this is outside it",
                format!("move the quote after {}", text(rest)),
            )
        }
        Habit::EmptyQuotes => {
            ("these quotes are empty".into(), tokens, "something must stand between them", "put a space there".into())
        }
        Habit::MixedQuotes => ("these quotes do not match".into(), *first, "this is of the other kind", replace),
        Habit::MissingQuote => ("a quote is missing".into(), *first, "it may belong here", format!("insert {meant}")),
        Habit::SpareQuote => {
            ("this quote has no partner".into(), *first, "it starts or ends no string", "delete it".into())
        }
    };
    let fix = rewrite.replacements.iter().fold(Fix::new(advice), |fix, (span, text)| fix.replace(*span, text));
    Words { message, span, label, fix: Some(fix).filter(|_| rewrite.habit != Habit::Lacking) }
}
