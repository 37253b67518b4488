//! The usual distribution strategies: a rule for the variable, and one for its value.

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::{Decision, Distributor, Pick, Space, Try, Var};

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
}

impl Distributor for Branching {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        let skips = self.skips_unconstrained;
        let is_open = |&v: &Var| !space.is_fixed(v) && (!skips || space.is_constrained(v));
        *cursor += self.variables[*cursor..].iter().position(is_open)?;
        let open = self.variables[*cursor..].iter().copied().filter(is_open);
        let variable = self.pick.among(open, space, &mut self.rng)?;
        Some(self.value.on(variable, space, &mut self.rng))
    }
}
