//! What parsers made by parsergen need at run time: sources, spans, the driver, error recovery and diagnostics.
//!
//! A crate that has a grammar depends on this crate, and on `parsergen` in its build script:
//!
//! ```ignore
//! use parsergen_runtime::{Arena, Names, Source, Sources, dump};
//!
//! mod calc {
//!     parsergen_runtime::include_parser!("calc");
//! }
//!
//! let mut sources = Sources::new();
//! let file = sources.add(Source::read("input.calc")?);
//! let (arena, mut names) = (Arena::new(), Names::new());
//! let parsed = calc::parse_program(sources[file].text(), &arena, &mut names);
//! for error in &parsed.errors {
//!     error.to_diagnostic(file).eprint(&sources);
//! }
//! print!("{}", dump(&parsed.tree, &names));
//! ```
//!
//! | For | See |
//! |---|---|
//! | Reading files | [`Source`], [`Sources`] |
//! | Parsing | [`Options`], [`Parsed`], [`SyntaxError`] |
//! | Trees | [`Arena`], [`Names`], [`Name`], [`Text`], [`Span`], [`dump`] |
//! | Messages | [`Diagnostic`], [`Fix`], [`nearest_name`] |

mod diagnostic;
mod driver;
mod encoding;
mod files;
mod json;
mod lexical;
mod outcome;
mod parse;
mod parse_tree;
mod recovery;
mod render;
mod source;
mod span;
mod spelling;
mod stack;
mod tables;
mod token;
mod tree;

pub use diagnostic::{Diagnostic, Fix, Label, Replacement, Severity};
pub use files::write_atomically;
pub use outcome::{Edit, Options, Parsed, Recovery, Strategy, SyntaxError};
pub use parse_tree::ParseTree;
pub use source::{FileId, ReadError, Source, Sources};
pub use span::Span;
pub use spelling::nearest_name;
pub use token::{Name, Names, Symbol, Text, Token};
pub use tree::{Tree, View, dump, dump_json};

/// Holds the nodes of trees, and frees them all at once.
pub type Arena = bumpalo::Bump;

/// What a generated visitor does after it enters a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Walk {
    /// Visit the node's children, then leave it.
    Children,
    /// Leave it at once.
    Skip,
    /// End the walk.
    Stop,
}

/// Includes the parser that the build script made from `NAME.grammar`. Give it a module of its own.
#[macro_export]
macro_rules! include_parser {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// For generated code and the generator of the same version. It changes without notice.
#[doc(hidden)]
pub mod plumbing {
    pub use logos;

    pub use crate::driver::{Builder, Dense, Move};
    pub use crate::lexical::{Lexeme, Lexer, scan};
    pub use crate::parse::{Kind, Parser, Request, finish, parse, parse_tokens, tokenize};
    pub use crate::parse_tree::{build as build_parse_tree, parse as parse_to_parse_tree};
    pub use crate::recovery::{Fork, Input, Outcome, Step, parse as recover};
    pub use crate::stack::{Context, Stack, Values, alloc};
    pub use crate::tables::{
        Action, Cells, Comb, END, ErrorRule, NonterminalInfo, Packed, Phrase, Tables, TerminalInfo, Word,
    };
    pub use crate::tree::{Quoted, debug, equal, node};
}
