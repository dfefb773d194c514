//! The tokens of the text, by position.
//!
//! With a contextual lexer only a parse can find them. The survey then has what was read up to the error, and from there
//! on a guess. That serves to count and to look ahead; a trial always reads for itself.

use std::borrow::Cow;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::recovery::options::Input;
use crate::tables::{END, Tables, TerminalInfo};
use crate::text::Span;
use crate::tokens::{self, Cursor, Fault, Lexer, Token};

pub(in crate::recovery) struct Survey<'s> {
    pub tables: &'s Tables<'s>,
    pub source: &'s str,
    /// Without comments.
    pub tokens: Cow<'s, [Token<usize>]>,
    /// Without one, the source lists terminal names.
    pub lexer: Option<Lexer<'s>>,
    /// Whether the parser lexes for itself, so that its places are offsets and not positions.
    is_provisional: bool,
    /// The offset from which no tokens are guessed.
    horizon: Option<u32>,
    /// By span, the faults that have been asked for.
    faults: RefCell<FxHashMap<Span, Fault>>,
}

impl<'s> Survey<'s> {
    /// If it is provisional, more `tokens` are to come from [`Survey::revise`].
    pub fn new(
        tables: &'s Tables<'s>,
        Input { source, lexer, .. }: Input<'s>,
        tokens: &'s [Token<usize>],
        is_provisional: bool,
        horizon: Option<u32>,
    ) -> Survey<'s> {
        Survey { tables, source, tokens: tokens.into(), lexer, is_provisional, horizon, faults: RefCell::default() }
    }

    /// Whether its last token is the text's.
    pub fn is_whole(&self) -> bool {
        self.horizon.is_none()
    }

    pub fn is_provisional(&self) -> bool {
        self.is_provisional
    }

    /// Takes the tokens that were really read from `position` on, and the one that was refused after them. The guess at
    /// the rest is made anew until it meets the old one.
    pub fn revise(&mut self, position: usize, mut read: Vec<Token<usize>>, refused: Option<Token<usize>>) {
        let (tables, source, Some(lexer)) = (self.tables, self.source, self.lexer) else { return };
        let (start, horizon) = (self.place(position), self.horizon.unwrap_or(u32::MAX));
        let guess = |read: &[Token<usize>]| {
            let offset = read.last().map_or(start, |last| last.span.end);
            let code = tokens::scan_from(tables, source, offset, lexer).filter(|token| token.kind <= tables.invalid());
            code.take_while(move |token| token.span.start < horizon)
        };
        // The lexer alone knows better how far a fault goes.
        let is_fault = |token: Token<usize>| (token.kind == tables.invalid()).then_some(token.span.start);
        read.extend(
            refused.filter(|&it| is_fault(it).is_none() || is_fault(it) != guess(&read).next().and_then(is_fault)),
        );
        let mut kept = self.len();
        for token in guess(&read) {
            let old = self.tokens.partition_point(|old| old.span.start < token.span.start);
            if old >= position && self.tokens.get(old) == Some(&token) {
                kept = old;
                break;
            }
            read.push(token);
        }
        self.tokens.to_mut().splice(position..kept, read);
    }

    /// The position of the token that a cursor stands before.
    #[inline]
    pub fn position(&self, cursor: Cursor) -> usize {
        match self.is_provisional {
            true => self.tokens.partition_point(|token| token.span.start < cursor.place),
            false => cursor.place as usize,
        }
    }

    /// The place of a cursor that stands before a position.
    pub fn place(&self, position: usize) -> u32 {
        match self.is_provisional {
            true => self.span(position, position).end.max(self.tables.first_offset(self.source) as u32),
            false => position as u32,
        }
    }

    /// The number of tokens, which is also the position of the end.
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Whether the source is real text, whose lines and spelling mean something.
    pub fn is_text(&self) -> bool {
        self.lexer.is_some()
    }

    #[inline]
    pub fn kind(&self, position: usize) -> usize {
        if position < self.tokens.len() { self.tokens[position].kind } else { END }
    }

    pub fn is_invalid(&self, position: usize) -> bool {
        self.kind(position) == self.tables.invalid()
    }

    pub fn fault(&self, position: usize) -> Option<Fault> {
        let span = self.is_invalid(position).then(|| self.tokens[position].span)?;
        let diagnose = || match self.lexer {
            None => tokens::unknown_word(self.tables, self.text(position), span),
            Some(lexer) => tokens::fault_at(self.tables, self.source, span, lexer),
        };
        Some(self.faults.borrow_mut().entry(span).or_insert_with(diagnose).clone())
    }

    /// Whether the token at a position is a terminal that passes a test.
    pub fn is(&self, position: usize, test: impl FnOnce(&TerminalInfo<'_>) -> bool) -> bool {
        self.tables.is(self.kind(position), test)
    }

    /// The span of the tokens from `from` up to `to`. That of none is the end of the token before.
    pub fn span(&self, from: usize, to: usize) -> Span {
        match &self.tokens[from.min(self.len())..to.min(self.len())] {
            [] => Span::empty(self.tokens[..from.min(self.len())].last().map_or(0, |before| before.span.end)),
            tokens => tokens[0].span.to(tokens[tokens.len() - 1].span),
        }
    }

    pub fn text(&self, position: usize) -> &'s str {
        self.source.get(self.span(position, position + 1).range()).unwrap_or("")
    }

    /// The space and comments before a token.
    pub fn gap(&self, position: usize) -> &'s str {
        let end = self.tokens.get(position).map_or(self.source.len(), |token| token.span.start as usize);
        self.source.get(self.span(position, position).end as usize..end).unwrap_or("")
    }

    /// Whether a token is the first of its line. The end is on a line of its own.
    pub fn starts_line(&self, position: usize) -> bool {
        position == 0
            || position >= self.len()
            || self.gap(position).bytes().rev().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The last of some positions that starts a line.
    pub fn last_line_start(&self, mut positions: impl DoubleEndedIterator<Item = usize>) -> Option<usize> {
        positions.rfind(|&position| self.starts_line(position))
    }

    /// The start of the line of the token at a position, unless that is far back.
    pub fn line_of(&self, position: usize) -> Option<usize> {
        const LONGEST_LINE: usize = 200;

        self.last_line_start(position.saturating_sub(LONGEST_LINE)..=position)
    }

    /// Whether a token starts a line that is indented more than the one before.
    pub fn starts_body(&self, position: usize) -> bool {
        let above = position.checked_sub(1).and_then(|last| self.line_of(last));
        self.starts_line(position) && above.is_some_and(|above| self.depth(above) < self.depth(position))
    }

    /// The white space at the start of the line that a token starts.
    pub fn indentation(&self, position: usize) -> &'s str {
        let last_line =
            if position < self.len() { self.gap(position).rsplit(['\n', '\r']).next().unwrap_or("") } else { "" };
        &last_line[..last_line.len() - last_line.trim_start().len()]
    }

    /// The width of [`Survey::indentation`].
    pub fn depth(&self, position: usize) -> usize {
        self.indentation(position).chars().map(|c| if c == '\t' { 4 } else { 1 }).sum()
    }

    /// The position of the first token of the next line, but not far on.
    pub fn next_line(&self, position: usize) -> usize {
        const LONGEST_LINE: usize = 40;

        (position + 1..position + LONGEST_LINE).find(|&next| self.starts_line(next)).unwrap_or(position + LONGEST_LINE)
    }
}
