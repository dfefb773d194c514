//! Long and deep inputs, on the 2 MB stack of a test's thread.

use parsergen_runtime::{Arena, Names, Options, Strategy, Text, dump, dump_json};
use test_parsers::shapes::visit::{Visitor, walk};
use test_parsers::{lexing, shapes};

#[test]
fn long_tokens_and_many_skips() {
    for source in [format!("say [\"{}\"]", "a\\n".repeat(350_000)), "# a\n/* b */\n".repeat(100_000)] {
        assert_eq!(lexing::parse_file(&source, &Arena::new(), &mut Names::new()).errors, []);
    }
}

#[test]
fn a_deep_tree_is_dumped_visited_and_compared() {
    struct Counter(usize);

    impl Visitor<'_> for Counter {
        fn visit_text(&mut self, _: Text<'_>) {
            self.0 += 1;
        }
    }

    let (arena, mut names) = (Arena::new(), Names::new());
    for source in ["1 + ".repeat(30_000) + "1", "1 + (".repeat(30_000) + "1" + &")".repeat(30_000)] {
        let [sum, again] = [(); 2].map(|()| shapes::parse_sum(&source, &arena, &mut names).into_result().unwrap());
        let mut counter = Counter(0);
        walk(&mut counter, &sum);
        assert_eq!(counter.0, 30_001);
        assert!(sum == again);
        for text in [dump(&sum, &names), dump_json(&sum, &names), format!("{sum:?}")] {
            assert!((source.len()..200 * source.len()).contains(&text.len()));
        }
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let (source, arena) = ("(".repeat(500_000), Arena::new());
    let parsed = shapes::parse_sum(&source, &arena, &mut Names::new());
    let [error] = &parsed.errors[..] else { panic!() };
    assert_eq!((error.at, error.strategy, parsed.tree), (200_000, Strategy::Stop, None));
    assert_eq!(error.message, "this is nested too deeply: the limit is 200000 open symbols");

    let fits = |depth| {
        shapes::parse_sum_with("((1))", &arena, &mut Names::new(), &Options::new().max_depth(depth)).errors.is_empty()
    };
    assert_eq!([0, 3, 4].map(fits), [false, false, true]);
}

#[test]
fn errors_past_the_limit_stop_the_parse() {
    let (source, arena) = ("use a\n".repeat(8), Arena::new());
    let parse = |limit| lexing::parse_file_with(&source, &arena, &mut Names::new(), &Options::new().max_errors(limit));
    assert_eq!((parse(8).errors.len(), parse(8).tree.is_some()), (8, true));
    assert_eq!((parse(3).errors.len(), parse(3).errors[3].strategy, parse(3).tree), (4, Strategy::Stop, None));
}
