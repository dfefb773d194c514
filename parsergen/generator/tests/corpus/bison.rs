//! Whole tables, cell for cell, against the XML report of Debian's `bison`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

use parsergen::{Action, Grammar, Method, StateId, Symbol, Table, TerminalId};
use roxmltree::{Document, Node};

use crate::corpus;

fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_yacc = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "y" || extension == "yy");
    entries
        .flat_map(|path| if path.is_dir() { grammars_in(&path) } else { Vec::from_iter(Some(path).filter(is_yacc)) })
        .collect()
}

fn report(path: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison.current_dir(&folder).args(["-Wnone", "--xml=report.xml", "-Flr.default-reduction=accepting"]);
    // Its status is no matter: another method may upset a `%expect`.
    let output = bison.arg("-Flr.type=lalr").arg(path).output().expect("install Debian's bison");
    let report = std::fs::read_to_string(folder.path().join("report.xml"));
    report.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

fn within<'x>(node: Node<'x, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'x, 'x>> {
    node.descendants().filter(move |each| each.has_tag_name(tag))
}

fn number(node: Node<'_, '_>, attribute: &str) -> usize {
    node.attribute(attribute).unwrap().parse().unwrap()
}

/// Bison's names for our symbols, which the two lists of rules give away.
fn symbols<'x>(grammar: &Grammar, report: Node<'x, 'x>) -> HashMap<&'x str, Symbol> {
    let rules: Vec<_> =
        within(report, "rule").filter(|rule| rule.attribute("usefulness") != Some("useless-in-grammar")).collect();
    assert_eq!(rules.len(), grammar.productions().len());
    let mut symbols = HashMap::new();
    for (rule, (id, production)) in rules.into_iter().zip(grammar.productions()) {
        let end = (id.index() == 0).then_some(Symbol::Terminal(TerminalId::END));
        let ours: Vec<Symbol> =
            [Symbol::Nonterminal(production.lhs)].into_iter().chain(production.rhs.clone()).chain(end).collect();
        let theirs: Vec<_> =
            within(rule, "lhs").chain(within(rule, "symbol")).map(|name| name.text().unwrap()).collect();
        assert_eq!(ours.len(), theirs.len(), "rule {id}");
        for (name, symbol) in theirs.into_iter().zip(ours) {
            assert_eq!(*symbols.entry(name).or_insert(symbol), symbol, "{name}");
        }
    }
    symbols
}

fn compare(path: &Path) {
    let grammar = Grammar::read(path).unwrap();
    let (table, text) = (Table::new(&grammar, Method::Lalr).unwrap(), report(path));
    let document = Document::parse(&text).unwrap();
    let (symbols, states): (_, Vec<_>) =
        (symbols(&grammar, document.root()), within(document.root(), "state").collect());
    assert_eq!(table.states().len() + 1, states.len(), "the number of states");

    let mut counterparts: BTreeMap<StateId, usize> = table.states().take(1).map(|start| (start, 0)).collect();
    for state in table.states() {
        let theirs = states[counterparts[&state]];
        let mut expected: BTreeMap<Symbol, Vec<String>> = BTreeMap::new();
        for transition in within(theirs, "transition") {
            let symbol = symbols[transition.attribute("symbol").unwrap()];
            expected.entry(symbol).or_default().push("go".into());
            let target = match symbol {
                Symbol::Nonterminal(nonterminal) => table.goto(state, nonterminal),
                Symbol::Terminal(token) => {
                    if let Some(Action::Shift(target)) = table.action(state, token) {
                        Some(target)
                    } else {
                        None
                    }
                }
            };
            let number = number(transition, "state");
            assert!(target.is_none_or(|target| *counterparts.entry(target).or_insert(number) == number));
        }
        let is_error = |reduction: &Node<'_, '_>| {
            within(theirs, "error").any(|error| error.attribute("symbol") == reduction.attribute("symbol"))
        };
        for reduction in within(theirs, "reduction").filter(|reduction| !is_error(reduction)) {
            expected
                .entry(symbols[reduction.attribute("symbol").unwrap()])
                .or_default()
                .push(format!("r{}", number(reduction, "rule")));
        }

        let word = |action: Action| if let Action::Reduce(_) = action { action.to_string() } else { "go".into() };
        let actions = grammar
            .terminals()
            .map(|(token, _)| (Symbol::Terminal(token), table.actions(state, token).into_iter().map(word).collect()));
        let gotos = grammar
            .nonterminals()
            .map(|(id, _)| (Symbol::Nonterminal(id), Vec::from_iter(table.goto(state, id).map(|_| "go".into()))));
        let ours: BTreeMap<Symbol, Vec<String>> =
            actions.chain(gotos).filter(|(_, cell): &(_, Vec<_>)| !cell.is_empty()).collect();
        assert_eq!(ours, expected, "state {state}");
    }
}

#[test]
#[ignore = "needs the corpus and Debian's bison"]
fn lalr_tables_are_bisons() {
    let mut paths = grammars_in(&corpus("grammars"));
    assert!(paths.len() >= 12);
    paths.push(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/grammars/yacc-everything.y"));
    // Whole files with their code, unless the system leaves documentation out.
    paths.extend(
        Some(Path::new("/usr/share/doc/bison/examples"))
            .filter(|folder| folder.exists())
            .into_iter()
            .flat_map(grammars_in),
    );
    for path in paths {
        println!("{}", path.display());
        compare(&path);
    }
}
