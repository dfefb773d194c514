//! The type that a written one stands for.

use parsergen_runtime::{Diagnostic, FileId, Fix, Name, Span};

use super::lookup::Lookup;
use super::names::{Definition, translate};
use super::{Checker, Context};
use crate::syntax::ast;
use crate::types::{Type, TypeKind};

/// Types as other languages name them.
const FOREIGN_TYPES: [(&str, &[&str]); 4] = [
    ("int", &["i32", "i64", "u8", "u32", "u64", "usize", "isize", "char", "long", "integer"]),
    ("float", &["f32", "f64", "double"]),
    ("bool", &["boolean"]),
    ("string", &["str"]),
];

impl<'a> Checker<'a> {
    pub fn resolve_type(&mut self, ty: ast::Type<'a>) -> Type {
        let kind = match ty {
            ast::Type::Named(named) => return self.named_type(named.module, named.name),
            ast::Type::Group(group) => return self.resolve_type(group.inner),
            ast::Type::Tuple(tuple) => {
                let parts = self.lower_all(tuple.items, |checker, &part| checker.resolve_type(part));
                return self.types.intern_tuple(parts);
            }
            ast::Type::Function(function) => {
                let parameters = self.lower_all(function.parameters, |checker, &ty| checker.resolve_type(ty));
                let result = function.result.map_or(Type::NOTHING, |result| self.resolve_type(result));
                return self.types.intern_function(parameters, result);
            }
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
    pub fn key_type(&mut self, ty: Type, span: Span) -> Type {
        if self.types.is_key(ty) {
            return ty;
        }
        let error = self.error("map-key", format!("`{}` cannot be a map's key", self.display(ty)), span, "not a key");
        self.report(
            error.with_note("a key is an `int`, a `string`, a `bool`, an enum with no payloads, or a tuple of these"),
        );
        Type::UNKNOWN
    }

    pub fn named_type(&mut self, module: Option<Name>, name: Name) -> Type {
        let text = self.text(name);
        let definition = match module {
            Some(module) => self.find_module(module).map_or(Definition::Unknown, |file| self.module_item(file, name)),
            None => {
                self.note(name, Lookup::Type);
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
        self.note(name, Lookup::Type);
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
