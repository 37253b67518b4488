//! From text to words with their entries.

use valenz_text::{Error, plain_quotes};

use crate::Lexicon;
use crate::lexicon::{Agreement, Cases, Category, Entry};

/// The most words in a sentence.
const MAX_WORDS: usize = 100;

/// A word's place in the sentence, counted from 0.
pub(crate) type At = usize;

/// Words that have been looked up.
#[derive(Clone, Debug, Default)]
pub struct Sentence {
    forms: Vec<String>,
    pub(crate) entries: Vec<Vec<Entry>>,
    /// Words with the same index corefer, whatever the reading.
    indices: Vec<Option<Index>>,
}

#[derive(Clone, Debug, PartialEq)]
enum Index {
    /// As in `John_i`.
    Typed(String),
    /// The speaker or the hearer.
    Person(Agreement),
}

impl Sentence {
    /// The words, spelled as in the input.
    pub fn words(&self) -> &[String] {
        &self.forms
    }

    /// The words that the lexicon lacks. A sentence with one has no reading.
    pub fn unknown(&self) -> impl Iterator<Item = &str> {
        let words = self.forms.iter().zip(&self.entries);
        words.filter(|(_, entries)| entries.is_empty()).map(|(form, _)| form.as_str())
    }

    pub(crate) fn len(&self) -> usize {
        self.forms.len()
    }

    pub(crate) fn can_be(&self, word: At, wanted: impl Fn(Category) -> bool) -> bool {
        self.entries[word].iter().any(|entry| wanted(entry.category))
    }

    /// The first word that is known to corefer with this one, which may be itself.
    pub(crate) fn first_mention(&self, word: At) -> At {
        let index = &self.indices[word];
        (0..word).find(|&other| index.is_some() && self.indices[other] == *index).unwrap_or(word)
    }

    pub(crate) fn corefer(&self, one: At, other: At) -> bool {
        one != other && self.indices[one].is_some() && self.indices[one] == self.indices[other]
    }

    pub(crate) fn has_typed_index(&self, word: At) -> bool {
        matches!(self.indices[word], Some(Index::Typed(_)))
    }

    fn push(&mut self, form: &str, entries: Vec<Entry>, typed: Option<&str>) {
        let third = Agreement::THIRD_SINGULAR | Agreement::THIRD_PLURAL;
        let person = entries.iter().find(|entry| entry.category == Category::Pronoun);
        let person = person.map(|entry| entry.agreement).filter(|person| !person.meets(third));
        self.indices
            .push(person.map(Index::Person).or(typed.map(|name| Index::Typed(name.into()))));
        self.forms.push(form.to_owned());
        self.entries.push(entries);
    }
}

impl Lexicon {
    /// Splits a text into words and looks them up. Letter case and punctuation do not matter. A
    /// word may end in an index, as in `John_i`.
    pub fn sentence(&self, text: &str) -> Result<Sentence, Error> {
        let is_separator = |c: char| c.is_whitespace() || ",;:?!()[]—…".contains(c);
        let tokens = text.split(is_separator).filter(|token| token.contains(char::is_alphanumeric));
        let (mut tokens, mut sentence) = (tokens.peekable(), Sentence::default());
        while let Some(token) = tokens.next() {
            let mut token = trimmed(token, tokens.peek().is_some()).to_owned();
            if let Some(next) = tokens.peek() {
                let pair = format!("{token} {}", trimmed(next, false));
                if !self.look_up(without_index(&pair).0).is_empty() {
                    token = pair;
                    tokens.next();
                }
            }
            self.add_token(&token, &mut sentence);
            if sentence.len() > MAX_WORDS {
                return Err(Error::new(format!("more than {MAX_WORDS} words, which is the limit")));
            }
        }
        Ok(sentence)
    }

    /// Adds a word, or a word and a clitic such as `'ll`.
    fn add_token(&self, token: &str, sentence: &mut Sentence) {
        let (form, index) = without_index(token);
        let entries = self.look_up(&form);
        let parts = form.rfind(is_apostrophe).map(|at| form.split_at(at));
        match parts.map(|(word, clitic)| [word, clitic].map(|part| (part, self.look_up(part)))) {
            Some([word, clitic]) if entries.is_empty() && !clitic.1.is_empty() => {
                sentence.push(word.0, word.1, index);
                sentence.push(clitic.0, clitic.1, None);
            }
            _ => sentence.push(&form, entries, index),
        }
    }

    /// The entries of a spelling, or those of a noun phrase's genitive.
    fn look_up(&self, form: impl AsRef<str>) -> Vec<Entry> {
        let form = plain_quotes(form.as_ref()).to_lowercase();
        let stem = form.strip_suffix("'s").or_else(|| form.strip_suffix('\''));
        let Some(stem) = stem.filter(|_| self.entries(&form).is_empty()) else {
            return self.entries(&form).to_vec();
        };
        let inflects =
            |entry: &&Entry| entry.category.is_nominal() && entry.category != Category::Pronoun;
        let genitive = |entry: &Entry| Entry { cases: Cases::GENITIVE, ..entry.clone() };
        self.entries(stem).iter().filter(inflects).map(genitive).collect()
    }
}

fn is_apostrophe(c: char) -> bool {
    plain_quotes(c.encode_utf8(&mut [0; 4])) == "'"
}

/// A token without the marks around it. Before another word, `dogs'` keeps its apostrophe.
fn trimmed(token: &str, is_followed: bool) -> &str {
    let is_mark = |c: char| !c.is_alphanumeric();
    let token = token.trim_start_matches(is_mark);
    let is_genitive = token.strip_suffix(is_apostrophe).is_some_and(|stem| stem.ends_with('s'));
    if is_genitive && is_followed { token } else { token.trim_end_matches(is_mark) }
}

/// Takes the index from `John_i`, `John's_i` or `John_i's`.
fn without_index(token: &str) -> (String, Option<&str>) {
    let Some((word, rest)) = token.split_once('_') else { return (token.to_owned(), None) };
    let (index, ending) = rest.split_at(rest.find(is_apostrophe).unwrap_or(rest.len()));
    if index.chars().count() == 1 || index.parse::<u32>().is_ok() {
        return (format!("{word}{ending}"), Some(index));
    }
    (token.to_owned(), None)
}
