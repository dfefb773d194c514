//! The second layer: a search for the cheapest insertions, deletions and replacements.
//!
//! An LR parser notices a mistake at the first token that cannot follow, which may be well after the mistake. So, as in
//! Burke and Fisher's "A Practical Method for LR and LL Syntactic Error Diagnosis and Recovery", every single edit is
//! tried at the error and at the tokens before it. So are [pairs](super::pairs) of brackets. If none gets far,
//! clusters of edits are tried, the smallest first.
//!
//! The candidates then race: they parse on side by side, and the one that gets furthest wins. Those whose stacks become
//! equal have the same future and run as one, so the race costs little more than one parse. Ties go to the candidate
//! that makes the most [likely](super::likelihood) input.

use rustc_hash::FxHashSet;

use super::machine::{Fed, Top};
use super::{Change, Plan, Recoverer};
use crate::lexical::Meant;

/// How many tokens before the error are tried.
const LOOK_BACK: usize = 20;
/// How many tokens after an edit must parse for it to count.
const CONFIRMATION: usize = 3;
/// A single edit that gets this far past the error needs no rival with more edits.
const CONVINCING: usize = 8;
/// The most edits in one repair.
const MOST_EDITS: usize = 4;
/// The steps that each of the two searches, and each race, may take.
const BUDGET: usize = 40_000;
/// The lead in bits at which the likeliest repair is no longer a guess.
const CLEAR_LEAD: f32 = 3.0;

/// How far a trial parse got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// It failed at this position.
    Stops(usize),
    /// It was accepted, or ran until there was nothing more to learn.
    Enough,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub plan: Plan,
    /// Its stack, when the token at `position` is next.
    pub top: Top,
    pub position: usize,
}

