//! `%fragment`: pieces of pattern, put in the place of each `(?&NAME)`.

use std::ops::Range;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Text, nearest_name};
use regex_syntax::ast::{self as regex, Ast};
use rustc_hash::FxHashMap;

use super::{Item, ast, report_twice};
use crate::error::{At, error, warning};
use crate::grammar::Draft;
use crate::{Location, limits};

const REFERENCE: &str = "(?&";

#[derive(Default)]
pub(super) struct Fragments<'a> {
    all: Vec<Fragment<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    /// The fragments that are being expanded, the outermost first.
    open: Vec<usize>,
}

struct Fragment<'a> {
    file: FileId,
    written: &'a ast::ItemFragment<'a>,
    /// Once it has been tried: its text with no reference left, or `None` after an error.
    expanded: Option<Option<String>>,
    is_used: bool,
}

impl<'a> Fragments<'a> {
    pub fn declare(items: &[Item<'a>], draft: &mut Draft) -> Fragments<'a> {
        let mut fragments = Fragments::default();
        for &(file, item) in items {
            let ast::Item::Fragment(written) = item else { continue };
            if let Some(&first) = fragments.by_name.get(written.name.text) {
                let second = Location::new(file, written.name.span);
                report_twice(written.name.text, fragments.all[first].location(), second, draft);
            } else {
                fragments.by_name.insert(written.name.text, fragments.all.len());
                fragments.all.push(Fragment { file, written, expanded: None, is_used: false });
            }
        }
        fragments
    }

    /// The regular expression between the slashes, with its fragments filled in. `None` after an error.
    pub fn expand(&mut self, file: FileId, pattern: Text<'_>, draft: &mut Draft) -> Option<String> {
        let pattern = Pattern::new(file, pattern);
        // The lexer finds the mistakes of a plain pattern.
        if pattern.text.contains(REFERENCE) { self.fill(&pattern, false, draft) } else { Some(pattern.text.into()) }
    }

    /// Checks the fragments that no token has led to.
    pub fn finish(mut self, draft: &mut Draft) {
        (0..self.all.len()).for_each(|index| _ = self.fragment(index, draft));
        // An included file is a library, of which a grammar takes what it needs.
        for fragment in self.all.iter().filter(|each| !each.is_used && each.file == FileId::default()) {
            if !draft.has_errors() {
                let name = fragment.written.name.text;
                let diagnostic = warning("unused", format!("nothing uses the fragment `{name}`"));
                draft.report(diagnostic.at(fragment.location(), format!("no pattern has `(?&{name})`")));
            }
        }
    }

    fn fragment(&mut self, index: usize, draft: &mut Draft) -> Option<String> {
        let Fragment { file, written, .. } = self.all[index];
        if self.all[index].expanded.is_none() {
            self.open.push(index);
            self.all[index].expanded = Some(self.fill(&Pattern::new(file, written.pattern), true, draft));
            self.open.pop();
        }
        self.all[index].expanded.clone().flatten()
    }

    fn fill(&mut self, pattern: &Pattern<'_>, is_fragment: bool, draft: &mut Draft) -> Option<String> {
        let (references, syntax) = pattern.parse(draft)?;
        let mut edits = Vec::new();
        for reference in references {
            let name = &pattern.text[reference.start + REFERENCE.len()..reference.end - 1];
            let text = self.reference(name, pattern.at(reference.clone()), draft);
            edits.push(text.map(|text| (reference, format!("(?:{text})"))));
        }
        let mut edits: Vec<_> = edits.into_iter().collect::<Option<_>>()?;
        if is_fragment {
            // `$1` is the first group that the token's own pattern shows.
            edits.extend(capture_openings(&syntax).into_iter().map(|opening| (opening, "(?:".into())));
        }
        sort_by_key(&mut edits, |(range, _)| range.start);
        let mut text = pattern.text.to_owned();
        edits.iter().rev().for_each(|(range, new)| text.replace_range(range.clone(), new));
        if !edits.is_empty() && text.len() > limits::PATTERN_BYTES {
            let message = format!("with its fragments, this pattern has more than {} bytes", limits::PATTERN_BYTES);
            draft.report(error("limit", message).at(pattern.location, "the limit is reached here"));
            return None;
        }
        if let Err(cause) = parse_regex(&text) {
            draft.report(bad_pattern(pattern.location, format!("with its fragments: {}", cause_of(&cause).0)));
            return None;
        }
        Some(text)
    }

    fn reference(&mut self, name: &str, at: Location, draft: &mut Draft) -> Option<String> {
        let Some(&index) = self.by_name.get(name) else {
            let mut diagnostic = error("unknown-fragment", format!("there is no fragment `{name}`"))
                .at(at, "no `%fragment` declares it");
            if !draft.is_full() {
                let nearest = nearest_name(name, self.all.iter().map(|each| each.written.name.text));
                diagnostic.helps.extend(nearest.map(|nearest| format!("did you mean `{nearest}`?")));
            }
            draft.report(diagnostic);
            return None;
        };
        self.all[index].is_used = true;
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let cycle: Vec<_> = self.open[first..].iter().map(|&open| self.all[open].written.name.text).collect();
            let message = format!("the fragment `{name}` uses itself: {} → {name}", cycle.join(" → "));
            let help = "a pattern cannot recurse: repeat with `*`, or let the token end with `%until` and `%nested`";
            draft.report(error("fragment-cycle", message).at(at, "this closes the cycle").with_help(help));
            return None;
        }
        if self.open.len() == limits::NESTING {
            let diagnostic = error("limit", format!("fragments are nested more than {} deep", limits::NESTING));
            draft.report(diagnostic.at(at, "the limit is reached here"));
            return None;
        }
        self.fragment(index, draft)
    }
}

impl Fragment<'_> {
    fn location(&self) -> Location {
        Location::new(self.file, self.written.name.span)
    }
}

