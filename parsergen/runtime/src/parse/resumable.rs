//! A parser that can stop after any token, and go on from there in a changed text.
//!
//! All that it knows between two tokens is its stack of states and a [`Pause`]. So where those are what they were before
//! an edit, the rest of the parse is what it was too.

use super::checkpoint::Checkpoint;
use super::directed::{Frames, follow_fork};
use super::forest::Forest;
use super::graph::Store;
use super::machine::{Scratch, origin};
use super::steps::{Progress, Step};
use crate::tables::{Action, Tables};
use crate::text::Span;
use crate::tokens::{Blocks, Cursor, Lexer, Lookahead, Reader, Scanned};

/// What the tokens before an offset have left to remember, without the offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pause(Cursor);

/// Parses a correct text on states alone, a token at a time.
pub struct Resumable<'r> {
    tables: &'r Tables<'r>,
    pub(crate) reader: Reader<'r, Scanned<'r, Lexer<'r>>>,
    pub(crate) at: Checkpoint,
    store: Store,
    scratch: Scratch,
}

impl<'r> Resumable<'r> {
    /// A parser in a start state, at the start of a text. Its pauses are good for any parser that has the same `blocks`.
    pub fn new(tables: &'r Tables<'r>, start: usize, text: &'r str, lexer: Lexer<'r>, blocks: Blocks) -> Self {
        let mut reader = Reader::new(tables, Scanned { tables, text, lexer }, Some(text));
        reader.blocks = blocks;
        let (at, (store, scratch)) =
            (Checkpoint::start(start, tables.first_offset(text), usize::MAX), Default::default());
        Resumable { tables, reader, at, store, scratch }
    }

    /// Pushes the states of some symbols.
    pub fn push_all(&mut self, states: &[u32]) {
        for &state in states {
            self.at.stack.push(std::mem::replace(&mut self.at.state, state as usize), Span::default());
        }
    }

    /// Goes on from an offset at which a parser has paused.
    pub fn seek(&mut self, offset: u32, Pause(cursor): Pause) {
        self.at.cursor = cursor.with_place(offset);
    }

    /// The offset after the last token, and what else there is to remember.
    pub fn pause(&self) -> (u32, Pause) {
        (self.at.cursor.place, Pause(self.at.cursor.with_place(0)))
    }

    /// The stacks of indented blocks that its pauses refer to.
    pub fn into_blocks(self) -> Blocks {
        self.reader.blocks
    }

    /// Whether a terminal can come next.
    pub fn can_follow(&self, terminal: usize) -> bool {
        Frames { packed: &self.tables.packed, frames: self.at.stack.symbols(), state: self.at.state }
            .can_follow(terminal)
    }

    /// Adds the steps for one token, or at a fork for as many as it takes to leave one reading.
    pub fn advance(&mut self, steps: &mut Vec<Step>) -> Progress {
        self.advance_and_inspect(steps, |_| {})
    }

    /// The same as `advance`, and shows the readings of a fork.
    #[inline(always)]
    pub(crate) fn advance_and_inspect(&mut self, steps: &mut Vec<Step>, inspect: impl FnOnce(&Forest<'_>)) -> Progress {
        let (packed, at) = (&self.tables.packed, &mut self.at);
        let read = self.reader.read(at.cursor, &mut Frames { packed, frames: at.stack.symbols(), state: at.state });
        // Only a cyclic grammar needs more.
        for _ in 0..(at.depth() + 1).saturating_mul(packed.states) {
            match packed.action(at.state, read.column) {
                Action::Reduce(production) => {
                    let step = Step::Reduce { production: production as u32, next_token: read.span.start };
                    at.take(packed, step);
                    steps.push(step);
                }
                Action::Shift(state) => {
                    let (terminal, state) = (read.kind as u32, state as u32);
                    let step = Step::Shift { terminal, span: read.span, origin: origin(read), state };
                    at.take(packed, step);
                    steps.push(step);
                    at.cursor = read.after;
                    return Progress::Paused;
                }
                Action::Accept => return Progress::Accepted,
                Action::Error => break,
                Action::Fork(_) => {
                    let (memory, stack) = ((&mut self.store, &mut self.scratch), (at.stack.symbols(), at.state));
                    let Some((won, cursor)) = follow_fork(self.tables, &mut self.reader, memory, stack, read, inspect)
                    else {
                        break;
                    };
                    won.iter().for_each(|&step| at.take(packed, step));
                    steps.extend(won);
                    at.cursor = cursor.unwrap_or(at.cursor);
                    return if cursor.is_some() { Progress::Paused } else { Progress::Accepted };
                }
            }
        }
        Progress::Refused
    }
}
