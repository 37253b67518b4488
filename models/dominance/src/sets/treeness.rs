//! The disjunctions that make the sets describe a tree: `X = Y ∨ X ◁+ Y ∨ Y ◁+ X ∨ X ⊥ Y`.

use valenz_solver::Tuple;
use valenz_solver::graph::{Regions, tree_order};
use valenz_solver::logic::{Clause, or};
use valenz_solver::prelude::*;

use super::encoding::{ABOVE, BELOW, DISJOINT, EQUAL, Variables, differ, disjoint, dominates};

/// How the set solver states that its nodes lie in one tree. All give the same readings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disjunctions {
    /// The two-way disjunctions of all pairs in one propagator, and the redundant constraint that
    /// only a free fragment plugs a hole. Search never fails on a graph that the chart solves.
    #[default]
    Batched,
    /// Four two-way `or` propagators for each pair: formula 1.8 of Koller and Niehren.
    TwoWay,
    /// One four-way `or` propagator for each pair: their formula 1.7.
    FourWay,
}

impl Disjunctions {
    /// The most nodes that a graph may have. Each pair of nodes costs memory.
    pub(super) fn max_nodes(self) -> usize {
        if self == Self::Batched { 1000 } else { 100 }
    }

    pub(super) fn post(self, space: &mut Space, variables: &Variables) {
        let nodes = &variables.nodes;
        if self == Self::Batched {
            return space.post(tree_order(nodes, &variables.choices));
        }
        let all = space.constant_set(0..=variables.top() as i64);
        for (j, &y) in nodes.iter().enumerate() {
            space.post(y.eq.contains(j as i64));
            space.post(set::disjoint_union([y.eq, y.down], y.eqdown));
            space.post(set::disjoint_union([y.eq, y.up], y.equp));
            space.post(set::disjoint_union([y.eq, y.down, y.up, y.disj], all));
            for (i, &x) in nodes[..j].iter().enumerate() {
                let (choice, cases) = (variables.choice(i, j), cases(x, y));
                if self == Self::FourWay {
                    space.post(or(cases.map(|(value, holds, _)| choice.equals(value).and(holds))));
                    continue;
                }
                for (value, holds, fails) in cases {
                    let otherwise = choice.equals(value).negation();
                    space.post(or([choice.equals(value).and(holds), otherwise.and(fails)]));
                }
            }
        }
    }
}

/// Each value of the choice variable, with its relation and the negation of that.
fn cases(x: Regions, y: Regions) -> [(i64, Clause, Clause); 4] {
    let tuple = |node: Regions| node.sets().into_iter().fold(Tuple::default(), Tuple::with);
    let above = |x, y| dominates(x, y).and(differ(x, y));
    let not_above =
        |x: Regions, y: Regions| set::disjoint(x.eq, y.up).and(set::disjoint(x.down, y.eq));
    let not_disjoint = set::disjoint(x.eq, y.disj).and(set::disjoint(x.disj, y.eq));
    [
        (EQUAL, tuple(x).equals(&tuple(y)), differ(x, y)),
        (ABOVE, above(x, y), not_above(x, y)),
        (BELOW, above(y, x), not_above(y, x)),
        (DISJOINT, disjoint(x, y), not_disjoint),
    ]
}
