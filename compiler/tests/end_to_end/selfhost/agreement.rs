//! The two compilers on every Tansy file of the repository.

use std::fs;
use std::path::PathBuf;

use super::compilers::{BOOTSTRAP, Verdicts, build_c, names_a_new_construct, rust, stage2, tansy_files};
use crate::programs::assert_prints_its_output;
use crate::support::{Folder, Outcome, STRICT, programs_in, repository, run};

/// Each file's folder and name. The generated modules are those of the tests' own bootstrap.
fn every_file() -> Vec<(PathBuf, PathBuf)> {
    let mut files = tansy_files(&repository(""));
    files.retain(|file| !file.starts_with(repository("compiler/selfhost/generated")));
    files.extend(tansy_files(&BOOTSTRAP.checkout.join("compiler/selfhost/generated")));
    assert!(files.len() > 80, "only {} files were found", files.len());
    files.iter().map(|file| (file.parent().unwrap().into(), file.file_name().unwrap().into())).collect()
}

/// The tree of a file with syntax errors depends on recovery, so of such a file both must only say that it has them.
#[test]
fn every_file_has_the_same_tree() {
    for (folder, file) in every_file() {
        let (expected, found) = (run(rust(&folder, ["ast"]).arg(&file)), run(stage2(&folder, ["--ast"]).arg(&file)));
        assert_eq!(expected.status, found.status, "{}: {}", file.display(), found.stderr);
        if expected.status == Some(0) {
            assert!(expected.stdout.starts_with("Program @") && expected.stdout == found.stdout, "{}", file.display());
        }
    }
}

/// The self-hosted compiler's own modules are checked through its `main`, by the bootstrap.
#[test]
fn every_file_is_accepted_or_refused_alike() {
    for (folder, file) in every_file() {
        if !folder.ancestors().any(|outer| outer.ends_with("compiler/selfhost")) {
            Verdicts::of(&folder, &file).assert_agree(&folder.join(&file).display().to_string());
        }
    }
}

/// `programs.rs` holds the Rust compiler to the same expected outputs.
#[test]
fn examples_and_conformance_programs_print_what_they_should() {
    let scratch = Folder::new();
    for program in ["examples/programs", "tests/tansy/run"].into_iter().flat_map(programs_in) {
        let home = program.parent().unwrap();
        let compiled = run(stage2(home, [program.file_name().unwrap()]).arg("-o").arg(scratch.path("program.c")));
        if names_a_new_construct(&compiled.stderr) {
            continue;
        }
        assert_eq!(compiled, Outcome::success(""), "{}", program.display());

        let mut command = build_c(&scratch, "program.c", &format!("{STRICT} -DTANSY_GC_STRESS"));
        assert_prints_its_output(command.current_dir(home), &program);
    }
}

#[test]
fn programs_fail_alike_at_run_time() {
    let source = fs::read_to_string(repository("tests/tansy/failures.tansy")).unwrap();
    let folder = Folder::with("failures.tansy", &source);
    assert_eq!(folder.run("build failures.tansy -o expected"), Outcome::success(""));
    assert_eq!(run(&mut stage2(&folder.path(""), ["failures.tansy", "-o", "found.c"])), Outcome::success(""));
    build_c(&folder, "found.c", "");

    let cases: Vec<&str> =
        source.lines().filter_map(|line| Some(line.trim().strip_prefix('"')?.split_once('"')?.0)).collect();
    assert!(cases.len() > 30);
    for case in cases {
        let [expected, found] =
            ["expected", "found"].map(|program| run(folder.command(folder.path(program)).arg(case)));
        assert_eq!((expected.status, &expected), (Some(101), &found), "{case}");
    }
}

#[test]
fn the_examples_of_the_reference_are_treated_alike() {
    let reference = fs::read_to_string(repository("lang-spec/reference.md")).unwrap();
    let mut blocks = reference.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    let folder = Folder::new();
    while let Some((language, source)) = blocks.next() {
        if let Some(name) = language.strip_prefix("tansy ") {
            folder.write(name, source);
            continue;
        }
        folder.write("example.tansy", source);
        Verdicts::of(&folder.path(""), "example.tansy").assert_agree(source);
        let compiled = run(&mut stage2(&folder.path(""), ["example.tansy", "-o", "example.c"]));
        match blocks.next().unwrap() {
            _ if names_a_new_construct(&compiled.stderr) => {}
            ("output", expected) => assert_eq!(run(&mut build_c(&folder, "example.c", "")), Outcome::success(expected)),
            ("failure", expected) => run(&mut build_c(&folder, "example.c", "")).assert_refusal(101, expected),
            (_, expected) => compiled.assert_refusal(1, expected),
        }
    }
}
