//! The message for an error and its plan: what was found, what was expected, and the fix.

use super::likelihood::Resemblance;
use super::machine::{Event, Top};
use super::rules::FoundRule;
use super::wording::alternatives;
use super::{Change, Plan, Recoverer};
use crate::lexical::{Meant, quote};
use crate::{Fix, Span, Strategy, SyntaxError};

pub(super) struct Situation<'s> {
    pub top: Top,
    pub at: usize,
    pub expected: Vec<usize>,
    pub strategy: Strategy,
    pub rule: Option<&'s FoundRule<'s>>,
    pub plan: Option<&'s Plan>,
}

impl Recoverer<'_> {
    fn error(&self, at: usize, message: String, label: String) -> SyntaxError {
        let (expected, edits, fix, other_labels, help) = Default::default();
        let (span, strategy) = (self.stream.span(at, at + 1), Strategy::Stop);
        SyntaxError { at, span, message, expected, strategy, edits, fix, code: "syntax", label, other_labels, help }
    }

    pub(super) fn limit_error(&self, at: usize, message: String) -> SyntaxError {
        SyntaxError { code: "limit", ..self.error(at, message, "the limit is reached here".into()) }
    }

    pub(super) fn describe(&mut self, situation: Situation<'_>) -> SyntaxError {
        let Situation { top, at, expected, strategy, rule, plan } = situation;
        let changes = plan.map_or(&[][..], |plan| &plan.changes);
        let favourite = changes.first().filter(|first| first.at == at).and_then(|first| first.insert.first().copied());
        let words = self.expected_in_words((top, at), &expected, favourite);
        let (wanted, found) = (alternatives(&words), self.found(at));
        let mut error = self.error(at, format!("expected {wanted}, found {found}"), "unexpected".into());
        error.strategy = strategy;
        error.expected = expected.iter().map(|&terminal| self.tables.terminals[terminal].name.into()).collect();
        if at == self.stream.len() {
            error.label = "the input ends here".into();
        } else if found.starts_with('`') {
            error.label = format!("unexpected {found}");
        }

        let is_kept = changes.iter().all(|change| !(change.at..change.end()).contains(&at)) && plan.is_some();
        if let Some(fault) = self.stream.fault(at).filter(|_| !is_kept) {
            (error.code, error.span) = ("token", fault.focus);
            (error.message, error.label, error.fix) = (fault.message.clone(), fault.label.clone(), fault.fix.clone());
            if fault.meant == Meant::Unknown && strategy == Strategy::Repair {
                self.add_fix(&mut error, changes, false, &words);
            }
        } else if let Some(rule) = rule {
            self.describe_rule(&mut error, rule, changes);
        } else if let Some(plan) = plan.filter(|_| strategy == Strategy::Repair) {
            self.describe_repair(&mut error, plan, &words);
        } else if let Some(change) = changes.first().filter(|change| change.end() > at + 1) {
            error
                .other_labels
                .push((self.stream.span(change.end() - 1, change.end()), "everything up to here is skipped".into()));
        }
        error
    }

    fn describe_rule(&self, error: &mut SyntaxError, found: &FoundRule<'_>, changes: &[Change]) {
        let usual = std::mem::replace(&mut error.message, found.rule.message.into());
        error.span = self.stream.span(found.tokens.start, found.tokens.end);
        error.label =
            if found.tokens.start == error.at { usual } else { format!("found {}", self.text_of(error.span)) };
        error.help = found.rule.help.map(String::from);
        if let ([change], true) = (changes, found.has_edit) {
            let texts = found.rule.insert.iter().map(|word| word.text.or(self.tables.terminals[word.terminal].literal));
            match texts.collect::<Option<Vec<_>>>() {
                Some(mut texts) => {
                    // A last token that stays is only the rule's context.
                    let mut change = change.clone();
                    while change.delete > 1 && texts.last() == Some(&self.stream.text(change.end() - 1)) {
                        change.delete -= 1;
                        change.insert.pop();
                        texts.pop();
                    }
                    let loses_comment = (change.at + 1..change.end()).any(|at| !self.stream.gap(at).trim().is_empty());
                    error.fix = Some(self.fix(&change, &texts).with_certainty(found.is_confirmed && !loses_comment));
                }
                None => error.help = error.help.take().or(Some(self.advice(change))),
            }
        }
    }

    fn describe_repair(&self, error: &mut SyntaxError, plan: &Plan, expected: &[String]) {
        let (at, change) = (error.at, &plan.changes[0]);
        let is_single = plan.changes.len() == 1 && change.delete <= 1 && change.insert.len() <= 1;
        let is_typo = self.resemblance(change) == Some(Resemblance::Typo);
        let is_literal = |&terminal: &usize| self.tables.terminals[terminal].literal.is_some();
        let is_bare = change.delete == 0 && change.insert.iter().all(is_literal);
        let opener =
            change.insert.iter().find_map(|&closer| self.opener(plan.from, closer)).filter(|_| change.delete == 0);
        // If a closer that is there has gone to the wrong opener, this one is late.
        let is_in_place = match opener {
            Some(_) if !self.stream.is_text() || !plan.is_clear => true,
            Some(_) => self.openers(plan.from, change.insert[0]).all(|each| self.is_indented_up_to(each, change.at)),
            None => change.at == at,
        };
        // Only what adds a mark or mends a spelling is safe: nothing of the author's is lost or invented.
        let is_spare = change.insert.is_empty() && self.is_spare_separator(change);
        self.add_fix(
            error,
            &plan.changes,
            plan.is_clear && is_single && ((is_bare && is_in_place) || is_typo || is_spare),
            expected,
        );

        let (place, inserted) = (self.place_of(change), self.tokens_in_words(&change.insert));
        let noticed = (error.span, error.message.clone());
        if is_typo {
            error.message = format!("expected {inserted}, found {}", self.found(change.at));
            (error.span, error.label) = (place, format!("did you mean {inserted}?"));
        } else if let Some(opener) = opener.filter(|&opener| {
            (opener + 1..change.at).any(|each| self.stream.starts_line(each))
                || at == self.stream.len()
                || (change.at < at && self.stream.starts_line(change.at))
        }) {
            error.message = format!("unclosed {}", self.found(opener));
            if change.at == at {
                error.message += &format!(": expected {inserted}, found {}", self.found(at));
            }
            (error.span, error.label) = (self.stream.span(opener, opener + 1), "this is never closed".into());
            error.other_labels.push((
                place,
                format!(
                    "{inserted} should come {}",
                    if self.own_line(change).is_some() { "after this line" } else { "here" }
                ),
            ));
            error.other_labels.extend((change.at + 1 < at && at < self.stream.len()).then_some(noticed));
        } else if change.delete == 0 && change.at == at && self.stream.is_text() && at > 0 {
            let is_exact = is_bare && error.fix.is_some();
            let wanted = if is_exact { inserted } else { expected.first().cloned().unwrap_or(inserted) };
            error.message = format!("expected {wanted}, found {}", self.found(at));
            if is_exact || self.stream.starts_line(at) {
                (error.span, error.label) = (place, format!("{wanted} is missing here"));
            }
            error
                .other_labels
                .extend(opener.map(|opener| (self.stream.span(opener, opener + 1), "to close this".into())));
        } else if change.at == at && self.is_keyword_for_name(change) {
            error.label = format!("{} is a keyword", self.found(at));
        } else if change.at < at && change.end() <= at {
            let label = if change.delete == 0 {
                format!("{inserted} may be missing here")
            } else {
                "the mistake may be here".into()
            };
            error.other_labels.push((place, label));
        }
    }

    fn is_keyword_for_name(&self, change: &Change) -> bool {
        let literal = |kind: usize| self.tables.terminals.get(kind).and_then(|info| info.literal);
        let is_keyword = literal(self.stream.kind(change.at)).is_some_and(|text| text.starts_with(char::is_alphabetic));
        is_keyword && change.delete == 1 && matches!(change.insert[..], [name] if literal(name).is_none())
    }

    /// The position of the token on the stack that `closer` would close.
    fn opener(&self, top: Top, closer: usize) -> Option<usize> {
        self.openers(top, closer).next()
    }

    /// The same for each `closer` of several, the innermost first.
    fn openers(&self, top: Top, closer: usize) -> impl Iterator<Item = usize> {
        const DEEPEST: usize = 64;

        let openers = self.tables.terminals[closer].closes;
        let closes = |terminal: u32| self.tables.terminals[terminal as usize].closes;
        // A pair whose closer has been read may not have been reduced yet.
        let mut closed = 0;
        let stack = self.machine.stack(top).take(DEEPEST).map(|top| self.machine.node(top));
        let unclosed = stack.filter(move |node| match node.event {
            Event::Shift(terminal) if terminal as usize == closer => {
                closed += 1;
                false
            }
            Event::Shift(terminal) if openers.contains(&(terminal as usize)) && closes(terminal).is_empty() => {
                let is_open = closed == 0;
                closed -= i32::from(!is_open);
                is_open
            }
            _ => false,
        });
        unclosed.map(|node| node.next as usize - 1)
    }

    fn text_of(&self, span: Span) -> String {
        quote(self.stream.source.get(span.range()).unwrap_or(""))
    }

    /// The text that a change replaces, or the place of its insertion.
    fn place_of(&self, change: &Change) -> Span {
        match change.delete == 0 && self.place(change).1 {
            true => Span::empty(self.stream.span(change.at, change.at + 1).start),
            false => self.stream.span(change.at, change.end()),
        }
    }

    fn advice(&self, change: &Change) -> String {
        self.advice_with(change, &self.tokens_in_words(&change.insert))
    }

    fn advice_with(&self, change: &Change, inserted: &str) -> String {
        let deleted = match change.delete {
            1 => self.found(change.at),
            _ if (change.at + 1..change.end()).any(|each| self.stream.starts_line(each)) => {
                format!("all from {} to {}", self.found(change.at), self.found(change.end() - 1))
            }
            _ => self.text_of(self.stream.span(change.at, change.end())),
        };
        match (change.delete, change.insert.len()) {
            (0, _) if change.at == 0 || (self.place(change).1 && change.at < self.stream.len()) => {
                format!("insert {inserted} before {}", self.found(change.at))
            }
            (0, _) => format!("insert {inserted} after {}", self.found(change.at - 1)),
            (_, 0) => format!("delete {deleted}"),
            _ => format!("replace {deleted} with {inserted}"),
        }
    }

    /// A fix if every new token has a text, and otherwise advice.
    fn add_fix(&self, error: &mut SyntaxError, changes: &[Change], is_certain: bool, expected: &[String]) {
        // Where any operand would do, the one that the search took says less than "an expression".
        if let ([change @ Change { insert, .. }], false, Some(phrase)) = (changes, is_certain, expected.first())
            && let (&[terminal], None) = (&insert[..], self.resemblance(change))
            && change.at == error.at
            && self.tables.terminals[terminal].description != phrase
        {
            error.help = Some(self.advice_with(change, phrase));
            return;
        }
        let text = |&terminal: &usize| match &self.tables.terminals[terminal] {
            info if self.stream.is_text() => info.literal,
            info => Some(info.name),
        };
        let fixes = changes.iter().map(|change| {
            // A supplied token may have no text to delete.
            let has_text = change.delete == 0 || !self.stream.span(change.at, change.end()).is_empty();
            Some(self.fix(change, &change.insert.iter().map(text).collect::<Option<Vec<_>>>().filter(|_| has_text)?))
        });
        match fixes.collect::<Option<Vec<Fix>>>() {
            None => {
                error.help = Some(changes.iter().map(|change| self.advice(change)).collect::<Vec<_>>().join(", and "))
            }
            Some(fixes) => {
                let advice = fixes.iter().map(|fix| fix.message.as_str()).collect::<Vec<_>>().join(", and ");
                let replacements = fixes.into_iter().flat_map(|fix| fix.replacements).collect();
                error.fix = Some(Fix { replacements, ..Fix::new(advice).with_certainty(is_certain) });
            }
        }
    }

    fn fix(&self, change: &Change, texts: &[&str]) -> Fix {
        let span = self.place_of(change);
        let character = |text: Option<&str>, last: bool| {
            text.and_then(|text| if last { text.chars().next_back() } else { text.chars().next() })
        };
        let before = character(self.stream.source.get(..span.start as usize), true);
        let after = character(self.stream.source.get(span.end as usize..), false);
        let mut text = String::new();
        let mut previous = before;
        for word in texts {
            text.extend(
                self.needs_space(previous, word.chars().next(), change.delete > 0 && text.is_empty()).then_some(' '),
            );
            text += word;
            previous = word.chars().next_back();
        }
        let shown = if text.trim().is_empty() { self.tokens_in_words(&change.insert) } else { quote(text.trim()) };
        text.extend(self.needs_space(previous, after, change.delete > 0).then_some(' '));
        if let Some(indentation) = self.own_line(change) {
            // After any comment, which belongs to its line.
            let gap = self.stream.gap(change.at);
            let line_end = self.stream.span(change.at, change.at).end + gap.find('\n').unwrap_or(gap.len()) as u32;
            if !gap.contains("/*") {
                return Fix::new(format!("add {shown} on a line of its own"))
                    .replace(Span::empty(line_end), format!("\n{indentation}{}", text.trim()));
            }
        }
        Fix::new(self.advice_with(change, &shown)).replace(span, text)
    }

    /// The indentation of a closer that should have a line of its own: that of the line which opened the block.
    fn own_line(&self, change: &Change) -> Option<&str> {
        const LOOK_BACK: usize = 4_000;

        let (stream, &[closer, ..], 0) = (&self.stream, &change.insert[..], change.delete) else { return None };
        // Past the error the stack is not known.
        let top = Some(self.machine.last()).filter(|&top| change.at <= self.machine.node(top).next as usize)?;
        let opener = self.opener(self.stack_at(change.at, top), closer)?;
        let line = stream.last_line_start(opener.saturating_sub(LOOK_BACK)..=opener)?;
        let is_block = stream.is_text() && stream.starts_line(opener + 1) && stream.starts_line(change.at);
        is_block.then(|| stream.indentation(line))
    }

    /// Whether two characters need a space between them: for looks, or with `only_to_lex`, to stay two tokens.
    fn needs_space(&self, left: Option<char>, right: Option<char>, only_to_lex: bool) -> bool {
        let (Some(left), Some(right)) = (left, right) else { return false };
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        if left.is_whitespace() || right.is_whitespace() {
            return false;
        }
        if !self.stream.is_text() {
            return true;
        }
        let hugs = "([.".contains(left) || ",;:.)]".contains(right) || (is_word(left) && "([".contains(right));
        let would_join = is_word(left) == is_word(right) && !"()[]{},;".contains(left) && !"()[]{},;".contains(right);
        would_join || !(hugs || (only_to_lex && !(is_word(left) && "=<>+-*/&|".contains(right))))
    }
}
