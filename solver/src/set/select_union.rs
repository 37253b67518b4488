//! `whole = ⋃ { options[i] | i ∈ indices }`

use std::marker::PhantomData;

use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, Propagation, Propagator, Reason, SetVar, Status, Store, Watch,
    with_bits,
};

/// `whole = ⋃ { options[i] | i ∈ indices }`, counting from 0.
pub fn select_union(options: &[SetVar], indices: SetVar, whole: SetVar) -> impl Constraint + use<> {
    let options = options.to_vec();
    posting(move |space| {
        let is_open = |&(i, _): &(i64, &SetVar)| space.may_contain(indices, i);
        let watched = (0..).zip(&options).filter(is_open).map(|(_, &option)| option).collect();
        with_bits!(space.width(options.iter().copied().chain([indices, whole])), B => {
            space.post(SelectUnion::<B> { options, watched, indices, whole, bits: PhantomData })
        })
    })
}

#[derive(Clone)]
struct SelectUnion<B> {
    options: Vec<SetVar>,
    /// The options that could still be selected when it was posted.
    watched: Vec<SetVar>,
    indices: SetVar,
    whole: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for SelectUnion<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.indices, self.whole], Event::BOUNDS);
        watch.on_each(&self.watched, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { indices, whole, .. } = *self;
        store.keep_only(indices, &B::range(0, self.options.len() as i64 - 1))?;
        let (allowed, selected) = (store.upper::<B>(whole), store.lower::<B>(indices));
        let (mut certain, mut possible, mut shared) = (B::default(), B::default(), B::default());
        let (version, mut is_settled) = (store.version(), true);
        for i in store.upper::<B>(indices).iter() {
            let option = self.options[i as usize];
            let lower = store.lower::<B>(option);
            if !lower.is_subset(&allowed) {
                store.exclude(indices, i)?;
                continue;
            }
            if selected.contains(i) {
                certain = certain.or(&lower);
                store.keep_only(option, &allowed)?;
            }
            let upper = store.upper::<B>(option);
            shared = shared.or(&possible.and(&upper));
            possible = possible.or(&upper);
            is_settled &= selected.contains(i) && upper == lower;
        }

        // What the whole must hold and only one option can supply selects that option.
        let needed = store.lower::<B>(whole).minus(&shared).minus(&certain);
        if !needed.is_empty() {
            for i in store.upper::<B>(indices).iter() {
                let option = self.options[i as usize];
                let supplied = needed.and(&store.upper(option));
                if !supplied.is_empty() {
                    store.include(indices, i)?;
                    store.include_all(option, &supplied)?;
                }
            }
        }

        // These two steps give the ones above nothing new.
        let status = if store.version() == version { Status::Fixpoint } else { Status::Active };
        store.include_all(whole, &certain)?;
        store.keep_only(whole, &possible)?;
        Ok(status.unless_entailed(is_settled))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref options, indices, whole, .. } = *self;
        let options = (0..).zip(options.iter().copied());
        let overflows = |why: &mut Reason, (i, option): (_, SetVar)| {
            why.cite([indices.contains(i)]) && {
                let element = why.bounds::<B>(option).0.minus(&why.bounds(whole).1).first();
                element.is_some_and(|e| why.cite([option.contains(e), whole.lacks(e)]))
            }
        };
        let lacks_source = |why: &mut Reason, e| {
            why.cite([whole.contains(e)])
                && options
                    .clone()
                    .all(|(i, option)| why.cite([option.lacks(e)]) || why.cite([indices.lacks(i)]))
        };
        let mut possible = B::default();
        for (_, option) in options.clone().filter(|it| !why.knows(indices.lacks(it.0))) {
            possible = possible.or(&why.bounds(option).1);
        }
        let unsupplied = why.bounds::<B>(whole).0.minus(&possible).first();
        unsupplied.is_some_and(|e| why.attempt(|why| lacks_source(why, e)))
            || options.clone().any(|option| why.attempt(|why| overflows(why, option)))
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
