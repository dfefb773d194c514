//! Results go to standard output, and diagnostics to standard error unless they are the result.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::ColorChoice;
use parsergen_runtime::{Diagnostic, Severity, Sources};

use super::arguments::Format;
use crate::failure::Failure;
use crate::limits;

pub struct Output {
    color: bool,
    format: Format,
}

impl Output {
    pub fn new(color: ColorChoice, format: Format) -> Output {
        let color = match color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        };
        Output { color, format }
    }

    /// A reader that has gone away wants no more, which is no error.
    pub fn result(&self, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::new(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        }
    }

    /// Reports diagnostics in the format that was asked for.
    pub fn diagnostics(&self, diagnostics: &[Diagnostic], sources: &Sources) -> Result<(), Failure> {
        if self.format == Format::Json {
            return self.result(format!("{{\"diagnostics\":{}}}\n", to_json(diagnostics, sources)));
        }
        self.show(diagnostics, sources);
        Ok(())
    }

    /// Renders diagnostics to standard error.
    pub fn show(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        // Warnings must not crowd out the errors.
        let error_count = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let only_errors = error_count > 0 && diagnostics.len() > limits::DIAGNOSTICS_SHOWN;
        let shown = diagnostics.iter().filter(|diagnostic| diagnostic.is_error() || !only_errors);
        let mut rendered: Vec<String> =
            shown.take(limits::DIAGNOSTICS_SHOWN).map(|diagnostic| diagnostic.render(sources, self.color)).collect();
        if diagnostics.len() > rendered.len() {
            let message =
                format!("{} more not shown; `check --format json` lists all", diagnostics.len() - rendered.len());
            rendered.push(Diagnostic::new(Severity::Note, message).render(sources, self.color));
        }
        // There is nowhere left to report a closed standard error.
        let _ = io::stderr().write_all(rendered.join("\n").as_bytes());
    }
}

/// A JSON array.
pub fn to_json(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    format!("[{}]", diagnostics.iter().map(|diagnostic| diagnostic.to_json(sources)).collect::<Vec<_>>().join(","))
}
