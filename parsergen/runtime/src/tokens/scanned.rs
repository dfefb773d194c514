//! Tokens that are lexed when the parser wants them.
//!
//! With `%lexer contextual` this is context-aware scanning, after Van Wyk and Schwerdfeger: of the tokens that can
//! follow, the longest match wins. The parser is asked only about a match that has a rival.

use std::ops::Range;

use super::lexer::{Lexeme, Token};
use super::supply::{Found, Lookahead, Supply};
use crate::tables::{Contextual, END, Tables};
use crate::text::Span;

/// How many ever shorter matches are tried at one place, so that a long token costs linear time.
const MOST_RETREATS: usize = 256;

/// A text and its lexer. A place is the offset after the last token.
#[derive(Clone, Copy)]
pub(crate) struct Scanned<'s, L> {
    pub tables: &'s Tables<'s>,
    pub text: &'s str,
    pub lexer: L,
}

#[derive(Clone, Copy)]
struct Match {
    lexeme: Lexeme,
    length: usize,
}

impl<L: Fn(usize, &str) -> Option<(Lexeme, Span)>> Supply for Scanned<'_, L> {
    fn start(&self) -> u32 {
        self.tables.first_offset(self.text) as u32
    }

    #[inline(always)]
    fn token_at(&self, place: u32, parser: &mut impl Lookahead) -> Found {
        match self.uncontested::<false>(place, parser, drop) {
            Some(token) => token.found,
            None => self.contested(place, parser),
        }
    }

    fn comments_in(&self, start: u32, end: u32, comments: &mut Vec<Token<usize>>) {
        let mut offset = start.max(self.start());
        while offset < end
            && let Some((lexeme, span)) = (self.lexer)(0, &self.text[offset as usize..end as usize])
        {
            let span = Span::new(offset + span.start, offset + span.end);
            if let Lexeme::Token(kind) = lexeme
                && kind > self.tables.invalid()
            {
                comments.push(Token { kind, span });
            }
            offset = span.end;
        }
    }
}

impl<L: Fn(usize, &str) -> Option<(Lexeme, Span)>> Scanned<'_, L> {
    /// Adds the comments in a range of the text, given its other tokens.
    pub fn comments_around(&self, tokens: &[Token<usize>], range: Range<usize>, comments: &mut Vec<Token<usize>>) {
        let Span { mut start, end } = range.into();
        for span in tokens.iter().map(|token| token.span).chain([Span::empty(end)]) {
            self.comments_in(start, span.start, comments);
            start = span.end;
        }
    }

    /// The token at a place, by the general rules.
    #[inline(never)]
    fn contested(&self, place: u32, parser: &mut impl Lookahead) -> Found {
        let invalid = self.tables.invalid();
        let context = self.tables.contextual.as_ref().map(|context| {
            let specials = context.specials[context.specials_of_state.at(parser.state())];
            let is_immediate = specials.iter().any(|&it| context.overlaps[it].is_immediate && parser.can_follow(it));
            Context { supply: self, tables: context, specials, may_skip: !is_immediate }
        });
        let (mut offset, mut follows_comment) = (place, false);
        while let Some((mut lexeme, mut span)) = (self.lexer)(0, &self.text[offset as usize..]) {
            if let Some(context) = &context {
                let best = context.best(&self.text[offset as usize..], Match { lexeme, length: span.len() }, parser);
                (lexeme, span.end) = (best.lexeme, best.length as u32);
            }
            let span = Span::new(offset + span.start, offset + span.end);
            let kind = match lexeme {
                Lexeme::Token(kind) if kind < invalid => kind,
                Lexeme::Token(_) | Lexeme::Skip => {
                    (offset, follows_comment) = (span.end, follows_comment || lexeme != Lexeme::Skip);
                    continue;
                }
                Lexeme::Unfinished(_) | Lexeme::Invalid => invalid,
            };
            return Found { kind, span, gap: place, next: span.end, follows_comment };
        }
        Found { kind: END, span: Span::empty(self.text.len() as u32), gap: place, next: place, follows_comment }
    }
}

/// What can be read where the parser is.
struct Context<'c, L> {
    supply: &'c Scanned<'c, L>,
    tables: &'c Contextual<'c>,
    /// The terminals outside layer 0 that may follow.
    specials: &'c [usize],
    may_skip: bool,
}

