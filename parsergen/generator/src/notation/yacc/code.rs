//! Finds the end of code in C, C++ or Go, whose braces may hide in strings, characters and comments.

/// Something that never ends: its offset, and what it is.
pub(super) type Unclosed = (usize, &'static str);

/// The offset after the `}` that matches the `{` at `open`.
pub(super) fn skip_braces(text: &str, open: usize) -> Result<usize, Unclosed> {
    let (mut at, mut depth) = (open, 0);
    loop {
        at = match &text.as_bytes()[at..] {
            [] => return Err((open, "block of code")),
            [b'}', ..] if depth == 1 => return Ok(at + 1),
            // `<%` and `%>` are C's other spellings of the braces.
            [b'<', b'<', ..] => at + 2,
            rest @ ([b'{', ..] | [b'<', b'%', ..]) => {
                depth += 1;
                at + if rest[0] == b'{' { 1 } else { 2 }
            }
            rest @ ([b'}', ..] | [b'%', b'>', ..]) if depth > 1 => {
                depth -= 1;
                at + if rest[0] == b'}' { 1 } else { 2 }
            }
            _ => skip_piece(text, at)?,
        };
    }
}

/// The offset after the `%}` that ends the prologue at `open`.
pub(super) fn skip_prologue(text: &str, open: usize) -> Result<usize, Unclosed> {
    let mut at = open + "%{".len();
    loop {
        at = match text.as_bytes()[at..] {
            [] => return Err((open, "prologue")),
            [b'%', b'}', ..] => return Ok(at + 2),
            _ => skip_piece(text, at)?,
        };
    }
}

/// The offset after the comment at `at`, if one starts there.
pub(super) fn skip_comment(text: &str, at: usize) -> Option<Result<usize, Unclosed>> {
    match text.as_bytes()[at..] {
        [b'/', b'*', ..] => Some(after(text, at + 2, "*/").ok_or((at, "comment"))),
        [b'/', b'/', ..] => Some(Ok(after(text, at, "\n").unwrap_or(text.len()))),
        _ => None,
    }
}

/// The offset after the closing quote of the string or character at `open`, if it is on the same line.
pub(super) fn skip_quoted(text: &str, open: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = open + 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[open] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn after(text: &str, from: usize, closer: &str) -> Option<usize> {
    text[from..].find(closer).map(|found| from + found + closer.len())
}

/// Skips a comment, a literal, a word or one byte.
fn skip_piece(text: &str, at: usize) -> Result<usize, Unclosed> {
    let bytes = text.as_bytes();
    if let Some(end) = skip_comment(text, at) {
        // In C a backslash joins the next line to a line comment.
        let mut end = end?;
        while bytes[at + 1] == b'/' && bytes[..end].ends_with(b"\\\n") && end < text.len() {
            end = after(text, end, "\n").unwrap_or(text.len());
        }
        return Ok(end);
    }
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match bytes[at] {
        b'"' => skip_quoted(text, at).ok_or((at, "string")),
        // A lone apostrophe is prose after `#error`, or a lifetime.
        b'\'' => Ok(skip_quoted(&text[..text.ceil_char_boundary((at + 16).min(text.len()))], at).unwrap_or(at + 1)),
        b'`' => after(text, at + 1, "`").ok_or((at, "raw string")),
        b'0'..=b'9' => {
            // C++ writes 1'000.
            let is_separator =
                |end: usize| bytes[end] == b'\'' && bytes.get(end + 1).is_some_and(u8::is_ascii_hexdigit);
            Ok((at..bytes.len()).find(|&end| !is_word(&bytes[end]) && !is_separator(end)).unwrap_or(bytes.len()))
        }
        byte if is_word(&byte) => {
            let end = at + bytes[at..].iter().take_while(|byte| is_word(byte)).count();
            let is_raw = matches!(&text[at..end], "R" | "LR" | "uR" | "UR" | "u8R") && bytes.get(end) == Some(&b'"');
            match bytes[end..].iter().take(18).position(|&byte| byte == b'(').filter(|_| is_raw) {
                Some(length) => {
                    after(text, end + length, &format!("){}\"", &text[end + 1..end + length])).ok_or((at, "raw string"))
                }
                None => Ok(end),
            }
        }
        _ => Ok(at + 1),
    }
}
