//! `chosen = options[index]`, where the first option has any index.

use super::lookup;
use super::select::Select;
use super::window::{hull, with_span};
use crate::constraint::posting;
use crate::{
    Conflict, Constraint, Cost, Event, IntVar, Narrowing, Propagation, Propagator, Reason, Status,
    Store, Watch,
};

/// Options that span this many values or more are compared by their bounds.
const WIDE: i64 = 512;

/// `chosen = options[index - first]`. It prunes whole domains, unless the options are wide.
pub fn element(
    options: &[IntVar],
    first: i64,
    index: IntVar,
    chosen: IntVar,
) -> impl Constraint + use<> {
    let options = options.to_vec();
    posting(move |space| {
        let constants: Option<Vec<_>> = options.iter().map(|&x| space.fixed(x)).collect();
        let (least, greatest) = hull(space, options.iter().copied());
        if let Some(constants) = constants {
            space.post(lookup(&constants, first, index, chosen));
        } else if greatest - least >= WIDE {
            space.post(ByBounds { options, first, index, chosen });
        } else {
            let base = if least >= 0 && greatest < 64 { 0 } else { least };
            with_span!(greatest - base, B => {
                space.post(Select::<B>::new(options, first, index, chosen, base));
            });
        }
    })
}

/// Keeps `index` to the `count` values from `first` on.
#[inline]
pub(super) fn confine(store: &mut Store, index: IntVar, first: i64, count: usize) -> Narrowing {
    let last = count.checked_sub(1).ok_or(Conflict)?;
    store.at_least(index, first)?;
    store.at_most(index, first.saturating_add(last as i64))
}

#[derive(Clone)]
struct ByBounds {
    options: Vec<IntVar>,
    first: i64,
    index: IntVar,
    chosen: IntVar,
}

impl Propagator for ByBounds {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.index, Event::ANY);
        watch.on(self.chosen, Event::BOUNDS);
        watch.on_each(&self.options, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { ref options, first, index, chosen } = *self;
        confine(store, index, first, options.len())?;
        let (mut least, mut greatest) = (i64::MAX, i64::MIN);
        store.retain(index, |domains, i| {
            let option = options[(i - first) as usize];
            let (min, max) = (domains.min(option), domains.max(option));
            let fits = min <= domains.max(chosen) && domains.min(chosen) <= max;
            if fits {
                (least, greatest) = (least.min(min), greatest.max(max));
            }
            fits
        })?;
        store.at_least(chosen, least)?;
        store.at_most(chosen, greatest)?;
        let Some(i) = store.fixed(index) else { return Ok(Status::Fixpoint) };
        let option = options[(i - first) as usize];
        store.at_least(option, store.min(chosen))?;
        store.at_most(option, store.max(chosen))?;
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(chosen)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref options, first, index, chosen } = *self;
        why.refutes_options(index, (first, options.len()), |why, k| {
            why.differ(options[k], chosen, 0)
        })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Harness, Pruning};

    #[test]
    fn variable_options_agree_with_enumeration() {
        for values in [[0, 1, 2], [-1, 1, 100], [1, 2, 300], [0, 1, 5_000_000_000]] {
            let pruning = if values[2] < WIDE { Pruning::Domains } else { Pruning::Bounds };
            for count in [0, 3] {
                Harness::new().prunes(pruning).ints(1, -1..=2).ints(1 + count, values).check(
                    |v| v.ints[2..].get((v.ints[0] + 1) as usize) == Some(&v.ints[1]),
                    |v| element(&v.ints[2..], -1, v.ints[0], v.ints[1]),
                );
            }
        }
    }
}
