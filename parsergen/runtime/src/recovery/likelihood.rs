//! How likely a repair is, as a cost in bits.
//!
//! By Bayes' rule the likeliest original is the one with the best product of two chances: that the author would write
//! it, and that a slip would turn it into the input. The first comes from the input itself, whose runs of token kinds
//! and line breaks are counted. So nothing here knows any language.

use super::statistics::{ORDER, Statistics, bits};
use super::{Change, Recoverer};
use crate::spelling::typos;
use crate::tables::END;

/// That a token was left out, added or mistyped at all.
const SLIP: f32 = 9.0;
/// For each doubling of the distance from the error.
const DISTANCE: f32 = 0.3;
/// That a word has a typo, in place of the chance of that very token.
const TYPO: f32 = -12.0;
/// That an operator has a character too many or too few.
const SIMILAR: f32 = 0.0;
/// That what was left out is a closer or a separator, which people forget most.
const FORGOTTEN: f32 = -3.0;
/// That a closer is missing at the very end of its phrase, as when one loses count. This is divided by the length of
/// the input, since it matters where there are too few runs to go by.
const LAST_CLOSER: f32 = -600.0;
/// That a stray token is a word or a value, which people seldom type without a reason.
const STRAY_WORD: f32 = 2.0;
/// That two slips are one: both brackets of a block.
const PAIR: f32 = -SLIP;
/// For an edit that the indentation asks for.
const HINT: f32 = -18.0;

