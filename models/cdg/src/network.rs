//! The constraint network of a sentence: a node for each role, and a matrix for each pair of them.

use std::fmt;
use std::sync::Arc;

use valenz_solver::{Limits, Stop, binary};
use valenz_text::Error;

use crate::formula::{Binding, Columns, Condition, Formula, NIL, Scope, Word};
use crate::{Constraint, Grammar, Readings, Sentence};

const MAX_ROLES: usize = 1_000;
/// Of roles × labels × modifiees, each of which the unary constraints may have to test.
const MAX_CANDIDATES: usize = 20_000_000;
/// Of the values that pass the unary constraints. The matrices hold half their square in bits.
const MAX_VALUES: usize = 20_000;

/// All the parses of a sentence, packed and kept arc consistent.
#[derive(Clone)]
pub struct Network<'g> {
    grammar: &'g Grammar,
    words: Vec<Word>,
    nodes: Vec<Node>,
    pub(crate) matrices: binary::Network,
    applied: Vec<Arc<Formula>>,
    stopped: Option<Stop>,
}

#[derive(Clone)]
struct Node {
    /// The role without a value.
    open: Binding,
    values: Vec<Binding>,
}

/// One role of one word, and the values that it has left.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Role<'g> {
    /// The word's position, counted from 1.
    pub position: usize,
    /// The role's name.
    pub name: &'g str,
    /// None, if filtering has shown that there is no parse.
    pub values: Vec<Value<'g>>,
}

/// What a role can be. It prints as `LABEL:modifiee`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Value<'g> {
    /// The label's name.
    pub label: &'g str,
    /// A position counted from 1, or `None` for `nil`.
    pub modifiee: Option<usize>,
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.modifiee {
            Some(position) => write!(f, "{}:{position}", self.label),
            None => write!(f, "{}:nil", self.label),
        }
    }
}

fn check_size(size: usize, most: usize, what: &str) -> Result<(), Error> {
    if size > most {
        return Err(Error::new(format!(
            "the network has more than {most} {what}, which is the limit"
        )));
    }
    Ok(())
}

impl<'g> Network<'g> {
    /// Forms the network and filters it. It is an error if it would be too large.
    pub fn new(grammar: &'g Grammar, sentence: &Sentence, limits: &Limits) -> Result<Self, Error> {
        let words: Vec<_> = sentence.words.iter().cloned().map(Option::unwrap_or_default).collect();
        let (length, signature) = (words.len() as u32, &grammar.signature);
        let roles = words.len() * signature.roles.len() as usize;
        check_size(roles, MAX_ROLES, "roles")?;
        let candidates = roles * signature.labels.len() as usize * (words.len() + 1);
        check_size(candidates, MAX_CANDIDATES, "candidate values")?;

        let (nodes, matrices, applied) = (Vec::new(), binary::Network::new(), Vec::new());
        let mut network = Self { grammar, words, nodes, matrices, applied, stopped: None };
        let (is_known, mut size) = (sentence.unknown().next().is_none(), 0);
        for position in 1..=length {
            for role in 1..=signature.roles.len() {
                let open = Binding { position, role, label: None, modifiee: None };
                network.stopped = network.stopped.or_else(|| limits.expired());
                let is_wanted = is_known && network.stopped.is_none();
                let values = if is_wanted { network.initial_values(open) } else { Vec::new() };
                size += values.len();
                check_size(size, MAX_VALUES, "values")?;
                network.matrices.add_variable(values.len());
                network.nodes.push(Node { open, values });
            }
        }
        // Only strings that are not empty are generated.
        if length == 0 {
            network.matrices.add_variable(0);
        }
        network.add(grammar.constraints(), limits);
        Ok(network)
    }

    /// The values that pass the grammar's constraints with this role for every variable.
    fn initial_values(&self, open: Binding) -> Vec<Binding> {
        let mut values = Vec::new();
        for label in 1..=self.grammar.signature.labels.len() {
            let labelled = Binding { label: Some(label), ..open };
            let all = self.grammar.constraints().iter().map(|constraint| &constraint.formula.body);
            let Some(rest) = undecided(all, &self.words, [&labelled; 2]) else { continue };
            let modifiees = NIL..=self.words.len() as u32;
            let candidates = modifiees.map(|at| Binding { modifiee: Some(at), ..labelled });
            values.extend(candidates.filter(|value| hold(&rest, &self.words, [value; 2])));
        }
        values.sort_by_key(|value| value.modifiee);
        values
    }

