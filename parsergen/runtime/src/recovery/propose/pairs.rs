//! Repairs that add, drop or exchange both brackets of a pair.
//!
//! A body written without its braces is one mistake. Mending only the opener would leave a second error, far away, whose
//! repair might close the block anywhere.

use super::race::Candidate;
use crate::parse::{Front, Origin};
use crate::recovery::evidence::Survey;
use crate::recovery::plan::{Change, Plan};
use crate::recovery::scene::Scene;
use crate::recovery::trials::{Reach, Trials};
use crate::tables::Role;

/// The most tokens between the two brackets.
const WIDEST: usize = 100;

/// How many places are tried for the closer of one opener.
const MOST_CLOSINGS: usize = 6;

/// The pairs whose opener is at the error, or earlier on its line.
pub(super) fn candidates(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let (survey, at, mut candidates) = (scene.survey, scene.at, Vec::new());
    let earliest = at.saturating_sub(WIDEST).max(floor);
    let line = survey.last_line_start(earliest..=at).unwrap_or(earliest);
    // The opener at the error, and one just before it that the error would close.
    let written = (at.saturating_sub(1).max(floor)..=at).filter_map(|opener| Some((opener, partner(survey, opener)?)));
    let mut written: Vec<(usize, usize)> = written.filter(|&(opener, closer)| opener == at || closer == at).collect();
    // Some languages have brackets around the head of a loop, and others refuse them.
    let follows_keyword = |it: usize| survey.is(it.wrapping_sub(1), |info| info.is_keyword());
    let heads = (line..at.saturating_sub(1)).filter(|&it| survey.is_text() && follows_keyword(it));
    written.extend(
        heads.filter_map(|opener| Some((opener, partner(survey, opener).filter(|&closer| closer > at)?))).take(1),
    );
    let change = |trials: &Trials<'_, '_>, at, delete, insert: &[usize]| {
        Change::new(at, delete, insert).on(trials.side_of_token(at))
    };
    for &(opener, closer) in &written {
        let ends = if closer == opener + 1 { vec![(opener, 2)] } else { vec![(opener, 1), (closer, 1)] };
        let changes = ends.into_iter().map(|(at, delete)| change(trials, at, delete, &[])).collect();
        candidates.extend(Candidate::of(trials, scene, changes));
    }
    for (closer, info) in scene.tables.terminals.iter().enumerate() {
        for &opener in info.closes {
            for &(left, right) in written.iter().filter(|&&(left, _)| survey.is_text() && survey.kind(left) != opener) {
                let changes = vec![change(trials, left, 1, &[opener]), change(trials, right, 1, &[closer])];
                candidates.extend(Candidate::of(trials, scene, changes));
            }
            if survey.is_text() && info.role == Role::Bracket {
                candidates.extend(Candidate::of(trials, scene, vec![Change::new(at, 0, [opener, closer])]));
            }
            // The brackets around a whole condition are easily lost if it starts with some of its own.
            let earlier = (line..at).rfind(|&it| survey.kind(it) == opener && follows_keyword(it));
            for at in Some(at)
                .filter(|&at| survey.kind(at) != opener)
                .into_iter()
                .chain(earlier)
                .filter(|_| !scene.refused.is_implied)
            {
                wrappings(trials, scene, at, (opener, closer), &mut candidates);
            }
        }
    }
    candidates
}

/// Brackets around the first whole phrase and any lines that are indented under the opener's, or around more of its line.
fn wrappings(
    trials: &mut Trials<'_, '_>,
    scene: &Scene<'_>,
    at: usize,
    (opener, closer): (usize, usize),
    candidates: &mut Vec<Candidate>,
) {
    let (survey, from, count) = (scene.survey, scene.front_at(at), candidates.len());
    let opening = Change::new(at, 0, [opener]);
    let Some(mut front) = trials.apply(from, &opening) else { return };
    let depth = trials.machine.graph.node(front.top).depth;
    let is_block = scene.tables.terminals[closer].role == Role::BlockBracket;
    for position in at + 1..=end_of_sound_tokens(survey, at) {
        let Ok(next) = trials.advance(front, position) else { return };
        front = next;
        if position <= scene.at || is_indented_under(survey, position, at) {
            continue;
        }
        let closing = Change::new(position, 0, [closer]);
        let is_ours = |trials: &Trials<'_, '_>, closed| opener_below(trials, closed, opener) == Some(depth);
        if let Some(closed) = trials.apply(front, &closing).filter(|&closed| is_ours(trials, closed))
            && trials.reach_of(front, &closing, position + 1) > Some(Reach::Stops(position))
        {
            candidates.push(Candidate { plan: Plan::new(from, [opening.clone(), closing]), front: closed });
        }
        let is_done = is_block || !survey.is_text() || survey.starts_line(position);
        if candidates.len() >= count + if is_done { 1 } else { MOST_CLOSINGS } {
            return;
        }
    }
}

/// The depth of the nearest `opener` on a stack whose top is its closer.
fn opener_below(trials: &Trials<'_, '_>, front: Front, opener: usize) -> Option<u32> {
    let graph = &trials.machine.graph;
    let is_opener =
        |&id: &_| graph.leaf(id).is_some_and(|it| it.origin != Origin::GivenUp && it.symbol as usize == opener);
    graph.stack(front.top).take(WIDEST).find(is_opener).map(|id| graph.node(id).depth)
}

/// The position of the closer for the opener at a position.
fn partner(survey: &Survey<'_>, at: usize) -> Option<usize> {
    let mut terminals = survey.tables.terminals.iter().enumerate();
    let (closer, info) = terminals.find(|(_, info)| info.closes.contains(&survey.kind(at)))?;
    let mut open = 0;
    let end = (at..end_of_sound_tokens(survey, at)).find(|&position| {
        let kind = survey.kind(position);
        open += i32::from(info.closes.contains(&kind)) - i32::from(kind == closer);
        open == 0
    });
    end.filter(|&end| end > at)
}

/// A fault between the brackets would be an error of its own.
fn end_of_sound_tokens(survey: &Survey<'_>, at: usize) -> usize {
    let limit = (at + WIDEST).min(survey.len());
    (at..limit).find(|&position| survey.is_invalid(position)).unwrap_or(limit)
}

/// Whether `position` starts a line of the indented body that starts at `at`.
fn is_indented_under(survey: &Survey<'_>, position: usize, at: usize) -> bool {
    let header = survey.last_line_start(at.saturating_sub(WIDEST)..at);
    survey.is_text()
        && survey.starts_line(position)
        && header.is_some_and(|header| survey.depth(position) > survey.depth(header))
}
