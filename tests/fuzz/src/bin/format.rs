//! The formatter, in the example languages: a correct text can be formatted, keeps its tree, and does not change again.

#![no_main]

use fuzz::languages::{choose, write_seeds};
use parsergen_editor::{Formatter, Tree};
use parsergen_runtime::Source;

/// The kinds and the fields of the nodes, in order.
fn meaning(tree: &Tree<'_>) -> Vec<String> {
    let nodes = tree.root().descendants().filter(|node| !node.kind().is_space());
    nodes.map(|node| format!("{:?} {:?}", node.field(), node.kind())).collect()
}

fn check(bytes: &[u8]) {
    let Some((&first, Ok(text))) = bytes.split_first().map(|(first, rest)| (first, str::from_utf8(rest))) else {
        return;
    };
    let (chosen, source) = (choose(first), Source::new("input", text));
    let Some(text) = Some(source.text()).filter(|text| chosen.accepts(text)) else { return };
    let tree = Tree::new(chosen.language, text);
    let formatter = Formatter::new(chosen.language).width(1 + text.len() % 120);
    let result = formatter.format(&tree).expect("the text is correct");
    let formatted = Tree::new(chosen.language, &*result);
    assert_eq!(meaning(&formatted), meaning(&tree), "{result:?}");
    assert!(result.chars().filter(|c| !c.is_whitespace()).eq(text.chars().filter(|c| !c.is_whitespace())));
    assert_eq!(formatter.format(&formatted).expect("it is still correct"), result);
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| check(bytes));
