//! Learns from a treebank: a whole weighted grammar, or scores for a written one. A model of
//! [`usage`] needs only text.

mod evidence;
mod lexicon;
mod scores;
mod syntax;
mod tokens;
mod usage;

use std::collections::{BTreeMap, BTreeSet};

use valenz_network::{Example, Network, Schedule, Size, Word as Input, default_epochs};
use valenz_text::{Error, plain_quotes, tidy};

use crate::conllu::{BLANK, Record, features};
use crate::grammar::MAX_WORDS;
use crate::grammar::names::{NONE, name};
use crate::grammar::weights::{self, INDUCED, ROOT, Tag, Weights};

/// The most tags and labels. More than that means that the columns hold something else.
const MAX_TAGS: usize = 20_000;
const MAX_LABELS: usize = 500;

/// Annotated sentences to learn from.
#[derive(Default)]
pub struct Treebank {
    sentences: Vec<Vec<Word>>,
    tokens: tokens::Tokens,
}

struct Word {
    form: String,
    /// The form as a lexicon looks it up.
    spelling: String,
    lemma: String,
    tag: Tag,
    label: String,
    /// The grammar's names for the UPOS and the label.
    category: String,
    role: String,
    /// Counted from 0. The root has none.
    head: Option<usize>,
}

/// How to train.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Training {
    /// The passes over the treebank. The default depends on its size.
    pub epochs: Option<usize>,
    /// The same seed gives the same weights.
    pub seed: u64,
    /// Who labelled the treebank, and its licence. Scores for a written grammar keep this.
    pub credit: String,
}

/// How far training has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The passes that are done.
    pub epoch: usize,
    /// The passes in all.
    pub epochs: usize,
    /// The cross-entropy for a word in the last pass.
    pub loss: f32,
}

impl Treebank {
    /// Adds a sentence, which must have a full tree.
    pub fn add(&mut self, record: &Record) -> Result<(), Error> {
        if record.words.len() > MAX_WORDS {
            return Err(record.error(0, format!("the sentence has more than {MAX_WORDS} words")));
        }
        let heads = record.tree()?;
        let word = |index: usize| {
            let row = &record.words[index];
            let head = heads[index].ok_or_else(|| record.error(index, "the word has no HEAD"))?;
            let label = match row.deprel.as_str() {
                _ if head == 0 => ROOT,
                ROOT | BLANK => "dep",
                label => label,
            };
            let mut feats: Vec<_> = row.feats.split('|').collect();
            feats.sort_by_key(|pair| pair.split('=').next().map(str::to_lowercase));
            Ok(Word {
                form: tidy(&row.form).into_owned(),
                spelling: plain_quotes(&tidy(&row.form)).into_owned(),
                lemma: tidy(&row.lemma).into_owned(),
                tag: Tag { upos: row.upos.clone(), feats: feats.join("|") },
                label: label.to_owned(),
                category: name(&row.upos),
                role: name(label),
                head: head.checked_sub(1),
            })
        };
        self.sentences.push((0..heads.len()).map(word).collect::<Result<_, Error>>()?);
        self.tokens.add(record);
        Ok(())
    }

    /// The number of sentences.
    pub fn sentence_count(&self) -> usize {
        self.sentences.len()
    }

    /// The number of words.
    pub fn word_count(&self) -> usize {
        self.sentences.iter().map(Vec::len).sum()
    }

    fn words(&self) -> impl Iterator<Item = &Word> {
        self.sentences.iter().flatten()
    }

    /// Each word with its dependents.
    fn families(&self) -> impl Iterator<Item = (&Word, Vec<&Word>)> {
        self.sentences.iter().flat_map(|sentence| {
            let mut families: Vec<_> = sentence.iter().map(|word| (word, Vec::new())).collect();
            for word in sentence {
                word.head.into_iter().for_each(|head| families[head].1.push(word));
            }
            families
        })
    }

