//! The local variables that are in view. Declaring, finding and leaving each take constant time.

use parsergen_runtime::{Name, Span, Symbol};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::ir::{Local, LocalId};
use crate::types::Type;

/// What declared a local, which decides whether it can be assigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Var,
    /// With the place of the keyword.
    Let(Span),
    Parameter,
    Loop,
    Pattern,
}

#[derive(Default)]
pub(super) struct Scopes<'a> {
    /// Every local of the function so far, in view or not.
    pub locals: Vec<Local<'a>>,
    /// For each of them, its origin and the place of its name.
    pub origins: Vec<(Origin, Span)>,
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
    pub fn add(&mut self, local: Local<'a>, origin: Origin, span: Span) -> LocalId {
        self.locals.push(local);
        self.origins.push((origin, span));
        self.locals.len() - 1
    }
}

impl<'a> Checker<'a> {
    pub(super) fn in_scope<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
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

    pub(super) fn declare_local(&mut self, name: Name, ty: Type, origin: Origin) -> LocalId {
        let text = self.text(name);
        let local = self.scopes.add(Local { name: text, ty }, origin, name.span);
        if text == "_" {
            return local;
        }
        let hidden = self.scopes.visible.insert(name.symbol, local);
        self.scopes.declared.push((name.symbol, hidden));
        if let Some(earlier) = hidden.filter(|&earlier| earlier >= self.scopes.innermost) {
            self.report_duplicate("name", text, name.span, self.scopes.origins[earlier].1);
        }
        local
    }
}
