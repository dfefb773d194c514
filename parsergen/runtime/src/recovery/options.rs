//! What a parse is told.

use crate::tokens::{Lexer, Token};

/// What is parsed.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    /// The text.
    pub source: &'i str,
    /// Its tokens and comments, unless the lexer is to find them.
    pub tokens: Option<&'i [Token<usize>]>,
    /// Its lexer, unless it is a list of terminal names.
    pub lexer: Option<Lexer<'i>>,
    /// How many derivations are wanted, if it has several.
    pub derivations: usize,
    /// Whether the outcome is to have accounts and branches.
    pub explains: bool,
}

/// What a parser does at a syntax error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recovery {
    /// The grammar's rules, then repair, then panic mode.
    #[default]
    Full,
    /// Panic mode alone.
    Panic,
    /// Stop, with no tree.
    None,
}

/// The settings of a parse.
///
/// ```
/// # use parsergen_runtime::{Options, Recovery};
/// let options = Options::new().recovery(Recovery::Panic).max_errors(10);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) recovery: Recovery,
    pub(crate) max_errors: usize,
    pub(crate) max_depth: usize,
}

impl Options {
    /// Full recovery, up to 100 errors, and up to 200,000 symbols on the stack.
    pub const fn new() -> Options {
        Options { recovery: Recovery::Full, max_errors: 100, max_depth: 200_000 }
    }

    /// Sets what is done at an error.
    #[must_use]
    pub const fn recovery(mut self, recovery: Recovery) -> Options {
        self.recovery = recovery;
        self
    }

    /// Sets how many errors are recovered from. At the next one the parse stops, with no tree.
    #[must_use]
    pub const fn max_errors(mut self, max_errors: usize) -> Options {
        self.max_errors = max_errors;
        self
    }

    /// Sets how many symbols may wait on the stack, which bounds nesting. Past it the parse stops, with no tree.
    #[must_use]
    pub const fn max_depth(mut self, max_depth: usize) -> Options {
        self.max_depth = max_depth;
        self
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}
