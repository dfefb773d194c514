//! The count of a block's brackets.
//!
//! In a text with as many `{` as `}`, a repair that adds or drops just one may parse far, but it only moves the error to
//! where the brackets run out. Such a repair needs the indentation on its side. Where one is made all the same, the later
//! repair that evens the count belongs to the same mistake.

use super::Change;
use super::stream::Stream;
use crate::tables::Tables;

pub(super) struct Balance<'t>(Vec<Count<'t>>);

struct Count<'t> {
    openers: &'t [usize],
    closer: usize,
    /// The openers less the closers, with the changes so far.
    surplus: isize,
    is_even_as_written: bool,
    /// Whether it was even until a guess.
    is_owed: bool,
}

impl Count<'_> {
    fn of(&self, kinds: impl Iterator<Item = usize>) -> isize {
        kinds.map(|kind| isize::from(self.openers.contains(&kind)) - isize::from(kind == self.closer)).sum()
    }

    fn shift(&self, stream: &Stream<'_>, changes: &[Change]) -> isize {
        let deleted = changes.iter().flat_map(|change| change.at..change.end()).map(|position| stream.kind(position));
        self.of(changes.iter().flat_map(|change| change.insert.iter().copied())) - self.of(deleted)
    }
}

impl<'t> Balance<'t> {
    pub fn new(tables: &Tables<'t>, stream: &Stream<'_>) -> Balance<'t> {
        let mut counts = Vec::new();
        for (closer, info) in tables.terminals.iter().enumerate().filter(|_| stream.is_text()) {
            // Round and square brackets run out soon. A word may close several openers at once, as in `while … do … end`.
            let is_counted = match info.literal {
                Some(")" | "]") => false,
                literal => literal == Some("}") || info.closes.len() == 1,
            };
            if is_counted {
                let count =
                    Count { openers: info.closes, closer, surplus: 0, is_even_as_written: true, is_owed: false };
                let surplus = count.of((0..stream.len()).map(|at| stream.kind(at)));
                counts.push(Count { surplus, is_even_as_written: surplus == 0, ..count });
            }
        }
        Balance(counts)
    }

    /// Whether some changes make an even count uneven.
    pub fn is_upset_by(&self, stream: &Stream<'_>, changes: &[Change]) -> bool {
        self.0.iter().any(|count| count.surplus == 0 && count.shift(stream, changes) != 0)
    }

    /// Whether some changes, with no others, would make a count uneven.
    pub fn is_upset_alone_by(&self, stream: &Stream<'_>, changes: &[Change]) -> bool {
        self.0.iter().any(|count| count.is_even_as_written && count.shift(stream, changes) != 0)
    }

    /// Counts changes in. Tells whether they make up for an earlier guess.
    pub fn record(&mut self, stream: &Stream<'_>, changes: &[Change], is_guess: bool) -> bool {
        let mut repays = false;
        for count in &mut self.0 {
            let before = count.surplus;
            count.surplus += count.shift(stream, changes);
            repays |= count.is_owed && count.surplus.abs() < before.abs();
            count.is_owed = count.surplus != 0 && (count.is_owed || (before == 0 && is_guess));
        }
        repays
    }
}
