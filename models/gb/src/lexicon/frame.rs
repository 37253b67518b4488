//! Theta grids: what a head takes.

use valenz_text::unknown;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Complement {
    Np,
    /// A noun phrase that is no argument.
    Predicate,
    Ap,
    /// With the preposition that has this number.
    Pp(usize),
    AnyPp,
    Place,
    /// A finite clause, with or without a complementizer.
    That,
    /// A finite clause with a complementizer.
    OvertThat,
    Question,
    /// A finite clause without a CP of its own.
    Clause,
    /// An infinitive whose PRO is the object if there is one, and else the subject.
    Control,
    SubjectControl,
    Raising,
    /// An infinitive whose subject gets its case from outside.
    Ecm,
    For,
    Base,
    /// The base form of a verb that is no auxiliary.
    Plain,
    Perfect,
    Progressive,
    Passive,
}

use Complement::*;

const NAMES: [(&str, Complement); 18] = [
    ("np", Np),
    ("predicate", Predicate),
    ("ap", Ap),
    ("pp", AnyPp),
    ("place", Place),
    ("that", That),
    ("question", Question),
    ("clause", Clause),
    ("control", Control),
    ("subject-control", SubjectControl),
    ("raising", Raising),
    ("ecm", Ecm),
    ("for-to", For),
    ("base", Base),
    ("plain", Plain),
    ("perfect", Perfect),
    ("ing", Progressive),
    ("passive", Passive),
];

impl Complement {
    pub fn is_verb_phrase(self) -> bool {
        matches!(self, Base | Plain | Perfect | Progressive | Passive)
    }

    /// Whether it may follow an adjunct.
    pub fn is_heavy(self) -> bool {
        matches!(self, That | OvertThat | Question | Control | SubjectControl | Raising | For)
    }

    /// Whether it can be a wh-phrase.
    pub fn can_move(self) -> bool {
        matches!(self, Np | Predicate | Pp(_) | AnyPp | Place)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Frame {
    /// The subject gets no theta role, and nothing raises to it.
    pub expletive: bool,
    pub complements: [Option<Complement>; 2],
}

impl Frame {
    pub const fn of(first: Option<Complement>, second: Option<Complement>) -> Self {
        Self { expletive: false, complements: [first, second] }
    }

    /// Reads `-`, or `it` and up to two complements, such as `np pp:to`.
    pub fn parse(text: &str, prepositions: &[&str]) -> Result<Self, String> {
        let mut names = text.split_whitespace().filter(|&name| name != "-").peekable();
        let expletive = names.next_if_eq(&"it").is_some();
        let mut complements = names.map(|name| match name.strip_prefix("pp:") {
            Some(word) => (prepositions.iter().position(|&known| known == word).map(Pp))
                .ok_or_else(|| unknown("preposition", word, prepositions.iter().copied())),
            None => (NAMES.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind))
                .ok_or_else(|| unknown("complement", name, NAMES.map(|(known, _)| known))),
        });
        let first_two = [complements.next().transpose()?, complements.next().transpose()?];
        if complements.next().is_some() {
            return Err("a frame has two complements at most".to_owned());
        }
        Ok(Self { expletive, complements: first_two })
    }
}
