//! The lexer, the parser and the syntax tree, which `build.rs` makes from `tansy.grammar`.

pub use self::generated::*;

mod generated {
    parsergen_runtime::include_parser!("tansy");
}

/// Whether `text` is one `NAME` token.
pub fn is_name(text: &str) -> bool {
    matches!(tokenize(text)[..], [only] if only.kind == TokenKind::Name && only.span.len() == text.len())
}
