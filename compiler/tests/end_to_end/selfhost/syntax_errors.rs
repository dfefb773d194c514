//! Syntax errors: the expected tokens, panic mode, and the line at which each compiler refuses.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;

use fastrand::Rng;
use parsergen::{Grammar, Interpreter, Table};
use parsergen_runtime::Arena;

use super::compilers::{GRAMMAR, Verdicts, names_a_new_construct, stage2};
use crate::support::{Folder, programs_in, repository, run};

/// The programs that are changed, and where their tokens are.
struct Corpus {
    programs: Vec<(String, Vec<Range<usize>>)>,
}

impl Corpus {
    fn new(table: &Table<'_>) -> Corpus {
        let paths = ["examples/programs", "tests/tansy/run"].into_iter().flat_map(programs_in);
        let texts = paths.map(|path| fs::read_to_string(path).unwrap()).filter(|text| !text.contains("import \""));
        let is_learnt = |text: &String| {
            let said = run(&mut stage2(&Folder::with("p.tansy", text).path(""), ["p.tansy"])).stderr;
            !names_a_new_construct(&said)
        };
        let programs = texts.filter(is_learnt).map(|text| {
            let arena = Arena::new();
            let parsed = Interpreter::new(table, &arena).parse(&text).unwrap();
            let tokens = parsed.tokens().map(|(_, span)| span.range()).collect();
            (text.clone(), tokens)
        });
        Corpus { programs: programs.collect() }
    }

    /// A program with one token deleted, inserted or replaced.
    fn mutant(&self, seed: u64) -> String {
        let mut random = Rng::with_seed(seed);
        let (text, tokens) = random.choice(&self.programs).unwrap();
        let [place, other] = [(); 2].map(|()| random.choice(tokens).unwrap().clone());
        let (before, old, after, new) = (&text[..place.start], &text[place.clone()], &text[place.end..], &text[other]);
        // Spaces keep tokens apart, but the first on a line keeps its indentation.
        let gap = if before.ends_with([' ', '\n']) { "" } else { " " };
        match random.u8(..3) {
            0 => format!("{before}{gap}{}", after.trim_start_matches(' ')),
            1 => format!("{before}{gap}{new} {old}{after}"),
            _ => format!("{before}{gap}{new} {after}"),
        }
    }
}

