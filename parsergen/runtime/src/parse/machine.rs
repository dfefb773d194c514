//! An LR parser that can go back, and that follows every reading which the table allows.
//!
//! Each reading asks the reader for its own token, so two may cut the text differently. Those that are furthest behind
//! move first, and those that reach one state at one place are joined.

use super::follow::{States, can_follow};
use super::glr::Level;
use super::graph::{self, Graph, Leaf, NONE, NodeId};
use super::steps::Origin;
use crate::sorting::sort_by_key;
use crate::tables::END;
use crate::text::Span;
use crate::tokens::{Cursor, Lookahead, Read, Reader, Supply};

/// How many ways down from one vertex are asked which token they want.
const MOST_PATHS: usize = 64;

/// The readings that are alive: each a stack and its place in the input. It is a value, so keep one to go back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Front {
    /// The reading that is furthest behind.
    pub top: NodeId,
    pub cursor: Cursor,
    /// The others, as an index into the machine's list.
    rest: u32,
}

impl Front {
    pub fn lone(top: NodeId, cursor: Cursor) -> Front {
        Front { top, cursor, rest: NONE }
    }
}

/// What came of giving the parser a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fed {
    Shifted(Front),
    Accepted(NodeId),
    Refused,
}

/// A point to forget later steps from.
#[derive(Clone, Copy)]
pub(crate) struct Mark(graph::Mark, usize);

/// The memory of a machine, which serves one fork after another.
#[derive(Default)]
pub(crate) struct Scratch {
    level: Level,
    /// The readings that [`Front::rest`] points at.
    fronts: Vec<Front>,
    /// The tokens that readings want, the readings that have moved or wait, and those that want one token.
    wants: Vec<(Read, NodeId)>,
    moved: Vec<Front>,
    tops: Vec<NodeId>,
}

pub(crate) struct Machine<'m, 'r, S> {
    pub graph: Graph<'m>,
    pub reader: &'m mut Reader<'r, S>,
    scratch: &'m mut Scratch,
    accepted: Option<NodeId>,
}

