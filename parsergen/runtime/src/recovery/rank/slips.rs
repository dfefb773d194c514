//! The slip that would turn the mended input into what was written.

use crate::recovery::evidence::Survey;
use crate::recovery::plan::{Change, Habit, Side};
use crate::tables::{Role, Tables, TerminalInfo};
use crate::text::{habits, typos};
use crate::tokens::Meant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::recovery) enum Slip {
    /// A keyword was misspelt.
    Typo,
    /// An operator had a character too many or too few, or a keyword was typed for one like it.
    Similar,
    /// An operator was typed once where it should be twice.
    Undoubled,
    /// A character was typed for one that is near it or like it, of this sort.
    Confused(Sort),
    /// A delimiter or a keyword was doubled, or a separator ended its list.
    Spare,
    /// Other punctuation was doubled.
    Doubled,
    /// A pair of brackets with nothing in it was added or left out.
    EmptyPair,
    /// A product was written as in mathematics.
    Product,
    /// A line was not finished.
    BrokenOff,
    /// Text that is no token was meant as the lexer guessed.
    AsMeant,
    /// A line was indented wrongly.
    Misaligned,
    /// A line was ended too soon.
    JoinedLines,
    Habit(Habit),
    /// Tokens were left out or added.
    Other,
}

/// The sorts of token that people treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::recovery) enum Sort {
    Terminator,
    Separator,
    Closer,
    Opener,
    Operator,
    /// Other punctuation.
    Mark,
    Keyword,
    /// A name, a number, a string or the like.
    Value,
    /// Text that is no token.
    Junk,
}

impl Sort {
    /// That of a token of the text. An unclosed string is a value still.
    pub fn at(survey: &Survey<'_>, position: usize) -> Sort {
        let is_value = survey.fault(position).is_some_and(|fault| matches!(fault.meant, Meant::Terminal(_)));
        if is_value { Sort::Value } else { Sort::of(survey.tables, survey.kind(position)) }
    }

    pub fn of(tables: &Tables<'_>, kind: usize) -> Sort {
        let Some(info) = tables.terminals.get(kind) else { return Sort::Junk };
        match info.role {
            _ if info.is_closer() => Sort::Closer,
            _ if info.is_keyword() => Sort::Keyword,
            // A line end that the layout makes is no more forgotten than a word is.
            Role::Terminator if info.literal.is_none() => Sort::Keyword,
            Role::Terminator => Sort::Terminator,
            Role::Separator => Sort::Separator,
            Role::Bracket | Role::BlockBracket => Sort::Opener,
            Role::Operator => Sort::Operator,
            Role::Other if info.literal.is_some() => Sort::Mark,
            Role::Other => Sort::Value,
        }
    }
}

impl Slip {
    pub fn of(survey: &Survey<'_>, change: &Change) -> Slip {
        let (tables, at) = (survey.tables, change.at);
        let layout = tables.lines.and_then(|lines| lines.layout);
        let is_meant = |terminal| survey.fault(at).is_some_and(|fault| fault.meant == Meant::Terminal(terminal));
        match (change.habit(), change.delete, &change.insert[..]) {
            (Some(habit), ..) => Slip::Habit(habit),
            (_, 1, []) if is_spare(survey, at) => Slip::Spare,
            _ if !survey.is_text() => Slip::Other,
            (_, 1, []) if is_doubled(survey, at) => Slip::Doubled,
            (_, 2, []) if survey.is(at + 1, |info| info.closes.contains(&survey.kind(at))) => Slip::EmptyPair,
            (_, 0, &[opener, closer]) if tables.terminals[closer].closes.contains(&opener) => Slip::EmptyPair,
            _ if matches!(change.side, Side::Realigned | Side::Outdented) => Slip::Misaligned,
            _ if change.side == Side::Joined => Slip::JoinedLines,
            (_, 0, &[terminal])
                if layout.is_some_and(|it| terminal == it.indent || terminal == it.dedent)
                    && change.side == Side::After =>
            {
                Slip::Misaligned
            }
            (_, 0, &[terminal])
                if tables.terminals[terminal].literal == Some(habits::TIMES) && is_product(survey, at) =>
            {
                Slip::Product
            }
            (_, 0, [_, _, ..]) if survey.starts_line(at) && change.side == Side::Before => Slip::BrokenOff,
            (_, 1, &[terminal]) if is_meant(terminal) => Slip::AsMeant,
            // Whoever types a keyword has most often meant it.
            (_, 1, &[terminal]) if survey.is(at, |info| info.is_keyword() && info.fallback.is_none()) => {
                let is_like = |meant| typos(survey.text(at), meant).is_some() || have_one_stem(survey.text(at), meant);
                if tables.terminals[terminal].literal.is_some_and(is_like) { Slip::Similar } else { Slip::Other }
            }
            (_, 1, &[terminal]) => {
                resemblance(survey.text(at), &tables.terminals[terminal], Sort::of(tables, terminal))
            }
            _ => Slip::Other,
        }
    }
}

