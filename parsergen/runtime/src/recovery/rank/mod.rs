//! The second stage: orders plans by how likely they are, as a cost in bits. It never runs the parser.
//!
//! By Bayes' rule the likeliest original is the one with the best product of two chances: that the author would write
//! it, and that a slip would turn it into the input. The first comes from the input's own [`statistics`], and the second
//! from the table of [`costs`]. So nothing here knows any language.

mod costs;
mod factors;
mod slips;
mod statistics;

use std::cell::OnceCell;

use self::costs::Factor;
pub(super) use self::slips::{Slip, Sort};
pub(super) use self::statistics::chance;
use self::statistics::{ORDER, Statistics, bits};
use super::plan::{Change, Plan, Side};
use super::scene::Scene;
use crate::tables::END;

/// A plan, with each insertion on its likelier side of a line end.
pub(super) struct Ranked {
    pub plan: Plan,
    /// Only the differences between plans mean anything.
    pub cost: f32,
}

/// Keeps the statistics of one input, which are gathered when first needed.
#[derive(Default)]
pub(super) struct Ranker {
    statistics: OnceCell<Statistics>,
}

impl Ranker {
    /// The likeliest plan comes first. Equal ones keep their order.
    pub fn rank(&self, scene: &Scene<'_>, plans: Vec<Plan>) -> Vec<Ranked> {
        let (judge, has_rivals) = (Judge { scene, statistics: &self.statistics }, plans.len() > 1);
        let place_of = |plan: &Plan, sorts: &[Sort]| match &plan.changes[..] {
            [only]
                if scene.survey.is_text()
                    && matches!(Slip::of(scene.survey, only), Slip::Other | Slip::EmptyPair)
                    && only.insert.first().is_some_and(|&it| sorts.contains(&Sort::of(scene.tables, it))) =>
            {
                Some(only.deleted())
            }
            _ => None,
        };
        let for_values: Vec<_> = plans.iter().filter_map(|plan| place_of(plan, &[Sort::Value])).collect();
        let rank = |mut plan: Plan| {
            let stands_in = place_of(&plan, &[Sort::Keyword, Sort::Opener]).is_some_and(|it| for_values.contains(&it));
            let extra = if stands_in { costs::weight(Factor::StandIn) } else { 0.0 };
            let cost = if has_rivals { judge.cost(&plan.changes) + extra } else { 0.0 };
            for change in plan.changes.iter_mut().filter(|change| change.delete == 0) {
                change.side = judge.place(change).1;
            }
            Ranked { plan, cost }
        };
        let mut ranking: Vec<Ranked> = plans.into_iter().map(rank).collect();
        ranking.sort_by(|left, right| left.cost.total_cmp(&right.cost));
        ranking
    }
}

struct Judge<'j> {
    scene: &'j Scene<'j>,
    statistics: &'j OnceCell<Statistics>,
}

