//! Replaces classes and exceptions by the terminals that they allow.
//!
//! A class has a terminal for each of its characters that is printable ASCII, or that the file names on its own. All
//! its other characters are one terminal, named as the class is written. An exception `a - b` is not context-free in
//! general, but it is where both sides are sets of terminals.

use parsergen_runtime::plumbing::sort_by_key;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::{contains, range};
use super::rules::{Kind, Rule, Sequence, Term};
use crate::error::{At, error, warning};
use crate::grammar::Draft;
use crate::notation::bnf::lines::Word;
use crate::{Location, limits};

/// Some terminals.
struct Set {
    characters: ClassUnicode,
    others: Vec<Word>,
}

struct Sets<'s> {
    text: &'s str,
    /// By name, the alternatives of each rule as they were written.
    rules: FxHashMap<String, Vec<Sequence>>,
    /// The characters that are terminals of their own, in order.
    named: Vec<char>,
    /// Whether terminals have quotes, so that a bare name is no character.
    is_strict: bool,
    /// The terms that may still be looked at, for one exception.
    steps: usize,
    draft: &'s mut Draft,
}

pub(super) fn resolve(rules: &mut Vec<Rule>, text: &str, is_strict: bool, draft: &mut Draft) {
    let mut by_name: FxHashMap<String, Vec<Sequence>> = FxHashMap::default();
    for rule in &*rules {
        by_name.entry(rule.name.text.clone()).or_default().extend(rule.alternatives.iter().cloned());
    }
    let mut sets = Sets { text, rules: by_name, named: Vec::new(), is_strict, steps: 0, draft };
    let symbols = rules.iter().flat_map(Rule::symbols).filter_map(|word| sets.character(word));
    let mut named = Vec::from_iter(symbols.chain(' '..='~').chain(['\t', '\n', '\r']));
    sort_by_key(&mut named, |&it| it);
    named.dedup();
    sets.named = named;
    let used =
        |rules: &[Rule]| FxHashSet::from_iter(rules.iter().flat_map(Rule::symbols).map(|word| word.text.clone()));
    let used_before = used(rules);
    for rule in rules.iter_mut() {
        rule.alternatives.iter_mut().flat_map(|each| &mut each.terms).for_each(|term| sets.replace(term));
    }
    // A rule that only exceptions used has done its work, and is no unused rule to warn of.
    for _ in 0..limits::NESTING {
        let (count, used_now) = (rules.len(), used(rules));
        rules.retain(|rule| used_now.contains(&rule.name.text) || !used_before.contains(&rule.name.text));
        if rules.len() == count {
            break;
        }
    }
}

impl Sets<'_> {
    fn character(&self, word: &Word) -> Option<char> {
        let code = || char::from_u32(u32::from_str_radix(word.text.strip_prefix("#x")?, 16).ok()?);
        let is_literal = word.is_quoted() || (!self.is_strict && !self.rules.contains_key(&word.text));
        word.unquoted().parse().ok().filter(|_| is_literal).or_else(code)
    }

    fn replace(&mut self, term: &mut Term) {
        self.steps = 10_000;
        match &mut term.kind {
            Kind::Symbol(_) => {}
            Kind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|each| &mut each.terms).for_each(|term| self.replace(term));
            }
            Kind::Optional(inner) | Kind::Repeated(inner) => self.replace(inner),
            Kind::Characters(_) | Kind::Except(..) => match (self.set(term, 0), &term.kind) {
                (Some(set), _) => term.kind = self.choice(set, term.location),
                (None, Kind::Except(left, right)) => {
                    let diagnostic =
                        warning("exception-ignored", "this exception is left out, so the grammar takes more")
                            .at(right.location, "what this rules out is allowed")
                            .with_note(
                                "`a - b` can be worked out only where both sides are known sets of single terminals",
                            );
                    self.draft.report(diagnostic);
                    *term = (**left).clone();
                    self.replace(term);
                }
                (None, _) => {}
            },
        }
    }

    fn set(&mut self, term: &Term, depth: usize) -> Option<Set> {
        self.steps = self.steps.checked_sub(1).filter(|_| depth < 2 * limits::NESTING)?;
        let of_characters = |characters| Some(Set { characters, others: Vec::new() });
        match &term.kind {
            Kind::Characters(class) => of_characters(class.clone()),
            Kind::Symbol(word) => match (self.rules.get(&word.text).cloned(), self.character(word)) {
                (Some(alternatives), _) => self.union(&alternatives, depth),
                (None, Some(c)) => of_characters(range(c, c)),
                (None, None) => Some(Set { characters: ClassUnicode::empty(), others: vec![word.clone()] }),
            },
            Kind::Group(alternatives) => self.union(alternatives, depth),
            Kind::Except(left, right) => {
                let (mut left, right) = (self.set(left, depth + 1)?, self.set(right, depth + 1)?);
                left.characters.difference(&right.characters);
                let is_in = |word: &Word, set: &Set| set.others.iter().any(|other| other.key() == word.key());
                // Who knows what a name with no rule holds, or `? any character ?`.
                let is_opaque = |word: &Word| !word.is_quoted() && (self.is_strict || word.is_whole);
                let is_unknown = right.others.iter().any(|word| is_opaque(word) && !is_in(word, &left));
                let is_covered =
                    right.characters.ranges().is_empty() && right.others.iter().all(|word| is_in(word, &left));
                left.others.retain(|word| !is_in(word, &right));
                (!is_unknown && (is_covered || !left.others.iter().any(is_opaque))).then_some(left)
            }
            Kind::Optional(_) | Kind::Repeated(_) => None,
        }
    }

    fn union(&mut self, alternatives: &[Sequence], depth: usize) -> Option<Set> {
        let mut all = Set { characters: ClassUnicode::empty(), others: Vec::new() };
        for alternative in alternatives {
            let [only] = &alternative.terms[..] else { return None };
            let set = self.set(only, depth + 1)?;
            all.characters.union(&set.characters);
            all.others.extend(set.others);
        }
        Some(all)
    }

    fn choice(&mut self, Set { mut characters, others }: Set, location: Location) -> Kind {
        let mut members: Vec<char> = self.named.iter().copied().filter(|&c| contains(&characters, c)).collect();
        members.iter().for_each(|&c| characters.difference(&range(c, c)));
        if let [only] = characters.ranges()
            && only.len() == 1
        {
            members.push(only.start());
            characters = ClassUnicode::empty();
        }
        let mut terms = Vec::from_iter(members.into_iter().map(|c| match c.is_alphanumeric() && !self.is_strict {
            true if !self.rules.contains_key(&c.to_string()) => Term::symbol(c.into(), false, location),
            _ => Term::literal(&c.to_string(), location),
        }));
        if !characters.ranges().is_empty() {
            let name: String = self.text[location.span.range()].split_whitespace().collect();
            terms.push(Term::symbol(format!("<other in {name}>"), true, location));
        }
        terms.extend(others.into_iter().map(|word| Term { kind: Kind::Symbol(Word { location, ..word }), location }));
        if terms.is_empty() {
            self.draft.report(error("no-sentence", "this allows nothing").at(location, "no terminal is left"));
        }
        match terms.len() {
            1 => terms.swap_remove(0).kind,
            _ => Kind::Group(terms.into_iter().map(Sequence::of).collect()),
        }
    }
}
