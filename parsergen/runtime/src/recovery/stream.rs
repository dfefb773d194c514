//! The tokens of the input, as recovery looks at them.

use std::cell::OnceCell;

use super::Input;
use super::statistics::Statistics;
use crate::lexical::{self, Fault, Meant};
use crate::tables::{END, Tables};
use crate::{Options, Span, Token};

pub(super) struct Stream<'s> {
    pub source: &'s str,
    tokens: &'s [Token<usize>],
    is_text: bool,
    invalid: usize,
    /// By position, the faults that can be reached before the limit on errors.
    faults: Vec<(usize, Fault)>,
    pub statistics: OnceCell<Statistics>,
}

impl<'s> Stream<'s> {
    pub fn new(tables: &Tables<'_>, input: Input<'s>, options: &Options) -> Stream<'s> {
        let Input { source, tokens, lexer } = input;
        let invalid = tokens.iter().enumerate().filter(|(_, token)| token.kind == tables.invalid());
        let faults = invalid.take(options.max_errors.saturating_mul(10).saturating_add(1)).map(|(position, token)| {
            let text = source.get(token.span.range()).unwrap_or("");
            let fault = match lexer {
                None => lexical::unknown_word(tables, text, token.span),
                Some(lexer) => lexical::diagnose(tables, source, token.span.start, lexer)
                    .filter(|fault| fault.span == token.span)
                    .unwrap_or_else(|| lexical::stray(text, token.span)),
            };
            (position, fault)
        });
        let (is_text, invalid) = (lexer.is_some(), tables.invalid());
        Stream { source, tokens, is_text, invalid, faults: faults.collect(), statistics: OnceCell::new() }
    }

    /// The number of tokens, which is also the position of the end.
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Whether the source is real text, whose lines and spelling mean something.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    #[inline]
    pub fn kind(&self, position: usize) -> usize {
        if position < self.tokens.len() { self.tokens[position].kind } else { END }
    }

    pub fn is_invalid(&self, position: usize) -> bool {
        self.kind(position) == self.invalid
    }

    pub fn fault(&self, position: usize) -> Option<&Fault> {
        self.faults.binary_search_by_key(&position, |&(position, _)| position).ok().map(|found| &self.faults[found].1)
    }

    /// What a token was meant to be. A good one is what it is.
    #[inline]
    pub fn meant(&self, position: usize) -> Meant {
        match self.kind(position) {
            kind if kind != self.invalid => Meant::Terminal(kind),
            _ => self.fault(position).map_or(Meant::Unknown, |fault| fault.meant),
        }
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
        position == 0 || position >= self.len() || self.gap(position).contains('\n')
    }

    /// The last of some positions that starts a line.
    pub fn last_line_start(&self, mut positions: impl DoubleEndedIterator<Item = usize>) -> Option<usize> {
        positions.rfind(|&position| self.starts_line(position))
    }

    /// The white space at the start of the line that a token starts.
    pub fn indentation(&self, position: usize) -> &'s str {
        let last_line = if position < self.len() { self.gap(position).rsplit('\n').next().unwrap_or("") } else { "" };
        &last_line[..last_line.len() - last_line.trim_start().len()]
    }

    /// The width of [`Stream::indentation`].
    pub fn depth(&self, position: usize) -> usize {
        self.indentation(position).chars().map(|c| if c == '\t' { 4 } else { 1 }).sum()
    }

    /// The position of the first token of the next line, but not far on.
    pub fn next_line(&self, position: usize) -> usize {
        const LONGEST_LINE: usize = 40;

        (position + 1..position + LONGEST_LINE).find(|&next| self.starts_line(next)).unwrap_or(position + LONGEST_LINE)
    }
}
