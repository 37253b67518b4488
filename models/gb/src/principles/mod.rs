//! The principles. Each is a test of one label, and a test of two that is tried both ways round.

mod agreement;
pub(crate) mod binding;
mod case;
mod locality;
mod theta;

use std::fmt;

use crate::Sentence;
use crate::label::Node;

/// A module of the grammar that can be switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Principle {
    /// Casemark
    Case,
    /// Thetamark
    Theta,
    /// Agree
    Agreement,
    /// Antecede, for noun phrases
    Binding,
    /// Antecede, for wh-traces
    Locality,
}

impl Principle {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Case => "case",
            Self::Theta => "theta",
            Self::Agreement => "agreement",
            Self::Binding => "binding",
            Self::Locality => "locality",
        }
    }

    /// What it demands, as a sentence without a full stop.
    pub fn demand(self) -> &'static str {
        match self {
            Self::Case => "a noun phrase needs a position that gives it its case",
            Self::Theta => "arguments and theta roles must match one to one",
            Self::Agreement => "verbs and determiners must fit in person, number and form",
            Self::Binding => {
                "a reflexive must be bound nearby, a pronoun not nearby, a name not at all"
            }
            Self::Locality => {
                "a wh-phrase cannot leave an island, or a subject after a complementizer"
            }
        }
    }
}

impl fmt::Display for Principle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of principles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Principles(u8);

impl Principles {
    /// The whole grammar.
    pub const ALL: Self = Self(0b11111);

    /// Whether the principle is in the set.
    pub fn contains(self, principle: Principle) -> bool {
        self.0 >> principle as u8 & 1 == 1
    }

    /// The set less some principles.
    #[must_use]
    pub fn without(self, others: impl IntoIterator<Item = Principle>) -> Self {
        Self(self.0 & !Self::from_iter(others).0)
    }

    /// The members.
    pub fn iter(self) -> impl Iterator<Item = Principle> {
        use Principle::*;
        [Case, Theta, Agreement, Binding, Locality]
            .into_iter()
            .filter(move |&one| self.contains(one))
    }

    pub(crate) fn subsets(self, size: usize) -> impl Iterator<Item = Self> {
        (0..=self.0)
            .filter(move |bits| bits & !self.0 == 0 && bits.count_ones() as usize == size)
            .map(Self)
    }

    pub(crate) fn admit(self, sentence: &Sentence, node: Node) -> bool {
        self.iter().all(|principle| match principle {
            Principle::Case => case::admits(node),
            Principle::Theta => theta::admits(node),
            Principle::Agreement => agreement::admits(sentence, node),
            Principle::Binding => binding::admits(sentence, node),
            Principle::Locality => locality::admits(node),
        })
    }

    pub(crate) fn admit_pair(self, sentence: &Sentence, one: Node, other: Node) -> bool {
        let is_off = |principle| !self.contains(principle);
        [(one, other), (other, one)].into_iter().all(|(x, y)| {
            (is_off(Principle::Case) || case::casemark(x, y))
                && (is_off(Principle::Theta) || theta::thetamark(x, y))
                && (is_off(Principle::Agreement) || agreement::agree(x, y))
                && (is_off(Principle::Binding) || binding::antecede(sentence, x, y))
                && (is_off(Principle::Locality) || locality::governs_chain(x, y))
        })
    }
}

impl FromIterator<Principle> for Principles {
    fn from_iter<I: IntoIterator<Item = Principle>>(principles: I) -> Self {
        Self(principles.into_iter().fold(0, |bits, principle| bits | 1 << principle as u8))
    }
}
