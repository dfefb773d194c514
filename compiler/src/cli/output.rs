//! Results go to standard output, and diagnostics to standard error unless they are the result.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::ColorChoice;
use parsergen_runtime::{Diagnostic, Fix, Severity, Source, Sources};
use serde_json::{Value, json};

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
    let items: Vec<String> =
        diagnostics.iter().map(|diagnostic| diagnostic_json(diagnostic, sources).to_string()).collect();
    format!("[{}]", items.join(","))
}

fn diagnostic_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let place = diagnostic.labels.first().map(|label| (&sources[label.file], label.span.start));
    let (line, column) = place.map(|(source, offset)| source.line_and_column(offset)).unzip();
    let fixes = place.iter().flat_map(|(source, _)| diagnostic.fixes.iter().map(|fix| fix_json(fix, source)));
    json!({
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code,
        "message": diagnostic.message,
        "file": place.map(|(source, _)| source.name()),
        "line": line,
        "column": column,
        "fixes": fixes.collect::<Vec<_>>(),
    })
}

fn fix_json(fix: &Fix, source: &Source) -> Value {
    let edits = fix.replacements.iter().map(|replacement| {
        let (line, column) = source.line_and_column(replacement.span.start);
        let (end_line, end_column) = source.line_and_column(replacement.span.end);
        let text = &replacement.text;
        json!({"line": line, "column": column, "end_line": end_line, "end_column": end_column, "text": text})
    });
    json!({"message": fix.message, "certain": fix.certain, "edits": edits.collect::<Vec<_>>()})
}
