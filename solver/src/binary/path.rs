//! Path consistency (Montanari 1974): `R(x, z) ⊆ R(x, y) ∘ R(y, z)` for all `x`, `y` and `z`.
//!
//! It deletes pairs of values, and so finds dead ends that arc consistency cannot see. The agenda
//! holds the relations that have changed, as in Mackworth's PC-2.

use std::collections::VecDeque;

use super::matrix::bits;
use super::{BitMatrix, Network};
use crate::Narrowing;

impl Network {
    /// Makes the network arc consistent, and path consistent among the variables `within`: each
    /// pair of values that is left for two of them has a common partner in every third.
    ///
    /// A round costs the cube of the number of values `within`, over 64.
    pub fn make_path_consistent(&mut self, within: &[usize]) -> Narrowing {
        self.make_arc_consistent()?;
        loop {
            // A path through a fixed variable says no more than its two arcs.
            let mut open: Vec<_> =
                within.iter().copied().filter(|&x| self.domain(x).len() > 1).collect();
            open.sort_unstable();
            open.dedup();
            let mut clique = Clique::new(self, open);
            clique.close();
            clique.write_to(self);
            self.make_arc_consistent()?;
            // Arcs that lead outside may have deleted values on which paths relied.
            let mut before = clique.variables.iter().zip(&clique.values);
            if before.all(|(&x, values)| self.domain(x).len() == values.len()) {
                return Ok(());
            }
        }
    }
}

/// Some variables with their values renumbered, and a matrix for each ordered pair of them.
struct Clique {
    variables: Vec<usize>,
    values: Vec<Vec<usize>>,
    matrices: Vec<BitMatrix>,
    /// Whether a matrix forbids anything. One that does not cannot tighten another.
    binds: Vec<bool>,
    tightened: Vec<bool>,
}

impl Clique {
    fn new(network: &Network, variables: Vec<usize>) -> Self {
        let values: Vec<Vec<_>> =
            variables.iter().map(|&x| network.domain(x).iter().collect()).collect();
        let (mut matrices, mut binds) = (Vec::new(), Vec::new());
        for (&x, rows) in variables.iter().zip(&values) {
            for (&y, columns) in variables.iter().zip(&values) {
                let (given, mut forbids) = (network.matrix(x, y), false);
                matrices.push(BitMatrix::from_fn(rows.len(), columns.len(), |a, b| {
                    let (row, column) =
                        if x < y { (rows[a], columns[b]) } else { (columns[b], rows[a]) };
                    let allowed = given.is_none_or(|matrix| matrix.contains(row, column));
                    forbids |= !allowed;
                    allowed
                }));
                binds.push(forbids);
            }
        }
        Self { tightened: vec![false; binds.len()], variables, values, matrices, binds }
    }

    fn index(&self, x: usize, y: usize) -> usize {
        x * self.variables.len() + y
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.variables.len()).flat_map(|y| (0..y).map(move |x| (x, y)))
    }

    fn close(&mut self) {
        let mut queued = self.binds.clone();
        let mut agenda: VecDeque<_> =
            self.pairs().filter(|&(x, y)| queued[self.index(x, y)]).collect();
        let mut scratch = Vec::new();
        while let Some((one, other)) = agenda.pop_front() {
            queued[self.index(one, other)] = false;
            for z in (0..self.variables.len()).filter(|&z| z != one && z != other) {
                for (x, y) in [(one, other), (other, one)] {
                    if self.binds[self.index(y, z)] && self.revise(x, y, z, &mut scratch) {
                        let (low, high) = (x.min(z), x.max(z));
                        if !std::mem::replace(&mut queued[self.index(low, high)], true) {
                            agenda.push_back((low, high));
                        }
                    }
                }
            }
        }
    }

    /// `R(x, z) ∩= R(x, y) ∘ R(y, z)`. Tells whether a pair was deleted.
    fn revise(&mut self, x: usize, y: usize, z: usize, unreached: &mut Vec<u64>) -> bool {
        let (xy, yz) = (self.index(x, y), self.index(y, z));
        let (xz, zx) = (self.index(x, z), self.index(z, x));
        let mut changed = false;
        for a in 0..self.values[x].len() {
            self.unreached([xy, yz, xz], a, unreached);
            for (k, &lost) in unreached.iter().enumerate().filter(|(_, lost)| **lost != 0) {
                self.matrices[xz].row_mut(a)[k] &= !lost;
                for bit in bits(lost) {
                    self.matrices[zx].row_mut(64 * k + bit)[a / 64] &= !(1 << (a % 64));
                }
                changed = true;
            }
        }
        for index in [xz, zx] {
            self.binds[index] |= changed;
            self.tightened[index] |= changed;
        }
        changed
    }

    /// The partners of `a` in the direct relation to which no path leads.
    #[inline]
    fn unreached(&self, [first, second, direct]: [usize; 3], a: usize, rest: &mut Vec<u64>) {
        rest.clear();
        rest.extend_from_slice(self.matrices[direct].row(a));
        for (k, &word) in self.matrices[first].row(a).iter().enumerate() {
            for bit in bits(word) {
                let mut left = 0;
                for (rest, onward) in rest.iter_mut().zip(self.matrices[second].row(64 * k + bit)) {
                    *rest &= !onward;
                    left |= *rest;
                }
                if left == 0 {
                    return;
                }
            }
        }
    }

    fn write_to(&self, network: &mut Network) {
        for (x, y) in self.pairs().filter(|&(x, y)| self.tightened[self.index(x, y)]) {
            let matrix = &self.matrices[self.index(x, y)];
            let number = |x: usize, value| self.values[x].partition_point(|&less| less < value);
            network.constrain(self.variables[x], self.variables[y], |a, b| {
                matrix.contains(number(x, a), number(y, b))
            });
        }
    }
}
