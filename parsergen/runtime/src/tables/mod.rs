//! The tables of a parser, as the generator leaves them.
//!
//! Terminals, nonterminals, productions and states are plain indexes here. Terminal 0 is the end of the input, and the
//! index after the last terminal stands for text that is no token.

mod moves;
mod packed;
mod reading;
mod symbols;

pub use self::moves::{Dense, Flat, Move, Moves, Next, Numbering};
pub use self::packed::{Action, Cells, Comb, Packed};
pub use self::reading::{Contextual, Doubt, Layout, Lead, LineRole, Lines, Overlap, Shortcuts, Terminator};
pub(crate) use self::symbols::Symbol;
pub use self::symbols::{ErrorRule, NonterminalInfo, Phrase, Role, TerminalInfo, Word};

/// The terminal that ends every input.
pub const END: usize = 0;

/// Everything that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// ACTION and GOTO. The start states come first.
    pub packed: Packed<'t>,
    /// The terminals.
    pub terminals: &'t [TerminalInfo<'t>],
    /// The nonterminals. Those added for the start symbols come last.
    pub nonterminals: &'t [NonterminalInfo<'t>],
    /// The rules that messages can name.
    pub phrases: &'t [Phrase<'t>],
    /// The number of start symbols.
    pub starts: usize,
    /// By production, where in `rhs` its symbols are.
    pub rhs_start: Cells<'t>,
    /// Symbols, with the nonterminals counted after the terminals.
    pub rhs: Cells<'t>,
    /// By state, where in `kernel_production` and `kernel_dot` its kernel items are.
    pub kernel_start: Cells<'t>,
    /// The production of each kernel item.
    pub kernel_production: Cells<'t>,
    /// The position of the dot in each kernel item.
    pub kernel_dot: Cells<'t>,
    /// The phrase-level rules, in the order in which they are tried.
    pub error_rules: &'t [ErrorRule<'t>],
    /// Yacc's `error`, if a rule has it.
    pub error_terminal: Option<usize>,
    /// Whether a first line that starts with `#!` is passed over.
    pub shebang: bool,
    /// For `%lexer contextual`.
    pub contextual: Option<Contextual<'t>>,
    /// For `%layout`, `%terminator` and `%same_line`.
    pub lines: Option<Lines<'t>>,
    /// For any grammar that is not plain.
    pub shortcuts: Option<Shortcuts<'t>>,
    /// By production, its `%prefer`s less its `%avoid`s. Empty if there are none.
    pub preferences: &'t [i32],
}

impl Tables<'_> {
    /// The kind of text that is no token.
    #[inline]
    pub fn invalid(&self) -> usize {
        self.terminals.len()
    }

    /// Whether a text has the same tokens wherever the parser is, and the parser never forks.
    pub fn is_plain(&self) -> bool {
        self.contextual.is_none() && self.lines.is_none() && self.packed.forks.is_empty()
    }

    /// Whether a kind of token is a terminal that passes a test.
    pub(crate) fn is(&self, kind: usize, test: impl FnOnce(&TerminalInfo<'_>) -> bool) -> bool {
        self.terminals.get(kind).is_some_and(test)
    }

    pub(crate) fn rhs(&self, production: usize) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator {
        self.rhs_start.range(production).map(|index| match self.rhs.at(index) {
            terminal if terminal < self.terminals.len() => Symbol::Terminal(terminal),
            other => Symbol::Nonterminal(other - self.terminals.len()),
        })
    }

    pub(crate) fn productions(&self) -> impl Iterator<Item = usize> {
        (0..).take_while(|&production| self.packed.lhs.get(production).is_some())
    }

    /// Whether a nonterminal is an `S'`.
    pub(crate) fn is_augmented(&self, nonterminal: usize) -> bool {
        nonterminal >= self.nonterminals.len() - self.starts
    }

    /// The nonterminals that a state has a goto on, the outermost first. The packed table cannot tell.
    pub(crate) fn gotos(&self, state: usize) -> Vec<usize> {
        let mut found = Vec::new();
        let mut is_found = vec![false; self.nonterminals.len()];
        let mut items: Vec<(usize, usize)> = self.kernel(state).collect();
        while !items.is_empty() {
            let mut is_new = vec![false; self.nonterminals.len()];
            for (production, dot) in items {
                if let Some(Symbol::Nonterminal(next)) = self.rhs(production).nth(dot)
                    && !std::mem::replace(&mut is_found[next], true)
                {
                    is_new[next] = true;
                    found.push(next);
                }
            }
            items = self.productions().filter(|&each| is_new[self.packed.lhs.at(each)]).map(|each| (each, 0)).collect();
        }
        found
    }

    /// The kernel items of a state, as productions and dots.
    pub(crate) fn kernel(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        self.kernel_start.range(state).map(|item| (self.kernel_production.at(item), self.kernel_dot.at(item)))
    }

    /// The terminal that leads to a state, if one does. For a `%contextual` word it is the meaning that was taken.
    pub fn shifted(&self, state: usize) -> Option<usize> {
        if let Symbol::Terminal(terminal) = self.symbol_before(state)? { Some(terminal) } else { None }
    }

    /// The symbol that leads to a state, unless it is a start state.
    pub(crate) fn symbol_before(&self, state: usize) -> Option<Symbol> {
        let (production, dot) = self.kernel(state).next()?;
        self.rhs(production).nth(dot.checked_sub(1)?)
    }

    /// The offset at which lexing starts.
    #[inline]
    pub fn first_offset(&self, source: &str) -> usize {
        if self.shebang && source.starts_with("#!") { source.find('\n').unwrap_or(source.len()) } else { 0 }
    }
}
