//! A grammar's language model, which tells how usual a word is in its place, and its file.
//!
//! The network guesses a **class**: a common word, or what the lexicon says of any other. The counts
//! tell the words of a class apart.
//!
//! The lines of the file are the credit, and the classes and the words with their counts.

use std::collections::BTreeMap;

use valenz_network::Cloze;
use valenz_text::{plain_quotes, tidy};

use super::Grammar;
use super::stored::{Stored, cells, line};
use crate::lexicon::Allowed;
use crate::signature::CAT;

const FILE: Stored =
    Stored { header: "valenz language model ", name: "language model", versions: &["1"] };

/// The count of a word that is too rare to be stored.
const RARE: f64 = 0.5;
/// The class of a word that has no other.
pub(crate) const UNKNOWN: &str = "?";

pub(crate) type Counts = BTreeMap<String, u32>;

pub(crate) struct Usage {
    pub credit: String,
    /// The network numbers them from 1.
    pub classes: Vec<(String, u32)>,
    pub words: Counts,
    pub network: Cloze,
}

/// A token as the model counts it.
pub(crate) fn folded(token: &str) -> String {
    plain_quotes(&tidy(token)).to_lowercase()
}

impl Grammar {
    /// The classes that a token may have, from the narrowest to the widest.
    pub(crate) fn classes_of(&self, token: &str) -> [String; 4] {
        // A capital before it makes its letter case count.
        let word = self.lexicon.words(&["X", token]).nth(1);
        let Allowed(values) = Allowed::by(word.iter().flat_map(|word| &word.form.entries));
        let show = |attribute: usize| {
            values
                .get(attribute)
                .map_or(String::new(), |own| self.syntax.show_values(attribute, own))
        };
        let inflection: Vec<_> = self.slips.inflection.iter().map(show).collect();
        [format!("={}", folded(token)), inflection.join(", "), show(CAT), UNKNOWN.into()]
    }
}

impl Usage {
    /// The number of a token's class, and the logarithm of its share in that class.
    pub fn class(&self, grammar: &Grammar, token: &str) -> (usize, f64) {
        let find = |name: &str| self.classes.binary_search_by(|class| (*class.0).cmp(name)).ok();
        let word = folded(token);
        let class = find(&format!("={word}"))
            .or_else(|| grammar.classes_of(token).iter().find_map(|name| find(name)));
        let count = self.count(&word);
        let class = class.unwrap_or(0);
        (class + 1, (count / f64::from(self.classes[class].1)).ln().min(0.0))
    }

    fn count(&self, folded: &str) -> f64 {
        self.words.get(folded).map_or(RARE, |&count| count.into())
    }

    /// The logarithm of a token's share in the text.
    pub fn frequency(&self, token: &str) -> f64 {
        let size: f64 = self.classes.iter().map(|class| f64::from(class.1)).sum();
        (self.count(&folded(token)) / size).ln()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let row = |(name, count): (String, u32)| format!("{name}\t{count}");
        let classes: Vec<_> = self.classes.into_iter().map(row).collect();
        let words: Vec<_> = self.words.into_iter().map(row).collect();
        let lines = [self.credit, classes.join("\t"), words.join("\t")];
        FILE.write("1", &lines, |body| self.network.write(body))
    }

    /// The error is the cause.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        FILE.read(bytes, |_, body| Self::from_body(body))
    }

    fn from_body(mut bytes: &[u8]) -> Option<Self> {
        let credit = line(&mut bytes)?.into();
        let mut counts = || -> Option<Vec<(String, u32)>> {
            let row = |&[name, count]: &[&str; 2]| Some((name.into(), count.parse().ok()?));
            cells(&mut bytes)?.as_chunks().0.iter().map(row).collect()
        };
        let (classes, words) = (counts().filter(|all| !all.is_empty())?, counts()?);
        let network = Cloze::from_bytes(classes.len() + 1, bytes)?;
        Some(Self { credit, classes, words: words.into_iter().collect(), network })
    }
}
