//! Fits the network to a treebank, by gradient descent on the cross-entropy of all three tasks.

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::encoder::EMBEDDING;
use crate::layers::{Dropout, Weights};
use crate::loss::{Batch, rows};
use crate::lstm::Layout;
use crate::matrix::Matrix;
use crate::spelling::Spellings;
use crate::{Network, Outputs, Size, Word};

/// The words between two steps.
const BATCH: usize = 400;
const RATE: f32 = 0.004;
const DECAY: f32 = 0.05;
const DROPOUT: f32 = 0.25;
const FEATURE_DROPOUT: f32 = 0.1;
const WORD_DROPOUT: f32 = 0.03;
/// A feature that occurs this often is hidden half of the time.
const RARITY: f32 = 1.5;

/// A word with its right analysis. The root is its own head.
pub struct Example {
    /// What the network sees.
    pub word: Word,
    /// An index into [`Outputs::tags`].
    pub tag: usize,
    /// A position, counted from 0.
    pub head: usize,
    /// Below [`Outputs::labels`].
    pub label: usize,
}

/// How to train.
pub struct Schedule {
    /// The passes over the sentences.
    pub epochs: usize,
    /// Decides all that is random.
    pub seed: u64,
}

/// Fewer for a large treebank, and enough for a hundred steps on a tiny one.
pub fn default_epochs(words: usize) -> usize {
    (1_700_000 / words.max(1)).clamp(4, 30).max(100 / words.div_ceil(BATCH).max(1))
}

impl Network {
    /// Calls `report` after each epoch, with its number and its mean loss for a word.
    pub fn train(
        size: Size,
        outputs: Outputs,
        sentences: &[Vec<Example>],
        schedule: &Schedule,
        report: &mut dyn FnMut(usize, f32),
    ) -> Self {
        let (spellings, counts) =
            Spellings::collect(sentences.iter().flatten().map(|w| &w.word), size.features);
        let network = Self::zeros(size, outputs, spellings);
        let mut trainer =
            Trainer { network, counts, random: SmallRng::seed_from_u64(schedule.seed) };
        trainer.initialise();
        // Freeing one large block makes glibc keep freed memory, which saves a quarter of the time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
        let words: usize = sentences.iter().map(Vec::len).sum();
        for epoch in 0..schedule.epochs {
            let batches = batches(sentences, &mut trainer.random);
            let mut loss = 0.0;
            for (index, batch) in batches.iter().enumerate() {
                let done = (epoch as f32 + (index as f32 + 0.5) / batches.len() as f32)
                    / schedule.epochs as f32;
                // The rate rises briefly, then falls to zero.
                loss += trainer.learn(batch, RATE * (done * 30.0).min(1.0 - done));
            }
            report(epoch + 1, loss / words as f32);
        }
        trainer.network.parameters().for_each(Weights::end_training);
        trainer.network
    }
}

/// Random groups of sentences of similar length, the longest first in each.
fn batches<'a>(sentences: &'a [Vec<Example>], random: &mut SmallRng) -> Vec<Vec<&'a [Example]>> {
    let mut order: Vec<_> = sentences
        .iter()
        .map(|s| (s.len() + random.random_range(0..12), random.random::<u32>(), s))
        .collect();
    order.sort_by_key(|&(length, tie, _)| (length, tie));
    let (mut batches, mut words) = (vec![Vec::new()], 0);
    for (_, _, sentence) in order {
        if words >= BATCH {
            batches.push(Vec::new());
            words = 0;
        }
        words += sentence.len();
        batches.last_mut().expect("there is a first batch").push(&sentence[..]);
    }
    batches.iter_mut().for_each(|batch| batch.sort_by_key(|s| std::cmp::Reverse(s.len())));
    batches.shuffle(random);
    batches
}

struct Trainer {
    network: Network,
    /// How often each feature occurs.
    counts: Vec<u32>,
    random: SmallRng,
}

impl Trainer {
    fn initialise(&mut self) {
        let Self { network, random, .. } = self;
        for weights in network.parameters() {
            let inputs = weights.value.rows();
            if inputs > 1 {
                weights.randomise((inputs as f32).sqrt().recip(), random);
            }
            weights.begin_training();
        }
        network.embeddings.randomise(0.1, random);
        network.query.weights.randomise(0.01, random);
    }

    /// Takes one step, and returns the loss before it.
    fn learn(&mut self, batch: &Batch, rate: f32) -> f32 {
        let (loss, mut features) = self.gradient(batch);
        features.sort_unstable();
        features.dedup();
        // Embeddings are seldom touched, so they take longer steps.
        for feature in features {
            self.network.embeddings.step(feature..feature + 1, 4.0 * rate, 0.0);
        }
        for weights in self.network.parameters().skip(1) {
            weights.step(0..weights.value.rows(), rate, DECAY);
        }
        loss
    }