impl Recoverer<'_> {
    pub(super) fn repair(&mut self, top: Top, at: usize) -> Option<Plan> {
        let hints = self.indentation_hints(at);
        let mut singles = self.single_edits(top, at, &hints);
        singles.extend(self.pairs(top, at));
        let single = self.race(singles, at, &hints);
        self.machine.rewind(top);
        let reach = single.as_ref().map_or(Reach::Stops(at), |&(_, reach)| reach);
        // Each of several short lines may lack its `;`.
        let ends_line =
            single.as_ref().is_some_and(|(plan, _)| plan.changes[0].delete == 0 && plan.changes[0].at == at)
                && self.stream.is_text()
                && self.stream.starts_line(at);
        let convincing = if ends_line { self.line_end(at).clamp(at + 2, at + CONVINCING) } else { at + CONVINCING };
        if reach >= Reach::Stops(convincing) {
            return single.map(|(plan, _)| plan);
        }
        if at == self.stream.len()
            && let Some(insert) = self.completion(top, at)
        {
            return Some(Plan::new(top, vec![Change { at, delete: 0, insert }]));
        }
        let clusters = self.clusters(top, at);
        let cluster = self.race(clusters, at, &hints).filter(|&(_, further)| further > reach);
        self.machine.rewind(top);
        let is_confirmed = |(plan, reach): &(Plan, Reach)| {
            let end = plan.changes[0].end().max(at);
            *reach >= Reach::Stops((end + CONFIRMATION).min(self.line_end(at)))
                || (self.stream.is_invalid(at) && end > at)
        };
        let plan =
            cluster.map(|(plan, _)| first_mistake(plan, at)).or(single.filter(is_confirmed).map(|(plan, _)| plan));
        plan.map(|plan| Plan { is_clear: false, ..plan })
    }

    /// The position after the line of the error. What goes wrong from there on is more likely another mistake.
    fn line_end(&self, at: usize) -> usize {
        if self.stream.is_text() { self.stream.next_line(at) } else { usize::MAX }
    }

    /// How far the parse gets after a change, up to `limit`. `None` if the change itself is refused.
    pub(super) fn reach_of(&mut self, from: Top, change: &Change, limit: usize) -> Option<Reach> {
        let last = self.machine.last();
        let changed = self.machine.insert_all(from, &change.insert, change.end());
        let reach = changed.map(|top| self.advance(top, change.end(), limit).err().unwrap_or(Reach::Enough));
        self.machine.rewind(last);
        reach
    }

    /// Parses on from `position` until the token at `limit` is next. Faults are read as what they were meant to be.
    pub(super) fn advance(&mut self, top: Top, position: usize, limit: usize) -> Result<Top, Reach> {
        let mut top = top;
        for position in position..limit {
            match self.stream.meant(position) {
                Meant::Nothing => {}
                Meant::Unknown => return Err(Reach::Stops(position)),
                Meant::Terminal(terminal) => match self.machine.read(top, terminal, position) {
                    Fed::Shifted(next) => top = next,
                    Fed::Accepted(_) => return Err(Reach::Enough),
                    Fed::Refused => return Err(Reach::Stops(position)),
                },
            }
        }
        Ok(top)
    }

    /// Each edit of one token at `position` that the stack takes, with the stack after it.
    fn edits(&mut self, top: Top, position: usize) -> Vec<(Change, Top)> {
        let can_delete = position < self.stream.len();
        let mut edits =
            Vec::from_iter(can_delete.then(|| (Change { at: position, delete: 1, insert: Vec::new() }, top)));
        for terminal in (1..self.tables.terminals.len()).filter(|&each| Some(each) != self.tables.error_terminal) {
            let Some(after) = self.machine.insert(top, terminal, position) else { continue };
            edits.push((Change { at: position, delete: 0, insert: vec![terminal] }, after));
            if can_delete && terminal != self.stream.kind(position) {
                edits.push((Change { at: position, delete: 1, insert: vec![terminal] }, after));
            }
        }
        edits
    }

    /// The single edits that get the parse past the error.
    fn single_edits(&mut self, top: Top, at: usize, hints: &[Change]) -> Vec<Candidate> {
        let earliest = if self.stream.is_invalid(at) { at } else { at.saturating_sub(LOOK_BACK).max(self.floor.1) };
        let deadline = self.machine.clock + BUDGET;
        let mut candidates = Vec::new();
        for position in (earliest..=at).rev() {
            let from = self.stack_at(position, top);
            for (change, after) in self.edits(from, position) {
                candidates.extend(self.past_error(Plan::new(from, vec![change]), after, at));
            }
            if self.machine.clock > deadline {
                break;
            }
        }
        let deadline = self.machine.clock + BUDGET;
        let with_marks = hints.iter().flat_map(|hint| self.with_marks(hint)).collect::<Vec<_>>();
        for change in hints.iter().filter(|change| change.at < earliest).cloned().chain(with_marks) {
            let from = self.stack_at(change.at, top);
            if self.machine.clock < deadline
                && let Some(after) = self.machine.insert_all(from, &change.insert, change.end())
            {
                candidates.extend(self.past_error(Plan::new(from, vec![change]), after, at));
            }
        }
        candidates
    }

    /// A line that is missing may have more than its closer, as `end;` and `},` do.
    fn with_marks(&self, hint: &Change) -> impl Iterator<Item = Change> {
        let line_before = self.stream.last_line_start(hint.at.saturating_sub(4 * LOOK_BACK)..hint.at);
        let ends_body =
            hint.delete == 0 && line_before.is_some_and(|at| self.stream.depth(at) > self.stream.depth(hint.at));
        let marks = self.tables.terminals.iter().enumerate();
        let marks = marks.filter(move |(_, info)| ends_body && matches!(info.literal, Some(";" | ",")));
        marks.map(|(mark, _)| Change { insert: vec![hint.insert[0], mark], ..hint.clone() })
    }

    fn past_error(&mut self, plan: Plan, top: Top, at: usize) -> Option<Candidate> {
        let (last, position) = (self.machine.last(), plan.changes[0].end());
        // The end is not read here, so that accepting it is left to the race.
        let limit = (at + 1).min(self.stream.len()).max(position);
        let candidate = self.advance(top, position, limit).ok().map(|top| Candidate { plan, top, position: limit });
        if candidate.is_none() {
            self.machine.rewind(last);
        }
        candidate
    }

    /// The smallest clusters of edits, at most two tokens apart, that get the parse past the error.
    fn clusters(&mut self, top: Top, at: usize) -> Vec<Candidate> {
        let start = |position| {
            let from = self.stack_at(position, top);
            Candidate { plan: Plan::new(from, Vec::new()), top: from, position }
        };
        let mut frontier: Vec<_> = (at.saturating_sub(1).max(self.floor.1)..=at).rev().map(start).collect();
        let deadline = self.machine.clock + BUDGET;
        let line_end = self.line_end(at);
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for edits in 1..=MOST_EDITS {
            let mut next = Vec::new();
            for candidate in &frontier {
                // Another fault is another error.
                if self.machine.clock > deadline
                    || (candidate.position > at && self.stream.is_invalid(candidate.position))
                {
                    continue;
                }
                for (change, top) in self.edits(candidate.top, candidate.position) {
                    let (position, last) = (change.end(), self.machine.last());
                    if position > line_end {
                        continue;
                    }
                    let edited = |top, position| Candidate { plan: candidate.plan.with(&change), top, position };
                    let limit = position.max(at) + CONFIRMATION;
                    match self.advance(top, position, limit) {
                        Ok(_) | Err(Reach::Enough) if edits > 1 => found.push(edited(top, position)),
                        Err(Reach::Stops(stop)) if found.is_empty() && edits < MOST_EDITS => {
                            self.machine.rewind(last);
                            // The next edit goes where the parse stops, unless that is at a fault.
                            if !(position..stop).any(|each| self.stream.is_invalid(each))
                                && let Ok(top) = self.advance(top, position, stop)
                                && seen.insert((self.machine.fingerprint(top), stop))
                            {
                                next.push(edited(top, stop));
                            }
                        }
                        _ => {}
                    }
                }
            }
            if !found.is_empty() {
                break;
            }
            frontier = next;
        }
        found
    }

    /// The likeliest of the candidates that get furthest.
    fn race(&mut self, mut candidates: Vec<Candidate>, at: usize, hints: &[Change]) -> Option<(Plan, Reach)> {
        candidates.retain(|Candidate { plan: Plan { changes, .. }, .. }| {
            // A body may lack both braces, and have more mistakes between them.
            let opens = matches!(&changes[..], [only] if only.at == at && !only.insert.is_empty() && !self.starts_with_closer(only));
            !self.balance.is_upset_by(&self.stream, changes) || opens || changes[0].follows_one_of(hints)
        });
        let mut position = candidates.iter().map(|candidate| candidate.position).min()?;
        let mut waiting: Vec<usize> = (0..candidates.len()).collect();
        let mut runners: Vec<(Top, Vec<usize>)> = Vec::new();
        let deadline = self.machine.clock + BUDGET;
        let (reach, winners) = loop {
            let joining = waiting.extract_if(.., |&mut index| candidates[index].position == position);
            runners.extend(joining.map(|index| (candidates[index].top, vec![index])));
            self.merge_equal(&mut runners);
            let is_decided = runners.len() == 1 && position >= at + CONVINCING + MOST_EDITS;
            let is_blocked = position > at && self.stream.meant(position) == Meant::Unknown;
            if waiting.is_empty() && (is_decided || is_blocked || self.machine.clock > deadline) {
                break (Reach::Enough, runners);
            }
            let (mut ended, mut accepted) = (Vec::new(), Vec::new());
            for (top, members) in std::mem::take(&mut runners) {
                match self.advance(top, position, position + 1) {
                    Ok(top) => runners.push((top, members)),
                    Err(Reach::Enough) => accepted.push((top, members)),
                    Err(Reach::Stops(_)) => ended.push((top, members)),
                }
            }
            if !accepted.is_empty() {
                break (Reach::Enough, accepted);
            }
            if runners.is_empty() && waiting.is_empty() {
                break (Reach::Stops(position), ended);
            }
            position += 1;
        };
        let winners = winners.into_iter().flat_map(|(_, members)| members);
        let mut ranked: Vec<_> =
            winners.map(|index| (self.cost(&candidates[index].plan.changes, at, hints), index)).collect();
        ranked.sort_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(&right.1)));
        let (best_cost, best) = ranked.first().map(|&(cost, index)| (cost, &candidates[index].plan))?;
        let rivals = ranked.iter().map(|&(cost, index)| (cost, &candidates[index].plan.changes[..]));
        let mut rivals = rivals.filter(|(_, changes)| !self.is_same_text(changes, &best.changes));
        let is_clear = rivals.all(|(cost, rival)| self.rules_out(&best.changes[0], rival, cost - best_cost, hints));
        let is_clear = is_clear && !self.balance.is_upset_alone_by(&self.stream, &best.changes);
        Some((Plan { is_clear, ..best.clone() }, reach))
    }

    /// Whether the lead of the likeliest change over a rival leaves no doubt.
    fn rules_out(&self, best: &Change, rival: &[Change], lead: f32, hints: &[Change]) -> bool {
        let (0, &[inserted]) = (best.delete, &best.insert[..]) else { return lead >= CLEAR_LEAD };
        let info = &self.tables.terminals[inserted];
        let is_same_elsewhere = matches!(rival, [other] if other.delete == 0 && other.insert == best.insert);
        match info.literal {
            // Where a closer goes changes the meaning, and only the indentation is good evidence for that.
            _ if !info.closes.is_empty() && is_same_elsewhere => {
                let is_hinted = |change| hints.contains(change) && self.stream.starts_line(change.at);
                is_hinted(best) && lead >= CLEAR_LEAD
            }
            // An operator is seldom forgotten, so any other reading is in the running.
            Some(text) if text.contains(['=', '+', '-', '*', '/', '<', '>', '&', '|']) => false,
            _ => lead >= CLEAR_LEAD,
        }
    }

    fn merge_equal(&self, runners: &mut Vec<(Top, Vec<usize>)>) {
        if runners.len() > 1 {
            runners.sort_by_cached_key(|&(top, _)| self.machine.fingerprint(top));
            runners.dedup_by(|(top, members), (kept, others)| {
                let is_same = self.machine.same_states(*top, *kept);
                others.extend(members.drain(..if is_same { members.len() } else { 0 }));
                is_same
            });
        }
    }

    /// Whether two single edits give the same tokens, as do the two ways to delete one of `;;`.
    fn is_same_text(&self, left: &[Change], right: &[Change]) -> bool {
        let ([one], [other]) = (left, right) else { return left == right };
        let (first, last) = (one.at.min(other.at), one.end().max(other.end()));
        let kinds = |change: &Change| -> Vec<usize> {
            let kinds = |range: std::ops::Range<usize>| range.map(|position| self.stream.kind(position));
            kinds(first..change.at).chain(change.insert.iter().copied()).chain(kinds(change.end()..last)).collect()
        };
        last - first <= LOOK_BACK && kinds(one) == kinds(other)
    }
}

impl Plan {
    fn with(&self, change: &Change) -> Plan {
        let mut plan = self.clone();
        match plan.changes.last_mut().filter(|last| last.end() == change.at) {
            Some(last) => {
                last.delete += change.delete;
                last.insert.extend(&change.insert);
            }
            None => plan.changes.push(change.clone()),
        }
        plan
    }
}

/// Leaves out the edits that come after two good tokens past the error. They are another mistake, with its own message.
fn first_mistake(mut plan: Plan, at: usize) -> Plan {
    let is_apart = |pair: &[Change]| pair[1].at > at && pair[1].at >= pair[0].end().max(at) + 2;
    if let Some(last) = plan.changes.windows(2).position(is_apart) {
        plan.changes.truncate(last + 1);
    }
    plan
}
