//! The parser of the notation is checked in. It must be what it generates from the notation's own grammar.

use parsergen::{Grammar, Method, Table};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/notation/native/notation.grammar");
const PARSER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/notation/native/parser.generated.rs");

#[test]
fn the_checked_in_parser_is_a_fixed_point() {
    let grammar = Grammar::read(GRAMMAR).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    assert_eq!(table.check().diagnostics, []);
    let checked_in = std::fs::read_to_string(PARSER).unwrap().replace("\r\n", "\n");
    assert!(table.generate_rust() == checked_in, "the parser is stale: run `cargo refresh-parser`");
}
