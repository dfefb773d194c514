//! Where the parts of a tree come from and go to.

use super::names::{Name, Names, Symbol, Text};
use crate::parse::{Origin, Step};
use crate::sorting::sort_by_key;
use crate::text::Span;

/// Holds the nodes of trees, and frees them all at once.
pub type Arena = bumpalo::Bump;

/// Moves a node to the arena, which never runs `Drop`.
#[inline(always)]
pub fn alloc<T: Copy>(arena: &Arena, node: T) -> &T {
    arena.alloc(node)
}

/// What the reductions of one parse share.
pub struct Context<'a, 'n> {
    /// The text.
    pub source: &'a str,
    /// The arena of the nodes.
    pub arena: &'a Arena,
    /// The interner of the names.
    pub names: &'n mut Names,
    /// The offsets of the tokens that recovery made up, in order.
    made_up: Vec<u32>,
}

impl<'a, 'n> Context<'a, 'n> {
    /// For an input that needed no mending.
    pub fn new(source: &'a str, arena: &'a Arena, names: &'n mut Names) -> Self {
        Context { source, arena, names, made_up: Vec::new() }
    }

    /// Makes it ready for the steps of a mended input.
    pub fn expect(&mut self, steps: &[Step]) {
        let made_up = steps.iter().filter_map(|step| match step {
            Step::Shift { span, origin: Origin::MadeUp, .. } => Some(span.start),
            _ => None,
        });
        self.made_up = made_up.collect();
        sort_by_key(&mut self.made_up, |&offset| offset);
    }

    /// Interns a token.
    #[inline(always)]
    pub fn name(&mut self, span: Span) -> Name {
        if span.is_empty() {
            return Name { symbol: self.empty_symbol(span.end), span: Span::empty(span.end) };
        }
        Name { symbol: self.names.intern(Text::new(self.source, span).text), span }
    }

    /// Slices the source.
    #[inline(always)]
    pub fn text(&self, span: Span) -> Text<'a> {
        if span.is_empty() {
            return Text { text: self.empty_text(span.end), span: Span::empty(span.end) };
        }
        Text::new(self.source, span)
    }

    /// An implied token, whose span is backwards, stands after the token before it.
    ///
    /// These two give only what fits in registers, or every token would go through memory.
    #[cold]
    fn empty_symbol(&mut self, offset: u32) -> Symbol {
        let span = Span::empty(offset);
        if self.is_made_up(span) { self.names.intern("") } else { Name::present_but_empty(span).symbol }
    }

    #[cold]
    fn empty_text(&self, offset: u32) -> &'a str {
        let span = Span::empty(offset);
        if self.is_made_up(span) { "" } else { Text::present_but_empty(span).text }
    }

    fn is_made_up(&self, span: Span) -> bool {
        self.made_up.binary_search(&span.start).is_ok()
    }
}
