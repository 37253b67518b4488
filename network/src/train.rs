//! Fits a model to examples, by gradient descent.

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::encoder::EMBEDDING;
use crate::layers::{Dropout, Weights};
use crate::lstm::Layout;
use crate::matrix::Matrix;
use crate::reader::{Model, Reader};
use crate::spelling::Spellings;
use crate::{Size, Word};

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
    /// An index into [`Outputs::tags`](crate::Outputs::tags).
    pub tag: usize,
    /// A position, counted from 0.
    pub head: usize,
    /// Below [`Outputs::labels`](crate::Outputs::labels).
    pub label: usize,
}

impl AsRef<Word> for Example {
    fn as_ref(&self) -> &Word {
        &self.word
    }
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

/// Trains the model that `zeros` makes. Calls `report` after each epoch.
pub(crate) fn fit<M: Model>(
    size: Size,
    zeros: impl FnOnce(Reader) -> M,
    sentences: &[Vec<M::Example>],
    schedule: &Schedule,
    report: &mut dyn FnMut(usize, f32),
) -> M {
    let (spellings, counts) =
        Spellings::collect(sentences.iter().flatten().map(AsRef::as_ref), size.features);
    let network = zeros(Reader::zeros(size, spellings));
    let mut trainer = Trainer { network, counts, random: SmallRng::seed_from_u64(schedule.seed) };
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

/// Random groups of sentences of similar length, the longest first in each.
fn batches<'a, E>(sentences: &'a [Vec<E>], random: &mut SmallRng) -> Vec<Vec<&'a [E]>> {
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

struct Trainer<M> {
    network: M,
    /// How often each feature occurs.
    counts: Vec<u32>,
    random: SmallRng,
}

impl<M: Model> Trainer<M> {
    fn initialise(&mut self) {
        let Self { network, random, .. } = self;
        for weights in network.parameters() {
            let inputs = weights.value.rows();
            if inputs > 1 {
                weights.randomise((inputs as f32).sqrt().recip(), random);
            }
            weights.begin_training();
        }
        network.parts().0.embeddings.randomise(0.1, random);
        network.adjust_start(random);
    }

    /// Takes one step, and returns the loss before it.
    fn learn(&mut self, batch: &[&[M::Example]], rate: f32) -> f32 {
        let (loss, mut features) = self.gradient(batch);
        features.sort_unstable();
        features.dedup();
        // Embeddings are seldom touched, so they take longer steps.
        for feature in features {
            self.network.parts().0.embeddings.step(feature..feature + 1, 4.0 * rate, 0.0);
        }
        for weights in self.network.parameters().skip(1) {
            weights.step(0..weights.value.rows(), rate, DECAY);
        }
        loss
    }

    /// Sums each word's features, and lists the pairs of a row and a feature. It hides some, the
    /// rare ones most, which teaches the network to cope with unseen words.
    fn embed(&mut self, batch: &[&[M::Example]], layout: &Layout) -> (Matrix, Vec<(usize, usize)>) {
        let mut embeddings = Matrix::zeros(layout.rows(), EMBEDDING);
        let (mut seen, reader) = (Vec::new(), self.network.parts().0);
        let rows = batch.iter().enumerate().flat_map(|(index, sentence)| {
            sentence.iter().enumerate().map(move |(at, word)| (layout.row(index, at), word))
        });
        for (row, word) in rows {
            let luck: f32 = self.random.random();
            for feature in reader.spellings.of(word.as_ref()) {
                let risk = WORD_DROPOUT + RARITY / (RARITY + self.counts[feature] as f32);
                if luck > risk && self.random.random::<f32>() > FEATURE_DROPOUT {
                    embeddings.add_to_row(row, &reader.embeddings.value[feature]);
                    seen.push((row, feature));
                }
            }
        }
        (embeddings, seen)
    }

    /// Returns the loss, and the features that took part.
    fn gradient(&mut self, batch: &[&[M::Example]]) -> (f32, Vec<usize>) {
        let layout = Layout::new(&batch.iter().map(|s| s.len()).collect::<Vec<_>>());
        let (embeddings, seen) = self.embed(batch, &layout);
        let mut draw = |shape: &Matrix| Dropout::draw(shape, DROPOUT, &mut self.random);
        let (mut context, passes) =
            self.network.parts().0.encoder.forward(embeddings, &layout, &mut draw);
        let dropout = draw(&context);
        dropout.apply(&mut context);

        let mut d_context = Matrix::zeros_like(&context);
        let loss = self.network.loss((batch, &layout), &context, &mut d_context, &mut self.random);

        let reader = self.network.parts().0;
        dropout.apply(&mut d_context);
        let d_embeddings = reader.encoder.backward(passes, &layout, d_context);
        for &(row, feature) in &seen {
            reader.embeddings.gradient.add_to_row(feature, &d_embeddings[row]);
        }
        (loss, seen.into_iter().map(|(_, feature)| feature).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cloze::Answer;
    use crate::{Cloze, Network, Outputs};

    #[test]
    fn the_gradients_of_trees_agree_with_differences() {
        let word = |form, tag, head, label| Example { word: Word::new(form), tag, head, label };
        let long = [word("a", 0, 1, 1), word("b", 1, 1, 0), word("a", 2, 0, 2)];
        let short = [word("b", 1, 0, 0), word("a", 0, 0, 1)];
        let outputs = Outputs { tags: vec![vec![0], vec![1], vec![1, 2]], labels: 3 };
        check(3, |reader| Network::zeros(reader, outputs), &[&long, &short]);
    }

    #[test]
    fn the_gradients_of_a_cloze_agree_with_differences() {
        let words = |forms: &str| {
            forms
                .bytes()
                .map(|b| Answer(Word::new(&b.to_string()), b as usize % 3))
                .collect::<Vec<_>>()
        };
        check(1, |reader| Cloze::zeros(reader, 3), &[&words("abacab"), &words("cba")]);
    }

    fn check<M: Model>(depth: usize, zeros: impl FnOnce(Reader) -> M, batch: &[&[M::Example]]) {
        let size = Size { depth, features: usize::MAX, is_coarse: false };
        let (spellings, counts) =
            Spellings::collect(batch.iter().copied().flatten().map(AsRef::as_ref), size.features);
        let random = SmallRng::seed_from_u64(1);
        let mut trainer =
            Trainer { network: zeros(Reader::zeros(size, spellings)), counts, random };
        trainer.initialise();
        let (reader, layers) = trainer.network.parts();
        reader.embeddings.randomise(1.0, &mut trainer.random);
        layers.into_iter().for_each(|layer| layer.weights.randomise(0.1, &mut trainer.random));
        let loss = |trainer: &mut Trainer<M>| {
            trainer.random = SmallRng::seed_from_u64(2);
            trainer.gradient(batch).0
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
