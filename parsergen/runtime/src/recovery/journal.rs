//! Carries plans out, and keeps what they changed.

use super::error::{Edit, SyntaxError};
use super::evidence::Survey;
use super::plan::{Change, Plan};
use super::trials::Trials;
use crate::parse::{Fed, Front, Graph, NodeId};

/// Where the mended input leaves the real one, which goes on to an error.
#[derive(Clone, Copy, Debug)]
pub struct Detour {
    /// The number of steps before it.
    pub steps: usize,
    /// The position of the next token.
    pub position: usize,
    /// The index of the error. It is past the last if several were summed up as one.
    pub error: usize,
}

/// A change that was made.
struct Made {
    error: usize,
    change: Change,
    /// The number of the first node that it made, and of the first for each token that it inserted.
    first_node: NodeId,
    insertions: Vec<NodeId>,
}

#[derive(Default)]
pub(super) struct Journal {
    made: Vec<Made>,
    /// Each with the last token before it, in place of its number of steps.
    detours: Vec<(NodeId, Detour)>,
}

impl Journal {
    /// Notes that the parse for an error leaves the real input after a stack.
    pub fn note_detour(&mut self, graph: &Graph<'_>, from: NodeId, position: usize, error: usize) {
        let last = graph.before_reductions(from);
        self.detours.retain(|&(other, _)| other <= last);
        self.detours.push((last, Detour { steps: 0, position, error }));
    }

    /// Makes the changes of a plan, and gives the parser after them.
    pub fn carry_out(&mut self, trials: &mut Trials<'_, '_>, plan: Plan, error: usize) -> Option<Front> {
        self.forget_after(trials.machine.graph.before_reductions(plan.from.top), plan.changes[0].at);
        let mut front = plan.from;
        for change in plan.changes {
            front = trials.advance(front, change.at).ok()?;
            let (first_node, mut insertions) = (trials.machine.graph.ids().end, Vec::new());
            let (cleared, span) = trials.clear(front, &change)?;
            front = cleared;
            if let Some(nonterminal) = plan.error_node {
                let text = if change.delete > 0 { trials.survey.span(change.at, change.end()) } else { span };
                front = trials.give_up(front, nonterminal, &change.insert, text);
                // The token after an error node is what it was tried with, so no repair may touch that.
                if let Fed::Shifted(next) = trials.machine.read(front) {
                    front = next;
                }
            } else {
                for (index, &terminal) in change.insert.iter().enumerate() {
                    insertions.push(trials.machine.graph.ids().end);
                    front = trials.insert(front, &[terminal], change.span_of(index, span))?;
                }
            }
            self.made.push(Made { error, change, first_node, insertions });
        }
        Some(front)
    }

    /// Panic mode may pop what earlier errors made, and its own deletion from `start` on then covers theirs.
    fn forget_after(&mut self, last: NodeId, start: usize) {
        let is_passed = |change: &Change| change.insert.is_empty() && change.end() <= start;
        self.made.retain(|made| made.first_node <= last || is_passed(&made.change));
        if let Some(Made { change, insertions, .. }) = self.made.last_mut() {
            let popped = insertions.extract_if(.., |&mut node| node > last).count();
            change.insert.truncate(change.insert.len() - popped);
            change.delete = change.delete.min(start.saturating_sub(change.at));
        }
    }

    /// Gives each error the edits of its that remain. `in_text` takes a position from the survey to the text.
    pub fn add_edits(&self, survey: &Survey<'_>, errors: &mut [SyntaxError], in_text: &dyn Fn(usize) -> usize) {
        for Made { error, change, .. } in
            self.made.iter().filter(|made| made.change.delete + made.change.insert.len() > 0)
        {
            let insert = change.insert.iter().map(|&terminal| survey.tables.terminals[terminal].name.into()).collect();
            let span = survey.span(change.at, change.end());
            errors[*error].edits.push(Edit { at: in_text(change.at), delete: change.delete, insert, span });
        }
    }

    /// The detours, given the nodes of the parse in the order of its steps.
    pub fn detours(&self, graph: &Graph<'_>, nodes: &[NodeId]) -> Vec<Detour> {
        let mut leaves = (1..).zip(nodes).filter(|&(_, &node)| graph.leaf(node).is_some()).peekable();
        let mut steps = 0;
        let place = |&(last, detour): &(NodeId, Detour)| {
            while let Some((count, _)) = leaves.next_if(|&(_, &node)| node <= last) {
                steps = count;
            }
            Detour { steps, ..detour }
        };
        self.detours.iter().map(place).collect()
    }
}
