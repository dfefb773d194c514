//! The two compilers on random programs.

use std::ops::Range;

use super::compilers::{Verdicts, build_c, stage2};
use super::generator::{LIBRARY, generate};
use crate::support::{Folder, run};

const FAULTS_FOR_EACH_PROGRAM: u64 = 10;

fn write(folder: &Folder, [library, main]: &[String; 2]) -> String {
    folder.write(LIBRARY, library);
    folder.write("random.tansy", main);
    format!("// {LIBRARY}\n{library}\n// random.tansy\n{main}")
}

/// What the self-hosted compiler builds collects very often, which shows a root that it has left out.
fn assert_well_typed_programs_run_alike(seeds: Range<u64>) {
    let folder = Folder::new();
    for seed in seeds {
        let shown = format!("seed {seed}\n{}", write(&folder, &generate(seed).well_typed()));
        let verdicts = Verdicts::of(&folder.path(""), "random.tansy");
        assert_eq!(verdicts.rust.status, Some(0), "{shown}\n{:#?}", verdicts.rust);
        verdicts.assert_agree(&shown);

        assert_eq!(folder.run("build random.tansy -o expected").status, Some(0), "{shown}");
        let expected = run(&mut folder.command(folder.path("expected")));
        assert!(expected.status == Some(0) && !expected.stdout.is_empty(), "{shown}\n{}", expected.stderr);
        assert_eq!(run(&mut stage2(&folder.path(""), ["random.tansy", "-o", "random.c"])).status, Some(0));
        assert!(run(&mut build_c(&folder, "random.c", "-DTANSY_GC_STRESS")) == expected, "{shown}");
    }
}

fn assert_ill_typed_programs_are_refused_alike(seeds: Range<u64>) {
    let folder = Folder::new();
    for seed in seeds {
        let program = generate(seed);
        for fault in seed * FAULTS_FOR_EACH_PROGRAM..(seed + 1) * FAULTS_FOR_EACH_PROGRAM {
            let shown = format!("seed {seed}, fault {fault}\n{}", write(&folder, &program.ill_typed(fault)));
            let verdicts = Verdicts::of(&folder.path(""), "random.tansy");
            assert!(verdicts.rust.status == Some(1) && !verdicts.has_syntax_error, "{shown}\n{:#?}", verdicts.rust);
            verdicts.assert_agree(&shown);
        }
    }
}

#[test]
fn well_typed_programs_run_alike() {
    assert_well_typed_programs_run_alike(0..10);
}

#[test]
fn ill_typed_programs_are_refused_alike() {
    assert_ill_typed_programs_are_refused_alike(0..20);
}

#[test]
#[ignore = "takes minutes"]
fn many_well_typed_programs_run_alike() {
    assert_well_typed_programs_run_alike(1_000..1_150);
}

#[test]
#[ignore = "takes minutes"]
fn many_ill_typed_programs_are_refused_alike() {
    assert_ill_typed_programs_are_refused_alike(1_000..1_200);
}
