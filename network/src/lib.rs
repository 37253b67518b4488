//! A small neural network that scores tags, heads and labels, after Dozat and Manning (2017).
//!
//! [`Cloze`] is a language model on the same encoder.
//!
//! All scores are logarithms of probabilities, so none is above zero. This crate serves
//! `valenz-dg` alone, and its interface changes with it.

mod cloze;
mod encoder;
mod layers;
mod loss;
mod lstm;
mod math;
mod matrix;
mod reader;
mod simd;
mod spelling;
mod store;
mod train;

pub use cloze::Cloze;
use encoder::CONTEXT;
use layers::Affine;
use math::log_softmax;
use matrix::{BLOCK, Matrix};
use reader::Reader;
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
    reader: Reader,
    outputs: Outputs,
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
    fn zeros(reader: Reader, outputs: Outputs) -> Self {
        let parts = outputs.tags.iter().flatten().max().map_or(0, |last| last + 1);
        Self {
            parts: Affine::zeros(CONTEXT, parts),
            views: [(); 4].map(|()| Affine::zeros(CONTEXT, VIEW)),
            query: Affine::zeros(VIEW, VIEW + BLOCK),
            labels: Affine::zeros(VIEW, outputs.labels),
            reader,
            outputs,
        }
    }

    /// Fits a network to a treebank. Calls `report` after each epoch, with its number and its mean
    /// loss for a word.
    pub fn train(
        size: Size,
        outputs: Outputs,
        sentences: &[Vec<Example>],
        schedule: &Schedule,
        report: &mut dyn FnMut(usize, f32),
    ) -> Self {
        train::fit(size, |reader| Self::zeros(reader, outputs), sentences, schedule, report)
    }

    /// Appends the network to `bytes`.
    pub fn write(self, bytes: &mut Vec<u8>) {
        store::write(self, bytes);
    }

    /// `None` unless the bytes are exactly a network with this size and these outputs.
    pub fn from_bytes(size: Size, outputs: Outputs, bytes: &[u8]) -> Option<Self> {
        store::read(size, |reader| Self::zeros(reader, outputs), bytes)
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
        let context = self.reader.read(&words.iter().collect::<Vec<_>>());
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
