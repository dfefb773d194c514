//! Sets of small numbers.
//!
//! The loops are plain `while` loops because a build script runs unoptimised, where iterators cost ten times as much.

use crate::TerminalId;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BitSet {
    words: Box<[u64]>,
}

impl BitSet {
    /// An empty set for the numbers below `limit`. Sets that are combined have the same limit.
    pub fn new(limit: usize) -> BitSet {
        BitSet { words: vec![0; limit.div_ceil(64)].into() }
    }

    pub fn of(limit: usize, members: impl IntoIterator<Item = usize>) -> BitSet {
        let mut set = BitSet::new(limit);
        for member in members {
            set.insert(member);
        }
        set
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, member: usize) {
        self.words[member / 64] |= 1 << (member % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, member: usize) {
        self.words[member / 64] &= !(1 << (member % 64));
    }

    /// Adds the members of `other`, and tells whether any was new.
    #[inline]
    pub fn union_with(&mut self, other: &BitSet) -> bool {
        let (words, others) = (&mut *self.words, &*other.words);
        let (mut index, mut new) = (0, 0);
        while index < others.len() {
            new |= others[index] & !words[index];
            words[index] |= others[index];
            index += 1;
        }
        new != 0
    }

    pub fn intersect_with(&mut self, other: &BitSet) {
        let mut index = 0;
        while index < other.words.len() {
            self.words[index] &= other.words[index];
            index += 1;
        }
    }

    pub fn intersects(&self, other: &BitSet) -> bool {
        let mut index = 0;
        while index < other.words.len() && self.words[index] & other.words[index] == 0 {
            index += 1;
        }
        index < other.words.len()
    }

    pub fn intersection(&self, other: &BitSet) -> BitSet {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in order.
    pub fn iter(&self) -> Members<'_> {
        Members { words: &self.words, next_word: 0, word: 0 }
    }

    /// The members of a set of terminals, in order.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.iter().map(TerminalId::new)
    }

    /// The set as bits, eight to a byte, lowest first.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.words.iter().flat_map(|word| word.to_le_bytes())
    }
}

pub(crate) struct Members<'s> {
    words: &'s [u64],
    next_word: usize,
    word: u64,
}

impl Iterator for Members<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.word = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some((self.next_word - 1) * 64 + bit)
    }
}
