//! Patterns, and the `match` statement.

use parsergen_runtime::{Diagnostic, Fix, Name, Span};

use super::Checker;
use super::exhaustiveness::{self, Coverage};
use super::messages::{counted, listed};
use super::names::Definition;
use super::scopes::Origin;
use super::statements::Flow;
use crate::ir::{Branch, Constructor, Expr, ExprKind, Local, Pattern, Place, Stmt};
use crate::literals;
use crate::syntax::ast;
use crate::types::{ShapeId, Type, TypeKind};

impl<'a> Checker<'a> {
    /// Lowers a `match` to a hidden local that holds the subject, and a branch for each arm.
    pub(super) fn match_statement(&mut self, choice: &ast::StmtMatch<'a>) -> (Stmt<'a>, Flow) {
        let value = self.value(choice.subject, None);
        let local = self.scopes.add(Local { name: "subject", ty: value.ty }, Origin::Pattern, choice.subject.span());
        let subject = Expr { kind: ExprKind::Read(Place::Local(local)), ..value };

        let (mut joined, mut patterns_are_sound) = (Flow::Diverges, true);
        let branches = self.lower_all(choice.arms, |checker, arm| {
            checker.in_scope(|checker| {
                checker.pattern_is_sound = true;
                let pattern = checker.pattern(arm.pattern, subject.ty);
                patterns_are_sound &= checker.pattern_is_sound;
                let guard = arm.guard.map(|guard| checker.value_of(guard, Type::BOOL));
                let (body, flow) = checker.block(arm.body);
                joined = joined.or(flow);
                Branch {
                    subject,
                    pattern: Some(checker.alloc(pattern)),
                    guard: guard.map(|guard| checker.alloc(guard)),
                    body,
                }
            })
        });
        if patterns_are_sound && subject.ty != Type::UNKNOWN {
            self.check_coverage(choice, subject.ty, branches);
        }
        (Stmt::Block(self.alloc([Stmt::Declare(local, self.alloc(value)), Stmt::Choose(branches, &[])])), joined)
    }

