//! `whole = ⋃ { options[i] | i ∈ indices }`

use std::marker::PhantomData;

use super::on_sets;
use crate::{Bits, Constraint, Cost, Event, Propagation, Propagator, SetVar, Status, Store, Watch};

/// `whole = ⋃ { options[i] | i ∈ indices }`, counting from 0.
pub fn select_union(options: &[SetVar], indices: SetVar, whole: SetVar) -> impl Constraint + use<> {
    let options = options.to_vec();
    on_sets!(options.iter().copied().chain([indices, whole]), B => {
        SelectUnion::<B> { options, indices, whole, bits: PhantomData }
    })
}

#[derive(Clone)]
struct SelectUnion<B> {
    options: Vec<SetVar>,
    indices: SetVar,
    whole: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for SelectUnion<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.indices, self.whole], Event::BOUNDS);
        watch.on_each(&self.options, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { indices, whole, .. } = *self;
        store.keep_only(indices, &B::range(0, self.options.len() as i64 - 1))?;
        let (mut possible, mut shared) = (B::default(), B::default());
        for i in store.upper::<B>(indices).iter() {
            let option = self.options[i as usize];
            if !store.lower::<B>(option).is_subset(&store.upper(whole)) {
                store.exclude(indices, i)?;
                continue;
            }
            if store.must_contain(indices, i) {
                store.include_all(whole, &store.lower::<B>(option))?;
                store.keep_only(option, &store.upper::<B>(whole))?;
            }
            let upper = store.upper::<B>(option);
            shared = shared.or(&possible.and(&upper));
            possible = possible.or(&upper);
        }
        store.keep_only(whole, &possible)?;

        // What the whole must hold and only one option can supply selects that option.
        let needed = store.lower::<B>(whole).minus(&shared);
        for i in store.upper::<B>(indices).iter() {
            let option = self.options[i as usize];
            let supplied = needed.and(&store.upper(option));
            if !supplied.is_empty() {
                store.include(indices, i)?;
                store.include_all(option, &supplied)?;
            }
        }
        Ok(Status::Active)
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let is_chosen = |v: &Values, i: usize| v.sets[0].contains(&(i as i64));
    Harness::new()
        .prunes_each(Pruning::SetBounds, 0..2, |i, v| {
            !is_chosen(v, i) || v.sets[2 + i].is_subset(&v.sets[1])
        })
        .prunes_each(Pruning::SetBounds, 0..3, |e, v| {
            !v.sets[1].contains(&e) || (0..2).any(|i| is_chosen(v, i) && v.sets[2 + i].contains(&e))
        })
        .sets(4, 0..=2)
        .check(
            |v| {
                let chosen = v.sets[0].iter().map(|&i| v.sets[2..].get(i as usize));
                let chosen: Option<Vec<_>> = chosen.collect();
                chosen
                    .is_some_and(|sets| v.sets[1] == sets.into_iter().flatten().copied().collect())
            },
            |v| select_union(&v.sets[2..], v.sets[0], v.sets[1]),
        );
}
