//! Packs a table. The runtime's `Packed` describes the layout, and reads it.

use parsergen_runtime::Arena;
use parsergen_runtime::plumbing::{self, Action as Code, Cells, sort_by_key};
use rustc_hash::FxHashMap;

use super::cells::{self, Twins};
use super::{Action, Row, Table};
use crate::bitset::BitSet;
use crate::{ProductionId, StateId, TerminalId};

/// A sparse row: columns in order, with their values.
type Entries = Vec<(u32, u32)>;

#[derive(Debug)]
pub(crate) struct Packed {
    actions: Comb,
    usual_shift: Vec<u32>,
    shift_set: Vec<u32>,
    shift_sets: Vec<u32>,
    default_action: Vec<u32>,
    gotos: Comb,
    default_goto: Vec<u32>,
    lhs: Vec<u32>,
    length: Vec<u32>,
    forks: Vec<Vec<Code>>,
    pub twins: Twins,
}

impl Row {
    /// The reduction with the most lookaheads, which packed tables also put in the blank cells.
    ///
    /// That delays an error by some reductions, but a token that cannot follow is still never shifted.
    pub(crate) fn default_reduction(&self) -> Option<ProductionId> {
        let counted = self.reductions.iter().map(|(production, lookaheads)| (lookaheads.len(), *production));
        counted.rev().filter(|&(count, _)| count > 0).max_by_key(|&(count, _)| count).map(|(_, production)| production)
    }
}

impl Packed {
    /// With `forks`, a cell keeps all of its actions.
    pub fn new(table: &Table<'_>, has_forks: bool) -> Packed {
        let (grammar, cells) = (table.grammar, cells::Cells::new(table, has_forks));
        let (mut usual_shift, default_goto) = most_common_targets(table);
        if cells.twins.terminals().next().is_some() {
            let of_twins: Vec<StateId> =
                cells.twins.terminals().map(|terminal| usual_shift[terminal.index()]).collect();
            usual_shift.extend([StateId(0)].into_iter().chain(of_twins));
        }
        // The column after the last terminal is that of text that is no token.
        let columns = usual_shift.len().max(grammar.terminals.len() + 1);

        let (mut set_starts, mut forks) = (FxHashMap::default(), Vec::new());
        let (mut shift_set, mut shift_sets, mut default_action, mut actions) = (vec![], vec![], vec![], vec![]);
        for (state, row) in table.states().zip(&table.rows) {
            let mut usual = BitSet::new(columns);
            let mut entries = unusual_actions(row, &usual_shift, &mut usual);
            let default = row.default_reduction().map_or(Code::Error, |each| Code::Reduce(each.index()));
            for (column, all) in cells.special(state) {
                entries.retain(|entry| entry.0 as usize != column);
                usual.remove(column);
                match one_code(&all, &mut forks) {
                    Code::Shift(target) if target == usual_shift[column].index() => usual.insert(column),
                    // The default may be what a twin is there to forbid.
                    Code::Error if row.action(cells.twins.terminal_of(column)).is_none() && row.errors.is_empty() => {}
                    code if code == default => {}
                    code => entries.push((column as u32, code.encode(table.rows.len()) as u32)),
                }
            }
            entries.sort_unstable();
            actions.push(entries);
            default_action.push(encode(default));
            shift_set.push(*set_starts.entry(usual).or_insert_with_key(|set| {
                let start = shift_sets.len() as u32;
                shift_sets.extend(set.bytes().take(columns.div_ceil(8)).map(u32::from));
                start
            }));
        }
        let gotos = table.rows.iter().map(|row| {
            let unusual = row.gotos.iter().filter(|(nonterminal, target)| *target != default_goto[nonterminal.index()]);
            unusual.map(|(nonterminal, target)| (nonterminal.0, target.0)).collect()
        });
        Packed {
            actions: Comb::new(&actions),
            usual_shift: usual_shift.iter().map(|target| encode(Code::Shift(target.index()))).collect(),
            shift_set,
            shift_sets,
            default_action,
            gotos: Comb::new(&gotos.collect::<Vec<_>>()),
            default_goto: default_goto.iter().map(|target| target.0).collect(),
            lhs: grammar.productions.iter().map(|production| production.lhs.0).collect(),
            length: grammar.productions.iter().map(|production| production.rhs.len() as u32).collect(),
            forks,
            twins: cells.twins,
        }
    }

