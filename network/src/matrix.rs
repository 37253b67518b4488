//! Dense matrices and their product.

use std::ops::{Index, IndexMut, Range};

use pulp::{Simd, WithSimd};

use crate::math::add;
use crate::simd::{WIDEST, vectorised};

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
            || {
                for (value, &other) in self.values_mut().iter_mut().zip(other.values()) {
                    *value = combine(*value, other);
                }
            },
        );
    }

    pub fn add_to_row(&mut self, row: usize, source: &[f32]) {
        vectorised(
            #[inline(always)]
            || add(&mut self[row], source),
        );
    }

    /// `self += left · right`
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        add_product(self.values_mut(), left.values(), left.columns, right);
    }

    /// `self += leftᵀ · right`
    pub fn add_transposed_product(&mut self, left: &Self, right: &Self) {
        let (target, stride) = (self.values_mut(), left.columns);
        WIDEST.dispatch(Product::<true> { target, left: left.values(), stride, right });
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
    WIDEST.dispatch(Product::<false> { target, left, stride, right });
}

/// It reads `right` in place. Copying that into a better layout, as general libraries do, costs more
/// than a product with a few rows.
struct Product<'a, const TRANSPOSED: bool> {
    target: &'a mut [f32],
    left: &'a [f32],
    stride: usize,
    right: &'a Matrix,
}

impl<const TRANSPOSED: bool> WithSimd for Product<'_, TRANSPOSED> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let rows = self.target.len() / self.right.columns;
        let rest = rows - rows % 6..rows;
        self.cover::<S, 6>(simd, 0..rest.start);
        match rest.len() {
            1 => self.cover::<S, 1>(simd, rest),
            2 => self.cover::<S, 2>(simd, rest),
            3 => self.cover::<S, 3>(simd, rest),
            4 => self.cover::<S, 4>(simd, rest),
            _ => self.cover::<S, 5>(simd, rest),
        }
    }
}

impl<const TRANSPOSED: bool> Product<'_, TRANSPOSED> {
    /// Covers rows of the target with tiles as wide as the registers allow. AVX2 has 16 of them.
    #[inline(always)]
    fn cover<S: Simd, const HEIGHT: usize>(&mut self, simd: S, rows: Range<usize>) {
        match (S::F32_LANES, HEIGHT) {
            (1, ..=3) => self.tiles::<S, HEIGHT, 16>(simd, rows),
            (1, _) | (4 | 8, 1) => self.tiles::<S, HEIGHT, 8>(simd, rows),
            (8, 4..) => self.tiles::<S, HEIGHT, 2>(simd, rows),
            _ => self.tiles::<S, HEIGHT, 4>(simd, rows),
        }
    }

    /// A tile has `HEIGHT` rows of `WIDTH` vectors. Each sum runs in the same order whatever the
    /// tile, so results do not depend on its shape.
    #[inline(always)]
    fn tiles<S: Simd, const HEIGHT: usize, const WIDTH: usize>(
        &mut self,
        simd: S,
        rows: Range<usize>,
    ) {
        let (left, stride, depth) = (self.left, self.stride, self.right.rows);
        let target = S::as_mut_simd_f32s(self.target).0.as_chunks_mut::<WIDTH>().0;
        let right = S::as_simd_f32s(self.right.values()).0.as_chunks::<WIDTH>().0;
        let columns = self.right.columns / (WIDTH * S::F32_LANES);
        for column in 0..columns {
            for row in rows.clone().step_by(HEIGHT) {
                let mut sums = [target[0]; HEIGHT];
                let mut lines = [left; HEIGHT];
                for r in 0..HEIGHT {
                    sums[r] = target[(row + r) * columns + column];
                    if !TRANSPOSED {
                        lines[r] = &left[(row + r) * stride..][..depth];
                    }
                }
                for k in 0..depth {
                    let terms = right[k * columns + column];
                    for r in 0..HEIGHT {
                        let factor = simd.splat_f32s(match TRANSPOSED {
                            true => left[k * stride + row..][..HEIGHT][r],
                            false => lines[r][k],
                        });
                        for c in 0..WIDTH {
                            sums[r][c] = simd.mul_add_e_f32s(factor, terms[c], sums[r][c]);
                        }
                    }
                }
                for r in 0..HEIGHT {
                    target[(row + r) * columns + column] = sums[r];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use pulp::Arch;

    use super::*;
    use crate::simd::avx2;

    fn numbered(rows: usize, columns: usize) -> Matrix {
        let mut matrix = Matrix::zeros(rows, columns);
        matrix.values_mut().iter_mut().zip(0..).for_each(|(v, k)| *v = (k * 7 % 11 - 5) as f32);
        matrix
    }

    #[test]
    fn products_follow_their_definition_with_any_instructions() {
        let sets = [Some(Arch::Scalar), avx2(), Some(Arch::new())];
        for (arch, rows) in
            sets.iter().flatten().flat_map(|arch| (0..14).map(move |rows| (arch, rows)))
        {
            let (plain, right) = (numbered(rows, 64), &numbered(64, 128));
            let before = numbered(rows, 128);
            let (transposed, mut product, mut again) =
                (plain.transposed(), before.clone(), before.clone());
            let (target, left) = (product.values_mut(), plain.values());
            arch.dispatch(Product::<false> { target, left, stride: 64, right });
            let (target, left) = (again.values_mut(), transposed.values());
            arch.dispatch(Product::<true> { target, left, stride: 64, right });
            for (r, c) in (0..rows).flat_map(|r| (0..128).map(move |c| (r, c))) {
                let expected =
                    before[r][c] + (0..64).map(|k| plain[r][k] * right[k][c]).sum::<f32>();
                assert_eq!((product[r][c], again[r][c]), (expected, expected));
            }
        }
    }
}
