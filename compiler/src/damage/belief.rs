//! Whether a repair is what the author meant. The parser knows what parses, and this adds what is known of Tansy.

use parsergen_runtime::{FileId, Strategy, SyntaxError};

use crate::syntax::{self, TokenKind};

/// How far to believe what recovery did about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Belief {
    /// It is what the author meant, as with a `;` at the end of a line.
    Sure,
    /// The parser is sure of its edit, such as the place for a `)`, but only the types can tell. If the function
    /// then checks the repair stands, and otherwise it was a guess.
    OnTrial,
    Guess,
}

pub(super) fn belief(text: &str, error: &SyntaxError) -> Belief {
    if let Some(offset) = lacks_semicolon(error).filter(|&offset| looks_finished(text, offset)) {
        let is_doubtful = is_bare(text, error, offset) || is_floor_division(&text[offset..]);
        return match text[offset..].trim_start().starts_with('}') {
            _ if is_doubtful => Belief::Guess,
            // The call may have been meant as the function's result.
            true => Belief::OnTrial,
            false => Belief::Sure,
        };
    }
    // The next line is indented as if it went on with this one.
    if lacks_semicolon(error).is_some_and(|offset| text[offset..].trim_start_matches(' ').starts_with('\n')) {
        return Belief::Guess;
    }
    if let ([edit], Strategy::Repair) = (&error.edits[..], error.strategy)
        && (edit.at, edit.delete) == (error.at, 0)
        && edit.insert == ["\")\""]
        && has_one_place_to_close(text, edit.span.end as usize)
    {
        return Belief::OnTrial;
    }
    if !error.fix.as_ref().is_some_and(|fix| fix.certain) {
        return Belief::Guess;
    }
    if error.strategy == Strategy::Rule && text[error.span.range()].starts_with(": ") {
        return Belief::Guess; // A doubled `:`, and no `::`.
    }
    // `if some(x) = value` lacks its `let`, and means no comparison.
    if &text[error.span.range()] == "=" && error.strategy == Strategy::Rule {
        let condition = text[..error.span.start as usize].rsplit(['\n', '{', '}', ';']).next().unwrap_or_default();
        let left = condition.split_whitespace().find(|word| !matches!(*word, "if" | "else" | "while"));
        let is_pattern = left.is_some_and(|left| left.starts_with("some(") || left.contains(char::is_uppercase));
        let is_value = condition.trim_start().starts_with("let ") || condition.trim_start().starts_with("var ");
        return if is_value || (is_pattern && condition.trim_end().ends_with(')')) {
            Belief::Guess
        } else {
            Belief::OnTrial
        };
    }
    let ([edit], Strategy::Repair, false) = (&error.edits[..], error.strategy, is_lexical(error)) else {
        return Belief::Sure;
    };
    let mark = edit.insert.first().map_or(&text[edit.span.range()], |terminal| terminal.trim_matches('"'));

    let follows_operand = error.expected.iter().any(|terminal| terminal == "\"+\"");
    match mark {
        // `set` is no slip for `let`.
        "let" if edit.delete > 0 && !text[edit.span.range()].contains(['l', 'L']) => Belief::Guess,
        _ if edit.delete > 0 && !edit.insert.is_empty() => Belief::Sure, // A misspelt keyword.
        "," if edit.delete == 0 && splits_a_number(text, edit.span.end as usize) => Belief::Guess,
        ";" if edit.delete > 0 => Belief::Sure, // A doubled one.
        // `Point origin` has its type first.
        ":" if last_word(&text[..edit.span.start as usize]).starts_with(char::is_uppercase) => Belief::Guess,
        ";" | "," | ")" | "]" | "{" | "}" | "in" => Belief::OnTrial,
        // Another operator or keyword would parse too, and might well check.
        _ if follows_operand || mark.starts_with(char::is_alphabetic) => Belief::Guess,
        _ => Belief::OnTrial,
    }
}

pub(super) fn is_lexical(error: &SyntaxError) -> bool {
    error.to_diagnostic(FileId::default()).code == Some("token")
}

/// Where the repair inserts a `;`, if that is all it does.
fn lacks_semicolon(error: &SyntaxError) -> Option<usize> {
    let ([edit], Strategy::Repair) = (&error.edits[..], error.strategy) else { return None };
    (edit.delete == 0 && edit.insert == ["\";\""]).then_some(edit.span.end as usize)
}

/// Whether the statement that ends at `offset` is an expression of no use: one that is not a call.
fn is_bare(text: &str, error: &SyntaxError, offset: usize) -> bool {
    // `=` can follow only an expression that starts its statement.
    error.expected.iter().any(|terminal| terminal == "\"=\"") && !text[..offset].ends_with(')')
}

/// Whether a statement seems to end at `offset`: its block ends, or its line does and the next is no deeper.
fn looks_finished(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let mut lines = after.lines();
    match lines.next().unwrap_or_default().trim_start() {
        rest if rest.is_empty() || rest.starts_with("//") => {
            let next = lines.find(|line| !line.trim().is_empty()).unwrap_or_default();
            indentation(next) <= indentation(before.rsplit('\n').next().unwrap_or_default())
        }
        rest => rest.starts_with('}'),
    }
}

/// Whether the comment that starts a text is Python's `// 2;`.
fn is_floor_division(text: &str) -> bool {
    text.lines().next().is_some_and(|line| line.trim_start().starts_with("//") && line.trim_end().ends_with(';'))
}

/// Whether `offset` is inside `2n` or `1 000`.
fn splits_a_number(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    let digits = after.trim_start_matches([' ', '\u{A0}', '\u{202F}']).bytes().take_while(u8::is_ascii_digit).count();
    before.trim_end().ends_with(|c: char| c.is_ascii_digit()) && (digits == 3 || after.starts_with(char::is_alphabetic))
}

fn last_word(text: &str) -> &str {
    text.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

/// Whether a `)` that is missing at the end of a one-line statement could stand nowhere else in a program that checks.
/// It could before an operator, unless that would end the call which is the statement.
fn has_one_place_to_close(text: &str, offset: usize) -> bool {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    let tokens = syntax::tokenize(line);
    let callee = tokens.iter().take_while(|token| matches!(token.kind, TokenKind::Name | TokenKind::Dot)).count();
    let is_call = callee > 0 && tokens.get(callee).is_some_and(|token| token.kind == TokenKind::LeftParen);
    let (mut depth, mut has_rival) = (0, false);
    for token in &tokens {
        match &line[token.span.range()] {
            "(" => depth += 1,
            ")" => depth -= 1,
            "," | ":" | "]" => {}
            word if word.starts_with(|c: char| c.is_alphanumeric() || "_\"'".contains(c)) => {}
            _ => has_rival |= depth > i32::from(is_call),
        }
        has_rival &= depth > 0;
    }
    depth == 1 && !has_rival && text[offset..].trim_start_matches(' ').starts_with([';', '{'])
}

/// Whether a `;` is missing after what looks like a function's result, written as in Rust.
pub(super) fn lacks_return(text: &str, error: &SyntaxError) -> bool {
    lacks_semicolon(error).is_some_and(|at| is_bare(text, error, at) && text[at..].trim_start().starts_with('}'))
}
