//! A lexer as a table, for names that are not ASCII.
//!
//! logos would write code for each of the hundreds of states of a Unicode class, and rustc takes seconds over that. So it
//! is given the class as all that is not ASCII, and where a match depends on that, this table has the last word.

use super::lexer::Lexeme;
use crate::text::Span;

/// The automaton of one layer.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'t> {
    /// A state is a cell with its entry of `lexemes`, and then one for each run of bytes that lead to one state. Such a
    /// cell has the last of the bytes, and the index of the state or else 0. A number is three bytes, the lowest first.
    pub cells: &'t [[u8; 4]],
    /// What has been found in a state.
    pub lexemes: &'t [Lexeme],
}

impl Exact<'_> {
    /// The longest match at the start of a text that is not empty.
    #[cold]
    pub fn first_lexeme(&self, text: &str) -> (Lexeme, Span) {
        let number = |cell: &[u8; 4]| (u32::from_le_bytes(*cell) >> 8) as usize;
        let (mut state, mut length, mut best) = (0, 0, None);
        for byte in text.bytes() {
            state = self.cells[state + 1..].iter().find(|run| byte <= run[0]).map_or(0, number);
            if state == 0 {
                break;
            }
            length += 1;
            let lexeme = self.lexemes[number(&self.cells[state])];
            best = if lexeme == Lexeme::Invalid { best } else { Some((lexeme, length)) };
        }
        let (lexeme, length) = best.unwrap_or((Lexeme::Invalid, text.ceil_char_boundary(length.max(1))));
        (lexeme, Span::from(0..length))
    }
}
