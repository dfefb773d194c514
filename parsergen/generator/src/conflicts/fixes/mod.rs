//! Fixes for conflicts. Each is tried on a copy of the grammar, and kept only if it removes conflicts and adds none.
//! The copy is then compared with the grammar, so that a fix which loses a sentence can show it.

mod glr;
mod inlining;
mod method;
mod operators;
mod places;
mod precedence;
pub(super) mod preference;
mod rewriting;
mod tried;

use parsergen_runtime::Fix;
use parsergen_runtime::plumbing::sort_by_key;

use self::glr::GlrTrial;
use self::method::Methods;
use self::precedence::PrecedenceTrials;
use self::tried::{Trials, Tried};
use super::conflict::Conflict;
use super::wording;
use crate::Table;
use crate::diff::Loss;

pub(super) struct Fixer<'f> {
    trials: Trials<'f>,
    methods: Methods<'f>,
    precedence: Option<PrecedenceTrials<'f>>,
    glr: Option<GlrTrial>,
}

impl<'f> Fixer<'f> {
    /// The trials may take about `budget` steps, together.
    pub fn new(table: &'f Table<'f>, budget: usize) -> Fixer<'f> {
        Fixer { trials: Trials::new(table, budget), methods: Methods::default(), precedence: None, glr: None }
    }

    /// Finds the weakest method that avoids each conflict that no input really has.
    pub fn blame_method(&mut self, conflicts: &mut [Conflict]) {
        self.methods = Methods::blame(self.trials.table, conflicts);
    }

    /// The fixes for a cause, those that lose nothing first. They are also added to the conflicts that they remove.
    /// `marks` are fixes for the first of its conflicts that only choose between readings.
    pub fn find(&mut self, conflicts: &mut [Conflict], cause: &[usize], marks: Vec<Fix>) -> Vec<Fix> {
        let (trials, shown) = (&mut self.trials, &conflicts[cause[0]]);
        let table = trials.table;
        let is_mended = |tried: &[Tried]| tried.iter().any(|each| each.loss.is_none());
        let mut tried = Vec::from_iter(self.methods.fix(trials, conflicts, cause));
        if tried.is_empty() {
            tried.extend(inlining::find(trials, conflicts, cause));
            if !is_mended(&tried) {
                tried.extend(rewriting::merge(trials, conflicts, cause));
            }
            if !is_mended(&tried) && shown.is_shift_reduce() {
                let precedence = self.precedence.get_or_insert_with(|| PrecedenceTrials::new(table));
                tried.extend(precedence.find(trials, conflicts, cause));
            }
            let mark = |fix: Fix| Tried { fix, removes: vec![cause[0]], loss: Loss::None, is_safe: true };
            tried.extend(marks.into_iter().map(mark));
            if !is_mended(&tried) {
                tried.extend(rewriting::drop_one(trials, conflicts, cause));
            }
            if glr::could_mend(table, conflicts, cause) && trials.has_steps() {
                tried.extend(
                    self.glr.get_or_insert_with(|| GlrTrial::new(table, conflicts)).fix(table, conflicts, cause),
                );
            }
        }
        sort_by_key(&mut tried, |each| !each.loss.is_none());
        // Of several that lose nothing, only the first may be applied unasked, since they exclude each other.
        let chosen =
            tried.iter().position(|each| each.is_safe && each.loss.is_none() && !each.fix.replacements.is_empty());
        for (index, Tried { fix, removes, loss, .. }) in tried.iter_mut().enumerate() {
            fix.certain = chosen == Some(index);
            if let Loss::Of(sentence) = loss {
                fix.message += &format!("; this loses the sentence {}", wording::quoted(table.grammar, sentence));
            }
            removes.iter().for_each(|&index| conflicts[index].fixes.push(fix.clone()));
            if removes.len() < cause.len() && table.grammar.declared.directives.glr.is_none() {
                fix.message += &format!(" (this settles {} of the {} conflicts)", removes.len(), cause.len());
            }
        }
        tried.into_iter().map(|tried| tried.fix).collect()
    }
}
