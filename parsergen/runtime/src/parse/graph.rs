//! Stacks as one graph that only grows: Tomita's graph-structured stack.
//!
//! Each step of a parse is a node that points at the one below it. So a stack is one number, stacks share what they have
//! in common, and a trial is undone by cutting the list of nodes short. Readings that reach one state at one place go on
//! as one *vertex*: a chain of sibling nodes, each with its own way down, and named by the first.

use super::stack::Frame;
use super::steps::Origin;
use crate::tables::Tables;
use crate::text::Span;
use crate::tokens::Cursor;

pub(crate) type NodeId = u32;

/// Ends a chain.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// It was on the stack before the graph was.
    Base,
    /// A token or an error node, by its index in `leaves`.
    Leaf(u32),
    /// A reduction whose symbols are `top` and the nodes below it.
    Reduce { production: u32, top: NodeId },
    /// A reduction along one of several ways down. Its symbols are in `paths`, the last first.
    ReducePath { production: u32, path: u32 },
}

#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(super) event: Event,
    pub(super) state: u32,
    pub below: NodeId,
    pub(super) sibling: NodeId,
    pub depth: u32,
    /// A hash of the states from here down.
    pub(super) fingerprint: u32,
    /// Whether there is only one way down from here.
    pub(super) is_linear: bool,
}

/// A symbol that was pushed whole.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    /// A terminal, unless it was given up on.
    pub symbol: u32,
    pub origin: Origin,
    pub span: Span,
    /// The place in the input after it.
    pub after: Cursor,
}

/// The memory of a graph, which serves one fork after another.
#[derive(Default)]
pub(crate) struct Store {
    pub(super) nodes: Vec<Node>,
    pub(super) leaves: Vec<Leaf>,
    pub(super) paths: Vec<NodeId>,
    /// Nodes, each with another derivation of its symbol from the same text.
    pub(super) rivals: Vec<(NodeId, NodeId)>,
}

/// The sizes to cut a [`Store`] back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark([usize; 4]);

pub(crate) struct Graph<'g> {
    pub tables: &'g Tables<'g>,
    /// The driver's stack, if the graph grows on one. Its frames serve as the first nodes.
    base: &'g [Frame],
    pub(super) store: &'g mut Store,
    /// Counts steps, those undone too. Recovery's budgets are in this unit.
    pub clock: usize,
}

impl<'g> Graph<'g> {
    /// A graph whose one node, number 0, is a start state.
    pub fn new(tables: &'g Tables<'g>, store: &'g mut Store, start: usize) -> Graph<'g> {
        Graph::above(tables, store, &[], start)
    }

    /// A graph that goes on from the driver's stack. The node with its top state has the number of its symbols.
    pub(super) fn above(tables: &'g Tables<'g>, store: &'g mut Store, base: &'g [Frame], state: usize) -> Graph<'g> {
        let mut graph = Graph { tables, base, store, clock: 0 };
        graph.rewind(Mark([0; 4]));
        graph.store.nodes.push(base_node(base.len() as NodeId, state as u32));
        graph
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node {
        match (id as usize).checked_sub(self.base.len()) {
            Some(index) => self.store.nodes[index],
            None => base_node(id, self.base[id as usize].state),
        }
    }

    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.store.nodes[id as usize - self.base.len()]
    }

    #[inline(always)]
    pub fn state(&self, id: NodeId) -> usize {
        self.node(id).state as usize
    }

    /// The numbers of the nodes that the graph has made.
    pub fn ids(&self) -> std::ops::Range<NodeId> {
        self.base.len() as NodeId..(self.base.len() + self.store.nodes.len()) as NodeId
    }

    pub(super) fn mark(&self) -> Mark {
        let Store { nodes, leaves, paths, rivals } = &*self.store;
        Mark([nodes.len(), leaves.len(), paths.len(), rivals.len()])
    }

    pub(super) fn rewind(&mut self, Mark([nodes, leaves, paths, rivals]): Mark) {
        self.store.nodes.truncate(nodes);
        self.store.leaves.truncate(leaves);
        self.store.paths.truncate(paths);
        self.store.rivals.truncate(rivals);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, below: NodeId, event: Event, state: usize) -> NodeId {
        let (under, state) = (self.node(below), state as u32);
        let fingerprint = (under.fingerprint.rotate_left(13) ^ state).wrapping_mul(0x9E37_79B9).wrapping_add(1);
        let (depth, is_linear) = (under.depth + 1, under.is_linear);
        self.store.nodes.push(Node { event, state, below, sibling: NONE, depth, fingerprint, is_linear });
        self.clock += 1;
        self.ids().end - 1
    }

