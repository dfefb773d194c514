//! Writes indented code.

use crate::{Grammar, Location};

/// Writes a line, with the arguments of `format!`.
macro_rules! write_line {
    ($out:expr, $($format:tt)*) => {
        $out.line(&format!($($format)*))
    };
}

pub(super) use write_line as line;

/// Indents after a line that ends in an opening bracket, and stops at one that starts with a closing bracket.
#[derive(Default)]
pub(super) struct Writer {
    code: String,
    depth: usize,
}

impl Writer {
    const WIDTH: usize = 120;

    pub fn line(&mut self, line: &str) {
        // The user's module may be private, and an included file cannot have an attribute for all of its items.
        if self.depth == 0 && ["pub ", "mod ", "impl TokenKind"].iter().any(|start| line.starts_with(start)) {
            self.code += "#[allow(unreachable_pub, unnameable_types)]\n";
        }
        if line.starts_with(['}', ']', ')']) {
            self.depth -= 1;
        }
        if !line.is_empty() {
            self.code += &"    ".repeat(self.depth);
        }
        self.code += line;
        self.code.push('\n');
        if line.ends_with(['{', '[', '(']) && !line.starts_with("//") {
            self.depth += 1;
        }
    }

    /// Writes a fixed text, whatever its own indentation.
    pub fn lines(&mut self, text: &str) {
        text.lines().for_each(|line| self.line(line.trim()));
    }

    /// Starts an item, after an empty line unless it is the first in its block.
    pub fn item(&mut self, line: &str) {
        if !self.code.ends_with("{\n") {
            self.line("");
        }
        self.line(line);
    }

    /// A static array of bytes, as a string. rustc takes far less time over that than over a list.
    pub fn bytes(&mut self, name: &str, bytes: &[u8]) {
        self.item("#[allow(clippy::octal_escapes)]");
        self.line(&format!("static {name}: [u8; {}] = *b\"\\", bytes.len()));
        for chunk in bytes.chunks(48) {
            let mut text = String::new();
            for &byte in chunk {
                match byte {
                    // At the start of a line rustc would drop a space, and the writer would take a closer for its own.
                    b' ' | b')' | b']' | b'}' => text += &format!(r"\x{byte:02x}"),
                    0 => text += r"\0",
                    _ => text.extend(byte.escape_ascii().map(char::from)),
                }
            }
            self.line(&(text + "\\"));
        }
        self.line("\";");
    }

    /// Writes a list between `open` and `close`, as many elements to a line as fit.
    pub fn list(&mut self, open: &str, elements: impl IntoIterator<Item = String>, close: &str) {
        let elements: Vec<String> = elements.into_iter().collect();
        let length: usize = elements.iter().map(|element| element.len() + 2).sum();
        if 4 * self.depth + open.len() + length + close.len() <= Writer::WIDTH {
            return self.line(&format!("{open}{}{close}", elements.join(", ")));
        }
        self.line(open);
        let mut row = String::new();
        for element in elements {
            if !row.is_empty() && 4 * self.depth + row.len() + element.len() >= Writer::WIDTH {
                self.line(std::mem::take(&mut row).trim_end());
            }
            row += &element;
            row += ", ";
        }
        self.line(row.trim_end());
        self.line(close);
    }

    pub fn finish(self) -> String {
        self.code
    }
}

/// An alternative as the grammar has it, on one line.
pub(super) fn written(grammar: &Grammar, location: Location) -> String {
    grammar.sources[location.file].text()[location.span.range()].split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Text from the grammar for a comment: on one line, and with nothing that changes the direction of writing.
pub(super) fn comment(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_graphic() || c == ' ' || c.escape_debug().len() == 1;
    text.chars().map(|c| if is_plain(c) { c.to_string() } else { c.escape_default().to_string() }).collect()
}

/// The same as a span of code in rustdoc.
pub(super) fn code_span(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", comment(text))
}
