//! Entries for words that are not listed.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::analogy::Endings;
use super::case::{is_capitalised, is_capitals, push_compound, recased};
use super::describe::Describer;
use super::description::{Description, Frame, combinations};
use super::merge::{covers, merged};
use super::morphology::{Lemma, Morphology, Paradigms};
use super::spelling::Context;
use super::tokens::shape::{
    is_address, is_date, is_emoji, is_letter, is_number, is_range, is_roman,
};
use super::{Form, Lexicon};
use crate::source::document::{At, Node, Result};
use crate::source::limits;
use crate::syntax::Entry;

/// Longer words, in bytes, are not taken apart.
const LONGEST_WORD: usize = 200;
/// How many letters inflection may have put before a lemma, and after it.
const LONGEST_PREFIX: usize = 2;
const LONGEST_ENDING: usize = 8;

type Shape = fn(&str) -> bool;

const SHAPES: [(&str, Shape); 14] = [
    ("lower", |word| word.starts_with(char::is_lowercase)),
    ("capitalised", is_capitalised),
    ("capitals", |word| is_capitals(word) && word.matches(char::is_uppercase).count() > 1),
    ("number", is_number),
    ("ordinal", |word| word.strip_suffix('.').is_some_and(is_number)),
    ("roman", |word| word.strip_suffix('.').is_some_and(is_roman)),
    ("date", is_date),
    ("range", is_range),
    ("abbreviation", |word| word.ends_with('.') && word.contains(char::is_alphabetic)),
    ("alphanumeric", |word| {
        word.starts_with(char::is_numeric) && word.contains(char::is_alphabetic)
    }),
    ("hyphenated", |word| word.trim_matches('-').contains('-')),
    ("address", is_address),
    ("emoji", is_emoji),
    ("symbol", |word| !word.contains(is_letter)),
];

/// How well a word is known.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Known {
    Not,
    InOtherCase,
    /// Through a spelling variant.
    Inexactly,
    Exactly,
}

pub struct Guess {
    shapes: Vec<Shape>,
    prefixes: Vec<String>,
    suffixes: Vec<String>,
    initial: Option<bool>,
    /// The rule serves words that are known at most so well.
    pub up_to: Known,
    more: bool,
    class: Description,
    method: Method,
    /// The entries of `class`, without a lemma.
    shared: OnceLock<Arc<Form>>,
}

enum Method {
    Class,
    Paradigm(usize, OnceLock<Endings>),
    Compound { shortest: usize },
}

