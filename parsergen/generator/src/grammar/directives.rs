//! What a grammar asks of its lexer and parser beyond longest match and plain LR.
//!
//! The rest is on what it speaks of: `LexerRule::until`, `Production::preference` and `Production::same_line`.

use parsergen_runtime::plumbing::sort_by_key;

use crate::{Grammar, Location, TerminalId};

/// Each is absent unless the grammar asks for it, and has the place where it does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Directives {
    /// `%lexer contextual;`
    pub contextual_lexer: Option<Location>,
    /// `%glr;`
    pub glr: Option<Location>,
    /// The tokens with `%immediate`: where one can follow, nothing is skipped.
    pub immediate: Vec<(TerminalId, Location)>,
    pub not_before: Vec<NotBefore>,
    pub layout: Option<Layout>,
    pub terminator: Option<Terminator>,
}

/// `%until "closer" %nested`: the pattern only opens the token.
#[derive(Clone, Debug)]
pub(crate) struct Until {
    /// Never empty. Each [`Until::GROUP`] stands for the text of the pattern's first group.
    pub closer: String,
    /// Whether openers inside the token count.
    pub nested: bool,
    /// Whether a closer counts only on a line of its own.
    pub own_line: bool,
    pub location: Location,
}

impl Until {
    pub const GROUP: &str = "$1";

    /// What closes a token whose first group matched `group`, when it follows other text.
    pub fn ending(&self, group: &str) -> String {
        let closer = self.closer.replace(Until::GROUP, group);
        if self.own_line && !closer.starts_with('\n') { format!("\n{closer}") } else { closer }
    }
}

/// One token of `%not_before "?." /[0-9]/;`
#[derive(Clone, Copy, Debug)]
pub(crate) struct NotBefore {
    pub terminal: TerminalId,
    /// ASCII characters, as bits.
    pub characters: u128,
    pub location: Location,
}

/// `%layout NEWLINE INDENT DEDENT %except "(" ")";`. Its three terminals have no pattern and no value.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// Openers and their closers. No terminal is both.
    pub except: Vec<(TerminalId, TerminalId)>,
    pub location: Location,
}

/// `%terminator ";" %after NAME ")";`
#[derive(Clone, Debug)]
pub(crate) struct Terminator {
    pub terminal: TerminalId,
    /// Empty without `%after`: the terminator is then implied where the next token cannot follow.
    pub after: Vec<TerminalId>,
    pub location: Location,
}

impl Directives {
    /// Whether `%layout` declares a terminal.
    pub fn is_layout(&self, terminal: TerminalId) -> bool {
        self.layout.as_ref().is_some_and(|layout| [layout.newline, layout.indent, layout.dedent].contains(&terminal))
    }
}

/// A use of a directive that asks for more than longest match and plain LR. A back end refuses those that it lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Directive {
    /// As it is written, such as `%glr`.
    pub name: &'static str,
    /// Where it is. For `%same_line` that is the symbol after it, and for `%prefer` and `%avoid` the alternative.
    pub location: Location,
}

impl Grammar {
    /// Whether a token has `%immediate`: where it can follow, nothing is skipped.
    pub fn is_immediate(&self, terminal: TerminalId) -> bool {
        self.declared.directives.immediate.iter().any(|&(it, _)| it == terminal)
    }

    /// Its uses of the directives for real languages, in the order of the text.
    pub fn directives(&self) -> Vec<Directive> {
        let declared = &self.declared.directives;
        let mut all = Vec::new();
        let mut add = |name, location| all.push(Directive { name, location });
        declared.contextual_lexer.iter().for_each(|&at| add("%lexer contextual", at));
        declared.glr.iter().for_each(|&at| add("%glr", at));
        declared.immediate.iter().for_each(|&(_, at)| add("%immediate", at));
        declared.not_before.iter().for_each(|it| add("%not_before", it.location));
        declared.layout.iter().for_each(|it| add("%layout", it.location));
        declared.terminator.iter().for_each(|it| add("%terminator", it.location));
        let rules = self.lexer().map_or(&[][..], |lexer| lexer.rules());
        rules.iter().filter_map(|rule| rule.until.as_ref()).for_each(|it| add("%until", it.location));
        for production in &self.productions {
            production.same_line.iter().for_each(|&at| add("%same_line", production.symbol_locations[at]));
            if production.preference != 0 {
                add(if production.preference > 0 { "%prefer" } else { "%avoid" }, production.location);
            }
        }
        sort_by_key(&mut all, |it| (it.location, it.name));
        all.dedup();
        all
    }
}
