//! From a word to its entries.

use std::ops::Range;
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use valenz_text::{Error, plain_quotes, tidy, untidy};

use super::description::{Description, combinations};
use super::guess::Known;
use super::index::FormId;
use super::merge::merged;
use super::spelling::Context;
use super::tokens::shape::offset;
use super::tokens::{Cut, Token};
use super::{Form, Lexicon, Sentence, Word};
use crate::syntax::Entry;

/// How many words each part of the cache holds, and how long they may be.
const CACHED_WORDS: usize = 2_048;
const CACHED_BYTES: usize = 100;

/// The words whose entries are not simply those of their listed form, for each context. A part
/// that is full is emptied, so memory does not grow with the corpus.
#[derive(Default)]
pub struct Cache([[RwLock<HashMap<String, Word>>; 2]; 2]);

impl Cache {
    fn get(&self, text: &str, context: Context, make: impl FnOnce() -> Word) -> Word {
        let part = &self.0[usize::from(context.initial)][usize::from(context.caseless)];
        if let Some(word) = part.read().unwrap_or_else(PoisonError::into_inner).get(text) {
            return word.clone();
        }
        let word = make();
        if text.len() <= CACHED_BYTES {
            let mut part = part.write().unwrap_or_else(PoisonError::into_inner);
            if part.len() >= CACHED_WORDS {
                part.clear();
            }
            part.insert(text.to_owned(), word.clone());
        }
        word
    }
}

impl Lexicon {
    /// Cuts a sentence into words and looks them up.
    pub fn read_text(&self, text: &str) -> Result<Sentence, Error> {
        if text.is_ascii() {
            let cut = self.cut(text);
            let span =
                |word: &Token| offset(text, word.text)..offset(text, word.text) + word.text.len();
            return self.sentence(text.into(), cut.words.iter().map(span).collect(), cut, true);
        }
        let plain = plain_quotes(&tidy(text)).into_owned();
        let cut = self.cut(&plain);
        let (mut bytes, mut chars) = (0, 0);
        let mut advance = |to: usize| {
            chars += plain[std::mem::replace(&mut bytes, to)..to].chars().count();
            chars
        };
        let starts = cut.words.iter().map(|word| (offset(&plain, word.text), word.text.len()));
        let mut spans: Vec<_> = starts.map(|(at, size)| advance(at)..advance(at + size)).collect();
        untidy(text, &mut spans);
        self.sentence(text.into(), spans, cut, true)
    }

    /// With `all_words`, punctuation is words too, and guesses need no lemma.
    pub fn look_up(&self, tokens: &[impl AsRef<str>], all_words: bool) -> Result<Sentence, Error> {
        let plain = |token: &str| plain_quotes(&tidy(token)).into_owned();
        let plain: Vec<_> = tokens.iter().map(|token| plain(token.as_ref())).collect();
        let cut = self.precut(&plain, all_words);
        let (mut words, mut spans, mut start) = (cut.words.iter().peekable(), Vec::new(), 0);
        for (token, plain) in tokens.iter().zip(&plain) {
            let end = start + token.as_ref().chars().count();
            spans.extend(words.next_if(|word| word.text == plain).map(|_| start..end));
            start = end + 1;
        }
        let text = tokens.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" ");
        self.sentence(text, spans, cut, !all_words)
    }

    /// Each token as one word, however many there are.
    pub fn words(&self, tokens: &[&str]) -> impl Iterator<Item = Word> {
        let parts = tokens.chunks(self.max_words.max(1));
        parts.flat_map(|part| self.look_up(part, true)).flat_map(|sentence| sentence.words)
    }

    /// The entries that a word would get if it were not listed.
    pub fn as_if_unlisted(&self, text: &str) -> Vec<Entry> {
        merged(self.guess(text, Context { initial: false, caseless: false }, Known::Not))
    }

    pub fn forms(&self) -> impl ExactSizeIterator<Item = &str> {
        self.index.ids().map(|id| self.index.spelling(id))
    }

    /// Each form with its entries.
    pub fn listed(&self) -> impl Iterator<Item = (&str, &[Entry])> {
        self.index.ids().map(|id| (self.index.spelling(id), &self.form(id).entries[..]))
    }

    pub fn clitics(&self) -> impl Iterator<Item = &str> {
        self.tokens.clitics.iter().map(String::as_str)
    }

    fn sentence(
        &self,
        text: String,
        spans: Vec<Range<usize>>,
        cut: Cut,
        guess_lemmas: bool,
    ) -> Result<Sentence, Error> {
        let (count, most) = (cut.words.len(), self.max_words);
        if count > most {
            return Err(Error::new(format!("the sentence has {count} words; the limit is {most}")));
        }
        let always_guess = self.guesses.iter().any(|rule| rule.up_to == Known::Exactly);
        let word = |&Token { text, ref key, listed, initial }: &Token| {
            let context = Context { initial, caseless: cut.caseless };
            if listed.is_none()
                && !guess_lemmas
                && let Some(form) = self.shared_guess(key, context)
            {
                return Word { text: text.into(), guessed: true, known: true, form };
            }
            match listed {
                Some(id) if !always_guess && !self.spelling.is_doubtful(key, context) => Word {
                    text: text.into(),
                    guessed: false,
                    known: true,
                    form: self.form(id).clone(),
                },
                _ => {
                    let mut word =
                        self.cache.get(key, context, || self.unusual_word(key, listed, context));
                    text.clone_into(&mut word.text);
                    word
                }
            }
        };
        Ok(Sentence { words: cut.words.iter().map(word).collect(), marks: cut.marks, spans, text })
    }

    /// A word that may be several listed forms, or none.
    fn unusual_word(&self, text: &str, listed: Option<FormId>, context: Context) -> Word {
        let ids = self.spelling.forms(text, context, &self.index);
        let known = match listed {
            Some(_) => Known::Exactly,
            None if ids.is_empty() => Known::Not,
            None if self.spelling.has_variant(text, &self.index) => Known::Inexactly,
            None => Known::InOtherCase,
        };
        let guesses = self.guess(text, context, known);
        let guessed = ids.is_empty() && !guesses.is_empty();
        let form = match ids[..] {
            [only] if guesses.is_empty() => self.form(only).clone(),
            _ => {
                let listed = ids.iter().flat_map(|&id| &self.form(id).entries).cloned();
                let spelling = Some(text).filter(|_| !ids.is_empty());
                Form::listed(spelling, merged(listed.chain(guesses).collect()))
            }
        };
        Word { text: text.into(), guessed, known: guessed || !ids.is_empty(), form }
    }

    #[inline]
    pub(super) fn form(&self, id: FormId) -> &Arc<Form> {
        self.index.entries(id).get_or_init(|| {
            let mut entries = Vec::new();
            for (lexeme, inflection) in self.index.origins(id) {
                let lexeme = &self.index.lexemes()[lexeme];
                let lemma = self.index.lemma(lexeme).into();
                entries.extend(self.entries(&lemma, lexeme.description, inflection));
            }
            Form::listed(Some(self.index.spelling(id)), merged(entries))
        })
    }

    /// The entries that fit both descriptions.
    pub(super) fn entries(
        &self,
        lemma: &Arc<str>,
        row: Description,
        inflection: Description,
    ) -> impl Iterator<Item = Entry> {
        let frames =
            combinations(self.descriptions.frames(row), self.descriptions.frames(inflection));
        frames.map(|frame| frame.into_entry(lemma, &self.defaults))
    }
}
