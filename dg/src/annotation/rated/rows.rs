//! The rows of a scored tree, with their tags and lemmas.

use super::edges::Edges;
use super::{RETAGGED, Rating, guidelines};
use crate::annotation::Request;
use crate::annotation::fill::Columns;
use crate::annotation::parts::Part;
use crate::conllu::{Record, features};
use crate::grammar::link::base;
use crate::search::Reading;
use crate::search::best::Rank;
use crate::syntax::Entry;

/// What a tag loses for each feature to which the grammar gives another value, and for another UPOS
/// than the one that the search chose.
const CONTRADICTION: f32 = 1.5;
const OTHER_UPOS: f32 = 20.0;
/// A tag this much worse than the best is not held against the grammar.
const HOPELESS: f32 = 6.0;

impl Rating<'_> {
    pub fn record(&self, reading: &Reading, rank: &Rank, request: &Request) -> Record {
        let Edges { heads, labels } = self.edges_of_rows(rank);
        let columns = |(row, kind): (usize, &Part)| {
            let deprel = &self.trained.weights.labels[labels[row]];
            let columns = match *kind {
                Part::Second(rule) => Columns::of_second(rule),
                Part::Of(word) => self.of_word(reading, rank, (word, row), deprel),
                Part::Mark => self.tagged(row, deprel, None, (Columns::default(), &[])),
            };
            Columns { head: heads[row].filter(|&head| head != row), ..columns }
        };
        let mut columns: Vec<_> = self.parts.kinds.iter().enumerate().map(columns).collect();
        guidelines::name_noun_modifiers(&mut columns);
        self.sheet.written(self.parts.record.clone(), &columns, request)
    }

    fn of_word(
        &self,
        reading: &Reading,
        rank: &Rank,
        (word, row): (usize, usize),
        deprel: &str,
    ) -> Columns {
        let mut own = self.mapping.tags(reading, word);
        own.lemma = self.parts.lemma(row, &self.rows[word], &own.lemma);
        let category =
            Some(rank.tags[word]).filter(|&tag| tag != RETAGGED && row == self.main_rows[word]);
        if category.is_none() || rank.relaxed && rank.lapses.is_empty() {
            own.feats.clear();
        }
        let is_weighed = category.is_some() && !rank.relaxed;
        let weighed = if is_weighed { &reading.sentence.words[word].form.entries[..] } else { &[] };
        self.tagged(row, deprel, category, (own, weighed))
    }

    /// Takes the likeliest tag that suits the relation, and the lemma that goes with it. `own` has
    /// what the grammar says, whose lemma the search has chosen among those of `weighed`.
    fn tagged(
        &self,
        row: usize,
        deprel: &str,
        category: Option<usize>,
        (own, weighed): (Columns, &[Entry]),
    ) -> Columns {
        let (scores, tags) = (&self.tag_scores[self.positions[row]], &self.trained.weights.tags);
        let categories = self.trained.link.categories.iter().enumerate();
        let suitable = categories.filter(|(_, c)| guidelines::may_tag(base(deprel), &c.name));
        let scored: Vec<_> = suitable
            .flat_map(|(number, some)| {
                let loss =
                    if category.is_none_or(|chosen| chosen == number) { 0.0 } else { OTHER_UPOS };
                some.tags.iter().map(move |&tag| (&tags[tag], scores[tag] - loss))
            })
            .collect();
        let least = scored.iter().fold(f32::MIN, |best, tag| best.max(tag.1)) - HOPELESS;
        let contradictions = |feats| {
            let differs =
                |(name, value)| features(&own.feats).any(|own| own.0 == name && own.1 != value);
            features(feats).filter(|&pair| differs(pair)).count() as f32
        };
        let hopeful = scored.iter().filter(|tag| tag.1 >= least);
        let hopeful =
            hopeful.map(|&(tag, score)| (tag, score - CONTRADICTION * contradictions(&tag.feats)));
        let tag = hopeful.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(&tags[0], |best| best.0);

        let (form, is_name) = (&self.parts.record.words[row].form, tag.upos == "PROPN");
        let lemma = match self.treebank_lemma(form, &tag.upos) {
            Some(usual) if is_name || weighed.iter().all(|entry| *entry.lemma != *usual) => usual,
            _ if own.lemma.is_empty() || is_name && !form.starts_with(&own.lemma) => form,
            _ => &own.lemma,
        };
        Columns {
            head: None,
            deprel: deprel.into(),
            lemma: lemma.into(),
            upos: tag.upos.clone(),
            feats: tag.feats.clone(),
            xpos: own.xpos,
        }
    }
}
