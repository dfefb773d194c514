//! Examples follow the grammar, claims are true, and fixes work when they are typed in.

use parsergen::{Grammar, Method, Notation, Table};
use parsergen_runtime::FileId;
use proptest::prelude::*;

use crate::derivations::check_examples;
use crate::random::{config, grammar, read};

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn conflicts_are_explained_truly(
        text in prop_oneof![grammar(false), grammar(true)].prop_filter("a few conflicts", |text| {
            let grammar = read(text);
            let table = Table::new(&grammar, Method::Slr).unwrap();
            (1..5).contains(&(table.shift_reduce() + table.reduce_reduce())) && !grammar.diagnostics().iter().any(|each| each.is_error())
        }),
        method in prop::sample::select(&[Method::Slr, Method::Lalr, Method::Lr1][..]),
    ) {
        let grammar = read(&text);
        let count = |table: &Table<'_>| table.shift_reduce() + table.reduce_reduce();
        let table = Table::new(&grammar, method).unwrap();
        let check = table.check();
        prop_assert_eq!(check.conflicts.len(), count(&table));
        for conflict in &check.conflicts {
            check_examples(&table, conflict);
            prop_assert!(conflict.avoided_by.is_none_or(|stronger| stronger > method && !conflict.ambiguous));
            for fix in conflict.fixes.iter().filter(|fix| !fix.replacements.is_empty()) {
                let fixed = String::from_utf8(grammar.sources()[FileId::default()].with_fixes([fix]).unwrap()).unwrap();
                let after = count(&Table::new(&Grammar::from_text(&fixed, Notation::Bnf).unwrap(), method).unwrap());
                let removed = check.conflicts.iter().filter(|each| each.fixes.contains(fix)).count();
                prop_assert!(after + removed <= count(&table), "{}", fixed);
            }
        }
    }
}
