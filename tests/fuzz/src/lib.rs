//! What the targets share.

pub mod languages;

use parsergen::{Format, Grammar, Interpreter, Method, Notation, Table, TableOptions};
use parsergen_runtime::{Arena, Source};

/// Takes a grammar as far as it will go: tables, conflicts, code, reports, and a parse of its own text.
pub fn grammar(bytes: &[u8], notation: Notation) {
    // An include could name any file of the machine.
    let Some(source) = Source::from_bytes("grammar", bytes).ok().filter(|source| !source.text().contains("%include"))
    else {
        return;
    };
    let text = source.text().to_owned();
    let grammar = match Grammar::from_source(source, notation) {
        Ok(grammar) => grammar,
        Err(error) => return assert!(error.to_string().contains("grammar:"), "an error has a place"),
    };
    let method = Method::ALL[bytes.len() % Method::ALL.len()];
    let Ok(table) = Table::new(&grammar, TableOptions::new().method(method).max_states(400)) else { return };
    let is_quick = table.shift_reduce() + table.reduce_reduce() <= 2 && bytes.len().is_multiple_of(7);
    let check = if is_quick { table.check() } else { table.check_without_examples() };
    assert_eq!(check.conflicts.len(), table.shift_reduce() + table.reduce_reduce());
    check.diagnostics.iter().for_each(|diagnostic| assert!(!diagnostic.render(grammar.sources(), false).is_empty()));
    assert!(table.generate_rust().contains("TokenKind"));
    if is_quick {
        assert!(!table.report(Format::Html).is_empty() && !table.report(Format::Text).is_empty());
    }
    let arena = Arena::new();
    if let Ok(parse) = Interpreter::new(&table, &arena).parse(&text[..text.floor_char_boundary(100)]) {
        parse.trace(|step| assert_eq!(step.states.len(), step.symbols.len() + 1));
    }
}
