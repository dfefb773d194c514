//! A second back end for parsergen, which writes Tansy. It uses nothing but parsergen's public API.
//!
//! It writes data and the code that builds the tree. The lexer and the parser that run on them are in
//! `selfhost/syntax/`. Nothing here knows which language the grammar is of.

mod ast;
mod names;
mod reductions;
mod tables;
mod values;
pub mod writer;

use parsergen::{Lexer, Table};

use self::names::Names;

/// A Tansy module: the name of its file, and its text.
pub type Module = (&'static str, String);

/// `table` has no conflicts, and `lexer` is that of its grammar.
pub fn generate(table: &Table<'_>, lexer: &Lexer) -> Vec<Module> {
    let names = Names::new(table.grammar());
    vec![
        ("tables.tansy", tables::generate(table, lexer)),
        ("ast.tansy", ast::generate(&names)),
        ("values.tansy", values::generate(&names)),
        ("reductions.tansy", reductions::generate(&names)),
    ]
}
