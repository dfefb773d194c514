//! How far a plan can be taken for what the author meant. This is the only place that decides it.

use crate::parse::Graph;
use crate::recovery::error::Trust;
use crate::recovery::evidence::{Survey, is_in_unfinished_statement, is_indented_up_to};
use crate::recovery::plan::{Change, Habit, Plan, Side};
use crate::recovery::propose::{FoundRule, Layer};
use crate::recovery::rank::{Ranked, Slip, Sort, chance};
use crate::recovery::scene::Scene;
use crate::tables::Role;
use crate::text::habits;
use crate::tokens::{Fault, Flaw};

/// The likeliest repair is no longer a guess if its rivals together have at most this share of its chance.
const CLEAR: f32 = 0.11;
/// A separator that is missing has many rivals, each of them rare.
const CLEAR_FOR_SEPARATOR: f32 = 0.6;
/// Likewise for a repair that changes what was typed, or that the indentation speaks against.
const BEYOND_DOUBT: f32 = 0.03;
/// A rival that costs fewer bits more than this is offered too.
const CLOSE: f32 = 2.0;

pub(super) fn of_fault(fault: &Fault) -> Trust {
    if matches!(fault.flaw, Flaw::CurlyQuotes(_) | Flaw::Lookalike(..)) { Trust::Certain } else { Trust::Guess }
}

pub(super) fn of_rule(scene: &Scene<'_>, found: &FoundRule<'_>) -> Trust {
    let (survey, terminals) = (scene.survey, scene.tables.terminals);
    let Some(change) = found.plan.as_ref().filter(|_| found.is_confirmed).map(|plan| &plan.changes[0]) else {
        return Trust::Guess;
    };
    let has_text = found.rule.insert.iter().all(|word| word.text.or(terminals[word.terminal].literal).is_some());
    // The last tokens may be put back as they are, and are then only the rule's context.
    let kept = change.deleted().rev().zip(change.insert.iter().rev()).take_while(|&(at, &new)| survey.kind(at) == new);
    let end = change.end() - kept.count();
    let mut inner = change.at + 1..end;
    // A rule for `::` is not for a `:` that was typed twice.
    let is_doubled = |at: usize| survey.kind(at) == survey.kind(at - 1) && !survey.gap(at).is_empty();
    if !has_text || inner.any(|at| !survey.gap(at).trim().is_empty() || is_doubled(at)) {
        return Trust::Guess;
    }
    // One operator for another is right only if the operands were meant as they stand.
    let is_operator = change
        .insert
        .iter()
        .chain([&survey.kind(change.at)])
        .any(|&it| scene.tables.is(it, |info| info.role == Role::Operator));
    if change.delete == 1 && is_operator { Trust::Likely } else { Trust::Certain }
}

/// Only what adds punctuation or mends a spelling can be trusted: nothing of the author's is lost or invented.
pub(super) fn of_repair(
    scene: &Scene<'_>,
    graph: &Graph<'_>,
    changes: &[Change],
    ranking: &[Ranked],
    layer: Layer,
) -> Trust {
    let survey = scene.survey;
    let [change] = changes else { return Trust::Guess };
    if change.rewrite.is_none() && is_in_unfinished_statement(survey, change.at) {
        return Trust::Guess;
    }
    let case = Case { scene, graph, change, ranking, is_convincing: layer == Layer::Convincing };
    match (Slip::of(survey, change), change.sole_insertion()) {
        (_, Some(terminal)) if scene.tables.terminals[terminal].literal.is_some() => case.of_insertion(terminal),
        _ if !case.is_clear() => Trust::Guess,
        // A short word that starts with another letter is another word, as `set` is beside `let`.
        (Slip::Typo, _) if is_other_word(survey.text(change.at), scene.tables.terminals[change.insert[0]].literal) => {
            Trust::Guess
        }
        (Slip::Typo, _) => Trust::Certain,
        (Slip::Habit(Habit::Comment(Some(_))), _) => Trust::Certain,
        (Slip::Habit(Habit::Foreign | Habit::RunTogether), _) => Trust::Likely,
        (Slip::Habit(Habit::Unquoted), _) if survey.text(change.at).starts_with(char::is_alphabetic) => Trust::Likely,
        (Slip::Confused(Sort::Terminator), _) => Trust::Likely,
        (Slip::Confused(Sort::Closer | Sort::Separator | Sort::Mark) | Slip::Habit(Habit::Swapped), _)
            if case.doubt() < BEYOND_DOUBT =>
        {
            Trust::Likely
        }
        (Slip::Spare, _) if case.leaves_lone_argument() => Trust::Guess,
        (Slip::Spare, _) if survey.is(change.at, |info| info.role == Role::Terminator) => Trust::Certain,
        (Slip::Spare, _) => Trust::Likely,
        _ => Trust::Guess,
    }
}

