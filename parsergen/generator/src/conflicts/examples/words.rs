//! The two meanings of `%contextual` words, written out as rules so that they make ordinary conflicts.

use parsergen_runtime::plumbing::sort_by_key;

use super::ties::{self, Tie};
use crate::conflicts::causes;
use crate::conflicts::conflict::Conflict;
use crate::{Grammar, Nonterminal, NonterminalId, Production, Symbol, Table, TerminalId};

/// What `describe` makes of each tie between the meanings of a word, given the table that has it as a conflict.
pub(in crate::conflicts) fn ties<T>(parser: &Table<'_>, describe: impl Fn(&Table<'_>, &Conflict, &Tie) -> T) -> Vec<T> {
    let Some(grammar) = spelled_out(parser.grammar) else { return Vec::new() };
    let Ok(table) = Table::new(&grammar, parser.options.method(parser.method)) else { return Vec::new() };
    let mut conflicts = table.conflicts();
    let is_meaning = |conflict: &Conflict| conflict.second.index() >= parser.grammar.productions.len();
    conflicts.retain(|conflict| is_meaning(conflict) || parser.grammar[conflict.token].fallback.is_some());
    causes::group(&table, &mut conflicts);
    let found = ties::find(parser, &table, &mut conflicts);
    found.iter().map(|tie| describe(&table, &conflicts[tie.conflict], tie)).collect()
}

/// A copy with a rule `NAME → NAME | "word"` in the place of each token that words fall back to, if there is any.
/// The productions keep their numbers, and the new ones come after them.
fn spelled_out(grammar: &Grammar) -> Option<Grammar> {
    let mut names: Vec<TerminalId> = grammar.terminals.iter().filter_map(|each| each.fallback).collect();
    sort_by_key(&mut names, |&it| it);
    names.dedup();
    names.first()?;
    let mut copy = grammar.clone();
    let first = grammar.nonterminals.len() - grammar.starts.len();
    for production in &mut copy.productions {
        if grammar.is_augmented(production.lhs) {
            production.lhs = NonterminalId::new(production.lhs.index() + names.len());
        }
        for symbol in &mut production.rhs {
            if let Some(index) = names.iter().position(|&name| *symbol == Symbol::Terminal(name)) {
                *symbol = Symbol::Nonterminal(NonterminalId::new(first + index));
            }
        }
    }
    for (rule, &name) in (first..).zip(&names) {
        let nonterminal = Nonterminal::new(&grammar[name].name, grammar[name].location);
        copy.nonterminals.insert(rule, Nonterminal { is_helper: true, ..nonterminal });
        for (token, terminal) in grammar.terminals().filter(|&(id, each)| id == name || each.fallback == Some(name)) {
            let rhs = vec![(Symbol::Terminal(token), terminal.location)];
            copy.productions.push(Production::new(NonterminalId::new(rule), rhs, terminal.location));
        }
    }
    copy.terminals.iter_mut().for_each(|terminal| terminal.fallback = None);
    copy.analyse();
    Some(copy)
}
