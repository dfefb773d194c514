//! Repairs to characters: a line is rewritten as a person might have meant it, and lexed again.

mod quotes;
mod rewriting;
mod spellings;

use self::rewriting::Draft;
use super::race::Candidate;
use crate::recovery::scene::Scene;
use crate::recovery::trials::Trials;

/// How many tokens before the error are tried.
const LOOK_BACK: usize = 20;
/// The most rewrites that are lexed for one error.
const MOST_DRAFTS: usize = 200;

pub(super) fn candidates(trials: &mut Trials<'_, '_>, scene: &Scene<'_>, floor: usize) -> Vec<Candidate> {
    let (survey, at) = (scene.survey, scene.at);
    let near = at.saturating_sub(LOOK_BACK).max(floor)..(at + 1).min(survey.len());
    let mut drafts: Vec<Draft> = Vec::new();
    if survey.is_text() {
        near.clone().rev().for_each(|position| spellings::at(survey, position, &mut drafts));
        drafts.extend(spellings::bare_words(survey, at));
        spellings::further_back(survey, floor..near.start, &mut drafts);
        quotes::on_line(survey, near.end.saturating_sub(1), &mut drafts);
    }
    let changes = drafts.into_iter().take(MOST_DRAFTS).filter_map(|draft| draft.change(survey));
    let candidates = changes.filter(|change| (floor..=at).contains(&change.at)).filter_map(|change| {
        let side = trials.side_of_token(change.at);
        Candidate::of(trials, scene, vec![change.on(side)])
    });
    candidates.collect()
}
