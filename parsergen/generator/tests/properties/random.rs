//! Small random grammars, rich in empty rules, and inputs for them.

use parsergen::{Grammar, Notation, Symbol, TerminalId};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` asks for more.
pub fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |more| more.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1965),
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        max_local_rejects: u32::MAX,
        ..Config::default()
    }
}

pub fn read(text: &str) -> Grammar {
    Grammar::from_text(text, Notation::Bnf).unwrap()
}

/// The text of a grammar, which may be ambiguous or cyclic.
pub fn grammar(precedence: bool) -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(&["a", "b", "c", "d", "a", "b", "S", "A", "B", "C", "A", "B"][..]);
    let alternative = prop_oneof![1 => Just(Vec::new()), 5 => prop::collection::vec(symbol, 1..4)];
    let rule = prop::collection::btree_set(alternative.prop_map(|symbols| symbols.join(" ")), 1..4);
    let directive = prop::sample::select(&["%left", "%right", "%nonassoc", "%precedence", "#"][..]);
    let lines = prop::collection::vec(directive, if precedence { 4 } else { 0 });
    let text = (lines, prop::collection::vec(rule, 4)).prop_map(|(lines, rules)| {
        let lines = lines.iter().zip(["a", "b", "c", "d"]).map(|(directive, token)| format!("{directive} {token}\n"));
        let rules = rules
            .into_iter()
            .zip(["S", "A", "B", "C"])
            .map(|(rule, name)| format!("{name} -> {}\n", Vec::from_iter(rule).join(" | ")));
        lines.chain(rules).collect::<String>()
    });
    text.prop_filter("the start symbol derives a sentence", |text| Grammar::from_text(text, Notation::Bnf).is_ok())
}

/// Every sequence of up to `longest` terminals.
pub fn all_inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<TerminalId>> {
    let mut inputs = vec![Vec::new()];
    let mut next = 0;
    while inputs.get(next).is_some_and(|input| input.len() < longest) {
        inputs.extend(
            grammar.terminals().skip(1).map(|(token, _)| [&inputs[next][..], &[token]].concat()).collect::<Vec<_>>(),
        );
        next += 1;
    }
    inputs
}

pub fn spell(grammar: &Grammar, input: &[TerminalId]) -> String {
    input.iter().map(|&token| grammar.name(Symbol::Terminal(token))).collect::<Vec<_>>().join(" ")
}