    fn check_coverage(&mut self, choice: &ast::StmtMatch<'a>, ty: Type, branches: &[Branch<'a>]) {
        let head = Span::new(choice.span.start, choice.subject.span().end);
        let Some(Coverage { missing, is_reachable }) = exhaustiveness::coverage(&self.types, self.file, ty, branches)
        else {
            let error =
                self.error("limit", "this `match` is too complex to check", head, "it has too many combinations");
            return self.report(error.with_help("split it into one `match` inside another"));
        };
        if !missing.is_empty() {
            let message = format!("this `match` does not cover {}", listed(&missing, "or"));
            let mut error =
                self.error("not-exhaustive", message, head, format!("this matches on `{}`", self.display(ty)));
            if branches.iter().any(|branch| branch.guard.is_some()) {
                error = error.with_note("an arm with a guard does not count");
            }
            self.report(error.with_help(format!("add an arm, such as `{} => {{ … }}`", missing[0])));
        }
        for (arm, _) in choice.arms.iter().zip(is_reachable).filter(|(_, is_reachable)| !is_reachable) {
            let warning = Diagnostic::warning("this arm can never run").with_code("unreachable-arm");
            self.report(warning.with_label(
                self.file,
                arm.pattern.span(),
                "the arms before it cover all that it matches",
            ));
        }
    }

    /// Checks a pattern for values of type `ty`, and declares the names that it binds.
    pub(super) fn pattern(&mut self, pattern: ast::Pattern<'a>, ty: Type) -> Pattern<'a> {
        self.pattern_is_sound &= ty != Type::UNKNOWN;
        match pattern {
            ast::Pattern::Binding(binding) => self.binding(binding.name, ty),
            ast::Pattern::Literal(literal) => {
                let value = self.literal(*literal);
                self.literal_pattern(value, ty, literal.span())
            }
            ast::Pattern::Negative(negative) => {
                let digits = literals::integer(negative.digits, true);
                let value = self.decoded(digits.map(ExprKind::Int), Type::INT, negative.span);
                self.literal_pattern(value, ty, negative.span)
            }
            ast::Pattern::Absent(span) => {
                self.inner_type(ty, span);
                Pattern::Construct(Constructor::Absent, &[])
            }
            ast::Pattern::Present(present) => {
                let inner = self.inner_type(ty, present.span);
                let inner = self.pattern(present.inner, inner);
                Pattern::Construct(Constructor::Present, self.alloc([inner]))
            }
            ast::Pattern::Variant(variant) => self.variant_pattern(variant, ty),
            ast::Pattern::Either(either) => self.either(either, ty),
        }
    }

    /// Reports an error, after which the coverage of the `match` would mean nothing.
    fn reject_pattern(&mut self, error: Diagnostic) -> Pattern<'a> {
        self.report(error);
        self.pattern_is_sound = false;
        Pattern::Wildcard
    }

    fn reject_pattern_type(&mut self, matches: &str, ty: Type, span: Span) -> Pattern<'a> {
        let message = format!("this pattern cannot match `{}`", self.display(ty));
        self.reject_pattern(self.error("type-mismatch", message, span, format!("it matches {matches}")))
    }

    /// A name that looks like a variant or a constant would silently match everything, so it is refused.
    fn binding(&mut self, name: Name, ty: Type) -> Pattern<'a> {
        let text = self.text(name);
        if text == "_" {
            return Pattern::Wildcard;
        }
        if !self.is_struct(ty) && self.members.contains_key(&(ty, name.symbol)) {
            let path = format!("{}.{text}", self.display(ty));
            let error =
                self.error("pattern", "a variant is written with its enum", name.span, "this would bind a new name");
            return self.reject_pattern(error.with_fix(Fix::new(format!("write `{path}`")).replace(name.span, path)));
        }
        if let Some(Definition::Constant(_)) = self.find_item(name) {
            let error =
                self.error("pattern", "a constant cannot be a pattern", name.span, "this would bind a new name");
            return self.reject_pattern(error.with_help(format!("compare in a guard: `value if value == {text}`")));
        }
        Pattern::Binding(self.declare_local(name, ty, Origin::Pattern))
    }

    fn literal_pattern(&mut self, value: Expr<'a>, ty: Type, span: Span) -> Pattern<'a> {
        let constructor = match value.kind {
            _ if !value.ty.fits(ty) => {
                return self.reject_pattern_type(&format!("`{}`", self.display(value.ty)), ty, span);
            }
            ExprKind::Int(value) => Constructor::Int(value),
            ExprKind::Bool(value) => Constructor::Bool(value),
            ExprKind::String(value) => Constructor::String(value),
            ExprKind::Float(_) => {
                return self.reject_pattern(self.error(
                    "pattern",
                    "a float cannot be a pattern",
                    span,
                    "compare it in a guard",
                ));
            }
            _ => {
                self.pattern_is_sound = false;
                return Pattern::Wildcard;
            }
        };
        Pattern::Construct(constructor, &[])
    }

    /// What the option `ty` holds.
    fn inner_type(&mut self, ty: Type, span: Span) -> Type {
        if let TypeKind::Option(inner) = self.types.kind(ty) {
            return inner;
        }
        if ty != Type::UNKNOWN {
            self.reject_pattern_type("an option", ty, span);
        }
        Type::UNKNOWN
    }

    fn variant_pattern(&mut self, variant: &ast::PatternVariant<'a>, ty: Type) -> Pattern<'a> {
        let payload = variant.payload.unwrap_or_default();
        let shape = self.matched_shape(variant, ty, payload.len());
        self.pattern_is_sound &= shape.is_some();
        // Even after an error the payload binds its names, so that the arm can be checked.
        let payload = self.lower_all(payload.iter().enumerate(), |checker, (index, &pattern)| {
            checker.pattern(pattern, shape.map_or(Type::UNKNOWN, |shape| checker.types.shapes[shape].fields[index].ty))
        });
        shape.map_or(Pattern::Wildcard, |shape| Pattern::Construct(Constructor::Variant(shape), payload))
    }

    fn matched_shape(&mut self, variant: &ast::PatternVariant<'a>, ty: Type, given: usize) -> Option<ShapeId> {
        let owner = self.named_type(variant.module, variant.ty);
        let error = match self.types.kind(owner) {
            TypeKind::Unknown => return None,
            TypeKind::Enum(_) if !owner.fits(ty) => {
                self.reject_pattern_type(&format!("`{}`", self.display(owner)), ty, variant.span);
                return None;
            }
            TypeKind::Enum(_) => {
                let shape = self.variant(owner, variant.name)?;
                let count = self.types.shapes[shape].fields.len();
                if count == given {
                    return Some(shape);
                }
                let message =
                    format!("`{}` holds {}", self.types.display_shape(shape, Some(self.file)), counted(count, "value"));
                self.error("pattern", message, variant.span, format!("this pattern has {given}"))
            }
            _ => self.error(
                "pattern",
                format!("`{}` is not an enum", self.display(owner)),
                variant.ty.span,
                "it has no variants",
            ),
        };
        self.report(error);
        None
    }

    fn either(&mut self, either: &ast::PatternEither<'a>, ty: Type) -> Pattern<'a> {
        let mut bound = None;
        let alternatives = self.lower_all(0..either.others.len() + 1, |checker, index| {
            let alternative = if index == 0 { either.first } else { either.others[index - 1] };
            let first_local = checker.scopes.locals.len();
            // The first alternative's names stay in view, so that the arm's uses of them make no more errors.
            let lowered = match index {
                0 => checker.pattern(alternative, ty),
                _ => checker.in_scope(|checker| checker.pattern(alternative, ty)),
            };
            bound = bound.or(checker.scopes.origins.get(first_local).map(|&(_, span)| span));
            lowered
        });
        let Some(span) = bound else { return Pattern::Either(alternatives) };
        let error = self.error("pattern", "alternatives cannot bind names", span, "this binds a name");
        self.reject_pattern(error.with_help("write `_` here, or give each alternative an arm of its own"))
    }
}
