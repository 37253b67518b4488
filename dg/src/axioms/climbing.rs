//! Climbing: a word lands at its head, or at an ancestor that a landing lets it reach.

use valenz_solver::formula::{Formula, Union};
use valenz_solver::graph::{self, Edges, Licence};
use valenz_solver::{Mask, SetVar, Space, set};

use super::translate::Binding;
use super::{Graph, Model};
use crate::conditions::{Rule, Tree};
use crate::syntax::{Landing, Topology};

impl Model<'_> {
    /// Given a host and a field, the words that the syntactic edges so far could bring there.
    pub(super) fn landing_sites(
        &self,
        space: &Space,
        topology: &Topology,
    ) -> impl Fn(usize, usize) -> Mask + use<> {
        let (n, fields, syntax) = (self.len(), topology.fields.len(), self.graph(Tree::Syntax));
        let candidates = |set: SetVar| Union::from(set).candidates(space);
        let edges: Vec<_> =
            syntax.edges.iter().map(|edges| (edges, candidates(edges.set))).collect();
        let mut sites = vec![Mask::new(); n * fields];
        let mut arriving = vec![Mask::new(); n];
        for landing in &topology.landings {
            let with = |roles: &Mask| -> Vec<_> {
                edges.iter().filter(|(edges, _)| roles.contains(edges.label)).collect()
            };
            let direct = with(&landing.roles);
            if direct.is_empty() {
                continue;
            }
            arriving.fill(Mask::new());
            direct.iter().for_each(|(edges, dependents)| arriving[edges.head] |= dependents);
            let passages = with(&landing.through);
            let mut changed = true;
            while std::mem::take(&mut changed) && !self.is_late() {
                for (edges, passed) in &passages {
                    let above = &arriving[edges.head];
                    let more = passed.iter().fold(above.clone(), |all, w| &all | &arriving[w]);
                    changed |= more != *above;
                    arriving[edges.head] = more;
                }
            }
            for (host, words) in arriving.iter().enumerate().filter(|(_, words)| !words.is_empty())
            {
                for field in landing.fields.iter() {
                    sites[host * fields + field] |=
                        &(words & &self.on_the_side_of(space, topology, host, field));
                }
            }
        }
        let roots = candidates(syntax.daughters[n]);
        move |host, field| {
            if host < n { sites[host * fields + field].clone() } else { roots.clone() }
        }
    }

    pub(super) fn post_climbing(&mut self, space: &mut Space, topology: &Topology) {
        let licences = topology.landings.iter().filter_map(|l| self.licence(space, l)).collect();
        let [syntax, topological] = &self.graphs;
        let edges = |graph: &Graph| -> Vec<_> {
            let possible = graph.edges.iter().filter(|edges| space.card_max(edges.set) > 0);
            possible.map(|edges| Edges::new(edges.head, edges.label, edges.set)).collect()
        };
        space.post(graph::climbing(self.len(), edges(syntax), edges(topological), licences));
        space.post(set::equal(syntax.daughters[self.len()], topological.daughters[self.len()]));

        // Redundant: words only climb, so span(w) ⊆ yield(w).
        for (&span, &subtree) in topological.yields.iter().zip(&syntax.yields) {
            space.post(set::subset(span, subtree));
        }
    }

    /// `None` if the sentence has no use for the landing.
    fn licence(&mut self, space: &mut Space, landing: &Landing) -> Option<Licence> {
        let takes = |space: &Space, label, roles: &Mask| space.mask(label).intersects(roles);
        let labels = &self.graph(Tree::Syntax).labels;
        labels.iter().find(|&&label| takes(space, label, &landing.roles))?;
        let passed = (0..self.len()).filter(|&word| takes(space, labels[word], &landing.through));
        let passed: Mask = passed.collect();
        let barrier = landing.barrier.as_ref().filter(|_| !passed.is_empty());
        let barriers = barrier.map(|rule| self.satisfiers(space, rule, &passed));
        Some(Licence::new(
            landing.roles.clone(),
            landing.fields.clone(),
            landing.through.clone(),
            barriers,
        ))
    }

    /// `{ w ∈ words | rule(w) }`
    fn satisfiers(&mut self, space: &mut Space, rule: &Rule, words: &Mask) -> SetVar {
        let set = space.set_within(words, self.len() + 1);
        for word in words.iter() {
            let mut binding =
                Binding::of_word(self.bind(space, word, &self.words[word].profile.viable));
            let parts =
                rule.conjuncts.iter().map(|c| self.translate(space, &c.condition, &mut binding));
            let (holds, member) = (Formula::all(parts), Formula::contains(set, word));
            space.post(Formula::any([!holds.clone(), member.clone()]));
            space.post(Formula::any([holds, !member]));
        }
        set
    }
}
