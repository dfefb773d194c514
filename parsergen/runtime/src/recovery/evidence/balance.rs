//! The count of a block's brackets.
//!
//! In a text whose `{` and `}` pair up as its indentation shows, a repair that adds or drops just one may parse far,
//! but it only moves the error to where the brackets run out. Such a repair needs the indentation on its side. Where one
//! is made all the same, the later repair that evens the count belongs to the same mistake.

use super::survey::Survey;
use crate::recovery::plan::Change;
use crate::tables::Role;

/// A count for each kind of bracket that pairs up.
#[derive(Default)]
pub(in crate::recovery) struct Balance<'t>(Vec<Count<'t>>);

struct Count<'t> {
    openers: &'t [usize],
    closer: usize,
    /// The openers less the closers that changes have added.
    surplus: isize,
}

impl Count<'_> {
    fn of(&self, kinds: impl Iterator<Item = usize>) -> isize {
        kinds.map(|kind| isize::from(self.openers.contains(&kind)) - isize::from(kind == self.closer)).sum()
    }

    /// A lost opener and a lost closer leave the count even, but some line is then out of step with its block.
    fn pairs_up(&self, survey: &Survey<'_>) -> bool {
        // The indentation of this line, and of the first of those that it may continue.
        let (mut open, mut depths) = (Vec::new(), [0; 2]);
        let (mut is_continued, mut is_explained) = (false, false);
        for position in 0..survey.len() {
            let (kind, starts_line) = (survey.kind(position), survey.starts_line(position));
            if starts_line {
                depths = [survey.depth(position), if is_continued { depths[1] } else { survey.depth(position) }];
                let is_outside = |own: &[usize; 2]| depths[0] <= own[0].min(own[1]);
                if kind != self.closer && !is_continued && open.last().is_some_and(is_outside) {
                    return false;
                }
                is_explained = position > 0
                    && open.iter().rev().nth(usize::from(kind == self.closer)).is_none_or(|it| !is_outside(it));
            }
            // Where the count cannot be seen to come out, each pair must show itself.
            let is_level = |own: [usize; 2]| own.contains(&depths[0]) || (!starts_line && survey.is_whole());
            let is_opener = self.openers.contains(&kind);
            if is_opener {
                open.push(depths);
            } else if kind == self.closer && !open.pop().is_some_and(is_level) {
                return false;
            }
            is_continued =
                !is_opener && kind != self.closer && !survey.is(position, |info| info.role == Role::Terminator);
        }
        if survey.is_whole() { open.is_empty() } else { is_explained }
    }

    fn shift(&self, survey: &Survey<'_>, changes: &[Change]) -> isize {
        let deleted = changes.iter().flat_map(|change| change.deleted()).map(|position| survey.kind(position));
        self.of(changes.iter().flat_map(|change| change.insert.iter().copied())) - self.of(deleted)
    }
}

impl<'t> Balance<'t> {
    pub fn new(survey: &Survey<'t>) -> Balance<'t> {
        let mut counts = Vec::new();
        for (closer, info) in survey.tables.terminals.iter().enumerate().filter(|_| survey.is_text()) {
            // Other brackets run out soon. A word may close several openers at once, as in `while … do … end`.
            let is_counted =
                info.role == Role::BlockBracket && (info.closes.len() == 1 || info.is_brace() && info.is_closer());
            let is_counted =
                is_counted && survey.tables.lines.and_then(|lines| lines.layout).is_none_or(|it| it.dedent != closer);
            let count = Count { openers: info.closes, closer, surplus: 0 };
            counts.extend((is_counted && count.pairs_up(survey)).then_some(count));
        }
        Balance(counts)
    }

    /// Whether some changes make an even count uneven.
    pub fn is_upset_by(&self, survey: &Survey<'_>, changes: &[Change]) -> bool {
        self.0.iter().any(|count| count.surplus == 0 && count.shift(survey, changes) != 0)
    }

    /// Whether some changes, with no others, would make a count uneven.
    pub fn is_upset_alone_by(&self, survey: &Survey<'_>, changes: &[Change]) -> bool {
        self.0.iter().any(|count| count.shift(survey, changes) != 0)
    }

    /// Whether some changes make up for earlier ones.
    pub fn is_repaid_by(&self, survey: &Survey<'_>, changes: &[Change]) -> bool {
        self.0.iter().any(|count| (count.surplus + count.shift(survey, changes)).abs() < count.surplus.abs())
    }

    /// Whether the changes so far have added as many openers as closers.
    pub fn is_even(&self) -> bool {
        self.0.iter().all(|count| count.surplus == 0)
    }

    /// Counts changes in.
    pub fn record(&mut self, survey: &Survey<'_>, changes: &[Change]) {
        self.0.iter_mut().for_each(|count| count.surplus += count.shift(survey, changes));
    }
}