impl Guess {
    pub fn read<'a>(
        node: &'a Node,
        describer: &mut Describer<'a>,
        paradigms: &mut Paradigms<'a>,
    ) -> Result<Self> {
        node.allow(&[
            "shape", "prefix", "suffix", "position", "when", "more", "class", "paradigm",
            "compound", "shortest",
        ])?;
        let choice = |key, names: &[&str]| {
            node.text_of(key)?
                .map(|name| name.among(&format!("`{key}`"), names.iter().copied()))
                .transpose()
        };
        let shapes = node.or_empty("shape").texts()?.into_iter();
        let shapes =
            shapes.map(|name| Ok(SHAPES[name.among("shape", SHAPES.map(|shape| shape.0))?].1));
        let own = describer.describe_key(node, "class")?;
        let last_part = describer.describe_key(node, "compound")?;
        let class = describer.both(own, last_part, node.at)?;
        let method = match (node.text_of("paradigm")?, node.get("compound")) {
            (None, None) => node.require("class").map(|_| Method::Class)?,
            (Some(name), None) => {
                let number = paradigms.get(name, describer)?;
                let widest = paradigms.morphology.paradigms[number].widest;
                limits::COMBINATIONS
                    .check(describer.descriptions.bound(class) * widest, node.at)?;
                Method::Paradigm(number, OnceLock::new())
            }
            (None, Some(_)) => {
                let shortest = node.get("shortest").map_or(Ok(3.0), Node::number)?;
                Method::Compound { shortest: (shortest as usize).max(1) }
            }
            (Some(name), Some(_)) => {
                return Err(name.mistake("a rule has `paradigm` or `compound`, not both"));
            }
        };
        let list =
            |key| Ok(node.or_empty(key).texts()?.iter().map(|one| one.text.into()).collect());
        let when = choice("when", &["unknown", "other_case", "inexact", "always"])?.unwrap_or(0);
        Ok(Self {
            shapes: shapes.collect::<Result<_>>()?,
            prefixes: list("prefix")?,
            suffixes: list("suffix")?,
            initial: choice("position", &["initial", "inner"])?.map(|position| position == 0),
            up_to: [Known::Not, Known::InOtherCase, Known::Inexactly, Known::Exactly][when],
            more: node.flag_of("more")?,
            class,
            method,
            shared: OnceLock::new(),
        })
    }

    /// The pairs of descriptions that the rule may give a word, apart from those of listed words.
    pub fn descriptions(
        &self,
        morphology: &Morphology,
    ) -> impl Iterator<Item = (Description, Description)> {
        let inflections = match self.method {
            Method::Class => vec![Description::ANYTHING],
            Method::Paradigm(paradigm, _) => morphology.paradigms[paradigm].inflections().collect(),
            Method::Compound { .. } => Vec::new(),
        };
        inflections.into_iter().map(|inflection| (self.class, inflection))
    }

    /// The class and the paradigm, if the rule inflects.
    pub fn paradigm(&self) -> Option<(Description, usize)> {
        let Method::Paradigm(paradigm, _) = self.method else { return None };
        Some((self.class, paradigm))
    }

    fn applies(&self, word: &str, context: Context, known: Known) -> bool {
        let has_suffix = |suffix: &String| word.len() > suffix.len() && word.ends_with(suffix);
        let any_suffix = self.suffixes.is_empty() || matches!(self.method, Method::Paradigm(..));
        let has_prefix = |prefix: &String| word.len() > prefix.len() && word.starts_with(prefix);
        known <= self.up_to
            && (self.prefixes.is_empty() || self.prefixes.iter().any(has_prefix))
            && self.initial.is_none_or(|initial| initial == context.initial)
            && (self.shapes.is_empty() || self.shapes.iter().any(|shape| shape(word)))
            && (any_suffix || self.suffixes.iter().any(has_suffix))
    }
}

