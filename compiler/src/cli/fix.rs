//! `tansy check --fix`.

use std::path::Path;

use parsergen_runtime::{Diagnostic, Fix, Severity, Source, write_atomically};

use super::output::Output;
use crate::compile::{Compilation, Goal, compile};
use crate::failure::Failure;

/// A file with more errors than one parse reports, or with fixes that overlap, takes more than one round.
const MOST_ROUNDS: usize = 20;

/// Applies the certain fixes to the program's files, and gives the compilation of the result.
pub fn compile_and_fix(output: &Output, path: &Path, goal: Goal) -> Result<Compilation, Failure> {
    if path == Path::new("-") {
        return Err(Failure::new("`--fix` changes files in place, so it cannot take standard input"));
    }
    let mut compilation = compile(path, Source::read(path)?, goal);
    for _ in 0..MOST_ROUNDS {
        if !apply_certain_fixes(output, &compilation)? {
            break;
        }
        compilation = compile(path, Source::read(path)?, goal);
    }
    Ok(compilation)
}

/// Says whether there were any.
fn apply_certain_fixes(output: &Output, compilation: &Compilation) -> Result<bool, Failure> {
    let Compilation { sources, paths, diagnostics, .. } = compilation;
    let mut by_file: Vec<Vec<&Fix>> = vec![Vec::new(); paths.len()];
    for diagnostic in diagnostics {
        if let Some(label) = diagnostic.labels.first() {
            by_file[label.file.index()].extend(diagnostic.fixes.iter().find(|fix| fix.certain));
        }
    }
    let mut notes = Vec::new();
    for ((file, source), fixes) in sources.iter().zip(by_file).filter(|(_, fixes)| !fixes.is_empty()) {
        let Some(fixed) = source.with_fixes(fixes.iter().copied()) else { continue };
        let path = &paths[file.index()];
        write_atomically(path, fixed).map_err(|error| Failure::cannot("write", path, &error))?;
        notes.extend(fixes.iter().map(|fix| {
            let line = source.line_number(fix.replacements.first().map_or(0, |first| first.span.start));
            Diagnostic::new(Severity::Note, format!("fixed {}:{line}: {}", source.name(), fix.message))
        }));
    }
    notes.chunks(1).for_each(|note| output.show(note, sources));
    Ok(!notes.is_empty())
}
