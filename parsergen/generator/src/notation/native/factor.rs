//! Splits an alternative that has too many forms to write out.
//!
//! `A → a? b? c? d?` becomes `A → a? b? Rest?` and `Rest → c d | c | d`, and so on to the right. No helper is empty,
//! and each runs to the end of the alternative. So the parser reduces nothing before it has read the whole, and then it
//! has the same lookahead and the same precedence to go by as for the production that was not written out.

use std::convert::identity;

use parsergen_runtime::plumbing::sort_by_key;

use super::bundle::Bundle;
use super::expansion::{Budget, Expansion};
use super::labels;
use super::rules::Sequence;
use super::types::Types;
use crate::grammar::Draft;
use crate::shape::Holds;
use crate::{Location, Nonterminal, Precedence, Production};

/// The most forms of the elements that one helper takes, unless a single element has more.
const STRETCH: usize = 8;

pub(super) struct Factoring<'f> {
    /// The rule that the helpers are named after.
    pub owner: &'f str,
    pub types: &'f Types<'f>,
    pub budget: &'f mut Budget,
    pub draft: &'f mut Draft,
    /// Where the helpers' productions go.
    pub productions: &'f mut Vec<Production>,
}

/// Neighbouring elements, written out.
struct Stretch<'a> {
    first_element: usize,
    expansions: Vec<Expansion<'a>>,
}

/// The precedence that the symbols so far give to their production.
#[derive(Clone, Default)]
struct Inherited {
    precedence: Option<(String, Precedence)>,
    /// Whether a `%prec` says so. A later token does not change that.
    is_explicit: bool,
}

impl Inherited {
    fn after(&self, expansion: &Expansion<'_>, draft: &Draft) -> Inherited {
        match (&expansion.precedence, expansion.last_terminal()) {
            (Some(_), _) => Inherited { precedence: expansion.precedence.clone(), is_explicit: true },
            (None, Some(last)) if !self.is_explicit => {
                let last = &draft.terminals[last.index()];
                Inherited { precedence: last.precedence.map(|each| (last.name.clone(), each)), is_explicit: false }
            }
            _ => self.clone(),
        }
    }

    /// What tells it from others, for a rest of the alternative that may or may not need a token's precedence.
    fn key(&self, needs_token: bool) -> Option<(bool, u32)> {
        let (_, precedence) = self.precedence.as_ref().filter(|_| self.is_explicit || needs_token)?;
        Some((self.is_explicit, precedence.level))
    }
}

