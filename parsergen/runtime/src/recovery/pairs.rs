//! Repairs that add or drop both brackets of a pair.
//!
//! A body written without its braces is one mistake. Mending only the opener would leave a second error, far away, whose
//! repair might close the block anywhere.

use super::machine::{Event, Top};
use super::repair::{Candidate, Reach};
use super::{Change, Plan, Recoverer};

/// The most tokens between the two brackets.
const WIDEST: usize = 100;

impl Recoverer<'_> {
    /// The pairs whose opener is inserted or deleted at the error.
    pub(super) fn pairs(&mut self, top: Top, at: usize) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (closer, info) in self.tables.terminals.iter().enumerate() {
            for &opener in info.closes {
                candidates.extend(self.wrapping(top, at, opener, closer));
                if self.stream.kind(at) == opener {
                    candidates.extend(self.unwrapping(top, at, closer));
                }
            }
        }
        candidates
    }

    /// Whether two changes add or drop the brackets of a block, which people do out of habit.
    pub(super) fn is_block_pair(&self, changes: &[Change]) -> bool {
        let bracket = |change: &Change| match (change.delete, &change.insert[..]) {
            (0, &[terminal]) => Some(terminal),
            (1, []) => Some(self.stream.kind(change.at)),
            _ => None,
        };
        let [first, second] = changes else { return false };
        let closer = bracket(second).and_then(|closer| self.tables.terminals.get(closer));
        let closer = closer.filter(|closer| !matches!(closer.literal, Some(")" | "]")));
        first.delete == second.delete
            && bracket(first).zip(closer).is_some_and(|(it, closer)| closer.closes.contains(&it))
    }

    /// Brackets around the first whole phrase, and any more lines that are indented under the opener's.
    fn wrapping(&mut self, from: Top, at: usize, opener: usize, closer: usize) -> Option<Candidate> {
        let insertion = |at, terminal| Change { at, delete: 0, insert: vec![terminal] };
        let mut top = self.machine.insert(from, opener, at)?;
        let depth = self.machine.node(top).depth;
        for position in at + 1..=self.end_of_sound_tokens(at) {
            top = self.advance(top, position - 1, position).ok()?;
            if self.is_indented_under(position, at) {
                continue;
            }
            let Some(closed) = self.machine.insert(top, closer, position) else { continue };
            let is_ours = self.opener_below(closed, opener) == Some(depth);
            if is_ours && self.reach_of(top, &insertion(position, closer), position + 1) > Some(Reach::Stops(position))
            {
                let plan = Plan::new(from, vec![insertion(at, opener), insertion(position, closer)]);
                return Some(Candidate { plan, top: closed, position });
            }
        }
        None
    }

    /// The depth of the nearest `opener` on a stack whose top is its closer.
    fn opener_below(&self, top: Top, opener: usize) -> Option<u32> {
        let is_opener = |event| matches!(event, Event::Shift(it) | Event::Insert(it) if it as usize == opener);
        let mut stack = self.machine.stack(top).take(WIDEST).map(|top| self.machine.node(top));
        stack.find(|node| is_opener(node.event)).map(|node| node.depth)
    }

    /// The input without the opener at the error and its closer.
    fn unwrapping(&mut self, from: Top, at: usize, closer: usize) -> Option<Candidate> {
        let (openers, mut open) = (self.tables.terminals[closer].closes, 0);
        let end = (at..self.end_of_sound_tokens(at)).find(|&position| {
            let kind = self.stream.kind(position);
            open += i32::from(openers.contains(&kind)) - i32::from(kind == closer);
            open == 0
        });
        // An empty pair is two edits side by side, which is a cluster.
        let end = end.filter(|&end| end > at + 1)?;
        let top = self.advance(from, at + 1, end).ok()?;
        let plan = Plan::new(from, [at, end].map(|at| Change { at, delete: 1, insert: Vec::new() }).into());
        Some(Candidate { plan, top, position: end + 1 })
    }

    /// A fault between the brackets would be an error of its own.
    fn end_of_sound_tokens(&self, at: usize) -> usize {
        let limit = (at + WIDEST).min(self.stream.len());
        (at..limit).find(|&position| self.stream.is_invalid(position)).unwrap_or(limit)
    }

    /// Whether `position` starts a line of the indented body that starts at `at`.
    fn is_indented_under(&self, position: usize, at: usize) -> bool {
        let stream = &self.stream;
        let header = stream.last_line_start(at.saturating_sub(WIDEST)..at);
        stream.is_text()
            && stream.starts_line(position)
            && header.is_some_and(|header| stream.depth(position) > stream.depth(header))
    }
}
