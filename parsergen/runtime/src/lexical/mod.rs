//! Text that is no token: how far it goes, and what was meant.

mod doctor;

pub(crate) use self::doctor::diagnose;
use self::doctor::plain_form;
use crate::recovery::MAX_SOURCE_BYTES;
use crate::tables::Tables;
use crate::{Fix, Span, Token, nearest_name};

/// What a lexer finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A terminal, or a comment.
    Token(usize),
    /// The opening of this terminal or comment, whose function found no end.
    Unfinished(usize),
    /// Text that no pattern matches, up to where the last one failed.
    Invalid,
}

/// Gives the first lexeme of a text that is not skipped.
pub type Lexer<'l> = &'l dyn Fn(&str) -> Option<(Lexeme, Span)>;

/// A stretch of text that is no token.
pub(crate) struct Fault {
    pub span: Span,
    /// The part to point at.
    pub focus: Span,
    pub message: String,
    pub label: String,
    pub meant: Meant,
    pub fix: Option<Fix>,
    /// Whether its end is a guess, which may leave the rest of the line wrong.
    pub is_rough: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meant {
    Terminal(usize),
    /// Space or a comment.
    Nothing,
    Unknown,
}

/// All the tokens of a text, comments too. Each fault is one token of the kind [`Tables::invalid`].
pub fn scan(tables: &Tables<'_>, source: &str, lexer: Lexer<'_>) -> Vec<Token<usize>> {
    /// Diagnosis reads ahead, so junk gets only so much of it.
    const MAX_DIAGNOSES: usize = 1000;

    let source = &source[..source.floor_char_boundary(MAX_SOURCE_BYTES)];
    let mut tokens = Vec::new();
    let mut diagnoses = 0;
    let mut offset = tables.first_offset(source) as u32;
    while let Some((lexeme, span)) = lexer(&source[offset as usize..]) {
        let span = Span::new(offset + span.start, offset + span.end);
        let token = match lexeme {
            Lexeme::Token(kind) => Token { kind, span },
            _ if diagnoses == MAX_DIAGNOSES => Token { kind: tables.invalid(), span },
            _ => {
                diagnoses += 1;
                let fault = diagnose(tables, source, span.start, lexer);
                Token { kind: tables.invalid(), span: fault.map_or(span, |fault| fault.span) }
            }
        };
        offset = token.span.end;
        tokens.push(token);
    }
    tokens
}

/// The fault of text that nothing can be made of.
pub(crate) fn stray(text: &str, span: Span) -> Fault {
    let mut characters = text.chars();
    let message = match (characters.next(), characters.next()) {
        (Some(c), None) if is_visible(c) => format!("unexpected character {}", quote(text)),
        (Some(c), None) => format!("unexpected character U+{:04X}", c as u32),
        _ => format!("unexpected characters {}", quote(text)),
    };
    Fault {
        span,
        focus: span,
        message,
        label: "this is no token".into(),
        meant: Meant::Unknown,
        fix: None,
        is_rough: false,
    }
}

/// The fault of a word, in a list of terminal names, that is none.
pub(crate) fn unknown_word(tables: &Tables<'_>, word: &str, span: Span) -> Fault {
    let nearest = nearest_name(word, tables.terminals.iter().map(|terminal| terminal.name));
    let label = nearest.map_or("the input is a list of terminals".into(), |name| format!("did you mean `{name}`?"));
    Fault { message: format!("the grammar has no terminal {}", quote(word)), label, ..stray(word, span) }
}

/// Source text for a message: short, and on one line.
pub(crate) fn quote(text: &str) -> String {
    let line = text.lines().next().unwrap_or("");
    let shown: String = line.chars().take(24).collect();
    match (shown.is_empty(), shown.len() < text.len()) {
        (true, true) => "a line break".into(),
        (_, cut) => format!("`{shown}{}`", if cut { "…" } else { "" }),
    }
}

fn is_visible(c: char) -> bool {
    !c.is_control() && !c.is_whitespace() && plain_form(c) != Some(String::new())
}
