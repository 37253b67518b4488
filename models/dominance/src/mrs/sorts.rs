//! A variable's name is its sort and a number: `h1`, `handle1`, `ref-ind4`.

use hashbrown::HashSet;

use super::Mrs;
use crate::format::{Fault, Word};
use crate::graph::{Graph, Node};

/// The sorts of the variables that need a quantifier.
const INSTANCES: [&str; 2] = ["x", "ref-ind"];
/// The other sorts that are known not to be those of handles.
const OTHERS: [&str; 7] = ["e", "event", "i", "individual", "p", "u", "semarg"];

fn sort<'w>(word: &'w Word) -> Option<&'w str> {
    let sort = word.text.trim_end_matches(|c: char| c.is_ascii_digit());
    (!word.quoted && (1..word.text.len()).contains(&sort.len())).then_some(sort)
}

pub(super) fn is_instance(word: &Word) -> bool {
    sort(word).is_some_and(|sort| INSTANCES.contains(&sort))
}

/// The sorts of an MRS's handles. Each grammar names its own, so they are read off the places
/// where only a handle can stand.
pub(super) struct Handles<'m>(HashSet<&'m str>);

impl<'m> Handles<'m> {
    pub fn of(mrs: &'m Mrs) -> Self {
        let labels = mrs.predications.iter().map(|predication| &predication.label);
        let holes = mrs.constraints.iter().map(|constraint| &constraint.high);
        let sorts = labels.chain(holes).filter_map(sort).chain(["h", "handle"]);
        Self(sorts.filter(|sort| !INSTANCES.contains(sort) && !OTHERS.contains(sort)).collect())
    }

    pub fn include(&self, word: &Word) -> bool {
        sort(word).is_some_and(|sort| self.0.contains(sort))
    }

    /// The node of a word that must be a handle.
    pub fn node(&self, graph: &mut Graph, word: &Word) -> Result<Node, Fault> {
        if !self.include(word) {
            return Err(word.fault(format!("expected a handle such as h1, found `{}`", word.text)));
        }
        graph.add_node(&word.text).map_err(|error| word.fault(error))
    }
}
