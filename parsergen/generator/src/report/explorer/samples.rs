//! The inputs that the page replays: some that show what the directives do, and some with a mistake.

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{Arena, Options, Recovery};

use super::spelling::{Manner, Spelling};
use crate::readings::{Sentence, Surroundings};
use crate::report::Study;
use crate::{Error, Grammar, Interpretation, Interpreter, NonterminalId, Production, Symbol, TerminalId};

/// How many sentences are tried for each sample.
const TRIES: usize = 8;
const MOST_FORKS: usize = 6;
/// An everyday sentence has about this many tokens, and is built around one of at most this many productions.
const USUAL_LENGTH: usize = 9;
const MOST_PRODUCTIONS: usize = 200;

#[derive(Clone)]
pub(super) struct Sample {
    /// What it shows, or the name of its file.
    pub title: String,
    pub text: String,
    /// Whether it is terminal names, though the grammar has patterns.
    pub is_names: bool,
    pub start: usize,
    pub recovery: Recovery,
}

/// A sentence that the parser takes, if it is written in this manner.
struct Taken {
    sentence: Sentence,
    manner: Manner,
}

pub(super) struct Sampler<'a, 't> {
    study: &'a Study<'t>,
    grammar: &'a Grammar,
    arena: &'a Arena,
    interpreter: Interpreter<'a>,
    surroundings: Surroundings<'a>,
    spelling: Spelling<'a>,
}

impl<'a, 't> Sampler<'a, 't> {
    pub fn new(study: &'a Study<'t>, arena: &'a Arena) -> Sampler<'a, 't> {
        let (grammar, interpreter) = (study.grammar, Interpreter::new(study.table, arena));
        let (surroundings, spelling) = (Surroundings::new(grammar), Spelling::new(grammar));
        Sampler { study, grammar, arena, interpreter, surroundings, spelling }
    }

