//! Diagnostics as people read them, through ariadne.
//!
//! ariadne is given an excerpt, not the file: it prints long lines whole, breaks lines at characters that we do not,
//! and passes control characters to the terminal.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Report, ReportKind};

use super::diagnostic::{Diagnostic, Severity};
use crate::sorting::sort_by_key;
use crate::text::{FileId, Source, Sources, Span, whole_characters};

/// Lines longer than this, in bytes, are cut down to the surroundings of their labels.
const LONG_LINE: usize = 160;
const CONTEXT: usize = 40;

impl Diagnostic {
    /// The message with an excerpt of the source, ending in a line break.
    ///
    /// # Panics
    /// If a label's file is not one of `sources`.
    pub fn render(&self, sources: &Sources, color: bool) -> String {
        let code = self.code.map(|code| format!("[{code}]")).unwrap_or_default();
        let (tint, escape) = match self.severity {
            Severity::Error => (Color::Red, "\x1b[1;31m"),
            Severity::Warning => (Color::Yellow, "\x1b[1;33m"),
            Severity::Note => (Color::Cyan, "\x1b[1;36m"),
        };
        let paint = |escape, text: &str| if color { format!("{escape}{text}\x1b[0m") } else { text.to_owned() };
        let mut out = paint(escape, &format!("{}{code}", self.severity.name()));
        out += &paint("\x1b[1m", &format!(": {}", printable(&self.message)));
        out.push('\n');
        out += &self.render_labels(sources, color.then_some(tint));

        let notes = self.notes.iter().map(|note| ("note", note));
        let helps = self.fixes.iter().map(|fix| &fix.message).chain(&self.helps).map(|help| ("help", help));
        for (kind, text) in notes.chain(helps) {
            out += &format!("  {}: {}\n", paint("\x1b[1;36m", kind), printable(text).replace('\n', "\n        "));
        }
        out.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    /// Writes the message to standard error, in colour if that is a terminal and `NO_COLOR` is not set.
    pub fn eprint(&self, sources: &Sources) {
        let color = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        // There is nowhere left to report a closed standard error.
        let _ = writeln!(io::stderr(), "{}", self.render(sources, color));
    }

    fn render_labels(&self, sources: &Sources, tint: Option<Color>) -> String {
        let mut files: Vec<FileId> = Vec::new();
        for label in &self.labels {
            if !files.contains(&label.file) {
                files.push(label.file);
            }
        }
        files.into_iter().map(|file| self.render_file(file, &sources[file], tint)).collect()
    }

    fn render_file(&self, file: FileId, source: &Source, tint: Option<Color>) -> String {
        let labels = self.labels.iter().enumerate().filter(|(_, label)| label.file == file);
        let source = labels.clone().fold(source, |source, (_, label)| source.form(label.basis));
        let mut labels: Vec<_> = labels.map(|(index, label)| (clamp(label.span, source), index, label)).collect();
        let (line, column) = source.line_and_column(labels[0].0.start as u32);
        sort_by_key(&mut labels, |(range, index, _)| (range.start, *index));
        let excerpt = Excerpt::new(source, labels.iter().flat_map(|(range, ..)| [range.start, range.end]));

        let config = Config::new().with_color(tint.is_some()).with_index_type(IndexType::Byte);
        let mut report = Report::build(ReportKind::Error, 0..0).with_config(config);
        for (range, index, label) in labels {
            let message = if label.message.is_empty() { "here".into() } else { printable(&label.message) };
            let mut label = ariadne::Label::new(excerpt.range(range)).with_message(message.replace('\n', " "));
            if let Some(tint) = tint {
                label = label.with_color(if index == 0 { tint } else { Color::Blue });
            }
            report.add_label(label);
        }
        let mut bytes = Vec::new();
        let text = ariadne::Source::from(excerpt.text);
        report.finish().write(Unnamed(text), &mut bytes).expect("writing to memory cannot fail");

        // Drop ariadne's title, and put the true place where it gives a place in the excerpt.
        let rendered = String::from_utf8_lossy(&bytes);
        let body = rendered.split_once('\n').map_or("", |(_, body)| body);
        let body = renumber(body, &excerpt.numbers);
        let Some((before, after)) = body.split_once('\0') else { return body };
        let after = after.trim_start_matches(|c: char| c == ':' || c == '?' || c.is_ascii_digit());
        format!("{before}{}:{line}:{column}{after}", printable(source.name()))
    }
}

/// A cache of one source, whose name is a mark that no printable text has.
struct Unnamed(ariadne::Source<String>);

impl ariadne::Cache<()> for Unnamed {
    type Storage = String;

