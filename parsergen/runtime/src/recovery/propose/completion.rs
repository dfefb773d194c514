//! The fewest tokens that make a whole sentence of what has been read.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::race::Candidate;
use crate::parse::{Fed, Front, Graph, NodeId};
use crate::recovery::evidence::{follows_unfinished_line, uneven_item};
use crate::recovery::plan::{Change, Plan};
use crate::recovery::scene::Scene;
use crate::recovery::trials::Trials;
use crate::tables::{END, Symbol, Tables};
use crate::text::Span;

/// No one symbol is replaced by more tokens than this.
const LONGEST_SENTENCE: usize = 10_000;

impl Tables<'_> {
    /// Adds the shortest sentence of a symbol, unless it is absurdly long.
    pub(super) fn push_shortest(&self, symbol: Symbol, sentence: &mut Vec<usize>) -> Option<()> {
        let mut pending = vec![Some(symbol).filter(|&symbol| self.shortest_length(symbol) <= LONGEST_SENTENCE)?];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.extend((terminal != END).then_some(terminal)),
                Symbol::Nonterminal(_) if self.shortest_length(symbol) == 0 => {}
                Symbol::Nonterminal(nonterminal) => {
                    pending.extend(self.rhs(self.nonterminals[nonterminal].shortest).rev())
                }
            }
        }
        Some(())
    }

    fn shortest_length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) if Some(terminal) == self.error_terminal => 1000,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].shortest_length,
        }
    }
}

/// The fewest tokens that would finish everything which is open, if no conflict was settled against them.
pub(super) fn shortest_rest(graph: &Graph<'_>, top: NodeId) -> Option<Vec<usize>> {
    let (tables, mut sentence) = (graph.tables, Vec::new());
    for (production, dot) in cheapest_items(graph, top)? {
        tables.rhs(production).skip(dot).try_for_each(|symbol| tables.push_shortest(symbol, &mut sentence))?;
    }
    Some(sentence)
}

/// For a line that breaks off: some of the tokens that would finish what is open at its end.
pub(super) fn candidates(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    const MOST_TOKENS: usize = 16;

    let mut candidates = Vec::new();
    for at in recent_lines(scene, floor) {
        let from = scene.front_at(at);
        let (rest, mut front) = (shortest_rest(&trials.machine.graph, from.top).unwrap_or_default(), from);
        let has_body = scene.survey.starts_body(at);
        for length in 1..=rest.len().min(MOST_TOKENS) {
            // What is indented under the line is its body, so the line does not lack just an empty one.
            if has_body && length == 2 && scene.tables.is(rest[1], |it| it.is_brace() && it.closes.contains(&rest[0])) {
                break;
            }
            let Some(next) = trials.insert(front, &rest[length - 1..length], Span::default()) else { break };
            let plan = Plan::new(from, [Change::new(at, 0, &rest[..length])]);
            candidates.extend((length > 1).then(|| Candidate::past_error(trials, scene, plan, next)).flatten());
            front = next;
        }
    }
    candidates
}

/// The same, only where the text looks cut off. A small repair would often get far there, by taking in the next line or item.
pub(super) fn where_cut_off(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let is_cut_off = uneven_item(scene.survey, scene.at).is_some()
        || recent_lines(scene, floor).any(|line| follows_unfinished_line(scene.survey, line));
    if is_cut_off { candidates(trials, scene, floor) } else { Vec::new() }
}

/// The starts of the error's line and of those just before it.
fn recent_lines(scene: &Scene<'_>, floor: usize) -> impl Iterator<Item = usize> {
    const LOOK_BACK: usize = 40;
    const MOST_LINES: usize = 3;

    let near = (scene.at.saturating_sub(LOOK_BACK).max(floor)..=scene.at).rev();
    near.filter(|&at| scene.survey.is_text() && scene.survey.starts_line(at)).take(MOST_LINES)
}

/// Tokens after which the input can end at `position`. `None` if settled conflicts keep the table from taking them.
pub(super) fn sentence(trials: &mut Trials<'_, '_>, front: Front, position: usize) -> Option<Vec<usize>> {
    let sentence = shortest_rest(&trials.machine.graph, front.top)?;
    let fed = trials.trial(|trials| {
        let front = trials.skip_to(front, position);
        let front = trials.insert(front, &sentence, Span::default())?;
        Some(trials.machine.read(front))
    });
    matches!(fed, Some(Fed::Accepted(_))).then_some(sentence)
}

/// The kernel items to finish, one after another, to get from a stack to acceptance. This is Dijkstra's algorithm on
/// stacks that differ from the given one only in their top state.
fn cheapest_items(graph: &Graph<'_>, top: NodeId) -> Option<Vec<(usize, usize)>> {
    const ACCEPTED: usize = usize::MAX;

    let tables = graph.tables;
    // Each entry is the stack below the top, the top state, and how it was reached.
    let start = (graph.node(top).below, graph.state(top));
    let mut queue = BinaryHeap::from([Reverse((0usize, start, None))]);
    let mut reached = FxHashMap::default();
    let mut goal = loop {
        let Reverse((cost, stack @ (below, state), way)) = queue.pop()?;
        if reached.contains_key(&stack) {
            continue;
        }
        reached.insert(stack, way);
        if state == ACCEPTED {
            break stack;
        }
        for (production, dot) in tables.kernel(state) {
            let cost = tables
                .rhs(production)
                .skip(dot)
                .fold(cost, |cost, symbol| cost.saturating_add(tables.shortest_length(symbol)));
            let lhs = tables.packed.lhs.at(production);
            let next = if tables.is_augmented(lhs) {
                (0, ACCEPTED)
            } else {
                let below = graph.pop(below, dot - 1);
                (below, tables.packed.goto(graph.state(below), lhs))
            };
            queue.push(Reverse((cost, next, Some((stack, production, dot)))));
        }
    };
    let mut items = Vec::new();
    while let Some((before, production, dot)) = reached[&goal] {
        items.push((production, dot));
        goal = before;
    }
    items.reverse();
    Some(items)
}
