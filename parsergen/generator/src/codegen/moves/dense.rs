//! The table that the fast driver uses when the grammar is small and plain. The runtime's `Dense` describes the layout.

use parsergen_runtime::plumbing::Move;

use super::past_renames;
use crate::{Action, NonterminalId, ProductionId, StateId, Table, TerminalId, Yield};

pub(in crate::codegen) struct Dense {
    pub cells: Vec<u16>,
    pub states: Vec<u16>,
    pub width: usize,
    pub first_goto: usize,
    /// The cell for no goto.
    blank: u16,
}

impl Dense {
    /// `None` if a cell would not fit in 16 bits, or there is no lexer to drive.
    pub fn new(table: &Table<'_>) -> Option<Dense> {
        let grammar = table.grammar;
        let comments = grammar.lexer()?.rules().iter().filter(|rule| matches!(rule.yields, Yield::Comment(_))).count();
        let first_goto = grammar.terminals.len() + comments + 3;
        let width = first_goto + grammar.nonterminals.len() - grammar.starts.len();
        let only: Vec<_> = table.states().map(|state| only_reduction(table, state)).collect();
        let kept: Vec<StateId> = table.states().filter(|state| only[state.index()].is_none()).collect();
        let encode = |step: Move| step.encode(kept.len() * width, grammar.productions.len());
        let blank = u16::try_from(encode(Move::Error)).ok()?;

        let enter = |target: StateId| match only[target.index()] {
            Some(production) => Move::ShiftReduce(production.index()),
            None => Move::Shift(kept.partition_point(|&state| state < target) * width),
        };
        let reduce = |production: ProductionId| match grammar[production].rhs.is_empty() {
            true => Move::ReduceEmpty(production.index()),
            false => Move::Reduce(production.index()),
        };
        let mut cells = Vec::with_capacity(kept.len() * width);
        for &state in &kept {
            let action = |token| match table.action(state, token) {
                Some(Action::Shift(target)) => enter(target),
                Some(Action::Reduce(production)) => reduce(production),
                Some(Action::Accept) => Move::Accept,
                None => Move::Error,
            };
            let goto = |nonterminal| past_renames(table, &only, state, nonterminal).map(enter);
            let others = std::iter::repeat_n(Move::Error, comments + 2).chain([action(TerminalId::END)]);
            let actions = grammar.terminals().map(|(token, _)| action(token)).chain(others);
            let gotos = grammar.nonterminals().take(width - first_goto).map(|(id, _)| goto(id).unwrap_or(Move::Error));
            cells.extend(actions.chain(gotos).map(|step| encode(step) as u16));
        }
        let states = kept.iter().map(|state| u16::try_from(state.index()).ok()).collect::<Option<_>>()?;
        Some(Dense { cells, states, width, first_goto, blank })
    }

    /// The cell that every goto on a nonterminal has, if they are all alike.
    pub fn only_goto(&self, nonterminal: NonterminalId) -> Option<u16> {
        let mut gotos = self
            .cells
            .chunks(self.width)
            .map(|row| row[self.first_goto + nonterminal.index()])
            .filter(|&cell| cell != self.blank);
        gotos.next().filter(|&first| gotos.all(|other| other == first))
    }
}

/// The production that a state reduces by whatever comes next, if it can do nothing else.
fn only_reduction(table: &Table<'_>, state: StateId) -> Option<ProductionId> {
    let row = &table.rows[state.index()];
    let is_plain = row.shifts.is_empty() && row.gotos.is_empty() && row.errors.is_empty() && !row.accepts;
    match row.reductions[..] {
        [(production, _)] if is_plain => Some(production),
        _ => None,
    }
}
