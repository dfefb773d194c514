//! Repairs that undo one slip wherever a phrase has it, as in `for (i = 0, i < n, i++)` and `[1 2 3]`.

use super::race::Candidate;
use crate::recovery::evidence::Survey;
use crate::recovery::plan::Change;
use crate::recovery::scene::Scene;
use crate::recovery::trials::Trials;
use crate::tables::{Role, TerminalInfo};
use crate::text::habits;

/// How many tokens to either side of the error are read.
const REACH: usize = 100;

pub(super) fn candidates(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let (survey, mut candidates) = (scene.survey, Vec::new());
    let mut phrase = outside_brackets(survey, (scene.at.saturating_sub(REACH).max(floor)..scene.at).rev(), -1);
    phrase.reverse();
    phrase.extend(outside_brackets(survey, scene.at..(scene.at + REACH).min(survey.len()), 1));
    for (kind, typed) in
        scene.tables.terminals.iter().enumerate().filter_map(|(kind, info)| Some((kind, info.literal?)))
    {
        let places: Vec<usize> = phrase.iter().copied().filter(|&position| survey.kind(position) == kind).collect();
        if places.len() < 2 || places[0] > scene.at {
            continue;
        }
        for (terminal, info) in scene.tables.terminals.iter().enumerate().filter(|&(terminal, _)| terminal != kind) {
            if info.literal.is_some_and(|meant| habits::are_confused(typed, meant) || habits::is_half(typed, meant)) {
                let changes = places.iter().map(|&at| Change::new(at, 1, [terminal]).on(trials.side_of_token(at)));
                candidates.extend(Candidate::of(trials, scene, changes.collect()));
            }
        }
    }

    let is_value = |position: usize| survey.is(position, |info| info.literal.is_none() && info.role == Role::Other);
    phrase.retain(|&position| position >= scene.at && is_value(position) && is_value(position.wrapping_sub(1)));
    if phrase.len() > 1 && phrase[0] == scene.at {
        let parts_values =
            |info: &TerminalInfo<'_>| matches!(info.role, Role::Separator | Role::Other) && !info.is_keyword();
        for terminal in (0..scene.tables.terminals.len())
            .filter(|&it| scene.tables.is(it, |info| info.literal.is_some() && parts_values(info)))
        {
            candidates.extend(Candidate::of(
                trials,
                scene,
                phrase.iter().map(|&at| Change::new(at, 0, [terminal])).collect(),
            ));
        }
    }
    candidates
}

/// Some positions, less those inside brackets, up to the end of the line or of the brackets around. `direction` is 1 if
/// they go forwards and -1 if backwards.
fn outside_brackets(survey: &Survey<'_>, positions: impl Iterator<Item = usize>, direction: isize) -> Vec<usize> {
    let (mut depth, mut outside) = (0, Vec::new());
    for position in positions.take_while(|_| survey.is_text()) {
        let is_bracket = survey.is(position, |info| matches!(info.role, Role::Bracket | Role::BlockBracket));
        if is_bracket {
            depth += if survey.is(position, |info| info.is_closer()) { -direction } else { direction };
        }
        if depth < 0 || survey.starts_line(position + usize::from(direction < 0)) {
            break;
        }
        outside.extend((depth == 0 && !is_bracket).then_some(position));
    }
    outside
}
