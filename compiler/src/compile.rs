//! The stages of the compiler, in order.

use std::path::{Path, PathBuf};

use parsergen_runtime::{Arena, Diagnostic, Source, Sources};

use crate::check::{self, Root};
use crate::emit;
use crate::modules::{self, Modules};

/// How far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Check(Root),
    C,
}

pub struct Compilation {
    pub sources: Sources,
    /// Where each of the sources came from.
    pub paths: Vec<PathBuf>,
    /// By file, in the order of loading, and then by position.
    pub diagnostics: Vec<Diagnostic>,
    /// The program as C, if that was the goal and there is no error.
    pub c: Option<String>,
}

/// `source` is the text of `path`.
pub fn compile(path: &Path, source: Source, goal: Goal) -> Compilation {
    let arena = Arena::new();
    let Modules { list, sources, paths, mut names, mut diagnostics } = modules::load(path, source, &arena);
    let root = if let Goal::Check(root) = goal { root } else { Root::Program };
    let (program, mut check_diagnostics) = check::check(&list, &mut names, &arena, root);
    for module in &list {
        module.trusted.end_trials(module.file, &mut diagnostics, &mut check_diagnostics);
    }
    diagnostics.extend(check_diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| (label.file, label.span.start)));

    let is_wanted = goal == Goal::C && !diagnostics.iter().any(Diagnostic::is_error);
    let c = program.main.filter(|_| is_wanted).map(|main| emit::emit(&program, main, &sources));
    Compilation { sources, paths, diagnostics, c }
}
