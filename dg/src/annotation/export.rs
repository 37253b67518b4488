//! Turns a reading into a tree of Universal Dependencies, by the rules of a [`Mapping`].

use std::collections::BTreeMap;
use std::iter::successors;

use super::Sheet;
use super::fill::{Columns, own_columns};
use super::parts::Part;
use crate::conditions::{Rule, Tree};
use crate::conllu::{Record, features};
use crate::grammar::mapping::{Contraction, Mapping, Relation};
use crate::search::Reading;

fn role(reading: &Reading, word: usize) -> usize {
    reading.analysis.edges[Tree::Syntax as usize][word].label
}

impl Relation {
    fn fits(&self, reading: &Reading, head: usize, dependent: usize) -> bool {
        self.roles.contains(role(reading, dependent))
            && reading.satisfies(&self.when, head, dependent)
    }
}

impl Mapping {
    pub(super) fn convert(&self, reading: &Reading) -> Vec<Columns> {
        let count = reading.sentence.words.len();
        let edges = || (0..count).filter_map(|word| Some((reading.head(word)?, word)));
        let inversions = self.inversions(reading);
        // The word that takes a word's place.
        let heir = |word| {
            successors(Some(word), |&w: &usize| Some(inversions[w]?.1)).last().unwrap_or(word)
        };

        let mut words: Vec<_> = (0..count).map(|word| self.tags(reading, word)).collect();
        let (mut raised, mut moves) = (Vec::new(), Vec::new());
        for (head, dependent) in edges() {
            let (top, bottom) = (heir(head), heir(dependent));
            let (word, target, rule) = match inversions[head] {
                Some((rule, heir)) if heir == dependent => (head, top, Some(&self.relations[rule])),
                _ => {
                    let rule = self.relations.iter().find(|rule| {
                        !rule.invert
                            && rule.fits(reading, head, dependent)
                            && reading.satisfies(&rule.head, top, top)
                            && reading.satisfies(&rule.dependent, bottom, bottom)
                    });
                    (bottom, if rule.is_some_and(|rule| rule.stay) { head } else { top }, rule)
                }
            };
            words[word].head = Some(target);
            words[word].deprel = rule.map_or("dep", |rule| &rule.deprel).into();
            raised.extend(rule.filter(|rule| rule.beside).map(|_| (word, target)));
            let under = rule.and_then(|rule| rule.under);
            let sibling = edges().find(|&(h, d)| h == head && Some(role(reading, d)) == under);
            moves.extend(sibling.map(|(_, sibling)| (word, heir(sibling))));
        }
        moves.extend(raised.iter().filter_map(|&(word, head)| Some((word, words[head].head?))));
        for (word, target) in moves {
            if successors(Some(target), |&above| words[above].head).all(|above| above != word) {
                words[word].head = Some(target);
            }
        }
        words
    }

    /// For each word that gives up its place: the rule, and the dependent that takes it.
    fn inversions(&self, reading: &Reading) -> Vec<Option<(usize, usize)>> {
        let mut inversions = vec![None; reading.sentence.words.len()];
        for dependent in 0..inversions.len() {
            let Some(head) = reading.head(dependent) else { continue };
            // A rule that depends on the inversions cannot decide them.
            let decides = |rule: &Relation| !rule.is_late && rule.fits(reading, head, dependent);
            if let Some(rule) = self.relations.iter().position(decides)
                && self.relations[rule].invert
                && inversions[head].is_none_or(|(earlier, _)| rule < earlier)
            {
                inversions[head] = Some((rule, dependent));
            }
        }
        inversions
    }

    /// A word's columns, as those of a root.
    pub(super) fn tags(&self, reading: &Reading, word: usize) -> Columns {
        let applies = |pair: &&(String, Rule)| reading.satisfies(&pair.1, word, word);
        let mut feats = BTreeMap::new();
        for (name, value) in self.feats.iter().filter(applies).flat_map(|pair| features(&pair.0)) {
            feats.entry(name.to_lowercase()).or_insert_with(|| format!("{name}={value}"));
        }
        let own = own_columns(reading, word);
        Columns {
            head: None,
            deprel: "root".into(),
            upos: self.upos.iter().find(applies).map_or("X", |pair| &pair.0).into(),
            feats: feats.into_values().collect::<Vec<_>>().join("|"),
            xpos: own.upos,
            lemma: own.lemma,
        }
    }

    /// The columns of the rows that are no punctuation. A hyphenated word is a compound, and its last
    /// part has the analysis of the whole.
    pub(super) fn export(
        &self,
        sheet: &Sheet,
        reading: &Reading,
    ) -> (Record, Vec<Option<Columns>>) {
        let parts = sheet.parts(self, |word, rule| reading.satisfies(&rule.when, word, word));
        let (rows, words, inversions) =
            (parts.rows(), self.convert(reading), self.inversions(reading));
        let last = |word: usize| rows[word][rows[word].len() - 1];
        let mut columns = vec![None; parts.kinds.len()];
        for (word, whole) in words.into_iter().enumerate() {
            let whole = Columns { head: whole.head.map(last), ..whole };
            for &row in &rows[word] {
                let mut part =
                    Columns { lemma: parts.lemma(row, &rows[word], &whole.lemma), ..whole.clone() };
                if row != last(word) {
                    (part.head, part.deprel) = (Some(last(word)), "compound".into());
                    part.feats.clear();
                }
                columns[row] = Some(part);
            }
            if let Some(Part::Second(rule)) = parts.kinds.get(last(word) + 1) {
                columns[last(word) + 1] = Some(Columns {
                    head: inversions[word].and(whole.head).or(Some(last(word))),
                    ..Columns::of_second(rule)
                });
            }
        }
        (parts.record, columns)
    }
}

impl Columns {
    pub(super) fn of_second(rule: &Contraction) -> Self {
        Self {
            deprel: rule.deprel.clone(),
            lemma: rule.lemma.clone(),
            upos: rule.upos.clone(),
            feats: rule.feats.clone(),
            ..Self::default()
        }
    }
}