impl<'m, 'r, S: Supply> Machine<'m, 'r, S> {
    pub fn new(graph: Graph<'m>, reader: &'m mut Reader<'r, S>, scratch: &'m mut Scratch) -> Self {
        scratch.fronts.clear();
        Machine { graph, reader, scratch, accepted: None }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.graph.mark(), self.scratch.fronts.len())
    }

    pub fn rewind(&mut self, Mark(graph, fronts): Mark) {
        self.graph.rewind(graph);
        self.scratch.fronts.truncate(fronts);
    }

    /// Whether it has refused a token only because the readings had become too many. Asking clears this.
    pub fn take_exhaustion(&mut self) -> bool {
        let is_exhausted = self.scratch.level.is_exhausted();
        if is_exhausted {
            self.scratch.level.forgive();
        }
        is_exhausted
    }

    /// The readings of a front, one by one.
    pub fn readings(&self, front: Front) -> impl Iterator<Item = Front> {
        let all = std::iter::successors(Some(front), |front| self.scratch.fronts.get(front.rest as usize).copied());
        all.map(|front| Front::lone(front.top, front.cursor))
    }

    /// The front of some lone readings, if there are any.
    pub fn join(&mut self, readings: &mut [Front]) -> Option<Front> {
        // Forks come here for each token, mostly in order, and sorting allocates.
        if readings.windows(2).any(|pair| pair[0].cursor.place > pair[1].cursor.place) {
            sort_by_key(readings, |reading| reading.cursor.place);
        }
        readings.iter().rev().copied().reduce(|rest, reading| {
            self.scratch.fronts.push(rest);
            Front { rest: self.scratch.fronts.len() as u32 - 1, ..reading }
        })
    }

    /// Whether a front is one plain stack.
    pub fn is_decided(&self, front: Front) -> bool {
        front.rest == NONE && self.graph.node(front.top).is_linear
    }

    /// The token that the first reading wants.
    pub fn peek(&mut self, front: Front) -> Read {
        self.reader.read(front.cursor, &mut Path { graph: &self.graph, top: front.top, choices: Vec::new() })
    }

    /// Reads the next token of the text, and the implied ones before it. If it is refused, no step remains.
    pub fn read(&mut self, front: Front) -> Fed {
        let (mark, place) = (self.mark(), front.cursor.place);
        let mut next = Some(front);
        // A Yacc rule may shift the end, which then stays the lookahead.
        for _ in 0..1000 + 2 * self.graph.tables.packed.states + self.graph.node(front.top).depth as usize {
            let Some(front) = next.filter(|front| front.cursor.place == place) else { break };
            next = self.step(front);
        }
        let fed = self.outcome(next.filter(|front| front.cursor.place != place));
        if fed == Fed::Refused {
            self.rewind(mark);
        }
        fed
    }

    /// Gives one reading a token.
    pub fn feed(&mut self, top: NodeId, read: Read) -> Fed {
        let next = self.feed_lone(top, read, origin(read));
        self.outcome(next)
    }

    /// Gives a made-up token to the readings that are furthest behind. The others are in the middle of one, and end.
    pub fn insert(&mut self, front: Front, terminal: usize, span: Span) -> Fed {
        let mark = self.mark();
        let next = if front.rest == NONE {
            let read = Read::unwritten(terminal, span, self.reader.after_made_up(front.cursor, terminal));
            self.feed_lone(front.top, read, Origin::MadeUp)
        } else {
            for reading in self.readings(front).filter(|it| it.cursor.place == front.cursor.place).collect::<Vec<_>>() {
                let read = Read::unwritten(terminal, span, self.reader.after_made_up(reading.cursor, terminal));
                self.scratch.wants.push((read, reading.top));
            }
            self.feed_wants(|_| Origin::MadeUp)
        };
        let fed = self.outcome(next);
        if fed == Fed::Refused {
            self.rewind(mark);
        }
        fed
    }

    /// Pushes an error node for the text that panic mode gave up on.
    pub fn give_up(&mut self, below: NodeId, nonterminal: usize, span: Span, after: Cursor) -> Front {
        let state = self.graph.tables.packed.goto(self.graph.state(below), nonterminal);
        Front::lone(self.graph.push_leaf(below, (nonterminal, Origin::GivenUp, span), after, state), after)
    }

    /// Equal for fronts whose first readings have the same states.
    pub fn fingerprint(&self, front: Front) -> (u32, u32, Cursor) {
        let node = self.graph.node(front.top);
        (node.fingerprint, node.depth, front.cursor)
    }

    /// Whether two fronts will take the same input.
    pub fn have_same_future(&self, left: Front, right: Front) -> bool {
        let mut pairs = self.readings(left).zip(self.readings(right));
        self.readings(left).count() == self.readings(right).count()
            && pairs.all(|(left, right)| left.cursor == right.cursor && self.graph.same_states(left.top, right.top))
    }

    fn outcome(&mut self, next: Option<Front>) -> Fed {
        match (self.accepted.take(), next) {
            (Some(top), _) => Fed::Accepted(top),
            (None, Some(front)) if !self.scratch.level.is_exhausted() => Fed::Shifted(front),
            (None, _) => {
                self.graph.clock += 1;
                Fed::Refused
            }
        }
    }

    /// Moves the readings that are furthest behind by one token each.
    #[inline(always)]
    fn step(&mut self, front: Front) -> Option<Front> {
        if self.is_decided(front) {
            let read = self.peek(front);
            return self.feed_lone(front.top, read, origin(read));
        }
        let mut next = Some(front);
        while let Some(Front { top, cursor, rest }) = next {
            next = self.scratch.fronts.get(rest as usize).copied();
            if cursor.place != front.cursor.place {
                self.scratch.moved.push(Front::lone(top, cursor));
                continue;
            }
            let mut path = Path { graph: &self.graph, top, choices: Vec::new() };
            for _ in 0..MOST_PATHS {
                let want = (self.reader.read(cursor, &mut path), top);
                if !self.scratch.wants.contains(&want) {
                    self.scratch.wants.push(want);
                }
                if !path.turn() {
                    break;
                }
            }
        }
        self.feed_wants(origin)
    }

    #[inline(always)]
    fn feed_lone(&mut self, top: NodeId, read: Read, origin: Origin) -> Option<Front> {
        self.scratch.level.reduce(&mut self.graph, &[top], read.column);
        if let (&[(below, state)], []) = (&self.scratch.level.shifts[..], &self.scratch.level.accepts[..]) {
            let event = self.leaf(below, read, origin);
            return Some(Front::lone(self.graph.push(below, event, state), read.after));
        }
        self.shift(read, origin);
        self.join_moved()
    }

    fn feed_wants(&mut self, origin: impl Fn(Read) -> Origin) -> Option<Front> {
        while let Some(&(read, _)) = self.scratch.wants.first() {
            let Scratch { wants, tops, level, .. } = self.scratch;
            tops.clear();
            tops.extend(wants.extract_if(.., |(other, _)| *other == read).map(|(_, top)| top));
            level.reduce(&mut self.graph, tops, read.column);
            self.shift(read, origin(read));
        }
        self.join_moved()
    }

    /// Pushes a token wherever the level takes it.
    fn shift(&mut self, read: Read, origin: Origin) {
        for index in 0..self.scratch.level.shifts.len() {
            let (below, state) = self.scratch.level.shifts[index];
            let event = self.leaf(below, read, origin);
            let top = self.graph.push(below, event, state);
            let is_twin = |other: &&mut Front| other.cursor == read.after && self.graph.state(other.top) == state;
            match self.scratch.moved.iter_mut().find(is_twin) {
                // The new node goes first, so that no older one changes.
                Some(twin) => {
                    let node = self.graph.node_mut(top);
                    (node.sibling, node.is_linear) = (std::mem::replace(&mut twin.top, top), false);
                }
                None => self.scratch.moved.push(Front::lone(top, read.after)),
            }
        }
        for &vertex in &self.scratch.level.accepts {
            let first = *self.accepted.get_or_insert(vertex);
            if first != vertex {
                let others: Vec<_> =
                    self.graph.store.rivals.iter().filter(|rival| rival.0 == vertex).copied().collect();
                self.graph.store.rivals.push((first, vertex));
                self.graph.store.rivals.extend(others.into_iter().map(|(_, other)| (first, other)));
            }
        }
    }

    #[inline(always)]
    fn leaf(&mut self, below: NodeId, read: Read, origin: Origin) -> graph::Event {
        let span = if read.kind == END { Span::empty(self.end_of(below)) } else { read.span };
        self.graph.add_leaf(Leaf { symbol: read.kind as u32, origin, span, after: read.after })
    }

    /// The offset after the last token of a stack.
    pub fn end_of(&self, top: NodeId) -> u32 {
        self.graph.leaf(self.graph.before_reductions(top)).map_or(0, |leaf| leaf.span.end)
    }

    fn join_moved(&mut self) -> Option<Front> {
        let mut moved = std::mem::take(&mut self.scratch.moved);
        let front = self.join(&mut moved);
        moved.clear();
        self.scratch.moved = moved;
        front
    }
}

