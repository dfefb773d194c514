//! The second pass.

mod machine;

use machine::{Event, Fed, Machine};

use crate::lexical::Lexer;
use crate::tables::{END, Tables};
use crate::{Options, Span, Strategy, SyntaxError, Token};

/// Spans have 32 bits.
pub(crate) const MAX_SOURCE_BYTES: usize = i32::MAX as usize;

/// What is parsed.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    /// The text.
    pub source: &'i str,
    /// Its tokens, without comments.
    pub tokens: &'i [Token<usize>],
    /// Its lexer, if it is source text and not a list of terminal names.
    pub lexer: Option<Lexer<'i>>,
}

/// A step of the parse of the mended input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Push a token. One that recovery made up has an empty span.
    Shift {
        /// Which.
        terminal: u32,
        /// Where.
        span: Span,
    },
    /// Reduce.
    Reduce {
        /// By which production.
        production: u32,
        /// The offset of the lookahead.
        next_token: u32,
    },
    /// Push an error node.
    Error {
        /// In place of which nonterminal.
        nonterminal: u32,
        /// The text that was given up on.
        span: Span,
    },
}

/// The result of the second pass.
pub struct Outcome {
    /// The steps that build the tree, unless the parse stopped.
    pub steps: Option<Vec<Step>>,
    /// The errors.
    pub errors: Vec<SyntaxError>,
}

/// Parses from the start symbol with the index `start`.
pub fn parse(tables: &Tables<'_>, start: usize, input: Input<'_>, _options: &Options) -> Outcome {
    let mut machine = Machine::new(tables, start);
    let end = Token { kind: END, span: Span::empty(input.tokens.last().map_or(0, |token| token.span.end)) };
    let token = |position: usize| *input.tokens.get(position).unwrap_or(&end);
    for at in 0.. {
        match machine.read(machine.last(), token(at).kind, at) {
            Fed::Shifted(_) => {}
            Fed::Accepted(_) => break,
            Fed::Refused => {
                let expected = machine.expected(machine.last());
                let expected: Vec<String> = expected.iter().map(|&t| tables.terminals[t].name.into()).collect();
                let error = SyntaxError {
                    at,
                    span: token(at).span,
                    message: format!("expected {}", expected.join(", ")),
                    expected,
                    strategy: Strategy::Stop,
                    edits: Vec::new(),
                    fix: None,
                    code: "syntax",
                    label: "unexpected".into(),
                    other_labels: Vec::new(),
                    help: None,
                };
                return Outcome { steps: None, errors: vec![error] };
            }
        }
    }
    let steps = machine.nodes.iter().filter_map(|node| match node.event {
        Event::Shift(terminal) => Some(Step::Shift { terminal, span: token(node.next as usize - 1).span }),
        Event::Reduce(production) => {
            Some(Step::Reduce { production, next_token: token(node.next as usize).span.start })
        }
        _ => None,
    });
    Outcome { steps: Some(steps.collect()), errors: Vec::new() }
}
