//! The module `tables`.

use parsergen_runtime::plumbing::{Cells, Comb, Contextual, ErrorRule, Lines, Packed, Shortcuts, Tables, Word};

use super::moves::{Dense, Flat, Moves};
use super::writer::{Writer, line};

pub(super) fn write(out: &mut Writer, tables: &Tables<'_>, moves: &Moves) {
    out.item("#[allow(unused_imports, clippy::unreadable_literal, clippy::enum_glob_use)]");
    out.lines(
        "mod tables {
            use ::parsergen_runtime::plumbing::Cells::{U8, U16, U32};
            use ::parsergen_runtime::plumbing::Action::{Accept, Reduce, Shift};
            use ::parsergen_runtime::plumbing::{Comb, Contextual, Dense, ErrorRule, Layout, LineRole, Lines, NonterminalInfo};
            use ::parsergen_runtime::plumbing::{Overlap, Packed, Phrase, Role, Tables, TerminalInfo, Terminator, Word};
            use ::parsergen_runtime::plumbing::{Doubt, Flat, Lead, Shortcuts};",
    );
    write_packed(out, &tables.packed);
    write_tables(out, tables);
    let productions = (0..).map_while(|production| tables.packed.lhs.get(production)).count();
    match moves {
        Moves::Dense(Dense { cells, states, width, first_goto, .. }) => {
            out.item("pub const DENSE: Dense<'static> = Dense {");
            out.list("cells: &[", cells.iter().map(u16::to_string), "],");
            out.list("states: &[", states.iter().map(u16::to_string), "],");
            out.lines(&format!("width: {width},\nfirst_goto: {first_goto},\nproductions: {productions},\n}};"));
        }
        Moves::Flat(flat) => write_flat(out, flat, productions),
        Moves::Packed => {}
    }
    out.line("}");
}

/// The cells are a static, since a constant is copied for each part of the crate that rustc compiles apart.
fn write_flat(out: &mut Writer, Flat { cells, rows, .. }: &Flat, productions: usize) {
    out.bytes("CELLS", &cells.iter().flat_map(|cell| cell.to_le_bytes()).collect::<Vec<_>>());
    out.item("pub const FLAT: Flat<'static> = Flat {");
    out.line("cells: CELLS.as_chunks().0,");
    out.list("rows: &[", rows.iter().map(|[actions, gotos, default]| format!("[{actions},{gotos},{default}]")), "],");
    out.lines(&format!("productions: {productions},\n}};"));
}

fn write_cells(out: &mut Writer, name: &str, cells: Cells<'_>) {
    let width = match cells {
        Cells::U8(_) => 8,
        Cells::U16(_) => 16,
        Cells::U32(_) => 32,
    };
    out.list(
        &format!("{name}: U{width}(&["),
        (0..).map_while(|index| cells.get(index)).map(|cell| cell.to_string()),
        "]),",
    );
}

fn write_comb(out: &mut Writer, name: &str, Comb { base, check, value }: Comb<'_>) {
    line!(out, "{name}: Comb {{");
    [("base", base), ("check", check), ("value", value)]
        .into_iter()
        .for_each(|(name, cells)| write_cells(out, name, cells));
    out.line("},");
}

fn write_packed(out: &mut Writer, packed: &Packed<'_>) {
    out.item("pub const PACKED: Packed<'static> = Packed {");
    write_comb(out, "actions", packed.actions);
    write_cells(out, "usual_shift", packed.usual_shift);
    write_cells(out, "shift_set", packed.shift_set);
    write_cells(out, "shift_sets", packed.shift_sets);
    write_cells(out, "default_action", packed.default_action);
    write_comb(out, "gotos", packed.gotos);
    write_cells(out, "default_goto", packed.default_goto);
    write_cells(out, "lhs", packed.lhs);
    write_cells(out, "length", packed.length);
    out.list("forks: &[", packed.forks.iter().map(|fork| format!("&{fork:?}")), "],");
    line!(out, "states: {},", packed.states);
    out.line("};");
}