    pub fn bytes(&self) -> usize {
        let Packed {
            actions,
            usual_shift,
            shift_set,
            shift_sets,
            default_action,
            gotos,
            default_goto,
            lhs,
            length,
            ..
        } = self;
        let combs = [actions, gotos].into_iter().flat_map(|comb| [&comb.base, &comb.check, &comb.value]);
        let others = [usual_shift, shift_set, shift_sets, default_action, default_goto, lhs, length];
        combs.chain(others).map(|column| column.len() * width(column)).sum()
    }

    pub fn for_runtime<'t>(&self, arena: &'t Arena) -> plumbing::Packed<'t> {
        let comb = |comb: &Comb| plumbing::Comb {
            base: cells(&comb.base, arena),
            check: cells(&comb.check, arena),
            value: cells(&comb.value, arena),
        };
        plumbing::Packed {
            actions: comb(&self.actions),
            usual_shift: cells(&self.usual_shift, arena),
            shift_set: cells(&self.shift_set, arena),
            shift_sets: cells(&self.shift_sets, arena),
            default_action: cells(&self.default_action, arena),
            gotos: comb(&self.gotos),
            default_goto: cells(&self.default_goto, arena),
            lhs: cells(&self.lhs, arena),
            length: cells(&self.length, arena),
            forks: arena.alloc_slice_fill_iter(self.forks.iter().map(|fork| &*arena.alloc_slice_copy(fork))),
            states: self.default_action.len(),
        }
    }
}

/// The number for an action that is no fork.
fn encode(action: Code) -> u32 {
    action.encode(0) as u32
}

/// What stands for the actions of a cell. Several are a fork, which is added to `forks` if it is new.
fn one_code(actions: &[Action], forks: &mut Vec<Vec<Code>>) -> Code {
    let code = |action: &Action| match *action {
        Action::Shift(state) => Code::Shift(state.index()),
        Action::Reduce(production) => Code::Reduce(production.index()),
        Action::Accept => Code::Accept,
    };
    let codes: Vec<Code> = actions.iter().map(code).collect();
    if codes.len() < 2 {
        return codes.first().copied().unwrap_or(Code::Error);
    }
    Code::Fork(forks.iter().position(|known| *known == codes).unwrap_or_else(|| {
        forks.push(codes);
        forks.len() - 1
    }))
}

/// The bytes that each of these numbers needs.
fn width(numbers: &[u32]) -> usize {
    match numbers.iter().max() {
        None | Some(0..=0xFF) => 1,
        Some(0x100..=0xFFFF) => 2,
        Some(_) => 4,
    }
}

pub(super) fn cells<'t>(numbers: &[u32], arena: &'t Arena) -> Cells<'t> {
    match width(numbers) {
        1 => Cells::U8(arena.alloc_slice_fill_iter(numbers.iter().map(|&number| number as u8))),
        2 => Cells::U16(arena.alloc_slice_fill_iter(numbers.iter().map(|&number| number as u16))),
        _ => Cells::U32(arena.alloc_slice_copy(numbers)),
    }
}

/// By terminal and by nonterminal, the state that most transitions on it lead to.
fn most_common_targets(table: &Table<'_>) -> (Vec<StateId>, Vec<StateId>) {
    let mut entered = vec![0u32; table.rows.len()];
    let counts = &mut entered[..];
    for row in &table.rows {
        row.shifts.iter().for_each(|(_, target)| counts[target.index()] += 1);
        row.gotos.iter().for_each(|(_, target)| counts[target.index()] += 1);
    }
    // All transitions into a state are on one symbol, and nothing enters state 0.
    let mut best = vec![StateId(0); table.grammar.symbol_count()];
    for state in table.states() {
        if let Some(symbol) = table.accessing_symbol(state) {
            let best = &mut best[table.grammar.symbol_index(symbol)];
            if entered[state.index()] > entered[best.index()] {
                *best = state;
            }
        }
    }
    let gotos = best.split_off(table.grammar.terminals.len());
    (best, gotos)
}

