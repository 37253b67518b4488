//! Functions on numbers and rows, free of branches so that their loops vectorise.

use crate::simd::vectorised;

const LANES: usize = 16;

/// A Padé approximation, within 10⁻⁴.
#[inline(always)]
pub(crate) fn tanh(x: f32) -> f32 {
    let x = x.clamp(-4.97, 4.97);
    let s = x * x;
    x * (135135.0 + s * (17325.0 + s * (378.0 + s)))
        / (135135.0 + s * (62370.0 + s * (3150.0 + s * 28.0)))
}

#[inline(always)]
pub(crate) fn sigmoid(x: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * x)
}

/// `eˣ` for `x ≤ 0`. It stays above 10⁻¹³, since subnormal gradients are slow to multiply.
#[inline(always)]
fn exp(x: f32) -> f32 {
    /// Adding this rounds to a whole number, and leaves it in the low bits.
    const ROUND: f32 = 12_582_912.0;
    let x = x.max(-29.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUND;
    let r = x - (shifted - ROUND) * std::f32::consts::LN_2;
    let power = f32::from_bits(shifted.to_bits().wrapping_add(127) << 23);
    power * (1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r / 120.0)))))
}

/// `Σ term(value)`, in the same order on every processor.
#[inline(always)]
fn sum(values: &[f32], term: impl Fn(f32) -> f32) -> f32 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            lanes[lane] += term(chunk[lane]);
        }
    }
    rest.iter().map(|&value| term(value)).sum::<f32>() + lanes.iter().sum::<f32>()
}

/// `target += source`
#[inline(always)]
pub(crate) fn add(target: &mut [f32], source: &[f32]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += source);
}

/// Turns scores into logarithms of probabilities.
pub(crate) fn log_softmax(scores: &mut [f32]) {
    vectorised(
        #[inline(always)]
        || {
            let top = scores.iter().fold(f32::MIN, |top, &score| top.max(score));
            let total = top + sum(scores, |score| exp(score - top)).ln();
            scores.iter_mut().for_each(|score| *score = (*score - total).min(0.0));
        },
    );
}

/// Turns scores into the gradient of their cross-entropy with `gold`, which it returns.
pub(crate) fn cross_entropy(scores: &mut [f32], gold: usize) -> f32 {
    log_softmax(scores);
    let loss = -scores[gold];
    vectorised(
        #[inline(always)]
        || scores.iter_mut().for_each(|score| *score = exp(*score)),
    );
    scores[gold] -= 1.0;
    loss
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn approximations_are_close() {
        for step in -2000..=2000 {
            let x = step as f32 / 100.0;
            assert!((tanh(x) - x.tanh()).abs() < 2e-4, "tanh {x}");
            assert!((exp(-x.abs()) / (-x.abs()).exp() - 1.0).abs() < 1e-4, "exp {x}");
        }
    }
}