    pub(super) fn add_leaf(&mut self, leaf: Leaf) -> Event {
        self.store.leaves.push(leaf);
        Event::Leaf(self.store.leaves.len() as u32 - 1)
    }

    /// Pushes a symbol whole, with the place after it.
    pub fn push_leaf(
        &mut self,
        below: NodeId,
        (symbol, origin, span): (usize, Origin, Span),
        after: Cursor,
        state: usize,
    ) -> NodeId {
        let event = self.add_leaf(Leaf { symbol: symbol as u32, origin, span, after });
        self.push(below, event, state)
    }

    /// The token or the error node that a node pushed.
    pub fn leaf(&self, id: NodeId) -> Option<Leaf> {
        let Event::Leaf(index) = self.node(id).event else { return None };
        Some(self.store.leaves[index as usize])
    }

    /// The stack from the top down. Where there are several ways down, this and the like take the first.
    pub fn stack(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(top), |&id| (id != 0).then(|| self.node(id).below))
    }

    #[inline(always)]
    pub fn pop(&self, top: NodeId, count: usize) -> NodeId {
        (0..count).fold(top, |id, _| self.node(id).below)
    }

    /// The nodes of a vertex.
    pub(super) fn siblings(&self, vertex: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(vertex), |&id| Some(self.node(id).sibling).filter(|&next| next != NONE))
    }

    #[inline(always)]
    pub(super) fn reduce(&mut self, top: NodeId, production: usize) -> NodeId {
        let packed = &self.tables.packed;
        let below = self.pop(top, packed.length.at(production));
        let state = packed.goto(self.state(below), packed.lhs.at(production));
        self.push(below, Event::Reduce { production: production as u32, top }, state)
    }

    /// The production of a reduction.
    pub(super) fn production(&self, id: NodeId) -> Option<usize> {
        match self.node(id).event {
            Event::Reduce { production, .. } | Event::ReducePath { production, .. } => Some(production as usize),
            Event::Base | Event::Leaf(_) => None,
        }
    }

    /// The symbols of a reduction, the last first.
    pub(super) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let (event, length) =
            (self.node(id).event, self.production(id).map_or(0, |it| self.tables.packed.length.at(it)));
        (0..length).scan(NONE, move |child, index| {
            *child = match event {
                Event::ReducePath { path, .. } => self.store.paths[path as usize + index],
                Event::Reduce { top, .. } if index == 0 => top,
                _ => self.node(*child).below,
            };
            Some(*child)
        })
    }

    /// The stack as it was right after its last token or error node, before any reduction.
    pub fn before_reductions(&self, top: NodeId) -> NodeId {
        let mut id = top;
        while self.production(id).is_some() {
            id = self.children(id).next().unwrap_or(self.node(id).below);
        }
        id
    }

    /// The tokens and error nodes that were pushed on the way to a stack, the last first.
    pub fn history(&self, top: NodeId) -> impl Iterator<Item = (NodeId, Leaf)> {
        let last_leaf = |id| Some(self.before_reductions(id)).and_then(|id| Some((id, self.leaf(id)?)));
        std::iter::successors(last_leaf(top), move |&(id, _)| last_leaf(self.node(id).below))
    }

    /// The stack, and those after each default reduction: the phrases that may be complete here, one by one.
    pub fn completions(&mut self, top: NodeId) -> Vec<NodeId> {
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

    /// Whether two stacks have the same states, and so the same future. Those that differ deep down count as different.
    pub fn same_states(&self, left: NodeId, right: NodeId) -> bool {
        const DEEPEST: usize = 64;

        let (mut left, mut right) = (left, right);
        for _ in 0..DEEPEST {
            if left == right {
                return true;
            }
            let (a, b) = (self.node(left), self.node(right));
            if (a.state, a.depth) != (b.state, b.depth) || self.siblings(left).count() != self.siblings(right).count() {
                return false;
            }
            (left, right) = (a.below, b.below);
        }
        false
    }
}

#[inline(always)]
fn base_node(id: NodeId, state: u32) -> Node {
    let (below, depth) = (id.saturating_sub(1), id);
    Node { event: Event::Base, state, below, sibling: NONE, depth, fingerprint: 0, is_linear: true }
}
