//! The five methods against each other, and against an independent recogniser.

use std::collections::BTreeSet;

use parsergen::{
    Action, Grammar, Interpreter, LalrConstruction, Method, ProductionId, StateId, Table, TableOptions, TerminalId,
};
use parsergen_runtime::{Arena, Options, ParseTree, Recovery};
use proptest::prelude::*;

use crate::earley;
use crate::random::{all_inputs, config, grammar, read, spell};

fn cells(table: &Table<'_>) -> Vec<Vec<Action>> {
    table
        .states()
        .flat_map(|state| table.grammar().terminals().map(move |(token, _)| table.actions(state, token)))
        .collect()
}

fn conflicts(grammar: &Grammar, method: Method) -> usize {
    let table = Table::new(grammar, method).unwrap();
    table.shift_reduce() + table.reduce_reduce()
}

/// The reductions of a parse on the plain table, or the position of its error.
fn run(table: &Table<'_>, input: &[TerminalId]) -> Result<Vec<ProductionId>, usize> {
    let (mut stack, mut reductions, mut position): (Vec<StateId>, _, _) =
        (table.states().take(1).collect(), Vec::new(), 0);
    // Badly settled conflicts can loop.
    while reductions.len() < 500 {
        match table
            .action(stack[stack.len() - 1], input.get(position).copied().unwrap_or(TerminalId::END))
            .ok_or(position)?
        {
            Action::Accept => return Ok(reductions),
            Action::Shift(state) => {
                stack.push(state);
                position += 1;
            }
            Action::Reduce(id) => {
                let production = &table.grammar()[id];
                stack.truncate(stack.len() - production.rhs.len());
                stack.push(table.goto(stack[stack.len() - 1], production.lhs).unwrap());
                reductions.push(id);
            }
        }
    }
    Err(position)
}

fn reductions(tree: &ParseTree<'_>) -> Vec<usize> {
    tree.children.unwrap_or_default().iter().flat_map(reductions).chain(tree.production).collect()
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_three_ways_to_lalr_agree(text in grammar(false)) {
        let grammar = read(&text);
        let table = |way| Table::new(&grammar, TableOptions::new().lalr_construction(way)).unwrap();
        let by_relations = cells(&table(LalrConstruction::Relations));
        prop_assert_eq!(&cells(&table(LalrConstruction::MergeAfterwards)), &by_relations);
        prop_assert_eq!(&cells(&table(LalrConstruction::MergeAsMade)), &by_relations);
    }

    #[test]
    fn each_method_takes_what_the_one_before_takes(text in grammar(false)) {
        let grammar = read(&text);
        let fits: Vec<bool> = Method::ALL.iter().map(|&method| conflicts(&grammar, method) == 0).collect();
        prop_assert!(fits.is_sorted() && fits[3] == fits[4], "{fits:?}");
        let [slr, lalr] = [Method::Slr, Method::Lalr].map(|method| cells(&Table::new(&grammar, method).unwrap()));
        prop_assert!(lalr.iter().zip(&slr).all(|(lalr, slr)| lalr.iter().all(|action| slr.contains(action))));
    }

    #[test]
    fn merging_adds_no_shift_reduce_conflict(text in grammar(false)) {
        let grammar = read(&text);
        let [lalr, lr1] = [Method::Lalr, Method::Lr1].map(|method| Table::new(&grammar, method).unwrap().shift_reduce());
        prop_assert!(lalr <= lr1);
    }

    /// The two tables are walked together, so this holds for every input.
    #[test]
    fn ielr_does_what_canonical_lr1_does(text in grammar(true)) {
        let grammar = read(&text);
        let [ielr, lr1] = [Method::Ielr, Method::Lr1].map(|method| Table::new(&grammar, method).unwrap());
        let mut pending: Vec<_> = ielr.states().zip(lr1.states()).take(1).collect();
        let mut seen = BTreeSet::new();
        while let Some((small, large)) = pending.pop() {
            if !seen.insert((small, large)) {
                continue;
            }
            for (token, _) in grammar.terminals() {
                match (ielr.action(small, token), lr1.action(large, token)) {
                    (Some(Action::Shift(small)), Some(Action::Shift(large))) => pending.push((small, large)),
                    // A merged state may find an error a few reductions later.
                    (Some(Action::Reduce(_)), None) => {}
                    (small, large) => prop_assert_eq!(small, large),
                }
            }
            pending.extend(grammar.nonterminals().filter_map(|(id, _)| ielr.goto(small, id).zip(lr1.goto(large, id))));
        }
        for input in all_inputs(&grammar, 4) {
            prop_assert_eq!(run(&ielr, &input), run(&lr1, &input));
        }
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn packed_tables_parse_as_plain_ones(text in grammar(true), method in prop::sample::select(Method::ALL)) {
        let (grammar, arena) = (read(&text), Arena::new());
        let table = Table::new(&grammar, method).unwrap();
        let packed = Interpreter::new(&table, &arena).options(Options::new().recovery(Recovery::None));
        for input in all_inputs(&grammar, 4) {
            let parse = packed.parse(arena.alloc_str(&spell(&grammar, &input))).unwrap();
            let plain = run(&table, &input).map(|done| done.iter().map(|production| production.index()).collect());
            prop_assert_eq!(parse.parse_tree().as_ref().map(reductions).ok_or_else(|| parse.errors()[0].at), plain);
        }
    }

    #[test]
    fn parsers_accept_what_earley_accepts_and_expect_exactly_what_can_follow(
        text in grammar(false).prop_filter("LR(1)", |text| conflicts(&read(text), Method::Lr1) == 0),
    ) {
        let (grammar, arena) = (read(&text), Arena::new());
        let tables = Method::ALL.iter().filter(|&&method| conflicts(&grammar, method) == 0);
        let tables: Vec<_> = tables.map(|&method| Table::new(&grammar, method).unwrap()).collect();
        let parsers: Vec<_> = tables.iter().map(|table| Interpreter::new(table, &arena).options(Options::new().recovery(Recovery::None))).collect();
        for input in all_inputs(&grammar, 4) {
            let token = |at: usize| input.get(at).copied().unwrap_or(TerminalId::END);
            let mut prefixes = (0..=input.len()).map(|at| (at, earley::continuations(&grammar, &input[..at])));
            let error = prefixes.find(|(at, possible)| !possible.contains(&token(*at)));
            let error = error.map(|(at, possible)| (at, possible.iter().map(|&each| grammar[each].name.clone()).collect()));
            for parser in &parsers {
                let parse = parser.parse(arena.alloc_str(&spell(&grammar, &input))).unwrap();
                prop_assert_eq!(&parse.errors().first().map(|first| (first.at, first.expected.clone())), &error);
            }
        }
    }
}
