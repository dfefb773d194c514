//! Insertions, deletions and replacements of one token, alone and in clusters.

use rustc_hash::FxHashSet;

use super::race::{BUDGET, Candidate, MOST_EDITS};
use crate::parse::Front;
use crate::recovery::plan::{Change, Plan, Side};
use crate::recovery::scene::Scene;
use crate::recovery::trials::{Reach, Trials};
use crate::text::Span;

/// How many tokens before the error are tried, or twice as many to reach the start of its line.
const LOOK_BACK: usize = 20;
/// How many tokens after an edit must parse for it to count.
pub(super) const CONFIRMATION: usize = 3;

/// Each edit of one token that the parser takes where it is, with the parser after it.
fn edits(trials: &mut Trials<'_, '_>, front: Front) -> Vec<(Change, Front)> {
    let (tables, survey, position) = (trials.tables, trials.survey, trials.position(front));
    if trials.is_inside_token(front) {
        return Vec::new();
    }
    let own_side = trials.side_of_token(position);
    let is_token = position < survey.len();
    let sides = match own_side {
        Side::After if is_token => &[Side::Before, Side::After, Side::Joined, Side::Realigned, Side::Outdented][..],
        Side::After => &[Side::Before, Side::After],
        _ => &[Side::Before],
    };
    let mut edits = Vec::new();
    for &side in sides {
        let Some(front) = trials.cross(front, side) else { continue };
        let change = |delete, insert: &[usize]| Change::new(position, delete, insert).on(side);
        if matches!(side, Side::Joined | Side::Realigned) {
            edits.push((change(0, &[]), front));
            continue;
        }
        if side == Side::Outdented {
            let dedent = Vec::from_iter(tables.lines.and_then(|lines| lines.layout).map(|layout| layout.dedent));
            edits.extend(trials.insert(front, &dedent, Span::default()).map(|after| (change(0, &dedent), after)));
            continue;
        }
        let can_delete = is_token && side == own_side;
        edits.extend(can_delete.then(|| (change(1, &[]), trials.skip_to(front, position + 1))));
        for terminal in (1..tables.terminals.len()).filter(|&each| Some(each) != tables.error_terminal) {
            let Some(after) = trials.insert(front, &[terminal], Span::default()) else { continue };
            if opens_runaway_string(trials, front, terminal, after) || is_only_a_name(trials, terminal, after) {
                continue;
            }
            edits.push((change(0, &[terminal]), after));
            if can_delete && terminal != survey.kind(position) {
                edits.push((change(1, &[terminal]), trials.skip_to(after, position + 1)));
            }
        }
    }
    edits
}

/// Whether a made-up `%contextual` word was taken for a name. The name itself is then the candidate.
fn is_only_a_name(trials: &Trials<'_, '_>, terminal: usize, after: Front) -> bool {
    let shifted = |reading: Front| trials.tables.shifted(trials.machine.graph.state(reading.top));
    let name = trials.tables.terminals[terminal].fallback;
    name.is_some() && trials.machine.readings(after).all(|reading| shifted(reading) == name)
}

/// Whether a made-up token opens a string that is still open after its line. Anything parses as the text of a string, so
/// such an edit would get further than the right one. An opener that has no one spelling is never made up.
fn opens_runaway_string(trials: &mut Trials<'_, '_>, before: Front, terminal: usize, after: Front) -> bool {
    // The closer of an interpolation leads back into a string that was open already.
    let info = &trials.tables.terminals[terminal];
    let resumes = info.closes.iter().any(|&opener| opener != terminal);
    if resumes || !is_in_string(trials, after) || is_in_string(trials, before) {
        return false;
    }
    let next_line = trials.survey.next_line(trials.position(after));
    info.literal.is_none()
        || trials.trial(|trials| trials.advance(after, next_line).is_ok_and(|front| is_in_string(trials, front)))
}

/// Whether an `%immediate` token can follow.
fn is_in_string(trials: &mut Trials<'_, '_>, front: Front) -> bool {
    let Some(context) = trials.tables.contextual.filter(|_| trials.survey.is_text()) else { return false };
    let specials = context.specials[context.specials_of_state.at(trials.machine.graph.state(front.top))];
    let mut immediate = specials.iter().filter(|&&terminal| context.overlaps[terminal].is_immediate);
    immediate.any(|&terminal| trials.trial(|trials| trials.insert(front, &[terminal], Span::default()).is_some()))
}

