//! The ambiguities that `%glr` leaves unsettled.
//!
//! A proof of ambiguity speaks of the rules alone. Precedence may forbid one of its derivations, and a third may be
//! preferred to both. So it counts only if the parser, run on a whole sentence made from it, ends in a tie.

use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ambiguity::Prover;
use super::context::Context;
use crate::conflicts::conflict::Conflict;
use crate::readings::{Machine, Sentence, Surroundings, length};
use crate::{Action, Derivation, Grammar, Item, Symbol, Table, TerminalId};

/// The steps of each round: for one search, and for all together. A build waits for them, unoptimised.
const ROUNDS: [(usize, usize); 2] = [(600, 120_000), (12_000, 120_000)];

/// A sentence with two readings that are equally good.
pub(in crate::conflicts) struct Tie {
    /// The index of the conflict where they part, which has them as its derivations.
    pub conflict: usize,
    pub sentence: Sentence,
    /// The number of tokens before they part.
    pub point: usize,
    /// The part of the sentence that has the two derivations.
    pub phrase: Vec<TerminalId>,
}

/// At most one tie for each cause. The conflicts are those of `searched`, whose terminals are those of `parser`.
/// They gain the pairs of actions that Bison does not count.
pub(in crate::conflicts) fn find(parser: &Table<'_>, searched: &Table<'_>, conflicts: &mut Vec<Conflict>) -> Vec<Tie> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    conflicts.extend(uncounted_pairs(searched, conflicts));
    let (grammar, context) = (searched.grammar, Context::new(searched));
    let (surroundings, mut machine) = (Surroundings::new(grammar), Machine::new(parser, true));
    let mut prover = Prover::new(&context).weighing_preferences();
    let mut open = in_turns(&context, conflicts);
    let (mut ties, mut tied) = (Vec::new(), FxHashSet::default());
    for (steps, mut budget) in ROUNDS {
        open.retain(|&index| {
            let (conflict, mut allowed) = (&conflicts[index], steps.min(budget));
            if allowed == 0 || tied.contains(&conflict.cause) {
                return false;
            }
            budget -= allowed;
            // The parser chooses a word's meaning before the word, and a rule that spells it out does so after it.
            let is_after_word = conflict.second.index() >= parser.grammar.productions.len();
            let (mut tie, mut proof) = (None, prover.prove(conflict, &mut allowed));
            while let Some(trees @ [first, second]) = &proof {
                let work = machine.work;
                if let Symbol::Nonterminal(root) = first.symbol
                    && line_conditions(grammar, first) == line_conditions(grammar, second)
                    && let (leaves, read) = trees[0].leaves()
                    && let Some((form, at)) = surroundings.form(root, &leaves)
                    && let Some(sentence) = form.shortest(grammar)
                    && let point = length(grammar, &form.symbols[..at + read]) - usize::from(is_after_word)
                    && is_tied(&mut machine, &sentence, point)
                {
                    let phrase = grammar.shortest_sentence(&leaves, sentence.tokens.len());
                    tie = Some(Tie { conflict: index, sentence, point, phrase });
                    break;
                }
                allowed = allowed.saturating_sub(1 + (machine.work - work) / 4);
                proof = prover.next_proof(&mut allowed);
            }
            budget += allowed;
            if tie.is_some() {
                tied.insert(conflict.cause);
                (conflicts[index].ambiguous, conflicts[index].derivations) = (true, proof);
            }
            ties.extend(tie);
            // A search that ended by itself would end again.
            allowed == 0
        });
    }
    sort_by_key(&mut ties, |tie| conflicts[tie.conflict].cause);
    ties
}

pub(in crate::conflicts) fn is_tied(machine: &mut Machine<'_>, sentence: &Sentence, point: usize) -> bool {
    matches!(machine.read(sentence), Ok(Some(winner)) if winner.is_tied_at(point))
}

/// In a cell with several reductions, only the first is held against the other actions. But any two may tie.
fn uncounted_pairs(table: &Table<'_>, conflicts: &[Conflict]) -> Vec<Conflict> {
    const MOST_RIVALS: usize = 8;

    let mut pairs = Vec::new();
    for conflict in conflicts.iter().filter(|each| !each.is_shift_reduce()) {
        let actions = table.actions(conflict.state, conflict.token).into_iter().take(MOST_RIVALS);
        let rivals = actions.take_while(|&it| it != Action::Reduce(conflict.second)).filter(|&it| it != conflict.first);
        pairs.extend(rivals.map(|first| Conflict { first, ambiguous: false, derivations: None, ..conflict.clone() }));
    }
    pairs
}

/// The conflicts to search. The causes take turns, and the same actions in another state come after all that differ.
fn in_turns(context: &Context<'_>, conflicts: &[Conflict]) -> Vec<usize> {
    let mut causes = vec![Vec::new(); conflicts.iter().map(|each| each.cause + 1).max().unwrap_or(0)];
    for (index, conflict) in conflicts.iter().enumerate().filter(|(_, each)| !is_for_the_line(context.table, each)) {
        causes[conflict.cause].push(index);
    }
    let (grammar, mut order) = (context.grammar, Vec::new());
    for mut members in causes {
        sort_by_key(&mut members, |&index| context.distance[conflicts[index].state.index()]);
        let mut seen = FxHashMap::default();
        let mut ranked = Vec::from_iter(members.into_iter().map(|index| {
            let conflict = &conflicts[index];
            let repeats = seen.entry((conflict.token, grammar[conflict.second].location)).or_insert(0);
            *repeats += 1;
            (*repeats, index)
        }));
        sort_by_key(&mut ranked, |&(repeats, _)| repeats);
        order.extend(ranked.into_iter().enumerate().map(|(turn, (repeats, index))| (repeats, turn, index)));
    }
    sort_by_key(&mut order, |&it| it);
    order.into_iter().map(|(_, _, index)| index).collect()
}

/// Whether only `%same_line` items shift. The line end then decides, as it does without `%glr`.
fn is_for_the_line(table: &Table<'_>, conflict: &Conflict) -> bool {
    let is_guarded = |item: &Item| table.grammar[item.production].same_line.contains(&(item.dot as usize));
    matches!(conflict.first, Action::Shift(_)) && table.items_for(conflict.state, conflict.first).iter().all(is_guarded)
}

/// How often `%same_line` stands in a derivation. Where two differ in that, the line ends may rule one out.
fn line_conditions(grammar: &Grammar, tree: &Derivation) -> usize {
    tree.productions().iter().map(|&production| grammar[production].same_line.len()).sum()
}
