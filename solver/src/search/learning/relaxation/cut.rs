//! `Σ factor · column + constant ≤ 0`, on bounds.

use super::program::Column;
use crate::search::learning::arguments::spare;
use crate::search::learning::history::Cause;
use crate::search::learning::journal::Journal;
use crate::search::learning::literals::Literal;
use crate::search::learning::rows::Quantity;
use crate::{Decision, Store};

/// What a cut's inferences rest on.
#[derive(Clone)]
pub(super) struct Cut {
    pub level: usize,
    /// Facts, each with what it has added to the least sum since the root, least first.
    premises: Vec<(i128, Decision)>,
    /// By inference, the least sum if its opposite held.
    excesses: Vec<i128>,
}

impl Cut {
    /// Takes each term with the bounds of its column. The error is a conflict, and there is no cut
    /// if nothing follows.
    pub fn propagate(
        terms: impl Iterator<Item = (i128, Column, (i64, i64))>,
        constant: i128,
        number: usize,
        journal: &mut Journal,
        store: &mut Store,
    ) -> Result<Option<Self>, Vec<Literal>> {
        let terms: Vec<_> = terms.collect();
        let cheaper = |factor: i128, (min, max)| if factor > 0 { min } else { max };
        let least = terms.iter().map(|it| it.0 * i128::from(cheaper(it.0, it.2)));
        let least = least.sum::<i128>() + constant;
        let is_limited =
            |it: &&(i128, _, (i64, i64))| least + it.0.abs() * i128::from(it.2.1 - it.2.0) > 0;
        if least <= 0 && !terms.iter().any(|it| is_limited(&it)) {
            return Ok(None);
        }
        // That a column is no cheaper than a value.
        let reaches = |journal: &Journal, factor, column, value: i64| match (column, factor > 0) {
            (Quantity::Int(x), true) => Decision::Above(x, value - 1),
            (Quantity::Int(x), false) => Decision::AtMost(x, value),
            (Quantity::Fact(it), holds) => journal.literals.fact(if holds { it } else { !it }),
        };
        let premises = terms.iter().filter_map(|&(factor, column, bounds)| {
            let (root, value) = (&journal.history.root, cheaper(factor, bounds));
            let given = match column {
                Quantity::Int(x) => (root.min(x), root.max(x)),
                Quantity::Fact(it) if bounds.0 == bounds.1 && journal.level(it) == 0 => bounds,
                Quantity::Fact(_) => (0, 1),
            };
            let gain = factor * i128::from(value - cheaper(factor, given));
            (gain > 0).then(|| (gain, reaches(journal, factor, column, value)))
        });
        let (level, premises) = (journal.decisions.len(), premises.collect());
        let mut cut = Self { level, premises, excesses: Vec::new() };
        cut.premises.sort_unstable_by_key(|premise| premise.0);
        if least > 0 {
            cut.excesses.push(least);
            return Err(cut.reason(0).map(|fact| journal.literal(fact)).collect());
        }
        for &(factor, column, bounds) in terms.iter().filter(is_limited) {
            let steps = -least / factor.abs() + 1;
            let too_far = cheaper(factor, bounds) + (factor.signum() * steps) as i64;
            let fact = !reaches(journal, factor, column, too_far);
            // An earlier inference may have settled it, by the size of a set or the like.
            if fact.truth(store).is_none() {
                let cause = Cause::Cut { cut: number as u32, inference: cut.excesses.len() as u32 };
                cut.excesses.push(least + factor.abs() * steps);
                let literal = journal.literals.of(fact);
                journal.assert(store, literal, cause);
            }
        }
        Ok(Some(cut))
    }

    pub fn reason(&self, inference: usize) -> impl Iterator<Item = Decision> {
        spare(&self.premises, &mut (self.excesses[inference] - 1))
    }
}
