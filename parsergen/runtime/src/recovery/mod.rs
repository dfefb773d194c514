//! The second pass: a parse on states and token kinds alone, which mends the input as it goes.
//!
//! At each error it tries the grammar's [`rules`], then [`repair`], then [`panic`] mode. Each layer only proposes a
//! [`Plan`]; this module carries it out, and [`message`] words it. Every plan but a rule's gets the parse past the
//! error, a rule cannot apply twice without progress, and every search has a budget of steps. So the parse ends, in
//! time linear in the input, and with the same result everywhere.

mod balance;
mod completion;
mod layout;
mod likelihood;
mod machine;
mod message;
mod pairs;
mod panic;
mod repair;
mod rules;
mod statistics;
mod stream;
mod wording;

use self::balance::Balance;
use self::machine::{Event, Fed, Machine, Top};
use self::stream::Stream;
use crate::lexical::{Lexer, Meant};
use crate::tables::Tables;
use crate::{Edit, Options, Recovery, Span, Strategy, SyntaxError, Token};

/// Spans have 32 bits.
pub(crate) const MAX_SOURCE_BYTES: usize = i32::MAX as usize;

/// What is parsed.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    /// The text.
    pub source: &'i str,
    /// Its tokens, without comments.
    pub tokens: &'i [Token<usize>],
    /// Its lexer, unless it is a list of terminal names.
    pub lexer: Option<Lexer<'i>>,
}

/// A step of the parse of the mended input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Push a token. One that recovery made up has an empty span.
    Shift {
        /// Which.
        terminal: u32,
        /// Where.
        span: Span,
    },
    /// Reduce.
    Reduce {
        /// By which production.
        production: u32,
        /// The offset of the lookahead.
        next_token: u32,
    },
    /// Push an error node.
    Error {
        /// In place of which nonterminal.
        nonterminal: u32,
        /// The text that was given up on.
        span: Span,
    },
}

/// Where the mended input leaves the real one, which goes on to an error.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    /// The number of steps before it.
    pub steps: usize,
    /// The position of the next token.
    pub position: usize,
    /// The index of the error.
    pub error: usize,
}

/// The result of the second pass.
pub struct Outcome {
    /// The steps of the parse.
    pub steps: Vec<Step>,
    /// Whether they build a whole tree.
    pub is_complete: bool,
    /// The errors.
    pub errors: Vec<SyntaxError>,
    /// For traces.
    pub forks: Vec<Fork>,
}

/// Tokens of the input that go, and made-up ones that come in their place.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Change {
    at: usize,
    delete: usize,
    insert: Vec<usize>,
}

impl Change {
    fn end(&self) -> usize {
        self.at + self.delete
    }
}

/// A way to go on after an error.
#[derive(Clone, Debug)]
struct Plan {
    /// The stack to go back to. The first change is at its next token.
    from: Top,
    /// In order, and not touching.
    changes: Vec<Change>,
    /// The nonterminal that is pushed in place of the one change's made-up tokens.
    error_node: Option<usize>,
    /// Whether no other plan came close.
    is_clear: bool,
}

impl Plan {
    fn new(from: Top, changes: Vec<Change>) -> Plan {
        Plan { from, changes, error_node: None, is_clear: false }
    }
}

/// A change that was made: by which error, and after which step.
struct Made {
    error: usize,
    after: Top,
    change: Change,
}

/// The state of the pass, which the layers share.
struct Recoverer<'r> {
    tables: &'r Tables<'r>,
    machine: Machine<'r>,
    stream: Stream<'r>,
    /// Nothing looks back beyond this stack and position, where the last change ended.
    floor: (Top, usize),
    /// The rules that have applied at the floor's position, with the depth of the stack then.
    applied: Vec<(usize, u32)>,
    /// Errors before this position are part of the last one.
    quiet_until: usize,
    balance: Balance<'r>,
    made: Vec<Made>,
    errors: Vec<SyntaxError>,
    forks: Vec<Fork>,
}

/// Parses from the start symbol with the index `start`.
pub fn parse(tables: &Tables<'_>, start: usize, input: Input<'_>, options: &Options) -> Outcome {
    let (applied, balance, made, errors, forks) = Default::default();
    let (machine, stream) = (Machine::new(tables, start), Stream::new(tables, input, options));
    let mut recoverer =
        Recoverer { tables, machine, stream, floor: (0, 0), applied, quiet_until: 0, balance, made, errors, forks };
    let is_complete = recoverer.run(options);
    recoverer.add_edits();
    Outcome { steps: recoverer.steps(), is_complete, errors: recoverer.errors, forks: recoverer.forks }
}

