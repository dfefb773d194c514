//! The seven formats. `.ci/explorer` gives the page to a browser, DOT to Graphviz, and LaTeX to pdfTeX.

use std::fs;

use serde_json::Value;

use crate::{example, parsergen, tables, tables_json};

const FORMATS: [&str; 7] = ["text", "markdown", "csv", "latex", "dot", "json", "html"];
const HOSTILE: &str = "tests/explorer/hostile.y";

#[test]
fn a_small_grammar_in_each_format() {
    // It has a nullable rule, a decision, a conflict and merged states.
    let grammar = "%left +\nE -> E + E | E ! | ( L )\nL -> E | ε";
    for format in &FORMATS[..6] {
        insta::assert_snapshot!(*format, tables(grammar, &["--format", format]));
    }
}

#[test]
fn every_format_works_by_every_method_and_twice_alike() {
    for grammar in ["%token X /x/; S = items:X*;", "S -> ε", "%start A B; A = \"a\" B; B = \"b\";"] {
        for (format, method) in FORMATS.iter().flat_map(|&it| ["lr0", "slr", "lalr", "ielr", "lr1"].map(|by| (it, by)))
        {
            let report = || tables(grammar, &["--format", format, "--method", method]);
            let first = report();
            assert!(first.contains(if format == "html" { "\"tables\":[{" } else { "acc" }), "{grammar}: {first}");
            assert_eq!(first, report());
        }
    }
}

#[test]
fn symbols_stay_text_in_the_page() {
    let (plain, hostile) = (tables("S -> x", &["--format", "html"]), tables(HOSTILE, &["--format", "html"]));
    assert_eq!(hostile.matches('<').count(), plain.matches('<').count());
    let data = data_of(&hostile);
    let mut names: Vec<_> = data["terminals"].as_array().unwrap().iter().map(|it| it["name"].clone()).collect();
    names.rotate_left(1);
    assert!(names.contains(&"\"</script>\"".into()));
    assert_eq!(Value::from(names), tables_json(HOSTILE, "lalr")["terminals"]);
}

#[test]
fn symbols_stay_text_in_markdown() {
    let markdown = tables(HOSTILE, &["--format", "markdown", "--part", "rules"]);
    assert!(!markdown.contains('<'));
    for row in markdown.lines().filter(|line| line.starts_with('|')) {
        assert_eq!(row.replace(r"\\", "").replace(r"\|", "").matches('|').count(), 3, "{row}");
    }
    for escaped in [r"'\|'", r"'\$'", r"'\\\\'", "\"&lt;/script&gt;\"", "\"&amp;amp;\"", r"\[a\](b)", r"'\`'"] {
        assert!(markdown.contains(escaped), "{escaped} is not in\n{markdown}");
    }
}

