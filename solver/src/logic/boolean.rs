//! Connectives on Boolean variables, by unit propagation. Reify them for their truth value.

use crate::int::{IntExpr, Relation};
use crate::{
    BoolVar, Conflict, Constraint, Event, Propagation, Propagator, Reification, Space, Status,
    Store, Watch,
};

/// At least one of the Booleans is true.
pub fn any_of(literals: impl IntoIterator<Item = BoolVar>) -> impl Constraint {
    AnyOf(literals.into_iter().collect())
}

/// All of the Booleans are true.
pub fn all_of(literals: impl IntoIterator<Item = BoolVar>) -> impl Constraint {
    AllOf(AnyOf(literals.into_iter().map(|literal| !literal).collect()))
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
struct AnyOf(Vec<BoolVar>);

impl Constraint for AnyOf {
    fn post(self, space: &mut Space) {
        space.post_eagerly(Disjunction(self.0));
    }

    fn post_negation(self, space: &mut Space) {
        self.0.into_iter().for_each(|literal| space.post(!literal));
    }

    fn post_reified(mut self, space: &mut Space, b: BoolVar, mode: Reification) {
        if mode == Reification::Equivalence {
            self.0.iter().for_each(|&literal| space.post(any_of([!literal, b])));
        }
        self.0.push(!b);
        self.post(space);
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

#[derive(Clone)]
struct Disjunction(Vec<BoolVar>);

impl Propagator for Disjunction {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.0, Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let mut open = None;
        for &literal in &self.0 {
            match store.truth(literal) {
                Some(true) => return Ok(Status::Entailed),
                Some(false) => {}
                None if open.is_some_and(|other| other != literal) => return Ok(Status::Fixpoint),
                None => open = Some(literal),
            }
        }
        store.decide(open.ok_or(Conflict)?, true)?;
        Ok(Status::Entailed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Harness;

    #[test]
    fn connectives_agree_with_enumeration() {
        for count in 0..=3 {
            let harness = Harness::new().bools(count);
            harness.check(|v| v.bools.iter().any(|&b| b), |v| any_of(v.bools.clone()));
            harness.check(|v| v.bools.iter().all(|&b| b), |v| all_of(v.bools.clone()));
        }
        let pair = Harness::new().bools(2);
        pair.check(|v| v.bools[0] == v.bools[1], |v| equivalent(v.bools[0], v.bools[1]));
        pair.check(|v| v.bools[0] != v.bools[1], |v| xor(v.bools[0], v.bools[1]));
        pair.check(|v| !v.bools[0] || v.bools[1], |v| v.bools[0].implies(v.bools[1]));
    }
}
