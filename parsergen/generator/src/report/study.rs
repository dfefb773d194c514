//! The facts that the reports share. The costly ones are worked out once, when a report first asks.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::path::Path;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Source};

use super::count;
use super::item_sets::{ItemSets, shortest_ways};
use super::marks::word_forks;
use crate::bitset::BitSet;
use crate::grammar::Word;
use crate::lr::contest::Verdict;
use crate::table::Decision;
use crate::table::coverage::Coverage;
use crate::{Action, Check, Grammar, Method, NonterminalId, StateId, Symbol, Table, TerminalId, limits};

/// A grammar with more LR(0) states is not compared with other methods. Its LR(1) automaton is seldom in reach.
const MOST_CORES_COMPARED: usize = 1_000;
/// Another method's automaton is given up past this many states.
const MOST_STATES_COMPARED: usize = 10_000;

pub(crate) struct Study<'t> {
    pub(super) table: &'t Table<'t>,
    pub(super) grammar: &'t Grammar,
    /// By nonterminal.
    pub(super) follow: Vec<BitSet>,
    /// The user's inputs for the explorer.
    pub(super) samples: &'t [Source],
    item_sets: OnceCell<ItemSets>,
    ways: OnceCell<Vec<Option<(StateId, Symbol)>>>,
    labels: OnceCell<Labels>,
    check: OnceCell<Check>,
    /// In the order of [`Method::ALL`].
    others: Vec<OnceCell<Option<Table<'t>>>>,
}

/// The text of the cells, made once: a large table has a million cells, and few different ones.
struct Labels {
    shifts: Vec<String>,
    reductions: Vec<String>,
    /// By state, the cells with a conflict or a phrase-level rule.
    special: Vec<Vec<(TerminalId, String)>>,
}

/// The LR(1) or IELR(1) states that have one core.
pub(super) struct Merge {
    pub core: usize,
    pub into: StateId,
    pub states: Vec<StateId>,
}

pub(super) struct Sizes {
    pub cells: usize,
    pub filled_cells: usize,
    pub plain_bytes: usize,
    pub packed_bytes: usize,
}

