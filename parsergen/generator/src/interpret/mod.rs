//! Parses with a table, without generating code. The runtime does the work, as it does for a generated parser, so the
//! two give the same trees and errors.

mod branch;
mod scan;
mod stack;
mod trace;
mod typed;

use parsergen_runtime::plumbing::{self, Input, Outcome, Tables};
use parsergen_runtime::{Arena, Diagnostic, FileId, Names, Options, ParseTree, Span, Syntax, SyntaxError, Token, Tree};

pub use self::branch::Branch;
pub use self::trace::TraceStep;
use crate::error::{At, error, warning};
use crate::{Error, Notation, ProductionId, Table, TerminalId};

/// Parses with a [`Table`]. Without `%glr`, a conflict goes to the shift, or to the earlier production.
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
    derivations: usize,
    explains: bool,
}

/// What an [`Interpreter`] made of an input.
pub struct Interpretation<'a> {
    interpreter: Interpreter<'a>,
    source: &'a str,
    outcome: Outcome,
}

impl<'a> Interpreter<'a> {
    /// An interpreter that starts at the first start symbol. Its tables and trees go in `arena`.
    pub fn new(table: &'a Table<'a>, arena: &'a Arena) -> Interpreter<'a> {
        let reads_names = table.grammar.notation != Notation::Native;
        let (tables, options) = (table.for_runtime(arena), Options::new());
        Interpreter { table, tables, arena, options, start: 0, reads_names, derivations: 1, explains: false }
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

    /// Tries every conflict both ways, as if the grammar had `%glr`, and keeps up to `trees` readings of an input.
    ///
    /// ```
    /// # use parsergen::{Grammar, Interpreter, Method, Notation, Table};
    /// let grammar = Grammar::from_text("E -> E + E | n", Notation::Bnf)?;
    /// let (table, arena) = (Table::new(&grammar, Method::Lalr)?, parsergen_runtime::Arena::new());
    /// let parse = Interpreter::new(&table, &arena).glr(3).parse("n + n + n + n")?;
    /// assert_eq!((parse.readings(), parse.parse_trees().count()), (5, 3));
    /// # Ok::<(), parsergen::Error>(())
    /// ```
    #[must_use]
    pub fn glr(self, trees: usize) -> Self {
        Interpreter { tables: self.table.forking_for_runtime(self.arena), derivations: trees, ..self }
    }

    /// Keeps what [`Interpretation::trace`] needs to tell what became of each [`Branch`], and to go all the way to an
    /// error in a grammar whose tokens depend on the parser. It costs time at each fork and error.
    #[must_use]
    pub fn explaining(self) -> Self {
        Interpreter { explains: true, ..self }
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
        let first_lexeme = |layer, text: &str| scan::first_lexeme(grammar, lexer?, layer, text);
        let names = lexer.is_none().then(|| scan::terminal_names(grammar, source));
        let lexer = lexer.map(|_| &first_lexeme as plumbing::Lexer<'_>);
        let input =
            Input { source, tokens: names.as_deref(), lexer, derivations: self.derivations, explains: self.explains };
        let outcome = plumbing::recover(&self.tables, self.start, input, &self.options);
        if let Some(needs_code) = lexer.and_then(|_| self.needed_code(source, &outcome.tokens)) {
            let help = "generate a parser that has the code, or give the input as terminal names (`--terminals`)";
            return Err(Error::new(grammar.sources.clone(), vec![needs_code.with_help(help)]));
        }
        Ok(Interpretation { interpreter: self.clone(), source, outcome })
    }

    /// The grammar for `parsergen_editor::Language`, which gives lossless trees and serves editors.
    ///
    /// # Errors
    /// If the grammar is not in parsergen's own notation.
    pub fn syntax(&self) -> Result<Syntax<'a>, Error> {
        let (grammar, arena) = (self.table.grammar, self.arena);
        let schema = arena.alloc(crate::syntax::schema(grammar, self.start, arena)?);
        let lexer = arena.alloc(move |layer, text: &str| scan::first_lexeme(grammar, grammar.lexer()?, layer, text));
        Ok(Syntax { tables: arena.alloc(self.tables), lexer, schema })
    }

    fn needed_code(&self, source: &str, tokens: &[Token<usize>]) -> Option<Diagnostic> {
        let (grammar, lexer) = (self.table.grammar, self.table.grammar.lexer()?);
        let is_lexed = |terminal| {
            grammar.declared.directives.is_layout(terminal)
                || lexer.rules().iter().any(|rule| rule.terminal() == Some(terminal))
        };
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
    /// The tokens of the text, without comments and those that line ends stand for. Text that is no token has no terminal.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = (Option<TerminalId>, Span)> {
        self.outcome.tokens.iter().map(|token| (self.terminal(token.kind), token.span))
    }

    /// The errors, in the order of the input.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.outcome.errors
    }

    /// The errors as messages about a file.
    pub fn diagnostics(&self, file: FileId) -> impl Iterator<Item = Diagnostic> {
        self.errors().iter().map(move |error| error.to_diagnostic(file))
    }

    /// A warning for each phrase that has two readings which nothing in the grammar chooses between.
    pub fn ties(&self, file: FileId) -> impl Iterator<Item = Diagnostic> {
        let grammar = self.interpreter.table.grammar;
        self.outcome.ties.iter().map(move |tie| {
            let [taken, other] = tie.productions.map(|it| grammar.show_production(ProductionId::new(it)));
            let note = match taken == other {
                true => format!("both are {taken}, with the text divided differently"),
                false => format!("it is taken as {taken},\nbut could be {other}"),
            };
            warning("ambiguous", "this can be read in more than one way")
                .with_label(file, tie.span, "the parser chooses as Yacc would: a shift, or else the earlier rule")
                .with_note(note)
                .with_help("settle it with precedence, or under `%glr` with `%prefer` or `%avoid`")
        })
    }

    /// The number of derivations of the mended input, counted up to a million. It is 0 if the parse stopped.
    pub fn readings(&self) -> u64 {
        if self.outcome.is_complete { self.outcome.readings } else { 0 }
    }

    /// The derivation of the mended input, unless the parse stopped.
    pub fn parse_tree(&self) -> Option<ParseTree<'a>> {
        self.parse_trees().next()
    }

