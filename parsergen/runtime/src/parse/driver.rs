//! The fast driver. It builds the tree as it goes, and gives up at the first error.

use std::ops::ControlFlow;

use super::checkpoint::Checkpoint;
use super::stack::Stack;
use super::steps::{Progress, Step};
use crate::tables::{Move, Moves, Next, Packed};
use crate::text::Span;
use crate::tokens::{Blocks, Token};

/// The generated half of a parser: what each reduction builds.
pub trait Builder {
    /// Replaces the values of a production's symbols by its own, and gives the cell of the GOTO table that follows.
    ///
    /// An empty production has one empty frame.
    fn reduce(&mut self, production: usize, stack: &mut Stack) -> usize;

    /// Pushes the value that stands for a phrase which panic mode gave up on.
    fn error_node(&mut self, nonterminal: usize, span: Span);

    /// Drops the value of the top symbol. If that is a list, its elements start at `mark`.
    fn discard(&mut self, nonterminal: usize, mark: usize);
}

/// Where the driver gets tokens. It asks for a span only when it pushes one.
pub(crate) trait Tokens {
    /// Whether a token depends on the stack. If not, it is read before the reductions that follow a shift, which is quicker.
    const ASKS_PARSER: bool = false;

    /// Moves to the token that follows a stack with `state` on top, and gives its column of the table.
    fn advance(&mut self, state: usize, stack: &Stack) -> usize;

    /// Where that token is.
    fn span(&self) -> Span;

    /// Parses on from a fork until one reading is left, and gives its state. It breaks if the parse has ended.
    #[inline(always)]
    fn fork(&mut self, _state: usize, _stack: &mut Stack, _builder: &mut impl Builder) -> ControlFlow<Progress, usize> {
        ControlFlow::Break(Progress::Refused)
    }
}

/// A parse by the driver. That runs in legs, so that it leaves checkpoints for recovery to start from.
pub(crate) struct Course {
    /// With the states of the driver's own table.
    pub at: Checkpoint,
    pub blocks: Blocks,
    pub comments: Vec<Token<usize>>,
}

/// Parses about `length` tokens. Once the input is accepted, its value is the last that `builder` holds.
///
/// The cursor is left to the caller, and implied tokens are counted like any other. The reductions have one call site, so
/// that they are inlined once.
#[inline(always)]
pub(crate) fn drive<T: Tokens>(
    moves: &impl Moves,
    at: &mut Checkpoint,
    length: isize,
    tokens: &mut T,
    builder: &mut impl Builder,
) -> Progress {
    let (mut stack, mut state, mut left) = (std::mem::take(&mut at.stack), at.state, length + 1);
    let progress = 'tokens: loop {
        left -= 1;
        if left <= 0 {
            break Progress::Paused;
        }
        let mut token = tokens.advance(state, &stack);
        loop {
            let (mut production, is_spent) = match moves.action(state, token) {
                Move::Shift(target) if stack.push(state, tokens.span()) => {
                    state = target;
                    continue 'tokens;
                }
                Move::ShiftReduce(production) if stack.push(state, tokens.span()) => {
                    if !T::ASKS_PARSER {
                        (token, left) = (tokens.advance(state, &stack), left - 1);
                    }
                    (production, T::ASKS_PARSER)
                }
                Move::Reduce(production) => (production, false),
                Move::ReduceEmpty(production) if stack.push_empty(state, tokens.span().start) => (production, false),
                Move::Fork => match tokens.fork(state, &mut stack, builder) {
                    ControlFlow::Continue(target) => {
                        state = target;
                        continue 'tokens;
                    }
                    ControlFlow::Break(last) => break 'tokens last,
                },
                Move::Accept => break 'tokens Progress::Accepted,
                _ => break 'tokens Progress::Refused,
            };
            state = loop {
                match moves.next(builder.reduce(production, &mut stack)) {
                    Next::State(target) => break target,
                    Next::Reduce(next) => production = next,
                }
            };
            if is_spent {
                continue 'tokens;
            }
        }
    };
    (at.stack, at.state, at.position) = (stack, state, at.position + (length - left) as usize);
    progress
}

/// Builds from steps that are known to parse, and gives the state after them unless the stack is at its limit.
///
/// Without a first state it keeps none, since a dense table numbers them in its own way.
pub(crate) fn replay(
    packed: &Packed<'_>,
    steps: &[Step],
    (first, stack): (Option<usize>, &mut Stack),
    builder: &mut dyn Builder,
) -> Option<usize> {
    let mut state = first.unwrap_or(0);
    let goto = |state, nonterminal| first.map_or(0, |_| packed.goto(state, nonterminal));
    for step in steps {
        let next = match *step {
            Step::Shift { span, state: target, .. } => stack.push(state, span).then_some(target as usize)?,
            Step::Reduce { production, next_token } => {
                let has_room = packed.length.at(production as usize) > 0 || stack.push_empty(state, next_token);
                // The builder's goto may pass over reductions, and the steps have those too.
                has_room.then(|| builder.reduce(production as usize, stack))?;
                goto(stack.symbols().last()?.state as usize, packed.lhs.at(production as usize))
            }
            Step::Error { nonterminal, span } => {
                builder.error_node(nonterminal as usize, span);
                stack.push(state, span).then(|| goto(state, nonterminal as usize))?
            }
        };
        state = if first.is_some() { next } else { 0 };
    }
    Some(state)
}
