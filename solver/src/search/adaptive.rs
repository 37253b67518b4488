//! Free search: a distributor that learns from failures and solutions.
//!
//! It picks by dom/wdeg, breaks ties by its seed, stays with a variable whose decision failed (last
//! conflict), and tries the values of the best solution first.

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::pick::choices_per_failure;
use super::value::undecided;
use crate::{Bits, Decision, Distributor, Domains, Space, Try, Var, with_bits};

/// An integer with more values than this is split, since refuting them one by one is hopeless.
const MOST_TO_ENUMERATE: u64 = 32;

#[derive(Clone)]
pub(super) struct Adaptive {
    variables: Vec<Var>,
    best: Option<Arc<Domains>>,
    /// The latest decision, with its variable.
    latest: Option<(Var, Decision)>,
    rng: SmallRng,
}

impl Adaptive {
    pub fn new(variables: impl IntoIterator<Item: Into<Var>>, seed: u64) -> Self {
        let mut variables: Vec<_> = variables.into_iter().map(Into::into).collect();
        let mut rng = SmallRng::seed_from_u64(seed);
        // The model's own order is often a good one, so the default seed keeps it.
        if seed != 0 {
            variables.shuffle(&mut rng);
        }
        Self { variables, best: None, latest: None, rng }
    }

    /// The decision that leads towards the best solution, if the variable still allows one.
    fn towards_best(&self, domains: &Domains, variable: Var) -> Option<Decision> {
        let best = self.best.as_deref()?;
        match variable {
            Var::Int(x) => domains.allows(x, best.min(x)).then(|| Decision::Equal(x, best.min(x))),
            Var::Set(set) => with_bits!(domains.width([set]), B => {
                let shared = undecided::<B>(domains, set).and(&best.lower(set));
                shared.first().map(|element| Decision::Include(set, element))
            }),
        }
    }
}

impl Distributor for Adaptive {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        let is_open = |&v: &Var| !space.is_fixed(v);
        *cursor += self.variables[*cursor..].iter().position(is_open)?;
        let failed = self.latest.filter(|&(_, decision)| decision.truth(space) != Some(true));
        let variable = failed.map(|(variable, _)| variable).filter(is_open).or_else(|| {
            let open = self.variables[*cursor..].iter().copied().filter(is_open);
            open.min_by_key(|&v| choices_per_failure(space, v))
        })?;
        let decision = self.towards_best(space, variable).unwrap_or_else(|| {
            let wide = matches!(variable, Var::Int(x) if space.size(x) > MOST_TO_ENUMERATE);
            if wide { Try::LowerHalf } else { Try::Min }.on(variable, space, &mut self.rng)
        });
        self.latest = Some((variable, decision));
        Some(decision)
    }

    fn improved(&mut self, solution: &Domains) {
        (self.best, self.latest) = (Some(Arc::new(solution.clone())), None);
    }
}
