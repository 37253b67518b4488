//! How many variables take a value.

use super::open::Open;
use super::{IntExpr, Sum};
use crate::Decision::{self, Above, AtMost, Equal, NotEqual};
use crate::constraint::posting;
use crate::{
    Cell, Constraint, Cost, Event, IntVar, Propagation, Propagator, Quantity, Reason, Rows, Status,
    Store, Watch,
};

/// Exactly `total` of the variables equal `value`.
pub fn count(variables: &[IntVar], value: IntVar, total: IntVar) -> impl Constraint + use<> {
    let variables = variables.to_vec();
    posting(move |space| {
        if let Some(value) = space.fixed(value) {
            let (open, certain) = (Open::new(space, variables), space.cell(0));
            return space.post(Count { open, value, total, certain });
        }
        let matches: Sum = variables.iter().map(|&x| space.reify(x.equals(value))).sum();
        space.post(matches.equals(total));
    })
}

#[derive(Clone)]
struct Count {
    /// The variables that may or may not take the value.
    open: Open<IntVar>,
    value: i64,
    total: IntVar,
    /// How many of the others take it.
    certain: Cell,
}

impl Propagator for Count {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(self.open.all(), Event::ANY);
        watch.on(self.total, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (value, total, mut certain) = (self.value, self.total, store.get(self.certain));
        self.open.retain(store, |store, x| {
            let (allowed, fixed) = (store.allows(x, value), store.is_fixed(x));
            certain += i64::from(allowed && fixed);
            allowed && !fixed
        });
        store.put(self.certain, certain);
        let open = self.open.get(store);
        let possible = certain + open.len() as i64;
        store.at_least(total, certain)?;
        store.at_most(total, possible)?;
        if store.max(total) == certain {
            open.iter().try_for_each(|&x| store.remove(x, value))?;
        } else if store.min(total) == possible {
            open.iter().try_for_each(|&x| store.fix(x, value))?;
        } else {
            return Ok(Status::Fixpoint);
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        miscounts(why, self.open.all(), self.value, self.total)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let matches = self.open.all().iter().map(|&x| (1, Quantity::Fact(Equal(x, self.value))));
        rows.is_relaxing && rows.within(matches.chain([(-1, self.total.into())]), (0, 0))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

/// Explains that too many or too few of the variables can take the value.
pub(super) fn miscounts(why: &mut Reason, variables: &[IntVar], value: i64, total: IntVar) -> bool {
    let (min, max, count) = (why.min(total), why.max(total), variables.len() as i64);
    let mut at_least = |needed: i64, fact: fn(IntVar, i64) -> Decision, bound| {
        let mut known: Vec<_> =
            variables.iter().map(|&x| fact(x, value)).filter(|&it| why.knows(it)).collect();
        known.sort_by_key(|&it| !why.is_given(it));
        known.len() as i64 >= needed
            && why.cite(known.into_iter().take(needed.max(0) as usize).chain([bound]))
    };
    at_least(max + 1, Equal, AtMost(total, max))
        || at_least(count - min + 1, NotEqual, Above(total, min - 1))
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for length in [0, 3] {
        Harness::new()
            .prunes(Pruning::Domains)
            .once(|domains, v| domains.is_fixed(v.ints[0]))
            .ints(2 + length, -1..=2)
            .rounds(200)
            .check(
                |v| v.ints[2..].iter().filter(|&&x| x == v.ints[0]).count() as i64 == v.ints[1],
                |v| count(&v.ints[2..], v.ints[0], v.ints[1]),
            );
    }
}
