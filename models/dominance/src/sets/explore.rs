//! The set solver's search in the explorer, in the graph's own names.

use valenz_solver::{Decision, Explorer};

use super::SetSolver;
use super::encoding::EQUAL;
use crate::graph::Node;

impl SetSolver<'_> {
    pub(super) fn explorer(&self) -> Explorer<'_> {
        let variables = &*self.variables;
        let name = move |node: usize| match node == variables.top() {
            true => "(top)",
            false => self.graph.name(Node::new(node)),
        };
        let word = move |node: i64| name(node as usize).to_owned();
        let mut explorer = Explorer::new().row("reading", move |domains| {
            let plugged = variables.plugs.iter().flatten().all(|&plug| domains.is_fixed(plug));
            if plugged { self.reading(domains).to_string() } else { "open".into() }
        });
        for (hole, plug) in variables.plugs.iter().enumerate() {
            if let Some(plug) = *plug {
                explorer = explorer.variable_with(format!("plug({})", name(hole)), plug, word);
            }
        }
        for (node, sets) in variables.nodes.iter().enumerate().take(variables.top()) {
            let regions =
                [("eq", sets.eq), ("up", sets.up), ("down", sets.down), ("disj", sets.disj)];
            for (region, set) in regions {
                explorer = explorer.variable_with(format!("{region}({})", name(node)), set, word);
            }
        }
        explorer.decisions(move |decision| {
            let (choice, sign) = match decision {
                Decision::Equal(choice, EQUAL) => (choice, '='),
                Decision::NotEqual(choice, EQUAL) => (choice, '≠'),
                _ => return None,
            };
            let holes = (0..=variables.top()).filter(|&node| variables.plugs[node].is_some());
            let mut pairs =
                holes.flat_map(|hole| self.fragments.roots().map(move |r| (hole, r.index())));
            let (hole, root) =
                pairs.find(|&(hole, root)| variables.choice(hole, root) == choice)?;
            Some(format!("{} {sign} {}", name(hole), name(root)))
        })
    }
}
