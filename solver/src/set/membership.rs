//! `x ∈ set` and `x ∉ set`

use std::marker::PhantomData;

use crate::logic::{Decidable, post_decidable};
use crate::{
    Bits, BoolVar, Constraint, Decision, Domains, Event, IntVar, Propagation, Propagator, Reason,
    Reification, Rows, SetVar, Space, Status, Store, Watch, with_bits,
};

/// `x ∈ set`. Its [`negation`](Constraint::negation) is `x ∉ set`.
pub fn member(x: IntVar, set: SetVar) -> impl Constraint {
    Membership { x, set }
}

impl SetVar {
    /// `element ∈ self`
    pub fn contains(self, element: i64) -> Decision {
        Decision::Include(self, element)
    }

    /// `element ∉ self`
    pub fn lacks(self, element: i64) -> Decision {
        Decision::Exclude(self, element)
    }
}

#[derive(Clone, Copy)]
struct Membership {
    x: IntVar,
    set: SetVar,
}

impl Constraint for Membership {
    fn post(self, space: &mut Space) {
        with_bits!(space.width([self.set]), B => space.post(Member::<B>(self, PhantomData)));
    }

    fn post_negation(self, space: &mut Space) {
        with_bits!(space.width([self.set]), B => space.post(NotMember::<B>(self, PhantomData)));
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        if let Some(element) = space.fixed(self.x) {
            return self.set.contains(element).post_reified(space, b, mode);
        }
        with_bits!(space.width([self.set]), B => {
            let member = Member::<B>(self, PhantomData);
            post_decidable(space, (b, mode), member, NotMember::<B>(self, PhantomData));
        });
    }
}

#[derive(Clone)]
struct Member<B>(Membership, PhantomData<B>);

impl<B: Bits> Propagator for Member<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.0.x, Event::FIXED);
        watch.on(self.0.set, Event::UPPER);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Membership { x, set } = self.0;
        store.keep_values(x, &store.upper::<B>(set))?;
        store.card_at_least(set, 1)?;
        if let Some(element) = store.fixed(x) {
            store.include(set, element)?;
        }
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(x) || store.is_fixed(set)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Membership { x, set } = self.0;
        why.cite([Decision::SizeAtMost(set, 0)]) || has_each_value(why, x, |value| set.lacks(value))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        each_value(rows, self.0.x, |value| self.0.set.contains(value))
    }
}

impl<B: Bits> Decidable for Member<B> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        let Membership { x, set } = self.0;
        let values = domains.values::<B>(x);
        if !values.intersects(&domains.upper(set)) {
            return Some(false);
        }
        (values.and(&domains.lower(set)).len() == domains.size(x)).then_some(true)
    }

    fn watch_truth(&self, watch: &mut Watch) {
        watch.on(self.0.x, Event::ANY);
        watch.on(self.0.set, Event::BOUNDS);
    }
}

#[derive(Clone)]
struct NotMember<B>(Membership, PhantomData<B>);

impl<B: Bits> Propagator for NotMember<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.0.x, Event::FIXED);
        watch.on(self.0.set, Event::LOWER);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Membership { x, set } = self.0;
        store.remove_values(x, &store.lower::<B>(set))?;
        if let Some(element) = store.fixed(x) {
            store.exclude(set, element)?;
        }
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(x) || store.is_fixed(set)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        has_each_value(why, self.0.x, |value| self.0.set.contains(value))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        each_value(rows, self.0.x, |value| self.0.set.lacks(value))
    }
}

/// States that a fact holds for the value of `x`. Under a condition, the clauses would prune less
/// than the propagator.
fn each_value(rows: &mut Rows, x: IntVar, fact: impl Fn(i64) -> Decision) -> bool {
    let values = rows.values(x);
    values
        .is_some_and(|all| all.iter().all(|it| rows.any_of([Decision::NotEqual(x, it), fact(it)])))
        && rows.is_unconditional()
}

/// Explains that a fact holds for each value of `x`.
pub(super) fn has_each_value(why: &mut Reason, x: IntVar, fact: impl Fn(i64) -> Decision) -> bool {
    let values = why.domain(x);
    values.len() <= Reason::MOST_FACTS
        && why.cite(values.iter().map(fact))
        && why.cite_domain(x.into())
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let harness =
        Harness::new().prunes(Pruning::Domains).sets(1, 0..=3).ints(1, [-1, 0, 1, 3, 64, 1 << 40]);
    harness.check(|v| v.sets[0].contains(&v.ints[0]), |v| member(v.ints[0], v.sets[0]));
    harness.check(|v| !v.sets[0].contains(&v.ints[0]), |v| member(v.ints[0], v.sets[0]).negation());
    harness.clone().bools(1).check(
        |v| v.sets[0].contains(&v.ints[0]) == v.bools[0],
        |v| member(v.ints[0], v.sets[0]).iff(v.bools[0]),
    );
    harness.check(|v| v.sets[0].contains(&2), |v| v.sets[0].contains(2));
    harness.check(|v| !v.sets[0].contains(&64), |v| v.sets[0].lacks(64));
}
