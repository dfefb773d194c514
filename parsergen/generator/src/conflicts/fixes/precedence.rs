//! Precedence lines and `%prec` as fixes.
//!
//! Precedence leaves the automaton as it is, so a trial only has to settle the contested cells again.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Fix, Span};
use rustc_hash::FxHashMap;

use super::operators::{CUSTOM, UNKNOWN};
use super::places::{alternative_end, declarations_end, line_start};
use super::tried::{Trials, Tried};
use crate::Associativity::{Left, Right, Unspecified};
use crate::case::snake;
use crate::conflicts::conflict::Conflict;
use crate::conflicts::{causes, wording};
use crate::diff::Loss;
use crate::lr::contest::{Contest, Winner};
use crate::{Associativity, Grammar, Location, Notation, Precedence, ProductionId, StateId, Table, TerminalId};

/// A precedence line to add.
#[derive(Clone)]
struct Line {
    /// It goes before the existing line of this level, or else after all.
    before: Option<u32>,
    associativity: Associativity,
    tokens: Vec<TerminalId>,
    /// Whether it is for the marker that the reduced alternative then names with `%prec`.
    is_marker: bool,
}

/// Lines that remove some conflicts, and whether the shown one then shifts.
struct Working {
    lines: Vec<Line>,
    removes: Vec<usize>,
    shifts: bool,
}

/// A cell with several actions before precedence.
struct Contested {
    state: StateId,
    token: TerminalId,
    shifts: bool,
    reductions: Vec<ProductionId>,
}

/// What a cell comes to: its winner, and how many actions are left in it.
type Settlement = (Option<Winner>, usize);

pub(super) struct PrecedenceTrials<'t> {
    table: &'t Table<'t>,
    copy: Grammar,
    cells: Vec<Contested>,
    /// The existing lines, each by one of its members, the loosest first.
    levels: Vec<Precedence>,
}

