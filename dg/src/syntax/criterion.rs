//! Conditions in the form that is quick to evaluate.
//!
//! Each part that speaks of just one word is a **property**. It gets a number, the same wherever it
//! occurs, so a sentence needs to evaluate it only once.

use hashbrown::HashMap;
use valenz_solver::Mask;

use crate::conditions::{Condition, FIRST_BOUND, HEAD, Position, Set, Term, Var};

/// In negation normal form. Each flag but the first is the truth value that is asked for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Criterion {
    /// A conjunction if the flag is true, else a disjunction.
    Junction(bool, Vec<Criterion>),
    /// A word has the property with this number. If that speaks of no word, any will do.
    Property(bool, Var, usize),
    Atom(bool, Condition),
    Exists(bool, Box<Quantifier>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Quantifier {
    pub variable: Var,
    pub set: Set,
    /// It includes that the variable is in the set.
    pub body: Criterion,
    /// The variables that are bound outside.
    pub free: Mask,
}

/// A criterion with its free variables.
pub(super) type Part = (Criterion, Mask);

/// Compiles conditions. Without a table, it makes no properties.
pub(super) struct Compiler(Option<HashMap<Criterion, usize>>);

impl Default for Criterion {
    fn default() -> Self {
        Self::Junction(true, Vec::new())
    }
}

impl From<&Condition> for Criterion {
    fn from(condition: &Condition) -> Self {
        Compiler(None).compile(condition).0
    }
}

impl Criterion {
    fn negate(&mut self) {
        let (Self::Junction(flag, _)
        | Self::Property(flag, ..)
        | Self::Atom(flag, _)
        | Self::Exists(flag, _)) = self;
        *flag = !*flag;
        if let Self::Junction(_, parts) = self {
            parts.iter_mut().for_each(Self::negate);
        }
    }

    pub(super) fn rename(&mut self, new: &dyn Fn(Var) -> Var) {
        match self {
            Self::Junction(_, parts) => parts.iter_mut().for_each(|part| part.rename(new)),
            Self::Property(_, word, _) => *word = new(*word),
            Self::Atom(_, atom) => atom.rename(new),
            Self::Exists(_, quantifier) => {
                let Quantifier { variable, set, body, free } = &mut **quantifier;
                (*variable, *free) = (new(*variable), free.iter().map(new).collect());
                set.iter_mut().for_each(|term| term.rename(new));
                body.rename(new);
            }
        }
    }

    /// Whether entries and positions alone decide it, given the properties that they do not.
    pub(super) fn is_settled(&self, unsettled: &[usize]) -> bool {
        match self {
            Self::Junction(_, parts) => parts.iter().all(|part| part.is_settled(unsettled)),
            Self::Property(_, _, number) => unsettled.binary_search(number).is_err(),
            Self::Atom(_, Condition::In(Position::Word(_), set)) => {
                set.iter().all(Term::is_constant)
            }
            Self::Atom(_, atom) => matches!(atom, Condition::Has(..)),
            Self::Exists(..) => false,
        }
    }

    /// Cheap parts of a junction come first.
    fn cost(&self) -> u8 {
        match self {
            Self::Property(..) => 0,
            Self::Atom(..) => 1,
            Self::Junction(_, parts) => parts.last().map_or(0, |last| last.cost().max(2)),
            Self::Exists(..) => 3,
        }
    }
}

impl Compiler {
    pub fn new() -> Self {
        Self(Some(HashMap::new()))
    }

    /// The properties by number. Each speaks of [`HEAD`].
    pub fn into_properties(self) -> Vec<Criterion> {
        let table = self.0.unwrap_or_default();
        let mut properties = vec![Criterion::default(); table.len()];
        table.into_iter().for_each(|(property, number)| properties[number] = property);
        properties
    }

    pub fn compile(&mut self, condition: &Condition) -> Part {
        match condition {
            Condition::And(parts) | Condition::Or(parts) => {
                let parts = parts.iter().map(|part| self.compile(part)).collect();
                self.join(matches!(condition, Condition::And(_)), parts)
            }
            Condition::Not(inner) => {
                let mut part = self.compile(inner);
                part.0.negate();
                part
            }
            &Condition::Exists(variable, ref set, ref body) => {
                let mut parts = vec![self.compile(body)];
                if !set.contains(&Term::Words) {
                    parts.push(self.compile(&Condition::In(Position::Word(variable), set.clone())));
                }
                let (body, mut free) = self.join(true, parts);
                free -= &Mask::only(variable);
                let quantifier =
                    Quantifier { variable, set: set.clone(), body, free: free.clone() };
                self.share((Criterion::Exists(true, quantifier.into()), free))
            }
            atom => self.share((Criterion::Atom(true, atom.clone()), atom.mentions().words)),
        }
    }

    /// The parts about the same single word become one property.
    pub fn join(&mut self, conjunctive: bool, parts: Vec<Part>) -> Part {
        let free = parts.iter().fold(Mask::new(), |all, part| &all | &part.1);
        let mut joined = Vec::with_capacity(parts.len());
        for (part, _) in parts {
            match part {
                Criterion::Junction(kind, inner) if kind == conjunctive => joined.extend(inner),
                part => joined.push(part),
            }
        }
        let word = |part: &Criterion| match *part {
            Criterion::Property(_, word, _) => Some(word),
            _ => None,
        };
        joined.sort_by_key(|part| (word(part).is_none(), word(part), part.cost()));
        let mut end = joined.partition_point(|part| word(part).is_some());
        while let Some(subject) = joined[..end].last().and_then(word).filter(|_| free.len() > 1) {
            let start = joined[..end].partition_point(|part| word(part) < Some(subject));
            if end - start > 1 {
                let group = Criterion::Junction(conjunctive, joined.drain(start..end).collect());
                joined.insert(start, self.share((group, Mask::only(subject))).0);
            }
            end = start;
        }
        match <[_; 1]>::try_from(joined) {
            Ok([only]) => (only, free),
            Err(none) if none.is_empty() => (Criterion::Junction(conjunctive, none), free),
            Err(several) => self.share((Criterion::Junction(conjunctive, several), free)),
        }
    }

    /// Makes a property of a criterion that can be one.
    fn share(&mut self, (mut criterion, free): Part) -> Part {
        let Some(table) = self.0.as_mut().filter(|_| free.len() <= 1) else {
            return (criterion, free);
        };
        let first_bound = match &criterion {
            Criterion::Exists(_, quantifier) => quantifier.variable,
            _ => Var::MAX,
        };
        criterion.rename(&|word| word.checked_sub(first_bound).map_or(HEAD, |k| FIRST_BOUND + k));
        let is_disjunction = matches!(criterion, Criterion::Junction(false, _));
        if is_disjunction {
            criterion.negate();
        }
        let next = table.len();
        let number = *table.entry(criterion).or_insert(next);
        let subject = free.iter().next().unwrap_or(HEAD);
        (Criterion::Property(!is_disjunction, subject, number), free)
    }
}
