//! From text to rows, none of whose characters is lost.

use valenz_text::plain_quotes;

use crate::conllu::{Record, Row, Token};
use crate::grammar::weighted::Weighted;
use crate::lexicon::Sentence;

const NO_SPACE: &str = "SpaceAfter=No";

#[derive(Clone)]
pub(super) struct Piece {
    pub text: String,
    /// The grammar takes it for a word.
    pub is_word: bool,
    /// No space follows.
    glued: bool,
    /// The words that it stands for, if it is a contraction.
    pub parts: Vec<String>,
}

impl Piece {
    fn new(text: impl Into<String>, is_word: bool, glued: bool) -> Self {
        Self { text: text.into(), is_word, glued, parts: Vec::new() }
    }

    fn has_letters(&self) -> bool {
        self.text.contains(char::is_alphanumeric)
    }

    /// These parts in its place, with hyphens between them.
    pub fn hyphenated(&self, parts: &[impl AsRef<str>]) -> Vec<Self> {
        let pair = |part: &str| [Self::new("-", false, true), Self::new(part, true, true)];
        let mut pieces: Vec<_> =
            parts.iter().flat_map(|part| pair(part.as_ref())).skip(1).collect();
        pieces.last_mut().into_iter().for_each(|last| last.glued = self.glued);
        pieces
    }
}

/// The sentence's words as the text spells them, and the punctuation between them.
pub(super) fn pieces(text: &str, sentence: &Sentence) -> Vec<Piece> {
    let written: Vec<_> = text.chars().collect();
    let is_space = |c: &char| c.is_whitespace() || c.is_control();
    let mut words = sentence.spans().iter().peekable();
    let (mut pieces, mut start) = (Vec::new(), 0);
    while start < written.len() {
        let word = words.next_if(|word| word.start == start);
        let end = word.map_or(start + 1, |word| word.end);
        if word.is_some() || !is_space(&written[start]) {
            let glued = written.get(end).is_some_and(|next| !is_space(next));
            pieces.push(Piece::new(String::from_iter(&written[start..end]), word.is_some(), glued));
        }
        start = end;
    }
    joined_runs(pieces, |piece| !piece.is_word)
}

/// The sentence's words, and perhaps its marks, with spaces between them all.
pub(super) fn of_words(sentence: &Sentence, with_marks: bool) -> Vec<Piece> {
    let mut pieces: Vec<_> = sentence.words().map(|word| Piece::new(word, true, false)).collect();
    for &(words_before, mark) in sentence.marks().iter().rev().filter(|_| with_marks) {
        pieces.insert(words_before, Piece::new(mark, false, false));
    }
    pieces
}

/// Makes one piece of `...`, `--`, `?!`, or the number of a footnote.
fn joined_runs(mut pieces: Vec<Piece>, may_join: impl Fn(&Piece) -> bool) -> Vec<Piece> {
    pieces.dedup_by(|next, run| {
        let follows = |last: char, c: char| {
            c == last && ".-!?*=_`'’‘".contains(c)
                || ".!?".contains(last) && "!?".contains(c)
                || last.is_alphanumeric() && c.is_alphanumeric()
        };
        let repeats = next.text.chars().all(|c| run.text.ends_with(|last| follows(last, c)));
        let joins = run.glued && repeats && may_join(run) && may_join(next);
        if joins {
            run.text += &next.text;
            run.glued = next.glued;
        }
        joins
    });
    pieces
}

/// Splits contractions, and hyphenated words if the treebank does.
pub(super) fn as_in_treebank(pieces: Vec<Piece>, weighted: &Weighted) -> Vec<Piece> {
    let mut result = Vec::new();
    for mut piece in joined_runs(pieces, |piece| !piece.has_letters()) {
        let parts: Vec<_> = piece.text.split('-').collect();
        let is_word = |part: &&str| part.len() > 1 && part.chars().all(char::is_alphabetic);
        if weighted.split_hyphens && parts.len() > 1 && parts.iter().all(is_word) {
            result.extend(piece.hyphenated(&parts));
            continue;
        }
        if let Some(words) = weighted.contractions.get(&plain_quotes(&piece.text).to_lowercase()) {
            piece.parts = cased_like(&piece.text, words);
        }
        result.push(piece);
    }
    result
}

/// The words of a contraction, the first with a capital if the contraction has one.
pub(super) fn cased_like(contraction: &str, words: &[String]) -> Vec<String> {
    let mut words = words.to_vec();
    if contraction.starts_with(char::is_uppercase) {
        let mut letters = words[0].chars();
        words[0] = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    }
    words
}

/// Words with no space between them become a multiword token, as do contractions.
pub(super) fn record(pieces: &[Piece]) -> Record {
    let mut record = Record::default();
    for token in pieces.chunk_by(|a, b| a.glued && a.has_letters() && b.has_letters()) {
        let first = record.words.len();
        for piece in token {
            let forms = if piece.parts.is_empty() {
                std::slice::from_ref(&piece.text)
            } else {
                &piece.parts
            };
            record.words.extend(forms.iter().map(|form| Row::new(form)));
        }
        let words = first..record.words.len();
        if token[token.len() - 1].glued {
            record.words[words.end - 1].misc = NO_SPACE.into();
        }
        if words.len() > 1 {
            record
                .tokens
                .push(Token { form: token.iter().map(|piece| &*piece.text).collect(), words });
        }
    }
    record
}

/// Gives each multiword token its line, which takes over the MISC column of its last word.
pub(super) fn write_ranges(record: &mut Record) {
    for Token { form, words } in &record.tokens {
        let misc = std::mem::replace(&mut record.words[words.end - 1].misc, "_".into());
        let line = format!("{}-{}\t{form}{}\t{misc}", words.start + 1, words.end, "\t_".repeat(7));
        record.others.push((words.start, line));
    }
}
