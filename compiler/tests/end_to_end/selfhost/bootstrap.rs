//! The `bootstrap` command.

use std::fs;

use super::compilers::{BOOTSTRAP, GRAMMAR, MAIN, copy_sources, rust};
use crate::support::{Folder, Outcome, repository, run};

/// A checkout whose compiler is a program of a few lines, which is quick to build.
fn checkout_with_main(main: &str) -> Folder {
    let folder = Folder::with(MAIN, main);
    folder.write(GRAMMAR, fs::read(repository(GRAMMAR)).unwrap());
    folder
}

#[test]
fn the_bootstrap_reaches_its_fixed_point_and_shows_each_step() {
    let read = |name: &str| fs::read(BOOTSTRAP.checkout.join("out").join(name)).unwrap();
    assert!(read("stage2.c") == read("stage3.c"));
    let summary = format!("`out/stage2.c` and `out/stage3.c` are the same {} bytes\n", read("stage3.c").len());
    assert_eq!(BOOTSTRAP.outcome.stdout, format!("Fixed point: {summary}"));

    let steps: Vec<&str> = BOOTSTRAP.outcome.stderr.lines().map(|line| &line[..5]).collect();
    assert_eq!(steps, ["[1/5]", "[2/5]", "[3/5]", "[4/5]", "[5/5]"]);
    let entries = fs::read_dir(BOOTSTRAP.checkout.join("out")).unwrap();
    let mut products: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
    products.sort();
    assert_eq!(products, ["stage1", "stage2", "stage2.c", "stage3.c"]);
}

#[test]
fn the_self_hosted_source_has_no_warning() {
    assert_eq!(run(&mut rust(&BOOTSTRAP.checkout, ["check", MAIN])), Outcome::success(""));
}

#[test]
fn stages_that_differ_fail_it() {
    let stage2 =
        r##"#include <stdio.h>\nint main(int n, char **v) { fputs(\"#include <stdio.h>\\n?\", fopen(v[3], \"w\")); }"##;
    let folder = checkout_with_main(&format!("fn main() {{ write_file(args()[2], \"{stage2}\"); }}"));
    // From a folder inside the checkout.
    let outcome = run(folder.tansy(["bootstrap", "--out", "out"]).current_dir(folder.path("compiler/selfhost")));
    outcome.assert_refusal(1, "there is no fixed point: `out/stage2.c` and `out/stage3.c` first differ at line 2");
    assert_eq!(outcome.stdout, "");
}

#[test]
fn a_stage_that_refuses_its_source_is_quoted_and_leaves_no_old_product() {
    let folder = checkout_with_main("fn main() { eprintln(\"main.tansy:1:1: error: not learnt\"); exit(1); }");
    folder.write("out/stage3.c", "from an earlier run");
    let outcome = folder.run("bootstrap --out out");
    outcome.assert_refusal(1, "`out/stage1` cannot compile its own source");
    outcome.assert_refusal(1, "main.tansy:1:1: error: not learnt");
    assert!(!folder.path("out/stage3.c").exists());
}

#[test]
fn a_mistake_in_the_source_or_the_grammar_is_shown_where_it_is() {
    let folder = checkout_with_main("fn main() {\n    missing();\n}");
    folder.run("bootstrap --out out").assert_refusal(1, "compiler/selfhost/main.tansy:2:5");
    folder.write(GRAMMAR, folder.read(GRAMMAR).replace("%left \"&&\";", ""));
    let outcome = folder.run("bootstrap --out out");
    outcome.assert_refusal(1, "conflict");
    outcome.assert_refusal(1, "lang-spec/tansy.grammar:");
}

#[test]
fn trouble_with_the_surroundings_is_named() {
    let folder = Folder::new();
    folder.run("bootstrap --out out").assert_refusal(2, "this is not a checkout of Tansy");
    assert!(!folder.path("out").exists());

    copy_sources(&folder.path(""));
    folder.run(&format!("bootstrap --out {MAIN}")).assert_refusal(2, "cannot create the folder");
    let outcome = run(folder.tansy(["bootstrap", "--out", "out"]).env("CC", "no-such-compiler"));
    outcome.assert_refusal(2, "cannot run the C compiler `no-such-compiler`: it is not installed");
}
