//! Programs with mistakes. Each snapshot holds a program and what `tansy check` says of it.

use std::fs;

use crate::support::{Folder, programs_in, repository, run, tansy_on};

fn assert_snapshots(folder: &str) {
    for program in programs_in(folder) {
        let outcome = run(&mut tansy_on(&Folder::new(), "check", &program));
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""), "{}: {outcome:#?}", program.display());
        let snapshot = format!("{}\n--- tansy check\n\n{}", fs::read_to_string(&program).unwrap(), outcome.stderr);
        let name = program.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!(
            { snapshot_path => repository(folder), prepend_module_to_snapshot => false, omit_expression => true },
            { insta::assert_snapshot!(name, snapshot) }
        );
    }
}

#[test]
fn errors_of_names_and_types() {
    assert_snapshots("tests/tansy/errors");
}
