//! Checks the examples of a conflict against the grammar and the table.

use parsergen::{Action, Conflict, Derivation, Grammar, Symbol, Table, TerminalId};

fn check_tree(grammar: &Grammar, tree: &Derivation) {
    let children: Vec<Symbol> = tree.children.iter().map(|child| child.symbol).collect();
    match tree.production.map(|production| &grammar[production]) {
        None => assert_eq!(children, []),
        Some(production) => {
            assert_eq!((Symbol::Nonterminal(production.lhs), &production.rhs), (tree.symbol, &children))
        }
    }
    tree.children.iter().for_each(|child| check_tree(grammar, child));
}

/// The tree without its dot.
fn shape(tree: &Derivation) -> String {
    format!("{:?}({})", tree.production, tree.children.iter().map(shape).collect::<String>())
}

pub fn check_examples(table: &Table<'_>, conflict: &Conflict) {
    let grammar = table.grammar();
    let trees = conflict.derivations.as_ref().expect("every conflict has examples");
    trees.iter().for_each(|tree| check_tree(grammar, tree));
    let [(first, point), (second, other_point)] = [0, 1].map(|side| trees[side].leaves());
    let next =
        |leaves: &[Symbol], point: usize| leaves.get(point).copied().unwrap_or(Symbol::Terminal(TerminalId::END));
    if conflict.ambiguous {
        assert_eq!((trees[0].symbol, &first), (trees[1].symbol, &second));
        assert_ne!(shape(&trees[0]), shape(&trees[1]));
    } else {
        // The prefix, from the start, leads to the conflict's state.
        let step = |state, symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(nonterminal) => table.goto(state, nonterminal),
            Symbol::Terminal(token) => {
                if let Some(Action::Shift(next)) = table.action(state, token) {
                    Some(next)
                } else {
                    None
                }
            }
        };
        assert_eq!(second[..other_point].iter().try_fold(table.states().next().unwrap(), step), Some(conflict.state));
    }
    let has_precedence = grammar.terminals().any(|(_, terminal)| terminal.precedence.is_some());
    // Precedence can cut off the only prefixes that have the lookahead.
    if conflict.avoided_by.is_none() && (conflict.ambiguous || !has_precedence) {
        assert_eq!(first[..point], second[..other_point]);
        assert_eq!([next(&first, point), next(&second, point)], [Symbol::Terminal(conflict.token); 2]);
    }
}
