//! The lexer's automaton and the parser's tables, as dense arrays.

use parsergen::{Action, Grammar, Lexer, NonterminalId, Symbol, Table, TerminalId, Yield};

use super::writer::{Writer, joined, option, string};

const TYPES: &str = "\
// What the bytes read so far are. `NeedsRust` names a token whose end only a Rust function can find.
enum Match { Nothing, Skip, Token(int), NeedsRust(string) }

// `words` is what a message calls it. A contextual keyword is its `fallback` where it cannot stand.
struct Terminal { words: string, literal: string?, fallback: int? }

struct Production { nonterminal: int, length: int }

// A nonterminal that `%recover` names, and a terminal that can start it.
struct RecoveryPoint { nonterminal: int, first: int }

// An action is one of these plus ACTION_KINDS times the state to shift to or the production to reduce by.
const ERROR: int = 0;
const SHIFT: int = 1;
const REDUCE: int = 2;
const ACCEPT: int = 3;
const ACTION_KINDS: int = 4;";

fn encode(action: Option<Action>) -> usize {
    match action {
        None => 0,
        Some(Action::Shift(state)) => 1 + 4 * state.index(),
        Some(Action::Reduce(production)) => 2 + 4 * production.index(),
        Some(Action::Accept) => 3,
    }
}

pub fn generate(table: &Table<'_>, lexer: &Lexer) -> String {
    let mut out = Writer::new("The lexer's automaton and the parser's tables.");
    out.paragraph(TYPES);
    write_automaton(&mut out, lexer);
    write_symbols(&mut out, table.grammar());
    write_actions_and_gotos(&mut out, table);
    out.finish()
}

fn write_automaton(out: &mut Writer, lexer: &Lexer) {
    out.paragraph(format!("const SKIPS_SHEBANG: bool = {};", lexer.skips_shebang()));
    out.line(format!("const TOKEN_START: int = {};", Lexer::START));

    let classes: Vec<usize> = (0..=u8::MAX).map(|byte| lexer.class(byte)).collect();
    out.array("The bytes of a class have the same transitions.", "BYTE_CLASSES: [int]", classes.chunks(16).map(joined));

    let row = |state| {
        let targets = (0..lexer.class_count()).map(|class| lexer.next(state, class).map_or(-1, |next| next as isize));
        format!("[{}]", joined(targets))
    };
    let states = 0..lexer.state_count();
    out.array("By state and class, the next state or -1.", "TRANSITIONS: [[int]]", states.clone().map(row));

    let matched = |state| match lexer.accepts(state) {
        None => "Match.Nothing".into(),
        Some(rule) if rule.finish.is_some() => format!("Match.NeedsRust({})", string(&rule.name)),
        Some(rule) => match rule.yields {
            Yield::Token(terminal) => format!("Match.Token({terminal})"),
            // The lexer tells that by having read to the end of the text.
            Yield::Unclosed => "Match.Nothing".into(),
            _ => "Match.Skip".into(),
        },
    };
    out.array("By state.", "MATCHES: [Match]", states.map(matched));
}

fn write_symbols(out: &mut Writer, grammar: &Grammar) {
    out.paragraph(format!("const END: int = {};", TerminalId::END));
    let terminals = grammar.terminals().map(|(_, terminal)| {
        let (words, literal) = (string(&terminal.in_words()), option(terminal.literal.as_deref().map(string)));
        format!("Terminal(words: {words}, literal: {literal}, fallback: {})", option(terminal.fallback))
    });
    out.array("By number.", "TERMINALS: [Terminal]", terminals);

    let productions = grammar.productions().map(|(_, production)| {
        format!("Production(nonterminal: {}, length: {})", production.lhs, production.rhs.len())
    });
    out.array("By number.", "PRODUCTIONS: [Production]", productions);

    let points = grammar.nonterminals().filter(|(_, nonterminal)| nonterminal.recover).filter_map(|(id, _)| {
        Some(format!("RecoveryPoint(nonterminal: {id}, first: {})", first_terminal(grammar, id, &mut Vec::new())?))
    });
    out.array("Where panic mode resumes.", "RECOVERY_POINTS: [RecoveryPoint]", points);
}

fn first_terminal(grammar: &Grammar, nonterminal: NonterminalId, seen: &mut Vec<NonterminalId>) -> Option<TerminalId> {
    if seen.contains(&nonterminal) {
        return None;
    }
    seen.push(nonterminal);
    grammar[nonterminal].productions.iter().find_map(|&production| match *grammar[production].rhs.first()? {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Nonterminal(inner) => first_terminal(grammar, inner, seen),
    })
}

fn write_actions_and_gotos(out: &mut Writer, table: &Table<'_>) {
    let grammar = table.grammar();
    let actions = |state| joined(grammar.terminals().map(|(terminal, _)| encode(table.action(state, terminal))));
    let rows = table.states().map(|state| format!("[{}]", actions(state)));
    out.array("By state and terminal. The parse starts in state 0.", "ACTION: [[int]]", rows);

    let gotos = |state| joined(grammar.nonterminals().map(|(id, _)| table.goto(state, id).map_or(0, |to| to.index())));
    let rows = table.states().map(|state| format!("[{}]", gotos(state)));
    out.array("By state and nonterminal, the next state or 0.", "GOTO: [[int]]", rows);
}
