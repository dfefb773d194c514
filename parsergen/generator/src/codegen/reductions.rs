//! The module `reductions`: what each production builds.
//!
//! Each type has a stack of its own, so a value is never tagged, and is as large as its type and no larger.

use std::mem::discriminant;
use std::ops::Range;

use super::moves::Moves;
use super::names::Names;
pub(super) use super::names::stack_name;
use super::piece::Piece;
use super::writer::{Writer, line};
use crate::shape::{Holds, Type, Value};
use crate::{Grammar, Production};

/// In a small grammar, an alternative with no more productions than this has code for each, which needs no table.
const MOST_UNSHARED: usize = 8;
/// The same for productions of one length. They are mostly a choice of operators, where a parser spends its time.
const MOST_UNSHARED_ALIKE: usize = 32;
/// A grammar with more pieces that build something is large. Each is then a function, since the time that rustc takes
/// grows much faster than the size of a function.
const MOST_INLINED: usize = 250;

/// The pieces of code, and whether the grammar is large.
fn pieces(grammar: &Grammar, names: &Names<'_>, moves: &Moves) -> (Vec<Piece>, bool) {
    // The alternatives of an `%inline` rule all have the place of its use, and differ in what they build.
    let variant = |each: &Production| match each.semantics.value() {
        Some(&Value::Node { node, variant, .. }) => Some((node, variant)),
        _ => None,
    };
    let alternative = |each: &Production| (each.lhs, each.location, discriminant(&each.semantics), variant(each));
    let (mut alternatives, mut next) = (Vec::new(), 0);
    for productions in grammar.productions.chunk_by(|one, other| alternative(one) == alternative(other)) {
        alternatives.extend((!grammar.is_augmented(productions[0].lhs)).then(|| next..next + productions.len()));
        next += productions.len();
    }
    let split = |all: &Range<usize>| {
        let lengths = || grammar.productions[all.clone()].iter().map(|each| each.rhs.len());
        let most = if lengths().min() == lengths().max() { MOST_UNSHARED_ALIKE } else { MOST_UNSHARED };
        if all.len() > most { vec![all.clone()] } else { all.clone().map(|one| one..one + 1).collect() }
    };
    let piece = |numbers| Piece::new(grammar, names, moves, numbers);
    let small: Vec<Piece> = alternatives.iter().flat_map(split).map(piece).collect();
    if small.iter().filter(|piece| piece.builds).count() <= MOST_INLINED {
        return (small, false);
    }
    (alternatives.into_iter().map(piece).collect(), true)
}

/// The types that nonterminals hold, and those of the elements that are gathered.
fn stacks(grammar: &Grammar) -> Vec<&Type> {
    let mut types = Vec::new();
    for nonterminal in &grammar.nonterminals {
        if let Holds::Value(ty) | Holds::Elements(ty) = &nonterminal.holds {
            types.push(ty);
        }
    }
    let mut values: Vec<&Value> = grammar.productions.iter().filter_map(|each| each.semantics.value()).collect();
    while let Some(value) = values.pop() {
        if let Value::Gather { element, .. } = value {
            types.push(element);
        }
        values.extend(value.inner());
    }
    let mut seen = rustc_hash::FxHashSet::default();
    types.retain(|&ty| seen.insert(ty));
    types
}