impl Recoverer<'_> {
    fn statistics(&self, around: usize) -> &Statistics {
        self.stream.statistics.get_or_init(|| Statistics::new(self.tables, &self.stream, around))
    }

    /// The cost of some changes for the error at `at`, next to leaving the input as it is.
    pub(super) fn cost(&self, changes: &[Change], at: usize, hints: &[Change]) -> f32 {
        let statistics = self.statistics(at);
        let (first, last) = (changes[0].at, changes[changes.len() - 1].end());
        let end = (last + ORDER - 1).min(self.stream.len() + 1);
        let kinds = |range: std::ops::Range<usize>| range.map(|position| self.stream.kind(position));

        let mut written = vec![END; (ORDER - 1).saturating_sub(first)];
        written.extend(kinds(first.saturating_sub(ORDER - 1)..first));
        let mut mended = written.clone();
        written.extend(kinds(first..end));
        for (index, change) in changes.iter().enumerate() {
            mended.extend(&change.insert);
            mended.extend(kinds(change.end()..changes.get(index + 1).map_or(end, |next| next.at)));
        }
        let is_counted = statistics.counted.start <= first.saturating_sub(ORDER) && end <= statistics.counted.end;
        let as_text = statistics.cost_of_kinds(&mended, false) - statistics.cost_of_kinds(&written, is_counted);

        let hinted = changes.iter().filter(|change| change.follows_one_of(hints)).count() as f32 * HINT;
        let paired = if self.is_block_pair(changes) { PAIR } else { 0.0 };
        let is_last_closer =
            matches!(changes, [only] if only.at == at && only.delete == 0 && self.starts_with_closer(only));
        let last_closer = if is_last_closer && self.stream.is_text() && !self.stream.starts_line(at) {
            LAST_CLOSER / statistics.length()
        } else {
            0.0
        };
        let distance = -bits((1 + at.saturating_sub(first)) as f32) * DISTANCE;
        as_text
            + hinted
            + paired
            + last_closer
            + distance
            + changes.iter().map(|each| self.cost_of_slip(each) + self.place(each).0).sum::<f32>()
    }

    pub(super) fn starts_with_closer(&self, change: &Change) -> bool {
        change.insert.first().is_some_and(|&first| !self.tables.terminals[first].closes.is_empty())
    }

    /// The cost of the slips that would undo a change.
    fn cost_of_slip(&self, change: &Change) -> f32 {
        let (stream, statistics) = (&self.stream, self.statistics(change.at));
        let is_mark = |&terminal: &usize| {
            let info = &self.tables.terminals[terminal];
            !info.closes.is_empty() || matches!(info.literal, Some(";" | ","))
        };
        let stray = |position: usize| {
            let is_word = stream.is_text() && stream.text(position).contains(char::is_alphanumeric);
            statistics.cost_of_stray(stream.kind(position)) + if is_word { STRAY_WORD } else { 0.0 }
        };
        let is_used_nearby = || {
            let mut nearby = change.at.saturating_sub(200)..(change.at + 200).min(stream.len());
            nearby.any(|other| other != change.at && stream.text(other) == stream.text(change.at))
        };
        let kind_of_slip = match self.resemblance(change) {
            Some(Resemblance::Typo) if is_used_nearby() => TYPO / 3.0,
            Some(Resemblance::Typo) => TYPO,
            Some(Resemblance::Similar) => SIMILAR,
            None if change.delete == 0 && change.insert.iter().all(is_mark) => FORGOTTEN,
            None if change.insert.is_empty() && self.is_spare_separator(change) => 0.0,
            None => (change.at..change.end()).map(stray).sum(),
        };
        SLIP * change.delete.max(change.insert.len()) as f32 + kind_of_slip
    }

    /// Whether a change deletes a separator that is doubled, or that ends a list.
    pub(super) fn is_spare_separator(&self, change: &Change) -> bool {
        let (text, next) = (self.stream.text(change.at), self.tables.terminals.get(self.stream.kind(change.end())));
        let is_doubled =
            self.stream.text(change.end()) == text || (change.at > 0 && self.stream.text(change.at - 1) == text);
        change.delete == 1
            && matches!(text, "," | ";")
            && (is_doubled || next.is_some_and(|next| !next.closes.is_empty()))
    }

    /// Whether a change replaces a token by a literal that looks like it.
    pub(super) fn resemblance(&self, change: &Change) -> Option<Resemblance> {
        let (1, &[terminal], true) = (change.delete, &change.insert[..], self.stream.is_text()) else { return None };
        let (typed, meant) = (self.stream.text(change.at), self.tables.terminals[terminal].literal?);
        if meant.starts_with(char::is_alphabetic) || meant.len() > 3 {
            // Two letters have no room for a typo, except to be swapped or to gain one.
            let is_swapped = meant.len() == 2 && typed.chars().eq(meant.chars().rev());
            return (is_swapped || typos(typed, meant).is_some()).then_some(Resemblance::Typo);
        }
        let is_similar =
            typed.len() <= 4 && typed.contains(|c| meant.contains(c)) && strsim::osa_distance(typed, meant) == 1;
        is_similar.then_some(Resemblance::Similar)
    }

    /// The cost of the line breaks around a change, and whether an insertion belongs after the break that it is at.
    pub(super) fn place(&self, change: &Change) -> (f32, bool) {
        if !self.stream.is_text() {
            return (0.0, false);
        }
        let (stream, statistics) = (&self.stream, self.statistics(change.at));
        let kind_before = |position: usize| position.checked_sub(1).map_or(END, |before| stream.kind(before));
        let gap = |left, right, is_break| statistics.cost_of_gap(self.tables, (left, right), is_break);
        let written: f32 =
            (change.at..=change.end()).map(|at| gap(kind_before(at), stream.kind(at), stream.starts_line(at))).sum();

        let (left, right) = (kind_before(change.at), stream.kind(change.end()));
        let (break_before, break_after) = (stream.starts_line(change.at), stream.starts_line(change.end()));
        let (Some(&first), Some(&last)) = (change.insert.first(), change.insert.last()) else {
            return (gap(left, right, break_before || break_after) - written, false);
        };
        let around = |before, after| gap(left, first, before) + gap(last, right, after) - written;
        if change.delete > 0 || !break_before {
            return (around(break_before, break_after), false);
        }
        let (ending, starting, alone) = (around(false, true), around(true, false), around(true, true));
        // These marks end their lines, unless the input shows that its author starts lines with them.
        let info = &self.tables.terminals[first];
        let is_mark = matches!(info.literal, Some("," | ";" | "{")) && !statistics.starts_lines(first);
        let may_start = change.at < stream.len() && info.closes.is_empty() && !is_mark;
        (ending.min(starting).min(alone), change.at == 0 || (starting < ending && may_start))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Resemblance {
    /// A misspelt keyword.
    Typo,
    /// An operator with one character wrong.
    Similar,
}
