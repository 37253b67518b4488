//! Turns a reading into a tree of Universal Dependencies, by the rules of a [`Mapping`].

use std::collections::BTreeMap;
use std::iter::successors;

use super::fill::{Columns, own_columns};
use crate::conditions::{Condition, Rule, Tree};
use crate::conllu::features;
use crate::grammar::mapping::{Mapping, Relation};
use crate::search::Reading;

fn holds(reading: &Reading, rule: &Rule, head: usize, dependent: usize) -> bool {
    let holds = |condition| reading.analysis.holds(reading.sentence, condition, &[head, dependent]);
    rule.conjuncts.iter().all(|conjunct| holds(&conjunct.condition))
}

fn role(reading: &Reading, word: usize) -> usize {
    reading.analysis.edges[Tree::Syntax as usize][word].label
}

impl Relation {
    fn fits(&self, reading: &Reading, head: usize, dependent: usize) -> bool {
        self.roles.contains(role(reading, dependent)) && holds(reading, &self.when, head, dependent)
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
        let mut moves = Vec::new();
        for (head, dependent) in edges() {
            let (top, bottom) = (heir(head), heir(dependent));
            let (word, target, rule) = match inversions[head] {
                Some((rule, heir)) if heir == dependent => (head, top, Some(&self.relations[rule])),
                _ => {
                    let rule = self.relations.iter().find(|rule| {
                        !rule.invert
                            && rule.fits(reading, head, dependent)
                            && holds(reading, &rule.head, top, top)
                            && holds(reading, &rule.dependent, bottom, bottom)
                    });
                    (bottom, if rule.is_some_and(|rule| rule.stay) { head } else { top }, rule)
                }
            };
            words[word].head = Some(target);
            words[word].deprel = rule.map_or("dep", |rule| &rule.deprel).into();
            let under = rule.and_then(|rule| rule.under);
            let sibling = edges().find(|&(h, d)| h == head && Some(role(reading, d)) == under);
            moves.extend(sibling.map(|(_, sibling)| (word, heir(sibling))));
        }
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
    fn tags(&self, reading: &Reading, word: usize) -> Columns {
        let applies = |pair: &&(String, Rule)| holds(reading, &pair.1, word, word);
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

    /// If a word is a contraction: its two forms, and the columns of the second.
    pub(super) fn expand(
        &self,
        reading: &Reading,
        word: usize,
        first: &mut Columns,
    ) -> Option<(&[String], Columns)> {
        let form = reading.sentence.words[word].text.to_lowercase();
        let mut rules = self.contractions.iter();
        let rule = rules
            .find(|rule| rule.forms.contains(&form) && holds(reading, &rule.when, word, word))?;
        if first.lemma.to_lowercase() == form {
            first.lemma.clone_from(&rule.words[0]);
        }
        let second = Columns {
            head: self.inversions(reading)[word].and(first.head).or(Some(word)),
            deprel: rule.deprel.clone(),
            lemma: rule.lemma.clone(),
            upos: rule.upos.clone(),
            xpos: String::new(),
            feats: rule.feats.clone(),
        };
        Some((&rule.words, second))
    }

    /// The condition under which a word gets this UPOS.
    pub(super) fn has_upos(&self, upos: &str) -> Condition {
        first_is(self.upos.iter().map(|(value, rule)| (value == upos, rule)), upos == "X")
    }

    /// The condition under which a word gets no other value of a feature.
    pub(super) fn admits(&self, feature: &str, values: &str) -> Condition {
        let rules = self.feats.iter().filter_map(|(feats, rule)| {
            let (_, value) = features(feats).find(|&(name, _)| name == feature)?;
            Some((value.split(',').any(|value| values.split(',').any(|v| v == value)), rule))
        });
        first_is(rules, true)
    }
}

/// The first rule that holds is a wanted one; `otherwise` decides if none holds.
fn first_is<'a>(rules: impl Iterator<Item = (bool, &'a Rule)>, otherwise: bool) -> Condition {
    let (mut options, mut unwanted) = (Vec::new(), Vec::new());
    let none_of =
        |conditions: &[Condition]| Condition::Not(Box::new(Condition::Or(conditions.to_vec())));
    for (wanted, rule) in rules {
        let condition =
            Condition::And(rule.conjuncts.iter().map(|c| c.condition.clone()).collect());
        if wanted {
            options.push(Condition::And(vec![condition, none_of(&unwanted)]));
        } else {
            unwanted.push(condition);
        }
    }
    options.extend(otherwise.then(|| none_of(&unwanted)));
    Condition::Or(options)
}
