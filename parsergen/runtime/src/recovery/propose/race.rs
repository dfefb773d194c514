//! Candidates parse on side by side, and those that get furthest win.
//!
//! Those whose stacks become equal have the same future and run as one, so a race costs little more than one parse.

use crate::parse::Front;
use crate::recovery::plan::{Change, Plan};
use crate::recovery::scene::Scene;
use crate::recovery::trials::{Reach, Trials};
use crate::sorting::sort_by_key;
use crate::tokens::Meant;

/// The steps that each search, and each race, may take.
pub(super) const BUDGET: usize = 40_000;
/// A small repair that gets this far past the error needs no rival with more edits.
pub(super) const CONVINCING: usize = 8;
/// The most edits in one repair.
pub(super) const MOST_EDITS: usize = 4;

/// A plan, and the parser somewhere after its changes.
#[derive(Clone)]
pub(super) struct Candidate {
    pub plan: Plan,
    pub front: Front,
}

impl Candidate {
    /// The candidate for some changes, of which the first is not after the error, if the parse gets past them and it.
    pub fn of(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, changes: Vec<Change>) -> Option<Candidate> {
        let from = scene.front_at(changes.first()?.at);
        trials.attempt(|trials| {
            let after = changes.iter().try_fold(from, |front, change| {
                let front = trials.advance(front, change.at).ok().filter(|&front| !trials.is_inside_token(front))?;
                trials.apply(front, change)
            })?;
            Candidate::past_error(trials, scene, Plan::new(from, changes), after)
        })
    }

    /// The candidate for a plan, if it gets past the error. `front` is the parser right after its changes.
    pub fn past_error(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, plan: Plan, front: Front) -> Option<Candidate> {
        // The end is not read here, so that accepting it is left to the race.
        let limit = (scene.at + 1).min(scene.survey.len());
        trials.attempt(|trials| trials.advance(front, limit).ok()).map(|front| Candidate { plan, front })
    }
}

/// The plans that get furthest, in the order of the candidates, and how far that is.
pub(super) fn race(
    trials: &mut Trials<'_, '_>,
    scene: &Scene<'_>,
    mut candidates: Vec<Candidate>,
) -> (Vec<Plan>, Reach) {
    let (survey, at) = (scene.survey, scene.at);
    candidates.retain(|Candidate { plan: Plan { changes, .. }, .. }| {
        // A body may lack both braces, and have more mistakes between them.
        let opens = matches!(&changes[..], [only] if only.at == at && !only.insert.is_empty() && !scene.starts_with_closer(only));
        // Two keywords that become one may take an opener with them.
        let is_asked_for = changes[0].follows_one_of(&scene.hints) || changes[0].rewrite.is_some();
        !scene.balance.is_upset_by(survey, changes) || opens || is_asked_for
    });
    let starts: Vec<usize> = candidates.iter().map(|candidate| trials.position(candidate.front)).collect();
    let Some(mut position) = starts.iter().copied().min() else { return (Vec::new(), Reach::Stops(at)) };
    let mut waiting: Vec<usize> = (0..candidates.len()).collect();
    let mut runners: Vec<(Front, Vec<usize>)> = Vec::new();
    let deadline = trials.clock() + BUDGET;
    let (reach, winners) = loop {
        let joining = waiting.extract_if(.., |&mut index| starts[index] == position);
        runners.extend(joining.map(|index| (candidates[index].front, vec![index])));
        merge_equal(trials, &mut runners);
        let is_decided = runners.len() == 1 && position >= at + CONVINCING + MOST_EDITS;
        let is_at_horizon = position >= survey.len() && !survey.is_whole();
        if waiting.is_empty() && (is_decided || is_at_horizon || trials.clock() > deadline) {
            break (Reach::Enough, runners);
        }
        let (mut ended, mut accepted) = (Vec::new(), Vec::new());
        for (front, members) in std::mem::take(&mut runners) {
            match trials.advance(front, position + 1) {
                Ok(front) => runners.push((front, members)),
                Err(Reach::Enough) => accepted.push((front, members)),
                Err(Reach::Stops(_)) => ended.push((front, members)),
            }
        }
        if !accepted.is_empty() {
            break (Reach::Enough, accepted);
        }
        if runners.is_empty() && waiting.is_empty() {
            // No repair of this error could get past another fault.
            let is_blocked = position > at && survey.fault(position).is_some_and(|fault| fault.meant == Meant::Unknown);
            break (if is_blocked { Reach::Enough } else { Reach::Stops(position) }, ended);
        }
        position += 1;
    };
    let mut winners: Vec<usize> = winners.into_iter().flat_map(|(_, members)| members).collect();
    winners.sort_unstable();
    (winners.into_iter().map(|index| candidates[index].plan.clone()).collect(), reach)
}

fn merge_equal(trials: &Trials<'_, '_>, runners: &mut Vec<(Front, Vec<usize>)>) {
    if runners.len() > 1 {
        sort_by_key(runners, |&(front, _)| trials.machine.fingerprint(front));
        runners.dedup_by(|(front, members), (kept, others)| {
            let is_same = trials.machine.have_same_future(*front, *kept);
            others.extend(members.drain(..if is_same { members.len() } else { 0 }));
            is_same
        });
    }
}
