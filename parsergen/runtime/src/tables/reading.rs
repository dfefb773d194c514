//! What a grammar says about finding its tokens, beyond the longest match.

use super::packed::Cells;

/// The tables of `%lexer contextual`.
///
/// The tokens are spread over several lexers, called *layers*. Layer 0 has what is skipped and most tokens. A token that
/// would tie with one of those, or that would read far for nothing, has a layer to itself.
#[derive(Clone, Copy, Debug)]
pub struct Contextual<'t> {
    /// By terminal, and last for all that is skipped or unfinished.
    pub overlaps: &'t [Overlap],
    /// By layer, the bytes that a match can start with, as bits.
    pub first_bytes: &'t [[u64; 4]],
    /// By state, its entry of `specials`.
    pub specials_of_state: Cells<'t>,
    /// Lists of the terminals that are immediate or have a layer to themselves. The first list has them all.
    pub specials: &'t [&'t [usize]],
}

/// How a token stands to others that can match at the same place.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    /// The lexer that finds it.
    pub layer: usize,
    /// Of two matches of one length, the higher rank wins.
    pub rank: u32,
    /// The most bytes at its front that another token of its layer can match.
    pub longest_prefix: usize,
    /// Whether it is a keyword, or a pattern for words, which keywords are reserved against.
    pub is_word: bool,
    /// Whether nothing is skipped where it can follow.
    pub is_immediate: bool,
    /// The ASCII characters that cannot stand directly after it, as bits.
    pub not_before: u128,
}

/// The tables of a grammar in which line ends matter.
#[derive(Clone, Copy, Debug)]
pub struct Lines<'t> {
    /// By terminal.
    pub roles: &'t [LineRole],
    /// For `%layout`.
    pub layout: Option<Layout>,
    /// For `%terminator`.
    pub terminator: Option<Terminator>,
}

/// What a terminal has to do with line ends.
#[derive(Clone, Copy, Debug)]
pub struct LineRole {
    /// Its column of ACTION when it starts a line. That is another than its own if `%same_line` can stand before it.
    pub column_at_line_start: usize,
    /// 1 if it opens a pair of `%except`, and −1 if it closes one.
    pub nesting: i16,
    /// Whether a terminator can be implied after it: it is in the list of `%after`, or there is no list.
    pub ends_statement: bool,
}

/// The terminals of `%layout`.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Ends a line that has tokens.
    pub newline: usize,
    /// Comes before a line that is indented more.
    pub indent: usize,
    /// Comes for each block that a line leaves.
    pub dedent: usize,
}

impl Layout {
    #[inline]
    pub(crate) fn has(self, terminal: usize) -> bool {
        [self.newline, self.indent, self.dedent].contains(&terminal)
    }
}

/// What `%terminator` declares.
#[derive(Clone, Copy, Debug)]
pub struct Terminator {
    /// What a line end stands for.
    pub terminal: usize,
    /// Without `%after`, its column of ACTION when it is implied, which is blank where it would be an empty statement.
    pub implied_column: Option<usize>,
}

/// What lets most tokens be read without the general rules: those that have no rival, after plain white space.
#[derive(Clone, Copy, Debug)]
pub struct Shortcuts<'t> {
    /// What each byte is to layer 0, where a token may start.
    pub leads: &'t [Lead; 256],
    /// By entry of [`Contextual::specials`], the bytes at which one of those may be in the running, as bits.
    pub rivals: &'t [[u64; 4]],
    /// By terminal.
    pub doubts: &'t [Doubt],
}

/// What a byte is where a token may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    /// It is always skipped.
    Blank,
    /// The same, and it ends a line in a grammar that minds lines.
    Break,
    /// It starts a match.
    Start,
    /// It is all of this terminal, whatever comes next.
    Whole(u16),
    /// It takes the general rules.
    Rival,
}

/// What must be known before layer 0's longest match can be given to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Nothing.
    Clear,
    /// Whether it can follow, or else it has its other meaning, or a terminator comes before it.
    Meaning,
    /// Whether it can follow, or else a shorter match may.
    Length,
    /// More than that.
    Other,
}
