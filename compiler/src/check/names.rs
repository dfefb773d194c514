//! What a name, or a path such as `lexer.Kind.Plus`, refers to.

use parsergen_runtime::{Diagnostic, FileId, Fix, Name, Span, Symbol};
use rustc_hash::FxHashMap;

use super::lookup::Lookup;
use super::messages::{INVALID, listed};
use super::{Checker, Context};
use crate::ir::{BuiltinId, ConstantId, Expr, ExprKind, FunctionId};
use crate::syntax::ast;
use crate::types::{ShapeId, Type};

/// Something with a name that is not a local.
#[derive(Clone, Copy)]
pub enum Definition {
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
pub struct Binding {
    pub name: Name,
    pub definition: Definition,
}

/// The names at the top level of a module.
#[derive(Default)]
pub struct Namespace {
    /// In the order of declaration, so that no suggestion depends on the order of a hash table.
    bindings: Vec<Binding>,
    positions: FxHashMap<Symbol, usize>,
}

impl Namespace {
    pub fn find(&self, symbol: Symbol) -> Option<Binding> {
        self.positions.get(&symbol).map(|&position| self.bindings[position])
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter()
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
pub enum Resolved<'a> {
    Value(Expr<'a>),
    Definition(Definition),
}

/// Values as other languages name them.
const FOREIGN_VALUES: [(&str, &[&str]); 4] =
    [("none", &["null", "nil", "NULL", "None"]), ("some", &["Some"]), ("true", &["True"]), ("false", &["False"])];

pub fn translate(table: &[(&'static str, &[&str])], name: &str) -> Option<&'static str> {
    table.iter().find(|(_, foreign)| foreign.contains(&name)).map(|&(native, _)| native)
}

impl<'a> Checker<'a> {
    pub fn find_in(&self, file: FileId, name: Name) -> Option<Definition> {
        self.namespaces[file.index()].find(name.symbol).map(|binding| binding.definition)
    }

    /// An item of the file being checked, or else a built-in function.
    pub fn find_item(&self, name: Name) -> Option<Definition> {
        self.find_in(self.file, name).or_else(|| self.builtins.find(None, name.symbol).map(Definition::Builtin))
    }

    /// The names of a module's items, in the order of the file.
    fn item_names(&self, file: FileId) -> impl Iterator<Item = &'a str> {
        self.namespaces[file.index()].bindings.iter().map(|binding| self.text(binding.name))
    }

    /// Reports that `file` has no such item, unless a syntax error may be hiding it.
    pub fn report_absent(&mut self, file: FileId, error: impl FnOnce(&Self) -> Diagnostic) -> Definition {
        if self.modules[file.index()].trusted.is_complete {
            self.report(error(self));
        }
        Definition::Unknown
    }

    /// Checks an expression that may also be a path to something that is not a value.
    pub fn resolve(&mut self, expression: ast::Expr<'a>) -> Resolved<'a> {
        match expression {
            ast::Expr::Name(name) => self.resolve_name(name.name),
            ast::Expr::Member(member) => self.resolve_member(member),
            _ => Resolved::Value(self.value(expression, None)),
        }
    }

    pub fn resolve_name(&mut self, name: Name) -> Resolved<'a> {
        self.note(name, Lookup::Value);
        if let Some(local) = self.scopes.find(name.symbol) {
            return Resolved::Value(self.read_local(local, name.span.start));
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
    pub fn qualified_name(&self, name: Name) -> Option<String> {
        let mut bindings = self.affordable(self.namespaces[self.file.index()].bindings.iter());
        let owner = bindings.find(|binding| match binding.definition {
            Definition::Module(file) => self.find_in(file, name).is_some(),
            Definition::Enum(ty) => self.members.contains_key(&(ty, name.symbol)),
            _ => false,
        })?;
        Some(format!("{}.{}", self.text(owner.name), self.text(name)))
    }

    pub fn resolve_member(&mut self, member: &ast::ExprMember<'a>) -> Resolved<'a> {
        let target = self.resolve(member.target);
        match self.path_step(target, member) {
            Resolved::Value(target) => Resolved::Value(self.read_field(target, member.name)),
            definition => definition,
        }
    }

    /// The definition that `member` names in a module or an enum. For any other target, the target's own value.
    pub fn path_step(&mut self, target: Resolved<'a>, member: &ast::ExprMember<'a>) -> Resolved<'a> {
        match target {
            Resolved::Definition(Definition::Module(file)) => Resolved::Definition(self.module_item(file, member.name)),
            Resolved::Definition(Definition::Enum(ty)) => {
                Resolved::Definition(self.variant(ty, member.name).map_or(Definition::Unknown, Definition::Variant))
            }
            other => Resolved::Value(self.resolved_value(other, member.target.span(), None)),
        }
    }

    pub fn module_item(&mut self, file: FileId, name: Name) -> Definition {
        self.note(name, Lookup::Module(file));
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

    pub fn variant(&mut self, ty: Type, name: Name) -> Option<ShapeId> {
        self.note(name, Lookup::Variant(ty));
        let found = self.members.get(&(ty, name.symbol)).copied();
        if found.is_none() {
            let variants = || self.types.shapes_of(ty).filter_map(|shape| self.types.shapes[shape].variant);
            self.report(self.unknown_member(ty, "variant", name, variants));
        }
        found
    }

    /// The error for a field, variant or method that `ty` lacks, with the nearest name or else the choices.
    pub fn unknown_member<I: Iterator<Item = &'a str>>(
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
    pub fn resolved_value(&mut self, resolved: Resolved<'a>, span: Span, hint: Option<Type>) -> Expr<'a> {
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
            Definition::Function(function) => return self.function_value(function, span),
            Definition::Builtin(builtin) => return self.builtin_value(builtin, span, hint),
            Definition::Variant(shape) => return self.construct_variant(shape, None, span),
            Definition::Module(_) => format!("name one of its items: `{path}.name`"),
            Definition::Struct(_) => format!("make one: `{path}(field: …)`"),
            Definition::Enum(_) => format!("choose a variant: `{path}.Name`"),
        };
        let message = format!("`{path}` is {}, not a value", definition.description());
        self.reject(self.error("not-a-value", message, span, "a value must stand here").with_help(help))
    }
}
