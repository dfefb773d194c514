//! Tokens that are spelt as in another language, swapped, parted or run together.

use std::ops::Range;

use super::rewriting::{Draft, LONGEST_LINE};
use crate::recovery::evidence::Survey;
use crate::recovery::plan::Habit;
use crate::text::{habits, is_word_character};
use crate::tokens::scan_from;

/// A token, and the text from it to the end of its line.
#[derive(Clone, Copy)]
struct Place<'p> {
    survey: &'p Survey<'p>,
    position: usize,
    start: usize,
    rest: &'p str,
}

/// The rewrites that start at a token.
pub(super) fn at(survey: &Survey<'_>, position: usize, drafts: &mut Vec<Draft>) {
    let place = Place::new(survey, position);
    place.foreign(drafts);
    drafts.extend(
        [
            place.lacking(),
            place.comment(),
            place.swapped(),
            place.parted(),
            place.unquoted(),
            place.bare_format(),
            place.leading_zeros(),
        ]
        .into_iter()
        .flatten(),
    );
    place.run_together(drafts);
}

/// Words at the error, where a value is due and no name can stand.
pub(super) fn bare_words(survey: &Survey<'_>, at: usize) -> Option<Draft> {
    let is_value = |position: usize| survey.is(position, |info| info.literal.is_none() || info.is_closer());
    let Place { start, rest, .. } = Place::new(survey, at);
    let words = rest.split(|c| !is_word_character(c) && c != ' ').next()?.trim_end();
    let (is_due, end) = (!survey.starts_line(at) && !is_value(at - 1), start + words.len());
    (is_due && is_value(at) && words.starts_with(char::is_alphabetic))
        .then(|| Draft::new(Habit::Unquoted, [(start..start, habits::QUOTES[0]), (end..end, habits::QUOTES[0])]))
}

/// Two keywords that should be one, as `else if` may, show only where the closers run out.
pub(super) fn further_back(survey: &Survey<'_>, positions: Range<usize>, drafts: &mut Vec<Draft>) {
    const REACH: usize = 4_000;
    const MOST: usize = 3;

    let is_pair = |&at: &usize| survey.is(at, |info| info.is_keyword()) && survey.is(at + 1, |info| info.is_keyword());
    let mut found = Vec::new();
    positions.rev().take(REACH).filter(is_pair).for_each(|position| Place::new(survey, position).foreign(&mut found));
    drafts.extend(found.into_iter().take(MOST));
}

