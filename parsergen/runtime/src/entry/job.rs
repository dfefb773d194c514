//! A whole parse with a generated parser: the driver, and recovery if that gives up.
//!
//! Recovery gives a *patch*: the steps from one of the driver's checkpoints to where the driver can go on. The driver
//! can pop a phrase, but cannot take one apart. So it pops down to a stack that the patch passes through, and builds on from
//! there. If there is none, it reads the text before the checkpoint again.

use crate::parse::{Builder, Checkpoint, Course, Origin, Progress, Recent, Stack, Step, replay};
use crate::recovery::{self, Input, Options, Outcome, Parsed};
use crate::tables::{Numbering, Symbol, Tables};
use crate::text::MAX_SOURCE_BYTES;
use crate::tokens::{Blocks, Scanned};

/// A generated parser.
pub(super) trait Engine {
    /// Runs the driver for about `length` tokens.
    fn drive(&mut self, course: &mut Course, length: isize) -> Progress;

    /// What builds from some steps of recovery's.
    fn builder_for(&mut self, steps: &[Step]) -> &mut dyn Builder;
}

/// More tokens than any input has.
const TO_THE_END: isize = isize::MAX - 1;

pub(super) struct Job<'j> {
    pub tables: &'j Tables<'j>,
    pub numbering: Numbering<'j>,
    pub start: usize,
    pub input: Input<'j>,
    pub options: &'j Options,
}

impl Job<'_> {
    /// If there is a tree, it is the last value that the engine holds.
    pub fn run(&self, engine: &mut dyn Engine) -> Parsed<(), usize> {
        let mut course = Course { at: self.first(), blocks: Blocks::default(), comments: Vec::new() };
        let outcome = if recovery::is_large(self.input) {
            self.run_in_legs(engine, &mut course)
        } else {
            let fits = self.input.source.len() <= MAX_SOURCE_BYTES;
            (fits && engine.drive(&mut course, TO_THE_END) == Progress::Accepted).then(correct)
        };
        let outcome = outcome.unwrap_or_else(|| {
            let outcome = recovery::whole(self.tables, self.start, self.input, self.options);
            course.at = self.first();
            self.apply(engine, &mut course, (&self.first(), &outcome, None), 0);
            outcome
        });
        Parsed { tree: outcome.is_complete.then_some(()), errors: outcome.errors, comments: course.comments }
    }

    /// The driver at the start of the input.
    fn first(&self) -> Checkpoint {
        let place = if self.input.tokens.is_none() { self.tables.first_offset(self.input.source) } else { 0 };
        Checkpoint::start(self.numbering.own(self.start).unwrap_or(0), place, self.options.max_depth)
    }

    /// `None` if recovery needs all of the text.
    fn run_in_legs(&self, engine: &mut dyn Engine, course: &mut Course) -> Option<Outcome> {
        let mut recent = Recent::new(course.at.clone(), 0);
        for legs in 1.. {
            match leg(engine, course) {
                Progress::Paused => recent.keep(&course.at, legs),
                Progress::Accepted => return Some(correct()),
                Progress::Refused => break,
            }
        }
        // The driver has counted the token that it gave up on.
        let (from, legs) = recent.well_before(course.at.position.saturating_sub(1));
        let (from, given_up) = (self.for_recovery(&from), self.for_recovery(&course.at));

        // A second patch could need the text read again too, and so could a third. So the second goes to the end.
        for is_last in [false, true] {
            let hands_back = |state| !is_last && self.numbering.own(state).is_some();
            let start = (from.clone(), &mut course.blocks);
            let (mut patch, after) = recovery::skim(self.tables, self.input, self.options, start, &hands_back)?;
            let shared = if is_last { None } else { self.shared_stack(&given_up, &from, &patch) };
            if let Some((_, depth)) = shared {
                self.pop_to(depth, engine.builder_for(&[]), &mut course.at.stack, &given_up);
            } else if patch.is_complete || after.is_some() {
                course.at = self.first();
                course.comments.clear();
                (0..legs).for_each(|_| _ = leg(engine, course));
            }
            self.apply(engine, course, (&from, &patch, after.as_ref()), shared.map_or(0, |(steps, _)| steps));
            if after.is_none() || engine.drive(course, TO_THE_END) == Progress::Accepted {
                patch.is_complete |= after.is_some();
                return Some(patch);
            }
        }
        None
    }

    fn for_recovery(&self, at: &Checkpoint) -> Checkpoint {
        let mut copy = at.clone();
        copy.set_states(at.states().map(|state| self.numbering.packed(state)));
        copy.stack.set_limit(usize::MAX);
        copy
    }

    /// How many steps of a patch lead to the bottom of a stack, and to how much of it, before any token is changed.
    fn shared_stack(&self, goal: &Checkpoint, from: &Checkpoint, patch: &Outcome) -> Option<(usize, usize)> {
        let (mut at, unchanged) = (from.clone(), patch.detours.first()?.steps);
        for (index, &step) in patch.steps.iter().enumerate() {
            if at.is_under(goal) {
                return Some((index, at.depth()));
            }
            if index >= unchanged && !matches!(step, Step::Reduce { .. } | Step::Shift { origin: Origin::Implied, .. })
            {
                break;
            }
            at.take(&self.tables.packed, step);
        }
        None
    }

    /// Pops the driver's stack, which `copy` has with the states of the packed table.
    fn pop_to(&self, depth: usize, builder: &mut dyn Builder, stack: &mut Stack, copy: &Checkpoint) {
        for state in copy.states().rev().take(copy.depth() - depth) {
            let mark = stack.pop();
            if let Some(Symbol::Nonterminal(nonterminal)) = self.tables.symbol_before(state) {
                builder.discard(nonterminal, mark);
            }
        }
    }

    /// Builds a patch, of which the course has `built` some steps, and takes the course to where the patch ends.
    fn apply(
        &self,
        engine: &mut dyn Engine,
        course: &mut Course,
        (from, patch, after): (&Checkpoint, &Outcome, Option<&Checkpoint>),
        built: usize,
    ) {
        let (Input { source, tokens, lexer, .. }, at) = (self.input, &mut course.at);
        course.comments.truncate(course.comments.partition_point(|comment| comment.span.start < from.cursor.place));
        if let (None, Some(lexer)) = (tokens, lexer.filter(|_| source.len() <= MAX_SOURCE_BYTES)) {
            let range = from.cursor.place as usize..after.map_or(source.len(), |after| after.cursor.place as usize);
            Scanned { tables: self.tables, text: source, lexer }.comments_around(
                &patch.tokens,
                range,
                &mut course.comments,
            );
        }
        if patch.is_complete || after.is_some() {
            at.stack.set_limit(usize::MAX);
            replay(&self.tables.packed, &patch.steps[built..], (None, &mut at.stack), engine.builder_for(&patch.steps));
        }
        if let Some(after) = after {
            at.stack.set_limit(self.options.max_depth);
            at.set_states(after.states().filter_map(|state| self.numbering.own(state)));
            at.cursor = after.cursor;
        }
    }
}

fn leg(engine: &mut dyn Engine, course: &mut Course) -> Progress {
    engine.drive(course, course.at.interval() as isize)
}

fn correct() -> Outcome {
    Outcome { is_complete: true, ..Outcome::default() }
}
