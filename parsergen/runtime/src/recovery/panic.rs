//! The last layer: give up on a phrase.
//!
//! Pop to a state with a goto on a `%recover` nonterminal, and skip to the first token that can really follow it there.
//! In a Yacc grammar the states that shift `error` serve, and in a grammar that has neither, every nonterminal does.

use rustc_hash::FxHashSet;

use super::machine::{Event, Fed, Top};
use super::repair::Reach;
use super::{Change, Plan, Recoverer};
use crate::tables::{Action, Symbol};

/// The most places to resume at that are tried.
const MOST_RESUMPTIONS: usize = 64;
/// How many tokens must parse after a token that is in the middle of a line or a phrase.
const CONFIRMATION: usize = 3;
/// After this many tokens that could follow but were not confirmed, the next is taken as it is.
const PATIENCE: usize = 200;

/// A place to resume at.
struct Resumption {
    /// The stack after popping.
    popped: Top,
    /// What stands for the phrase.
    symbol: Symbol,
    /// The shortest sentence of `symbol`, and the stack after it.
    sentence: Vec<usize>,
    after: Top,
    /// The literals that end the phrase.
    terminators: Vec<usize>,
}

impl Recoverer<'_> {
    pub(super) fn panic(&mut self, top: Top, at: usize) -> Option<Plan> {
        // The chain stays until the plan is carried out, since the plan may start from it.
        let chain = self.machine.completions(top);
        let last = self.machine.last();
        let stacks: Vec<Top> = chain.iter().rev().copied().chain(self.machine.stack(top).skip(1)).collect();
        let mut resumptions = self.resumptions(&stacks, false);
        if resumptions.is_empty()
            && self.tables.error_terminal.is_none()
            && !self.tables.nonterminals.iter().any(|each| each.recover)
        {
            resumptions = self.resumptions(&stacks, true);
        }
        let plan = self.resume(&resumptions, at);
        self.machine.rewind(last);
        plan.or_else(|| self.resume_anywhere(top, at, &stacks))
    }

    /// When no declared place will do: any nonterminal, or else the end of the input with whatever completes it.
    fn resume_anywhere(&mut self, top: Top, at: usize, stacks: &[Top]) -> Option<Plan> {
        let last = self.machine.last();
        let resumptions = self.resumptions(stacks, true);
        let plan = self.resume(&resumptions, at);
        self.machine.rewind(last);
        plan.or_else(|| {
            // A table with settled conflicts can have dead ends, so more and more is popped.
            let stack: Vec<Top> = self.machine.stack(top).collect();
            let depths =
                std::iter::successors(Some(0), |depth| Some(depth * 2 + 1)).take_while(|&depth| depth < stack.len());
            depths.map(|depth| stack[depth]).chain([0]).find_map(|popped| {
                let from = self.machine.before_reductions(popped);
                let (at, end) = (self.machine.node(from).next as usize, self.stream.len());
                let insert = self.completion(from, end)?;
                let last = self.machine.last();
                let is_sound = self.insert_after(from, &insert).is_some();
                self.machine.rewind(last);
                is_sound.then(|| Plan::new(from, vec![Change { at, delete: end - at, insert }]))
            })
        })
    }

    /// The places to resume at, those that lose the least first. Their steps remain.
    fn resumptions(&mut self, stacks: &[Top], any_nonterminal: bool) -> Vec<Resumption> {
        let tables = self.tables;
        let mut resumptions = Vec::new();
        let mut seen = FxHashSet::default();
        for &popped in stacks {
            let state = self.machine.state(popped);
            if !seen.insert(state) || (resumptions.len() >= MOST_RESUMPTIONS && popped != 0) {
                continue;
            }
            let error =
                tables.error_terminal.filter(|&error| matches!(tables.packed.action(state, error), Action::Shift(_)));
            let nonterminals =
                tables.gotos(state).into_iter().filter(|&each| any_nonterminal || tables.nonterminals[each].recover);
            for symbol in error.map(Symbol::Terminal).into_iter().chain(nonterminals.map(Symbol::Nonterminal)) {
                // The sentence is what the edits will say, so it is what has to parse.
                let mut sentence = Vec::new();
                if let Some(after) =
                    tables.push_shortest(symbol, &mut sentence).and_then(|()| self.insert_after(popped, &sentence))
                {
                    resumptions.push(Resumption {
                        popped,
                        symbol,
                        sentence,
                        after,
                        terminators: self.terminators(symbol),
                    });
                }
            }
        }
        resumptions
    }

    /// The stack after made-up tokens, as a parse of the edited input would have it.
    fn insert_after(&mut self, popped: Top, sentence: &[usize]) -> Option<Top> {
        let from = self.machine.before_reductions(popped);
        let after = self.machine.insert_all(from, sentence, 0)?;
        // An error node is known to go on like its sentence only before the token that followed it then.
        let Event::Error(nonterminal) = self.machine.node(from).event else { return Some(after) };
        let mut both = Vec::new();
        self.tables.push_shortest(Symbol::Nonterminal(nonterminal as usize), &mut both)?;
        both.extend(sentence);
        let spelled_out = self.machine.insert_all(self.machine.before_reductions(from - 1), &both, 0)?;
        self.machine.same_states(after, spelled_out).then_some(after)
    }

    fn terminators(&self, symbol: Symbol) -> Vec<usize> {
        let tables = self.tables;
        let own = tables.productions().filter(|&each| Symbol::Nonterminal(tables.packed.lhs.at(each)) == symbol);
        let last = own.filter_map(|production| match tables.rhs(production).next_back() {
            Some(Symbol::Terminal(terminal)) => {
                Some(terminal).filter(|&terminal| tables.terminals[terminal].literal == Some(";"))
            }
            _ => None,
        });
        last.collect()
    }

    /// Skips the shortest stretch after which some resumption works.
    fn resume(&mut self, resumptions: &[Resumption], at: usize) -> Option<Plan> {
        // By terminal, the resumptions that it can follow, so that junk costs one look-up a token.
        let mut followed: Vec<Option<Vec<&Resumption>>> = vec![None; self.tables.invalid() + 1];
        let mut patience = PATIENCE;
        for position in at..=self.stream.len() {
            let kind = self.stream.kind(position);
            let follows = |each: &&Resumption| {
                self.machine.trial(|machine| machine.read(each.after, kind, position)) != Fed::Refused
            };
            for &resumption in followed[kind].get_or_insert_with(|| resumptions.iter().filter(follows).collect()).iter()
            {
                patience = patience.saturating_sub(1);
                if patience == 0 || self.is_convincing(resumption, position, at) {
                    return Some(self.plan(resumption, position));
                }
            }
        }
        None
    }

    /// A name in the middle of a broken statement can often start a statement, and would only give another error.
    fn is_convincing(&mut self, resumption: &Resumption, position: usize, at: usize) -> bool {
        if position > at && resumption.terminators.contains(&self.stream.kind(position - 1)) {
            return true;
        }
        let last = self.machine.last();
        let reach = self.advance(resumption.after, position, position + CONFIRMATION).err();
        self.machine.rewind(last);
        matches!(reach, None | Some(Reach::Enough))
    }

    fn plan(&mut self, resumption: &Resumption, position: usize) -> Plan {
        let &Resumption { popped, symbol, after, .. } = resumption;
        let (tables, kind) = (self.tables, self.stream.kind(position));
        let at = self.machine.node(popped).next as usize;
        let changes = vec![Change { at, delete: position - at, insert: resumption.sentence.clone() }];
        // An error node can stand for the sentence only if the parse goes on alike.
        if let Symbol::Nonterminal(nonterminal) = symbol
            && tables.nonterminals[nonterminal].has_error_node
            && self.machine.trial(|machine| {
                let state = tables.packed.goto(machine.state(popped), nonterminal);
                let node = machine.push(popped, Event::Error(nonterminal as u32), state, position);
                match (machine.read(node, kind, position), machine.read(after, kind, position)) {
                    (Fed::Shifted(left), Fed::Shifted(right)) => machine.same_states(left, right),
                    (left, _) => matches!(left, Fed::Accepted(_)),
                }
            })
        {
            return Plan { error_node: Some(nonterminal), ..Plan::new(popped, changes) };
        }
        Plan::new(self.machine.before_reductions(popped), changes)
    }
}
