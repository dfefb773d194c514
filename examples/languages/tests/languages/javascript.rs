//! JavaScript, against acorn on npm's own modules, and against test262-parser-tests.

use std::io::{BufWriter, Seek, Write};
use std::process::Command;

use parsergen_runtime::Span;

use crate::corpus::{self, File};
use crate::language::{Language, language};
use crate::large;
use crate::one_line;

static JAVASCRIPT: Language = language!(javascript, parse_program_with);

fn good() -> Vec<&'static str> {
    one_line::samples(include_str!("samples/javascript-good.txt"), ("", ""))
}

fn bad() -> Vec<&'static str> {
    one_line::samples(include_str!("samples/javascript-bad.txt"), ("", ""))
}

#[test]
fn corners_of_the_language() {
    JAVASCRIPT.assert_verdicts(&good(), &bad());
}

#[test]
fn mistakes_in_a_large_text() {
    let piece = "function f(a, { b }) {\n  x = /[(]/g.test(`a${b / 2}`) // c\n  return [(a, b) => ({ c: \"d\" })]\n}\n";
    large::assert_excerpts_serve(&JAVASCRIPT, &large::repeated("", piece));
}

#[test]
fn the_engines_agree() {
    JAVASCRIPT.assert_engines_agree(&good());
}

#[test]
fn trees_and_errors() {
    insta::assert_snapshot!(JAVASCRIPT.show(&[
        "a = 1\n++b\nc\n/d/e",
        "let [a] = ([b], c) => { d: new E.f(g)?.h }",
        "[a, b.c] = await (d) ?? `e${ f?.5:0 }`",
        "function f(a {\n  return g(a b)\n}\nlet x = ;\n",
    ]));
}

/// For each text that acorn takes, the spans that the options of `reference.mjs` ask for.
fn reference<'t>(texts: impl Iterator<Item = &'t str>, options: &[&str]) -> Vec<Option<Vec<Span>>> {
    let mut input = BufWriter::new(tempfile::tempfile().unwrap());
    let count = texts.inspect(|text| write!(input, "{}\n{text}", text.len()).unwrap()).count();
    input.rewind().unwrap();
    let mut node = Command::new("node");
    node.arg("tests/languages/reference.mjs").arg(corpus::installed("acorn")).args(options);
    let output = node.stdin(input.into_inner().unwrap()).output().expect("install Node.js");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let output = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.lines().count(), count);
    let spans = |line: &str| {
        let offsets: Vec<u32> = line.strip_prefix("taken")?.split_whitespace().map(|it| it.parse().unwrap()).collect();
        Some(offsets.chunks(2).map(|pair| Span::new(pair[0], pair[1])).collect())
    };
    output.lines().map(spans).collect()
}

#[test]
#[ignore = "needs acorn: run .ci/languages"]
fn acorn_agrees_on_the_corners() {
    for (texts, is_valid) in [(good(), true), (bad(), false)] {
        let answers = texts.iter().zip(reference(texts.iter().copied(), &[]));
        let wrong: Vec<_> = answers.filter(|(_, answer)| answer.is_some() != is_valid).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }
}

#[test]
#[ignore = "needs acorn and npm's sources: run .ci/languages"]
fn npm_is_read_as_acorn_reads_it() {
    let files = ["js", "cjs", "mjs"].map(|extension| corpus::files(&corpus::installed("npm"), extension, &[]));
    let files: Vec<File> = files.into_iter().flatten().collect();
    let answers = reference(files.iter().map(|file| file.text.as_str()), &["--spans"]);
    let (files, spans): (Vec<File>, Vec<_>) =
        files.into_iter().zip(answers).filter_map(|(file, spans)| Some((file, spans?))).unzip();
    assert!(files.len() > 1000, "npm is incomplete");
    corpus::assert_all_parse(&JAVASCRIPT, &files);
    corpus::assert_spans_are_nodes(&JAVASCRIPT, &files, &spans);

    let mutants = corpus::less_one_token(&JAVASCRIPT, &files, 3);
    let answers = reference(mutants.iter().map(|mutant| mutant.text.as_str()), &[]);
    corpus::assert_same_verdicts(&JAVASCRIPT, &mutants, &Vec::from_iter(answers.iter().map(Option::is_some)), 98);
}

#[test]
#[ignore = "needs test262-parser-tests: run .ci/languages"]
fn test262_gets_its_verdicts() {
    for (folder, is_valid, percent) in [("pass", true, 99), ("fail", false, 75)] {
        let cases = corpus::files(&corpus::installed("test262-parser-tests").join(folder), "js", &[]);
        assert!(cases.len() > 700, "test262-parser-tests is incomplete");
        corpus::assert_same_verdicts(&JAVASCRIPT, &cases, &vec![is_valid; cases.len()], percent);
    }
}
