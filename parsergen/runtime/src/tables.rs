//! The tables of a parser, as the generator leaves them.
//!
//! Terminals, nonterminals, productions and states are plain indexes here. Terminal 0 is the end of the input, and the
//! index after the last terminal stands for text that is no token.

/// The terminal that ends every input.
pub const END: usize = 0;

/// A column of numbers, as narrow as its largest allows.
#[derive(Clone, Copy, Debug)]
pub enum Cells<'t> {
    /// All below 2⁸.
    U8(&'t [u8]),
    /// All below 2¹⁶.
    U16(&'t [u16]),
    /// Any.
    U32(&'t [u32]),
}

impl Cells<'_> {
    /// The number at `index`, if there is one.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<usize> {
        match self {
            Cells::U8(cells) if index < cells.len() => Some(cells[index] as usize),
            Cells::U16(cells) if index < cells.len() => Some(cells[index] as usize),
            Cells::U32(cells) if index < cells.len() => Some(cells[index] as usize),
            _ => None,
        }
    }

    /// The number at `index`, which the generator has put there.
    #[inline(always)]
    pub fn at(self, index: usize) -> usize {
        match self {
            Cells::U8(cells) => cells[index] as usize,
            Cells::U16(cells) => cells[index] as usize,
            Cells::U32(cells) => cells[index] as usize,
        }
    }

    /// From the number at `index` up to the next one.
    fn range(self, index: usize) -> std::ops::Range<usize> {
        self.at(index)..self.at(index + 1)
    }
}

/// Sparse rows, laid over one another so that their entries miss each other (row displacement).
#[derive(Clone, Copy, Debug)]
pub struct Comb<'t> {
    /// Where each row starts. Different rows start at different places.
    pub base: Cells<'t>,
    /// One more than the column of the entry in each slot, or 0 if the slot is free.
    pub check: Cells<'t>,
    /// The entry in each slot.
    pub value: Cells<'t>,
}

impl Comb<'_> {
    #[inline(always)]
    fn get(&self, row: usize, column: usize) -> Option<usize> {
        let slot = self.base.at(row) + column;
        if self.check.get(slot) == Some(column + 1) { Some(self.value.at(slot)) } else { None }
    }
}

/// A cell of the ACTION table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Push the token and go to this state.
    Shift(usize),
    /// Reduce by this production.
    Reduce(usize),
    /// The input is a sentence.
    Accept,
    /// The token cannot stand here.
    Error,
}

impl Action {
    /// The number that stands for it in packed tables. [`Action::Error`] is 0.
    pub fn encode(self) -> usize {
        match self {
            Action::Error => 0,
            Action::Accept => 1,
            Action::Shift(state) => 2 + 2 * state,
            Action::Reduce(production) => 3 + 2 * production,
        }
    }

    #[inline(always)]
    fn decode(code: usize) -> Action {
        match code {
            0 => Action::Error,
            1 => Action::Accept,
            _ if code & 1 == 0 => Action::Shift(code / 2 - 1),
            _ => Action::Reduce(code / 2 - 1),
        }
    }
}

/// The packed ACTION and GOTO tables.
///
/// Most shifts of a terminal go to one state, so a row needs just a bit for each of those, and rows share bit sets.
/// The most common reduction of a row is its default. What is left is in a [`Comb`].
#[derive(Clone, Copy, Debug)]
pub struct Packed<'t> {
    /// By state and terminal, the actions that are neither usual nor the default.
    pub actions: Comb<'t>,
    /// By terminal, its most common shift.
    pub usual_shift: Cells<'t>,
    /// By state, where in `shift_sets` its set starts.
    pub shift_set: Cells<'t>,
    /// Sets of terminals that have their usual shift, eight to a cell.
    pub shift_sets: Cells<'t>,
    /// By state, the action for all other terminals.
    pub default_action: Cells<'t>,
    /// By state and nonterminal, the gotos that are not the default.
    pub gotos: Comb<'t>,
    /// By nonterminal, its most common goto.
    pub default_goto: Cells<'t>,
    /// By production, its nonterminal.
    pub lhs: Cells<'t>,
    /// By production, the number of its symbols.
    pub length: Cells<'t>,
}

