//! Where the end of a line, or whole lines, seem to be missing, as in a file that is being typed.
//!
//! An item is what starts with a line that is not indented, such as a function.

use std::ops::Range;

use super::survey::Survey;
use crate::tables::{Role, TerminalInfo};

/// How many tokens are read to either side.
const REACH: usize = 4_000;
/// How many lines are asked how lines end.
const SAMPLE: usize = 40;

/// Whether the line before a position ends with no mark, in a text most of whose lines have one, and heads no body.
pub(in crate::recovery) fn follows_unfinished_line(survey: &Survey<'_>, position: usize) -> bool {
    let is_marked = |line: usize| survey.is(line - 1, |info| info.is_delimiter() || info.is_brace());
    if !has_free_lines(survey) || position == 0 || !survey.starts_line(position) || is_marked(position) {
        return false;
    }
    let starts_line = |&at: &usize| survey.starts_line(at);
    let header =
        (position.saturating_sub(REACH)..position).rfind(starts_line).filter(|&at| survey.is(at, |it| it.is_keyword()));
    let is_body = header.is_some_and(|at| survey.depth(at) < survey.depth(position))
        && survey.is(position - 1, |it| it.is_closer() || it.is_keyword());
    if is_body || nesting(survey, position) > 0 {
        return false;
    }
    let before = (position.saturating_sub(REACH).max(1)..position).rev().filter(starts_line).take(SAMPLE / 2);
    let after = (position + 1..=survey.len().min(position + REACH)).filter(starts_line).take(SAMPLE / 2);
    before.chain(after).map(|line| if is_marked(line) { 1 } else { -2 }).sum::<i32>() > 0
}

/// Whether a line was left unfinished earlier in the statement of a position. It may have taken in the lines after it.
pub(in crate::recovery) fn is_in_unfinished_statement(survey: &Survey<'_>, position: usize) -> bool {
    const LONGEST_STATEMENT: usize = 400;

    let mut depth = 0;
    for at in (position.saturating_sub(LONGEST_STATEMENT)..position).rev() {
        depth -= nesting(survey, at);
        if depth < 0 || (depth == 0 && survey.is(at, |info| info.role == Role::Terminator)) {
            break;
        }
        if depth == 0 && follows_unfinished_line(survey, at) && !survey.is(at - 1, |info| info.is_closer()) {
            return true;
        }
    }
    false
}

/// The item around the line end before a position, if its braces do not pair up.
pub(in crate::recovery) fn uneven_item(survey: &Survey<'_>, position: usize) -> Option<Range<usize>> {
    let is_bracket = |info: &TerminalInfo<'_>| info.role == Role::BlockBracket && (info.is_closer() || info.is_brace());
    let starts_item = |&at: &usize| survey.starts_line(at) && survey.depth(at) == 0 && !survey.is(at, is_bracket);
    let start = (position.saturating_sub(REACH)..position).rfind(starts_item).filter(|_| has_free_lines(survey))?;
    let end = (position..=survey.len().min(position + REACH)).find(starts_item)?;
    let is_uneven = |positions: Range<usize>| positions.map(|at| nesting(survey, at)).sum::<isize>() != 0;
    // In a careless text a line that is not indented may start no item.
    (is_uneven(start..end) && (survey.len() > REACH || is_uneven(0..survey.len()))).then_some(start..end)
}

/// Whether the indentation jumps before a position of an item, in a way that the braces do not explain.
pub(in crate::recovery) fn follows_lost_lines(survey: &Survey<'_>, item: &Range<usize>, position: usize) -> bool {
    let (mut open, mut line) = (Vec::new(), item.start);
    for at in item.start..position {
        line = if survey.starts_line(at) { at } else { line };
        match nesting(survey, at) {
            1 => open.push(survey.depth(line)),
            -1 => drop(open.pop()),
            _ => {}
        }
    }
    let (own, next) = (survey.depth(line), survey.depth(position));
    let is_explained = match open.last() {
        Some(&header) if nesting(survey, position) < 0 => next == header,
        Some(&header) if header == own => next > own,
        _ => next == own,
    };
    survey.starts_line(position) && !is_explained
}

/// Whether indentation is the author's own, and so is evidence.
fn has_free_lines(survey: &Survey<'_>) -> bool {
    survey.is_text() && survey.tables.lines.is_none_or(|lines| lines.layout.is_none())
}

fn nesting(survey: &Survey<'_>, position: usize) -> isize {
    let is_closer = survey.is(position, |info| info.is_closer());
    if survey.is(position, |info| info.is_brace()) { 1 - 2 * isize::from(is_closer) } else { 0 }
}
