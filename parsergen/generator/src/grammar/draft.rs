//! A grammar as a reader leaves it, and the steps that every notation shares from there.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Diagnostic, Sources, nearest_name};

use super::sets::shortest_sentences;
use super::{Declared, Grammar, Nonterminal, Precedence, Production, Start, Symbol, Terminal, soundness};
use crate::error::{At, error, warning};
use crate::{Error, Location, NonterminalId, Notation, ProductionId, TerminalId, limits};

pub(crate) struct Draft {
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    pub starts: Vec<NonterminalId>,
    /// The name of `S'`, if the author wrote that rule.
    pub augmented_name: Option<String>,
    /// The description of each `%inline` rule that has one, and its expansions.
    pub described: Vec<(String, Vec<Vec<Symbol>>)>,
    pub declared: Declared,
    pub diagnostics: Vec<Diagnostic>,
}

impl Draft {
    pub fn new() -> Draft {
        let end =
            Terminal { description: Some("the end of the input".into()), ..Terminal::new("$", Location::default()) };
        let (nonterminals, productions, starts, augmented_name, described, declared, diagnostics) = Default::default();
        Draft {
            terminals: vec![end],
            nonterminals,
            productions,
            starts,
            augmented_name,
            described,
            declared,
            diagnostics,
        }
    }

