//! `a < b` and `a ≤ b`, comparing the sorted lists of elements: `{} < {1} < {1, 2} < {2}`.
//!
//! Let `e` be the least element that is in just one of the sets. If it is in `a`, then `a < b` when
//! `b` has a greater element. If it is in `b`, then `a < b` when `a` has no greater element.
//!
//! It prunes the least element on which the sets may differ, and no later one.

use std::marker::PhantomData;

use super::on_sets;
use crate::Decision::SizeAbove;
use crate::constraint::negatable;
use crate::{
    Bits, Conflict, Constraint, Event, Propagation, Propagator, Reason, SetVar, Status, Store,
    Watch,
};

/// `a < b` as sorted lists of elements, which is MiniZinc's order.
pub fn less(a: SetVar, b: SetVar) -> impl Constraint {
    negatable(ordered(a, b, true), ordered(b, a, false))
}

/// `a ≤ b` as sorted lists of elements, which is MiniZinc's order.
pub fn less_or_equal(a: SetVar, b: SetVar) -> impl Constraint {
    negatable(ordered(a, b, false), ordered(b, a, true))
}

fn ordered(a: SetVar, b: SetVar, strict: bool) -> impl Constraint {
    on_sets!([a, b], B => Less::<B> { a, b, strict, bits: PhantomData })
}

#[derive(Clone)]
struct Less<B> {
    a: SetVar,
    b: SetVar,
    strict: bool,
    bits: PhantomData<B>,
}

/// Where an element can be, if the sets agree on all lesser ones and `a` is to come first.
struct Options {
    only_a: bool,
    only_b: bool,
    both: bool,
    neither: bool,
}

impl<B: Bits> Less<B> {
    /// `shared` bounds the number of lesser elements that the sets have.
    fn options(&self, store: &Store, element: i64, shared: (u64, u64)) -> Options {
        let Self { a, b, .. } = *self;
        let [in_a, in_b] = [a, b].map(|set| store.membership(set, element));
        let allows = |x: bool, y: bool| in_a != Some(!x) && in_b != Some(!y);
        let b_may_go_on =
            || store.upper::<B>(b).last() > Some(element) && store.card_max(b) > shared.0;
        let a_may_end =
            || store.card_min(a) <= shared.1 && store.lower::<B>(a).last() < Some(element);
        Options {
            only_a: allows(true, false) && b_may_go_on(),
            only_b: allows(false, true) && a_may_end(),
            both: allows(true, true),
            neither: allows(false, false),
        }
    }

    /// Whether the elements that follow can still put `a` first.
    fn may_follow(&self, store: &Store, mut rest: impl Iterator<Item = i64>, shared: u64) -> bool {
        let verdict = rest.find_map(|element| {
            let Options { only_a, only_b, both, neither } =
                self.options(store, element, (shared, u64::MAX));
            (only_a || only_b || !(both || neither)).then_some(only_a || only_b)
        });
        verdict.unwrap_or(!self.strict)
    }
}

impl<B: Bits> Propagator for Less<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { a, b, strict, .. } = *self;
        if a == b {
            return if strict { Err(Conflict) } else { Ok(Status::Entailed) };
        }
        let common = store.lower::<B>(a).and(&store.lower(b));
        let contested = store.upper::<B>(a).or(&store.upper(b)).minus(&common);
        let Some(element) = contested.first() else {
            return if strict { Err(Conflict) } else { Ok(Status::Entailed) };
        };
        let shared = common.between(i64::MIN, element).len();
        let Options { only_a, only_b, both, neither } =
            self.options(store, element, (shared, shared));
        let may_agree =
            (both || neither) && self.may_follow(store, contested.iter().skip(1), shared);
        let (both, neither) = (both && may_agree, neither && may_agree);
        for (set, may_have, may_lack) in
            [(a, only_a || both, only_b || neither), (b, only_b || both, only_a || neither)]
        {
            if !may_have {
                store.exclude(set, element)?;
            }
            if !may_lack {
                store.include(set, element)?;
            }
        }
        match (only_a, only_b, may_agree) {
            (true, false, false) => store.card_at_least(b, shared + 1)?,
            (false, true, false) => store.card_at_most(a, shared)?,
            _ => return Ok(Status::Active),
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { a, b, strict, .. } = *self;
        let (Some(all), last) = (why.universe(&[a, b]), why.lower(a).last()) else { return false };
        // The sets can share so many of the elements so far.
        let mut shared = 0;
        for e in all.iter() {
            let is_not_only_b = why.cite([SizeAbove(a, shared)])
                || why.cite([b.lacks(e)])
                || why.cite([a.contains(e)])
                || last.is_some_and(|last| last > e && why.cite([a.contains(last)]));
            if !is_not_only_b || why.cite([a.lacks(e), b.contains(e)]) {
                return is_not_only_b;
            } else if why.cite([a.lacks(e)]) {
                continue;
            } else if !why.cite([b.contains(e)]) {
                return false;
            }
            shared += 1;
        }
        strict
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Variables};
    for strict in [true, false] {
        let decides_the_first = |domains: &crate::Domains, v: &Variables| {
            let values = |set| {
                let all = (0..16).map(|bits| Vec::from_iter((0..4).filter(|e| bits >> e & 1 == 1)));
                all.filter(move |it| {
                    (0..4).all(|e| domains.membership(set, e) != Some(!it.contains(&e)))
                })
            };
            let pairs =
                values(v.sets[0]).flat_map(|a| values(v.sets[1]).map(move |b| [a.clone(), b]));
            let pairs: Vec<_> = pairs.filter(|[a, b]| a < b || !strict && a == b).collect();
            let known = |e| [0, 1].map(|k| domains.membership(v.sets[k], e));
            (0..4).find(|&e| known(e)[0].is_none() || known(e)[0] != known(e)[1]).is_none_or(|e| {
                let occurs = |k: usize, member| pairs.iter().any(|it| it[k].contains(&e) == member);
                (0..2).all(|k| known(e)[k].is_some() || occurs(k, true) && occurs(k, false))
            })
        };
        let harness = Harness::new().sets(2, 0..=3).rounds(200).leaves(decides_the_first);
        match strict {
            true => harness.check(|v| v.sets[0] < v.sets[1], |v| less(v.sets[0], v.sets[1])),
            false => {
                harness.check(|v| v.sets[0] <= v.sets[1], |v| less_or_equal(v.sets[0], v.sets[1]))
            }
        }
    }
}
