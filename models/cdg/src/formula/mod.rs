//! Formulas about one role or two, and what they mean.

mod columns;
mod names;
mod parser;

pub(crate) use columns::Columns;
pub(crate) use names::{Names, Signature};
pub(crate) use parser::parse;
use valenz_solver::Mask;

/// Positions and names are numbered from 1, which leaves 0 for `nil`.
pub(crate) const NIL: u32 = 0;

/// What the lexicon says of a form.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word {
    pub symbol: u32,
    pub features: Mask,
}

/// `∀x body` or `∀x ∀y body`
#[derive(Debug, PartialEq)]
pub(crate) struct Formula {
    pub body: Condition,
    pub is_binary: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Condition {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Equal(Term, Term),
    /// False if either side is `nil`, as is `AtMost`.
    Less(Term, Term),
    AtMost(Term, Term),
    /// The members are sorted.
    Among(Term, Vec<u32>),
    /// `feature ∈ fe(position)`
    Has(Term, u32),
}

/// Variables are 0 for the first that a formula names, and 1 for the other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Constant(u32),
    Role(usize),
    Pos(usize),
    Rid(usize),
    Lab(usize),
    Mod(usize),
    Word(Box<Self>),
}

/// A role, with as much of its value as is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub position: u32,
    pub role: u32,
    pub label: Option<u32>,
    pub modifiee: Option<u32>,
}

/// The sentence, and the roles for which the variables stand.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub words: &'a [Word],
    pub roles: [&'a Binding; 2],
}

impl Scope<'_> {
    /// Nothing is at `nil`, or past the end.
    fn word(&self, position: u32) -> Option<&Word> {
        self.words.get((position as usize).checked_sub(1)?)
    }
}

impl Term {
    #[inline]
    fn value(&self, scope: &Scope) -> Option<u32> {
        match *self {
            Self::Constant(value) => Some(value),
            Self::Role(x) => Some(scope.roles[x].position << 16 | scope.roles[x].role),
            Self::Pos(x) => Some(scope.roles[x].position),
            Self::Rid(x) => Some(scope.roles[x].role),
            Self::Lab(x) => scope.roles[x].label,
            Self::Mod(x) => scope.roles[x].modifiee,
            Self::Word(ref at) => {
                Some(scope.word(at.value(scope)?).map_or(NIL, |word| word.symbol))
            }
        }
    }
}

impl Condition {
    /// The truth value, or `None` if it may depend on what is not known. This lets one evaluation
    /// settle many values.
    pub fn truth(&self, scope: &Scope) -> Option<bool> {
        let both = |a: &Term, b: &Term| a.value(scope).zip(b.value(scope));
        match self {
            Self::All(parts) => Self::decided_by(false, parts, scope),
            Self::Any(parts) => Self::decided_by(true, parts, scope),
            Self::Not(part) => part.truth(scope).map(|truth| !truth),
            Self::Equal(a, b) => both(a, b).map(|(a, b)| a == b),
            Self::Less(a, b) => both(a, b).map(|(a, b)| a != NIL && a < b),
            Self::AtMost(a, b) => both(a, b).map(|(a, b)| a != NIL && a <= b),
            Self::Among(a, members) => a.value(scope).map(|a| members.binary_search(&a).is_ok()),
            Self::Has(at, feature) => at.value(scope).map(|at| {
                scope.word(at).is_some_and(|word| word.features.contains(*feature as usize))
            }),
        }
    }

    /// `decisive` if one of the parts is, and the opposite if all of them are that.
    fn decided_by(decisive: bool, parts: &[Self], scope: &Scope) -> Option<bool> {
        let mut result = Some(!decisive);
        for part in parts {
            match part.truth(scope) {
                Some(truth) if truth == decisive => return Some(decisive),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }
}
