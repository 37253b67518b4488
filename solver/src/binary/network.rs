//! A network of binary relations (Montanari 1974) that can grow between rounds of filtering.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::{BitMatrix, related};
use crate::constraint::posting;
use crate::{Conflict, Constraint, IntVar, Mask, Narrowing, Space, int};

/// Variables, numbered from 0, with values numbered from 0, and a matrix for each constrained pair.
///
/// Filtering never changes the solutions. Methods panic on a variable that was not added.
#[derive(Clone, Debug, Default)]
pub struct Network {
    variables: Vec<Variable>,
    /// The rows of each belong to the lower of its two variables.
    matrices: Vec<Arc<BitMatrix>>,
    /// The variables whose neighbours may have lost support.
    pending: VecDeque<usize>,
    failed: bool,
}

#[derive(Clone, Debug)]
struct Variable {
    size: usize,
    domain: Mask,
    /// The matrix that it shares with each neighbour.
    arcs: BTreeMap<usize, usize>,
    is_pending: bool,
}

impl Network {
    /// A network with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable over `0..size`, and returns its number.
    pub fn add_variable(&mut self, size: usize) -> usize {
        let domain = Mask::below(size);
        self.failed |= size == 0;
        self.variables.push(Variable { size, domain, arcs: BTreeMap::new(), is_pending: false });
        self.variables.len() - 1
    }

    /// The values that `x` has left. They mean nothing once the network has failed.
    pub fn domain(&self, x: usize) -> &Mask {
        &self.variables[x].domain
    }

    /// Whether some variable has lost all its values.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// Whether the domains and the matrix between them still allow `x = a` with `y = b`.
    pub fn allows(&self, (x, a): (usize, usize), (y, b): (usize, usize)) -> bool {
        let (row, column) = if x < y { (a, b) } else { (b, a) };
        self.domain(x).contains(a)
            && self.domain(y).contains(b)
            && (x != y || a == b)
            && self.matrix(x, y).is_none_or(|matrix| matrix.contains(row, column))
    }

    pub(super) fn matrix(&self, x: usize, y: usize) -> Option<&BitMatrix> {
        self.variables[x].arcs.get(&y).map(|&arc| &*self.matrices[arc])
    }

    /// Node consistency: deletes the values of `x` that fail a test.
    pub fn restrict(&mut self, x: usize, mut keep: impl FnMut(usize) -> bool) {
        self.narrow(x, self.domain(x).iter().filter(|&value| keep(value)).collect());
    }

    /// Forbids the pairs of values of `x` and `y` that fail a test. Only pairs that are still
    /// possible are tested, and a matrix is kept only if it forbids something.
    pub fn constrain(&mut self, x: usize, y: usize, mut keep: impl FnMut(usize, usize) -> bool) {
        if x == y {
            return self.restrict(x, |value| keep(value, value));
        }
        let keep = |row, column| if x < y { keep(row, column) } else { keep(column, row) };
        self.tighten(x.min(y), x.max(y), |matrix, rows, columns| {
            matrix.retain(rows, columns, keep)
        });
    }

    /// Like [`constrain`](Self::constrain), given all the `partners` in `y` of a value of `x` at
    /// once. If `x < y`, this handles a machine word of pairs at a time.
    pub fn constrain_rows(&mut self, x: usize, y: usize, mut partners: impl FnMut(usize) -> Mask) {
        if x < y {
            return self
                .tighten(x, y, |matrix, rows, columns| matrix.mask_rows(rows, columns, partners));
        }
        let rows: BTreeMap<_, _> = self.domain(x).iter().map(|a| (a, partners(a))).collect();
        self.constrain(x, y, |a, b| rows[&a].contains(b));
    }

    /// `edit` gets the matrix and the two domains, and tells whether it has deleted a pair.
    fn tighten(
        &mut self,
        low: usize,
        high: usize,
        edit: impl FnOnce(&mut BitMatrix, &Mask, &Mask) -> bool,
    ) {
        let (rows, columns) = (&self.variables[low], &self.variables[high]);
        let changed = if let Some(&arc) = rows.arcs.get(&high) {
            edit(Arc::make_mut(&mut self.matrices[arc]), &rows.domain, &columns.domain)
        } else {
            let mut matrix =
                BitMatrix::product(rows.size, columns.size, &rows.domain, &columns.domain);
            let changed = edit(&mut matrix, &rows.domain, &columns.domain);
            if changed {
                self.variables[low].arcs.insert(high, self.matrices.len());
                self.variables[high].arcs.insert(low, self.matrices.len());
                self.matrices.push(matrix.into());
            }
            changed
        };
        if changed {
            self.wake(high);
        }
    }

    fn wake(&mut self, x: usize) {
        if !std::mem::replace(&mut self.variables[x].is_pending, true) {
            self.pending.push_back(x);
        }
    }

    fn narrow(&mut self, x: usize, domain: Mask) {
        if domain != *self.domain(x) {
            self.failed |= domain.is_empty();
            self.variables[x].domain = domain;
            self.wake(x);
        }
    }

    /// Arc consistency: deletes values until each has a partner in every matrix. The work starts
    /// from what has changed since the last call, and goes as far as the deletions do.
    pub fn make_arc_consistent(&mut self) -> Narrowing {
        while let Some(x) = self.pending.pop_front().filter(|_| !self.failed) {
            self.variables[x].is_pending = false;
            let arcs = std::mem::take(&mut self.variables[x].arcs);
            for (&y, &arc) in &arcs {
                let (low, high) = (x.min(y), x.max(y));
                let supported = self.matrices[arc].supported(self.domain(low), self.domain(high));
                self.narrow(low, supported.rows);
                self.narrow(high, supported.columns);
            }
            self.variables[x].arcs = arcs;
        }
        if self.failed { Err(Conflict) } else { Ok(()) }
    }

    /// Adds the network to a space, and returns the space's variable for each of its own.
    pub fn post(&self, space: &mut Space) -> Vec<IntVar> {
        let variables: Vec<_> = self.variables.iter().map(|x| space.int_in(&x.domain)).collect();
        self.post_matrices(space, &variables);
        variables
    }

    /// The network as a constraint on variables that exist already, one for each of its own.
    pub fn on(self, variables: &[IntVar]) -> impl Constraint + use<> {
        assert_eq!(variables.len(), self.variables.len(), "one for each variable of the network");
        let variables = variables.to_vec();
        posting(move |space| {
            for (&x, own) in variables.iter().zip(&self.variables) {
                space.post(int::member(x, &own.domain));
            }
            self.post_matrices(space, &variables);
        })
    }

    fn post_matrices(&self, space: &mut Space, variables: &[IntVar]) {
        for (x, own) in self.variables.iter().enumerate() {
            for (&y, &arc) in own.arcs.range(x..) {
                let (matrix, other) = (&self.matrices[arc], self.domain(y));
                let all = matrix.supported(&own.domain, other);
                if !(all.entailed && all.rows == own.domain && all.columns == *other) {
                    space.post(related(variables[x], variables[y], matrix.clone()));
                }
            }
        }
    }
}
