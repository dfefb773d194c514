//! A parse, step by step, on the plain table.
//!
//! The steps of the mended input are the same on the plain table as on the packed one. They differ only on the way to
//! an error, where the packed one makes default reductions. So at each detour, the plain table is run on the real input
//! up to its error, and then the mended parse goes on. Where tokens depend on the parser, or it forks, the table alone
//! cannot say how it got there, and the runtime's account of the error does.

use parsergen_runtime::plumbing::{self, Account, Detour, Step};
use parsergen_runtime::{Span, SyntaxError};

use super::stack::{MOST_IDLE_STEPS, Stack, action_of};
use super::{Branch, Interpretation};
use crate::{Action, StateId, Symbol, TerminalId};

/// A row of a trace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TraceStep<'s> {
    /// The stack of states, the bottom first.
    pub states: &'s [StateId],
    /// The symbols between them.
    pub symbols: &'s [Symbol],
    /// The next tokens, as recovery has left them: up to [`TraceStep::LOOKAHEAD`], and `$` if it is among them. Text
    /// that is no token is `None`.
    pub input: &'s [Option<TerminalId>],
    /// What the parser does. `None` is an error.
    pub action: Option<Action>,
    /// At an error, what was reported and how the parse goes on.
    pub error: Option<&'s SyntaxError>,
    /// At an error, how many of the rows before it recovery takes back.
    pub undone: usize,
    /// At a fork, what else the parser does, if the interpreter is [`explaining`](super::Interpreter::explaining).
    pub branches: &'s [Branch],
    /// Where the next tokens are. One that the text does not have is empty, or backwards.
    pub(crate) spans: &'s [Span],
    pub(crate) account: Option<&'s Account>,
}

impl TraceStep<'_> {
    /// The most tokens in [`TraceStep::input`].
    pub const LOOKAHEAD: usize = 32;
}

type Token = (Option<TerminalId>, Span);

#[derive(Default)]
struct Ahead {
    terminals: Vec<Option<TerminalId>>,
    spans: Vec<Span>,
}

impl Ahead {
    /// The tokens that some steps shift, and then some more.
    fn new(steps: &[Step], rest: impl Iterator<Item = Token>) -> Ahead {
        let shifted = steps.iter().filter_map(|step| match *step {
            Step::Shift { terminal, span, .. } => Some((Some(TerminalId(terminal)), span)),
            _ => None,
        });
        let (terminals, spans) = shifted.chain(rest).take(TraceStep::LOOKAHEAD).unzip();
        Ahead { terminals, spans }
    }

    fn row<'s>(&'s self, stack: &'s Stack<'_>, action: Option<Action>) -> TraceStep<'s> {
        let (Stack { states, symbols, .. }, Ahead { terminals: input, spans }) = (stack, self);
        TraceStep { states, symbols, input, action, error: None, undone: 0, branches: &[], spans, account: None }
    }
}

