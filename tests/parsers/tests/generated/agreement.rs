//! The interpreter gives the same tokens, trees and errors as the generated parser, on good input and on bad.

use fastrand::Rng;
use parsergen::{Grammar, Interpreter, Method, Sentences, Table};
use parsergen_editor::{Language, Tree};
use parsergen_runtime::{Arena, Names, Options, Recovery, Syntax, dump};

/// The sample with a few tokens or characters deleted, doubled or added.
pub fn mutant(sample: &str, rng: &mut Rng) -> String {
    const JUNK: &[&str] =
        &["\"", "'", "\\", "/*", "@", "é", "“", "\u{A0}", "\n", "(", ")", "{", "}", ",", ";", "<?p", "2e", "&"];

    let mut text = sample.to_owned();
    for _ in 0..rng.usize(..4) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.ceil_char_boundary((start + rng.usize(..6)).min(text.len()));
        let new = [String::new(), text[start..end].repeat(2), (*rng.choice(JUNK).unwrap()).into()];
        text.replace_range(start..end, &new[rng.usize(..3)]);
    }
    text
}

/// Texts that use every alternative, and some more with tokens drawn by chance.
pub fn sentences(table: &Table<'_>) -> Vec<String> {
    let arena = Arena::new();
    let mut sentences = Sentences::new(table, &arena);
    let cover = sentences.cover().sentences;
    cover.into_iter().chain((0..40).map(|_| sentences.random().unwrap())).map(|sentence| sentence.text).collect()
}

/// A generated parser's `SYNTAX` and the interpreter's give the same lossless tree.
#[track_caller]
pub fn assert_same_lossless_tree(syntaxes: [Syntax<'_>; 2], source: &str) {
    let [generated, interpreted] = syntaxes.map(|syntax| Tree::new(Language::new(syntax), source));
    assert_eq!(generated.root().dump(), interpreted.root().dump(), "{source:?}");
    assert_eq!(generated.errors(), interpreted.errors(), "{source:?}");
    assert_eq!(generated.root().tokens().map(|token| token.text()).collect::<String>(), source);
}

macro_rules! agreement {
    ($module:ident, $parse:ident, $sample:expr) => {
        agreement!($module in "grammars", $parse, $sample);
    };
    ($module:ident in $folder:literal, $parse:ident, $sample:expr) => {
        #[test]
        fn $module() {
            let grammar = Grammar::read(concat!($folder, "/", stringify!($module), ".grammar")).unwrap();
            let table = Table::new(&grammar, Method::Lalr).unwrap();
            let (mut rng, arena, mut verdicts) = (Rng::with_seed(1), Arena::new(), [0, 0]);
            let interpreter = Interpreter::new(&table, &arena);
            let syntaxes = [test_parsers::$module::SYNTAX, interpreter.syntax().unwrap()];
            let mutants: Vec<_> = (0..240).map(|_| mutant($sample, &mut rng)).collect();
            for (round, source) in mutants.iter().chain(&sentences(&table)).enumerate() {
                let source = &*arena.alloc_str(source);
                let options = Options::new()
                    .recovery([Recovery::Full, Recovery::Full, Recovery::Panic, Recovery::None][round % 4]);
                let mut names = Names::new();
                let generated = test_parsers::$module::$parse(source, &arena, &mut names, &options);
                let interpreted = interpreter.clone().options(options).parse(source).unwrap();

                let tokens = test_parsers::$module::tokenize(source)
                    .into_iter()
                    .filter(|token| !generated.comments.contains(token));
                let name =
                    |token: Option<parsergen::TerminalId>| token.map_or("<invalid>", |token| &grammar[token].name);
                let expected: Vec<_> = interpreted.tokens().map(|(token, span)| (name(token), span)).collect();
                // After an error, tokens in context depend on the recovery, and `tokenize` has the full one.
                if round % 4 < 2 || generated.errors.is_empty() {
                    let tokens: Vec<_> = tokens.map(|token| (token.kind.name(), token.span)).collect();
                    assert_eq!(tokens, expected, "{source}");
                }
                assert_eq!(generated.errors, interpreted.errors(), "{source}");
                assert_eq!(
                    dump(&generated.tree, &names),
                    dump(&interpreted.typed_tree(&mut names), &names),
                    "{source}"
                );
                assert!(round < mutants.len() || generated.errors.is_empty(), "{source}");
                if generated.errors.is_empty() {
                    crate::trees::assert_nested(&generated.tree, source);
                }
                if round % 4 == 0 {
                    assert_same_lossless_tree(syntaxes, source);
                }
                verdicts[usize::from(generated.errors.is_empty())] += usize::from(round < mutants.len());
            }
            assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
        }
    };
}

agreement!(logic in "../../examples/grammars", parse_s_with, "( i ∨ i ) ∧ ( i ∧ ( i ) ) ∨ i");
agreement!(empties, parse_file_with, crate::trees::EMPTIES);
agreement!(query, parse_query_with, "select order, by From desc ORDER by order desc");
agreement!(labels, parse_file_with, &crate::labels::LABELS.join("\n"));
agreement!(options, parse_file_with, &crate::labels::OPTIONS.join("\n"));
agreement!(unicode, parse_file_with, "für (é→x2 füre 名前\u{A0}a\u{301} \u{302} @名é; @1É) \"€\" /* ü */ fü");
agreement!(large, parse_words_with, "aa ( ly [ ] ! ? ) be ( ) co [ di ( ) ] ?");
agreement!(lexing, parse_file_with, "#!x\nuse a; # c\nwhile 2.5 {\n  say [\"a\\n\", <?php, x, -] /* d */\n}\n");
agreement!(
    shapes,
    parse_file_with,
    "#a pub struct p (x: i, y = 1,) fn a.b -> c ! sum 1 - 2 * (4); any a + 1; pairs (a: 1); rows [1] [] * = x; skip a: c k d;"
);
agreement!(
    tansy in "../../lang-spec",
    parse_program_with,
    "struct A { b: [int: string?] }\nfn f(x: int) -> int {\n    let y = [1, 2.5, 'c', \"s\"];\n    if x < 1 && !g(a: 2) { return -x; } else { y[0] += 1; }\n    match x {\n        some(E.V(_)) | 1 => { }\n    }\n}\n"
);
