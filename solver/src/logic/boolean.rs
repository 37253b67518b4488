//! Connectives on Boolean variables, by unit propagation. Reify them for their truth value.

use smallvec::SmallVec;

use crate::int::{IntExpr, Relation};
use crate::{
    BoolVar, Conflict, Constraint, Domains, Event, Propagation, Propagator, Reason, Reification,
    Rows, Space, Status, Store, Watch,
};

type Literals = SmallVec<[BoolVar; 3]>;

/// At least one of the Booleans is true.
pub fn any_of(literals: impl IntoIterator<Item = BoolVar>) -> impl Constraint {
    AnyOf(literals.into_iter().collect())
}

/// All of the Booleans are true.
pub fn all_of(literals: impl IntoIterator<Item = BoolVar>) -> impl Constraint {
    AllOf(AnyOf(literals.into_iter().map(|literal| !literal).collect()))
}

/// An odd number of the Booleans are true.
pub fn odd(literals: impl IntoIterator<Item = BoolVar>) -> impl Constraint {
    Odd(literals.into_iter().collect())
}

/// `a ⇔ b`
pub fn equivalent(a: BoolVar, b: BoolVar) -> Relation {
    if a.negated == b.negated { a.int.equals(b.int) } else { a.int.differs_from(b.int) }
}

/// Exactly one of `a` and `b` is true.
pub fn xor(a: BoolVar, b: BoolVar) -> Relation {
    equivalent(a, !b)
}

/// A Boolean is the constraint that it is true.
impl Constraint for BoolVar {
    fn post(self, space: &mut Space) {
        space.post(any_of([self]));
    }

    fn post_negation(self, space: &mut Space) {
        space.post(!self);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        any_of([self]).post_reified(space, b, mode);
    }
}

#[derive(Clone)]
struct AnyOf(Literals);

impl Constraint for AnyOf {
    fn post(self, space: &mut Space) {
        space.post_eagerly(Disjunction(self.0));
    }

    fn post_negation(self, space: &mut Space) {
        self.0.into_iter().for_each(|literal| space.post(!literal));
    }

    fn post_reified(mut self, space: &mut Space, b: BoolVar, mode: Reification) {
        match (mode, space.truth(b)) {
            (Reification::Equivalence, None) => space.post(Truth { literals: self.0, b }),
            (Reification::Equivalence, Some(false)) => self.post_negation(space),
            _ => {
                self.0.push(!b);
                self.post(space);
            }
        }
    }
}

/// The negation of the clause inside.
#[derive(Clone)]
struct AllOf(AnyOf);

impl Constraint for AllOf {
    fn post(self, space: &mut Space) {
        self.0.post_negation(space);
    }

    fn post_negation(self, space: &mut Space) {
        self.0.post(space);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        match mode {
            Reification::Equivalence => self.0.post_reified(space, !b, mode),
            Reification::Implication => self.0.0.iter().for_each(|&l| space.post(any_of([!b, !l]))),
        }
    }
}

/// What is left of a clause.
enum Rest {
    Satisfied,
    Refuted,
    Unit(BoolVar),
    Open,
}

/// Looks no further than the second open literal, unless `thorough`.
#[inline]
fn rest(domains: &Domains, literals: &[BoolVar], thorough: bool) -> Rest {
    let mut rest = Rest::Refuted;
    for &literal in literals {
        rest = match (domains.truth(literal), rest) {
            (Some(true), _) => return Rest::Satisfied,
            (Some(false), rest) => rest,
            (None, Rest::Refuted) => Rest::Unit(literal),
            (None, Rest::Unit(other)) if other == literal => Rest::Unit(literal),
            (None, _) if thorough => Rest::Open,
            (None, _) => return Rest::Open,
        };
    }
    rest
}

#[inline]
fn enforce(store: &mut Store, literals: &[BoolVar]) -> Propagation {
    match rest(store, literals, false) {
        Rest::Satisfied => Ok(Status::Entailed),
        Rest::Refuted => Err(Conflict),
        Rest::Unit(literal) => store.decide(literal, true).map(|()| Status::Entailed),
        Rest::Open => Ok(Status::Fixpoint),
    }
}

#[derive(Clone)]
struct Disjunction(Literals);

impl Propagator for Disjunction {
    fn subscribe(&self, watch: &mut Watch) {
        for literal in &self.0 {
            watch.only_on(literal.int, if literal.negated { Event::MIN } else { Event::MAX });
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        enforce(store, &self.0)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.cite(self.0.iter().map(|&literal| !literal))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.any_of(self.0.iter().copied())
    }
}

/// `b ⇔ ⋁ literals`
#[derive(Clone)]
struct Truth {
    literals: Literals,
    b: BoolVar,
}

impl Propagator for Truth {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.literals, Event::FIXED);
        watch.on(self.b, Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        match store.truth(self.b) {
            Some(true) => return enforce(store, &self.literals),
            Some(false) => self.literals.iter().try_for_each(|&it| store.decide(it, false))?,
            None => match rest(store, &self.literals, true) {
                Rest::Satisfied => store.decide(self.b, true)?,
                Rest::Refuted => store.decide(self.b, false)?,
                Rest::Unit(_) | Rest::Open => return Ok(Status::Fixpoint),
            },
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        match why.knows(self.b) {
            true => why.cite(self.literals.iter().map(|&literal| !literal).chain([self.b])),
            false => self.literals.iter().any(|&literal| why.cite([literal, !self.b])),
        }
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let literals = self.literals.iter().copied();
        rows.any_of(literals.clone().chain([!self.b]))
            && literals.into_iter().all(|it| rows.any_of([!it, self.b]))
    }
}

#[derive(Clone)]
struct Odd(Literals);

impl Propagator for Odd {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.0, Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (mut odd, mut open) = (false, None);
        for &literal in &self.0 {
            match store.truth(literal) {
                Some(truth) => odd ^= truth,
                None if open.is_some() => return Ok(Status::Fixpoint),
                None => open = Some(literal),
            }
        }
        match open {
            Some(last) => store.decide(last, !odd).map(|()| Status::Entailed),
            None if odd => Ok(Status::Entailed),
            None => Err(Conflict),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Harness, Pruning};

    #[test]
    fn connectives_agree_with_enumeration() {
        for count in 0..=3 {
            let harness = Harness::new().prunes(Pruning::Domains).bools(count);
            harness.check(|v| v.bools.iter().any(|&b| b), |v| any_of(v.bools.clone()));
            harness.check(|v| v.bools.iter().all(|&b| b), |v| all_of(v.bools.clone()));
            harness.check(|v| v.bools.iter().fold(false, |a, b| a ^ b), |v| odd(v.bools.clone()));
        }
        Harness::new().prunes(Pruning::Domains).bools(4).check(
            |v| v.bools[1..].contains(&true) == v.bools[0],
            |v| any_of(v.bools[1..].to_vec()).iff(v.bools[0]),
        );
        let pair = Harness::new().prunes(Pruning::Domains).bools(2);
        pair.check(|v| v.bools[0] == v.bools[1], |v| equivalent(v.bools[0], v.bools[1]));
        pair.check(|v| v.bools[0] != v.bools[1], |v| xor(v.bools[0], v.bools[1]));
        pair.check(|v| !v.bools[0] || v.bools[1], |v| v.bools[0].implies(v.bools[1]));
    }
}
