//! The other forms of a word's lemmas.

use std::collections::BTreeMap;

use valenz_solver::Mask;

use super::case::{is_capitalised, push_compound, recased};
use super::morphology::Lemma;
use super::{Lexicon, Word};
use crate::signature::CAT;
use crate::source::document::At;
use crate::syntax::Entry;

/// Spellings, each with what its entries for some lemmas allow.
pub type Paradigm = BTreeMap<String, Allowed>;

/// By attribute: the values that some entries allow.
#[derive(Default)]
pub struct Allowed(pub Vec<Mask>);

impl Allowed {
    pub fn by<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Self {
        let mut all = Self::default();
        entries.into_iter().for_each(|entry| all.add(&entry.values));
        all
    }

    fn add(&mut self, values: &[Mask]) {
        self.0.resize(values.len(), Mask::new());
        self.0.iter_mut().zip(values).for_each(|(all, own)| *all |= own);
    }
}

impl Lexicon {
    /// The forms of a word's lemmas, its own among them.
    pub fn siblings(&self, word: &Word) -> Paradigm {
        let mut lemmas: Vec<_> = word.form.entries.iter().map(|entry| &*entry.lemma).collect();
        lemmas.sort_unstable();
        lemmas.dedup();
        let mut all = Paradigm::new();
        // Where its prefix stands apart, a word inflects as the base does.
        let is_prefixed =
            |lemma: &&&str| lemmas.iter().any(|base| lemma.ends_with(base) && base != *lemma);
        for lemma in lemmas.iter().filter(|lemma| !is_prefixed(lemma)) {
            let mut forms = self.paradigm(lemma);
            if forms.is_empty() {
                forms = self.compounded(lemma).unwrap_or_else(|| self.guessed(lemma, &word.text));
            }
            forms.into_iter().for_each(|(form, own)| all.entry(form).or_default().add(&own.0));
        }
        if all.len() == 1 && self.morphology.paradigms.is_empty() {
            all.extend(self.lengthened(word));
        }
        all
    }

    /// In a lexicon of mere forms, those of a word's category that have an ending more or less.
    fn lengthened(&self, word: &Word) -> impl Iterator<Item = (String, Allowed)> {
        let (own, categories) =
            (word.text.to_lowercase(), Allowed::by(&word.form.entries).0.swap_remove(CAT));
        let extends = |long: &str, short: &str| {
            short.len() > 2 && long.strip_prefix(short).is_some_and(|end| end.len() <= 2)
        };
        let is_alike = move |form: &str| extends(form, &own) || extends(&own, form);
        let alike = self.listed().filter(move |(form, _)| is_alike(&form.to_lowercase()));
        let alike = alike.map(|(form, entries)| (form.to_owned(), Allowed::by(entries)));
        alike.filter(move |(_, allowed)| {
            allowed.0.get(CAT).is_some_and(|own| own.intersects(&categories))
        })
    }

    /// The listed forms of a lemma, but for clitics.
    pub fn paradigm(&self, lemma: &str) -> Paradigm {
        let form = |id| {
            let own = self.form(id).entries.iter().filter(|entry| *entry.lemma == *lemma);
            (self.index.spelling(id).to_owned(), Allowed::by(own))
        };
        let stands_alone = |(form, allowed): &(String, Allowed)| {
            !allowed.0.is_empty() && self.clitics().all(|clitic| clitic != form)
        };
        self.index.forms_of(lemma).into_iter().map(form).filter(stands_alone).collect()
    }

    /// Whether a form is listed in this very spelling.
    pub fn lists(&self, form: &str) -> bool {
        self.index.find(form).is_some()
    }

    /// A compound inflects as its last part does.
    fn compounded(&self, lemma: &str) -> Option<Paradigm> {
        lemma.char_indices().skip(2).take(self.index.longest()).find_map(|(cut, _)| {
            let (front, last) = lemma.split_at(cut);
            let last = recased(
                last,
                is_capitalised(lemma) && !front.ends_with('-') || is_capitalised(last),
            );
            let forms = (last.len() > 2 && self.lists(&last)).then(|| self.paradigm(&last))?;
            let joined = |(form, allowed): (String, _)| {
                let mut word = String::new();
                push_compound(&mut word, front, &form);
                (word, allowed)
            };
            (forms.len() > 1).then(|| forms.into_iter().map(joined).collect())
        })
    }

    /// By the first rule for guessing whose paradigm gives the word.
    fn guessed(&self, lemma: &str, word: &str) -> Paradigm {
        let inflect = |(class, paradigm): (_, usize)| {
            let (mut forms, name) = (Paradigm::new(), lemma.into());
            let (paradigm, base) = (&self.morphology.paradigms[paradigm], lemma);
            let lemma = Lemma { base, ..Lemma::default() };
            let done =
                self.morphology.inflector().inflect(paradigm, lemma, &[], At::default(), |one| {
                    for entry in self.entries(&name, class, one.description) {
                        forms.entry(one.form.to_owned()).or_default().add(&entry.values);
                    }
                });
            let has_word = forms.contains_key(word) || forms.contains_key(&recased(word, false));
            (done.is_ok() && has_word).then_some(forms)
        };
        self.guesses.iter().filter_map(|rule| rule.paradigm()).find_map(inflect).unwrap_or_default()
    }
}
