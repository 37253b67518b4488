//! The dual simplex method with bounds and long steps, in floating point.
//!
//! A variable is a column or the sum of a row, and as many are at a bound as there are columns.
//! The tableau expresses the other columns by those. So a row costs little unless it is tight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cpu::accelerated;

const FEASIBLE: f64 = 1e-6;
const NEGLIGIBLE: f64 = 1e-9;
const ROUNDING: f64 = 1e-13;
const LEAST_PIVOT: f64 = 1e-7;
/// Once rounding has moved a tight row this far, the tableau starts afresh.
const MOST_DRIFT: f64 = 1e-4;
/// A tableau with more entries than this takes no further row into account.
const MOST_ENTRIES: usize = 1 << 22;
/// So many violated variables are compared by their edges.
const CANDIDATES: usize = 8;
/// So many entries of the tableau take as long to update as one of a sparse row.
const DENSE_PER_SPARSE: usize = 8;

/// Where a column is.
#[derive(Clone, Copy)]
enum Place {
    /// At this position of `tight`.
    Tight(usize),
    /// At this position of `tableau`.
    Basic(usize),
}

/// The end of a call to [`Simplex::solve`].
pub(super) struct Outcome {
    /// Rows with factors. A positive one is for the lower bound.
    pub multipliers: Vec<(usize, f64)>,
    pub is_final: bool,
}

#[derive(Clone)]
pub(super) struct Simplex {
    /// By variable: first the columns, then the rows.
    pub bounds: Vec<(f64, f64)>,
    pub values: Vec<f64>,
    /// The entries of sparse rows that have been visited, or as much time.
    pub work: usize,
    costs: Vec<f64>,
    rows: Vec<Vec<(usize, f64)>>,
    columns: Vec<Vec<(usize, f64)>>,
    /// The variables that are at a bound, and what it costs to raise each.
    tight: Vec<usize>,
    reduced: Vec<f64>,
    /// Each other column, with its factor for each tight variable.
    tableau: Vec<(usize, Vec<f64>)>,
    places: Vec<Place>,
    sums: Vec<f64>,
}