impl Recoverer<'_> {
    /// Tells whether the parse got to the end.
    fn run(&mut self, options: &Options) -> bool {
        if self.stream.source.len() > MAX_SOURCE_BYTES {
            self.errors.push(self.limit_error(0, "the input is larger than the limit of 2 GiB".into()));
            return false;
        }
        let (mut at, mut mended) = (0, 0);
        loop {
            let top = self.machine.last();
            match self.machine.read(top, self.stream.kind(at), at) {
                Fed::Accepted(_) => return true,
                Fed::Shifted(top) if self.machine.node(top).depth as usize > options.max_depth => {
                    let message = format!("this is nested too deeply: the limit is {} open symbols", options.max_depth);
                    self.errors.push(self.limit_error(at, message));
                    return false;
                }
                Fed::Shifted(_) => at += 1,
                Fed::Refused => {
                    let may_go_on = mended < options.max_errors;
                    match self.recover(top, at, if may_go_on { options.recovery } else { Recovery::None }) {
                        Some(next) => (at, mended) = (next, mended + 1),
                        None => {
                            if let Some(last) = self.errors.last_mut().filter(|_| !may_go_on) {
                                last.help = Some(format!("parsing stops here, at the limit of {mended} errors"));
                            }
                            return false;
                        }
                    }
                }
            }
        }
    }

    /// Reports the error at `at`, and mends it. Gives the position at which the parse goes on.
    fn recover(&mut self, top: Top, at: usize, recovery: Recovery) -> Option<usize> {
        // The interpreter gives correct input to this pass too, which should not pay for the count.
        if self.errors.is_empty() {
            self.balance = Balance::new(self.tables, &self.stream);
        }
        let expected = self.machine.expected(top);
        let mut rule = None;
        let mut plan = None;
        if recovery == Recovery::Full {
            plan = self.mend_fault(top, at);
            if plan.is_none() {
                rule = self.find_rule(at);
                plan = rule.as_mut().and_then(|found| found.plan.take()).or_else(|| self.repair(top, at));
                // A rule's advice is for a habit, and a bracket that the indentation asks for is only a slip.
                rule = rule
                    .filter(|found| found.has_edit || !plan.as_ref().is_some_and(|it| self.is_hinted(&it.changes, at)));
            }
        }
        let strategy = match (&plan, recovery) {
            (Some(_), _) if rule.is_some() => Strategy::Rule,
            (Some(_), _) => Strategy::Repair,
            (None, Recovery::None) => Strategy::Stop,
            (None, _) => {
                plan = self.panic(top, at);
                if plan.is_some() { Strategy::Panic } else { Strategy::Stop }
            }
        };
        let is_fresh_fault = self.stream.is_invalid(at) && self.stream.starts_line(at);
        let changes = plan.as_ref().map_or(&[][..], |plan| &plan.changes);
        let repays = self.balance.record(&self.stream, changes) && recovery == Recovery::Full;
        if (at >= self.quiet_until && !repays) || is_fresh_fault || plan.is_none() {
            let error = self.describe(message::Situation {
                top,
                at,
                expected,
                strategy,
                rule: rule.as_ref(),
                plan: plan.as_ref(),
            });
            self.errors.push(error);
        }
        // What a guess at an unclosed string, or a rule with no edit, leaves wrong on its line is the same mistake.
        let is_rough =
            self.stream.fault(at).is_some_and(|fault| fault.is_rough) || rule.is_some_and(|found| !found.has_edit);
        if is_rough && self.stream.is_text() {
            self.quiet_until = self.stream.next_line(at) + 1;
        }
        let from = self.machine.before_reductions(plan.as_ref().map_or(top, |plan| plan.from));
        let position = plan.as_ref().map_or(at, |plan| plan.changes[0].at);
        self.forks.retain(|fork| fork.steps <= from as usize);
        self.forks.push(Fork { steps: from as usize, position, error: self.errors.len() - 1 });
        plan.map(|plan| self.carry_out(plan))
    }

    /// Reads a faulty token as what it was meant to be, if that can stand here.
    fn mend_fault(&mut self, top: Top, at: usize) -> Option<Plan> {
        let insert = match self.stream.fault(at)?.meant {
            Meant::Terminal(terminal) => vec![terminal],
            Meant::Nothing => Vec::new(),
            Meant::Unknown => return None,
        };
        self.machine.trial(|machine| machine.insert_all(top, &insert, at))?;
        Some(Plan::new(top, vec![Change { at, delete: 1, insert }]))
    }

    /// The stack as it was when the token at `position` was next, from the floor up to `top`.
    fn stack_at(&self, position: usize, top: Top) -> Top {
        if position == self.floor.1 {
            return self.floor.0;
        }
        let since_floor = &self.machine.nodes[self.floor.0 as usize..=top as usize];
        top.min(self.floor.0 + since_floor.partition_point(|node| (node.next as usize) < position) as Top)
    }

    fn carry_out(&mut self, plan: Plan) -> usize {
        // Panic mode may pop what earlier errors made, and its own deletion then covers theirs.
        self.machine.rewind(plan.from);
        let start = plan.changes[0].at;
        self.made.retain(|made| made.after <= plan.from && made.change.at <= start);
        if let Some(Made { after, change, .. }) = self.made.last_mut() {
            let is_insertion = |node: &&machine::Node| matches!(node.event, Event::Insert(_));
            let later = &self.machine.nodes[*after as usize + 1..];
            if !later.first().is_some_and(|node| matches!(node.event, Event::Error(_))) {
                change.insert.truncate(later.iter().filter(is_insertion).take(change.insert.len()).count());
            }
            change.delete = change.delete.min(start - change.at);
        }

        let mut position = start;
        for change in plan.changes {
            for position in position..change.at {
                self.machine.read(self.machine.last(), self.stream.kind(position), position);
            }
            let top = self.machine.last();
            position = change.end();
            if let Some(nonterminal) = plan.error_node {
                let state = self.tables.packed.goto(self.machine.state(top), nonterminal);
                self.machine.push(top, Event::Error(nonterminal as u32), state, position);
            } else {
                self.machine.insert_all(top, &change.insert, position).expect("the plan has been tried");
            }
            self.made.push(Made { error: self.errors.len() - 1, after: top, change });
        }
        // The token after an error node is what it was tried with, so no repair may touch that.
        if plan.error_node.is_some() && position < self.stream.len() {
            self.machine.read(self.machine.last(), self.stream.kind(position), position);
            position += 1;
        }
        if position != self.floor.1 {
            self.applied.clear();
        }
        self.floor = (self.machine.last(), position);
        position
    }

    fn add_edits(&mut self) {
        for Made { error, change, .. } in
            self.made.iter().filter(|made| made.change.delete + made.change.insert.len() > 0)
        {
            let insert =
                change.insert.iter().map(|&terminal| self.tables.terminals[terminal].name.to_owned()).collect();
            let span = self.stream.span(change.at, change.end());
            self.errors[*error].edits.push(Edit { at: change.at, delete: change.delete, insert, span });
        }
    }

    fn steps(&self) -> Vec<Step> {
        let (mut position, mut end) = (0, 0);
        let mut steps = Vec::with_capacity(self.machine.nodes.len());
        for node in &self.machine.nodes[1..] {
            let next = node.next as usize;
            // A made-up token stands where the tokens that it replaces start, or else after the one before.
            let consumed = if next > position { self.stream.span(position, next) } else { Span::empty(end) };
            let step = match node.event {
                Event::Shift(terminal) => Step::Shift { terminal, span: self.stream.span(next - 1, next) },
                Event::Insert(terminal) => Step::Shift { terminal, span: Span::empty(consumed.start) },
                Event::Error(nonterminal) => Step::Error { nonterminal, span: consumed },
                Event::Reduce(production) => Step::Reduce { production, next_token: end },
                Event::Start => unreachable!("only the first node is the start"),
            };
            if let Step::Shift { span, .. } | Step::Error { span, .. } = step {
                for earlier in steps.iter_mut().rev() {
                    let Step::Reduce { next_token, .. } = earlier else { break };
                    *next_token = span.start;
                }
                (position, end) = (next, span.end);
            }
            steps.push(step);
        }
        steps
    }
}
