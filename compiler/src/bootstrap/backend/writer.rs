//! Indented Tansy source.

pub struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    /// A module that opens with `summary` as a comment.
    pub fn new(summary: &str) -> Writer {
        Writer { text: format!("// {summary}\n//\n// Written by `tansy bootstrap`. Do not edit it.\n"), depth: 0 }
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n("    ", self.depth));
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    /// Lines that have an empty one before them.
    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        self.text.push('\n');
        self.line(text);
    }

    /// Writes `head {`, the inside, and `}`.
    pub fn braces(&mut self, head: impl AsRef<str>, inside: impl FnOnce(&mut Writer)) {
        if self.depth == 0 {
            self.text.push('\n');
        }
        self.line(format!("{} {{", head.as_ref()));
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.line("}");
    }

    /// A constant array with an item on each line. `declaration` is its name and its type.
    pub fn array(&mut self, comment: &str, declaration: &str, items: impl IntoIterator<Item = String>) {
        self.paragraph(format!("// {comment}\nconst {declaration} = ["));
        items.into_iter().for_each(|item| self.line(format!("    {item},")));
        self.line("];");
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// A string literal.
pub fn string(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{{{:X}}}", character as u32),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

pub fn joined(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn option(value: Option<impl ToString>) -> String {
    value.map_or("none".into(), |value| format!("some({})", value.to_string()))
}