    /// Tests the values and pairs that are left against more constraints of the same grammar, and
    /// filters again. Constraints that the network has already are skipped.
    pub fn add(&mut self, constraints: &[Constraint], limits: &Limits) {
        let new = constraints.iter().map(|constraint| &constraint.formula);
        let new: Vec<_> = new.filter(|formula| !self.applied.contains(formula)).collect();
        self.applied.extend(new.iter().copied().cloned());
        let all: Vec<_> = new.iter().map(|formula| &formula.body).collect();
        for (x, node) in self.nodes.iter().enumerate() {
            self.matrices.restrict(x, |a| hold(&all, &self.words, [&node.values[a]; 2]));
        }
        let binary: Vec<_> = new.iter().filter(|new| new.is_binary).map(|new| &new.body).collect();
        for y in (0..self.nodes.len()).filter(|_| !binary.is_empty()) {
            self.fill_matrices(y, &binary, limits);
        }
        // The matrices remember a failure.
        let _ = self.matrices.make_arc_consistent();
    }

    /// Applies binary conditions, both ways round, to node `y` and each node before it.
    fn fill_matrices(&mut self, y: usize, conditions: &[&Condition], limits: &Limits) {
        let (words, Node { open, values }) = (&self.words, &self.nodes[y]);
        let mut columns = Columns::new(words, open, values);
        for (x, node) in self.nodes[..y].iter().enumerate() {
            self.stopped = self.stopped.or_else(|| limits.expired());
            if self.stopped.is_some() || self.matrices.has_failed() {
                return;
            }
            let mut relevant = Vec::new();
            for (variable, roles) in
                [[open, &node.open], [&node.open, open]].into_iter().enumerate()
            {
                let may_fail = |condition: &&&Condition| {
                    condition.truth(&Scope { words, roles }) != Some(true)
                };
                relevant.extend(
                    conditions.iter().filter(may_fail).map(|&condition| (condition, variable)),
                );
            }
            if !relevant.is_empty() {
                self.matrices
                    .constrain_rows(x, y, |a| columns.satisfying_all(&relevant, &node.values[a]));
            }
        }
    }

    /// Why a time limit or an interrupt left the network unfinished, if one did. It then shows no
    /// values and no readings.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Whether filtering has shown that there is no parse. If not, search may still find none.
    pub fn has_failed(&self) -> bool {
        self.stopped.is_none() && self.matrices.has_failed()
    }

    /// The roles, word by word and in the grammar's order.
    pub fn roles(&self) -> impl Iterator<Item = Role<'g>> {
        let is_alive = self.stopped.is_none() && !self.has_failed();
        self.nodes.iter().enumerate().map(move |(x, node)| {
            let left = self.matrices.domain(x).iter().filter(|_| is_alive);
            Role {
                position: node.open.position as usize,
                name: self.grammar.signature.roles.name(node.open.role),
                values: left.map(|number| self.value(x, number)).collect(),
            }
        })
    }

    pub(crate) fn value(&self, x: usize, number: usize) -> Value<'g> {
        let Binding { label, modifiee, .. } = self.nodes[x].values[number];
        Value {
            label: self.grammar.signature.labels.name(label.expect("a value has a label")),
            modifiee: modifiee.filter(|&at| at != NIL).map(|at| at as usize),
        }
    }

    /// Searches for the parses. The network stays as it is.
    pub fn readings(&self, limits: Limits) -> Readings<'_, 'g> {
        Readings::new(self, limits)
    }
}

/// The conditions that depend on what is not known of the roles, or `None` if one is false anyway.
fn undecided<'a>(
    conditions: impl Iterator<Item = &'a Condition>,
    words: &[Word],
    roles: [&Binding; 2],
) -> Option<Vec<&'a Condition>> {
    let mut rest = Vec::new();
    for condition in conditions {
        match condition.truth(&Scope { words, roles }) {
            Some(false) => return None,
            Some(true) => {}
            None => rest.push(condition),
        }
    }
    Some(rest)
}

fn hold(conditions: &[&Condition], words: &[Word], roles: [&Binding; 2]) -> bool {
    conditions.iter().all(|condition| condition.truth(&Scope { words, roles }) == Some(true))
}
