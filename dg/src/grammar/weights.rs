//! The learned part of a grammar, and its file.
//!
//! Its lines are the tags and the labels. Format 1 serves an induced grammar. Format 2 serves a
//! written one, and has three more lines: the credit, the grammar's categories, and lemmas.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use valenz_network::{Network, Outputs, Size};

use super::stored::{Stored, cells, line};
use crate::conllu::features;

const FILE: Stored =
    Stored { header: "valenz weights ", name: "file of weights", versions: &["1", "2"] };

/// The networks of formats 1 and 2. The latter fits in 4 MB, with room for lemmas.
pub(crate) const INDUCED: Size = Size { depth: 2, features: usize::MAX, is_coarse: false };
pub(crate) const TRAINED: Size = Size { depth: 3, features: 19_000, is_coarse: true };

/// The label of the root.
pub(crate) const ROOT: &str = "root";

/// A word's UPOS and FEATS.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Tag {
    pub upos: String,
    pub feats: String,
}

pub(crate) struct Weights {
    pub tags: Vec<Tag>,
    /// As the treebank spells them.
    pub labels: Vec<String>,
    pub network: Network,
    /// Only for a written grammar.
    pub fitting: Option<Fitting>,
}

/// What was learned about a written grammar beside the network.
#[derive(Default)]
pub(crate) struct Fitting {
    /// Who labelled the treebanks, and their licence.
    pub credit: String,
    /// Those of the grammar whose lexicon gave the network its clues.
    pub categories: Vec<String>,
    /// By form and UPOS: the treebank's lemma, where the lexicon has another or several.
    pub lemmas: BTreeMap<(String, String), String>,
}

/// Splits each tag into its category and its features.
pub(crate) fn outputs(tags: &[Tag], labels: usize) -> Outputs {
    let mut numbers = HashMap::new();
    let parts = tags.iter().map(|tag| {
        let parts = features(&tag.feats).chain([("", tag.upos.as_str())]);
        let number = |part| {
            let next = numbers.len();
            *numbers.entry(part).or_insert(next)
        };
        parts.map(number).collect()
    });
    Outputs { tags: parts.collect(), labels }
}

impl Weights {
    pub fn into_bytes(self) -> Vec<u8> {
        let tags: Vec<_> = self.tags.iter().flat_map(|tag| [&*tag.upos, &*tag.feats]).collect();
        let mut lines = vec![tags.join("\t"), self.labels.join("\t")];
        if let Some(Fitting { credit, categories, lemmas }) = &self.fitting {
            let lemmas = lemmas.iter().flat_map(|((form, upos), lemma)| [&**form, upos, lemma]);
            let lemmas = lemmas.collect::<Vec<_>>().join("\t");
            lines.extend([credit.clone(), categories.join("\t"), lemmas]);
        }
        let version = if self.fitting.is_some() { "2" } else { "1" };
        FILE.write(version, &lines, |body| self.network.write(body))
    }

    /// The error is the cause.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        FILE.read(bytes, Self::from_body)
    }

    fn from_body(version: &str, mut bytes: &[u8]) -> Option<Self> {
        let size = if version == "1" { INDUCED } else { TRAINED };
        let tag = |&[upos, feats]: &[&str; 2]| Tag { upos: upos.into(), feats: feats.into() };
        let tags: Vec<_> = cells(&mut bytes)?.as_chunks().0.iter().map(tag).collect();
        let labels: Vec<_> = cells(&mut bytes)?.into_iter().map(String::from).collect();
        let mut fitting = None;
        if size == TRAINED {
            let row = |&[form, upos, lemma]: &[&str; 3]| ((form.into(), upos.into()), lemma.into());
            fitting = Some(Fitting {
                credit: line(&mut bytes)?.into(),
                categories: cells(&mut bytes)?.into_iter().map(String::from).collect(),
                lemmas: cells(&mut bytes)?.as_chunks().0.iter().map(row).collect(),
            });
        }
        let network = Network::from_bytes(size, outputs(&tags, labels.len()), bytes)?;
        (!tags.is_empty()).then_some(Self { tags, labels, network, fitting })
    }
}
