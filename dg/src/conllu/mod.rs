//! CoNLL-U, the file format of Universal Dependencies.
//!
//! A [`Reader`] yields [`Record`]s, which print as they were read. [`evaluate`] compares two files.

mod eval;
mod reader;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;

use valenz_text::Error;

pub use eval::{Metric, evaluate};
pub use reader::Reader;

/// An empty column.
pub(crate) const BLANK: &str = "_";

/// One sentence of a CoNLL-U file. It prints with the empty line that ends it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) words: Vec<Row>,
    /// The multiword tokens, in order.
    pub(crate) tokens: Vec<Token>,
    /// The lines that are no words, each with the number of words above it.
    pub(crate) others: Vec<(usize, String)>,
}

/// The columns of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub line: usize,
    pub form: String,
    pub lemma: String,
    pub upos: String,
    pub xpos: String,
    pub feats: String,
    pub head: String,
    pub deprel: String,
    pub deps: String,
    pub misc: String,
}

/// What is written for some words, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub form: String,
    pub words: Range<usize>,
}

/// A column's value, unless it is blank.
pub(crate) fn given(column: &str) -> Option<&str> {
    Some(column).filter(|&column| column != BLANK)
}

/// The pairs in a FEATS column. A feature without a value has `Yes`.
pub(crate) fn features(feats: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = given(feats).into_iter().flat_map(|feats| feats.split('|'));
    pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "Yes")))
}

impl Row {
    fn from_columns(line: usize, columns: [&str; 9]) -> Self {
        let [form, lemma, upos, xpos, feats, head, deprel, deps, misc] =
            columns.map(|column| if column.is_empty() { BLANK } else { column }.to_owned());
        Self { line, form, lemma, upos, xpos, feats, head, deprel, deps, misc }
    }

    pub fn new(form: &str) -> Self {
        Self::from_columns(0, [form, "", "", "", "", "", "", "", ""])
    }
}

impl Record {
    /// The line on which it begins.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The FORM column of the words: the lines whose ID is a whole number.
    pub fn forms(&self) -> impl ExactSizeIterator<Item = &str> {
        self.words.iter().map(|word| word.form.as_str())
    }

    /// Where each word stands in `text`, in code points. The words of a contraction such as `im`
    /// share its span. From the first token that the text lacks, spans are empty.
    pub fn spans(&self, text: &str) -> Vec<Range<usize>> {
        let (mut spans, mut rest, mut at) = (Vec::new(), text, 0);
        let mut find = |form: &str| {
            let (skipped, form, after) = match rest.split_once(form) {
                Some((skipped, after)) => (skipped, form, after),
                None => (rest, "", ""),
            };
            let start = at + skipped.chars().count();
            (rest, at) = (after, start + form.chars().count());
            start..at
        };
        let mut tokens = self.tokens.iter().peekable();
        while let Some(word) = self.words.get(spans.len()) {
            let Some(token) = tokens.next_if(|token| token.words.start == spans.len()) else {
                spans.push(find(&word.form));
                continue;
            };
            let parts = self.words[token.words.clone()].iter().map(|word| word.form.as_str());
            if parts.clone().collect::<String>() == token.form {
                spans.extend(parts.map(&mut find));
            } else {
                spans.resize(token.words.end, find(&token.form));
            }
        }
        spans
    }

    /// The comment `text`, or else the tokens, spaced as their MISC column says.
    pub fn text(&self) -> String {
        if let Some(text) = self.comment("text") {
            return text.into();
        }
        let is_glued = |misc: &str| misc.split('|').any(|item| item == "SpaceAfter=No");
        let is_range = |line: &str| line.split('\t').next().is_some_and(|id| id.contains('-'));
        let mut ranges =
            self.others.iter().filter(|(_, line)| !line.starts_with('#') && is_range(line));
        let (mut tokens, mut text, mut next) = (self.tokens.iter().peekable(), String::new(), 0);
        while let Some(word) = self.words.get(next) {
            let (form, misc);
            (form, misc, next) = match tokens.next_if(|token| token.words.start == next) {
                Some(token) => {
                    let misc = ranges.next().and_then(|(_, line)| line.rsplit('\t').next());
                    (&token.form, misc.unwrap_or(BLANK), token.words.end)
                }
                None => (&word.form, word.misc.as_str(), next + 1),
            };
            text.extend([
                form.as_str(),
                if is_glued(misc) || next == self.words.len() { "" } else { " " },
            ]);
        }
        text
    }

