//! Boolean formulas over small integers, sets and their positions, each as one propagator.
//!
//! Reifying every atom would cost a variable and a propagator per atom. A [`Formula`] needs
//! neither: it evaluates its atoms in three values and enforces the last open branch of each
//! disjunction, which prunes just as much.

mod order;
mod position;
mod propagator;
mod union;
mod values;

use std::ops::Not;
use std::sync::Arc;

pub(crate) use position::End;
pub use position::Position;
pub use union::Union;

use crate::{IntVar, Mask, SetVar};

/// A formula, which is a [`Constraint`](crate::Constraint). `!` negates it.
///
/// Its constructors simplify, so a formula over constants is a constant. Integers that are
/// compared with each other must be small natural numbers.
#[derive(Clone, Debug)]
pub struct Formula(Node);

/// In negation normal form.
#[derive(Clone, Debug)]
enum Node {
    Constant(bool),
    /// A conjunction if the flag is true, else a disjunction.
    Junction(bool, Vec<Node>),
    /// The atom has this truth value.
    Literal(bool, Atom),
}

#[derive(Clone, Debug)]
enum Atom {
    Within(IntVar, Mask),
    Equal(IntVar, IntVar),
    Paired(IntVar, IntVar, Arc<[(Mask, Mask)]>),
    Contains(SetVar, i64),
    Empty(SetVar),
    Less(Box<(Position, Position)>),
    Same(Box<(Position, Position)>),
    Inside(Box<(Position, Union)>),
    Seq(Vec<Union>),
    Convex(Box<Union>),
}

impl Formula {
    #[inline]
    fn atom(atom: Atom) -> Self {
        Self(Node::Literal(true, atom))
    }

    /// The formula's truth value, if it is a constant.
    #[inline]
    pub fn constant(&self) -> Option<bool> {
        if let Node::Constant(truth) = self.0 { Some(truth) } else { None }
    }

    /// `x ∈ values`
    #[inline]
    pub fn within(x: IntVar, values: Mask) -> Self {
        if values.is_empty() { false.into() } else { Self::atom(Atom::Within(x, values)) }
    }

    /// `x = y`
    #[inline]
    pub fn equal(x: IntVar, y: IntVar) -> Self {
        if x == y { true.into() } else { Self::atom(Atom::Equal(x, y)) }
    }

    /// For one of the pairs, `x` is in its first mask and `y` in its second.
    #[inline]
    pub fn paired(x: IntVar, y: IntVar, pairs: Arc<[(Mask, Mask)]>) -> Self {
        Self::atom(Atom::Paired(x, y, pairs))
    }

    /// `element ∈ set`
    #[inline]
    pub fn contains(set: SetVar, element: usize) -> Self {
        Self::atom(Atom::Contains(set, element as i64))
    }

    /// `set = ∅`
    pub fn empty(set: &Union) -> Self {
        if !set.constants.is_empty() {
            return false.into();
        }
        Self::all(set.variables.iter().map(|&part| Self::atom(Atom::Empty(part))))
    }

    /// `left < right`
    pub fn less(left: Position, right: Position) -> Self {
        match (left.constant(), right.constant()) {
            (Some(None), _) | (_, Some(None)) => false.into(),
            (Some(left), Some(right)) => (left < right).into(),
            _ => Self::atom(Atom::Less(Box::new((left, right)))),
        }
    }

    /// `left = right`
    pub fn same(left: Position, right: Position) -> Self {
        match (left.constant(), right.constant()) {
            (Some(None), _) | (_, Some(None)) => false.into(),
            (Some(left), Some(right)) => (left == right).into(),
            _ => Self::atom(Atom::Same(Box::new((left, right)))),
        }
    }

    /// `position ∈ set`
    pub fn inside(position: Position, set: Union) -> Self {
        match position.constant() {
            Some(None) => false.into(),
            Some(Some(element)) if set.constants.contains(element) => true.into(),
            Some(Some(element)) => {
                Self::any(set.variables.iter().map(|&part| Self::contains(part, element)))
            }
            None if set.is_nothing() => false.into(),
            None => Self::atom(Atom::Inside(Box::new((position, set)))),
        }
    }

