//! Takes correct text on one stack of states, which is several times as quick as the [`pass`], and calls that only for
//! an [`Excerpt`] around each error.
//!
//! Where an excerpt starts depends on the text alone. So a generated parser, which comes here at a checkpoint, gets the
//! same errors as the interpreter, which starts here.

use super::excerpt::Excerpt;
use super::log::Log;
use super::options::{Input, Options};
use super::outcome::Outcome;
use super::pass::{self, End};
use crate::parse::{Checkpoint, LOOK_BACK, MOST_READINGS, Origin, Progress, Recent, Resumable, Step};
use crate::tables::Tables;
use crate::text::MAX_SOURCE_BYTES;
use crate::tokens::{Blocks, Token, scan_from};

/// A shorter text with an error is mended as a whole, which takes a few milliseconds and has all the evidence.
const LEAST_BYTES: usize = 1 << 16;
/// How many tokens after an error are surveyed.
const LOOK_AHEAD: usize = 3_000;

/// Parses from the start symbol with the index `start`.
pub fn parse(tables: &Tables<'_>, start: usize, input: Input<'_>, options: &Options) -> Outcome {
    let from = Checkpoint::start(start, tables.first_offset(input.source), usize::MAX);
    let skimmed = skim(tables, input, options, (from, &mut Blocks::default()), &|_| false);
    skimmed.map_or_else(|| pass::whole(tables, start, input, options), |(outcome, _)| outcome)
}

/// Whether an error in an input is mended in an excerpt.
pub(crate) fn is_large(input: Input<'_>) -> bool {
    input.tokens.is_none() && (LEAST_BYTES..=MAX_SOURCE_BYTES).contains(&input.source.len())
}

/// Parses on from a checkpoint. After a repair it stops in the first state that `is_last` takes, and gives the parser.
///
/// `None` if only a pass over the whole input will do.
pub(crate) fn skim(
    tables: &Tables<'_>,
    input: Input<'_>,
    options: &Options,
    (from, blocks): (Checkpoint, &mut Blocks),
    is_last: &dyn Fn(usize) -> bool,
) -> Option<(Outcome, Option<Checkpoint>)> {
    let is_simple = input.tokens.is_none() && input.derivations <= 1 && !input.explains;
    let lexer = input.lexer.filter(|_| is_simple && input.source.len() <= MAX_SOURCE_BYTES)?;
    let mut parser = Resumable::new(tables, 0, input.source, lexer, std::mem::take(blocks));
    parser.at = from;
    let mut skim = Skim { tables, input, options, parser, outcome: Outcome::new(), log: Log::default() };
    let end = skim.run(is_last);

    let Skim { parser, mut outcome, log, .. } = skim;
    *blocks = parser.reader.blocks;
    let goes_on = end? == Progress::Paused;
    // Most of a large text cannot have been lost in excerpts, unless the parse stopped early.
    let is_stopped = !outcome.is_complete && !goes_on;
    outcome.errors = log.finish(input, options.recovery, is_stopped.then_some(outcome.tokens.len()));
    Some((outcome, goes_on.then_some(parser.at)))
}

struct Skim<'s> {
    tables: &'s Tables<'s>,
    input: Input<'s>,
    options: &'s Options,
    parser: Resumable<'s>,
    outcome: Outcome,
    log: Log,
}

/// The numbers of steps, tokens and readings of an outcome.
type Sizes = (usize, usize, u64);

impl Skim<'_> {
    fn run(&mut self, is_last: &dyn Fn(usize) -> bool) -> Option<Progress> {
        loop {
            let mut recent = Recent::new(self.parser.at.clone(), self.sizes());
            let mut due = self.parser.at.position + self.parser.at.interval();
            loop {
                if !self.log.errors.is_empty() && is_last(self.parser.at.state) {
                    return Some(Progress::Paused);
                }
                match self.advance()? {
                    Progress::Paused if self.parser.at.position >= due => {
                        recent.keep(&self.parser.at, self.sizes());
                        due = self.parser.at.position + self.parser.at.interval();
                    }
                    Progress::Paused => {}
                    Progress::Accepted => {
                        self.outcome.is_complete = true;
                        return Some(Progress::Accepted);
                    }
                    Progress::Refused => break,
                }
            }
            match self.mend(recent)? {
                End::Early(after) => self.parser.at = after,
                End::Accepted => return Some(Progress::Accepted),
                End::Stopped => return Some(Progress::Refused),
            }
        }
    }

    fn sizes(&self) -> Sizes {
        (self.outcome.steps.len(), self.outcome.tokens.len(), self.outcome.readings)
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Progress> {
        let Outcome { steps, readings, tokens, .. } = &mut self.outcome;
        let (known, mut has_tie) = (steps.len(), false);
        let progress = self.parser.advance_and_inspect(steps, |forest| {
            *readings = (*readings * forest.readings().0).min(MOST_READINGS);
            has_tie = !forest.ties().is_empty();
        });
        for step in &steps[known..] {
            if let Step::Shift { terminal, span, origin: Origin::Written, .. } = *step {
                tokens.push(Token { kind: terminal as usize, span });
            }
        }
        // A fork may have been deeper than the stack is after it, and only the pass can place a tie.
        (!has_tie && self.parser.at.depth() + (steps.len() - known) <= self.options.max_depth).then_some(progress)
    }

    /// Goes back from an error, and has the pass read an excerpt from there.
    #[cold]
    fn mend(&mut self, recent: Recent<Sizes>) -> Option<End> {
        let (tables, Input { source, lexer, .. }) = (self.tables, self.input);
        let (position, offset) = (self.parser.at.position, self.parser.at.cursor.place);
        let lexer = lexer.filter(|_| is_large(self.input))?;
        let code_from = |offset| scan_from(tables, source, offset, lexer).filter(|it| it.kind <= tables.invalid());
        let horizon = code_from(offset).nth(LOOK_AHEAD).map(|token| token.span.start);

        let (earlier, (steps, tokens, readings)) = recent.well_before(position);
        self.outcome.steps.truncate(steps);
        self.outcome.tokens.truncate(tokens);
        (self.parser.at, self.outcome.readings) = (earlier, readings);
        while self.parser.at.position + LOOK_BACK < position {
            self.advance()?;
        }

        let excerpt = Excerpt { from: &self.parser.at, horizon, ends_early: true };
        let memory = (&mut self.parser.reader.blocks, &mut self.log, &mut self.outcome);
        let end = pass::over(tables, self.input, self.options, &excerpt, memory)?;
        if let (End::Stopped, Some(last)) = (&end, self.outcome.tokens.last()) {
            self.outcome.tokens.extend(code_from(last.span.end));
        }
        Some(end)
    }
}
