//! A small neural network that scores tags, heads and labels, after Dozat and Manning (2017).
//!
//! All scores are logarithms of probabilities, so none is above zero. This crate serves
//! `valenz-dg` alone, and its interface changes with it.

mod encoder;
mod layers;
mod loss;
mod lstm;
mod math;
mod matrix;
mod simd;
mod spelling;
mod store;
mod train;

use encoder::{CONTEXT, EMBEDDING, Encoder};
use layers::{Affine, Dropout, Weights};
use lstm::Layout;
use math::log_softmax;
use matrix::{BLOCK, Matrix};
use spelling::Spellings;
pub use spelling::Word;
pub use train::{Example, Schedule, default_epochs};

/// The size of the vectors that describe a word as a head or as a dependent.
const VIEW: usize = 128;

/// What the network chooses among.
pub struct Outputs {
    /// Each tag as the numbers of its parts, such as `NOUN` and `Case=Dat`. Its score is their sum.
    pub tags: Vec<Vec<usize>>,
    /// How many labels there are.
    pub labels: usize,
}

/// How large a network is.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    /// The layers of its encoder.
    pub depth: usize,
    /// The most features that get an embedding.
    pub features: usize,
    /// Whether a number is stored in one byte, rather than in two.
    pub is_coarse: bool,
}

/// The parameters.
pub struct Network {
    size: Size,
    outputs: Outputs,
    spellings: Spellings,
    embeddings: Weights,
    encoder: Encoder,
    /// From context to the scores of the tags' parts.
    parts: Affine,
    /// From context to a word's four views. See [`Views`].
    views: [Affine; 4],
    /// From a dependent to the head that it seeks, and to its liking for each distance.
    query: Affine,
    /// From an edge to the scores of its labels.
    labels: Affine,
}

/// One row for each word.
struct Views {
    dependent: Matrix,
    head: Matrix,
    /// An edge is described by the sum of these two.
    edge_end: Matrix,
    edge_start: Matrix,
}

/// Classes the offsets from a dependent to its head, more coarsely as they grow.
fn distance(dependent: usize, head: usize) -> usize {
    let gap = dependent.abs_diff(head);
    let class = if gap < 8 { gap } else { (2 + (gap * gap).ilog2() as usize).min(15) };
    2 * class + usize::from(head < dependent)
}

fn rectify(matrix: &mut Matrix) {
    matrix.values_mut().iter_mut().for_each(|value| *value = value.max(0.0));
}

impl Network {
    fn zeros(size: Size, outputs: Outputs, spellings: Spellings) -> Self {
        let parts = outputs.tags.iter().flatten().max().map_or(0, |last| last + 1);
        Self {
            embeddings: Weights::zeros(spellings.hashes.len(), EMBEDDING),
            encoder: Encoder::zeros(size.depth),
            parts: Affine::zeros(CONTEXT, parts),
            views: [(); 4].map(|()| Affine::zeros(CONTEXT, VIEW)),
            query: Affine::zeros(VIEW, VIEW + BLOCK),
            labels: Affine::zeros(VIEW, outputs.labels),
            size,
            outputs,
            spellings,
        }
    }

    /// The embeddings come first.
    fn parameters(&mut self) -> impl Iterator<Item = &mut Weights> {
        let affine = [&mut self.parts, &mut self.query, &mut self.labels].into_iter();
        let affine = affine.chain(&mut self.views).flat_map(Affine::parameters);
        [&mut self.embeddings].into_iter().chain(self.encoder.parameters()).chain(affine)
    }

    fn views(&self, context: &Matrix) -> Views {
        let [mut dependent, mut head, edge_end, edge_start] =
            self.views.each_ref().map(|view| view.forward(context));
        rectify(&mut dependent);
        rectify(&mut head);
        Views { dependent, head, edge_end, edge_start }
    }

    fn tag_scores(&self, parts: &[f32]) -> Vec<f32> {
        self.outputs.tags.iter().map(|tag| tag.iter().map(|&part| parts[part]).sum()).collect()
    }

    /// Reads a sentence.
    pub fn read(&self, words: &[Word]) -> Scores<'_> {
        let mut embeddings = Matrix::zeros(words.len(), EMBEDDING);
        for (row, word) in words.iter().enumerate() {
            for feature in self.spellings.of(word) {
                embeddings.add_to_row(row, &self.embeddings.value[feature]);
            }
        }
        let layout = Layout::new(&[words.len()]);
        let (context, _) = self.encoder.forward(embeddings, &layout, |_| Dropout::default());
        let views = self.views(&context);
        let mut heads = head_scores(&self.query.forward(&views.dependent), &views.head);
        (0..words.len()).for_each(|word| log_softmax(&mut heads[word][..words.len()]));
        Scores { network: self, parts: self.parts.forward(&context), heads, views }
    }
}

/// For the words of one sentence, how well each head answers each query.
fn head_scores(queries: &Matrix, heads: &Matrix) -> Matrix {
    let length = heads.rows();
    let mut scores = Matrix::zeros(length, length);
    scores.add_product(queries, &heads.transposed());
    for dependent in 0..length {
        let likings = &queries[dependent][VIEW..];
        for (head, score) in scores[dependent][..length].iter_mut().enumerate() {
            *score += likings[distance(dependent, head)];
        }
    }
    scores
}

impl Views {
    /// One row for each pair of a dependent and a head.
    fn edges(&self, edges: &[(usize, usize)]) -> Matrix {
        let ends = edges.iter().map(|&(dependent, _)| &self.edge_end[dependent]);
        let mut rows = Matrix::from_rows(VIEW, ends);
        for (row, &(_, head)) in edges.iter().enumerate() {
            rows.add_to_row(row, &self.edge_start[head]);
        }
        rectify(&mut rows);
        rows
    }
}

/// What the network makes of a sentence. The root counts as its own head.
pub struct Scores<'a> {
    network: &'a Network,
    parts: Matrix,
    heads: Matrix,
    views: Views,
}

impl Scores<'_> {
    /// The scores of a word's tags.
    pub fn tags(&self, word: usize) -> Vec<f32> {
        let mut scores = self.network.tag_scores(&self.parts[word]);
        log_softmax(&mut scores);
        scores
    }

    /// The scores of a word's heads.
    pub fn heads(&self, word: usize) -> &[f32] {
        &self.heads[word][..self.heads.rows()]
    }

    /// The scores of the labels for each pair of a dependent and a head.
    pub fn labels(&self, edges: &[(usize, usize)]) -> Vec<Vec<f32>> {
        let scores = self.network.labels.forward(&self.views.edges(edges));
        let normalised = |row: usize| {
            let mut labels = scores[row][..self.network.outputs.labels].to_vec();
            log_softmax(&mut labels);
            labels
        };
        (0..edges.len()).map(normalised).collect()
    }
}
