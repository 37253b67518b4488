//! The table `[treebank]` of a grammar, and the link between the grammar and its weights.
//!
//! They are matched by name, so a user may drop categories, features and roles from the grammar.

use std::borrow::Cow;

use hashbrown::HashMap;
use valenz_text::{plain_quotes, unknown};

use super::Grammar;
use super::names::{NONE, name};
use super::scores::{Bytes, WeightsFile};
use super::weights::{ROOT, Weights};
use crate::conllu::features;
use crate::signature::{AGR, CAT};
use crate::source::document::{Node, Result};
use crate::source::include::Files;

pub(crate) struct Weighted {
    pub weights: Weights,
    /// By tag and attribute: the value, if the tag gives one. The category is missing if the
    /// grammar lacks it.
    pub tag_values: Vec<Vec<Option<usize>>>,
    /// By role, the root included: the network's label.
    pub labels: Vec<Option<usize>>,
    pub split_hyphens: bool,
    /// The keys are in lower case.
    pub contractions: HashMap<String, Vec<String>>,
}

impl Weighted {
    pub fn read(table: &Node, files: &Files, bytes: &Bytes, grammar: &Grammar) -> Result<Self> {
        table.allow(&["weights", "split_hyphens", "contractions"])?;
        let file = table.require("weights")?.text()?;
        let weights = WeightsFile::<Weights>::new(files.locate(file), bytes).read(false);
        let weights = weights.map_err(|error| file.mistake(error.to_string()))?;

        let mut contractions = HashMap::new();
        for (form, words) in table.or_empty("contractions").pairs()? {
            let parts: Vec<_> = words.text()?.words().map(|word| word.text.to_owned()).collect();
            if parts.len() < 2 {
                return Err(words.at.mistake("expected two words or more"));
            }
            contractions.insert(plain_quotes(form.text).to_lowercase(), parts);
        }
        let tag_values = weights.tags.iter().map(|tag| {
            let mut values = vec![None; grammar.syntax.attributes.len()];
            let category = name(&tag.upos);
            values[CAT] =
                grammar.syntax.attributes[CAT].values.iter().position(|name| *name == category);
            grammar
                .feature_values(&tag.feats)
                .for_each(|(attribute, value)| values[attribute] = Some(value));
            values
        });
        let names: Vec<_> = weights.labels.iter().map(|label| name(label)).collect();
        let roles = grammar.syntax.role_names().chain([ROOT]);
        Ok(Self {
            tag_values: tag_values.collect(),
            labels: roles.map(|role| names.iter().position(|name| name == role)).collect(),
            split_hyphens: table.flag_of("split_hyphens")?,
            contractions,
            weights,
        })
    }

    /// How the treebank spells a role.
    pub fn spelling(&self, role: usize) -> Option<&str> {
        Some(&self.weights.labels[self.labels[role]?])
    }
}

impl Grammar {
    /// The grammar's name for what a treebank spells so.
    pub(crate) fn name_of<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.is_weighted() { name(text).into() } else { text.into() }
    }

    /// The number of a role or of the root.
    pub(crate) fn role_number(&self, text: &str) -> std::result::Result<usize, String> {
        let (roles, name) = (self.syntax.role_names().chain([ROOT]), self.name_of(text));
        roles.clone().position(|role| role == name).ok_or_else(|| unknown("role", text, roles))
    }

    /// The attributes and values that a FEATS column stands for. A feature that it lacks is `none`.
    pub(crate) fn feature_values(&self, feats: &str) -> impl Iterator<Item = (usize, usize)> {
        let pairs: Vec<_> =
            features(feats).map(|(feature, value)| (name(feature), name(value))).collect();
        self.syntax.attributes.iter().enumerate().skip(AGR + 1).filter_map(
            move |(index, attribute)| {
                let value =
                    pairs.iter().find(|pair| pair.0 == attribute.name).map_or(NONE, |pair| &pair.1);
                Some((index, attribute.values.iter().position(|name| name == value)?))
            },
        )
    }
}
