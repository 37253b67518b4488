//! An index selects which sets must, and which may, have elements: valency (Duchier, section 4.3).

use crate::{
    Constraint, Event, IntVar, Mask, Propagation, Propagator, SetVar, Status, Store, Watch,
};

/// How the value of an index bears on one set.
#[derive(Clone, Debug)]
pub struct Occupancy {
    set: SetVar,
    required: Mask,
    permitted: Mask,
}

impl Occupancy {
    /// `index ∈ required ⇒ set ≠ ∅` and `set ≠ ∅ ⇒ index ∈ permitted`
    pub fn new(set: SetVar, required: Mask, permitted: Mask) -> Self {
        Self { set, required, permitted }
    }
}

/// Each of the rules holds for `index`. Both sides are pruned.
pub fn select_occupancy(index: IntVar, rules: Vec<Occupancy>) -> impl Constraint {
    crate::constraint::posting(move |space| space.post_eagerly(SelectOccupancy { index, rules }))
}

#[derive(Clone)]
struct SelectOccupancy {
    index: IntVar,
    rules: Vec<Occupancy>,
}

impl Propagator for SelectOccupancy {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.index, Event::ANY);
        self.rules.iter().for_each(|rule| watch.on(rule.set, Event::CARD_MIN));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        for Occupancy { set, required, permitted } in &self.rules {
            if store.card_min(*set) > 0 {
                store.keep_mask(self.index, permitted)?;
            } else if store.card_max(*set) == 0 {
                store.remove_mask(self.index, required)?;
            }
        }
        let (version, mut entailed) = (store.version(), true);
        for Occupancy { set, required, permitted } in &self.rules {
            if store.card_min(*set) > 0 || store.card_max(*set) == 0 {
                continue;
            }
            let (may_require, may_not_require) = store.overlap(self.index, required);
            let (may_permit, may_forbid) = store.overlap(self.index, permitted);
            if !may_permit {
                store.card_at_most(*set, 0)?;
            }
            if !may_not_require {
                store.card_at_least(*set, 1)?;
            }
            entailed &= !may_require && !may_forbid;
        }
        let changed = store.version() != version;
        Ok(if changed { Status::Active } else { Status::Fixpoint.unless_entailed(entailed) })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let masks = [(&[0, 1][..], &[0, 1, 2][..]), (&[1, 70], &[1, 3, 70]), (&[2], &[0, 3])]
        .map(|(a, b)| [a, b].map(|values| values.iter().copied().collect::<Mask>()));
    let has = |v: &Values, k: usize, side: usize| masks[k][side].contains(v.ints[0] as usize);
    Harness::new()
        .prunes_each(Pruning::Domains, 0..3, |k, v| !has(v, k, 0) || !v.sets[k].is_empty())
        .prunes_each(Pruning::Domains, 0..3, |k, v| has(v, k, 1) || v.sets[k].is_empty())
        .ints(1, [0, 1, 2, 3, 70])
        .sets(3, 0..=1)
        .check(
            |v| {
                v.sets.iter().zip(&masks).all(|(set, [required, permitted])| match set.is_empty() {
                    true => !required.contains(v.ints[0] as usize),
                    false => permitted.contains(v.ints[0] as usize),
                })
            },
            |v| {
                let rules = v.sets.iter().zip(masks.clone());
                select_occupancy(
                    v.ints[0],
                    rules.map(|(&s, [a, b])| Occupancy::new(s, a, b)).collect(),
                )
            },
        );
}
