//! The token patterns of a grammar, as one automaton.
//!
//! Generated parsers lex with logos. This automaton finds the mistakes that logos would report in generated code, and
//! lexes for the interpreter and for other back ends.

mod clashes;
mod dfa;
mod layers;
mod leads;
mod matcher;
mod rule;
mod size;
mod unclosed;
mod unicode;
mod until;

use std::sync::OnceLock;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Arena, Diagnostic, plumbing};
use regex_syntax::hir::Hir;

pub(crate) use self::clashes::Clash;
use self::dfa::Dfa;
pub(crate) use self::layers::Layers;
use self::matcher::Matcher;
use self::rule::parse_pattern;
pub use self::rule::{LexerRule, Yield};
use self::until::Opener;
use crate::TerminalId;
use crate::error::{At, error};

/// What `%lexer contextual` needs to know of the terminals.
#[derive(Clone, Copy)]
pub(crate) struct Contextual<'c> {
    /// By terminal, its text if it has just one.
    pub literals: &'c [Option<&'c str>],
    pub immediate: &'c [TerminalId],
}

/// A deterministic automaton over bytes. A token is the longest match from [`Lexer::START`].
///
/// ```
/// use parsergen::{Grammar, Lexer, Notation};
///
/// let grammar = Grammar::from_text(r#"S = "<" | "<?php";"#, Notation::Native)?;
/// let lexer = grammar.lexer().unwrap();
/// let state = lexer.next(Lexer::START, lexer.class(b'<')).unwrap();
/// assert_eq!(lexer.accepts(state).unwrap().name, r#""<""#);
/// # Ok::<(), parsergen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lexer {
    rules: Vec<LexerRule>,
    /// All the rules together.
    matcher: Matcher,
    /// By rule, for those with `%until`.
    openers: Vec<Option<Opener>>,
    /// For `%lexer contextual`.
    pub(crate) layers: Option<Layers>,
    /// The ties that are errors only if both tokens can follow in one place.
    pub(crate) clashes: Vec<Clash>,
    shebang: bool,
    /// Kept, since it is asked for each input and takes a walk of the automaton.
    needs_carriage_returns: OnceLock<bool>,
}

impl Lexer {
    /// The state in which each token starts.
    pub const START: usize = Dfa::START;

    pub(crate) fn new(
        mut rules: Vec<LexerRule>,
        shebang: bool,
        contextual: Option<Contextual<'_>>,
    ) -> Result<Lexer, Vec<Diagnostic>> {
        let patterns = parse_patterns(&rules)?;
        let openers =
            rules.iter().zip(&patterns).filter(|(rule, _)| rule.until.is_some()).map(|(_, pattern)| pattern.clone());
        if let Some(openers) =
            Some(openers.collect::<Vec<_>>()).filter(|all| !all.is_empty()).and_then(|all| Dfa::new(&all))
        {
            for (rule, pattern) in
                rules.iter_mut().zip(&patterns).filter(|(it, _)| it.terminal().is_none() && !it.is_opener())
            {
                rule.pattern = until::give_way(pattern, &openers).unwrap_or(std::mem::take(&mut rule.pattern));
            }
        }
        let written = Lexer::of_rules(rules, shebang, contextual)?;
        let openings = unclosed::rules(written.layer(0), &written.rules);
        if openings.is_empty() {
            Ok(written)
        } else {
            Lexer::of_rules([written.rules, openings].concat(), shebang, contextual)
        }
    }

