//! Checks explanations against the solutions of a space.

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IteratorRandom;

use super::history::Cause;
use super::literals::Literals;
use super::rows::{Row, Statements};
use super::{Cursor, Learner, Literal, Mode, Objective, Quantity, Rows};
use crate::store::Change;
use crate::{
    Branching, Decision, Distributor, Limits, Pick, Solution, Space, SpaceStatus, Try, Var,
};

/// The rows are checked against about so many solutions.
const MOST_SOLUTIONS: usize = 64;

/// Takes random decisions up to a solution or a failure. Each inference on the way must have a
/// reason that held before it and implies it, and the failure one that no solution satisfies.
#[track_caller]
pub(crate) fn audit(mut space: Space, solutions: &[Solution], rng: &mut SmallRng, context: &str) {
    if space.status() != SpaceStatus::Open {
        return;
    }
    let mut learner = Learner::new(&mut space, Vec::new(), 0);
    let integers =
        space.variables.iter().filter_map(|&it| if let Var::Int(x) = it { Some(x) } else { None });
    let sense = if rng.random() { Objective::least } else { Objective::greatest };
    let objective = integers.choose(rng).map(sense);
    check_rows(&space, solutions, context);
    if rng.random_ratio(1, 3) {
        learner.restate(&mut space, objective);
        learner.strategy.mode = Mode::Relaxation;
    }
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

/// Each solution satisfies what the propagators restate.
#[track_caller]
fn check_rows(space: &Space, solutions: &[Solution], context: &str) {
    let mut literals = Literals::new(space, &space.variables);
    let mut rows = Rows::new(space, &mut literals, true);
    space.store.agenda.live().for_each(|index| _ = space.propagators[index].restate(&mut rows));
    let Statements { clauses, sums, aliases } = rows.said;
    for found in solutions.iter().step_by(solutions.len() / MOST_SOLUTIONS + 1) {
        let holds = |&it: &Literal| literals.fact(it).truth(found) == Some(true);
        let term = |(factor, quantity): &(i128, _)| match quantity {
            Quantity::Int(x) => factor * i128::from(found.min(*x)),
            Quantity::Fact(literal) => factor * i128::from(holds(literal)),
        };
        let fits = |row: &Row| (row.low..=row.high).contains(&row.terms.iter().map(term).sum());
        let is_kept = clauses.iter().all(|clause| clause.iter().any(holds))
            && sums.iter().all(fits)
            && aliases.iter().all(|(b, fact)| holds(b) == holds(fact));
        assert!(is_kept, "a row rules out a solution in {context}");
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
