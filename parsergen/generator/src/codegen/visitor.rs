//! The module `visit`. Its walk keeps its own stack, so that no tree is too deep for it.

use super::names::{Names, field_name};
use super::writer::{Writer, line};
use crate::Grammar;
use crate::case::snake;
use crate::shape::{Body, Field, Node, Type};

/// What is the same for every grammar.
const WALKABLE: &str = "
    /// A node, or an option or a slice of nodes.
    pub trait Walkable<'a> {
        #[doc(hidden)]
        fn push(&'a self, pending: &mut Vec<Pending<'a>>);
    }

    impl<'a, T: Walkable<'a> + ?Sized> Walkable<'a> for &T {
        fn push(&'a self, pending: &mut Vec<Pending<'a>>) {
            T::push(self, pending);
        }
    }

    impl<'a, T: Walkable<'a>> Walkable<'a> for Option<T> {
        fn push(&'a self, pending: &mut Vec<Pending<'a>>) {
            self.as_slice().push(pending);
        }
    }

    impl<'a, T: Walkable<'a>> Walkable<'a> for [T] {
        fn push(&'a self, pending: &mut Vec<Pending<'a>>) {
            self.iter().rev().for_each(|node| node.push(pending));
        }
    }
";

pub(super) fn write(out: &mut Writer, grammar: &Grammar, names: &Names<'_>) {
    let nodes: Vec<(&Node, String)> =
        grammar.nodes().map(|(id, node)| (node, names.value_type(&Type::Node(id), "ast::"))).collect();
    out.item("/// Walks over a tree, without recursion.");
    out.line("#[allow(dead_code, unused_imports, unused_variables)]");
    out.line("#[allow(clippy::match_same_arms, clippy::too_many_lines, clippy::trivially_copy_pass_by_ref)]");
    out.lines("pub mod visit {\nuse ::parsergen_runtime::{self as rt, Walk};\n\nuse super::ast;");

    out.item("/// What [`walk`] calls, in the order of the rules. Every method has a default that does nothing.");
    out.line("pub trait Visitor<'a> {");
    for (node, ty) in &nodes {
        out.item(&format!("/// Before the children of [`ast::{}`].", node.name));
        out.lines(&format!("fn enter_{}(&mut self, node: &'a {ty}) -> Walk {{\nWalk::Children\n}}", snake(&node.name)));
        out.item(&format!("/// After the children of [`ast::{}`].", node.name));
        line!(out, "fn leave_{}(&mut self, node: &'a {ty}) {{}}", snake(&node.name));
    }
    out.item("/// At an interned token.");
    out.line("fn visit_name(&mut self, name: rt::Name) {}");
    out.item("/// At a slice of the source.");
    out.lines("fn visit_text(&mut self, text: rt::Text<'a>) {}\n}");

    write_walk(out, &nodes);

    out.item("#[doc(hidden)]");
    out.lines("#[derive(Clone, Copy, Debug)]\npub enum Pending<'a> {\nName(&'a rt::Name),\nText(&'a rt::Text<'a>),");
    for (node, ty) in &nodes {
        out.lines(&format!("Enter{0}(&'a {ty}),\nLeave{0}(&'a {ty}),", node.name));
    }
    out.line("}");
    out.lines(WALKABLE.trim_end());
    let leaves = [("Name".to_owned(), "rt::Name"), ("Text".to_owned(), "rt::Text<'a>")];
    for (variant, ty) in
        leaves.into_iter().chain(nodes.iter().map(|(node, ty)| (format!("Enter{}", node.name), ty.as_str())))
    {
        out.item(&format!("impl<'a> Walkable<'a> for {ty} {{"));
        out.line("fn push(&'a self, pending: &mut Vec<Pending<'a>>) {");
        out.lines(&format!("pending.push(Pending::{variant}(self));\n}}\n}}"));
    }
    out.line("}");
}

fn write_walk(out: &mut Writer, nodes: &[(&Node, String)]) {
    out.item("/// Shows a visitor everything in a tree.");
    out.lines(
        "pub fn walk<'a>(visitor: &mut impl Visitor<'a>, tree: &'a (impl Walkable<'a> + ?Sized)) {
            let pending = &mut Vec::new();
            tree.push(pending);
            while let Some(next) = pending.pop() {
                match next {
                    Pending::Name(name) => visitor.visit_name(*name),
                    Pending::Text(text) => visitor.visit_text(*text),",
    );
    for (node, _) in nodes {
        let (name, method) = (&node.name, snake(&node.name));
        out.lines(&format!(
            "Pending::Leave{name}(node) => visitor.leave_{method}(node),
            Pending::Enter{name}(node) => {{
                pending.push(Pending::Leave{name}(node));
                match visitor.enter_{method}(node) {{
                    Walk::Stop => return,
                    Walk::Skip => {{}}"
        ));
        match &node.body {
            Body::Struct(fields) => write_pushes(out, "_", fields),
            Body::Enum(variants) if variants.iter().all(|variant| variant.fields.is_empty()) => out.line("_ => {}"),
            Body::Enum(variants) => {
                out.line("_ => match node {");
                for variant in variants {
                    let pattern = format!("ast::{name}::{}(node)", variant.name);
                    match variant.wraps {
                        true => line!(out, "{pattern} => node.push(pending),"),
                        false => write_pushes(out, &pattern, &variant.fields),
                    }
                }
                out.line("},");
            }
        }
        out.lines("}\n}");
    }
    out.lines("}\n}\n}");
}

fn write_pushes(out: &mut Writer, pattern: &str, fields: &[Field]) {
    if fields.is_empty() {
        return line!(out, "{pattern} => {{}}");
    }
    line!(out, "{pattern} => {{");
    for field in fields.iter().rev() {
        line!(out, "node.{}.push(pending);", field_name(field));
    }
    out.line("}");
}
