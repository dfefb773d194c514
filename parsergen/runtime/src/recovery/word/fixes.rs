//! A change to tokens as advice, and as a change to the text.

use super::expected::{found, quote, tokens_in_words};
use crate::parse::Graph;
use crate::recovery::plan::{Change, Side};
use crate::recovery::scene::Scene;
use crate::tables::Role;
use crate::text::{Fix, Span, habits};

/// How many tokens back the start of a line is looked for.
const LOOK_BACK: usize = 4_000;

#[derive(Clone, Copy)]
pub(super) struct Fixer<'f> {
    pub scene: &'f Scene<'f>,
    pub graph: &'f Graph<'f>,
}

impl<'f> Fixer<'f> {
    pub fn text_of(self, span: Span) -> String {
        quote(self.scene.survey.source.get(span.range()).unwrap_or(""))
    }

    /// The text that a change replaces, or the place of its insertion.
    pub fn place_of(self, change: &Change) -> Span {
        let survey = self.scene.survey;
        match change.delete == 0 && change.side == Side::After {
            true => Span::empty(survey.span(change.at, change.at + 1).start),
            false => survey.span(change.at, change.end()),
        }
    }

    pub fn advice(self, change: &Change) -> String {
        self.advice_with(change, &tokens_in_words(self.scene.tables, &change.insert))
    }

    pub fn advice_with(self, change: &Change, inserted: &str) -> String {
        let survey = self.scene.survey;
        let deleted = match change.delete {
            1 => found(survey, change.at),
            _ if (change.at + 1..change.end()).any(|each| survey.starts_line(each)) => {
                format!("all from {} to {}", found(survey, change.at), found(survey, change.end() - 1))
            }
            _ => self.text_of(survey.span(change.at, change.end())),
        };
        match (change.delete, change.insert.len()) {
            (0, 0) if change.side == Side::Joined => "join the two lines".into(),
            (0, 0) => "line it up with the block that it belongs to".into(),
            (0, _) if change.at == 0 || (change.side == Side::After && change.at < survey.len()) => {
                format!("insert {inserted} before {}", found(survey, change.at))
            }
            (0, _) => format!("insert {inserted} after {}", found(survey, change.at - 1)),
            (_, 0) => format!("delete {deleted}"),
            _ => format!("replace {deleted} with {inserted}"),
        }
    }

    /// One fix for some changes, if every token that they touch has a text.
    pub fn fix_all(self, changes: &[Change]) -> Option<Fix> {
        let Scene { tables, survey, .. } = *self.scene;
        let text = |&terminal: &usize| match &tables.terminals[terminal] {
            info if survey.is_text() => info.literal,
            info => Some(info.name),
        };
        let fixes = changes.iter().map(|change| match change.side {
            _ if let Some(rewrite) = &change.rewrite => super::habits::describe(survey, change, rewrite).fix,
            Side::Joined => self.join(change),
            Side::Realigned | Side::Outdented => None,
            // A supplied token may have no text to delete.
            _ if change.delete > 0 && survey.span(change.at, change.end()).is_empty() => None,
            _ => Some(self.fix(change, &change.insert.iter().map(text).collect::<Option<Vec<_>>>()?)),
        });
        let fixes: Vec<Fix> = fixes.collect::<Option<_>>()?;
        let advice = match &fixes[..] {
            [first, rest @ ..] if !rest.is_empty() && rest.iter().all(|fix| fix.message == first.message) => {
                format!("{}, in {} places", first.message, fixes.len())
            }
            [first, rest @ ..]
                if rest.len() > 1 && changes.iter().all(|it| it.delete == 0 && it.insert == changes[0].insert) =>
            {
                format!("{}, and in {} more places", first.message, rest.len())
            }
            _ => fixes.iter().map(|fix| fix.message.as_str()).collect::<Vec<_>>().join(", and "),
        };
        let replacements = fixes.into_iter().flat_map(|fix| fix.replacements).collect();
        Some(Fix { replacements, ..Fix::new(advice) })
    }

