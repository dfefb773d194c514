//! The declarations that speak of rules: `%start`, `%recover`, `%error`, and those about the table.

use parsergen_runtime::{FileId, Text};

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Item, ast, number, unquote};
use crate::error::{At, error};
use crate::grammar::{Draft, ErrorRule, Word};
use crate::shape::{Body, Holds, Type, Variant};
use crate::{Location, NonterminalId, Symbol, TerminalId, Yield};

pub(super) fn read(
    items: &[Item<'_>],
    rules: &Rules<'_>,
    nonterminals: &[Option<NonterminalId>],
    tokens: &Tokens<'_>,
    draft: &mut Draft,
) {
    let mut reader = Reader { file: FileId::default(), rules, nonterminals, tokens, draft };
    for &(file, item) in items {
        reader.file = file;
        reader.item(item);
    }
    if draft.starts.is_empty() && !draft.has_errors() {
        // The first rule of the main file, though an included one may stand before it.
        let candidates = rules.all.iter().zip(nonterminals).filter(|(rule, id)| !rule.is_instance && id.is_some());
        let first = candidates.min_by_key(|(rule, _)| rule.location);
        draft.starts.extend(first.and_then(|(_, id)| *id));
    }
}

struct Reader<'r> {
    file: FileId,
    rules: &'r Rules<'r>,
    nonterminals: &'r [Option<NonterminalId>],
    tokens: &'r Tokens<'r>,
    draft: &'r mut Draft,
}

