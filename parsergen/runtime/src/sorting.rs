//! Sorting, compiled once. The library's is compiled again for each type and key, in every user's first build.

use std::cmp::Ordering;

/// A stable sort, which asks for each key once.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    if items.len() > 1 {
        let mut keys = Vec::with_capacity(items.len());
        for item in &*items {
            keys.push(key(item));
        }
        sort_indexes(keys.len(), &|left, right| keys[left].cmp(&keys[right]), &mut |left, right| {
            items.swap(left, right)
        });
    }
}

fn sort_indexes(length: usize, compare: &dyn Fn(usize, usize) -> Ordering, swap: &mut dyn FnMut(usize, usize)) {
    // By place, where its item comes from.
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&left, &right| compare(left, right));
    for first in 0..length {
        let mut place = first;
        while sources[place] != first {
            swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_sorts_as_the_library_does() {
        for length in 0..60 {
            let mut items: Vec<_> = (0..length).map(|index| (index * index * 7 % 11, index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