impl Factoring<'_> {
    /// The expansions of a sequence, given those of each of its elements. `None` after an error.
    pub fn factor<'a>(mut self, sequence: &Sequence<'a>, parts: &[Vec<Expansion<'a>>]) -> Option<Vec<Expansion<'a>>> {
        let at = sequence.location;
        let stretches = self.stretches(parts, at)?;
        // A helper's production with no token of its own has the precedence of one before it.
        let lacks_token = |each: &Expansion<'_>| !each.symbols.is_empty() && each.last_terminal().is_none();
        let last_without = stretches.iter().rposition(|stretch| stretch.expansions.iter().any(lacks_token));
        let key = |inherited: &Inherited, stretch: usize| inherited.key(Some(stretch) <= last_without);
        let after = |before: &Inherited, expansion: &Expansion<'_>, draft: &Draft| match &sequence.precedence {
            Some(_) => Inherited { precedence: sequence.precedence.clone(), is_explicit: true },
            None => before.after(expansion, draft),
        };

        // By stretch, the different precedences that it can start with.
        let mut starts = vec![vec![Inherited::default()]];
        for (index, stretch) in stretches.iter().enumerate() {
            self.budget.spend(starts[index].len() * stretch.expansions.len(), at, self.draft)?;
            let pairs = starts[index].iter().flat_map(|before| stretch.expansions.iter().map(move |it| (before, it)));
            let mut next: Vec<_> = pairs.map(|(before, expansion)| after(before, expansion, self.draft)).collect();
            sort_by_key(&mut next, |each| key(each, index + 1));
            next.dedup_by_key(|each| key(each, index + 1));
            starts.push(next);
        }

        // For each of the starts of the next stretch, the forms of all that is left.
        let mut rests = vec![vec![Expansion::default()]; starts[stretches.len()].len()];
        for (index, stretch) in stretches.iter().enumerate().rev() {
            let mut longer = Vec::new();
            for before in &starts[index] {
                let mut forms = Vec::new();
                for expansion in &stretch.expansions {
                    let wanted = key(&after(before, expansion, self.draft), index + 1);
                    let rest = &rests[starts[index + 1].partition_point(|each| key(each, index + 1) < wanted)];
                    forms.extend(self.budget.product(std::slice::from_ref(expansion), rest, at, self.draft)?);
                }
                if index > 0 {
                    for form in forms.iter_mut().filter(|form| !form.symbols.is_empty()) {
                        form.precedence = after(before, form, self.draft).precedence;
                    }
                    forms = self.fold(forms, sequence, stretch.first_element)?;
                }
                longer.push(forms);
            }
            rests = longer;
        }
        rests.pop()
    }

    fn stretches<'a>(&mut self, parts: &[Vec<Expansion<'a>>], at: Location) -> Option<Vec<Stretch<'a>>> {
        let mut stretches: Vec<Stretch<'a>> = Vec::new();
        for (first_element, part) in parts.iter().enumerate() {
            let takes = |last: &&mut Stretch<'a>| {
                let count = last.expansions.len();
                count.min(part.len()) == 1
                    || count * part.len() <= STRETCH
                    || last.expansions.iter().any(Expansion::ends_in_same_line)
            };
            match stretches.last_mut().filter(takes) {
                Some(last) => last.expansions = self.budget.product(&last.expansions, part, at, self.draft)?,
                None => stretches.push(Stretch { first_element, expansions: part.clone() }),
            }
        }
        Some(stretches)
    }

    /// Puts a helper in the place of those forms that are not empty. They are of the elements from `first` on.
    fn fold<'a>(
        &mut self,
        forms: Vec<Expansion<'a>>,
        sequence: &Sequence<'a>,
        first: usize,
    ) -> Option<Vec<Expansion<'a>>> {
        let at = sequence.location;
        let value = forms[0].first_value().filter(|_| sequence.first_label().is_none()).map(|(_, ty)| ty.clone());
        let bundle = Bundle::new(value, &labels::of_elements(self.types, &sequence.elements[first..]), self.draft)?;
        let holds = bundle.ty().map_or(Holds::Nothing, Holds::Value);

        let (mut empty, solid): (Vec<_>, Vec<_>) = forms.into_iter().partition(|form| form.symbols.is_empty());
        // Two are enough for the error that the alternative has a form twice.
        empty.truncate(2);
        // A `%same_line` cannot come first in a production, so it moves to the use of a helper for such forms.
        let (tied, free): (Vec<_>, Vec<_>) = solid.into_iter().partition(|form| form.leading_same_line().is_some());
        let mut uses = Vec::new();
        for forms in [free, tied].into_iter().filter(|forms| !forms.is_empty()) {
            let helper = Nonterminal::new(self.name(), at);
            let helper = self.draft.add_nonterminal(Nonterminal { holds: holds.clone(), is_helper: true, ..helper });
            let mut used = bundle.unpack(helper, sequence.elements[first].term.location, identity);
            used.same_line.extend(forms[0].leading_same_line().map(|mark| (0, mark)));
            uses.push(used);
            for form in forms {
                let form = bundle.pack(form.without_leading_same_line());
                self.productions.push(form.into_production(helper, Expansion::leaves, at, self.draft));
            }
        }
        uses.append(&mut empty);
        Some(uses)
    }

    /// `Rule#1`, `Rule#2` and so on, from the end of the alternative.
    fn name(&self) -> String {
        let prefix = format!("{}#", self.owner);
        let last = self.draft.nonterminals.iter().rev().find_map(|each| each.name.strip_prefix(&prefix)?.parse().ok());
        format!("{prefix}{}", last.unwrap_or(0usize) + 1)
    }
}