    pub fn parse(&self, sample: &Sample, explains: bool) -> Result<Interpretation<'a>, Error> {
        let start = &self.grammar[self.grammar.starts[sample.start].symbol].name;
        let interpreter = self.interpreter.clone().options(Options::new().recovery(sample.recovery)).start(start)?;
        let interpreter = if sample.is_names { interpreter.terminal_names() } else { interpreter };
        if explains { interpreter.explaining() } else { interpreter }.parse(self.arena.alloc_str(&sample.text))
    }

    /// The user's samples, and then those that are made from the grammar.
    pub fn samples(&self) -> Vec<Sample> {
        let is_verbatim = self.grammar.lexer().is_some_and(|lexer| lexer.needs_carriage_returns());
        let given = self.study.samples.iter().map(|source| {
            let source = if is_verbatim { source.clone().with_saved_line_ends() } else { source.clone() };
            let title = source.name().rsplit(['/', '\\']).next().unwrap_or_default().into();
            Sample { title, text: source.text().into(), is_names: false, start: 0, recovery: Recovery::Full }
        });
        let (mut made, everyday) = (Vec::new(), self.first_taken(self.everyday_sentences()));
        if !self.grammar.directives().is_empty() {
            made.extend(everyday.iter().filter_map(|taken| self.sample("a sentence", taken, None)));
            made.extend(self.forks());
            made.extend(self.of_directives());
        }
        made.extend(everyday.iter().flat_map(|taken| self.mistakes(taken)));
        let mut all: Vec<Sample> = given.collect();
        for sample in made {
            match all.iter().position(|other| other.text == sample.text && other.recovery == sample.recovery) {
                None => all.push(sample),
                Some(same) if !all[same].title.contains(&sample.title) => {
                    all[same].title += &format!(", {}", sample.title)
                }
                Some(_) => {}
            }
        }
        all
    }

    fn sample(&self, title: &str, Taken { sentence, manner }: &Taken, broken: Option<usize>) -> Option<Sample> {
        let text = self.spelling.text(&sentence.tokens, *manner, broken)?;
        let is_names = *manner == Manner::Names && self.grammar.lexer().is_some();
        Some(Sample { title: title.into(), text, is_names, start: sentence.start, recovery: Recovery::Full })
    }

    /// `None` if the parse needs Rust code.
    fn is_taken(&self, taken: &Taken) -> Option<bool> {
        let sample = Sample { recovery: Recovery::None, ..self.sample("", taken, None)? };
        Some(self.parse(&sample, false).ok()?.errors().is_empty())
    }

    /// Any of them as text comes before one as terminal names.
    fn first_taken(&self, sentences: impl IntoIterator<Item = Sentence>) -> Option<Taken> {
        let is_typed = |it: &Sentence| !it.tokens.iter().any(|&it| Some(it) == self.grammar.declared.error_terminal);
        let sentences: Vec<Sentence> = sentences.into_iter().filter(is_typed).take(TRIES).collect();
        let texts =
            if self.grammar.lexer().is_some() { &[Manner::Lines, Manner::Spaced, Manner::Tight][..] } else { &[] };
        let ways = [texts, &[Manner::Names]].into_iter().flat_map(|manners| {
            sentences.iter().flat_map(move |it| manners.iter().map(|&manner| Taken { sentence: it.clone(), manner }))
        });
        ways.into_iter().find(|taken| self.is_taken(taken) == Some(true))
    }

    fn around(&self, root: NonterminalId, symbols: &[Symbol]) -> Option<Sentence> {
        self.surroundings.form(root, symbols)?.0.shortest(self.grammar)
    }

    /// The sentences around productions, with their symbols expanded a little, the most varied first.
    fn everyday_sentences(&self) -> Vec<Sentence> {
        let grammar = self.grammar;
        let expand = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => vec![symbol],
            Symbol::Nonterminal(id) => {
                let all = grammar[id].productions.iter().rev().map(|&it| &grammar[it].rhs);
                all.max_by_key(|rhs| rhs.len()).cloned().unwrap_or_default()
            }
        };
        let mut sentences = Vec::new();
        for production in grammar.productions.iter().step_by(grammar.productions.len().div_ceil(MOST_PRODUCTIONS)) {
            let mut symbols = production.rhs.clone();
            for _ in 0..3 {
                let Some(sentence) = self.around(production.lhs, &symbols) else { break };
                let is_long = sentence.tokens.len() >= USUAL_LENGTH;
                sentences.extend(Some(sentence).filter(|it| it.start == 0 && !it.tokens.is_empty()));
                if is_long {
                    break;
                }
                symbols = symbols.iter().flat_map(expand).collect();
            }
        }
        sort_by_key(&mut sentences, |Sentence { tokens, .. }| {
            let repeats = (0..tokens.len()).filter(|&at| tokens[..at].contains(&tokens[at])).count();
            repeats + 2 * tokens.len().abs_diff(USUAL_LENGTH)
        });
        sentences.dedup();
        sentences
    }

    /// One for each cause of conflicts: its example, or else a sentence with one of the rules that it reduces by.
    fn forks(&self) -> Vec<Sample> {
        let conflicts =
            if self.grammar.declared.directives.glr.is_some() { &self.study.check().conflicts[..] } else { &[] };
        let mut causes: Vec<_> = conflicts.iter().collect();
        sort_by_key(&mut causes, |it| (it.cause, !it.ambiguous, it.derivations.is_none()));
        causes.dedup_by_key(|it| it.cause);
        let sample = |conflict: &&crate::Conflict| {
            let examples = conflict.derivations.iter().flatten().filter_map(|tree| {
                let Symbol::Nonterminal(root) = tree.symbol else { return None };
                self.around(root, &tree.leaves().0)
            });
            let actions = [conflict.first, crate::Action::Reduce(conflict.second)];
            let items = actions.into_iter().flat_map(|action| self.study.table.items_for(conflict.state, action));
            let rules = items.map(|item| &self.grammar[item.production]).filter_map(|it| self.around(it.lhs, &it.rhs));
            let samples = examples
                .chain(rules)
                .take(TRIES)
                .filter_map(|it| self.sample("a fork", &self.first_taken([it])?, None));
            samples.into_iter().find(|it| self.parse(it, true).is_ok_and(|parse| parse.has_forked()))
        };
        causes.iter().take(MOST_FORKS * 2).filter_map(sample).take(MOST_FORKS).collect()
    }

    /// For each directive that acts on some tokens or rules, a sentence that has one.
    fn of_directives(&self) -> Vec<Sample> {
        let (grammar, directives) = (self.grammar, &self.grammar.declared.directives);
        let rules = grammar.lexer().map_or(&[][..], |lexer| lexer.rules());
        let is_soft = |&(_, it): &(TerminalId, &crate::Terminal)| it.fallback.is_some() && directives.glr.is_some();
        let tokens: [(&str, Vec<TerminalId>); 5] = [
            ("%layout", directives.layout.iter().map(|it| it.indent).collect()),
            ("%terminator", directives.terminator.iter().map(|it| it.terminal).collect()),
            ("%immediate", directives.immediate.iter().map(|it| it.0).collect()),
            ("%until", rules.iter().filter(|it| it.until.is_some()).filter_map(|it| it.terminal()).collect()),
            ("%contextual", grammar.terminals().filter(is_soft).map(|it| it.0).collect()),
        ];
        let mut samples = Vec::new();
        for (title, tokens) in tokens {
            let has_one = |it: &&Production| tokens.iter().any(|&token| it.rhs.contains(&Symbol::Terminal(token)));
            let sentences = grammar.productions.iter().filter(has_one).filter_map(|it| self.around(it.lhs, &it.rhs));
            samples.extend(self.first_taken(sentences).and_then(|taken| self.sample(title, &taken, None)));
        }
        let limited = grammar.productions.iter().filter(|it| !it.same_line.is_empty());
        samples.extend(limited.take(TRIES).find_map(|it| self.with_line_end(it)));
        samples
    }

    fn with_line_end(&self, production: &Production) -> Option<Sample> {
        let (form, at) = self.surroundings.form(production.lhs, &production.rhs)?;
        let before = crate::readings::length(self.grammar, &form.symbols[..at + production.same_line[0]]);
        let taken = self.first_taken(form.shortest(self.grammar)).filter(|it| it.manner != Manner::Names)?;
        self.sample("a line end at %same_line", &taken, Some(before))
    }

    /// The sentence with a token less and with one more, each near its end. The last is left to panic mode too.
    fn mistakes(&self, taken: &Taken) -> Vec<Sample> {
        let tokens = &taken.sentence.tokens;
        let broken = |title: &str, edit: fn(&mut Vec<TerminalId>, usize)| {
            let middle = tokens.len() * 2 / 3;
            let places = (0..=middle).rev().chain(middle + 1..tokens.len());
            let edited = places.filter(|&at| !self.grammar.declared.directives.is_layout(tokens[at])).map(|at| {
                let mut sentence = taken.sentence.clone();
                edit(&mut sentence.tokens, at);
                Taken { sentence, manner: taken.manner }
            });
            self.sample(title, &edited.take(TRIES).find(|it| self.is_taken(it) == Some(false))?, None)
        };
        let missing = broken("a token is missing", |tokens, at| _ = tokens.remove(at));
        let spare = broken("a token too many", |tokens, at| tokens.insert(at, tokens[at]));
        let last = spare.as_ref().or(missing.as_ref()).cloned();
        let panic = last.map(|it| Sample { title: "panic mode alone".into(), recovery: Recovery::Panic, ..it });
        [missing, spare, panic].into_iter().flatten().collect()
    }
}
