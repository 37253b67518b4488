//! Set expressions, written with `|`, `&`, `-` and `^`.

use std::ops::{BitAnd, BitOr, BitXor, Sub};
use std::sync::Arc;

use super::{Amount, Operator};
use crate::constraint::posting;
use crate::{Bits, BoolVar, Constraint, IntSet, IntVar, Reification, SetVar, Space, set};

/// Set variables and constant sets, combined by `|` (union), `&` (intersection), `-` (difference)
/// and `^` (symmetric difference). Its constraints are the methods of [`SetExpr`].
#[derive(Clone, Debug)]
pub struct Term(Node);

#[derive(Clone, Debug)]
enum Node {
    Variable(SetVar),
    Constant(IntSet),
    Operation(Operator, Arc<[Term; 2]>),
}

impl From<SetVar> for Term {
    fn from(set: SetVar) -> Self {
        Self(Node::Variable(set))
    }
}

impl From<IntSet> for Term {
    fn from(value: IntSet) -> Self {
        Self(Node::Constant(value))
    }
}

/// A set variable, a constant [`IntSet`] or a [`Term`].
///
/// ```
/// use valenz_solver::prelude::*;
///
/// let mut space = Space::new();
/// let (a, b) = (space.set(1..=3), space.set(1..=3));
/// space.post((a | b).equals(IntSet::from(1..=3)));
/// space.post((a & b).has_size(1));
/// let (left, right) = (space.size_of(a - b), space.size_of(b - a));
/// space.post(left.greater_than(right));
/// assert_eq!(space.solutions().count(), 3);
/// ```
pub trait SetExpr: Into<Term> {
    /// `self = other`
    fn equals(self, other: impl Into<Term>) -> impl Constraint {
        Relation([self.into(), other.into()], set::equal)
    }

    /// `self ≠ other`
    fn differs_from(self, other: impl Into<Term>) -> impl Constraint {
        Relation([self.into(), other.into()], set::differ)
    }

    /// `self ⊆ other`
    fn subset_of(self, other: impl Into<Term>) -> impl Constraint {
        Relation([self.into(), other.into()], set::subset)
    }

    /// `self ∩ other = ∅`
    fn disjoint_from(self, other: impl Into<Term>) -> impl Constraint {
        Relation([self.into(), other.into()], set::disjoint)
    }

    /// `|self|` is a number, a variable, or within a range.
    fn has_size(self, size: impl Into<Amount>) -> impl Constraint {
        let (term, size) = (self.into(), size.into());
        posting(move |space| match term.0 {
            Node::Operation(operator, operands) => {
                let [a, b] = (*operands).clone().map(|operand| space.set_of(operand));
                space.post(set::card_of(a, operator, b, size));
            }
            _ => {
                let set = space.set_of(term);
                space.post(set::card(set, size));
            }
        })
    }
}

impl<T: Into<Term>> SetExpr for T {}

impl Space {
    /// A variable that equals a set expression.
    pub fn set_of(&mut self, term: impl Into<Term>) -> SetVar {
        match term.into().0 {
            Node::Variable(set) => set,
            Node::Constant(value) => self.constant_set(value),
            Node::Operation(operator, operands) => {
                let [a, b] = (*operands).clone().map(|operand| self.set_of(operand));
                let result = self.set(operator.upper::<IntSet>(&self.upper(a), &self.upper(b)));
                self.define(|space| match operator {
                    Operator::Union => space.post(set::union([a, b], result)),
                    Operator::Intersection => space.post(set::intersection(a, b, result)),
                    Operator::Difference => space.post(set::difference(a, b, result)),
                    Operator::SymmetricDifference => {
                        space.post(set::symmetric_difference(a, b, result))
                    }
                });
                result
            }
        }
    }

    /// A variable that equals the size of a set expression, for use in sums.
    pub fn size_of(&mut self, term: impl Into<Term>) -> IntVar {
        let term = term.into();
        let size = self.int(0..=term.upper(self).len() as i64);
        self.define(|space| space.post(term.has_size(size)));
        size
    }
}

impl Term {
    fn upper(&self, space: &Space) -> IntSet {
        match &self.0 {
            Node::Variable(set) => space.upper(*set),
            Node::Constant(value) => value.clone(),
            Node::Operation(operator, operands) => {
                operator.upper(&operands[0].upper(space), &operands[1].upper(space))
            }
        }
    }
}

/// A constraint on two variables, applied to two terms.
#[derive(Clone)]
struct Relation<C>([Term; 2], fn(SetVar, SetVar) -> C);

impl<C> Relation<C> {
    fn flatten(self, space: &mut Space) -> C {
        let [a, b] = self.0.map(|term| space.set_of(term));
        self.1(a, b)
    }
}

impl<C: Constraint> Constraint for Relation<C> {
    fn post(self, space: &mut Space) {
        self.flatten(space).post(space);
    }

    fn post_negation(self, space: &mut Space) {
        self.flatten(space).post_negation(space);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        self.flatten(space).post_reified(space, b, mode);
    }
}

macro_rules! operators {
    ($($Trait:ident $method:ident $operator:ident),*) => {$(
        impl<T: Into<Term>> $Trait<T> for Term {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                Self(Node::Operation(Operator::$operator, Arc::new([self, other.into()])))
            }
        }

        impl<T: Into<Term>> $Trait<T> for SetVar {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                Term::from(self).$method(other)
            }
        }
    )*};
}

operators!(BitOr bitor Union, BitAnd bitand Intersection, Sub sub Difference, BitXor bitxor SymmetricDifference);
