//! Generated parsers, used as their users would.

mod agreement;
mod allocation;
mod depth;
mod factoring;
mod labels;
mod large_texts;
mod odd_inputs;
mod recipes;
mod tokens;
mod trees;

use parsergen_runtime::{Names, Parsed, Source, Sources, Tree, dump};

/// The input, its errors as people see them, and its tree.
fn show<T: Tree, K>(source: &str, parsed: &Parsed<T, K>, names: &Names) -> String {
    format!("{source}\n{}{}\n", messages(source, parsed), dump(&parsed.tree, names))
}

fn messages<T, K>(source: &str, parsed: &Parsed<T, K>) -> String {
    let mut sources = Sources::new();
    let file = sources.add(Source::new("input", source));
    parsed.errors.iter().map(|error| error.to_diagnostic(file).render(&sources, false)).collect()
}

/// [`show`] for each input, by a parse function.
macro_rules! shown {
    ($parse:path, $($source:expr),+ $(,)?) => {
        [$($source),+].map(|source| {
            let (arena, mut names) = (parsergen_runtime::Arena::new(), parsergen_runtime::Names::new());
            let parsed = $parse(source, &arena, &mut names);
            crate::show(source, &parsed, &names)
        }).concat()
    };
}

use shown;
