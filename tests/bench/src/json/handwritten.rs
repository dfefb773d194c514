//! Recursive descent for JSON. It stops at the first error, and the elements of lists wait in reused buffers.

use logos::{Lexer, Logos};
use parsergen_runtime::{Arena, Names, Span, Text};

use super::generated::TokenKind as Kind;
use super::generated::ast::{Member, Value, ValueArray, ValueObject};

pub fn parse<'a>(source: &'a str, arena: &'a Arena, _: &mut Names) -> Option<Value<'a>> {
    let mut parser = Parser { source, arena, lexer: Kind::lexer(source), values: Vec::new(), members: Vec::new() };
    let first = parser.next();
    parser.value(first).filter(|_| parser.next() == Kind::EndOfInput)
}

struct Parser<'a> {
    source: &'a str,
    arena: &'a Arena,
    lexer: Lexer<'a, Kind>,
    values: Vec<Value<'a>>,
    members: Vec<Member<'a>>,
}

impl<'a> Parser<'a> {
    #[inline]
    fn next(&mut self) -> Kind {
        self.lexer.next().map_or(Kind::EndOfInput, |kind| kind.unwrap_or(Kind::Invalid))
    }

    #[inline]
    fn span(&self) -> Span {
        Span::new(self.lexer.span().start as u32, self.lexer.span().end as u32)
    }

    /// `first` has just been read.
    #[inline]
    fn value(&mut self, first: Kind) -> Option<Value<'a>> {
        Some(match first {
            Kind::String => Value::String(Text::new(self.source, self.span())),
            Kind::Number => Value::Number(Text::new(self.source, self.span())),
            Kind::KwTrue => Value::True(self.span()),
            Kind::KwFalse => Value::False(self.span()),
            Kind::KwNull => Value::Null(self.span()),
            Kind::LeftBracket => Value::Array(self.array()?),
            Kind::LeftBrace => Value::Object(self.object()?),
            _ => return None,
        })
    }

    #[inline]
    fn elements(&mut self, closer: Kind, mut element: impl FnMut(&mut Self, Kind) -> Option<()>) -> Option<Span> {
        let (start, mut token) = (self.span().start, self.next());
        if token != closer {
            loop {
                element(self, token)?;
                match self.next() {
                    Kind::Comma => token = self.next(),
                    last if last == closer => break,
                    _ => return None,
                }
            }
        }
        Some(Span::new(start, self.span().end))
    }

    fn array(&mut self) -> Option<&'a ValueArray<'a>> {
        let mark = self.values.len();
        let span = self
            .elements(Kind::RightBracket, |parser, first| parser.value(first).map(|value| parser.values.push(value)))?;
        let items = self.arena.alloc_slice_copy(&self.values[mark..]);
        self.values.truncate(mark);
        Some(self.arena.alloc(ValueArray { items, span }))
    }

    fn object(&mut self) -> Option<&'a ValueObject<'a>> {
        let mark = self.members.len();
        let span = self.elements(Kind::RightBrace, |parser, first| {
            let key = Text::new(parser.source, parser.span());
            if first != Kind::String || parser.next() != Kind::Colon {
                return None;
            }
            let first = parser.next();
            let value = parser.value(first)?;
            parser.members.push(Member { key, value, span: Span::new(key.span.start, parser.span().end) });
            Some(())
        })?;
        let members = self.arena.alloc_slice_copy(&self.members[mark..]);
        self.members.truncate(mark);
        Some(self.arena.alloc(ValueObject { members, span }))
    }
}
