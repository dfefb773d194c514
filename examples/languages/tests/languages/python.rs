//! Python 3.12, against `ast.parse` on the standard library of `$PYTHON`, or of `python3`.

use std::io::{BufWriter, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use parsergen_runtime::{Arena, Names, Span};

use crate::corpus::{self, File};
use crate::language::{Language, language};
use crate::large;

static PYTHON: Language = language!(python, parse_module_with);

/// A sample is a paragraph. A comment that starts one is about those that follow.
fn samples(file: &str) -> Vec<&str> {
    file.split("\n\n").filter(|sample| !sample.starts_with("# ")).collect()
}

fn good() -> Vec<&'static str> {
    [samples(include_str!("samples/python-good.txt")), new_in_3_12()].concat()
}

fn new_in_3_12() -> Vec<&'static str> {
    samples(include_str!("samples/python-3.12.txt"))
}

fn bad() -> Vec<&'static str> {
    samples(include_str!("samples/python-bad.txt"))
}

#[test]
fn corners_of_the_language() {
    PYTHON.assert_verdicts(&good(), &bad());
}

#[test]
fn white_space() {
    let good = ["", "\n\n  # c", "if a:\r\n\tb\r\n\r\n\tc \\\r\n()\r\n", "if a:\r b\rc", "\x0Cif a:\n  b\n \n  c"];
    PYTHON.assert_verdicts(&good, &["if a:\n\tb\n        c", "a = \\ \n1", "a = \\\n\n1", "a =\u{A0}1"]);
}

#[test]
fn mistakes_in_a_large_text() {
    let piece = "  def f(a, b=1):\n    if match(a[1:]):  # c\n      return {\"x\": f\"{b}\",\n        2: [3]}\n\n";
    large::assert_excerpts_serve(&PYTHON, &large::repeated("class A:\n", piece));
}

#[test]
fn the_engines_agree() {
    PYTHON.assert_engines_agree(&good());
}

#[test]
fn trees_and_errors() {
    insta::assert_snapshot!(PYTHON.show(&[
        "a, *b = not c < -d ** 2 <= e, f(g, h=1)",
        "f'a{b!r:>{c}}' 'd'",
        "with (a, b): match(c)",
        "match (c):\n  case [_, *d] | E(f=1): pass",
        "def f[T](a, /, b=1, *, c: T): pass",
        "def f(a)\n    return a +\nx = [1 2]\n",
        "if a:\nb\nif c:\n    d\n  e\n",
        "if a = 1:\n    print 'b'\nelse if c && d:\n    e = f'{g'\n",
    ]));
}

#[test]
fn a_repair_does_not_make_a_string_of_the_lines_below() {
    let text = "a = 1 +\nb = [2 3]\nif c\n    d\n";
    let errors = languages::python::parse_module(text, &Arena::new(), &mut Names::new()).errors;
    let lines = errors.iter().map(|error| text[..error.span.start as usize].matches('\n').count() + 1);
    assert_eq!(Vec::from_iter(lines), [1, 2, 3], "{errors:#?}");
}

fn run_python(arguments: &[&str], input: Stdio) -> String {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    let output = command.args(arguments).stdin(input).output().expect("install Python 3.11 or 3.12");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// For each text that CPython takes, the spans that the options of `reference.py` ask for.
fn reference<'t>(texts: impl Iterator<Item = &'t str>, options: &[&str]) -> Vec<Option<Vec<Span>>> {
    let mut input = BufWriter::new(tempfile::tempfile().unwrap());
    let count = texts.inspect(|text| write!(input, "{}\n{text}", text.len()).unwrap()).count();
    input.rewind().unwrap();
    let output = run_python(&[&["tests/languages/reference.py"], options].concat(), input.into_inner().unwrap().into());
    assert_eq!(output.lines().count(), count);
    let spans = |line: &str| {
        let offsets: Vec<u32> = line.strip_prefix("taken")?.split_whitespace().map(|it| it.parse().unwrap()).collect();
        Some(offsets.chunks(2).map(|pair| Span::new(pair[0], pair[1])).collect())
    };
    output.lines().map(spans).collect()
}

fn is_3_12() -> bool {
    run_python(&["-c", "import sys; print(sys.version_info >= (3, 12))"], Stdio::null()).trim() == "True"
}

#[test]
#[ignore = "needs Python: run .ci/languages"]
fn cpython_takes_the_sentences() {
    assert!(is_3_12(), "set PYTHON to Python 3.12");
    let sentences = corpus::sentences(&PYTHON, 1000);
    let answers = reference(sentences.iter().map(|sentence| sentence.text.as_str()), &[]);
    // The README of the examples lists what the others are.
    corpus::assert_same_verdicts(&PYTHON, &sentences, &Vec::from_iter(answers.iter().map(Option::is_some)), 93);
}

#[test]
#[ignore = "needs Python: run .ci/languages"]
fn cpython_agrees_on_the_corners() {
    let is_3_12 = is_3_12();
    let good: Vec<&str> = good().into_iter().filter(|text| is_3_12 || !new_in_3_12().contains(text)).collect();
    for (texts, is_valid) in [(good, true), (bad(), false)] {
        let answers = texts.iter().zip(reference(texts.iter().copied(), &[]));
        let wrong: Vec<_> = answers.filter(|(_, answer)| answer.is_some() != is_valid).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }
}

#[test]
#[ignore = "needs Python: run .ci/languages"]
fn the_standard_library_is_read_as_cpython_reads_it() {
    let folder = run_python(&["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"], Stdio::null());
    let files = corpus::files(Path::new(folder.trim_end()), "py", &["site-packages", "dist-packages"]);
    let answers = reference(files.iter().map(|file| file.text.as_str()), &["--spans"]);
    let (files, spans): (Vec<File>, Vec<_>) =
        files.into_iter().zip(answers).filter_map(|(file, spans)| Some((file, spans?))).unzip();
    assert!(files.len() > 500, "the standard library is incomplete");
    corpus::assert_all_parse(&PYTHON, &files);
    corpus::assert_spans_are_nodes(&PYTHON, &files, &spans);

    let mutants = corpus::less_one_token(&PYTHON, &files, 2);
    let answers = reference(mutants.iter().map(|mutant| mutant.text.as_str()), &[]);
    corpus::assert_same_verdicts(&PYTHON, &mutants, &Vec::from_iter(answers.iter().map(Option::is_some)), 98);
}
