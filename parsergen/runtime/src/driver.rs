//! The fast driver. It builds the tree as it goes, and gives up at the first error.

use crate::Span;
use crate::stack::Stack;
use crate::tables::{Action, END, Packed};

/// The generated half of a parser: what each reduction builds.
pub trait Builder {
    /// Replaces the values of a production's symbols by its own, and gives the cell of the GOTO table that follows.
    ///
    /// An empty production has one empty frame.
    fn reduce(&mut self, production: usize, stack: &mut Stack) -> usize;

    /// Pushes the value that stands for a phrase which panic mode gave up on.
    fn error_node(&mut self, nonterminal: usize, span: Span);
}

/// Where the driver gets tokens. It asks for a span only when it pushes one.
pub(crate) trait Tokens {
    /// Moves to the next token, and gives its column of the table.
    fn advance(&mut self) -> usize;
    /// Where that token is.
    fn span(&self) -> Span;
}

/// What the driver does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Push the token and go to a state.
    Shift(usize),
    /// Push the token, then make the only reduction that could follow.
    ShiftReduce(usize),
    /// Reduce by a production that has symbols.
    Reduce(usize),
    /// Reduce by an empty production.
    ReduceEmpty(usize),
    /// Stop, with the tree.
    Accept,
    /// Stop, with an error.
    Error,
}

/// Where a reduction leads.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// To a state.
    State(usize),
    /// To the only reduction that could follow.
    Reduce(usize),
}

/// A table that the driver can run on.
pub trait Moves {
    /// The state for a start symbol.
    fn start(&self, index: usize) -> usize;
    /// The ACTION table.
    fn action(&self, state: usize, terminal: usize) -> Move;
    /// A cell of the GOTO table.
    fn goto(&self, state: usize, nonterminal: usize) -> usize;
    /// What such a cell says.
    fn next(&self, cell: usize) -> Next;
    /// The columns for a failure of the lexer and for the end, given the number of terminals and of all kinds of token.
    fn failure_and_end(terminals: usize, kinds: usize) -> (usize, usize);
}

impl Moves for Packed<'_> {
    #[inline(always)]
    fn start(&self, index: usize) -> usize {
        index
    }

    #[inline(always)]
    fn action(&self, state: usize, terminal: usize) -> Move {
        match Packed::action(self, state, terminal) {
            Action::Shift(state) => Move::Shift(state),
            Action::Reduce(production) if self.length.at(production) == 0 => Move::ReduceEmpty(production),
            Action::Reduce(production) => Move::Reduce(production),
            Action::Accept => Move::Accept,
            Action::Error => Move::Error,
        }
    }

    #[inline(always)]
    fn goto(&self, state: usize, nonterminal: usize) -> usize {
        Packed::goto(self, state, nonterminal)
    }

    #[inline(always)]
    fn next(&self, cell: usize) -> Next {
        Next::State(cell)
    }

    #[inline(always)]
    fn failure_and_end(terminals: usize, _: usize) -> (usize, usize) {
        (terminals, END)
    }
}

/// The table of a small grammar, with a cell for every state and symbol, so that a move is one load.
///
/// A state is the offset of its row. States that can only reduce have no row: moves go straight to the reduction.
#[derive(Clone, Copy, Debug)]
pub struct Dense<'t> {
    /// The rows: the kinds of token, a failure of the lexer, the end once more, and the nonterminals.
    pub cells: &'t [u16],
    /// The length of a row.
    pub width: usize,
    /// The column of the first nonterminal.
    pub first_goto: usize,
    /// The number of productions.
    pub productions: usize,
}

impl Dense<'_> {
    /// The cell for a move, in a table of `cells` cells. In a goto's cell, a shift stands for the goto.
    pub fn encode(step: Move, cells: usize, productions: usize) -> usize {
        match step {
            Move::Shift(row) => row,
            Move::ShiftReduce(production) => cells + production,
            Move::Reduce(production) => cells + productions + production,
            Move::ReduceEmpty(production) => cells + 2 * productions + production,
            Move::Accept => cells + 3 * productions,
            Move::Error => cells + 3 * productions + 1,
        }
    }
}

impl Moves for Dense<'_> {
    #[inline(always)]
    fn start(&self, index: usize) -> usize {
        index * self.width
    }

    #[inline(always)]
    fn action(&self, state: usize, terminal: usize) -> Move {
        let (cell, cells, productions) = (self.cells[state + terminal] as usize, self.cells.len(), self.productions);
        if cell < cells + productions {
            if cell < cells { Move::Shift(cell) } else { Move::ShiftReduce(cell - cells) }
        } else if cell < cells + 2 * productions {
            Move::Reduce(cell - cells - productions)
        } else if cell < cells + 3 * productions {
            Move::ReduceEmpty(cell - cells - 2 * productions)
        } else if cell == cells + 3 * productions {
            Move::Accept
        } else {
            Move::Error
        }
    }

    #[inline(always)]
    fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.cells[state + self.first_goto + nonterminal] as usize
    }

    #[inline(always)]
    fn next(&self, cell: usize) -> Next {
        if cell < self.cells.len() { Next::State(cell) } else { Next::Reduce(cell - self.cells.len()) }
    }

    /// These are the numbers that the compiler gives the two in the lexer's result, so it has nothing to convert.
    #[inline(always)]
    fn failure_and_end(_: usize, kinds: usize) -> (usize, usize) {
        (kinds, kinds + 1)
    }
}

/// Parses, and tells whether the input was accepted. Its value is then the only one that `builder` holds.
///
/// The reductions have one call site, so that they are inlined once.
#[inline(always)]
pub(crate) fn drive(
    moves: &impl Moves,
    start: usize,
    max_depth: usize,
    tokens: &mut impl Tokens,
    builder: &mut impl Builder,
) -> bool {
    let mut stack = Stack::new(max_depth);
    let mut state = moves.start(start);
    let mut token = tokens.advance();
    loop {
        let mut production = match moves.action(state, token) {
            Move::Shift(target) if stack.push(state, tokens.span()) => {
                (state, token) = (target, tokens.advance());
                continue;
            }
            Move::ShiftReduce(production) if stack.push(state, tokens.span()) => {
                token = tokens.advance();
                production
            }
            Move::Reduce(production) => production,
            Move::ReduceEmpty(production) if stack.push_empty(state, tokens.span().start) => production,
            last => return last == Move::Accept,
        };
        state = loop {
            match moves.next(builder.reduce(production, &mut stack)) {
                Next::State(target) => break target,
                Next::Reduce(next) => production = next,
            }
        };
    }
}
