//! A long short-term memory with coupled gates, run over many sentences at once.
//!
//! ```text
//! cell   = (1 − write) · previous cell + write · content
//! output = show · cell
//! ```

use std::ops::Range;

use crate::layers::{Affine, Weights};
use crate::math::{sigmoid, tanh};
use crate::matrix::{Matrix, add_product};
use crate::simd::vectorised;

/// The size of the output.
pub(crate) const STATE: usize = 128;

/// Gives each word of some sentences a row: all first words, then all second words, and so on.
pub(crate) struct Layout {
    /// The rows of each position.
    steps: Vec<Range<usize>>,
}

impl Layout {
    /// The lengths must not rise.
    pub fn new(lengths: &[usize]) -> Self {
        let mut end = 0;
        let steps = (0..lengths.first().copied().unwrap_or(0)).map(|position| {
            let start = end;
            end += lengths.partition_point(|&length| length > position);
            start..end
        });
        Self { steps: steps.collect() }
    }

    pub fn rows(&self) -> usize {
        self.steps.last().map_or(0, |step| step.end)
    }

    pub fn row(&self, sentence: usize, position: usize) -> usize {
        self.steps[position].start + sentence
    }

    /// The steps in reading order.
    fn walk(&self, leftward: bool) -> impl DoubleEndedIterator<Item = Step> {
        let count = self.steps.len();
        let rows = move |k: usize| self.steps[if leftward { count - 1 - k } else { k }].clone();
        (0..count).map(move |k| {
            let (rows, before) = (rows(k), if k == 0 { 0..0 } else { rows(k - 1) });
            let shared = rows.len().min(before.len());
            Step {
                continued: rows.start..rows.start + shared,
                previous: before.start..before.start + shared,
                rows,
            }
        })
    }
}

struct Step {
    rows: Range<usize>,
    /// Those of the rows that have a predecessor.
    continued: Range<usize>,
    /// Their predecessors.
    previous: Range<usize>,
}

impl Step {
    #[inline(always)]
    fn predecessor(&self, row: usize) -> Option<usize> {
        self.continued.contains(&row).then(|| self.previous.start + row - self.rows.start)
    }
}

pub(crate) struct Lstm {
    pub input: Affine,
    pub recurrent: Weights,
    leftward: bool,
}

/// What a run computed.
pub(crate) struct Trace {
    /// `write`, `content` and `show`, side by side.
    gates: Matrix,
    cells: Matrix,
    pub output: Matrix,
}

#[inline(always)]
fn state(matrix: &Matrix, row: Option<usize>) -> [f32; STATE] {
    let mut state = [0.0; STATE];
    if let Some(row) = row {
        state.copy_from_slice(&matrix[row]);
    }
    state
}

impl Lstm {
    pub fn zeros(inputs: usize, leftward: bool) -> Self {
        let recurrent = Weights::zeros(STATE, 3 * STATE);
        Self { input: Affine::zeros(inputs, 3 * STATE), recurrent, leftward }
    }

    pub fn parameters(&mut self) -> [&mut Weights; 3] {
        [&mut self.input.weights, &mut self.input.bias, &mut self.recurrent]
    }

    pub fn forward(&self, input: &Matrix, layout: &Layout) -> Trace {
        let mut gates = self.input.forward(input);
        let [mut cells, mut output] = [(); 2].map(|()| Matrix::zeros(input.rows(), STATE));
        for step in layout.walk(self.leftward) {
            let previous = output.slice(step.previous.clone());
            add_product(
                gates.slice_mut(step.continued.clone()),
                previous,
                STATE,
                &self.recurrent.value,
            );
            vectorised(
                #[inline(always)]
                || {
                    for row in step.rows.clone() {
                        let mut cell = state(&cells, step.predecessor(row));
                        let (gates, output) =
                            (&mut gates[row][..3 * STATE], &mut output[row][..STATE]);
                        for k in 0..STATE {
                            let write = sigmoid(gates[k]);
                            let content = tanh(gates[STATE + k]);
                            let show = sigmoid(gates[2 * STATE + k]);
                            (gates[k], gates[STATE + k], gates[2 * STATE + k]) =
                                (write, content, show);
                            cell[k] += write * (content - cell[k]);
                            output[k] = show * cell[k];
                        }
                        cells[row].copy_from_slice(&cell);
                    }
                },
            );
        }
        Trace { gates, cells, output }
    }

    /// Given the gradient of the output, adds to those of the parameters and of the input.
    pub fn backward(
        &mut self,
        (input, layout): (&Matrix, &Layout),
        Trace { mut gates, cells, output }: Trace,
        mut d_output: Matrix,
        d_input: &mut Matrix,
    ) {
        let transposed = self.recurrent.value.transposed();
        let [mut d_cells, mut shifted] = [&cells; 2].map(Matrix::zeros_like);
        // Each row of `gates` is overwritten by its gradient.
        for step in layout.walk(self.leftward).rev() {
            vectorised(
                #[inline(always)]
                || {
                    for row in step.rows.clone() {
                        let old = state(&cells, step.predecessor(row));
                        let mut d_cell = state(&d_cells, Some(row));
                        let (cell, d_output) = (&cells[row][..STATE], &d_output[row][..STATE]);
                        let gates = &mut gates[row][..3 * STATE];
                        for k in 0..STATE {
                            let (write, content, show) =
                                (gates[k], gates[STATE + k], gates[2 * STATE + k]);
                            let d = d_cell[k] + d_output[k] * show;
                            gates[k] = d * (content - old[k]) * write * (1.0 - write);
                            gates[STATE + k] = d * write * (1.0 - content * content);
                            gates[2 * STATE + k] = d_output[k] * cell[k] * show * (1.0 - show);
                            d_cell[k] = d * (1.0 - write);
                        }
                        if let Some(previous) = step.predecessor(row) {
                            d_cells[previous].copy_from_slice(&d_cell);
                        }
                    }
                },
            );
            let Step { continued, previous, .. } = step;
            shifted.slice_mut(continued.clone()).copy_from_slice(output.slice(previous.clone()));
            add_product(
                d_output.slice_mut(previous),
                gates.slice(continued),
                3 * STATE,
                &transposed,
            );
        }
        self.recurrent.gradient.add_transposed_product(&shifted, &gates);
        self.input.backward(input, &gates, d_input);
    }
}
