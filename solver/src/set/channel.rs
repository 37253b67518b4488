//! `owners[i] = j ⇔ i ∈ sets[j]`, in time proportional to what has changed.

use std::marker::PhantomData;

use super::Indexed;
use crate::Decision::Equal;
use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, Rows, SetCell, SetVar,
    Space, Status, Store, Watch, with_bits,
};

/// More pairs of an owner and a set than this are not restated as clauses.
const MOST_PAIRS: usize = 1 << 16;

/// `owners[i] = j ⇔ i ∈ sets[j]`, counting from 0. So the sets partition the owners' indices.
pub fn channel(owners: &[IntVar], sets: &[SetVar]) -> impl Constraint + use<> {
    channel_indexed(owners.into(), sets.into())
}

/// [`channel`] for arrays whose indices start anywhere.
pub fn channel_indexed(owners: Indexed<IntVar>, sets: Indexed<SetVar>) -> impl Constraint {
    posting(move |space| {
        let indices = owners.width().max(sets.width());
        with_bits!(space.width(sets.items.iter().copied()).max(indices), B => {
            let channel = Channel::<B>::new(space, &owners, &sets);
            space.post(channel);
        });
    })
}

/// Each variable comes with the values that it had when last seen.
#[derive(Clone)]
struct Channel<B> {
    owners: Indexed<(IntVar, SetCell)>,
    sets: Indexed<(SetVar, SetCell)>,
    /// The indices whose owner is not settled on both sides.
    unsettled: SetCell,
    bits: PhantomData<B>,
}

impl<B: Bits> Channel<B> {
    fn new(space: &mut Space, owners: &Indexed<IntVar>, sets: &Indexed<SetVar>) -> Self {
        let (indices, values) = (owners.indices::<B>(), sets.indices::<B>());
        let mut by_owner = owners.map(|&owner| (owner, space.values::<B>(owner).and(&values)));
        let mut by_set = sets.map(|&set| (set, space.upper::<B>(set).and(&indices)));
        // At first, each side counts as seen with the pairs that either allows.
        by_owner.mirror_into(&mut by_set);
        by_set.mirror_into(&mut by_owner);
        Self {
            owners: by_owner.map(|(owner, seen)| (*owner, space.set_cell(seen))),
            sets: by_set.map(|(set, seen)| (*set, space.set_cell(seen))),
            unsettled: space.set_cell(&indices),
            bits: PhantomData,
        }
    }
}

impl<V, B: Bits> Indexed<(V, B)> {
    /// Adds each index to the sets of `other` that its own set names. Sparse sets grow slowly, so
    /// they get all indices.
    fn mirror_into<W>(&self, other: &mut Indexed<(W, B)>) {
        if B::WORDS == 0 {
            return other.items.iter_mut().for_each(|item| item.1 = self.indices());
        }
        for (index, (_, named)) in (self.first..).zip(&self.items) {
            for target in named.iter() {
                let seen = &mut other.items[(target - other.first) as usize].1;
                *seen = seen.with(index);
            }
        }
    }
}

impl<B: Bits> Propagator for Channel<B> {
    fn subscribe(&self, watch: &mut Watch) {
        let count = self.owners.items.len();
        self.owners
            .items
            .iter()
            .enumerate()
            .for_each(|(i, &(x, _))| watch.tag(i).on(x, Event::ANY));
        for (j, &(set, _)) in self.sets.items.iter().enumerate() {
            watch.tag(count + j).on(set, Event::BOUNDS);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let count = self.owners.items.len();
        let mut unsettled = store.recall::<B>(self.unsettled);
        while let Some(tag) = store.next_change() {
            if let Some(&(owner, seen)) = self.owners.items.get(tag) {
                let (i, former) = (self.owners.first + tag as i64, store.recall::<B>(seen));
                store.keep_values(owner, &former)?;
                let values = store.values::<B>(owner);
                store.remember(seen, &values);
                if let Some(j) = store.fixed(owner) {
                    store.include(self.sets.at(j).0, i)?;
                    unsettled = unsettled.without(i);
                }
                for j in former.minus(&values).iter() {
                    store.exclude(self.sets.at(j).0, i)?;
                }
            } else {
                let (set, seen) = self.sets.items[tag - count];
                let (j, former) = (self.sets.first + (tag - count) as i64, store.recall::<B>(seen));
                store.keep_only(set, &former)?;
                let upper = store.upper::<B>(set);
                store.remember(seen, &upper);
                for i in store.lower::<B>(set).and(&unsettled).iter() {
                    store.fix(self.owners.at(i).0, j)?;
                }
                for i in former.minus(&upper).and(&unsettled).iter() {
                    store.remove(self.owners.at(i).0, j)?;
                }
            }
        }
        store.remember(self.unsettled, &unsettled);
        Ok(Status::Fixpoint.unless_entailed(unsettled.is_empty()))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let sets = (self.sets.first..).zip(&self.sets.items);
        (self.owners.first..).zip(&self.owners.items).any(|(i, &(x, _))| {
            sets.clone().any(|(j, &(set, _))| {
                (why.suspects(x) || why.may_blame_element(set, i))
                    && why.disagree(Equal(x, j), set.contains(i))
            })
        })
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let (owners, sets) = (&self.owners, &self.sets);
        let is_confined = owners
            .items
            .iter()
            .all(|it| rows.root.domain(it.0).is_subset(&sets.indices()))
            && sets.items.iter().all(|it| rows.root.upper::<B>(it.0).is_subset(&owners.indices()));
        owners.items.len() * sets.items.len() <= MOST_PAIRS
            && is_confined
            && (owners.first..).zip(&owners.items).all(|(i, &(x, _))| {
                (sets.first..)
                    .zip(&sets.items)
                    .all(|(j, &(set, _))| rows.equivalent(Equal(x, j), set.contains(i)))
            })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    Harness::new().prunes(Pruning::Domains).ints(3, -1..=2).sets(2, 0..=3).check(
        |v| {
            let owned = |j| (0..3).filter(|&i| v.ints[i as usize] == j).collect();
            v.ints.iter().all(|j| (0..2).contains(j)) && v.sets == [owned(0), owned(1)]
        },
        |v| channel(&v.ints, &v.sets),
    );
    Harness::new().prunes(Pruning::Domains).ints(2, -2..=1).sets(2, 0..=2).check(
        |v| {
            let owned = |j| (1..=2).filter(|&i| v.ints[i as usize - 1] == j).collect();
            v.ints.iter().all(|j| (-1..=0).contains(j)) && v.sets == [owned(-1), owned(0)]
        },
        |v| {
            channel_indexed(
                Indexed::new(1, v.ints.clone()).unwrap(),
                Indexed::new(-1, v.sets.clone()).unwrap(),
            )
        },
    );
}
