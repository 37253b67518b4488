//! Counting: the sum over a subgraph's splits of the product over their parts, memoised.

use std::time::Instant;

use hashbrown::HashMap;
use num_bigint::BigUint;
use valenz_solver::Mask;

use super::split::Net;

/// How much work a count may take. A chart can be exponentially larger than its graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ChartLimit {
    /// The most splits to try. In a graph of more than 64 fragments, each counts once for every
    /// 64, so that this bounds both time and memory.
    pub splits: u64,
    /// When to give up.
    pub deadline: Option<Instant>,
}

impl Default for ChartLimit {
    fn default() -> Self {
        Self { splits: 30_000_000, deadline: None }
    }
}

/// The count was given up at its [`ChartLimit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the chart is too large to count within the limit")]
#[non_exhaustive]
pub struct TooLarge;

/// A subgraph whose count is under way.
struct Open {
    subgraph: Mask,
    /// The parts of its splits that have not been multiplied in yet, last first.
    parts: Vec<Mask>,
    /// How many of those parts each split has.
    arities: Vec<usize>,
    product: Count,
    sum: Count,
}

pub(super) fn count(net: &Net, limit: ChartLimit) -> Result<BigUint, TooLarge> {
    let weight = net.below.len().div_ceil(64) as u64;
    let (mut budget, mut agenda) = (limit.splits, Vec::new());
    let mut chart = HashMap::<Mask, Count>::new();
    let mut open = |subgraph: Mask| {
        let (mut parts, mut arities) = (Vec::new(), Vec::new());
        for top in net.sources(&subgraph) {
            budget = budget.checked_sub(weight).ok_or(TooLarge)?;
            if net.split(&subgraph, top, &mut parts, &mut agenda) {
                arities.push(net.below[top].len());
            }
        }
        if limit.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(TooLarge);
        }
        Ok(Open { subgraph, parts, arities, product: Count::ONE, sum: Count::ZERO })
    };

    let (mut current, mut waiting) = (open(net.whole())?, Vec::new());
    loop {
        match (current.arities.last_mut(), current.parts.last()) {
            (Some(left @ 1..), Some(part)) => {
                if let Some(count) = chart.get(part) {
                    current.product.multiply(count);
                    current.parts.pop();
                    *left -= 1;
                } else {
                    let inner = open(part.clone())?;
                    waiting.push(std::mem::replace(&mut current, inner));
                }
            }
            (Some(_), _) => {
                current.sum.add(&std::mem::replace(&mut current.product, Count::ONE));
                current.arities.pop();
            }
            (None, _) => {
                let Some(outer) = waiting.pop() else { return Ok(current.sum.to_big()) };
                let done = std::mem::replace(&mut current, outer);
                chart.insert(done.subgraph, done.sum);
            }
        }
    }
}

/// A natural number that allocates only beyond 64 bits.
enum Count {
    Small(u64),
    Big(BigUint),
}

impl Count {
    const ZERO: Self = Self::Small(0);
    const ONE: Self = Self::Small(1);

    fn add(&mut self, other: &Self) {
        *self = self.combine(other, u64::checked_add, |a, b| a + b);
    }

    fn multiply(&mut self, other: &Self) {
        *self = self.combine(other, u64::checked_mul, |a, b| a * b);
    }

    fn combine(
        &self,
        other: &Self,
        small: impl Fn(u64, u64) -> Option<u64>,
        big: impl Fn(BigUint, BigUint) -> BigUint,
    ) -> Self {
        if let (&Self::Small(a), &Self::Small(b)) = (self, other)
            && let Some(result) = small(a, b)
        {
            return Self::Small(result);
        }
        Self::Big(big(self.to_big(), other.to_big()))
    }

    fn to_big(&self) -> BigUint {
        match self {
            Self::Small(value) => (*value).into(),
            Self::Big(value) => value.clone(),
        }
    }
}