impl Reader<'_> {
    fn item(&mut self, item: ast::Item<'_>) {
        let location = Location::new(self.file, item.span());
        match item {
            ast::Item::Start(line) => {
                let starts: Vec<_> = line.names.iter().filter_map(|&name| self.nonterminal(name)).collect();
                self.draft.starts.extend(starts);
            }
            ast::Item::Recover(line) => line.names.iter().for_each(|&name| self.recover(name)),
            ast::Item::Expect(line) => {
                let count = number(self.file, line.count, self.draft) as usize;
                self.draft.declared.expected_shift_reduce = Some((count, location));
            }
            ast::Item::ExpectReduceReduce(line) => {
                let count = number(self.file, line.count, self.draft) as usize;
                self.draft.declared.expected_reduce_reduce = Some((count, location));
            }
            ast::Item::Method(line) => match line.name.text.parse() {
                Ok(method) => self.draft.declared.method = Some(method),
                Err(cause) => self.draft.report(cause.diagnostics()[0].clone().at(location, "asked for here")),
            },
            ast::Item::ErrorRule(rule) => {
                let rule = self.error_rule(rule, location);
                self.draft.declared.error_rules.extend(rule);
            }
            _ => {}
        }
    }

    fn at(&self, text: Text<'_>) -> Location {
        Location::new(self.file, text.span)
    }

    fn nonterminal(&mut self, name: Text<'_>) -> Option<NonterminalId> {
        let why = match (self.rules.named(name.text), self.tokens.named(name.text)) {
            (Some(rule), _) if self.nonterminals[rule].is_some() => return self.nonterminals[rule],
            (Some(_), _) => "it is inlined, so the parser never sees it",
            (None, Some(_)) => "it is a token, and this needs a rule",
            (None, None) if self.rules.templates.contains(&name.text) => {
                "it has parameters, and this needs a plain rule"
            }
            (None, None) => {
                let rules = self.rules.all.iter().map(|rule| rule.name.as_str());
                self.draft.report_unknown_symbol(name.text, self.at(name), rules);
                return None;
            }
        };
        self.draft.report(error("wrong-symbol", format!("`{}` cannot stand here", name.text)).at(self.at(name), why));
        None
    }

    fn recover(&mut self, name: Text<'_>) {
        let (location, Some(nonterminal)) = (self.at(name), self.nonterminal(name)) else { return };
        let nonterminal = &mut self.draft.nonterminals[nonterminal.index()];
        nonterminal.recover = true;
        let Holds::Value(Type::Node(node)) = nonterminal.holds else { return };
        let Body::Enum(variants) = &mut self.draft.declared.nodes[node.index()].body else { return };
        match variants.iter().find(|variant| variant.name == "Error") {
            None => variants.push(Variant {
                name: "Error".into(),
                fields: Vec::new(),
                wraps: false,
                is_error: true,
                location,
            }),
            Some(existing) if existing.is_error => {}
            Some(existing) => {
                let diagnostic = error("name-clash", "`%recover` needs the variant name `Error`");
                let diagnostic = diagnostic.at(existing.location, "rename this one").at(location, "asked for here");
                self.draft.report(diagnostic);
            }
        }
    }

    fn error_rule(&mut self, rule: &ast::ErrorRule<'_>, location: Location) -> Option<ErrorRule> {
        let position = match rule.position {
            Some(position) => Some((self.symbols(position.before)?, self.symbols(position.after)?)),
            None => None,
        };
        let found: Vec<Vec<Word>> = rule.found.iter().map(|words| self.words(words)).collect::<Option<_>>()?;
        let (delete, insert) = match rule.edit {
            None => (false, Vec::new()),
            Some(ast::Edit::Insert(edit)) => (false, self.words(edit.words)?),
            Some(ast::Edit::Replace(edit)) => (true, self.words(edit.words)?),
            Some(ast::Edit::Delete(_)) => (true, Vec::new()),
        };
        if insert.iter().chain(found.iter().flatten().filter(|_| delete)).any(|word| word.terminal == TerminalId::END) {
            let diagnostic = error("useless-error-rule", "the end of the input cannot be inserted or deleted");
            self.draft.report(diagnostic.at(location, "this rule would"));
        }
        let (message, help) = (unquote(rule.message), rule.help.map(unquote));
        Some(ErrorRule { message, help, position, found, delete, insert, location })
    }

    fn symbols(&mut self, words: &[ast::Word<'_>]) -> Option<Vec<Symbol>> {
        let mut symbol = |word: ast::Word<'_>| match word {
            ast::Word::Name(name) if self.tokens.named(name.text).is_none() => {
                self.nonterminal(name).map(Symbol::Nonterminal)
            }
            _ => self.word(word).and_then(|found| {
                if found.text.is_some() {
                    let diagnostic = error("unknown-symbol", "no rule has this literal");
                    self.draft.report(
                        diagnostic.at(Location::new(self.file, word.span()), "a position is made of a rule's symbols"),
                    );
                }
                found.text.is_none().then_some(Symbol::Terminal(found.terminal))
            }),
        };
        words.iter().map(|&word| symbol(word)).collect()
    }

    fn words(&mut self, words: &[ast::Word<'_>]) -> Option<Vec<Word>> {
        words.iter().map(|&word| self.word(word)).collect()
    }

    fn word(&mut self, word: ast::Word<'_>) -> Option<Word> {
        let (terminal, text) = match word {
            ast::Word::End(_) => (Some(TerminalId::END), None),
            ast::Word::Name(name) => (self.tokens.named(name.text), None),
            ast::Word::Literal(string) => match self.tokens.existing_literal(&unquote(string)) {
                Some(terminal) => (Some(terminal), None),
                None => (self.lex(&unquote(string)), Some(unquote(string))),
            },
        };
        if terminal.is_none() {
            let diagnostic = error("unknown-symbol", "this is not one token of the grammar");
            self.draft.report(
                diagnostic.at(
                    Location::new(self.file, word.span()),
                    "write each token on its own, as a literal or by its name",
                ),
            );
        }
        Some(Word { terminal: terminal?, text })
    }

    fn lex(&self, text: &str) -> Option<TerminalId> {
        match self.draft.declared.lexer.as_ref()?.longest_match(text).map(|(rule, length)| (rule.yields, length)) {
            Ok((Yield::Token(terminal), length)) if length == text.len() => Some(terminal),
            _ => None,
        }
    }
}
