//! Writes a reading into the rows of its sheet.

use super::{Request, Sheet, cut, marks};
use crate::conllu::{BLANK, Record, Row};
use crate::search::Reading;
use crate::signature::CAT;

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
    let Some(entry) = sentence.words[word].form.entry(analysis.entries[word]) else {
        return edge;
    };
    let tuples = &reading.shown_tuples(word);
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
    /// The lines of a sentence that has no reading.
    pub fn unfilled(&self, request: &Request) -> Record {
        self.written(self.record.clone(), &[], request)
    }

    /// The lines with a reading of the sentence. It replaces UPOS, FEATS, HEAD and DEPREL unless
    /// they are to be kept; other columns are filled only where they are blank.
    pub fn filled(&self, reading: &Reading, request: &Request) -> Record {
        let exported = reading.rank.as_ref().and_then(|rank| rank.exported.as_ref());
        let (record, columns) = match (reading.grammar.ud.as_ref().filter(|_| request.ud), exported)
        {
            (Some(_), Some(exported)) => return exported.clone(),
            (Some(mapping), None) => mapping.export(self, reading),
            (None, _) => {
                let mut columns = vec![None; self.record.words.len()];
                for (word, &row) in self.rows.iter().enumerate() {
                    let own = own_columns(reading, word);
                    columns[row] =
                        Some(Columns { head: own.head.map(|head| self.rows[head]), ..own });
                }
                (self.record.clone(), columns)
            }
        };
        let columns = with_punctuation(&record, &columns);
        self.written(record, &columns, request)
    }

    /// The heads of these columns are rows.
    pub(super) fn written(
        &self,
        mut record: Record,
        columns: &[Columns],
        request: &Request,
    ) -> Record {
        for Row { upos, feats, head, deprel, .. } in
            record.words.iter_mut().filter(|_| !request.keep)
        {
            [upos, feats, head, deprel].into_iter().for_each(|column| BLANK.clone_into(column));
        }
        record.words.iter_mut().zip(columns).for_each(|(row, columns)| write(row, columns));
        if self.is_from_text() {
            cut::write_ranges(&mut record);
        }
        record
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

fn with_punctuation(record: &Record, words: &[Option<Columns>]) -> Vec<Columns> {
    let head = |(row, word): (usize, &Option<Columns>)| Some(word.as_ref()?.head.unwrap_or(row));
    let heads = marks::attached(record, &words.iter().enumerate().map(head).collect::<Vec<_>>());
    let columns = |(row, word): (usize, &Option<Columns>)| {
        let head = Some(heads[row]).filter(|&head| head != row);
        word.clone().unwrap_or_else(|| Columns::of_mark(&record.words[row].form, head))
    };
    words.iter().enumerate().map(columns).collect()
}

impl Columns {
    pub(super) fn of_mark(form: &str, head: Option<usize>) -> Self {
        let (deprel, upos) = (head.map_or("root", |_| "punct").into(), "PUNCT".into());
        Self { head, deprel, lemma: form.into(), upos, ..Self::default() }
    }
}
