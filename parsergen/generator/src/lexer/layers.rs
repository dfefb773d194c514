//! The lexers of `%lexer contextual`. The runtime's `Contextual` says how they are used.
//!
//! logos tells only the longest match, and only one rule for it. A shorter match is found by lexing less of the text, but
//! one of the same length cannot be. So a token that ties with another gets a lexer of its own. The exception is a keyword
//! beside a pattern for words, since the keyword is reserved anyway, or names its other meaning.

use parsergen_runtime::plumbing::sort_by_key;
use regex_syntax::hir::Hir;

use super::dfa::{Dfa, ancestors};
use super::matcher::Matcher;
use super::rule::LexerRule;
use crate::TerminalId;

#[derive(Clone, Debug)]
pub(crate) struct Layers {
    /// By rule.
    pub placements: Vec<Placement>,
    pub(super) matchers: Vec<Matcher>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub layer: usize,
    /// Whether it is a keyword, or a pattern that matches some keyword and nothing with a space.
    pub is_word: bool,
    /// The most bytes at the front of a match that another rule of its layer can match.
    pub longest_prefix: usize,
}

impl Layers {
    /// `literals` has the text of each terminal that has just one.
    pub(super) fn new(
        dfa: &Dfa,
        (rules, patterns): (&[LexerRule], &[Hir]),
        literals: &[Option<&str>],
        immediate: &[TerminalId],
    ) -> Layers {
        let predecessors = dfa.predecessors();
        let matches = |state: usize, rule: usize| dfa.matches[state].contains(&rule);
        let leads_to: Vec<Vec<bool>> =
            (0..rules.len()).map(|rule| ancestors(&predecessors, |it| matches(it, rule))).collect();
        let states = || 0..dfa.matches.len();
        let mut ties = vec![Vec::new(); rules.len()];
        for rivals in dfa.matches.iter().filter(|rivals| rivals.len() > 1) {
            rivals.iter().for_each(|&rule| ties[rule].extend(rivals.iter().filter(|&&other| other != rule)));
        }
        let prefixes = |rule: usize| {
            let mut others: Vec<usize> =
                states().filter(|&it| leads_to[rule][it]).flat_map(|it| &dfa.matches[it]).copied().collect();
            others.sort_unstable();
            others.dedup();
            others.retain(|&other| other != rule);
            others
        };
        let prefixes: Vec<Vec<usize>> = (0..rules.len()).map(prefixes).collect();

        let literal = |rule: usize| rules[rule].terminal().and_then(|terminal| literals[terminal.index()]);
        let is_immediate = |rule: usize| rules[rule].terminal().is_some_and(|terminal| immediate.contains(&terminal));
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
        let is_spelt_as_word = |rule: usize| literal(rule).is_some_and(|text| text.ends_with(is_wordy));
        let is_word_pattern = |rule: usize| {
            let takes_space =
                states().filter_map(|it| dfa.next(it, b' ')).any(|it| leads_to[rule][it] || matches(it, rule));
            let is_pattern = rules[rule].terminal().is_some() && literal(rule).is_none() && !is_immediate(rule);
            is_pattern && ties[rule].iter().any(|&other| is_spelt_as_word(other)) && !takes_space
        };
        let is_word_pattern: Vec<bool> = (0..rules.len()).map(is_word_pattern).collect();
        let is_keyword = |rule: usize| {
            literal(rule).is_some_and(|text| text.chars().all(is_wordy))
                || (is_spelt_as_word(rule) && ties[rule].iter().any(|&other| is_word_pattern[other]))
        };
        let is_word = |rule: usize| is_word_pattern[rule] || is_keyword(rule);

        // Those that come first here stay in layer 0.
        let mut order: Vec<usize> = (0..rules.len()).collect();
        sort_by_key(&mut order, |&it| {
            (rules[it].terminal().is_some(), !is_keyword(it), !is_word_pattern[it], literal(it).is_none())
        });
        let (mut layers, mut count) = (vec![None; rules.len()], 1);
        for rule in order {
            let hides = |&other: &usize| layers[other] == Some(0) && !(is_word_pattern[rule] && is_keyword(other));
            // Its end cannot be found in a text that has been cut short.
            let is_cut = rules[rule].is_opener() && prefixes.iter().any(|shorter| shorter.contains(&rule));
            let is_apart =
                rules[rule].terminal().is_some() && (is_immediate(rule) || is_cut || ties[rule].iter().any(hides));
            layers[rule] = Some(if is_apart { count } else { 0 });
            count += usize::from(is_apart);
        }

        let layer = |rule: usize| layers[rule].unwrap_or(0);
        let place = |rule: usize| {
            let rivals =
                prefixes[rule].iter().filter(|&&it| layer(it) == layer(rule) && !(is_word(it) && is_word(rule)));
            let longest_prefix = rivals.map(|&it| patterns[it].properties().maximum_len().unwrap_or(usize::MAX)).max();
            Placement { layer: layer(rule), is_word: is_word(rule), longest_prefix: longest_prefix.unwrap_or(0) }
        };
        let matcher = |own: usize| Matcher::new(dfa.restricted(&predecessors, |rule| layer(rule) == own), rules);
        Layers { placements: (0..rules.len()).map(place).collect(), matchers: (0..count).map(matcher).collect() }
    }

    /// By layer, the bytes that a match can start with, as bits.
    pub fn first_bytes(&self) -> impl ExactSizeIterator<Item = [u64; 4]> {
        self.matchers.iter().map(|matcher| {
            let mut bits = [0; 4];
            for byte in (0..=255).filter(|&byte| matcher.dfa.next(Dfa::START, byte).is_some()) {
                bits[usize::from(byte / 64)] |= 1 << (byte % 64);
            }
            bits
        })
    }
}
