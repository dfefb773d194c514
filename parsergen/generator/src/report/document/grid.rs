//! Rows and columns of plain text, and how they are fitted to a page.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// The space between two columns.
pub(super) const GAP: usize = 2;

pub(super) struct Grid {
    pub header: Vec<String>,
    /// Each is as long as the header.
    pub rows: Vec<Vec<String>>,
    /// Set for ACTION and GOTO, whose first column has the states.
    pub first_goto: Option<usize>,
}

/// A grid, or some of its columns, no wider than a page.
pub(super) struct Fitted<'g> {
    pub widths: Vec<usize>,
    /// The header, and then the rows. A row with wrapped cells takes several.
    pub lines: Vec<Vec<&'g str>>,
    pub first_goto: Option<usize>,
}

impl Grid {
    /// ACTION and GOTO are cut into bands of columns. In any other grid, the widest columns are wrapped.
    pub fn fit(&self, page: usize) -> Vec<Fitted<'_>> {
        let mut widths: Vec<usize> = self.header.iter().map(|title| width(title)).collect();
        for row in &self.rows {
            for (column, cell) in row.iter().enumerate() {
                if cell.len() > widths[column] {
                    widths[column] = widths[column].max(width(cell));
                }
            }
        }
        match self.first_goto {
            Some(first_goto) => self.bands(&widths, first_goto, page),
            None => vec![self.wrapped(widths, page)],
        }
    }

    fn bands(&self, widths: &[usize], first_goto: usize, page: usize) -> Vec<Fitted<'_>> {
        let (mut bands, mut start) = (Vec::new(), 1);
        while start < widths.len() {
            // The two rules between the groups of columns take a gap each.
            let (mut end, mut used) = (start + 1, widths[0] + widths[start] + 3 * GAP);
            while end < widths.len() && used + GAP + widths[end] <= page {
                (used, end) = (used + GAP + widths[end], end + 1);
            }
            let is_whole = end - start + 1 == widths.len();
            let rows = self.rows.iter().filter(|row| is_whole || row[start..end].iter().any(|cell| !cell.is_empty()));
            let lines = [&self.header].into_iter().chain(rows);
            bands.push(Fitted {
                widths: [&widths[..1], &widths[start..end]].concat(),
                lines: lines.map(|row| row[..1].iter().chain(&row[start..end]).map(String::as_str).collect()).collect(),
                first_goto: Some(first_goto.clamp(start, end) - start + 1),
            });
            start = end;
        }
        bands
    }

    fn wrapped(&self, mut widths: Vec<usize>, page: usize) -> Fitted<'_> {
        const NARROWEST: usize = 24;

        let room = page.saturating_sub(GAP * (widths.len() - 1));
        let fits = |limit: &usize| widths.iter().map(|width| width.min(limit)).sum::<usize>() <= room;
        let limit = (NARROWEST..=page).rev().find(fits).unwrap_or(NARROWEST);
        widths.iter_mut().for_each(|width| *width = limit.min(*width));

        let mut lines: Vec<Vec<&str>> = Vec::new();
        for row in [&self.header].into_iter().chain(&self.rows) {
            let first = lines.len();
            lines.push(row.iter().map(String::as_str).collect());
            for (column, cell) in row.iter().enumerate().filter(|(_, cell)| cell.len() > limit) {
                for (offset, part) in wrap(cell, limit).into_iter().enumerate() {
                    if first + offset == lines.len() {
                        lines.push(vec![""; row.len()]);
                    }
                    lines[first + offset][column] = part;
                }
            }
        }
        Fitted { widths, lines, first_goto: None }
    }
}

/// The columns that a text takes in a terminal, once it is made [`visible`].
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(|c| c.encode_utf8(&mut [0; 4]).width()).sum() }
}

/// Breaks a text at spaces. A word that is wider than the limit has a line to itself.
pub(in crate::report) fn wrap(text: &str, limit: usize) -> Vec<&str> {
    let (mut lines, mut rest) = (Vec::new(), text);
    while rest.len() > limit {
        let mut end = rest.floor_char_boundary(limit);
        if !rest[..end].is_ascii() {
            end = rest.char_indices().nth(limit).map_or(rest.len(), |(end, _)| end);
        }
        if end == rest.len() {
            break;
        }
        let before = if rest[end..].starts_with(' ') { Some(end) } else { rest[..end].rfind(' ') };
        let Some(space) = before.or_else(|| Some(end + rest[end..].find(' ')?)) else { break };
        lines.push(&rest[..space]);
        rest = &rest[space + 1..];
    }
    lines.push(rest);
    lines
}

/// Puts a picture in the place of each control character, which would break a line or steer a terminal.
pub(in crate::report) fn visible(text: &str) -> Cow<'_, str> {
    // A plain loop, since a build script runs this over megabytes, unoptimised. 0xC2 starts the C1 controls.
    let (bytes, mut index) = (text.as_bytes(), 0);
    while index < bytes.len() && !matches!(bytes[index], ..0x20 | 0x7f | 0xc2) {
        index += 1;
    }
    if index == bytes.len() {
        return text.into();
    }
    let picture = |c: char| match c {
        '\0'..' ' => char::from_u32('␀' as u32 + c as u32).unwrap_or(c),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(picture).collect()
}
