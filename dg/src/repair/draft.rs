//! A sentence that is being edited. It keeps its spaces and capitals, and knows what has changed.

use std::ops::Range;

use crate::grammar::Grammar;
use crate::grammar::slips::Slip;
use crate::lexicon::{Sentence, is_capitalised, recased};

#[derive(Clone)]
pub(crate) struct Draft {
    /// The last is empty, and stands for the end.
    pub tokens: Vec<Token>,
    pub changes: Vec<Change>,
    ids: usize,
}

/// A mark, or the words between two spaces or marks.
#[derive(Clone)]
pub(crate) struct Token {
    /// Those of the first draft count from 0. A token keeps its id when it is replaced or moved.
    pub id: usize,
    pub text: String,
    /// What stands before it.
    pub space: String,
    pub is_word: bool,
    /// It is new, or has another text or place.
    pub is_touched: bool,
}

/// One edit. Numbers are positions of tokens, and words go before the token that is named.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Replace(usize, String),
    Insert(usize, String),
    Delete(usize),
    Move(Range<usize>, usize),
    /// So many bytes at the front of a word move, and become a word.
    Split(usize, usize, usize),
}

impl Step {
    /// The tokens that it changes or passes, or that stand beside its gap.
    pub fn reach(&self) -> Range<usize> {
        match *self {
            Self::Replace(at, _) | Self::Split(at, ..) => at..at + 1,
            Self::Insert(at, _) | Self::Delete(at) => at.saturating_sub(1)..at + 1,
            Self::Move(ref run, to) => run.start.min(to)..run.end.max(to),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Change {
    pub slip: Slip,
    /// The id of the token that is new, replaced or moved, or that follows a deleted one.
    pub focus: usize,
    pub old: String,
}

impl Draft {
    pub fn of(sentence: &Sentence) -> Self {
        let text: Vec<_> = sentence.text.chars().collect();
        let mut draft = Self { tokens: Vec::new(), changes: Vec::new(), ids: 0 };
        let (mut words, mut space, mut start) =
            (sentence.spans.iter().peekable(), String::new(), 0);
        while start < text.len() {
            let word = words.next_if(|word| word.start <= start);
            let end = word.map_or(0, |word| word.end).clamp(start + 1, text.len());
            let piece = String::from_iter(&text[start..end]);
            match draft.tokens.last_mut() {
                _ if word.is_none() && valenz_text::tidy(&piece).trim().is_empty() => {
                    space += &piece
                }
                Some(last) if word.is_some() && last.is_word && space.is_empty() => {
                    last.text += &piece
                }
                _ => draft.push(piece, std::mem::take(&mut space), word.is_some()),
            }
            start = end;
        }
        draft.push(String::new(), space, false);
        draft
    }

    fn push(&mut self, text: String, space: String, is_word: bool) {
        self.tokens.push(Token { id: self.ids, text, space, is_word, is_touched: false });
        self.ids += 1;
    }

    pub fn text(&self) -> String {
        self.tokens.iter().flat_map(|token| [&*token.space, &*token.text]).collect()
    }

    /// The tokens without the end, and the first word without a capital that is not its own.
    pub fn forms(&self, grammar: &Grammar) -> Vec<String> {
        let mut forms: Vec<_> = self.tokens.iter().map(|token| token.text.clone()).collect();
        forms.pop();
        self.first_word().into_iter().for_each(|at| forms[at] = grammar.in_own_case(&forms[at]));
        forms
    }

    /// Where each token stands in the text, in code points.
    pub fn spans(&self) -> Vec<Range<usize>> {
        let span = |end: &mut usize, token: &Token| {
            let start = *end + token.space.chars().count();
            *end = start + token.text.chars().count();
            Some(start..*end)
        };
        self.tokens.iter().scan(0, span).collect()
    }

    pub fn position(&self, id: usize) -> Option<usize> {
        self.tokens.iter().position(|token| token.id == id)
    }

    /// The words of a token, in the sentence that was read from this draft's text.
    pub fn words_of(&self, id: usize, sentence: &Sentence) -> Vec<usize> {
        let Some(span) = self.position(id).map(|at| self.spans().swap_remove(at)) else {
            return Vec::new();
        };
        (0..sentence.spans.len())
            .filter(|&word| span.contains(&sentence.spans[word].start))
            .collect()
    }

    /// The words around a token, up to the marks on either side.
    pub fn stretch(&self, at: usize) -> Range<usize> {
        let words =
            |tokens: &mut dyn Iterator<Item = &Token>| tokens.take_while(|t| t.is_word).count();
        at - words(&mut self.tokens[..at].iter().rev())..at + words(&mut self.tokens[at..].iter())
    }

    pub fn first_word(&self) -> Option<usize> {
        self.tokens.iter().position(|token| token.is_word)
    }

    pub fn apply(&mut self, grammar: &Grammar, slip: Slip, step: &Step) {
        let capital = self.first_word().map(|at| &self.tokens[at]);
        let capital = capital.filter(|first| is_capitalised(&first.text)).map(|first| first.id);
        let (old, focus) = match *step {
            Step::Replace(at, ref text) => (self.replace(at, text), at),
            Step::Insert(at, ref text) => (String::new(), self.insert(at, text)),
            Step::Delete(at) => (self.delete(at), at),
            Step::Move(ref run, to) => {
                let (old, at) = (self.tokens[run.start].text.clone(), self.shift(run.clone(), to));
                (old, at - usize::from(self.join(grammar, at)))
            }
            Step::Split(at, length, to) => {
                let word = self.tokens[at].text.clone();
                self.replace(at, &word[length..]);
                self.insert(to, &recased(&word[..length], false));
                self.touch(at..to);
                (word, at)
            }
        };
        self.changes.push(Change { slip, focus: self.tokens[focus].id, old });
        capital.into_iter().for_each(|id| self.pass_on_capital(grammar, id));
    }

    fn replace(&mut self, at: usize, text: &str) -> String {
        self.tokens[at].is_touched = true;
        std::mem::replace(&mut self.tokens[at].text, text.to_owned())
    }

    fn insert(&mut self, at: usize, text: &str) -> usize {
        let is_word = text.contains(char::is_alphanumeric);
        let space = if !is_word {
            // In text that was cut into tokens, a space stands before the last mark too.
            let last = self.tokens.iter().rfind(|token| !token.text.is_empty());
            last.filter(|last| !last.is_word).map_or(String::new(), |last| last.space.clone())
        } else if self.tokens[at].is_word || at == 0 {
            std::mem::replace(&mut self.tokens[at].space, " ".into())
        } else {
            " ".into()
        };
        let token = Token { id: self.ids, text: text.into(), space, is_word, is_touched: true };
        self.tokens.insert(at, token);
        self.ids += 1;
        at
    }

    fn delete(&mut self, at: usize) -> String {
        let (old, next) = (self.tokens.remove(at), &mut self.tokens[at]);
        if next.is_word && old.is_word {
            next.space = old.space;
        } else if next.is_word && next.space.is_empty() {
            next.space = " ".into();
        }
        old.text
    }

    /// Spaces stay where they are. Returns the run's new start.
    fn shift(&mut self, run: Range<usize>, to: usize) -> usize {
        let all = run.start.min(to)..run.end.max(to);
        let tokens = &mut self.tokens[all.clone()];
        let spaces: Vec<_> = tokens.iter().map(|token| token.space.clone()).collect();
        tokens.rotate_left(if to < run.start { run.start - to } else { run.len() });
        tokens.iter_mut().zip(spaces).for_each(|(token, space)| token.space = space);
        self.touch(all);
        if to < run.start { to } else { to - run.len() }
    }

    /// A word that has come to stand after its separable prefix takes it in.
    fn join(&mut self, grammar: &Grammar, at: usize) -> bool {
        let Some([prefix, word]) = self.tokens[..=at].last_chunk() else { return false };
        let joined = grammar
            .joined(&prefix.text, &word.text)
            .filter(|word| prefix.is_touched && grammar.lexicon.lists(word));
        let Some(joined) = joined else { return false };
        self.replace(at, &joined);
        self.delete(at - 1);
        true
    }

    fn touch(&mut self, tokens: Range<usize>) {
        self.tokens[tokens].iter_mut().for_each(|token| token.is_touched = true);
    }

    /// The first word gets the capital, and the one that had it loses it unless it is its own.
    fn pass_on_capital(&mut self, grammar: &Grammar, id: usize) {
        let Some(first) = self.first_word() else { return };
        if let Some(at) = self.position(id).filter(|&at| at != first) {
            let word = grammar.in_own_case(&self.tokens[at].text);
            self.replace(at, &word);
        }
        if !is_capitalised(&self.tokens[first].text) {
            self.replace(first, &recased(&self.tokens[first].text, true));
        }
    }
}
