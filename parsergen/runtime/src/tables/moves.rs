//! The forms of table that the fast driver runs on.

use super::END;
use super::packed::{Action, Packed};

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
    /// Try several ways.
    Fork,
}

impl Move {
    /// Its cell in a [`Dense`] or [`Flat`] table, whose states are below `states`. In a goto's cell, a shift is the goto.
    pub fn encode(self, states: usize, productions: usize) -> usize {
        match self {
            Move::Shift(state) => state,
            Move::ShiftReduce(production) => states + production,
            Move::Reduce(production) => states + productions + production,
            Move::ReduceEmpty(production) => states + 2 * productions + production,
            Move::Accept => states + 3 * productions,
            Move::Fork => states + 3 * productions + 1,
            Move::Error => states + 3 * productions + 2,
        }
    }

    #[inline(always)]
    fn decode(cell: usize, states: usize, productions: usize) -> Move {
        if cell < states + productions {
            if cell < states { Move::Shift(cell) } else { Move::ShiftReduce(cell - states) }
        } else if cell < states + 2 * productions {
            Move::Reduce(cell - states - productions)
        } else if cell < states + 3 * productions {
            Move::ReduceEmpty(cell - states - 2 * productions)
        } else if cell == states + 3 * productions {
            Move::Accept
        } else if cell == states + 3 * productions + 1 {
            Move::Fork
        } else {
            Move::Error
        }
    }
}

/// Where a reduction leads.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// To a state.
    State(usize),
    /// To the only reduction that could follow.
    Reduce(usize),
}

/// The states of the driver's table. Unless it is [`Dense`], they are those of the packed one.
#[derive(Clone, Copy)]
pub struct Numbering<'t> {
    rows: &'t [u16],
    width: usize,
}

impl Numbering<'_> {
    /// The driver's state for one of the packed table, if the driver is ever in that.
    pub(crate) fn own(self, packed: usize) -> Option<usize> {
        let row = || self.rows.binary_search_by_key(&packed, |&state| state.into()).ok();
        if self.rows.is_empty() { Some(packed) } else { row().map(|row| row * self.width) }
    }

    pub(crate) fn packed(self, own: usize) -> usize {
        if self.rows.is_empty() { own } else { self.rows[own / self.width].into() }
    }
}

/// A table that the driver can run on.
pub trait Moves {
    /// How its states answer to those of the packed table.
    fn numbering(&self) -> Numbering<'_> {
        Numbering { rows: &[], width: 0 }
    }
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
    fn action(&self, state: usize, terminal: usize) -> Move {
        match Packed::action(self, state, terminal) {
            Action::Shift(state) => Move::Shift(state),
            Action::Reduce(production) if self.length.at(production) == 0 => Move::ReduceEmpty(production),
            Action::Reduce(production) => Move::Reduce(production),
            Action::Accept => Move::Accept,
            Action::Error => Move::Error,
            Action::Fork(_) => Move::Fork,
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

/// The table of a small, plain grammar, with a cell for every state and symbol, so that a move is one load.
///
/// A state is the offset of its row. States that can only reduce have no row: moves go straight to the reduction.
#[derive(Clone, Copy, Debug)]
pub struct Dense<'t> {
    /// The rows: the kinds of token, a failure of the lexer, the end once more, and the nonterminals.
    pub cells: &'t [u16],
    /// By row, its state in the packed table.
    pub states: &'t [u16],
    /// The length of a row.
    pub width: usize,
    /// The column of the first nonterminal.
    pub first_goto: usize,
    /// The number of productions.
    pub productions: usize,
}

impl Moves for Dense<'_> {
    fn numbering(&self) -> Numbering<'_> {
        Numbering { rows: self.states, width: self.width }
    }

    #[inline(always)]
    fn action(&self, state: usize, terminal: usize) -> Move {
        Move::decode(self.cells[state + terminal] as usize, self.cells.len(), self.productions)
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

/// The same moves for a small grammar that is not plain. States keep their numbers, and share rows.
#[derive(Clone, Copy, Debug)]
pub struct Flat<'t> {
    /// The rows, as little-endian numbers. rustc takes far less time over a string of bytes than over a list.
    pub cells: &'t [[u8; 2]],
    /// By state: where its rows of ACTION and of GOTO start, and the action that a 0 in the first stands for.
    pub rows: &'t [[u16; 3]],
    /// The number of productions.
    pub productions: usize,
}

impl Flat<'_> {
    #[inline(always)]
    fn cell(&self, row: u16, column: usize) -> usize {
        u16::from_le_bytes(self.cells[usize::from(row) + column]).into()
    }
}

impl Moves for Flat<'_> {
    #[inline(always)]
    fn action(&self, state: usize, terminal: usize) -> Move {
        let [row, _, default] = self.rows[state];
        let cell = self.cell(row, terminal);
        Move::decode(
            std::hint::select_unpredictable(cell == 0, default.into(), cell),
            self.rows.len(),
            self.productions,
        )
    }

    #[inline(always)]
    fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.cell(self.rows[state][1], nonterminal)
    }

    #[inline(always)]
    fn next(&self, cell: usize) -> Next {
        if cell < self.rows.len() { Next::State(cell) } else { Next::Reduce(cell - self.rows.len()) }
    }

    #[inline(always)]
    fn failure_and_end(terminals: usize, _: usize) -> (usize, usize) {
        (terminals, END)
    }
}