    /// The text of the grammar file, which looks for its weights in the file `weights` beside it.
    pub fn grammar(&self, weights: &str) -> String {
        let complements = syntax::complements(self);
        let categories: BTreeSet<_> = self.words().map(|word| &word.category).collect();
        let (sentences, words) = (self.sentence_count(), self.word_count());
        let lexicon = lexicon::Lexicon::induce(self, &complements);
        [
            format!("# Induced from {sentences} sentences with {words} words.\n"),
            format!("format = 1\ncategories = {}\n{}", list(categories), syntax::root(self)),
            lexicon.words(),
            format!("\n[treebank]\nweights = {}\n{}", quoted(weights), self.tokens.tables()),
            self.features(),
            lexicon.classes(),
            syntax::roles(self, &complements),
            syntax::principles(self),
        ]
        .concat()
    }

    fn features(&self) -> String {
        let mut values = BTreeMap::<String, BTreeSet<String>>::new();
        let tags: BTreeSet<_> = self.words().map(|word| &word.tag).collect();
        for (feature, value) in tags.iter().flat_map(|tag| features(&tag.feats)) {
            values.entry(name(feature)).or_default().extend([name(value), NONE.into()]);
        }
        table("features", values.iter().map(|(feature, values)| (feature, list(values))))
    }

    /// Learns the scores of the induced grammar, and returns the contents of their file. Reports
    /// after each pass.
    pub fn weights(
        &self,
        training: &Training,
        report: impl FnMut(Progress),
    ) -> Result<Vec<u8>, Error> {
        let epochs = default_epochs(self.word_count());
        let plain = |forms: &[&str]| forms.iter().copied().map(Input::new).collect();
        Ok(self.learn(INDUCED, plain, (training, epochs), report)?.into_bytes())
    }

    /// `read` gives what the network sees of a sentence.
    fn learn(
        &self,
        size: Size,
        read: impl Fn(&[&str]) -> Vec<Input>,
        (training, default_epochs): (&Training, usize),
        mut report: impl FnMut(Progress),
    ) -> Result<Weights, Error> {
        let tags = distinct(self.words().map(|word| &word.tag));
        let labels = distinct(self.words().map(|word| &word.label));
        if tags.is_empty() {
            return Err(Error::new("the treebank has no sentences"));
        } else if tags.len() > MAX_TAGS || labels.len() > MAX_LABELS {
            let limits =
                format!("{MAX_TAGS} combinations of UPOS and FEATS, or {MAX_LABELS} relations");
            return Err(Error::new(format!("the treebank has more than {limits}")));
        }
        let examples = self.sentences.iter().map(|sentence| {
            let inputs = read(&sentence.iter().map(|word| &*word.form).collect::<Vec<_>>());
            let examples =
                sentence.iter().zip(inputs).enumerate().map(|(position, (word, input))| Example {
                    word: input,
                    tag: tags.partition_point(|tag| *tag < word.tag),
                    head: word.head.unwrap_or(position),
                    label: labels.partition_point(|label| *label < word.label),
                });
            examples.collect()
        });
        let epochs = training.epochs.unwrap_or(default_epochs);
        let network = Network::train(
            size,
            weights::outputs(&tags, labels.len()),
            &examples.collect::<Vec<_>>(),
            &Schedule { epochs, seed: training.seed },
            &mut |epoch, loss| report(Progress { epoch, epochs, loss }),
        );
        Ok(Weights { tags, labels, network, fitting: None })
    }
}

/// In order.
fn distinct<'a, T: Clone + Ord + 'a>(items: impl Iterator<Item = &'a T>) -> Vec<T> {
    items.collect::<BTreeSet<_>>().into_iter().cloned().collect()
}

/// A TOML string on one line.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn joined(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(separator)
}

/// A TOML list of strings.
fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", joined(items.into_iter().map(|item| quoted(item.as_ref())), ", "))
}

/// A TOML table, given its keys and its values in TOML.
fn table(title: &str, rows: impl IntoIterator<Item = (impl AsRef<str>, String)>) -> String {
    let row = |key: &str, value| {
        let bare = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        format!(
            "{} = {value}\n",
            if bare && !key.is_empty() { key.to_owned() } else { quoted(key) }
        )
    };
    let rows: String = rows.into_iter().map(|(key, value)| row(key.as_ref(), value)).collect();
    format!("\n[{title}]\n{rows}")
}