impl Simplex {
    /// Rows should have about the length 1, and all bounds must be finite.
    pub fn new(costs: Vec<f64>, rows: Vec<Vec<(usize, f64)>>, bounds: Vec<(f64, f64)>) -> Self {
        let mut columns = vec![Vec::new(); costs.len()];
        for (r, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(column, factor)| columns[column].push((r, factor)));
        }
        let (values, sums) = (vec![0.0; bounds.len()], vec![0.0; rows.len()]);
        let (tight, reduced, tableau, places) = Default::default();
        let mut this = Self {
            bounds,
            values,
            work: 0,
            costs,
            rows,
            columns,
            tight,
            reduced,
            tableau,
            places,
            sums,
        };
        this.reset();
        this
    }

    fn reset(&mut self) {
        self.tight = (0..self.columns.len()).collect();
        self.places = (0..self.columns.len()).map(Place::Tight).collect();
        self.reduced.clone_from(&self.costs);
        self.values.fill(0.0);
        self.tableau.clear();
    }

    /// Goes on from the last solution, until it is optimal, `is_enough` for the caller, or has
    /// taken so much work. The multipliers prove its cost, or that there is none.
    pub fn solve(&mut self, work: usize, is_enough: impl Fn(&[f64]) -> bool) -> Outcome {
        let end = self.work + work;
        let is_final = loop {
            self.move_to_bounds();
            if is_enough(&self.values) {
                break true;
            }
            if self.work > end {
                break false;
            }
            if !self.add_up_rows() {
                self.reset();
                continue;
            }
            let Some((leaving, shortfall, factors)) = self.leaving() else { break true };
            let Some(entering) = self.entering(&factors, shortfall) else {
                let sign = shortfall.signum();
                let tight =
                    self.tight.iter().zip(&factors).map(|(&it, factor)| (it, -sign * factor));
                return self.outcome(tight.chain([(leaving, sign)]), true);
            };
            self.pivot(leaving, entering, factors);
        };
        self.outcome(self.tight.iter().copied().zip(self.reduced.iter().copied()), is_final)
    }

    fn outcome(&self, factors: impl Iterator<Item = (usize, f64)>, is_final: bool) -> Outcome {
        let row = |(variable, factor): (usize, f64)| {
            Some((variable.checked_sub(self.columns.len())?, factor))
        };
        Outcome { multipliers: factors.filter_map(row).collect(), is_final }
    }

    /// Puts each tight variable at its cheaper bound, or else at the nearer one.
    fn move_to_bounds(&mut self) {
        self.work += self.tight.len();
        for (position, &variable) in self.tight.iter().enumerate() {
            let ((low, high), value) = (self.bounds[variable], self.values[variable]);
            let is_low = match self.reduced[position] {
                cost if cost.abs() > NEGLIGIBLE => cost > 0.0,
                _ => value - low <= high - value,
            };
            self.values[variable] = if is_low { low } else { high };
            let step = self.values[variable] - value;
            if step != 0.0 {
                self.work += self.tableau.len();
                self.tableau.iter().for_each(|(it, row)| self.values[*it] += step * row[position]);
            }
        }
    }

    /// Computes the rows' sums, and tells whether the tight ones are where they should be.
    fn add_up_rows(&mut self) -> bool {
        self.sums.fill(0.0);
        for (column, &value) in self.columns.iter().zip(&self.values).filter(|it| *it.1 != 0.0) {
            self.work += column.len();
            column.iter().for_each(|&(row, factor)| self.sums[row] += factor * value);
        }
        self.work += self.bounds.len();
        let count = self.columns.len();
        for &variable in self.tight.iter().filter(|&&it| it >= count) {
            let sum = std::mem::replace(&mut self.sums[variable - count], self.values[variable]);
            if !(0.0..MOST_DRIFT).contains(&(sum - self.values[variable]).abs()) {
                return false;
            }
        }
        self.values[count..].copy_from_slice(&self.sums);
        true
    }

    /// Of the variables that are furthest outside their bounds, the one with the steepest edge.
    /// It comes with the way back, and its factors.
    fn leaving(&mut self) -> Option<(usize, f64, Vec<f64>)> {
        let (count, mut violated) = (self.columns.len(), Vec::new());
        let is_full = self.tableau.len() * count > MOST_ENTRIES;
        let values = if is_full { &self.values[..count] } else { &self.values };
        for (variable, (&value, &(low, high))) in values.iter().zip(&self.bounds).enumerate() {
            if low - value > FEASIBLE || value - high > FEASIBLE {
                violated.push((variable, if value < low { low } else { high } - value));
            }
        }
        if violated.is_empty() {
            return None;
        }
        self.work += 2 * violated.len();
        if violated.len() > CANDIDATES {
            violated.select_nth_unstable_by(CANDIDATES, |a, b| b.1.abs().total_cmp(&a.1.abs()));
        }
        let rows: Vec<_> = (0..count).filter(|&it| self.tight[it] >= count).collect();
        let rated = violated.iter().take(CANDIDATES).map(|&(variable, shortfall)| {
            let factors = self.express(variable);
            let own = if variable < count { NEGLIGIBLE } else { 1.0 };
            let length = rows.iter().map(|&it| factors[it].powi(2)).sum::<f64>() + own;
            self.work += rows.len();
            (shortfall.powi(2) / length, (variable, shortfall, factors))
        });
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }

    /// A variable's factor for each tight one.
    fn express(&mut self, variable: usize) -> Vec<f64> {
        let (mut factors, own) = (vec![0.0; self.tight.len()], [(variable, 1.0)]);
        let row = variable.checked_sub(self.columns.len()).map_or(&own[..], |row| &self.rows[row]);
        for &(column, factor) in row {
            match self.places[column] {
                Place::Tight(position) => factors[position] += factor,
                Place::Basic(row) => self.work += add(&mut factors, factor, &self.tableau[row].1),
            }
        }
        factors
    }

    /// The position of the tight variable that makes up the last of the shortfall, if the cheaper
    /// ones go to their other bounds first.
    fn entering(&mut self, factors: &[f64], shortfall: f64) -> Option<usize> {
        let mut helpers = Vec::new();
        for (position, factor) in factors.iter().enumerate().filter(|it| it.1.abs() > LEAST_PIVOT) {
            let variable = self.tight[position];
            let (low, high) = self.bounds[variable];
            let room = if factor * shortfall > 0.0 { high } else { low } - self.values[variable];
            if room != 0.0 {
                let price = (self.reduced[position].abs() + NEGLIGIBLE) / factor.abs();
                // Positive numbers are in the order of their bits.
                helpers.push(Reverse((price.to_bits(), position, (room * factor).abs().to_bits())));
            }
        }
        self.work += factors.len() + 4 * helpers.len();
        let (mut helpers, mut rest) = (BinaryHeap::from(helpers), shortfall.abs());
        std::iter::from_fn(|| helpers.pop()).find_map(|Reverse((_, position, gain))| {
            rest -= f64::from_bits(gain);
            (rest < FEASIBLE).then_some(position)
        })
    }

    /// Makes `leaving`, which has these factors, tight in place of another variable.
    fn pivot(&mut self, leaving: usize, position: usize, mut factors: Vec<f64>) {
        if let Some(place) = self.places.get_mut(leaving)
            && let Place::Basic(row) = std::mem::replace(place, Place::Tight(position))
        {
            self.tableau.swap_remove(row);
            self.tableau.get(row).into_iter().for_each(|it| self.places[it.0] = Place::Basic(row));
        }
        let scale = -1.0 / std::mem::replace(&mut factors[position], -1.0);
        factors
            .iter_mut()
            .for_each(|it| *it = if it.abs() < NEGLIGIBLE { 0.0 } else { *it * scale });
        self.work += factors.len() + self.tableau.len();
        for row in self.tableau.iter_mut().map(|it| &mut it.1).chain([&mut self.reduced]) {
            let factor = std::mem::take(&mut row[position]);
            if factor.abs() > ROUNDING {
                self.work += add(row, factor, &factors);
            }
        }
        let entering = std::mem::replace(&mut self.tight[position], leaving);
        if let Some(place) = self.places.get_mut(entering) {
            *place = Place::Basic(self.tableau.len());
            self.tableau.push((entering, factors));
        }
    }
}

/// Adds a multiple of `other` to `row`, and returns the work.
fn add(row: &mut [f64], factor: f64, other: &[f64]) -> usize {
    accelerated(
        #[inline(always)]
        || row.iter_mut().zip(other).for_each(|(sum, term)| *sum += factor * term),
    );
    row.len() / DENSE_PER_SPARSE
}
