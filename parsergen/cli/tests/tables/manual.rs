//! The commands in the manual print what it says they do.

use std::fs;

use crate::{parsergen, repository};

/// Splits at spaces, but not between single quotes.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// Runs each `$` line of the `console` blocks, and returns how many there are. The text under one is its standard
/// output, in which a `…` at the end of a line stands for the rest of that line, and any more.
fn check_page(page: &str) -> usize {
    let text = fs::read_to_string(repository().join("docs").join(page)).unwrap().replace("\r\n", "\n");
    let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    for example in &examples {
        let (command, shown) = example.split_once('\n').unwrap();
        let printed = match words(command)[..] {
            ["cat", path] => fs::read_to_string(repository().join(path)).unwrap(),
            ["parsergen", ref arguments @ ..] => String::from_utf8(parsergen(arguments, "").stdout).unwrap(),
            _ => panic!("{page} has the unknown command `{command}`"),
        };
        assert!(fits(&format!("{}\n", shown.trim_end()), &printed), "in {page}, `{command}` prints\n{printed}");
    }
    examples.len()
}

fn fits(shown: &str, printed: &str) -> bool {
    let Some((start, later)) = shown.split_once("…\n") else { return shown == printed };
    let Some(rest) = printed.strip_prefix(start) else { return false };
    rest.match_indices('\n').any(|(end, _)| fits(later, &rest[end + 1..]))
}

#[test]
fn the_walk_from_lr0_to_ielr_is_true() {
    assert!(check_page("lr-methods.md") >= 12);
}

#[test]
fn the_page_on_reports_is_true() {
    assert!(check_page("tables.md") >= 2);
}
