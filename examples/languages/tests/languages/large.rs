//! Mistakes in a large text, which are mended in excerpts.

use fastrand::Rng;
use parsergen_runtime::{Arena, Names, Options, Recovery, SyntaxError, dump};

use crate::language::Language;

/// A text of about 100 kB that repeats some samples.
pub fn repeated(head: &str, samples: &str) -> String {
    head.to_owned() + &samples.repeat(100_000 / samples.len())
}

/// Damages a correct text in up to three places, again and again. The generated parser and the interpreter must agree.
/// For these mistakes a pass over the whole text, which explaining a parse takes, has no better evidence and agrees too.
#[track_caller]
pub fn assert_excerpts_serve(language: &Language, text: &str) {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    assert!(language.accepts(text));
    for round in 0..4 {
        let mut damaged = text.to_owned();
        for _ in 0..[1, 1, 3][round % 3] {
            let marks: Vec<_> = damaged.match_indices(['(', ')', '[', ']', '{', '}', ',', '=', ':', '"']).collect();
            damaged.remove(rng.choice(marks).unwrap().0);
        }
        let (arena, mut names) = (Arena::new(), Names::new());
        let options = Options::new().recovery(if round % 4 == 3 { Recovery::Panic } else { Recovery::Full });
        let (tree, errors) = (language.parse)(&damaged, &arena, &mut names, &options);
        let interpreter = language.interpreter(&arena).options(options);
        let interpreted = interpreter.parse(&damaged).unwrap();
        assert_eq!(errors, interpreted.errors(), "round {round}");
        let generated = dump(tree, &names);
        assert!(generated == dump(&interpreted.typed_tree(&mut names), &names), "round {round}");

        let whole = interpreter.explaining().parse(&damaged).unwrap();
        let edits = |errors: &[SyntaxError]| Vec::from_iter(errors.iter().map(|it| (it.at, it.edits.clone())));
        assert_eq!(edits(&errors), edits(whole.errors()), "round {round}");
        assert!(generated == dump(&whole.typed_tree(&mut names), &names), "round {round}");
        assert!(interpreted.tokens().eq(whole.tokens()), "round {round}");
        refused += usize::from(!errors.is_empty());
    }
    assert!(refused > 0, "no damage was an error");
}
