//! `parse`: a grammar interpreted on an input.

use std::io::{self, Write};
use std::path::Path;

use parsergen::{Action, Grammar, Interpretation, Interpreter, Table, TerminalId, TraceStep};
use parsergen_runtime::{
    Arena, Diagnostic, Names, Options, ParseTree, Recovery, Source, Sources, Strategy, SyntaxError, dump, dump_json,
};
use unicode_width::UnicodeWidthStr;

use crate::arguments::{self, Parse};
use crate::console::{Console, Failure, Outcome, Status, count, read_grammar};
use crate::json::{array, object, value};

pub fn run(arguments: &Parse, console: &Console) -> Outcome {
    if arguments.file.as_deref() == Some(Path::new("-")) && arguments.table.grammar.path == Path::new("-") {
        return Err(Failure::usage(Diagnostic::error("the grammar and the input cannot both be standard input")));
    }
    let grammar = read_grammar(&arguments.table.grammar)?;
    let mut sources = Sources::new();
    let file = sources.add(match &arguments.file {
        Some(path) => Source::read(path)?,
        None => Source::new("<input>", arguments.input.as_deref().unwrap_or_default()),
    });
    let table = Table::new(&grammar, arguments.table.options())?;
    let of_grammar = console.warn_and_go_on(&table);

    let arena = Arena::new();
    let interpreter = configure(Interpreter::new(&table, &arena), arguments).map_err(Failure::as_usage)?;
    let parse = interpreter.parse(sources[file].text()).map_err(Failure::as_usage)?;
    console.show(&interpreter.warnings(), grammar.sources());
    let diagnostics: Vec<_> = sources[file].encoding_warning(file).into_iter().chain(parse.diagnostics(file)).collect();
    if console.is_json {
        let of_both = of_grammar.iter().map(|each| each.to_json(grammar.sources()));
        let of_both = array(of_both.chain(diagnostics.iter().map(|each| each.to_json(&sources))));
        console.print_with(|out| write_json(out, &parse, arguments.trace, sources[file].text(), &of_both))?;
    } else {
        console.show(&diagnostics, &sources);
        let mut names = Names::new();
        match (parse.typed_tree(&mut names), parse.parse_tree()) {
            _ if arguments.trace => console.print_with(|out| write_trace(out, &grammar, &parse))?,
            (Some(typed), _) => console.print(dump(typed, &names))?,
            (None, Some(plain)) => console.print(dump(&plain, &names))?,
            (None, None) => {}
        }
    }
    Ok(Status::of(&[of_grammar, diagnostics].concat()))
}

fn configure<'a>(interpreter: Interpreter<'a>, arguments: &Parse) -> Result<Interpreter<'a>, parsergen::Error> {
    let options = Options::new().recovery(match arguments.recovery {
        arguments::Recovery::Full => Recovery::Full,
        arguments::Recovery::Panic => Recovery::Panic,
        arguments::Recovery::None => Recovery::None,
    });
    let interpreter = interpreter.options(arguments.max_errors.into_iter().fold(options, Options::max_errors));
    let interpreter = if arguments.terminals { interpreter.terminal_names() } else { interpreter };
    arguments.start.as_deref().into_iter().try_fold(interpreter, Interpreter::start)
}

