//! Trained scores, which rate a reading by its tree in Universal Dependencies.
//!
//! The network reads the rows of a treebank, punctuation included. Each word of the grammar has one
//! **main row**, and the scored tree joins those. The [`channel`] ties it to the grammar's tree, and
//! [`edges`] and [`rows`] fill in the rest once it is chosen.

mod channel;
mod edges;
mod guidelines;
mod rows;

use std::cmp::Reverse;

use valenz_network::Scores;
use valenz_solver::formula::Formula;
use valenz_solver::graph::WeightedEdge;
use valenz_solver::{Mask, Space};

use super::Sheet;
use super::parts::{Part, Parts};
use crate::axioms::Model;
use crate::conllu::given;
use crate::grammar::Grammar;
use crate::grammar::link::base;
use crate::grammar::mapping::Mapping;
use crate::grammar::scores::Trained;
use crate::grammar::weights::ROOT;
use crate::lexicon::Word;
use crate::search::best::Candidates;
use crate::search::best::scorer::{Pick, Scorer, Source, Table, Tie, UNIT, all_arcs, whole};
use crate::search::given::{Claim, Fact};
use crate::signature::CAT;
use crate::syntax::{Criterion, Sieve};

/// What it costs to give a word a relation or a UPOS that `[ud]` does not give it.
const RELABELLING: i32 = 3 * UNIT as i32;
const RETAGGING: i32 = UNIT as i32;
/// What it costs to pass over the treebank's lemma.
const RARE_LEMMA: i32 = UNIT as i32 / 2;

/// The tag of a word whose UPOS the grammar does not confirm.
const RETAGGED: usize = usize::MAX;

/// The network reads so many marks of a run. The others follow the last of them.
const MARKS_IN_A_RUN: usize = 4;

pub(super) struct Rating<'a> {
    grammar: &'a Grammar,
    mapping: &'a Mapping,
    trained: &'a Trained,
    sheet: &'a Sheet,
    parts: Parts<'a>,
    scores: Scores<'a>,
    /// By row: its position among those that the network reads.
    positions: Vec<usize>,
    /// By word.
    rows: Vec<Vec<usize>>,
    main_rows: Vec<usize>,
    /// By word: its relation, if that is given and the network knows it.
    relations: Vec<Option<&'a str>>,
    /// By position.
    tag_scores: Vec<Vec<f32>>,
    table: Table,
}

impl<'a> Rating<'a> {
    /// `kept` are the facts of annotation in Universal Dependencies, if that is to be kept.
    pub fn new(
        grammar: &'a Grammar,
        (mapping, trained): (&'a Mapping, &'a Trained),
        sheet: &'a Sheet,
        kept: Option<&'a [Fact]>,
    ) -> Self {
        let parts = sheet.parts(mapping, |_, _| true);
        let (mut forms, mut positions, mut marks) = (Vec::new(), Vec::new(), 0);
        for (form, kind) in parts.record.forms().zip(&parts.kinds) {
            marks = if matches!(kind, Part::Mark) { marks + 1 } else { 0 };
            forms.extend(Some(form).filter(|_| marks <= MARKS_IN_A_RUN));
            positions.push(forms.len() - 1);
        }
        let scores = trained.weights.network.read(&grammar.with_clues(&forms));
        let mut rating = Self {
            tag_scores: (0..forms.len()).map(|position| scores.tags(position)).collect(),
            rows: parts.rows(),
            main_rows: Vec::new(),
            relations: vec![None; sheet.rows.len()],
            table: Table { arcs: Vec::new(), tags: Vec::new(), scale: UNIT as f64 },
            grammar,
            mapping,
            trained,
            sheet,
            parts,
            scores,
            positions,
        };
        let words = 0..rating.rows.len();
        rating.main_rows = words.clone().map(|word| rating.main_row(word)).collect();
        rating.table.tags = words.map(|word| rating.categories(word, kept.is_some())).collect();
        rating.table.arcs = all_arcs(rating.rows.len(), |word, head| {
            rating.score(rating.main_rows[word], rating.head_row(word, head))
        });
        rating.keep(kept.unwrap_or_default());
        rating
    }

    /// The root is its own head.
    fn score(&self, row: usize, head: usize) -> f32 {
        self.scores.heads(self.positions[row])[self.positions[head]]
    }

