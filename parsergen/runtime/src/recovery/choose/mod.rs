//! The third stage: takes the likeliest plan, and decides what kind of mistake it mends and how far to [`trust`] it.

mod gap;
mod trust;

use super::error::{ErrorKind, Strategy, Trust};
use super::plan::{Change, Habit, Plan, Side};
use super::propose::{FoundRule, Grounds, Layer};
use super::rank::{Ranked, Slip};
use super::scene::Scene;
use crate::parse::Graph;
use crate::tokens::Fault;

/// All that was decided about an error. Only words are left to find.
pub(super) struct Choice<'c> {
    pub plan: Option<Plan>,
    pub strategy: Strategy,
    pub mistake: Mistake<'c>,
    pub trust: Trust,
    /// A plan that came close, and is worth offering too.
    pub runner_up: Option<Plan>,
    /// What is still wrong before this position is the same mistake, as after a guess at where a string ends.
    pub extent: usize,
}

/// An [`ErrorKind`], with what its message needs.
pub(super) enum Mistake<'m> {
    Unexpected,
    /// With the position of the opener that it closes.
    Missing(Option<usize>),
    Unclosed(usize),
    Misspelt,
    Habit(Habit),
    Reserved,
    Indentation,
    LineEnd,
    BadToken(Fault),
    Rule(FoundRule<'m>),
}

impl Mistake<'_> {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Mistake::Unexpected => ErrorKind::Unexpected,
            Mistake::Missing(_) => ErrorKind::Missing,
            Mistake::Unclosed(_) => ErrorKind::Unclosed,
            Mistake::Misspelt => ErrorKind::Misspelt,
            Mistake::Habit(Habit::Unescaped | Habit::Unquoted | Habit::EmptyQuotes | Habit::MixedQuotes) => {
                ErrorKind::Quoting
            }
            Mistake::Habit(Habit::MisplacedQuote | Habit::MissingQuote | Habit::SpareQuote) => ErrorKind::Quoting,
            Mistake::Habit(Habit::Foreign | Habit::Lacking | Habit::Comment(_) | Habit::LeadingZero) => {
                ErrorKind::Foreign
            }
            Mistake::Habit(Habit::Swapped | Habit::Parted | Habit::RunTogether) => ErrorKind::Misspelt,
            Mistake::Reserved => ErrorKind::Reserved,
            Mistake::Indentation => ErrorKind::Indentation,
            Mistake::LineEnd => ErrorKind::LineEnd,
            Mistake::BadToken(_) => ErrorKind::BadToken,
            Mistake::Rule(_) => ErrorKind::Rule,
        }
    }
}

