//! The derivations in a graph: how many there are, which one wins, and its steps.
//!
//! Of two derivations of one phrase, the one with more `%prefer` and less `%avoid` wins, and then the one with fewer
//! implied tokens. What is left is a tie, and goes as Yacc would go at the first step where the two differ.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::graph::{Event, Graph, NodeId};
use super::steps::{MOST_READINGS, Origin, Step, Tie};
use crate::text::Span;

/// What is known of a node and its rivals together.
#[derive(Clone, Copy, Default)]
struct Verdict {
    progress: Progress,
    winner: NodeId,
    /// A rival that lost only by Yacc's rule.
    runner_up: Option<NodeId>,
    /// The winner's preference, and its implied tokens as a negative number.
    score: (i64, i64),
    /// The derivations that have no cycle, up to the limit.
    count: u64,
    /// Whether a cycle gives it derivations without end.
    is_endless: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Progress {
    #[default]
    Unseen,
    Open,
    Done,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    /// A node, and which of its derivations is meant. The winner's is 0.
    Enter(NodeId, u64),
    Leave(NodeId),
}

pub(crate) struct Forest<'f> {
    graph: &'f Graph<'f>,
    /// The stack, the top first.
    roots: Vec<NodeId>,
    rivals: FxHashMap<NodeId, Vec<NodeId>>,
    /// By node. Empty if no node has a rival.
    verdicts: Vec<Verdict>,
}

