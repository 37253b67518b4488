//! Checks explanations against the solutions of a space.

use rand::Rng;
use rand::rngs::SmallRng;

use super::history::Cause;
use super::{Cursor, Learner, Literal};
use crate::store::Change;
use crate::{
    Branching, Decision, Distributor, Limits, Pick, Solution, Space, SpaceStatus, Try, Var,
};

/// Takes random decisions up to a solution or a failure. Each inference on the way must have a
/// reason that held before it and implies it, and the failure one that no solution satisfies.
#[track_caller]
pub(crate) fn audit(mut space: Space, solutions: &[Solution], rng: &mut SmallRng, context: &str) {
    if space.status() != SpaceStatus::Open {
        return;
    }
    let mut learner = Learner::new(&mut space, Vec::new(), 0);
    let mut conflict = None;
    while conflict.is_none() && space.variables.iter().any(|&it| !space.is_fixed(it)) {
        // Several at a time, so that even a propagator that prunes all it can will fail.
        for _ in 0..rng.random_range(1..=3) {
            let value = if rng.random() { Try::Random } else { Try::RandomHalf };
            let branching = Branching::new(space.variables.clone(), Pick::Random, value);
            let Some(decision) = branching.seed(rng.random()).decide(&space, &mut 0) else { break };
            let decision = match decision {
                Decision::Include(set, _)
                    if rng.random_bool(0.3) && space.card_min(set) < space.card_max(set) =>
                {
                    Decision::SizeAtMost(
                        set,
                        rng.random_range(space.card_min(set)..space.card_max(set)) as i64,
                    )
                }
                _ => decision,
            };
            learner.decide(
                &mut space,
                Cursor::default(),
                if rng.random() { decision } else { !decision },
            );
        }
        conflict = learner.propagate(&mut space, &Limits::default()).unwrap();
    }
    let check = |learner: &Learner, nogood: &[Literal]| {
        let facts: Vec<_> = nogood.iter().map(|&it| learner.journal.literals.fact(it)).collect();
        let violates = |found: &Solution| facts.iter().all(|it| it.truth(found) == Some(true));
        assert!(!solutions.iter().any(violates), "a solution has {facts:?} in {context}");
    };
    conflict.iter().for_each(|conflict| check(&learner, conflict));
    for fact in inferences(&learner, &space, rng) {
        let literal = learner.journal.literal(fact);
        let time = learner.journal.literals[literal].time;
        if !matches!(learner.journal.history.events[time as usize].cause, Cause::Decision) {
            learner.explain(&space, literal);
            let literals = &learner.journal.literals;
            let reason = literals[literal].reason.clone();
            let held = |&it: &Literal| literals.truth(it) == Some(true) && literals[it].time < time;
            assert!(reason.iter().all(held), "the reason of {fact} came later in {context}");
            check(&learner, &[&reason[..], &[!literal]].concat());
        }
    }
}

/// For each event, the strongest fact that it has made true, and others at random.
fn inferences(learner: &Learner, space: &Space, rng: &mut SmallRng) -> Vec<Decision> {
    use Decision::*;
    let (history, mut facts) = (&learner.journal.history, Vec::new());
    for &variable in &space.variables {
        for change in [Change::Min, Change::Max, Change::Gap, Change::Taken] {
            for (_, event) in history.changes(variable, change) {
                for value in [event.low, event.high, rng.random_range(event.low..=event.high)] {
                    facts.extend_from_slice(&match (variable, change) {
                        (Var::Int(x), Change::Min) => [Above(x, value), NotEqual(x, value)],
                        (Var::Int(x), Change::Max) => [AtMost(x, value - 1), NotEqual(x, value)],
                        (Var::Int(x), Change::Gap) => [NotEqual(x, value); 2],
                        (Var::Int(x), Change::Taken) => [Equal(x, value); 2],
                        (Var::Set(set), Change::Min) => [SizeAbove(set, value); 2],
                        (Var::Set(set), Change::Max) => [SizeAtMost(set, value - 1); 2],
                        (Var::Set(set), Change::Gap) => [Exclude(set, value); 2],
                        (Var::Set(set), Change::Taken) => [Include(set, value); 2],
                    });
                }
            }
        }
    }
    facts.dedup();
    facts.retain(|fact| fact.truth(&history.root).is_none());
    facts
}
