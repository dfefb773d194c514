//! The examples in the language reference.
//!
//! A `tansy` block is followed by an `output`, `error` or `failure` block, unless it names a file for a later import.

use std::fs;

use crate::support::{Folder, Outcome, repository};

#[test]
fn every_example_does_what_the_reference_says() {
    let reference = fs::read_to_string(repository("lang-spec/reference.md")).unwrap();
    let mut blocks = reference.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    let (folder, mut count) = (Folder::new(), 0);
    while let Some((language, source)) = blocks.next() {
        if let Some(name) = language.strip_prefix("tansy ") {
            folder.write(name, source);
            continue;
        }
        assert_eq!(language, "tansy", "a result with no program: {source}");
        folder.write("example.tansy", source);
        let outcome = folder.run("run example.tansy");
        match blocks.next() {
            Some(("output", expected)) => assert_eq!(outcome, Outcome::success(expected), "{source}"),
            Some(("failure", expected)) => outcome.assert_refusal(101, expected),
            Some(("error", expected)) => {
                outcome.assert_refusal(1, expected);
                assert_eq!(outcome.stderr.matches("error[").count(), 1, "{}", outcome.stderr);
            }
            _ => panic!("a program with no result: {source}"),
        }
        count += 1;
    }
    assert_eq!(count, reference.matches("fn main()").count());
}
