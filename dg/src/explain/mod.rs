//! Why a sentence has no reading.
//!
//! The [`search`] tries [`relaxation`]s, slightest first, until the sentence parses. Each near miss
//! is then held against the unrelaxed grammar, and what it violates is its [`diagnosis`].

mod diagnosis;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod wording;

use valenz_solver::{Limits, Mask};

use crate::lexicon::Sentence;
use crate::search::{Parser, Reading};
use diagnosis::Diagnoser;

/// A smallest set of violated constraints that was found, and the tree that violates them.
#[derive(Clone)]
pub struct Explanation<'s> {
    faults: Vec<Fault>,
    near_miss: Option<Reading<'s>>,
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
    /// Empty if no relaxation gave a reading within the limits.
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
}

impl Reading<'_> {
    /// What a [relaxed](Self::is_relaxed) tree violates. Any other has no faults.
    pub fn faults(&self) -> Vec<Fault> {
        let Some(rank) = self.rank.as_ref().filter(|rank| rank.relaxed) else { return Vec::new() };
        if self.sentence.words.is_empty() {
            return vec![wording::no_words()];
        } else if rank.lapses.is_empty() {
            return vec![wording::unchecked()];
        }
        let found = Diagnoser::new(self.grammar, self.sentence, rank.fragments)
            .diagnose(self.analysis.clone());
        let fault = |violation| wording::fault(self.grammar, self.sentence, &found, violation);
        found.violations.iter().map(fault).collect()
    }
}

impl<'g> Parser<'g> {
    /// Why a sentence has no reading that this parser's restriction allows. `None` if it has one,
    /// or if the limits end the search before that is known.
    pub fn explain<'s>(&mut self, sentence: &'s Sentence, limits: Limits) -> Option<Explanation<'s>>
    where
        'g: 's,
    {
        let unknown = (0..sentence.words.len()).filter(|&word| !sentence.words[word].known);
        let mut faults: Vec<_> = unknown.map(|word| wording::unknown(sentence, word)).collect();
        faults.extend(sentence.words.is_empty().then(wording::no_words));
        if !faults.is_empty() {
            return Some(Explanation { faults, near_miss: None });
        }
        let mut parse = self.parse(sentence, limits.clone());
        if parse.advance() || !parse.is_complete() {
            return None;
        }
        drop(parse);
        let grammar = self.grammar;
        let Some(found) = search::closest(self, sentence, limits) else {
            return Some(Explanation { faults, near_miss: None });
        };
        let faults = found.violations.iter().map(|v| wording::fault(grammar, sentence, &found, v));
        let faults = faults.collect();
        Some(Explanation {
            faults,
            near_miss: Some(Reading::of(grammar, sentence, found.analysis)),
        })
    }
}
