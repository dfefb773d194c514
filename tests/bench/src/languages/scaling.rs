//! How the generated parsers' time grows with the input, and what a syntax error costs.

use cpu_time::ThreadTime;
use serde_json::{Map, Value};

use super::named;
use crate::median;

const FILE_BYTES: usize = 1 << 20;

/// Each language, with the start of a text, a line that forks if the grammar can, and the same line with a mistake.
const LINES: [[&str; 4]; 6] = [
    ["lua", "", "local x = f(a.b, {1, 2}) + 1\n", "local x = f(a.b, {1, 2} + 1\n"],
    ["python", "", "a, b = match(c), [d[1], 2]\n", "a, b = match(c), [d[1] 2]\n"],
    ["go", "package p\n", "func f(a, b T) { x := g[T](a) }\n", "func f(a, b T) { x := g[T](a }\n"],
    ["java", "", "class A { void f() { L<T> x = (a) b; } }\n", "class A { void f() { L<T> x = (a) b } }\n"],
    ["javascript", "", "f((a, b) => ({ c: a / 2 }), [d])\n", "f((a, b) => ({ c: a / 2 }) d)\n"],
    ["toml", "", "a.b = [1.2, { c = 'd' }]\n", "a.b = [1.2 { c = 'd' }]\n"],
];

/// By language, the median seconds for each kind of text. Runs are interleaved.
pub fn measure() -> Value {
    let measure = |&[name, head, good, bad]: &[&str; 4]| {
        let (_, mut accepts) = named(name).contestants().swap_remove(0);
        let kinds: [(&str, &[(&str, usize)]); 7] = [
            ("clean", &[(good, FILE_BYTES)]),
            ("clean_times_ten", &[(good, 10 * FILE_BYTES)]),
            ("one_error", &[(good, FILE_BYTES / 2), (bad, 1), (good, FILE_BYTES / 2)]),
            ("one_error_at_the_end", &[(good, FILE_BYTES), (bad, 1)]),
            (
                "two_errors",
                &[(good, FILE_BYTES / 3), (bad, 1), (good, FILE_BYTES / 3), (bad, 1), (good, FILE_BYTES / 3)],
            ),
            ("all_wrong", &[(bad, FILE_BYTES)]),
            ("all_wrong_times_ten", &[(bad, 10 * FILE_BYTES)]),
        ];
        let texts = kinds.map(|(_, parts)| {
            let lines = parts.iter().map(|&(line, bytes)| line.repeat(bytes.div_ceil(line.len())));
            head.to_owned() + &lines.collect::<String>()
        });
        let mut time = |text: &String| {
            let (is_correct, started) = (!text.contains(bad), ThreadTime::now());
            assert_eq!(accepts(text), is_correct, "{name}");
            started.elapsed().as_secs_f64()
        };
        let rounds = [(); 7].map(|()| texts.each_ref().map(&mut time));
        let figure = |(index, (kind, _)): (usize, (&str, _))| {
            (kind.to_owned(), median(rounds.iter().map(|round| round[index]).collect()).into())
        };
        (name.to_owned(), Map::from_iter(kinds.into_iter().enumerate().map(figure)).into())
    };
    Map::from_iter(LINES.iter().map(measure)).into()
}
