//! Closes sets under a relation: afterwards `x R y` implies that the set of `x` holds the set of `y`.
//!
//! This is the algorithm "Digraph" of DeRemer and Pennello. It is Tarjan's search for strongly connected components,
//! whose members all get the same set, so each edge costs one union.

use crate::bitset::BitSet;

pub(crate) fn digraph(relation: &[Vec<u32>], sets: &mut [BitSet]) {
    components(relation, |members| {
        let mut all = std::mem::take(&mut sets[members[0] as usize]);
        for &member in members {
            all.union_with(&sets[member as usize]);
            for &related in &relation[member as usize] {
                all.union_with(&sets[related as usize]);
            }
        }
        for &member in &members[1..] {
            sets[member as usize].clone_from(&all);
        }
        sets[members[0] as usize] = all;
    });
}

/// Calls `found` with each strongly connected component, after all those that it has edges to.
pub(crate) fn components(edges: &[Vec<u32>], mut found: impl FnMut(&[u32])) {
    const DONE: usize = usize::MAX;

    // The lowest place on `open`, from 1, that a node is known to reach. 0 until it is visited.
    let mut lowest = vec![0; edges.len()];
    let mut open: Vec<u32> = Vec::new();
    // The search's own stack: a node, its place on `open`, and its next edge.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        let mut entering = (lowest[root] == 0).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node as u32);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, place, edge)) = path.last_mut() else { break };
            if let Some(&next) = edges[*node].get(*edge) {
                if lowest[next as usize] == 0 {
                    entering = Some(next as usize);
                } else {
                    lowest[*node] = lowest[*node].min(lowest[next as usize]);
                    *edge += 1;
                }
                continue;
            }
            if lowest[*node] == *place {
                found(&open[*place - 1..]);
                for member in open.drain(*place - 1..) {
                    lowest[member as usize] = DONE;
                }
            }
            path.pop();
        }
    }
}
