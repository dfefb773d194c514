//! Expressions. Here are the parts of values; what makes, calls or combines them has a module each.

pub mod builtins;
mod calls;
mod closures;
mod making;
pub mod operators;

use parsergen_runtime::{Name, Span};

use crate::check::Checker;
use crate::check::lookup::Lookup;
use crate::check::messages::INVALID;
use crate::ir::{Expr, ExprKind, Place};
use crate::syntax::ast;
use crate::types::{Type, TypeKind};

impl<'a> Checker<'a> {
    /// Checks an expression that must have the type `expected`.
    pub fn value_of(&mut self, expression: ast::Expr<'a>, expected: Type) -> Expr<'a> {
        let value = self.value(expression, Some(expected));
        self.expect(&value, expected, expression.span());
        value
    }

    /// Checks an expression that must have a value. `hint` is the type that its place calls for, if that is known.
    pub fn value(&mut self, expression: ast::Expr<'a>, hint: Option<Type>) -> Expr<'a> {
        let value = self.expression(expression, hint);
        self.note_type(expression.span(), value.ty);
        self.require_value(value, expression.span())
    }

    pub fn require_value(&mut self, value: Expr<'a>, span: Span) -> Expr<'a> {
        if value.ty != Type::NOTHING {
            return value;
        }
        let error = self.error("no-value", "this call gives no value", span, "a value must stand here");
        self.reject(error.with_note("the function has no `->` and result type"))
    }

    pub fn expression(&mut self, expression: ast::Expr<'a>, hint: Option<Type>) -> Expr<'a> {
        match expression {
            ast::Expr::Binary(binary) => self.binary(binary),
            ast::Expr::Prefix(prefix) => self.prefix(prefix),
            ast::Expr::Call(call) => self.call(call, hint),
            ast::Expr::Index(index) => self.index(index),
            ast::Expr::Name(_) | ast::Expr::Member(_) => {
                let resolved = self.resolve(expression);
                self.resolved_value(resolved, expression.span(), hint)
            }
            ast::Expr::Part(part) => self.part(part),
            ast::Expr::Try(attempt) => self.try_option(attempt),
            ast::Expr::If(_) | ast::Expr::Match(_) => self.choice_value(expression, hint),
            ast::Expr::Closure(closure) => self.closure(closure, hint),
            ast::Expr::Variant(variant) => match self.implied_variant(variant, hint) {
                Some(shape) => self.construct_variant(shape, None, variant.span),
                None => INVALID,
            },
            ast::Expr::Tuple(tuple) => self.tuple(tuple, hint),
            ast::Expr::Interpolation(string) => self.interpolation(string),
            ast::Expr::Literal(literal) => {
                if let ast::Literal::String(string) = *literal {
                    self.warn_of_braces(string);
                }
                self.literal(*literal)
            }
            ast::Expr::Absent(span) => self.empty(ExprKind::Absent, hint, span),
            ast::Expr::Present(present) => self.present(present, hint),
            ast::Expr::Array(array) if array.items.is_empty() => self.empty(ExprKind::Array(&[]), hint, array.span),
            ast::Expr::Array(array) => self.array(array, hint),
            ast::Expr::EmptyMap(span) => self.empty(ExprKind::Map(&[]), hint, span),
            ast::Expr::Map(map) => self.map(map, hint),
            ast::Expr::Group(group) => self.expression(group.inner, hint),
        }
    }

    fn index(&mut self, index: &ast::ExprIndex<'a>) -> Expr<'a> {
        let target = self.value(index.target, None);
        let target = self.alloc(target);
        let position = |checker: &mut Self, ty| {
            let position = checker.value_of(index.index, ty);
            checker.alloc(position)
        };
        let (kind, ty) = match self.types.kind(target.ty) {
            TypeKind::Array(item) => (ExprKind::Read(Place::Item(target, position(self, Type::INT))), item),
            TypeKind::Map(key, value) => (ExprKind::Read(Place::Entry(target, position(self, key))), value),
            TypeKind::String => (ExprKind::Byte(target, position(self, Type::INT)), Type::INT),
            kind => {
                position(self, Type::UNKNOWN);
                if kind == TypeKind::Unknown {
                    return INVALID;
                }
                let message = format!("`{}` cannot be indexed", self.display(target.ty));
                let label = "this is not an array, a map or a string";
                return self.reject(self.error("type-mismatch", message, index.target.span(), label));
            }
        };
        Expr { kind, ty, offset: index.index.span().start }
    }

    /// `tuple.0`.
    fn part(&mut self, part: &ast::ExprPart<'a>) -> Expr<'a> {
        let target = self.value(part.target, None);
        let parts = match self.types.kind(target.ty) {
            TypeKind::Tuple(shape) => &self.types.shapes[shape].fields[..],
            TypeKind::Unknown => return INVALID,
            _ => &[],
        };
        let ast::ExprPart { position, .. } = *part;
        if let Some(index) = position.text.parse().ok().filter(|&index: &usize| index < parts.len()) {
            let kind = ExprKind::Read(Place::Field(self.alloc(target), index));
            return Expr { kind, ty: parts[index].ty, offset: position.span.start };
        }
        let label = match parts.len() {
            0 => "only a tuple has numbered parts".to_owned(),
            count => format!("its parts are numbered from 0 to {}", count - 1),
        };
        let message = format!("`{}` has no part `{}`", self.display(target.ty), position.text);
        self.reject(self.error("unknown-member", message, position.span, label))
    }

    pub fn is_struct(&self, ty: Type) -> bool {
        matches!(self.types.kind(ty), TypeKind::Struct(_))
    }

    /// The names of a struct's fields. Other types have none.
    pub fn field_names(&self, ty: Type) -> impl Iterator<Item = &'a str> {
        let shapes = &self.types.shapes[self.types.shapes_of(ty)];
        shapes.iter().take(1).flat_map(|shape| &shape.fields).filter_map(|field| field.name)
    }

    pub fn read_field(&mut self, target: Expr<'a>, name: Name) -> Expr<'a> {
        self.note(name, Lookup::Member(target.ty));
        if self.is_struct(target.ty)
            && let Some(&index) = self.members.get(&(target.ty, name.symbol))
        {
            let ty = self.types.shapes[self.types.shapes_of(target.ty).start].fields[index].ty;
            return Expr { kind: ExprKind::Read(Place::Field(self.alloc(target), index)), ty, offset: name.span.start };
        }
        let error = self.unknown_member(target.ty, "field", name, || self.field_names(target.ty));
        let help = match self.types.kind(target.ty) {
            TypeKind::Unknown => return INVALID,
            _ if self.find_method(target.ty, name).is_some() => {
                format!("it is a method: write `.{}()`", self.text(name))
            }
            TypeKind::Option(inner) => self.conversion_help(&target, inner).unwrap_or_default().to_owned(),
            TypeKind::Tuple(_) => "the parts of a tuple are `.0`, `.1` and so on".to_owned(),
            TypeKind::Enum(_) => "take a variant apart with `match`".to_owned(),
            TypeKind::Array(_) | TypeKind::String if self.text(name) == "length" => "write `.len()`".to_owned(),
            _ => return self.reject(error),
        };
        self.reject(error.with_help(help))
    }
}

/// Whether an expression has no type of its own.
pub fn needs_hint(expression: ast::Expr<'_>) -> bool {
    // Each level of a nested value asks, so the answer must not take long.
    needs_hint_within(expression, 8)
}

fn needs_hint_within(expression: ast::Expr<'_>, depth: usize) -> bool {
    let part_does = |&part: &ast::Expr<'_>| depth > 0 && needs_hint_within(part, depth - 1);
    match expression {
        ast::Expr::Absent(_) | ast::Expr::EmptyMap(_) | ast::Expr::Variant(_) => true,
        ast::Expr::Call(call) => matches!(call.callee, ast::Expr::Variant(_)),
        ast::Expr::Closure(closure) => closure.parameters.unwrap_or_default().iter().any(|it| it.ty.is_none()),
        ast::Expr::Group(group) => part_does(&group.inner),
        ast::Expr::Present(present) => part_does(&present.inner),
        ast::Expr::Tuple(tuple) => tuple.items.iter().any(part_does),
        ast::Expr::Array(array) => array.items.iter().all(part_does),
        _ => false,
    }
}
