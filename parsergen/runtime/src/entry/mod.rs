//! What generated code calls for a whole parse. All that is compiled for each grammar is here, and the rest is in [`job`].

mod job;

use std::marker::PhantomData;

use logos::Logos;

use self::job::{Engine, Job};
use crate::parse::{Builder, Course, Directed, Progress, Shortcut, Stack, Step, Tokens, drive};
use crate::recovery::{self, Input, Options, Parsed};
use crate::sorting::sort_by_key;
use crate::tables::{END, Moves, Tables};
use crate::text::Span;
use crate::tokens::{Kind, Listed, Scanned, Token, scan};
use crate::tree::{Arena, Context, Names, ParseTree, build_parse_tree};

/// A generated parser.
pub trait Parser<'a, 'n>: Builder {
    /// Its tokens.
    type Kind: Kind;
    /// The type of `MOVES`.
    type Moves: Moves + 'static;
    /// The table of the fast driver.
    const MOVES: &'static Self::Moves;
    /// A copy of [`Parser::tables`] for the compiler to fold into the code, if the grammar is not plain.
    const CONSTANTS: &'static Tables<'static>;

    /// The tables of the second pass.
    fn tables() -> &'static Tables<'static>;

    /// A parser with empty stacks.
    fn new(context: Context<'a, 'n>) -> Self;

    /// What [`Parser::new`] was given.
    fn context(&mut self) -> &mut Context<'a, 'n>;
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

/// The tokens of a plain grammar, straight from logos.
struct Lexing<'s, 'c, K: Logos<'s>, M> {
    lexer: logos::Lexer<'s, K>,
    comments: &'c mut Vec<Token<usize>>,
    moves: PhantomData<M>,
}

