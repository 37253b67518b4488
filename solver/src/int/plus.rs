//! `x + y = z + offset` on bounds: the commonest sum, without a loop over terms.

use super::Sum;
use crate::{Event, IntVar, Propagation, Propagator, Reason, Rows, Status, Store, Watch};

#[derive(Clone, Copy)]
pub(super) struct Plus {
    x: IntVar,
    y: IntVar,
    z: IntVar,
    offset: i64,
}

impl Plus {
    /// `sum = 0`, if it has this shape. Its partial sums must be small.
    pub fn of(sum: &Sum) -> Option<Self> {
        let mut terms: [_; 3] = sum.terms.as_slice().try_into().ok()?;
        terms.sort_by_key(|term: &(i128, IntVar)| term.0);
        let constant = sum.constant as i64;
        match terms {
            [(-1, z), (1, x), (1, y)] => Some(Self { x, y, z, offset: -constant }),
            [(-1, x), (-1, y), (1, z)] => Some(Self { x, y, z, offset: constant }),
            _ => None,
        }
    }
}

impl Propagator for Plus {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.y, self.z], Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, y, z, offset } = *self;
        store.at_least(z, store.min(x) + store.min(y) - offset)?;
        store.at_most(z, store.max(x) + store.max(y) - offset)?;
        let (low, high) = (store.min(z) + offset, store.max(z) + offset);
        store.at_least(x, low - store.max(y))?;
        store.at_most(x, high - store.min(y))?;
        store.at_least(y, low - store.max(x))?;
        store.at_most(y, high - store.min(x))?;
        let solved = low == high && store.min(x) + store.min(y) == low && store.is_fixed(x);
        Ok(Status::Fixpoint.unless_entailed(solved && store.is_fixed(y)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { x, y, z, offset } = *self;
        why.is_off_zero([(1, x), (1, y), (-1, z)].into_iter(), -i128::from(offset))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let Self { x, y, z, offset } = *self;
        rows.within([(1, x), (1, y), (-1, z)], (offset.into(), offset.into()))
    }
}
