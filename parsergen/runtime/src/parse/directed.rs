//! The driver's tokens for a grammar whose tokens depend on the parser, or whose table forks.
//!
//! A fork is local. The machine goes on from the driver's stack, on states alone, until one reading is left. The steps of
//! that one then build the tree, and the driver takes over again.

use std::ops::ControlFlow;

use super::driver::{Builder, Course, Tokens, replay};
use super::follow::{States, can_follow};
use super::forest::Forest;
use super::graph::{Graph, Store};
use super::machine::{Fed, Machine, Scratch};
use super::stack::{Frame, Stack};
use super::steps::{Origin, Progress, Step};
use crate::tables::{END, Packed, Tables};
use crate::text::Span;
use crate::tokens::{Cursor, Found, Lookahead, Read, Reader, Supply, Token};

pub(crate) struct Directed<'d, S> {
    tables: &'d Tables<'d>,
    reader: Reader<'d, S>,
    /// The lookahead.
    pub(super) read: Read,
    /// The length of the text.
    length: u32,
    /// The comments that the supply has passed over, and the offset up to which they are known.
    comments: Vec<Token<usize>>,
    commented: u32,
    has_comments: bool,
    /// The tokens of the text that have been read, less those that the driver has asked for.
    uncounted: isize,
    store: Store,
    scratch: Scratch,
}

impl<'d, S: Supply> Directed<'d, S> {
    /// The tokens for the next leg of a course.
    pub fn new(tables: &'d Tables<'d>, supply: S, text: &'d str, has_comments: bool, course: &mut Course) -> Self {
        let (mut reader, cursor) = (Reader::new(tables, supply, Some(text)), course.at.cursor);
        reader.blocks = std::mem::take(&mut course.blocks);
        Directed {
            tables,
            reader,
            read: Read::unwritten(END, Span::default(), cursor),
            length: text.len() as u32,
            commented: course.comments.last().map_or(0, |last| last.span.end).max(cursor.place),
            comments: std::mem::take(&mut course.comments),
            has_comments,
            uncounted: 0,
            store: Store::default(),
            scratch: Scratch::default(),
        }
    }

    /// Brings the course up to date after a leg.
    pub fn leave(self, course: &mut Course) {
        (course.blocks, course.comments, course.at.cursor) = (self.reader.blocks, self.comments, self.read.after);
        course.at.position = course.at.position.saturating_add_signed(self.uncounted);
    }

    #[inline(always)]
    pub(super) fn packed(&self) -> &'d Packed<'d> {
        &self.tables.packed
    }

    /// Reads the next token, which may have been found already, with its comments. Gives its column.
    #[inline(never)]
    pub(super) fn read_next(&mut self, found: Option<Found>, mut parser: impl Lookahead) -> usize {
        let cursor = self.read.after;
        let token = found.unwrap_or_else(|| self.reader.supply.token_at(cursor.place, &mut parser));
        self.read = self.reader.read_found(cursor, token, &mut parser);
        self.uncounted -= isize::from(self.read.is_implied);
        if self.has_comments && found.is_none() && !self.read.is_implied {
            self.commented = self.commented.max(token.gap);
            self.pass(token.span, token.follows_comment);
        }
        self.read.column
    }

    /// The text after an implied token is read again, so a comment may come twice.
    #[inline(never)]
    pub(super) fn add_comment(&mut self, comment: Token<usize>) {
        if comment.span.start >= self.commented {
            self.commented = comment.span.end;
            self.comments.push(comment);
        }
    }

    /// Notes a token of the text, and looks for comments before it if there may be some.
    #[inline(always)]
    fn pass(&mut self, span: Span, may_follow_comment: bool) {
        if may_follow_comment && self.commented < span.start {
            self.reader.supply.comments_in(self.commented, span.start, &mut self.comments);
        }
        self.commented = span.end;
    }

    #[inline(never)]
    fn resolve(&mut self, state: usize, stack: &mut Stack, builder: &mut dyn Builder) -> ControlFlow<Progress, usize> {
        let memory = (&mut self.store, &mut self.scratch);
        let won = follow_fork(self.tables, &mut self.reader, memory, (stack.symbols(), state), self.read, |_| {});
        let Some((steps, cursor)) = won else { return ControlFlow::Break(Progress::Refused) };
        // The span of an implied token ends where the token before it does.
        self.commented = self.commented.max(self.read.span.end);
        self.uncounted -= isize::from(!self.read.is_implied);
        for step in &steps {
            if let Step::Shift { span, origin: Origin::Written, .. } = *step {
                self.uncounted += 1;
                self.pass(span, self.has_comments);
            }
        }
        match (replay(&self.tables.packed, &steps, (Some(state), stack), builder), cursor) {
            (Some(state), Some(cursor)) => {
                self.read.after = cursor;
                ControlFlow::Continue(state)
            }
            (state, _) => {
                self.pass(Span::empty(self.length), self.has_comments);
                ControlFlow::Break(if state.is_some() { Progress::Accepted } else { Progress::Refused })
            }
        }
    }
}

/// Parses on from a fork until one reading is left. Gives its steps, and the cursor after them unless it has accepted.
pub(super) fn follow_fork<S: Supply>(
    tables: &Tables<'_>,
    reader: &mut Reader<'_, S>,
    (store, scratch): (&mut Store, &mut Scratch),
    (frames, state): (&[Frame], usize),
    read: Read,
    inspect: impl FnOnce(&Forest<'_>),
) -> Option<(Vec<Step>, Option<Cursor>)> {
    let mut machine = Machine::new(Graph::above(tables, store, frames, state), reader, scratch);
    let mut fed = machine.feed(frames.len() as u32, read);
    let (top, cursor) = loop {
        match fed {
            Fed::Shifted(front) if machine.is_decided(front) => break (front.top, Some(front.cursor)),
            Fed::Shifted(front) => fed = machine.read(front),
            Fed::Accepted(top) => break (top, None),
            Fed::Refused => return None,
        }
    };
    let forest = Forest::new(&machine.graph, top);
    inspect(&forest);
    Some((forest.steps(&forest.nodes(0)), cursor))
}

impl<S: Supply> Tokens for Directed<'_, S> {
    const ASKS_PARSER: bool = true;

    #[inline(always)]
    fn advance(&mut self, state: usize, stack: &Stack) -> usize {
        self.read_next(None, Frames { packed: &self.tables.packed, frames: stack.symbols(), state })
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.read.span
    }

    #[inline(always)]
    fn fork(&mut self, state: usize, stack: &mut Stack, builder: &mut impl Builder) -> ControlFlow<Progress, usize> {
        self.resolve(state, stack, builder)
    }
}

/// The driver's stack. A frame holds the state below its symbol, so the top one is apart.
pub(super) struct Frames<'f> {
    pub packed: &'f Packed<'f>,
    pub frames: &'f [Frame],
    pub state: usize,
}

impl States for Frames<'_> {
    #[inline(always)]
    fn state(&self, place: u32) -> usize {
        self.frames.get(place as usize).map_or(self.state, |frame| frame.state as usize)
    }

    #[inline(always)]
    fn below(&mut self, place: u32) -> u32 {
        place - 1
    }
}

impl Lookahead for Frames<'_> {
    #[inline(always)]
    fn state(&self) -> usize {
        self.state
    }

    #[inline(always)]
    fn can_follow(&mut self, column: usize) -> bool {
        can_follow(self.packed, self, self.frames.len() as u32, column)
    }
}