impl Lexicon {
    /// Runs the rules on a known word as it stands, and on an unknown one in each letter case that
    /// may be its own.
    pub(super) fn guess(&self, word: &str, context: Context, known: Known) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut has_fired = vec![false; self.guesses.len()];
        let mut cases = self.spelling.cases(word, context);
        if known != Known::Not {
            cases.truncate(1);
        }
        for word in cases {
            for (rule, has_fired) in self.guesses.iter().zip(&mut has_fired) {
                if !rule.applies(&word, context, known) {
                    continue;
                }
                if !*has_fired {
                    let guessed = self.apply(rule, &word);
                    if guessed.is_empty() {
                        continue;
                    }
                    entries.extend(guessed);
                    *has_fired = true;
                }
                if !rule.more {
                    break;
                }
            }
        }
        entries
    }

    /// For an unknown word that one rule's class decides: entries without a lemma, which all such
    /// words share, so that they are compiled once.
    pub(super) fn shared_guess(&self, word: &str, context: Context) -> Option<Arc<Form>> {
        let rule = self.guesses.iter().find(|rule| rule.applies(word, context, Known::Not))?;
        let decides = matches!(rule.method, Method::Class)
            && !rule.more
            && self.spelling.cases(word, context).len() == 1
            && self.spelling.forms(word, context, &self.index).is_empty();
        let form =
            decides.then(|| rule.shared.get_or_init(|| Form::new(merged(self.apply(rule, "")))));
        form.filter(|form| !form.entries.is_empty()).cloned()
    }

    fn apply(&self, rule: &Guess, word: &str) -> Vec<Entry> {
        match rule.method {
            Method::Class => {
                self.entries(&word.into(), rule.class, Description::ANYTHING).collect()
            }
            _ if word.len() > LONGEST_WORD => Vec::new(),
            Method::Paradigm(paradigm, ref endings) => {
                let endings = endings.get_or_init(|| Endings::of(paradigm, &self.index));
                self.as_inflected(rule, paradigm, endings, word)
            }
            Method::Compound { shortest } => self.as_compound(rule, shortest, word),
        }
    }

    /// Inflects each lemma that might give the word, and keeps what does. Where lemmas give the same
    /// entry, the one wins whose likeness to listed lemmas reaches furthest back into the word.
    fn as_inflected(
        &self,
        rule: &Guess,
        paradigm: usize,
        endings: &Endings,
        word: &str,
    ) -> Vec<Entry> {
        let bounds: Vec<_> = word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
        let no_suffix = [String::new()];
        let suffixes = if rule.suffixes.is_empty() { &no_suffix } else { &rule.suffixes[..] };
        let (paradigm, mut inflector) =
            (&self.morphology.paradigms[paradigm], self.morphology.inflector());
        let mut candidates = Vec::new();
        let longest_prefix = if self.morphology.adds_prefix(paradigm) { LONGEST_PREFIX } else { 0 };
        for (skipped, &start) in bounds.iter().enumerate().take(longest_prefix + 1) {
            for &end in bounds[skipped + 1..].iter().rev().take(LONGEST_ENDING + 1) {
                for suffix in suffixes {
                    let base: Arc<str> = [&word[start..end], suffix].concat().into();
                    let lemma = Lemma { base: &base, ..Lemma::default() };
                    // A made-up lemma that exceeds a limit is simply no guess.
                    let _ = inflector.inflect(paradigm, lemma, &[], At::default(), |inflected| {
                        if inflected.form == word {
                            let (length, lemmas) = endings.likeness(&base);
                            let rank = (skipped + base.chars().count() - length, Reverse(lemmas));
                            let entries = self.entries(&base, rule.class, inflected.description);
                            candidates.extend(entries.map(|entry| (rank, entry)));
                        }
                    });
                }
            }
        }
        candidates.sort_by_key(|&(rank, _)| rank);
        let mut entries: Vec<Entry> = Vec::new();
        for (_, entry) in candidates {
            if !entries.iter().any(|better| covers(better, &entry)) {
                entries.push(entry);
            }
        }
        entries
    }

    fn as_compound(&self, rule: &Guess, shortest: usize, word: &str) -> Vec<Entry> {
        let hyphen = word.rfind('-').map(|at| at + 1).filter(|&at| at > 1);
        let cuts = word.char_indices().map(|(at, _)| at).skip(if rule.prefixes.is_empty() {
            shortest
        } else {
            1
        });
        let cuts = cuts.filter(|&at| Some(at) > hyphen && word[at..].chars().count() >= shortest);
        let wanted = self.descriptions.frames(rule.class);
        for cut in hyphen.into_iter().chain(cuts) {
            let (front, last) = word.split_at(cut);
            if !rule.prefixes.is_empty() && !rule.prefixes.iter().any(|prefix| prefix == front) {
                continue;
            }
            let mut forms = Vec::new();
            for upper in [false, true] {
                self.spelling.find(&recased(last, upper), &self.index, &mut forms);
            }
            let mut entries = Vec::new();
            for entry in forms.into_iter().flat_map(|id| &self.form(id).entries) {
                let mut lemma = String::new();
                push_compound(&mut lemma, front, &entry.lemma);
                let (lemma, frame) = (lemma.into(), [Frame::of_entry(entry)]);
                entries.extend(
                    combinations(&frame, wanted).map(|fit| fit.into_entry(&lemma, &self.defaults)),
                );
            }
            if !entries.is_empty() {
                return entries;
            }
        }
        Vec::new()
    }
}
