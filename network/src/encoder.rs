//! Gives each word a vector that reflects its whole sentence: bidirectional LSTMs, stacked.

use crate::layers::{Dropout, Weights};
use crate::lstm::{Layout, Lstm, STATE, Trace};
use crate::math::add;
use crate::matrix::Matrix;

/// The size of a word's embedding.
pub(crate) const EMBEDDING: usize = 128;
/// The size of a word's vector in context.
pub(crate) const CONTEXT: usize = 2 * STATE;

pub(crate) struct Encoder {
    /// Each layer but the first adds to the output of the one below.
    layers: Vec<[Lstm; 2]>,
}

/// What one layer computed.
pub(crate) struct Pass {
    input: Matrix,
    dropout: Dropout,
    traces: [Trace; 2],
}

impl Encoder {
    pub fn zeros(depth: usize) -> Self {
        let layer = |inputs| [false, true].map(|leftward| Lstm::zeros(inputs, leftward));
        Self {
            layers: (0..depth).map(|k| layer(if k == 0 { EMBEDDING } else { CONTEXT })).collect(),
        }
    }

    pub fn parameters(&mut self) -> impl Iterator<Item = &mut Weights> {
        self.layers.iter_mut().flatten().flat_map(Lstm::parameters)
    }

    pub fn forward(
        &self,
        embeddings: Matrix,
        layout: &Layout,
        mut draw: impl FnMut(&Matrix) -> Dropout,
    ) -> (Matrix, Vec<Pass>) {
        let mut context = Matrix::zeros(embeddings.rows(), CONTEXT);
        let mut embeddings = Some(embeddings);
        let mut passes = Vec::new();
        for layer in &self.layers {
            let mut input = embeddings.take().unwrap_or_else(|| context.clone());
            let dropout = draw(&input);
            dropout.apply(&mut input);
            let traces = layer.each_ref().map(|lstm| lstm.forward(&input, layout));
            for row in 0..context.rows() {
                for (half, trace) in context[row].chunks_mut(STATE).zip(&traces) {
                    add(half, &trace.output[row]);
                }
            }
            passes.push(Pass { input, dropout, traces });
        }
        (context, passes)
    }

    /// Returns the gradient of the embeddings.
    pub fn backward(&mut self, passes: Vec<Pass>, layout: &Layout, mut gradient: Matrix) -> Matrix {
        for (depth, (layer, pass)) in self.layers.iter_mut().zip(passes).enumerate().rev() {
            let mut d_input = Matrix::zeros_like(&pass.input);
            for (side, (lstm, trace)) in layer.iter_mut().zip(pass.traces).enumerate() {
                let half = (0..gradient.rows()).map(|row| &gradient[row][side * STATE..][..STATE]);
                let d_output = Matrix::from_rows(STATE, half);
                lstm.backward((&pass.input, layout), trace, d_output, &mut d_input);
            }
            pass.dropout.apply(&mut d_input);
            if depth > 0 {
                d_input.zip(&gradient, |through, past| through + past);
            }
            gradient = d_input;
        }
        gradient
    }
}
