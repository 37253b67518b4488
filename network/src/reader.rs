//! The part that all networks share: from the words of a sentence to a vector for each.

use rand::rngs::SmallRng;

use crate::encoder::{EMBEDDING, Encoder};
use crate::layers::{Affine, Dropout, Weights};
use crate::lstm::Layout;
use crate::matrix::Matrix;
use crate::spelling::Spellings;
use crate::{Size, Word};

pub(crate) struct Reader {
    pub size: Size,
    pub spellings: Spellings,
    pub embeddings: Weights,
    pub encoder: Encoder,
}

impl Reader {
    pub fn zeros(size: Size, spellings: Spellings) -> Self {
        let embeddings = Weights::zeros(spellings.hashes.len(), EMBEDDING);
        Self { size, spellings, embeddings, encoder: Encoder::zeros(size.depth) }
    }

    pub fn read(&self, words: &[&Word]) -> Matrix {
        let mut embeddings = Matrix::zeros(words.len(), EMBEDDING);
        for (row, word) in words.iter().enumerate() {
            for feature in self.spellings.of(word) {
                embeddings.add_to_row(row, &self.embeddings.value[feature]);
            }
        }
        self.encoder.forward(embeddings, &Layout::new(&[words.len()]), |_| Dropout::default()).0
    }
}

/// A reader, and the layers that make something of its vectors.
pub(crate) trait Model {
    /// A word with the right answers about it.
    type Example: AsRef<Word>;

    fn parts(&mut self) -> (&mut Reader, Vec<&mut Affine>);

    /// Departs from the usual random start.
    fn adjust_start(&mut self, _: &mut SmallRng) {}

    /// Returns the loss on some sentences, the longest first, and adds to all gradients.
    fn loss(
        &mut self,
        batch: (&[&[Self::Example]], &Layout),
        context: &Matrix,
        d_context: &mut Matrix,
        random: &mut SmallRng,
    ) -> f32;

    /// The embeddings come first.
    fn parameters(&mut self) -> impl Iterator<Item = &mut Weights> {
        let (Reader { embeddings, encoder, .. }, layers) = self.parts();
        let layers = layers.into_iter().flat_map(Affine::parameters);
        [embeddings].into_iter().chain(encoder.parameters()).chain(layers)
    }
}
