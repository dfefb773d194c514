//! The tables by which the runtime finds tokens in context, and those that line ends stand for.

use parsergen_runtime::Arena;
use parsergen_runtime::plumbing::{
    Contextual, Doubt, Layout, Lead, LineRole, Lines, Overlap, Shortcuts, Tables, Terminator,
};

use super::Table;
use super::cells::Twins;
use super::pack::cells;
use crate::{Grammar, TerminalId};

pub(super) fn contextual<'t>(table: &Table<'_>, arena: &'t Arena) -> Option<Contextual<'t>> {
    let (grammar, lexer) = (table.grammar, table.grammar.lexer()?);
    let layers = lexer.layers.as_ref()?;
    let skipped = grammar.terminals.len();
    let plain = Overlap { layer: 0, rank: 0, longest_prefix: 0, is_word: false, is_immediate: false, not_before: 0 };
    let overlaps = arena.alloc_slice_fill_copy(skipped + 1, plain);
    for (rule, placement) in lexer.rules().iter().zip(&layers.placements) {
        let overlap = &mut overlaps[rule.terminal().map_or(skipped, TerminalId::index)];
        *overlap = Overlap {
            layer: placement.layer,
            rank: overlap.rank.max(rule.priority),
            longest_prefix: overlap.longest_prefix.max(placement.longest_prefix.min(u32::MAX as usize)),
            is_word: placement.is_word,
            is_immediate: grammar.declared.directives.immediate.iter().any(|&(it, _)| Some(it) == rule.terminal()),
            ..plain
        };
    }
    for entry in &grammar.declared.directives.not_before {
        overlaps[entry.terminal.index()].not_before |= entry.characters;
    }
    let mut lists = vec![(0..skipped).filter(|&terminal| overlaps[terminal].layer > 0).collect::<Vec<_>>()];
    let list_of = |state| {
        let may_follow = |&terminal: &usize| table.action(state, TerminalId::new(terminal)).is_some();
        let list: Vec<usize> = lists[0].iter().copied().filter(may_follow).collect();
        lists.iter().position(|known| *known == list).unwrap_or_else(|| {
            lists.push(list);
            lists.len() - 1
        }) as u32
    };
    let specials_of_state = cells(&table.states().map(list_of).collect::<Vec<_>>(), arena);
    Some(Contextual {
        overlaps,
        first_bytes: arena.alloc_slice_fill_iter(layers.first_bytes()),
        specials_of_state,
        specials: arena.alloc_slice_fill_iter(lists.iter().map(|list| &*arena.alloc_slice_copy(list))),
    })
}

pub(super) fn lines<'t>(grammar: &Grammar, twins: &Twins, arena: &'t Arena) -> Option<Lines<'t>> {
    let (layout, terminator) = (&grammar.declared.directives.layout, &grammar.declared.directives.terminator);
    if layout.is_none() && terminator.is_none() && twins.at_line_start.is_empty() {
        return None;
    }
    let pairs = || layout.iter().flat_map(|layout| &layout.except);
    let role = |(id, terminal): (TerminalId, &crate::Terminal)| LineRole {
        column_at_line_start: twins.column_at_line_start(id),
        nesting: i16::from(pairs().any(|pair| pair.0 == id)) - i16::from(pairs().any(|pair| pair.1 == id)),
        ends_statement: terminator.as_ref().is_some_and(|it| match it.after.is_empty() {
            true => id != it.terminal,
            false => it.after.contains(&id) || terminal.fallback.is_some_and(|name| it.after.contains(&name)),
        }),
    };
    Some(Lines {
        roles: arena.alloc_slice_fill_iter(grammar.terminals().map(role)),
        layout: layout.as_ref().map(|it| Layout {
            newline: it.newline.index(),
            indent: it.indent.index(),
            dedent: it.dedent.index(),
        }),
        terminator: terminator
            .as_ref()
            .map(|it| Terminator { terminal: it.terminal.index(), implied_column: twins.implied_column() }),
    })
}

pub(super) fn shortcuts<'t>(grammar: &Grammar, tables: &Tables<'_>, arena: &'t Arena) -> Option<Shortcuts<'t>> {
    let mut leads = grammar.lexer().filter(|_| !tables.is_plain())?.leads();
    for end in [b'\n', b'\r'].map(usize::from) {
        if tables.lines.is_some() && leads[end] == Lead::Blank {
            leads[end] = Lead::Break;
        }
    }
    // The shortcut looks for rivals only after the blanks, so one that could start among those bars every byte.
    let rivals_of = |context: &Contextual<'_>, specials: &[usize]| {
        let bars = |it: Overlap| {
            let first = context.first_bytes[it.layer];
            let is_blank = |byte: usize| matches!(leads[byte], Lead::Blank | Lead::Break);
            let starts_blank = (0..256).any(|byte| is_blank(byte) && first[byte / 64] >> (byte % 64) & 1 == 1);
            if it.is_immediate || starts_blank { [u64::MAX; 4] } else { first }
        };
        let all = specials.iter().map(|&terminal| bars(context.overlaps[terminal]));
        all.fold([0; 4], |sum, bits| std::array::from_fn(|word| sum[word] | bits[word]))
    };
    let rivals = match &tables.contextual {
        Some(context) => &*arena.alloc_slice_fill_iter(context.specials.iter().map(|list| rivals_of(context, list))),
        None => &[],
    };
    let may_imply = tables.lines.and_then(|lines| lines.terminator).is_some_and(|it| it.implied_column.is_some());
    let doubt = |terminal: usize| match (tables.contextual.map(|it| it.overlaps[terminal]), &tables.terminals[terminal])
    {
        (Some(overlap), _) if overlap.not_before != 0 => Doubt::Other,
        (Some(overlap), _) if overlap.longest_prefix > 0 => Doubt::Length,
        (_, info) if info.fallback.is_some() || (may_imply && !info.closes.is_empty()) => Doubt::Meaning,
        _ => Doubt::Clear,
    };
    Some(Shortcuts {
        leads: arena.alloc(leads),
        rivals,
        doubts: arena.alloc_slice_fill_with(tables.terminals.len(), doubt),
    })
}
