//! An interval with no more values than operands that lie in it leaves all other operands.
//!
//! Taken by rising maximum, each operand gets the least value that is still free. When the maximum
//! itself is taken, the run of taken values that ends there is such a Hall interval. The mirror
//! image finds the rest. Values that no open operand has count as taken from the start.

use std::marker::PhantomData;

use super::Operand;
use super::domain::are_crowded;
use crate::int::open::resort;
use crate::int::pace::Pace;
use crate::{
    Bits, Conflict, Cost, Event, Narrowing, Propagation, Propagator, Reason, Status, Store, Watch,
};

#[derive(Clone)]
pub(super) struct HallIntervals<B> {
    operands: Vec<Operand>,
    /// The least and the greatest value of each open operand.
    open: Vec<(i64, i64, Operand)>,
    pace: Option<Pace>,
    bits: PhantomData<B>,
}

impl<B: Bits> HallIntervals<B> {
    pub fn new(operands: Vec<Operand>, adaptive: bool) -> Self {
        let pace = adaptive.then(|| Pace::new(operands.len()));
        Self { operands, open: Vec::new(), pace, bits: PhantomData }
    }

    fn prune(&mut self, store: &mut Store) -> Narrowing {
        let mut available = B::default();
        self.open.clear();
        for &operand @ Operand { x, base } in &self.operands {
            if !store.is_fixed(x) {
                self.open.push((store.min(x) - base, store.max(x) - base, operand));
                available = available.or(&store.values_from(x, base));
            }
        }
        resort(&mut self.open, |&(_, max, _)| max);
        self.sweep::<true>(store, available.clone())?;
        resort(&mut self.open, |&(min, _, _)| -min);
        self.sweep::<false>(store, available)
    }

    fn sweep<const UP: bool>(&self, store: &mut Store, mut free: B) -> Narrowing {
        let mut filled = B::default();
        for &(min, max, Operand { x, base }) in &self.open {
            if !filled.is_empty() {
                store.remove_from(x, base, &filled)?;
            }
            let choices = free.between(min, max);
            free = free.without(if UP { choices.first() } else { choices.last() }.ok_or(Conflict)?);
            if choices.single().is_some() {
                filled = filled.or(&if UP {
                    B::range(free.between(0, max).last().map_or(0, |gap| gap + 1), max)
                } else {
                    B::range(
                        min,
                        free.between(min, i64::MAX).first().map_or(i64::MAX, |gap| gap - 1),
                    )
                });
            }
        }
        Ok(())
    }
}

impl<B: Bits> Propagator for HallIntervals<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.operands.iter().for_each(|operand| watch.on(operand.x, Event::ANY));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        if self.pace.as_mut().is_some_and(Pace::rests) {
            return Ok(Status::Active);
        }
        let pruned = self.prune(store);
        self.pace.iter_mut().for_each(|pace| pace.record(pruned.is_err()));
        pruned.map(|()| Status::Active.unless_entailed(self.open.is_empty()))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        are_crowded::<B>(why, self.operands.clone())
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}
