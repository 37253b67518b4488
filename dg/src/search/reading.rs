//! A reading, as users see it.

use valenz_solver::{Decision, Mask, Search};

use super::best::Rank;
use crate::axioms::{Analysis, Model};
use crate::conditions::{Rule, Tree};
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::signature::{AGR, CAT};
use crate::syntax::{Label, PIECE};

/// A labelled tree that has a witness. Words count from 0.
#[derive(Clone)]
pub struct Reading<'s> {
    pub(crate) grammar: &'s Grammar,
    pub(crate) sentence: &'s Sentence,
    /// The tree, with one of its witnesses.
    pub(crate) analysis: Analysis,
    pub(crate) remaining: Vec<Remaining>,
    pub(crate) rank: Option<Rank>,
}

/// What the tree leaves possible for one word.
#[derive(Clone)]
pub(crate) struct Remaining {
    /// Each has a witness.
    pub entries: Mask,
    /// By attribute: the values that these entries allow and propagation has left.
    pub values: Vec<Mask>,
}

impl<'s> Reading<'s> {
    /// Advances a search of the model and reads its solution.
    pub(crate) fn next(
        grammar: &'s Grammar,
        model: &Model<'s>,
        search: &mut Search,
    ) -> Option<Self> {
        let space = search.advance()?;
        let attributes = 0..model.syntax.attributes.len();
        let mut remaining = Vec::with_capacity(model.words.len());
        let mut doubtful = Vec::with_capacity(model.words.len());
        for (word, vars) in model.words.iter().enumerate() {
            let entries = space.mask(vars.entry);
            let values =
                attributes.clone().map(|a| match model.words.existing_attribute(word, a) {
                    Some(value) => space.mask(value),
                    None => vars.profile.columns[a].values(&entries),
                });
            let values = values.collect();
            doubtful.push(if space.is_constrained(vars.entry) {
                entries.clone()
            } else {
                Mask::new()
            });
            remaining.push(Remaining { entries, values });
        }
        let analysis = Analysis::of(model, &*search.witness(None)?);
        for (word, vars) in model.words.iter().enumerate() {
            let Remaining { entries, values } = &mut remaining[word];
            for entry in doubtful[word].iter().filter(|&entry| entry != analysis.entries[word]) {
                if search.witness(Some(Decision::Equal(vars.entry, entry as i64))).is_none() {
                    *entries -= &Mask::only(entry);
                    let columns = values.iter_mut().zip(&vars.profile.columns);
                    columns.for_each(|(values, column)| *values &= &column.values(entries));
                }
            }
        }
        let reading = Self { grammar, sentence: model.sentence, analysis, remaining, rank: None };
        search.stopped().is_none().then_some(reading)
    }

    /// A tree that leaves each word just its witness, as far as its entry has those values. An
    /// unknown word has neither.
    pub(crate) fn of(grammar: &'s Grammar, sentence: &'s Sentence, analysis: Analysis) -> Self {
        let words = sentence.words.iter().zip(&analysis.entries).zip(&analysis.values);
        let remaining = words.map(|((word, &number), values)| {
            let entry = word.form.entry(number);
            let left = |(attribute, &value): (usize, &usize)| match entry {
                _ if grammar.is_weighted() => Mask::only(value),
                Some(entry) if entry.values[attribute].contains(value) => Mask::only(value),
                Some(entry) => entry.values[attribute].clone(),
                None => Mask::new(),
            };
            Remaining {
                entries: entry.map(|_| number).into_iter().collect(),
                values: values.iter().enumerate().map(left).collect(),
            }
        });
        let remaining = remaining.collect();
        Self { grammar, sentence, analysis, remaining, rank: None }
    }

