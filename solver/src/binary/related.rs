//! `(x, y) ∈ matrix`, to arc consistency (Mackworth 1977), a machine word of pairs at a time.

use std::sync::Arc;

use super::BitMatrix;
use crate::{Constraint, Cost, Event, IntVar, Propagation, Propagator, Status, Store, Watch};

/// `x` is a row of the matrix and `y` a column, and the pair is in the relation.
pub fn related(x: IntVar, y: IntVar, matrix: impl Into<Arc<BitMatrix>>) -> impl Constraint {
    Related { x, y, matrix: matrix.into() }
}

#[derive(Clone)]
struct Related {
    x: IntVar,
    y: IntVar,
    matrix: Arc<BitMatrix>,
}

impl Propagator for Related {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.y], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, y, ref matrix } = *self;
        for (variable, size) in [(x, matrix.rows()), (y, matrix.columns())] {
            store.at_least(variable, 0)?;
            store.at_most(variable, size as i64 - 1)?;
        }
        let supported = matrix.supported(&store.mask(x), &store.mask(y));
        store.keep_mask(x, &supported.rows)?;
        store.keep_mask(y, &supported.columns)?;
        Ok(Status::Fixpoint.unless_entailed(supported.entailed))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}
