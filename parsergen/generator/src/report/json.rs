//! The JSON report. `docs/tables.md` lists its keys.

use std::fmt::{Display, Write};

use parsergen_runtime::plumbing::Quoted;

use super::Study;
use super::study::Sizes;
use crate::bitset::BitSet;
use crate::{Item, StateId, Symbol};

pub(super) fn string(text: &str) -> String {
    Quoted(text).to_string()
}

/// The elements are JSON already, or numbers.
pub(super) fn array<T: Display>(elements: impl IntoIterator<Item = T>) -> String {
    let mut json = String::from("[");
    for element in elements {
        let _ = write!(json, "{element},");
    }
    close(json, ']')
}

pub(super) fn object(members: &[(&str, &dyn Display)]) -> String {
    let mut json = String::from("{");
    for (key, value) in members {
        let _ = write!(json, "\"{key}\":{value},");
    }
    close(json, '}')
}

pub(super) fn or_null(value: Option<impl Display>) -> String {
    value.map_or("null".into(), |value| value.to_string())
}

fn close(mut json: String, closer: char) -> String {
    if json.ends_with(',') {
        json.pop();
    }
    json.push(closer);
    json
}

/// An array with an element on each line, so that two reports can be compared with `diff`.
fn lines(elements: Vec<String>) -> String {
    format!("[\n{}\n]", elements.join(",\n"))
}

impl Sizes {
    pub(super) fn to_json(&self) -> String {
        object(&[
            ("cells", &self.cells),
            ("filled_cells", &self.filled_cells),
            ("plain_bytes", &self.plain_bytes),
            ("packed_bytes", &self.packed_bytes),
        ])
    }
}

pub(super) fn write(study: &Study<'_>) -> String {
    let (table, grammar) = (study.table, study.grammar);
    let names = (0..grammar.symbol_count()).map(|index| string(grammar.name(grammar.symbol_at(index)))).collect();
    let mut writer = Writer { study, names, items: vec![Vec::new(); grammar.productions.len()] };
    let states = lines(table.states().map(|state| writer.state(state)).collect());

    let rules = grammar.productions.iter().map(|production| {
        let rhs = array(production.rhs.iter().map(|&symbol| writer.name(symbol)));
        object(&[("lhs", &writer.name(Symbol::Nonterminal(production.lhs))), ("rhs", &rhs)])
    });
    let nonterminals = study.nonterminals().into_iter().map(|id| {
        object(&[
            ("name", &writer.name(Symbol::Nonterminal(id))),
            ("nullable", &grammar.is_nullable(Symbol::Nonterminal(id))),
            ("first", &writer.set(&grammar.sets.first[id.index()])),
            ("follow", &writer.set(&study.follow[id.index()])),
        ])
    });
    let error_rules = grammar.declared.error_rules.iter().enumerate().map(|(index, rule)| {
        let (name, edit) = (format!("\"e{}\"", index + 1), string(&rule.edit_in_words(grammar)));
        object(&[("name", &name), ("message", &string(&rule.message)), ("edit", &edit)])
    });
    let merges = study.merges().map(|(states, merges)| {
        let groups = merges.iter().map(|merge| object(&[("into", &merge.into), ("states", &array(&merge.states))]));
        object(&[("method", &string(study.split_method().name())), ("states", &states), ("groups", &array(groups))])
    });
    object(&[
        ("grammar", &string(&study.file_name())),
        ("method", &string(table.method.name())),
        ("shift_reduce", &table.shift_reduce()),
        ("reduce_reduce", &table.reduce_reduce()),
        ("sizes", &study.sizes().to_json()),
        ("terminals", &array(study.terminals().iter().map(|&id| writer.name(Symbol::Terminal(id))))),
        ("nonterminals", &lines(nonterminals.collect())),
        ("rules", &lines(rules.collect())),
        ("error_rules", &array(error_rules)),
        ("lookahead_sets", &lines(study.item_sets().lookahead_sets.iter().map(|set| writer.set(set)).collect())),
        ("states", &states),
        ("merges", &or_null(merges)),
    ]) + "\n"
}

struct Writer<'s, 't> {
    study: &'s Study<'t>,
    /// By symbol, as JSON.
    names: Vec<String>,
    /// By production and dot, the members of an item that are the same in every state.
    items: Vec<Vec<String>>,
}

impl Writer<'_, '_> {
    fn name(&self, symbol: Symbol) -> &str {
        &self.names[self.study.grammar.symbol_index(symbol)]
    }

    fn set(&self, set: &BitSet) -> String {
        let mut names: Vec<&str> = set.iter().map(|member| self.names[member].as_str()).collect();
        names.rotate_left(usize::from(set.contains(0)));
        format!("[{}]", names.join(","))
    }

    fn state(&mut self, state: StateId) -> String {
        let (study, grammar) = (self.study, self.study.grammar);
        let (items, row) = (self.items(state), &study.table.rows[state.index()]);
        let (mut actions, mut errors) = (String::from("{"), String::from("{"));
        let cells = study.action_row(state);
        for token in (1..cells.len()).chain([0]) {
            let (name, cell) = (self.names[token].as_str(), cells[token]);
            match cell.as_bytes() {
                [] => {}
                [b'e', ..] => errors.extend([name, ":\"", cell, "\","]),
                _ if row.conflicts.is_empty() => actions.extend([name, ":[\"", cell, "\"],"]),
                _ => actions.extend([name, ":[\"", &cell.replace('/', "\",\""), "\"],"]),
            }
        }
        let mut gotos = String::from("{");
        for &(nonterminal, target) in &row.gotos {
            let _ = write!(gotos, "{}:{target},", self.name(Symbol::Nonterminal(nonterminal)));
        }
        let decisions = row.decisions.iter().map(|decision| {
            object(&[
                ("token", &self.name(Symbol::Terminal(decision.token))),
                ("rule", &decision.production),
                ("choice", &string(decision.choice())),
                ("reason", &string(&decision.reason(grammar))),
            ])
        });
        object(&[
            ("items", &items),
            ("actions", &close(actions, '}')),
            ("gotos", &close(gotos, '}')),
            ("errors", &close(errors, '}')),
            ("precedence", &array(decisions)),
        ])
    }

    fn items(&mut self, state: StateId) -> String {
        let grammar = self.study.grammar;
        let mut json = String::from("[");
        for &(Item { production, dot }, lookaheads) in &self.study.item_sets().by_state[state.index()] {
            let by_dot = &mut self.items[production.index()];
            while by_dot.len() <= dot as usize {
                let (dot, is_start) = (by_dot.len(), grammar.is_augmented(grammar[production].lhs));
                let (text, kernel) = (string(&grammar.show_item(Item::new(production, dot))), dot > 0 || is_start);
                by_dot.push(format!(r#"{{"text":{text},"rule":{production},"dot":{dot},"kernel":{kernel}"#));
            }
            json += &by_dot[dot as usize];
            match lookaheads {
                Some(set) => drop(write!(json, r#","lookahead_set":{set}}},"#)),
                None => json += r#","lookahead_set":null},"#,
            }
        }
        close(json, ']')
    }
}
