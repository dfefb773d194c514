//! Trouble that is not a mistake in the program, such as a file that cannot be read.

use std::io;
use std::path::Path;

use parsergen_runtime::{Diagnostic, ReadError};

/// It ends a command with exit status 2.
pub struct Failure {
    message: String,
    help: Option<&'static str>,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure { message: message.into(), help: None }
    }

    pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::new(format!("cannot {verb} `{}`: {error}", path.display()))
    }

    pub fn with_help(self, help: &'static str) -> Failure {
        Failure { help: Some(help), ..self }
    }

    pub fn to_diagnostic(&self) -> Diagnostic {
        self.help.into_iter().fold(Diagnostic::error(&self.message), Diagnostic::with_help)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        Failure::new(error.to_string())
    }
}
