//! What logos is told, and the functions that finish its tokens.

use parsergen_runtime::plumbing::{Automaton, Until, sort_by_key};

use super::names::identifier;
use super::writer::{Writer, line};
use crate::{Grammar, Lexer, Yield};

const PLUMBING: &str = "::parsergen_runtime::plumbing";

pub(super) fn write_derive(out: &mut Writer) {
    line!(out, "#[derive({PLUMBING}::logos::Logos)]");
    line!(out, "#[logos(crate = {PLUMBING}::logos, extras = ::core::option::Option<usize>)]");
}

/// Writes what a lexer needs beside `TokenKind`, and gives the body of `Kind::lex`.
pub(super) fn write(out: &mut Writer, grammar: &Grammar, lexer: &Lexer) -> String {
    write_finishers(out, grammar, lexer);
    write_untils(out, lexer);
    if lexer.layers.is_none() {
        return format!(
            "let _ = layer;\n{PLUMBING}::first_lexeme(text, |kind: Self| {PLUMBING}::Lexeme::Token(kind as usize))"
        );
    }
    write_layers(out, lexer, &Attributes::new(lexer, grammar.terminals.len()));
    "lexers::lex(layer, text)".into()
}

/// A logos lexer for each layer, with a variant for each of its rules.
fn write_layers(out: &mut Writer, lexer: &Lexer, attributes: &Attributes<'_>) {
    let layers = 0..=(0..lexer.rules().len()).map(|rule| lexer.layer_of(rule)).max().unwrap_or(0);
    out.item("#[allow(unused_imports, clippy::wildcard_imports, clippy::duplicated_attributes)]");
    out.line("mod lexers {");
    line!(out, "use {PLUMBING}::Lexeme::{{self, Invalid, Skip, Token}};");
    line!(out, "use {PLUMBING}::{{Exact, first_lexeme}};");
    out.item("use super::*;");
    let arms: Vec<String> = layers.map(|layer| write_layer(out, lexer, attributes, layer)).collect();
    out.item("#[inline]");
    out.line(
        "pub(super) fn lex(layer: usize, text: &str) -> ::core::option::Option<(Lexeme, ::parsergen_runtime::Span)> {",
    );
    out.line("match layer {");
    arms.iter().for_each(|arm| out.lines(arm));
    out.lines("_ => ::core::option::Option::None,\n}\n}\n}");
}

/// Gives the layer's arm of `lex`.
fn write_layer(out: &mut Writer, lexer: &Lexer, attributes: &Attributes<'_>, layer: usize) -> String {
    let lexeme = |rule| attributes.kind(rule).map_or("Skip".into(), |kind| format!("Token({kind})"));
    let (narrowed, mut lexemes) = (lexer.narrowed(layer), Vec::new());
    out.item("#[derive(Clone, Copy)]");
    write_derive(out);
    line!(out, "enum Layer{layer} {{");
    for rule in (0..lexer.rules().len()).filter(|&rule| lexer.layer_of(rule) == layer) {
        let mut write = |attribute: String, name: &str, lexeme: String| {
            out.lines(&format!("{attribute}\n{name}{rule},"));
            lexemes.push(lexeme);
        };
        match narrowed.iter().flat_map(|it| &it.rules).find(|it| it.0 == rule) {
            Some((_, ascii, wide)) => {
                let regex = |pattern, priority| {
                    format!("#[regex({}, priority = {priority}, allow_greedy = true)]", string(pattern))
                };
                ascii.iter().for_each(|ascii| write(regex(ascii, attributes.priorities[rule]), "Rule", lexeme(rule)));
                write(regex(wide, attributes.priorities[rule] - 1), "Perhaps", "Invalid".into());
            }
            None => write(attributes.attribute(rule), "Rule", lexeme(rule)),
        }
    }
    out.line("}");
    out.list(&format!("const LAYER_{layer}: &[Lexeme] = &["), lexemes, "];");

    let lex = format!("first_lexeme(text, |rule: Layer{layer}| LAYER_{layer}[rule as usize])");
    let Some(narrowed) = narrowed else { return format!("{layer} => {lex},") };
    out.bytes(&format!("CELLS_{layer}"), &narrowed.cells);
    out.item(&format!("static EXACT_{layer}: Exact<'static> = Exact {{"));
    line!(out, "cells: CELLS_{layer}.as_chunks().0,");
    out.list("lexemes: &[", ["Invalid".into()].into_iter().chain((0..lexer.rules().len()).map(lexeme)), "],");
    out.line("};");
    format!(
        "{layer} => {lex}\n.map(|found| if found.0 == Invalid {{ EXACT_{layer}.first_lexeme(text) }} else {{ found }}),"
    )
}

