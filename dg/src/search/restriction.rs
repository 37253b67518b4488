//! Edges that readings must have or must not have.

use std::fmt;

use valenz_solver::formula::Formula;
use valenz_solver::{Mask, Space};
use valenz_text::{Error, plain_quotes, printable, tidy, unknown};

use super::Reading;
use crate::axioms::Model;
use crate::conditions::Tree;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;

const ANY: &str = "*";

/// `dependent<role<head`, which [`Grammar::edge`] reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgePattern {
    parts: [String; 3],
    roles: Mask,
}

impl Grammar {
    /// Reads `dependent<role<head`, where each part may be `*` for any.
    ///
    /// A word is given by its spelling, which stands for all its occurrences, or by its position
    /// from 1: `#3`, or just `3` if no word is spelled so. The root's head is 0, and its role `root`.
    pub fn edge(&self, text: &str) -> Result<EdgePattern, Error> {
        let parts: Vec<_> = text.split('<').map(|part| tidy(part).trim().to_owned()).collect();
        let parts = <[String; 3]>::try_from(parts).ok();
        let parts = parts.filter(|parts| parts.iter().all(|part| !part.is_empty()));
        let parts = parts.ok_or_else(|| {
            Error::new(format!("an edge is `dependent<role<head`, not `{}`", printable(text)))
        })?;
        let roles = match &*parts[1] {
            ANY => Mask::below(self.syntax.piece() + 1),
            role => Mask::only(self.role_number(role).map_err(Error::new)?),
        };
        Ok(EdgePattern { parts, roles })
    }
}

impl EdgePattern {
    /// Fails if it names a word that the sentence lacks. Such a pattern matches no edge.
    pub fn check(&self, sentence: &Sentence) -> Result<(), Error> {
        let (edges, count) = (self.resolve(sentence), sentence.words.len());
        let [dependent, _, head] = &self.parts;
        for (name, words) in [(dependent, edges.dependents), (head, edges.heads)] {
            if name != ANY && words.is_empty() {
                let cause = match position(name) {
                    Some(_) => format!("positions run from 1 to {count}"),
                    None => unknown("word", name, sentence.words()),
                };
                return Err(Error::new(format!("in the edge `{self}`: {cause}")));
            }
        }
        Ok(())
    }

    /// Whether a reading has such an edge.
    pub fn matches(&self, reading: &Reading) -> bool {
        let (edges, count) = (self.resolve(reading.sentence), reading.sentence.words.len());
        let mut tree = reading.analysis.edges[Tree::Syntax as usize].iter().enumerate();
        tree.any(|(word, edge)| edges.contains(word, edge.label, edge.head.unwrap_or(count)))
    }

    pub(crate) fn resolve(&self, sentence: &Sentence) -> EdgeSet {
        let [dependent, _, head] = &self.parts;
        EdgeSet {
            dependents: &named(dependent, sentence) & &Mask::below(sentence.words.len()),
            roles: self.roles.clone(),
            heads: named(head, sentence),
        }
    }
}

impl fmt::Display for EdgePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.parts.join("<")))
    }
}

/// The words that a name stands for. The root's head is the number of words.
fn named(name: &str, sentence: &Sentence) -> Mask {
    let (count, spelling) = (sentence.words.len(), plain_quotes(name));
    let spelled = (0..count).filter(|&word| plain_quotes(&sentence.words[word].text) == spelling);
    let spelled: Mask = spelled.collect();
    match position(name).filter(|_| name.starts_with('#') || spelled.is_empty()) {
        _ if name == ANY => Mask::below(count + 1),
        Some(0) => Mask::only(count),
        Some(position) if position <= count => Mask::only(position - 1),
        _ => spelled,
    }
}

fn position(name: &str) -> Option<usize> {
    name.strip_prefix('#').unwrap_or(name).parse().ok()
}