impl<'t> PrecedenceTrials<'t> {
    pub fn new(table: &'t Table<'t>) -> PrecedenceTrials<'t> {
        let (grammar, automaton) = (table.grammar, &table.automaton);
        let mut cells = Vec::new();
        for (state, row) in table.states().zip(&table.rows) {
            let (core, lookaheads) = (automaton.core(row.origin), &automaton.states[row.origin.index()].lookaheads);
            cells.extend(automaton.contested(grammar, row.origin).terminals().map(|token| {
                let present = core.reductions.iter().zip(lookaheads).filter(|(_, set)| set.contains(token.index()));
                Contested {
                    state,
                    token,
                    shifts: core.takes(token),
                    reductions: present.map(|(&each, _)| each).collect(),
                }
            }));
        }
        let all = grammar
            .terminals
            .iter()
            .map(|each| each.precedence)
            .chain(grammar.productions.iter().map(|each| each.precedence));
        let mut levels: Vec<Precedence> = all.flatten().collect();
        sort_by_key(&mut levels, |each| (each.level, each.location));
        levels.dedup_by_key(|each| each.level);
        PrecedenceTrials { table, copy: grammar.clone(), cells, levels }
    }

    /// The best fix under which the shown conflict shifts, and the best under which it reduces. If the best loses a
    /// sentence, one that settles less and loses none goes with it.
    pub fn find(&mut self, trials: &mut Trials<'_>, conflicts: &[Conflict], cause: &[usize]) -> Vec<Tried> {
        const MOST_TRIALS: usize = 3;

        let (shown, working) = (&conflicts[cause[0]], self.working(conflicts, cause));
        let mut found = Vec::new();
        for shifts in working.first().map(|first| [first.shifts, !first.shifts]).into_iter().flatten() {
            let mut alike: Vec<&Working> = working.iter().filter(|each| each.shifts == shifts).collect();
            sort_by_key(&mut alike, |each| std::cmp::Reverse(each.removes.len()));
            for (rank, Working { lines, removes, .. }) in alike.into_iter().take(MOST_TRIALS).enumerate() {
                self.apply(lines, shown.second);
                let Some(changed) = trials.table_of(&self.copy) else { break };
                let loss = trials.loss(&changed, conflicts, removes, &[]);
                // An action that is not one side of an ambiguity may be needed by an input that was not found.
                let is_safe = loss == Loss::None || removes.iter().all(|&index| conflicts[index].ambiguous);
                let (mut fix, is_harmless) = (self.fix(lines, shown, shifts), loss.is_none());
                if !is_safe && loss == Loss::NoneFound {
                    fix.message += "; any input that needs the other action is refused";
                }
                if rank == 0 || is_harmless {
                    found.push(Tried { fix, removes: removes.clone(), loss, is_safe });
                }
                if is_harmless {
                    break;
                }
            }
        }
        found
    }

    /// The candidates that settle the shown conflict and change nothing outside its cause, one for each outcome.
    fn working(&mut self, conflicts: &[Conflict], cause: &[usize]) -> Vec<Working> {
        let shown = &conflicts[cause[0]];
        let members: FxHashMap<_, _> =
            cause.iter().map(|&index| ((conflicts[index].state, conflicts[index].token), index)).collect();
        let before = settle(self.table.grammar, &self.cells);
        let (mut working, mut outcomes) = (Vec::new(), Vec::new());
        for lines in self.candidates(conflicts, cause) {
            self.apply(&lines, shown.second);
            let (mut removes, mut shifts, mut is_harmless) = (Vec::new(), None, true);
            let after = settle(&self.copy, &self.cells);
            for ((cell, old), &new) in self.cells.iter().zip(&before).zip(&after) {
                match members.get(&(cell.state, cell.token)) {
                    Some(&index) if new.1 < old.1 && (new.1 == 1 || new.0 != Some(Winner::Shift)) => {
                        removes.push(index);
                        shifts = shifts.or((index == cause[0]).then_some(new.0 == Some(Winner::Shift)));
                    }
                    // Nothing else may change, not even for the better: that would be settled unseen.
                    _ => is_harmless &= new == *old,
                }
            }
            if let Some(shifts) = shifts.filter(|_| is_harmless && !outcomes.contains(&after)) {
                outcomes.push(after);
                working.push(Working { lines, removes, shifts });
            }
        }
        working
    }

    fn candidates(&self, conflicts: &[Conflict], cause: &[usize]) -> Vec<Vec<Line>> {
        let (grammar, shown) = (self.table.grammar, &conflicts[cause[0]]);
        let lacking = |tokens: &mut dyn Iterator<Item = TerminalId>| {
            let mut tokens: Vec<_> =
                tokens.filter(|&token| token != TerminalId::END && grammar[token].precedence.is_none()).collect();
            sort_by_key(&mut tokens, |&it| it);
            tokens.dedup();
            tokens
        };
        let own = lacking(
            &mut cause.iter().filter_map(|&index| causes::precedence_token(grammar, &grammar[conflicts[index].second])),
        );
        let next = lacking(&mut cause.iter().map(|&index| conflicts[index].token));
        let all = lacking(&mut own.iter().chain(&next).copied());
        let line = |before, associativity, tokens: &[TerminalId]| Line {
            before,
            associativity,
            tokens: tokens.to_vec(),
            is_marker: false,
        };
        let ends = [None, self.levels.first().map(|loosest| loosest.level)];

        let (mut candidates, mut is_varied) = (Vec::new(), false);
        if causes::is_between_operators(self.table, shown) {
            let customary = self.customary(&all);
            // One line for operators so unlike would settle many groupings that the message does not show.
            is_varied = customary.iter().filter(|line| !line.tokens.is_empty()).count() > 2;
            candidates.push(customary);
            candidates.extend([Left, Right].into_iter().flat_map(|side| ends.map(|end| vec![line(end, side, &all)])));
        }
        // The shift first, which is what a dangling `else` wants.
        let marker = |before| Line { is_marker: true, ..line(before, Unspecified, &[]) };
        let can_mark = grammar[shown.second].precedence_name.is_none() && !grammar[grammar[shown.second].lhs].is_helper;
        for (first, second) in [(ends[1], None), (None, ends[1]), (None, None), (ends[1], ends[1])] {
            let ahead = line(second, Unspecified, &next);
            let mut behind = [can_mark.then(|| marker(first)), Some(line(first, Unspecified, &own))];
            // A keyword such as `then` can speak for its alternative, but `)` ends too many others.
            let is_word = |&token: &TerminalId| grammar[token].name.contains(char::is_alphabetic);
            behind.rotate_left(usize::from(!own.is_empty() && own.iter().all(is_word)));
            for behind in
                behind.into_iter().flatten().filter(|behind| behind.tokens.iter().all(|token| !next.contains(token)))
            {
                candidates.extend([vec![behind.clone(), ahead.clone()], vec![ahead.clone(), behind]]);
            }
        }
        candidates.extend([Right, Left].into_iter().flat_map(|side| ends.map(|end| vec![line(end, side, &all)])));
        if is_varied {
            candidates.extract_if(1.., |lines| lines.iter().any(|line| line.tokens.len() > 1)).for_each(drop);
        }
        for lines in &mut candidates {
            lines.retain(|line| line.is_marker || !line.tokens.is_empty());
            sort_by_key(lines, |line| line.before.unwrap_or(u32::MAX));
        }
        candidates
    }

    /// Lines that give these operators the precedence that they usually have. None, if all are unknown.
    fn customary(&self, tokens: &[TerminalId]) -> Vec<Line> {
        let grammar = self.table.grammar;
        let rank = |token: TerminalId| {
            let text = grammar[token].literal.as_ref().unwrap_or(&grammar[token].name).to_lowercase();
            CUSTOM.iter().position(|(_, operators)| operators.split(' ').any(|operator| operator == text))
        };
        if tokens.iter().all(|&token| rank(token).is_none()) {
            return Vec::new();
        }
        let existing: Vec<_> =
            grammar.terminals().filter_map(|(id, each)| Some((rank(id)?, each.precedence?.level))).collect();
        let lines = CUSTOM.iter().enumerate().map(|(own, &(associativity, operators))| {
            let belongs = |&token: &TerminalId| rank(token).map_or(operators == UNKNOWN, |rank| rank == own);
            // Right before the next tighter operator that the grammar has, or else right after the last looser one.
            let tighter = existing.iter().filter(|&&(rank, _)| rank > own).min().map(|&(_, level)| level);
            let looser = existing.iter().map(|&(_, level)| level).max();
            let before =
                tighter.or_else(|| self.levels.iter().map(|each| each.level).find(|&level| Some(level) > looser));
            Line { before, associativity, tokens: tokens.iter().copied().filter(belongs).collect(), is_marker: false }
        });
        lines.collect()
    }

    /// Makes the copy what the grammar would be with these lines.
    fn apply(&mut self, lines: &[Line], marked: ProductionId) {
        const ROOM: u32 = CUSTOM.len() as u32 + 1;

        let grammar = self.table.grammar;
        let rank = |level: Option<u32>| {
            self.levels.partition_point(|each| level.is_none_or(|level| each.level < level)) as u32
        };
        let spread = |old: Option<Precedence>| {
            old.map(|old| Precedence { level: (rank(Some(old.level)) + 1) * ROOM - 1, ..old })
        };
        for (copy, terminal) in self.copy.terminals.iter_mut().zip(&grammar.terminals) {
            copy.precedence = spread(terminal.precedence);
        }
        let mut marker = None;
        for (line, index) in lines.iter().zip(0..) {
            let precedence = Some(Precedence {
                level: rank(line.before) * ROOM + index,
                associativity: line.associativity,
                location: Location::default(),
            });
            line.tokens.iter().for_each(|token| self.copy.terminals[token.index()].precedence = precedence);
            marker = marker.or(precedence.filter(|_| line.is_marker));
        }
        for (copy, production) in self.copy.productions.iter_mut().zip(&grammar.productions) {
            copy.precedence = match &production.precedence_name {
                _ if marker.is_some() && production.location == grammar[marked].location => marker,
                Some(_) if production.precedence.is_some() => spread(production.precedence),
                _ => causes::precedence_token(grammar, production)
                    .and_then(|token| self.copy.terminals[token.index()].precedence),
            };
        }
    }

    fn fix(&self, lines: &[Line], shown: &Conflict, shifts: bool) -> Fix {
        let (grammar, production) = (self.table.grammar, &self.table.grammar[shown.second]);
        let text = grammar.sources[FileId::default()].text();
        let mut marker =
            format!("{}_END", snake(&grammar[production.lhs].name).to_uppercase()).trim_start_matches('_').to_owned();
        while text.contains(&marker) {
            marker += "_TOO";
        }
        let mut edits: Vec<(Option<u32>, String)> = Vec::new();
        let mut steps = Vec::new();
        for group in lines.chunk_by(|left, right| left.before == right.before) {
            let written = group.iter().map(|line| {
                let names = line
                    .tokens
                    .iter()
                    .map(|&token| grammar[token].name.as_str())
                    .chain(line.is_marker.then_some(&*marker));
                let end = if grammar.notation == Notation::Native { ";" } else { "" };
                format!("{} {}{end}", line.associativity.directive(), names.collect::<Vec<_>>().join(" "))
            });
            let written: Vec<String> = written.collect();
            let (offset, place) = self.place(group[0].before);
            steps.push(format!("add `{}`{place}", written.join("` and under it `")));
            edits.push((offset, written.join("\n") + "\n"));
        }
        if lines.iter().any(|line| line.is_marker) {
            let (line, end) = alternative_end(grammar, production.location);
            steps.push(format!("end the alternative on line {line} with `%prec {marker}`"));
            edits.push((end, format!(" %prec {marker}")));
        }
        let fix = Fix::new(format!("{}: {}", steps.join(", and "), wording::meaning(grammar, shown, shifts)));
        let edits: Option<Vec<_>> = edits.into_iter().map(|(offset, text)| Some((offset?, text))).collect();
        let mut edits = edits.unwrap_or_default();
        sort_by_key(&mut edits, |&(offset, _)| offset);
        edits.into_iter().fold(fix, |fix, (offset, text)| fix.replace(Span::empty(offset), text))
    }

    /// Where a line goes: its offset if that is in the first file, and in words.
    fn place(&self, before: Option<u32>) -> (Option<u32>, String) {
        let sources = &self.table.grammar.sources;
        let Some(neighbour) = self.levels.iter().find(|each| Some(each.level) == before).or(self.levels.last()) else {
            return (Some(declarations_end(self.table)), String::new());
        };
        let (Location { file, span }, text) = (neighbour.location, sources[neighbour.location.file].text());
        let directive =
            text[..span.start as usize].rfind(neighbour.associativity.directive()).unwrap_or(span.start as usize);
        let line = sources[file].line_number(directive as u32);
        let (offset, words) = match before {
            Some(_) if text[line_start(text, directive) as usize..directive].trim().is_empty() => {
                (Some(line_start(text, directive)), format!(" before line {line}"))
            }
            Some(_) => (Some(directive as u32), format!(" before line {line}")),
            None => (
                Some(declarations_end(self.table)).filter(|&end| end >= span.end),
                " after the other precedence lines".into(),
            ),
        };
        (offset.filter(|_| file == FileId::default()), words)
    }
}

fn settle(grammar: &Grammar, cells: &[Contested]) -> Vec<Settlement> {
    let contests =
        cells.iter().map(|cell| Contest::new(grammar, cell.token, cell.shifts, cell.reductions.iter().copied()));
    contests.map(|contest| (contest.winner(), contest.reductions.len() + usize::from(contest.shifts))).collect()
}
