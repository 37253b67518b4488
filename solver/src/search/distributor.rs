//! Distribution strategies: which variable to branch on, and how.

use std::sync::Arc;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::{Bits, Decision, Domains, IntVar, SetVar, Space, Var, with_bits};

/// Picks the next decision. A closure from `&Space` to `Option<Decision>` is one.
pub trait Distributor: Send + Sync + 'static {
    /// A decision that the space neither entails nor refutes, or `None` if this distributor has
    /// nothing left to decide in the space or below it.
    ///
    /// `cursor` starts at 0, and backtracking restores it. Use it to skip what is settled.
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision>;
}

impl<F: FnMut(&Space) -> Option<Decision> + Send + Sync + 'static> Distributor for F {
    fn decide(&mut self, space: &Space, _: &mut usize) -> Option<Decision> {
        self(space)
    }
}

/// Which open variable comes next. Ties go to the earliest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The first.
    #[default]
    InOrder,
    /// The integer with the fewest values, or the set with the fewest undecided elements.
    FirstFail,
    /// Any, at random.
    Random,
}

/// What is tried first. A set's values here are its undecided elements, which it tries to include.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Try {
    /// The least value.
    #[default]
    Min,
    /// The greatest value.
    Max,
    /// The lower half of an integer's range. A set tries its least element.
    LowerHalf,
    /// Any value, at random.
    Random,
}

/// The usual distributors, over integers, Booleans and sets.
#[derive(Clone)]
pub struct Branching {
    variables: Arc<[Var]>,
    pick: Pick,
    value: Try,
    skips_unconstrained: bool,
    rng: SmallRng,
}

impl Branching {
    /// Branches on the variables as `pick` and `value` say.
    pub fn new(variables: impl IntoIterator<Item: Into<Var>>, pick: Pick, value: Try) -> Self {
        let variables = variables.into_iter().map(Into::into).collect();
        Self { variables, pick, value, skips_unconstrained: false, rng: SmallRng::seed_from_u64(0) }
    }

    /// The first open variable, and its least value.
    pub fn naive(variables: impl IntoIterator<Item: Into<Var>>) -> Self {
        Self::new(variables, Pick::InOrder, Try::Min)
    }

    /// The variable with the fewest values, and its least value.
    pub fn first_fail(variables: impl IntoIterator<Item: Into<Var>>) -> Self {
        Self::new(variables, Pick::FirstFail, Try::Min)
    }

    /// The variable with the fewest values, and the lower half of its range.
    pub fn split(variables: impl IntoIterator<Item: Into<Var>>) -> Self {
        Self::new(variables, Pick::FirstFail, Try::LowerHalf)
    }

    /// A random variable and value. The same seed gives the same search.
    pub fn random(variables: impl IntoIterator<Item: Into<Var>>, seed: u64) -> Self {
        Self::new(variables, Pick::Random, Try::Random).seed(seed)
    }

    /// Seeds the random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { rng: SmallRng::seed_from_u64(seed), ..self }
    }

    /// Leaves alone the variables for which any remaining value will do.
    pub fn only_constrained(self) -> Self {
        Self { skips_unconstrained: true, ..self }
    }

    fn on_int(&mut self, domains: &Domains, x: IntVar) -> Decision {
        let (min, max) = (domains.min(x), domains.max(x));
        match self.value {
            Try::Min => Decision::Equal(x, min),
            Try::Max => Decision::Equal(x, max),
            Try::LowerHalf => Decision::AtMost(x, (min + max) >> 1),
            Try::Random => Decision::Equal(x, self.sample(&domains.domain(x))),
        }
    }

    fn on_set<B: Bits>(&mut self, domains: &Domains, set: SetVar) -> Option<Decision> {
        let undecided = domains.upper::<B>(set).minus(&domains.lower(set));
        let element = match self.value {
            Try::Min | Try::LowerHalf => undecided.first()?,
            Try::Max => undecided.last()?,
            Try::Random => self.sample(&undecided.to_ranges()),
        };
        Some(Decision::Include(set, element))
    }

    fn sample(&mut self, values: &crate::IntSet) -> i64 {
        let mut rank = self.rng.random_range(0..values.len());
        let found = values.ranges().find_map(|(low, high)| {
            let inside = (rank <= high.abs_diff(low)).then(|| low.wrapping_add_unsigned(rank));
            rank = rank.wrapping_sub(high.abs_diff(low) + 1);
            inside
        });
        found.expect("the rank is below the size")
    }
}

/// The number of an integer's values, or one more than that of a set's undecided elements.
#[inline]
fn choices(domains: &Domains, variable: Var) -> u64 {
    match variable {
        Var::Int(x) => domains.size(x),
        Var::Set(set) => with_bits!(domains.width([set]), B => {
            domains.upper::<B>(set).minus(&domains.lower(set)).len() + 1
        }),
    }
}

/// The decision of a naive distributor on an open variable.
pub(super) fn first_value(domains: &Domains, variable: Var) -> Option<Decision> {
    match variable {
        Var::Int(x) => Some(Decision::Equal(x, domains.min(x))),
        Var::Set(set) => with_bits!(domains.width([set]), B => {
            let undecided = domains.upper::<B>(set).minus(&domains.lower(set));
            undecided.first().map(|element| Decision::Include(set, element))
        }),
    }
}

impl Distributor for Branching {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        let skips = self.skips_unconstrained;
        let is_open = |&v: &Var| !space.is_fixed(v) && (!skips || space.is_constrained(v));
        *cursor += self.variables[*cursor..].iter().position(is_open)?;
        let mut open = self.variables[*cursor..].iter().copied().filter(is_open);
        let variable = match self.pick {
            Pick::InOrder => open.next()?,
            Pick::FirstFail => {
                let mut best = (u64::MAX, None);
                // No open variable has fewer than two choices.
                while let Some(next) = open.next().filter(|_| best.0 > 2) {
                    let size = choices(space, next);
                    if size < best.0 {
                        best = (size, Some(next));
                    }
                }
                best.1?
            }
            Pick::Random => {
                let count = open.clone().count();
                open.nth(self.rng.random_range(0..count))?
            }
        };
        match variable {
            Var::Int(x) => Some(self.on_int(space, x)),
            Var::Set(set) => with_bits!(space.width([set]), B => self.on_set::<B>(space, set)),
        }
    }
}