impl<'p> Place<'p> {
    fn new(survey: &'p Survey<'p>, position: usize) -> Place<'p> {
        let start = survey.span(position, position + 1).start as usize;
        let rest = survey.source.get(start..).unwrap_or("");
        Place {
            survey,
            position,
            start,
            rest: rest[..rest.floor_char_boundary(LONGEST_LINE)].lines().next().unwrap_or(""),
        }
    }

    fn is_literal(self, text: &str) -> bool {
        self.survey.tables.terminals.iter().any(|info| info.literal == Some(text))
    }

    /// Whether the language has these words.
    fn knows(self, spelling: &str) -> bool {
        spelling.split(' ').all(|word| self.is_literal(word))
    }

    fn follows_word(self) -> bool {
        self.survey.source.get(..self.start).is_some_and(|before| before.ends_with(is_word_character))
    }

    /// Whether the text starts with a spelling, and no longer word.
    fn has(self, spelling: &str) -> bool {
        let is_word = spelling.ends_with(is_word_character);
        self.rest
            .strip_prefix(spelling)
            .is_some_and(|after| !is_word || !(after.starts_with(is_word_character) || self.follows_word()))
    }

    fn front(self, length: usize) -> Range<usize> {
        self.start..self.start + length
    }

    fn foreign(self, drafts: &mut Vec<Draft>) {
        for spellings in habits::SPELLINGS {
            let Some(typed) = spellings.iter().filter(|typed| self.has(typed)).max_by_key(|typed| typed.len()) else {
                continue;
            };
            let Some(meant) = spellings.iter().find(|&meant| meant != typed && self.knows(meant)) else { continue };
            let is_word = meant.ends_with(is_word_character);
            let before = if is_word && self.follows_word() { " " } else { "" };
            let after = if is_word && self.rest[typed.len()..].starts_with(is_word_character) { " " } else { "" };
            drafts.push(Draft::new(Habit::Foreign, [(self.front(typed.len()), format!("{before}{meant}{after}"))]));
        }
    }

    fn lacking(self) -> Option<Draft> {
        let typed = habits::UPDATES.into_iter().find(|&typed| self.has(typed) && !self.is_literal(typed))?;
        let operand = if typed.ends_with(habits::ASSIGNMENT) { "" } else { "1" };
        Some(Draft::new(Habit::Lacking, [(self.front(typed.len()), format!("{}{operand}", habits::ASSIGNMENT))]))
    }

    fn comment(self) -> Option<Draft> {
        let (survey, lexer) = (self.survey, self.survey.lexer?);
        let (opening, closing) =
            habits::COMMENTS[..habits::USUAL_COMMENTS].iter().find(|(it, _)| self.rest.starts_with(it))?;
        let words = &self.rest[opening.len()..];
        let (words, after) = if closing.is_empty() { (words, "") } else { words.split_once(closing)? };
        let is_apart = survey.starts_line(self.position) || !survey.gap(self.position).is_empty();
        // One character, or one that the language has, is a comment only if a space follows it.
        let is_opening = words.starts_with(' ') || (opening.len() > 1 && !self.is_literal(opening));
        if !is_apart || !is_opening {
            return None;
        }
        let is_skipped = |(opening, closing): &(&str, &str)| {
            let comment = format!("{opening}{words}{closing}");
            (after.trim().is_empty() || !closing.is_empty())
                && scan_from(survey.tables, &comment, 0, lexer).all(|token| token.kind > survey.tables.invalid())
        };
        let own = habits::COMMENTS.into_iter().find(is_skipped);
        let text = own.map_or(String::new(), |(opening, closing)| format!("{opening}{words}{closing}"));
        Some(Draft::new(Habit::Comment(own.map(|own| own.0)), [(self.front(self.rest.len() - after.len()), text)]))
    }

    /// The last character of a token and the first of the next.
    fn swapped(self) -> Option<Draft> {
        let (left, right) = (self.survey.text(self.position), self.survey.text(self.position + 1));
        let is_mark = |text: &str| {
            text.len() == 1
                && !text.contains(|c: char| is_word_character(c) || c.is_whitespace() || habits::is_quote(c))
        };
        // A contextual lexer parts `->` where that cannot follow, but it was typed as one token.
        let is_swappable = is_mark(left)
            && is_mark(right)
            && left != right
            && self.survey.gap(self.position + 1).is_empty()
            && !self.is_literal(&format!("{left}{right}"));
        is_swappable.then(|| Draft::new(Habit::Swapped, [(self.front(2), format!("{right}{left}"))]))
    }

    fn parted(self) -> Option<Draft> {
        let (survey, next) = (self.survey, self.position + 1);
        let (left, right) = (survey.text(self.position), survey.text(next));
        let is_word = |text: &str| !text.is_empty() && text.chars().all(is_word_character);
        let is_one = self.is_literal(&format!("{left}{right}")) || (is_word(left) && is_word(right));
        let length = left.len() + 1 + right.len();
        (survey.gap(next) == " " && is_one)
            .then(|| Draft::new(Habit::Parted, [(self.front(length), format!("{left}{right}"))]))
    }

    /// A keyword at the front or the back of a word.
    fn run_together(self, drafts: &mut Vec<Draft>) {
        let word = self.survey.text(self.position);
        if !word.chars().all(is_word_character) || self.is_literal(word) {
            return;
        }
        for keyword in
            self.survey.tables.terminals.iter().filter(|info| info.is_keyword()).filter_map(|info| info.literal)
        {
            let after_keyword = word.starts_with(keyword).then_some(keyword.len());
            for cut in after_keyword.into_iter().chain(word.strip_suffix(keyword).map(str::len)) {
                drafts.push(Draft::new(Habit::RunTogether, [(self.start + cut..self.start + cut, " ")]));
            }
        }
    }

    /// A number that the lexer has cut after its zeros.
    fn leading_zeros(self) -> Option<Draft> {
        let zeros = habits::leading_zeros(self.rest);
        (zeros > 0 && self.survey.text(self.position).len() <= zeros && !self.follows_word())
            .then(|| Draft::new(Habit::LeadingZero, [(self.front(zeros), "")]))
    }

    /// A word that the language has no token for.
    fn unquoted(self) -> Option<Draft> {
        let end = self.start + self.rest.find(|c| !is_word_character(c)).unwrap_or(self.rest.len());
        let mut inside =
            (self.position..self.survey.len()).take_while(|&at| (self.survey.tokens[at].span.end as usize) <= end);
        let is_bare = !self.follows_word() && inside.any(|at| self.survey.is_invalid(at));
        is_bare.then(|| {
            Draft::new(Habit::Unquoted, [(self.start..self.start, habits::QUOTES[0]), (end..end, habits::QUOTES[0])])
        })
    }

    /// Escapes or formats with no quotes around them. One escape alone is a character.
    fn bare_format(self) -> Option<Draft> {
        let is_mark = |c: char| habits::STRING_MARKS.contains(&c);
        let words = self.rest.split(|c| !(is_mark(c) || is_word_character(c) || c == ' ')).next()?.trim_end();
        let is_format = words.strip_prefix(is_mark).is_some_and(|after| after.starts_with(is_word_character));
        let quote = habits::QUOTES[usize::from(words.len() == 2 && words.starts_with(habits::ESCAPE))];
        let end = self.start + words.len();
        is_format.then(|| Draft::new(Habit::Unquoted, [(self.start..self.start, quote), (end..end, quote)]))
    }
}
