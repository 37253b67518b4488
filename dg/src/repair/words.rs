//! The words that a writer may have meant in place of another.

use std::collections::BTreeMap;

use strsim::osa_distance;
use valenz_solver::Mask;

use crate::grammar::Grammar;
use crate::grammar::slips::Slip;
use crate::grammar::usage::folded;
use crate::lexicon::{Allowed, Word, is_capitalised, is_capitals, recased};
use crate::signature::{AGR, CAT};

/// What it costs to differ in category, and in each of the first two letters.
const APART: f64 = 1.3;
const LETTER: f64 = 0.25;
/// Writers mix up words that sound alike: what a lookalike costs more if it does not, and what any
/// other confusion costs less if it does.
const UNLIKE: f64 = 2.3;
const ALIKE: f64 = 1.5;
/// What a word of the group costs more if it changes the agreement too, while another keeps it.
const DISAGREEMENT: f64 = 1.5;

/// Another word for a token.
pub(super) struct Rival {
    pub slip: Slip,
    pub text: String,
    pub categories: Mask,
    /// The part of its cost that no reading changes.
    pub extra: f64,
    /// The least that its category and inflection cost.
    pub apart: f64,
}

impl Grammar {
    /// The first word of a token: `do` of `don't`.
    pub(crate) fn host(&self, token: &str) -> Option<Word> {
        self.sentence(token).ok()?.words.into_iter().next()
    }

    pub(super) fn categories_of(&self, token: &str) -> Mask {
        self.allowed(token).0.into_iter().nth(CAT).unwrap_or_default()
    }

    fn allowed(&self, token: &str) -> Allowed {
        Allowed::by(self.host(token).iter().flat_map(|word| &word.form.entries))
    }

    pub(crate) fn is_function_word(&self, token: &str) -> bool {
        let spellings = [folded(token), token.to_owned()];
        self.function_words()
            .iter()
            .any(|group| spellings.iter().any(|one| group.forms.contains(one)))
    }

    /// The first word of a sentence as it would be written inside one.
    pub(super) fn in_own_case(&self, token: &str) -> String {
        let Some(Word { text, form, .. }) = self.host(token) else { return token.to_owned() };
        let is_lower = match self.lexicon.lists(&recased(&text, false)) {
            true => text.chars().count() > 1 || !self.lexicon.lists(&text),
            false => form.entries.iter().all(|entry| !is_capitalised(&entry.lemma)),
        };
        if is_lower && !(is_capitals(token) && text.len() > 1) {
            recased(token, false)
        } else {
            token.to_owned()
        }
    }

    /// One word of a listed prefix and a listed word, if the prefix is part of its lemma.
    pub(super) fn joined(&self, prefix: &str, word: &str) -> Option<String> {
        let word = recased(word, false);
        let joined = [prefix, &word].concat();
        let whole = (self.lexicon.lists(prefix) && self.lexicon.lists(&word))
            .then(|| self.host(&joined))??;
        let rest = self.host(&word)?;
        let is_rest = |lemma: &str| rest.form.entries.iter().any(|entry| *entry.lemma == *lemma);
        let mut lemmas =
            whole.form.entries.iter().filter_map(|entry| entry.lemma.strip_prefix(prefix));
        lemmas.any(is_rest).then_some(joined)
    }

    /// The lengths of the prefixes that can be split off a token.
    pub(super) fn prefixes(&self, token: &str) -> Vec<usize> {
        let word = recased(token, false);
        let is_prefix = |&at: &usize| self.joined(&word[..at], &word[at..]).is_some();
        let cuts = word.char_indices().map(|(at, _)| at).filter(|&at| token.is_char_boundary(at));
        cuts.filter(is_prefix).collect()
    }

