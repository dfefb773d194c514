//! Tokens: from a text to what the parser reads next.
//!
//! A [`Lexer`] matches patterns. A [`Supply`] gives the next token of the text, from a list or by asking the lexer. The
//! [`Reader`] adds the tokens that line ends and indentation stand for. It is the one seam between tokens and parsing:
//! it may ask the parser what can follow, and all that it remembers is a [`Cursor`], so going back is free.

mod exact;
mod faults;
mod indentation;
mod lexer;
mod reader;
mod scanned;
mod shortcut;
mod supply;
mod until;

pub use self::exact::Exact;
pub use self::faults::scan;
pub(crate) use self::faults::{Fault, Flaw, Meant, fault_at, scan_from, unknown_word};
pub use self::indentation::Blocks;
pub use self::lexer::{Kind, Lexeme, Lexer, Token, finish, first_lexeme};
pub(crate) use self::reader::{Cursor, Read, Reader};
pub(crate) use self::scanned::Scanned;
pub(crate) use self::shortcut::Uncontested;
pub(crate) use self::supply::{Found, Listed, Lookahead, Supply};
pub use self::until::{Automaton, Until};
