//! Resolves names and checks types, and lowers the syntax tree to the [`ir`] as it goes.
//!
//! Items may stand in any order, so there are three passes over all the modules: give every item its name, resolve
//! the types in their signatures, and check the bodies. Types flow up from an expression's parts, with a hint
//! flowing down for those that have no type of their own, such as `[]`, `none` and `.Variant`. Whatever has an error
//! gets [`Type::UNKNOWN`], which fits everywhere.

mod constants;
mod expressions;
mod functions;
mod index;
mod items;
mod lookup;
mod messages;
mod names;
mod patterns;
mod scopes;
mod statements;
mod types;
mod warnings;

use std::cell::Cell;

use parsergen_runtime::{Arena, Diagnostic, FileId, Name, Names, Span, Symbol};
use rustc_hash::FxHashMap;

pub use self::expressions::builtins::DECLARATIONS as BUILTIN_DECLARATIONS;
use self::expressions::builtins::{self, Builtins};
use self::functions::Frame;
use self::index::Notes;
pub use self::index::{Entry, Index};
use self::items::Signature;
use self::names::Namespace;
use self::patterns::OpenPattern;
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

pub struct Checked<'a> {
    /// It means something only if no diagnostic, from here or from loading, is an error.
    pub program: ir::Program<'a>,
    pub diagnostics: Vec<Diagnostic>,
    /// Warnings that an error anywhere may have caused, as a misspelt name leaves the right one unused.
    pub lints: Vec<Diagnostic>,
}

pub fn check<'a>(modules: &'a [Module<'a>], names: &'a mut Names, arena: &'a Arena, root: Root) -> Checked<'a> {
    run(modules, names, arena, root, None).0
}

/// Checks a module for an editor, whose cursor may be at an offset in it.
pub fn index<'a>(modules: &'a [Module<'a>], names: &'a mut Names, arena: &'a Arena, cursor: Option<u32>) -> Index {
    run(modules, names, arena, Root::Module, Some(Notes::new(cursor))).1.unwrap_or_default()
}

fn run<'a>(
    modules: &'a [Module<'a>],
    names: &'a mut Names,
    arena: &'a Arena,
    root: Root,
    notes: Option<Notes>,
) -> (Checked<'a>, Option<Index>) {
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
        frames: Vec::new(),
        open_pattern: OpenPattern::default(),
        notes,
        lints: Vec::new(),
        diagnostics: Vec::new(),
        suggestion_budget: Cell::new(limits::SUGGESTION_CANDIDATES),
    };
    checker.declare_builtins(builtin_declarations);
    checker.context = Context::Signatures;
    let items = checker.declare_items();
    checker.resolve_signatures(&items);
    let main = if root == Root::Program { checker.find_main() } else { None };
    let (constants, initialisation_order) = checker.check_constants(&items.constants);
    checker.context = Context::Functions;
    let tests = checker.tests(&items.tests);
    let functions = items.functions.iter().enumerate().map(|(id, function)| checker.function(id, function)).collect();

    let index = checker.notes.take().map(|notes| checker.make_index(notes));
    let Checker { types, builtins, diagnostics, lints, .. } = checker;
    let program =
        ir::Program { types, builtins: builtins.list, constants, initialisation_order, functions, main, tests };
    (Checked { program, diagnostics, lints }, index)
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
    /// The function or constant being checked, and then each closure around this place.
    frames: Vec<Frame<'a>>,
    open_pattern: OpenPattern,

    diagnostics: Vec<Diagnostic>,
    lints: Vec<Diagnostic>,
    suggestion_budget: Cell<usize>,
    /// Only for an editor.
    notes: Option<Notes>,
}

/// What is being checked.
enum Context {
    Builtins,
    Signatures,
    Constant { uses: Vec<(ir::ConstantId, Span)> },
    Functions,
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