    fn likeliest_head(&self, row: usize, heads: impl Iterator<Item = usize>) -> Option<usize> {
        heads.max_by(|&a, &b| self.score(row, a).total_cmp(&self.score(row, b)))
    }

    /// The part that is least likely to hang from another.
    fn main_row(&self, word: usize) -> usize {
        let rows = &self.rows[word];
        let inside = |row| {
            rows.iter().filter(|&&h| h != row).map(|&h| self.score(row, h).exp()).sum::<f32>()
        };
        rows.iter().copied().min_by(|&a, &b| inside(a).total_cmp(&inside(b))).unwrap_or_default()
    }

    /// The part of `head` that a word would hang from.
    fn head_row(&self, word: usize, head: usize) -> usize {
        let (row, rows) = (self.main_rows[word], self.rows[head].iter().copied());
        self.likeliest_head(row, rows.filter(|_| head != word)).unwrap_or(row)
    }

    /// The UPOS that a word had better have than be retagged, by their numbers in the link.
    fn categories(&self, word: usize, keep: bool) -> Vec<(usize, i32)> {
        let (row, categories) = (self.main_rows[word], &self.trained.link.categories);
        let scores = &self.tag_scores[self.positions[row]];
        let upos = given(&self.parts.record.words[row].upos).filter(|_| keep);
        let score = |tags: &[usize]| tags.iter().map(|&tag| scores[tag].exp()).sum::<f32>().ln();
        let wanted =
            categories.iter().enumerate().filter(|(_, c)| upos.is_none_or(|u| u == c.name));
        let mut tags: Vec<_> =
            wanted.map(|(n, c)| (n, whole(score(&c.tags), UNIT as f64))).collect();
        let retagged = tags.iter().map(|tag| tag.1).max().unwrap_or(0) - RETAGGING;
        tags.retain(|tag| tag.1 > retagged);
        tags.push((RETAGGED, retagged));
        tags
    }

    fn keep(&mut self, facts: &'a [Fact]) {
        let (mut heads, labels) = (vec![None; self.rows.len()], &self.trained.weights.labels);
        for Fact { word, claim, .. } in facts {
            match claim {
                Claim::ExportedHead(head) => heads[*word] = Some(*head),
                Claim::ExportedDeprel(name) if labels.iter().any(|l| base(l) == base(name)) => {
                    self.relations[*word] = Some(base(name));
                }
                _ => {}
            }
        }
        self.table.arcs.retain(|arc| {
            heads[arc.node].is_none_or(|head| head == arc.parent)
                && self.relations[arc.node]
                    .is_none_or(|name| (name == ROOT) == arc.parent.is_none())
        });
    }

    /// The lemma that the treebank has for a form, where the lexicon is not enough.
    fn treebank_lemma(&self, form: &str, upos: &str) -> Option<&'a str> {
        let lemmas = &self.trained.weights.fitting.as_ref()?.lemmas;
        let find = |form: String| lemmas.get(&(form, upos.to_owned())).map(String::as_str);
        find(form.to_owned()).or_else(|| find(form.to_lowercase()).filter(|_| upos != "PROPN"))
    }

    /// A word's pick of a UPOS, which the mapping must confirm.
    fn post_category(
        &self,
        model: &Model,
        space: &mut Space,
        word: usize,
        tags: &[(usize, i32)],
    ) -> Pick {
        let conditions = self.conditions(tags, model.syntax.is_graded);
        let formulas = conditions.map(|condition| model.meets(space, word, condition)).collect();
        Pick::first(space, tags.to_vec(), formulas)
    }

    /// What a word must meet for each of its tags. They are best first, so [`RETAGGED`] is last.
    fn conditions(
        &self,
        tags: &[(usize, i32)],
        is_graded: bool,
    ) -> impl Iterator<Item = &Criterion> {
        let categories = tags.iter().map_while(|tag| self.trained.link.categories.get(tag.0));
        categories.map(move |category| &category.conditions[usize::from(is_graded)])
    }

    /// Among the entries of a category, those with the treebank's lemma are preferred. Treebanks
    /// leave a separated particle out of it.
    fn post_lemma(&self, model: &Model, space: &mut Space, word: usize) -> Option<Pick> {
        let (category, _) = self.table.tags[word].iter().min_by_key(|tag| Reverse(tag.1))?;
        let upos = &self.trained.link.categories.get(*category)?.name;
        let lemma =
            self.treebank_lemma(&self.parts.record.words[self.main_rows[word]].form, upos)?;
        let entries = &model.sentence.words[word].form.entries;
        let usual: Vec<_> = entries.iter().filter(|entry| *entry.lemma == *lemma).collect();
        let is_rare = |&number: &usize| {
            let entry = &entries[number];
            !entry.lemma.ends_with(lemma)
                && usual.iter().any(|u| u.values[CAT].intersects(&entry.values[CAT]))
        };
        let is_rare =
            Formula::within(model.words[word].entry, (0..entries.len()).filter(is_rare).collect());
        is_rare.constant().is_none().then(|| Pick::preferring(space, !is_rare, RARE_LEMMA))
    }
}