    /// The sentence that this is a reading of.
    pub fn sentence(&self) -> &'s Sentence {
        self.sentence
    }

    /// A word's head, or `None` for the root.
    pub fn head(&self, word: usize) -> Option<usize> {
        self.analysis.edges[Tree::Syntax as usize][word].head
    }

    /// A word's role, or `root`. In a relaxed tree it may be `piece`.
    pub fn role(&self, word: usize) -> &'s str {
        self.grammar.role_name(self.analysis.edges[Tree::Syntax as usize][word].label)
    }

    /// Whether another reading has the same heads and roles.
    pub fn has_tree_of(&self, other: &Reading) -> bool {
        self.analysis.edges[Tree::Syntax as usize] == other.analysis.edges[Tree::Syntax as usize]
    }

    /// The sum of the scores of its edges and tags, less its costs, if the reading was ranked.
    pub fn score(&self) -> Option<f64> {
        self.rank.as_ref().map(|rank| rank.score)
    }

    /// Whether it is no reading of the strict grammar, or was never held against it.
    pub fn is_relaxed(&self) -> bool {
        self.rank.as_ref().is_some_and(|rank| rank.relaxed)
    }

    /// A word's UPOS and FEATS, if a weighted grammar ranked the reading.
    pub fn tag(&self, word: usize) -> Option<(&'s str, &'s str)> {
        let tag = &self.grammar.weighted.as_ref()?.weights.tags[self.rank.as_ref()?.tags[word]];
        Some((&tag.upos, &tag.feats))
    }

    /// Where a word lands in one of the reading's topological trees: its host and field. `None`
    /// for the root, in a relaxed tree, and if the grammar has no topology.
    pub fn landing(&self, word: usize) -> Option<(usize, &'s str)> {
        let edge = self.analysis.edges[Tree::Topology as usize].get(word)?;
        let fields = &self.grammar.syntax.topology.as_ref().filter(|_| !self.is_relaxed())?.fields;
        Some((edge.head?, name(fields, edge.label)))
    }

    /// Where a word stands among its own fields in that topological tree.
    pub fn place(&self, word: usize) -> Option<&'s str> {
        Some(
            &self.grammar.syntax.topology.as_ref()?.places[*self.analysis.places.get(word)?]
                .rule
                .name,
        )
    }

    /// Which of a word's entries, counted from 0, occur in some witness.
    pub fn entries(&self, word: usize) -> impl Iterator<Item = usize> {
        let listed = self.sentence.words[word].form.entries.len();
        self.remaining[word].entries.iter().filter(move |&entry| entry < listed)
    }

    /// The lemmas of those entries, once each.
    pub fn lemmas(&self, word: usize) -> Vec<&'s str> {
        let (form, entries) =
            (&self.sentence.words[word].form, self.remaining[word].entries.iter());
        let mut lemmas: Vec<_> = entries.filter_map(|e| Some(&*form.entry(e)?.lemma)).collect();
        lemmas.sort_unstable();
        lemmas.dedup();
        lemmas
    }

    /// The categories that remain possible for a word.
    pub fn categories(&self, word: usize) -> impl Iterator<Item = &'s str> {
        self.names(word, CAT)
    }

    /// The agreement tuples that remain possible for a word, each as its values with spaces between.
    pub fn agreement(&self, word: usize) -> impl Iterator<Item = &'s str> {
        self.names(word, AGR)
    }

    fn names(&self, word: usize, attribute: usize) -> impl Iterator<Item = &'s str> {
        let names = &self.grammar.syntax.attributes[attribute].values;
        self.remaining[word].values[attribute].iter().map(|value| names[value].as_str())
    }

    /// The remaining agreement tuples in short, such as `masc sg nom/acc`. It leaves out the
    /// dimensions that the grammar does not show for such a word.
    pub fn agreement_summary(&self, word: usize) -> String {
        self.grammar.syntax.show_values(AGR, &self.shown_tuples(word))
    }

    /// The remaining tuples, with any value of the dimensions that the word does not show.
    pub(crate) fn shown_tuples(&self, word: usize) -> Mask {
        let (syntax, left) = (&self.grammar.syntax, &self.remaining[word].values[AGR]);
        let hidden =
            self.grammar.shown.iter().filter(|(_, rule)| !self.satisfies(rule, word, word));
        hidden.fold(left.clone(), |tuples, &(dimension, _)| syntax.opened(&tuples, dimension))
    }

    /// Whether a rule holds of a head and a dependent, or of one word that is given twice.
    pub(crate) fn satisfies(&self, rule: &Rule, head: usize, dependent: usize) -> bool {
        self.analysis.satisfies(self.sentence, rule, &[head, dependent])
    }
}

impl Grammar {
    /// How readings spell a role, or the root's label.
    pub(crate) fn role_name(&self, role: usize) -> &str {
        if role == self.syntax.piece() {
            return PIECE;
        }
        let spelling = self.weighted.as_ref().and_then(|weighted| weighted.spelling(role));
        spelling.unwrap_or_else(|| name(&self.syntax.roles, role))
    }
}

fn name(labels: &[Label], label: usize) -> &str {
    labels.get(label).map_or("root", |label| &label.rule.name)
}
