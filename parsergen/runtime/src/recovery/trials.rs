//! Trial parses of changed input. They run on the parser's own machine and reader, so layout, terminators, tokens in
//! context and forks are all worked out again for each change.

use super::evidence::Survey;
use super::plan::{Change, Side};
use crate::parse::{Fed, Front, Machine, NodeId};
use crate::tables::Tables;
use crate::text::Span;
use crate::tokens::{Cursor, Found, Lexer, Listed, Lookahead, Meant, Scanned, Supply};

/// The most tokens that a trial reads where the survey has just one.
const LONGEST_MISREADING: usize = 1000;

/// Either supply, so that recovery is compiled once.
#[derive(Clone, Copy)]
pub(super) enum AnySupply<'s> {
    Listed(Listed<'s>),
    Scanned(Scanned<'s, Lexer<'s>>),
}

impl Supply for AnySupply<'_> {
    fn start(&self) -> u32 {
        match self {
            AnySupply::Listed(supply) => supply.start(),
            AnySupply::Scanned(supply) => supply.start(),
        }
    }

    #[inline]
    fn token_at(&self, place: u32, parser: &mut impl Lookahead) -> Found {
        match self {
            AnySupply::Listed(supply) => supply.token_at(place, parser),
            AnySupply::Scanned(supply) => supply.token_at(place, parser),
        }
    }
}

pub(super) type Parser<'p> = Machine<'p, 'p, AnySupply<'p>>;

/// How far a trial got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// It failed at this position.
    Stops(usize),
    /// It was accepted, or ran until there was nothing more to learn.
    Enough,
}

pub(super) struct Trials<'t, 'p> {
    pub tables: &'p Tables<'p>,
    pub machine: &'t mut Parser<'p>,
    pub survey: &'t Survey<'p>,
}

impl Trials<'_, '_> {
    /// The steps taken so far, which is what budgets count.
    pub fn clock(&self) -> usize {
        self.machine.graph.clock
    }

