//! The library of the LALRPOP crate whose first build is timed.

lalrpop_util::lalrpop_mod!(pub json);

#[derive(logos::Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|true|false|null")]
    Scalar(&'a str),
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Object(&'a [(&'a str, Value<'a>)]),
    Array(&'a [Value<'a>]),
    Scalar(&'a str),
}

pub fn parse<'a>(source: &'a str, arena: &'a bumpalo::Bump) -> Option<Value<'a>> {
    let tokens = logos::Lexer::new(source).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    json::ValueParser::new().parse(arena, tokens).ok()
}
