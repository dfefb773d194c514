//! What indentation says about brackets.
//!
//! A missing `}` shows only when the brackets run out, which may be hundreds of lines later. But the line after the
//! block is indented less, and does not start with a closer.

use super::survey::Survey;
use crate::parse::LOOK_BACK;
use crate::recovery::plan::Change;

/// How many edits are proposed.
const MOST_HINTS: usize = 24;

/// How many lines with no opener are asked whether a closer ends their bodies, and how far that is looked for.
const MOST_BARE_HEADERS: usize = 2;
const LOOK_AHEAD: usize = 20_000;

/// A line that is indented less than the one after it.
struct Header {
    indentation: usize,
    /// The kind of the last opener that it leaves open.
    opener: Option<usize>,
    /// The position of the first token under it.
    body: usize,
}

/// The first token after `at` that is back at the indentation of a header.
fn end_of_body(survey: &Survey<'_>, header: &Header, at: usize) -> Option<usize> {
    let mut lines = (at + 1..survey.len().min(at + LOOK_AHEAD)).filter(|&position| survey.starts_line(position));
    lines
        .find(|&line| survey.depth(line) <= header.indentation)
        .filter(|&line| survey.depth(line) == header.indentation)
}

/// Whether every line after that of an opener, up to `end` and as far back as is read, is indented under it.
pub(in crate::recovery) fn is_indented_up_to(survey: &Survey<'_>, opener: usize, end: usize) -> bool {
    let own = survey.last_line_start(opener.saturating_sub(LOOK_BACK)..=opener);
    let mut lines =
        ((opener + 1).max(end.saturating_sub(LOOK_BACK))..end).filter(|&position| survey.starts_line(position));
    own.is_some_and(|own| lines.all(|line| survey.depth(line) > survey.depth(own)))
}

/// Edits, from `floor` up to `at`, that would make the brackets agree with the indentation. The nearest come first.
pub(in crate::recovery) fn hints(survey: &Survey<'_>, floor: usize, at: usize) -> Vec<Change> {
    let terminals = survey.tables.terminals;
    if !survey.is_text() {
        return Vec::new();
    }
    let closes = |kind: usize| terminals.get(kind).map_or(&[][..], |info| info.closes);
    let mut closers = vec![Vec::new(); terminals.len() + 1];
    for (closer, info) in terminals.iter().enumerate() {
        info.closes.iter().for_each(|&opener| closers[opener].push(closer));
    }
    let closers_of = |opener: Option<usize>| opener.map_or(&[][..], |opener| &closers[opener]);
    let change = |at, delete, insert: Option<usize>| Change::new(at, delete, insert.as_slice());

    let mut hints = Vec::new();
    let mut headers: Vec<Header> = Vec::new();
    // The indentation of the line that is being read, and the positions of the openers that it has open.
    let (mut previous, mut open): (Option<usize>, Vec<usize>) = (None, Vec::new());
    for position in at.saturating_sub(LOOK_BACK)..=at {
        let kind = survey.kind(position);
        if survey.starts_line(position) {
            let (indentation, unclosed) = (survey.depth(position), std::mem::take(&mut open).pop());
            let opener = unclosed.map(|position| survey.kind(position));
            match previous.replace(indentation) {
                Some(before)
                    if indentation > before || (indentation == before && closers_of(opener).contains(&kind)) =>
                {
                    headers.push(Header { indentation: before, opener, body: position });
                }
                _ => {
                    hints.extend(
                        unclosed.filter(|&unclosed| unclosed + 1 == position).map(|unclosed| change(unclosed, 1, None)),
                    );
                    hints.extend(closers_of(opener).iter().map(|&closer| change(position, 0, Some(closer))));
                }
            }
            let mut is_matched = false;
            while let Some(header) = headers.pop_if(|header| header.indentation >= indentation) {
                let is_level = header.indentation == indentation;
                is_matched |= is_level;
                for &closer in closers_of(header.opener).iter().filter(|&&closer| !(is_level && closer == kind)) {
                    hints.push(change(position, 0, Some(closer)));
                    let is_alone = position < survey.len() && survey.starts_line(position + 1);
                    hints.extend((is_level && is_alone).then(|| change(position, 1, Some(closer))));
                }
            }
            hints.extend((!is_matched && !closes(kind).is_empty()).then(|| change(position, 1, None)));
        }
        if open.pop_if(|opener| closes(kind).contains(&survey.kind(*opener))).is_none() && !closers[kind].is_empty() {
            open.push(position);
        }
    }
    for header in headers.iter().rev().filter(|header| header.opener.is_none()).take(MOST_BARE_HEADERS) {
        let openers = end_of_body(survey, header, at).map_or(&[][..], |end| closes(survey.kind(end)));
        hints.extend(openers.iter().map(|&opener| change(header.body, 0, Some(opener))));
    }
    hints.retain(|hint| hint.at >= floor);
    hints.into_iter().rev().take(MOST_HINTS).collect()
}
