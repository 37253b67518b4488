//! Handles to variables. They are valid in the space that made them, and in its clones.

use std::fmt;
use std::ops::Not;

use crate::{Domains, IntSet};

/// The values of an integer variable lie within `-MAX_INT..=MAX_INT`.
pub const MAX_INT: i64 = (1 << 62) - 1;

/// An integer variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct IntVar {
    pub(crate) cell: u32,
    pub(crate) id: u32,
}

/// A variable whose value is a finite set of integers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SetVar {
    pub(crate) cell: u32,
    pub(crate) id: u32,
    /// The length of each bound, or 0 if they are sparse.
    pub(crate) words: u32,
}

/// A Boolean variable or, through `!`, its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BoolVar {
    pub(crate) int: IntVar,
    pub(crate) negated: bool,
}

impl Not for BoolVar {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

/// An integer or a set variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Var {
    /// An integer, or the 0/1 integer behind a Boolean.
    Int(IntVar),
    /// A set.
    Set(SetVar),
}

impl Var {
    pub(crate) fn id(self) -> usize {
        match self {
            Self::Int(IntVar { id, .. }) | Self::Set(SetVar { id, .. }) => id as usize,
        }
    }
}

/// Any kind of variable.
pub trait Variable: Copy + Into<Var> {
    /// What the variable denotes.
    type Value;

    /// Its value once it is fixed; until then its least value or lower bound.
    fn value_in(self, domains: &Domains) -> Self::Value;
}

impl Variable for IntVar {
    type Value = i64;

    #[inline]
    fn value_in(self, domains: &Domains) -> i64 {
        domains.min(self)
    }
}

impl Variable for BoolVar {
    type Value = bool;

    #[inline]
    fn value_in(self, domains: &Domains) -> bool {
        (domains.min(self.int) == 1) != self.negated
    }
}

impl Variable for SetVar {
    type Value = IntSet;

    fn value_in(self, domains: &Domains) -> IntSet {
        domains.lower(self)
    }
}

impl From<IntVar> for Var {
    #[inline]
    fn from(x: IntVar) -> Self {
        Self::Int(x)
    }
}

impl From<BoolVar> for Var {
    #[inline]
    fn from(b: BoolVar) -> Self {
        Self::Int(b.int)
    }
}

impl From<SetVar> for Var {
    #[inline]
    fn from(set: SetVar) -> Self {
        Self::Set(set)
    }
}

impl fmt::Debug for IntVar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{}", self.id)
    }
}

impl fmt::Debug for SetVar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "S{}", self.id)
    }
}
