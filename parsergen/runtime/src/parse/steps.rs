//! What a parse on states alone hands to the code that builds a tree.

use crate::text::Span;

/// Derivations are counted up to this.
pub const MOST_READINGS: u64 = 1_000_000;

/// How a parse stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It can go on.
    Paused,
    /// It has read all of a correct text.
    Accepted,
    /// It has met an error.
    Refused,
}

/// A step of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Push a token.
    Shift {
        /// Which.
        terminal: u32,
        /// Where. An implied token starts at the next token and ends at the previous one, and a made-up one is empty.
        span: Span,
        /// Why it is there.
        origin: Origin,
        /// The state that it leads to.
        state: u32,
    },
    /// Reduce.
    Reduce {
        /// By which production.
        production: u32,
        /// The offset of the lookahead.
        next_token: u32,
    },
    /// Push an error node.
    Error {
        /// In place of which nonterminal.
        nonterminal: u32,
        /// The text that was given up on.
        span: Span,
    },
}

/// Why a symbol was pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is a token of the text.
    Written,
    /// It is a token that a line end, indentation or a closing bracket stands for.
    Implied,
    /// It is a token that recovery put in.
    MadeUp,
    /// It is a nonterminal that panic mode gave up on.
    GivenUp,
}

/// Two readings of one phrase that nothing in the grammar chooses between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tie {
    /// The phrase.
    pub span: Span,
    /// The productions at which the readings part: of the one that was taken, and of the other.
    pub productions: [usize; 2],
}
