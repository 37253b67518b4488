//! Large-neighbourhood search (Shaw, 1998): a run keeps most of the best solution.
//!
//! What it keeps are decisions like any other, so its nogoods hold everywhere.

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::{Bits, Decision, Domains, Reason, Var};

/// A neighbourhood is too wide if it takes so many conflicts,
const MOST_CONFLICTS: u64 = 100;
/// and too narrow if so many come of what it keeps alone.
const MOST_CLASHES: u64 = 8;
/// The next one of its shape is then narrower or wider by this factor.
const STEP: f64 = 1.15;

/// Which facts of the best solution are given up together.
#[derive(Clone, Copy)]
enum Shape {
    Scattered,
    /// Those about variables that the model lists together.
    Adjacent,
    /// Those with close values: a span of time, a few bins, or a few elements of every set.
    Alike,
    /// All that say that something is 0, and some others.
    Sparse,
}

const SHAPES: [Shape; 4] = [Shape::Scattered, Shape::Adjacent, Shape::Alike, Shape::Sparse];

#[derive(Clone)]
pub(super) struct Neighbourhoods {
    variables: Vec<Var>,
    /// Their values and elements in the best solution.
    facts: Vec<Decision>,
    shape: Shape,
    /// By shape, the part of the facts that it gives up.
    freedom: [f64; SHAPES.len()],
    kept: Vec<Decision>,
    /// Whether some of `kept` are still to be decided.
    is_keeping: bool,
    conflicts: u64,
    clashes: u64,
}

impl Neighbourhoods {
    pub fn new(variables: Vec<Var>) -> Self {
        Self {
            variables,
            facts: Vec::new(),
            shape: Shape::Scattered,
            freedom: [0.2; SHAPES.len()],
            kept: Vec::new(),
            is_keeping: false,
            conflicts: 0,
            clashes: 0,
        }
    }

    pub fn exist(&self) -> bool {
        !self.facts.is_empty()
    }

    pub fn centre_on(&mut self, best: &Domains) {
        self.facts.clear();
        for &variable in &self.variables {
            match variable {
                Var::Int(x) => self.facts.push(Decision::Equal(x, best.min(x))),
                Var::Set(set) => {
                    let value = best.value(set);
                    let elements = value.iter().take(Reason::MOST_FACTS as usize);
                    self.facts.extend(elements.map(|element| set.contains(element)));
                }
            }
        }
    }

    /// Draws the next neighbourhood.
    pub fn enter(&mut self, rng: &mut SmallRng) {
        let kept = &mut self.kept;
        kept.clone_from(&self.facts);
        match self.shape {
            Shape::Adjacent => {}
            Shape::Scattered => kept.shuffle(rng),
            Shape::Alike => {
                kept.shuffle(rng);
                kept.sort_by_key(|fact| fact.operands().1);
            }
            Shape::Sparse => {
                kept.retain(|fact| !matches!(fact, Decision::Equal(_, 0)));
                kept.shuffle(rng);
            }
        }
        let count = kept.len();
        kept.rotate_left(rng.random_range(0..=count));
        kept.truncate((count as f64 * (1.0 - self.freedom[self.shape as usize])) as usize);
        kept.shuffle(rng);
        (self.conflicts, self.clashes, self.is_keeping) = (0, 0, false);
    }

    /// The next open fact to keep. Backtracking must restore the cursor.
    pub fn keep(&mut self, domains: &Domains, cursor: &mut usize) -> Option<Decision> {
        let rest = &self.kept[*cursor..];
        *cursor += rest.iter().take_while(|fact| fact.truth(domains).is_some()).count();
        self.is_keeping = *cursor < self.kept.len();
        self.kept.get(*cursor).copied()
    }

    /// Counts a conflict, and tells whether to give up. Then the next shape has its turn.
    pub fn is_spent(&mut self) -> bool {
        self.conflicts += 1;
        self.clashes += u64::from(self.is_keeping);
        let step = match (self.clashes, self.conflicts) {
            (MOST_CLASHES.., _) => STEP,
            (_, MOST_CONFLICTS..) => 1.0 / STEP,
            _ => return false,
        };
        let freedom = &mut self.freedom[self.shape as usize];
        *freedom = (*freedom * step).clamp(0.001, 0.9);
        self.shape = SHAPES[(self.shape as usize + 1) % SHAPES.len()];
        true
    }
}