/// The single edits that get the parse past the error, and those that the indentation asks for further back.
pub(super) fn single_edits(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let at = scene.at;
    let line = scene.survey.line_of(at).filter(|&line| scene.survey.is_text() && line + 2 * LOOK_BACK >= at);
    let earliest =
        if scene.is_at_fault() { at } else { at.saturating_sub(LOOK_BACK).min(line.unwrap_or(at)).max(floor) };
    let deadline = trials.clock() + BUDGET;
    let mut candidates = Vec::new();
    for from in (earliest..=at).rev().map(|position| scene.front_at(position)) {
        for (change, after) in edits(trials, from) {
            candidates.extend(Candidate::past_error(trials, scene, Plan::new(from, [change]), after));
        }
        if trials.clock() > deadline {
            break;
        }
    }
    let deadline = trials.clock() + BUDGET;
    let hints = || scene.hints.iter().filter(|hint| hint.at >= floor);
    let far = hints().filter(|hint| hint.at < earliest).cloned();
    for change in far.chain(hints().flat_map(|hint| with_delimiters(scene, hint))) {
        let from = scene.front_at(change.at);
        let change = if change.delete > 0 { change.clone().on(trials.side_of_token(change.at)) } else { change };
        if trials.clock() < deadline
            && let Some(after) = trials.apply(from, &change)
        {
            candidates.extend(Candidate::past_error(trials, scene, Plan::new(from, [change]), after));
        }
    }
    candidates
}

/// A line that is missing may have more than its closer, as `end;` and `},` do.
fn with_delimiters(scene: &Scene<'_>, hint: &Change) -> impl Iterator<Item = Change> {
    let survey = scene.survey;
    let line_before = survey.last_line_start(hint.at.saturating_sub(4 * LOOK_BACK)..hint.at);
    let ends_body = hint.delete == 0 && line_before.is_some_and(|at| survey.depth(at) > survey.depth(hint.at));
    let delimiters =
        scene.tables.terminals.iter().enumerate().filter(move |(_, info)| ends_body && info.is_delimiter());
    delimiters.map(|(delimiter, _)| Change { insert: vec![hint.insert[0], delimiter], ..hint.clone() })
}

/// The smallest clusters of edits, at most two tokens apart, that get the parse past the error.
pub(super) fn clusters(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let (survey, at) = (scene.survey, scene.at);
    let start = |position| Candidate { plan: Plan::new(scene.front_at(position), []), front: scene.front_at(position) };
    let mut frontier: Vec<_> = (at.saturating_sub(1).max(floor)..=at).rev().map(start).collect();
    let deadline = trials.clock() + BUDGET;
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for count in 1..=MOST_EDITS {
        let mut next = Vec::new();
        for candidate in &frontier {
            // Another fault is another error.
            let position = trials.position(candidate.front);
            if trials.clock() > deadline || (position > at && survey.is_invalid(position)) {
                continue;
            }
            for (change, front) in edits(trials, candidate.front) {
                let position = change.end();
                // A token that is dropped and then put back would only be noise in the advice.
                let undoes = |last: &Change| {
                    last.end() == change.at
                        && last.deleted().any(|it| change.insert == [survey.kind(it)] && last.delete == 1)
                };
                if position > scene.line_end() || candidate.plan.changes.last().is_some_and(undoes) {
                    continue;
                }
                let edited = |front| Candidate { plan: candidate.plan.with(&change), front };
                match trials.trial(|trials| trials.advance(front, position.max(at) + CONFIRMATION)) {
                    Ok(_) | Err(Reach::Enough) if count > 1 => found.push(edited(front)),
                    Err(Reach::Stops(stop)) if found.is_empty() && count < MOST_EDITS => {
                        // The next edit goes where the parse stops, unless that is at a fault.
                        if !(position..stop).any(|each| survey.is_invalid(each))
                            && let Ok(front) = trials.advance(front, stop)
                            && seen.insert(trials.machine.fingerprint(front))
                        {
                            next.push(edited(front));
                        }
                    }
                    _ => {}
                }
            }
        }
        if !found.is_empty() {
            break;
        }
        frontier = next;
    }
    found
}
