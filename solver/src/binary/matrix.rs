//! A relation between two ranges of natural numbers, one bit for each pair.

use smallvec::{SmallVec, smallvec};

use crate::Mask;

/// A relation between `0..rows` and `0..columns`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    rows: usize,
    columns: usize,
    /// Row after row, each padded with zeros to whole words.
    words: Vec<u64>,
}

/// The rows and the columns that have a partner.
pub(super) struct Supported {
    pub rows: Mask,
    pub columns: Mask,
    /// Whether each of these rows goes with each of these columns.
    pub entailed: bool,
}

impl BitMatrix {
    /// The pairs of a row and a column for which `holds` is true.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut holds: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut matrix = Self::product(rows, columns, &Mask::below(rows), &Mask::below(columns));
        matrix.retain(&Mask::below(rows), &Mask::below(columns), &mut holds);
        matrix
    }

    /// Every pair of one of `some_rows` and one of `some_columns`.
    pub(super) fn product(
        rows: usize,
        columns: usize,
        some_rows: &Mask,
        some_columns: &Mask,
    ) -> Self {
        let mut matrix = Self { rows, columns, words: vec![0; rows * columns.div_ceil(64)] };
        for row in some_rows.iter() {
            for (k, word) in matrix.row_mut(row).iter_mut().enumerate() {
                *word = some_columns.word(k);
            }
        }
        matrix
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Whether the pair is in the relation.
    pub fn contains(&self, row: usize, column: usize) -> bool {
        row < self.rows
            && column < self.columns
            && self.row(row)[column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[u64] {
        let width = self.columns.div_ceil(64);
        &self.words[row * width..][..width]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let width = self.columns.div_ceil(64);
        &mut self.words[row * width..][..width]
    }

    /// Tests the pairs within `rows` and `columns`, and tells whether any had to go.
    pub(super) fn retain(
        &mut self,
        rows: &Mask,
        columns: &Mask,
        mut keep: impl FnMut(usize, usize) -> bool,
    ) -> bool {
        let mut changed = false;
        for row in rows.iter() {
            for (k, word) in self.row_mut(row).iter_mut().enumerate() {
                for bit in bits(*word & columns.word(k)) {
                    if !keep(row, 64 * k + bit) {
                        *word &= !(1 << bit);
                        changed = true;
                    }
                }
            }
        }
        changed
    }

    /// Keeps only its `partners` in each of `rows`, and tells whether one of `columns` had to go.
    pub(super) fn mask_rows(
        &mut self,
        rows: &Mask,
        columns: &Mask,
        mut partners: impl FnMut(usize) -> Mask,
    ) -> bool {
        let mut lost = 0;
        for row in rows.iter() {
            let partners = partners(row);
            for (k, word) in self.row_mut(row).iter_mut().enumerate() {
                lost |= *word & columns.word(k) & !partners.word(k);
                *word &= partners.word(k);
            }
        }
        lost != 0
    }

    /// Both directions of arc consistency, in one pass over `rows`.
    #[inline]
    pub(super) fn supported(&self, rows: &Mask, columns: &Mask) -> Supported {
        let width = columns.word_count();
        // The columns that go with some supported row, and those that go with all.
        let mut met: SmallVec<[(u64, u64); 4]> = smallvec![(0, u64::MAX); width];
        let mut kept = Mask::new();
        for row in rows.iter() {
            let words = &self.row(row)[..width];
            if words.iter().enumerate().any(|(k, word)| word & columns.word(k) != 0) {
                kept.insert(row);
                for ((some, all), word) in met.iter_mut().zip(words) {
                    *some |= word;
                    *all &= word;
                }
            }
        }
        let columns = Mask::from_words(width, |k| met[k].0 & columns.word(k));
        let entailed = met.iter().enumerate().all(|(k, (_, all))| columns.word(k) & !all == 0);
        Supported { rows: kept, columns, entailed }
    }
}

/// The positions of a word's ones.
#[inline]
pub(super) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
