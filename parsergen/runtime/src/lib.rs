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

// In the order of the flow. Each imports only from those above it.
mod sorting;

mod text;

mod tables;

mod tokens;

mod parse;

mod recovery;

mod tree;

mod diagnostics;

mod entry;
mod files;
mod syntax;

pub use diagnostics::{Diagnostic, Label, Severity};
pub use files::write_atomically;
pub use recovery::{Edit, ErrorKind, Options, Parsed, Recovery, Strategy, SyntaxError, Trust};
pub use syntax::Syntax;
pub use text::{FileId, Fix, ReadError, Replacement, Source, Sources, Span, nearest_name};
pub use tokens::Token;
pub use tree::{Arena, Name, Names, ParseTree, Symbol, Text, Tree, View, Walk, dump, dump_json};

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

    pub use crate::entry::{
        Parser, Request, parse, parse_directed, parse_to_parse_tree, parse_tokens, parse_tokens_directed, tokenize,
    };
    pub use crate::parse::{
        Branch, Builder, Ending, MOST_READINGS, Origin, Pause, Progress, Resumable, Stack, Step, Tie, Values,
    };
    pub use crate::recovery::{Account, Detour, Input, Outcome, parse as recover};
    pub use crate::sorting::sort_by_key;
    pub use crate::syntax::{Declared, KindInfo, Pattern, Patterns, Piece, Schema, Slot, Test};
    pub use crate::tables::{
        Action, Cells, Comb, Contextual, Dense, Doubt, END, ErrorRule, Flat, Layout, Lead, LineRole, Lines, Move,
        NonterminalInfo, Numbering, Overlap, Packed, Phrase, Role, Shortcuts, Tables, TerminalInfo, Terminator, Word,
    };
    pub use crate::tokens::{Automaton, Blocks, Exact, Kind, Lexeme, Lexer, Until, finish, first_lexeme, scan};
    pub use crate::tree::{Context, Quoted, Settle, alloc, build_parse_tree, debug, equal, node};
}