pub(super) fn choose<'c>(
    scene: &Scene<'_>,
    graph: &Graph<'_>,
    ranking: Vec<Ranked>,
    grounds: Grounds<'c>,
) -> Choice<'c> {
    let Grounds { layer, rule } = grounds;
    let plan = ranking.first().map(|best| match layer {
        Layer::Doubtful => first_mistake(best.plan.clone(), scene.at),
        _ => best.plan.clone(),
    });
    let changes = plan.as_ref().map_or(&[][..], |plan| &plan.changes);
    // A rule's advice is for a habit from another language, and a bracket that the indentation asks for is only a slip.
    let is_hinted = layer != Layer::Panic && changes.iter().any(|change| change.follows_one_of(&scene.hints));
    let rule = rule.filter(|found| found.plan.is_some() || !is_hinted);
    let strategy = match layer {
        Layer::None => Strategy::Stop,
        Layer::Panic => Strategy::Panic,
        _ if rule.is_some() => Strategy::Rule,
        _ => Strategy::Repair,
    };
    let (survey, habit) = (scene.survey, changes.first().and_then(Change::habit));
    let fault = survey.fault(scene.at).filter(|_| scene.is_at_fault() && habit.is_none());
    let is_rough =
        fault.as_ref().is_some_and(Fault::is_rough) || rule.as_ref().is_some_and(|found| found.plan.is_none());

    let is_kept = plan.is_some() && changes.iter().all(|change| !change.deleted().contains(&scene.at));
    let mistake = match (fault.filter(|_| !is_kept), rule, &plan) {
        (Some(fault), ..) => Mistake::BadToken(fault),
        (_, Some(rule), _) => Mistake::Rule(rule),
        (.., Some(plan)) if strategy == Strategy::Repair => mended_by(scene, graph, plan),
        _ if is_misaligned(scene) => Mistake::Indentation,
        _ => Mistake::Unexpected,
    };
    let trust = match &mistake {
        Mistake::BadToken(fault) => trust::of_fault(fault),
        Mistake::Rule(found) => trust::of_rule(scene, found),
        _ if strategy == Strategy::Repair => trust::of_repair(scene, graph, changes, &ranking, layer),
        _ => Trust::Guess,
    };
    // Another language's spelling is a mistake wherever it stands, unless it is a token of this language too.
    let is_own_token = |change: &Change| change.delete == 1 && survey.is(change.at, |info| info.literal.is_some());
    let may_be_right = habit.is_none_or(|habit| habit == Habit::Foreign && is_own_token(&changes[0]));
    let gap = gap::extent(scene, changes, trust).filter(|_| may_be_right);
    let trust = if gap.is_some() && !matches!(mistake, Mistake::BadToken(_)) { Trust::Guess } else { trust };
    let is_doubtful = trust == Trust::Guess && strategy == Strategy::Repair && layer != Layer::Fault;
    let runner_up = trust::close_rival(survey, &ranking).filter(|_| is_doubtful).cloned();
    // The next line is measured against this one, so it cannot be judged yet.
    let is_rough = (is_rough && survey.is_text()) || matches!(mistake, Mistake::Indentation);
    let extent = gap.unwrap_or(0).max(if is_rough { survey.next_line(scene.at) + 1 } else { 0 });
    Choice { plan, strategy, mistake, trust, runner_up, extent }
}

/// Leaves out the edits that come after two good tokens past the error. They are another mistake, with its own message.
fn first_mistake(mut plan: Plan, at: usize) -> Plan {
    let is_apart = |pair: &[Change]| pair[1].at > at && pair[1].at >= pair[0].end().max(at) + 2;
    if let Some(last) = plan.changes.windows(2).position(is_apart) {
        plan.changes.truncate(last + 1);
    }
    plan
}

/// Whether what was refused is a line's indentation.
fn is_misaligned(scene: &Scene<'_>) -> bool {
    let (kind, layout) = (scene.refused.kind, scene.tables.lines.and_then(|lines| lines.layout));
    scene.refused.is_implied && layout.is_some_and(|layout| kind == layout.indent || kind == scene.tables.invalid())
}

/// The mistake that a repair mends.
fn mended_by(scene: &Scene<'_>, graph: &Graph<'_>, plan: &Plan) -> Mistake<'static> {
    let Scene { tables, survey, at, .. } = *scene;
    let change = &plan.changes[0];
    let opener = change.insert.iter().find_map(|&closer| scene.openers(graph, plan.from.top, closer).next());
    let opener = opener.filter(|_| change.delete == 0);
    let is_far = |&opener: &usize| {
        (opener + 1..change.at).any(|each| survey.starts_line(each))
            || at == survey.len()
            || (change.at < at && survey.starts_line(change.at))
    };
    let layout =
        tables.lines.and_then(|lines| lines.layout).filter(|_| scene.minds_lines && change.side == Side::After);
    let is_name = matches!(change.insert[..], [name] if tables.terminals[name].literal.is_none());
    if let Some(habit) = change.habit() {
        Mistake::Habit(habit)
    } else if Slip::of(survey, change) == Slip::Typo {
        Mistake::Misspelt
    } else if change.side == Side::Joined {
        Mistake::LineEnd
    } else if matches!(change.side, Side::Realigned | Side::Outdented)
        || layout.is_some_and(|it| [Some(it.indent), Some(it.dedent)].contains(&change.sole_insertion()))
    {
        Mistake::Indentation
    } else if let Some(opener) = opener.filter(is_far) {
        Mistake::Unclosed(opener)
    } else if change.delete == 0 && change.at == at {
        Mistake::Missing(opener)
    } else if change.at == at && change.delete == 1 && is_name && survey.is(at, |info| info.is_keyword()) {
        Mistake::Reserved
    } else {
        Mistake::Unexpected
    }
}
