//! What each reduction does for the tree.

use parsergen::shape::{Holds, Semantics, Type, Value};
use parsergen::{Production, Symbol};

use super::names::{Form, Names, held_type};
use super::writer::{Writer, joined};

const PRELUDE: &str = "\
import \"ast.tansy\";
import \"values.tansy\";

// An entry of the parser's stack. An empty one starts at the next token and ends at the one before.
struct Symbol { start: int, end: int, value: values.Value }

// The symbols being reduced: those of the stack from `first` on. At least one lies below them.
struct Handle { source: string, stack: [Symbol], first: int }

fn held(handle: Handle, position: int) -> values.Value {
    return handle.stack[handle.first + position].value;
}

// The span of the handle's symbols in `first..past`.
fn span(handle: Handle, first: int, past: int) -> ast.Span {
    let end = handle.stack[handle.first + past - 1].end;
    if first == past { return ast.Span(start: end, end: end); }
    return ast.Span(start: handle.stack[handle.first + first].start.min(end), end: end);
}

fn text(handle: Handle, first: int, past: int) -> ast.Text {
    let place = span(handle, first, past);
    return ast.Text(span: place, text: handle.source.slice(place.start, place.end));
}";

pub fn generate(names: &Names<'_>) -> String {
    let grammar = names.grammar;
    let mut out = Writer::new("How each production builds its part of the syntax tree.");
    out.paragraph(PRELUDE);

    // A function for each type, since C compilers are slow on one long function.
    let groups = names.types.iter().map(|ty| {
        let builds = |production: &Production| {
            let held = held_type(&grammar[production.lhs].holds);
            production.semantics.value().is_some() && held.is_some_and(|held| names.of_type(&held) == names.of_type(ty))
        };
        (ty, grammar.productions().filter(|(_, production)| builds(production)).collect::<Vec<_>>())
    });
    let groups: Vec<_> = groups.filter(|(_, productions)| !productions.is_empty()).collect();

    out.braces("fn reduce(production: int, handle: Handle) -> values.Value", |out| {
        out.braces("match production", |out| {
            for (ty, productions) in &groups {
                let numbers: Vec<String> = productions.iter().map(|(id, _)| id.to_string()).collect();
                let value = names.wrap(ty, &format!("build_{}(production, handle)", names.stem(ty)), "values.");
                out.line(format!("{} => {{ return {value}; }}", numbers.join(" | ")));
            }
            out.line("_ => { return values.Value.Nothing; }");
        });
    });
    for (ty, productions) in &groups {
        let result = names.spell(ty, "ast.");
        out.braces(format!("fn build_{}(production: int, handle: Handle) -> {result}", names.stem(ty)), |out| {
            out.braces("match production", |out| {
                for &(id, production) in productions {
                    out.line(format!("// {}", grammar.show_production(id).replace(char::is_control, " ")));
                    out.braces(format!("{id} =>"), |out| write_semantics(out, names, production));
                }
                out.line("_ => { panic(\"this production builds another type\"); }");
            });
        });
    }
    write_error_nodes(&mut out, names);
    out.finish()
}

fn write_semantics(out: &mut Writer, names: &Names<'_>, production: &Production) {
    let build = |value| expression(names, production, value);
    match &production.semantics {
        Semantics::Value(value) => out.line(format!("return {};", build(value))),
        Semantics::StartList(first) => out.line(format!("return [{}];", build(first))),
        Semantics::Append(next) => {
            out.line(format!("let list = {};", build(&Value::Held(0))));
            out.line(format!("list.push({});", build(next)));
            out.line("return list;");
        }
        other => unreachable!("this back end has no code for {other:?}"),
    }
}

fn expression(names: &Names<'_>, production: &Production, value: &Value) -> String {
    match value {
        Value::Held(position) => {
            let Symbol::Nonterminal(symbol) = production.rhs[*position] else { unreachable!("a token holds nothing") };
            let ty = held_type(&names.grammar[symbol].holds).expect("a production takes only what is held");
            format!("values.as_{}(held(handle, {position}))", names.stem(&ty))
        }
        Value::Name(position) => format!("text(handle, {position}, {})", position + 1),
        Value::Text(symbols) => format!("text(handle, {}, {})", symbols.start, symbols.end),
        Value::Some(inner) => format!("some({})", expression(names, production, inner)),
        Value::None => "none".into(),
        Value::EmptyList => "[]".into(),
        Value::Node { node, variant, fields, symbols, .. } => {
            let fields: Vec<String> = fields.iter().map(|field| expression(names, production, field)).collect();
            let span = format!("span(handle, {}, {})", symbols.start, symbols.end);
            construct(names, Form { node: *node, variant: *variant }, &span, &fields)
        }
        other => unreachable!("this back end has no code for {other:?}"),
    }
}

fn construct(names: &Names<'_>, form: Form, span: &str, fields: &[String]) -> String {
    if names.wrapped(form).is_some() {
        return format!("ast.{}({})", names.path(form), fields[0]);
    }
    let fields =
        names.fields(form).iter().zip(fields).map(|(field, value)| format!("{}: {value}", names.of_field(field)));
    let record =
        format!("ast.{}({})", names.of_struct(form), joined([format!("span: {span}")].into_iter().chain(fields)));
    if form.variant.is_some() { format!("ast.{}({record})", names.path(form)) } else { record }
}

fn write_error_nodes(out: &mut Writer, names: &Names<'_>) {
    out.braces("fn error_node(nonterminal: int, skipped: ast.Span) -> values.Value", |out| {
        out.braces("match nonterminal", |out| {
            for (id, nonterminal) in names.grammar.nonterminals().filter(|(_, nonterminal)| nonterminal.recover) {
                let Holds::Value(ty @ Type::Node(node)) = &nonterminal.holds else { continue };
                let variant = names.grammar[*node].variants().iter().position(|variant| variant.is_error);
                let error = construct(names, Form { node: *node, variant }, "skipped", &[]);
                out.line(format!("{id} => {{ return {}; }}", names.wrap(ty, &error, "values.")));
            }
            out.line("_ => { return values.Value.Nothing; }");
        });
    });
}
