//! The first layer: the grammar's own `%error` rules.

use super::machine::Top;
use super::repair::Reach;
use super::{Change, Plan, Recoverer};
use crate::tables::{ErrorRule, Word};

/// How far before the error a wrong word may be. `elif x` shows only at `x`, since `elif` is a good name.
const LOOK_BACK: usize = 32;

/// A rule that fits.
pub(super) struct FoundRule<'r> {
    pub rule: &'r ErrorRule<'r>,
    /// The tokens that it was for.
    pub tokens: std::ops::Range<usize>,
    pub has_edit: bool,
    /// Whether the token after its edit parses. If not, the mistake may be another than the rule is for.
    pub is_confirmed: bool,
    pub plan: Option<Plan>,
}

impl<'r> Recoverer<'r> {
    /// The first rule that fits the error at `at`.
    pub(super) fn find_rule(&mut self, at: usize) -> Option<FoundRule<'r>> {
        let top = self.machine.last();
        let earliest = at.saturating_sub(LOOK_BACK).max(self.floor.1);
        let line_start = self.stream.last_line_start(earliest..=at).unwrap_or(earliest);
        for (index, rule) in self.tables.error_rules.iter().enumerate() {
            for words in rule.found {
                let first = match words {
                    [Word { text: None, .. }] => at,
                    _ => line_start.min(at.saturating_sub(words.len())).max(earliest),
                };
                for start in (first..=at).rev() {
                    if let Some(found) = self.try_rule(index, words, start, (top, at)) {
                        return Some(found);
                    }
                }
            }
        }
        None
    }

    fn try_rule(
        &mut self,
        index: usize,
        words: &[Word<'_>],
        start: usize,
        (top, at): (Top, usize),
    ) -> Option<FoundRule<'r>> {
        let (rule, stream) = (&self.tables.error_rules[index], &self.stream);
        let is_there = |(position, word): (usize, &Word<'_>)| {
            stream.kind(position) == word.terminal && word.text.is_none_or(|text| stream.text(position) == text)
        };
        if !(start..).zip(words).all(is_there) {
            return None;
        }
        let from = self.stack_at(start, top);
        let (is_covered, depth) = self.machine.trial(|machine| {
            let chain = machine.completions(from);
            let covers = |states: &[usize]| chain.iter().any(|&top| states.binary_search(&machine.state(top)).is_ok());
            (rule.states.is_none_or(covers), machine.node(chain[chain.len() - 1]).depth)
        });
        // An insertion may follow one by the same rule only if that closed something. So rules cannot loop.
        let would_loop =
            start == self.floor.1 && self.applied.iter().any(|&(earlier, then)| earlier == index && depth >= then);
        if !is_covered || would_loop {
            return None;
        }

        let tokens = start..start + words.len();
        let (mut plan, mut is_confirmed) = (None, false);
        if rule.delete || !rule.insert.is_empty() {
            let insert: Vec<usize> = rule.insert.iter().map(|word| word.terminal).collect();
            let change = Change { at: start, delete: if rule.delete { words.len() } else { 0 }, insert };
            let reach = self.reach_of(from, &change, at.max(change.end()) + 1);
            // An edit before the error has to be what mends it. One that cannot be made is left to the search.
            if start < at && reach <= Some(Reach::Stops(at)) {
                return None;
            }
            is_confirmed = reach > Some(Reach::Stops(change.end()));
            plan = reach.map(|_| Plan::new(from, vec![change]));
        }
        if start != self.floor.1 {
            self.applied.clear();
            self.floor = (from, start);
        }
        self.applied.push((index, depth));
        Some(FoundRule { rule, tokens, has_edit: plan.is_some(), is_confirmed, plan })
    }
}