/// The edges that a pattern matches in a sentence. The root's head is the number of words.
pub(crate) struct EdgeSet {
    pub dependents: Mask,
    pub roles: Mask,
    pub heads: Mask,
}

impl EdgeSet {
    pub fn contains(&self, dependent: usize, role: usize, head: usize) -> bool {
        self.dependents.contains(dependent)
            && self.roles.contains(role)
            && self.heads.contains(head)
    }

    /// The tree has one of the edges. The model's space must not have failed.
    pub fn formula(&self, model: &Model) -> Formula {
        let (graph, count) = (model.graph(Tree::Syntax), model.words.len());
        let root = (count, model.syntax.roles.len(), graph.daughters[count]);
        let sets = graph.edges.iter().map(|edges| (edges.head, edges.label, edges.set));
        let members = sets.chain([root]).flat_map(|(head, label, set)| {
            let role = model.syntax.renumber(label);
            let words = self.dependents.iter().filter(move |&word| self.contains(word, role, head));
            words.map(move |word| Formula::contains(set, word))
        });
        Formula::any(members)
    }
}

/// What a [`Parser`](crate::Parser) asks of readings beyond the grammar.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Restriction {
    /// For each, a reading has a matching edge.
    pub required: Vec<EdgePattern>,
    /// No edge of a reading matches any.
    pub forbidden: Vec<EdgePattern>,
}

impl Restriction {
    /// Reads its edges with [`Grammar::edge`].
    pub fn read(
        grammar: &Grammar,
        required: &[String],
        forbidden: &[String],
    ) -> Result<Self, Error> {
        let edges = |texts: &[String]| -> Result<_, _> {
            texts.iter().map(|text| grammar.edge(text)).collect()
        };
        Ok(Self { required: edges(required)?, forbidden: edges(forbidden)? })
    }

    /// Fails if a pattern names a word that the sentence lacks.
    pub fn check(&self, sentence: &Sentence) -> Result<(), Error> {
        self.required.iter().chain(&self.forbidden).try_for_each(|edge| edge.check(sentence))
    }

    /// Whether it allows every reading.
    pub fn is_empty(&self) -> bool {
        self.required.is_empty() && self.forbidden.is_empty()
    }

    /// Whether it allows a reading.
    pub fn allows(&self, reading: &Reading) -> bool {
        self.required.iter().all(|edge| edge.matches(reading))
            && !self.forbidden.iter().any(|edge| edge.matches(reading))
    }

    /// Given a dependent, a role and a head: whether that edge alone does not break it.
    pub(crate) fn filter(
        &self,
        sentence: &Sentence,
    ) -> impl Fn(usize, usize, usize) -> bool + use<> {
        let [required, forbidden]: [Vec<_>; 2] = [&self.required, &self.forbidden]
            .map(|edges| edges.iter().map(|edge| edge.resolve(sentence)).collect());
        move |word, role, head| {
            let binds = |edges: &&EdgeSet| edges.dependents.iter().eq([word]);
            required.iter().filter(binds).all(|edges| edges.contains(word, role, head))
                && !forbidden.iter().any(|edges| edges.contains(word, role, head))
        }
    }

    /// The space must not have failed.
    pub(crate) fn post(&self, model: &Model, space: &mut Space) {
        for edge in &self.required {
            let edges = edge.resolve(model.sentence);
            space.post(edges.formula(model));
            // Redundant: it removes a word's other heads and roles at once.
            let graph = model.graph(Tree::Syntax);
            for word in edges.dependents.iter().filter(|_| edges.dependents.len() == 1) {
                space.post(Formula::within(graph.mothers[word], edges.heads.clone()));
                let labels = edges.roles.iter().map(|role| model.syntax.renumber(role));
                space.post(Formula::within(graph.labels[word], labels.collect()));
            }
        }
        for edge in &self.forbidden {
            space.post(!edge.resolve(model.sentence).formula(model));
        }
    }
}
