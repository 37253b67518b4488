//! The scored edges and tags that lie within a margin of their word's best.

use std::cmp::Reverse;

use valenz_network::Scores;
use valenz_solver::graph::WeightedEdge;
use valenz_text::{Error, tidy};

use super::UNIT;
use super::external::{ANY_ROLE, EdgeScores};
use crate::sheet::given::{Claim, Fact};
use crate::treebank::Weighted;
use crate::treebank::names::NONE;
use crate::{Grammar, Restriction, Sheet};

/// The most edges in one model. A sentence of 70 words can have them all, with 50 roles.
const MAX_EDGES: usize = 250_000;

/// A margin this wide leaves out so little that it may as well take in everything.
const WIDEST_MARGIN: i64 = 60 * UNIT;

/// What the network is taken to think of a role that it does not know, such as a user's own.
const UNSEEN_ROLE: f32 = -20.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    All,
    /// One edge for each pair of words, and no tags.
    BestLabels,
}

#[derive(Default)]
pub(super) struct Candidates {
    /// By word, and then best first.
    pub edges: Vec<WeightedEdge>,
    /// By word, and then best first: a tag and its score.
    pub tags: Vec<Vec<(usize, i32)>>,
    /// Nothing lies outside the margin.
    pub is_all: bool,
    /// Edges within the margin were dropped.
    pub is_cut: bool,
}

#[derive(Clone, Default)]
struct Word {
    /// What is given.
    head: Option<usize>,
    role: Option<usize>,
    /// The possible heads. Labels can only lower the weights.
    arcs: Vec<WeightedEdge>,
    tags: Vec<(usize, i32)>,
    best_edge: i64,
    best_tag: (usize, i32),
}

