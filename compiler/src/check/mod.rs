//! Resolves names and checks types, and lowers the syntax tree to the [`ir`] as it goes.
//!
//! Items may stand in any order, so there are three passes over all the modules: give every item its name, resolve
//! the types in their signatures, and check the bodies. Types flow up from an expression's parts, with a hint
//! flowing down for `[]`, `[:]` and `none`. Whatever has an error gets [`Type::UNKNOWN`], which fits everywhere.

mod builtins;
mod calls;
mod constants;
mod exhaustiveness;
mod expressions;
mod items;
mod messages;
mod names;
mod operators;
mod patterns;
mod scopes;
mod statements;

use std::cell::Cell;

use parsergen_runtime::{Arena, Diagnostic, FileId, Name, Names, Span, Symbol};
use rustc_hash::FxHashMap;

use self::builtins::Builtins;
pub use self::builtins::DECLARATIONS as BUILTIN_DECLARATIONS;
use self::items::Signature;
use self::names::Namespace;
use self::scopes::Scopes;
use crate::modules::Module;
use crate::types::{Type, Types};
use crate::{ir, limits};

/// What the first file must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Root {
    /// It has a `main`.
    Program,
    Module,
}

/// The program means something only if no diagnostic, from here or from loading, is an error.
pub fn check<'a>(
    modules: &'a [Module<'a>],
    names: &'a mut Names,
    arena: &'a Arena,
    root: Root,
) -> (ir::Program<'a>, Vec<Diagnostic>) {
    let builtin_declarations = builtins::parse(arena, names);

    let mut checker = Checker {
        arena,
        names,
        modules,
        types: Types::new(),
        builtins: Builtins::default(),
        namespaces: modules.iter().map(|_| Namespace::default()).collect(),
        members: FxHashMap::default(),
        signatures: Vec::new(),
        constant_types: Vec::new(),
        file: FileId::default(),
        context: Context::Builtins,
        scopes: Scopes::default(),
        loops: Vec::new(),
        pattern_is_sound: true,
        diagnostics: Vec::new(),
        suggestion_budget: Cell::new(limits::SUGGESTION_CANDIDATES),
    };
    checker.declare_builtins(builtin_declarations);
    checker.context = Context::Signatures;
    let items = checker.declare_items();
    checker.resolve_signatures(&items);
    let main = if root == Root::Program { checker.find_main() } else { None };
    let (constants, initialisation_order) = checker.check_constants(&items.constants);
    let functions = items.functions.iter().enumerate().map(|(id, function)| checker.function(id, function)).collect();

    let Checker { types, builtins, diagnostics, .. } = checker;
    (ir::Program { types, builtins: builtins.list, constants, initialisation_order, functions, main }, diagnostics)
}

struct Checker<'a> {
    arena: &'a Arena,
    names: &'a Names,
    modules: &'a [Module<'a>],
    types: Types<'a>,
    builtins: Builtins<'a>,
    /// Indexed like the modules.
    namespaces: Vec<Namespace>,
    /// The index of each field in its struct, and the shape of each variant.
    members: FxHashMap<(Type, Symbol), usize>,
    signatures: Vec<Signature<'a>>,
    constant_types: Vec<Type>,

    /// The file being checked.
    file: FileId,
    context: Context,
    scopes: Scopes<'a>,
    /// For each enclosing loop, whether a `break` leaves it.
    loops: Vec<bool>,
    /// Whether the pattern being checked has no error and no unknown type so far.
    pattern_is_sound: bool,

    diagnostics: Vec<Diagnostic>,
    suggestion_budget: Cell<usize>,
}

/// What is being checked.
enum Context {
    Builtins,
    Signatures,
    Constant { uses: Vec<(ir::ConstantId, Span)> },
    Function(ir::FunctionId),
}

impl<'a> Checker<'a> {
    fn text(&self, name: Name) -> &'a str {
        self.names.text(name)
    }

    /// The source text at `span` of the file being checked.
    fn written(&self, span: Span) -> &'a str {
        &self.modules[self.file.index()].text[span.range()]
    }

    fn alloc<T: Copy>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    /// Lowers each of `nodes`, in order, to a slice in the arena.
    fn lower_all<N, T: Copy>(
        &mut self,
        nodes: impl IntoIterator<Item = N, IntoIter: ExactSizeIterator>,
        mut lower: impl FnMut(&mut Self, N) -> T,
    ) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(nodes.into_iter().map(|node| lower(self, node)))
    }
}
