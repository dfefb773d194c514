//! Ways to go on after an error. These are the values that the stages pass along.

use std::ops::Range;
use std::rc::Rc;

use crate::parse::Front;
use crate::text::Span;

/// Tokens of the input that go, and made-up ones that come in their place. Positions count the tokens of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Change {
    pub at: usize,
    pub delete: usize,
    pub insert: Vec<usize>,
    pub side: Side,
    /// The change to characters that it comes from, if it does.
    pub rewrite: Option<Rc<Rewrite>>,
}

/// A change to the characters of a line.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Rewrite {
    pub habit: Habit,
    /// In the order of the text.
    pub replacements: Vec<(Span, String)>,
    /// For each inserted token, where the text has it as it is.
    pub spans: Vec<Option<Span>>,
}

/// What a [`Rewrite`] undoes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Habit {
    /// Another language's spelling.
    Foreign,
    /// An operator that the language has nothing like. The rewrite only lets the parse go on.
    Lacking,
    /// Another language's comment, with how this one starts them, if it does.
    Comment(Option<&'static str>),
    /// Two characters the wrong way round.
    Swapped,
    /// A space inside a token.
    Parted,
    /// No space between two words.
    RunTogether,
    /// A number that starts with `0`, where that is not allowed.
    LeadingZero,
    /// A word, an escape or a format that should be a string.
    Unquoted,
    /// Quotes inside a string that are not escaped.
    Unescaped,
    /// A closing quote that comes too early, or is escaped.
    MisplacedQuote,
    /// Nothing between quotes that must have something.
    EmptyQuotes,
    /// A string that opens with one kind of quote and closes with another.
    MixedQuotes,
    MissingQuote,
    SpareQuote,
}

/// Where a [`Change`] stands to a line end just before its position, and to the tokens which that implies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// Before it, right after the previous token.
    Before,
    /// After it, at the start of the next line.
    After,
    /// In its place: the line end stands for nothing.
    Joined,
    /// After it, and the next line's indentation counts as right.
    Realigned,
    /// After it, and the next line, which fits no block, is taken for one of the outer block.
    Outdented,
}

impl Change {
    pub fn new(at: usize, delete: usize, insert: impl Into<Vec<usize>>) -> Change {
        Change { at, delete, insert: insert.into(), side: Side::Before, rewrite: None }
    }

    pub fn on(self, side: Side) -> Change {
        Change { side, ..self }
    }

    pub fn end(&self) -> usize {
        self.at + self.delete
    }

    pub fn deleted(&self) -> Range<usize> {
        self.at..self.end()
    }

    pub fn habit(&self) -> Option<Habit> {
        self.rewrite.as_ref().map(|rewrite| rewrite.habit)
    }

    /// The span of an inserted token, given that of one which is made up.
    pub fn span_of(&self, index: usize, made_up: Span) -> Span {
        let Some(rewrite) = &self.rewrite else { return made_up };
        let earlier = rewrite.spans[..index].iter().flatten().next_back();
        rewrite.spans[index].unwrap_or(earlier.map_or(made_up, |earlier| Span::empty(earlier.end)))
    }

    /// Whether, at the first token of a line, it only adds to the line before.
    pub fn ends_line(&self) -> bool {
        self.delete == 0 && self.side == Side::Before
    }

    /// The one terminal that it inserts, if it does nothing else.
    pub fn sole_insertion(&self) -> Option<usize> {
        if let (0, &[terminal]) = (self.delete, &self.insert[..]) { Some(terminal) } else { None }
    }

    /// Whether it is one of some changes, perhaps with more tokens after the first.
    pub fn follows_one_of(&self, others: &[Change]) -> bool {
        let start = |change: &Change| (change.at, change.delete, change.insert.first().copied());
        others.iter().any(|other| start(other) == start(self))
    }
}

/// A way to go on after an error.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The parser to go back to. The first change is at its next token.
    pub from: Front,
    /// In order.
    pub changes: Vec<Change>,
    /// The nonterminal that is pushed in place of the one change's made-up tokens.
    pub error_node: Option<usize>,
}

impl Plan {
    pub fn new(from: Front, changes: impl Into<Vec<Change>>) -> Plan {
        Plan { from, changes: changes.into(), error_node: None }
    }

    /// The plan with a further change.
    pub fn with(&self, change: &Change) -> Plan {
        let mut plan = self.clone();
        match plan.changes.last_mut().filter(|last| last.end() == change.at && change.side == Side::Before) {
            Some(last) => {
                last.delete += change.delete;
                last.insert.extend(&change.insert);
            }
            None => plan.changes.push(change.clone()),
        }
        plan
    }
}
