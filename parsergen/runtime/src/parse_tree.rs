//! The tree of a grammar that declares no nodes.

use std::fmt;

use crate::recovery::{self, Input, Step};
use crate::tables::Tables;
use crate::{Arena, Options, Parsed, Span, Token, Tree, View};

/// A derivation as a tree: a node for each symbol.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ParseTree<'a> {
    /// The symbol, as the grammar spells it.
    pub symbol: &'a str,
    /// Where it is. A token that recovery made up has an empty span.
    pub span: Span,
    /// The symbols of a nonterminal's production. A token has `None`.
    pub children: Option<&'a [ParseTree<'a>]>,
    /// The number of that production. A token has none, and nor has a phrase that panic mode gave up on.
    pub production: Option<usize>,
}

impl ParseTree<'_> {
    /// Whether it stands for a phrase that panic mode gave up on.
    pub fn is_error(&self) -> bool {
        self.children.is_some() && self.production.is_none()
    }
}

impl Tree for ParseTree<'_> {
    fn view(&self) -> View<'_> {
        let children = self.children.unwrap_or_default().iter().map(|child| ("", child as &dyn Tree));
        let error = self.is_error().then_some(("error", &None::<crate::Name> as &dyn Tree));
        View::Node { kind: self.symbol, span: self.span, fields: children.chain(error).collect() }
    }
}

impl fmt::Debug for ParseTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::tree::debug(self, f)
    }
}

/// The tree of a finished parse.
pub fn build<'a>(tables: &Tables<'a>, steps: &[Step], arena: &'a Arena) -> ParseTree<'a> {
    let mut stack: Vec<ParseTree<'a>> = Vec::new();
    let mut end = 0;
    for step in steps {
        let tree = match *step {
            Step::Shift { terminal, span } => {
                ParseTree { symbol: tables.terminals[terminal as usize].name, span, children: None, production: None }
            }
            Step::Error { nonterminal, span } => {
                let symbol = tables.nonterminals[nonterminal as usize].name;
                ParseTree { symbol, span, children: Some(&[]), production: None }
            }
            Step::Reduce { production, .. } => {
                let production = production as usize;
                let first = stack.len() - tables.packed.length.at(production);
                let children: &[_] = arena.alloc_slice_fill_iter(stack.drain(first..));
                let start = children.iter().find(|child| !child.span.is_empty()).map_or(end, |child| child.span.start);
                let symbol = tables.nonterminals[tables.packed.lhs.at(production)].name;
                ParseTree {
                    symbol,
                    span: Span::new(start, end),
                    children: Some(children),
                    production: Some(production),
                }
            }
        };
        end = tree.span.end;
        stack.push(tree);
    }
    stack[0]
}

/// Parses with a generated parser that has no lexer.
pub fn parse<'a, K>(
    tables: &Tables<'a>,
    start: usize,
    (source, tokens): (&str, impl Iterator<Item = Token<usize>>),
    arena: &'a Arena,
    options: &Options,
) -> Parsed<ParseTree<'a>, K> {
    let tokens: Vec<_> = tokens.take_while(|token| token.kind != crate::tables::END).collect();
    let outcome = recovery::parse(tables, start, Input { source, tokens: &tokens, lexer: None }, options);
    let tree = outcome.is_complete.then(|| build(tables, &outcome.steps, arena));
    Parsed { tree, errors: outcome.errors, comments: Vec::new() }
}
