//! Turns the symbols of a Yacc file into terminals and nonterminals, and its alternatives into productions.

use rustc_hash::FxHashMap;

use super::scanner::{Kind, Token};
use super::{Alternative, File, TokenDeclaration};
use crate::error::{At, error};
use crate::grammar::Draft;
use crate::{Nonterminal, NonterminalId, Production, Symbol, Terminal, TerminalId};

pub(super) fn resolve(file: &File<'_>, draft: &mut Draft) {
    let symbols = FxHashMap::from_iter([("YYEOF".to_owned(), Symbol::Terminal(TerminalId::END))]);
    let mut resolver = Resolver { file, draft, symbols, midrules: 0 };
    // A string may be in a precedence line before `%token` says whose alias it is.
    for declaration in file.tokens.iter().filter(|each| each.is_end) {
        resolver.symbols.insert(key(&declaration.symbol), Symbol::Terminal(TerminalId::END));
    }
    for is_string in [false, true] {
        file.tokens
            .iter()
            .filter(|each| (each.symbol.kind == Kind::String) == is_string)
            .for_each(|each| resolver.declare_token(each));
    }
    for name in file.alternatives.iter().map(|each| &each.lhs).chain(&file.nonterminals) {
        resolver.declare_nonterminal(name);
    }
    for (symbol, precedence) in &file.precedences {
        let terminal = resolver.terminal(symbol);
        if let Some(first) = resolver.draft.terminals[terminal.index()].precedence.replace(*precedence) {
            resolver.draft.report_second_precedence(symbol.text, first, symbol.location);
        }
    }
    if !resolver.draft.has_errors() {
        file.alternatives.iter().for_each(|alternative| resolver.add_production(alternative));
        let first_rule = file.alternatives.first().filter(|_| file.starts.is_empty()).map(|first| &first.lhs);
        file.starts.iter().chain(first_rule).for_each(|name| resolver.add_start(name));
    }
}

/// The same for all spellings of a symbol, such as `'\n'` and `'\012'`.
fn key(symbol: &Token<'_>) -> String {
    match symbol.kind {
        Kind::Character => format!("'{}", symbol.unquoted()),
        Kind::String => symbol.quoted().into(),
        _ if symbol.text == "YYerror" => "error".into(),
        _ => symbol.text.into(),
    }
}

struct Resolver<'r> {
    file: &'r File<'r>,
    draft: &'r mut Draft,
    symbols: FxHashMap<String, Symbol>,
    midrules: usize,
}

