//! `Seq` and `Convex` (Duchier, section 4.7). Their propagators are those of formulas.

use crate::formula::{Formula, Union};
use crate::{Constraint, SetVar};

/// Every element of a set precedes every element of all later sets.
pub fn seq(sets: impl IntoIterator<Item = SetVar>) -> impl Constraint {
    Formula::seq(sets.into_iter().map(Union::from))
}

/// The set has no hole. The empty set is convex.
pub fn convex(set: SetVar) -> impl Constraint {
    Formula::convex(set.into())
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    Harness::new()
        .prunes(Pruning::SetBounds)
        .sets(3, 0..=3)
        .check(|v| v.sets.iter().flatten().is_sorted_by(|a, b| a < b), |v| seq(v.sets.clone()));
    Harness::new()
        .prunes(Pruning::SetBounds)
        .sets(1, 0..=6)
        .check(|v| v.sets[0].iter().is_sorted_by(|&a, &b| a + 1 == *b), |v| convex(v.sets[0]));
}
