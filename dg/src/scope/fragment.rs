//! The fragments of a constraint, and the terms in their labels.

use valenz_dominance::{Atom, Graph, GraphError, Labels, Node};
use valenz_text::Error;

/// An argument of a predicate. Variables are numbered by their words.
#[derive(Clone, PartialEq)]
pub(super) enum Term {
    Constant(String),
    /// A use of it must lie below this hole of its quantifier, which itself needs none.
    Individual(usize, Option<Node>),
    Event(usize),
    Unknown,
}

/// Predications that hold together, and so share a node.
pub(super) struct Fragment {
    pub root: Node,
    pub predications: Vec<(String, Vec<Term>)>,
    /// Its scopal arguments.
    pub holes: Vec<Node>,
    /// Holes for the clauses that modify it.
    pub conjuncts: Vec<Node>,
}

/// A constraint in the making.
pub(super) struct Builder {
    pub graph: Graph,
    pub labels: Labels,
}

fn too_large(cause: GraphError) -> Error {
    Error::new(format!("the constraint is too large: {cause}"))
}

impl Builder {
    /// Nodes are named by a letter and the position of a word.
    pub fn node(&mut self, letter: char, word: usize) -> Result<Node, Error> {
        self.graph.add_node(&format!("{letter}{}", word + 1)).map_err(too_large)
    }

    pub fn dominate(&mut self, upper: Option<Node>, lower: Node) -> Result<(), Error> {
        let atom = upper.map(|upper| Atom::Dominates(upper, lower));
        atom.map_or(Ok(()), |atom| self.graph.add_atom(atom)).map_err(too_large)
    }

    pub fn open(&mut self, letter: char, word: usize) -> Result<Fragment, Error> {
        let root = self.node(letter, word)?;
        Ok(Fragment { root, predications: Vec::new(), holes: Vec::new(), conjuncts: Vec::new() })
    }

    /// Labels the fragment, and puts it into the scope of the quantifiers whose variables it uses.
    pub fn close(&mut self, fragment: Fragment) -> Result<(), Error> {
        let Fragment { root, predications, holes, mut conjuncts } = fragment;
        for term in predications.iter().flat_map(|(_, terms)| terms) {
            if let Term::Individual(_, scope) = term {
                self.dominate(*scope, root)?;
            }
        }
        let mut node = root;
        if !conjuncts.is_empty() {
            node =
                self.graph.add_node(&format!("{}a", self.graph.name(root))).map_err(too_large)?;
            conjuncts.insert(0, node);
            self.graph.add_label(root, "and", &conjuncts).map_err(too_large)?;
        }
        let spelt: Vec<_> =
            predications.iter().map(|(name, terms)| self.spell(name, terms)).collect();
        self.graph.add_label(node, &spelt.join("&"), &holes).map_err(too_large)
    }

    /// Without variables, a predicate still shows its constants.
    fn spell(&self, name: &str, terms: &[Term]) -> String {
        let has_variables = self.labels == Labels::WithArguments;
        let spell = |term: &Term| match term {
            Term::Constant(name) => Some(name.clone()),
            Term::Individual(word, _) if has_variables => Some(format!("x{}", word + 1)),
            Term::Event(word) if has_variables => Some(format!("e{}", word + 1)),
            _ => None,
        };
        let terms: Vec<_> = terms.iter().map(spell).collect();
        if terms.iter().all(Option::is_none) {
            return name.to_owned();
        }
        let terms: Vec<_> = terms.iter().map(|term| term.as_deref().unwrap_or("_")).collect();
        format!("{name}[{}]", terms.join(";"))
    }
}
