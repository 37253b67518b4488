//! Sets within a stretch of machine words that may start anywhere.

use std::sync::Arc;

/// The words from the first member to the last. Cloning it copies two words at most.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Window {
    /// The index of the first word, or 0 if there is none.
    start: i64,
    words: Storage,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Storage {
    #[default]
    Empty,
    One([u64; 1]),
    Two([u64; 2]),
    Many(Arc<[u64]>),
}

impl Window {
    /// The set with these words at the indices `start..end`.
    #[inline]
    pub fn new(mut start: i64, mut end: i64, word: impl Fn(i64) -> u64) -> Self {
        while start < end && word(start) == 0 {
            start += 1;
        }
        while start < end && word(end - 1) == 0 {
            end -= 1;
        }
        let words = match end - start {
            ..=0 => return Self::default(),
            1 => Storage::One([word(start)]),
            2 => Storage::Two([word(start), word(start + 1)]),
            _ => Storage::Many((start..end).map(word).collect()),
        };
        Self { start, words }
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        match &self.words {
            Storage::Empty => &[],
            Storage::One(words) => words,
            Storage::Two(words) => words,
            Storage::Many(words) => words,
        }
    }

    #[inline]
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The index after the last word.
    #[inline]
    pub fn end(&self) -> i64 {
        self.start + self.words().len() as i64
    }

    /// The function from an index to its word.
    #[inline]
    pub fn reader(&self) -> impl Fn(i64) -> u64 {
        let (start, words) = (self.start, self.words());
        move |index| words.get((index - start) as usize).copied().unwrap_or(0)
    }

    /// The words, each with its index.
    #[inline]
    pub fn indexed(&self) -> impl Iterator<Item = (i64, u64)> {
        (self.start..).zip(self.words().iter().copied())
    }

    #[inline]
    pub fn first(&self) -> Option<i64> {
        Some(64 * self.start + i64::from(self.words().first()?.trailing_zeros()))
    }

    #[inline]
    pub fn last(&self) -> Option<i64> {
        Some(64 * (self.end() - 1) + i64::from(self.words().last()?.ilog2()))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = i64> {
        self.indexed().flat_map(|(index, mut rest)| {
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(64 * index + i64::from(bit))
            })
        })
    }
}
