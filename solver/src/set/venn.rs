//! `size = |a ∘ b|`, with no variable for `a ∘ b`.
//!
//! It counts the three regions of the Venn diagram. The sets' bounds limit each count, and so do
//! `|a| = both + only_a`, `|b| = both + only_b` and the size. A region whose count is at a limit
//! settles its open elements. This prunes more than an operation and a cardinality do apart.

use std::marker::PhantomData;

use super::span::Span;
use super::{Amount, Operator, census, on_sets};
use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Event, Propagation, Propagator, Reason, Rows, SetVar, Status,
    Store, Watch,
};

/// `size = |a ∘ b|`
pub fn card_of(
    a: SetVar,
    operator: Operator,
    b: SetVar,
    size: impl Into<Amount>,
) -> impl Constraint {
    let size = size.into();
    on_sets!([a, b], B => Venn::<B> { a, b, operator, size, bits: PhantomData })
}

#[derive(Clone)]
struct Venn<B> {
    a: SetVar,
    b: SetVar,
    operator: Operator,
    size: Amount,
    bits: PhantomData<B>,
}

#[derive(Clone, Copy)]
struct Counts {
    both: Span,
    only_a: Span,
    only_b: Span,
    either: Span,
}

impl Counts {
    #[inline]
    fn size(&self, operator: Operator) -> Span {
        match operator {
            Operator::Union => self.either,
            Operator::Intersection => self.both,
            Operator::Difference => self.only_a,
            Operator::SymmetricDifference => {
                (self.only_a + self.only_b).meet(self.either - self.both)
            }
        }
    }

    /// What is left of the counts, given the sizes of `a`, `b` and `a ∘ b`.
    #[inline]
    fn narrowed(self, a: Span, b: Span, operator: Operator, size: Span) -> Self {
        let Self { mut both, mut only_a, mut only_b, mut either } = self;
        match operator {
            Operator::Union => either = either.meet(size),
            Operator::Intersection => both = both.meet(size),
            Operator::Difference => only_a = only_a.meet(size),
            Operator::SymmetricDifference => {
                both = both.meet((a + b - size).halved()).meet(either - size);
                only_a = only_a.meet(size - only_b);
                only_b = only_b.meet(size - only_a);
                either = either.meet(size + both);
            }
        }
        both = both.meet(a - only_a).meet(b - only_b).meet(a + b - either);
        only_a = only_a.meet(a - both).meet(either - b);
        only_b = only_b.meet(b - both).meet(either - a);
        either = either.meet(a + only_b).meet(b + only_a);
        Self { both, only_a, only_b, either }
    }
}

impl<B: Bits> Venn<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let Self { a, b, operator, size, .. } = *self;
        let (in_a, may_a) = (store.lower::<B>(a), store.upper::<B>(a));
        let (in_b, may_b) = (store.lower::<B>(b), store.upper::<B>(b));
        let by_bounds = Counts {
            both: Span::new(in_a.and(&in_b).len(), may_a.and(&may_b).len()),
            only_a: Span::new(in_a.minus(&may_b).len(), may_a.minus(&in_b).len()),
            only_b: Span::new(in_b.minus(&may_a).len(), may_b.minus(&in_a).len()),
            either: Span::new(in_a.or(&in_b).len(), may_a.or(&may_b).len()),
        };
        let possible = by_bounds.size(operator);
        size.narrow(store, possible)?;
        if size.accepts(possible) {
            return Ok(Status::Entailed);
        }

        let (card_a, card_b) = (Span::card(store, a), Span::card(store, b));
        let counts = by_bounds.narrowed(card_a, card_b, operator, size.span(store).meet(possible));
        let Counts { both, only_a, only_b, either } = counts;
        if both.is_empty() | only_a.is_empty() | only_b.is_empty() | either.is_empty() {
            return Err(Conflict);
        }
        size.narrow(store, counts.size(operator))?;

        for (this, in_this, may_this, other, in_other, may_other, only, only_by_bounds) in [
            (a, &in_a, &may_a, b, &in_b, &may_b, only_a, by_bounds.only_a),
            (b, &in_b, &may_b, a, &in_a, &may_a, only_b, by_bounds.only_b),
        ] {
            if both.high == by_bounds.both.low {
                store.exclude_all(this, &in_other.minus(in_this))?;
            }
            if both.low == by_bounds.both.high {
                store.include_all(this, &may_this.and(may_other))?;
            }
            if only.high == only_by_bounds.low {
                store.keep_only(this, &may_other.or(in_this))?;
                store.include_all(other, &in_this.and(may_other))?;
            }
            if only.low == only_by_bounds.high {
                let own = may_this.minus(in_other);
                store.include_all(this, &own)?;
                store.exclude_all(other, &own)?;
            }
            if either.high == by_bounds.either.low {
                store.keep_only(this, &in_this.or(in_other))?;
            }
            if either.low == by_bounds.either.high {
                store.include_all(this, &may_this.minus(may_other))?;
            }
            let card = both + only;
            store.card_at_least(this, card.low as u64)?;
            store.card_at_most(this, card.high as u64)?;
        }
        Ok(Status::Active)
    }
}

impl<B: Bits> Propagator for Venn<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b], Event::ANY);
        self.size.watch(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { a, b, operator, size, .. } = *self;
        census::explain::<B>(why, [a, b], operator, size)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let (Self { a, b, operator, size, .. }, root) = (self, rows.root);
        // Beside a constant, an element counts always, never, or by its place in the open set.
        let (open, fixed) = if root.is_fixed(*a) { (*b, *a) } else { (*a, *b) };
        let term = |e| {
            let theirs = root.must_contain(fixed, e);
            let counts = |ours| {
                if open == *a { operator.has(ours, theirs) } else { operator.has(theirs, ours) }
            };
            match (counts(false), counts(true)) {
                (true, true) => (1, fixed.contains(e)),
                (true, false) => (1, open.lacks(e)),
                (false, counts) => (i64::from(counts), open.contains(e)),
            }
        };
        root.is_fixed(fixed)
            && rows
                .elements(&[*a, *b])
                .is_some_and(|all| size.is_sum(rows, all.iter().map(term).filter(|it| it.0 != 0)))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let harness = Harness::new().sets(2, 0..=3).rounds(40).prunes(Pruning::SetBounds);
    for operator in Operator::ALL {
        let size = |v: &Values| operator.apply(&v.sets[0], &v.sets[1]).len() as i64;
        let by_sizes = |v: &Values| {
            let [a, b] = [0, 1].map(|k| v.sets[k].len() as i64);
            match operator {
                Operator::Intersection => v.ints[0] <= a && a + b - v.ints[0] <= 4,
                Operator::Difference => a - b <= v.ints[0] && v.ints[0] <= a,
                _ => v.ints[0] <= a + b,
            }
        };
        harness.clone().prunes_part(Pruning::Cardinalities, by_sizes).ints(1, -1..=4).check(
            |v| size(v) == v.ints[0],
            |v| card_of(v.sets[0], operator, v.sets[1], v.ints[0]),
        );
        for (low, high) in [(i64::MIN, 1), (2, 2), (3, i64::MAX)] {
            harness.clone().seed(high as u64 % 7).check(
                |v| (low..=high).contains(&size(v)),
                |v| card_of(v.sets[0], operator, v.sets[1], low..=high),
            );
        }
    }
}