impl Packed<'_> {
    /// ACTION\[state, terminal\], except that a blank cell may hold the state's default reduction.
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> Action {
        Action::decode(match self.actions.get(state, terminal) {
            Some(code) => code,
            None if self.shift_sets.at(self.shift_set.at(state) + terminal / 8) >> (terminal % 8) & 1 == 1 => {
                self.usual_shift.at(terminal)
            }
            None => self.default_action.at(state),
        })
    }

    /// The reduction that `state` makes when it has nothing better to do.
    pub fn default_reduction(&self, state: usize) -> Option<usize> {
        match Action::decode(self.default_action.at(state)) {
            Action::Reduce(production) => Some(production),
            _ => None,
        }
    }

    /// GOTO\[state, nonterminal\], for a cell that is not blank.
    #[inline(always)]
    pub fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.gotos.get(state, nonterminal).unwrap_or_else(|| self.default_goto.at(nonterminal))
    }
}

/// What messages and recovery know of a terminal.
#[derive(Clone, Copy, Debug)]
pub struct TerminalInfo<'t> {
    /// As the grammar spells it.
    pub name: &'t str,
    /// As a message says it.
    pub description: &'t str,
    /// Its text, if it has just one.
    pub literal: Option<&'t str>,
    /// What a contextual keyword is where it cannot stand.
    pub fallback: Option<usize>,
    /// The terminals that it closes, as `)` closes `(`.
    pub closes: &'t [usize],
}

/// What messages and recovery know of a nonterminal.
#[derive(Clone, Copy, Debug)]
pub struct NonterminalInfo<'t> {
    /// As the grammar spells it.
    pub name: &'t str,
    /// The production that starts its shortest sentence.
    pub shortest: usize,
    /// The number of tokens in that sentence.
    pub shortest_length: usize,
    /// Whether panic mode resumes after it.
    pub recover: bool,
    /// Whether the tree has an error node for it.
    pub has_error_node: bool,
}

/// Words that a message can use for many tokens at once, such as "an expression".
#[derive(Clone, Copy, Debug)]
pub struct Phrase<'t> {
    /// The words.
    pub description: &'t str,
    /// The terminals that it can start with.
    pub first: &'t [usize],
    /// Whether the words are just the rule's name, for want of a description.
    pub is_implied: bool,
    /// Its nonterminal, unless its rule was inlined.
    pub nonterminal: Option<usize>,
}

/// A phrase-level rule: a message, and perhaps an edit, for some blank cells.
#[derive(Clone, Copy, Debug)]
pub struct ErrorRule<'t> {
    /// The title of the error.
    pub message: &'t str,
    /// Advice.
    pub help: Option<&'t str>,
    /// The states that it covers, in order, or `None` for all.
    pub states: Option<&'t [usize]>,
    /// The sequences of tokens that it is for.
    pub found: &'t [&'t [Word<'t>]],
    /// Whether what was found is dropped.
    pub delete: bool,
    /// What is put in.
    pub insert: &'t [Word<'t>],
}

/// A token in an [`ErrorRule`].
#[derive(Clone, Copy, Debug)]
pub struct Word<'t> {
    /// Its terminal.
    pub terminal: usize,
    /// Its text, where the terminal alone does not tell.
    pub text: Option<&'t str>,
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

/// Everything that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// ACTION and GOTO. The start states come first.
    pub packed: Packed<'t>,
    /// The number of states.
    pub states: usize,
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
}

impl Tables<'_> {
    /// The kind of text that is no token.
    pub fn invalid(&self) -> usize {
        self.terminals.len()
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

    /// The offset at which lexing starts.
    pub(crate) fn first_offset(&self, source: &str) -> usize {
        if self.shebang && source.starts_with("#!") { source.find('\n').unwrap_or(source.len()) } else { 0 }
    }
}
