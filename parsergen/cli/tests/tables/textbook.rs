//! The results that courses print.

use std::fs;

use serde_json::{Value, json};

use crate::{example, parsergen, repository, tables, tables_json};

fn expected(file: &str) -> String {
    fs::read_to_string(repository().join("tests/textbook").join(file)).unwrap()
}

#[test]
fn every_table_comes_out_cell_for_cell() {
    let all: Value = serde_json::from_str(&expected("tables.json")).unwrap();
    assert_eq!(all.as_object().unwrap().len(), 10);
    for (grammar, by_method) in all.as_object().unwrap() {
        for (method, rows) in by_method.as_object().unwrap() {
            let report = tables_json(&example(grammar), method);
            let states = report["states"].as_array().unwrap().iter();
            let found: Value = states.map(|it| json!({ "actions": it["actions"], "gotos": it["gotos"] })).collect();
            assert_eq!(&found, rows, "{grammar} by {method}");
        }
    }
}

#[test]
fn every_trace_comes_out_step_for_step() {
    for line in expected("traces.tsv").lines().skip(1) {
        let [grammar, method, input, actions] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let options = ["--method", method, "--input", input, "--trace", "--recovery", "none", "--format", "json"];
        let output = parsergen(&[&["parse", &example(grammar)], &options[..]].concat(), "");
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        let steps = answer["trace"].as_array().unwrap().iter();
        assert_eq!(steps.map(|step| step["action"].as_str().unwrap()).collect::<Vec<_>>().join(" "), actions, "{line}");
    }
}

#[test]
fn merged_states_are_those_of_the_book() {
    let groups = |grammar, method| -> Value {
        let report = tables_json(&example(grammar), method);
        report["merges"]["groups"].as_array().unwrap().iter().map(|it| json!([it["into"], it["states"]])).collect()
    };
    for method in ["lalr", "lr1"] {
        assert_eq!(groups("two-c", method), json!([[3, [3, 6]], [4, [4, 7]], [6, [8, 9]]]));
        assert_eq!(groups("assignment", method), json!([[4, [4, 11]], [5, [5, 12]], [7, [7, 13]], [8, [8, 10]]]));
    }
    assert_eq!(groups("two-c", "ielr"), json!([]));
    assert_eq!(groups("merge-conflict", "ielr"), json!([[6, [6, 9]]]));
}

#[test]
fn items_have_the_lookaheads_of_their_method() {
    let items = |method, state: usize| -> Value {
        let report = tables_json(&example("two-c"), method);
        let set = |item: &Value| item["lookahead_set"].as_u64().map(|set| &report["lookahead_sets"][set as usize]);
        let items = report["states"][state]["items"].as_array().unwrap().iter();
        items.map(|item| json!([item["text"], item["kernel"], set(item)])).collect()
    };
    let closure = |set: Value| json!([["C → c • C", true, set], ["C → • c C", false, set], ["C → • d", false, set]]);
    assert_eq!(items("lr1", 3), closure(json!(["c", "d"])));
    assert_eq!(items("lr1", 6), closure(json!(["$"])));
    assert_eq!(items("lalr", 3), closure(json!(["c", "d", "$"])));
    assert_eq!(items("slr", 3), closure(json!(null)));
    assert_eq!(items("slr", 4), json!([["C → d •", true, ["c", "d", "$"]]]));
    assert_eq!(items("lr0", 4), json!([["C → d •", true, null]]));
}

#[test]
fn nullable_first_and_follow() {
    let grammar = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";
    let expected = json!([
        { "name": "E", "nullable": false, "first": ["(", "id"], "follow": [")", "$"] },
        { "name": "E'", "nullable": true, "first": ["+"], "follow": [")", "$"] },
        { "name": "T", "nullable": false, "first": ["(", "id"], "follow": ["+", ")", "$"] },
        { "name": "T'", "nullable": true, "first": ["*"], "follow": ["+", ")", "$"] },
        { "name": "F", "nullable": false, "first": ["(", "id"], "follow": ["+", "*", ")", "$"] },
    ]);
    assert_eq!(tables_json(grammar, "slr")["nonterminals"], expected);
}

#[test]
fn each_kind_of_decision_has_its_reason() {
    let grammar =
        "%nonassoc '<'\n%left '+' '-'\n%right NEG\n%%\nE : E '<' E | E '+' E | E '-' E | '-' E %prec NEG | 'x';";
    let report = tables(grammar, &["--format", "csv", "--part", "precedence"]);
    for decision in [
        "error,'<' is %nonassoc",
        "shift,'+' binds tighter than '<'",
        "reduce,'+' binds tighter than '<'",
        "reduce,'+' and '-' share a %left line",
        "reduce,%prec NEG binds tighter than '+'",
    ] {
        assert!(report.contains(decision), "{decision} is not in\n{report}");
    }
}

#[test]
fn phrase_level_rules_fill_their_blanks() {
    let grammar = r#"
        %error "missing operand" %at . B %on "+" | %end %insert "i";
        %error "unbalanced" %on ")" %delete;
        S = S "+" B | B;
        B = "(" S ")" | "i";"#;
    let text = tables(grammar, &["--part", "table"]);
    insta::assert_snapshot!(text);
    let state = &tables_json(grammar, "lalr")["states"][0];
    assert_eq!(state["errors"], json!({ "\"+\"": "e1", "\")\"": "e2", "$": "e1" }));
    assert_eq!(state["actions"].as_object().unwrap().len(), 2);
}