impl<'t> Study<'t> {
    pub fn new(table: &'t Table<'t>) -> Study<'t> {
        let (item_sets, ways, labels, check) = Default::default();
        let (grammar, others) = (table.grammar, Method::ALL.iter().map(|_| OnceCell::new()).collect());
        Study { table, grammar, follow: grammar.follow_sets(), samples: &[], item_sets, ways, labels, check, others }
    }

    pub fn with_samples(self, samples: &'t [Source]) -> Study<'t> {
        Study { samples, ..self }
    }

    /// The cells in which the parser goes several ways, with their actions. There are none without `%glr`.
    pub(super) fn forks(&self) -> Vec<(StateId, TerminalId, Vec<Action>)> {
        let cells = self.table.conflict_cells().filter(|_| self.grammar.declared.directives.glr.is_some());
        let mut forks = word_forks(self.table);
        forks.extend(cells.map(|(state, cell)| (state, cell.token, self.table.actions(state, cell.token))));
        sort_by_key(&mut forks, |&(state, token, _)| (state, token));
        forks.dedup_by_key(|&mut (state, token, _)| (state, token));
        forks
    }

    /// [`Table::check`], which a build needs too.
    pub fn check(&self) -> &Check {
        self.check.get_or_init(|| self.table.check_for_reports())
    }

    pub(super) fn item_sets(&self) -> &ItemSets {
        self.item_sets.get_or_init(|| ItemSets::new(self.table, &self.follow))
    }

    /// The grammar's file, without its folder, so that a report is the same on every machine.
    pub(super) fn file_name(&self) -> String {
        let name = self.grammar.sources[FileId::default()].name();
        Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy().into_owned())
    }

    /// "6 rules, 12 states, no conflicts".
    pub(super) fn summary(&self) -> String {
        let rules = count(self.grammar.productions.len() - self.grammar.starts.len(), "rule");
        let kinds = [(self.table.shift_reduce(), "shift/reduce"), (self.table.reduce_reduce(), "reduce/reduce")];
        let found = kinds.iter().filter(|(number, _)| *number > 0);
        let found: Vec<_> = found.map(|(number, kind)| count(*number, &format!("{kind} conflict"))).collect();
        let conflicts = match self.grammar.declared.directives.glr {
            Some(_) => count(self.forks().len(), "forking cell"),
            None if found.is_empty() => "no conflicts".into(),
            None => found.join(", "),
        };
        format!("{rules}, {}, {conflicts}", count(self.table.rows.len(), "state"))
    }

    /// The columns of ACTION. Textbooks put `$` last.
    pub(super) fn terminals(&self) -> Vec<TerminalId> {
        (1..self.grammar.terminals.len()).chain([0]).map(TerminalId::new).collect()
    }

    /// The columns of GOTO, which has none for `S'`.
    pub(super) fn nonterminals(&self) -> Vec<NonterminalId> {
        (0..self.grammar.nonterminals.len() - self.grammar.starts.len()).map(NonterminalId::new).collect()
    }

    /// The members of a set, in the order of the columns.
    pub(super) fn names(&self, set: &BitSet) -> Vec<&'t str> {
        let mut names: Vec<&str> = set.iter().map(|member| self.grammar.terminals[member].name.as_str()).collect();
        names.rotate_left(usize::from(set.contains(TerminalId::END.index())));
        names
    }

    /// The last symbols of a shortest input that leads to a state, the last first.
    fn way_back(&self, state: StateId) -> impl Iterator<Item = Symbol> {
        let ways = self.ways.get_or_init(|| shortest_ways(self.table));
        std::iter::successors(ways[state.index()], |(from, _)| ways[from.index()]).map(|(_, symbol)| symbol)
    }

    /// A shortest input that leads to a state, cut short if it is very long. `ε` if it is empty.
    pub(super) fn shortest_input(&self, state: StateId) -> String {
        const MOST_TOKENS: usize = 40;

        let mut symbols: Vec<Symbol> = self.way_back(state).collect();
        if symbols.is_empty() && state.index() >= self.grammar.starts.len() {
            return "none, since precedence has made it unreachable".into();
        }
        symbols.reverse();
        let tokens = self.grammar.shortest_sentence(&symbols, MOST_TOKENS + 1);
        let mut names: Vec<&str> = tokens.iter().map(|&token| self.grammar[token].name.as_str()).collect();
        if let Some(excess) = names.get_mut(MOST_TOKENS) {
            *excess = "…";
        }
        if names.is_empty() { "ε".into() } else { names.join(" ") }
    }

    /// By terminal, a state's ACTION cells: `s3`, `r2`, `acc`, `s3/r2` in a conflict, `e1`, or nothing.
    pub(super) fn action_row(&self, state: StateId) -> Vec<&str> {
        let (labels, row) = (self.labels.get_or_init(|| Labels::new(self.table)), &self.table.rows[state.index()]);
        let mut cells = vec![""; self.grammar.terminals.len()];
        for (production, lookaheads) in &row.reductions {
            let label = labels.reductions[production.index()].as_str();
            for token in lookaheads.iter() {
                cells[token] = label;
            }
        }
        for (token, target) in &row.shifts {
            cells[token.index()] = &labels.shifts[target.index()];
        }
        if row.accepts {
            cells[TerminalId::END.index()] = "acc";
        }
        for (token, label) in &labels.special[state.index()] {
            cells[token.index()] = label;
        }
        cells
    }

    /// The table of any method, if the grammar is small enough. Raising the limit on states lifts that condition.
    pub(super) fn table_by(&self, method: Method) -> Option<&Table<'t>> {
        if method == self.table.method {
            return Some(self.table);
        }
        let build = || {
            let mut options = self.table.options.method(method);
            if options.max_states <= limits::STATES {
                if self.table.automaton.cores.len() > MOST_CORES_COMPARED {
                    return None;
                }
                options.max_states = options.max_states.min(MOST_STATES_COMPARED);
            }
            Table::new(self.grammar, options).ok()
        };
        self.others[Method::ALL.iter().position(|&each| each == method)?].get_or_init(build).as_ref()
    }

    /// The method whose states [`Study::merges`] lists: this table's if it splits states, and else canonical LR(1).
    pub(super) fn split_method(&self) -> Method {
        if self.table.method == Method::Ielr { Method::Ielr } else { Method::Lr1 }
    }

    /// The number of split states, and each group of them that is one LALR(1) state. `None` if there are too many.
    pub(super) fn merges(&self) -> Option<(usize, Vec<Merge>)> {
        let split = self.table_by(self.split_method())?;
        let mut by_core = vec![Vec::new(); split.automaton.cores.len()];
        for state in split.states() {
            by_core[core_of(split, state)].push(state);
        }
        let own_lalr;
        let merged = match self.table_by(self.table.method.min(Method::Lalr)) {
            Some(merged) => merged,
            None => {
                own_lalr = Table::new(self.grammar, self.table.options.method(Method::Lalr)).ok()?;
                &own_lalr
            }
        };
        let merge = |into| {
            let core = core_of(merged, into);
            Merge { core, into, states: std::mem::take(&mut by_core[core]) }
        };
        Some((split.rows.len(), merged.states().map(merge).filter(|merge| merge.states.len() > 1).collect()))
    }

    pub(super) fn sizes(&self) -> Sizes {
        let (table, productions) = (self.table, self.grammar.productions.len());
        let cells = table.rows.len() * (self.grammar.symbol_count() - self.grammar.starts.len());
        let mut filled_cells = 0;
        for row in &table.rows {
            let reductions: usize = row.reductions.iter().map(|(_, lookaheads)| lookaheads.len()).sum();
            filled_cells += row.shifts.len() + usize::from(row.accepts) + reductions + row.gotos.len();
        }
        let cell_bytes = if table.rows.len() + productions < usize::from(u16::MAX) { 2 } else { 4 };
        // Like the packed size, it counts each production's length and nonterminal.
        let plain_bytes = (cells + 2 * productions) * cell_bytes;
        Sizes { cells, filled_cells, plain_bytes, packed_bytes: table.packed_bytes() }
    }
}

