//! Quotes that are missing, spare, misplaced or not escaped. One such quote turns the rest of its line inside out.

use super::rewriting::{Draft, LONGEST_LINE};
use crate::recovery::evidence::Survey;
use crate::recovery::plan::Habit;
use crate::text::habits::{AFTER_STRINGS, ESCAPE, QUOTES, STRING_ENDS, is_apostrophe};
use crate::text::is_word_character;

/// The rewrites for the line of a token.
pub(super) fn on_line(survey: &Survey<'_>, position: usize, drafts: &mut Vec<Draft>) {
    const MOST_QUOTES: usize = 12;

    let Some(first) = survey.last_line_start(position.saturating_sub(LONGEST_LINE)..=position) else { return };
    let start = survey.span(first, first + 1).start as usize;
    let line = survey.source.get(start..).unwrap_or("");
    let line = line[..line.floor_char_boundary(LONGEST_LINE)].lines().next().unwrap_or("");
    for quote in QUOTES {
        let (mut bare, mut escaped, mut is_escaped) = (Vec::new(), Vec::new(), false);
        for (at, c) in line.char_indices() {
            if c == quote {
                if is_escaped { &mut escaped } else { &mut bare }.push(at);
            }
            is_escaped = c == ESCAPE && !is_escaped;
        }
        if (1..=MOST_QUOTES).contains(&bare.len()) {
            let line = Line { text: line, start, quote, bare };
            line.unescaped(drafts);
            line.misplaced(&escaped, drafts);
            line.spaces(drafts);
            if line.bare.len() % 2 == 1 {
                drafts
                    .extend(line.bare.iter().map(|&at| Draft::new(Habit::SpareQuote, [(line.range(at, at + 1), "")])));
                line.mixed(drafts);
                line.missing(drafts);
            }
        }
    }
}

struct Line<'l> {
    text: &'l str,
    start: usize,
    quote: char,
    /// The offsets of the quotes that are not escaped.
    bare: Vec<usize>,
}

impl Line<'_> {
    fn range(&self, from: usize, to: usize) -> std::ops::Range<usize> {
        self.start + from..self.start + to
    }

    /// Each run of quotes between one that opens a string and a later one.
    fn unescaped(&self, drafts: &mut Vec<Draft>) {
        let count = self.bare.len();
        for (opening, closing) in (0..count).step_by(2).flat_map(|it| (it + 2..count).map(move |closing| (it, closing)))
        {
            if (count - closing) % 2 == 1 {
                let inner = self.bare[opening + 1..closing].iter();
                drafts.push(Draft::new(Habit::Unescaped, inner.map(|&at| (self.range(at, at), ESCAPE))));
            }
        }
    }

    /// A closing quote that is escaped, too early or too late.
    fn misplaced(&self, escaped: &[usize], drafts: &mut Vec<Draft>) {
        let closes_early = |&&at: &&usize| self.text[at + 1..].starts_with(&format!("{ESCAPE}{}", self.quote));
        for &at in self.bare.iter().skip(1).step_by(2).filter(closes_early) {
            drafts.push(Draft::new(Habit::Swapped, [(self.range(at, at + 2), format!("{ESCAPE}{}", self.quote))]));
        }
        if self.bare.len() % 2 == 1 {
            let closed = |&at: &usize| Draft::new(Habit::MisplacedQuote, [(self.range(at + 1, at + 1), self.quote)]);
            drafts.extend(escaped.last().map(closed));
            return;
        }
        for &at in self.bare.iter().skip(1).step_by(2) {
            let is_end = |&end: &usize| end > at + 1 && !self.text[at + 1..end].contains(self.quote);
            let ends = self.boundaries().filter(is_end).filter(|_| self.text[at + 1..].starts_with(STRING_ENDS));
            for end in ends.take(2) {
                let moved = [(self.range(at, at + 1), String::new()), (self.range(end, end), self.quote.into())];
                drafts.push(Draft::new(Habit::MisplacedQuote, moved));
            }
            if let Some(last) = self.text[..at].chars().next_back().filter(|c| AFTER_STRINGS.contains(c)) {
                drafts
                    .push(Draft::new(Habit::Swapped, [(self.range(at - 1, at + 1), format!("{}{last}", self.quote))]));
            }
        }
    }

    /// A space that parts a quote from its escape, or that is missing between two quotes.
    fn spaces(&self, drafts: &mut Vec<Draft>) {
        for &at in &self.bare {
            if self.text[..at].strip_suffix(' ').is_some_and(|before| before.ends_with(ESCAPE)) {
                drafts
                    .push(Draft::new(Habit::Parted, [(self.range(at - 2, at + 1), format!("{ESCAPE}{}", self.quote))]));
            }
        }
        for pair in self.bare.chunks_exact(2).filter(|pair| pair[0] + 1 == pair[1]) {
            drafts.push(Draft::new(Habit::EmptyQuotes, [(self.range(pair[1], pair[1]), ' ')]));
        }
    }

    /// A quote of another kind that has no partner either, and is no apostrophe.
    fn mixed(&self, drafts: &mut Vec<Draft>) {
        for other in QUOTES.into_iter().filter(|&it| it != self.quote && self.text.matches(it).count() % 2 == 1) {
            let places = self.text.match_indices(other).map(|(at, _)| at).filter(|&at| !is_apostrophe(self.text, at));
            drafts.extend(places.map(|at| Draft::new(Habit::MixedQuotes, [(self.range(at, at + 1), self.quote)])));
        }
    }

    /// A quote where one could open or close a string.
    fn missing(&self, drafts: &mut Vec<Draft>) {
        // No boundary is before the first character, where a string with three quotes may lack one.
        let start = self.text.starts_with(&self.quote.to_string().repeat(2)).then_some(0);
        drafts.extend(
            start
                .into_iter()
                .chain(self.boundaries())
                .map(|at| Draft::new(Habit::MissingQuote, [(self.range(at, at), self.quote)])),
        );
    }

    /// The offsets after a character and before the next, but for those inside a word or an escape.
    fn boundaries(&self) -> impl Iterator<Item = usize> {
        let ends = self.text.char_indices().map(|(at, c)| (at + c.len_utf8(), c));
        let is_inside = |end: usize, c: char| {
            c == ESCAPE || (is_word_character(c) && self.text[end..].starts_with(is_word_character))
        };
        ends.filter(move |&(end, c)| !(is_inside(end, c) || c == ' ' && self.text[end..].starts_with(' ')))
            .map(|(end, _)| end)
    }
}
