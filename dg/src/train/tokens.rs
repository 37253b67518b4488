//! Induces how text is cut into words.

use std::collections::BTreeMap;

use super::{list, quoted, table};
use crate::conllu::Record;

/// A clitic must have been split from this many different words.
const CLITIC_HOSTS: usize = 3;

#[derive(Default)]
pub(super) struct Tokens {
    /// How often each spelling was one word.
    whole: BTreeMap<String, usize>,
    /// How often each spelling, in lower case, was split into some words.
    split: BTreeMap<(String, Vec<String>), usize>,
    /// Hyphens that were words although a word followed without a space.
    split_hyphens: usize,
}

impl Tokens {
    pub fn add(&mut self, record: &Record) {
        for token in &record.tokens {
            let words =
                record.words[token.words.clone()].iter().map(|word| word.form.to_lowercase());
            *self.split.entry((token.form.to_lowercase(), words.collect())).or_default() += 1;
        }
        for word in &record.words {
            *self.whole.entry(word.form.clone()).or_default() += 1;
            self.split_hyphens +=
                usize::from(word.form == "-" && word.misc.contains("SpaceAfter=No"));
        }
    }

    fn count(&self, test: impl Fn(&str) -> bool) -> usize {
        self.whole.iter().filter(|(form, _)| test(form)).map(|(_, count)| count).sum()
    }

    fn as_word(&self, form: &str) -> usize {
        self.whole.get(form).copied().unwrap_or(0)
    }

    fn clitics(&self) -> Vec<&str> {
        let mut hosts = BTreeMap::<&str, usize>::new();
        for (form, words) in self.split.keys() {
            if let [_, clitic] = &words[..]
                && clitic.contains(['\'', '’'])
                && *form == words.concat()
            {
                *hosts.entry(clitic).or_default() += 1;
            }
        }
        hosts
            .into_iter()
            .filter(|&(_, hosts)| hosts >= CLITIC_HOSTS)
            .map(|(clitic, _)| clitic)
            .collect()
    }

    /// The rest of `[treebank]`, then `[tokens]` and `[spelling]`.
    pub fn tables(&self) -> String {
        let clitics = self.clitics();
        let mut splits: Vec<_> = self.split.iter().collect();
        splits.sort_by_key(|&(_, count)| count);
        splits.retain(|((form, words), count)| {
            **count > self.as_word(form)
                && !form.ends_with('.')
                && !clitics.contains(&words[words.len() - 1].as_str())
        });
        // The commonest split of a form comes last, and wins.
        let contractions: BTreeMap<_, _> =
            splits.iter().map(|((form, words), _)| (form, quoted(&words.join(" ")))).collect();
        let abbreviations = self.whole.iter().filter(|&(form, &count)| {
            let stem = form.strip_suffix('.').filter(|stem| stem.ends_with(char::is_alphabetic));
            stem.is_some_and(|stem| {
                count > self.as_word(stem) && !stem.contains(char::is_whitespace)
            })
        });
        let is_ordinal =
            |form: &str| form.strip_suffix('.').is_some_and(|n| n.parse::<u8>().is_ok());
        let is_hyphenated = |form: &str| form.trim_matches('-').contains('-');
        let tokens = [
            ("clitics", list(&clitics)),
            ("abbreviations", list(abbreviations.map(|(form, _)| form))),
            ("ordinal_dot", (5000 * self.count(is_ordinal) > self.count(|_| true)).to_string()),
        ];
        [
            format!("split_hyphens = {}\n", self.split_hyphens > self.count(is_hyphenated)),
            table("treebank.contractions", contractions),
            table("tokens", tokens),
            table("spelling", [("initial_capital", "false".to_owned())]),
        ]
        .concat()
    }
}
