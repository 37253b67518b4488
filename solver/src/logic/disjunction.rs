//! Oz's disjunctive propagator (Koller and Niehren, section 3.2).

use super::Clause;
use super::local::Local;
use crate::{
    Cell, Conflict, Constraint, Cost, Event, Propagation, Propagator, Reason, Space, Status, Store,
    Watch,
};

/// At least one of the clauses holds.
///
/// It drops each clause that propagation shows to be inconsistent with the store, and commits to
/// the last one. It never enumerates.
pub fn or(clauses: impl IntoIterator<Item = Clause>) -> impl Constraint {
    Or(clauses.into_iter().collect())
}

#[derive(Clone)]
struct Or(Vec<Clause>);

impl Constraint for Or {
    fn post(mut self, space: &mut Space) {
        if self.0.len() == 1 {
            return space.post(self.0.remove(0));
        }
        let alive = space.cell(self.0.len() as i64);
        let local = |clause: Clause| (Local::new(space, |space| clause.post(space)), space.cell(0));
        let clauses = self.0.into_iter().map(local).collect();
        space.post(Disjunction { clauses, alive });
    }

    fn post_negation(self, space: &mut Space) {
        self.0.into_iter().for_each(|clause| clause.post_negation(space));
    }
}

#[derive(Clone)]
struct Disjunction {
    /// Each with a cell that is 1 once it is dropped.
    clauses: Vec<(Local, Cell)>,
    alive: Cell,
}

impl Propagator for Disjunction {
    fn subscribe(&self, watch: &mut Watch) {
        self.clauses.iter().for_each(|(clause, _)| watch.on_each(&clause.variables, Event::ANY));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        for (clause, dropped) in &mut self.clauses {
            if store.get(*dropped) == 0 && store.get(self.alive) > 1 {
                match clause.truth(store) {
                    Some(true) => return Ok(Status::Entailed),
                    Some(false) => {
                        store.put(*dropped, 1);
                        store.put(self.alive, store.get(self.alive) - 1);
                    }
                    None => {}
                }
            }
        }
        if store.get(self.alive) > 1 {
            return Ok(Status::Active);
        }
        let last = self.clauses.iter_mut().find(|(_, dropped)| store.get(*dropped) == 0);
        last.ok_or(Conflict)?.0.enforce(store)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        self.clauses.iter().all(|(clause, _)| clause.explain(why))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[cfg(test)]
mod tests {
    use crate::harness::{Harness, Pruning, Variables};
    use crate::logic::{Clause, or};
    use crate::prelude::*;

    #[test]
    fn agrees_with_enumeration() {
        let only_one_is_left = |domains: &crate::Domains, v: &Variables| {
            !domains.allows(v.ints[0], 2) && !domains.allows(v.ints[1], 0)
        };
        Harness::new()
            .prunes(Pruning::Domains)
            .once(only_one_is_left)
            .ints(2, 0..=3)
            .sets(2, 0..=2)
            .check(
                |v| {
                    let (x, y, a, b) = (v.ints[0], v.ints[1], &v.sets[0], &v.sets[1]);
                    x < y && a.is_subset(b)
                        || x == 2 && b.contains(&y)
                        || a.is_disjoint(b) && y == 0
                },
                |v| {
                    let (x, y, a, b) = (v.ints[0], v.ints[1], v.sets[0], v.sets[1]);
                    or([
                        x.less_than(y).and(set::subset(a, b)),
                        x.equals(2).and(set::member(y, b)),
                        set::disjoint(a, b).and(y.equals(0)),
                    ])
                },
            );
        Harness::new().prunes(Pruning::Domains).check(|_| false, |_| or([]));
        Harness::new()
            .prunes(Pruning::Domains)
            .check(|_| true, |_| or([Clause::default(), Clause::default()]));
    }

    #[test]
    fn drops_a_clause_whose_parts_are_only_inconsistent_together() {
        let mut space = Space::new();
        let (x, y) = (space.int(0..=9), space.int(0..=9));
        space.post(or([x.less_than(y).and(y.less_than(x)), Clause::of(x.equals(7))]));
        space.status();
        assert_eq!(space.fixed(x), Some(7));
    }

    #[test]
    fn implication_propagates_both_ways() {
        let mut space = Space::new();
        let (x, y) = (space.int(0..=1), space.int(0..=1));
        space.post(x.equals(1).implies(y.equals(1)));
        let mut backward = space.clone();
        space.post(x.equals(1));
        backward.post(y.equals(0));
        assert_eq!((space.status(), space.value(y)), (SpaceStatus::Solved, 1));
        assert_eq!((backward.status(), backward.value(x)), (SpaceStatus::Solved, 0));
    }
}
