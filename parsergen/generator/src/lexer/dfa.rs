//! Patterns as one deterministic automaton over bytes, which knows every pattern that matches.

use parsergen_runtime::plumbing::sort_by_key;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use crate::limits;

fn determinize(patterns: &[Hir]) -> Option<dense::DFA<Vec<u32>>> {
    let limit = Some(limits::LEXER_BYTES);
    let nfa_config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(limits::LEXER_BYTES / 8));
    let nfa = thompson::Compiler::new().configure(nfa_config).build_many_from_hir(patterns).ok()?;
    let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
    let config = config.dfa_size_limit(limit).determinize_size_limit(Some(limits::LEXER_BYTES / 8));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}

/// The states of regex-automata's DFA from which a match can still come, numbered breadth first.
#[derive(Clone, Debug)]
pub(super) struct Dfa {
    /// By byte.
    pub classes: Vec<u8>,
    pub class_count: usize,
    /// By state and class.
    pub transitions: Vec<Option<u32>>,
    /// By state, the rules that match there, in order.
    pub matches: Vec<Vec<usize>>,
    /// By state, the state and the byte that first led to it.
    parents: Vec<(usize, u8)>,
}

impl Dfa {
    pub const START: usize = 0;

    /// `None` if it would be too large.
    pub fn new(patterns: &[Hir]) -> Option<Dfa> {
        determinize(patterns).as_ref().map(Dfa::explore)
    }

    fn explore(dfa: &dense::DFA<Vec<u32>>) -> Dfa {
        // One byte for each class, and a readable one if there is any, since examples are made of these.
        let mut bytes = vec![0; dfa.byte_classes().alphabet_len() - 1];
        for byte in (0..=255u8).rev().chain((b' '..=b'~').rev()) {
            bytes[dfa.byte_classes().get(byte) as usize] = byte;
        }
        let mut order: Vec<usize> = (0..bytes.len()).collect();
        sort_by_key(&mut order, |&class| !bytes[class].is_ascii_graphic());

        // The DFA reports a match one byte late, so a state's own matches are those after the end of the input.
        let matches_at = |state| {
            let after = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(after) { dfa.match_len(after) } else { 0 };
            let mut rules: Vec<usize> = (0..count).map(|index| dfa.match_pattern(after, index).as_usize()).collect();
            rules.sort_unstable();
            rules
        };
        let is_live = |state| {
            !matches_at(state).is_empty() || bytes.iter().any(|&byte| !dfa.is_dead_state(dfa.next_state(state, byte)))
        };

        // States that differ only in that late report are one, or each keyword would have its own copy of a Unicode class.
        let future = |state| -> Vec<_> {
            bytes.iter().map(|&byte| dfa.next_state(state, byte)).chain([dfa.next_eoi_state(state)]).collect()
        };
        let mut by_future = FxHashMap::default();

        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).expect("it has an anchored start");
        let (mut states, mut parents) = (vec![start], vec![(0, 0)]);
        let mut numbers = FxHashMap::from_iter([(start, Some(0))]);
        let (mut transitions, mut matches) = (Vec::new(), Vec::new());
        while let Some(&state) = states.get(matches.len()) {
            let mut row = vec![None; bytes.len()];
            for &class in &order {
                let next = dfa.next_state(state, bytes[class]);
                row[class] = *numbers.entry(next).or_insert_with(|| {
                    is_live(next).then(|| {
                        *by_future.entry(future(next)).or_insert_with(|| {
                            states.push(next);
                            parents.push((matches.len(), bytes[class]));
                            states.len() as u32 - 1
                        })
                    })
                });
            }
            transitions.extend(row);
            matches.push(matches_at(state));
        }
        let classes = (0..=255).map(|byte| dfa.byte_classes().get(byte)).collect();
        Dfa { classes, class_count: bytes.len(), transitions, matches, parents }
    }

    /// The shortest text that leads to a state.
    pub fn example(&self, state: usize) -> String {
        let path = std::iter::successors(Some(state), |&state| Some(self.parents[state].0));
        let mut bytes: Vec<u8> = path.take_while(|&state| state != 0).map(|state| self.parents[state].1).collect();
        bytes.reverse();
        format!("{:?}", String::from_utf8_lossy(&bytes))
    }

    #[inline(always)]
    pub fn next(&self, state: usize, byte: u8) -> Option<usize> {
        self.transitions[state * self.class_count + self.classes[byte as usize] as usize].map(|state| state as usize)
    }

    /// The states after one more byte, in order.
    pub fn successors(&self, state: usize) -> Vec<usize> {
        let row = &self.transitions[state * self.class_count..][..self.class_count];
        let mut successors: Vec<usize> = row.iter().flatten().map(|&state| state as usize).collect();
        successors.sort_unstable();
        successors.dedup();
        successors
    }

    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.matches.len()];
        for state in 0..self.matches.len() {
            self.successors(state).into_iter().for_each(|next| predecessors[next].push(state));
        }
        predecessors
    }

    /// The same automaton for some of the rules. States keep their numbers, and the useless ones are not entered.
    pub fn restricted(&self, predecessors: &[Vec<usize>], is_kept: impl Fn(usize) -> bool) -> Dfa {
        let kept = |rules: &Vec<usize>| rules.iter().copied().filter(|&rule| is_kept(rule)).collect();
        let matches: Vec<Vec<usize>> = self.matches.iter().map(kept).collect();
        let leads_on = ancestors(predecessors, |state| !matches[state].is_empty());
        let is_live = |&state: &u32| leads_on[state as usize] || !matches[state as usize].is_empty();
        let transitions = self.transitions.iter().map(|next| next.filter(is_live)).collect();
        Dfa {
            classes: self.classes.clone(),
            class_count: self.class_count,
            transitions,
            matches,
            parents: self.parents.clone(),
        }
    }
}

/// By state, whether one byte or more lead from it to a goal.
pub(super) fn ancestors(predecessors: &[Vec<usize>], is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut is_ancestor = vec![false; predecessors.len()];
    let mut pending: Vec<usize> = (0..predecessors.len()).filter(|&state| is_goal(state)).collect();
    while let Some(state) = pending.pop() {
        pending
            .extend(predecessors[state].iter().filter(|&&before| !std::mem::replace(&mut is_ancestor[before], true)));
    }
    is_ancestor
}