    /// Every element of a set precedes every element of all later sets.
    pub fn seq(sets: impl IntoIterator<Item = Union>) -> Self {
        let mut sets = sets.into_iter().filter(|set| !set.is_nothing());
        let (Some(first), Some(second)) = (sets.next(), sets.next()) else { return true.into() };
        let sets: Vec<_> = [first, second].into_iter().chain(sets).collect();
        if sets.iter().all(|set| set.variables.is_empty()) {
            return sets
                .iter()
                .flat_map(|set| set.constants.iter())
                .is_sorted_by(|a, b| a < b)
                .into();
        }
        Self::atom(Atom::Seq(sets))
    }

    /// The set has no hole.
    pub fn convex(set: Union) -> Self {
        if set.variables.is_empty() {
            return set.constants.iter().is_sorted_by(|a, b| a + 1 == *b).into();
        }
        Self::atom(Atom::Convex(Box::new(set)))
    }

    /// The conjunction. It takes no more parts after one that is constantly false.
    #[inline]
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts.into_iter())
    }

    /// The disjunction. It takes no more parts after one that is constantly true.
    #[inline]
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts.into_iter())
    }

    #[inline]
    fn junction(conjunctive: bool, parts: impl Iterator<Item = Self>) -> Self {
        let mut joined = Node::Constant(conjunctive);
        for Self(part) in parts {
            match part {
                Node::Constant(truth) if truth == conjunctive => {}
                Node::Constant(truth) => return truth.into(),
                part => joined.join(conjunctive, part),
            }
        }
        Self(joined)
    }
}

impl Node {
    /// Extends a junction, which so far may be its neutral constant or its only part.
    fn join(&mut self, conjunctive: bool, part: Self) {
        match (&mut *self, part) {
            (Self::Constant(_), part) => *self = part,
            (_, Self::Junction(kind, parts)) if kind == conjunctive => {
                parts.into_iter().for_each(|part| self.join(conjunctive, part));
            }
            (Self::Junction(kind, parts), part) if *kind == conjunctive => {
                if !parts.iter_mut().any(|other| other.absorb(conjunctive, &part)) {
                    parts.push(part);
                }
            }
            (only, part) => {
                if !only.absorb(conjunctive, &part) {
                    let only = std::mem::replace(only, Self::Constant(conjunctive));
                    *self = Self::Junction(conjunctive, vec![only, part]);
                }
            }
        }
    }

    /// Merges two tests of one integer, which prune more as one.
    fn absorb(&mut self, conjunctive: bool, other: &Self) -> bool {
        let Self::Literal(sign, Atom::Within(x, mask)) = self else { return false };
        let Self::Literal(other_sign, Atom::Within(y, more)) = other else { return false };
        if x != y {
            return false;
        }
        // A disjunction is the negated conjunction of the negations.
        let signs = (*sign == conjunctive, *other_sign == conjunctive);
        *mask = match signs {
            (true, true) => &*mask & more,
            (true, false) => &*mask - more,
            (false, true) => more - mask,
            (false, false) => &*mask | more,
        };
        *sign = (signs.0 || signs.1) == conjunctive;
        true
    }

    fn negate(&mut self) {
        let (Self::Constant(flag) | Self::Junction(flag, _) | Self::Literal(flag, _)) = self;
        *flag = !*flag;
        if let Self::Junction(_, parts) = self {
            parts.iter_mut().for_each(Self::negate);
        }
    }
}

impl From<bool> for Formula {
    #[inline]
    fn from(truth: bool) -> Self {
        Self(Node::Constant(truth))
    }
}

impl Not for Formula {
    type Output = Self;

    #[inline]
    fn not(mut self) -> Self {
        self.0.negate();
        self
    }
}

#[cfg(test)]
mod tests;