    /// A comment would take the next line with it.
    fn join(self, change: &Change) -> Option<Fix> {
        let survey = self.scene.survey;
        let (start, gap) = (survey.span(change.at, change.at).end, survey.gap(change.at));
        let span = Span::new(start, start + gap.len() as u32);
        gap.trim().is_empty().then(|| Fix::new(self.advice(change)).replace(span, " "))
    }

    /// The fix for a change whose new tokens have these texts.
    pub fn fix(self, change: &Change, texts: &[&str]) -> Fix {
        let (survey, span) = (self.scene.survey, self.place_of(change));
        let before = survey.source.get(..span.start as usize).and_then(|text| text.chars().next_back());
        let after = survey.source.get(span.end as usize..).and_then(|text| text.chars().next());
        let mut text = String::new();
        let mut previous = before;
        for word in texts {
            let only_to_lex = change.delete > 0 && text.is_empty();
            text.extend(self.needs_space(previous, word.chars().next(), only_to_lex).then_some(' '));
            text += word;
            previous = word.chars().next_back();
        }
        let shown = match text.trim() {
            "" => tokens_in_words(self.scene.tables, &change.insert),
            text => quote(text),
        };
        text.extend(self.needs_space(previous, after, change.delete > 0).then_some(' '));
        if let Some(indentation) = self.own_line(change) {
            // After any comment, which belongs to its line.
            let gap = survey.gap(change.at);
            let line_end = survey.span(change.at, change.at).end + gap.find(['\n', '\r']).unwrap_or(gap.len()) as u32;
            if !gap.contains(habits::BLOCK_COMMENT) {
                return Fix::new(format!("add {shown} on a line of its own"))
                    .replace(Span::empty(line_end), format!("\n{indentation}{}", text.trim()));
            }
        }
        // An opener goes right before what it holds, and in place of the space if that follows a name.
        let opens = change
            .sole_insertion()
            .is_some_and(|it| survey.tables.is(it, |info| info.role == Role::Bracket && !info.is_closer()));
        if opens && survey.is_text() && survey.gap(change.at) == " " && change.at > 0 {
            let start =
                if survey.is(change.at - 1, |info| info.literal.is_none()) { span.start } else { span.start + 1 };
            return Fix::new(self.advice_with(change, &shown)).replace(Span::new(start, span.start + 1), text.trim());
        }
        Fix::new(self.advice_with(change, &shown)).replace(span, text)
    }

    /// The indentation of a closer that should have a line of its own: that of the line which opened the block.
    pub fn own_line(self, change: &Change) -> Option<&'f str> {
        let (scene, &[closer, ..], 0) = (self.scene, &change.insert[..], change.delete) else { return None };
        // Past the error the stack is not known.
        let front = (scene.floor..=scene.at).contains(&change.at).then(|| scene.front_at(change.at))?;
        let (survey, opener) = (scene.survey, scene.openers(self.graph, front.top, closer).next()?);
        let line = survey.last_line_start(opener.saturating_sub(LOOK_BACK)..=opener)?;
        // A keyword that opens a block has the rest of its header after it.
        let body = if survey.is(opener, |info| info.is_keyword()) { survey.next_line(opener) } else { opener + 1 };
        let is_block = survey.is_text()
            && body < change.at.max(opener + 2)
            && survey.starts_line(body)
            && survey.starts_line(change.at);
        is_block.then(|| survey.indentation(line))
    }

    fn needs_space(self, left: Option<char>, right: Option<char>, only_to_lex: bool) -> bool {
        let (Some(left), Some(right)) = (left, right) else { return false };
        !left.is_whitespace()
            && !right.is_whitespace()
            && (!self.scene.survey.is_text() || habits::is_spaced(left, right, only_to_lex))
    }
}