    fn of_rules(
        rules: Vec<LexerRule>,
        shebang: bool,
        contextual: Option<Contextual<'_>>,
    ) -> Result<Lexer, Vec<Diagnostic>> {
        let patterns = parse_patterns(&rules)?;
        let Some(dfa) = Dfa::new(&patterns) else {
            // The culprit is most likely too large on its own.
            let is_huge = |index: &usize| Dfa::new(&patterns[*index..=*index]).is_none();
            let culprit = &rules[(0..rules.len()).find(is_huge).unwrap_or(0)];
            let diagnostic = error("limit", "the token patterns make too large an automaton");
            return Err(vec![diagnostic.at(culprit.location, "simplify the patterns, perhaps this one")]);
        };
        let opener = |(rule, pattern): (&LexerRule, &Hir)| {
            rule.until.as_ref().map(|it| Opener::new(rule, it, pattern)).transpose()
        };
        let openers =
            rules.iter().zip(&patterns).map(opener).collect::<Result<_, _>>().map_err(|fault| vec![*fault])?;
        let layers = contextual.map(|it| Layers::new(&dfa, (&rules, &patterns), it.literals, it.immediate));
        let mut lexer = Lexer {
            matcher: Matcher::new(dfa, &rules),
            rules,
            openers,
            layers,
            clashes: Vec::new(),
            shebang,
            needs_carriage_returns: OnceLock::new(),
        };
        let faults = match contextual {
            None => clashes::faults(&lexer.matcher, &lexer.rules),
            Some(contextual) => lexer.contextual_faults(contextual.immediate),
        };
        if faults.is_empty() { Ok(lexer) } else { Err(faults) }
    }

    /// Keeps the clashes between tokens for the table to judge. What is skipped can follow wherever they can.
    fn contextual_faults(&mut self, immediate: &[TerminalId]) -> Vec<Diagnostic> {
        let (rules, mut faults) = (&self.rules, Vec::new());
        for clash in clashes::clashes(&self.matcher, rules) {
            match clash.rules.map(|rule| rules[rule].terminal()) {
                [Some(_), Some(_)] => self.clashes.push(clash),
                [Some(token), None] | [None, Some(token)] if immediate.contains(&token) => {}
                _ => faults.push(clash.to_diagnostic(rules)),
            }
        }
        let is_found = |rule: usize| self.layer(self.layer_of(rule)).winners.contains(&Some(rule));
        let lost = (0..rules.len()).filter(|&rule| faults.is_empty() && !is_found(rule)).collect::<Vec<_>>();
        faults.extend(lost.into_iter().map(|rule| clashes::never_found(&self.matcher, rules, rule)));
        faults
    }

    /// Its rules.
    pub fn rules(&self) -> &[LexerRule] {
        &self.rules
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.matcher.winners.len()
    }

    /// The number of classes. The bytes of a class have the same transitions.
    pub fn class_count(&self) -> usize {
        self.matcher.dfa.class_count
    }

    /// The class of a byte.
    pub fn class(&self, byte: u8) -> usize {
        self.matcher.dfa.classes[byte as usize] as usize
    }

    /// The state after a byte of a class, if a token can go on that way.
    pub fn next(&self, state: usize, class: usize) -> Option<usize> {
        self.matcher.dfa.transitions[state * self.class_count() + class].map(|state| state as usize)
    }

    /// The rule that matches the bytes which led to a state.
    pub fn accepts(&self, state: usize) -> Option<&LexerRule> {
        self.matcher.winners[state].map(|rule| &self.rules[rule])
    }

    /// Every rule that matches those bytes, in the order in which they win. `%lexer contextual` may take a later one.
    pub fn matches(&self, state: usize) -> Vec<&LexerRule> {
        let mut rules: Vec<_> = self.matcher.dfa.matches[state].iter().map(|&rule| &self.rules[rule]).collect();
        sort_by_key(&mut rules, |rule| std::cmp::Reverse(rule.priority));
        rules
    }

    /// Whether a first line that starts with `#!` is passed over.
    pub fn skips_shebang(&self) -> bool {
        self.shebang
    }

    /// Whether some token cannot match without a `\r`. Its input should then keep the line ends that it was saved with.
    pub fn needs_carriage_returns(&self) -> bool {
        *self.needs_carriage_returns.get_or_init(|| self.has_token_with_carriage_return())
    }

