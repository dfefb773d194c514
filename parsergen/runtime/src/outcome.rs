//! What a parse is told, and what it answers.

use crate::{Diagnostic, FileId, Fix, Span, Token};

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

/// The result of a parse: a tree `T`, and what was wrong with the input. `K` is the parser's `TokenKind`.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Parsed<T, K> {
    /// The tree, mended if there are errors. `None` only if the last error's strategy is [`Strategy::Stop`].
    pub tree: Option<T>,
    /// The errors, in the order of the input.
    pub errors: Vec<SyntaxError>,
    /// The matches of the grammar's named `%skip` patterns.
    pub comments: Vec<Token<K>>,
}

impl<T, K> Parsed<T, K> {
    /// The tree of a correct input.
    ///
    /// # Errors
    /// The errors, if there are any.
    pub fn into_result(self) -> Result<T, Vec<SyntaxError>> {
        match self.tree {
            Some(tree) if self.errors.is_empty() => Ok(tree),
            _ => Err(self.errors),
        }
    }

    /// The same result with a changed tree.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Parsed<U, K> {
        Parsed { tree: self.tree.map(change), errors: self.errors, comments: self.comments }
    }
}

/// How the parser went on after a [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// By an `%error` rule of the grammar.
    Rule,
    /// By the cheapest edits that it found.
    Repair,
    /// By giving up on a phrase.
    Panic,
    /// It did not: recovery is off, or a limit was reached.
    Stop,
}

impl Strategy {
    /// `"rule"`, `"repair"`, `"panic"` or `"stop"`.
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Rule => "rule",
            Strategy::Repair => "repair",
            Strategy::Panic => "panic",
            Strategy::Stop => "stop",
        }
    }
}

/// A change to the tokens of the input. Positions are those of the input as it was, without its comments.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The position of the first token that is deleted, or that the new ones go before.
    pub at: usize,
    /// How many tokens are deleted.
    pub delete: usize,
    /// The terminals that are put in, as the grammar spells them.
    pub insert: Vec<String>,
    /// The text that is deleted, or the place of the insertion.
    pub span: Span,
}

/// A mistake in the input, and what the parser made of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The position of the first token that could not follow. The end of the input is the number of tokens.
    pub at: usize,
    /// The place to show. It is where the mistake seems to be, which can be before the token `at`.
    pub span: Span,
    /// What is wrong, in a line.
    pub message: String,
    /// Exactly the terminals that could have stood at `at`, as the grammar spells them. `$` is the end of the input.
    pub expected: Vec<String>,
    /// How the parser went on.
    pub strategy: Strategy,
    /// The changes that it made. With those of all the errors, the input parses.
    pub edits: Vec<Edit>,
    /// The change as text, if there is one to suggest.
    pub fix: Option<Fix>,
    pub(crate) code: &'static str,
    pub(crate) label: String,
    pub(crate) other_labels: Vec<(Span, String)>,
    pub(crate) help: Option<String>,
}

impl SyntaxError {
    /// The error as a message about a file, ready to render.
    pub fn to_diagnostic(&self, file: FileId) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(&self.message).with_code(self.code);
        diagnostic = diagnostic.with_label(file, self.span, &self.label);
        for (span, label) in &self.other_labels {
            diagnostic = diagnostic.with_label(file, *span, label);
        }
        diagnostic.helps.extend(self.help.clone());
        diagnostic.fixes.extend(self.fix.clone());
        diagnostic
    }
}

impl std::fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}
