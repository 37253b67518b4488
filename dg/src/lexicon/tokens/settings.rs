//! What `[tokens]` declares.

use hashbrown::HashSet;
use valenz_text::plain_quotes;

use super::pattern::{PATTERNS, Pattern};
use crate::lexicon::describe::Describer;
use crate::lexicon::description::Description;
use crate::source::document::{Node, Result};

pub struct Tokens {
    /// The longest first.
    pub clitics: Vec<String>,
    pub(super) fused: Vec<Fused>,
    pub(super) patterns: Vec<Pattern>,
    /// What may follow a gender sign.
    pub(super) inclusive: Vec<String>,
    /// Ends of words, whose last sign belongs to the word.
    pub(super) endings: Vec<String>,
    pub(super) units: Option<Description>,

    pub(super) abbreviations: HashSet<String>,
    /// Abbreviations that end no sentence.
    pub(super) titles: HashSet<String>,
    /// Abbreviations that are also words.
    pub(super) labels: HashSet<String>,
    pub(super) ordinal_dot: bool,
    pub(super) after_ordinal: Option<Description>,
    pub(super) starters: Option<Description>,
    /// The lemmas of the verbs that follow a quotation.
    pub(super) reporting: HashSet<String>,
}

/// A word that may be written onto another without an apostrophe.
pub struct Fused {
    pub written: String,
    pub listed: String,
    pub host: Description,
}

impl Tokens {
    pub fn read<'a>(table: &'a Node, describer: &mut Describer<'a>) -> Result<Self> {
        table.allow(&[
            "clitics",
            "fused",
            "patterns",
            "inclusive",
            "endings",
            "units",
            "abbreviations",
            "titles",
            "labels",
            "ordinal_dot",
            "after_ordinal",
            "starters",
            "reporting",
        ])?;
        let list = |key| -> Result<Vec<String>> {
            let texts = table.or_empty(key).texts()?.into_iter().filter(|one| !one.text.is_empty());
            Ok(texts.map(|one| plain_quotes(one.text).into_owned()).collect())
        };
        let set = |key| Ok(list(key)?.into_iter().collect());
        let mut clitics = list("clitics")?;
        clitics.sort_by_key(|clitic| std::cmp::Reverse(clitic.len()));

        let mut fused = Vec::new();
        for (word, host) in table.or_empty("fused").pairs()? {
            let listed = plain_quotes(word.text).into_owned();
            let (written, host) = (listed.replace('\'', ""), describer.describe(host.text()?)?);
            if written.is_empty() {
                return Err(word.mistake("a fused word needs a letter"));
            }
            fused.push(Fused { written, listed, host });
        }
        let patterns =
            table.or_empty("patterns").texts()?.into_iter().map(|name| {
                Ok(PATTERNS[name.among("pattern", PATTERNS.map(|pattern| pattern.0))?].1)
            });
        let mut description =
            |key| table.text_of(key)?.map(|text| describer.describe(text)).transpose();
        Ok(Self {
            clitics,
            fused,
            patterns: patterns.collect::<Result<_>>()?,
            inclusive: list("inclusive")?,
            endings: list("endings")?,
            units: description("units")?,
            abbreviations: set("abbreviations")?,
            titles: set("titles")?,
            labels: set("labels")?,
            ordinal_dot: table.flag_of("ordinal_dot")?,
            after_ordinal: description("after_ordinal")?,
            starters: description("starters")?,
            reporting: set("reporting")?,
        })
    }

    pub(super) fn has(&self, pattern: Pattern) -> bool {
        self.patterns.contains(&pattern)
    }

    /// The word without the clitic at its end, and that clitic.
    pub(super) fn split_clitic<'t>(&self, word: &'t str) -> Option<(&'t str, &'t str)> {
        self.clitics.iter().find_map(|clitic| split_end(word, clitic))
    }

    /// Whether the word is more than one of the `endings`.
    pub(super) fn has_ending(&self, word: &str) -> bool {
        self.endings.iter().any(|ending| split_end(word, ending).is_some())
    }

    /// The length of the gender sign that `text` starts with, and of the ending after it.
    pub(super) fn gender_mark(&self, text: &str) -> Option<(usize, usize)> {
        let sign = ["/-", ":", "*", "_", "/", "·"].iter().find(|sign| text.starts_with(**sign))?;
        let ending = text[sign.len()..].split(|c: char| !c.is_alphanumeric()).next()?;
        let is_it = |listed: &String| listed.eq_ignore_ascii_case(ending);
        self.inclusive.iter().any(is_it).then_some((sign.len(), ending.len()))
    }
}

/// Cuts off an end that is written in either letter case. Something must be left.
pub(super) fn split_end<'t>(word: &'t str, end: &str) -> Option<(&'t str, &'t str)> {
    let (front, own) = word.split_at_checked(word.len().checked_sub(end.len())?)?;
    let mut pairs = own.bytes().zip(end.bytes());
    let is_same = pairs.all(|(a, b)| a.eq_ignore_ascii_case(&b) || (a, b) == (b'`', b'\''));
    (!front.is_empty() && is_same).then_some((front, own))
}