impl Labels {
    fn new(table: &Table<'_>) -> Labels {
        let mut special = vec![Vec::new(); table.rows.len()];
        let conflicts = table.conflict_cells().map(|(state, it)| (state, it.token, table.actions(state, it.token)));
        for (state, token, actions) in conflicts.chain(word_forks(table)) {
            special[state.index()].push((token, Vec::from_iter(actions.iter().map(Action::to_string)).join("/")));
        }
        for (state, token, rule) in covered_cells(table) {
            special[state.index()].push((token, format!("e{}", rule + 1)));
        }
        Labels {
            shifts: table.states().map(|state| Action::Shift(state).to_string()).collect(),
            reductions: table.grammar.productions().map(|(id, _)| Action::Reduce(id).to_string()).collect(),
            special,
        }
    }
}

/// The blank cells that phrase-level rules cover, each with the index of its rule.
pub(super) fn covered_cells(table: &Table<'_>) -> Vec<(StateId, TerminalId, usize)> {
    let (coverage, mut cells) = (Coverage::new(table), Vec::new());
    for (index, rule) in table.grammar.declared.error_rules.iter().enumerate() {
        let states = coverage.0[index].clone().unwrap_or_else(|| table.states().collect());
        for found in &rule.found {
            let [Word { terminal, text: None }] = found[..] else { continue };
            let covered = states.iter().filter(|&&state| coverage.rule_at(table, state, terminal) == Some(index));
            cells.extend(covered.map(|&state| (state, terminal, index)));
        }
    }
    cells
}

/// A state's number in the LR(0) automaton, which is the same for every method.
pub(super) fn core_of(table: &Table<'_>, state: StateId) -> usize {
    table.automaton.states[table.rows[state.index()].origin.index()].core
}

impl Decision {
    /// `shift`, `reduce` or `error`.
    pub(super) fn choice(self) -> &'static str {
        match self.verdict {
            Verdict::Shift => "shift",
            Verdict::Reduce => "reduce",
            Verdict::Error => "error",
        }
    }

    /// "* binds tighter than +", "+ is %left".
    pub(super) fn reason(self, grammar: &Grammar) -> String {
        let (token, production) = (&grammar[self.token], &grammar[self.production]);
        let (of_token, of_rule) = token.precedence.zip(production.precedence).expect("precedence decided it");
        let is_marked = |symbol: &&Symbol| matches!(symbol, Symbol::Terminal(id) if grammar[*id].precedence.is_some_and(|own| own == of_rule));
        let rule = match (&production.precedence_name, production.rhs.iter().rfind(is_marked)) {
            (Some(marker), _) => format!("%prec {marker}"),
            (None, Some(&last)) => grammar.name(last).into(),
            (None, None) => "the rule".into(),
        };
        let (token, directive) = (&token.name, of_token.associativity.directive());
        match of_token.level.cmp(&of_rule.level) {
            Ordering::Greater => format!("{token} binds tighter than {rule}"),
            Ordering::Less => format!("{rule} binds tighter than {token}"),
            Ordering::Equal if *token == rule => format!("{token} is {directive}"),
            Ordering::Equal => format!("{rule} and {token} share a {directive} line"),
        }
    }
}

impl crate::grammar::ErrorRule {
    /// "insert i", "delete", or that the search finds the edit.
    pub(crate) fn edit_in_words(&self, grammar: &Grammar) -> String {
        let word = |word: &Word| word.text.clone().unwrap_or_else(|| grammar[word.terminal].name.clone());
        let inserted = self.insert.iter().map(word).collect::<Vec<_>>().join(" ");
        match (self.delete, inserted.is_empty()) {
            (true, true) => "delete".into(),
            (true, false) => format!("replace by {inserted}"),
            (false, false) => format!("insert {inserted}"),
            (false, true) => "search for a repair".into(),
        }
    }
}
