//! The pass: reads tokens on a machine that can go back, and takes each error through the stages.

use super::account::Account;
use super::choose::choose;
use super::evidence::{Balance, Survey};
use super::excerpt::Excerpt;
use super::journal::{Detour, Journal};
use super::log::Log;
use super::options::{Input, Options, Recovery};
use super::outcome::Outcome;
use super::propose::{RuleUse, propose};
use super::rank::Ranker;
use super::scene::Scene;
use super::trials::{AnySupply, Parser, Trials};
use super::word::{self, Limit};
use crate::parse::{Checkpoint, Fed, Forest, Front, Graph, MOST_READINGS, Machine, NodeId, Origin, branches};
use crate::tables::{END, Tables};
use crate::text::MAX_SOURCE_BYTES;
use crate::tokens::{Blocks, Listed, Reader, Scanned, Token, scan_from};

/// After this many correct tokens, an excerpt's last repair has held.
const CALM: usize = 200;
/// An error that is nearer than this to the horizon has too little evidence after it.
const MARGIN: usize = 1_000;

/// Why a pass has ended.
pub(super) enum End {
    Accepted,
    /// With no tree.
    Stopped,
    /// Its repairs have held up to here.
    Early(Checkpoint),
}

/// Parses all of an input, from the start symbol with the index `start`.
pub(crate) fn whole(tables: &Tables<'_>, start: usize, input: Input<'_>, options: &Options) -> Outcome {
    let from = Checkpoint::start(start, tables.first_offset(input.source), usize::MAX);
    let (excerpt, mut log) = (Excerpt { from: &from, horizon: None, ends_early: false }, Log::default());
    let mut outcome = Outcome::new();
    over(tables, input, options, &excerpt, (&mut Blocks::default(), &mut log, &mut outcome));
    outcome.errors = log.finish(input, options.recovery, Some(outcome.tokens.len()));
    outcome
}

/// Parses an excerpt, and adds to the log and the outcome of the text before it. `None` if recovery needs more text.
pub(super) fn over(
    tables: &Tables<'_>,
    input: Input<'_>,
    options: &Options,
    excerpt: &Excerpt<'_>,
    (blocks, log, outcome): (&mut Blocks, &mut Log, &mut Outcome),
) -> Option<End> {
    let (Input { source, lexer, .. }, mut tokens) = (input, excerpt.stacked_tokens(tables));
    let (first, is_code) = (tokens.len(), |token: &Token<usize>| token.kind <= tables.invalid());
    let is_surveyed = |token: &Token<usize>| excerpt.horizon.is_none_or(|horizon| token.span.start < horizon);
    let scanned = lexer.filter(|_| input.tokens.is_none() && tables.contextual.is_some());
    match (input.tokens, lexer) {
        (None, Some(lexer)) if scanned.is_none() => {
            let rest = scan_from(tables, source, excerpt.from.cursor.place, lexer);
            tokens.extend(rest.filter(is_code).take_while(is_surveyed));
        }
        (given, _) => tokens.extend(given.unwrap_or_default().iter().copied().filter(is_code)),
    }
    let supply = match scanned {
        Some(lexer) => AnySupply::Scanned(Scanned { tables, text: source, lexer }),
        None => AnySupply::Listed(Listed { tokens: &tokens, length: source.len() as u32 }),
    };
    let (mut store, mut scratch) = Default::default();
    let mut reader = Reader::new(tables, supply, lexer.map(|_| source));
    reader.blocks = std::mem::take(blocks);
    let mut graph = Graph::new(tables, &mut store, excerpt.from.states().next().unwrap_or(0));
    let start = excerpt.front(&mut graph, scanned.is_some());
    let mut pass = Pass {
        machine: Machine::new(graph, &mut reader, &mut scratch),
        survey: Survey::new(tables, input, &tokens, scanned.is_some(), excerpt.horizon),
        base: start.top,
        trail: vec![start],
        floor: first,
        memory: None,
        journal: Journal::default(),
        earlier_errors: log.errors.len(),
        log,
        accounts: input.explains.then(Vec::new),
    };
    let halt = pass.run(options, excerpt.ends_early);
    *blocks = std::mem::take(&mut pass.machine.reader.blocks);
    Some(pass.conclude(halt?, input, (excerpt.from, first), outcome))
}

/// Where a pass has ended.
enum Halt {
    Accepted(NodeId),
    Stopped,
    Calm(Front),
}

