//! Mistakes that would otherwise show only as puzzling conflicts.

use std::collections::VecDeque;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Diagnostic, Severity};
use rustc_hash::FxHashMap;

use super::shape::Semantics;
use super::{Grammar, Symbol};
use crate::digraph::components;
use crate::error::{At, error};
use crate::{NonterminalId, Notation, ProductionId, limits};

pub(super) fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut diagnostics = empty_elements(grammar);
    if diagnostics.is_empty() {
        diagnostics = cycles(grammar);
    }
    diagnostics.extend(duplicates(grammar));
    diagnostics.dedup();
    diagnostics.truncate(limits::DIAGNOSTICS);

    // Bison takes these, and counts their conflicts. A file that expects conflicts may live with them.
    let declared = &grammar.declared;
    let expected = [declared.expected_shift_reduce, declared.expected_reduce_reduce];
    if grammar.notation == Notation::Yacc && expected.iter().flatten().any(|&(count, _)| count > 0) {
        diagnostics.iter_mut().for_each(|each| each.severity = Severity::Warning);
    }
    diagnostics
}

/// `X*` where `X` can be empty.
fn empty_elements(grammar: &Grammar) -> Vec<Diagnostic> {
    let appends = grammar.productions.iter().filter(|each| matches!(each.semantics, Semantics::Append(_)));
    let endless = appends.filter(|append| grammar.all_nullable(&append.rhs[1..]));
    endless
        .map(|append| {
            error("empty-repetition", "what is repeated here can be empty")
                .at(append.location, "so this matches nothing in any number of ways")
                .with_help("repeat something that always has a token")
        })
        .collect()
}

fn duplicates(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::default();
    let mut diagnostics = Vec::new();
    for (id, production) in grammar.productions() {
        let Some(first) = seen.insert((production.lhs, &production.rhs), production.location) else { continue };
        let shown = grammar.show_production(id);
        diagnostics.push(if first == production.location {
            error("duplicate-alternative", format!("this alternative gives `{shown}` in two ways"))
                .at(first, "the parser could not tell which parts are there")
        } else {
            error("duplicate-alternative", format!("the alternative `{shown}` is there twice"))
                .at(production.location, "again here")
                .at(first, "first here")
        });
        if diagnostics.len() == limits::DIAGNOSTICS {
            break;
        }
    }
    diagnostics
}

/// Nonterminals that derive themselves and nothing else: `A ⇒+ A`.
fn cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut steps = vec![Vec::new(); grammar.nonterminals.len()];
    for (id, production) in grammar.productions() {
        let solid = production.rhs.iter().filter(|&&symbol| !grammar.is_nullable(symbol)).count();
        for &symbol in &production.rhs {
            if let Symbol::Nonterminal(next) = symbol
                && solid == usize::from(!grammar.is_nullable(symbol))
            {
                steps[production.lhs.index()].push((next, id));
            }
        }
    }
    let edges: Vec<Vec<u32>> = steps.iter().map(|steps| steps.iter().map(|(next, _)| next.0).collect()).collect();
    let mut roots = Vec::new();
    components(&edges, |members| {
        if members.len() > 1 || edges[members[0] as usize].contains(&members[0]) {
            roots.extend(members.iter().min().map(|&root| NonterminalId(root)));
        }
    });
    sort_by_key(&mut roots, |&it| it);
    roots.truncate(limits::DIAGNOSTICS);
    roots.into_iter().map(|root| describe_cycle(grammar, root, &shortest_cycle(grammar, &steps, root))).collect()
}

fn shortest_cycle(
    grammar: &Grammar,
    steps: &[Vec<(NonterminalId, ProductionId)>],
    root: NonterminalId,
) -> Vec<(ProductionId, NonterminalId)> {
    let mut reached_by: FxHashMap<NonterminalId, ProductionId> = FxHashMap::default();
    let mut queue = VecDeque::from([root]);
    while let Some(nonterminal) = queue.pop_front() {
        for &(next, production) in &steps[nonterminal.index()] {
            reached_by.entry(next).or_insert_with(|| {
                queue.push_back(next);
                production
            });
        }
    }
    let mut cycle = Vec::new();
    let mut current = root;
    while cycle.is_empty() || current != root {
        cycle.push((reached_by[&current], current));
        current = grammar[reached_by[&current]].lhs;
    }
    cycle.reverse();
    cycle
}

fn describe_cycle(grammar: &Grammar, root: NonterminalId, cycle: &[(ProductionId, NonterminalId)]) -> Diagnostic {
    const SHOWN: usize = 12;

    let name = &grammar[root].name;
    let mut path: String = cycle.iter().take(SHOWN).map(|(_, next)| format!(" ⇒ {}", grammar[*next].name)).collect();
    if cycle.len() > SHOWN {
        path += &format!(" ⇒ … ⇒ {name}");
    }
    let mut diagnostic = error("cycle", format!("`{name}` derives itself in a cycle: {name}{path}"))
        .with_note("a phrase with one tree then has endlessly many");
    for &(production, next) in cycle.iter().take(SHOWN) {
        let mut others = grammar[production].rhs.clone();
        others.remove(others.iter().position(|&symbol| symbol == Symbol::Nonterminal(next)).unwrap_or(0));
        let mut label = format!("`{}`", grammar.show_production(production));
        if !others.is_empty() {
            label += &format!(", where `{}` can be empty", grammar.show_symbols(&others));
        }
        diagnostic = diagnostic.at(grammar[production].location, label);
    }
    diagnostic
}