fn write_json(
    out: &mut dyn Write,
    parse: &Interpretation<'_>,
    trace: bool,
    source: &str,
    diagnostics: &str,
) -> io::Result<()> {
    let mut names = Names::new();
    let typed = parse.typed_tree(&mut names).map_or("null".into(), |tree| dump_json(tree, &names));
    let tree = parse.parse_tree().map_or("null".into(), |tree| tree_json(&tree, source));
    let errors = array(parse.errors().iter().map(error_json));
    write!(out, r#"{{"tree":{tree},"ast":{typed},"errors":{errors},"diagnostics":{diagnostics},"trace":["#)?;
    // Each step has the whole stack, so a trace is written as it is made.
    let (mut written, mut separator) = (Ok(()), "");
    if trace {
        parse.trace(|step| {
            if written.is_ok() {
                let states = value(step.states.iter().map(|state| state.index()).collect::<Vec<_>>());
                let action = value(step.action.map_or("error".into(), |action| action.to_string()));
                written =
                    write!(out, r#"{}{{"states":{states},"action":{action}}}"#, std::mem::replace(&mut separator, ","));
            }
        });
    }
    written.and_then(|()| writeln!(out, "]}}"))
}

fn error_json(error: &SyntaxError) -> String {
    let edits = error.edits.iter().map(|edit| {
        object(&[("at", value(edit.at)), ("delete", value(edit.delete)), ("insert", value(edit.insert.clone()))])
    });
    object(&[
        ("at", value(error.at)),
        ("message", value(error.message.as_str())),
        ("expected", value(error.expected.clone())),
        ("strategy", value(error.strategy.name())),
        ("edits", array(edits)),
    ])
}

fn tree_json(tree: &ParseTree<'_>, source: &str) -> String {
    let mut json = String::new();
    // `None` closes a node.
    let mut pending = vec![Some(tree)];
    while let Some(next) = pending.pop() {
        let Some(node) = next else {
            json += "]}";
            continue;
        };
        json += if json.ends_with('}') { "," } else { "" };
        json += &format!(r#"{{"symbol":{},"span":[{},{}],"#, value(node.symbol), node.span.start, node.span.end);
        match node.children {
            None => json += &format!(r#""text":{}}}"#, value(&source[node.span.range()])),
            Some(children) => {
                json += if node.is_error() { r#""error":true,"children":["# } else { r#""children":["# };
                pending.extend([None].into_iter().chain(children.iter().rev().map(Some)));
            }
        }
    }
    json
}

fn write_trace(out: &mut dyn Write, grammar: &Grammar, parse: &Interpretation<'_>) -> io::Result<()> {
    let mut widths = ["stack".len(), "input".len()];
    parse.trace(|step| {
        let [stack, input, _] = trace_row(grammar, &step);
        widths = [widths[0].max(stack.width()), widths[1].max(input.width())];
    });
    let mut write = |[stack, input, action]: [String; 3]| {
        let gap = " ".repeat(widths[0] + widths[1] + 2 - stack.width() - input.width());
        writeln!(out, "{stack}{gap}{input}  {action}")
    };
    let mut written = write(["stack", "input", "action"].map(String::from));
    parse.trace(|step| {
        if written.is_ok() {
            written = write(trace_row(grammar, &step));
        }
    });
    written
}

fn trace_row(grammar: &Grammar, step: &TraceStep<'_>) -> [String; 3] {
    const SHOWN: usize = 12;

    let hidden = step.symbols.len().saturating_sub(SHOWN);
    let mut stack = format!("{}{}", if hidden > 0 { "… " } else { "" }, step.states[hidden]);
    for (&symbol, state) in step.symbols[hidden..].iter().zip(&step.states[hidden + 1..]) {
        stack += &format!(" {} {state}", grammar.name(symbol));
    }
    let shown = &step.input[..step.input.len().min(SHOWN)];
    let mut input: Vec<&str> = shown.iter().map(|token| token.map_or("?", |token| &grammar[token].name)).collect();
    input.extend((shown.last() != Some(&Some(TerminalId::END))).then_some("…"));
    let action = match step.action {
        Some(action @ Action::Reduce(production)) => format!("{action}  {}", grammar.show_production(production)),
        Some(action) => action.to_string(),
        None => {
            let goes_back = step.undone > 0 && step.error.is_some_and(|error| error.strategy != Strategy::Stop);
            let back = if goes_back { format!("; back {}", count(step.undone, "step")) } else { String::new() };
            format!("error  {}{back}", step.error.map(recovery_in_words).unwrap_or_default())
        }
    };
    [stack, input.join(" "), action]
}

fn recovery_in_words(error: &SyntaxError) -> String {
    let edits = error.edits.iter().map(|edit| match (edit.delete, edit.insert.join(" ")) {
        (skipped, _) if error.strategy == Strategy::Panic => {
            format!("give up on {} from token {}", count(skipped, "token"), edit.at)
        }
        (0, inserted) => format!("insert {inserted} at token {}", edit.at),
        (deleted, inserted) if inserted.is_empty() => {
            format!("delete {} at token {}", count(deleted, "token"), edit.at)
        }
        (deleted, inserted) => format!("replace {} at token {} by {inserted}", count(deleted, "token"), edit.at),
    });
    let edits: Vec<String> = edits.collect();
    if edits.is_empty() {
        error.message.clone()
    } else {
        format!("{} ({}: {})", error.message, error.strategy.name(), edits.join(", "))
    }
}
