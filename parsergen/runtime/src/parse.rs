//! A whole parse with a generated parser: the fast driver, and the second pass if that gives up.

use logos::Logos;

use crate::driver::{Builder, Moves, drive};
use crate::lexical::{self, Lexeme};
use crate::recovery::{self, Input, Step};
use crate::stack::{Context, Stack};
use crate::tables::{END, Tables};
use crate::{Arena, Names, Options, Parsed, Span, Token};

/// The `TokenKind` of a generated parser: its terminals, then text that is no token, then its comments.
///
/// The lexer's extras are the kind of a token that a function failed to finish.
pub trait Kind: Copy + 'static + for<'s> Logos<'s, Source = str, Error = (), Extras = Option<usize>> {
    /// Every kind, in order.
    const ALL: &'static [Self];
    /// The index of text that is no token.
    const INVALID: usize;

    /// The position in [`Kind::ALL`].
    fn index(self) -> usize;
}

/// A generated parser.
pub trait Parser<'a, 'n>: Builder {
    /// Its tokens.
    type Kind: Kind;
    /// The type of `MOVES`.
    type Moves: Moves + 'static;
    /// The table of the fast driver.
    const MOVES: &'static Self::Moves;

    /// The tables of the second pass.
    fn tables() -> &'static Tables<'static>;

    /// A parser with empty stacks.
    fn new(context: Context<'a, 'n>) -> Self;

    /// What [`Parser::new`] was given.
    fn into_context(self) -> Context<'a, 'n>;
}

/// What a parse is asked for.
pub struct Request<'a, 'n> {
    /// The text.
    pub source: &'a str,
    /// The arena of the nodes.
    pub arena: &'a Arena,
    /// The interner of the names.
    pub names: &'n mut Names,
    /// Limits and recovery.
    pub options: &'n Options,
    /// Which start symbol.
    pub start: usize,
}

/// Parses a text. The result's tree is the parser, which holds the start symbol's value.
pub fn parse<'a, 'n, P: Parser<'a, 'n>>(request: Request<'a, 'n>) -> Parsed<P, P::Kind> {
    let Request { source, arena, names, options, start } = request;
    let mut parser = P::new(Context { source, arena, names });
    let mut comments = Vec::new();
    if source.len() <= recovery::MAX_SOURCE_BYTES {
        let mut lexer = P::Kind::lexer(source);
        lexer.bump(P::tables().first_offset(source));
        let next_token = || loop {
            let kind = match lexer.next() {
                Some(Ok(kind)) => kind.index(),
                Some(Err(())) => P::Kind::INVALID,
                None => END,
            };
            let span = Span::new(lexer.span().start as u32, lexer.span().end as u32);
            if P::Kind::ALL.len() > P::Kind::INVALID + 1 && kind > P::Kind::INVALID {
                comments.push(Token { kind: P::Kind::ALL[kind], span });
                continue;
            }
            return Token { kind, span };
        };
        if drive(P::MOVES, start, options.max_depth, next_token, &mut parser) {
            return Parsed { tree: Some(parser), errors: Vec::new(), comments };
        }
    }
    let tokens = lexical::scan(P::tables(), source, &first_lexeme::<P::Kind>);
    parse_again(parser.into_context(), tokens, start, options)
}

/// Parses tokens that the user supplies.
pub fn parse_tokens<'a, 'n, P: Parser<'a, 'n>>(
    request: Request<'a, 'n>,
    tokens: impl IntoIterator<Item = Token<P::Kind>>,
) -> Parsed<P, P::Kind> {
    let Request { source, arena, names, options, start } = request;
    let tokens = tokens.into_iter().map(|token| Token { kind: token.kind.index(), span: token.span });
    let tokens: Vec<_> = tokens.take_while(|token| token.kind != END).collect();
    let mut parser = P::new(Context { source, arena, names });
    let mut rest = tokens.iter().filter(|token| token.kind <= P::Kind::INVALID);
    let end = Token { kind: END, span: Span::from(source.len()..source.len()) };
    if drive(P::MOVES, start, options.max_depth, || *rest.next().unwrap_or(&end), &mut parser) {
        return Parsed { tree: Some(parser), errors: Vec::new(), comments: comments(&tokens) };
    }
    parse_again(parser.into_context(), tokens, start, options)
}

fn comments<K: Kind>(tokens: &[Token<usize>]) -> Vec<Token<K>> {
    tokens.iter().filter(|token| token.kind > K::INVALID).map(typed).collect()
}

fn typed<K: Kind>(token: &Token<usize>) -> Token<K> {
    Token { kind: K::ALL[token.kind], span: token.span }
}

/// Recovers on states and token kinds alone, and then builds the tree from the steps that remain.
#[cold]
#[inline(never)]
fn parse_again<'a, 'n, P: Parser<'a, 'n>>(
    context: Context<'a, 'n>,
    mut tokens: Vec<Token<usize>>,
    start: usize,
    options: &Options,
) -> Parsed<P, P::Kind> {
    let comments = comments(&tokens);
    tokens.retain(|token| token.kind <= P::Kind::INVALID);
    let input = Input { source: context.source, tokens: &tokens, lexer: Some(&first_lexeme::<P::Kind>) };
    let outcome = recovery::parse(P::tables(), start, input, options);
    let tree = outcome.is_complete.then(|| {
        let mut parser = P::new(context);
        replay(P::tables(), &outcome.steps, &mut parser);
        parser
    });
    Parsed { tree, errors: outcome.errors, comments }
}

fn replay(tables: &Tables<'_>, steps: &[Step], builder: &mut dyn Builder) {
    let mut stack = Stack::new(usize::MAX);
    for step in steps {
        match *step {
            Step::Shift { span, .. } => {
                stack.push(0, span);
            }
            Step::Reduce { production, next_token } => {
                if tables.packed.length.at(production as usize) == 0 {
                    stack.push_empty(0, next_token);
                }
                builder.reduce(production as usize, &mut stack);
            }
            Step::Error { nonterminal, span } => {
                stack.push(0, span);
                builder.error_node(nonterminal as usize, span);
            }
        }
    }
}

/// All the tokens of a text, comments too.
pub fn tokenize<K: Kind>(tables: &Tables<'_>, source: &str) -> Vec<Token<K>> {
    lexical::scan(tables, source, &first_lexeme::<K>).iter().map(typed).collect()
}

fn first_lexeme<K: Kind>(text: &str) -> Option<(Lexeme, Span)> {
    let mut lexer = K::lexer(text);
    let lexeme = match lexer.next()? {
        Ok(kind) => Lexeme::Token(kind.index()),
        Err(()) => lexer.extras.map_or(Lexeme::Invalid, Lexeme::Unfinished),
    };
    Some((lexeme, lexer.span().into()))
}

/// Lets the user's function find the end of a token. If it finds none, the token takes the rest of the text.
#[expect(clippy::result_unit_err, reason = "it is the lexer's own error type")]
pub fn finish<K: Kind>(
    lexer: &mut logos::Lexer<'_, K>,
    kind: usize,
    function: impl Fn(&str, &str) -> Option<usize>,
) -> Result<(), ()> {
    let rest = lexer.remainder();
    let length = function(lexer.slice(), rest).filter(|&length| rest.is_char_boundary(length));
    lexer.bump(length.unwrap_or(rest.len()));
    lexer.extras = length.is_none().then_some(kind);
    length.map(drop).ok_or(())
}
