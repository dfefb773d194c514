//! Which parts of a recovered tree can be trusted.
//!
//! Recovery always gives a tree, but where it guessed, the tree may not be what the author meant, and a type error
//! found there would only be the syntax error again. So the checker is given the program without those parts. A
//! repair that is certain, such as a `;` at the end of a line, does no damage.

use parsergen_runtime::{Span, SyntaxError};

use crate::syntax::{self, ast};

/// An item that the checker may look at.
#[derive(Clone, Copy)]
pub struct TrustedItem<'a> {
    pub item: ast::Item<'a>,
    /// For a function with a damaged body, how many statements come before the damage.
    pub sound_statements: Option<usize>,
}

/// The items of a file that are left when the damaged ones are taken out.
#[derive(Default)]
pub struct Trusted<'a> {
    pub items: Vec<TrustedItem<'a>>,
    /// Whether the file can define no other names. If it can, an unknown name is not worth a message.
    pub is_complete: bool,
}

pub fn trusted_items<'a>(text: &str, items: &[ast::Item<'a>], errors: &[SyntaxError]) -> Trusted<'a> {
    let guesses = errors.iter().filter(|error| !error.fix.as_ref().is_some_and(|fix| fix.certain));
    let places: Vec<Span> =
        guesses.map(|error| error.edits.iter().fold(error.span, |all, edit| all.to(edit.span))).collect();
    let first_start = items.first().map_or(u32::MAX, |first| first.span().start);
    let is_complete = places.iter().all(|&place| place.start >= first_start && !has_item_keyword(text, place));

    let mut trusted = Trusted { items: Vec::with_capacity(items.len()), is_complete };
    for (index, &item) in items.iter().enumerate() {
        // Damage between two items may mean that the first ended too soon, so an item answers for the gap after it.
        let start = item.span().start;
        let end = items.get(index + 1).map_or(u32::MAX, |next| next.span().start);
        let touching = places.iter().filter(|place| place.start < end && (place.start >= start || place.end > start));
        match (item, touching.copied().reduce(Span::to)) {
            (_, None) => trusted.items.push(TrustedItem { item, sound_statements: None }),
            (ast::Item::Function(function), Some(damage)) if damage.start > function.body.span.start => {
                let begun = function.body.statements.partition_point(|next| next.span().start <= damage.start);
                trusted.items.push(TrustedItem { item, sound_statements: Some(begun.saturating_sub(1)) });
                trusted.is_complete &= damage.end <= function.body.span.end;
            }
            (_, Some(_)) => trusted.is_complete = false,
        }
    }
    trusted
}

fn has_item_keyword(text: &str, place: Span) -> bool {
    let text = text.get(place.range()).unwrap_or_default();
    let is_keyword = |span: Span| matches!(&text[span.range()], "fn" | "struct" | "enum" | "const" | "import");
    syntax::tokenize(text).iter().any(|token| is_keyword(token.span))
}
