//! A language model that guesses what stands in a slot from the words on either side, after
//! Melamud, Goldberger and Dagan (2016).
//!
//! One answer is that nothing does. So the difference of two scores tells how much likelier the
//! sentence is with one word in the slot than with another, or with none.

use std::ops::Range;

use rand::Rng;
use rand::rngs::SmallRng;

use crate::encoder::CONTEXT;
use crate::layers::Affine;
use crate::loss::unrectify;
use crate::lstm::{Layout, STATE};
use crate::math::{add, cross_entropy};
use crate::matrix::Matrix;
use crate::reader::{Model, Reader};
use crate::{Schedule, Size, Word, rectify, store, train};

/// With one layer, each direction has seen only its own side of a slot.
const SIZE: Size = Size { depth: 1, features: 12_000, is_coarse: true };
const HIDDEN: usize = 256;
/// Training asks about this share of the gaps between words.
const GAPS: f32 = 0.25;

/// The parameters.
pub struct Cloze {
    reader: Reader,
    hidden: Affine,
    answers: Affine,
    classes: usize,
}

/// A word and its class.
pub(crate) struct Answer(pub Word, pub usize);

impl AsRef<Word> for Answer {
    fn as_ref(&self) -> &Word {
        &self.0
    }
}

impl Cloze {
    /// The class of an empty slot.
    pub const NOTHING: usize = 0;

    pub(crate) fn zeros(reader: Reader, classes: usize) -> Self {
        let (hidden, answers) = (Affine::zeros(CONTEXT, HIDDEN), Affine::zeros(HIDDEN, classes));
        Self { reader, hidden, answers, classes }
    }

    /// Each word has one of the classes. Calls `report` after each epoch, with its number and its
    /// mean loss for a word.
    pub fn train(
        classes: usize,
        sentences: impl Iterator<Item = Vec<(Word, usize)>>,
        schedule: &Schedule,
        report: &mut dyn FnMut(usize, f32),
    ) -> Self {
        let framed = sentences.map(|words| {
            let edge = || [(Word::new(""), Self::NOTHING)];
            edge()
                .into_iter()
                .chain(words)
                .chain(edge())
                .map(|(w, class)| Answer(w, class))
                .collect()
        });
        let sentences: Vec<_> = framed.collect();
        train::fit(SIZE, |reader| Self::zeros(reader, classes), &sentences, schedule, report)
    }

    /// Appends the model to `bytes`.
    pub fn write(self, bytes: &mut Vec<u8>) {
        store::write(self, bytes);
    }

    /// `None` unless the bytes are exactly a model with so many classes.
    pub fn from_bytes(classes: usize, bytes: &[u8]) -> Option<Self> {
        store::read(SIZE, |reader| Self::zeros(reader, classes), bytes)
    }

    /// For each slot, which hides a run of the words or none: by class, the logarithm of its odds
    /// against nothing.
    pub fn guess(&self, words: &[&Word], slots: &[Range<usize>]) -> Vec<Vec<f32>> {
        let edge = Word::new("");
        let context = self.reader.read(&[&[&edge], words, &[&edge]].concat());
        let sides: Vec<_> = slots.iter().map(|slot| (slot.start, slot.end + 1)).collect();
        let scores = self.answers.forward(&self.hide(&beside(&context, &sides)));
        let odds = |row: usize| {
            let nothing = scores[row][Self::NOTHING] - GAPS.ln();
            [0.0]
                .into_iter()
                .chain(scores[row][1..self.classes].iter().map(|score| score - nothing))
                .collect()
        };
        (0..slots.len()).map(odds).collect()
    }

    fn hide(&self, slots: &Matrix) -> Matrix {
        let mut hidden = self.hidden.forward(slots);
        rectify(&mut hidden);
        hidden
    }
}

/// For pairs of rows: what was read from the left up to the one, and from the right up to the other.
fn beside(context: &Matrix, sides: &[(usize, usize)]) -> Matrix {
    let mut slots = Matrix::from_rows(CONTEXT, sides.iter().map(|&(left, _)| &context[left]));
    for (row, &(_, right)) in sides.iter().enumerate() {
        slots[row][STATE..].copy_from_slice(&context[right][STATE..]);
    }
    slots
}

impl Model for Cloze {
    type Example = Answer;

    fn parts(&mut self) -> (&mut Reader, Vec<&mut Affine>) {
        (&mut self.reader, vec![&mut self.hidden, &mut self.answers])
    }

    fn loss(
        &mut self,
        (batch, layout): (&[&[Answer]], &Layout),
        context: &Matrix,
        d_context: &mut Matrix,
        random: &mut SmallRng,
    ) -> f32 {
        let mut questions = Vec::new();
        for (index, sentence) in batch.iter().enumerate() {
            let row = |position| layout.row(index, position);
            let words = 1..sentence.len() - 1;
            questions.extend(words.map(|at| ((row(at - 1), row(at + 1)), sentence[at].1)));
            let gaps = (1..sentence.len()).filter(|_| random.random::<f32>() < GAPS);
            questions.extend(gaps.map(|at| ((row(at - 1), row(at)), Self::NOTHING)));
        }
        let (sides, classes): (Vec<_>, Vec<_>) = questions.into_iter().unzip();
        let slots = beside(context, &sides);
        let hidden = self.hide(&slots);
        let (mut slopes, mut loss) = (self.answers.forward(&hidden), 0.0);
        for (row, class) in classes.into_iter().enumerate() {
            let (used, padding) = slopes[row].split_at_mut(self.classes);
            loss += cross_entropy(used, class);
            padding.fill(0.0);
        }
        let [mut d_hidden, mut d_slots] = [&hidden, &slots].map(Matrix::zeros_like);
        self.answers.backward(&hidden, &slopes, &mut d_hidden);
        unrectify(&mut d_hidden, &hidden);
        self.hidden.backward(&slots, &d_hidden, &mut d_slots);
        for (row, &(left, right)) in sides.iter().enumerate() {
            add(&mut d_context[left][..STATE], &d_slots[row][..STATE]);
            add(&mut d_context[right][STATE..], &d_slots[row][STATE..]);
        }
        loss
    }
}