    /// Each rival comes once, with the slightest slip, and is written as the token is.
    pub(super) fn rivals(&self, token: &str, is_initial: bool) -> Vec<Rival> {
        let Some(host) = self.host(token).filter(|host| token.starts_with(&host.text)) else {
            return Vec::new();
        };
        let (own, clitics) = (folded(token), &token[host.text.len()..]);
        let mut rivals = BTreeMap::new();
        let mut add = |slip, text: String, apart: f64, extra: f64| {
            let letters = osa_distance(&folded(&text), &own);
            if let Some(text) = written_like(&text, token, is_initial).filter(|_| letters > 0) {
                let extra = extra + LETTER * letters.min(2) as f64;
                rivals.entry(text.clone()).or_insert_with(|| Rival {
                    slip,
                    categories: self.categories_of(&text),
                    text,
                    extra,
                    apart,
                });
            }
        };
        let allowed = Allowed::by(&host.form.entries);
        let prefix = self.prefixes(token).first().and_then(|&length| own.get(..length));
        let siblings = self.lexicon.siblings(&host);
        for (form, other) in &siblings {
            // Another spelling of the same form mends nothing.
            if other.0 != allowed.0 && prefix.is_none_or(|prefix| folded(form).starts_with(prefix))
            {
                add(Slip::Form, [form, clitics].concat(), self.apart(&allowed.0, &other.0), 0.0);
            }
        }
        let (groups, name) = (self.function_words(), folded(&host.text));
        let (own_groups, is_host) =
            (groups.iter(), |form: &String| *form == name || *form == host.text);
        let peers: Vec<_> = own_groups
            .filter(|group| group.forms.iter().any(is_host))
            .flat_map(|group| &group.forms)
            .collect();
        let agrees = |form: &str| {
            let fits = |values: &[Mask]| {
                overlap(&allowed.0, values, AGR) && self.apart(&allowed.0, values) == 0.0
            };
            self.host(form)
                .is_some_and(|word| word.form.entries.iter().any(|entry| fits(&entry.values)))
        };
        let others = peers.iter().filter(|form| !is_host(form) && !siblings.contains_key(**form));
        let can_agree = others.clone().any(|form| agrees(form));
        for &form in others {
            let extra = DISAGREEMENT * f64::from(can_agree && !agrees(form));
            let apart = self.apart(&allowed.0, &self.allowed(form).0);
            add(Slip::Word, [form, clitics].concat(), apart, extra);
        }
        let heard = sound(&own);
        for form in groups.iter().flat_map(|group| &group.forms).filter(|_| !peers.is_empty()) {
            let endings = std::iter::once("").chain(self.lexicon.clitics());
            let alike = endings
                .filter(|_| form.chars().next() == own.chars().next())
                .map(|end| [form, end].concat());
            for form in alike.filter(|form| looks_like(form, &own)) {
                let extra = UNLIKE * f64::from(sound(&form) != heard);
                add(Slip::Lookalike, form, 0.0, extra);
            }
            let form = [form, clitics].concat();
            let extra = -ALIKE * f64::from(!heard.is_empty() && sound(&form) == heard);
            add(Slip::Confusion, form, 0.0, extra);
        }
        rivals.into_values().collect()
    }

    /// How far the nearest use of a word is from some values.
    pub(super) fn apart_from(&self, word: &str, values: &[Mask]) -> f64 {
        let Some(word) = self.host(word) else { return 0.0 };
        word.form
            .entries
            .iter()
            .map(|entry| self.apart(&entry.values, values))
            .reduce(f64::min)
            .unwrap_or(0.0)
    }

    /// Agreement is what a writer gets wrong most easily, and does not count.
    fn apart(&self, a: &[Mask], b: &[Mask]) -> f64 {
        let differs = |attribute: usize| !overlap(a, b, attribute);
        let mut features = self.slips.inflection.iter().filter(|&attribute| attribute > AGR);
        let inflection = b.get(CAT).map_or(0.0, |own| self.slips.inflection_cost(own));
        APART * f64::from(differs(CAT)) + inflection * f64::from(features.any(differs))
    }
}

fn overlap(a: &[Mask], b: &[Mask], attribute: usize) -> bool {
    a.get(attribute).zip(b.get(attribute)).is_some_and(|(a, b)| a.intersects(b))
}

/// Of two words that begin alike. Apostrophes aside, they differ in a letter, or in two if they are long.
fn looks_like(a: &str, b: &str) -> bool {
    let letters = |word: &str| word.chars().filter(|&c| c != '\'').count();
    let (short, long) = (letters(a).min(letters(b)), letters(a).max(letters(b)));
    let most = if short > 4 { 2 } else { 1 };
    long - short <= most && osa_distance(&a.replace('\'', ""), &b.replace('\'', "")) <= most
}

/// The consonants that are heard clearly, without their voice. A double one counts once.
fn sound(word: &str) -> Vec<char> {
    let mut letters: Vec<_> = folded(word).chars().collect();
    letters.dedup();
    letters.retain(|&letter| letter.is_alphabetic() && !"aeiouyäöüh".contains(letter));
    let voiceless = |letter| "bdgvz".chars().zip("ptkfs".chars()).find(|pair| pair.0 == letter);
    letters.into_iter().map(|letter| voiceless(letter).map_or(letter, |pair| pair.1)).collect()
}

/// With the token's capitals and apostrophe. Inside a sentence, a capital is part of the word.
fn written_like(word: &str, token: &str, is_initial: bool) -> Option<String> {
    let word = if token.contains('’') { word.replace('\'', "’") } else { word.to_owned() };
    let is_letter = |word: &str| word.chars().count() == 1;
    match is_capitalised(token) {
        true if is_capitals(token) && !is_letter(token) => Some(word.to_uppercase()),
        true if is_initial => Some(recased(&word, true)),
        capital => (capital == is_capitalised(&word) || is_letter(token) || is_letter(&word))
            .then_some(word),
    }
}