    fn has_token_with_carriage_return(&self) -> bool {
        let dfa = &self.matcher.dfa;
        let (mut is_seen, mut pending) = (vec![false; self.state_count()], vec![Lexer::START]);
        let mut is_matched = vec![false; self.rules.len()];
        while let Some(state) = pending.pop() {
            dfa.matches[state].iter().for_each(|&rule| is_matched[rule] = true);
            let next = (0..=255).filter(|&byte| byte != b'\r').filter_map(|byte| dfa.next(state, byte));
            pending.extend(next.filter(|&next| !std::mem::replace(&mut is_seen[next], true)));
        }
        let closes_with_one = |rule: &LexerRule| rule.until.as_ref().is_some_and(|until| until.closer.contains('\r'));
        self.rules
            .iter()
            .zip(is_matched)
            .any(|(rule, is_matched)| rule.terminal().is_some() && (!is_matched || closes_with_one(rule)))
    }

    /// The longest match of any rule at the start of a text, or else how many bytes could have begun one.
    pub(crate) fn longest_match(&self, text: &str) -> Result<(&LexerRule, usize), usize> {
        self.matcher.longest_match(text).map(|(rule, length)| (&self.rules[rule], length))
    }

    /// The same for the rules of one layer, with the rule's index.
    #[inline]
    pub(crate) fn longest_match_in(&self, layer: usize, text: &str) -> Result<(usize, usize), usize> {
        self.layer(layer).longest_match(text)
    }

    pub(crate) fn layer_of(&self, rule: usize) -> usize {
        self.layers.as_ref().map_or(0, |layers| layers.placements[rule].layer)
    }

    /// How the runtime closes the token of a rule with `%until`.
    pub(crate) fn until(&self, rule: usize) -> Option<plumbing::Until<'_>> {
        Some(self.openers[rule].as_ref()?.for_runtime(self.rules[rule].until.as_ref()?))
    }

    /// The automaton as an editor runs it, given the kind of text that is no token.
    pub(crate) fn patterns<'p>(&'p self, invalid: usize, arena: &'p Arena) -> plumbing::Patterns<'p> {
        let dfa = &self.matcher.dfa;
        let next = dfa.transitions.iter().map(|next| next.map_or(0, |state| state + 1));
        let layer = |index| {
            let Matcher { dfa, winners } = self.layer(index);
            let cells = arena.alloc_slice_fill_copy(winners.len() + 1, 0);
            for state in dfa.transitions.iter().flatten().map(|&state| state as usize) {
                cells[state + 1] = winners[state].map_or(1, |rule| rule as u32 + 2);
            }
            &*cells
        };
        let rule = |(index, rule): (usize, &LexerRule)| plumbing::Pattern {
            kind: rule.kind(invalid),
            until: self.until(index),
            is_open: rule.finish.is_some() || rule.yields == Yield::Unclosed,
        };
        plumbing::Patterns {
            classes: &dfa.classes,
            width: dfa.class_count,
            next: arena.alloc_slice_copy(&Vec::from_iter(std::iter::repeat_n(0, dfa.class_count).chain(next))),
            layers: arena.alloc_slice_fill_with(self.layers.as_ref().map_or(1, |it| it.matchers.len()), layer),
            rules: arena.alloc_slice_fill_iter(self.rules.iter().enumerate().map(rule)),
        }
    }

    /// The warning for a lexer that would keep rustc busy.
    pub(crate) fn size_warning(&self) -> Option<Diagnostic> {
        size::warning_for(self.state_count(), &self.rules)
    }

    fn layer(&self, layer: usize) -> &Matcher {
        self.layers.as_ref().map_or(&self.matcher, |layers| &layers.matchers[layer])
    }
}

fn parse_patterns(rules: &[LexerRule]) -> Result<Vec<Hir>, Vec<Diagnostic>> {
    let parsed: Vec<_> = rules.iter().map(parse_pattern).collect();
    let faults: Vec<_> =
        parsed.iter().filter_map(|pattern| pattern.as_ref().err().map(|fault| (**fault).clone())).collect();
    if faults.is_empty() { Ok(parsed.into_iter().flatten().collect()) } else { Err(faults) }
}