impl<'f> Forest<'f> {
    /// The derivations of the symbols of a stack.
    pub fn new(graph: &'f Graph<'f>, top: NodeId) -> Forest<'f> {
        let mut forest = Forest::first_found(graph, top);
        for &(node, rival) in &graph.store.rivals {
            forest.rivals.entry(node).or_insert_with(|| vec![node]).push(rival);
        }
        if !forest.rivals.is_empty() {
            forest.judge();
        }
        forest
    }

    /// Only the derivation that was found first, which is enough for a parse that failed.
    pub fn first_found(graph: &'f Graph<'f>, top: NodeId) -> Forest<'f> {
        let roots = graph.stack(top).take_while(|&id| graph.node(id).event != Event::Base).collect();
        Forest { graph, roots, rivals: FxHashMap::default(), verdicts: Vec::new() }
    }

    /// The number of derivations, up to [`MOST_READINGS`], and how many of them [`Forest::nodes`] can give.
    pub fn readings(&self) -> (u64, u64) {
        let roots = || self.roots.iter().map(|&root| self.verdict(root));
        let finite = roots().fold(1, |product, root| (product * root.count).min(MOST_READINGS));
        (if roots().any(|root| root.is_endless) { MOST_READINGS } else { finite }, finite)
    }

    /// The nodes of a derivation in the order of its steps. Derivation 0 is the winner.
    pub fn nodes(&self, derivation: u64) -> Vec<NodeId> {
        let (mut nodes, mut pending) = (Vec::new(), Vec::new());
        self.enter_all(self.roots.iter().copied(), derivation, &mut pending);
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(node, derivation) => self.expand(node, derivation, &mut pending),
                Visit::Leave(node) => nodes.push(node),
            }
        }
        nodes
    }

    pub fn steps(&self, nodes: &[NodeId]) -> Vec<Step> {
        let graph = self.graph;
        let mut next_token = nodes.iter().rev().find_map(|&node| graph.leaf(node)).map_or(0, |last| last.span.end);
        let step = |&node: &NodeId| {
            let Some(leaf) = graph.leaf(node) else {
                return Step::Reduce { production: graph.production(node).unwrap_or(0) as u32, next_token };
            };
            next_token = leaf.span.start;
            match leaf.origin {
                Origin::GivenUp => Step::Error { nonterminal: leaf.symbol, span: leaf.span },
                origin => {
                    Step::Shift { terminal: leaf.symbol, span: leaf.span, origin, state: graph.state(node) as u32 }
                }
            }
        };
        let mut steps: Vec<Step> = nodes.iter().rev().map(step).collect();
        steps.reverse();
        steps
    }

    /// The ties in the winner, but for those inside another.
    pub fn ties(&self) -> Vec<Tie> {
        let (graph, mut ties) = (self.graph, Vec::new());
        let mut pending = if self.verdicts.is_empty() { Vec::new() } else { self.roots.clone() };
        while let Some(node) = pending.pop() {
            let Verdict { winner, runner_up, .. } = self.verdict(node);
            let Some(runner_up) = runner_up else {
                pending.extend(graph.children(winner));
                continue;
            };
            let before = graph.history(graph.node(winner).below).next().map_or(0, |(_, leaf)| leaf.span.end);
            let leaves = graph.history(winner).map(|(_, leaf)| leaf.span).take_while(|span| span.end > before);
            let span = leaves.filter(|span| !span.is_empty()).reduce(Span::to).unwrap_or_default();
            ties.push(Tie { span, productions: [winner, runner_up].map(|it| graph.production(it).unwrap_or(0)) });
        }
        ties
    }

    fn verdict(&self, node: NodeId) -> Verdict {
        let known = node.checked_sub(self.graph.ids().start).and_then(|index| self.verdicts.get(index as usize));
        known.copied().unwrap_or(Verdict { progress: Progress::Done, winner: node, count: 1, ..Verdict::default() })
    }

    /// A node and its rivals.
    fn derivations<'d>(&'d self, node: &'d NodeId) -> &'d [NodeId] {
        self.rivals.get(node).map_or(std::slice::from_ref(node), Vec::as_slice)
    }

    /// Queues symbols, given the last first. The number of a derivation has a digit for each.
    fn enter_all(&self, nodes: impl Iterator<Item = NodeId>, mut derivation: u64, pending: &mut Vec<Visit>) {
        for node in nodes {
            let count = if derivation == 0 { 1 } else { self.verdict(node).count.max(1) };
            pending.push(Visit::Enter(node, derivation % count));
            derivation /= count;
        }
    }

    fn expand(&self, node: NodeId, mut derivation: u64, pending: &mut Vec<Visit>) {
        if self.graph.node(node).event == Event::Base {
            return;
        }
        let winner = self.verdict(node).winner;
        let mut chosen = winner;
        if derivation > 0 {
            for &each in [winner].iter().chain(self.derivations(&node).iter().filter(|&&other| other != winner)) {
                chosen = each;
                let Some(rest) = derivation.checked_sub(self.alone(each).count) else { break };
                derivation = rest;
            }
        }
        pending.push(Visit::Leave(chosen));
        self.enter_all(self.graph.children(chosen), derivation, pending);
    }

    /// Gives every node of the stack's derivations its verdict, the children first.
    fn judge(&mut self) {
        let first = self.graph.ids().start;
        self.verdicts = vec![Verdict::default(); self.graph.ids().len()];
        let mut pending: Vec<Visit> = self.roots.iter().map(|&root| Visit::Enter(root, 0)).collect();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(node, _) if self.verdict(node).progress == Progress::Unseen => {
                    self.verdicts[(node - first) as usize].progress = Progress::Open;
                    pending.push(Visit::Leave(node));
                    let children = self.derivations(&node).iter().flat_map(|&each| self.graph.children(each));
                    pending.extend(children.map(|child| Visit::Enter(child, 0)));
                }
                Visit::Enter(..) => {}
                Visit::Leave(node) => {
                    let all = self.derivations(&node).iter().map(|&each| self.alone(each));
                    let verdict = all.reduce(|best, other| self.better(best, other)).expect("a node derives itself");
                    self.verdicts[(node - first) as usize] = verdict;
                }
            }
        }
    }

    /// The verdict of a node without its rivals. A child that is still open is in a cycle with it.
    fn alone(&self, node: NodeId) -> Verdict {
        let preference = self.graph.production(node).and_then(|it| self.graph.tables.preferences.get(it));
        let is_implied = self.graph.leaf(node).is_some_and(|leaf| leaf.origin == Origin::Implied);
        let score = (preference.map_or(0, |&it| it.into()), -i64::from(is_implied));
        let own = Verdict { progress: Progress::Done, winner: node, score, count: 1, ..Verdict::default() };
        self.graph.children(node).map(|child| self.verdict(child)).fold(own, |own, child| Verdict {
            score: (own.score.0 + child.score.0, own.score.1 + child.score.1),
            count: (own.count * child.count).min(MOST_READINGS),
            is_endless: own.is_endless || child.is_endless || child.progress == Progress::Open,
            ..own
        })
    }

    fn better(&self, best: Verdict, other: Verdict) -> Verdict {
        let chosen = match (other.count > 0, other.score).cmp(&(best.count > 0, best.score)) {
            // The first derivation of a node has only older children, so taking it always ends.
            _ if other.count == 0 => best,
            Ordering::Less => best,
            Ordering::Greater => other,
            Ordering::Equal if self.yacc_takes(other.winner, best.winner) => {
                Verdict { runner_up: Some(best.winner), ..other }
            }
            Ordering::Equal => Verdict { runner_up: Some(other.winner), ..best },
        };
        let count = (best.count + other.count).min(MOST_READINGS);
        Verdict { count, is_endless: best.is_endless || other.is_endless, ..chosen }
    }

    /// Whether Yacc would take one derivation before another of the same phrase.
    fn yacc_takes(&self, one: NodeId, other: NodeId) -> bool {
        let [mut left, mut right] = [one, other].map(|node| {
            let mut pending = vec![Visit::Leave(node)];
            self.enter_all(self.graph.children(node), 0, &mut pending);
            pending
        });
        while let (Some(&a), Some(&b)) = (left.last(), right.last()) {
            match (a, b) {
                _ if a == b => drop((left.pop(), right.pop())),
                (Visit::Leave(a), Visit::Leave(b)) if self.rank(a) != self.rank(b) => {
                    return self.rank(a) < self.rank(b);
                }
                (Visit::Leave(_), Visit::Leave(_)) => drop((left.pop(), right.pop())),
                // The newer node may start with the older one, which the two then pass over whole.
                (Visit::Enter(node, _), _) if !matches!(b, Visit::Enter(other, _) if other > node) => {
                    left.pop();
                    self.expand(node, 0, &mut left);
                }
                (_, Visit::Enter(node, _)) => {
                    right.pop();
                    self.expand(node, 0, &mut right);
                }
                (Visit::Enter(..), Visit::Leave(_)) => unreachable!("an arm above takes this"),
            }
        }
        false
    }

    /// Orders steps: a shift before a reduction, a longer token first, a keyword before a name, an earlier production first.
    fn rank(&self, node: NodeId) -> (Option<usize>, std::cmp::Reverse<usize>, bool) {
        let (tables, leaf) = (self.graph.tables, self.graph.leaf(node));
        let is_name = leaf.is_some_and(|leaf| tables.shifted(self.graph.state(node)) != Some(leaf.symbol as usize));
        (self.graph.production(node), std::cmp::Reverse(leaf.map_or(0, |leaf| leaf.span.len())), is_name)
    }
}
