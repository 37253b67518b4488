//! `|a ∩ b| ≤ most` for many pairs of sets, as in block designs and schedules.
//!
//! Only a growing lower bound can fill a pair's quota, so one propagator visits the neighbours of
//! the sets that have changed. A set must also find enough elements outside each neighbour.

use std::marker::PhantomData;
use std::sync::Arc;

use super::on_sets;
use crate::Decision::SizeAbove;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, Narrowing, Propagation, Propagator, Reason, Rows,
    SetVar, Status, Store, Watch,
};

/// Each of the pairs of sets shares `most` elements at most.
pub fn share_at_most(
    pairs: impl IntoIterator<Item = (SetVar, SetVar)>,
    most: u64,
) -> impl Constraint {
    let mut arcs: Vec<_> = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    arcs.sort_by_key(|(a, b)| (a.id, b.id));
    arcs.dedup();
    let star = |arcs: &[(SetVar, SetVar)]| (arcs[0].0, arcs.iter().map(|arc| arc.1).collect());
    let sets: Arc<[(_, Box<[_]>)]> = arcs.chunk_by(|x, y| x.0 == y.0).map(star).collect();
    on_sets!(sets.iter().map(|star| star.0), B => Packing::<B> { sets, most, bits: PhantomData })
}

/// Any two of the sets share one element at most.
pub fn at_most_one(sets: &[SetVar]) -> impl Constraint + use<> {
    let pairs = (0..sets.len()).flat_map(|i| (0..i).map(move |j| (sets[j], sets[i])));
    share_at_most(pairs.collect::<Vec<_>>(), 1)
}

#[derive(Clone)]
struct Packing<B> {
    /// Each with its neighbours.
    sets: Arc<[(SetVar, Box<[SetVar]>)]>,
    most: u64,
    bits: PhantomData<B>,
}

impl<B: Bits> Packing<B> {
    /// Lets `set` have `most` elements of `theirs` at most.
    #[inline(always)]
    fn limit(&self, store: &mut Store, set: SetVar, theirs: &B) -> Narrowing {
        let (lower, upper) = (store.lower::<B>(set), store.upper::<B>(set));
        let (shared, outside) = (lower.and(theirs).len(), upper.minus(theirs));
        if shared > self.most {
            return Err(Conflict);
        }
        let largest = outside.len().saturating_add(self.most);
        if shared == self.most {
            return store.exclude_all(set, &theirs.minus(&lower));
        }
        if largest == store.card_min(set) {
            store.include_all(set, &outside)?;
        }
        store.card_at_most(set, largest)
    }

    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        while let Some(tag) = store.next_change() {
            let (set, ref neighbours) = self.sets[tag];
            let lower = store.lower::<B>(set);
            for &other in neighbours {
                self.limit(store, other, &lower)?;
                self.limit(store, set, &store.lower::<B>(other))?;
            }
        }
        Ok(Status::Fixpoint)
    }
}

impl<B: Bits> Packing<B> {
    /// Explains that two sets have more than `most` elements in common.
    fn shares_too_many(&self, why: &mut Reason, set: SetVar, other: SetVar) -> bool {
        why.suspect_element().is_none_or(|element| why.knows(other.contains(element))) && {
            let shared = why.bounds::<B>(set).0.and(&why.bounds(other).0);
            shared.len() > self.most && {
                let enough = shared.iter().take(self.most as usize + 1);
                why.cite(enough.flat_map(|element| [set, other].map(|it| it.contains(element))))
            }
        }
    }

    /// Explains that a set cannot find enough elements outside the other.
    fn must_share_too_many(&self, why: &mut Reason, set: SetVar, other: SetVar) -> bool {
        let outside = why.upper(set).minus(&why.lower(other));
        let largest = outside.len().saturating_add(self.most).min(u32::MAX.into()) as i64;
        let is_barred =
            |why: &mut Reason, e| why.cite([set.lacks(e)]) || why.cite([other.contains(e)]);
        why.attempt(|why| {
            why.cite([SizeAbove(set, largest)])
                && why
                    .universe(&[set])
                    .is_some_and(|all| all.minus(&outside).iter().all(|e| is_barred(why, e)))
        })
    }
}

impl<B: Bits> Propagator for Packing<B> {
    fn subscribe(&self, watch: &mut Watch) {
        for (tag, &(set, _)) in self.sets.iter().enumerate() {
            watch.tag(tag).on(set, Event::BOUNDS | Event::CARD_MIN);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let shares = |why: &mut Reason, test: fn(&Self, &mut Reason, SetVar, SetVar) -> bool| {
            self.sets.iter().any(|&(set, ref neighbours)| {
                why.may_blame(set) && neighbours.iter().any(|&other| test(self, why, set, other))
            })
        };
        shares(why, Self::shares_too_many) || shares(why, Self::must_share_too_many)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let root = rows.root;
        for &(set, ref neighbours) in self.sets.iter() {
            for &other in neighbours.iter().filter(|&&it| root.is_fixed(it)) {
                let theirs = rows.elements(&[other]).unwrap_or_default();
                rows.within(theirs.iter().map(|e| (1, set.contains(e))), (0, self.most.into()));
            }
        }
        false
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values, pairs};
    let harness = Harness::new().sets(3, 0..=2).rounds(60);
    let shared = |v: &Values, i: usize, j: usize| (&v.sets[i] & &v.sets[j]).len() as u64;
    harness
        .clone()
        .prunes_each(Pruning::SetBounds, pairs(3), |(i, j), v| shared(v, i, j) <= 1)
        .check(|v| (0..3).all(|i| shared(v, i, (i + 1) % 3) <= 1), |v| at_most_one(&v.sets));
    for most in [0, 2, u64::MAX] {
        harness
            .clone()
            .prunes_each(Pruning::SetBounds, [0, 2], |k, v| shared(v, k, 1) <= most)
            .check(
                |v| shared(v, 0, 1) <= most && shared(v, 1, 2) <= most,
                |v| share_at_most([(v.sets[0], v.sets[1]), (v.sets[2], v.sets[1])], most),
            );
    }
}
