//! Minimal Recursion Semantics, and its translation into dominance graphs.
//!
//! The translation follows Utool's manual. Predications with one label become one node, whose
//! children are their handle arguments; `qeq` becomes dominance; and what MRS leaves implicit is
//! spelt out in [`implicit`].

mod implicit;
mod sorts;

use hashbrown::{HashMap, HashSet};

use self::sorts::{Handles, is_instance};
use crate::format::{Fault, Labels, Word};
use crate::graph::{Atom, Graph, Node};

#[derive(Debug, Default)]
pub(crate) struct Mrs<'t> {
    pub top: Option<Word<'t>>,
    pub predications: Vec<Predication<'t>>,
    pub constraints: Vec<HandleConstraint<'t>>,
}

#[derive(Debug)]
pub(crate) struct Predication<'t> {
    pub predicate: Word<'t>,
    pub label: Word<'t>,
    /// Roles and their values.
    pub arguments: Vec<(Word<'t>, Word<'t>)>,
}

#[derive(Debug)]
pub(crate) struct HandleConstraint<'t> {
    pub high: Word<'t>,
    pub relation: Word<'t>,
    pub low: Word<'t>,
}

impl Mrs<'_> {
    /// The dominance graph. Faults that have no place of their own are put at `offset`.
    pub fn translate(&self, labels: Labels, offset: usize) -> Result<Graph, Fault> {
        let handles = Handles::of(self);
        let mut graph = self.fragments(&handles, labels)?;
        let edges = self.handle_edges(&handles, &mut graph)?;
        let bindings = self.bindings(&graph)?;
        let top = self.top.as_ref().and_then(|top| graph.node(&top.text));
        implicit::complete(graph, edges, bindings, top).map_err(|error| Fault::new(offset, error))
    }

    /// The labelled nodes and solid edges.
    fn fragments(&self, handles: &Handles, labels: Labels) -> Result<Graph, Fault> {
        let mut graph = Graph::new();
        let mut conjunctions = HashMap::<Node, (Vec<String>, Vec<Node>)>::new();
        for predication in &self.predications {
            let node = handles.node(&mut graph, &predication.label)?;
            let (conjuncts, children) = conjunctions.entry(node).or_default();
            conjuncts.push(predication.spell(handles, labels));
            for value in predication.scopal_arguments(handles) {
                children.push(handles.node(&mut graph, value)?);
            }
            if predication.value("RSTR").is_some()
                && !predication.value("BODY").is_some_and(|body| handles.include(body))
            {
                let body =
                    graph.add_node(&format!("{}_body{}", predication.label.text, conjuncts.len()));
                children.push(body.map_err(|error| predication.label.fault(error))?);
            }
        }
        for (node, (conjuncts, children)) in conjunctions {
            graph.add_label(node, &conjuncts.join("&"), &children).expect("each node occurs once");
        }
        Ok(graph)
    }

    /// The dominance edges that the handle constraints state.
    fn handle_edges(
        &self,
        handles: &Handles,
        graph: &mut Graph,
    ) -> Result<Vec<(Node, Node)>, Fault> {
        let mut edges = Vec::new();
        for HandleConstraint { high, relation, low } in &self.constraints {
            let both_ways = match &*relation.text.to_lowercase() {
                "qeq" | "geq" | "outscopes" => false,
                "lheq" => true,
                other => {
                    let message = format!("`{other}` is none of qeq, geq, outscopes and lheq");
                    return Err(relation.fault(message));
                }
            };
            let Some(lower) = graph.node(&low.text) else {
                return Err(low.fault(format!("{} is the label of no predication", low.text)));
            };
            let is_top = self.top.as_ref().is_some_and(|top| top.text == high.text);
            if is_top && !both_ways && graph.node(&high.text).is_none() {
                // The top of the tree dominates everything anyway.
                continue;
            }
            let upper = handles.node(graph, high)?;
            edges.push((upper, lower));
            edges.extend(both_ways.then_some((lower, upper)));
        }
        Ok(edges)
    }

    /// Each quantifier's node, paired with each node that uses its variable.
    fn bindings(&self, graph: &Graph) -> Result<Vec<(Node, Node)>, Fault> {
        let node = |predication: &Predication| graph.node(&predication.label.text);
        let mut binders = HashMap::new();
        for quantifier in &self.predications {
            if let Some(variable) = quantifier.bound_variable()
                && binders.insert(&variable.text, node(quantifier)).is_some()
            {
                return Err(variable.fault(format!("two quantifiers bind {}", variable.text)));
            }
        }
        let (mut bindings, mut seen) = (Vec::new(), HashSet::new());
        for user in &self.predications {
            for (_, variable) in user.semantic_arguments().filter(|(_, value)| !value.quoted) {
                match binders.get(&variable.text) {
                    Some(&binder) => bindings.extend(binder.zip(node(user))),
                    None if is_instance(variable) => {
                        let message = format!("no quantifier binds {}", variable.text);
                        return Err(variable.fault(message));
                    }
                    None => {}
                }
            }
        }
        bindings
            .retain(|&(binder, user)| binder != user && seen.insert(Atom::Dominates(binder, user)));
        Ok(bindings)
    }
}

impl<'t> Predication<'t> {
    fn value(&self, role: &str) -> Option<&Word<'t>> {
        let found = self.arguments.iter().find(|(name, _)| name.text.eq_ignore_ascii_case(role));
        found.map(|(_, value)| value)
    }

    fn bound_variable(&self) -> Option<&Word<'t>> {
        self.value("RSTR").and(self.value("ARG0"))
    }

    /// The arguments other than topic and passive subject, which mark information structure.
    fn semantic_arguments(&self) -> impl Iterator<Item = &(Word<'t>, Word<'t>)> {
        let is_marker = |role: &str| ["TPC", "PSV"].iter().any(|m| role.eq_ignore_ascii_case(m));
        self.arguments.iter().filter(move |(role, _)| !is_marker(&role.text))
    }

    /// The handle arguments in the order of their roles' names, with the body last.
    fn scopal_arguments(&self, handles: &Handles) -> impl Iterator<Item = &Word<'t>> {
        let mut scopal: Vec<_> =
            self.semantic_arguments().filter(|a| handles.include(&a.1)).collect();
        scopal.sort_by_cached_key(|(role, _)| {
            (role.text.eq_ignore_ascii_case("BODY"), role.text.to_uppercase())
        });
        scopal.into_iter().map(|(_, value)| value)
    }

    fn spell(&self, handles: &Handles, labels: Labels) -> String {
        let predicate = &self.predicate.text;
        let values = self.semantic_arguments().map(|(_, value)| value);
        let values: Vec<_> =
            values.filter(|value| !handles.include(value)).map(|v| &*v.text).collect();
        match labels {
            Labels::WithArguments if !values.is_empty() => {
                format!("{predicate}[{}]", values.join(";"))
            }
            _ => predicate.to_string(),
        }
    }
}
