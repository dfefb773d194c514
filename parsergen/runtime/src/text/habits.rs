//! What people type, whatever the language. This is the only place where the runtime spells out punctuation.

use super::characters::is_word_character;

/// The quotes that people try, the likeliest first.
pub(crate) const QUOTES: [char; 2] = ['"', '\''];
/// The character that people escape with, and join lines with.
pub(crate) const ESCAPE: char = '\\';
/// How a comment starts in scripts.
pub(crate) const SCRIPT_COMMENT: &str = "#";
/// How comments start and end, the most usual first. One with no end runs to the end of its line.
pub(crate) const COMMENTS: [(&str, &str); 6] = [("//", ""), ("--", ""), ("#", ""), ("/*", "*/"), (";", ""), ("%", "")];
/// So many of those are what people write unasked.
pub(crate) const USUAL_COMMENTS: usize = 4;
/// How a comment starts that may run over several lines.
pub(crate) const BLOCK_COMMENT: &str = "/*";
/// How far people indent, where the text does not show.
pub(crate) const INDENT: &str = "    ";

/// The ways in which languages spell one thing.
pub(crate) const SPELLINGS: [&[&str]; 15] = [
    &["!=", "~=", "<>", "!==", "=!", "=/="],
    &["==", "==="],
    &["<=", "=<"],
    &[">=", "=>"],
    &ARROWS,
    &["&&", "and", "AND"],
    &["||", "or", "OR"],
    &["!", "not", "NOT"],
    &["elif", "elseif", "elsif", "else if"],
    &["function", "def", "fn", "func", "fun"],
    &["null", "nil", "None", "NULL", "undefined"],
    &["true", "True", "TRUE"],
    &["false", "False", "FALSE"],
    &["catch", "except", "rescue"],
    &["throw", "raise"],
];

/// One of these is also a slip for `>=`, but hardly outside a line with one of the `CONDITIONS`.
pub(crate) const ARROWS: [&str; 2] = ["->", "=>"];
pub(crate) const CONDITIONS: [&str; 7] = ["if", "elif", "elseif", "while", "until", "for", "assert"];

/// Operators that change a variable. No other spelling of one token does the same.
pub(crate) const UPDATES: [&str; 8] = ["+=", "-=", "*=", "/=", "%=", "..=", "++", "--"];
pub(crate) const ASSIGNMENT: &str = "=";
/// What people write with no brackets after it.
pub(crate) const COMMAND: &str = "print";
/// What mathematics leaves out between a number and a name or a bracket.
pub(crate) const TIMES: &str = "*";

/// Characters that share a key, sit side by side on a keyboard, look alike, or do one job in different languages.
const CONFUSED: [&str; 11] = [";:", ":=", ",;", ",.", "/\\", "({[<", ")}]>", "(9", ")0", "[]", "&%"];

/// What starts an escape or a format, and so is hardly seen outside a string.
pub(crate) const STRING_MARKS: [char; 2] = [ESCAPE, '%'];
/// What belongs at the end of a string, but is often typed after its closing quote.
pub(crate) const STRING_ENDS: [char; 5] = [ESCAPE, '.', '!', '?', ':'];
/// What belongs after a closing quote, but is often typed before it.
pub(crate) const AFTER_STRINGS: [char; 3] = [')', ']', ','];

/// Whether a token is one half of the operator that was meant, as `=` is of `==`.
pub(crate) fn is_half(typed: &str, meant: &str) -> bool {
    meant.strip_prefix(typed) == Some(typed)
}

/// How many brackets of a text have no partner in it.
pub(crate) fn lone_brackets(text: &str) -> usize {
    "([{".chars().map(|opener| text.matches(opener).count().abs_diff(text.matches(mirror(opener)).count())).sum()
}

/// Whether people type one of two tokens for the other.
pub(crate) fn are_confused(typed: &str, meant: &str) -> bool {
    typed.len() == 1 && meant.len() == 1 && CONFUSED.iter().any(|set| set.contains(typed) && set.contains(meant))
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
}

/// Whether the quote at an offset stands inside a word.
pub(crate) fn is_apostrophe(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_word_character) && text[at + 1..].starts_with(is_word_character)
}

/// The quote that a word processor turned into `c`.
pub(crate) fn straight_quote(c: char) -> Option<char> {
    match c {
        '“' | '”' | '„' | '«' | '»' | '″' | '＂' => Some('"'),
        '‘' | '’' | '‚' | '′' | '´' => Some('\''),
        _ => None,
    }
}

/// The ASCII that word processors and input methods turn into `c`.
pub(crate) fn plain_form(c: char) -> Option<String> {
    let text = match c {
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => "",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '×' | '∗' => "*",
        '÷' | '∕' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '→' => "->",
        '⇒' => "=>",
        '…' => "...",
        '\u{37E}' => ";",
        '！'..='～' => return char::from_u32(c as u32 - 0xFEE0).map(String::from),
        _ => return None,
    };
    Some(text.into())
}

/// The bracket that faces `c`, or else `c`.
pub(crate) fn mirror(c: char) -> char {
    "([{<".find(c).map_or(c, |index| char::from(b")]}>"[index]))
}

/// A line without the brackets and separators at its end, which are more likely code than text.
pub(crate) fn without_closing_code(line: &str) -> &str {
    line.trim_end_matches([')', ']', '}', '{', ';', ',', ' ', '\t'])
}

/// Whether `words`, which follow `code` and a comment's opening on their line, read as a remark.
pub(crate) fn is_remark(code: &str, words: &str) -> bool {
    let is_prose =
        words.starts_with(char::is_alphanumeric) && !words.trim_end().ends_with([';', ',', '(', '[', '{', '}']);
    is_prose && (code.is_empty() || code.ends_with([';', '{', '}']) || words.contains(' '))
}

/// How many zeros a number starts with before other digits.
pub(crate) fn leading_zeros(text: &str) -> usize {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    text.bytes().take(digits.saturating_sub(1)).take_while(|&digit| digit == b'0').count()
}

/// Whether two tokens are one number with its thousands set apart, as in `1 000`.
pub(crate) fn groups_digits(left: &str, right: &str) -> bool {
    left.ends_with(|c: char| c.is_ascii_digit()) && right.len() == 3 && right.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether people put a space between two characters: for looks, or with `only_to_lex`, to keep two tokens apart.
pub(crate) fn is_spaced(left: char, right: char, only_to_lex: bool) -> bool {
    let (is_word, stands_alone) = (is_word_character, |c| "()[]{},;".contains(c));
    let hugs = "([.".contains(left) || ",;:.)]".contains(right) || (is_word(left) && "([".contains(right));
    let is_apart = stands_alone(left) || stands_alone(right) || is_quote(left) != is_quote(right);
    let would_join = is_word(left) == is_word(right) && !is_apart;
    would_join || !(hugs || (only_to_lex && !(is_word(left) && "=<>+-*/&|".contains(right))))
}

/// Whether a text is a name or a path of names, as `print` and `io.write` are.
pub(crate) fn is_path(text: &str) -> bool {
    text.starts_with(is_word_character) && text.chars().all(|c| is_word_character(c) || ".:".contains(c))
}
