//! Finds what was meant by text that is no token.
//!
//! Nothing here knows the patterns. A guess, such as "this lacks its closing quote", is made and put to the lexer.

use super::{Fault, Lexeme, Lexer, Meant, quote, stray};
use crate::tables::Tables;
use crate::{Fix, Span};

/// The fault at `start`, unless the lexer finds none there.
pub(crate) fn diagnose(tables: &Tables<'_>, source: &str, start: u32, lexer: Lexer<'_>) -> Option<Fault> {
    let rest = source.get(start as usize..)?;
    let doctor = Doctor { tables, lexer, before: &source[..start as usize], rest, start: start as usize };
    match lexer(rest)? {
        (Lexeme::Unfinished(kind), span) if span.start == 0 => Some(doctor.unfinished(kind)),
        (Lexeme::Invalid, span) if span.start == 0 => Some(
            doctor
                .curly_quotes()
                .or_else(|| doctor.lookalike())
                .or_else(|| doctor.quoted())
                .or_else(|| doctor.unclosed_bracket(span.len()))
                .or_else(|| doctor.foreign_quotes())
                .or_else(|| doctor.foreign_comment())
                .or_else(|| doctor.foreign_letter())
                .unwrap_or_else(|| doctor.stray()),
        ),
        _ => None,
    }
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
}

fn straight_quote(c: char) -> Option<char> {
    match c {
        '“' | '”' | '„' | '«' | '»' | '″' | '＂' => Some('"'),
        '‘' | '’' | '‚' | '′' | '´' => Some('\''),
        _ => None,
    }
}

/// The ASCII that word processors and input methods turn into `c`.
pub(super) fn plain_form(c: char) -> Option<String> {
    let text = match c {
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => "",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '×' | '∗' => "*",
        '÷' | '∕' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '→' => "->",
        '⇒' => "=>",
        '…' => "...",
        '\u{37E}' => ";",
        '！'..='～' => return char::from_u32(c as u32 - 0xFEE0).map(String::from),
        _ => return None,
    };
    Some(text.into())
}

struct Doctor<'d> {
    tables: &'d Tables<'d>,
    lexer: Lexer<'d>,
    before: &'d str,
    /// The source from the fault on.
    rest: &'d str,
    start: usize,
}