/// The actions of a row that are neither its default nor a terminal's usual shift. The latter go into `usual`.
fn unusual_actions(row: &Row, usual_shift: &[StateId], usual: &mut BitSet) -> Entries {
    let mut entries = Entries::new();
    entries.extend(row.accepts.then_some((TerminalId::END.0, encode(Code::Accept))));
    for &(token, target) in row.shifts.iter().filter(|(token, _)| !(row.accepts && token.0 == TerminalId::END.0)) {
        if target.0 == usual_shift[token.index()].0 {
            usual.insert(token.index());
        } else {
            entries.push((token.0, encode(Code::Shift(target.index()))));
        }
    }
    if let Some(default) = row.default_reduction() {
        for (production, lookaheads) in row.reductions.iter().filter(|(production, _)| *production != default) {
            entries.extend(lookaheads.iter().map(|token| (token as u32, encode(Code::Reduce(production.index())))));
        }
        entries.extend(row.errors.iter().map(|token| (token.0, encode(Code::Error))));
    }
    entries
}

/// Row displacement, as in Tarjan and Yao, "Storing a Sparse Table": the fullest rows first, each at the first fit.
#[derive(Debug, Default)]
struct Comb {
    base: Vec<u32>,
    check: Vec<u32>,
    value: Vec<u32>,
}

impl Comb {
    fn new(rows: &[Entries]) -> Comb {
        let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
        sort_by_key(&mut order, |&row| std::cmp::Reverse(rows[row].len()));

        let mut comb = Comb::default();
        let mut space = Space::default();
        let mut bases = FxHashMap::default();
        for row in order {
            bases.entry(&rows[row]).or_insert_with(|| comb.place(&rows[row], space.take(&rows[row])));
        }
        // Every look-up in an empty row falls off the end.
        comb.base = rows.iter().map(|row| bases.get(row).map_or(comb.check.len(), |&base| base) as u32).collect();
        comb
    }

    fn place(&mut self, row: &Entries, base: usize) -> usize {
        let end = self.check.len().max(base + row[row.len() - 1].0 as usize + 1);
        self.check.resize(end, 0);
        self.value.resize(end, 0);
        for &(column, value) in row {
            self.check[base + column as usize] = column + 1;
            self.value[base + column as usize] = value;
        }
        base
    }
}

/// The slots and the bases that are taken, as bits, so that 64 places for a row are tried at once.
#[derive(Default)]
struct Space {
    slots: Vec<u64>,
    bases: Vec<u64>,
}

impl Space {
    /// How far back from the end a place is looked for, in words. It keeps the packing of huge tables linear.
    const WINDOW: usize = 64;

    fn take(&mut self, row: &Entries) -> usize {
        let mut word = self.slots.len().saturating_sub(Space::WINDOW);
        let base = loop {
            let mut blocked = bits_from(&self.bases, word * 64);
            let mut entry = 0;
            while blocked != u64::MAX && entry < row.len() {
                blocked |= bits_from(&self.slots, word * 64 + row[entry].0 as usize);
                entry += 1;
            }
            if blocked != u64::MAX {
                break word * 64 + blocked.trailing_ones() as usize;
            }
            word += 1;
        };
        set_bit(&mut self.bases, base);
        row.iter().for_each(|&(column, _)| set_bit(&mut self.slots, base + column as usize));
        base
    }
}

#[inline(always)]
fn bits_from(words: &[u64], bit: usize) -> u64 {
    let (index, shift) = (bit / 64, bit % 64);
    let low = if index < words.len() { words[index] >> shift } else { 0 };
    if shift > 0 && index + 1 < words.len() { low | words[index + 1] << (64 - shift) } else { low }
}

fn set_bit(words: &mut Vec<u64>, bit: usize) {
    words.resize(words.len().max(bit / 64 + 1), 0);
    words[bit / 64] |= 1 << (bit % 64);
}
