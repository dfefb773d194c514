//! Tokens, and the values that they have in a tree.

use std::ops::{Deref, DerefMut};

use rustc_hash::FxBuildHasher;

use crate::Span;

/// A token of a generated parser, whose `TokenKind` is `K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token<K> {
    /// Which token it is.
    pub kind: K,
    /// Where it is.
    pub span: Span,
}

/// An interned text. It means something only to the [`Names`] that it came from.
pub type Symbol = lasso::Spur;

/// The interner of a parse's names. Share one between files, and equal names have equal symbols.
///
/// ```
/// # use parsergen_runtime::Names;
/// let mut names = Names::new();
/// let symbol = names.intern("total");
/// assert_eq!(names.intern("total"), symbol);
/// assert_eq!(names.resolve(&symbol), "total");
/// ```
pub struct Names(lasso::Rodeo<Symbol, FxBuildHasher>);

impl Names {
    /// No names yet.
    pub fn new() -> Names {
        Names(lasso::Rodeo::with_hasher(FxBuildHasher))
    }

    /// The symbol for a text.
    #[inline]
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.0.get_or_intern(text)
    }

    /// The text of a name in a tree.
    ///
    /// # Panics
    /// It may, if the name came from another interner.
    #[inline]
    pub fn text(&self, name: Name) -> &str {
        self.0.resolve(&name.symbol)
    }
}

impl std::fmt::Debug for Names {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.strings()).finish()
    }
}

impl Default for Names {
    fn default() -> Names {
        Names::new()
    }
}

impl Deref for Names {
    type Target = lasso::Rodeo<Symbol, FxBuildHasher>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Names {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// A token in a tree, interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// Its text, in the parse's [`Names`].
    pub symbol: Symbol,
    /// Where it is.
    pub span: Span,
}

impl Name {
    /// Whether recovery made it up. Its text is then empty.
    pub fn is_missing(self) -> bool {
        self.span.is_empty()
    }
}

/// A token or a phrase in a tree, as a slice of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Text<'a> {
    /// Its text.
    pub text: &'a str,
    /// Where it is.
    pub span: Span,
}

impl<'a> Text<'a> {
    /// The part of `source` at `span`, or no text if there is no such part.
    #[inline]
    pub fn new(source: &'a str, span: Span) -> Text<'a> {
        #[cold]
        #[inline(never)]
        fn nothing() -> &'static str {
            std::hint::black_box("")
        }
        Text { text: source.get(span.range()).unwrap_or_else(|| nothing()), span }
    }

    /// Whether recovery made it up. Its text is then empty.
    pub fn is_missing(self) -> bool {
        self.span.is_empty()
    }
}
