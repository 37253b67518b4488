//! Constraints as values, which can be posted, negated, reified and combined.

use crate::logic::{self, Clause};
use crate::{BoolVar, Propagator, Space};

/// How a Boolean `b` is tied to a constraint `C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reification {
    /// `b ⇔ C`
    Equivalence,
    /// `b ⇒ C`
    Implication,
}

/// Something that can be posted to a space. Every [`Propagator`] is one.
///
/// Any constraint can be negated and reified. The default forms try its propagators on the store
/// and take the changes back; a constraint overrides them where it knows a faster or stronger way.
pub trait Constraint: Clone + 'static {
    /// Posts other constraints or propagators that mean the same.
    fn post(self, space: &mut Space);

    /// Posts the negation.
    fn post_negation(self, space: &mut Space) {
        logic::post_refutation(space, |space| self.post(space));
    }

    /// Ties the constraint to a Boolean.
    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        if mode == Reification::Equivalence {
            logic::post_guarded(space, !b, |space| self.clone().post_negation(space));
        }
        logic::post_guarded(space, b, |space| self.post(space));
    }

    /// `¬self`
    fn negation(self) -> impl Constraint {
        Negation(self)
    }

    /// `b ⇔ self`
    fn iff(self, b: BoolVar) -> impl Constraint {
        Reified { constraint: self, b, mode: Reification::Equivalence }
    }

    /// `b ⇒ self`
    fn when(self, b: BoolVar) -> impl Constraint {
        Reified { constraint: self, b, mode: Reification::Implication }
    }

    /// `self ∧ other`
    fn and(self, other: impl Constraint) -> Clause {
        Clause::of(self).and(other)
    }

    /// `self ⇒ other`, which propagates in both directions.
    fn implies(self, other: impl Constraint) -> impl Constraint {
        logic::or([self.clone().and(other), Clause::of(Negation(self))])
    }
}

impl<P: Propagator + Clone> Constraint for P {
    #[inline]
    fn post(self, space: &mut Space) {
        space.install(Box::new(self), true);
    }
}

/// A constraint given by the function that posts it.
///
/// That is called through a pointer, so its propagators are compiled here once, and not again in
/// each crate that posts them.
pub(crate) fn posting(post: impl FnOnce(&mut Space) + Clone + 'static) -> impl Constraint {
    #[derive(Clone)]
    struct Posting<F>(F, fn(F, &mut Space));

    impl<F: FnOnce(&mut Space) + Clone + 'static> Constraint for Posting<F> {
        #[inline]
        fn post(self, space: &mut Space) {
            self.1(self.0, space);
        }
    }
    Posting(post, |post, space| post(space))
}

/// A constraint with a negation of its own.
pub(crate) fn negatable(constraint: impl Constraint, negation: impl Constraint) -> impl Constraint {
    #[derive(Clone)]
    struct Negatable<C, N>(C, N);

    impl<C: Constraint, N: Constraint> Constraint for Negatable<C, N> {
        fn post(self, space: &mut Space) {
            self.0.post(space);
        }

        fn post_negation(self, space: &mut Space) {
            self.1.post(space);
        }
    }
    Negatable(constraint, negation)
}

#[derive(Clone)]
struct Negation<C>(C);

impl<C: Constraint> Constraint for Negation<C> {
    fn post(self, space: &mut Space) {
        self.0.post_negation(space);
    }

    fn post_negation(self, space: &mut Space) {
        self.0.post(space);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        match mode {
            Reification::Equivalence => self.0.post_reified(space, !b, mode),
            Reification::Implication => logic::post_guarded(space, b, |space| self.post(space)),
        }
    }
}

#[derive(Clone)]
struct Reified<C> {
    constraint: C,
    b: BoolVar,
    mode: Reification,
}

impl<C: Constraint> Constraint for Reified<C> {
    fn post(self, space: &mut Space) {
        self.constraint.post_reified(space, self.b, self.mode);
    }
}