fn write_untils(out: &mut Writer, lexer: &Lexer) {
    let untils: Vec<_> = (0..lexer.rules().len()).filter_map(|rule| Some((rule, lexer.until(rule)?))).collect();
    if untils.is_empty() {
        return;
    }
    out.item("mod untils {");
    line!(out, "use {PLUMBING}::{{Automaton, Until}};");
    for (rule, Until { opener, closer, is_nested, needs_own_line }) in untils {
        out.item(&format!("pub(super) static RULE_{rule}: Until<'static> = Until {{"));
        out.line("opener: [");
        for Automaton { classes, next, accepts } in opener {
            out.line("Automaton {");
            out.list("classes: &[", classes.iter().map(u8::to_string), "],");
            out.list("next: &[", next.iter().map(u32::to_string), "],");
            out.list("accepts: &[", accepts.iter().map(bool::to_string), "],");
            out.line("},");
        }
        out.line("],");
        line!(out, "closer: {closer:?},");
        line!(out, "is_nested: {is_nested},");
        line!(out, "needs_own_line: {needs_own_line},");
        out.line("};");
    }
    out.line("}");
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

/// The attributes for the rules of a lexer, by the rules' indexes.
pub(super) struct Attributes<'a> {
    lexer: &'a Lexer,
    /// The kind of text that is no token.
    invalid: usize,
    priorities: Vec<usize>,
}

impl<'a> Attributes<'a> {
    pub fn new(lexer: &'a Lexer, invalid: usize) -> Attributes<'a> {
        Attributes { lexer, invalid, priorities: priorities(lexer) }
    }

    /// The kind of token that a rule finds, unless its text is dropped.
    pub fn kind(&self, rule: usize) -> Option<usize> {
        self.lexer.rules()[rule].kind(self.invalid)
    }

    pub fn attribute(&self, rule: usize) -> String {
        match &self.lexer.rules()[rule].literal {
            Some(text) => format!("#[token({text:?}, priority = {})]", self.priorities[rule]),
            None => format!("#[regex({})]", self.arguments(rule)),
        }
    }

    pub fn arguments(&self, index: usize) -> String {
        let (rule, kind) = (&self.lexer.rules()[index], self.kind(index).unwrap_or(self.invalid));
        let function = match rule.yields {
            Yield::Unclosed => Some("|_, _| ::core::option::Option::None".into()),
            _ if rule.until.is_some() => Some(format!("|opening, rest| untils::RULE_{index}.finish(opening, rest)")),
            _ => rule.finish.as_ref().map(|function| format!("finishers::{}", identifier(function))),
        };
        let callback =
            function.map(|function| format!(", callback = |lexer| {PLUMBING}::finish(lexer, {kind}, {function})"));
        let (pattern, priority) = (string(&rule.pattern), self.priorities[index]);
        format!("{pattern}, priority = {priority}, allow_greedy = true{}", callback.unwrap_or_default())
    }
}

/// A different priority for each rule, since logos refuses even a tie that does not matter. Each has room below.
fn priorities(lexer: &Lexer) -> Vec<usize> {
    let rules = lexer.rules();
    let mut order: Vec<usize> = (0..rules.len()).rev().collect();
    sort_by_key(&mut order, |&rule| rules[rule].priority);
    let mut priorities = vec![0; rules.len()];
    for (rank, rule) in order.into_iter().enumerate() {
        priorities[rule] = 2 * (rank + 1);
    }
    priorities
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
