//! Expressions, apart from calls and operators.

use parsergen_runtime::{Name, Span};

use super::Checker;
use super::messages::INVALID;
use crate::ir::{Expr, ExprKind, Place};
use crate::literals::{self, BadLiteral};
use crate::syntax::ast;
use crate::types::{Type, TypeKind};

impl<'a> Checker<'a> {
    /// Checks an expression that must have the type `expected`.
    pub(super) fn value_of(&mut self, expression: ast::Expr<'a>, expected: Type) -> Expr<'a> {
        let value = self.value(expression, Some(expected));
        self.expect(value.ty, expected, expression.span());
        value
    }

    /// Checks an expression that must have a value. `hint` is the type that its place calls for, if that is known.
    pub(super) fn value(&mut self, expression: ast::Expr<'a>, hint: Option<Type>) -> Expr<'a> {
        let value = self.expression(expression, hint);
        if value.ty != Type::NOTHING {
            return value;
        }
        let error = self.error("no-value", "this call gives no value", expression.span(), "a value must stand here");
        self.reject(error.with_note("the function has no `->` and result type"))
    }

    pub(super) fn expression(&mut self, expression: ast::Expr<'a>, hint: Option<Type>) -> Expr<'a> {
        match expression {
            ast::Expr::Binary(binary) => self.binary(binary),
            ast::Expr::Prefix(prefix) => self.prefix(prefix),
            ast::Expr::Call(call) => self.call(call),
            ast::Expr::Index(index) => self.index(index),
            ast::Expr::Name(_) | ast::Expr::Member(_) => {
                let resolved = self.resolve(expression);
                self.resolved_value(resolved, expression.span())
            }
            ast::Expr::Literal(literal) => self.literal(*literal),
            ast::Expr::Absent(span) => self.empty(ExprKind::Absent, hint, span),
            ast::Expr::Present(present) => self.present(present, hint),
            ast::Expr::Array(array) if array.items.is_empty() => self.empty(ExprKind::Array(&[]), hint, array.span),
            ast::Expr::Array(array) => self.array(array, hint),
            ast::Expr::EmptyMap(span) => self.empty(ExprKind::Map(&[]), hint, span),
            ast::Expr::Map(map) => self.map(map, hint),
            ast::Expr::Group(group) => self.expression(group.inner, hint),
        }
    }

    pub(super) fn literal(&mut self, literal: ast::Literal<'a>) -> Expr<'a> {
        let (kind, ty) = match literal {
            ast::Literal::Integer(token) => (literals::integer(token, false).map(ExprKind::Int), Type::INT),
            ast::Literal::Float(token) => (literals::float(token).map(ExprKind::Float), Type::FLOAT),
            ast::Literal::Character(token) => (literals::character(token).map(|c| ExprKind::Int(c as i64)), Type::INT),
            ast::Literal::String(token) => {
                (literals::string(token).map(|text| ExprKind::String(self.arena.alloc_str(&text))), Type::STRING)
            }
            ast::Literal::True(_) => (Ok(ExprKind::Bool(true)), Type::BOOL),
            ast::Literal::False(_) => (Ok(ExprKind::Bool(false)), Type::BOOL),
        };
        self.decoded(kind, ty, literal.span())
    }

    pub(super) fn decoded(&mut self, kind: Result<ExprKind<'a>, BadLiteral>, ty: Type, span: Span) -> Expr<'a> {
        match kind {
            Ok(kind) => Expr { kind, ty, offset: span.start },
            // Recovery made the token up, and has reported that.
            Err(_) if span.is_empty() => INVALID,
            Err(bad) => self.reject(bad.to_diagnostic(self.file)),
        }
    }

    /// `none`, `[]` or `[:]`, which can only take their type from their place.
    fn empty(&mut self, kind: ExprKind<'a>, hint: Option<Type>, span: Span) -> Expr<'a> {
        let (written, example) = match kind {
            ExprKind::Absent => ("none", "int?"),
            ExprKind::Array(_) => ("[]", "[int]"),
            _ => ("[:]", "[string: int]"),
        };
        let Some(ty) = hint else {
            let error = self.error("unknown-type", format!("the type of `{written}` is not known"), span, "of what?");
            return self.reject(error.with_help(format!("state it, as in `let name: {example} = {written};`")));
        };
        match (kind, self.types.kind(ty)) {
            (ExprKind::Absent, TypeKind::Option(_))
            | (ExprKind::Array(_), TypeKind::Array(_))
            | (ExprKind::Map(_), TypeKind::Map(..))
            | (_, TypeKind::Unknown) => Expr { kind, ty, offset: span.start },
            (_, expected) => {
                let label = match expected {
                    TypeKind::Map(..) => "an empty map is `[:]`".to_owned(),
                    TypeKind::Array(_) => "an empty array is `[]`".to_owned(),
                    _ => format!("this is not `{}`", self.display(ty)),
                };
                let message = format!("expected `{}`, found `{written}`", self.display(ty));
                self.reject(self.error("type-mismatch", message, span, label))
            }
        }
    }

    /// The hint for a part of a value: what `part` finds in the hint for the whole.
    fn part_hint(&self, hint: Option<Type>, part: impl FnOnce(TypeKind) -> Option<Type>) -> Option<Type> {
        hint.and_then(|hint| if hint == Type::UNKNOWN { Some(hint) } else { part(self.types.kind(hint)) })
    }

    fn present(&mut self, present: &ast::ExprPresent<'a>, hint: Option<Type>) -> Expr<'a> {
        let hint = self.part_hint(hint, |kind| if let TypeKind::Option(inner) = kind { Some(inner) } else { None });
        let inner = self.value(present.inner, hint);
        let ty = self.types.intern(TypeKind::Option(inner.ty));
        Expr { kind: ExprKind::Present(self.alloc(inner)), ty, offset: present.span.start }
    }

    /// Checks values of one type: that of the hint, or else of the first that has a type of its own.
    fn alike(&mut self, values: &[ast::Expr<'a>], hint: Option<Type>) -> (&'a [Expr<'a>], Type) {
        if let Some(ty) = hint {
            return (self.lower_all(values, |checker, &value| checker.value_of(value, ty)), ty);
        }
        let leader_index = values.iter().position(|&value| !needs_hint(value)).unwrap_or(0);
        let leader = self.value(values[leader_index], None);
        let values = self.lower_all(values.iter().enumerate(), |checker, (index, &value)| {
            if index == leader_index { leader } else { checker.value_of(value, leader.ty) }
        });
        (values, leader.ty)
    }

    fn array(&mut self, array: &ast::ExprArray<'a>, hint: Option<Type>) -> Expr<'a> {
        let hint = self.part_hint(hint, |kind| if let TypeKind::Array(item) = kind { Some(item) } else { None });
        let (items, item) = self.alike(array.items, hint);
        Expr { kind: ExprKind::Array(items), ty: self.types.intern(TypeKind::Array(item)), offset: array.span.start }
    }

    fn map(&mut self, map: &ast::ExprMap<'a>, hint: Option<Type>) -> Expr<'a> {
        let key_hint = self.part_hint(hint, |kind| if let TypeKind::Map(key, _) = kind { Some(key) } else { None });
        let value_hint =
            self.part_hint(hint, |kind| if let TypeKind::Map(_, value) = kind { Some(value) } else { None });
        let (keys, values): (Vec<_>, Vec<_>) = map.entries.iter().map(|entry| (entry.key, entry.value)).unzip();
        let (keys, key) = self.alike(&keys, key_hint);
        let (values, value) = self.alike(&values, value_hint);
        let key = self.key_type(key, map.entries[0].key.span());
        let entries = self.lower_all(0..2 * keys.len(), |_, index| [keys, values][index % 2][index / 2]);
        Expr { kind: ExprKind::Map(entries), ty: self.types.intern(TypeKind::Map(key, value)), offset: map.span.start }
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

    pub(super) fn is_struct(&self, ty: Type) -> bool {
        matches!(self.types.kind(ty), TypeKind::Struct(_))
    }

    /// The names of a struct's fields. Other types have none.
    pub(super) fn field_names(&self, ty: Type) -> impl Iterator<Item = &'a str> {
        let shapes = &self.types.shapes[self.types.shapes_of(ty)];
        shapes.iter().take(1).flat_map(|shape| &shape.fields).filter_map(|field| field.name)
    }

    pub(super) fn read_field(&mut self, target: Expr<'a>, name: Name) -> Expr<'a> {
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
            TypeKind::Option(inner) => self.conversion_help(target.ty, inner).unwrap_or_default().to_owned(),
            TypeKind::Enum(_) => "take a variant apart with `match`".to_owned(),
            TypeKind::Array(_) | TypeKind::String if self.text(name) == "length" => "write `.len()`".to_owned(),
            _ => return self.reject(error),
        };
        self.reject(error.with_help(help))
    }
}

/// Whether an expression has no type of its own.
pub(super) fn needs_hint(expression: ast::Expr<'_>) -> bool {
    match expression {
        ast::Expr::Array(array) => array.items.is_empty(),
        other => matches!(other, ast::Expr::Absent(_) | ast::Expr::EmptyMap(_)),
    }
}