/// The likeliest plan that gives other tokens than the best, unless the best clearly leads it.
pub(super) fn close_rival<'r>(survey: &Survey<'_>, ranking: &'r [Ranked]) -> Option<&'r Plan> {
    let ([best], cost) = (&ranking.first()?.plan.changes[..], ranking[0].cost) else { return None };
    let rival = ranking.iter().find(|rival| !is_same_text(survey, &rival.plan.changes, best))?;
    (rival.cost - cost < CLOSE).then_some(&rival.plan)
}

fn is_other_word(typed: &str, meant: Option<&str>) -> bool {
    meant.is_some_and(|meant| {
        meant.len() <= 3 && !typed.to_lowercase().contains(|c| meant.to_lowercase().starts_with(c))
    })
}

/// A repair of one change, with its rivals.
struct Case<'c> {
    scene: &'c Scene<'c>,
    graph: &'c Graph<'c>,
    change: &'c Change,
    ranking: &'c [Ranked],
    is_convincing: bool,
}

impl Case<'_> {
    fn of_insertion(&self, terminal: usize) -> Trust {
        let (&Scene { survey, at, .. }, change) = (self.scene, self.change);
        let info = &self.scene.tables.terminals[terminal];
        if info.role == Role::Terminator
            && let Some(trust) = self.of_terminator(info.literal.unwrap_or_default())
        {
            return trust;
        }
        let mut openers = self.scene.openers(self.graph, self.ranking[0].plan.from.top, terminal).peekable();
        let is_before_keyword = info.is_keyword() && survey.is(change.at, |next| next.is_keyword());
        let is_trusted = match openers.peek() {
            Some(&opener) if self.has_one_place_to_close(opener, terminal) => true,
            // If a closer that is there has gone to the wrong opener, this one is late.
            Some(_) => {
                (self.is_clear() || self.is_shown_by_indentation())
                    && (!survey.is_text() || openers.all(|each| is_indented_up_to(survey, each, change.at)))
            }
            // The line before may have lost more than this.
            None if change.side == Side::After && (info.role == Role::Bracket || is_before_keyword) => false,
            None => self.is_clear() && change.at == at && !self.splits_value() && !self.parts_condition(terminal),
        };
        if is_trusted { Trust::Likely } else { Trust::Guess }
    }

    /// Whether the indentation asks for this closer and for nothing else, and its only real rivals put it elsewhere.
    fn is_shown_by_indentation(&self) -> bool {
        let others = self.rivals().filter(|rival| !is_same_elsewhere(self.change, &rival.plan.changes));
        self.is_convincing
            && self.scene.is_sole_hint(self.change)
            && others.map(|rival| chance(rival.cost - self.ranking[0].cost)).sum::<f32>() < CLEAR
    }

    /// The trust in a terminator at the end of a line or of a block, where the layout of the text decides.
    fn of_terminator(&self, text: &str) -> Option<Trust> {
        let (survey, at) = (self.scene.survey, self.change.at);
        let ends_block = survey.is(at, |info| info.is_closer() && info.role == Role::BlockBracket);
        if !survey.is_text() || at == 0 || !(survey.starts_line(at) || ends_block) {
            return None;
        }
        let goes_on = survey.starts_body(at);
        // The comment may be code, as in `half = n // 2;`.
        let is_commented_out = survey.gap(at).lines().next().is_some_and(|rest| rest.trim_end().ends_with(text));
        // A value alone on its line does nothing, and a block after a line is more likely its body.
        let is_lone = survey.is(at - 1, |info| info.literal.is_none())
            && (survey.starts_line(at - 1) || survey.is(at - 2, |it| it.role == Role::Terminator || it.is_closer()));
        let is_header = survey.is(at, |info| info.is_brace() && !info.is_closer());
        // No operator can be missing before a keyword.
        let is_apart = survey.is(at, |info| info.is_keyword()) && self.doubt() < BEYOND_DOUBT;
        Some(match ends_block {
            _ if is_commented_out || is_header || (is_lone && !ends_block) => Trust::Guess,
            _ if goes_on && !is_apart && survey.depth(survey.next_line(at)) != survey.depth(at) => Trust::Guess,
            _ if goes_on && self.doubt() > BEYOND_DOUBT => Trust::Guess,
            // In some languages the last expression of a block is its value.
            true => Trust::Likely,
            false => Trust::Certain,
        })
    }

    /// Whether it puts a separator before a value, in a list that shows itself by its brackets or by another separator.
    fn adds_separator(&self) -> bool {
        let (survey, at) = (self.scene.survey, self.change.at);
        let is_separator = |kind| Sort::of(survey.tables, kind) == Sort::Separator;
        let line = survey.line_of(at).unwrap_or(at);
        let mut earlier = (line..at).map(|position| Sort::at(survey, position));
        self.change.sole_insertion().is_some_and(is_separator)
            && Sort::at(survey, at) == Sort::Value
            && earlier.any(|sort| matches!(sort, Sort::Separator | Sort::Opener))
    }

    /// Whether a separator goes into the brackets after a keyword, where an operator is the likelier loss.
    fn parts_condition(&self, terminal: usize) -> bool {
        let Scene { tables, survey, .. } = *self.scene;
        let closers = (0..tables.terminals.len()).filter(|&it| tables.terminals[it].is_closer());
        let opener =
            closers.filter_map(|it| self.scene.openers(self.graph, self.ranking[0].plan.from.top, it).next()).max();
        let is_round =
            |&it: &usize| survey.is(it, |info| info.role == Role::Bracket) && survey.starts_line(it.saturating_sub(1));
        tables.terminals[terminal].role == Role::Separator
            && opener.filter(is_round).is_some_and(|it| survey.is(it.wrapping_sub(1), |info| info.is_keyword()))
    }

    /// Whether the change deletes the separator in `f(a,)`, where the second argument is the likelier loss.
    fn leaves_lone_argument(&self) -> bool {
        let (survey, at) = (self.scene.survey, self.change.at);
        at > 2
            && survey.is(at + 1, |info| info.closes.contains(&survey.kind(at - 2)))
            && Sort::at(survey, at - 3) == Sort::Value
    }

    /// Whether a closer at the end of its opener's line could stand nowhere else, or only where it would end the call that
    /// the line starts with.
    fn has_one_place_to_close(&self, opener: usize, closer: usize) -> bool {
        let (survey, at) = (self.scene.survey, self.change.at);
        let ends_phrase = survey.is(at, |next| next.role == Role::Terminator || (next.is_brace() && !next.is_closer()));
        let line = survey.line_of(at).filter(|&line| line <= opener);
        let Some(line) = line.filter(|_| survey.is_text() && ends_phrase && at == self.scene.at) else { return false };
        let is_tight = (line + 1..=opener).all(|each| survey.gap(each).is_empty());
        let is_call = is_tight && habits::is_path(&survey.source[survey.span(line, opener).range()]);
        let mut elsewhere = self.rivals().filter(|rival| is_same_elsewhere(self.change, &rival.plan.changes));
        elsewhere
            .all(|rival| is_call && self.scene.openers(self.graph, rival.plan.from.top, closer).next() == Some(opener))
    }

    /// Whether the change stands inside what was typed as one value, as `2n` and `1 000` are.
    fn splits_value(&self) -> bool {
        let (survey, at) = (self.scene.survey, self.change.at);
        let is_value =
            |position| survey.is(position, |info| info.literal.is_none()) && !survey.text(position).is_empty();
        let is_word = |position| survey.text(position).starts_with(char::is_alphanumeric);
        survey.is_text()
            && at > 0
            && is_value(at - 1)
            && is_value(at)
            && ((survey.gap(at).is_empty() && is_word(at - 1) && is_word(at))
                || habits::groups_digits(survey.text(at - 1), survey.text(at)))
    }

    /// The other plans, but for those that give the same tokens.
    fn rivals(&self) -> impl Iterator<Item = &Ranked> {
        self.ranking.iter().filter(|rival| !is_same_text(self.scene.survey, &rival.plan.changes, self.change))
    }

    /// The chance of all the rivals, over that of the plans which give the same tokens.
    fn doubt(&self) -> f32 {
        let share = |plan: &Ranked| chance(plan.cost - self.ranking[0].cost);
        let (all, rivals): (f32, f32) = (self.ranking.iter().map(share).sum(), self.rivals().map(share).sum());
        rivals / (all - rivals)
    }

    /// Whether no other plan comes close.
    fn is_clear(&self) -> bool {
        self.is_convincing
            && self.doubt() < if self.adds_separator() { CLEAR_FOR_SEPARATOR } else { CLEAR }
            && !self.rivals().any(|rival| self.stays_in_doubt(&rival.plan.changes))
            && !self.scene.balance.is_upset_alone_by(self.scene.survey, std::slice::from_ref(self.change))
    }

    /// Whether a rival means something else that no cost can rule out.
    fn stays_in_doubt(&self, rival: &[Change]) -> bool {
        let (scene, change) = (self.scene, self.change);
        let Some(info) = change.sole_insertion().map(|it| &scene.tables.terminals[it]) else { return false };
        let is_other_keyword = matches!(rival, [other] if other.at == change.at
            && other.sole_insertion().is_some_and(|it| scene.tables.terminals[it].is_keyword()));
        match info.role {
            // Where a closer goes changes the meaning, and only the indentation is good evidence for that.
            _ if info.is_closer() && is_same_elsewhere(change, rival) => {
                !(change.follows_one_of(&scene.hints) && scene.survey.starts_line(change.at))
            }
            // An operator is seldom forgotten, so any other reading is in the running. So is any other keyword.
            Role::Operator => true,
            Role::Other => info.is_keyword() && is_other_keyword,
            _ => false,
        }
    }
}

fn is_same_elsewhere(change: &Change, rival: &[Change]) -> bool {
    matches!(rival, [other] if other.delete == 0 && other.insert == change.insert)
}

/// Whether a rival gives the same tokens as a change, as do the two ways to delete one of `;;`.
fn is_same_text(survey: &Survey<'_>, rival: &[Change], change: &Change) -> bool {
    const FURTHEST: usize = 20;

    let [other] = rival else { return false };
    let (first, last) = (change.at.min(other.at), change.end().max(other.end()));
    let kinds = |change: &Change| -> Vec<usize> {
        let kinds = |range: std::ops::Range<usize>| range.map(|position| survey.kind(position));
        kinds(first..change.at).chain(change.insert.iter().copied()).chain(kinds(change.end()..last)).collect()
    };
    last - first <= FURTHEST && kinds(change) == kinds(other) && (change.rewrite.is_some() || other.rewrite.is_none())
}
