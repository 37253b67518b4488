//! Scores on the grammar's own tree: those of a weighted grammar, another parser's, or none.

use valenz_network::{Scores, Word};
use valenz_solver::graph::WeightedEdge;
use valenz_solver::{Mask, Space, int};
use valenz_text::{Error, tidy};

use super::candidates::Candidates;
use super::external::EdgeScores;
use super::scorer::{ANY_LABEL, Pick, Scorer, Source, Table, Tie, UNIT, all_arcs, whole};
use crate::axioms::Model;
use crate::conditions::Tree;
use crate::conllu::Record;
use crate::grammar::Grammar;
use crate::grammar::names::NONE;
use crate::grammar::weighted::Weighted;
use crate::lexicon::Sentence;
use crate::search::Parser;
use crate::search::given::{Claim, Fact};
use crate::signature::CAT;

/// What the network is taken to think of a role that it does not know, such as a user's own.
const UNSEEN_ROLE: f32 = -20.0;

pub(crate) struct Direct<'a> {
    grammar: &'a Grammar,
    network: Option<(&'a Weighted, Scores<'a>)>,
    facts: &'a [Fact],
    /// By word: its role, if that is given.
    roles: Vec<Option<usize>>,
    /// Whether the user leaves a dependent, role and head possible.
    is_wanted: Box<dyn Fn(usize, usize, usize) -> bool>,
    table: Table,
}

impl<'a> Direct<'a> {
    /// A weighted grammar's network reads the forms of the record.
    pub fn new(
        parser: &Parser<'a>,
        (record, sentence): (&Record, &Sentence),
        external: Option<&EdgeScores>,
        facts: &'a [Fact],
    ) -> Result<Self, Error> {
        let (grammar, count) = (parser.grammar, sentence.words.len());
        let network = grammar.weighted.as_ref().map(|weighted| {
            let words: Vec<_> = record.forms().map(|form| Word::new(&tidy(form))).collect();
            (weighted, weighted.weights.network.read(&words))
        });
        let (arcs, scale) = match (external, &network) {
            (Some(external), _) => external.resolve(grammar, count)?,
            (None, Some((_, scores))) => (all_arcs(count, |d, h| scores.heads(d)[h]), UNIT as f64),
            (None, None) => (all_arcs(count, |_, _| 0.0), UNIT as f64),
        };
        let tags = (0..count).map(|word| {
            let scores = network.as_ref().map_or(Vec::new(), |(_, scores)| scores.tags(word));
            scores.into_iter().map(|score| whole(score, scale)).enumerate().collect()
        });
        let table = Table { arcs, tags: tags.collect(), scale };
        let is_wanted = Box::new(parser.restriction.filter(sentence));
        let mut scorer =
            Self { grammar, network, facts, roles: vec![None; count], is_wanted, table };
        scorer.keep(facts);
        Ok(scorer)
    }

    fn len(&self) -> usize {
        self.roles.len()
    }

    fn keep(&mut self, facts: &[Fact]) {
        let mut heads = vec![None; self.len()];
        for Fact { word, claim, .. } in facts {
            match claim {
                Claim::Head(head) => heads[*word] = Some(*head),
                Claim::Role(role) => self.roles[*word] = Some(*role),
                Claim::Values(values) => values.iter().for_each(|pair| self.keep_tags(*word, pair)),
                _ => {}
            }
        }
        let mut arcs = std::mem::take(&mut self.table.arcs);
        arcs.retain(|arc| {
            let head = arc.parent.unwrap_or(self.len());
            heads[arc.node].is_none_or(|given| given == head) && self.roles_of(arc).next().is_some()
        });
        self.table.arcs = arcs;
    }

    /// The given values may be a combination that no tag has, so one that rules out all is skipped.
    fn keep_tags(&mut self, word: usize, (attribute, allowed): &(usize, Mask)) {
        let Some((weighted, _)) = &self.network else { return };
        let is_absent = allowed
            .iter()
            .all(|value| self.grammar.syntax.attributes[*attribute].values[value] == NONE);
        let fits = |&(tag, _): &(usize, i32)| {
            weighted.tag_values[tag][*attribute].is_some_and(|value| allowed.contains(value))
        };
        if !is_absent && self.table.tags[word].iter().any(fits) {
            self.table.tags[word].retain(fits);
        }
    }

    fn roles_of(&self, arc: &WeightedEdge) -> impl Iterator<Item = usize> {
        let (root, label, given) =
            (self.grammar.syntax.roles.len(), arc.label, self.roles[arc.node]);
        let roles = if arc.parent.is_some() { 0..root } else { root..root + 1 };
        let (node, head) = (arc.node, arc.parent.unwrap_or(self.len()));
        roles.filter(move |&role| {
            (self.is_wanted)(node, role, head)
                && [ANY_LABEL, role].contains(&label)
                && given.is_none_or(|given| given == role)
        })
    }