/// Whether a number or a closer touches a word, as in `4ac` and `(a + b)c`.
fn is_product(survey: &Survey<'_>, at: usize) -> bool {
    let is_factor =
        |left| survey.text(left).starts_with(|c: char| c.is_ascii_digit()) || survey.is(left, |it| it.is_closer());
    at.checked_sub(1).is_some_and(is_factor)
        && survey.gap(at).is_empty()
        && survey.text(at).starts_with(char::is_alphanumeric)
}

/// As `else` and `elif` have.
fn have_one_stem(typed: &str, meant: &str) -> bool {
    typed.len() > 2 && typed.get(..2) == meant.get(..2) && (typed.len()..=typed.len() + 2).contains(&meant.len())
}

fn resemblance(typed: &str, meant: &TerminalInfo<'_>, sort: Sort) -> Slip {
    let Some(meant) = meant.literal else { return Slip::Other };
    if meant.starts_with(char::is_alphabetic) || meant.len() > 3 {
        // Two letters have no room for a typo, except to be swapped or to gain one.
        let is_swapped = meant.len() == 2 && typed.chars().eq(meant.chars().rev());
        return if is_swapped || typos(typed, meant).is_some() { Slip::Typo } else { Slip::Other };
    }
    let is_similar = typed.len() != meant.len() && (typed.contains(meant) || meant.contains(typed));
    match typed.len() <= 4 && strsim::osa_distance(typed, meant) == 1 {
        true if habits::is_half(typed, meant) => Slip::Undoubled,
        true if is_similar && !typed.is_empty() => Slip::Similar,
        true if habits::are_confused(typed, meant) => Slip::Confused(sort),
        _ => Slip::Other,
    }
}

fn is_doubled(survey: &Survey<'_>, at: usize) -> bool {
    let is_same = |other: usize| survey.kind(other) == survey.kind(at);
    survey.is(at, |info| info.literal.is_some()) && (is_same(at + 1) || is_same(at.wrapping_sub(1)))
}

fn is_spare(survey: &Survey<'_>, at: usize) -> bool {
    let ends_list = survey.is(at + 1, |next| next.is_closer() || next.role == Role::Terminator);
    let is_repeated =
        |other: usize| survey.is_text() && survey.text(other) == survey.text(at) && survey.is(at, |it| it.is_keyword());
    (survey.is(at, |info| info.is_delimiter()) && (is_doubled(survey, at) || ends_list)) || is_repeated(at + 1)
}

/// Whether two changes add, drop or exchange both brackets of a pair, which people do out of habit.
pub(super) fn is_pair(survey: &Survey<'_>, changes: &[Change]) -> bool {
    let bracket = |change: &Change| match (change.delete, &change.insert[..]) {
        (0 | 1, &[terminal]) => Some(terminal),
        (1, []) => Some(survey.kind(change.at)),
        _ => None,
    };
    let [first, second] = changes else { return false };
    let (Some(opener), Some(closer)) = (bracket(first), bracket(second)) else { return false };
    (first.delete, first.insert.len()) == (second.delete, second.insert.len())
        && survey.tables.is(closer, |closer| {
            closer.closes.contains(&opener) && (closer.role == Role::BlockBracket || survey.is_text())
        })
}
