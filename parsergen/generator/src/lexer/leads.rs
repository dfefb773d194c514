//! The bytes that need no lexer: those that are skipped, and those that are a whole token.

use parsergen_runtime::plumbing::Lead;

use super::{Lexer, Yield};

impl Lexer {
    /// What each byte is to layer 0, where a token may start.
    ///
    /// A byte is blank if it is skipped on its own, and no run of such bytes is anything else. One that can continue a
    /// run without being blank is a rival, since the match may have started earlier.
    pub(crate) fn leads(&self) -> [Lead; 256] {
        let matcher = self.layer(0);
        let is_skipped = |rule: usize| self.rules[rule].yields == Yield::Skip && !self.rules[rule].is_opener();
        let first = |byte: u8| matcher.dfa.next(Lexer::START, byte);
        let runs = |starts: &[u8], blanks: &[u8]| {
            let mut states: Vec<usize> = starts.iter().filter_map(|&byte| first(byte)).collect();
            let mut done = 0;
            while let Some(&state) = states.get(done) {
                done += 1;
                for next in blanks.iter().filter_map(|&byte| matcher.dfa.next(state, byte)) {
                    states.extend((!states.contains(&next)).then_some(next));
                }
            }
            states
        };
        let alone: Vec<u8> = (0..128)
            .filter(|&byte| first(byte).and_then(|state| matcher.winners[state]).is_some_and(is_skipped))
            .collect();
        let mut blanks = alone.clone();
        blanks.retain(|&byte| runs(&[byte], &alone).into_iter().all(|it| matcher.winners[it].is_none_or(is_skipped)));

        let inside = runs(&blanks, &blanks);
        let whole = |byte: u8| {
            let state = first(byte).filter(|&state| (0..=255).all(|next| matcher.dfa.next(state, next).is_none()))?;
            let rule = Some(&self.rules[matcher.winners[state]?]).filter(|rule| !rule.is_opener())?;
            u16::try_from(rule.terminal()?.index()).ok()
        };
        std::array::from_fn(|byte| match byte as u8 {
            byte if blanks.contains(&byte) => Lead::Blank,
            byte if inside.iter().any(|&state| matcher.dfa.next(state, byte).is_some()) => Lead::Rival,
            byte => whole(byte).map_or(Lead::Start, Lead::Whole),
        })
    }
}