struct Pass<'p> {
    machine: Parser<'p>,
    survey: Survey<'p>,
    /// The top of the stack that the pass started with. What that was made of is not known.
    base: NodeId,
    /// The parser at each token since the last change, and the position at which that ended.
    trail: Vec<Front>,
    floor: usize,
    /// Absent until the first error, since traces and ties take correct input through this pass too.
    memory: Option<Memory<'p>>,
    journal: Journal,
    log: &'p mut Log,
    /// How many errors the log had before.
    earlier_errors: usize,
    accounts: Option<Vec<Account>>,
}

/// What one error leaves for the next.
struct Memory<'m> {
    balance: Balance<'m>,
    ranker: Ranker,
    rule_uses: Vec<RuleUse>,
}

impl Pass<'_> {
    fn run(&mut self, options: &Options, ends_early: bool) -> Option<Halt> {
        if self.survey.source.len() > MAX_SOURCE_BYTES {
            self.log.errors.push(word::limit(&self.survey, 0, Limit::Size));
            return Some(Halt::Stopped);
        }
        // The places from which the last repair has held, and from which the survey is too short.
        let (mut calm, mut brink) = (u32::MAX, u32::MAX);
        loop {
            let front = self.trail[self.trail.len() - 1];
            if front.cursor.place > brink {
                return None;
            }
            let is_even = || self.memory.as_ref().is_some_and(|memory| memory.balance.is_even());
            if front.cursor.place > calm && self.machine.is_decided(front) && is_even() {
                self.revise_survey(front.top, None);
                return Some(Halt::Calm(front));
            }
            match self.machine.read(front) {
                Fed::Accepted(top) => {
                    self.revise_survey(top, None);
                    return self.survey.is_whole().then_some(Halt::Accepted(top));
                }
                Fed::Shifted(next) if self.machine.graph.node(next.top).depth as usize > options.max_depth => {
                    return Some(self.stop(front, Limit::Depth(options.max_depth)));
                }
                Fed::Shifted(next) => self.trail.push(next),
                Fed::Refused if self.machine.take_exhaustion() => return Some(self.stop(front, Limit::Readings)),
                Fed::Refused => {
                    let has_room = self.log.count() < options.max_errors;
                    let Some(next) = self.recover(front, if has_room { options.recovery } else { Recovery::None })?
                    else {
                        if !has_room && let Some(last) = self.log.errors.last_mut() {
                            last.help = Some(word::error_limit(options.max_errors));
                        }
                        return Some(Halt::Stopped);
                    };
                    self.machine.take_exhaustion();
                    let survey = &self.survey;
                    (self.trail, self.floor) = (vec![next], survey.position(next.cursor));
                    calm = if ends_early { survey.place(self.floor + CALM) } else { calm };
                    brink = if survey.is_whole() { brink } else { survey.place(survey.len().saturating_sub(MARGIN)) };
                }
            }
        }
    }

    fn stop(&mut self, front: Front, limit: Limit) -> Halt {
        self.revise_survey(front.top, None);
        self.log.errors.push(word::limit(&self.survey, self.survey.position(front.cursor), limit));
        Halt::Stopped
    }

    /// Adds what the pass has found to an outcome. It started from a checkpoint, at the position `first` of its survey.
    fn conclude(self, halt: Halt, input: Input<'_>, (from, first): (&Checkpoint, usize), outcome: &mut Outcome) -> End {
        let Pass { machine, survey, journal, log, trail, accounts, earlier_errors, .. } = self;
        let (graph, in_text) = (&machine.graph, |position: usize| position + from.position - first);
        journal.add_edits(&survey, &mut log.errors, &in_text);
        log.end_pass(earlier_errors, &in_text);
        let forest = match halt {
            Halt::Accepted(top) | Halt::Calm(Front { top, .. }) => Forest::new(graph, top),
            Halt::Stopped => Forest::first_found(graph, trail[trail.len() - 1].top),
        };
        let (nodes, (readings, distinct)) = (forest.nodes(0), forest.readings());
        let (nodes, known) = (&nodes[from.depth()..], outcome.steps.len());
        let moved = |it: Detour| Detour { steps: known + it.steps, position: in_text(it.position), ..it };
        let others = (1..distinct).take(input.derivations.saturating_sub(1));
        outcome.steps.extend(forest.steps(nodes));
        outcome.detours.extend(journal.detours(graph, nodes).into_iter().map(moved));
        outcome.readings = (outcome.readings * readings).min(MOST_READINGS);
        outcome.other_derivations = others.map(|other| forest.steps(&forest.nodes(other))).collect();
        outcome.ties.extend(forest.ties());
        if let Some(accounts) = accounts {
            (outcome.accounts, outcome.branches) = (accounts, branches(graph, nodes, machine.reader));
        }
        let last = if let Halt::Calm(front) = halt { survey.position(front.cursor) } else { survey.len() };
        outcome.tokens.extend(&survey.tokens[first..last]);
        outcome.is_complete = matches!(halt, Halt::Accepted(_));
        match halt {
            Halt::Accepted(_) => End::Accepted,
            Halt::Stopped => End::Stopped,
            Halt::Calm(front) => {
                let mut after = from.clone();
                outcome.steps[known..].iter().for_each(|&step| after.take(&survey.tables.packed, step));
                (after.cursor, after.position) = (front.cursor.with_place(survey.span(last, last).end), in_text(last));
                End::Early(after)
            }
        }
    }

    /// Tells the survey what has been read since the last change, if it could not know.
    fn revise_survey(&mut self, top: NodeId, refused: Option<Token<usize>>) {
        if self.survey.is_provisional() {
            let since = self.trail[0].cursor.place;
            let leaves =
                self.machine.graph.history(top).map(|(_, leaf)| leaf).take_while(|leaf| leaf.after.place > since);
            let written = leaves.filter(|leaf| leaf.origin == Origin::Written);
            let mut read: Vec<_> = written.map(|leaf| Token { kind: leaf.symbol as usize, span: leaf.span }).collect();
            read.reverse();
            self.survey.revise(self.floor, read, refused);
        }
    }

    /// Reports the error after `front`, and mends it. Gives the parser that goes on, if any does.
    ///
    /// `None` if the plan pops what was on the stack before the pass.
    fn recover(&mut self, front: Front, recovery: Recovery) -> Option<Option<Front>> {
        let tables = self.survey.tables;
        let halted = Trials { tables, machine: &mut self.machine, survey: &self.survey }.pass_implied(front);
        let refused = Some(self.machine.peek(halted)).filter(|read| !read.is_implied && read.kind != END);
        self.revise_survey(front.top, refused.map(|read| Token { kind: read.kind, span: read.span }));

        // A trial that opens a string would lex all the rest of a large text.
        let (survey, supply) = (&self.survey, self.machine.reader.supply);
        if let (AnySupply::Scanned(scanned), false) = (&mut self.machine.reader.supply, survey.is_whole()) {
            scanned.text =
                &scanned.text[..survey.span(survey.len(), survey.len()).end.max(front.cursor.place) as usize];
        }
        let next = self.take_through_stages(front, recovery);
        self.machine.reader.supply = supply;
        next
    }

    fn take_through_stages(&mut self, front: Front, recovery: Recovery) -> Option<Option<Front>> {
        let (tables, survey) = (self.survey.tables, &self.survey);
        let memory = self.memory.get_or_insert_with(|| Memory {
            balance: Balance::new(survey),
            ranker: Ranker::default(),
            rule_uses: Vec::new(),
        });
        let mut trials = Trials { tables, machine: &mut self.machine, survey };
        let scene = Scene::new(&mut trials, &self.trail, &memory.balance);

        let (plans, grounds) = propose(&mut trials, &scene, recovery, &memory.rule_uses);
        memory.rule_uses.extend(grounds.rule.as_ref().map(|found| found.usage));
        let ranking = memory.ranker.rank(&scene, plans);
        self.accounts.iter_mut().for_each(|all| all.push(Account::new(&scene, &trials.machine.graph, &ranking)));
        let choice = choose(&scene, &trials.machine.graph, ranking, grounds);
        let error = word::error(&scene, &trials.machine.graph, &choice);

        let changes = choice.plan.as_ref().map_or(&[][..], |plan| &plan.changes);
        let repays = memory.balance.is_repaid_by(survey, changes) && recovery == Recovery::Full;
        self.log.add(&scene, &choice, error, repays);
        let (at, plan) = (scene.at, choice.plan);
        memory.balance.record(survey, plan.as_ref().map_or(&[], |plan| &plan.changes));
        let (from, position) = plan.as_ref().map_or((front, at), |plan| (plan.from, plan.changes[0].at));
        if trials.machine.graph.before_reductions(from.top) < self.base {
            return None;
        }
        self.journal.note_detour(&trials.machine.graph, from.top, position, self.log.errors.len() - 1);
        let Some(plan) = plan else { return Some(None) };
        let next = self.journal.carry_out(&mut trials, plan, self.log.errors.len() - 1);
        debug_assert!(next.is_some(), "a plan has been tried");
        Some(next)
    }
}