impl<'s, K: Kind + Logos<'s, Source = str>, M: Moves> Tokens for Lexing<'s, '_, K, M> {
    #[inline(always)]
    fn advance(&mut self, _: usize, _: &Stack) -> usize {
        let (failure, end) = M::failure_and_end(K::INVALID, K::ALL.len());
        loop {
            let lexed = self.lexer.next();
            match lexed {
                Some(Ok(kind)) if K::ALL.len() > K::INVALID + 1 && kind.index() > K::INVALID => {
                    self.comments.push(Token { kind: kind.index(), span: self.span() });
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

/// The tokens of a plain grammar, from the user.
struct Supplied<I> {
    rest: I,
    span: Span,
}

impl<'t, I: Iterator<Item = &'t Token<usize>>> Tokens for Supplied<I> {
    fn advance(&mut self, _: usize, _: &Stack) -> usize {
        let token = self.rest.next().copied().unwrap_or(Token { kind: END, span: Span::empty(self.span.end) });
        self.span = token.span;
        token.kind
    }

    fn span(&self) -> Span {
        self.span
    }
}

/// Parses a text with a plain grammar. The result's tree is the parser, which holds the start symbol's value.
pub fn parse<'a, 'n, P: Parser<'a, 'n>>(request: Request<'a, 'n>) -> Parsed<P, P::Kind>
where
    P::Kind: Logos<'a, Source = str, Extras: Default>,
{
    let source = request.source;
    run(request, None, |course, length, parser| {
        let comments = &mut course.comments;
        let mut tokens = Lexing { lexer: P::Kind::lexer(source), comments, moves: PhantomData::<P::Moves> };
        tokens.lexer.bump(course.at.cursor.place as usize);
        let progress = drive(P::MOVES, &mut course.at, length, &mut tokens, parser);
        course.at.cursor.place = tokens.span().end;
        progress
    })
}

/// The same for any other grammar.
pub fn parse_directed<'a, 'n, P: Parser<'a, 'n>>(request: Request<'a, 'n>) -> Parsed<P, P::Kind> {
    let (text, has_comments) = (request.source, P::Kind::ALL.len() > P::Kind::INVALID + 1);
    run(request, None, |course, length, parser| {
        let supply = Scanned { tables: P::tables(), text, lexer: P::Kind::lex };
        let mut directed = Directed::new(P::tables(), supply, text, has_comments, course);
        let mut tokens = Shortcut::new(P::MOVES, Scanned { tables: P::CONSTANTS, ..supply }, &mut directed);
        let progress = drive(P::MOVES, &mut course.at, length, &mut tokens, parser);
        tokens.leave();
        directed.leave(course);
        progress
    })
}

/// Parses tokens that the user supplies, with a plain grammar.
pub fn parse_tokens<'a, 'n, P: Parser<'a, 'n>>(
    request: Request<'a, 'n>,
    tokens: impl IntoIterator<Item = Token<P::Kind>>,
) -> Parsed<P, P::Kind> {
    let tokens = untyped(tokens);
    run(request, Some(&tokens), |course, length, parser| {
        let rest = tokens.iter().filter(|token| token.kind <= P::Kind::INVALID);
        drive(P::MOVES, &mut course.at, length, &mut Supplied { rest, span: Span::default() }, parser)
    })
}

/// The same for any other grammar.
pub fn parse_tokens_directed<'a, 'n, P: Parser<'a, 'n>>(
    request: Request<'a, 'n>,
    tokens: impl IntoIterator<Item = Token<P::Kind>>,
) -> Parsed<P, P::Kind> {
    let (text, tokens) = (request.source, untyped(tokens));
    run(request, Some(&tokens), |course, length, parser| {
        let code: Vec<_> = tokens.iter().copied().filter(|token| token.kind <= P::Kind::INVALID).collect();
        let supply = Listed { tokens: &code, length: text.len() as u32 };
        let mut supplied = Directed::new(P::tables(), supply, text, false, course);
        drive(P::MOVES, &mut course.at, length, &mut supplied, parser)
    })
}

/// A generated parser, with the function that drives it for one leg.
struct Generated<'a, 'n, P, F>(P, F, PhantomData<Context<'a, 'n>>);

impl<'a, 'n, P: Parser<'a, 'n>, F: Fn(&mut Course, isize, &mut P) -> Progress> Engine for Generated<'a, 'n, P, F> {
    fn drive(&mut self, course: &mut Course, length: isize) -> Progress {
        self.1(course, length, &mut self.0)
    }

    fn builder_for(&mut self, steps: &[Step]) -> &mut dyn Builder {
        self.0.context().expect(steps);
        &mut self.0
    }
}

#[inline(always)]
fn run<'a, 'n, P: Parser<'a, 'n>>(
    Request { source, arena, names, options, start }: Request<'a, 'n>,
    tokens: Option<&[Token<usize>]>,
    leg: impl Fn(&mut Course, isize, &mut P) -> Progress,
) -> Parsed<P, P::Kind> {
    let mut engine = Generated(P::new(Context::new(source, arena, names)), leg, PhantomData);
    let input = Input { source, tokens, lexer: Some(&P::Kind::lex), derivations: 1, explains: false };
    let job = Job { tables: P::tables(), numbering: P::MOVES.numbering(), start, input, options };
    let Parsed { tree, errors, comments } = job.run(&mut engine);
    let comments = tokens.unwrap_or(&comments).iter().filter(|token| token.kind > P::Kind::INVALID);
    Parsed { tree: tree.map(|()| engine.0), errors, comments: comments.map(typed).collect() }
}

/// Parses with a generated parser that has no lexer and no nodes.
pub fn parse_to_parse_tree<'a, K>(
    tables: &Tables<'a>,
    start: usize,
    (source, tokens): (&str, impl Iterator<Item = Token<usize>>),
    arena: &'a Arena,
    options: &Options,
) -> Parsed<ParseTree<'a>, K> {
    let tokens: Vec<_> = tokens.take_while(|token| token.kind != END).collect();
    let input = Input { source, tokens: Some(&tokens), lexer: None, derivations: 1, explains: false };
    let outcome = recovery::parse(tables, start, input, options);
    let tree = outcome.is_complete.then(|| build_parse_tree(tables, &outcome.steps, arena));
    Parsed { tree, errors: outcome.errors, comments: Vec::new() }
}

/// All the tokens of a text, comments too. Tokens in context are those of a parse from the first start symbol.
pub fn tokenize<K: Kind>(tables: &Tables<'_>, source: &str) -> Vec<Token<K>> {
    if tables.contextual.is_none() {
        return scan(tables, source, &K::lex).iter().map(typed).collect();
    }
    let input = Input { source, tokens: None, lexer: Some(&K::lex), derivations: 1, explains: false };
    let (code, mut comments) = (recovery::parse(tables, 0, input, &Options::new()).tokens, Vec::new());
    Scanned { tables, text: source, lexer: K::lex }.comments_around(&code, 0..source.len(), &mut comments);
    let mut tokens: Vec<_> = code.iter().chain(&comments).map(typed).collect();
    sort_by_key(&mut tokens, |token| token.span);
    tokens
}

fn typed<K: Kind>(token: &Token<usize>) -> Token<K> {
    Token { kind: K::ALL[token.kind], span: token.span }
}

fn untyped<K: Kind>(tokens: impl IntoIterator<Item = Token<K>>) -> Vec<Token<usize>> {
    let tokens = tokens.into_iter().map(|token| Token { kind: token.kind.index(), span: token.span });
    tokens.take_while(|token| token.kind != END).collect()
}
