//! `whole = ⋃ parts` and `whole = ⨄ parts`

use std::marker::PhantomData;

use smallvec::SmallVec;

use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, Propagation, Propagator, Reason, Rows, SetVar, Status,
    Store, Watch, with_bits,
};

type Parts = SmallVec<[SetVar; 6]>;

/// `whole = ⋃ parts`
pub fn union(parts: impl IntoIterator<Item = SetVar>, whole: SetVar) -> impl Constraint {
    posting(parts.into_iter().collect(), whole, false)
}

/// `whole = ⨄ parts`: the parts are a partition of the whole, though they may be empty.
pub fn disjoint_union(parts: impl IntoIterator<Item = SetVar>, whole: SetVar) -> impl Constraint {
    posting(parts.into_iter().collect(), whole, true)
}

fn posting(mut parts: Parts, whole: SetVar, is_disjoint: bool) -> impl Constraint {
    crate::constraint::posting(move |space| {
        parts.retain(|part| space.card_max(*part) > 0);
        with_bits!(space.width(parts.iter().copied().chain([whole])), B => match is_disjoint {
            true => space.post(Union::<B, true> { parts, whole, bits: PhantomData }),
            false => space.post(Union::<B, false> { parts, whole, bits: PhantomData }),
        })
    })
}

#[derive(Clone)]
struct Union<B, const DISJOINT: bool> {
    parts: Parts,
    whole: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits, const DISJOINT: bool> Union<B, DISJOINT> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let whole = self.whole;
        let (mut certain, mut possible, mut shared) = (B::default(), B::default(), B::default());
        let (mut least, mut most, mut fixed) = (0, 0, true);
        for &part in &self.parts {
            let (lower, upper) = (store.lower::<B>(part), store.upper::<B>(part));
            if DISJOINT && certain.intersects(&lower) {
                return Err(Conflict);
            }
            certain = certain.or(&lower);
            shared = shared.or(&possible.and(&upper));
            possible = possible.or(&upper);
            let size = store.card_min(part);
            least = if DISJOINT { least + size } else { least.max(size) };
            most += store.card_max(part) - if DISJOINT { 0 } else { lower.len() };
            fixed &= store.is_fixed(part);
        }
        store.include_all(whole, &certain)?;
        store.keep_only(whole, &possible)?;
        if fixed {
            return Ok(Status::Entailed);
        }
        // An element that several parts have counts once.
        most += if DISJOINT { 0 } else { certain.len() };
        store.card_at_least(whole, least)?;
        store.card_at_most(whole, most)?;

        let version = store.version();
        let allowed = store.upper::<B>(whole);
        // What the whole must hold and only one part can supply.
        let needed = store.lower::<B>(whole).minus(&shared);
        let (room, surplus) = (store.card_max(whole) - least, most - store.card_min(whole));
        for &part in &self.parts {
            if store.is_fixed(part) {
                continue;
            }
            let (min, max) = (store.card_min(part), store.card_max(part));
            store.keep_only(part, &allowed)?;
            store.include_all(part, &needed.and(&store.upper(part)))?;
            if DISJOINT {
                store.exclude_all(part, &certain.minus(&store.lower(part)))?;
            }
            store.card_at_most(part, if DISJOINT { min + room } else { least + room })?;
            store.card_at_least(part, max.saturating_sub(surplus))?;
        }
        Ok(if store.version() == version { Status::Fixpoint } else { Status::Active })
    }
}

impl<B: Bits, const DISJOINT: bool> Propagator for Union<B, DISJOINT> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.parts, Event::ANY);
        watch.on(self.whole, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        // A partition of small sets counts no bits.
        if DISJOINT && B::WORDS == 1 {
            return self.prune(store);
        }
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (parts, whole) = (&self.parts[..], &[self.whole][..]);
        why.has_element(whole, parts)
            || parts.chunks(1).any(|part| why.has_element(part, whole))
            || DISJOINT && why.overlap(parts)
            || why.outnumber(whole, parts)
            || parts
                .chunks(if DISJOINT { parts.len().max(1) } else { 1 })
                .any(|parts| why.outnumber(parts, whole))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let (parts, whole) = (&self.parts[..], self.whole);
        rows.each_element(&[parts, &[whole][..]].concat(), |rows, e| {
            let terms =
                parts.iter().map(|part| (1, part.contains(e))).chain([(-1, whole.contains(e))]);
            rows.within(terms, (0, if DISJOINT { 0 } else { i128::MAX }))
                && (DISJOINT
                    || parts.iter().all(|part| rows.any_of([part.lacks(e), whole.contains(e)])))
        })
    }

    fn cost(&self) -> Cost {
        if self.parts.len() <= 3 { Cost::Constant } else { Cost::Linear }
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    for count in 0..=3 {
        let harness = Harness::new().sets(count + 1, 0..=2).prunes(Pruning::SetBounds);
        let sizes = |v: &Values| (v.sets[0].len(), v.sets[1..].iter().flatten().count());
        let covers = |v: &Values| v.sets[0] == v.sets[1..].iter().flatten().copied().collect();
        harness
            .clone()
            .prunes_part(Pruning::Cardinalities, |v| sizes(v).0 <= sizes(v).1)
            .prunes_each(Pruning::Cardinalities, 1..=count, |k, v| {
                v.sets[k].len() <= v.sets[0].len()
            })
            .check(covers, |v| union(v.sets[1..].to_vec(), v.sets[0]));
        harness.prunes_both_ways(Pruning::Cardinalities, |v| Some(sizes(v))).check(
            |v| covers(v) && sizes(v).0 == sizes(v).1,
            |v| disjoint_union(v.sets[1..].to_vec(), v.sets[0]),
        );
    }
}
