//! `TokenKind`, which is also the logos lexer.

use super::names::{Names, identifier};
use super::writer::{Writer, code_span, line};
use crate::{Grammar, Lexer, LexerRule, Yield};

pub(super) fn write(out: &mut Writer, grammar: &Grammar, names: &Names<'_>) {
    let invalid = grammar.terminals.len();
    let mut spellings: Vec<&str> = grammar.terminals.iter().map(|terminal| terminal.name.as_str()).collect();
    spellings.push("<invalid>");
    spellings.extend(Names::comments(grammar).map(|rule| rule.name.as_str()));

    out.item("/// The kinds of token.");
    out.line("#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
    out.line("#[allow(dead_code, clippy::enum_variant_names, clippy::duplicated_attributes)]");
    let mut attributes = vec![String::new(); spellings.len()];
    if let Some(lexer) = grammar.lexer() {
        out.line("#[derive(::parsergen_runtime::plumbing::logos::Logos)]");
        out.line("#[logos(crate = ::parsergen_runtime::plumbing::logos, extras = ::core::option::Option<usize>)]");
        for (rule, priority) in lexer.rules().iter().zip(priorities(lexer)) {
            match rule.yields {
                Yield::Skip | Yield::Unclosed => line!(out, "#[logos(skip({}))]", arguments(rule, priority, invalid)),
                Yield::Token(terminal) => attributes[terminal.index()] = attribute(rule, priority, terminal.index()),
                Yield::Comment(index) => {
                    attributes[invalid + 1 + index] = attribute(rule, priority, invalid + 1 + index)
                }
            }
        }
    }
    out.line("pub enum TokenKind {");
    for (index, name) in names.token_kinds.iter().enumerate() {
        match index {
            0 => out.line("/// The end of the input."),
            _ if index == invalid => out.line("/// Text that is no token."),
            _ => line!(out, "/// {}", code_span(spellings[index])),
        }
        if !attributes[index].is_empty() {
            out.line(&attributes[index]);
        }
        line!(out, "{name},");
    }
    out.line("}");

    out.item("#[allow(dead_code)]");
    out.lines(
        "impl TokenKind {
            /// As the grammar spells it.
            #[must_use]
            pub const fn name(self) -> &'static str {",
    );
    out.list("const NAMES: &[&str] = &[", spellings.iter().map(|spelling| format!("{spelling:?}")), "];");
    out.lines("NAMES[self as usize]\n}\n}");

    if let Some(lexer) = grammar.lexer() {
        write_finishers(out, grammar, lexer);
        out.item("impl ::parsergen_runtime::plumbing::Kind for TokenKind {");
        out.list("const ALL: &'static [Self] = &[", names.token_kinds.iter().map(|name| format!("Self::{name}")), "];");
        out.lines(
            "const INVALID: usize = Self::Invalid as usize;

            #[inline]
            fn index(self) -> usize {
                self as usize
            }
        }",
        );
    }
}

/// rustc shows one line if a function is missing or wrong, so that line says what the grammar asks for.
fn write_finishers(out: &mut Writer, grammar: &Grammar, lexer: &Lexer) {
    let mut written = Vec::new();
    for rule in lexer.rules() {
        let Some(function) = rule.finish.as_deref().map(identifier).filter(|it| !written.contains(it)) else {
            continue;
        };
        if written.is_empty() {
            out.item("#[allow(non_upper_case_globals)]");
            out.line("mod finishers {");
        }
        let line = grammar.sources[rule.location.file].line_number(rule.location.span.start);
        line!(
            out,
            "pub const {function}: fn(&str, &str) -> Option<usize> = super::{function}; // `%finish` on line {line}"
        );
        written.push(function);
    }
    if !written.is_empty() {
        out.line("}");
    }
}

/// A different priority for each rule, since logos refuses even a tie that does not matter.
fn priorities(lexer: &Lexer) -> Vec<usize> {
    let rules = lexer.rules();
    let mut order: Vec<usize> = (0..rules.len()).rev().collect();
    order.sort_by_key(|&rule| rules[rule].priority);
    let mut priorities = vec![0; rules.len()];
    for (rank, rule) in order.into_iter().enumerate() {
        priorities[rule] = rank + 1;
    }
    priorities
}

fn attribute(rule: &LexerRule, priority: usize, kind: usize) -> String {
    match &rule.literal {
        Some(text) => format!("#[token({text:?}, priority = {priority})]"),
        None => format!("#[regex({})]", arguments(rule, priority, kind)),
    }
}

fn arguments(rule: &LexerRule, priority: usize, kind: usize) -> String {
    let function = match rule.yields {
        Yield::Unclosed => Some("|_, _| ::core::option::Option::None".into()),
        _ => rule.finish.as_ref().map(|function| format!("finishers::{}", identifier(function))),
    };
    let callback = function.map(|function| {
        format!(", callback = |lexer| ::parsergen_runtime::plumbing::finish(lexer, {kind}, {function})")
    });
    format!("{}, priority = {priority}, allow_greedy = true{}", string(&rule.pattern), callback.unwrap_or_default())
}

/// A pattern as a Rust string: a raw one if that reads better and is safe.
fn string(pattern: &str) -> String {
    // logos would take `(?&name)` for a subpattern even inside a class.
    let pattern = pattern.replace("(?&", r"(?\x26");
    let is_plain = pattern.chars().all(|c| c.is_ascii_graphic() || c == ' ');
    match (is_plain && pattern.contains('\\') && !pattern.contains("\"#"), pattern.contains('"')) {
        (true, false) => format!("r\"{pattern}\""),
        (true, true) => format!("r#\"{pattern}\"#"),
        (false, _) => format!("{pattern:?}"),
    }
}