    fn fetch(&mut self, _: &()) -> Result<&ariadne::Source<String>, impl fmt::Debug> {
        Ok::<_, ()>(&self.0)
    }

    fn display<'a>(&self, _: &'a ()) -> Option<impl fmt::Display + 'a> {
        Some('\0')
    }
}

/// A range that ariadne can take: forwards, inside the text, between characters, and not after the last line.
fn clamp(span: Span, source: &Source) -> Range<usize> {
    let text = source.text();
    let last = text.strip_suffix('\n').unwrap_or(text);
    let last = last.strip_suffix('\r').unwrap_or(last).len();
    let start = text.floor_char_boundary((span.start as usize).min(last));
    let start = start.min(source.line(source.line_index(start)).end as usize);
    let end = text.ceil_char_boundary((span.end as usize).clamp(start, last));
    whole_characters(text, start..start + text[start..end].trim_end_matches(['\n', '\r']).len())
}

/// Puts the file's line numbers in the margin, in place of the excerpt's.
fn renumber(rendered: &str, numbers: &[usize]) -> String {
    let width = |number: usize| number.to_string().len();
    let (old_width, new_width) = (width(numbers.len()), width(numbers[numbers.len() - 1]));
    let mut out = String::new();
    for line in rendered.lines() {
        let (mut margin, mut rest) = (String::new(), line.chars());
        while margin.chars().count() <= old_width
            && let Some(c) = rest.next()
        {
            if c == '\x1b' {
                out.push(c);
                out.extend(rest.by_ref().take_while(|&c| c != 'm').chain(['m']));
            } else {
                margin.push(c);
            }
        }
        match margin.trim().parse::<usize>().ok().and_then(|number| numbers.get(number - 1)) {
            Some(number) => out += &format!(" {number:>new_width$}"),
            None => out.extend(margin.chars().cycle().take(new_width + 1)),
        }
        out.extend(rest.chain(['\n']));
    }
    out
}

/// The lines that labels start or end on, with an empty line wherever others are left out.
#[derive(Default)]
struct Excerpt {
    text: String,
    /// The number in the file of each line of `text`.
    numbers: Vec<usize>,
    /// Where each end of a label is in `text`.
    offsets: BTreeMap<usize, usize>,
}

impl Excerpt {
    fn new(source: &Source, ends: impl Iterator<Item = usize>) -> Excerpt {
        let mut lines: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for end in ends {
            lines.entry(source.line_index(end)).or_default().push(end);
        }
        let mut excerpt = Excerpt::default();
        for (line, mut ends) in lines {
            if excerpt.numbers.last().is_some_and(|&previous| previous != line) {
                excerpt.text.push('\n');
                excerpt.numbers.push(line);
            }
            excerpt.numbers.push(line + 1);
            ends.sort_unstable();
            excerpt.push_line(source.text(), source.line(line).range(), &ends);
        }
        excerpt
    }

    fn push_line(&mut self, text: &str, line: Range<usize>, ends: &[usize]) {
        let is_long = line.len() > LONG_LINE;
        let mut from = line.start;
        for (index, &to) in ends.iter().chain([&line.end]).enumerate() {
            let part = &text[from..to];
            let head = if index == 0 { 0 } else { part.floor_char_boundary(CONTEXT) };
            let kept = if index == ends.len() { 0 } else { CONTEXT };
            let tail = part.ceil_char_boundary(part.len().saturating_sub(kept));
            if is_long && head < tail {
                self.text += &format!("{}…{}", printable(&part[..head]), printable(&part[tail..]));
            } else {
                self.text += &printable(part);
            }
            self.offsets.insert(to, self.text.len());
            from = to;
        }
        // The space gives a label at the end of the line something to point at.
        self.text += " \n";
    }

    fn range(&self, range: Range<usize>) -> Range<usize> {
        self.offsets[&range.start]..self.offsets[&range.end]
    }
}

/// Shows control characters, and those that would break or reorder a line, as something visible.
fn printable(text: &str) -> String {
    let show = |c: char| match c {
        '\t' | '\n' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{FFFD}'),
        '\x7f'..='\u{9f}' | '\u{200B}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}' => '\u{FFFD}',
        _ => c,
    };
    text.chars().map(show).collect()
}
