//! `tansy tokens` and `tansy ast`, which look at one file and not at its imports.

use std::path::Path;

use parsergen_runtime::{Arena, Diagnostic, Names, Source, Sources, dump, dump_json};

use super::Status;
use super::arguments::Format;
use super::output::{self, Output};
use crate::failure::Failure;
use crate::{damage, syntax};

pub fn tokens(output: &Output, path: &Path) -> Result<Status, Failure> {
    let mut sources = Sources::new();
    let file = sources.add(Source::read(path)?);
    let text = sources[file].text();
    let mut diagnostics = Vec::from_iter(sources[file].encoding_warning(file));

    let mut listing = String::new();
    let (mut line, mut column, mut counted) = (1, 1, 0);
    for token in syntax::tokenize(text) {
        // Counting on from the last token keeps a very long line linear.
        for character in text[counted..token.span.start as usize].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        counted = token.span.start as usize;
        listing += &format!("{line}:{column}\t{}\t{}\n", token.kind.name(), &text[token.span.range()]);
        if token.kind == syntax::TokenKind::Invalid {
            let error = Diagnostic::error("this text is not a token").with_code("lexical");
            diagnostics.push(error.with_label(file, token.span, "`tansy check` says more"));
        }
    }
    output.result(listing)?;
    output.show(&diagnostics, &sources);
    Ok(Status::of(&diagnostics))
}

/// The tree of a file with syntax errors is the one that recovery made.
pub fn ast(output: &Output, path: &Path, format: Format) -> Result<Status, Failure> {
    let mut sources = Sources::new();
    let file = sources.add(Source::read(path)?);
    let (arena, mut names) = (Arena::new(), Names::new());
    let parsed = syntax::parse_program(sources[file].text(), &arena, &mut names);
    let errors = damage::syntax_diagnostics(sources[file].text(), &parsed.errors, file);
    let diagnostics: Vec<Diagnostic> = sources[file].encoding_warning(file).into_iter().chain(errors).collect();
    match format {
        Format::Text => {
            output.result(parsed.tree.map(|tree| dump(&tree, &names)).unwrap_or_default())?;
            output.show(&diagnostics, &sources);
        }
        Format::Json => {
            let (tree, diagnostics) = (dump_json(&parsed.tree, &names), output::to_json(&diagnostics, &sources));
            output.result(format!("{{\"tree\":{},\"diagnostics\":{diagnostics}}}\n", tree.trim_end()))?;
        }
    }
    Ok(Status::of(&diagnostics))
}
