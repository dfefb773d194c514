//! An LR parser that can go back.
//!
//! Each step is a node that points at the one below it on the stack. So a stack is one index, a trial costs nothing
//! to undo, and the nodes up to any point are the steps of the parse so far, in the order that builds the tree.

use crate::tables::{Action, END, Tables};

/// A stack: the index of its top node.
pub(super) type Top = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Start,
    /// A token of the input.
    Shift(u32),
    /// A token that recovery made up.
    Insert(u32),
    Reduce(u32),
    /// A nonterminal that panic mode gave up on.
    Error(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub event: Event,
    pub state: u32,
    pub below: Top,
    pub depth: u32,
    /// A hash of the states from here down.
    fingerprint: u32,
    /// The position of the first token of the input that this step has not consumed.
    pub next: u32,
}

/// What came of giving the parser a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fed {
    Shifted(Top),
    Accepted(Top),
    Refused,
}

pub(super) struct Machine<'t> {
    pub tables: &'t Tables<'t>,
    pub nodes: Vec<Node>,
    /// Counts steps, those undone too. Budgets are in this unit.
    pub clock: usize,
}

impl<'t> Machine<'t> {
    pub fn new(tables: &'t Tables<'t>, start: usize) -> Machine<'t> {
        let bottom = Node { event: Event::Start, state: start as u32, below: 0, depth: 0, fingerprint: 0, next: 0 };
        Machine { tables, nodes: vec![bottom], clock: 0 }
    }

    pub fn node(&self, top: Top) -> Node {
        self.nodes[top as usize]
    }

    pub fn state(&self, top: Top) -> usize {
        self.nodes[top as usize].state as usize
    }

    /// The stack after the last step.
    pub fn last(&self) -> Top {
        self.nodes.len() as Top - 1
    }

    /// Forgets the steps after `top`.
    pub fn rewind(&mut self, top: Top) {
        self.nodes.truncate(top as usize + 1);
    }

    /// Runs a trial, and forgets its steps.
    pub fn trial<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let last = self.last();
        let result = run(self);
        self.rewind(last);
        result
    }

    pub fn push(&mut self, below: Top, event: Event, state: usize, next: usize) -> Top {
        let under = &self.nodes[below as usize];
        let fingerprint = (under.fingerprint.rotate_left(13) ^ state as u32).wrapping_mul(0x9E37_79B9).wrapping_add(1);
        let depth = under.depth + 1;
        self.nodes.push(Node { event, state: state as u32, below, depth, fingerprint, next: next as u32 });
        self.clock += 1;
        self.last()
    }

    pub fn pop(&self, top: Top, count: usize) -> Top {
        let mut top = top;
        for _ in 0..count {
            top = self.nodes[top as usize].below;
        }
        top
    }

    /// The stack from the top down.
    pub fn stack(&self, top: Top) -> impl Iterator<Item = Top> {
        std::iter::successors(Some(top), |&top| (top != 0).then(|| self.node(top).below))
    }

    pub fn reduce(&mut self, top: Top, production: usize) -> Top {
        let packed = &self.tables.packed;
        let below = self.pop(top, packed.length.at(production));
        let state = packed.goto(self.state(below), packed.lhs.at(production));
        self.push(below, Event::Reduce(production as u32), state, self.node(top).next as usize)
    }

    /// Reduces as `terminal` demands, and shifts it. If it is refused, no step remains.
    ///
    /// Default reductions and merged states may reduce before an error, but never shift, so a refusal is exact.
    pub fn feed(&mut self, top: Top, terminal: usize, event: Event, next: usize) -> Fed {
        let last = self.last();
        let mut top = top;
        let mut guard = LoopGuard::new(self, top);
        while guard.allows(self, top) {
            match self.tables.packed.action(self.state(top), terminal) {
                // A Yacc rule may name the end, which then stays the lookahead.
                Action::Shift(state) if terminal == END => top = self.push(top, Event::Insert(END as u32), state, next),
                Action::Shift(state) => return Fed::Shifted(self.push(top, event, state, next)),
                Action::Reduce(production) => top = self.reduce(top, production),
                Action::Accept => return Fed::Accepted(top),
                Action::Error => break,
            }
        }
        self.clock += 1;
        self.rewind(last);
        Fed::Refused
    }

    /// Feeds the token of the input at `position`.
    pub fn read(&mut self, top: Top, terminal: usize, position: usize) -> Fed {
        let next = position + usize::from(terminal != END);
        match self.feed(top, terminal, Event::Shift(terminal as u32), next) {
            // The table has the fallbacks, but a merged lookahead can hide one.
            Fed::Refused => match self.tables.terminals.get(terminal).and_then(|info| info.fallback) {
                Some(name) => self.feed(top, name, Event::Shift(terminal as u32), next),
                None => Fed::Refused,
            },
            fed => fed,
        }
    }

    /// The stack as it was right after the last token at or before the step `top`, before any reduction.
    pub fn before_reductions(&self, top: Top) -> Top {
        (0..=top).rev().find(|&node| !matches!(self.node(node).event, Event::Reduce(_))).unwrap_or(0)
    }

    /// Feeds made-up tokens before the one at `position`.
    pub fn insert_all(&mut self, top: Top, terminals: &[usize], position: usize) -> Option<Top> {
        terminals.iter().try_fold(top, |top, &terminal| self.insert(top, terminal, position))
    }

    /// Feeds a made-up token before the one at `position`.
    pub fn insert(&mut self, top: Top, terminal: usize, position: usize) -> Option<Top> {
        match self.feed(top, terminal, Event::Insert(terminal as u32), position) {
            Fed::Shifted(top) => Some(top),
            Fed::Accepted(_) | Fed::Refused => None,
        }
    }

    /// Exactly the terminals that can follow. A contextual keyword counts only where it is a keyword.
    pub fn expected(&mut self, top: Top) -> Vec<usize> {
        let tables = self.tables;
        let mut state_after = |terminal| {
            self.trial(|machine| match machine.feed(top, terminal, Event::Insert(terminal as u32), 0) {
                Fed::Shifted(top) | Fed::Accepted(top) => Some(machine.state(top)),
                Fed::Refused => None,
            })
        };
        let terminals = (0..tables.terminals.len()).filter(|&terminal| Some(terminal) != tables.error_terminal);
        terminals
            .filter(|&terminal| match state_after(terminal) {
                None => false,
                state => tables.terminals[terminal].fallback.is_none_or(|name| state_after(name) != state),
            })
            .collect()
    }

    /// The stack, and those after each default reduction: the phrases that may be complete here, one by one.
    ///
    /// The new steps remain.
    pub fn completions(&mut self, top: Top) -> Vec<Top> {
        const LONGEST_CHAIN: usize = 64;

        let mut chain = vec![top];
        let mut top = top;
        while chain.len() < LONGEST_CHAIN
            && let Some(production) = self.tables.packed.default_reduction(self.state(top))
        {
            top = self.reduce(top, production);
            chain.push(top);
        }
        chain
    }

    /// Equal for stacks with the same states.
    pub fn fingerprint(&self, top: Top) -> (u32, u32) {
        let node = self.node(top);
        (node.fingerprint, node.depth)
    }

    /// Whether two stacks have the same states, and so the same future. Those that differ deep down count as different.
    pub fn same_states(&self, left: Top, right: Top) -> bool {
        const DEEPEST: usize = 64;

        let (mut left, mut right) = (left, right);
        for _ in 0..DEEPEST {
            if left == right {
                return true;
            }
            let (a, b) = (self.node(left), self.node(right));
            if (a.state, a.depth) != (b.state, b.depth) {
                return false;
            }
            (left, right) = (a.below, b.below);
        }
        false
    }
}

/// Stops reductions that go on for ever, as they can in a cyclic grammar or where a conflict was settled badly.
struct LoopGuard {
    lowest: u32,
    steps_left: usize,
}

impl LoopGuard {
    fn new(machine: &Machine<'_>, top: Top) -> LoopGuard {
        LoopGuard { lowest: machine.node(top).depth, steps_left: 1000 + 2 * machine.tables.states }
    }

    fn allows(&mut self, machine: &Machine<'_>, top: Top) -> bool {
        if machine.node(top).depth < self.lowest {
            *self = LoopGuard::new(machine, top);
        }
        self.steps_left -= 1;
        self.steps_left > 0
    }
}