impl<L: Fn(usize, &str) -> Option<(Lexeme, Span)>> Context<'_, L> {
    /// The longest match that can follow, given layer 0's own. If none can, the one that is best to show in the error.
    #[inline(always)]
    fn best(&self, text: &str, first: Match, parser: &mut impl Lookahead) -> Match {
        let is_alone = match first.lexeme {
            Lexeme::Token(kind) if kind < self.supply.tables.invalid() => {
                self.tables.overlaps[kind].longest_prefix == 0 && !self.is_barred(text, first)
            }
            Lexeme::Token(_) | Lexeme::Skip => self.may_skip,
            Lexeme::Unfinished(_) | Lexeme::Invalid => false,
        };
        if is_alone && !self.specials.iter().any(|&terminal| self.may_start(terminal, text)) {
            return first;
        }
        self.contest(text, first, parser)
    }

    #[inline(always)]
    fn may_start(&self, terminal: usize, text: &str) -> bool {
        let byte = usize::from(text.as_bytes()[0]);
        self.tables.first_bytes[self.tables.overlaps[terminal].layer][byte / 64] >> (byte % 64) & 1 == 1
    }

    #[inline(never)]
    fn contest(&self, text: &str, first: Match, parser: &mut impl Lookahead) -> Match {
        let mut best = self.longest_in_first_layer(text, first, parser);
        for found in self.special_matches(self.specials, text) {
            if best.is_none_or(|best| self.strength(found) > self.strength(best))
                && !self.is_reserved(first, found)
                && !self.is_barred(text, found)
                && self.fits(found.lexeme, parser)
            {
                best = Some(found);
            }
        }
        best.unwrap_or_else(|| {
            let others = self.special_matches(self.tables.specials[0], text);
            let others = others.filter(|&found| !self.tables.overlaps[self.entry(found.lexeme)].is_immediate);
            match first.lexeme {
                Lexeme::Invalid => others.max_by_key(|found| found.length).unwrap_or(first),
                _ if self.is_skipped(first.lexeme) || self.is_barred(text, first) => {
                    Match { lexeme: Lexeme::Invalid, ..first }
                }
                _ => first,
            }
        })
    }

    fn special_matches(&self, terminals: &[usize], text: &str) -> impl Iterator<Item = Match> {
        terminals.iter().filter(|&&terminal| self.may_start(terminal, text)).filter_map(|&terminal| {
            let (lexeme, span) = (self.supply.lexer)(self.tables.overlaps[terminal].layer, text)?;
            (lexeme != Lexeme::Invalid).then_some(Match { lexeme, length: span.len() })
        })
    }

    /// Lexes ever less of the text, since the lexer tells only the longest match.
    fn longest_in_first_layer(&self, text: &str, first: Match, parser: &mut impl Lookahead) -> Option<Match> {
        let overlap = |found: Match| &self.tables.overlaps[self.entry(found.lexeme)];
        let mut found = first;
        for tries in 0..MOST_RETREATS {
            let splits_word = tries > 0 && overlap(first).is_word && overlap(found).is_word;
            if !splits_word && !self.is_barred(text, found) && self.fits(found.lexeme, parser) {
                return Some(found);
            }
            let length = text.floor_char_boundary((found.length - 1).min(overlap(first).longest_prefix));
            let (lexeme, span) = (self.supply.lexer)(0, &text[..length]).filter(|_| found.lexeme != Lexeme::Invalid)?;
            found = Match { lexeme, length: span.len() };
        }
        None
    }

    fn fits(&self, lexeme: Lexeme, parser: &mut impl Lookahead) -> bool {
        let terminals = self.supply.tables.terminals;
        match lexeme {
            Lexeme::Token(kind) | Lexeme::Unfinished(kind) if kind < terminals.len() => {
                parser.can_follow(kind) || terminals[kind].fallback.is_some_and(|name| parser.can_follow(name))
            }
            Lexeme::Invalid => false,
            _ => self.may_skip,
        }
    }

    /// Whether a match is a word, or the front of one, that layer 0 has as a keyword which no `%contextual` frees.
    fn is_reserved(&self, first: Match, found: Match) -> bool {
        let is_word = |it: Match| self.tables.overlaps[self.entry(it.lexeme)].is_word;
        let is_keyword =
            self.supply.tables.is(self.entry(first.lexeme), |it| it.literal.is_some() && it.fallback.is_none());
        is_keyword && is_word(first) && is_word(found) && found.length <= first.length
    }

    /// Whether `%not_before` forbids the character after a match.
    #[inline(always)]
    fn is_barred(&self, text: &str, found: Match) -> bool {
        let barred = self.tables.overlaps[self.entry(found.lexeme)].not_before;
        barred != 0 && text.as_bytes().get(found.length).is_some_and(|&next| next < 128 && barred >> next & 1 == 1)
    }

    fn strength(&self, found: Match) -> (usize, u32) {
        (found.length, self.tables.overlaps[self.entry(found.lexeme)].rank)
    }

    fn is_skipped(&self, lexeme: Lexeme) -> bool {
        lexeme != Lexeme::Invalid && self.entry(lexeme) == self.supply.tables.invalid()
    }

    /// The index into the overlaps.
    fn entry(&self, lexeme: Lexeme) -> usize {
        match lexeme {
            Lexeme::Token(kind) | Lexeme::Unfinished(kind) => kind.min(self.supply.tables.invalid()),
            Lexeme::Skip | Lexeme::Invalid => self.supply.tables.invalid(),
        }
    }
}