impl Doctor<'_> {
    fn span(&self, from: usize, to: usize) -> Span {
        Span::from(self.start + from..self.start + to)
    }

    fn line(&self) -> &str {
        self.rest.lines().next().unwrap_or("")
    }

    /// What `text` is, if it is one token or is skipped whole.
    fn whole(&self, text: &str) -> Option<Meant> {
        match (self.lexer)(text) {
            None => Some(Meant::Nothing),
            Some((Lexeme::Token(kind), span)) if span.len() == text.len() => Some(self.meant(kind)),
            Some(_) => None,
        }
    }

    fn meant(&self, kind: usize) -> Meant {
        if kind < self.tables.invalid() { Meant::Terminal(kind) } else { Meant::Nothing }
    }

    /// "string", for a terminal described as "a string".
    fn noun(&self, meant: Meant) -> &str {
        let Meant::Terminal(terminal) = meant else { return "comment" };
        let description = self.tables.terminals[terminal].description;
        description.strip_prefix("a ").or(description.strip_prefix("an ")).unwrap_or(description)
    }

    fn fault(&self, length: usize, meant: Meant, message: String, label: &str) -> Fault {
        let span = self.span(0, length);
        Fault { span, focus: span, message, label: label.into(), meant, fix: None, is_rough: false }
    }

    fn unfinished(&self, kind: usize) -> Fault {
        let meant = self.meant(kind);
        let fault = self.fault(self.rest.len(), meant, format!("unclosed {}", self.noun(meant)), "this never ends");
        Fault { focus: self.span(0, self.line().len()), is_rough: true, ..fault }
    }

    /// A token that lacks a closer which mirrors its opening, as `*/` mirrors `/*`.
    fn unclosed_bracket(&self, matched: usize) -> Option<Fault> {
        if matched < self.rest.len() {
            return None;
        }
        let mirror = |c| "([{<".find(c).map_or(c, |index| char::from(b")]}>"[index]));
        let meant = (1..=3).find_map(|length| {
            let closer: String = self.rest.get(..length)?.chars().rev().map(mirror).collect();
            self.whole(&format!("{}{closer}", self.rest)).filter(|_| self.rest.len() > 1)
        })?;
        Some(self.unfinished(if let Meant::Terminal(terminal) = meant { terminal } else { self.tables.invalid() }))
    }

    fn curly_quotes(&self) -> Option<Fault> {
        let opening = self.rest.chars().next()?;
        let straight = straight_quote(opening)?;
        let mut later = self.line().char_indices().skip(1);
        let (at, closing) = later.find(|&(_, c)| c == straight || straight_quote(c) == Some(straight))?;
        let meant = self.whole(&format!("{straight}{}{straight}", &self.rest[opening.len_utf8()..at]))?;
        let end = at + closing.len_utf8();
        let fix = Fix::new(format!("use straight quotes, `{straight}`"))
            .replace(self.span(0, opening.len_utf8()), straight)
            .replace(self.span(at, end), straight);
        let message = format!("this {} is in curly quotes", self.noun(meant));
        Some(Fault {
            fix: Some(fix.with_certainty(true)),
            ..self.fault(end, meant, message, "these are not quotes here")
        })
    }

    fn lookalike(&self) -> Option<Fault> {
        let first = self.rest.chars().next()?;
        let plain = plain_form(first)?;
        let meant = self.whole(&plain)?;
        let count = if meant == Meant::Nothing { self.rest.chars().take_while(|&c| c == first).count() } else { 1 };
        let code = first as u32;
        let (message, advice) = match plain.as_str() {
            "" => (format!("an invisible character, U+{code:04X}"), "delete it".into()),
            " " if first == '\u{A0}' => ("a no-break space".into(), "use a plain space".into()),
            " " => (format!("an unusual space, U+{code:04X}"), "use a plain space".into()),
            _ => (format!("`{first}` (U+{code:04X}) is not `{plain}`"), format!("replace it with `{plain}`")),
        };
        let fault = self.fault(count * first.len_utf8(), meant, message, "this is no token");
        Some(Fault {
            fix: Some(Fix::new(advice).replace(fault.span, plain.repeat(count)).with_certainty(true)),
            ..fault
        })
    }

    /// `'text'`, in a language whose quotes are others.
    fn foreign_quotes(&self) -> Option<Fault> {
        let typed = self.rest.chars().next().filter(|&c| is_quote(c))?;
        let (body, _) = self.line()[1..].split_once(typed)?;
        let (quote, meant) =
            ['"', '\''].into_iter().find_map(|it| Some((it, self.whole(&format!("{it}{body}{it}"))?)))?;
        let end = body.len() + 2;
        let fix =
            Fix::new(format!("use `{quote}`")).replace(self.span(0, 1), quote).replace(self.span(end - 1, end), quote);
        let message = format!("this {} is in the wrong quotes", self.noun(meant));
        Some(Fault { fix: Some(fix), ..self.fault(end, meant, message, "these are not quotes here") })
    }

    /// `# words`, in a language whose comments start otherwise.
    fn foreign_comment(&self) -> Option<Fault> {
        let words = self
            .line()
            .strip_prefix("# ")
            .filter(|_| self.before.chars().next_back().is_none_or(char::is_whitespace))?;
        // After code, it may be a stray character in the middle of it.
        let code = self.before.rsplit('\n').next().unwrap_or("").trim();
        let is_prose =
            words.starts_with(char::is_alphanumeric) && !words.trim_end().ends_with([';', ',', '(', '[', '{', '}']);
        let opening = ["//", "--", ";", "%"]
            .into_iter()
            .find(|opening| self.whole(&format!("{opening} {words}")) == Some(Meant::Nothing))
            .filter(|_| is_prose && (code.is_empty() || code.ends_with([';', '{', '}']) || words.contains(' ')))?;
        let message = format!("a comment starts with `{opening}`");
        let fix = Fix::new(format!("replace `#` with `{opening}`")).replace(self.span(0, 1), opening);
        let fault = self.fault(self.line().len(), Meant::Nothing, message, "this is no token");
        Some(Fault { focus: self.span(0, 1), fix: Some(fix), ..fault })
    }

    /// A letter that names cannot have, with the rest of its word.
    fn foreign_letter(&self) -> Option<Fault> {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let letter = self.rest.chars().next().filter(|c| c.is_alphabetic() && !c.is_ascii())?;
        let name = self.whole("xq").filter(|&meant| meant != Meant::Nothing)?;
        let meant = if self.before.ends_with(is_word) { Meant::Nothing } else { name };
        let length = self.rest.find(|c| !is_word(c)).unwrap_or(self.rest.len());
        let message = format!("`{letter}` cannot stand in this {}", self.noun(name));
        Some(Fault {
            focus: self.span(0, letter.len_utf8()),
            ..self.fault(length, meant, message, "this is not ASCII")
        })
    }

    /// A token in quotes that has something wrong inside, or no closing quote.
    fn quoted(&self) -> Option<Fault> {
        let line = self.line();
        let quote = line.chars().next().filter(|&c| is_quote(c))?;
        let meant = ["x", ""].iter().find_map(|body| self.whole(&format!("{quote}{body}{quote}")))?;
        let mut escaped = false;
        let closing = line.char_indices().skip(1).find(|&(_, c)| {
            let is_closing = c == quote && !escaped;
            escaped = c == '\\' && !escaped;
            is_closing
        });
        Some(match closing {
            Some((at, _)) => self.bad_contents(&line[..=at], meant),
            None => self.unclosed_quote(quote, meant),
        })
    }

    fn bad_contents(&self, token: &str, meant: Meant) -> Fault {
        let noun = self.noun(meant);
        // The lexer fails at the first character that no token could have there.
        let failed = (self.lexer)(token).map_or(0, |(_, span)| span.end as usize);
        let failed = token.floor_char_boundary(failed.min(token.len() - 1));
        let end = token.ceil_char_boundary(failed + 1).min(token.len() - 1);
        let before = &token[..failed];
        let escape = before.rfind('\\').filter(|&at| {
            let is_open = self.whole(&format!("{before}{}", &token[..1])).is_none();
            at + 1 == failed || (is_open && failed - at <= 12)
        });
        match escape {
            Some(at) => {
                let message = format!("unknown escape {} in this {noun}", quote(&token[at..end]));
                let fault = self.fault(token.len(), meant, message, "a backslash itself is written `\\\\`");
                Fault { focus: self.span(at, end), ..fault }
            }
            None => {
                let fault = self.fault(token.len(), meant, format!("malformed {noun}"), "this cannot stand here");
                Fault { focus: self.span(failed, end.max(failed + 1)), ..fault }
            }
        }
    }

    fn unclosed_quote(&self, quote: char, meant: Meant) -> Fault {
        let (line, noun) = (self.line(), self.noun(meant));
        if let Some((at, curly)) = line.char_indices().rfind(|&(_, c)| straight_quote(c) == Some(quote))
            && self.whole(&format!("{}{quote}", &line[..at])).is_some()
        {
            let end = at + curly.len_utf8();
            let fix = Fix::new(format!("use a straight quote, `{quote}`")).replace(self.span(at, end), quote);
            let fault =
                self.fault(end, meant, format!("this {noun} ends in a curly quote"), "this is not a quote here");
            return Fault { focus: self.span(at, end), fix: Some(fix), ..fault };
        }
        // Brackets and separators at the end of the line are more likely code than text.
        let end = line.trim_end_matches([')', ']', '}', '{', ';', ',', ' ', '\t']).len();
        let fix = Fix::new(format!("close it with `{quote}`")).replace(self.span(end, end), quote);
        Fault {
            fix: Some(fix),
            is_rough: true,
            ..self.fault(end, meant, format!("unclosed {noun}"), "this has no closing quote")
        }
    }

    fn stray(&self) -> Fault {
        let mut end = 0;
        while let Some((Lexeme::Invalid, span)) = (self.lexer)(&self.rest[end..])
            && span.start == 0
            && (end == 0 || !self.rest[end..].starts_with(|c| is_quote(c) && self.whole(&format!("{c}x{c}")).is_some()))
        {
            end += span.len();
        }
        stray(&self.rest[..end], self.span(0, end))
    }
}
