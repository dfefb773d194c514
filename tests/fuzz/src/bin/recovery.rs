//! Recovery, in the example languages: there is a tree, and the messages render. Tansy's generated parser must agree,
//! and its edited tokens parse.

#![no_main]

use fuzz::languages::{choose, write_seeds};
use parsergen_editor::Tree;
use parsergen_runtime::{Arena, Names, Options, Recovery, Source, Sources, Span, Strategy, Token, dump};
use tansy::TokenKind;

mod tansy {
    parsergen_runtime::include_parser!("tansy");
}

fn check(bytes: &[u8]) {
    let Some((&first, Ok(text))) = bytes.split_first().map(|(first, rest)| (first, str::from_utf8(rest))) else {
        return;
    };
    // In a large text, it is an excerpt that is mended.
    let (chosen, mut sources) = (choose(first), Sources::new());
    let around = chosen.text.repeat(if chosen.name == "tansy" && text.len() % 32 == 1 { 80 } else { 0 });
    let file = sources.add(Source::new("input", format!("{around}{text}{around}")));
    let (text, tree) = (sources[file].text(), Tree::new(chosen.language, sources[file].text()));
    tree.errors().iter().for_each(|error| assert!(!error.to_diagnostic(file).render(&sources, false).is_empty()));
    assert!(sources[file].with_fixes(tree.errors().iter().filter_map(|error| error.fix.as_ref())).is_some());
    assert!(tree.root().tokens().flat_map(|token| token.text().bytes()).eq(text.bytes()));
    if chosen.name == "tansy" {
        check_generated(text, &tree);
    }
}

fn check_generated(text: &str, interpreted: &Tree<'_>) {
    let (arena, mut names) = (Arena::new(), Names::new());
    let recovery = if text.len().is_multiple_of(4) { Recovery::Panic } else { Recovery::Full };
    let options = Options::new().recovery(recovery);
    let parsed = tansy::parse_program_with(text, &arena, &mut names, &options);
    assert!(recovery == Recovery::Panic || parsed.errors == interpreted.errors());
    assert_eq!(parsed.tree.is_none(), parsed.errors.last().is_some_and(|last| last.strategy == Strategy::Stop));
    if parsed.tree.is_none() {
        return;
    }
    assert!(dump(&parsed.tree, &names).starts_with("Program"));
    // Tokens in context depend on the repairs, and `tokenize` gives those of a full recovery.
    if recovery == Recovery::Panic {
        return;
    }

    let kinds = <TokenKind as parsergen_runtime::plumbing::Kind>::ALL;
    let token =
        |name: &String| Token { kind: *kinds.iter().find(|kind| kind.name() == name).unwrap(), span: Span::default() };
    let mut tokens = tansy::tokenize(text);
    for edit in parsed.errors.iter().flat_map(|error| &error.edits).rev() {
        tokens.splice(edit.at..edit.at + edit.delete, edit.insert.iter().map(token));
    }
    assert_eq!(tansy::parse_program_tokens(text, tokens, &arena, &mut names, &options).errors, []);
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| check(bytes));
