//! The module `reductions`: what each production builds.
//!
//! Each type has a stack of its own, so a value is never tagged, and is as large as its type and no larger.

use std::ops::Range;

use super::names::{Names, field_name};
use super::writer::{Writer, comment, line};
use crate::case::snake;
use crate::shape::{Field, Holds, Semantics, Type, Value};
use crate::table::dense::Dense;
use crate::{Grammar, NodeId, Production, Symbol};

pub(super) fn stack_name(grammar: &Grammar, ty: &Type) -> String {
    match ty {
        Type::Name => "names".into(),
        Type::Text => "texts".into(),
        Type::Node(node) => format!("{}_nodes", snake(&grammar[*node].name)),
        Type::Option(inner) => format!("{}_options", stack_name(grammar, inner)),
        Type::List(inner) => format!("{}_lists", stack_name(grammar, inner)),
    }
}

pub(super) fn write(out: &mut Writer, grammar: &Grammar, names: &Names<'_>, dense: Option<&Dense>) {
    let mut stacks: Vec<&Type> = Vec::new();
    for nonterminal in &grammar.nonterminals {
        if let Holds::Value(ty) | Holds::Elements(ty) = &nonterminal.holds
            && !stacks.contains(&ty)
        {
            stacks.push(ty);
        }
    }
    out.item("#[allow(unused_imports, unused_variables, clippy::inline_always, clippy::match_same_arms, clippy::too_many_lines)]");
    out.line("#[allow(clippy::option_option, clippy::similar_names, clippy::struct_field_names, clippy::disallowed_names, clippy::many_single_char_names)]");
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
    let (moves, constant) = if dense.is_some() { ("Dense", "DENSE") } else { ("Packed", "PACKED") };
    out.lines(&format!(
        "}}

        impl<'a, 'n> rt::plumbing::Parser<'a, 'n> for Parser<'a, 'n> {{
            type Kind = super::TokenKind;
            type Moves = rt::plumbing::{moves}<'static>;
            const MOVES: &'static Self::Moves = &tables::{constant};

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

        fn into_context(self) -> Context<'a, 'n> {
            self.context
        }
    }

    impl Builder for Parser<'_, '_> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn reduce(&mut self, production: usize, stack: &mut Stack) -> usize {
            match production {",
    );
    for (id, production) in grammar.productions().filter(|(_, each)| !grammar.is_augmented(each.lhs)) {
        line!(out, "// {}", comment(&grammar.show_production(id)));
        line!(out, "{id} => {{");
        Reduction { grammar, names, dense, production, locals: vec![None; production.rhs.len()] }.write(out);
        out.line("}");
    }
    out.lines("_ => unreachable!(),\n}\n}");
    write_error_nodes(out, grammar);
    out.lines("}\n}");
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

struct Reduction<'r> {
    grammar: &'r Grammar,
    names: &'r Names<'r>,
    dense: Option<&'r Dense>,
    production: &'r Production,
    /// By position, the variable that holds a symbol's value, if the result uses it.
    locals: Vec<Option<String>>,
}

impl Reduction<'_> {
    fn write(mut self, out: &mut Writer) {
        let Production { lhs, rhs, semantics, .. } = self.production;
        let starts_list = matches!(semantics, Semantics::StartList(_));
        line!(out, "let handle = stack.reduce::<{}>();", rhs.len().max(1));

        // A value that passes through is on top of its stack already, once those after it are popped.
        let stays = semantics.value().and_then(|value| self.stays_in_place(value));
        if let Some(value) = semantics.value().filter(|_| stays.is_none()) {
            self.name_locals(value, "value");
        }
        let first = usize::from(matches!(semantics, Semantics::Append(_)));
        for position in (first..rhs.len()).rev().filter(|&position| Some(position) != stays) {
            self.write_pop(out, position);
        }
        if let (Some(value), Holds::Value(ty) | Holds::Elements(ty)) = (semantics.value(), &self.grammar[*lhs].holds) {
            let stack = stack_name(self.grammar, ty);
            match (stays, value) {
                (Some(_), _) => {}
                (None, Value::Held(position)) => line!(out, "self.{stack}.push({});", self.local(*position)),
                (None, _) => {
                    out.lines(&format!("let node = {};", self.value(value, ty)));
                    line!(out, "self.{stack}.push(node);");
                }
            }
            if starts_list {
                line!(out, "stack.start_list(&self.{stack});");
            }
        }
        match self.dense.map(|dense| dense.only_goto(*lhs)) {
            Some(Some(cell)) => line!(out, "{cell}"),
            Some(None) => line!(out, "handle.goto(&tables::DENSE, {lhs})"),
            None => line!(out, "handle.goto(&tables::PACKED, {lhs})"),
        }
    }

    fn holds(&self, position: usize) -> &Holds {
        match self.production.rhs[position] {
            Symbol::Nonterminal(nonterminal) => &self.grammar[nonterminal].holds,
            Symbol::Terminal(_) => &Holds::Nothing,
        }
    }

    fn stays_in_place(&self, value: &Value) -> Option<usize> {
        let &Value::Held(position) = value else { return None };
        let Holds::Value(ty) = self.holds(position) else { return None };
        let first = usize::from(matches!(self.production.semantics, Semantics::Append(_)));
        let is_below =
            |before| matches!(self.holds(before), Holds::Value(other) | Holds::Elements(other) if other == ty);
        (!(first..position).any(is_below)).then_some(position)
    }

    fn name_locals(&mut self, value: &Value, name: &str) {
        match value {
            Value::Held(position) => {
                let mut name = name.to_owned();
                let is_ours = |name: &str| matches!(name, "handle" | "stack" | "production" | "node" | "alloc");
                while is_ours(&name) || self.locals.contains(&Some(name.clone())) {
                    name = format!("other_{}", name.trim_start_matches("r#"));
                }
                self.locals[*position] = Some(name);
            }
            Value::Some(inner) => self.name_locals(inner, name),
            Value::Node { node, variant, fields, .. } => {
                for (value, field) in fields.iter().zip(self.grammar[*node].fields(*variant)) {
                    self.name_locals(value, &field_name(field));
                }
            }
            _ => {}
        }
    }

    fn local(&self, position: usize) -> &str {
        self.locals[position].as_deref().expect("every value that is used has a name")
    }

    fn write_pop(&self, out: &mut Writer, position: usize) {
        let (Holds::Value(ty) | Holds::Elements(ty)) = self.holds(position) else { return };
        let stack = stack_name(self.grammar, ty);
        match (self.holds(position), &self.locals[position]) {
            (Holds::Value(_), Some(local)) => line!(out, "let {local} = self.{stack}.pop();"),
            (Holds::Value(_), None) => line!(out, "self.{stack}.pop();"),
            (_, Some(local)) => {
                line!(out, "let {local} = self.{stack}.pop_list(handle.mark({position}), self.context.arena);")
            }
            (_, None) => line!(out, "self.{stack}.drop_list(handle.mark({position}));"),
        }
    }

    fn span(&self, symbols: &Range<usize>) -> String {
        let can_be_empty = self.grammar.all_nullable(&self.production.rhs[symbols.clone()]);
        format!("handle.{}({}, {})", if can_be_empty { "span_or_empty" } else { "span" }, symbols.start, symbols.end)
    }

    fn value(&self, value: &Value, ty: &Type) -> String {
        match (value, ty) {
            (Value::Held(position), _) => self.local(*position).into(),
            (Value::Name(position), _) => format!("self.context.name({})", self.span(&(*position..position + 1))),
            (Value::Text(symbols), _) => format!("self.context.text({})", self.span(symbols)),
            (Value::Some(inner), Type::Option(ty)) => format!("Some({})", self.in_field(inner, ty)),
            (Value::Some(_), _) => unreachable!("only an option can be `Some`"),
            (Value::None, _) => "None".into(),
            (Value::EmptyList, _) => "&[]".into(),
            (Value::Node { node, variant, fields, symbols }, _) => self.node(*node, *variant, fields, symbols),
        }
    }

    fn in_field(&self, value: &Value, ty: &Type) -> String {
        if self.names.is_struct(ty) { allocated(&self.value(value, ty)) } else { self.value(value, ty) }
    }

    fn node(&self, node: NodeId, variant: Option<usize>, values: &[Value], symbols: &Range<usize>) -> String {
        let (name, fields) = (&self.grammar[node].name, self.grammar[node].fields(variant));
        let Some(variant) = variant.map(|index| &self.grammar[node].variants()[index]) else {
            return self.struct_literal(name, fields, values, symbols);
        };
        let payload = match fields.first().map(|field| &field.ty) {
            None => self.span(symbols),
            Some(ty @ Type::Node(_)) if variant.wraps => allocated(&self.value(&values[0], ty)),
            Some(token) if variant.wraps => self.value(&values[0], token),
            Some(_) => allocated(&self.struct_literal(&format!("{name}{}", variant.name), fields, values, symbols)),
        };
        format!("ast::{name}::{}({payload})", variant.name)
    }

    fn struct_literal(&self, name: &str, fields: &[Field], values: &[Value], symbols: &Range<usize>) -> String {
        let initializers = fields.iter().zip(values).map(|(field, value)| {
            match (field_name(field), self.in_field(value, &field.ty)) {
                (name, value) if name == value => format!("{name},\n"),
                (name, value) => format!("{name}: {value},\n"),
            }
        });
        format!("ast::{name} {{\n{}span: {},\n}}", initializers.collect::<String>(), self.span(symbols))
    }
}

fn allocated(node: &str) -> String {
    format!("alloc(self.context.arena, {node})")
}