    pub fn add_terminal(&mut self, terminal: Terminal) -> TerminalId {
        self.terminals.push(terminal);
        TerminalId::new(self.terminals.len() - 1)
    }

    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal) -> NonterminalId {
        self.nonterminals.push(nonterminal);
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        // Warnings must not crowd out the error that stops the grammar.
        let alike = self.diagnostics.iter().filter(|other| other.is_error() == diagnostic.is_error()).count();
        if alike < limits::DIAGNOSTICS && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether it is pointless to work out another error.
    pub fn is_full(&self) -> bool {
        self.diagnostics.iter().filter(|each| each.is_error()).count() >= limits::DIAGNOSTICS
    }

    /// The error for a token that already has the precedence `first`.
    pub fn report_second_precedence(&mut self, name: &str, first: Precedence, second: Location) {
        let diagnostic = error("precedence-twice", format!("`{name}` is given a precedence twice"));
        self.report(diagnostic.at(second, "again here").at(first.location, "first here"));
    }

    /// The error for a name that is neither a token nor one of `rules`, with the nearest that is.
    pub fn report_unknown_symbol<'n>(&mut self, name: &str, location: Location, rules: impl Iterator<Item = &'n str>) {
        if self.is_full() {
            return;
        }
        let mut known: Vec<&str> = Vec::from_iter(rules);
        known.extend(self.terminals.iter().map(|terminal| terminal.name.as_str()));
        let mut diagnostic =
            error("unknown-symbol", format!("there is no rule or token `{name}`")).at(location, "not defined");
        diagnostic.helps.extend(nearest_name(name, known).map(|nearest| format!("did you mean `{nearest}`?")));
        self.report(diagnostic);
    }

    /// Drops useless rules, adds `S' → S`, and checks what remains.
    pub fn finish(mut self, notation: Notation, sources: Sources) -> Result<Grammar, Error> {
        if !self.has_errors() {
            self.check_size();
        }
        if !self.has_errors() {
            self.drop_useless_rules();
        }
        if self.has_errors() {
            sort_by_key(&mut self.diagnostics, |each| each.labels.first().map(|label| (label.file, label.span.start)));
            return Err(Error::new(sources, self.diagnostics));
        }
        for production in &mut self.productions {
            if production.precedence_name.is_none() {
                production.precedence =
                    production.last_terminal().and_then(|last| self.terminals[last.index()].precedence);
            }
        }
        let starts = self.augment();
        let Draft { terminals, nonterminals, productions, described, declared, diagnostics, .. } = self;
        let sets = Default::default();
        let mut grammar =
            Grammar { notation, sources, diagnostics, terminals, nonterminals, productions, starts, declared, sets };
        grammar.analyse();
        grammar.declared.inlined_phrases = described.into_iter().map(|each| inlined_phrase(&grammar, each)).collect();
        grammar.diagnostics.extend(soundness::check(&grammar));
        Ok(grammar)
    }

    fn check_size(&mut self) {
        let too_long = self.productions.iter().find(|each| each.rhs.len() > limits::PRODUCTION_LENGTH);
        let excess = [
            (self.terminals.get(limits::SYMBOLS).map(|each| each.location), limits::SYMBOLS, "terminals"),
            (self.nonterminals.get(limits::SYMBOLS).map(|each| each.location), limits::SYMBOLS, "nonterminals"),
            (self.productions.get(limits::PRODUCTIONS).map(|each| each.location), limits::PRODUCTIONS, "alternatives"),
            (too_long.map(|each| each.location), limits::PRODUCTION_LENGTH, "symbols in one alternative"),
        ];
        for (location, limit, what) in excess {
            if let Some(location) = location {
                let diagnostic = error("limit", format!("the grammar has more than {limit} {what}"));
                self.report(diagnostic.at(location, "the limit is reached here"));
            }
        }
        if self.productions.is_empty() {
            self.report(error("no-rules", "the grammar has no rules").at(Location::default(), "a rule must follow"));
        }
    }

    fn drop_useless_rules(&mut self) {
        let shortest = shortest_sentences(self.nonterminals.len(), &self.productions, None);
        let derives = |symbol: &Symbol| !matches!(symbol, Symbol::Nonterminal(n) if shortest[n.index()].is_none());
        let written = self.reachable();
        self.productions.retain(|production| production.rhs.iter().all(derives));
        let used = self.reachable();

        for (index, nonterminal) in self.nonterminals.clone().into_iter().enumerate() {
            let Nonterminal { name, location, is_helper, .. } = nonterminal;
            if shortest[index].is_none() && !is_helper {
                let message = format!("`{name}` derives no sentence");
                let is_start = self.starts.contains(&NonterminalId::new(index));
                let diagnostic = if is_start { error("no-sentence", message) } else { warning("no-sentence", message) };
                let label = "each of its alternatives needs a phrase that never ends";
                self.report(diagnostic.at(location, label).with_help("add an alternative that ends the recursion"));
            } else if !written[index] && !is_helper {
                let diagnostic = warning("unused", format!("nothing uses the rule `{name}`"));
                self.report(diagnostic.at(location, "the start symbol never leads here, so it is dropped"));
            }
        }
        if !self.has_errors() {
            self.keep_nonterminals(&used);
        }
    }

    fn reachable(&self) -> Vec<bool> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for production in &self.productions {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[production.lhs.index()].push(*used);
                }
            }
        }
        let mut reached = vec![false; self.nonterminals.len()];
        let mut pending = self.starts.clone();
        while let Some(nonterminal) = pending.pop() {
            if !std::mem::replace(&mut reached[nonterminal.index()], true) {
                pending.extend(&uses[nonterminal.index()]);
            }
        }
        reached
    }

    fn keep_nonterminals(&mut self, kept: &[bool]) {
        let mut new_ids = Vec::new();
        for (nonterminal, &keep) in std::mem::take(&mut self.nonterminals).into_iter().zip(kept) {
            new_ids.push(NonterminalId::new(self.nonterminals.len()));
            self.nonterminals.extend(keep.then_some(nonterminal));
        }
        let renumber = |symbol: &mut Symbol| {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                // No item has a dropped symbol, so an `%error` rule that names one comes to cover nothing.
                *nonterminal =
                    if kept[nonterminal.index()] { new_ids[nonterminal.index()] } else { NonterminalId(u32::MAX) };
            }
        };
        self.productions.retain(|production| kept[production.lhs.index()]);
        for production in &mut self.productions {
            production.lhs = new_ids[production.lhs.index()];
            production.rhs.iter_mut().for_each(renumber);
        }
        for (before, after) in self.declared.error_rules.iter_mut().filter_map(|rule| rule.position.as_mut()) {
            before.iter_mut().chain(after).for_each(renumber);
        }
        for (_, forms) in &mut self.described {
            forms
                .retain(|form| form.iter().all(|symbol| !matches!(symbol, Symbol::Nonterminal(n) if !kept[n.index()])));
            forms.iter_mut().flatten().for_each(renumber);
        }
        self.described.retain(|(_, forms)| forms.iter().any(|form| !form.is_empty()));
        for start in &mut self.starts {
            *start = new_ids[start.index()];
        }
    }

    fn augment(&mut self) -> Vec<Start> {
        let mut starts: Vec<Start> = Vec::new();
        for symbol in self.starts.clone() {
            if starts.iter().any(|start| start.symbol == symbol) {
                continue;
            }
            let Nonterminal { name, location, .. } = self.nonterminals[symbol.index()].clone();
            let mut name = self.augmented_name.take().unwrap_or(name + "'");
            while self.nonterminals.iter().any(|other| other.name == name)
                || self.terminals.iter().any(|other| other.name == name)
            {
                name.push('\'');
            }
            let lhs = self.add_nonterminal(Nonterminal { is_helper: true, ..Nonterminal::new(name, location) });
            let index = if starts.is_empty() { 0 } else { self.productions.len() };
            self.productions
                .insert(index, Production::new(lhs, vec![(Symbol::Nonterminal(symbol), location)], location));
            starts.push(Start { symbol, production: ProductionId::new(index) });
        }
        starts
    }
}

fn inlined_phrase(
    grammar: &Grammar,
    (description, forms): (String, Vec<Vec<Symbol>>),
) -> (String, Vec<TerminalId>, Option<NonterminalId>) {
    let (mut first, mut leftmost) = (Vec::new(), None);
    for form in &forms {
        let mut set = grammar.no_terminals();
        grammar.add_first(form, &mut set);
        let new: Vec<_> = set.terminals().filter(|terminal| !first.contains(terminal)).collect();
        first.extend(new);
        if let [Symbol::Nonterminal(nonterminal), ..] = form[..] {
            leftmost.get_or_insert(nonterminal);
        }
    }
    (description, first, leftmost)
}
