//! A look into the solver: the edges that propagation leaves, and the search tree.

use std::rc::Rc;

use valenz_solver::{Decision, Domains, Explorer, Limits, SearchTree, SetVar, Space, SpaceStatus};

use super::{Parse, Parser};
use crate::axioms::Model;
use crate::conditions::Tree;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;

/// An edge that propagation has not ruled out. Words count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate<'g> {
    /// The word that it enters.
    pub dependent: usize,
    /// Its label, or `root`.
    pub role: &'g str,
    /// `None` for the root.
    pub head: Option<usize>,
    /// The word has no other candidate.
    pub is_certain: bool,
}

impl<'g> Parser<'g> {
    /// What is left without any search, by dependent; nothing if propagation refutes the sentence.
    /// Every edge of every reading is among them. `None` if the time runs out, or the model is too large.
    pub fn candidates(
        &mut self,
        sentence: &Sentence,
        limits: Limits,
    ) -> Option<Vec<Candidate<'g>>> {
        let (model, mut space) = self.model(&self.grammar.syntax, sentence, None, &limits);
        if space.status_within(&limits) == SpaceStatus::Failed || limits.expired().is_some() {
            return (limits.expired().is_none() && !model.is_too_large()).then(Vec::new);
        }
        let sets = DaughterSets::of(self.grammar, &model);
        Some((0..model.words.len()).flat_map(|word| sets.candidates(&space, word)).collect())
    }
}

impl Parse<'_, '_> {
    /// Records the search, which must not have begun, up to so many readings. Each node shows the
    /// edges that are certain and those that are still possible.
    pub fn explore(mut self, readings: Option<u64>) -> SearchTree {
        let mut search = std::mem::replace(&mut self.search, Space::new().solutions());
        let mut explorer = explorer(self.grammar, &self.model);
        let Some(readings) = readings else { return explorer.explore(search) };
        (0..readings).try_for_each(|_| explorer.advance(&mut search).map(drop));
        explorer.finish()
    }
}

/// Each `ρ(head)` with its head and role, that of the root included.
struct DaughterSets<'g>(Vec<(Option<usize>, &'g str, SetVar)>);

impl<'g> DaughterSets<'g> {
    fn of(grammar: &'g Grammar, model: &Model) -> Self {
        let graph = model.graph(Tree::Syntax);
        let root = graph.daughters.last().map(|&set| (None, "root", set));
        let edges = graph.edges.iter().map(|e| (Some(e.head), grammar.role_name(e.label), e.set));
        Self(root.into_iter().chain(edges).collect())
    }

    fn candidates(&self, domains: &Domains, dependent: usize) -> Vec<Candidate<'g>> {
        let possible =
            self.0.iter().filter(|(.., set)| domains.may_contain(*set, dependent as i64));
        let is_certain = possible.clone().count() == 1;
        possible.map(|&(head, role, _)| Candidate { dependent, role, head, is_certain }).collect()
    }
}

fn explorer<'a>(grammar: &'a Grammar, model: &'a Model) -> Explorer<'a> {
    let names: Rc<[String]> = names(model.sentence).into();
    let sets = Rc::new(DaughterSets::of(grammar, model));
    let mut explorer = Explorer::new();
    for word in 0..names.len() {
        let (names, sets) = (names.clone(), sets.clone());
        explorer = explorer.row(names[word].clone(), move |domains| {
            describe(&sets.candidates(domains, word), &names)
        });
    }
    explorer.decisions(move |decision| word_decision(grammar, model, &names, decision))
}

/// The words, with a position where two are spelled alike.
fn names(sentence: &Sentence) -> Vec<String> {
    let name = |(index, word): (usize, &str)| {
        let is_repeated = sentence.words().filter(|&other| other == word).count() > 1;
        if is_repeated { format!("{word} ({})", index + 1) } else { word.to_owned() }
    };
    sentence.words().enumerate().map(name).collect()
}

/// A word's candidates, with one line for each head.
fn describe(candidates: &[Candidate], names: &[String]) -> String {
    let lines = candidates.chunk_by(|a, b| a.head == b.head).map(|edges| {
        let roles = edges.iter().map(|edge| edge.role).collect::<Vec<_>>().join(" or ");
        edges[0].head.map_or_else(|| roles.clone(), |head| format!("{roles} of {}", names[head]))
    });
    let lead = if candidates.len() == 1 { "certain: " } else { "possible:\n" };
    format!("{lead}{}", lines.collect::<Vec<_>>().join("\n"))
}

fn word_decision(
    grammar: &Grammar,
    model: &Model,
    names: &[String],
    decision: Decision,
) -> Option<String> {
    let graph = model.graph(Tree::Syntax);
    let is = match decision {
        Decision::Equal(..) | Decision::Include(..) => "is",
        _ => "is not",
    };
    match decision {
        Decision::Include(set, word) | Decision::Exclude(set, word) => {
            let edges = graph.edges.iter().find(|edges| edges.set == set)?;
            let (role, head) = (grammar.role_name(edges.label), &names[edges.head]);
            Some(format!("{} {is} {role} of {head}", names[word as usize]))
        }
        Decision::Equal(x, value) | Decision::NotEqual(x, value) => {
            let value = value as usize;
            (0..names.len()).find_map(|word| {
                let name = &names[word];
                if x == graph.mothers[word] {
                    Some(match names.get(value) {
                        Some(head) => format!("the head of {name} {is} {head}"),
                        None => format!("{name} {is} the root"),
                    })
                } else if x == graph.labels[word] {
                    Some(format!("the role of {name} {is} {}", grammar.role_name(value)))
                } else {
                    let is_entry = x == model.words[word].entry;
                    is_entry.then(|| format!("the entry of {name} {is} number {}", value + 1))
                }
            })
        }
        _ => None,
    }
}