    /// Ties a word's tag to those of its attributes that matter to the grammar and are not given. Of
    /// the tags that agree on them all, only the best is a candidate.
    fn post_tags(
        &self,
        model: &Model,
        space: &mut Space,
        word: usize,
        tags: &[(usize, i32)],
    ) -> Option<Pick> {
        let Self { grammar, facts, .. } = *self;
        let values = &grammar.weighted.as_ref()?.tag_values;
        let is_given = |attribute| {
            facts.iter().any(|fact| match &fact.claim {
                Claim::Values(given) if fact.word == word => {
                    given.iter().any(|pair| pair.0 == attribute)
                }
                _ => false,
            })
        };
        let matters = |&attribute: &usize| {
            let all = grammar.syntax.attributes[attribute].values.len();
            let groups = &model.words[word].profile.columns[attribute].groups;
            let is_limited =
                attribute == CAT || groups.iter().any(|(values, _)| values.len() < all);
            (is_limited || model.words.existing_attribute(word, attribute).is_some())
                && !is_given(attribute)
        };
        let attributes: Vec<_> = (0..grammar.syntax.attributes.len()).filter(matters).collect();
        let mut distinct: Vec<(usize, i32)> = Vec::new();
        for &(tag, score) in tags {
            let is_same = |&(other, _): &(usize, i32)| {
                attributes.iter().all(|&a| values[tag][a] == values[other][a])
            };
            if !distinct.iter().any(is_same) {
                distinct.push((tag, score));
            }
        }
        let variable = space.int_in(&Mask::below(distinct.len()));
        for attribute in attributes {
            // A tag may be silent on a feature, but it needs a category that the grammar has.
            let silent = if attribute == CAT {
                0
            } else {
                grammar.syntax.attributes[attribute].values.len()
            };
            let option = |&(tag, _): &(usize, i32)| {
                values[tag][attribute].map_or_else(|| Mask::below(silent), Mask::only)
            };
            let value = model.words.attribute(space, word, attribute);
            space.post(int::select_constants(
                distinct.iter().map(option).collect(),
                variable,
                value,
            ));
        }
        Some(Pick { variable, options: distinct })
    }
}

impl Scorer for Direct<'_> {
    fn table(&self) -> &Table {
        &self.table
    }

    fn edges(&self, arcs: &[usize], visit: &mut dyn FnMut(usize, WeightedEdge)) {
        for batch in arcs.chunks(256) {
            let ends = batch.iter().map(|&index| self.table.arcs[index]);
            let ends: Vec<_> = ends.map(|arc| (arc.node, arc.parent.unwrap_or(arc.node))).collect();
            let learned =
                self.network.as_ref().map(|(weighted, scores)| (weighted, scores.labels(&ends)));
            for (row, &index) in batch.iter().enumerate() {
                let arc = self.table.arcs[index];
                let learned = learned.as_ref().filter(|_| arc.label == ANY_LABEL);
                for label in self.roles_of(&arc) {
                    let score = learned.map_or(0.0, |(weighted, scores)| {
                        weighted.labels[label].map_or(UNSEEN_ROLE, |label| scores[row][label])
                    });
                    visit(
                        index,
                        WeightedEdge {
                            label,
                            weight: arc.weight + whole(score, self.table.scale),
                            ..arc
                        },
                    );
                }
            }
        }
    }

    fn sources(&self, candidates: &Candidates) -> Vec<Source> {
        let source = |&(edge, regret): &(WeightedEdge, i64)| Source {
            may_lapse: true,
            dependent: edge.node,
            head: edge.parent.unwrap_or(self.len()),
            roles: [edge.label]
                .into_iter()
                .chain(edge.parent.map(|_| self.grammar.syntax.piece()))
                .collect(),
            regret,
        };
        candidates.edges.iter().map(source).collect()
    }

    fn tie(&self, model: &Model, space: &mut Space, candidates: &Candidates) -> Tie {
        let (graph, root) = (model.graph(Tree::Syntax), self.grammar.syntax.roles.len());
        let (heads, mut labels) = (graph.mothers.clone(), graph.labels.clone());
        if model.syntax.is_graded {
            // A piece scores as any role does.
            let scored = (0..root).map(Mask::only).chain([Mask::below(root), Mask::only(root)]);
            let scored: std::sync::Arc<[_]> = scored.collect();
            for label in &mut labels {
                let role = std::mem::replace(label, space.int_in(&Mask::below(root + 1)));
                space.post(int::select_constants(scored.clone(), role, *label));
            }
        }
        let tags = candidates.tags.iter().enumerate();
        let tags = tags.filter_map(|(word, tags)| self.post_tags(model, space, word, tags));
        Tie { heads, labels, tags: tags.collect(), preferences: Vec::new() }
    }

    fn role(&self, edge: &WeightedEdge) -> usize {
        edge.label
    }
}