impl Scorer for Rating<'_> {
    fn table(&self) -> &Table {
        &self.table
    }

    /// A label that scores worse than relabelling costs is never needed.
    fn edges(&self, arcs: &[usize], visit: &mut dyn FnMut(usize, WeightedEdge)) {
        let ends = |&index: &usize| {
            let WeightedEdge { node, parent, .. } = self.table.arcs[index];
            (self.main_rows[node], self.head_row(node, parent.unwrap_or(node)))
        };
        for batch in arcs.chunks(256) {
            let ends: Vec<_> = batch.iter().map(ends).collect();
            for ((&index, &(row, head)), scores) in
                batch.iter().zip(&ends).zip(self.label_scores(&ends))
            {
                let (arc, relation) =
                    (self.table.arcs[index], self.relations[self.table.arcs[index].node]);
                let is_possible = |&(label, _): &(usize, &f32)| {
                    let name = base(&self.trained.weights.labels[label]);
                    relation.map_or_else(
                        || guidelines::may_join(name, row, head),
                        |given| given == name,
                    )
                };
                let scores = scores.iter().enumerate().filter(is_possible);
                let scores = scores.map(|(label, &score)| (label, whole(score, UNIT as f64)));
                let least = scores.clone().map(|label| label.1).max().unwrap_or(0) - RELABELLING;
                for (label, score) in scores.filter(|&(_, score)| score > least) {
                    visit(index, WeightedEdge { label, weight: arc.weight + score, ..arc });
                }
            }
        }
    }

    fn sources(&self, candidates: &Candidates) -> Vec<Source> {
        let roles = &self.grammar.syntax.roles;
        let modifiers: Mask = (0..roles.len()).filter(|&role| roles[role].repeats).collect();
        let frame = |word: &Word| {
            word.form.entries.iter().fold(modifiers.clone(), |all, entry| &all | &entry.permitted)
        };
        let frames: Vec<_> = self.sheet.sentence.words.iter().map(frame).collect();
        channel::sources(&self.trained.link, candidates, &frames, RELABELLING.into())
    }

    fn tagged(&self, sieve: &Sieve, word: usize, candidates: &Candidates) -> Option<Mask> {
        let conditions = self.conditions(&candidates.tags[word], true);
        Some(conditions.fold(Mask::new(), |all, condition| &all | &sieve.meeting(word, condition)))
    }

    fn tie(&self, model: &Model, space: &mut Space, candidates: &Candidates) -> Tie {
        let mut tie = channel::post(&self.trained.link, model, space, candidates, RELABELLING);
        for (word, tags) in candidates.tags.iter().enumerate() {
            tie.tags.push(self.post_category(model, space, word, tags));
            tie.preferences.extend(self.post_lemma(model, space, word));
        }
        tie
    }

    fn role(&self, edge: &WeightedEdge) -> usize {
        edge.parent.map_or(self.grammar.syntax.roles.len(), |_| self.grammar.syntax.piece())
    }
}

/// The network tells these labels apart by word order, and is too sure of it. So the gaps between
/// them shrink, until case and agreement can outweigh them.
fn doubt(labels: &Mask, scores: &mut [f32]) {
    let best = labels.iter().map(|label| scores[label]).fold(f32::MIN, f32::max);
    labels.iter().for_each(|label| scores[label] = best - (best - scores[label]).ln_1p());
}

impl Rating<'_> {
    /// For each pair of a row and its head.
    fn label_scores(&self, edges: &[(usize, usize)]) -> Vec<Vec<f32>> {
        let positions =
            edges.iter().map(|&(row, head)| (self.positions[row], self.positions[head]));
        let mut scores = self.scores.labels(&positions.collect::<Vec<_>>());
        scores.iter_mut().for_each(|scores| doubt(&self.trained.link.arguments, scores));
        scores
    }
}
