//! Recursive descent for Tansy, with precedence climbing. It stops at the first error, and the elements of lists wait
//! in reused buffers.

use logos::{Lexer, Logos};
use parsergen_runtime::{Arena, Name, Names, Span, Text};

use super::generated::TokenKind as Kind;
use super::generated::ast::*;

pub fn parse<'a>(source: &'a str, arena: &'a Arena, names: &mut Names) -> Option<Program<'a>> {
    let (lexer, buffers) = (Kind::lexer(source), Buffers::default());
    let mut parser = Parser { source, arena, names, lexer, kind: Kind::Invalid, end: 0, buffers };
    parser.advance();
    let start = parser.start();
    let items = parser.list(|all| &mut all.items, |parser| parser.kind != Kind::EndOfInput, Parser::item)?;
    Some(Program { items, span: parser.since(start) })
}

#[derive(Default)]
struct Buffers<'a> {
    items: Vec<Item<'a>>,
    typed_names: Vec<TypedName<'a>>,
    variants: Vec<Variant<'a>>,
    types: Vec<Type<'a>>,
    statements: Vec<Stmt<'a>>,
    branches: Vec<Branch<'a>>,
    arms: Vec<Arm<'a>>,
    patterns: Vec<Pattern<'a>>,
    expressions: Vec<Expr<'a>>,
    arguments: Vec<Argument<'a>>,
    entries: Vec<Entry<'a>>,
}

struct Parser<'a, 'n> {
    source: &'a str,
    arena: &'a Arena,
    names: &'n mut Names,
    lexer: Lexer<'a, Kind>,
    /// The next token, whose span the lexer has.
    kind: Kind,
    /// The end of the last token that was taken.
    end: u32,
    buffers: Buffers<'a>,
}

/// A node in the arena, which spans from `start` to the last token taken.
macro_rules! node {
    ($parser:ident, $start:expr, $node:ident { $($field:ident $(: $value:expr)?),* }) => {{
        let node = $node { $($field $(: $value)?,)* span: $parser.since($start) };
        &*$parser.arena.alloc(node)
    }};
}

const COMPARISON: u8 = 3;
const PREFIX: u8 = 10;

