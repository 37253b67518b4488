//! Climbing (Duchier and Debusmann): one labelled graph is a flattening of another.
//!
//! For each licence it closes the possible edges upwards and downwards, all dependents at once.

use std::sync::Arc;

use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, Mask, Narrowing, Propagation, Propagator, SetVar, Status, Store,
    Watch, Width, with_bits,
};

/// The edges that leave one node with one label.
#[derive(Clone, Copy, Debug)]
pub struct Edges {
    source: usize,
    label: usize,
    targets: SetVar,
}

impl Edges {
    /// An edge leads from `source` to each element of `targets`.
    pub fn new(source: usize, label: usize, targets: SetVar) -> Self {
        Self { source, label, targets }
    }
}

/// Lets deep edges with some labels correspond to flat edges with others.
#[derive(Clone, Debug)]
pub struct Licence {
    deep: Mask,
    flat: Mask,
    through: Mask,
    barriers: Option<SetVar>,
}

impl Licence {
    /// A deep edge `h → d` with a label in `deep` corresponds to a flat edge `g → d` with a label
    /// in `flat` if a deep path leads from `g` to `h`. The path may be empty. Its labels are in
    /// `through`, and it enters no node of `barriers`.
    pub fn new(deep: Mask, flat: Mask, through: Mask, barriers: Option<SetVar>) -> Self {
        Self { deep, flat, through, barriers }
    }
}

/// Each edge of either graph corresponds, by some licence, to an edge of the other.
///
/// # Panics
///
/// When it propagates, if an edge may join nodes outside `0..nodes`.
pub fn climbing(
    nodes: usize,
    deep: Vec<Edges>,
    flat: Vec<Edges>,
    licences: Vec<Licence>,
) -> impl Constraint {
    posting(move |space| {
        let targets = deep.iter().chain(&flat).map(|edges| edges.targets);
        let sets = targets.chain(licences.iter().filter_map(|licence| licence.barriers));
        let width = space.width(sets).max(Width::of_count(nodes));
        let plan = Plan::new(deep, flat, &licences);
        with_bits!(width, B => space.post(Climbing::<B> {
            possible: vec![B::default(); plan.edges.len()],
            support: vec![B::default(); plan.edges.len()],
            rows: vec![Row::default(); nodes],
            passages: Vec::new(),
            plan: Arc::new(plan),
        }));
    })
}

/// The licences, with their labels resolved to indices of `edges`.
struct Plan {
    edges: Vec<Edges>,
    /// The deep and flat edges that correspond by an empty path.
    direct: Vec<(usize, usize)>,
    /// The licences that have other paths.
    routes: Vec<Route>,
}

struct Route {
    deep: Vec<usize>,
    flat: Vec<usize>,
    through: Vec<usize>,
    barriers: Option<SetVar>,
}

impl Plan {
    fn new(mut edges: Vec<Edges>, mut flat: Vec<Edges>, licences: &[Licence]) -> Self {
        let split = edges.len();
        flat.sort_by_key(|edges| edges.source);
        edges.extend(&flat);
        let labels = edges[..split].iter().map(|edges| edges.label + 1).max().unwrap_or(0);
        let mut counterparts = vec![Mask::new(); labels];
        for licence in licences {
            let deep = licence.deep.iter().take_while(|&label| label < labels);
            deep.for_each(|label| counterparts[label] |= &licence.flat);
        }
        let mut direct = Vec::new();
        for (i, deep) in edges[..split].iter().enumerate() {
            let first = split + flat.partition_point(|flat| flat.source < deep.source);
            let beside = (first..edges.len()).take_while(|&j| edges[j].source == deep.source);
            let licensed = beside.filter(|&j| counterparts[deep.label].contains(edges[j].label));
            direct.extend(licensed.map(|j| (i, j)));
        }
        let among = |range: std::ops::Range<usize>, labels: &Mask| {
            let found: Vec<_> = range.filter(|&i| labels.contains(edges[i].label)).collect();
            Some(found).filter(|found| !found.is_empty())
        };
        let route = |licence: &Licence| {
            Some(Route {
                through: among(0..split, Some(&licence.through).filter(|set| !set.is_empty())?)?,
                flat: among(split..edges.len(), &licence.flat)?,
                deep: among(0..split, &licence.deep)?,
                barriers: licence.barriers,
            })
        };
        let routes = licences.iter().filter_map(route).collect();
        Self { edges, direct, routes }
    }
}

/// What one licence allows at one node.
#[derive(Clone, Default)]
struct Row<B> {
    /// The nodes that can climb here.
    arriving: B,
    /// The nodes that have a flat edge here or can climb to one.
    landing: B,
    /// The deep successors that nodes can climb past.
    passable: B,
}

#[derive(Clone)]
struct Climbing<B> {
    plan: Arc<Plan>,
    /// For each of the plan's edge sets, its possible targets, and those that correspond to something.
    possible: Vec<B>,
    support: Vec<B>,
    rows: Vec<Row<B>>,
    /// The deep edges that nodes can climb along.
    passages: Vec<(usize, usize)>,
}

