//! What indentation says about brackets.
//!
//! A missing `}` shows only when the brackets run out, which may be hundreds of lines later. But the line after the
//! block is indented less, and does not start with a closer.

use super::{Change, Recoverer};

/// How many tokens before the error are read.
const LOOK_BACK: usize = 4_000;
/// How many edits are proposed.
const MOST_HINTS: usize = 24;

/// A line that is indented less than the one after it.
struct Header {
    indentation: usize,
    /// The kind of its last token.
    last: usize,
}

impl Recoverer<'_> {
    /// Edits, at or before `at`, that would make the brackets agree with the indentation. The nearest come first.
    pub(super) fn indentation_hints(&self, at: usize) -> Vec<Change> {
        let (stream, terminals) = (&self.stream, self.tables.terminals);
        if !stream.is_text() {
            return Vec::new();
        }
        let closes = |kind: usize| terminals.get(kind).map_or(&[][..], |info| info.closes);
        let closers = |opener: usize| (0..terminals.len()).filter(move |&closer| closes(closer).contains(&opener));
        let insert = |at, terminal| Change { at, delete: 0, insert: vec![terminal] };
        let replace = |at, terminal| Change { at, delete: 1, insert: vec![terminal] };
        let delete = |at| Change { at, delete: 1, insert: Vec::new() };

        let mut hints = Vec::new();
        let mut headers: Vec<Header> = Vec::new();
        let mut previous = None;
        for line in (at.saturating_sub(LOOK_BACK)..=at).filter(|&position| stream.starts_line(position)) {
            let (indentation, first) = (width(stream.indentation(line)), stream.kind(line));
            let Some(previous) = previous.replace(indentation) else { continue };
            let last = stream.kind(line - 1);
            let opens = closers(last).next().is_some();
            if indentation > previous || (opens && indentation == previous && closes(first).contains(&last)) {
                headers.push(Header { indentation: previous, last });
            } else if opens && !terminals[last].literal.is_some_and(|text| text.ends_with([')', ']', '}'])) {
                hints.extend([delete(line - 1)].into_iter().chain(closers(last).map(|closer| insert(line, closer))));
            }
            let mut is_matched = false;
            while let Some(header) = headers.pop_if(|header| header.indentation >= indentation) {
                if header.indentation == indentation && closes(first).contains(&header.last) {
                    is_matched = true;
                    continue;
                }
                for closer in closers(header.last) {
                    hints.push(insert(line, closer));
                    hints.extend(
                        (header.indentation == indentation && stream.starts_line(line + 1) && line < stream.len())
                            .then(|| replace(line, closer)),
                    );
                }
                is_matched |= header.indentation == indentation;
            }
            hints.extend((!is_matched && !closes(first).is_empty()).then(|| delete(line)));
        }
        hints.retain(|hint| hint.at >= self.floor.1);
        hints.into_iter().rev().take(MOST_HINTS).collect()
    }
}

fn width(indentation: &str) -> usize {
    indentation.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum()
}