/// A pattern as it is written.
struct Pattern<'t> {
    /// Without the slashes.
    text: &'t str,
    location: Location,
}

impl<'t> Pattern<'t> {
    fn new(file: FileId, token: Text<'t>) -> Pattern<'t> {
        Pattern { text: &token.text[1..token.text.len() - 1], location: Location::new(file, token.span) }
    }

    fn at(&self, range: Range<usize>) -> Location {
        let start = self.location.span.start as usize + "/".len();
        Location::new(self.location.file, start + range.start..start + range.end)
    }

    /// Its references, and its syntax with a plain group for each.
    ///
    /// A `(?&` in a class or after a backslash is no reference. The regex parser knows which: it stops at the others.
    fn parse(&self, draft: &mut Draft) -> Option<(Vec<Range<usize>>, Ast)> {
        let (mut text, mut references) = (self.text.to_owned(), Vec::new());
        let fault = loop {
            let cause = match regex::parse::Parser::new().parse(&text) {
                Ok(syntax) => match parse_regex(&text) {
                    Ok(_) => return Some((references, syntax)),
                    Err(cause) => *cause,
                },
                Err(cause) => cause.into(),
            };
            let (why, range) = cause_of(&cause);
            let start = range.start.saturating_sub("(?".len());
            let Some(rest) = text.get(start..).and_then(|rest| rest.strip_prefix(REFERENCE)) else {
                break bad_pattern(self.at(range), why);
            };
            let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
            let end = start + REFERENCE.len() + length;
            if length == 0 || !rest[length..].starts_with(')') {
                break bad_pattern(self.at(start..end), "a fragment is used as `(?&NAME)`".into());
            }
            if references.len() == limits::FRAGMENT_USES {
                let message = format!("this pattern uses fragments more than {} times", limits::FRAGMENT_USES);
                break error("limit", message).at(self.at(start..end + 1), "the limit is reached here");
            }
            text.replace_range(start..start + REFERENCE.len(), "(?:");
            references.push(start..end + 1);
        };
        draft.report(fault);
        None
    }
}

/// With the lexer's own limit on nesting.
pub(super) fn parse_regex(text: &str) -> Result<regex_syntax::hir::Hir, Box<regex_syntax::Error>> {
    regex_syntax::ParserBuilder::new().nest_limit(64).build().parse(text).map_err(Box::new)
}

fn cause_of(cause: &regex_syntax::Error) -> (String, Range<usize>) {
    let range = |span: &regex::Span| span.start.offset..span.end.offset;
    match cause {
        regex_syntax::Error::Parse(cause) => (cause.kind().to_string(), range(cause.span())),
        regex_syntax::Error::Translate(cause) => (cause.kind().to_string(), range(cause.span())),
        other => (other.to_string(), 0..0),
    }
}

fn bad_pattern(at: Location, why: String) -> parsergen_runtime::Diagnostic {
    error("bad-pattern", "this pattern is not a regular expression").at(at, why)
}

/// The `(` or `(?<name>` of each group that captures.
fn capture_openings(syntax: &Ast) -> Vec<Range<usize>> {
    let (mut pending, mut openings) = (vec![syntax], Vec::new());
    while let Some(syntax) = pending.pop() {
        match syntax {
            Ast::Group(group) => {
                openings.extend(group.is_capturing().then(|| group.span.start.offset..group.ast.span().start.offset));
                pending.push(&group.ast);
            }
            Ast::Repetition(repetition) => pending.push(&repetition.ast),
            Ast::Alternation(choice) => pending.extend(&choice.asts),
            Ast::Concat(sequence) => pending.extend(&sequence.asts),
            _ => {}
        }
    }
    openings
}
