//! Earley's recogniser, which shares nothing with the LR code.

use std::collections::BTreeSet;

use parsergen::{Grammar, ProductionId, Symbol, TerminalId};

/// A production, its dot, and where it started.
type Item = (ProductionId, usize, usize);

/// The terminals that can follow `prefix` in some sentence, with the end if it is one itself.
pub fn continuations(grammar: &Grammar, prefix: &[TerminalId]) -> BTreeSet<TerminalId> {
    let next = |&(production, dot, _): &Item| grammar[production].rhs.get(dot).copied();
    let start = grammar.starts()[0].production;
    let mut sets: Vec<BTreeSet<Item>> = vec![BTreeSet::from([(start, 0, 0)])];
    for position in 0..=prefix.len() {
        loop {
            let mut set = sets[position].clone();
            for item in &sets[position] {
                match next(item) {
                    Some(Symbol::Nonterminal(wanted)) => {
                        set.extend(grammar[wanted].productions.iter().map(|&each| (each, 0, position)))
                    }
                    None => set.extend(advanced(&sets[item.2], |parent| {
                        next(parent) == Some(Symbol::Nonterminal(grammar[item.0].lhs))
                    })),
                    Some(Symbol::Terminal(_)) => {}
                }
            }
            if std::mem::replace(&mut sets[position], set) == sets[position] {
                break;
            }
        }
        if let Some(&token) = prefix.get(position) {
            sets.push(advanced(&sets[position], |item| next(item) == Some(Symbol::Terminal(token))));
        }
    }
    let last = &sets[prefix.len()];
    let tokens =
        last.iter().filter_map(|item| if let Some(Symbol::Terminal(token)) = next(item) { Some(token) } else { None });
    tokens.chain(last.contains(&(start, 1, 0)).then_some(TerminalId::END)).collect()
}

fn advanced(set: &BTreeSet<Item>, wanted: impl Fn(&Item) -> bool) -> BTreeSet<Item> {
    set.iter().filter(|item| wanted(item)).map(|&(production, dot, origin)| (production, dot + 1, origin)).collect()
}

pub fn accepts(grammar: &Grammar, input: &[TerminalId]) -> bool {
    continuations(grammar, input).contains(&TerminalId::END)
}