impl Judge<'_> {
    fn statistics(&self) -> &Statistics {
        self.statistics.get_or_init(|| Statistics::new(self.scene.survey, self.scene.at))
    }

    /// The text has no such tokens, so its statistics say nothing of them.
    fn is_indentation(&self, terminal: usize) -> bool {
        let layout = self.scene.tables.lines.and_then(|lines| lines.layout).filter(|_| self.scene.minds_lines);
        layout.is_some_and(|layout| layout.has(terminal) && terminal != layout.newline)
    }

    /// The cost of some changes, next to leaving the input as it is.
    fn cost(&self, changes: &[Change]) -> f32 {
        let Scene { survey, at, .. } = *self.scene;
        let distance = -bits((1 + at.saturating_sub(changes[0].at)) as f32);
        if !survey.is_text() {
            let slips = changes.iter().map(|change| self.cost_of_noise(change)).sum::<f32>();
            let paired = if slips::is_pair(survey, changes) { costs::NOISE } else { 0.0 };
            return self.cost_as_text(changes) + slips - paired + distance * costs::NOISE_DISTANCE;
        }
        let mut factors = factors::of(self.scene, changes);
        factors.extend([(Factor::Unusual, self.cost_as_text(changes)), (Factor::Distance, distance)]);
        factors.extend(changes.iter().map(|change| (Factor::OddBreaks, self.place(change).0)));
        factors.into_iter().map(|(factor, amount)| costs::weight(factor) * amount).sum()
    }

    /// The cost that the author would write the mended tokens.
    fn cost_as_text(&self, changes: &[Change]) -> f32 {
        let (survey, statistics) = (self.scene.survey, self.statistics());
        let (first, last) = (changes[0].at, changes[changes.len() - 1].end());
        let end = (last + ORDER - 1).min(survey.len() + 1);
        let kinds = |range: std::ops::Range<usize>| range.map(|position| survey.kind(position));

        let mut written = vec![END; (ORDER - 1).saturating_sub(first)];
        written.extend(kinds(first.saturating_sub(ORDER - 1)..first));
        let mut mended = written.clone();
        written.extend(kinds(first..end));
        for (index, change) in changes.iter().enumerate() {
            mended.extend(change.insert.iter().filter(|&&terminal| !self.is_indentation(terminal)));
            mended.extend(kinds(change.end()..changes.get(index + 1).map_or(end, |next| next.at)));
        }
        let is_counted = statistics.counted.start <= first.saturating_sub(ORDER) && end <= statistics.counted.end;
        statistics.cost_of_kinds(&mended, false) - statistics.cost_of_kinds(&written, is_counted)
    }

    fn cost_of_noise(&self, change: &Change) -> f32 {
        let Scene { tables, survey, .. } = self.scene;
        let is_forgettable = |&terminal: &usize| tables.is(terminal, |info| info.is_closer() || info.is_delimiter());
        let own = match change.delete {
            0 if change.insert.iter().all(is_forgettable) => costs::NOISE_FORGOTTEN,
            _ if Slip::of(survey, change) == Slip::Spare => 0.0,
            _ => change.deleted().map(|position| self.statistics().cost_of_stray(survey.kind(position))).sum(),
        };
        costs::NOISE * change.delete.max(change.insert.len()) as f32 + own
    }

    /// The cost of the line breaks around a change, and the side of a break that an insertion belongs on.
    fn place(&self, change: &Change) -> (f32, Side) {
        let Scene { tables, survey, minds_lines, .. } = *self.scene;
        let moves_line = matches!(change.side, Side::Joined | Side::Realigned | Side::Outdented)
            || change.sole_insertion().is_some_and(|terminal| self.is_indentation(terminal));
        if !survey.is_text() || moves_line {
            return (0.0, change.side);
        }
        let statistics = self.statistics();
        let kind_before = |position: usize| position.checked_sub(1).map_or(END, |before| survey.kind(before));
        let gap = |left, right, is_break| statistics.cost_of_gap(tables, (left, right), is_break);
        let written: f32 =
            (change.at..=change.end()).map(|at| gap(kind_before(at), survey.kind(at), survey.starts_line(at))).sum();

        let (left, right) = (kind_before(change.at), survey.kind(change.end()));
        let (break_before, break_after) = (survey.starts_line(change.at), survey.starts_line(change.end()));
        let (Some(&first), Some(&last)) = (change.insert.first(), change.insert.last()) else {
            return (gap(left, right, break_before || break_after) - written, change.side);
        };
        let around = |before, after| gap(left, first, before) + gap(last, right, after) - written;
        if change.delete > 0 || !break_before {
            return (around(break_before, break_after), change.side);
        }
        let (ending, starting, alone) = (around(false, true), around(true, false), around(true, true));
        // These end their lines, unless the input shows that its author starts lines with them.
        let info = &tables.terminals[first];
        let ends_line = (info.is_delimiter() || info.is_brace()) && !statistics.starts_lines(first);
        if minds_lines {
            let cost = match change.side {
                Side::Before if ends_line => alone.min(ending).min(starting),
                Side::Before => alone.min(ending),
                _ => alone.min(starting),
            };
            return (cost, change.side);
        }
        let stays_behind = info.is_closer() || ends_line || (survey.starts_body(change.at) && info.is_keyword());
        let may_start = change.at < survey.len() && !stays_behind;
        let starts = change.at == 0 || (starting < ending && may_start);
        (ending.min(starting).min(alone), if starts { Side::After } else { Side::Before })
    }
}
