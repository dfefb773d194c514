//! A parser between two tokens, as a value. The driver, the resumable parser and recovery hand a parse on in this form.

use std::collections::VecDeque;

use super::stack::Stack;
use super::steps::{Origin, Step};
use crate::tables::Packed;
use crate::tokens::Cursor;

/// How many tokens before an error recovery wants to read.
pub(crate) const LOOK_BACK: usize = 4_000;

#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub stack: Stack,
    /// The state on top of the stack.
    pub state: usize,
    /// In a text, its place is an offset.
    pub cursor: Cursor,
    /// How many tokens of the text have been read.
    pub position: usize,
}

impl Checkpoint {
    /// A parser that has read nothing, and starts at a place.
    pub fn start(state: usize, place: usize, max_depth: usize) -> Checkpoint {
        let cursor = Cursor::default().with_place(place as u32);
        Checkpoint { stack: Stack::new(max_depth), state, cursor, position: 0 }
    }

    /// The number of symbols on its stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.stack.symbols().len()
    }

    /// How many tokens to read before the next checkpoint, so that copying a deep stack takes constant time for each.
    pub fn interval(&self) -> usize {
        self.depth().max(512)
    }

    /// The states from the bottom of the stack to its top.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.stack.symbols().iter().map(|frame| frame.state as usize).chain([self.state])
    }

    /// Puts other states in their place.
    pub fn set_states(&mut self, mut states: impl Iterator<Item = usize>) {
        self.stack.set_states(&mut states);
        self.state = states.next().expect("there is a state for the top");
    }

    /// Whether another parser would have the same stack, from the same text, after popping.
    pub fn is_under(&self, other: &Checkpoint) -> bool {
        (self.depth() < other.depth() || self.state == other.state) && self.stack.is_under(self.state, &other.stack)
    }

    /// Makes a step on a stack that has no limit. The cursor is left to the caller.
    #[inline(always)]
    pub fn take(&mut self, packed: &Packed<'_>, step: Step) {
        self.state = match step {
            Step::Shift { span, state, origin, .. } => {
                self.stack.push(self.state, span);
                self.position += usize::from(origin == Origin::Written);
                state as usize
            }
            Step::Error { nonterminal, span } => {
                self.stack.push(self.state, span);
                packed.goto(self.state, nonterminal as usize)
            }
            Step::Reduce { production, next_token } => {
                let length = packed.length.at(production as usize);
                if length == 0 {
                    self.stack.push_empty(self.state, next_token);
                }
                packed.goto(self.stack.join(length.max(1)), packed.lhs.at(production as usize))
            }
        };
    }
}

/// The latest checkpoints of a parse, each with a note of the caller's.
pub(crate) struct Recent<T>(VecDeque<(Checkpoint, T)>);

impl<T> Recent<T> {
    pub fn new(first: Checkpoint, note: T) -> Recent<T> {
        Recent(VecDeque::from([(first, note)]))
    }

    /// It takes the memory of one that is no longer needed, so a long parse allocates no more than a short one.
    pub fn keep(&mut self, checkpoint: &Checkpoint, note: T) {
        let mut stack = self.forget_before(checkpoint.position).unwrap_or_default();
        stack.copy_from(&checkpoint.stack);
        self.0.push_back((Checkpoint { stack, ..*checkpoint }, note));
    }

    /// The last one that is more than [`LOOK_BACK`] before a position, or else the first.
    pub fn well_before(mut self, position: usize) -> (Checkpoint, T) {
        while self.forget_before(position).is_some() {}
        self.0.pop_front().expect("one is always kept")
    }

    /// Drops the first, if the second is early enough too.
    fn forget_before(&mut self, position: usize) -> Option<Stack> {
        self.0.get(1).filter(|(next, _)| next.position + LOOK_BACK < position)?;
        self.0.pop_front().map(|(first, _)| first.stack)
    }
}
