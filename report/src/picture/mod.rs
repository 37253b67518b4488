//! Pictures of readings: labelled arcs above the words, and topological fields below them.
//!
//! A [`Picture`] says what to draw and `layout` where. [`svg`] and [`latex`] write it down.

mod fields;
pub mod latex;
mod layout;
mod metrics;
pub mod svg;

use std::iter::successors;

use valenz_dg::{Reading, Sentence};
use valenz_text::printable;

/// The style of the pages that show pictures.
pub const PAGE_STYLE: &str = include_str!("page.css");

/// What to draw.
#[derive(Default)]
pub struct Picture {
    /// The lines above it.
    pub caption: String,
    pub(crate) words: Vec<Word>,
    /// The edges.
    pub arcs: Vec<Arc>,
    bands: Vec<Band>,
}

#[derive(Default)]
pub(crate) struct Word {
    /// The punctuation on its left, the word, and the punctuation on its right.
    pub parts: [String; 3],
    /// A small line below it.
    pub note: String,
    pub is_at_fault: bool,
}

/// An edge in a picture.
pub struct Arc {
    dependent: usize,
    /// `None` for the root.
    head: Option<usize>,
    label: String,
    look: Look,
    /// A word between its ends is not below its head.
    is_non_projective: bool,
}

/// How an edge is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// It is certain.
    Plain,
    /// Some other reading lacks it.
    Distinctive,
    /// Propagation has not decided it.
    Possible,
    /// Nor has propagation ruled it out, but no reading has it.
    Unused,
}

/// The words in one topological field, or a word's place among its own fields.
struct Band {
    name: String,
    first: usize,
    last: usize,
    /// How many fields lie around it.
    depth: usize,
    is_place: bool,
}

impl Picture {
    /// Just the words, with the unknown ones marked.
    pub fn of_sentence(sentence: &Sentence) -> Self {
        let word = |text| {
            let is_at_fault = sentence.unknown().any(|unknown| unknown == text);
            let note = if is_at_fault { "unknown" } else { "" }.into();
            Word {
                parts: [String::new(), printable(text).into(), String::new()],
                note,
                is_at_fault,
            }
        };
        let mut words: Vec<_> = sentence.words().map(word).collect();
        punctuate(&mut words, sentence.marks());
        Self { words, ..Self::default() }
    }

    /// The words, edges and fields of a tree.
    pub fn of_reading(reading: &Reading) -> Self {
        let mut picture = Self::of_sentence(reading.sentence());
        for (index, word) in picture.words.iter_mut().enumerate() {
            let categories = || reading.categories(index).collect::<Vec<_>>().join("/");
            let note = reading.tag(index).map_or_else(categories, |(upos, _)| upos.into());
            (word.note, word.is_at_fault) = (printable(&note).into(), false);
            let mut arc = Arc::new(index, reading.role(index), reading.head(index), Look::Plain);
            arc.is_non_projective = is_non_projective(reading, index);
            picture.arcs.push(arc);
        }
        picture.bands = fields::bands(reading);
        picture
    }

    /// The first few readings of a sentence, with the edges stressed that not all of them share.
    pub fn of_readings(readings: &[Reading], drawn: usize) -> Vec<Self> {
        let mut pictures: Vec<_> = readings.iter().take(drawn).map(Self::of_reading).collect();
        for word in open_words(readings) {
            pictures.iter_mut().for_each(|picture| picture.arcs[word].look = Look::Distinctive);
        }
        pictures
    }
}

impl Arc {
    /// Words count from 0, and the root has no head.
    pub fn new(dependent: usize, role: &str, head: Option<usize>, look: Look) -> Self {
        Self { dependent, head, label: printable(role).into(), look, is_non_projective: false }
    }
}

/// The words on whose edge the readings of a sentence disagree.
pub fn open_words<'a>(readings: &'a [Reading]) -> impl Iterator<Item = usize> + 'a {
    let count = readings.first().map_or(0, |reading| reading.sentence().words().len());
    (0..count).filter(|&word| {
        let edge = |reading: &'a Reading| (reading.head(word), reading.role(word));
        readings.iter().any(|reading| edge(reading) != edge(&readings[0]))
    })
}

fn is_non_projective(reading: &Reading, word: usize) -> bool {
    reading.head(word).is_some_and(|head| {
        let is_below = |inner| successors(Some(inner), |&w| reading.head(w)).any(|w| w == head);
        !(head.min(word) + 1..head.max(word)).all(is_below)
    })
}

/// Gives each mark to the word that it clings to.
fn punctuate(words: &mut [Word], marks: &[(usize, char)]) {
    let mut is_quoting = false;
    for &(gap, mark) in marks.iter().filter(|(_, mark)| !mark.is_control()) {
        is_quoting ^= mark == '"';
        let opens = gap == 0 || "([{¿¡".contains(mark) || mark == '"' && is_quoting;
        if opens && gap < words.len() {
            words[gap].parts[0].push(mark);
        } else if let Some(word) = gap.checked_sub(1) {
            words[word].parts[2].extend((mark == '-').then_some(' ').into_iter().chain([mark]));
        }
    }
}
