//! A whole parse with a generated parser: the fast driver, and the second pass if that gives up.

use std::marker::PhantomData;

use logos::Logos;

use crate::driver::{Builder, Moves, Tokens, drive};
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

struct Lexing<'s, K: Kind, M> {
    lexer: logos::Lexer<'s, K>,
    comments: Vec<Token<K>>,
    moves: PhantomData<M>,
}

impl<K: Kind, M: Moves> Tokens for Lexing<'_, K, M> {
    #[inline(always)]
    fn advance(&mut self) -> usize {
        let (failure, end) = M::failure_and_end(K::INVALID, K::ALL.len());
        loop {
            let lexed = self.lexer.next();
            match lexed {
                Some(Ok(kind)) if K::ALL.len() > K::INVALID + 1 && kind.index() > K::INVALID => {
                    self.comments.push(Token { kind, span: self.span() });
                }
                _ => {
                    return usize::from(
                        lexed.map_or(end as u16, |kind| kind.map_or(failure as u16, |kind| kind.index() as u16)),
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Span::new(self.lexer.span().start as u32, self.lexer.span().end as u32)
    }
}

struct Supplied<I> {
    rest: I,
    span: Span,
}

impl<'t, I: Iterator<Item = &'t Token<usize>>> Tokens for Supplied<I> {
    fn advance(&mut self) -> usize {
        let token = self.rest.next().copied().unwrap_or(Token { kind: END, span: Span::empty(self.span.end) });
        self.span = token.span;
        token.kind
    }

    fn span(&self) -> Span {
        self.span
    }
}

/// Parses a text. The result's tree is the parser, which holds the start symbol's value.
pub fn parse<'a, 'n, P: Parser<'a, 'n>>(request: Request<'a, 'n>) -> Parsed<P, P::Kind> {
    let Request { source, arena, names, options, start } = request;
    let mut parser = P::new(Context { source, arena, names });
    if source.len() <= recovery::MAX_SOURCE_BYTES {
        let mut tokens = Lexing { lexer: P::Kind::lexer(source), comments: Vec::new(), moves: PhantomData::<P::Moves> };
        tokens.lexer.bump(P::tables().first_offset(source));
        if drive(P::MOVES, start, options.max_depth, &mut tokens, &mut parser) {
            return Parsed { tree: Some(parser), errors: Vec::new(), comments: tokens.comments };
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
    let mut supplied =
        Supplied { rest: tokens.iter().filter(|token| token.kind <= P::Kind::INVALID), span: Span::default() };
    if drive(P::MOVES, start, options.max_depth, &mut supplied, &mut parser) {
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
