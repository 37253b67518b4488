//! The columns that are filled in, as constraints.

use valenz_solver::Mask;
use valenz_text::{Error, unknown};

use super::Sheet;
use super::fill::Columns;
use crate::conditions::Condition;
use crate::conllu::{features, given, tree_fault};
use crate::grammar::Grammar;
use crate::search::given::{Claim, Fact};
use crate::signature::{AGR, CAT};

/// Why the annotation of a sentence cannot be completed under the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The IDs of the rows at fault.
    pub words: Vec<usize>,
    /// The reason.
    pub message: String,
}

impl Fact {
    /// Whether an exported tree agrees. A relation without a subtype covers those with one.
    pub(super) fn fits(&self, exported: &[Columns]) -> bool {
        let Columns { head, deprel, .. } = &exported[self.word];
        match &self.claim {
            Claim::ExportedHead(wanted) => head == wanted,
            Claim::ExportedDeprel(wanted) => {
                deprel == wanted || deprel.split(':').next() == Some(wanted)
            }
            _ => true,
        }
    }
}

impl Sheet {
    /// The facts in the rows of the words, or why no grammar or just not this one can honour them.
    pub(super) fn facts(
        &self,
        grammar: &Grammar,
        ud: bool,
    ) -> Result<Result<Vec<Fact>, Obstacle>, Error> {
        let heads = self.record.heads()?;
        if let Some((words, message)) = tree_fault(&heads) {
            return Ok(Err(Obstacle { words, message }));
        }
        let mut facts = Vec::new();
        for (word, &row) in self.rows.iter().enumerate() {
            let columns = &self.record.words[row];
            let cells = [
                ("HEAD", &columns.head),
                ("DEPREL", &columns.deprel),
                ("UPOS", &columns.upos),
                ("FEATS", &columns.feats),
            ];
            for (column, text) in cells.into_iter().filter(|(_, text)| given(text).is_some()) {
                let claim = match (column, grammar.ud.as_ref().filter(|_| ud)) {
                    ("HEAD", None) => self
                        .head(heads[row])
                        .map(|head| Claim::Head(head.unwrap_or(self.rows.len()))),
                    ("HEAD", Some(_)) => self.head(heads[row]).map(Claim::ExportedHead),
                    ("DEPREL", None) => grammar.role_number(text).map(Claim::Role),
                    ("DEPREL", Some(_)) => Ok(Claim::ExportedDeprel(text.clone())),
                    ("UPOS", None) => category(grammar, text),
                    ("UPOS", Some(mapping)) => Ok(Claim::Holds(mapping.has_upos(text))),
                    (_, None) => values(grammar, text),
                    (_, Some(mapping)) => {
                        let parts = features(text).map(|(name, value)| mapping.admits(name, value));
                        Ok(Claim::Holds(Condition::And(parts.collect())))
                    }
                };
                match claim {
                    Ok(claim) => facts.push(Fact {
                        word,
                        id: row + 1,
                        cell: format!("{column} {text} for {}", self.name(word)),
                        claim,
                    }),
                    Err(cause) => {
                        let message = format!("{}: {cause}", self.name(word));
                        return Ok(Err(Obstacle { words: vec![row + 1], message }));
                    }
                }
            }
        }
        Ok(Ok(facts))
    }

    /// The word that a HEAD names.
    fn head(&self, id: Option<usize>) -> Result<Option<usize>, String> {
        let row = id.and_then(|id| id.checked_sub(1));
        let word = row.map(|row| self.rows.binary_search(&row)).transpose();
        word.map_err(|_| "its head is punctuation, which is no word of the grammar".into())
    }

    /// How messages call a word.
    fn name(&self, word: usize) -> String {
        format!("word {} `{}`", self.rows[word] + 1, self.record.words[self.rows[word]].form)
    }
}

fn category(grammar: &Grammar, upos: &str) -> Result<Claim, String> {
    let names = &grammar.syntax.attributes[CAT].values;
    let number = names.iter().position(|name| *name == grammar.name_of(upos));
    let number =
        number.ok_or_else(|| unknown("category", upos, names.iter().map(String::as_str)))?;
    Ok(Claim::Values(vec![(CAT, Mask::only(number))]))
}

fn values(grammar: &Grammar, feats: &str) -> Result<Claim, String> {
    if grammar.is_weighted() {
        let values =
            grammar.feature_values(feats).map(|(attribute, value)| (attribute, Mask::only(value)));
        return Ok(Claim::Values(values.collect()));
    }
    let pair = |(name, wanted): (&str, &str)| {
        let numbers = |values: &[String]| {
            let number = |value: &str| {
                let number = values.iter().position(|name| name == value);
                number.ok_or_else(|| unknown("value", value, values.iter().map(String::as_str)))
            };
            wanted.split(',').map(number).collect::<Result<Mask, _>>()
        };
        if let Some(dimension) =
            grammar.syntax.dimensions.iter().find(|dimension| dimension.name == name)
        {
            let tuples = numbers(&dimension.values)?
                .iter()
                .fold(Mask::new(), |all, value| &all | &dimension.tuples[value]);
            return Ok((AGR, tuples));
        }
        let attribute =
            grammar.syntax.attributes.iter().position(|attribute| attribute.name == name);
        let attribute = attribute.ok_or_else(|| format!("the grammar has no feature `{name}`"))?;
        Ok((attribute, numbers(&grammar.syntax.attributes[attribute].values)?))
    };
    features(feats).map(pair).collect::<Result<_, _>>().map(Claim::Values)
}
