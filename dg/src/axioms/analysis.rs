//! A complete analysis of a sentence, on which every condition is true or false.

use valenz_solver::{Domains, IntVar, Mask};

use super::{Graph, Model};
use crate::conditions::{Attr, Condition, Position, Rule, Set, Term, Tree};
use crate::lexicon::Sentence;

/// A labelled tree with one witness. Everything is by word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Analysis {
    /// By [`Tree`]. The topological one is empty if the grammar has no topology.
    pub edges: [Vec<Edge>; 2],
    pub places: Vec<usize>,
    pub entries: Vec<usize>,
    /// By word and attribute.
    pub values: Vec<Vec<usize>>,
}

/// The edge that enters a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    /// `None` for the root.
    pub head: Option<usize>,
    pub label: usize,
}

impl Edge {
    /// The edges of a tree whose root's mother is the number of words.
    pub fn read(mothers: &[IntVar], labels: &[IntVar], witness: &Domains) -> Vec<Self> {
        let edge = |(&mother, &label)| Edge {
            head: Some(witness.min(mother) as usize).filter(|&head| head < mothers.len()),
            label: witness.min(label) as usize,
        };
        mothers.iter().zip(labels).map(edge).collect()
    }
}

impl Analysis {
    /// Reads a witness. Any remaining value will do for a variable that it leaves open.
    pub fn of(model: &Model, witness: &Domains) -> Self {
        let least = |x| witness.min(x) as usize;
        let edges = |graph: &Graph| Edge::read(&graph.mothers, &graph.labels, witness);
        let entries: Vec<_> = model.words.iter().map(|word| least(word.entry)).collect();
        let values = |(word, &entry): (usize, &usize)| {
            let allowed = model.sentence.words[word].form.entries[entry].values.iter().enumerate();
            let value = |(attribute, allowed): (usize, &Mask)| match model
                .words
                .existing_attribute(word, attribute)
            {
                Some(value) => least(value),
                None => allowed.iter().next().unwrap_or(0),
            };
            allowed.map(value).collect()
        };
        Self {
            edges: model.graphs.each_ref().map(edges),
            places: model.places.iter().map(|&place| least(place)).collect(),
            values: entries.iter().enumerate().map(values).collect(),
            entries,
        }
    }

    /// Whether a condition holds when its variables stand for the words in `at`.
    pub fn holds(&self, sentence: &Sentence, condition: &Condition, at: &[usize]) -> bool {
        let holds = |condition| self.holds(sentence, condition, at);
        let words = |set| self.words(sentence, set, at);
        let value = |attr: &Attr| self.values[at[attr.word]][attr.attribute];
        let position = |position: &_| match position {
            Position::Word(x) => Some(at[*x]),
            Position::Min(set) => self.words(sentence, set, at).iter().next(),
            Position::Max(set) => self.words(sentence, set, at).iter().last(),
        };
        match condition {
            Condition::And(parts) => parts.iter().all(holds),
            Condition::Or(parts) => parts.iter().any(holds),
            Condition::Not(inner) => !holds(inner),
            Condition::Exists(variable, set, body) => {
                let mut inner = at.to_vec();
                inner.resize(at.len().max(variable + 1), 0);
                words(set).iter().any(|word| {
                    inner[*variable] = word;
                    self.holds(sentence, body, &inner)
                })
            }
            Condition::Has(attr, values) => values.contains(value(attr)),
            Condition::Equal(a, b) => value(a) == value(b),
            Condition::Match(a, b, pairs) => {
                pairs.iter().any(|pair| pair.0.contains(value(a)) && pair.1.contains(value(b)))
            }
            Condition::Labelled(tree, x, labels) => self.edges[*tree as usize]
                .get(at[*x])
                .is_some_and(|edge| labels.contains(edge.label)),
            Condition::Placed(x, places) => {
                self.places.get(at[*x]).is_some_and(|&place| places.contains(place))
            }
            Condition::Less(a, b) => position(a).zip(position(b)).is_some_and(|(a, b)| a < b),
            Condition::Same(a, b) => position(a).zip(position(b)).is_some_and(|(a, b)| a == b),
            Condition::In(a, set) => position(a).is_some_and(|word| words(set).contains(word)),
            Condition::Seq(sets) => {
                let sets: Vec<_> = sets.iter().map(words).collect();
                sets.iter().flat_map(Mask::iter).is_sorted_by(|a, b| a < b)
            }
            Condition::Convex(set) => words(set).iter().is_sorted_by(|a, b| a + 1 == *b),
            Condition::Empty(set) => words(set).is_empty(),
        }
    }

    /// Whether all the conjuncts of a rule hold.
    pub fn satisfies(&self, sentence: &Sentence, rule: &Rule, at: &[usize]) -> bool {
        rule.conjuncts.iter().all(|conjunct| self.holds(sentence, &conjunct.condition, at))
    }

    /// The words in a set.
    pub fn words(&self, sentence: &Sentence, set: &Set, at: &[usize]) -> Mask {
        let edge = |tree: Tree, word: usize| self.edges[tree as usize].get(word).copied();
        let head = |tree, word| edge(tree, word)?.head;
        let has = |term: &Term, word: usize| match *term {
            Term::Only(x) => word == at[x],
            Term::Yield(tree, x) => self.path(tree, word).any(|above| above == at[x]),
            Term::Daughters(tree, x) => head(tree, word) == Some(at[x]),
            Term::Mother(tree, x) => head(tree, at[x]) == Some(word),
            Term::Label(tree, label, x) => {
                edge(tree, word) == Some(Edge { head: Some(at[x]), label })
            }
            Term::Words | Term::Before(_) | Term::After(_) => {
                sentence.constant_words(term).contains(word)
            }
        };
        (0..sentence.words.len()).filter(|&word| set.iter().any(|term| has(term, word))).collect()
    }

    /// A word and its ancestors, upwards.
    pub fn path(&self, tree: Tree, word: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(word), move |&word| self.edges[tree as usize].get(word)?.head)
    }
}
