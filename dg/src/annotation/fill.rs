//! Writes a reading into the rows of its sheet.

use std::iter::successors;

use super::{Request, Sheet, cut};
use crate::conllu::{BLANK, Record, Row, Token};
use crate::search::Reading;
use crate::signature::{AGR, CAT};

/// The annotation of a word. An empty text leaves its column blank.
#[derive(Clone, Default)]
pub(super) struct Columns {
    /// A word, or `None` for the root.
    pub head: Option<usize>,
    pub deprel: String,
    pub lemma: String,
    pub upos: String,
    pub xpos: String,
    pub feats: String,
}

/// A word's annotation in the grammar's own terms.
pub(super) fn own_columns(reading: &Reading, word: usize) -> Columns {
    let Reading { grammar, sentence, analysis, .. } = reading;
    let edge = Columns {
        head: reading.head(word),
        deprel: reading.role(word).into(),
        ..Columns::default()
    };
    if let Some((upos, feats)) = reading.tag(word) {
        return Columns { upos: upos.into(), feats: feats.into(), ..edge };
    }
    let Some(entry) = sentence.words[word].form.entries.get(analysis.entries[word]) else {
        return edge;
    };
    let tuples = &reading.remaining[word].values[AGR];
    let mut feats = Vec::new();
    for dimension in &grammar.syntax.dimensions {
        let values = dimension.values.iter().zip(&dimension.tuples);
        let left: Vec<_> =
            values.filter(|(_, some)| some.intersects(tuples)).map(|(name, _)| &**name).collect();
        if (1..dimension.values.len()).contains(&left.len()) {
            feats.push(format!("{}={}", dimension.name, left.join(",")));
        }
    }
    feats.sort();
    let upos = grammar.syntax.attributes[CAT].values[analysis.values[word][CAT]].clone();
    Columns { lemma: entry.lemma.to_string(), upos, feats: feats.join("|"), ..edge }
}

impl Sheet {
    /// The lines without the annotation that parsing replaces.
    fn cleared(&self, request: &Request) -> Record {
        let mut record = self.record.clone();
        for Row { upos, feats, head, deprel, .. } in
            record.words.iter_mut().filter(|_| !request.keep)
        {
            [upos, feats, head, deprel].into_iter().for_each(|column| BLANK.clone_into(column));
        }
        record
    }

    fn finished(&self, mut record: Record) -> Record {
        if self.from_text {
            cut::write_ranges(&mut record);
        }
        record
    }

    /// The lines of a sentence that has no reading.
    pub fn unfilled(&self, request: &Request) -> Record {
        self.finished(self.cleared(request))
    }

    /// The lines with a reading of the sentence. It replaces UPOS, FEATS, HEAD and DEPREL unless
    /// they are to be kept; other columns are filled only where they are blank.
    pub fn filled(&self, reading: &Reading, request: &Request) -> Record {
        let (mut record, mut rows) = (self.cleared(request), self.rows.clone());
        let words = match reading.grammar.ud.as_ref().filter(|_| request.ud) {
            None => (0..rows.len()).map(|word| own_columns(reading, word)).collect(),
            Some(mapping) => {
                let mut words = mapping.convert(reading);
                for word in (0..rows.len()).filter(|_| self.from_text) {
                    if let Some((forms, second)) = mapping.expand(reading, word, &mut words[word]) {
                        let row = rows[word];
                        split(&mut record, row, forms);
                        rows.iter_mut().filter(|other| **other > row).for_each(|other| *other += 1);
                        rows.push(row + 1);
                        words.push(second);
                    }
                }
                words
            }
        };
        // From here on, heads are rows.
        let mut columns = vec![None; record.words.len()];
        for (word, &row) in words.into_iter().zip(&rows) {
            columns[row] = Some(Columns { head: word.head.map(|head| rows[head]), ..word });
        }
        for (index, row) in record.words.iter_mut().enumerate() {
            match &columns[index] {
                Some(word) => write(row, word),
                None => write(row, &punctuation(&row.form, index, &columns)),
            }
        }
        self.finished(record)
    }
}

fn write(row: &mut Row, Columns { head, deprel, lemma, upos, xpos, feats }: &Columns) {
    let head = &head.map_or(0, |head| head + 1).to_string();
    let targets = [
        &mut row.head,
        &mut row.deprel,
        &mut row.lemma,
        &mut row.upos,
        &mut row.xpos,
        &mut row.feats,
    ];
    for (target, value) in targets.into_iter().zip([head, deprel, lemma, upos, xpos, feats]) {
        if target == BLANK && !value.is_empty() {
            *target = value.replace(['\t', '\n'], " ");
        }
    }
}

/// Makes a multiword token of a row.
fn split(record: &mut Record, row: usize, forms: &[String]) {
    let whole = record.words[row].clone();
    let parts = cut::cased_like(&whole.form, forms);
    record
        .words
        .splice(row..=row, [Row::new(&parts[0]), Row { misc: whole.misc, ..Row::new(&parts[1]) }]);
    let next = record.tokens.partition_point(|token| token.words.end <= row);
    for Token { words, .. } in &mut record.tokens[next..] {
        *words = words.start + usize::from(words.start > row)..words.end + 1;
    }
    if record.tokens.get(next).is_none_or(|token| token.words.start > row) {
        record.tokens.insert(next, Token { form: whole.form, words: row..row + 2 });
    }
}

/// Attaches a mark to the phrase that it sets off from its head, or at either end to the root.
fn punctuation(form: &str, row: usize, words: &[Option<Columns>]) -> Columns {
    let path = |word: Option<usize>| {
        let mut path: Vec<_> = successors(word, |&word| words[word].as_ref()?.head).collect();
        path.reverse();
        path
    };
    let left = path((0..row).rfind(|&other| words[other].is_some()));
    let right = path((row..words.len()).find(|&other| words[other].is_some()));
    let shared = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
    let follows = right.get(shared).filter(|&&phrase| shared == 0 || phrase > right[shared - 1]);
    let head = follows.or(left.get(shared)).or(right.get(shared)).copied();
    Columns {
        head,
        deprel: "punct".into(),
        lemma: form.into(),
        upos: "PUNCT".into(),
        ..Columns::default()
    }
}
