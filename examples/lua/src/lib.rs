//! The syntax of Lua 5.4: what `luac -p` checks, but for its limits on sizes.

mod rules;

use parsergen_runtime::{Arena, Diagnostic, FileId, Names};

/// The generated parser, and the functions that finish its tokens.
pub mod syntax {
    parsergen_runtime::include_parser!("lua");

    /// After `[==[`, up to `]==]`.
    fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
        rest.find(&opening.replace('[', "]")).map(|at| at + opening.len())
    }

    /// After `--`: a long bracket, or else the rest of the line.
    fn comment(_: &str, rest: &str) -> Option<usize> {
        match rest.strip_prefix('[').and_then(|after| after.trim_start_matches('=').strip_prefix('[')) {
            Some(body) => {
                let opening = &rest[..rest.len() - body.len()];
                Some(opening.len() + long_bracket(opening, body)?)
            }
            None => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
        }
    }
}

/// What is wrong with a chunk.
pub fn check(text: &str, file: FileId) -> Vec<Diagnostic> {
    // Lua passes over any first line that starts with `#`.
    let skipped = if text.starts_with('#') { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let text = " ".repeat(skipped) + &text[skipped..];
    let (arena, mut names) = (Arena::new(), Names::new());
    match syntax::parse_block(&text, &arena, &mut names).into_result() {
        Ok(chunk) => rules::check(&chunk, &names, file),
        Err(errors) => errors.iter().map(|error| error.to_diagnostic(file)).collect(),
    }
}
