//! The errors of a parse, one for each mistake. A mistake may take several repairs, and a habit repeats itself.

use super::choose::{Choice, Mistake};
use super::error::{ErrorKind, Strategy, SyntaxError, Trust};
use super::evidence::Survey;
use super::options::{Input, Recovery};
use super::plan::Habit;
use super::scene::Scene;
use super::word;
use crate::tables::Role;
use crate::text::Basis;
use crate::tokens::Flaw;

/// What makes two errors the same mistake made twice.
#[derive(PartialEq, Eq)]
enum Signature {
    /// A habit, anywhere in the input, with the terminals that mend it.
    Habit(Habit, Vec<usize>),
    WrongQuotes,
    /// One kind of token for another, within one statement on one line.
    Replacement(usize, usize),
}

#[derive(Default)]
pub(super) struct Log {
    pub errors: Vec<SyntaxError>,
    /// Errors before this offset are part of the last one.
    quiet_until: u32,
    /// So are guesses before this one: what follows a guess in its statement, on its line, cannot be judged.
    guessing_until: u32,
    /// Each with the index of its error, the position where it last showed, and how often it has.
    signatures: Vec<(Signature, usize, usize, usize)>,
    /// How many repairs were made, and how many of them repeated a habit.
    repairs: usize,
    repeats: usize,
}

impl Log {
    /// What is held against the limit of errors. A habit that repeats itself is one error, and counts for little.
    pub fn count(&self) -> usize {
        self.repairs - self.repeats + self.repeats / 100
    }

    /// Takes the positions of a pass, whose errors start at an index, from its survey to the text.
    pub fn end_pass(&mut self, first_error: usize, in_text: &dyn Fn(usize) -> usize) {
        self.errors[first_error..].iter_mut().for_each(|error| error.at = in_text(error.at));
        self.signatures.retain(|(signature, ..)| !matches!(signature, Signature::Replacement(..)));
    }

    /// The errors as they are reported. With the number of the input's `tokens`, they may be summed up as one.
    pub fn finish(mut self, input: Input<'_>, recovery: Recovery, tokens: Option<usize>) -> Vec<SyntaxError> {
        if recovery == Recovery::Full {
            tokens.filter(|_| input.lexer.is_some()).into_iter().for_each(|tokens| self.sum_up(tokens));
            self.doubt_after_guesses();
        }
        let basis = if self.errors.is_empty() { Basis::default() } else { Basis::of(input.source) };
        for error in &mut self.errors {
            error.basis = basis;
            error.fix.iter_mut().chain(&mut error.other_fix).for_each(|fix| fix.basis = basis);
        }
        self.errors
    }

    /// Adds an error, unless it belongs to an earlier one. `repays` says that it evens the brackets which one upset.
    pub fn add(&mut self, scene: &Scene<'_>, choice: &Choice<'_>, error: SyntaxError, repays: bool) {
        let (survey, at) = (scene.survey, scene.at);
        let is_fresh_fault = scene.is_at_fault() && survey.starts_line(at);
        let is_guess = choice.trust == Trust::Guess && choice.strategy == Strategy::Repair;
        let quiet_until = self.quiet_until.max(if is_guess { self.guessing_until } else { 0 });
        let is_quiet = repays || survey.span(at, at + 1).start < quiet_until;
        self.guessing_until = if is_guess && !survey.starts_line(at) { end_of_statement(survey, at) } else { 0 };
        if choice.extent > 0 {
            let end = survey.span(choice.extent - 1, choice.extent).start + 1;
            self.quiet_until = self.quiet_until.max(end);
        }
        if choice.plan.is_none() {
            return self.errors.push(error);
        }
        self.repairs += 1;
        let signature = signature(survey, choice);
        if signature.as_ref().is_some_and(|signature| self.repeat(survey, signature, &error)) {
            self.repeats += 1;
        } else if !is_quiet || is_fresh_fault {
            self.signatures.retain(|other| Some(&other.0) != signature.as_ref());
            self.signatures.extend(signature.map(|signature| (signature, self.errors.len(), at, 1)));
            self.errors.push(error);
        } else if let Some(last) = self.errors.last_mut().filter(|_| !repays) {
            // It has this repair too now, which nobody has vouched for.
            distrust(last, Trust::Guess);
        }
    }

