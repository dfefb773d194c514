//! What a parse on states alone gives.

use super::account::Account;
use super::error::SyntaxError;
use super::journal::Detour;
use crate::parse::{Branch, Step, Tie};
use crate::tokens::Token;

/// The result of a parse on states alone.
#[derive(Default)]
pub struct Outcome {
    /// The steps of the parse.
    pub steps: Vec<Step>,
    /// Whether they build a whole tree.
    pub is_complete: bool,
    /// The errors.
    pub errors: Vec<SyntaxError>,
    /// The tokens of the text without its comments, which positions count.
    pub tokens: Vec<Token<usize>>,
    /// For traces.
    pub detours: Vec<Detour>,
    /// The number of derivations, up to a limit.
    pub readings: u64,
    /// The steps of the next few.
    pub other_derivations: Vec<Vec<Step>>,
    /// Where nothing but Yacc's rule chose between them.
    pub ties: Vec<Tie>,
    /// If they were asked for, what was weighed at each error.
    pub accounts: Vec<Account>,
    /// Likewise, what became of the other ways at each fork.
    pub branches: Vec<Branch>,
}

impl Outcome {
    /// That of no text yet.
    pub(super) fn new() -> Outcome {
        Outcome { readings: 1, ..Outcome::default() }
    }
}