    /// Sums each word's features, and lists the pairs of a row and a feature. It hides some, the
    /// rare ones most, which teaches the network to cope with unseen words.
    fn embed(&mut self, batch: &Batch, layout: &Layout) -> (Matrix, Vec<(usize, usize)>) {
        let mut embeddings = Matrix::zeros(layout.rows(), EMBEDDING);
        let mut seen = Vec::new();
        for (row, _, word) in rows(batch, layout) {
            let luck: f32 = self.random.random();
            for feature in self.network.spellings.of(&word.word) {
                let risk = WORD_DROPOUT + RARITY / (RARITY + self.counts[feature] as f32);
                if luck > risk && self.random.random::<f32>() > FEATURE_DROPOUT {
                    embeddings.add_to_row(row, &self.network.embeddings.value[feature]);
                    seen.push((row, feature));
                }
            }
        }
        (embeddings, seen)
    }

    /// Returns the loss, and the features that took part.
    fn gradient(&mut self, batch: &Batch) -> (f32, Vec<usize>) {
        let layout = Layout::new(&batch.iter().map(|s| s.len()).collect::<Vec<_>>());
        let (embeddings, seen) = self.embed(batch, &layout);
        let mut draw = |shape: &Matrix| Dropout::draw(shape, DROPOUT, &mut self.random);
        let (mut context, passes) = self.network.encoder.forward(embeddings, &layout, &mut draw);
        let dropout = draw(&context);
        dropout.apply(&mut context);

        let network = &mut self.network;
        let mut d_context = Matrix::zeros_like(&context);
        let views = network.views(&context);
        let tag_loss = network.tag_gradient(batch, &layout, &context, &mut d_context);
        let (head_loss, [d_dependent, d_head]) = network.head_gradient(batch, &layout, &views);
        let (label_loss, [d_end, d_start]) = network.label_gradient(batch, &layout, &views);
        for (view, d_view) in network.views.iter_mut().zip([d_dependent, d_head, d_end, d_start]) {
            view.backward(&context, &d_view, &mut d_context);
        }

        dropout.apply(&mut d_context);
        let d_embeddings = network.encoder.backward(passes, &layout, d_context);
        for &(row, feature) in &seen {
            network.embeddings.gradient.add_to_row(feature, &d_embeddings[row]);
        }
        (tag_loss + head_loss + label_loss, seen.into_iter().map(|(_, feature)| feature).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gradients_agree_with_differences() {
        let word = |form, tag, head, label| Example { word: Word::new(form), tag, head, label };
        let long = [word("a", 0, 1, 1), word("b", 1, 1, 0), word("a", 2, 0, 2)];
        let short = [word("b", 1, 0, 0), word("a", 0, 0, 1)];
        let batch = [&long[..], &short[..]];
        let size = Size { depth: 3, features: usize::MAX, is_coarse: false };
        let (spellings, counts) =
            Spellings::collect(long.iter().chain(&short).map(|w| &w.word), size.features);
        let outputs = Outputs { tags: vec![vec![0], vec![1], vec![1, 2]], labels: 3 };
        let random = SmallRng::seed_from_u64(1);
        let mut trainer =
            Trainer { network: Network::zeros(size, outputs, spellings), counts, random };
        trainer.initialise();
        trainer.network.embeddings.randomise(1.0, &mut trainer.random);
        trainer.network.query.weights.randomise(0.3, &mut trainer.random);
        let loss = |trainer: &mut Trainer| {
            trainer.random = SmallRng::seed_from_u64(2);
            trainer.gradient(&batch).0
        };
        loss(&mut trainer);
        let gradients: Vec<_> = trainer.network.parameters().map(|w| w.gradient.clone()).collect();
        for (index, gradient) in gradients.iter().enumerate() {
            // Along the gradient, the loss rises by the gradient's length.
            let length = gradient.values().iter().map(|slope| slope * slope).sum::<f32>().sqrt();
            let mut shift = |by: f32| {
                let weights = trainer.network.parameters().nth(index).unwrap();
                weights.value.zip(gradient, |value, slope| value + by * slope / length);
                loss(&mut trainer)
            };
            let (above, below, _) = (shift(0.005), shift(-0.01), shift(0.005));
            let slope = (above - below) / 0.01;
            assert!((slope / length - 1.0).abs() < 0.05, "matrix {index}: {slope} and {length}");
        }
    }
}
