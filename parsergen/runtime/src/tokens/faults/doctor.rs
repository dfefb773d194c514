//! Finds what was meant by text that is no token.
//!
//! Nothing here knows the patterns. A guess, such as "this lacks its closing quote", is made and put to the lexer.

use super::fault::{Fault, Flaw, Meant};
use crate::tables::Tables;
use crate::text::habits::{self, ESCAPE, QUOTES, is_quote, plain_form, straight_quote};
use crate::text::{Span, is_word_character};
use crate::tokens::lexer::Lexeme;

/// Gives the first lexeme of a text that is not skipped.
type Lexer<'l> = &'l dyn Fn(&str) -> Option<(Lexeme, Span)>;

/// The fault at `start`, unless the lexer finds none there.
pub(super) fn diagnose(tables: &Tables<'_>, source: &str, start: u32, lexer: Lexer<'_>) -> Option<Fault> {
    let rest = source.get(start as usize..)?;
    let doctor = Doctor { tables, lexer, before: &source[..start as usize], rest };
    match lexer(rest)? {
        (Lexeme::Unfinished(kind), span) if span.start == 0 => Some(doctor.unfinished(doctor.meant(kind))),
        (Lexeme::Invalid, span) if span.start == 0 => Some(
            doctor
                .curly_quotes()
                .or_else(|| doctor.lookalike())
                .or_else(|| doctor.quoted())
                .or_else(|| doctor.unclosed_bracket(span.len()))
                .or_else(|| doctor.foreign_quotes())
                .or_else(|| doctor.foreign_comment())
                .or_else(|| doctor.foreign_letter())
                .or_else(|| doctor.partial())
                .unwrap_or_else(|| doctor.stray()),
        ),
        _ => None,
    }
}

struct Doctor<'d> {
    tables: &'d Tables<'d>,
    lexer: Lexer<'d>,
    before: &'d str,
    /// The source from the fault on.
    rest: &'d str,
}