    /// Runs a trial, and forgets its steps.
    pub fn trial<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.machine.mark();
        let result = run(self);
        self.machine.rewind(mark);
        result
    }

    /// Runs a trial, and forgets its steps if it fails.
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.machine.mark();
        let result = run(self);
        if result.is_none() {
            self.machine.rewind(mark);
        }
        result
    }

    pub fn position(&self, front: Front) -> usize {
        self.survey.position(front.cursor)
    }

    /// Whether a trial has read just the front of a token, as `-` of `->`. No edit has a position there.
    pub fn is_inside_token(&self, front: Front) -> bool {
        front.cursor.place < self.survey.place(self.position(front))
    }

    /// The parser as it was with this stack.
    pub fn front_of(&self, top: NodeId) -> Front {
        let leaf = self.machine.graph.leaf(self.machine.graph.before_reductions(top));
        Front::lone(top, leaf.map_or(self.machine.reader.start(), |leaf| leaf.after))
    }

    /// Parses on until the token at `limit` is next. Faults are read as what they were meant to be.
    pub fn advance(&mut self, front: Front, limit: usize) -> Result<Front, Reach> {
        let (mut front, mut position, mut idle) = (front, self.position(front), 0);
        while position < limit {
            front = match self.machine.read(front) {
                Fed::Shifted(next) if idle < LONGEST_MISREADING => next,
                Fed::Shifted(_) | Fed::Accepted(_) => return Err(Reach::Enough),
                Fed::Refused => self.mend_fault(front).ok_or(Reach::Stops(position))?.1,
            };
            let reached = self.position(front);
            (position, idle) = (reached, if reached == position { idle + 1 } else { 0 });
        }
        Ok(front)
    }

    /// How far the parse gets after a change, up to `limit`. `None` if the change itself is refused.
    pub fn reach_of(&mut self, from: Front, change: &Change, limit: usize) -> Option<Reach> {
        self.trial(|trials| {
            let changed = trials.apply(from, change)?;
            Some(trials.advance(changed, limit).err().unwrap_or(Reach::Enough))
        })
    }

    /// Reads a faulty token as what it was meant to be, if it is next and that can stand here.
    pub fn mend_fault(&mut self, front: Front) -> Option<(Change, Front)> {
        let at = self.position(front);
        let (insert, sides) = match self.survey.fault(at)?.meant {
            Meant::Terminal(terminal) => (vec![terminal], [self.side_of_token(at); 2]),
            Meant::Nothing => (Vec::new(), [self.side_of_token(at), Side::Before]),
            Meant::Unknown => return None,
        };
        let changes = sides.map(|side| Change::new(at, 1, &insert[..]).on(side));
        changes.into_iter().find_map(|change| Some((change.clone(), self.apply(front, &change)?)))
    }

    /// The side for a change that takes the place of the token at a position.
    pub fn side_of_token(&self, position: usize) -> Side {
        if self.machine.reader.minds_lines() && self.survey.starts_line(position) { Side::After } else { Side::Before }
    }

    /// The parser after a change at its next token, unless it refuses that.
    pub fn apply(&mut self, front: Front, change: &Change) -> Option<Front> {
        self.attempt(|trials| {
            let (front, span) = trials.clear(front, change)?;
            let mut inserted = change.insert.iter().enumerate();
            inserted.try_fold(front, |front, (index, &terminal)| {
                trials.insert(front, &[terminal], change.span_of(index, span))
            })
        })
    }

    /// The parser after what a change deletes, and the span for what it inserts: where the deleted tokens start, or else
    /// after the token before.
    pub fn clear(&mut self, front: Front, change: &Change) -> Option<(Front, Span)> {
        let front = self.cross(front, change.side).filter(|&front| self.position(front) == change.at)?;
        if change.delete == 0 {
            return Some((front, Span::empty(self.machine.end_of(front.top))));
        }
        Some((self.skip_to(front, change.end()), Span::empty(self.survey.span(change.at, change.end()).start)))
    }

    pub fn insert(&mut self, front: Front, terminals: &[usize], span: Span) -> Option<Front> {
        terminals.iter().try_fold(front, |front, &terminal| match self.machine.insert(front, terminal, span) {
            Fed::Shifted(next) => Some(next),
            Fed::Accepted(_) | Fed::Refused => None,
        })
    }

    /// Pushes an error node, which leaves the reader as its sentence would.
    pub fn give_up(&mut self, front: Front, nonterminal: usize, sentence: &[usize], text: Span) -> Front {
        let after = sentence.iter().fold(front.cursor, |cursor, &it| self.machine.reader.after_made_up(cursor, it));
        self.machine.give_up(front.top, nonterminal, text, after)
    }

    /// The parser past the tokens before a position.
    pub fn skip_to(&mut self, front: Front, position: usize) -> Front {
        let place = self.survey.place(position).max(front.cursor.place);
        self.change_cursors(front, |_, reading| Some(reading.cursor.skip_to(place))).unwrap_or(front)
    }

    /// The parser on a side of the line end that comes next.
    pub fn cross(&mut self, front: Front, side: Side) -> Option<Front> {
        match side {
            _ if !self.machine.reader.minds_lines() => Some(front),
            Side::Before => Some(front),
            Side::Joined => self.change_cursors(front, |_, reading| Some(reading.cursor.settled())),
            Side::After | Side::Realigned | Side::Outdented => {
                let (halted, layout) = (self.pass_implied(front), self.tables.lines.and_then(|lines| lines.layout));
                let invalid = self.tables.invalid();
                let is_indentation = |kind| layout.is_some_and(|layout| kind != layout.newline);
                self.change_cursors(halted, |machine, reading| match (side, machine.peek(reading)) {
                    (Side::After, next) if !next.is_implied => Some(reading.cursor.settled()),
                    (Side::Realigned, next) if next.is_implied && is_indentation(next.kind) => {
                        Some(machine.reader.without(reading.cursor, next))
                    }
                    (Side::Outdented, next) if next.is_implied && next.kind == invalid => {
                        Some(reading.cursor.settled())
                    }
                    _ => None,
                })
            }
        }
    }

    /// Reads implied tokens for as long as the parser takes them.
    pub fn pass_implied(&mut self, front: Front) -> Front {
        let (mut pending, mut halted): (Vec<Front>, _) = (self.machine.readings(front).collect(), Vec::new());
        pending.reverse();
        while let Some(reading) = pending.pop() {
            let next = Some(self.machine.peek(reading)).filter(|next| next.is_implied);
            match next.map(|next| self.machine.feed(reading.top, next)) {
                Some(Fed::Shifted(after)) => pending.extend(self.machine.readings(after)),
                _ => halted.push(reading),
            }
        }
        self.machine.join(&mut halted).unwrap_or(front)
    }

    /// The readings that are furthest behind, each with a new cursor or else ended.
    fn change_cursors(
        &mut self,
        front: Front,
        mut change: impl FnMut(&mut Parser<'_>, Front) -> Option<Cursor>,
    ) -> Option<Front> {
        if self.machine.is_decided(front) {
            return Some(Front::lone(front.top, change(self.machine, front)?));
        }
        let behind: Vec<_> = self.machine.readings(front).filter(|it| it.cursor.place == front.cursor.place).collect();
        let changed = behind.into_iter().filter_map(|it| Some(Front::lone(it.top, change(self.machine, it)?)));
        let mut changed: Vec<_> = changed.collect();
        self.machine.join(&mut changed)
    }

    /// Exactly the terminals that can follow. A contextual keyword counts only where it is a keyword.
    pub fn expected(&mut self, front: Front) -> Vec<usize> {
        let tables = self.tables;
        let mut states_after = |terminal| {
            self.trial(|Trials { machine, .. }| match machine.insert(front, terminal, Span::default()) {
                Fed::Shifted(after) => machine.readings(after).map(|it| machine.graph.state(it.top)).collect(),
                Fed::Accepted(top) => vec![machine.graph.state(top)],
                Fed::Refused => Vec::new(),
            })
        };
        let terminals = (0..tables.terminals.len()).filter(|&terminal| Some(terminal) != tables.error_terminal);
        terminals
            .filter(|&terminal| {
                let states = states_after(terminal);
                let as_name = tables.terminals[terminal].fallback.map(&mut states_after).unwrap_or_default();
                states.iter().any(|state| !as_name.contains(state))
            })
            .collect()
    }
}
