//! A sentence together with the CoNLL-U lines that its readings are written into.

mod cut;
mod export;
mod fill;
mod given;
mod likeliest;
mod marks;
mod nearest;
mod obstacle;
mod parts;
mod rated;
mod request;

use valenz_text::{Error, plain_quotes, tidy, untidy};

use crate::conllu::Record;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
pub use given::Obstacle;
pub use request::{Annotations, Request};

/// A sentence with its CoNLL-U lines, which also hold what is no word to the grammar.
///
/// ```
/// use valenz_dg::{Grammar, Parser, Request};
///
/// let grammar = Grammar::from_toml(r#"
///     format = 1
///     categories = ["n", "v"]
///     word = [{ form = "dogs", cats = ["n"] }, { form = "bark", cats = ["v"], required = ["subject"] }]
///     complements = { subject = "cat(d) = n and d < h" }
/// "#)?;
/// let (sheet, request) = (grammar.sheet("dogs bark!")?, Request::default());
/// let mut parser = Parser::new(&grammar);
/// let reading = parser.annotate(&sheet, &request, Default::default())?.next().unwrap();
/// assert!(sheet.filled(&reading, &request).to_string().contains("3\t!\t!\tPUNCT\t_\t_\t2\tpunct"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sheet {
    pub(crate) record: Record,
    pub(crate) sentence: Sentence,
    /// The row of each word.
    pub(crate) rows: Vec<usize>,
    /// If the rows were cut from text. Then they may be cut further, and their ranges have no lines yet.
    pieces: Option<Vec<cut::Piece>>,
}

impl Sheet {
    fn of_pieces(sentence: Sentence, pieces: &[cut::Piece]) -> Self {
        let rows = (0..pieces.len()).filter(|&row| pieces[row].is_word).collect();
        Self { record: cut::record(pieces), sentence, rows, pieces: None }
    }

    /// The words that the grammar sees.
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }

    /// Whether it was cut from text, rather than read from CoNLL-U.
    pub fn is_from_text(&self) -> bool {
        self.pieces.is_some()
    }

    /// The comment `text`, or else the tokens.
    pub fn text(&self) -> String {
        self.record.text()
    }

    /// Whether the DEPS column that was read no longer fits the tree in `filled`.
    pub fn has_stale_deps(&self, filled: &Record) -> bool {
        self.record.is_outdated_by(filled)
    }
}

impl Grammar {
    /// Cuts text into rows. A weighted grammar cuts it as its treebank does.
    pub fn sheet(&self, given: &str) -> Result<Sheet, Error> {
        let text = tidy(given);
        let sentence = self.sentence(&text)?;
        let mut pieces = cut::pieces(&text, &sentence);
        let mut sheet = match &self.weighted {
            Some(weighted) => {
                pieces = cut::as_in_treebank(pieces, weighted);
                self.sheet_of(cut::record(&pieces))?
            }
            None => Sheet::of_pieces(sentence, &pieces),
        };
        sheet.pieces = Some(pieces);
        if self.is_weighted() {
            sheet.sentence.spans = sheet.record.spans(&text);
        }
        untidy(given, &mut sheet.sentence.spans);
        given.clone_into(&mut sheet.sentence.text);
        sheet.record.set_comment("text", Some(text.trim()));
        Ok(sheet)
    }

    /// Looks up the words of a record. For a weighted grammar, all punctuation is words too.
    pub fn sheet_of(&self, record: Record) -> Result<Sheet, Error> {
        let forms: Vec<_> = record.forms().collect();
        let (mut sentence, rows): (_, Vec<_>) = if self.weighted.is_some() {
            (self.lexicon.look_up(&forms, true)?, (0..forms.len()).collect())
        } else {
            let sentence = self.sentence_of(&forms)?;
            let plain = |form: &str| plain_quotes(&tidy(form)).into_owned();
            let mut words = sentence.words().map(plain).peekable();
            let rows =
                (0..forms.len()).filter(|&row| words.next_if_eq(&plain(forms[row])).is_some());
            let rows = rows.collect();
            drop(words);
            (sentence, rows)
        };
        sentence.text = record.text();
        let spans = record.spans(&sentence.text);
        sentence.spans = rows.iter().map(|&row| spans[row].clone()).collect();
        Ok(Sheet { record, sentence, rows, pieces: None })
    }

    /// Whether the grammar has learned scores.
    pub fn is_weighted(&self) -> bool {
        self.weighted.is_some()
    }

    /// Whether its readings can be given in Universal Dependencies.
    pub fn has_ud(&self) -> bool {
        self.ud.is_some() || self.is_weighted()
    }
}
