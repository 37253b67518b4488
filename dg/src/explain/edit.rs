//! A corrected sentence, and the edits that lead to it.

use std::ops::Range;

use super::{Fault, FaultKind};

/// The cheapest small edits after which a sentence has a good reading.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// The corrected sentence, with the writer's spaces, capitals and marks.
    pub text: String,
    /// From left to right. They do not overlap.
    pub edits: Vec<Edit>,
}

/// One stretch of a sentence, and what takes its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    /// What sort of thing was wrong.
    pub kind: EditKind,
    /// Counted as [`Sentence::spans`](crate::Sentence::spans) are. It is empty if something is missing.
    pub span: Range<usize>,
    /// The new text, with any space that it needs.
    pub replacement: String,
    /// The words in the span, or else the nearest one, counted from 0.
    pub words: Vec<usize>,
    /// For learners, in the words of the grammar's advice.
    pub reason: String,
    /// For grammar writers: the role, field or principle, if one is to blame.
    pub rule: Option<String>,
}

/// The sorts of edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum EditKind {
    /// Another form of the same lemma.
    Form,
    /// Another function word.
    Word,
    /// A function word or mark is added.
    Missing,
    /// A function word or mark is left out.
    Surplus,
    /// Words move.
    Order,
}

impl EditKind {
    /// `form`, `word`, `missing`, `surplus` or `order`.
    pub fn name(self) -> &'static str {
        ["form", "word", "missing", "surplus", "order"][self as usize]
    }
}

impl Edit {
    /// For an edit that no rule accounts for.
    pub(super) fn fault(&self) -> Fault {
        let (kind, message) = match self.kind {
            EditKind::Order => (FaultKind::WordOrder, format!("word order: {}", self.reason)),
            _ => (FaultKind::Condition, self.reason.clone()),
        };
        Fault { kind, rule: None, words: self.words.clone(), message }
    }
}