fn write_tables(out: &mut Writer, tables: &Tables<'_>) {
    out.item("pub static TABLES: Tables<'static> = CONSTANTS;");
    out.item("pub const CONSTANTS: Tables<'static> = Tables {");
    out.line("packed: PACKED,");
    out.line("terminals: &[");
    for each in tables.terminals {
        let words = format!("name: {:?}, description: {:?}, literal: {:?}", each.name, each.description, each.literal);
        let role = format!("closes: &{:?}, role: Role::{:?}", each.closes, each.role);
        line!(out, "TerminalInfo {{ {words}, fallback: {:?}, {role} }},", each.fallback);
    }
    out.lines("],\nnonterminals: &[");
    for each in tables.nonterminals {
        // It has no slice, so this is Rust.
        line!(out, "{each:?},");
    }
    out.lines("],\nphrases: &[");
    for each in tables.phrases {
        let words = format!("description: {:?}, is_implied: {}", each.description, each.is_implied);
        line!(out, "Phrase {{ {words}, nonterminal: {:?}, first: &{:?} }},", each.nonterminal, each.first);
    }
    out.line("],");
    line!(out, "starts: {},", tables.starts);
    write_cells(out, "rhs_start", tables.rhs_start);
    write_cells(out, "rhs", tables.rhs);
    write_cells(out, "kernel_start", tables.kernel_start);
    write_cells(out, "kernel_production", tables.kernel_production);
    write_cells(out, "kernel_dot", tables.kernel_dot);
    out.line("error_rules: &[");
    tables.error_rules.iter().for_each(|rule| write_error_rule(out, rule));
    out.line("],");
    line!(out, "error_terminal: {:?},", tables.error_terminal);
    line!(out, "shebang: {},", tables.shebang);
    write_contextual(out, tables.contextual);
    write_lines(out, tables.lines);
    write_shortcuts(out, tables.shortcuts);
    out.list("preferences: &[", tables.preferences.iter().map(i32::to_string), "],");
    out.line("};");
}

fn write_contextual(out: &mut Writer, contextual: Option<Contextual<'_>>) {
    let Some(Contextual { overlaps, first_bytes, specials_of_state, specials }) = contextual else {
        return out.line("contextual: None,");
    };
    out.line("contextual: Some(Contextual {");
    out.list("overlaps: &[", overlaps.iter().map(|each| format!("{each:?}")), "],");
    out.list("first_bytes: &[", first_bytes.iter().map(|each| format!("{each:?}")), "],");
    write_cells(out, "specials_of_state", specials_of_state);
    out.list("specials: &[", specials.iter().map(|each| format!("&{each:?}")), "],");
    out.line("}),");
}

fn write_lines(out: &mut Writer, lines: Option<Lines<'_>>) {
    let Some(Lines { roles, layout, terminator }) = lines else { return out.line("lines: None,") };
    out.line("lines: Some(Lines {");
    out.list("roles: &[", roles.iter().map(|each| format!("{each:?}")), "],");
    line!(out, "layout: {layout:?},");
    line!(out, "terminator: {terminator:?},");
    out.line("}),");
}

fn write_shortcuts(out: &mut Writer, shortcuts: Option<Shortcuts<'_>>) {
    let Some(Shortcuts { leads, rivals, doubts }) = shortcuts else { return out.line("shortcuts: None,") };
    out.lines("shortcuts: Some({\nuse {Doubt::*, Lead::*};\nShortcuts {");
    out.list("leads: &[", leads.iter().map(|lead| format!("{lead:?}")), "],");
    out.list("rivals: &[", rivals.iter().map(|bits| format!("{bits:?}")), "],");
    out.list("doubts: &[", doubts.iter().map(|doubt| format!("{doubt:?}")), "],");
    out.lines("}\n}),");
}

fn write_error_rule(out: &mut Writer, rule: &ErrorRule<'_>) {
    let words = |words: &[Word<'_>]| format!("&{words:?}");
    out.line("ErrorRule {");
    line!(out, "message: {:?},", rule.message);
    line!(out, "help: {:?},", rule.help);
    match rule.states {
        Some(states) => out.list("states: Some(&[", states.iter().map(usize::to_string), "]),"),
        None => out.line("states: None,"),
    }
    out.list("found: &[", rule.found.iter().map(|found| words(found)), "],");
    line!(out, "delete: {},", rule.delete);
    line!(out, "insert: {},", words(rule.insert));
    out.line("},");
}
