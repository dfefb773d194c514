//! What a name, or a path such as `lexer.Kind.Plus`, refers to.

use parsergen_runtime::{Diagnostic, FileId, Fix, Name, Span, Symbol};
use rustc_hash::FxHashMap;

use super::messages::{INVALID, listed};
use super::{Checker, Context};
use crate::ir::{BuiltinId, ConstantId, Expr, ExprKind, FunctionId, Place};
use crate::syntax::ast;
use crate::types::{ShapeId, Type, TypeKind};

/// Something with a name that is not a local.
#[derive(Clone, Copy)]
pub(super) enum Definition {
    Module(FileId),
    Constant(ConstantId),
    Function(FunctionId),
    Builtin(BuiltinId),
    Struct(Type),
    Enum(Type),
    Variant(ShapeId),
    /// Something that already has an error.
    Unknown,
}

impl Definition {
    pub fn description(self) -> &'static str {
        match self {
            Definition::Module(_) => "a module",
            Definition::Constant(_) => "a constant",
            Definition::Function(_) | Definition::Builtin(_) => "a function",
            Definition::Struct(_) => "a struct",
            Definition::Enum(_) => "an enum",
            Definition::Variant(_) => "a variant",
            Definition::Unknown => "unknown",
        }
    }
}

/// An import or an item, by the name that it has in its module.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub name: Name,
    pub definition: Definition,
}

/// The names at the top level of a module.
#[derive(Default)]
pub(super) struct Namespace {
    /// In the order of declaration, so that no suggestion depends on the order of a hash table.
    bindings: Vec<Binding>,
    positions: FxHashMap<Symbol, usize>,
}

impl Namespace {
    pub fn find(&self, symbol: Symbol) -> Option<Binding> {
        self.positions.get(&symbol).map(|&position| self.bindings[position])
    }

    /// If the name is taken, gives the place where it was. There is then no telling which of the two a use means.
    pub fn define(&mut self, name: Name, definition: Definition) -> Option<Span> {
        let position = *self.positions.entry(name.symbol).or_insert(self.bindings.len());
        let Some(first) = self.bindings.get_mut(position) else {
            self.bindings.push(Binding { name, definition });
            return None;
        };
        first.definition = Definition::Unknown;
        Some(first.name.span)
    }
}

/// What stands before a `.` or a `(`.
#[derive(Clone, Copy)]
pub(super) enum Resolved<'a> {
    Value(Expr<'a>),
    Definition(Definition),
}

/// Types as other languages name them.
const FOREIGN_TYPES: [(&str, &[&str]); 4] = [
    ("int", &["i32", "i64", "u8", "u32", "u64", "usize", "isize", "char", "long", "integer"]),
    ("float", &["f32", "f64", "double"]),
    ("bool", &["boolean"]),
    ("string", &["str"]),
];

/// Values as other languages name them.
const FOREIGN_VALUES: [(&str, &[&str]); 4] =
    [("none", &["null", "nil", "NULL", "None"]), ("some", &["Some"]), ("true", &["True"]), ("false", &["False"])];

