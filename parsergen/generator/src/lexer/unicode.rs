//! Keeps large Unicode classes away from logos. The runtime's `Exact` says why.
//!
//! A rule that has one is given to logos twice: with only the ASCII of the class, and, losing ties to that, with every
//! other character too. If the second wins, the runtime asks the table. Any other winner has beaten more than it had to.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::rule::parse_pattern;
use super::{Lexer, Yield};

/// A class with more ranges than this is large.
const MOST_RANGES: usize = 64;

/// A layer in which some rules have large classes.
pub(crate) struct Narrowed {
    /// Those rules, each with its ASCII pattern if that can match, and its pattern that matches too much.
    pub rules: Vec<(usize, Option<String>, String)>,
    /// The cells of the runtime's `Exact`. A state's lexeme is 0, or one more than the index of its rule.
    pub cells: Vec<u8>,
}

impl Lexer {
    /// `None` if logos has to take the layer as it is.
    pub(crate) fn narrowed(&self, layer: usize) -> Option<Narrowed> {
        let own = || self.rules.iter().enumerate().filter(|&(index, _)| self.layer_of(index) == layer);
        let mut rules = Vec::new();
        for (index, rule) in own() {
            let pattern = parse_pattern(rule).ok()?;
            if has_large_class(&pattern) {
                let ascii = Some(rewrite(&pattern, false)).filter(|ascii| ascii.properties().minimum_len().is_some());
                rules.push((index, ascii.map(|ascii| ascii.to_string()), rewrite(&pattern, true).to_string()));
            }
        }
        let is_large = |rule: usize| rules.iter().any(|it| it.0 == rule);
        let is_open = |rule: usize| self.rules[rule].is_opener() || self.rules[rule].yields == Yield::Unclosed;
        if rules.is_empty() {
            return None;
        }
        // The table cannot finish a token, so it must never be asked where one may open.
        let dfa = &self.layer(layer).dfa;
        let predecessors = dfa.predecessors();
        let (open, large) = (dfa.restricted(&predecessors, is_open), dfa.restricted(&predecessors, is_large));
        let is_shared =
            |byte| open.next(Lexer::START, byte).is_some() && (byte >= 128 || large.next(Lexer::START, byte).is_some());
        let cells = (!(0..=255).any(is_shared)).then(|| self.exact_cells(layer))?;
        (cells.len() / 4 < 1 << 24).then_some(Narrowed { rules, cells })
    }

    fn exact_cells(&self, layer: usize) -> Vec<u8> {
        let matcher = self.layer(layer);
        // The start comes twice, since no run can lead to the first state.
        let (mut order, mut numbers, mut runs) = (vec![Lexer::START], vec![None; matcher.winners.len()], Vec::new());
        let mut starts = vec![0];
        while let Some(&state) = order.get(runs.len()) {
            let row: Vec<_> = (0..=255).map(|byte| matcher.dfa.next(state, byte)).collect();
            let mut own = Vec::new();
            for byte in (0..256).filter(|&byte| row.get(byte + 1) != Some(&row[byte])) {
                let number = |next: usize| {
                    *numbers[next].get_or_insert_with(|| {
                        order.push(next);
                        order.len() - 1
                    })
                };
                own.push((byte, row[byte].map_or(0, number)));
            }
            starts.push(starts[runs.len()] + 1 + own.len());
            runs.push(own);
        }
        let mut cells = Vec::new();
        let mut push = |byte: usize, number: usize| cells.extend(((number << 8 | byte) as u32).to_le_bytes());
        for (state, runs) in order.into_iter().zip(runs) {
            push(0, matcher.winners[state].map_or(0, |rule| rule + 1));
            runs.into_iter().for_each(|(last, next)| push(last, starts[next]));
        }
        cells
    }
}

fn has_large_class(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Class(Class::Unicode(class)) if class.ranges().len() > MOST_RANGES)
        || pattern.kind().subs().iter().any(has_large_class)
}

/// A pattern whose large classes have all that is not ASCII, or none of it.
fn rewrite(pattern: &Hir, has_all: bool) -> Hir {
    let each = |subs: &[Hir]| subs.iter().map(|sub| rewrite(sub, has_all)).collect();
    match pattern.kind() {
        HirKind::Class(Class::Unicode(class)) if class.ranges().len() > MOST_RANGES => {
            let (mut class, beyond) = (class.clone(), ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]));
            if has_all {
                class.union(&beyond)
            } else {
                class.difference(&beyond)
            }
            Hir::class(Class::Unicode(class))
        }
        HirKind::Repetition(it) => Hir::repetition(Repetition { sub: Box::new(rewrite(&it.sub, has_all)), ..*it }),
        HirKind::Capture(capture) => rewrite(&capture.sub, has_all),
        HirKind::Concat(subs) => Hir::concat(each(subs)),
        HirKind::Alternation(subs) => Hir::alternation(each(subs)),
        _ => pattern.clone(),
    }
}
