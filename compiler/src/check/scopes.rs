//! The local variables that are in view. Declaring, finding and leaving each take constant time.

use parsergen_runtime::{Name, Span, Symbol};
use rustc_hash::FxHashMap;

use super::Checker;
use super::lookup::Lookup;
use crate::ir::{Local, LocalId, Storage};
use crate::types::Type;

/// What declared a local, which decides whether it can be assigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Var,
    /// With the place of the keyword.
    Let(Span),
    Parameter,
    Loop,
    Pattern,
}

/// What the checker knows of a local, and the back end need not.
#[derive(Clone, Copy)]
pub struct Facts {
    pub origin: Origin,
    /// The place of its name.
    pub span: Span,
    pub is_used: bool,
    /// Whether its value came from the characters of a string. This only chooses the advice in a message.
    pub holds_characters: bool,
}

#[derive(Default)]
pub struct Scopes<'a> {
    /// Every local of the function so far, in view or not.
    pub locals: Vec<Local<'a>>,
    /// Indexed like them.
    pub facts: Vec<Facts>,
    visible: FxHashMap<Symbol, LocalId>,
    /// Each name in view, in the order of declaration, with the local that it hides.
    declared: Vec<(Symbol, Option<LocalId>)>,
    /// The first local of the innermost scope.
    innermost: LocalId,
}

impl<'a> Scopes<'a> {
    pub fn find(&self, symbol: Symbol) -> Option<LocalId> {
        self.visible.get(&symbol).copied()
    }

    /// Innermost first.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.declared.iter().rev().map(|&(symbol, _)| symbol)
    }

    /// Adds a local that no name refers to.
    pub fn add_hidden(&mut self, ty: Type) -> LocalId {
        self.add("_", ty, Origin::Pattern, Span::empty(0))
    }

    fn add(&mut self, name: &'a str, ty: Type, origin: Origin, span: Span) -> LocalId {
        self.locals.push(Local { name, ty, storage: Storage::Steady });
        self.facts.push(Facts { origin, span, is_used: false, holds_characters: false });
        self.locals.len() - 1
    }
}

impl<'a> Checker<'a> {
    pub fn in_scope<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scopes.innermost, self.scopes.locals.len());
        let outer_names = self.scopes.declared.len();
        let result = check(self);
        for (symbol, hidden) in self.scopes.declared.drain(outer_names..).rev() {
            match hidden {
                Some(local) => self.scopes.visible.insert(symbol, local),
                None => self.scopes.visible.remove(&symbol),
            };
        }
        self.scopes.innermost = outer;
        result
    }

    pub fn declare_local(&mut self, name: Name, ty: Type, origin: Origin) -> LocalId {
        let text = self.text(name);
        let local = self.scopes.add(text, ty, origin, name.span);
        if text == "_" {
            return local;
        }
        let hidden = self.scopes.visible.insert(name.symbol, local);
        self.scopes.declared.push((name.symbol, hidden));
        self.note(name, Lookup::Value);
        if let Some(earlier) = hidden.filter(|&earlier| earlier >= self.scopes.innermost) {
            self.report_duplicate("name", text, name.span, self.scopes.facts[earlier].span);
        }
        local
    }
}