    /// Adds the fix of an error to that of an earlier one with the same signature, if there is one.
    fn repeat(&mut self, survey: &Survey<'_>, signature: &Signature, error: &SyntaxError) -> bool {
        let Some((_, index, position, count)) = self.signatures.iter_mut().find(|other| other.0 == *signature) else {
            return false;
        };
        let is_apart = |at: usize| survey.starts_line(at) || survey.is(at, |info| info.role == Role::Terminator);
        let is_last = *index + 1 == self.errors.len();
        let first = &mut self.errors[*index];
        let is_same = match signature {
            Signature::Replacement(..) => is_last && !(*position + 1..error.at).any(is_apart),
            // A fix that reaches over another would keep that from being applied.
            _ => is_last || first.trust == Trust::Guess,
        };
        let ends = first.fix.iter().flat_map(|fix| fix.replacements.last()).map(|last| last.span.end);
        let starts = error.fix.iter().flat_map(|fix| fix.replacements.first()).map(|first| first.span.start);
        if !is_same || first.fix.is_some() != error.fix.is_some() || ends.zip(starts).any(|(end, start)| start < end) {
            return false;
        }
        (*position, *count) = (error.at, *count + 1);
        if let (Some(fix), Some(more)) = (&mut first.fix, &error.fix) {
            fix.replacements.extend(more.replacements.iter().cloned());
        }
        word::repeated(first, error.span, *count);
        distrust(first, error.trust);
        true
    }

    /// A repair soon after a guess may only be making up for that.
    fn doubt_after_guesses(&mut self) {
        const TOKENS: usize = 40;

        for index in 1..self.errors.len() {
            let (last, error) = (&self.errors[index - 1], &self.errors[index]);
            if last.trust == Trust::Guess && error.trust == Trust::Likely && error.at < last.at + TOKENS {
                distrust(&mut self.errors[index], Trust::Guess);
            }
        }
    }

    /// Makes one error of all, if much of the input had to be thrown away or guessed at.
    fn sum_up(&mut self, tokens: usize) {
        const FEWEST_ERRORS: usize = 3;
        const FEWEST_TOKENS: usize = 20;

        let edits = || self.errors.iter().flat_map(|error| &error.edits);
        let read = self.errors.last().filter(|last| last.strategy == Strategy::Stop).map_or(tokens, |last| last.at);
        let guesses = || self.errors.iter().filter(|error| error.trust == Trust::Guess);
        let lost = guesses().filter(|error| error.strategy != Strategy::Rule).flat_map(|error| &error.edits);
        let is_mostly_lost = 5 * lost.map(|edit| edit.delete.max(1)).sum::<usize>() >= 2 * read;
        let guesses = guesses().count();
        let is_mostly_guessed = guesses >= 2 * FEWEST_ERRORS && 10 * guesses >= read;
        let is_foreign = read >= FEWEST_TOKENS
            && edits().count() >= FEWEST_ERRORS
            && self.errors[0].at < FEWEST_TOKENS
            && self.errors.iter().all(|error| error.kind != ErrorKind::Limit)
            && (is_mostly_lost || is_mostly_guessed);
        if is_foreign {
            let (edits, strategy) = (edits().cloned().collect(), self.errors[self.errors.len() - 1].strategy);
            let first = self.errors.swap_remove(0);
            let strategy = if strategy == Strategy::Stop { strategy } else { Strategy::Panic };
            self.errors = vec![SyntaxError { edits, strategy, ..word::other_language(first) }];
        }
    }
}

/// The offset at which the statement or the line of a position ends, if that is soon and lines mean something.
fn end_of_statement(survey: &Survey<'_>, at: usize) -> u32 {
    let next_line = survey.next_line(at);
    let has_lines = survey.is_text() && (next_line < survey.len() || survey.line_of(at) != Some(0));
    let end = (at..next_line).find(|&it| survey.is(it, |info| info.role == Role::Terminator)).unwrap_or(next_line);
    if has_lines && survey.starts_line(next_line) { survey.span(at, end).end } else { 0 }
}

fn signature(survey: &Survey<'_>, choice: &Choice<'_>) -> Option<Signature> {
    let [change] = &choice.plan.as_ref()?.changes[..] else { return None };
    match (&choice.mistake, change.delete, &change.insert[..]) {
        (&Mistake::Habit(habit @ (Habit::Foreign | Habit::Comment(_) | Habit::Unquoted)), ..) => {
            Some(Signature::Habit(habit, change.insert.clone()))
        }
        (Mistake::BadToken(fault), ..) => matches!(fault.flaw, Flaw::WrongQuotes(_)).then_some(Signature::WrongQuotes),
        (Mistake::Unexpected, 1, &[terminal]) if survey.is_text() && choice.strategy == Strategy::Repair => {
            Some(Signature::Replacement(survey.kind(change.at), terminal))
        }
        _ => None,
    }
}

/// Lowers the trust in an error to at most some level.
fn distrust(error: &mut SyntaxError, most: Trust) {
    error.trust = error.trust.min(most);
    error.fix.iter_mut().for_each(|fix| fix.certain &= most > Trust::Guess);
}
