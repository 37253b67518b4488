//! Dense matrices and their product.

use std::ops::{Index, IndexMut, Range};

use crate::math::add;
use crate::simd::{Level, vectorised};

/// Every matrix has a multiple of this many columns, so that products need no edge cases.
pub(crate) const BLOCK: usize = 64;

/// Indexing gives a row.
#[derive(Default)]
pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    /// Where the values begin in `buffer`: at a cache line.
    start: usize,
    buffer: Vec<f32>,
}

impl Matrix {
    /// Rounds `columns` up to a multiple of [`BLOCK`].
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let columns = columns.max(1).next_multiple_of(BLOCK);
        let mut buffer = vec![0.0; rows * columns + 15];
        let start = buffer.as_ptr().align_offset(64).min(15);
        buffer.truncate(start + rows * columns);
        Self { rows, columns, start, buffer }
    }

    pub fn zeros_like(other: &Self) -> Self {
        Self::zeros(other.rows, other.columns)
    }

    pub fn from_rows<'a>(columns: usize, rows: impl ExactSizeIterator<Item = &'a [f32]>) -> Self {
        let mut matrix = Self::zeros(rows.len(), columns);
        rows.enumerate().for_each(|(index, row)| matrix[index][..columns].copy_from_slice(row));
        matrix
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn values(&self) -> &[f32] {
        &self.buffer[self.start..]
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f32] {
        &mut self.buffer[self.start..]
    }

    #[inline(always)]
    pub fn slice(&self, rows: Range<usize>) -> &[f32] {
        &self.values()[rows.start * self.columns..rows.end * self.columns]
    }

    #[inline(always)]
    pub fn slice_mut(&mut self, rows: Range<usize>) -> &mut [f32] {
        let columns = self.columns;
        &mut self.values_mut()[rows.start * columns..rows.end * columns]
    }

    pub fn transposed(&self) -> Self {
        let mut result = Self::zeros(self.columns, self.rows);
        let (width, values) = (result.columns, result.values_mut());
        for first in (0..self.rows).step_by(16) {
            let band = self.slice(first..self.rows.min(first + 16));
            for (column, target) in values.chunks_exact_mut(width).enumerate() {
                for (target, row) in target[first..].iter_mut().zip(band.chunks(self.columns)) {
                    *target = row[column];
                }
            }
        }
        result
    }

    /// Replaces each value by `combine` of it and its counterpart in `other`.
    pub fn zip(&mut self, other: &Self, combine: impl Fn(f32, f32) -> f32) {
        vectorised(
            #[inline(always)]
            |_| {
                for (value, &other) in self.values_mut().iter_mut().zip(other.values()) {
                    *value = combine(*value, other);
                }
            },
        );
    }

    pub fn add_to_row(&mut self, row: usize, source: &[f32]) {
        vectorised(
            #[inline(always)]
            |_| add(&mut self[row], source),
        );
    }

    /// `self += left · right`
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        add_product(self.values_mut(), left.values(), left.columns, right);
    }

    /// `self += leftᵀ · right`
    pub fn add_transposed_product(&mut self, left: &Self, right: &Self) {
        multiply::<true>(self.values_mut(), left.values(), left.columns, right);
    }
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros_like(self);
        copy.values_mut().copy_from_slice(self.values());
        copy
    }
}

impl Index<usize> for Matrix {
    type Output = [f32];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f32] {
        self.slice(row..row + 1)
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        self.slice_mut(row..row + 1)
    }
}

/// `target += left · right`, where the rows of `left` lie `stride` apart.
pub(crate) fn add_product(target: &mut [f32], left: &[f32], stride: usize, right: &Matrix) {
    multiply::<false>(target, left, stride, right);
}

fn multiply<const TRANSPOSED: bool>(
    target: &mut [f32],
    left: &[f32],
    stride: usize,
    right: &Matrix,
) {
    let product = Product::<TRANSPOSED> { left, stride, right };
    vectorised(
        #[inline(always)]
        |level| match level {
            Level::Avx512 => product.add_to::<BLOCK>(target, level),
            _ => product.add_to::<16>(target, level),
        },
    );
}

struct Product<'a, const TRANSPOSED: bool> {
    left: &'a [f32],
    stride: usize,
    right: &'a Matrix,
}

impl<const TRANSPOSED: bool> Product<'_, TRANSPOSED> {
    /// Covers the target with tiles that fit the registers.
    #[inline(always)]
    fn add_to<const WIDTH: usize>(&self, target: &mut [f32], level: Level) {
        let rows = target.len() / self.right.columns;
        for column in (0..self.right.columns).step_by(WIDTH) {
            let mut row = 0;
            while row < rows {
                row += match rows - row {
                    1 => self.tile::<1, WIDTH>(target, row, column, level),
                    2 => self.tile::<2, WIDTH>(target, row, column, level),
                    3 | 5 | 6 => self.tile::<3, WIDTH>(target, row, column, level),
                    _ => self.tile::<4, WIDTH>(target, row, column, level),
                };
            }
        }
    }

    /// Each sum runs in the same order whatever the tile, so results do not depend on its shape.
    #[inline(always)]
    fn tile<const HEIGHT: usize, const WIDTH: usize>(
        &self,
        target: &mut [f32],
        row: usize,
        column: usize,
        level: Level,
    ) -> usize {
        let Self { left, stride, right } = *self;
        let (depth, columns) = (right.rows, right.columns);
        let mut sums = [[0.0; WIDTH]; HEIGHT];
        let mut lines = [left; HEIGHT];
        for r in 0..HEIGHT {
            sums[r].copy_from_slice(&target[(row + r) * columns + column..][..WIDTH]);
            if !TRANSPOSED {
                lines[r] = &left[(row + r) * stride..][..depth];
            }
        }
        let values = right.values();
        for k in 0..depth {
            let terms = &values[k * columns + column..][..WIDTH];
            let mut factors = [0.0; HEIGHT];
            for r in 0..HEIGHT {
                factors[r] =
                    if TRANSPOSED { left[k * stride + row..][..HEIGHT][r] } else { lines[r][k] };
            }
            for r in 0..HEIGHT {
                for c in 0..WIDTH {
                    sums[r][c] = level.mul_add(factors[r], terms[c], sums[r][c]);
                }
            }
        }
        for r in 0..HEIGHT {
            target[(row + r) * columns + column..][..WIDTH].copy_from_slice(&sums[r]);
        }
        HEIGHT
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(rows: usize, columns: usize) -> Matrix {
        let mut matrix = Matrix::zeros(rows, columns);
        matrix.values_mut().iter_mut().zip(0..).for_each(|(v, k)| *v = (k * 7 % 11 - 5) as f32);
        matrix
    }

    #[test]
    fn products_follow_their_definition() {
        for rows in 1..14 {
            let (left, right) = (numbered(rows, 64), numbered(64, 128));
            let mut product = Matrix::zeros(rows, 128);
            product.add_product(&left, &right);
            let mut again = Matrix::zeros(rows, 128);
            again.add_transposed_product(&left.transposed(), &right);
            let mut narrow = Matrix::zeros(rows, 128);
            let portable = Product::<false> { left: left.values(), stride: 64, right: &right };
            portable.add_to::<16>(narrow.values_mut(), Level::Baseline);
            assert_eq!(narrow.values(), product.values());
            for (r, c) in (0..rows).flat_map(|r| (0..128).map(move |c| (r, c))) {
                let expected: f32 = (0..64).map(|k| left[r][k] * right[k][c]).sum();
                assert_eq!((product[r][c], again[r][c]), (expected, expected));
            }
        }
    }
}
