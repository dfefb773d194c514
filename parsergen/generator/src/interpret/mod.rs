//! Parses with a table, without generating code. The runtime's second pass does the work, as it does for a generated
//! parser that meets an error, so the two give the same trees and errors.

mod scan;
mod trace;
mod typed;

use parsergen_runtime::plumbing::{self, Input, Outcome, Tables};
use parsergen_runtime::{Arena, Diagnostic, FileId, Names, Options, ParseTree, Span, SyntaxError, Token, Tree};

pub use self::trace::TraceStep;
use crate::error::{At, error, warning};
use crate::{Error, Notation, Table, TerminalId, Yield};

/// Parses with a [`Table`]. A conflict goes to the shift, or to the earlier production.
///
/// ```
/// use parsergen::{Grammar, Interpreter, Method, Notation, Table};
/// use parsergen_runtime::Arena;
///
/// let grammar = Grammar::from_text("S -> ( S ) | x", Notation::Bnf)?;
/// let (table, arena) = (Table::new(&grammar, Method::Lalr)?, Arena::new());
/// let parse = Interpreter::new(&table, &arena).parse("( x")?;
/// assert_eq!(parse.errors()[0].expected, [")"]);
/// # Ok::<(), parsergen::Error>(())
/// ```
#[derive(Clone)]
pub struct Interpreter<'a> {
    table: &'a Table<'a>,
    tables: Tables<'a>,
    arena: &'a Arena,
    options: Options,
    start: usize,
    reads_names: bool,
}

/// What an [`Interpreter`] made of an input.
pub struct Interpretation<'a> {
    interpreter: Interpreter<'a>,
    source: &'a str,
    /// Without comments.
    tokens: Vec<Token<usize>>,
    outcome: Outcome,
}

impl<'a> Interpreter<'a> {
    /// An interpreter that starts at the first start symbol. Its tables and trees go in `arena`.
    pub fn new(table: &'a Table<'a>, arena: &'a Arena) -> Interpreter<'a> {
        let reads_names = table.grammar.notation != Notation::Native;
        Interpreter { table, tables: table.for_runtime(arena), arena, options: Options::new(), start: 0, reads_names }
    }

    /// Sets the recovery and the limits.
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Interpreter { options, ..self }
    }

    /// Reads the input as terminal names with white space between, as it does anyway for a grammar with no patterns.
    #[must_use]
    pub fn terminal_names(self) -> Self {
        Interpreter { reads_names: true, ..self }
    }

    /// Sets the start symbol.
    ///
    /// # Errors
    /// If it is not one of the grammar's start symbols.
    pub fn start(self, name: &str) -> Result<Self, Error> {
        let grammar = self.table.grammar;
        let names: Vec<&str> = grammar.starts.iter().map(|start| grammar[start.symbol].name.as_str()).collect();
        let start = names.iter().position(|&each| each == name).ok_or_else(|| {
            let diagnostic = error("unknown-start", format!("`{name}` is not a start symbol"));
            Error::plain(diagnostic.with_help(format!("the grammar's `%start` has {}", names.join(", "))))
        })?;
        Ok(Interpreter { start, ..self })
    }

    /// A warning for each token that only Rust code can finish. An input that has one cannot be parsed.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let rules =
            self.table.grammar.lexer().filter(|_| !self.reads_names).into_iter().flat_map(|lexer| lexer.rules());
        let warn = |rule: &crate::LexerRule| {
            let message = format!("`{}` needs the Rust function `{}`", rule.name, rule.finish.as_ref()?);
            Some(warning("needs-code", message).at(rule.location, "only a generated parser can read this token"))
        };
        rules.filter_map(warn).collect()
    }

    /// Parses a text, and recovers from its errors.
    ///
    /// # Errors
    /// If it takes Rust code to find the tokens: a `%finish` function, or a token with no pattern.
    pub fn parse(&self, source: &'a str) -> Result<Interpretation<'a>, Error> {
        let grammar = self.table.grammar;
        let lexer = grammar.lexer().filter(|_| !self.reads_names);
        let first_lexeme = |text: &str| scan::first_lexeme(grammar, lexer?, text);
        let mut tokens = match lexer {
            None => scan::terminal_names(grammar, source),
            Some(_) => plumbing::scan(&self.tables, source, &first_lexeme),
        };
        if let Some(needs_code) = lexer.and_then(|_| self.needed_code(source, &tokens)) {
            let help = "generate a parser that has the code, or give the input as terminal names (`--terminals`)";
            return Err(Error::new(grammar.sources.clone(), vec![needs_code.with_help(help)]));
        }
        tokens.retain(|token| token.kind <= self.tables.invalid());
        let input = Input { source, tokens: &tokens, lexer: lexer.map(|_| &first_lexeme as plumbing::Lexer<'_>) };
        let outcome = plumbing::recover(&self.tables, self.start, input, &self.options);
        Ok(Interpretation { interpreter: self.clone(), source, tokens, outcome })
    }

    fn needed_code(&self, source: &str, tokens: &[Token<usize>]) -> Option<Diagnostic> {
        let (grammar, lexer) = (self.table.grammar, self.table.grammar.lexer()?);
        let is_lexed = |terminal| lexer.rules().iter().any(|rule| rule.yields == Yield::Token(terminal));
        if let Some((_, terminal)) = grammar.terminals().skip(1).find(|&(id, _)| !is_lexed(id)) {
            let message = format!("this grammar needs Rust code to supply the token `{}`", terminal.name);
            return Some(error("needs-code", message).at(terminal.location, "it has no pattern"));
        }
        // A token that needs finishing takes the rest of the input.
        let start = tokens.last().filter(|last| last.kind == self.tables.invalid())?.span.start as usize;
        let (rule, _) = lexer.longest_match(&source[start..]).ok()?;
        let line = source[..start].matches('\n').count() + 1;
        let message = format!(
            "line {line} of the input has a `{}`, which needs the Rust function `{}`",
            rule.name,
            rule.finish.as_ref()?
        );
        Some(error("needs-code", message).at(rule.location, "only a generated parser can read this token"))
    }
}

impl<'a> Interpretation<'a> {
    /// The tokens, without comments. Text that is no token has no terminal.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = (Option<TerminalId>, Span)> {
        self.tokens.iter().map(|token| (self.terminal(token.kind), token.span))
    }

    /// The errors, in the order of the input.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.outcome.errors
    }

    /// The errors as messages about a file.
    pub fn diagnostics(&self, file: FileId) -> impl Iterator<Item = Diagnostic> {
        self.errors().iter().map(move |error| error.to_diagnostic(file))
    }

    /// The derivation of the mended input, unless the parse stopped.
    pub fn parse_tree(&self) -> Option<ParseTree<'a>> {
        let Interpreter { tables, arena, .. } = &self.interpreter;
        self.outcome.is_complete.then(|| plumbing::build_parse_tree(tables, &self.outcome.steps, arena))
    }

    /// The tree that a generated parser would give, for a native grammar.
    pub fn typed_tree(&self, names: &mut Names) -> Option<&'a dyn Tree> {
        let Interpreter { table, arena, .. } = self.interpreter;
        let has_one = self.outcome.is_complete && table.grammar.notation == Notation::Native;
        has_one.then(|| typed::build(table.grammar, &self.outcome.steps, self.source, arena, names) as &dyn Tree)
    }

    fn terminal(&self, kind: usize) -> Option<TerminalId> {
        (kind < self.interpreter.tables.invalid()).then(|| TerminalId::new(kind))
    }
}
