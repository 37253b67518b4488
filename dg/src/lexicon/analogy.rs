//! How much a made-up lemma looks like the listed lemmas of its paradigm.

use super::index::Index;

/// The lemmas of a paradigm, spelled backwards and sorted.
pub struct Endings(Vec<Vec<char>>);

impl Endings {
    pub fn of(paradigm: usize, index: &Index) -> Self {
        let lexemes = index.lexemes().iter().filter(|lexeme| lexeme.paradigm == Some(paradigm));
        let mut lemmas: Vec<_> =
            lexemes.map(|lexeme| index.lemma(lexeme).chars().rev().collect()).collect();
        lemmas.sort();
        lemmas.dedup();
        Self(lemmas)
    }

    /// The length of the longest ending that listed lemmas share with this one, and how many do.
    pub fn likeness(&self, lemma: &str) -> (usize, usize) {
        let (mut alike, mut length) = (&self.0[..], 0);
        for letter in lemma.chars().rev() {
            let from = alike.partition_point(|other| other.get(length) < Some(&letter));
            let to = alike.partition_point(|other| other.get(length) <= Some(&letter));
            if from == to {
                break;
            }
            (alike, length) = (&alike[from..to], length + 1);
        }
        (length, alike.len())
    }
}
