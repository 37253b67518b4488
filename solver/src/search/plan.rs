//! Distributors in sequence.

use super::value::first_value;
use crate::{Decision, Distributor, Domains, Space, Var};

/// How far distribution has got on the path to a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    stage: usize,
    /// The stage's own cursor.
    within: usize,
    /// The variables before this one need no completion.
    completed: usize,
}

/// A distributor that can be copied with its search.
trait Stage: Distributor {
    fn duplicate(&self) -> Box<dyn Stage>;
}

impl<D: Distributor + Clone> Stage for D {
    fn duplicate(&self) -> Box<dyn Stage> {
        Box::new(self.clone())
    }
}

#[derive(Default)]
pub(super) struct Plan(Vec<Box<dyn Stage>>);

impl Clone for Plan {
    fn clone(&self) -> Self {
        Self(self.0.iter().map(|stage| stage.duplicate()).collect())
    }
}

impl Plan {
    pub fn push(&mut self, distributor: impl Distributor + Clone) {
        self.0.push(Box::new(distributor));
    }

    pub fn improved(&mut self, solution: &Domains) {
        self.0.iter_mut().for_each(|stage| stage.improved(solution));
    }

    #[inline]
    pub fn decide(&mut self, space: &Space, cursor: &mut Cursor) -> Option<Decision> {
        while let Some(stage) = self.0.get_mut(cursor.stage) {
            if let Some(decision) = stage.decide(space, &mut cursor.within) {
                return Some(decision);
            }
            (cursor.stage, cursor.within) = (cursor.stage + 1, 0);
        }
        None
    }
}

/// A decision on the first open variable that is `wanted`.
#[inline]
pub(super) fn complete(
    space: &Space,
    cursor: &mut Cursor,
    wanted: impl Fn(Var) -> bool,
) -> Option<Decision> {
    let rest = &space.variables[cursor.completed..];
    cursor.completed += rest.iter().position(|&v| !space.is_fixed(v) && wanted(v))?;
    first_value(space, space.variables[cursor.completed])
}