pub(super) fn write(out: &mut Writer, grammar: &Grammar, names: &Names<'_>, moves: &Moves) {
    let stacks = stacks(grammar);
    out.item("#[allow(unused_imports, unused_variables, clippy::inline_always, clippy::match_same_arms, clippy::too_many_lines)]");
    out.line("#[allow(clippy::option_option, clippy::similar_names, clippy::struct_field_names, clippy::disallowed_names, clippy::many_single_char_names)]");
    out.line("#[allow(clippy::single_match, clippy::single_match_else, clippy::type_complexity, clippy::manual_flatten, clippy::ref_option_ref)]");
    out.line("#[allow(clippy::manual_range_patterns)]");
    out.lines(
        "mod reductions {
            use ::parsergen_runtime as rt;
            use rt::plumbing::{Builder, Context, Stack, Tables, Values, alloc};

            use super::{ast, tables};

            pub struct Parser<'a, 'n> {
                context: Context<'a, 'n>,",
    );
    for ty in &stacks {
        line!(out, "pub {}: Values<{}>,", stack_name(grammar, ty), names.value_type(ty, "ast::"));
    }
    let (ty, constant) = moves.names();
    out.lines(&format!(
        "}}

        impl<'a, 'n> rt::plumbing::Parser<'a, 'n> for Parser<'a, 'n> {{
            type Kind = super::TokenKind;
            type Moves = rt::plumbing::{ty}<'static>;
            const MOVES: &'static Self::Moves = &tables::{constant};
            const CONSTANTS: &'static Tables<'static> = &tables::CONSTANTS;

            fn tables() -> &'static Tables<'static> {{
                &tables::TABLES
            }}

            fn new(context: Context<'a, 'n>) -> Self {{
                Self {{
                    context,"
    ));
    for ty in &stacks {
        line!(out, "{}: Values::default(),", stack_name(grammar, ty));
    }
    out.lines(
        "}
        }

        fn context(&mut self) -> &mut Context<'a, 'n> {
            &mut self.context
        }
    }

    impl Builder for Parser<'_, '_> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn reduce(&mut self, production: usize, stack: &mut Stack) -> usize {
            match production {",
    );
    let (pieces, is_large) = pieces(grammar, names, moves);
    let is_apart = |piece: &Piece| is_large && piece.builds;
    for piece in &pieces {
        // rustc makes a jump table of numbers, but tests ranges one after another.
        let numbers: Vec<String> = piece.productions.clone().map(|number| number.to_string()).collect();
        let (first, pattern) = (piece.productions.start, numbers.join(" | "));
        if is_apart(piece) {
            line!(
                out,
                "{pattern} => self.reduce_{first}({}stack),",
                if piece.has_rows() { "production, " } else { "" }
            );
        } else {
            out.lines(&format!("// {}\n{pattern} => {{", piece.comment));
            piece.write(out);
            out.line("}");
        }
    }
    out.lines("_ => unreachable!(),\n}\n}");
    write_error_nodes(out, grammar);
    write_discard(out, grammar, &stacks);
    out.line("}");
    if is_large {
        out.item("impl Parser<'_, '_> {");
        pieces.iter().filter(|piece| is_apart(piece)).for_each(|piece| write_function(out, piece));
        out.line("}");
    }
    out.line("}");
}

fn write_function(out: &mut Writer, piece: &Piece) {
    let production = if piece.has_rows() { "production: usize, " } else { "" };
    out.item(&format!("// {}", piece.comment));
    out.line("#[inline(never)]");
    line!(out, "fn reduce_{}(&mut self, {production}stack: &mut Stack) -> usize {{", piece.productions.start);
    piece.write(out);
    out.line("}");
}

fn write_error_nodes(out: &mut Writer, grammar: &Grammar) {
    let recovering =
        grammar.nonterminals().filter_map(|(id, nonterminal)| Some((id, grammar.error_node(nonterminal)?.0)));
    let recovering: Vec<_> = recovering.collect();
    if recovering.is_empty() {
        return out.item("fn error_node(&mut self, _: usize, _: rt::Span) {}");
    }
    out.item("fn error_node(&mut self, nonterminal: usize, span: rt::Span) {");
    out.line("match nonterminal {");
    for (id, node) in recovering {
        line!(
            out,
            "{id} => self.{}.push(ast::{}::Error(span)),",
            stack_name(grammar, &Type::Node(node)),
            grammar[node].name
        );
    }
    out.lines("_ => unreachable!(),\n}\n}");
}

fn write_discard(out: &mut Writer, grammar: &Grammar, stacks: &[&Type]) {
    out.item("fn discard(&mut self, nonterminal: usize, mark: usize) {");
    if stacks.is_empty() {
        return out.line("}");
    }
    out.line("match nonterminal {");
    for (id, nonterminal) in grammar.nonterminals() {
        match &nonterminal.holds {
            Holds::Value(ty) => line!(out, "{id} => _ = self.{}.pop(),", stack_name(grammar, ty)),
            Holds::Elements(ty) => line!(out, "{id} => self.{}.drop_list(mark),", stack_name(grammar, ty)),
            Holds::Nothing => {}
        }
    }
    out.lines("_ => {}\n}\n}");
}