#[test]
fn no_cell_of_a_spreadsheet_is_a_formula() {
    let csv = tables("S -> = | + | - | @x | =SUM(A1) | , | ;", &["--format", "csv"]);
    assert_eq!(csv.lines().next().unwrap(), r#"state,'=,'+,'-,'@x,'=SUM(A1),",",";",$,S"#);
    let csv = tables("S = \"\\\"\";", &["--format", "csv"]);
    assert_eq!(csv.lines().next().unwrap(), r#"state,"""\""""",$,S"#);
}

#[test]
fn control_characters_become_pictures() {
    for format in ["text", "markdown", "csv", "latex", "dot"] {
        let report = tables("%%\nS : \"a\tb\" \"\x1b[2J\" ;", &["--format", format]);
        assert!(!report.contains(['\t', '\x1b']), "{format}");
        assert!(report.contains(if format == "latex" { "U+001B" } else { "␛" }), "{format}: {report}");
    }
}

#[test]
fn a_wide_table_is_cut_into_bands_and_loses_no_cell() {
    let grammar = format!("S -> {}", (0..60).map(|number| format!("token{number}")).collect::<Vec<_>>().join(" | "));
    let text = tables(&grammar, &[]);
    assert!(text.lines().all(|line| line.chars().count() <= 120), "{text}");
    let table = tables(&grammar, &["--part", "table"]);
    let words: Vec<&str> = table.split_whitespace().collect();
    for number in 0..60 {
        for word in [format!("token{number}"), format!("s{}", number + 2), format!("r{}", number + 1)] {
            assert_eq!(words.iter().filter(|&&other| other == word).count(), 1, "{word} in\n{table}");
        }
    }
}

#[test]
fn a_huge_table_is_listed_state_by_state() {
    let grammar = format!("S -> {}", (0..500).map(|number| format!("t{number}")).collect::<Vec<_>>().join(" | "));
    let table = tables(&grammar, &["--part", "table"]);
    assert!(table.contains("  0      shift   t0:s2 t1:s3 ") && table.contains("t499:s501\n"), "{table}");
    assert!(table.contains("  0      goto    S:1\n") && table.ends_with("  501    r500    $\n"), "{table}");
}

#[test]
fn conflicts_are_a_warning() {
    let output = parsergen(&["tables", &example("ambiguous")], "");
    assert_eq!(output.status.code(), Some(0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("4 shift/reduce conflicts"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("s4/r1"));
}

#[test]
fn the_name_of_the_output_chooses_the_format_unless_one_is_given() {
    let (folder, grammar) = (tempfile::tempdir().unwrap(), example("two-c"));
    let written = |name: &str, options: &[&str]| {
        let path = folder.path().join(name);
        assert_eq!(tables(&grammar, &[&["-o", path.to_str().unwrap()], options].concat()), "");
        fs::read_to_string(path).unwrap()
    };
    for (extension, format) in ["out", "md", "CSV", "tex", "dot", "json", "html"].into_iter().zip(FORMATS) {
        assert_eq!(written(&format!("report.{extension}"), &[]), tables(&grammar, &["--format", format]));
    }
    assert_eq!(written("report.html", &["--format", "csv"]), tables(&grammar, &["--format", "csv"]));
}

#[test]
fn parts_are_refused_where_a_format_has_none() {
    let output = parsergen(&["tables", &example("two-c"), "--format", "dot", "--part", "rules"], "");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("`--part` goes with"));
}

#[test]
fn the_page_explains_the_other_methods_only_where_that_is_cheap() {
    let explained = |grammar: &str| -> Vec<bool> {
        let data = data_of(&tables(grammar, &["--format", "html"]));
        data["tables"].as_array().unwrap().iter().map(|table| table["conflicts"][0]["derivations"].is_array()).collect()
    };
    assert_eq!(explained("E -> E + E | x"), [true; 5]);
    // It needs two tokens of lookahead, so no ambiguity can be proved.
    assert_eq!(explained("S -> A x y | B x z\nA -> q\nB -> q"), [false, false, true, false, false]);
}

#[test]
fn merges_past_the_limit_are_left_out_with_a_reason() {
    let grammar = example("two-c");
    for format in ["text", "csv"] {
        assert!(tables(&grammar, &["--max-states", "8", "--part", "merges", "--format", format]).contains("too large"));
    }
    assert!(tables(&grammar, &["--max-states", "8", "--format", "json"]).ends_with("\"merges\":null}\n"));
}

fn data_of(page: &str) -> Value {
    let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    serde_json::from_str(data).unwrap()
}

#[test]
fn a_shortest_input_counts_tokens_and_avoids_what_nobody_can_type() {
    let inputs = |grammar: &str| -> Vec<String> {
        let text = tables(grammar, &["--part", "states"]);
        text.lines().filter_map(|line| Some(line.split_once(", shortest input: ")?.1.to_owned())).collect()
    };
    let by_tokens = inputs("S -> L X | a b X\nL -> l l l\nX -> x");
    assert!(by_tokens.contains(&"a b x".into()) && by_tokens.iter().filter(|it| *it == "l l l x").count() == 1);
    let with_error = inputs("%%\nS : error X | 'a' 'b' X ; X : 'x' 'y' ;");
    assert!(with_error.contains(&"'a' 'b' 'x'".into()), "{with_error:?}");
    let kept = inputs("%define lr.keep-unreachable-state true\n%left a\n%%\nS : A a | a a 'b' ; A : a ;");
    assert_eq!(kept.iter().filter(|input| input.starts_with("none")).count(), 2, "{kept:?}");
}
