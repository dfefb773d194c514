//! The lossless tree, in the example languages: it holds every byte, and after edits it is what a fresh parse gives.

#![no_main]

use parsergen_editor::Tree;

/// The first byte chooses the language. An edit is an offset, two lengths in one byte, and the new text.
fn check(bytes: &[u8]) {
    let Some((&first, mut rest)) = bytes.split_first() else { return };
    let chosen = fuzz::languages::choose(first);
    let mut tree = Tree::new(chosen.language, &*chosen.text);
    for _ in 0..6 {
        let Some((&[high, low, lengths], after)) = rest.split_first_chunk() else { break };
        let (new, text) = (&after[..after.len().min(usize::from(lengths % 16))], tree.text());
        let start = text.floor_char_boundary(usize::from(u16::from_be_bytes([high, low])) % (text.len() + 1));
        tree.edit(start..text.ceil_char_boundary(start + usize::from(lengths / 16)), &String::from_utf8_lossy(new));
        rest = &after[new.len()..];
    }
    let fresh = Tree::new(tree.language(), tree.text());
    assert_eq!(tree.root().dump(), fresh.root().dump(), "{:?}", tree.text());
    assert_eq!(tree.errors(), fresh.errors());
    assert_eq!(tree.root().tokens().map(|token| token.text()).collect::<String>(), tree.text());
    let middle = tree.text().len() as u32 / 2;
    assert_eq!(tree.expected_at(middle), fresh.expected_at(middle));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(bytes));
