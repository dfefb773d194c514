//! Everything written `callee(arguments)`: calls of functions and methods, and making structs and variants.

use parsergen_runtime::{FileId, Fix, Name, Span};

use crate::check::lookup::Lookup;
use crate::check::messages::{INVALID, counted, listed};
use crate::check::names::{Definition, Resolved};
use crate::check::{Checker, Context};
use crate::ir::{Expr, ExprKind, FunctionId};
use crate::syntax::ast;
use crate::types::{FunctionType, ShapeId, Type};

impl<'a> Checker<'a> {
    pub fn call(&mut self, call: &ast::ExprCall<'a>, hint: Option<Type>) -> Expr<'a> {
        let callee = match call.callee {
            ast::Expr::Name(name) if let Some(item) = self.called_item(name.name) => {
                self.note(name.name, Lookup::Item);
                Resolved::Definition(item)
            }
            ast::Expr::Variant(variant) => Resolved::Definition(
                self.implied_variant(variant, hint).map_or(Definition::Unknown, Definition::Variant),
            ),
            ast::Expr::Member(member) => {
                let target = self.resolve(member.target);
                match self.path_step(target, member) {
                    Resolved::Value(receiver) => return self.call_member(receiver, member, call, hint),
                    definition => definition,
                }
            }
            other => self.resolve(other),
        };
        let callee = match callee {
            Resolved::Definition(Definition::Constant(_)) => {
                Resolved::Value(self.resolved_value(callee, call.callee.span(), None))
            }
            other => other,
        };
        let found = match callee {
            Resolved::Definition(Definition::Function(function)) => return self.call_function(function, call),
            Resolved::Definition(Definition::Builtin(builtin)) => return self.call_builtin(builtin, None, call, hint),
            Resolved::Definition(Definition::Struct(ty)) => return self.construct_struct(ty, call),
            Resolved::Definition(Definition::Variant(shape)) => {
                return self.construct_variant(shape, Some(call), call.span);
            }
            Resolved::Value(value) if let Some(ty) = self.types.function(value.ty) => {
                return self.call_value(value, ty, call);
            }
            Resolved::Definition(Definition::Unknown) | Resolved::Value(Expr { ty: Type::UNKNOWN, .. }) => None,
            Resolved::Definition(other) => Some(other.description().to_owned()),
            Resolved::Value(value) => Some(format!("`{}`", self.display(value.ty))),
        };
        if let Some(found) = found {
            let label = format!("this is {found}");
            self.report(self.error("not-callable", "only a function can be called", call.callee.span(), label));
        }
        self.skip_arguments(call)
    }

    /// The item that `name(…)` calls. Only a local that is a function hides one here.
    fn called_item(&self, name: Name) -> Option<Definition> {
        let local = self.scopes.find(name.symbol).map(|local| self.scopes.locals[local].ty);
        self.find_item(name).filter(|_| local.is_none_or(|ty| ty != Type::UNKNOWN && self.types.function(ty).is_none()))
    }

    /// Finds the errors inside the arguments of a call that has one of its own.
    fn skip_arguments(&mut self, call: &ast::ExprCall<'a>) -> Expr<'a> {
        for argument in call.arguments {
            self.value_of(argument.value, Type::UNKNOWN);
        }
        INVALID
    }

    /// Whether the call has `count` arguments. If not, they have been checked as far as they can be.
    pub fn check_arity(
        &mut self,
        callee: &str,
        count: usize,
        call: &ast::ExprCall<'a>,
        declaration: Option<(FileId, Span)>,
    ) -> bool {
        if let Some(label) = call.arguments.iter().find_map(|argument| argument.label) {
            let error = self.error("arguments", format!("`{callee}` takes no labels"), label.span, "a label");
            self.report(error.with_note("only the fields of a struct are given by name"));
        } else if call.arguments.len() != count {
            let message = format!("`{callee}` takes {}", counted(count, "argument"));
            let label = format!("this call has {}", call.arguments.len());
            let error = self.error("arguments", message, Span::new(call.callee.span().end, call.span.end), label);
            self.report(
                declaration
                    .into_iter()
                    .fold(error, |error, (file, span)| error.with_label(file, span, "declared here")),
            );
        } else {
            return true;
        }
        self.skip_arguments(call);
        false
    }

    /// A constant cannot have a function of the program, which might read a constant that has no value yet.
    pub fn refuse_in_constant(&mut self, function: FunctionId, verb: &str, span: Span) {
        if let Context::Constant { .. } = self.context {
            let message = format!("a constant cannot {verb} `{}`", self.text(self.signatures[function].name));
            let error = self.error("constant", message, span, "a function");
            self.report(error.with_note("a constant is made from literals, operators, built-ins and other constants"));
        }
    }

    /// There are as many arguments as parameters.
    fn arguments(&mut self, call: &ast::ExprCall<'a>, parameters: &[Type]) -> &'a [Expr<'a>] {
        let pairs = call.arguments.iter().zip(parameters);
        self.lower_all(pairs, |checker, (argument, &ty)| checker.value_of(argument.value, ty))
    }

    fn call_function(&mut self, function: FunctionId, call: &ast::ExprCall<'a>) -> Expr<'a> {
        let signature = self.signatures[function];
        let name = self.text(signature.name);
        self.refuse_in_constant(function, "call", call.callee.span());
        let mut kind = ExprKind::Invalid;
        if self.check_arity(name, signature.parameters.len(), call, Some((signature.file, signature.name.span))) {
            kind = ExprKind::Call(function, self.arguments(call, signature.parameters));
        }
        Expr { kind, ty: signature.result, offset: call.span.start }
    }

    fn call_value(&mut self, callee: Expr<'a>, ty: FunctionType<'a>, call: &ast::ExprCall<'a>) -> Expr<'a> {
        let mut kind = ExprKind::Invalid;
        if self.check_arity(&self.display(callee.ty), ty.parameters.len(), call, None) {
            kind = ExprKind::CallValue(self.alloc(callee), self.arguments(call, ty.parameters));
        }
        Expr { kind, ty: ty.result, offset: call.callee.span().end - 1 }
    }

    /// A method, or a field that holds a function.
    fn call_member(
        &mut self,
        receiver: Expr<'a>,
        member: &ast::ExprMember<'a>,
        call: &ast::ExprCall<'a>,
        hint: Option<Type>,
    ) -> Expr<'a> {
        self.note(member.name, Lookup::Member(receiver.ty));
        if let Some(method) = self.find_method(receiver.ty, member.name) {
            return self.call_builtin(method, Some((receiver, member.target.span())), call, hint);
        }
        let is_field = self.is_struct(receiver.ty) && self.members.contains_key(&(receiver.ty, member.name.symbol));
        if is_field {
            let field = self.read_field(receiver, member.name);
            if let Some(ty) = self.types.function(field.ty) {
                return self.call_value(field, ty, call);
            } else if field.ty == Type::UNKNOWN {
                return self.skip_arguments(call);
            }
        }
        if receiver.ty != Type::UNKNOWN {
            let mut error = self.unknown_member(receiver.ty, "method", member.name, || self.method_names(receiver.ty));
            let name = self.text(member.name);
            if is_field {
                error = error.with_help(format!("`{name}` is a field: leave out the brackets"));
            } else if let Some(Definition::Function(_) | Definition::Builtin(_)) = self.find_item(member.name) {
                error = error.with_help(format!("`{name}` is a function: write `{name}(value, …)`"));
            }
            self.report(error);
        }
        self.skip_arguments(call)
    }

    /// `call` is `None` where the variant stands alone.
    pub fn construct_variant(&mut self, shape: ShapeId, call: Option<&ast::ExprCall<'a>>, span: Span) -> Expr<'a> {
        let count = self.types.shapes[shape].fields.len();
        let path = self.written(call.map_or(span, |call| call.callee.span()));
        let mut fields = &[][..];
        match call {
            None if count == 0 => {}
            None => {
                let message = format!("`{path}` takes {}", counted(count, "argument"));
                self.report(self.error("arguments", message, span, "its payload is missing"));
            }
            Some(call) if count == 0 => {
                let brackets = Span::new(call.callee.span().end, span.end);
                let error = self.error("arguments", format!("`{path}` has no payload"), brackets, "a payload");
                self.report(error.with_fix(Fix::new("leave out the brackets").replace(brackets, "")));
                self.skip_arguments(call);
            }
            Some(call) if self.check_arity(path, count, call, None) => {
                fields = self.lower_all(call.arguments.iter().enumerate(), |checker, (index, argument)| {
                    (index, checker.value_of(argument.value, checker.types.shapes[shape].fields[index].ty))
                });
            }
            Some(_) => {}
        }
        Expr { kind: ExprKind::Record(shape, fields), ty: self.types.shapes[shape].owner, offset: span.start }
    }

    fn construct_struct(&mut self, ty: Type, call: &ast::ExprCall<'a>) -> Expr<'a> {
        let shape = self.types.shapes_of(ty).start;
        if let Some(unlabelled) = call.arguments.iter().find(|argument| argument.label.is_none()) {
            let message = format!("the fields of `{}` are given by name", self.display(ty));
            let error = self.error("arguments", message, unlabelled.span, "write `field: value`");
            self.report(error.with_note(format!("it has {}", listed(self.field_names(ty), "and"))));
            return Expr { ty, ..self.skip_arguments(call) };
        }

        let mut given: Vec<Option<Span>> = vec![None; self.types.shapes[shape].fields.len()];
        let mut all_known = true;
        let fields = self.lower_all(call.arguments, |checker, argument| {
            let index = argument.label.and_then(|label| checker.given_field(ty, label, &mut given));
            all_known &= index.is_some();
            let expected = index.map_or(Type::UNKNOWN, |index| checker.types.shapes[shape].fields[index].ty);
            (index.unwrap_or_default(), checker.value_of(argument.value, expected))
        });
        // A misspelt label is probably the missing field.
        if all_known && given.contains(&None) {
            let missing = self.field_names(ty).zip(&given).filter(|(_, given)| given.is_none()).map(|(name, _)| name);
            let message = format!("this `{}` lacks {}", self.display(ty), listed(missing, "and"));
            self.report(self.error("arguments", message, call.callee.span(), "every field needs a value"));
        }
        Expr { kind: ExprKind::Record(shape, fields), ty, offset: call.span.start }
    }

    /// The index of the field that a label names, if this is the first time.
    fn given_field(&mut self, ty: Type, label: Name, given: &mut [Option<Span>]) -> Option<usize> {
        self.note(label, Lookup::Field(ty));
        let Some(&index) = self.members.get(&(ty, label.symbol)) else {
            self.report(self.unknown_member(ty, "field", label, || self.field_names(ty)));
            return None;
        };
        let Some(first) = given[index].replace(label.span) else { return Some(index) };
        let error =
            self.error("duplicate", format!("`{}` is given twice", self.text(label)), label.span, "given again");
        self.report(error.with_label(self.file, first, "first given here"));
        None
    }
}
