//! The one call in a build script.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use parsergen_runtime::{Diagnostic, Severity, Sources, write_atomically};

use crate::error::error;
use crate::{Check, Error, Grammar, Method, Table, TableOptions};

/// Makes a parser from a build script.
///
/// ```no_run
/// // build.rs
/// parsergen::Build::new("src/calc.grammar").run();
/// ```
///
/// The crate then has `mod calc { parsergen_runtime::include_parser!("calc"); }`.
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run` is called"]
pub struct Build {
    grammar: PathBuf,
    name: Option<String>,
    out_dir: Option<PathBuf>,
    options: TableOptions,
}

impl Build {
    /// A build of a grammar file, whose path is relative to the crate.
    pub fn new(grammar: impl AsRef<Path>) -> Build {
        Build { grammar: grammar.as_ref().to_owned(), name: None, out_dir: None, options: TableOptions::new() }
    }

    /// Sets the name for `include_parser!`. The default is that of the grammar file, without its extension.
    pub fn name(self, name: impl Into<String>) -> Build {
        Build { name: Some(name.into()), ..self }
    }

    /// Sets the method, whatever the grammar says.
    pub fn method(self, method: Method) -> Build {
        Build { options: self.options.method(method), ..self }
    }

    /// Sets the number of states past which the build fails.
    pub fn max_states(self, max_states: usize) -> Build {
        Build { options: self.options.max_states(max_states), ..self }
    }

    /// Sets the folder of the generated code. The default is Cargo's `OUT_DIR`, where `include_parser!` looks.
    pub fn out_dir(self, folder: impl AsRef<Path>) -> Build {
        Build { out_dir: Some(folder.as_ref().to_owned()), ..self }
    }

    /// Makes the parser. If the grammar has a mistake or a conflict, prints the report and ends the build script.
    pub fn run(self) {
        if let Err(failure) = self.try_run() {
            eprintln!("{failure}");
            process::exit(1);
        }
    }

    /// Makes the parser, and tells Cargo of the files that it read and of any warnings.
    ///
    /// # Errors
    /// If the grammar has a mistake or a conflict, or a file cannot be read or written. No parser is left behind.
    pub fn try_run(self) -> Result<(), Error> {
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from)).ok_or_else(|| {
            let diagnostic = error("no-out-dir", "`OUT_DIR` is not set");
            Error::plain(diagnostic.with_help("call this from a build script, or name a folder with `out_dir`"))
        })?;
        let stem = || self.grammar.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = self.name.clone().unwrap_or_else(stem);
        let parser = out_dir.join(format!("{name}.rs"));
        // `OUT_DIR` keeps old files, and an old parser must not outlive its grammar.
        self.generate()
            .and_then(|code| write_if_changed(&parser, &code))
            .inspect_err(|_| drop(fs::remove_file(&parser)))
    }

    fn generate(&self) -> Result<String, Error> {
        println!("cargo::rerun-if-changed={}", self.grammar.display());
        let grammar = Grammar::read(&self.grammar)?;
        for (_, included) in grammar.sources.iter().skip(1) {
            println!("cargo::rerun-if-changed={}", included.name());
        }
        let table = Table::new(&grammar, self.options)?;
        let Check { diagnostics, .. } =
            if table.has_unexpected_conflicts() { table.check() } else { table.check_without_examples() };
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Error::new(grammar.sources.clone(), diagnostics));
        }
        diagnostics
            .iter()
            .filter(|each| each.severity == Severity::Warning)
            .for_each(|each| warn(each, &grammar.sources));
        Ok(table.generate_rust())
    }
}

/// Cargo shows one line of each warning, and hides the rest of a build script's output.
fn warn(warning: &Diagnostic, sources: &Sources) {
    for line in warning.render(sources, false).trim_start_matches("warning").lines() {
        println!("cargo::warning={line}");
    }
}

/// A file that is left alone keeps its time, so what depends on it is not built again.
fn write_if_changed(path: &Path, contents: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == contents.as_bytes()) {
        return Ok(());
    }
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| write_atomically(path, contents));
    written.map_err(|cause| Error::plain(error("unwritable", format!("cannot write `{}`: {cause}", path.display()))))
}