impl Doctor<'_> {
    fn span(&self, from: usize, to: usize) -> Span {
        Span::from(self.before.len() + from..self.before.len() + to)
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

    fn fault(&self, length: usize, flaw: Flaw, meant: Meant) -> Fault {
        Fault::new(self.span(0, length), flaw, meant)
    }

    fn unfinished(&self, meant: Meant) -> Fault {
        Fault { focus: self.span(0, self.line().len()), ..self.fault(self.rest.len(), Flaw::Unfinished, meant) }
    }

    /// A token that lacks a closer which mirrors its opening, as `*/` mirrors `/*`.
    fn unclosed_bracket(&self, matched: usize) -> Option<Fault> {
        if matched < self.rest.len() {
            return None;
        }
        let meant = (1..=3).find_map(|length| {
            let closer: String = self.rest.get(..length)?.chars().rev().map(habits::mirror).collect();
            self.whole(&format!("{}{closer}", self.rest)).filter(|_| self.rest.len() > 1)
        })?;
        Some(self.unfinished(meant))
    }

    fn curly_quotes(&self) -> Option<Fault> {
        let opening = self.rest.chars().next()?;
        let straight = straight_quote(opening)?;
        let mut later = self.line().char_indices().skip(1);
        let (at, closing) = later.find(|&(_, c)| c == straight || straight_quote(c) == Some(straight))?;
        let meant = self.whole(&format!("{straight}{}{straight}", &self.rest[opening.len_utf8()..at]))?;
        let end = at + closing.len_utf8();
        let replacements =
            [self.span(0, opening.len_utf8()), self.span(at, end)].map(|at| (at, straight.into())).into();
        Some(Fault { replacements, ..self.fault(end, Flaw::CurlyQuotes(straight), meant) })
    }

    fn lookalike(&self) -> Option<Fault> {
        let first = self.rest.chars().next()?;
        let plain = plain_form(first)?;
        let meant = self.whole(&plain)?;
        let count = if meant == Meant::Nothing { self.rest.chars().take_while(|&c| c == first).count() } else { 1 };
        let length = count * first.len_utf8();
        let replacements = vec![(self.span(0, length), plain.repeat(count))];
        Some(Fault { replacements, ..self.fault(length, Flaw::Lookalike(first, plain), meant) })
    }

    /// `'text'`, in a language whose quotes are others.
    fn foreign_quotes(&self) -> Option<Fault> {
        let typed = self.rest.chars().next().filter(|&c| is_quote(c))?;
        let (body, _) = self.line()[1..].split_once(typed)?;
        let (quote, meant) = QUOTES.into_iter().find_map(|it| Some((it, self.whole(&format!("{it}{body}{it}"))?)))?;
        let end = body.len() + 2;
        let replacements = [self.span(0, 1), self.span(end - 1, end)].map(|at| (at, quote.into())).into();
        Some(Fault { replacements, ..self.fault(end, Flaw::WrongQuotes(quote), meant) })
    }

    /// `# words`, in a language whose comments start otherwise.
    fn foreign_comment(&self) -> Option<Fault> {
        let words = self.line().strip_prefix(habits::SCRIPT_COMMENT)?.strip_prefix(' ')?;
        // After code, it may be a stray character in the middle of it.
        let code = self.before.rsplit('\n').next().unwrap_or("").trim();
        if !self.before.chars().next_back().is_none_or(char::is_whitespace) || !habits::is_remark(code, words) {
            return None;
        }
        let is_comment = |opening: &&str| self.whole(&format!("{opening} {words}")) == Some(Meant::Nothing);
        let opening = habits::COMMENTS.into_iter().map(|(opening, _)| opening).find(is_comment)?;
        let fault = self.fault(self.line().len(), Flaw::ForeignComment(opening), Meant::Nothing);
        Some(Fault { focus: self.span(0, 1), replacements: vec![(self.span(0, 1), opening.into())], ..fault })
    }

    /// A letter that names cannot have, with the rest of its word.
    fn foreign_letter(&self) -> Option<Fault> {
        let letter = self.rest.chars().next().filter(|c| c.is_alphabetic() && !c.is_ascii())?;
        let Meant::Terminal(name) = self.whole("xq")? else { return None };
        let meant = if self.before.ends_with(is_word_character) { Meant::Nothing } else { Meant::Terminal(name) };
        let length = self.rest.find(|c| !is_word_character(c)).unwrap_or(self.rest.len());
        let fault = self.fault(length, Flaw::ForeignLetter(letter, name), meant);
        Some(Fault { focus: self.span(0, letter.len_utf8()), ..fault })
    }

    /// The front of just one operator, as `<=` is of `<=>`.
    fn partial(&self) -> Option<Fault> {
        let common = |literal: &str| literal.bytes().zip(self.rest.bytes()).take_while(|(a, b)| a == b).count();
        let operators = self.tables.terminals.iter().enumerate().filter(|(_, info)| !info.is_keyword());
        let mut fronts =
            operators.filter_map(|(it, info)| Some((it, info.literal?))).filter(|(_, text)| common(text) >= 2);
        let (Some((terminal, literal)), None) = (fronts.next(), fronts.next()) else { return None };
        let length = self.rest.floor_char_boundary(common(literal));
        let fault = self.fault(length, Flaw::Partial, Meant::Terminal(terminal));
        Some(Fault { replacements: vec![(fault.span, literal.into())], ..fault }).filter(|_| length > 0)
    }

    /// A token in quotes that has something wrong inside, or no closing quote.
    fn quoted(&self) -> Option<Fault> {
        let line = self.line();
        let quote = line.chars().next().filter(|&c| is_quote(c))?;
        let meant = ["x", ""].iter().find_map(|body| self.whole(&format!("{quote}{body}{quote}")))?;
        let mut escaped = false;
        let closing = line.char_indices().skip(1).find(|&(_, c)| {
            let is_closing = c == quote && !escaped;
            escaped = c == ESCAPE && !escaped;
            is_closing
        });
        Some(match closing {
            // Several characters in the quotes of one are a string.
            Some((at, _))
                if quote != QUOTES[0]
                    && at > 2
                    && !line[1..].starts_with(ESCAPE)
                    && let Some(fault) = self.foreign_quotes() =>
            {
                fault
            }
            Some((at, _)) => self.bad_contents(&line[..=at], meant),
            None => self.unclosed_quote(quote, meant),
        })
    }

    fn bad_contents(&self, token: &str, meant: Meant) -> Fault {
        // The lexer fails at the first character that no token could have there.
        let failed = (self.lexer)(token).map_or(0, |(_, span)| span.end as usize);
        let failed = token.floor_char_boundary(failed.min(token.len() - 1));
        let end = token.ceil_char_boundary(failed + 1).min(token.len() - 1);
        let before = &token[..failed];
        let escape = before.rfind(ESCAPE).filter(|&at| {
            let is_open = self.whole(&format!("{before}{}", &token[..1])).is_none();
            at + 1 == failed || (is_open && failed - at <= 12)
        });
        let (flaw, focus) = match escape {
            Some(at) => (Flaw::BadEscape, self.span(at, end)),
            None => (Flaw::Malformed, self.span(failed, end.max(failed + 1))),
        };
        // If one backslash was meant as itself, so were the others, as in a path.
        let is_mended =
            flaw == Flaw::BadEscape && self.whole(&token.replace(ESCAPE, &String::from(ESCAPE).repeat(2))).is_some();
        let backslashes = token.match_indices(ESCAPE).filter(|_| is_mended);
        let replacements = backslashes.map(|(at, _)| (self.span(at, at), ESCAPE.into())).collect();
        Fault { focus, replacements, ..self.fault(token.len(), flaw, meant) }
    }

    fn unclosed_quote(&self, quote: char, meant: Meant) -> Fault {
        let line = self.line();
        if let Some((at, curly)) = line.char_indices().rfind(|&(_, c)| straight_quote(c) == Some(quote))
            && self.whole(&format!("{}{quote}", &line[..at])).is_some()
        {
            let end = at + curly.len_utf8();
            let (focus, fault) = (self.span(at, end), self.fault(end, Flaw::CurlyEnd(quote), meant));
            return Fault { focus, replacements: vec![(focus, quote.into())], ..fault };
        }
        let end = habits::without_closing_code(line).len();
        Fault {
            replacements: vec![(self.span(end, end), quote.into())],
            ..self.fault(end, Flaw::Unclosed(quote), meant)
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
        self.fault(end, Flaw::Stray, Meant::Unknown)
    }
}
