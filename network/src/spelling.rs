//! What the network sees of a word: its form, affixes and shape, and the caller's clues.

use hashbrown::HashMap;

const PREFIXES: usize = 4;
const SUFFIXES: usize = 5;

/// A word to be read.
#[derive(Clone)]
pub struct Word {
    /// The hashes of its features.
    features: Vec<u64>,
}

impl Word {
    /// The word that is spelled so.
    pub fn new(form: &str) -> Self {
        Self { features: features(form) }
    }

    /// Adds something that is known of it, such as `["noun", "case", "dative"]`.
    pub fn add_clue<'a>(&mut self, parts: impl IntoIterator<Item = &'a str>) {
        let chars: Vec<_> = parts.into_iter().flat_map(|part| part.chars().chain([' '])).collect();
        self.features.push(hash(5, &chars));
    }
}

/// FNV-1a, which is the same on every platform.
fn hash(kind: u8, chars: &[char]) -> u64 {
    let mix = |hash: u64, value: u64| (hash ^ value).wrapping_mul(0x0100_0000_01b3);
    chars.iter().fold(mix(0xcbf2_9ce4_8422_2325, kind.into()), |hash, &c| mix(hash, c.into()))
}

/// The hashes of a word's features.
fn features(word: &str) -> Vec<u64> {
    let plain = |c: char| if c.is_ascii_digit() { '0' } else { c };
    let lower: Vec<char> = word.chars().flat_map(char::to_lowercase).map(plain).collect();
    let class = |c: char| match c {
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ if c.is_numeric() => '0',
        _ => c,
    };
    let mut shape: Vec<char> = word.chars().map(class).collect();
    shape.dedup();
    shape.truncate(5);

    let length = lower.len();
    let mut features = Vec::with_capacity(3 + PREFIXES + SUFFIXES);
    features.extend([hash(0, &lower), hash(1, &shape), hash(2, &shape[..shape.len().min(1)])]);
    features.extend((2..length.min(PREFIXES + 1)).map(|k| hash(3, &lower[..k])));
    features.extend((1..length.min(SUFFIXES + 1)).map(|k| hash(4, &lower[length - k..])));
    features
}

/// Numbers the features that have an embedding.
pub(crate) struct Spellings {
    pub hashes: Vec<u64>,
    numbers: HashMap<u64, usize>,
}

impl Spellings {
    pub fn new(hashes: Vec<u64>) -> Self {
        Self { numbers: hashes.iter().copied().zip(0..).collect(), hashes }
    }

    /// The `most` commonest of the features that occur more than once, and how often each does.
    pub fn collect<'a>(words: impl Iterator<Item = &'a Word>, most: usize) -> (Self, Vec<u32>) {
        let mut counts = HashMap::<u64, u32>::new();
        words
            .flat_map(|word| &word.features)
            .for_each(|&hash| *counts.entry(hash).or_default() += 1);
        let mut frequent: Vec<_> = counts.into_iter().filter(|&(_, count)| count > 1).collect();
        frequent.sort_unstable_by_key(|&(hash, count)| (std::cmp::Reverse(count), hash));
        let (hashes, counts) = frequent.into_iter().take(most).unzip();
        (Self::new(hashes), counts)
    }

    pub fn of(&self, word: &Word) -> impl Iterator<Item = usize> {
        word.features.iter().filter_map(|hash| self.numbers.get(hash).copied())
    }
}
