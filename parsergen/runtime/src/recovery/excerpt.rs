//! The part of the input that a pass reads: all of it, or in a large text the surroundings of an error.
//!
//! Of the text before an excerpt, the pass sees only the parser's stack. Its tokens come first in the survey, so a
//! bracket that was opened long ago can still be shown. A phrase there is as closed as an error node.

use crate::parse::{Checkpoint, Front, Graph, Origin};
use crate::tables::{Symbol, Tables};
use crate::text::Span;
use crate::tokens::Token;

pub(super) struct Excerpt<'e> {
    /// The parser at its start.
    pub from: &'e Checkpoint,
    /// The offset up to which tokens are surveyed, unless that is the end.
    pub horizon: Option<u32>,
    /// Whether the pass is to stop once its repairs have held for a while.
    pub ends_early: bool,
}

impl Excerpt<'_> {
    /// The tokens of the text that are on the stack.
    pub fn stacked_tokens(&self, tables: &Tables<'_>) -> Vec<Token<usize>> {
        let written = self.symbols(tables).filter(|&(_, origin, ..)| origin == Origin::Written);
        written.map(|(kind, _, span, _)| Token { kind, span }).collect()
    }

    /// Builds the stack in a graph. A supply counts places in `offsets`, or else in tokens.
    pub fn front(&self, graph: &mut Graph<'_>, offsets: bool) -> Front {
        let (mut top, mut tokens, cursor) = (0, 0, self.from.cursor);
        let place = |offset, tokens| cursor.with_place(if offsets { offset } else { tokens });
        for (symbol, origin, span, state) in self.symbols(graph.tables) {
            tokens += u32::from(origin == Origin::Written);
            top = graph.push_leaf(top, (symbol, origin, span), place(span.end, tokens), state);
        }
        Front::lone(top, place(cursor.place, tokens))
    }

    /// The symbols on the stack from the bottom up, each with the state that it leads to.
    fn symbols(&self, tables: &Tables<'_>) -> impl Iterator<Item = (usize, Origin, Span, usize)> {
        let symbol = |(span, state): (Span, usize)| match tables.symbol_before(state) {
            Some(Symbol::Terminal(terminal)) if span.is_empty() => (terminal, Origin::Implied, span, state),
            Some(Symbol::Terminal(terminal)) => (terminal, Origin::Written, span, state),
            Some(Symbol::Nonterminal(nonterminal)) => (nonterminal, Origin::GivenUp, span, state),
            None => unreachable!("only the bottom of a stack has a start state"),
        };
        self.from.stack.spans().zip(self.from.states().skip(1)).map(symbol)
    }
}
