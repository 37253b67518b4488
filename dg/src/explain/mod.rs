//! Why a sentence has no reading.
//!
//! A near miss is a tree with lapses, or the tree of a repair. It is held against the strict
//! grammar, and what it violates is its [`diagnosis`].

mod diagnosis;
mod edit;
mod halves;
mod wording;

use valenz_solver::Mask;
use valenz_text::Error;

use crate::axioms::Analysis;
use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::search::{Parser, Reading};
use diagnosis::{Diagnoser, Diagnosis};
pub use edit::{Edit, EditKind, Repair};

/// The constraints that a sentence violates, the tree that violates them, and perhaps a repair.
#[derive(Clone, Default)]
pub struct Explanation<'s> {
    faults: Vec<Fault>,
    near_miss: Option<Reading<'s>>,
    repair: Option<Repair>,
}

/// One thing that is wrong with a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What sort of thing it is.
    pub kind: FaultKind,
    /// The role, field or principle, if one is to blame.
    pub rule: Option<String>,
    /// The words at fault, counted from 0.
    pub words: Vec<usize>,
    /// What is wrong, in the grammar's own terms.
    pub message: String,
}

/// The sorts of fault, from the slightest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FaultKind {
    /// A word has the wrong agreement values.
    Agreement,
    /// A word has the wrong value of a feature that the grammar compares between words.
    Feature,
    /// A required complement is not there.
    MissingComplement,
    /// Words stand in the wrong order.
    WordOrder,
    /// A word has a complement that it does not take.
    ExtraComplement,
    /// Some other condition fails.
    Condition,
    /// The lexicon lacks a word, or this use of it.
    UnknownWord,
}

impl<'s> Explanation<'s> {
    /// Empty if no near miss was found within the limits.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The words at fault, ascending and counted from 0.
    pub fn words(&self) -> Vec<usize> {
        let words: Mask =
            self.faults.iter().flat_map(|fault| fault.words.iter().copied()).collect();
        words.iter().collect()
    }

    /// The messages of all faults, as one.
    pub fn message(&self) -> String {
        if self.faults.is_empty() {
            return "no relaxation that was tried gives a reading".to_owned();
        }
        self.faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; ")
    }

    /// The tree that would be a reading but for the faults.
    pub fn near_miss(&self) -> Option<&Reading<'s>> {
        self.near_miss.as_ref()
    }

    /// The corrected sentence, if that is clearly likelier than a gap in the grammar.
    pub fn repair(&self) -> Option<&Repair> {
        self.repair.as_ref()
    }

    /// If some words are unknown, or there are none.
    pub(crate) fn of_words(sentence: &Sentence) -> Option<Self> {
        let unknown = (0..sentence.words.len()).filter(|&word| !sentence.words[word].known);
        let mut faults: Vec<_> = unknown.map(|word| wording::unknown(sentence, word)).collect();
        faults.extend(sentence.words.is_empty().then(wording::no_words));
        (!faults.is_empty()).then(|| Self { faults, ..Self::default() })
    }

    pub(crate) fn of_error(error: &Error) -> Self {
        Self { faults: vec![wording::general(error.to_string())], ..Self::default() }
    }

    /// By the tree with the fewest and slightest violations.
    pub(crate) fn of_nearest(
        parser: &Parser<'s>,
        sentence: &'s Sentence,
        trees: Vec<Analysis>,
    ) -> Self {
        let (grammar, diagnoser) =
            (parser.grammar, Diagnoser::new(parser.grammar, sentence, parser.fragments));
        let nearest =
            trees.into_iter().map(|tree| diagnoser.diagnose(tree)).min_by_key(Diagnosis::cost);
        let Some(mut nearest) = nearest else { return Self::default() };
        let faults = wording::faults(grammar, sentence, &nearest);
        // It may have words that no field takes.
        nearest.analysis.edges[Tree::Topology as usize].clear();
        nearest.analysis.places.clear();
        Self {
            faults,
            near_miss: Some(Reading::of(grammar, sentence, nearest.analysis)),
            repair: None,
        }
    }

    pub(crate) fn with_repair(mut self, repair: Repair) -> Self {
        if self.faults.is_empty() {
            self.faults.extend(repair.edits.iter().map(Edit::fault));
        }
        Self { repair: Some(repair), ..self }
    }
}

impl Reading<'_> {
    /// What a [relaxed](Self::is_relaxed) tree violates. Any other has no faults.
    pub fn faults(&self) -> Vec<Fault> {
        let Some(rank) = self.rank.as_ref().filter(|rank| rank.relaxed) else { return Vec::new() };
        if self.sentence.words.is_empty() {
            return vec![wording::no_words()];
        } else if rank.lapses.is_empty() {
            return vec![wording::general("the scores alone chose this tree")];
        }
        let found = Diagnoser::new(self.grammar, self.sentence, rank.fragments)
            .diagnose(self.analysis.clone());
        wording::faults(self.grammar, self.sentence, &found)
    }
}
