//! The scores of a sentence's edges and tags, within what is given.

use valenz_network::Scores;
use valenz_solver::Mask;
use valenz_solver::graph::WeightedEdge;
use valenz_text::{Error, tidy};

use super::UNIT;
use super::external::{ANY_ROLE, EdgeScores};
use crate::annotation::Sheet;
use crate::grammar::Grammar;
use crate::grammar::names::NONE;
use crate::grammar::weighted::Weighted;
use crate::search::Restriction;
use crate::search::given::{Claim, Fact};

/// What the network is taken to think of a role that it does not know, such as a user's own.
const UNSEEN_ROLE: f32 = -20.0;

pub(super) struct Scorer<'a> {
    grammar: &'a Grammar,
    network: Option<(&'a Weighted, Scores<'a>)>,
    /// By word: its role, if that is given.
    roles: Vec<Option<usize>>,
    /// Whether the user leaves a dependent, role and head possible.
    is_wanted: Box<dyn Fn(usize, usize, usize) -> bool>,
    /// In the order of the words. An arc is an edge whose role may be open; choosing one can only
    /// lower its weight.
    pub arcs: Vec<WeightedEdge>,
    /// By word: its tags with their scores. There are none unless the grammar is weighted.
    pub tags: Vec<Vec<(usize, i32)>>,
    /// From a score to a whole number.
    pub scale: f64,
}

impl<'a> Scorer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sheet: &Sheet,
        external: Option<&EdgeScores>,
        facts: &[Fact],
        restriction: &Restriction,
    ) -> Result<Self, Error> {
        let count = sheet.rows.len();
        let network = grammar.weighted.as_ref().map(|weighted| {
            let forms: Vec<_> = sheet.record.forms().map(tidy).collect();
            (
                weighted,
                weighted
                    .weights
                    .network
                    .read(&forms.iter().map(|form| &**form).collect::<Vec<_>>()),
            )
        });
        let (arcs, scale) = match (external, &network) {
            (Some(external), _) => external.resolve(grammar, count)?,
            (None, Some((_, scores))) => (learned_arcs(scores, count), UNIT as f64),
            (None, None) => {
                return Err(Error::new("the grammar has no weights, and there are no scores"));
            }
        };
        let tags = (0..count).map(|word| {
            let scores = network.as_ref().map_or(Vec::new(), |(_, scores)| scores.tags(word));
            scores.into_iter().map(|score| whole(score, scale)).enumerate().collect()
        });
        let is_wanted = Box::new(restriction.filter(&sheet.sentence));
        let mut scorer = Self {
            grammar,
            tags: tags.collect(),
            network,
            is_wanted,
            roles: vec![None; count],
            arcs,
            scale,
        };
        scorer.keep(facts);
        Ok(scorer)
    }

    pub fn len(&self) -> usize {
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
        let mut arcs = std::mem::take(&mut self.arcs);
        arcs.retain(|arc| {
            let head = arc.parent.unwrap_or(self.len());
            heads[arc.node].is_none_or(|given| given == head) && self.roles_of(arc).next().is_some()
        });
        self.arcs = arcs;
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
        if !is_absent && self.tags[word].iter().any(fits) {
            self.tags[word].retain(fits);
        }
    }

    fn roles_of(&self, arc: &WeightedEdge) -> impl Iterator<Item = usize> {
        let (root, label, given) =
            (self.grammar.syntax.roles.len(), arc.label, self.roles[arc.node]);
        let roles = if arc.parent.is_some() { 0..root } else { root..root + 1 };
        let (node, head) = (arc.node, arc.parent.unwrap_or(self.len()));
        roles.filter(move |&role| {
            (self.is_wanted)(node, role, head)
                && [ANY_ROLE, role].contains(&label)
                && given.is_none_or(|given| given == role)
        })
    }

    /// Shows `visit` each edge of some arcs, with the index of its arc.
    pub fn edges(&self, arcs: &[usize], mut visit: impl FnMut(usize, WeightedEdge)) {
        for batch in arcs.chunks(256) {
            let ends = batch.iter().map(|&index| self.arcs[index]);
            let ends: Vec<_> = ends.map(|arc| (arc.node, arc.parent.unwrap_or(arc.node))).collect();
            let learned =
                self.network.as_ref().map(|(weighted, scores)| (weighted, scores.labels(&ends)));
            for (row, &index) in batch.iter().enumerate() {
                let arc = self.arcs[index];
                let learned = learned.as_ref().filter(|_| arc.label == ANY_ROLE);
                for label in self.roles_of(&arc) {
                    let score = learned.map_or(0.0, |(weighted, scores)| {
                        weighted.labels[label].map_or(UNSEEN_ROLE, |label| scores[row][label])
                    });
                    visit(
                        index,
                        WeightedEdge {
                            label,
                            weight: arc.weight + whole(score, self.scale),
                            ..arc
                        },
                    );
                }
            }
        }
    }
}

fn whole(score: f32, scale: f64) -> i32 {
    (score.max(-500.0) * scale as f32) as i32
}

fn learned_arcs(scores: &Scores, count: usize) -> Vec<WeightedEdge> {
    let mut arcs = Vec::with_capacity(count * count);
    for node in 0..count {
        arcs.extend(scores.heads(node).iter().enumerate().map(|(head, &score)| WeightedEdge {
            node,
            parent: Some(head).filter(|&head| head != node),
            label: ANY_ROLE,
            weight: whole(score, UNIT as f64),
        }));
    }
    arcs
}