fn translate(table: &[(&'static str, &[&str])], name: &str) -> Option<&'static str> {
    table.iter().find(|(_, foreign)| foreign.contains(&name)).map(|&(native, _)| native)
}

impl<'a> Checker<'a> {
    fn find_in(&self, file: FileId, name: Name) -> Option<Definition> {
        self.namespaces[file.index()].find(name.symbol).map(|binding| binding.definition)
    }

    /// An item of the file being checked, or else a built-in function.
    pub(super) fn find_item(&self, name: Name) -> Option<Definition> {
        self.find_in(self.file, name).or_else(|| self.builtins.find(None, name.symbol).map(Definition::Builtin))
    }

    /// The names of a module's items, in the order of the file.
    fn item_names(&self, file: FileId) -> impl Iterator<Item = &'a str> {
        self.namespaces[file.index()].bindings.iter().map(|binding| self.text(binding.name))
    }

    /// Reports that `file` has no such item, unless a syntax error may be hiding it.
    fn report_absent(&mut self, file: FileId, error: impl FnOnce(&Self) -> Diagnostic) -> Definition {
        if self.modules[file.index()].trusted.is_complete {
            self.report(error(self));
        }
        Definition::Unknown
    }

    /// Checks an expression that may also be a path to something that is not a value.
    pub(super) fn resolve(&mut self, expression: ast::Expr<'a>) -> Resolved<'a> {
        match expression {
            ast::Expr::Name(name) => self.resolve_name(name.name),
            ast::Expr::Member(member) => self.resolve_member(member),
            _ => Resolved::Value(self.value(expression, None)),
        }
    }

    pub(super) fn resolve_name(&mut self, name: Name) -> Resolved<'a> {
        if let Some(local) = self.scopes.find(name.symbol) {
            let ty = self.scopes.locals[local].ty;
            return Resolved::Value(Expr { kind: ExprKind::Read(Place::Local(local)), ty, offset: name.span.start });
        }
        let found = self.find_item(name);
        Resolved::Definition(found.unwrap_or_else(|| self.report_absent(self.file, |this| this.unknown_name(name))))
    }

    fn unknown_name(&self, name: Name) -> Diagnostic {
        let text = self.text(name);
        let error = self.error("unknown-name", format!("unknown name `{text}`"), name.span, "not declared");
        if let Some(native) = translate(&FOREIGN_VALUES, text) {
            return error.with_fix(Fix::new(format!("write `{native}`")).replace(name.span, native));
        }
        if let Some(path) = self.qualified_name(name) {
            return error.with_fix(Fix::new(format!("did you mean `{path}`?")).replace(name.span, path));
        }
        let locals = self.scopes.symbols().map(|symbol| self.names.resolve(&symbol));
        let error =
            self.suggest(error, name, locals.chain(self.builtins.names(None)).chain(self.item_names(self.file)));
        if error.fixes.is_empty() && self.builtins.is_method(text) {
            return error.with_help(format!("`{text}` is a method: write `value.{text}(…)`"));
        }
        error
    }

    /// `module.name` or `Enum.name`, if one of them exists.
    fn qualified_name(&self, name: Name) -> Option<String> {
        let mut bindings = self.affordable(self.namespaces[self.file.index()].bindings.iter());
        let owner = bindings.find(|binding| match binding.definition {
            Definition::Module(file) => self.find_in(file, name).is_some(),
            Definition::Enum(ty) => self.members.contains_key(&(ty, name.symbol)),
            _ => false,
        })?;
        Some(format!("{}.{}", self.text(owner.name), self.text(name)))
    }

    pub(super) fn resolve_member(&mut self, member: &ast::ExprMember<'a>) -> Resolved<'a> {
        let target = self.resolve(member.target);
        match self.path_step(target, member) {
            Resolved::Value(target) => Resolved::Value(self.read_field(target, member.name)),
            definition => definition,
        }
    }

    /// The definition that `member` names in a module or an enum. For any other target, the target's own value.
    pub(super) fn path_step(&mut self, target: Resolved<'a>, member: &ast::ExprMember<'a>) -> Resolved<'a> {
        match target {
            Resolved::Definition(Definition::Module(file)) => Resolved::Definition(self.module_item(file, member.name)),
            Resolved::Definition(Definition::Enum(ty)) => {
                Resolved::Definition(self.variant(ty, member.name).map_or(Definition::Unknown, Definition::Variant))
            }
            other => Resolved::Value(self.resolved_value(other, member.target.span())),
        }
    }

    fn module_item(&mut self, file: FileId, name: Name) -> Definition {
        match self.find_in(file, name) {
            Some(Definition::Module(_)) | None => self.report_absent(file, |this| {
                let message = format!("`{}` has no item `{}`", this.modules[file.index()].name, this.text(name));
                this.suggest(
                    this.error("unknown-name", message, name.span, "not declared"),
                    name,
                    this.item_names(file),
                )
            }),
            Some(definition) => definition,
        }
    }

    pub(super) fn variant(&mut self, ty: Type, name: Name) -> Option<ShapeId> {
        let found = self.members.get(&(ty, name.symbol)).copied();
        if found.is_none() {
            let variants = || self.types.shapes_of(ty).filter_map(|shape| self.types.shapes[shape].variant);
            self.report(self.unknown_member(ty, "variant", name, variants));
        }
        found
    }

    /// The error for a field, variant or method that `ty` lacks, with the nearest name or else the choices.
    pub(super) fn unknown_member<I: Iterator<Item = &'a str>>(
        &self,
        ty: Type,
        what: &str,
        name: Name,
        choices: impl Fn() -> I,
    ) -> Diagnostic {
        let message = format!("`{}` has no {what} `{}`", self.display(ty), self.text(name));
        let error = self.error("unknown-member", message, name.span, format!("no such {what}"));
        let error = self.suggest(error, name, choices());
        if error.fixes.is_empty() && choices().next().is_some() {
            return error.with_note(format!("it has {}", listed(choices(), "and")));
        }
        error
    }

    /// The value that a path stands for.
    pub(super) fn resolved_value(&mut self, resolved: Resolved<'a>, span: Span) -> Expr<'a> {
        let definition = match resolved {
            Resolved::Value(value) => return value,
            Resolved::Definition(definition) => definition,
        };
        let path = self.written(span);
        let help = match definition {
            Definition::Unknown => return INVALID,
            Definition::Constant(constant) => {
                if let Context::Constant { uses } = &mut self.context {
                    uses.push((constant, span));
                }
                return Expr {
                    kind: ExprKind::Constant(constant),
                    ty: self.constant_types[constant],
                    offset: span.start,
                };
            }
            Definition::Variant(shape) => return self.construct_variant(shape, None, span),
            Definition::Module(_) => format!("name one of its items: `{path}.name`"),
            Definition::Function(_) | Definition::Builtin(_) => format!("call it: `{path}(…)`"),
            Definition::Struct(_) => format!("make one: `{path}(field: …)`"),
            Definition::Enum(_) => format!("choose a variant: `{path}.Name`"),
        };
        let message = format!("`{path}` is {}, not a value", definition.description());
        self.reject(self.error("not-a-value", message, span, "a value must stand here").with_help(help))
    }

    pub(super) fn resolve_type(&mut self, ty: ast::Type<'a>) -> Type {
        let kind = match ty {
            ast::Type::Named(named) => return self.named_type(named.module, named.name),
            ast::Type::Array(array) => TypeKind::Array(self.resolve_type(array.item)),
            ast::Type::Optional(option) => TypeKind::Option(self.resolve_type(option.inner)),
            ast::Type::Map(map) => {
                let key = self.resolve_type(map.key);
                TypeKind::Map(self.key_type(key, map.key.span()), self.resolve_type(map.value))
            }
        };
        self.types.intern(kind)
    }

    /// `ty`, if a map can have it as its key.
    pub(super) fn key_type(&mut self, ty: Type, span: Span) -> Type {
        if self.types.is_key(ty) {
            return ty;
        }
        let error = self.error("map-key", format!("`{}` cannot be a map's key", self.display(ty)), span, "not a key");
        self.report(error.with_note("a key is an `int`, a `string`, a `bool`, or an enum with no payloads"));
        Type::UNKNOWN
    }

    pub(super) fn named_type(&mut self, module: Option<Name>, name: Name) -> Type {
        let text = self.text(name);
        let definition = match module {
            Some(module) => self.find_module(module).map_or(Definition::Unknown, |file| self.module_item(file, name)),
            None => {
                if let Some(primitive) = Type::primitive(text) {
                    return primitive;
                }
                if let Context::Builtins = self.context
                    && let Some(index) = Type::PARAMETER_NAMES.iter().position(|&parameter| parameter == text)
                {
                    return self.types.intern(TypeKind::Parameter(index));
                }
                let found = self.find_in(self.file, name);
                found.unwrap_or_else(|| self.report_absent(self.file, |this| this.unknown_type(name)))
            }
        };
        match definition {
            Definition::Struct(ty) | Definition::Enum(ty) => return ty,
            Definition::Unknown => {}
            other => {
                let message = format!("`{text}` is {}, not a type", other.description());
                self.report(self.error("not-a-type", message, name.span, "a type must stand here"));
            }
        }
        Type::UNKNOWN
    }

    fn find_module(&mut self, name: Name) -> Option<FileId> {
        match self.find_item(name) {
            Some(Definition::Module(file)) => return Some(file),
            Some(Definition::Unknown) => Definition::Unknown,
            _ => self.report_absent(self.file, |this| {
                let message = format!("unknown module `{}`", this.text(name));
                let imports = this.modules[this.file.index()].imports.iter().map(|import| this.text(import.name));
                this.suggest(this.error("unknown-name", message, name.span, "not imported"), name, imports)
            }),
        };
        None
    }

    fn unknown_type(&self, name: Name) -> Diagnostic {
        let error =
            self.error("unknown-name", format!("unknown type `{}`", self.text(name)), name.span, "not declared");
        if self.text(name) == "void" {
            return error.with_help("a function with no result has no `->`");
        }
        let native = translate(&FOREIGN_TYPES, self.text(name)).map(String::from);
        if let Some(meant) = native.or_else(|| self.qualified_name(name)) {
            return error.with_fix(Fix::new(format!("did you mean `{meant}`?")).replace(name.span, meant));
        }
        let own = self.affordable(self.types.declarations.iter()).filter(|declaration| declaration.file == self.file);
        self.suggest(
            error,
            name,
            Type::PRIMITIVES.iter().map(|&(primitive, _)| primitive).chain(own.map(|own| own.name)),
        )
    }
}
