//! The measures of the CoNLL 2018 shared task (Zeman et al. 2018).

mod align;
mod corpus;

use std::ops::Range;

use valenz_text::Error;

use super::{BLANK, Reader};
use corpus::{Corpus, Head, Word};

const CONTENT: &str = "acl advcl advmod amod appos ccomp compound conj csubj dep discourse dislocated \
    expl fixed flat goeswith iobj list nmod nsubj nummod obj obl orphan parataxis reparandum root \
    vocative xcomp";
const FUNCTIONAL: &str = "aux case cc clf cop det mark";

fn listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|item| item == name)
}

/// How well one kind of thing was predicted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metric {
    /// `Tokens`, `Sentences`, `Words`, `UPOS`, `XPOS`, `UFeats`, `AllTags`, `Lemmas`, `UAS`, `LAS`,
    /// `CLAS`, `MLAS` or `BLEX`.
    pub name: &'static str,
    /// How many both files agree on.
    pub correct: usize,
    /// How many the gold file has.
    pub gold: usize,
    /// How many the predicted file has.
    pub predicted: usize,
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

impl Metric {
    /// In percent.
    pub fn precision(&self) -> f64 {
        percent(self.correct, self.predicted)
    }

    /// In percent.
    pub fn recall(&self) -> f64 {
        percent(self.correct, self.gold)
    }

    /// In percent. This is the figure that is usually reported.
    pub fn f1(&self) -> f64 {
        percent(2 * self.correct, self.gold + self.predicted)
    }
}

/// Scores a file against the gold annotation of the same text. Their tokens and sentences may differ.
pub fn evaluate(gold: Reader, predicted: Reader) -> Result<Vec<Metric>, Error> {
    let (gold, predicted) = (Corpus::read(gold)?, Corpus::read(predicted)?);
    gold.check_annotated()?;
    predicted.check_same_text(&gold)?;
    let partners = align::partners(&gold.words, &predicted.words);

    let spans = |name, gold: &[Range<usize>], predicted: &[Range<usize>]| {
        let found = |span: &&Range<usize>| {
            gold.binary_search_by_key(&span.start, |gold| gold.start)
                .is_ok_and(|at| gold[at] == **span)
        };
        let correct = predicted.iter().filter(found).count();
        Metric { name, correct, gold: gold.len(), predicted: predicted.len() }
    };
    let words = |name, counts: fn(&Word) -> bool, agree: &dyn Fn(&Word, &Word) -> bool| {
        let pairs = partners
            .iter()
            .zip(&predicted.words)
            .filter_map(|(g, p)| Some((&gold.words[(*g)?], p)));
        let count = |corpus: &Corpus| corpus.words.iter().filter(|word| counts(word)).count();
        let correct = pairs.filter(|(g, p)| counts(g) && agree(g, p)).count();
        Metric { name, correct, gold: count(&gold), predicted: count(&predicted) }
    };

    let all = |_: &Word| true;
    let content = |word: &Word| listed(CONTENT, &word.row.deprel);
    let lemma = |g: &Word, p: &Word| g.row.lemma == BLANK || g.row.lemma == p.row.lemma;
    let tags = |g: &Word, p: &Word| g.row.upos == p.row.upos && g.row.feats == p.row.feats;
    let head = |g: &Word, p: &Word| match (g.head, p.head) {
        (Head::Word(g), Head::Word(p)) => partners[p] == Some(g),
        (g, p) => g == p,
    };
    let edge = |g: &Word, p: &Word| head(g, p) && g.row.deprel == p.row.deprel;
    let function_words = |g: &Word, p: &Word| {
        g.function_words.len() == p.function_words.len()
            && g.function_words.iter().zip(&p.function_words).all(|(&g, &p)| {
                let (aligned, g, p) = (partners[p] == Some(g), &gold.words[g], &predicted.words[p]);
                aligned && edge(g, p) && tags(g, p)
            })
    };
    Ok(vec![
        spans("Tokens", &gold.tokens, &predicted.tokens),
        spans("Sentences", &gold.sentences, &predicted.sentences),
        words("Words", all, &|_, _| true),
        words("UPOS", all, &|g, p| g.row.upos == p.row.upos),
        words("XPOS", all, &|g, p| g.row.xpos == p.row.xpos),
        words("UFeats", all, &|g, p| g.row.feats == p.row.feats),
        words("AllTags", all, &|g, p| tags(g, p) && g.row.xpos == p.row.xpos),
        words("Lemmas", all, &lemma),
        words("UAS", all, &head),
        words("LAS", all, &edge),
        words("CLAS", content, &edge),
        words("MLAS", content, &|g, p| edge(g, p) && tags(g, p) && function_words(g, p)),
        words("BLEX", content, &|g, p| edge(g, p) && lemma(g, p)),
    ])
}
