//! Function bodies and statements, and whether control can reach the end of each.

use parsergen_runtime::{Diagnostic, Fix, Span};

use super::items::FunctionItem;
use super::operators::binary_operator;
use super::scopes::Origin;
use super::{Checker, Context};
use crate::ir::{Assignment, Block, Branch, Expr, ExprKind, Function, FunctionId, LocalId, Place, Sequence, Stmt};
use crate::syntax::ast;
use crate::types::{Type, TypeKind};

/// What can happen after a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// The next statement may run.
    Continues,
    /// It never does.
    Diverges,
}

impl Flow {
    /// The flow of a choice between two paths.
    pub fn or(self, other: Flow) -> Flow {
        if self == Flow::Diverges { other } else { self }
    }
}

/// Stands for a statement with an error.
const NOTHING: Stmt<'static> = Stmt::Block(&[]);

impl<'a> Checker<'a> {
    pub(super) fn function(&mut self, id: FunctionId, item: &FunctionItem<'a>) -> Function<'a> {
        let FunctionItem { file, syntax, sound_statements } = *item;
        let signature = self.signatures[id];
        (self.file, self.context) = (file, Context::Function(id));
        self.scopes.locals.clear();
        self.scopes.origins.clear();

        let statements = syntax.body.statements;
        let (body, flow) = self.in_scope(|checker| {
            for (parameter, &ty) in syntax.parameters.iter().zip(signature.parameters) {
                checker.declare_local(parameter.name, ty, Origin::Parameter);
            }
            checker.statements(&statements[..sound_statements.unwrap_or(statements.len())])
        });
        let name = self.text(syntax.name);
        if let (Some(result), Flow::Continues, None) = (syntax.result, flow, sound_statements)
            && signature.result != Type::UNKNOWN
        {
            let end = Span::new(syntax.body.span.end - 1, syntax.body.span.end);
            let error = self.error(
                "missing-return",
                format!("`{name}` can end without returning a value"),
                end,
                "it can get here",
            );
            self.report(error.with_label(file, result.span(), "it must return this"));
        }
        let (offset, locals) = (syntax.name.span.start, self.arena.alloc_slice_copy(&self.scopes.locals));
        Function {
            name,
            file,
            offset,
            parameter_count: syntax.parameters.len(),
            locals,
            result: signature.result,
            body,
        }
    }

    pub(super) fn block(&mut self, block: &ast::Block<'a>) -> (Block<'a>, Flow) {
        self.statements(block.statements)
    }

    fn statements(&mut self, statements: &[ast::Stmt<'a>]) -> (Block<'a>, Flow) {
        let mut block_flow = Flow::Continues;
        let block = self.in_scope(|checker| {
            checker.lower_all(statements, |checker, &statement| {
                let (statement, flow) = checker.statement(statement);
                if flow == Flow::Diverges {
                    block_flow = flow;
                }
                statement
            })
        });
        (block, block_flow)
    }

    fn statement(&mut self, statement: ast::Stmt<'a>) -> (Stmt<'a>, Flow) {
        match statement {
            ast::Stmt::Declare(declare) => (self.declare(declare), Flow::Continues),
            ast::Stmt::Assign(assign) => (self.assign(assign.target, None, assign.value), Flow::Continues),
            ast::Stmt::Update(update) => (self.assign(update.target, Some(update.op), update.value), Flow::Continues),
            ast::Stmt::Evaluate(evaluate) => self.evaluate(evaluate.value),
            ast::Stmt::If(choice) => self.if_statement(choice),
            ast::Stmt::While(repeat) => self.while_loop(repeat),
            ast::Stmt::For(repeat) => (self.for_loop(repeat), Flow::Continues),
            ast::Stmt::Match(choice) => self.match_statement(choice),
            ast::Stmt::Return(leave) => (self.return_statement(leave), Flow::Diverges),
            ast::Stmt::Break(span) => (self.jump(Stmt::Break, span), Flow::Diverges),
            ast::Stmt::Continue(span) => (self.jump(Stmt::Continue, span), Flow::Diverges),
            ast::Stmt::Block(block) => {
                let (block, flow) = self.block(block);
                (Stmt::Block(block), flow)
            }
            ast::Stmt::Error(_) => (NOTHING, Flow::Diverges),
        }
    }

    fn declare(&mut self, declare: &ast::StmtDeclare<'a>) -> Stmt<'a> {
        let stated = declare.ty.map(|ty| self.resolve_type(ty));
        let value = match stated {
            Some(ty) => self.value_of(declare.value, ty),
            None => self.value(declare.value, None),
        };
        let origin = match declare.binder {
            ast::Binder::Let(keyword) => Origin::Let(keyword),
            ast::Binder::Var(_) => Origin::Var,
        };
        Stmt::Declare(self.declare_local(declare.name, stated.unwrap_or(value.ty), origin), self.alloc(value))
    }

    fn assign(&mut self, target: ast::Expr<'a>, operator: Option<ast::Operator>, value: ast::Expr<'a>) -> Stmt<'a> {
        let read = self.value(target, None);
        let place = self.place(read, target.span());
        let ty = if place.is_some() { read.ty } else { Type::UNKNOWN };
        let (operator, value, offset) = match operator {
            None => (None, self.value_of(value, ty), read.offset),
            Some(written) => {
                let ((operator, typing), operand) = (binary_operator(written), self.value(value, Some(ty)));
                self.operation_type(written.span(), typing, (ty, target.span()), (operand.ty, value.span()));
                (Some(operator), operand, written.span().start)
            }
        };
        place.map_or(NOTHING, |place| Stmt::Assign(self.alloc(Assignment { place, operator, value, offset })))
    }

    /// The place that `read` reads, if it can be assigned.
    fn place(&mut self, read: Expr<'a>, span: Span) -> Option<Place<'a>> {
        let error = |message: &str, label: &str| self.error("immutable", message, span, label);
        let error = match read.kind {
            ExprKind::Invalid => return None,
            ExprKind::Read(Place::Local(local)) if let Some(error) = self.immutable_local(local, span) => error,
            ExprKind::Read(place) => return Some(place),
            ExprKind::Constant(_) => error("a constant cannot be assigned", "this is a constant"),
            ExprKind::Byte(..) => error("a string cannot be changed", "this is a byte of a string")
                .with_help("make a new string with `slice` and `+`"),
            _ => error("this cannot be assigned", "this is not a variable, a field or an item"),
        };
        self.report(error);
        None
    }

    fn immutable_local(&self, local: LocalId, span: Span) -> Option<Diagnostic> {
        let (name, (origin, declared)) = (self.scopes.locals[local].name, self.scopes.origins[local]);
        let label = match origin {
            Origin::Var => return None,
            Origin::Let(_) => "it is declared with `let`",
            Origin::Parameter => "it is a parameter",
            Origin::Loop => "it is the variable of a loop",
            Origin::Pattern => "it is bound by a pattern",
        };
        let error = self.error("immutable", format!("`{name}` cannot be assigned"), span, "assigned here");
        let error = error.with_label(self.file, declared, label);
        Some(match origin {
            Origin::Let(keyword) => error.with_fix(Fix::new("declare it with `var`").replace(keyword, "var")),
            _ => error.with_help(format!("make a copy that can change: `var {name} = {name};`")),
        })
    }

    fn evaluate(&mut self, expression: ast::Expr<'a>) -> (Stmt<'a>, Flow) {
        let value = self.expression(expression, None);
        if !matches!(expression, ast::Expr::Call(_)) && value.ty != Type::UNKNOWN {
            let error =
                self.error("unused-value", "this value is not used", expression.span(), "only a call can stand alone");
            self.report(error);
        }
        let flow = match value.kind {
            ExprKind::CallBuiltin(builtin, _) if self.builtins.never_returns(builtin) => Flow::Diverges,
            // It may have been meant as an `exit`.
            ExprKind::Invalid => Flow::Diverges,
            _ => Flow::Continues,
        };
        (Stmt::Evaluate(self.alloc(value)), flow)
    }

    fn branch(&mut self, condition: ast::Condition<'a>, body: &ast::Block<'a>) -> (Branch<'a>, Flow) {
        self.in_scope(|checker| {
            let (subject, pattern) = match condition {
                ast::Condition::Test(test) => (checker.value_of(test.value, Type::BOOL), None),
                ast::Condition::Let(test) => {
                    let subject = checker.value(test.subject, None);
                    let pattern = checker.pattern(test.pattern, subject.ty);
                    (subject, Some(checker.alloc(pattern)))
                }
            };
            let (body, flow) = checker.block(body);
            (Branch { subject, pattern, guard: None, body }, flow)
        })
    }

    fn if_statement(&mut self, choice: &ast::StmtIf<'a>) -> (Stmt<'a>, Flow) {
        let mut joined = Flow::Diverges;
        let branches = self.lower_all(0..choice.others.len() + 1, |checker, index| {
            let written = if index == 0 { choice.first } else { &choice.others[index - 1] };
            let (branch, flow) = checker.branch(written.condition, written.body);
            joined = joined.or(flow);
            branch
        });
        let (otherwise, flow) = choice.otherwise.map_or((&[][..], Flow::Continues), |block| self.block(block));
        (Stmt::Choose(branches, otherwise), joined.or(flow))
    }

    /// Checks the inside of a loop. Also says whether a `break` leaves it.
    fn in_loop<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        self.loops.push(false);
        let result = check(self);
        (result, self.loops.pop() == Some(true))
    }

    fn while_loop(&mut self, repeat: &ast::StmtWhile<'a>) -> (Stmt<'a>, Flow) {
        let ((branch, _), is_left) = self.in_loop(|checker| checker.branch(repeat.condition, repeat.body));
        if let Branch { subject: Expr { kind: ExprKind::Bool(true), .. }, pattern: None, .. } = branch {
            return (Stmt::Loop(branch.body), if is_left { Flow::Continues } else { Flow::Diverges });
        }
        (Stmt::Loop(self.alloc([Stmt::Choose(self.alloc([branch]), &[Stmt::Break])])), Flow::Continues)
    }

    fn for_loop(&mut self, repeat: &ast::StmtFor<'a>) -> Stmt<'a> {
        let mut range = |start, end, inclusive| {
            let (start, end) = (self.value_of(start, Type::INT), self.value_of(end, Type::INT));
            (Sequence::Range { start, end, inclusive }, Type::INT)
        };
        let (sequence, item) = match repeat.sequence {
            ast::Sequence::Range(bounds) => range(bounds.start, bounds.end, false),
            ast::Sequence::InclusiveRange(bounds) => range(bounds.start, bounds.end, true),
            ast::Sequence::Items(items) => {
                let array = self.value(items.array, None);
                (Sequence::Items(array), self.item_type(array.ty, items.span))
            }
        };
        self.in_scope(|checker| {
            let variable = checker.declare_local(repeat.name, item, Origin::Loop);
            let ((body, _), _) = checker.in_loop(|checker| checker.block(repeat.body));
            Stmt::For(variable, checker.alloc(sequence), body)
        })
    }

    fn item_type(&mut self, sequence: Type, span: Span) -> Type {
        let label = match self.types.kind(sequence) {
            TypeKind::Array(item) => return item,
            TypeKind::Unknown => return Type::UNKNOWN,
            TypeKind::Map(..) => "loop over its `.keys()` or `.values()`",
            TypeKind::String => "loop over its `.chars()` or `.bytes()`",
            TypeKind::Int => "to count, write a range such as `0..n`",
            _ => "this is not an array or a range",
        };
        self.reject(self.error(
            "type-mismatch",
            format!("`for` cannot loop over `{}`", self.display(sequence)),
            span,
            label,
        ))
        .ty
    }

    fn jump(&mut self, jump: Stmt<'a>, span: Span) -> Stmt<'a> {
        let is_break = matches!(jump, Stmt::Break);
        match self.loops.last_mut() {
            Some(is_left) => *is_left |= is_break,
            None => {
                let message = format!("`{}` outside a loop", if is_break { "break" } else { "continue" });
                self.report(self.error("outside-loop", message, span, "no `while` or `for` encloses this"));
            }
        }
        jump
    }

    fn return_statement(&mut self, leave: &ast::StmtReturn<'a>) -> Stmt<'a> {
        let Context::Function(function) = self.context else { unreachable!("only functions have statements") };
        let (name, result) = (self.text(self.signatures[function].name), self.signatures[function].result);
        match (leave.value, result) {
            (None, Type::NOTHING | Type::UNKNOWN) => Stmt::Return(None),
            (None, _) => {
                let message = format!("`{name}` must return `{}`", self.display(result));
                self.report(self.error("type-mismatch", message, leave.span, "this returns no value"));
                NOTHING
            }
            (Some(value), Type::NOTHING) => {
                let found = self.expression(value, Some(Type::UNKNOWN)).ty;
                let mut error =
                    self.error("type-mismatch", format!("`{name}` has no result"), value.span(), "this is returned");
                if name == "main" {
                    error = error.with_help("to end with a status, call `exit(…)`");
                } else if found != Type::UNKNOWN && found != Type::NOTHING {
                    error = error.with_help(format!("write `-> {}` after its parameters", self.display(found)));
                }
                self.report(error);
                NOTHING
            }
            (Some(value), _) => {
                let value = self.value_of(value, result);
                Stmt::Return(Some(self.alloc(value)))
            }
        }
    }
}
