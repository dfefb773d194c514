//! Parses a grammar file and those that it includes.

use std::path::{Path, PathBuf};

use parsergen_runtime::{Arena, FileId, Names, Options, Source, Sources};

use super::{Item, ast, syntax, unquote};
use crate::error::{At, error};
use crate::grammar::Draft;
use crate::{Location, limits};

/// The items of the first source, with those of each included file in the place of its first `%include`.
pub(super) fn read<'a>(sources: &mut Sources, arena: &'a Arena, draft: &mut Draft) -> Vec<Item<'a>> {
    let root = identity(Path::new(sources[FileId::default()].name()));
    let mut reader = Reader { sources, arena, draft, items: Vec::new(), seen: vec![root.clone()], open: vec![root] };
    reader.read(FileId::default());
    reader.items
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

struct Reader<'a, 'r> {
    sources: &'r mut Sources,
    arena: &'a Arena,
    draft: &'r mut Draft,
    items: Vec<Item<'a>>,
    seen: Vec<PathBuf>,
    /// The files that are being read, the outermost first.
    open: Vec<PathBuf>,
}

impl Reader<'_, '_> {
    fn read(&mut self, file: FileId) {
        let text = self.arena.alloc_str(self.sources[file].text());
        let parsed = syntax::parse_file_with(text, self.arena, &mut Names::new(), &Options::new().max_errors(20));
        match parsed.into_result() {
            Err(errors) => errors.iter().for_each(|each| self.draft.report(each.to_diagnostic(file))),
            Ok(tree) => {
                for &item in tree.items {
                    match item {
                        ast::Item::Include(include) => self.include(file, include),
                        _ => self.items.push((file, item)),
                    }
                }
            }
        }
    }

    fn include(&mut self, from: FileId, include: &ast::ItemInclude<'_>) {
        let location = Location::new(from, include.path.span);
        let path = Path::new(self.sources[from].name()).with_file_name("").join(unquote(include.path));
        let identity = identity(&path);
        if let Some(first) = self.open.iter().position(|open| *open == identity) {
            let name = |path: &PathBuf| path.file_name().unwrap_or_default().display().to_string();
            let cycle: Vec<_> = self.open[first..].iter().chain([&identity]).map(name).collect();
            let diagnostic = error("include-cycle", format!("files include each other: {}", cycle.join(" → ")));
            return self.draft.report(diagnostic.at(location, "this closes the cycle"));
        }
        if self.open.len() == limits::NESTING {
            let diagnostic = error("limit", format!("files are included more than {} deep", limits::NESTING));
            return self.draft.report(diagnostic.at(location, "the limit is reached here"));
        }
        if self.seen.contains(&identity) {
            return;
        }
        // A bare `-` would be standard input.
        match Source::read(if path == Path::new("-") { Path::new("./-") } else { &path }) {
            Err(cause) => {
                self.draft.report(error("unreadable-include", cause.to_string()).at(location, "included here"))
            }
            Ok(source) => {
                let file = self.sources.add(source);
                self.seen.push(identity.clone());
                self.open.push(identity);
                self.read(file);
                self.open.pop();
            }
        }
    }
}
