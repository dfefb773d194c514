//! `classify`: the five methods side by side.

use parsergen::{Method, Table};

use crate::arguments::Classify;
use crate::console::{Console, Outcome, Status, conflicts_in_words, read_grammar};
use crate::json::{object, value};

struct Figures {
    method: Method,
    /// `None` past the limit.
    states: Option<usize>,
    conflicts: Option<usize>,
    in_words: String,
}

pub fn run(arguments: &Classify, console: &Console) -> Outcome {
    let grammar = read_grammar(&arguments.grammar)?;
    let mut all: Vec<Figures> = Vec::new();
    for &method in Method::ALL {
        all.push(match (Table::new(&grammar, arguments.grammar.options().method(method)), all.last()) {
            (Ok(table), _) => {
                let conflicts = Some(table.shift_reduce() + table.reduce_reduce());
                Figures { method, states: Some(table.states().len()), conflicts, in_words: conflicts_in_words(&table) }
            }
            (Err(error), None) => return Err(error.into()),
            // A stronger method adds no conflict, and LR(1) has one if IELR(1) has.
            (Err(_), Some(weaker)) => {
                let (conflicts, in_words) = match weaker.conflicts {
                    Some(0) => (Some(0), format!("no conflicts, since {} has none", weaker.method)),
                    Some(_) if weaker.method == Method::Ielr => (None, "conflicts, since IELR(1) has some".into()),
                    _ => (None, "unknown".into()),
                };
                Figures { method, states: None, conflicts, in_words }
            }
        });
    }
    console.show(grammar.diagnostics(), grammar.sources());
    if console.is_json {
        let members = all.iter().map(|each| {
            (each.method.name(), object(&[("states", value(each.states)), ("conflicts", value(each.conflicts))]))
        });
        console.print(object(&members.collect::<Vec<_>>()) + "\n")?;
    } else {
        let has_precedence = grammar.terminals().any(|(_, terminal)| terminal.precedence.is_some());
        console.print(as_text(&all, has_precedence))?;
    }
    Ok(Status::of(grammar.diagnostics()))
}

fn as_text(all: &[Figures], has_precedence: bool) -> String {
    let mut text = format!("{:9}{:>8}  conflicts\n", "method", "states");
    for Figures { method, states, in_words, .. } in all {
        text +=
            &format!("{method:9}{:>8}  {in_words}\n", states.map_or("too many".into(), |states| states.to_string()));
    }
    let subject = if has_precedence { "With its precedence lines, the grammar" } else { "The grammar" };
    let verdict = match all.iter().position(|each| each.conflicts == Some(0)) {
        None => "is not LR(1). `parsergen check` shows why.".into(),
        Some(0) => "is LR(0).".into(),
        Some(index) if all[index].method == Method::Ielr => {
            "is LR(1), but not LALR(1). IELR(1) is the smaller table for it.".into()
        }
        Some(index) => format!("is {}, but not {}.", all[index].method, all[index - 1].method),
    };
    text += &format!("\n{subject} {verdict}\n");
    // IELR(1) splits a state only if merging changes a parse.
    let of = |method| all.iter().find(|each| each.method == method);
    if of(Method::Lalr)
        .zip(of(Method::Ielr))
        .is_some_and(|(lalr, ielr)| lalr.conflicts == Some(0) && ielr.states > lalr.states)
    {
        text += "But LALR(1) and the methods before it parse some input differently from LR(1), or refuse it.\n";
    }
    text
}
