//! The values of the graph's variables: a word's elementary tree, and where it hangs.
//!
//! A label repeats what its word inherits from above: the subject, the open wh-chain and the
//! possible binders. That is what lets each constraint look at two labels only.

use crate::Sentence;
use crate::lexicon::{Cases, Category, Complement, Entry, Frame, Traits};
use crate::sentence::At;

/// A head's slots are its two complements, and this one for an adjunct that holds or is a trace.
pub(crate) const ADJUNCT_SLOT: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Position {
    #[default]
    Root,
    /// The specifier of CP.
    Operator,
    /// Adjoined to IP, on the left.
    Fronted,
    Subject,
    Possessor,
    Determiner,
    /// Adjoined on the left of its head.
    Modifier,
    Negation,
    /// An adverb between a copula and its complement.
    Medial,
    Complement(usize, Complement),
    /// Adjoined on the right of a verb.
    Adjunct,
    /// A prepositional phrase, adjoined on the right of a noun.
    Postmodifier,
    /// A clause, adjoined there too.
    Relative,
}

/// A place for a phrase, and what is handed down to it. A host on the right hands down nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub host: Option<At>,
    pub position: Position,
    /// For a predicate or an infinitive: what it is said of.
    pub subject: Option<Subject>,
    /// The chain whose trace lies in the phrase.
    pub chain: Option<Chain>,
    /// The host's overt object, if that comes before.
    pub object: Option<At>,
    /// The subject and the object of the governing category.
    pub binders: [Option<At>; 2],
    /// Whether the phrase is an argument of the predicate that the binders belong to.
    pub is_coargument: bool,
    /// The wh-feature that the phrase must have, as it moves with its preposition.
    pub pied_piped: Option<Wh>,
    /// Whether a question's operator stands above.
    pub is_in_question: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Subject {
    pub kind: SubjectKind,
    /// The head of the overt phrase that it is or stands for. Arbitrary PRO has none.
    pub referent: Option<At>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SubjectKind {
    Overt,
    Trace,
    Pro,
}

/// A wh-chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Chain {
    /// The head of the phrase that has moved. A relative clause may have none.
    pub operator: Option<At>,
    /// The operator, or the noun for which a relative pronoun stands.
    pub referent: At,
}

/// Where a phrase has its chain's trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Subject,
    Slot(usize),
    Inside(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wh {
    Question,
    Relative,
}

impl Wh {
    pub fn of(entry: &Entry) -> Option<Self> {
        let kinds = [(Traits::QUESTION, Self::Question), (Traits::RELATIVE, Self::Relative)];
        kinds.into_iter().find(|&(wanted, _)| entry.traits.meets(wanted)).map(|(_, kind)| kind)
    }
}

/// The empty heads that a word projects above its own phrase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Inflection {
    #[default]
    None,
    Finite,
    /// Finite, and moved from I to C.
    Inverted,
    Infinitive,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label {
    /// Which of the word's entries it is.
    pub homonym: usize,
    pub site: Site,
    pub frame: Frame,
    pub inflection: Inflection,
    /// A clause's or predicate's subject, or a noun's possessor.
    pub subject: Option<Subject>,
    pub determiner: Option<At>,
    pub wh: Option<Wh>,
    /// The site's chain, or one that starts in this clause.
    pub chain: Option<Chain>,
    pub gap: Option<Gap>,
    /// Whether a passive's object has moved to the subject.
    pub has_np_trace: bool,
    /// What a reflexive is coindexed with.
    pub antecedent: Option<At>,
}

impl Site {
    pub fn at(host: At, position: Position) -> Self {
        Self { host: Some(host), position, ..Self::default() }
    }

    pub fn is(&self, host: At, position: Position) -> bool {
        self.host == Some(host) && self.position == position
    }

    pub fn complement(&self) -> Option<Complement> {
        if let Position::Complement(_, kind) = self.position { Some(kind) } else { None }
    }

    /// Which of its host's slots it is.
    pub fn slot(&self) -> Option<usize> {
        match self.position {
            Position::Complement(slot, _) => Some(slot),
            _ => self.chain.map(|_| ADJUNCT_SLOT),
        }
    }
}

impl Label {
    pub fn is_finite(&self) -> bool {
        matches!(self.inflection, Inflection::Finite | Inflection::Inverted)
    }

    pub fn is_passive(&self) -> bool {
        self.site.complement() == Some(Complement::Passive)
    }

    pub fn referent(&self) -> Option<At> {
        self.subject?.referent
    }

    /// The chain whose operator is this clause's own.
    pub fn own_chain(&self) -> Option<Chain> {
        self.chain.filter(|_| self.site.chain.is_none())
    }

    /// The overt phrase in its own subject or possessor position.
    pub fn own_subject(&self) -> Option<At> {
        let is_own = self.inflection != Inflection::None || self.site.subject.is_none();
        self.subject.filter(|subject| is_own && subject.kind == SubjectKind::Overt)?.referent
    }

    /// Whether some later word must fill the slot.
    pub fn awaits(&self, slot: usize) -> bool {
        match self.frame.complements.get(slot) {
            Some(kind) => {
                let is_trace = self.gap == Some(Gap::Slot(slot)) || slot == 0 && self.has_np_trace;
                kind.is_some() && !is_trace
            }
            None => self.gap == Some(Gap::Inside(slot)),
        }
    }
}

/// A word under one of its labels.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub at: At,
    pub entry: &'a Entry,
    label: &'a Label,
}

impl std::ops::Deref for Node<'_> {
    type Target = Label;

    fn deref(&self) -> &Label {
        self.label
    }
}

impl<'a> Node<'a> {
    pub fn new(sentence: &'a Sentence, at: At, label: &'a Label) -> Self {
        Self { at, entry: &sentence.entries[at][label.homonym], label }
    }

    pub fn is(self, category: Category) -> bool {
        self.entry.category == category
    }

    pub fn has(self, wanted: Traits) -> bool {
        self.entry.traits.meets(wanted)
    }

    pub fn can_bear(self, cases: Cases) -> bool {
        self.entry.cases.meets(cases)
    }

    pub fn governs(self, other: Self) -> bool {
        other.site.host == Some(self.at)
    }

    /// A verb, or `be` as a copula. Only these take adjuncts.
    pub fn is_main_verb(self) -> bool {
        let is_copula = !self.frame.complements[0].is_some_and(Complement::is_verb_phrase);
        self.is(Category::Verb) || self.is(Category::Auxiliary) && is_copula
    }
}