pub(super) struct Scorer<'a> {
    network: Option<(&'a Weighted, Scores<'a>)>,
    words: Vec<Word>,
    root_role: usize,
    /// Whether the user leaves an edge possible.
    is_wanted: Box<dyn Fn(&WeightedEdge) -> bool>,
    /// From a score to a whole number.
    pub scale: f64,
    /// The sum of each word's best edge and tag.
    pub ceiling: i64,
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
        let filter = restriction.filter(&sheet.sentence);
        let mut scorer = Self {
            network,
            words: Vec::new(),
            root_role: grammar.roles.len(),
            is_wanted: Box::new(move |edge| {
                filter(edge.node, edge.label, edge.parent.unwrap_or(count))
            }),
            scale: UNIT as f64,
            ceiling: 0,
        };
        let arcs = match (external, &scorer.network) {
            (Some(external), _) => {
                let (arcs, scale) = external.resolve(grammar, count)?;
                scorer.scale = scale;
                arcs
            }
            (None, Some((_, scores))) => {
                (0..count).map(|word| scorer.learned_arcs(scores, word)).collect()
            }
            (None, None) => {
                return Err(Error::new("the grammar has no weights, and there are no scores"));
            }
        };
        for (index, arcs) in arcs.into_iter().enumerate() {
            let claims = facts.iter().filter(|fact| fact.word == index).map(|fact| &fact.claim);
            let word = scorer.word(grammar, (index, count), arcs, claims);
            scorer.ceiling += word.best_edge + i64::from(word.best_tag.1);
            scorer.words.push(word);
        }
        Ok(scorer)
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    fn whole(&self, score: f32) -> i32 {
        (score.max(-500.0) * self.scale as f32) as i32
    }

    fn learned_arcs(&self, scores: &Scores, node: usize) -> Vec<WeightedEdge> {
        let arc = |(head, &score)| WeightedEdge {
            node,
            parent: Some(head).filter(|&head| head != node),
            label: ANY_ROLE,
            weight: self.whole(score),
        };
        scores.heads(node).iter().enumerate().map(arc).collect()
    }

    fn word<'f>(
        &self,
        grammar: &Grammar,
        (index, count): (usize, usize),
        arcs: Vec<WeightedEdge>,
        claims: impl Iterator<Item = &'f Claim>,
    ) -> Word {
        let mut word = Word { arcs, ..Word::default() };
        let mut values = Vec::new();
        for claim in claims {
            match claim {
                Claim::Head(head) => word.head = Some(*head),
                Claim::Role(role) => word.role = Some(*role),
                Claim::Values(more) => values.extend(more),
                _ => {}
            }
        }
        word.arcs.retain(|arc| word.head.is_none_or(|head| head == arc.parent.unwrap_or(count)));
        // The best edge is nearly always close to the best arc, so few arcs need labels.
        let best = |floor| self.edges(&word, floor).map(|edge| i64::from(edge.weight)).max();
        let top = word.arcs.iter().map(|arc| i64::from(arc.weight)).max().unwrap_or(0);
        word.best_edge = best(top - UNIT).or_else(|| best(i64::MIN)).unwrap_or(0);

        if let Some((weighted, scores)) = &self.network {
            word.tags =
                scores.tags(index).into_iter().map(|score| self.whole(score)).enumerate().collect();
            // The given values may be a combination that no tag has. Those that rule out all are skipped.
            for (attribute, allowed) in values {
                let is_absent = allowed
                    .iter()
                    .all(|value| grammar.attributes[*attribute].values[value] == NONE);
                let fits = |&(tag, _): &(usize, i32)| {
                    weighted.tag_values[tag][*attribute]
                        .is_some_and(|value| allowed.contains(value))
                };
                if !is_absent && word.tags.iter().any(fits) {
                    word.tags.retain(fits);
                }
            }
            word.best_tag =
                word.tags.iter().copied().min_by_key(|tag| Reverse(tag.1)).unwrap_or_default();
        }
        word
    }

    /// A word's edges with at least this weight, those of one arc side by side.
    fn edges(&self, word: &Word, floor: i64) -> impl Iterator<Item = WeightedEdge> {
        let arcs: Vec<_> =
            word.arcs.iter().copied().filter(|arc| i64::from(arc.weight) >= floor).collect();
        let pairs: Vec<_> =
            arcs.iter().map(|arc| (arc.node, arc.parent.unwrap_or(arc.node))).collect();
        let learned =
            self.network.as_ref().map(|(weighted, scores)| (weighted, scores.labels(&pairs)));
        let mut edges = Vec::new();
        for (index, arc) in arcs.iter().enumerate() {
            let roles = if arc.parent.is_some() {
                0..self.root_role
            } else {
                self.root_role..self.root_role + 1
            };
            let allowed = |&role: &usize| {
                [ANY_ROLE, role].contains(&arc.label) && word.role.is_none_or(|given| given == role)
            };
            for label in roles.filter(allowed) {
                let extra = match &learned {
                    Some((weighted, labels)) if arc.label == ANY_ROLE => self.whole(
                        weighted.labels[label].map_or(UNSEEN_ROLE, |label| labels[index][label]),
                    ),
                    _ => 0,
                };
                if i64::from(arc.weight + extra) >= floor {
                    edges.push(WeightedEdge { label, weight: arc.weight + extra, ..*arc });
                }
            }
        }
        edges.retain(&self.is_wanted);
        edges.into_iter()
    }

    pub fn candidates(&self, margin: i64, wanted: Wanted) -> Candidates {
        let is_all = margin >= WIDEST_MARGIN;
        let margin = if is_all { i64::MAX / 2 } else { margin };
        let mut candidates = Candidates { is_all, ..Candidates::default() };
        for word in &self.words {
            let mut edges: Vec<_> = self.edges(word, word.best_edge - margin).collect();
            if wanted == Wanted::BestLabels {
                let arcs = edges.chunk_by(|a, b| a.parent == b.parent);
                candidates.edges.extend(
                    arcs.filter_map(|arc| arc.iter().min_by_key(|edge| Reverse(edge.weight))),
                );
                continue;
            }
            edges.sort_by_key(|edge| Reverse(edge.weight));
            candidates.is_cut |= edges.len() > MAX_EDGES / self.len();
            candidates.edges.extend(edges.into_iter().take(MAX_EDGES / self.len()));
            let floor = i64::from(word.best_tag.1) - margin;
            let mut tags: Vec<_> =
                word.tags.iter().copied().filter(|tag| i64::from(tag.1) >= floor).collect();
            tags.sort_by_key(|tag| Reverse(tag.1));
            candidates.tags.push(tags);
        }
        candidates
    }

    /// The sum of the regrets of a tree's edges.
    pub fn regret(&self, tree: &[WeightedEdge]) -> i64 {
        tree.iter().map(|edge| self.words[edge.node].best_edge - i64::from(edge.weight)).sum()
    }

    pub fn best_tags(&self) -> Vec<usize> {
        self.words.iter().filter(|word| !word.tags.is_empty()).map(|word| word.best_tag.0).collect()
    }
}
