//! The driver's tokens from a text, for a grammar that is not plain.
//!
//! A token with no rival in the middle of a line is read here, and anything else by [`Directed`]. No reference to this
//! struct leaves the driver, so the compiler can fold the grammar's tables into the code.

use std::ops::ControlFlow;

use super::directed::{Directed, Frames};
use super::driver::{Builder, Tokens};
use super::stack::Stack;
use super::steps::Progress;
use crate::tables::{Doubt, Move, Moves, Next, Packed};
use crate::text::Span;
use crate::tokens::{Lexeme, Lookahead, Read, Scanned, Uncontested};

pub(crate) struct Shortcut<'s, 'd, M, L> {
    moves: &'s M,
    scanned: Scanned<'s, L>,
    /// Its place and its lookahead are brought up to date only when it is called.
    directed: &'s mut Directed<'d, Scanned<'d, L>>,
    place: u32,
    span: Span,
    /// The kind of the lookahead, if it was read here.
    kind: Option<u32>,
}

impl<'s, 'd, M, L> Shortcut<'s, 'd, M, L> {
    #[inline(always)]
    pub fn new(moves: &'s M, scanned: Scanned<'s, L>, directed: &'s mut Directed<'d, Scanned<'d, L>>) -> Self {
        Shortcut { moves, scanned, place: directed.read.after.place, directed, span: Span::default(), kind: None }
    }

    /// Brings `directed` up to date after a leg.
    #[inline(always)]
    pub fn leave(self) {
        self.directed.read.after.place = self.place;
    }
}

impl<M: Moves, L: Fn(usize, &str) -> Option<(Lexeme, Span)>> Tokens for Shortcut<'_, '_, M, L> {
    const ASKS_PARSER: bool = true;

    #[inline(always)]
    fn advance(&mut self, state: usize, stack: &Stack) -> usize {
        let (tables, directed) = (self.scanned.tables, &mut *self.directed);
        let mut parser = Driver { moves: self.moves, packed: directed.packed(), stack, state };
        match self.scanned.uncontested::<true>(self.place, &mut parser, |comment| directed.add_comment(comment)) {
            Some(Uncontested { found, doubt, may_start_line: false })
                if (tables.lines.is_none() || self.place > 0)
                    && (doubt != Doubt::Meaning || parser.can_follow(found.kind)) =>
            {
                if let Some(lines) = &tables.lines {
                    directed.read.after = directed.read.after.past(lines, found.kind);
                }
                (self.place, self.span, self.kind) = (found.next, found.span, Some(found.kind as u32));
                found.kind
            }
            token => {
                directed.read.after.place = self.place;
                let parser = Driver { moves: self.moves, packed: directed.packed(), stack, state };
                let column = directed.read_next(token.map(|token| token.found), parser);
                (self.place, self.span, self.kind) = (directed.read.after.place, directed.read.span, None);
                column
            }
        }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn fork(&mut self, state: usize, stack: &mut Stack, builder: &mut impl Builder) -> ControlFlow<Progress, usize> {
        if let Some(kind) = self.kind {
            let read = Read::unwritten(kind as usize, self.span, self.directed.read.after.skip_to(self.place));
            self.directed.read = Read { is_implied: false, ..read };
        }
        let flow = self.directed.fork(state, stack, builder);
        self.place = self.directed.read.after.place;
        flow
    }
}

/// The driver's stack, with its own table, which takes fewer steps than the packed one.
struct Driver<'d, M> {
    moves: &'d M,
    packed: &'d Packed<'d>,
    stack: &'d Stack,
    state: usize,
}

impl<M: Moves> Lookahead for Driver<'_, M> {
    #[inline(always)]
    fn state(&self) -> usize {
        self.state
    }

    #[inline(always)]
    fn can_follow(&mut self, column: usize) -> bool {
        match self.moves.action(self.state, column) {
            Move::Shift(_) | Move::ShiftReduce(_) => true,
            _ => can_follow(
                self.moves,
                Frames { packed: self.packed, frames: self.stack.symbols(), state: self.state },
                column,
            ),
        }
    }
}

/// Makes the reductions on the side. Forks and empty productions, which need room on the stack, are left to `stack`.
///
/// It needs no bound on its steps, since no parser is generated from a cyclic grammar.
#[inline(never)]
fn can_follow(moves: &impl Moves, mut stack: Frames<'_>, column: usize) -> bool {
    let (mut state, mut height) = (stack.state, stack.frames.len());
    loop {
        let mut production = match moves.action(state, column) {
            Move::Shift(_) | Move::ShiftReduce(_) | Move::Accept => return true,
            Move::Error => return false,
            Move::Reduce(production) => production,
            Move::ReduceEmpty(_) | Move::Fork => return stack.can_follow(column),
        };
        state = loop {
            height = height + 1 - stack.packed.length.at(production);
            match moves.next(moves.goto(stack.frames[height - 1].state as usize, stack.packed.lhs.at(production))) {
                Next::State(target) => break target,
                Next::Reduce(next) => production = next,
            }
        };
    }
}
