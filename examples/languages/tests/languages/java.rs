//! Java 21, on samples of what it added, and on the sources of JDK 17.

use crate::language::{Language, language};
use crate::large;
use crate::{corpus, one_line};

static JAVA: Language = language!(java, parse_file_with);

fn samples(file: &str) -> Vec<&'static str> {
    one_line::samples(file, ("class C { void f() ", " }"))
}

fn good() -> Vec<&'static str> {
    samples(include_str!("samples/java-good.txt"))
}

#[test]
fn corners_of_the_language() {
    JAVA.assert_verdicts(&good(), &samples(include_str!("samples/java-bad.txt")));
}

#[test]
fn mistakes_in_a_large_text() {
    let piece =
        "  <T> L<L<T>> f(int[] a) {\n    if (a[0] < 1) { // c\n      g((A) b, (a) -> b >> 1, \"c\");\n    }\n  }\n";
    large::assert_excerpts_serve(&JAVA, &(large::repeated("class A {\n", piece) + "}\n"));
}

#[test]
fn the_engines_agree() {
    JAVA.assert_engines_agree(&good());
}

#[test]
fn trees_and_errors() {
    insta::assert_snapshot!(JAVA.show(&[
        "class C { A<B<D>> e = a < b >> (c) - (D) f, g = (H) i -> j + k; }",
        "record R() { R { switch (a) { case B(var c) when d -> { yield (e); } } } }",
        "class C {\n  int a\n  void f() { g(1, ); if (a { } }\n}\n",
    ]));
}

#[test]
#[ignore = "needs the JDK's sources: run .ci/languages"]
fn the_sources_of_the_jdk_parse() {
    let files = corpus::files(&corpus::installed("openjdk-17"), "java", &[]);
    assert!(files.len() > 14_000, "the sources are incomplete");
    corpus::assert_all_parse(&JAVA, &files);
}
