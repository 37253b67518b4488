//! A finite-set and finite-domain constraint solver in the tradition of Oz.
//!
//! ```
//! use valenz_solver::prelude::*;
//!
//! let mut space = Space::new();
//! let (x, y) = (space.int(1..=6), space.int(1..=6));
//! space.post(x.less_than(y));
//! space.post((x + y).equals(7));
//!
//! let pairs: Vec<_> = space.solutions().map(|found| (found.value(x), found.value(y))).collect();
//! assert_eq!(pairs, [(1, 6), (2, 5), (3, 4)]);
//! ```
//!
//! A [`Space`] holds integer, Boolean and set variables, and the constraints that are posted on
//! them. Constraints are values, from [`int`], [`set`], [`logic`], [`formula`] and [`graph`], and
//! any [`Constraint`] can be negated, reified or put in a disjunction. A [`Search`] lists the
//! solutions.
//!
//! An [`Explorer`] shows a search tree in a browser. To extend the solver, implement [`Propagator`] or [`Distributor`].

pub mod binary;
mod constraint;
mod cpu;
mod explorer;
pub mod formula;
pub mod graph;
#[cfg(test)]
mod harness;
pub mod int;
pub mod logic;
mod propagator;
mod search;
pub mod set;
mod sets;
mod space;
mod store;
mod tuple;
mod variable;

pub use constraint::{Constraint, Reification};
pub use explorer::{Explorer, SearchTree};
pub use propagator::{Conflict, Cost, Event, Narrowing, Propagation, Propagator, Status, Watch};
pub use search::{
    Branching, Decision, Distributor, Limits, Pick, Reason, Restarts, Search, Solution, Statistics,
    Stop, Try,
};
use search::{Quantity, Rows};
pub use sets::{Bits, IntSet, MAX_ELEMENT, Mask, Sparse, Width, Words};
pub use space::{Space, SpaceStatus};
pub use store::{Cell, Domains, SetCell, Store};
pub use tuple::Tuple;
pub use variable::{BoolVar, IntVar, MAX_INT, SetVar, Var, Variable};

/// What most models need.
pub mod prelude {
    pub use crate::int::IntExpr;
    pub use crate::set::SetExpr;
    pub use crate::{
        BoolVar, Branching, Constraint, IntSet, IntVar, Limits, SetVar, Space, SpaceStatus, int,
        logic, set,
    };
}