impl Interpretation<'_> {
    /// Calls `row` with each step of the parse, recovery included. After an error the stack may go back, since a repair
    /// can be before the place where the error showed. Where the parse forks, these are the steps of the winner.
    pub fn trace(&self, mut row: impl FnMut(TraceStep<'_>)) {
        let steps = &self.outcome.steps;
        let mut stack = Stack::new(self.interpreter.table, self.interpreter.start);
        let (mut detours, mut branches) = (&self.outcome.detours[..], self.outcome.branches.iter().peekable());
        let mut ahead = Ahead::default();
        for index in 0..=steps.len() {
            let mut is_stale = index == 0 || !matches!(steps[index - 1], Step::Reduce { .. });
            while let Some((detour, later)) = detours.split_first().filter(|(detour, _)| detour.steps == index) {
                detours = later;
                self.trace_to_error(stack.clone(), detour, &mut row);
                is_stale = true;
            }
            if is_stale {
                let all = (steps.len(), self.outcome.tokens.len());
                let (end, position) = detours.first().map_or(all, |detour| (detour.steps, detour.position));
                ahead = Ahead::new(&steps[index..end], self.real_input(position));
            }
            let others = std::iter::from_fn(|| branches.next_if(|branch| branch.step == index));
            let others: Vec<Branch> = others.map(|branch| self.branch(&stack, branch)).collect();
            let last = self.outcome.is_complete.then_some(Action::Accept);
            if let action @ Some(_) = steps.get(index).map_or(last, action_of) {
                row(TraceStep { branches: &others, ..ahead.row(&stack, action) });
            }
            steps.get(index).into_iter().for_each(|step| stack.take(step));
        }
    }

    fn real_input(&self, position: usize) -> impl Iterator<Item = Token> {
        let tokens = self.outcome.tokens[position..].iter().map(|token| (self.terminal(token.kind), token.span));
        tokens.chain([(Some(TerminalId::END), Span::default())])
    }

    fn trace_to_error(&self, mut stack: Stack<'_>, detour: &Detour, row: &mut impl FnMut(TraceStep<'_>)) {
        let account = self.outcome.accounts.iter().rfind(|account| account.position == detour.position);
        let (ahead, undone) = match account {
            _ if self.interpreter.tables.is_plain() => self.run_table(&mut stack, detour.position, row),
            Some(account) => self.retell(&mut stack, detour, account, row),
            None => (Ahead::new(&[], self.real_input(detour.position)), 0),
        };
        row(TraceStep {
            error: self.outcome.errors.get(detour.error).or(self.outcome.errors.last()),
            undone,
            account,
            ..ahead.row(&stack, None)
        });
    }

    /// Gives the input at the error, and the number of rows on the way.
    fn run_table(
        &self,
        stack: &mut Stack<'_>,
        mut position: usize,
        row: &mut impl FnMut(TraceStep<'_>),
    ) -> (Ahead, usize) {
        let (mut lowest, mut idle, mut rows) = (stack.states.len(), 0, 0);
        loop {
            let ahead = Ahead::new(&[], self.real_input(position));
            let token = ahead.terminals[0].filter(|_| idle < MOST_IDLE_STEPS);
            let action = token.and_then(|token| stack.table.action(stack.top(), token));
            let (Some(token), Some(action @ (Action::Shift(_) | Action::Reduce(_)))) = (token, action) else {
                return (ahead, rows);
            };
            row(ahead.row(stack, Some(action)));
            stack.perform(action, token);
            let is_consumed = matches!(action, Action::Shift(_)) && token != TerminalId::END;
            (position, rows) = (position + usize::from(is_consumed), rows + 1);
            let is_progress = is_consumed || stack.states.len() < lowest;
            (lowest, idle) = if is_progress { (stack.states.len(), 0) } else { (lowest, idle + 1) };
        }
    }

    /// The same from an account. That may be of another reading than the winner, so it is followed from its start.
    fn retell(
        &self,
        stack: &mut Stack<'_>,
        detour: &Detour,
        account: &Account,
        row: &mut impl FnMut(TraceStep<'_>),
    ) -> (Ahead, usize) {
        let (kind, span) = account.refused;
        let after = self.outcome.tokens.partition_point(|token| token.span.start < span.start.max(span.end));
        let rest =
            || (kind != plumbing::END).then(|| (self.terminal(kind), span)).into_iter().chain(self.real_input(after));
        let is_leaf = |step: &&Step| !matches!(step, Step::Reduce { .. });
        let (mut shared, mut rows) = (self.outcome.steps[..detour.steps].iter().filter(is_leaf).count(), 0);
        *stack = Stack::new(stack.table, self.interpreter.start);
        for (index, step) in account.steps.iter().enumerate() {
            if let (0, action @ Some(_)) = (shared, action_of(step)) {
                row(Ahead::new(&account.steps[index..], rest()).row(stack, action));
                rows += 1;
            }
            shared = shared.saturating_sub(usize::from(is_leaf(&step)));
            stack.take(step);
        }
        let ahead = Ahead::new(&[], rest());
        for action in self.terminal(kind).map_or(Vec::new(), |token| stack.clone().reduce_before(token)) {
            row(ahead.row(stack, Some(action)));
            stack.perform(action, TerminalId::END);
            rows += 1;
        }
        (ahead, rows)
    }
}
