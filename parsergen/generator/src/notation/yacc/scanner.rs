//! The tokens of a Yacc file, up to its second `%%`.

use parsergen_runtime::{Diagnostic, FileId};

use super::code::{self, Unclosed};
use crate::Location;
use crate::error::{At, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Directive,
    Name,
    /// A name that a colon follows, and so starts a rule. The colon then stands as a `Bar`.
    RuleName,
    Character,
    String,
    Number,
    Tag,
    /// In braces.
    Code,
    Prologue,
    /// `%%`.
    Section,
    Bar,
    Semicolon,
    Equals,
    Colon,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub location: Location,
}

pub(super) fn scan(text: &str) -> Result<Vec<Token<'_>>, Box<Diagnostic>> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let (mut at, mut sections) = (0, 0);
    while at < text.len() && sections < 2 {
        let located = |range| Location::new(FileId::default(), range);
        let Some(found) = next(text, at).transpose() else {
            let character = text[at..].chars().next().unwrap_or_default();
            let diagnostic = error("syntax", format!("unexpected character `{character}`"));
            return Err(diagnostic
                .at(located(at..at + character.len_utf8()), "this is no part of Yacc's notation")
                .into());
        };
        let (kind, end) = found.map_err(|(open, what)| {
            error("syntax", format!("unclosed {what}")).at(located(open..open + 1), "this never ends")
        })?;
        match (kind, tokens.last_mut()) {
            (Some(Kind::Colon), Some(name @ Token { kind: Kind::Name, .. })) => {
                name.kind = Kind::RuleName;
                tokens.push(Token { kind: Kind::Bar, text: ":", location: located(at..end) });
            }
            (Some(kind), _) => tokens.push(Token { kind, text: &text[at..end], location: located(at..end) }),
            (None, _) => {}
        }
        sections += usize::from(kind == Some(Kind::Section));
        at = end;
    }
    Ok(tokens)
}

/// The token at `at` and its end, or `None` for a character that starts none. What has no kind is skipped.
fn next(text: &str, at: usize) -> Result<Option<(Option<Kind>, usize)>, Unclosed> {
    if let Some(end) = code::skip_comment(text, at) {
        return Ok(Some((None, end?)));
    }
    let rest = &text[at..];
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
    let run = |from: usize, belongs: &dyn Fn(char) -> bool| {
        text[from..].find(|c| !belongs(c)).map_or(text.len(), |length| from + length)
    };
    let first = rest.chars().next().unwrap_or_default();
    let quoted = |open, what| code::skip_quoted(text, open).ok_or((open, what));
    let (kind, end) = match first {
        // Bison takes a stray comma for white space.
        _ if first.is_whitespace() || first == ',' => return Ok(Some((None, at + first.len_utf8()))),
        '#' if rest.starts_with("#line") => return Ok(Some((None, run(at, &|c| c != '\n')))),
        // A named reference means nothing without code.
        '[' => return Ok(Some((None, rest.find(']').map(|close| at + close + 1).ok_or((at, "named reference"))?))),
        '%' if rest.starts_with("%%") => (Kind::Section, at + 2),
        '%' if rest.starts_with("%{") => (Kind::Prologue, code::skip_prologue(text, at)?),
        '%' if rest.starts_with("%?") => return Ok(Some((None, at + 2))),
        '%' => (Kind::Directive, run(at + 1, &is_name)),
        '_' if rest.starts_with("_(\"") => {
            let end = quoted(at + 2, "string")?;
            (Kind::String, text[end..].starts_with(')').then_some(end + 1).ok_or((at, "translated string"))?)
        }
        '{' => (Kind::Code, code::skip_braces(text, at)?),
        '"' => (Kind::String, quoted(at, "string")?),
        '\'' => (Kind::Character, quoted(at, "character")?),
        '<' => (Kind::Tag, skip_tag(text, at)?),
        '|' => (Kind::Bar, at + 1),
        ';' => (Kind::Semicolon, at + 1),
        '=' => (Kind::Equals, at + 1),
        ':' => (Kind::Colon, at + 1),
        '0'..='9' => (Kind::Number, run(at, &|c| c.is_ascii_alphanumeric())),
        _ if is_name(first) && first != '-' => (Kind::Name, run(at, &is_name)),
        _ => return Ok(None),
    };
    Ok(Some((Some(kind), end)))
}

/// A tag is a type, such as `<std::map<int, auto (*)() -> int>>`.
fn skip_tag(text: &str, open: usize) -> Result<usize, Unclosed> {
    let (bytes, mut depth) = (text.as_bytes(), 0);
    for at in open..bytes.len() {
        match bytes[at] {
            b'<' => depth += 1,
            b'>' if bytes[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Ok(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    Err((open, "tag"))
}

impl Token<'_> {
    /// A string or a character without `_( )`.
    pub fn quoted(&self) -> &str {
        self.text.strip_prefix("_(").and_then(|inner| inner.strip_suffix(')')).unwrap_or(self.text)
    }

    /// The text of a string or a character, with C's escapes.
    pub fn unquoted(&self) -> String {
        let quoted = self.quoted();
        let mut characters = quoted[1..quoted.len() - 1].chars().peekable();
        let mut text = String::new();
        while let Some(c) = characters.next() {
            let (radix, most) = match characters.peek().filter(|_| c == '\\') {
                Some('0'..='7') => (8, 3),
                Some('x') => (16, 6),
                Some('u') => (16, 4),
                Some('U') => (16, 8),
                Some(&escaped) => {
                    characters.next();
                    text.push(
                        "abfnrtv".find(escaped).map_or(escaped, |index| char::from(b"\x07\x08\x0c\n\r\t\x0b"[index])),
                    );
                    continue;
                }
                None => {
                    text.push(c);
                    continue;
                }
            };
            characters.next_if(|_| radix == 16);
            let digits: String = (0..most).map_while(|_| characters.next_if(|c| c.is_digit(radix))).collect();
            text.push(
                u32::from_str_radix(&digits, radix)
                    .ok()
                    .and_then(char::from_u32)
                    .unwrap_or(char::REPLACEMENT_CHARACTER),
            );
        }
        text
    }

    pub fn number(&self) -> Option<usize> {
        match self.text.strip_prefix("0x").or(self.text.strip_prefix("0X")) {
            Some(hexadecimal) => usize::from_str_radix(hexadecimal, 16).ok(),
            None => self.text.parse().ok(),
        }
    }
}