impl<B: Bits> Climbing<B> {
    fn follow(&mut self, store: &Store, route: usize) {
        let Self { plan, possible, support, rows, passages } = self;
        let (route, source) = (&plan.routes[route], |i: usize| plan.edges[i].source);
        // Only a node with both kinds of edge can climb, and only if one still lacks support.
        let survey = |sets: &[usize]| {
            sets.iter().fold((B::default(), B::default()), |(all, lacking), &i| {
                (all.or(&possible[i]), lacking.or(&possible[i].minus(&support[i])))
            })
        };
        let (flat, deep) = (survey(&route.flat), survey(&route.deep));
        let climbers = flat.0.and(&deep.1).or(&deep.0.and(&flat.1));
        if climbers.is_empty() {
            return;
        }
        rows.fill(Row::default());
        for &i in &route.deep {
            rows[source(i)].arriving = rows[source(i)].arriving.or(&possible[i].and(&climbers));
        }
        for &i in &route.flat {
            rows[source(i)].landing = rows[source(i)].landing.or(&possible[i].and(&climbers));
        }
        let barriers = route.barriers.map_or_else(B::default, |set| store.lower(set));
        passages.clear();
        for &i in &route.through {
            let passable = &mut rows[source(i)].passable;
            let new = possible[i].minus(&barriers).minus(passable);
            passages.extend(new.iter().map(|below| (source(i), below as usize)));
            *passable = passable.or(&new);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&(above, below), &(upper, lower)) in passages.iter().zip(passages.iter().rev()) {
                let landing = rows[below].landing.or(&rows[above].landing);
                let arriving = rows[upper].arriving.or(&rows[lower].arriving);
                changed |= (arriving != rows[upper].arriving) | (landing != rows[below].landing);
                (rows[upper].arriving, rows[below].landing) = (arriving, landing);
            }
        }
        route.deep.iter().for_each(|&i| support[i] = support[i].or(&rows[source(i)].landing));
        route.flat.iter().for_each(|&i| support[i] = support[i].or(&rows[source(i)].arriving));
    }

    fn prune(&self, store: &mut Store) -> Narrowing {
        let sets = self.plan.edges.iter().zip(self.possible.iter().zip(&self.support));
        let mut lacking = sets.filter(|(_, (possible, support))| !possible.is_subset(support));
        lacking.try_for_each(|(edges, (_, support))| store.keep_only(edges.targets, support))
    }
}

impl<B: Bits> Propagator for Climbing<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.plan.edges.iter().for_each(|edges| watch.on(edges.targets, Event::UPPER));
        let barriers = self.plan.routes.iter().filter_map(|route| route.barriers);
        barriers.for_each(|set| watch.on(set, Event::LOWER));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { plan, possible, support, .. } = self;
        let barriers = plan.routes.iter().filter_map(|route| route.barriers);
        let mut sets = plan.edges.iter().map(|edges| edges.targets).chain(barriers);
        let fixed = sets.all(|set| store.is_fixed(set));
        possible.iter_mut().zip(&plan.edges).for_each(|(set, e)| *set = store.upper(e.targets));
        support.fill(B::default());
        for &(deep, flat) in &plan.direct {
            support[deep] = support[deep].or(&possible[flat]);
            support[flat] = support[flat].or(&possible[deep]);
        }
        (0..self.plan.routes.len()).for_each(|route| self.follow(store, route));
        self.prune(store)?;
        Ok(Status::Active.unless_entailed(fixed))
    }

    fn cost(&self) -> Cost {
        Cost::Heavy
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Variables};
    // As (source, label). The sets after the deep and the flat ones are the barriers.
    const DEEP: [(usize, usize); 3] = [(0, 0), (1, 0), (1, 1)];
    const FLAT: [(usize, usize); 2] = [(0, 0), (1, 1)];
    fn corresponds(deep: (usize, usize), flat: (usize, usize), climbs: bool) -> bool {
        match (deep.1, flat.1) {
            (0, 0) => flat.0 == deep.0 || (flat.0, deep.0) == (0, 1) && climbs,
            (_, 1) => flat.0 == deep.0,
            _ => false,
        }
    }
    let has_counterparts = |domains: &crate::Domains, v: &Variables| {
        let may = |k: usize, d| domains.may_contain(v.sets[k], d);
        let climbs = may(0, 1) && !domains.must_contain(v.sets[5], 1);
        let linked = |i, j, d| may(i, d) && may(3 + j, d) && corresponds(DEEP[i], FLAT[j], climbs);
        (1..=2).all(|d| {
            (0..3).all(|i| !may(i, d) || (0..2).any(|j| linked(i, j, d)))
                && (0..2).all(|j| !may(3 + j, d) || (0..3).any(|i| linked(i, j, d)))
        })
    };
    Harness::new().leaves(has_counterparts).sets(6, [1, 2]).rounds(150).check(
        |v| {
            let climbs = v.sets[0].contains(&1) && !v.sets[5].contains(&1);
            let linked = |i: usize, j: usize, d: &i64| {
                v.sets[i].contains(d)
                    && v.sets[3 + j].contains(d)
                    && corresponds(DEEP[i], FLAT[j], climbs)
            };
            (0..3).all(|i| v.sets[i].iter().all(|d| (0..2).any(|j| linked(i, j, d))))
                && (0..2).all(|j| v.sets[3 + j].iter().all(|d| (0..3).any(|i| linked(i, j, d))))
        },
        |v| {
            let edges = |ends: &[(usize, usize)], sets: &[SetVar]| {
                ends.iter().zip(sets).map(|(&(h, label), &set)| Edges::new(h, label, set)).collect()
            };
            let licences = vec![
                Licence::new(Mask::only(0), Mask::only(0), Mask::only(0), Some(v.sets[5])),
                Licence::new(Mask::below(2), Mask::only(1), Mask::new(), None),
            ];
            climbing(3, edges(&DEEP, &v.sets), edges(&FLAT, &v.sets[3..]), licences)
        },
    );
}