impl<'a> Parser<'a, '_> {
    #[inline]
    fn start(&self) -> u32 {
        self.lexer.span().start as u32
    }

    #[inline]
    fn since(&self, start: u32) -> Span {
        Span::new(start, self.end)
    }

    #[inline]
    fn advance(&mut self) -> Span {
        self.end = self.lexer.span().end as u32;
        let span = self.since(self.start());
        self.kind = self.lexer.next().map_or(Kind::EndOfInput, |kind| kind.unwrap_or(Kind::Invalid));
        span
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Option<Span> {
        (self.kind == kind).then(|| self.advance())
    }

    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        self.expect(kind).is_some()
    }

    #[inline]
    fn name(&mut self) -> Option<Name> {
        let Text { text, span } = self.text(Kind::Name)?;
        Some(Name { symbol: self.names.intern(text), span })
    }

    #[inline]
    fn text(&mut self, kind: Kind) -> Option<Text<'a>> {
        self.expect(kind).map(|span| Text::new(self.source, span))
    }

    #[inline]
    fn after<T>(&mut self, kind: Kind, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.expect(kind)?;
        parse(self)
    }

    #[inline]
    fn before<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>, kind: Kind) -> Option<T> {
        parse(self).filter(|_| self.eat(kind))
    }

    #[inline]
    fn optional<T>(&mut self, kind: Kind, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.eat(kind) { parse(self).map(Some) } else { Some(None) }
    }

    #[inline]
    fn list<T: Copy>(
        &mut self,
        buffer: impl for<'b> Fn(&'b mut Buffers<'a>) -> &'b mut Vec<T>,
        mut goes_on: impl FnMut(&mut Self) -> bool,
        mut element: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<&'a [T]> {
        let mark = buffer(&mut self.buffers).len();
        while goes_on(self) {
            let element = element(self)?;
            buffer(&mut self.buffers).push(element);
        }
        let buffer = buffer(&mut self.buffers);
        let list = if buffer.len() == mark { &[] } else { &*self.arena.alloc_slice_copy(&buffer[mark..]) };
        buffer.truncate(mark);
        Some(list)
    }

    /// Elements with commas between them and perhaps after them, and their closer.
    #[inline]
    fn commas<T: Copy>(
        &mut self,
        buffer: impl for<'b> Fn(&'b mut Buffers<'a>) -> &'b mut Vec<T>,
        mut element: impl FnMut(&mut Self) -> Option<T>,
        closer: Kind,
    ) -> Option<&'a [T]> {
        let separated =
            |parser: &mut Self| element(parser).filter(|_| parser.eat(Kind::Comma) || parser.kind == closer);
        self.list(buffer, |parser| !parser.eat(closer), separated)
    }

    fn item(&mut self) -> Option<Item<'a>> {
        let (kind, start) = (self.kind, self.advance().start);
        if kind == Kind::KwImport {
            return Some(Item::Import(node!(
                self,
                start,
                Import { path: self.before(|p| p.text(Kind::String), Kind::Semicolon)? }
            )));
        }
        let name = self.name()?;
        Some(match kind {
            Kind::KwConst => {
                let ty = self.after(Kind::Colon, Self::ty)?;
                Item::Const(node!(self, start, Const { name, ty, value: self.after(Kind::Equals, Self::last_expr)? }))
            }
            Kind::KwStruct => {
                let fields = self.after(Kind::LeftBrace, |p| {
                    p.commas(|all| &mut all.typed_names, Self::typed_name, Kind::RightBrace)
                })?;
                Item::Struct(node!(self, start, Struct { name, fields }))
            }
            Kind::KwEnum => {
                let variants = self
                    .after(Kind::LeftBrace, |p| p.commas(|all| &mut all.variants, Self::variant, Kind::RightBrace))?;
                Item::Enum(node!(self, start, Enum { name, variants }))
            }
            Kind::KwFn => {
                let parameters = self.after(Kind::LeftParen, |p| {
                    p.commas(|all| &mut all.typed_names, Self::typed_name, Kind::RightParen)
                })?;
                let result = self.optional(Kind::MinusGreater, Self::ty)?;
                Item::Function(node!(self, start, Function { name, parameters, result, body: self.block()? }))
            }
            _ => return None,
        })
    }

    fn typed_name(&mut self) -> Option<TypedName<'a>> {
        let name = self.name()?;
        Some(TypedName { name, ty: self.after(Kind::Colon, Self::ty)?, span: self.since(name.span.start) })
    }

    fn variant(&mut self) -> Option<Variant<'a>> {
        let name = self.name()?;
        let payload = self.optional(Kind::LeftParen, |p| p.commas(|all| &mut all.types, Self::ty, Kind::RightParen))?;
        Some(Variant { name, payload, span: self.since(name.span.start) })
    }

    fn ty(&mut self) -> Option<Type<'a>> {
        let start = self.start();
        let mut ty = if self.eat(Kind::LeftBracket) {
            let first = self.ty()?;
            match self.before(|p| p.optional(Kind::Colon, Self::ty), Kind::RightBracket)? {
                Some(value) => Type::Map(node!(self, start, TypeMap { key: first, value })),
                None => Type::Array(node!(self, start, TypeArray { item: first })),
            }
        } else {
            let (first, second) = (self.name()?, self.optional(Kind::Dot, Self::name)?);
            Type::Named(node!(self, start, TypeNamed { module: second.map(|_| first), name: second.unwrap_or(first) }))
        };
        while self.eat(Kind::Question) {
            ty = Type::Optional(node!(self, start, TypeOptional { inner: ty }));
        }
        Some(ty)
    }

    fn block(&mut self) -> Option<&'a Block<'a>> {
        let start = self.expect(Kind::LeftBrace)?.start;
        Some(node!(
            self,
            start,
            Block { statements: self.list(|all| &mut all.statements, |p| !p.eat(Kind::RightBrace), Self::statement)? }
        ))
    }

    fn statement(&mut self) -> Option<Stmt<'a>> {
        let start = self.start();
        Some(match self.kind {
            Kind::KwLet | Kind::KwVar => {
                let binder =
                    if self.kind == Kind::KwLet { Binder::Let(self.advance()) } else { Binder::Var(self.advance()) };
                let (name, ty) = (self.name()?, self.optional(Kind::Colon, Self::ty)?);
                Stmt::Declare(node!(
                    self,
                    start,
                    StmtDeclare { binder, name, ty, value: self.after(Kind::Equals, Self::last_expr)? }
                ))
            }
            Kind::KwIf => {
                let (first, mut has_else) = (&*self.arena.alloc(self.after(Kind::KwIf, Self::branch)?), false);
                let goes_on = |parser: &mut Self| {
                    has_else = parser.eat(Kind::KwElse);
                    has_else && parser.eat(Kind::KwIf)
                };
                let others = self.list(|all| &mut all.branches, goes_on, Self::branch)?;
                Stmt::If(node!(
                    self,
                    start,
                    StmtIf { first, others, otherwise: if has_else { Some(self.block()?) } else { None } }
                ))
            }
            Kind::KwWhile => Stmt::While(node!(
                self,
                start,
                StmtWhile { condition: self.after(Kind::KwWhile, Self::condition)?, body: self.block()? }
            )),
            Kind::KwFor => {
                let (name, sequence) = (self.after(Kind::KwFor, Self::name)?, self.after(Kind::KwIn, Self::sequence)?);
                Stmt::For(node!(self, start, StmtFor { name, sequence, body: self.block()? }))
            }
            Kind::KwMatch => {
                let subject = self.after(Kind::KwMatch, |p| p.before(Self::expr, Kind::LeftBrace))?;
                Stmt::Match(node!(
                    self,
                    start,
                    StmtMatch {
                        subject,
                        arms: self.list(|all| &mut all.arms, |p| !p.eat(Kind::RightBrace), Self::arm)?
                    }
                ))
            }
            Kind::KwReturn => {
                self.advance();
                Stmt::Return(node!(
                    self,
                    start,
                    StmtReturn { value: if self.eat(Kind::Semicolon) { None } else { Some(self.last_expr()?) } }
                ))
            }
            Kind::KwBreak => Stmt::Break(self.advance().to(self.expect(Kind::Semicolon)?)),
            Kind::KwContinue => Stmt::Continue(self.advance().to(self.expect(Kind::Semicolon)?)),
            Kind::LeftBrace => Stmt::Block(self.block()?),
            _ => self.simple_statement(start)?,
        })
    }

    #[inline]
    fn simple_statement(&mut self, start: u32) -> Option<Stmt<'a>> {
        let (target, kind, span) = (self.expr()?, self.kind, self.advance());
        let op = match kind {
            Kind::Semicolon => return Some(Stmt::Evaluate(node!(self, start, StmtEvaluate { value: target }))),
            Kind::Equals => {
                return Some(Stmt::Assign(node!(self, start, StmtAssign { target, value: self.last_expr()? })));
            }
            Kind::PlusEquals => Operator::Add(span),
            Kind::MinusEquals => Operator::Subtract(span),
            Kind::StarEquals => Operator::Multiply(span),
            Kind::SlashEquals => Operator::Divide(span),
            Kind::PercentEquals => Operator::Remainder(span),
            Kind::AmpersandEquals => Operator::BitAnd(span),
            Kind::BarEquals => Operator::BitOr(span),
            Kind::CaretEquals => Operator::BitXor(span),
            Kind::LessLessEquals => Operator::ShiftLeft(span),
            Kind::GreaterGreaterEquals => Operator::ShiftRight(span),
            _ => return None,
        };
        Some(Stmt::Update(node!(self, start, StmtUpdate { target, op, value: self.last_expr()? })))
    }

    fn branch(&mut self) -> Option<Branch<'a>> {
        let start = self.start();
        Some(Branch { condition: self.condition()?, body: self.block()?, span: self.since(start) })
    }

    fn condition(&mut self) -> Option<Condition<'a>> {
        let start = self.start();
        Some(match self.optional(Kind::KwLet, Self::pattern)? {
            Some(pattern) => Condition::Let(node!(
                self,
                start,
                ConditionLet { pattern, subject: self.after(Kind::Equals, Self::expr)? }
            )),
            None => Condition::Test(node!(self, start, ConditionTest { value: self.expr()? })),
        })
    }

    fn sequence(&mut self) -> Option<Sequence<'a>> {
        let (from, start) = (self.start(), self.expr()?);
        Some(match self.kind {
            Kind::DotDot => {
                Sequence::Range(node!(self, from, SequenceRange { start, end: self.after(Kind::DotDot, Self::expr)? }))
            }
            Kind::DotDotEquals => Sequence::InclusiveRange(node!(
                self,
                from,
                SequenceInclusiveRange { start, end: self.after(Kind::DotDotEquals, Self::expr)? }
            )),
            _ => Sequence::Items(node!(self, from, SequenceItems { array: start })),
        })
    }

    fn arm(&mut self) -> Option<Arm<'a>> {
        let (start, pattern, guard) = (self.start(), self.pattern()?, self.optional(Kind::KwIf, Self::expr)?);
        let body = self.after(Kind::EqualsGreater, Self::block)?;
        self.eat(Kind::Comma);
        Some(Arm { pattern, guard, body, span: self.since(start) })
    }

    fn pattern(&mut self) -> Option<Pattern<'a>> {
        let (start, first) = (self.start(), self.single_pattern()?);
        if self.kind != Kind::Bar {
            return Some(first);
        }
        let others = self.list(|all| &mut all.patterns, |p| p.eat(Kind::Bar), Self::single_pattern)?;
        Some(Pattern::Either(node!(self, start, PatternEither { first, others })))
    }

    fn single_pattern(&mut self) -> Option<Pattern<'a>> {
        let start = self.start();
        Some(match self.kind {
            Kind::Name => {
                let first = self.name()?;
                let Some(second) = self.optional(Kind::Dot, Self::name)? else {
                    return Some(Pattern::Binding(node!(self, start, PatternBinding { name: first })));
                };
                let (module, ty, name) = self
                    .optional(Kind::Dot, Self::name)?
                    .map_or((None, first, second), |third| (Some(first), second, third));
                let payload = self.optional(Kind::LeftParen, |p| {
                    p.commas(|all| &mut all.patterns, Self::pattern, Kind::RightParen)
                })?;
                Pattern::Variant(node!(self, start, PatternVariant { module, ty, name, payload }))
            }
            Kind::Minus => Pattern::Negative(node!(
                self,
                start,
                PatternNegative { digits: self.after(Kind::Minus, |p| p.text(Kind::Integer))? }
            )),
            Kind::KwNone => Pattern::Absent(self.advance()),
            Kind::KwSome => Pattern::Present(node!(
                self,
                start,
                PatternPresent { inner: self.after(Kind::KwSome, |p| p.bracketed(Self::pattern))? }
            )),
            _ => Pattern::Literal(self.literal()?),
        })
    }

    #[inline]
    fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.after(Kind::LeftParen, |parser| parser.before(parse, Kind::RightParen))
    }

    #[inline]
    fn literal(&mut self) -> Option<&'a Literal<'a>> {
        Some(self.arena.alloc(match self.kind {
            Kind::Integer => Literal::Integer(self.text(Kind::Integer)?),
            Kind::Float => Literal::Float(self.text(Kind::Float)?),
            Kind::String => Literal::String(self.text(Kind::String)?),
            Kind::Character => Literal::Character(self.text(Kind::Character)?),
            Kind::KwTrue => Literal::True(self.advance()),
            Kind::KwFalse => Literal::False(self.advance()),
            _ => return None,
        }))
    }

    #[inline]
    fn last_expr(&mut self) -> Option<Expr<'a>> {
        self.before(Self::expr, Kind::Semicolon)
    }

    #[inline]
    fn expr(&mut self) -> Option<Expr<'a>> {
        self.expr_above(0)
    }

    /// An expression whose operators bind tighter than `level`.
    fn expr_above(&mut self, level: u8) -> Option<Expr<'a>> {
        let (start, mut lhs, mut has_comparison) = (self.start(), self.operand()?, false);
        loop {
            let span = Span::new(self.start(), self.lexer.span().end as u32);
            let (own, op) = match self.kind {
                Kind::LeftParen | Kind::LeftBracket | Kind::Dot => {
                    lhs = self.postfix(start, lhs)?;
                    continue;
                }
                Kind::BarBar => (1, Operator::Or(span)),
                Kind::AmpersandAmpersand => (2, Operator::And(span)),
                Kind::EqualsEquals => (COMPARISON, Operator::Equal(span)),
                Kind::BangEquals => (COMPARISON, Operator::NotEqual(span)),
                Kind::Less => (COMPARISON, Operator::Less(span)),
                Kind::LessEquals => (COMPARISON, Operator::LessOrEqual(span)),
                Kind::Greater => (COMPARISON, Operator::Greater(span)),
                Kind::GreaterEquals => (COMPARISON, Operator::GreaterOrEqual(span)),
                Kind::Bar => (4, Operator::BitOr(span)),
                Kind::Caret => (5, Operator::BitXor(span)),
                Kind::Ampersand => (6, Operator::BitAnd(span)),
                Kind::LessLess => (7, Operator::ShiftLeft(span)),
                Kind::GreaterGreater => (7, Operator::ShiftRight(span)),
                Kind::Plus => (8, Operator::Add(span)),
                Kind::Minus => (8, Operator::Subtract(span)),
                Kind::Star => (9, Operator::Multiply(span)),
                Kind::Slash => (9, Operator::Divide(span)),
                Kind::Percent => (9, Operator::Remainder(span)),
                _ => return Some(lhs),
            };
            if own <= level {
                return Some(lhs);
            }
            if own == COMPARISON && std::mem::replace(&mut has_comparison, true) {
                return None;
            }
            self.advance();
            lhs = Expr::Binary(node!(self, start, ExprBinary { lhs, op, rhs: self.expr_above(own)? }));
        }
    }

    #[inline]
    fn postfix(&mut self, start: u32, target: Expr<'a>) -> Option<Expr<'a>> {
        Some(match (self.kind, self.advance()).0 {
            Kind::Dot => Expr::Member(node!(self, start, ExprMember { target, name: self.name()? })),
            Kind::LeftBracket => Expr::Index(node!(
                self,
                start,
                ExprIndex { target, index: self.before(Self::expr, Kind::RightBracket)? }
            )),
            _ => Expr::Call(node!(
                self,
                start,
                ExprCall {
                    callee: target,
                    arguments: self.commas(|all| &mut all.arguments, Self::argument, Kind::RightParen)?
                }
            )),
        })
    }

    #[inline]
    fn argument(&mut self) -> Option<Argument<'a>> {
        let start = self.start();
        let (label, value) = match self.expr()? {
            Expr::Name(label) if self.eat(Kind::Colon) => (Some(label.name), self.expr()?),
            value => (None, value),
        };
        Some(Argument { label, value, span: self.since(start) })
    }

    #[inline]
    fn operand(&mut self) -> Option<Expr<'a>> {
        let start = self.start();
        let op = match self.kind {
            Kind::Name => return Some(Expr::Name(node!(self, start, ExprName { name: self.name()? }))),
            Kind::Minus => PrefixOperator::Negate(self.advance()),
            Kind::Bang => PrefixOperator::Not(self.advance()),
            Kind::Tilde => PrefixOperator::Complement(self.advance()),
            Kind::KwNone => return Some(Expr::Absent(self.advance())),
            Kind::KwSome => {
                return Some(Expr::Present(node!(
                    self,
                    start,
                    ExprPresent { inner: self.after(Kind::KwSome, |p| p.bracketed(Self::expr))? }
                )));
            }
            Kind::LeftParen => {
                return Some(Expr::Group(node!(self, start, ExprGroup { inner: self.bracketed(Self::expr)? })));
            }
            Kind::LeftBracket => return self.collection(),
            _ => return self.literal().map(Expr::Literal),
        };
        Some(Expr::Prefix(node!(self, start, ExprPrefix { op, operand: self.expr_above(PREFIX)? })))
    }

    fn collection(&mut self) -> Option<Expr<'a>> {
        let open = self.advance();
        if self.eat(Kind::Colon) {
            return Some(Expr::EmptyMap(open.to(self.expect(Kind::RightBracket)?)));
        }
        if self.eat(Kind::RightBracket) {
            return Some(Expr::Array(node!(self, open.start, ExprArray { items: &[] })));
        }
        // Only what follows the first expression tells an array from a map.
        let mut first = Some(self.expr()?);
        let is_map = self.kind == Kind::Colon;
        let mut next = |parser: &mut Self| first.take().or_else(|| parser.expr());
        if !is_map {
            let mut is_first = true;
            let goes_on =
                |p: &mut Self| std::mem::take(&mut is_first) || (p.eat(Kind::Comma) && p.kind != Kind::RightBracket);
            let items = self.before(|p| p.list(|all| &mut all.expressions, goes_on, next), Kind::RightBracket)?;
            return Some(Expr::Array(node!(self, open.start, ExprArray { items })));
        }
        let entry = |parser: &mut Self| {
            let (key, value) = (next(parser)?, parser.after(Kind::Colon, Self::expr)?);
            Some(Entry { key, value, span: parser.since(key.span().start) })
        };
        Some(Expr::Map(node!(
            self,
            open.start,
            ExprMap { entries: self.commas(|all| &mut all.entries, entry, Kind::RightBracket)? }
        )))
    }
}
