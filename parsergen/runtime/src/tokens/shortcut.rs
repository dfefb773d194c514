//! The quick way to a token that has no rival. Most have none, and the general rules would only find that out.

use super::lexer::{Lexeme, Token};
use super::scanned::Scanned;
use super::supply::{Found, Lookahead};
use crate::tables::{Doubt, Lead};
use crate::text::Span;

/// A token that needed no contest.
#[derive(Clone, Copy)]
pub(crate) struct Uncontested {
    pub found: Found,
    pub doubt: Doubt,
    /// Whether a line may have ended before it, in a grammar that minds lines.
    pub may_start_line: bool,
}

impl<L: Fn(usize, &str) -> Option<(Lexeme, Span)>> Scanned<'_, L> {
    /// The token that the general rules would give, unless it takes those to tell.
    ///
    /// With `SPARES_LEXER`, a token of one byte is taken unlexed. An editor learns from the lexer how far it has looked.
    #[inline(always)]
    pub fn uncontested<const SPARES_LEXER: bool>(
        &self,
        place: u32,
        parser: &mut impl Lookahead,
        mut pass_comment: impl FnMut(Token<usize>),
    ) -> Option<Uncontested> {
        let (tables, shortcuts) = (self.tables, self.tables.shortcuts.as_ref()?);
        let (mut offset, mut may_start_line, mut follows_comment) = (place as usize, false, false);
        loop {
            let byte = usize::from(*self.text.as_bytes().get(offset)?);
            let lead = shortcuts.leads[byte];
            if matches!(lead, Lead::Blank | Lead::Break) {
                (offset, may_start_line) = (offset + 1, may_start_line | (lead == Lead::Break));
                continue;
            }
            // The state comes late, so that no work has to wait for the reductions before it.
            if let Some(context) = &tables.contextual
                && shortcuts.rivals[context.specials_of_state.at(parser.state())][byte / 64] >> (byte % 64) & 1 == 1
            {
                return None;
            }
            let (lexeme, own) = match lead {
                Lead::Whole(kind) if SPARES_LEXER => (Lexeme::Token(kind.into()), Span::new(0, 1)),
                Lead::Rival => return None,
                _ => (self.lexer)(0, self.text.get(offset..)?)?,
            };
            let span = Span::new(offset as u32 + own.start, offset as u32 + own.end);
            match lexeme {
                Lexeme::Token(kind) if let Some(&doubt) = shortcuts.doubts.get(kind) => {
                    if doubt == Doubt::Other || (doubt == Doubt::Length && !parser.can_follow(kind)) {
                        return None;
                    }
                    let found = Found { kind, span, gap: place, next: span.end, follows_comment };
                    let may_start_line = tables.lines.is_some() && (may_start_line || own.start > 0);
                    return Some(Uncontested { found, doubt, may_start_line });
                }
                Lexeme::Token(kind) => {
                    pass_comment(Token { kind, span });
                    follows_comment = true;
                }
                Lexeme::Skip => {}
                Lexeme::Unfinished(_) | Lexeme::Invalid => return None,
            }
            (offset, may_start_line) = (span.end as usize, true);
        }
    }
}
