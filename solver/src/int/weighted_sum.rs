//! `total = Σ weightsᵢ[xᵢ]`, pruning the values that would take the sum out of `total`'s bounds.

use std::sync::Arc;

use crate::Decision::{Above, AtMost};
use crate::constraint::posting;
use crate::{
    Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, Status, Store, Watch,
};

/// Each variable picks one of its weights, counting from 0, and the picks add up to `total`.
pub fn weighted_sum(
    terms: impl IntoIterator<Item = (IntVar, Vec<i32>)>,
    total: IntVar,
) -> impl Constraint {
    let propagator = WeightedSum { terms: terms.into_iter().collect(), total, ranges: Vec::new() };
    posting(move |space| space.post(propagator))
}

#[derive(Clone)]
struct WeightedSum {
    terms: Arc<[(IntVar, Vec<i32>)]>,
    total: IntVar,
    /// The least and the greatest remaining weight of each term.
    ranges: Vec<(i64, i64)>,
}

impl WeightedSum {
    /// Explains that the picks times `sign` add up to too much.
    fn exceeds(&self, why: &mut Reason, sign: i64) -> bool {
        let costs = |weights: &[i32]| {
            weights.iter().map(|&it| sign * i64::from(it)).zip(0..).collect::<Vec<_>>()
        };
        let least = |(x, weights): &(IntVar, Vec<i32>)| {
            costs(weights).into_iter().filter(|it| why.allows(*x, it.1)).map(|it| it.0).min()
        };
        let Some(leasts) = self.terms.iter().map(least).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let sum: i64 = leasts.iter().sum();
        why.cite([if sign > 0 { AtMost(self.total, sum - 1) } else { Above(self.total, -sum) }])
            && self.terms.iter().zip(leasts).all(|((x, weights), least)| {
                let cheaper = costs(weights).into_iter().filter(|it| it.0 < least);
                why.cite_outside(*x, &cheaper.map(|it| it.1).collect())
            })
    }
}

impl Propagator for WeightedSum {
    fn subscribe(&self, watch: &mut Watch) {
        self.terms.iter().for_each(|&(x, _)| watch.on(x, Event::ANY));
        watch.on(self.total, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.ranges.clear();
        let (mut least, mut most) = (0, 0);
        for (x, weights) in self.terms.iter() {
            store.at_least(*x, 0)?;
            store.at_most(*x, weights.len() as i64 - 1)?;
            let (mut low, mut high) = (i64::MAX, i64::MIN);
            for value in store.mask(*x).iter() {
                (low, high) = (low.min(weights[value].into()), high.max(weights[value].into()));
            }
            self.ranges.push((low, high));
            (least, most) = (least + low, most + high);
        }
        store.at_least(self.total, least)?;
        store.at_most(self.total, most)?;

        let (loss, gain) = (most - store.min(self.total), store.max(self.total) - least);
        for ((x, weights), &(low, high)) in self.terms.iter().zip(&self.ranges) {
            if high - low > loss.min(gain) {
                let fits =
                    |&value: &usize| (high - loss..=low + gain).contains(&weights[value].into());
                store.keep_mask(*x, &store.mask(*x).iter().filter(fits).collect())?;
            }
        }
        Ok(Status::Active.unless_entailed(least == most))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        [1, -1].into_iter().any(|sign| why.attempt(|why| self.exceeds(why, sign)))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let weights = [vec![2, -1, 0], vec![1, 1], vec![0, 3, -2, 1]];
    let pick = |(weights, &x): (&Vec<i32>, &i64)| weights.get(x as usize).map(|&w| i64::from(w));
    let sum = |v: &Values| weights.iter().zip(&v.ints).map(pick).sum::<Option<i64>>();
    Harness::new()
        .prunes_both_ways(Pruning::Domains, |v| Some((sum(v)?, v.ints[3])))
        .ints(3, -1..=3)
        .ints(1, -2..=5)
        .check(
            |v| sum(v) == Some(v.ints[3]),
            |v| weighted_sum(v.ints.clone().into_iter().zip(weights.clone()), v.ints[3]),
        );
}