pub fn with_table(test: impl FnOnce(&Table<'_>)) {
    let grammar = Grammar::read(repository(GRAMMAR)).unwrap();
    test(&Table::new(&grammar, grammar.method()).unwrap());
}

/// The compilers always agree on whether to refuse, and on every message if the syntax is right. For a syntax error
/// the Rust compiler's line depends on the repair that it finds, which the other only estimates.
fn assert_mutants_are_refused_alike(seeds: Range<u64>, least_percent: usize) {
    with_table(|table| {
        let (corpus, folder) = (Corpus::new(table), Folder::new());
        let (mut broken, mut differences) = (0, Vec::new());
        for seed in seeds {
            folder.write("mutant.tansy", corpus.mutant(seed));
            let verdicts = Verdicts::of(&folder.path(""), "mutant.tansy");
            let Verdicts { rust, tansy, has_syntax_error } = &verdicts;
            assert_eq!(rust.status, tansy.status, "seed {seed}: {tansy:#?}");
            broken += usize::from(*has_syntax_error);
            if *has_syntax_error && rust.first_error_line() != tansy.first_error_line() {
                differences.push(format!("seed {seed}\n  {}\n  {}", rust.diagnostics[0], tansy.diagnostics[0]));
            } else {
                verdicts.assert_agree(&format!("seed {seed}"));
            }
        }
        let same = broken - differences.len();
        let report = format!("{}\n{same} of {broken} syntax errors have the same first line", differences.join("\n"));
        assert!(broken > 0 && same * 100 >= broken * least_percent, "{report}");
        println!("{report}");
    });
}

#[test]
fn mutants_of_one_token_are_refused_alike() {
    assert_mutants_are_refused_alike(0..200, 96);
}

#[test]
#[ignore = "takes minutes"]
fn many_mutants_of_one_token_are_refused_alike() {
    assert_mutants_are_refused_alike(10_000..12_000, 98);
}

#[test]
fn the_expected_tokens_are_exactly_those_of_the_rust_parser() {
    with_table(|table| {
        let (corpus, folder, mut compared) = (Corpus::new(table), Folder::new(), 0);
        for seed in 0..100 {
            let (mutant, arena) = (corpus.mutant(seed), Arena::new());
            let parsed = Interpreter::new(table, &arena).parse(&mutant).unwrap();
            let Some(error) = parsed.errors().first() else { continue };
            let terminals = table.grammar().terminals().filter(|(_, terminal)| error.expected.contains(&terminal.name));
            let expected: BTreeSet<String> = terminals.map(|(_, terminal)| terminal.in_words()).collect();

            folder.write("mutant.tansy", &mutant);
            let said = run(&mut stage2(&folder.path(""), ["--ast", "mutant.tansy"])).stderr;
            let (list, _) = said.split_once("expected ").unwrap().1.split_once(", found ").unwrap();
            let listed = list.split(", ").flat_map(|words| words.split(" or ")).map(String::from);
            assert_eq!(listed.collect::<BTreeSet<_>>(), expected, "seed {seed}: {said}");
            compared += 1;
        }
        assert!(compared > 50, "only {compared} mutants had a syntax error");
    });
}

/// Each program has its first error on the line that ends with `// here`.
#[test]
fn common_mistakes_are_refused_at_the_line_where_they_are() {
    for program in [
        "fn main() {\n    let a = 1 // here\n\n    print(a);\n}",
        "fn main() {\n    print(1) // here\n}",
        "struct P {\n    x: int // here\n    y: int,\n}\nfn main() {}",
        "fn main() // here\n    print(1);\n}",
        "fn main() {\n    if true { // here\n        print(1);\n    print(2);\n}\n\nfn other() {}",
        "fn main() { // here\n    print(1);\n",
        "fn main() {\n    whlie true { // here\n    }\n}",
        "fn main() {\n    print(\"text); // here\n}",
        "fn main() {}\n/* never closed // here\nfn other() {}",
        "fn main() {\n    print(1 @ 2); // here\n}",
        "struct P {\n    x: int // here\n    y: int\n}\nfn main() {}",
        "fn main() {\n    print(1);\n}\n\nmain(); // here",
        "fn main() {\n    fn one() -> int { return 1; } // here\n    print(one());\n}",
        "fn main() {\n    if true print(1); // here\n}",
        "fn main() {\n    other(1);\n    missing(); // here\n}\nfn other(x int) {}",
        "fn find() -> int? // here\n    return none;\n}\nfn main() {}",
        // What is wrong before a syntax error comes first.
        "fn main() {\n    missing(); // here\n    print([1, 2]; \n}",
        "fn main() {\n    missing(); // here\n    print((1 + 2);\n}",
        "fn main() {\n    missing(); // here\n    if true {\n        print(1);\n}\n\nfn other() {}",
        "fn main() {\n    missing(); // here\n    if true print(1); }\n    print(2);\n}",
        // But not what the syntax error itself would explain.
        "fn main() {\n    other();\n}\nfnn other() {} // here",
        "fn one() -> int {\n    if true // here\n        print(1);\n    }\n    return 1;\n}\nfn main() {}",
    ] {
        let verdicts = Verdicts::of(&Folder::with("p.tansy", program).path(""), "p.tansy");
        let line = program.lines().position(|line| line.ends_with("// here")).unwrap() + 1;
        assert_eq!(verdicts.tansy.first_error_line(), Some(&*format!("p.tansy:{line}")), "{program}");
        verdicts.assert_agree(program);
    }
}

#[test]
fn panic_mode_finds_each_mistake_once() {
    let program = "\
struct Point { x: int, y: }

fn length(point: Point) -> int {
    let = point.x;
    if point.x > > 0 {
        return 1;
    }
    return point.y
}

fn main() {
    while true {
        print(1);
    print(2);
}

const WRONG: int = \"text\";
";
    let outcome = run(&mut stage2(&Folder::with("p.tansy", program).path(""), ["p.tansy"]));
    assert_eq!(outcome.status, Some(1));
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(format!("{program}\n--- stage2\n\n{}", outcome.stderr));
    });
}
