//! What the text shows, apart from the parse: its tokens and lines, and how its brackets and indentation agree.

mod balance;
mod gaps;
mod indentation;
mod survey;

pub(super) use self::balance::Balance;
pub(super) use self::gaps::{follows_lost_lines, follows_unfinished_line, is_in_unfinished_statement, uneven_item};
pub(super) use self::indentation::{hints, is_indented_up_to};
pub(super) use self::survey::Survey;
