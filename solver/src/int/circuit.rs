//! The successors form one round trip: they differ, close no path early, and connect all nodes.

use super::all_different;
use super::element::confine;
use super::open::Open;
use super::pace::Pace;
use super::window::with_span;
use crate::constraint::posting;
use crate::{
    Bits, Cell, Conflict, Constraint, Cost, Domains, Event, IntSet, IntVar, Propagation,
    Propagator, Reason, Status, Store, Watch,
};

/// Node `i` is followed by `next[i - first]`, and that makes one cycle through all nodes. No node
/// follows itself.
pub fn circuit(next: &[IntVar], first: i64) -> impl Constraint + use<> {
    let next = next.to_vec();
    posting(move |space| {
        let ends =
            (0..next.len() as i64).map(|node| [space.cell(node), space.cell(node)]).collect();
        let (open, started) = (Open::new(space, 0..next.len()), space.cell(0));
        space.post(Paths { next: next.clone(), first, open, ends, started });
        space.post(all_different(next.clone()));
        let pace = Pace::new(next.len());
        with_span!(next.len(), B => {
            space.post(Connected::<B> { next, first, successors: Vec::new(), pace });
        });
    })
}

/// Keeps the last node of each fixed path from leading to its first.
#[derive(Clone)]
struct Paths {
    next: Vec<IntVar>,
    first: i64,
    /// The nodes at which a path ends.
    open: Open<usize>,
    /// For each node, the start of the path that ends there, and the end of that which starts there.
    ends: Vec<[Cell; 2]>,
    started: Cell,
}

impl Propagator for Paths {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.next, Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { ref next, first, ref mut open, ref ends, started } = *self;
        if store.get(started) == 0 {
            for (node, &x) in next.iter().enumerate() {
                confine(store, x, first, next.len())?;
                store.remove(x, first + node as i64)?;
            }
            store.put(started, 1);
        }
        let arc = |domains: &Domains, from: usize| Some((from, domains.fixed(next[from])? - first));
        while let Some((from, to)) = open.take(store, arc) {
            let (start, end) = (store.get(ends[from][0]), store.get(ends[to as usize][1]));
            store.put(ends[start as usize][1], end);
            store.put(ends[end as usize][0], start);
            if open.get(store).len() > 1 {
                store.remove(next[end as usize], first + start)?;
            }
        }
        Ok(Status::Fixpoint.unless_entailed(open.get(store).is_empty()))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref next, first, .. } = *self;
        let step = |&node: &usize| {
            Some((why.fixed(next[node])? - first) as usize).filter(|&to| to < next.len())
        };
        let short_cycle = |start: usize| {
            let walk = std::iter::successors(step(&start), step);
            let length = walk.clone().take(next.len() - 1).position(|node| node == start)?;
            Some(walk.take(length + 1).collect::<Vec<_>>())
        };
        let cycle = (0..next.len()).filter(|&node| why.may_blame(next[node])).find_map(short_cycle);
        cycle.is_some_and(|nodes| nodes.into_iter().all(|node| why.cite_value(next[node])))
    }
}

/// Redundant: fails unless every node can reach the first, and be reached from it.
#[derive(Clone)]
struct Connected<B> {
    next: Vec<IntVar>,
    first: i64,
    successors: Vec<B>,
    pace: Pace,
}

impl<B: Bits> Connected<B> {
    fn holds(&mut self, domains: &Domains) -> bool {
        let all = B::range(0, self.next.len() as i64 - 1);
        self.successors.clear();
        let successors = |&x| domains.values_from::<B>(x, self.first).and(&all);
        self.successors.extend(self.next.iter().map(successors));
        let (mut reached, mut expanded) = (all.between(0, 0), B::default());
        while let Some(node) = reached.minus(&expanded).first() {
            (reached, expanded) =
                (reached.or(&self.successors[node as usize]), expanded.with(node));
        }
        let (mut reaching, mut before) = (all.between(0, 0), B::default());
        while reaching != before {
            before = reaching.clone();
            for node in all.minus(&before).iter() {
                if self.successors[node as usize].intersects(&reaching) {
                    reaching = reaching.with(node);
                }
            }
        }
        reached == all && reaching == all
    }
}

impl<B: Bits> Propagator for Connected<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.next, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        if self.pace.rests() {
            return Ok(Status::Fixpoint);
        }
        let holds = self.holds(store);
        self.pace.record(!holds);
        if holds { Ok(Status::Fixpoint) } else { Err(Conflict) }
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (all, first) = (IntSet::range(0, self.next.len() as i64 - 1), self.first);
        let successors: Vec<_> =
            self.next.iter().map(|&x| why.domain(x).shifted(-first).and(&all)).collect();
        let reached_from = |start| {
            let (mut reached, mut expanded) = (IntSet::only(start), IntSet::default());
            while let Some(node) = reached.minus(&expanded).first() {
                (reached, expanded) = (reached.or(&successors[node as usize]), expanded.with(node));
            }
            reached
        };
        // No arc leaves these nodes.
        all.iter().map(reached_from).find(|reached| *reached != all).is_some_and(|closed| {
            let outside = all.minus(&closed).shifted(first);
            closed.iter().all(|node| why.cite_outside(self.next[node as usize], &outside))
        })
    }

    fn cost(&self) -> Cost {
        Cost::Heavy
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values, Variables, pairs};
    for (count, first) in [(0, 1), (1, 1), (2, -1), (4, 0), (5, 1)] {
        let tours = |next: &[i64]| {
            let step = |node: &i64| next.get((node - first) as usize).copied();
            let mut walk = std::iter::successors(step(&first), step).take(count);
            count == 0 || count > 1 && walk.position(|node| node == first) == Some(count - 1)
        };
        let harness = Harness::new().ints(count, first..=first + 4).rounds(40);
        let is_connected = |domains: &Domains, v: &Variables| {
            (1..(1 << count) - 1).all(|nodes: usize| {
                let inside = |node: &usize| nodes >> node & 1 == 1;
                let mut next =
                    (0..count).filter(inside).flat_map(|k| domains.domain(v.ints[k]).to_vec());
                next.any(|node| !inside(&((node - first) as usize)))
            })
        };
        let closes_no_path = |domains: &Domains, v: &Variables| {
            (0..count).all(|start| {
                let step = |&node: &usize| Some((domains.fixed(v.ints[node])? - first) as usize);
                let mut path = std::iter::successors(Some(start), step).take(count - 1);
                path.all(|node| !domains.allows(v.ints[node], first + start as i64))
            })
        };
        let differ = |(i, j): (usize, usize), v: &Values| v.ints[i] != v.ints[j];
        let harness = harness
            .prunes_each(Pruning::Domains, pairs(count), differ)
            .leaves(is_connected)
            .leaves(closes_no_path);
        harness.check(|v| tours(&v.ints), |v| circuit(&v.ints, first));
    }
}