    /// Removes the comments that may stand only once in a file, such as `# newdoc`.
    pub fn drop_landmarks(&mut self) {
        let is_landmark = |comment: &str| {
            let key = comment.trim_start().split([' ', '=']).next().unwrap_or_default();
            ["newdoc", "newpar", "parallel_id"].contains(&key) || key.starts_with("global.")
        };
        self.others.retain(|(_, line)| !line.strip_prefix('#').is_some_and(is_landmark));
    }

    /// Whether a word that has DEPS has another HEAD or DEPREL in `parsed`.
    pub(crate) fn is_outdated_by(&self, parsed: &Self) -> bool {
        self.words.iter().zip(&parsed.words).any(|(old, new)| {
            old.deps != BLANK && (&old.head, &old.deprel) != (&new.head, &new.deprel)
        })
    }

    fn comment_index(&self, key: &str) -> Option<usize> {
        self.others.iter().position(|(_, line)| {
            let pair = line.strip_prefix('#').and_then(|comment| comment.split_once('='));
            pair.is_some_and(|(name, _)| name.trim() == key)
        })
    }

    /// The value in the comment `# key = value`.
    pub fn comment(&self, key: &str) -> Option<&str> {
        Some(self.others[self.comment_index(key)?].1.split_once('=')?.1.trim())
    }

    /// Adds the comment `# key = value`, or changes it. `None` removes it.
    pub fn set_comment(&mut self, key: &str, value: Option<&str>) {
        let line = |value: &str| (0, format!("# {key} = {}", value.replace(['\n', '\r'], " ")));
        let comments =
            self.others.iter().take_while(|(at, line)| *at == 0 && line.starts_with('#'));
        match (self.comment_index(key), value) {
            (Some(index), Some(value)) => self.others[index].1 = line(value).1,
            (Some(index), None) => drop(self.others.remove(index)),
            (None, Some(value)) => self.others.insert(comments.count(), line(value)),
            (None, None) => {}
        }
    }

    pub(crate) fn error(&self, word: usize, cause: impl Into<String>) -> Error {
        Error::new(cause).in_file(&self.file).on_line(self.words[word].line)
    }

    /// The HEAD column, as far as it is filled in: 0 for the root, otherwise counted from 1.
    pub(crate) fn heads(&self) -> Result<Vec<Option<usize>>, Error> {
        let last = self.words.len();
        let head = |(index, word): (usize, &Row)| {
            let wrong =
                || self.error(index, format!("HEAD `{}` is not from 0 to {last}", word.head));
            let number = |text: &str| text.parse().ok().filter(|&head| head <= last);
            given(&word.head).map(|text| number(text).ok_or_else(wrong)).transpose()
        };
        self.words.iter().enumerate().map(head).collect()
    }

    /// Like [`Self::heads`], provided that they are part of a tree.
    pub(crate) fn tree(&self) -> Result<Vec<Option<usize>>, Error> {
        let heads = self.heads()?;
        match tree_fault(&heads) {
            Some((words, cause)) => Err(self.error(words[0] - 1, cause)),
            None => Ok(heads),
        }
    }
}

/// Why some heads are part of no tree, with the words at fault, counted from 1.
pub(crate) fn tree_fault(heads: &[Option<usize>]) -> Option<(Vec<usize>, String)> {
    let roots: Vec<_> = (1..=heads.len()).filter(|&word| heads[word - 1] == Some(0)).collect();
    if let [first, second, ..] = roots[..] {
        return Some((roots, format!("words {first} and {second} are both the root")));
    }
    let above = |word: usize| heads[word - 1].filter(|&head| head > 0);
    let mut visitors = vec![0; heads.len() + 1];
    for start in 1..=heads.len() {
        let mut at = Some(start);
        while let Some(word) = at.filter(|&word| visitors[word] == 0) {
            visitors[word] = start;
            at = above(word);
        }
        if let Some(first) = at.filter(|&word| visitors[word] == start) {
            let next = |&word: &usize| above(word).filter(|&head| head != first);
            let cycle: Vec<_> = std::iter::successors(Some(first), next).collect();
            let path: String = cycle.iter().map(|word| format!("{word} → ")).collect();
            return Some((cycle, format!("the heads form a cycle: {path}{first}")));
        }
    }
    None
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut others = self.others.iter().peekable();
        for index in 0..=self.words.len() {
            while let Some((_, line)) = others.next_if(|&&(above, _)| above == index) {
                writeln!(f, "{line}")?;
            }
            if let Some(word) = self.words.get(index) {
                let Row { form, lemma, upos, xpos, feats, head, deprel, deps, misc, .. } = word;
                write!(f, "{}\t{form}\t{lemma}\t{upos}\t{xpos}\t{feats}\t", index + 1)?;
                writeln!(f, "{head}\t{deprel}\t{deps}\t{misc}")?;
            }
        }
        writeln!(f)
    }
}
