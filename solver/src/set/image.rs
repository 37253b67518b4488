//! The image and the preimage of a set under an array of integers: Range and Roots (Bessiere and
//! others, 2005).

use std::marker::PhantomData;

use super::Indexed;
use super::membership::has_each_value;
use crate::Decision::NotEqual;
use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, SetVar, Space, Status,
    Store, Watch, Width, with_bits,
};

/// `values = { array[i] | i ∈ indices }`
pub fn range(array: Indexed<IntVar>, indices: SetVar, values: SetVar) -> impl Constraint {
    let mapping = Mapping { array, indices, values };
    posting(
        move |space| with_bits!(mapping.width(space), B => space.post(Range::<B>(mapping, PhantomData))),
    )
}

/// `indices = { i | array[i] ∈ values }`
pub fn roots(array: Indexed<IntVar>, indices: SetVar, values: SetVar) -> impl Constraint {
    let mapping = Mapping { array, indices, values };
    posting(
        move |space| with_bits!(mapping.width(space), B => space.post(Roots::<B>(mapping, PhantomData))),
    )
}

#[derive(Clone)]
struct Mapping {
    array: Indexed<IntVar>,
    indices: SetVar,
    values: SetVar,
}

impl Mapping {
    fn width(&self, space: &Space) -> Width {
        space.width([self.indices, self.values]).max(self.array.width())
    }

    fn watch(&self, watch: &mut Watch) {
        watch.on_each(&[self.indices, self.values], Event::ANY);
        watch.on_each(&self.array.items, Event::ANY);
    }

    /// `i ∈ indices ⇒ array[i] ∈ values`. Returns the values that `i` can contribute.
    #[inline]
    fn map_into<B: Bits>(&self, store: &mut Store, i: i64) -> Result<B, crate::Conflict> {
        let (x, allowed) = (*self.array.at(i), store.upper::<B>(self.values));
        let offered = store.values::<B>(x).and(&allowed);
        if offered.is_empty() {
            store.exclude(self.indices, i)?;
        } else if store.must_contain(self.indices, i) {
            store.keep_values(x, &allowed)?;
            if let Some(value) = store.fixed(x) {
                store.include(self.values, value)?;
            }
        }
        Ok(offered)
    }

    /// Explains that for some `i`, `i ∈ indices` has this truth and `array[i] ∈ values` the other.
    fn mismatch(&self, why: &mut Reason, is_index: bool) -> bool {
        let fact = |set: SetVar, e, holds| if holds { set.contains(e) } else { set.lacks(e) };
        (self.array.first..).zip(&self.array.items).any(|(i, &x)| {
            (why.suspects(x)
                || why.may_blame(self.values)
                || why.may_blame_element(self.indices, i))
                && why.attempt(|why| {
                    why.cite([fact(self.indices, i, is_index)])
                        && has_each_value(why, x, |value| fact(self.values, value, !is_index))
                })
        })
    }
}

#[derive(Clone)]
struct Range<B>(Mapping, PhantomData<B>);

impl<B: Bits> Propagator for Range<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.watch(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Mapping { ref array, indices, values } = self.0;
        store.keep_only(indices, &array.indices::<B>())?;
        let (mut possible, mut shared) = (B::default(), B::default());
        // The values that are met for certain, and the indices that meet them.
        let (mut met, mut spent) = (B::default(), 0);
        for i in store.upper::<B>(indices).iter() {
            let offered = self.0.map_into::<B>(store, i)?;
            shared = shared.or(&possible.and(&offered));
            possible = possible.or(&offered);
            if store.must_contain(indices, i) && store.is_fixed(*array.at(i)) {
                (met, spent) = (met.or(&offered), spent + 1);
            }
        }
        store.keep_only(values, &possible)?;
        store.card_at_most(values, met.len() + store.card_max(indices) - spent)?;
        store.card_at_least(indices, store.card_min(values).saturating_sub(met.len()) + spent)?;

        // A value that only one index can supply selects that index.
        let needed = store.lower::<B>(values).minus(&shared).minus(&met);
        if !needed.is_empty() {
            for i in store.upper::<B>(indices).iter() {
                if let Some(value) = store.values::<B>(*array.at(i)).and(&needed).first() {
                    store.include(indices, i)?;
                    store.fix(*array.at(i), value)?;
                }
            }
        }
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Mapping { ref array, indices, values } = self.0;
        let lacks_source = |why: &mut Reason, value| {
            why.cite([values.contains(value)])
                && (array.first..)
                    .zip(&array.items)
                    .all(|(i, &x)| why.cite([NotEqual(x, value)]) || why.cite([indices.lacks(i)]))
        };
        self.0.mismatch(why, true)
            || why.outnumber(&[values], &[indices])
            || why.lower(values).iter().any(|value| why.attempt(|why| lacks_source(why, value)))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[derive(Clone)]
struct Roots<B>(Mapping, PhantomData<B>);

impl<B: Bits> Propagator for Roots<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.watch(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Mapping { ref array, indices, values } = self.0;
        store.keep_only(indices, &array.indices::<B>())?;
        for (i, &x) in (array.first..).zip(&array.items) {
            let certain = store.lower::<B>(values);
            if store.may_contain(indices, i) {
                if self.0.map_into::<B>(store, i)?.and(&certain).len() == store.size(x) {
                    store.include(indices, i)?;
                }
            } else {
                store.remove_values(x, &certain)?;
                if let Some(value) = store.fixed(x) {
                    store.exclude(values, value)?;
                }
            }
        }
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        self.0.mismatch(why, true) || self.0.mismatch(why, false)
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values, Variables};
    let harness = Harness::new().ints(3, [-1, 0, 2]).sets(1, 1..=4).sets(1, [0, 2]);
    let array = |v: &Variables| Indexed::new(1, v.ints.clone()).unwrap();
    let is_chosen = |v: &Values, i: usize| v.sets[0].contains(&(i as i64 + 1));
    let ranges = harness
        .clone()
        .prunes_each(Pruning::Domains, 0..3, |i, v| {
            !is_chosen(v, i) || v.sets[1].contains(&v.ints[i])
        })
        .prunes_each(Pruning::Domains, [0, 2], |value, v| {
            !v.sets[1].contains(&value) || (0..3).any(|i| is_chosen(v, i) && v.ints[i] == value)
        })
        .prunes_part(Pruning::Cardinalities, |v| v.sets[1].len() <= v.sets[0].len());
    ranges.check(
        |v| {
            v.sets[0]
                .iter()
                .map(|&i| v.ints.get(i as usize - 1).copied())
                .collect::<Option<_>>()
                .as_ref()
                == Some(&v.sets[1])
        },
        |v| range(array(v), v.sets[0], v.sets[1]),
    );
    harness
        .prunes_each(Pruning::Domains, 0..3, |i, v| {
            is_chosen(v, i) == v.sets[1].contains(&v.ints[i])
        })
        .check(
            |v| {
                v.sets[0]
                    == (1..=3).filter(|&i| v.sets[1].contains(&v.ints[i as usize - 1])).collect()
            },
            |v| roots(array(v), v.sets[0], v.sets[1]),
        );
}