pub(super) fn origin(read: Read) -> Origin {
    if read.is_implied || read.kind == END { Origin::Implied } else { Origin::Written }
}

/// One way down from a vertex, which is chosen only as far as the reader's questions reach.
struct Path<'p> {
    graph: &'p Graph<'p>,
    top: NodeId,
    /// Vertices, each with the node that is taken.
    choices: Vec<(NodeId, NodeId)>,
}

impl Path<'_> {
    /// Goes on to the next way down that could give other answers.
    fn turn(&mut self) -> bool {
        while let Some((vertex, node)) = self.choices.pop() {
            let sibling = self.graph.node(node).sibling;
            if sibling != NONE {
                self.choices.push((vertex, sibling));
                return true;
            }
        }
        false
    }
}

impl States for Path<'_> {
    fn state(&self, place: u32) -> usize {
        self.graph.state(place)
    }

    fn below(&mut self, vertex: u32) -> u32 {
        let mut node = self.graph.node(vertex);
        if node.sibling != NONE {
            match self.choices.iter().find(|choice| choice.0 == vertex) {
                Some(&(_, chosen)) => node = self.graph.node(chosen),
                None => self.choices.push((vertex, vertex)),
            }
        }
        node.below
    }
}

impl Lookahead for Path<'_> {
    fn state(&self) -> usize {
        self.graph.state(self.top)
    }

    fn can_follow(&mut self, column: usize) -> bool {
        can_follow(&self.graph.tables.packed, self, self.top, column)
    }
}