    /// That derivation, and as many others as [`Interpreter::glr`] asked for.
    pub fn parse_trees(&self) -> impl Iterator<Item = ParseTree<'a>> {
        let Interpreter { tables, arena, .. } = &self.interpreter;
        self.derivations().map(|steps| plumbing::build_parse_tree(tables, steps, arena))
    }

    /// The tree that a generated parser would give, for a native grammar.
    pub fn typed_tree(&self, names: &mut Names) -> Option<&'a dyn Tree> {
        self.typed_trees(names).next()
    }

    /// The same for each of [`Interpretation::parse_trees`].
    pub fn typed_trees(&self, names: &mut Names) -> impl Iterator<Item = &'a dyn Tree> {
        let Interpreter { table, arena, .. } = self.interpreter;
        let derivations = self.derivations().filter(|_| table.grammar.notation == Notation::Native);
        derivations.map(move |steps| typed::build(table.grammar, steps, self.source, arena, names) as &dyn Tree)
    }

    /// Whether a trace would show a fork.
    pub(crate) fn has_forked(&self) -> bool {
        !self.outcome.branches.is_empty()
    }

    fn derivations(&self) -> impl Iterator<Item = &Vec<plumbing::Step>> {
        [&self.outcome.steps].into_iter().chain(&self.outcome.other_derivations).filter(|_| self.outcome.is_complete)
    }

    fn terminal(&self, kind: usize) -> Option<TerminalId> {
        (kind < self.interpreter.tables.invalid()).then(|| TerminalId::new(kind))
    }
}
