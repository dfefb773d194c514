use std::fmt;

use parsergen_runtime::{Diagnostic, FileId, ReadError, Sources, Span};

/// A place in a grammar file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The file, among [`Grammar::sources`](crate::Grammar::sources).
    pub file: FileId,
    /// The place in it.
    pub span: Span,
}

impl Location {
    pub(crate) fn new(file: FileId, span: impl Into<Span>) -> Location {
        Location { file, span: span.into() }
    }
}

/// Labels a diagnostic by [`Location`].
pub(crate) trait At {
    fn at(self, location: Location, label: impl Into<String>) -> Diagnostic;
}

impl At for Diagnostic {
    fn at(self, location: Location, label: impl Into<String>) -> Diagnostic {
        self.with_label(location.file, location.span, label)
    }
}

/// An error with a stable code.
pub(crate) fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).with_code(code)
}

/// A warning with a stable code.
pub(crate) fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(message).with_code(code)
}

/// Why there is no grammar, table or parser. `Display` and `Debug` both give the full report.
#[derive(Clone)]
pub struct Error {
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(sources: Sources, diagnostics: Vec<Diagnostic>) -> Error {
        Error { sources, diagnostics }
    }

    /// An error with no place in a grammar.
    pub(crate) fn plain(diagnostic: Diagnostic) -> Error {
        Error::new(Sources::new(), vec![diagnostic])
    }

    /// The files that the diagnostics point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// At least one error, and any warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<ReadError> for Error {
    fn from(cause: ReadError) -> Error {
        Error::plain(error("unreadable", cause.to_string()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<_> = self.diagnostics.iter().map(|each| each.render(&self.sources, false)).collect();
        f.write_str(&reports.join("\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
