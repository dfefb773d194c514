//! The automaton for Graphviz.
//!
//! Graphviz takes minutes over a few thousand crossing edges. So in a large automaton only the edge by which each state
//! was found is drawn, which makes a tree, and the other transitions are listed in their state.

use std::borrow::Borrow;

use super::document::{visible, wrap};
use super::{Study, count};
use crate::{Method, StateId, Symbol};

/// Past this many transitions, only a tree of them is drawn, and only the kernels are listed.
const MOST_EDGES: usize = 400;
const LINE_WIDTH: usize = 72;
/// Graphviz refuses a node that is thousands of points tall, and nobody reads one.
const MOST_LINES: usize = 60;
/// Symbols in one list.
const MOST_LISTED: usize = 40;

pub(super) fn write(study: &Study<'_>) -> String {
    let (table, grammar) = (study.table, study.grammar);
    let is_whole = table.rows.iter().map(|row| row.shifts.len() + row.gotos.len()).sum::<usize>() <= MOST_EDGES;
    let sizes = study.sizes();
    let mut title = vec![
        format!("{}: {}, {}", study.file_name(), table.method, study.summary()),
        format!("{} bytes before packing, and {} after", sizes.plain_bytes, sizes.packed_bytes),
    ];
    if !is_whole {
        title.push("Each state shows its kernel. Transitions that are not drawn are listed in their state.".into());
    }
    let mut dot = format!(
        "digraph automaton {{\n  graph [rankdir=LR, labelloc=t, labeljust=l, fontname=Helvetica, label={}];\n  \
         node [shape=box, style=rounded, fontname=Courier, fontsize=11, margin=0.15];\n  \
         edge [fontname=Courier, fontsize=11];\n",
        label(&title)
    );
    let rules = grammar.productions().map(|(id, _)| format!("({id}) {}", grammar.show_production(id)));
    dot += &format!("  rules [shape=note, style=solid, label={}];\n", label(&rules.collect::<Vec<_>>()));

    let sets = study.nonterminals().into_iter().map(|id| {
        let [first, follow] = [&grammar.sets.first, &study.follow].map(|sets| list(&study.names(&sets[id.index()])));
        let nullable = if grammar.is_nullable(Symbol::Nonterminal(id)) { "nullable  " } else { "" };
        format!("{}: {nullable}FIRST [{first}]  FOLLOW [{follow}]", grammar[id].name)
    });
    dot += &format!("  sets [shape=note, style=solid, label={}];\n", label(&sets.collect::<Vec<_>>()));

    let mut merged = vec![String::new(); table.rows.len()];
    for merge in (table.method == Method::Lalr).then(|| study.merges()).flatten().into_iter().flat_map(|(_, all)| all) {
        let states: Vec<_> = merge.states.iter().map(StateId::to_string).collect();
        merged[merge.into.index()] = format!(", merged from LR(1) {}", list(&states));
    }
    let mut is_found = vec![false; table.rows.len()];
    for state in table.states() {
        let (mut edges, mut listed) = (String::new(), Vec::new());
        for (symbol, target) in table.transitions(state) {
            if is_whole || (target > state && !std::mem::replace(&mut is_found[target.index()], true)) {
                let style = if matches!(symbol, Symbol::Nonterminal(_)) { ", style=dashed" } else { "" };
                edges += &format!("  {state} -> {target} [label={}{style}];\n", quoted(&escape(grammar.name(symbol))));
            } else {
                listed.push((symbol, target));
            }
        }
        let row = &table.rows[state.index()];
        let color = if row.conflicts.is_empty() { "" } else { ", color=red, penwidth=2" };
        let border = if row.accepts { ", peripheries=2" } else { "" };
        let mut lines = vec![format!("State {state}{}", merged[state.index()])];
        lines.extend(state_lines(study, state, is_whole, &listed));
        dot += &format!("  {state} [label={}{color}{border}];\n", label(&lines));
        dot += &edges;
    }
    dot + "}\n"
}

fn state_lines(study: &Study<'_>, state: StateId, is_whole: bool, listed: &[(Symbol, StateId)]) -> Vec<String> {
    let (table, grammar, sets) = (study.table, study.grammar, study.item_sets());
    let (row, kernel) = (&table.rows[state.index()], table.kernel(state).len());
    let mut lines = Vec::new();
    for cell in &row.conflicts {
        let actions: Vec<_> = table.actions(state, cell.token).iter().map(ToString::to_string).collect();
        lines.push(format!("conflict on {}: {}", grammar[cell.token].name, actions.join("/")));
    }
    let items = &sets.by_state[state.index()];
    for (position, &(item, set)) in items.iter().enumerate().take(if is_whole { items.len() } else { kernel }) {
        let lookaheads = set.filter(|_| is_whole).map(|set| list(&study.names(&sets.lookahead_sets[set])));
        let lookaheads = lookaheads.map(|names| format!("  [{names}]")).unwrap_or_default();
        lines.push(format!("{}{}{lookaheads}", if position < kernel { "" } else { "+ " }, grammar.show_item(item)));
    }
    lines.extend(row.accepts.then(|| "acc on $".into()));
    for (production, lookaheads) in row.reductions.iter().filter(|(_, set)| set.iter().next().is_some()) {
        lines.push(format!("r{production} on {}", list(&study.names(lookaheads))));
    }
    if !listed.is_empty() {
        let shown = listed.iter().take(MOST_LISTED).map(|&(symbol, to)| format!("{}→{to}", grammar.name(symbol)));
        lines.push(format!("also {}{}", shown.collect::<Vec<_>>().join(" "), more(listed.len())));
    }
    for decision in row.decisions.iter().filter(|_| is_whole) {
        let (token, reason) = (&grammar[decision.token].name, decision.reason(grammar));
        lines.push(format!("{} on {token}: {reason}", decision.choice()));
    }
    lines
}

fn list(names: &[impl Borrow<str>]) -> String {
    names[..names.len().min(MOST_LISTED)].join(" ") + &more(names.len())
}

fn more(length: usize) -> String {
    if length > MOST_LISTED { format!(" … and {} more", length - MOST_LISTED) } else { String::new() }
}

/// Lines, each set flush left.
fn label(lines: &[String]) -> String {
    let mut parts = Vec::new();
    for line in lines.iter().take(MOST_LINES) {
        parts.extend(wrap(line, LINE_WIDTH).iter().map(|part| escape(part) + "\\l"));
    }
    if lines.len() > MOST_LINES {
        parts.push(format!("… and {}\\l", count(lines.len() - MOST_LINES, "more line")));
    }
    // Graphviz reads at most 16 kB between two quotes, but joins strings with `+`.
    parts.chunks(8).map(|chunk| quoted(&chunk.concat())).collect::<Vec<_>>().join(" + ")
}

fn quoted(escaped: &str) -> String {
    format!("\"{escaped}\"")
}

/// Graphviz also decodes HTML entities in plain labels.
fn escape(text: &str) -> String {
    const LONGEST: usize = 300;

    let shown = &text[..text.floor_char_boundary(LONGEST)];
    let escaped = visible(shown).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    if shown.len() < text.len() { escaped + "…" } else { escaped }
}
