//! Go, on the sources of its standard library and tools.

use std::path::Path;

use crate::language::{Language, language};
use crate::large;
use crate::{corpus, one_line};

static GO: Language = language!(go, parse_file_with);

fn samples(file: &str) -> Vec<&'static str> {
    one_line::samples(file, ("package p; func f() ", ""))
}

fn good() -> Vec<&'static str> {
    samples(include_str!("samples/go-good.txt"))
}

#[test]
fn corners_of_the_language() {
    GO.assert_verdicts(&good(), &samples(include_str!("samples/go-bad.txt")));
}

#[test]
fn mistakes_in_a_large_text() {
    let piece = "func f(a T, b ...int) (int, error) {\n\tif x := g[T](a); x > 1 { // c\n\t\treturn h(`a\nb`, []int{1, 2}), nil\n\t}\n}\n";
    large::assert_excerpts_serve(&GO, &large::repeated("package p\n", piece));
}

#[test]
fn the_engines_agree() {
    GO.assert_engines_agree(&good());
}

#[test]
fn trees_and_errors() {
    insta::assert_snapshot!(GO.show(&[
        "package p; type A [P * Q]R; type B[P Q] chan<- chan P",
        "package p; func f(a, b T) (U, V) { if a == b { c := <-chan T(-a * b) } }",
        "package p\nfunc f() {\n\tg(a b)\n\tx := \n}\n",
    ]));
}

#[test]
#[ignore = "needs Go's sources: run .ci/languages"]
fn the_sources_of_go_parse() {
    let files = corpus::files(Path::new("/usr/share/go-1.19/src"), "go", &["testdata"]);
    assert!(files.len() > 4000, "the sources are incomplete");
    corpus::assert_all_parse(&GO, &files);
}