impl Resolver<'_> {
    /// The terminal of a symbol, which is declared by this if it is new.
    fn terminal(&mut self, symbol: &Token<'_>) -> TerminalId {
        if let Some(&Symbol::Terminal(terminal)) = self.symbols.get(&key(symbol)) {
            return terminal;
        }
        let literal = (symbol.kind != Kind::Name && symbol.kind != Kind::RuleName).then(|| symbol.unquoted());
        let aliases = literal.iter().cloned().collect();
        let terminal =
            self.draft.add_terminal(Terminal { literal, aliases, ..Terminal::new(symbol.quoted(), symbol.location) });
        self.symbols.entry(key(symbol)).or_insert(Symbol::Terminal(terminal));
        if key(symbol) == "error" {
            self.draft.declared.error_terminal = Some(terminal);
        }
        terminal
    }

    fn declare_token(&mut self, declaration: &TokenDeclaration<'_>) {
        let terminal = self.terminal(&declaration.symbol);
        // In Bison a second alias is a token of its own.
        let is_first = self.draft.terminals[terminal.index()].description.is_none() || terminal == TerminalId::END;
        let Some(alias) = declaration.alias.as_ref().filter(|_| is_first) else { return };
        self.symbols.entry(key(alias)).or_insert(Symbol::Terminal(terminal));
        if terminal != TerminalId::END {
            let (text, terminal) = (alias.unquoted(), &mut self.draft.terminals[terminal.index()]);
            terminal.description = Some(if text.contains([' ', '\'']) { text.clone() } else { format!("`{text}`") });
            terminal.aliases.extend([alias.quoted().to_owned(), text]);
        }
    }

    fn declare_nonterminal(&mut self, name: &Token<'_>) {
        match self.symbols.get(name.text) {
            Some(Symbol::Nonterminal(_)) => {}
            None if name.text != "error" && name.kind != Kind::Character && name.kind != Kind::String => {
                let nonterminal = self.draft.add_nonterminal(Nonterminal::new(name.text, name.location));
                self.symbols.insert(name.text.into(), Symbol::Nonterminal(nonterminal));
            }
            token => {
                let mut diagnostic =
                    error("defined-twice", format!("`{}` is a token, so it cannot have a rule", name.text))
                        .at(name.location, "the rule");
                if let Some(Symbol::Terminal(terminal)) = token {
                    diagnostic =
                        diagnostic.at(self.draft.terminals[terminal.index()].location, "declared as a token here");
                }
                self.draft.report(diagnostic);
            }
        }
    }

    fn symbol(&mut self, symbol: &Token<'_>) -> Option<Symbol> {
        // Bison takes a name after `%prec` for a token, wherever else it is used.
        let is_after_prec =
            || self.file.alternatives.iter().any(|each| each.precedence.is_some_and(|name| name.text == symbol.text));
        match self.symbols.get(&key(symbol)) {
            Some(&known) => Some(known),
            None if self.draft.is_full() => None,
            None if symbol.kind != Kind::Name
                || matches!(key(symbol).as_str(), "error" | "YYUNDEF")
                || is_after_prec() =>
            {
                Some(Symbol::Terminal(self.terminal(symbol)))
            }
            None => {
                let rules = self.file.alternatives.iter().map(|each| each.lhs.text);
                self.draft.report_unknown_symbol(symbol.text, symbol.location, rules);
                None
            }
        }
    }

    /// A mid-rule action is an empty rule, numbered before the rule that it is in.
    fn midrule(&mut self, action: &Token<'_>) -> NonterminalId {
        self.midrules += 1;
        let nonterminal =
            Nonterminal { is_helper: true, ..Nonterminal::new(format!("$@{}", self.midrules), action.location) };
        let nonterminal = self.draft.add_nonterminal(nonterminal);
        self.draft.productions.push(Production::new(nonterminal, Vec::new(), action.location));
        nonterminal
    }

    fn add_production(&mut self, alternative: &Alternative<'_>) {
        let Symbol::Nonterminal(lhs) = self.symbols[alternative.lhs.text] else {
            unreachable!("a rule for a token is an error")
        };
        let rhs = alternative.rhs.iter().filter_map(|each| match each.kind {
            Kind::Code => Some((Symbol::Nonterminal(self.midrule(each)), each.location)),
            _ => Some((self.symbol(each)?, each.location)),
        });
        let mut production = Production::new(lhs, rhs.collect(), alternative.location);
        if let Some(name) = &alternative.precedence {
            production.precedence_name = Some(name.text.into());
            match self.symbol(name) {
                Some(Symbol::Terminal(terminal)) => {
                    production.precedence = self.draft.terminals[terminal.index()].precedence
                }
                _ => self.draft.report(
                    error("wrong-symbol", format!("`{}` cannot stand here", name.text))
                        .at(name.location, "`%prec` needs a token"),
                ),
            }
        } else if self.file.no_default_precedence {
            production.precedence_name = Some("%no-default-prec".into());
        }
        self.draft.productions.push(production);
    }

    fn add_start(&mut self, name: &Token<'_>) {
        match self.symbol(name) {
            Some(Symbol::Nonterminal(start)) => self.draft.starts.push(start),
            Some(Symbol::Terminal(_)) => {
                let diagnostic = error("wrong-symbol", format!("`{}` cannot stand here", name.text));
                self.draft.report(diagnostic.at(name.location, "it is a token, and the start symbol needs a rule"));
            }
            None => {}
        }
    }
}
