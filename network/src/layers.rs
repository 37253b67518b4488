//! Weights that learn by Adam (Kingma and Ba 2015), affine layers and dropout.

use std::ops::Range;

use rand::Rng;
use rand::rngs::SmallRng;

use crate::matrix::Matrix;
use crate::simd::vectorised;

/// A matrix of parameters. All but `value` are empty outside training.
#[derive(Default)]
pub(crate) struct Weights {
    pub value: Matrix,
    pub gradient: Matrix,
    mean: Matrix,
    variance: Matrix,
}

impl Weights {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { value: Matrix::zeros(rows, columns), ..Self::default() }
    }

    /// Draws the values uniformly, with this standard deviation.
    pub fn randomise(&mut self, deviation: f32, random: &mut SmallRng) {
        let bound = deviation * 3f32.sqrt();
        self.value.values_mut().fill_with(|| bound * (2.0 * random.random::<f32>() - 1.0));
    }

    pub fn begin_training(&mut self) {
        [self.gradient, self.mean, self.variance] = [&self.value; 3].map(Matrix::zeros_like);
    }

    pub fn end_training(&mut self) {
        [self.gradient, self.mean, self.variance] = Default::default();
    }

    /// Moves some rows against their gradient, and clears it.
    pub fn step(&mut self, rows: Range<usize>, rate: f32, decay: f32) {
        let values = self.value.slice_mut(rows.clone()).iter_mut();
        let gradients = self.gradient.slice_mut(rows.clone());
        let moments =
            self.mean.slice_mut(rows.clone()).iter_mut().zip(self.variance.slice_mut(rows));
        vectorised(
            #[inline(always)]
            || {
                for ((value, gradient), (mean, variance)) in values.zip(gradients).zip(moments) {
                    // The tiny terms keep idle moments from becoming subnormal.
                    let slope = std::mem::take(gradient) + 1e-15;
                    *mean = 0.9 * *mean + 0.1 * slope;
                    *variance = 0.98 * *variance + 0.02 * slope * slope;
                    *value -= rate * (*mean / (variance.sqrt() + 1e-6) + decay * *value);
                }
            },
        );
    }
}

/// `output = input · weights + bias`
pub(crate) struct Affine {
    pub weights: Weights,
    pub bias: Weights,
}

impl Affine {
    pub fn zeros(inputs: usize, outputs: usize) -> Self {
        Self { weights: Weights::zeros(inputs, outputs), bias: Weights::zeros(1, outputs) }
    }

    pub fn parameters(&mut self) -> [&mut Weights; 2] {
        [&mut self.weights, &mut self.bias]
    }

    pub fn forward(&self, input: &Matrix) -> Matrix {
        let bias = &self.bias.value[0];
        let mut output = Matrix::from_rows(bias.len(), (0..input.rows()).map(|_| bias));
        output.add_product(input, &self.weights.value);
        output
    }

    /// Given the gradient of the output, adds to those of the parameters and of the input.
    pub fn backward(&mut self, input: &Matrix, d_output: &Matrix, d_input: &mut Matrix) {
        self.weights.gradient.add_transposed_product(input, d_output);
        (0..d_output.rows()).for_each(|row| self.bias.gradient.add_to_row(0, &d_output[row]));
        d_input.add_product(d_output, &self.weights.value.transposed());
    }
}

/// Silences random values during training. The default silences none.
#[derive(Default)]
pub(crate) struct Dropout {
    /// One for each value.
    draws: Vec<u8>,
    /// Draws below this are silenced.
    threshold: u8,
}

impl Dropout {
    pub fn draw(shape: &Matrix, share: f32, random: &mut SmallRng) -> Self {
        let mut draws = vec![0; shape.values().len()];
        random.fill(&mut draws[..]);
        Self { draws, threshold: (share * 256.0) as u8 }
    }

    /// Serves for values and for their gradients alike.
    pub fn apply(&self, matrix: &mut Matrix) {
        let (threshold, scale) = (self.threshold, 256.0 / (256.0 - f32::from(self.threshold)));
        vectorised(
            #[inline(always)]
            || {
                for (value, &draw) in matrix.values_mut().iter_mut().zip(&self.draws) {
                    *value *= if draw < threshold { 0.0 } else { scale };
                }
            },
        );
    }
}
