//! What people's slips cost, in bits: one more halves the chance. `docs/recovery.md` says how the numbers were fitted.

use super::slips::{Slip, Sort};
use crate::recovery::plan::Habit;

/// Something that makes a plan more or less likely. A plan has each to some amount, most often 0 or 1.
#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    /// The bits by which the mended tokens are less usual than the written ones, going by the rest of the input.
    Unusual,
    /// Likewise for the line breaks between them.
    OddBreaks,
    /// The mended text has two neighbouring tokens, spelt the same, somewhere else.
    Precedent,
    LeftOut(Sort),
    Spare(Sort),
    /// One token was typed for another, which is one slip and not two.
    Replaced,
    /// A slip that is more than its insertions and deletions.
    Slip(Slip),
    /// A misspelt keyword is used as a name nearby.
    KnownName,
    /// A word that a deleted quote leaves as a name is used nowhere else.
    UnknownName,
    /// Tokens that a string or a comment takes in, which would otherwise look like a gain.
    Absorbed,
    /// Text on the line is left as no token.
    FaultLeft,
    /// Doublings of the distance from the error.
    Distance,
    /// The indentation asks for the edit.
    Hint,
    /// It asks for nothing else, and the edit closes a block.
    SoleHint,
    /// Two edits are both brackets of a pair.
    Pair,
    /// They make a call of a line like `print x`.
    Command,
    /// An edit undoes the same slip as the one before.
    Again,
    /// The token at the error is left alone, and so is the place before it.
    Behind,
    /// A closer goes on a line that is blank.
    BlankLine,
    /// A closer goes before an operator.
    BeforeOperator,
    /// A closer ends brackets that change nothing.
    Needless,
    /// The last token of a line is deleted.
    Trailing,
    /// Signs that a new string has code in it.
    OddString,
    /// A terminator goes inside a line, or a separator after the first word of a statement.
    MidLine,
    /// The edit leaves nothing between two delimiters or brackets.
    Hollow,
    /// A keyword or a pair of brackets goes where a name would do as well, so it is only a value like `true`.
    StandIn,
    /// It deletes the whole input.
    NothingLeft,
    /// A quote is added to two, and the string has three at its other end.
    LongQuotes,
    /// Two lines are joined before a brace, which some put on a line of its own.
    LoneBrace,
    /// A token goes where there is a space.
    Spaced,
    /// A separator goes between a digit and a letter or a digit that touch.
    MidWord,
    /// An arrow is respelt, and not as a comparison. In a condition this counts against it three times over.
    Arrow,
}

pub(super) fn weight(factor: Factor) -> f32 {
    match factor {
        Factor::Unusual => 0.4,
        Factor::OddBreaks => 1.0,
        Factor::Precedent => -0.8,
        Factor::LeftOut(sort) => left_out_and_spare(sort).0,
        Factor::Spare(sort) => left_out_and_spare(sort).1,
        Factor::Replaced => 6.5,
        Factor::Slip(slip) => of_slip(slip),
        Factor::KnownName => 8.0,
        Factor::UnknownName => 4.0,
        Factor::Absorbed => 1.8,
        Factor::FaultLeft => 11.0,
        Factor::Distance => 0.2,
        Factor::Hint => -3.5,
        Factor::SoleHint => -4.0,
        Factor::Pair => 3.5,
        Factor::Command => -10.0,
        Factor::Again => -1.5,
        Factor::Behind => 1.0,
        Factor::BlankLine => -4.0,
        Factor::BeforeOperator => 0.5,
        Factor::Needless => 6.0,
        Factor::Trailing => -4.0,
        Factor::OddString => 3.0,
        Factor::MidLine => 4.0,
        Factor::Hollow => 5.5,
        Factor::StandIn => 5.0,
        Factor::NothingLeft => 12.0,
        Factor::LongQuotes => -12.0,
        Factor::LoneBrace => -9.0,
        Factor::Spaced => -2.5,
        Factor::MidWord => 3.0,
        Factor::Arrow => -2.5,
    }
}

fn left_out_and_spare(sort: Sort) -> (f32, f32) {
    match sort {
        Sort::Terminator => (2.0, 5.5),
        Sort::Separator => (3.5, 8.5),
        Sort::Closer => (2.0, 6.0),
        Sort::Opener => (6.0, 16.5),
        Sort::Mark => (6.0, 8.5),
        Sort::Operator => (8.0, 6.0),
        Sort::Keyword => (7.0, 10.5),
        // What a person typed is seldom the spare part.
        Sort::Value => (11.5, 11.0),
        Sort::Junk => (0.0, 5.5),
    }
}

fn of_slip(slip: Slip) -> f32 {
    match slip {
        Slip::Typo => -5.5,
        Slip::Similar => 8.0,
        Slip::Undoubled => 1.0,
        Slip::Confused(Sort::Closer) => 2.0,
        Slip::Confused(Sort::Separator) => 2.5,
        Slip::Confused(Sort::Opener) => 11.0,
        Slip::Confused(_) => 5.0,
        Slip::Spare => 0.0,
        Slip::Doubled => 5.5,
        Slip::EmptyPair => 6.0,
        Slip::Product => 2.5,
        Slip::BrokenOff => 11.0,
        Slip::AsMeant => 12.0,
        Slip::Misaligned => 4.0,
        Slip::JoinedLines => 9.0,
        Slip::Habit(Habit::Foreign | Habit::Lacking) => -7.0,
        Slip::Habit(Habit::Comment(_)) => 0.0,
        Slip::Habit(Habit::Swapped) => 1.0,
        Slip::Habit(Habit::Parted) => 11.5,
        Slip::Habit(Habit::RunTogether) => 2.5,
        Slip::Habit(Habit::LeadingZero) => 0.0,
        Slip::Habit(Habit::Unquoted) => 0.0,
        Slip::Habit(Habit::Unescaped) => 8.0,
        Slip::Habit(Habit::MisplacedQuote) => 1.5,
        Slip::Habit(Habit::EmptyQuotes) => 2.0,
        Slip::Habit(Habit::MixedQuotes) => 5.0,
        Slip::Habit(Habit::MissingQuote) => 8.0,
        Slip::Habit(Habit::SpareQuote) => 10.5,
        Slip::Other => 0.0,
    }
}

// A list of terminal names was typed by nobody, so any token is as likely to be wrong as any other.

/// That a token of such a list was left out, added or replaced.
pub(super) const NOISE: f32 = 9.0;
/// Taken off if it is a closer, a separator or a terminator that was left out.
pub(super) const NOISE_FORGOTTEN: f32 = -3.0;
/// For each doubling of the distance from the error.
pub(super) const NOISE_DISTANCE: f32 = 0.3;
