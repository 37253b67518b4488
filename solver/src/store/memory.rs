//! State of a propagator's own that backtracking restores.

use super::{Domains, Store, replace_in_heap};
use crate::{Bits, Width};

/// An integer that backtracking restores.
#[derive(Clone, Copy, Debug)]
pub struct Cell(u32);

/// A set that backtracking restores. The bounds of set variables are such sets.
#[derive(Clone, Copy, Debug)]
pub struct SetCell {
    pub(super) cell: u32,
    /// 0 if the cell points into the heap of sparse sets.
    pub(super) words: u32,
}

impl Domains {
    /// The content of a cell.
    #[inline]
    pub fn get(&self, cell: Cell) -> i64 {
        self.cells[cell.0 as usize] as i64
    }

    /// The content of a cell, which `B` must be wide enough for.
    #[inline]
    pub fn recall<B: Bits>(&self, set: SetCell) -> B {
        if B::WORDS > 0 && B::WORDS == set.words as usize {
            let cells = &self.cells[set.cell as usize..][..B::WORDS];
            B::from_words(B::WORDS, |k| cells[k])
        } else {
            self.convert(set)
        }
    }

    #[inline(never)]
    fn convert<B: Bits>(&self, SetCell { cell, words }: SetCell) -> B {
        let (cell, words) = (cell as usize, words as usize);
        assert!(B::WORDS == 0 || (1..B::WORDS).contains(&words), "too narrow for this set");
        match words {
            0 => B::from_sparse(&self.sparse[self.cells[cell] as usize]),
            _ => B::from_words(words, |k| self.cells[cell + k]),
        }
    }

    #[inline]
    pub(super) fn cell_contains(&self, SetCell { cell, words }: SetCell, element: i64) -> bool {
        if (element as u64) < 64 * u64::from(words) {
            self.cells[cell as usize + element as usize / 64] >> (element & 63) & 1 == 1
        } else {
            words == 0 && self.sparse_contains(cell, element)
        }
    }

    #[inline(never)]
    fn sparse_contains(&self, cell: u32, element: i64) -> bool {
        self.sparse[self.cells[cell as usize] as usize].contains(element)
    }
}

impl Store {
    pub(crate) fn add_cell(&mut self, content: i64) -> Cell {
        let cell = Cell(self.next_cell());
        self.domains.cells.push(content as u64);
        cell
    }

    #[inline]
    pub(crate) fn add_set_cell<B: Bits>(&mut self, width: Width, content: &B) -> SetCell {
        let set = SetCell { cell: self.next_cell(), words: width.words() as u32 };
        if set.words == 0 {
            self.domains.cells.push(self.sparse.len() as u64);
            self.domains.sparse.push(content.to_sparse());
        } else {
            self.domains.cells.extend((0..set.words).map(|k| content.word(k.into())));
        }
        set
    }

    /// Changes the content of a cell.
    #[inline]
    pub fn put(&mut self, cell: Cell, content: i64) {
        if self.get(cell) != content {
            self.write(cell.0 as usize, content as u64);
        }
    }

    /// Changes the content of a cell, which must be wide enough for it.
    #[inline]
    pub fn remember<B: Bits>(&mut self, set: SetCell, content: &B) {
        let cell = set.cell as usize;
        match set.words as usize {
            words if B::WORDS == 1 || B::WORDS > 0 && B::WORDS == words => {
                self.remember_words(cell, B::WORDS, content);
            }
            0 => self.remember_sparse(cell, content),
            words => self.remember_words(cell, words, content),
        }
    }

    /// Adds an element to a cell of this width, or takes it out if it is there.
    #[inline(always)]
    pub(crate) fn toggle<B: Bits>(&mut self, set: SetCell, element: i64) {
        if B::WORDS == 0 {
            let (former, only) = (self.recall::<B>(set), B::only(element));
            return self.remember(set, &former.or(&only).minus(&former.and(&only)));
        }
        let cell = set.cell as usize + element as usize / 64;
        self.write(cell, self.cells[cell] ^ 1 << (element & 63));
    }

    #[inline(always)]
    fn remember_words<B: Bits>(&mut self, cell: usize, words: usize, content: &B) {
        for k in 0..words {
            let word = content.word(k as i64);
            if self.cells[cell + k] != word {
                self.write(cell + k, word);
            }
        }
    }

    #[inline(never)]
    fn remember_sparse<B: Bits>(&mut self, cell: usize, content: &B) {
        let (former, content) = (self.cells[cell] as usize, content.to_sparse());
        if self.sparse[former] != content {
            let index =
                replace_in_heap(&mut self.domains.sparse, former, self.level.sparse, content);
            self.write(cell, index as u64);
        }
    }
}
