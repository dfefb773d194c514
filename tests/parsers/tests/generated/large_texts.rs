//! A mistake in a large text is mended in an excerpt. The driver goes on after it, and nothing shows the seams.

use parsergen::{Grammar, Interpreter, Method, Table};
use parsergen_runtime::{Arena, Names, Options, Strategy, dump};
use test_parsers::lexing::{self, TokenKind};

const PIECE: &str = "while a { # b\n  say [c, 1, \"d\"] /* e */\n  use f;\n}\n";
const TOKENS: usize = 15;

/// Parses pieces of which some are replaced, and checks it all against the interpreter. Gives each error's position and fix.
fn errors(outside: [&str; 2], changed: &[(usize, &str)], options: &Options) -> Vec<(usize, String)> {
    let piece = |index| changed.iter().find(|it| it.0 == index).map_or(PIECE, |it| it.1);
    let text = outside.join(&(0..2000).map(piece).collect::<String>());
    let grammar = Grammar::read("grammars/lexing.grammar").unwrap();
    let (table, arena, mut names) = (Table::new(&grammar, Method::Lalr).unwrap(), Arena::new(), Names::new());
    let parsed = lexing::parse_file_with(&text, &arena, &mut names, options);
    let interpreted = Interpreter::new(&table, &arena).options(options.clone()).parse(&text).unwrap();
    assert_eq!(parsed.errors, interpreted.errors());
    assert!(dump(&parsed.tree, &names) == dump(&interpreted.typed_tree(&mut names), &names));
    assert_eq!(parsed.tree.is_none(), parsed.errors.last().is_some_and(|last| last.strategy == Strategy::Stop));

    let (comments, code): (Vec<_>, Vec<_>) =
        lexing::tokenize(&text).into_iter().partition(|it| it.kind == TokenKind::Comment);
    assert!(parsed.comments == comments);
    assert!(interpreted.tokens().map(|(_, span)| span).eq(code.iter().map(|token| token.span)));
    let shown = |error: parsergen_runtime::SyntaxError| (error.at, error.fix.map_or(error.message, |fix| fix.message));
    parsed.errors.into_iter().map(shown).collect()
}

fn mended(changed: &[(usize, &str)]) -> Vec<(usize, String)> {
    errors(["#!x\n", ""], changed, &Options::new())
}

#[test]
fn a_repair_at_the_error() {
    let lacking = PIECE.replace(';', "");
    for index in [0, 3, 270, 1000, 1990, 1999] {
        assert_eq!(mended(&[(index, &lacking)]), [(index * TOKENS + 13, "insert `;` after `f`".into())]);
    }
}

#[test]
fn a_repair_in_what_the_driver_has_built() {
    let found = mended(&[(1950, &PIECE.replace('}', ""))]);
    assert_eq!(found, [(2000 * TOKENS - 1, "add `}` on a line of its own".into())]);
    let found = mended(&[(1000, &PIECE.replace("[c, 1,", "[c], 1,"))]);
    assert_eq!(found, [(1000 * TOKENS + 7, "delete `]`".into())]);
}

#[test]
fn mistakes_far_apart_and_close_together() {
    let lacking = PIECE.replace(';', "");
    let places = [300, 301, 330, 900, 1500];
    let expected: Vec<_> =
        (0..).zip(places).map(|(lost, it)| (it * TOKENS + 13 - lost, "insert `;` after `f`".into())).collect();
    assert_eq!(mended(&places.map(|index| (index, &*lacking))), expected);

    let stopped = errors(["", ""], &places.map(|index| (index, &*lacking)), &Options::new().max_errors(3));
    assert_eq!(
        stopped.iter().map(|it| it.0).collect::<Vec<_>>(),
        expected[..4].iter().map(|it| it.0).collect::<Vec<_>>()
    );
}

#[test]
fn a_habit_is_one_error_however_far_apart_it_shows() {
    let foreign = PIECE.replace("# b", "// b");
    assert_eq!(mended(&[(300, &foreign), (1500, &foreign)]).len(), 1);
}

#[test]
fn a_bracket_that_was_opened_long_before() {
    let text = format!("use z;\nwhile x {{\n{}", PIECE.replace('\n', "\n  ").repeat(2000));
    let errors = lexing::parse_file(&text, &Arena::new(), &mut Names::new()).errors;
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!((&*error.message, error.span.start), ("unclosed `{`: expected `}`, found the end of the input", 15));
}
