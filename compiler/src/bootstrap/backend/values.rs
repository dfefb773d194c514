//! One type for every part of the tree. The parser's stack holds it, and a walk of any tree goes through it.

use parsergen::NodeId;
use parsergen::shape::{Body, Type};

use super::ast::NEVER_BUILT;
use super::names::{Form, Names};
use super::writer::{Writer, joined, string};

const PRELUDE: &str = "\
import \"ast.tansy\";

// The top of a value, without its type. A node has its kind, such as `Expr.Binary`.
enum View { Node(string, ast.Span, [Field]), List([Value]), Text(ast.Text), Absent }

struct Field { label: string, value: Value }";

pub fn generate(names: &Names<'_>) -> String {
    let mut out = Writer::new("Any part of the syntax tree, as one type.");
    out.paragraph(PRELUDE);
    let held: Vec<&Type> = names.types.iter().filter(|ty| !matches!(ty, Type::Option(_))).collect();
    out.braces("enum Value", |out| {
        out.line("Nothing,");
        held.iter().for_each(|ty| out.line(format!("{}({}),", names.of_type(ty), names.spell(ty, "ast."))));
    });
    out.braces("fn view(value: Value) -> View", |out| {
        out.braces("match value", |out| {
            out.line("Value.Nothing => { return View.Absent; }");
            for ty in &held {
                out.line(format!("Value.{}(inner) => {{ return view_{}(inner); }}", names.of_type(ty), names.stem(ty)));
            }
        });
    });
    for ty in &names.types {
        match ty {
            Type::Option(inner) => write_option(&mut out, names, ty, inner),
            _ => write_held(&mut out, names, ty),
        }
    }
    out.finish()
}

fn write_option(out: &mut Writer, names: &Names<'_>, ty: &Type, inner: &Type) {
    let (stem, spelling) = (names.stem(ty), names.spell(ty, "ast."));
    out.braces(format!("fn as_{stem}(value: Value) -> {spelling}"), |out| {
        out.line("if let Value.Nothing = value { return none; }");
        out.line(format!("return some(as_{}(value));", names.stem(inner)));
    });
    out.braces(format!("fn from_{stem}(option: {spelling}) -> Value"), |out| {
        out.line(format!("if let some(inner) = option {{ return {}; }}", names.wrap(inner, "inner", "")));
        out.line("return Value.Nothing;");
    });
}

fn write_held(out: &mut Writer, names: &Names<'_>, ty: &Type) {
    let (name, stem, spelling) = (names.of_type(ty), names.stem(ty), names.spell(ty, "ast."));
    out.braces(format!("fn as_{stem}(value: Value) -> {spelling}"), |out| {
        out.line(format!("if let Value.{name}(inner) = value {{ return inner; }}"));
        out.line("panic(\"this value has another type\");");
    });
    out.braces(format!("fn view_{stem}(node: {spelling}) -> View"), |out| match ty {
        Type::Node(node) => write_node_view(out, names, *node),
        Type::List(item) => {
            out.line("let items: [Value] = [];");
            out.line(format!("for item in node {{ items.push({}); }}", names.wrap(item, "item", "")));
            out.line("return View.List(items);");
        }
        _ => out.line("return View.Text(node);"),
    });
}

fn write_node_view(out: &mut Writer, names: &Names<'_>, node: NodeId) {
    if let Body::Struct(_) = names.grammar[node].body {
        return out.line(format!("return {};", view(names, Form { node, variant: None }, "node")));
    }
    out.braces("match node", |out| {
        for form in names.forms(node) {
            out.line(format!("ast.{}(inner) => {{ return {}; }}", names.path(form), view(names, form, "inner")));
        }
        out.line(NEVER_BUILT);
    });
}

/// `payload` is the form's struct, or what it wraps.
fn view(names: &Names<'_>, form: Form, payload: &str) -> String {
    let wrapped = names.wrapped(form);
    let span = wrapped.map_or(format!("{payload}.span"), |field| names.span_of(&field.ty, payload, "ast."));
    let fields = names.fields(form).iter().map(|field| {
        let value = if wrapped.is_some() { payload.into() } else { format!("{payload}.{}", names.of_field(field)) };
        format!("Field(label: {}, value: {})", string(&field.name), names.wrap(&field.ty, &value, ""))
    });
    format!("View.Node({}, {span}, [{}])", string(&names.kind(form)), joined(fields))
}
