//! Cuts a sentence into words and marks.
//!
//! What the lexicon lists comes first, then a [`pattern`]. Other text loses the signs at its ends,
//! is cut at those inside, and then loses its clitics.

mod pattern;
mod settings;
pub mod shape;
mod split;
mod stop;
mod word;

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::Lexicon;
use super::index::FormId;
use super::spelling::Context;
use crate::source::mark;
use pattern::{Found, Pattern, is_item};
pub use settings::Tokens;
use shape::{IN_NUMBER, first_run, is_dotted, is_emoji, is_letter, is_space, length, offset};
use stop::Stop;

/// How many signs at either end of a run may belong to its word.
const LONGEST_AFFIX: usize = 3;
/// In bytes.
const LONGEST_ABBREVIATION: usize = 40;

pub struct Token<'t> {
    pub text: &'t str,
    /// What to look up: `n't` for `nt`.
    pub key: Cow<'t, str>,
    /// The form with exactly the spelling of the key.
    pub listed: Option<FormId>,
    pub initial: bool,
}

pub struct Cut<'t> {
    pub words: Vec<Token<'t>>,
    /// Each with the number of words to its left.
    pub marks: Vec<(usize, char)>,
    pub caseless: bool,
}

impl Lexicon {
    /// The words are slices of `text`.
    pub(super) fn cut<'t>(&self, text: &'t str) -> Cut<'t> {
        let mut cutter = Cutter::new(self, text, self.spelling.is_caseless([text]));
        let mut rest = self.without_item(text);
        while let (run, _) = first_run(rest)
            && !run.is_empty()
        {
            rest = &text[cutter.run(run)..];
        }
        // The full stop of an abbreviation also ends the sentence.
        let Cut { words, marks, .. } = &mut cutter.cut;
        if text.trim_end().ends_with('.')
            && words.last().is_some_and(|last| last.text.len() > 1 && last.text.ends_with('.'))
            && marks.last().is_none_or(|&(place, _)| place < words.len())
        {
            marks.push((words.len(), '.'));
        }
        cutter.cut
    }

    pub(super) fn precut<'t>(&self, tokens: &'t [String], all_words: bool) -> Cut<'t> {
        let caseless = self.spelling.is_caseless(tokens.iter().map(String::as_str));
        let mut cutter = Cutter::new(self, "", caseless);
        for token in tokens {
            let is_face = || self.tokens.has(Pattern::Emoticon) && is_emoji(token);
            if !all_words
                && self.index.find(token).is_none()
                && token.chars().all(|c| mark(c).is_some())
                && !is_face()
            {
                match token.as_str() {
                    "''" | "``" => cutter.mark('"'),
                    _ => token.chars().filter_map(mark).for_each(|mark| cutter.mark(mark)),
                }
            } else {
                cutter.word(token);
            }
        }
        cutter.cut
    }

    /// The text after the number or bullet of a list item.
    fn without_item<'t>(&self, text: &'t str) -> &'t str {
        let (run, rest) = first_run(text);
        let is_number = || run == "#" && first_run(rest).0.starts_with(char::is_numeric);
        let is_it = self.tokens.has(Pattern::Item)
            && is_item(run)
            && rest.contains(char::is_alphabetic)
            && !is_number()
            && !(self.tokens.has(Pattern::Numbered) && run.starts_with(char::is_numeric))
            && !(run.ends_with('.') && self.stop(run, rest) == Stop::Inner);
        if is_it { rest } else { text }
    }
}

struct Cutter<'l, 't> {
    lexicon: &'l Lexicon,
    text: &'t str,
    /// No letter stands at or after this byte offset.
    letters_end: usize,
    cut: Cut<'t>,
    /// The next word starts a sentence or a quotation.
    initial: bool,
    in_single_quotes: bool,
    in_double_quotes: bool,
}

impl<'l, 't> Cutter<'l, 't> {
    fn new(lexicon: &'l Lexicon, text: &'t str, caseless: bool) -> Self {
        Self {
            lexicon,
            text,
            letters_end: text.trim_end_matches(|c| !is_letter(c)).len(),
            cut: Cut { words: Vec::with_capacity(text.len() / 4), marks: Vec::new(), caseless },
            initial: true,
            in_single_quotes: false,
            in_double_quotes: false,
        }
    }

    /// The text after a part of it.
    fn after(&self, part: &str) -> &'t str {
        &self.text[offset(self.text, part) + part.len()..]
    }

    /// Cuts a run of non-space characters. Returns the offset that it came to, which lies beyond the
    /// run if a word holds a space.
    fn run(&mut self, run: &'t str) -> usize {
        let (text, index) = (self.text, &self.lexicon.index);
        let (mut from, end) = (offset(text, run), offset(text, run) + run.len());
        if let Some(listed) = index.find(run)
            && !run.ends_with(['.', '\''])
            && !run.starts_with(char::is_numeric)
            && self.spaced(from).is_none()
        {
            self.push(run, run.into(), Some(listed));
            return end;
        }
        let is_listed = index.find(run).is_some() && !run.chars().all(is_letter);
        let mut at = from;
        while at < end {
            let found = self.spaced(at).map(Found::Word);
            match found.or_else(|| if is_listed { None } else { self.pattern(at) }) {
                Some(found @ (Found::Word(size) | Found::Host(size) | Found::Aside(size))) => {
                    self.stretch(&text[from..at]);
                    match found {
                        Found::Word(_) => self.word(&text[at..at + size]),
                        Found::Host(_) => self.host_and_clitics(&text[at..at + size]),
                        Found::Aside(_) => {}
                    }
                    at += size;
                    from = at;
                }
                None => {
                    let sign = text[at..].chars().next().map_or(1, char::len_utf8);
                    at += length(&text[at..], is_letter).max(sign);
                }
            }
        }
        self.stretch(&text[from..at]);
        at
    }

    /// The length of the longest listed form that starts at a byte offset and holds a space.
    #[inline]
    fn spaced(&self, at: usize) -> Option<usize> {
        let (index, rest) = (&self.lexicon.index, &self.text[at..]);
        if !index.may_hold_space(rest) {
            return None;
        }
        let within = |&end: &usize| end <= index.longest();
        let ends = rest.char_indices().map(|(at, c)| at + c.len_utf8()).take_while(within);
        let is_form = |&end: &usize| {
            let (form, after) = rest.split_at(end);
            form.contains(' ')
                && !after.starts_with(|c| is_letter(c) || c == '-')
                && self.is_known(form)
        };
        ends.filter(is_form).last()
    }

    /// Cuts a part of a run in which no pattern was found.
    fn stretch(&mut self, text: &'t str) {
        let leading = self.after(text).starts_with(|c| !is_space(c));
        let Some(start) = text.find(is_letter) else {
            let is_form = text.len() > 1 && self.lexicon.index.find(text).is_some();
            return if is_form { self.word(text) } else { self.signs(text, leading) };
        };
        let end = text.trim_end_matches(|c| !is_letter(c)).len();
        if self.lexicon.index.find(text).is_some() && !text.ends_with('.') {
            return self.word(text);
        }

        // The longest stretch around the letters that is a word as it stands.
        let starts =
            (start.saturating_sub(LONGEST_AFFIX)..=start).filter(|&at| text.is_char_boundary(at));
        let ends = (end..=end + LONGEST_AFFIX).rev().filter(|&at| text.is_char_boundary(at));
        let mut stretches = starts.flat_map(|from| ends.clone().map(move |to| (from, to)));
        let whole = stretches
            .find(|&(from, to)| (from, to) != (start, end) && self.is_whole(&text[from..to]));
        let (from, to) = whole.unwrap_or((start, end));

        self.signs(&text[..from], true);
        match whole {
            Some(_) => self.word(&text[from..to]),
            None => self.letters(&text[from..to]),
        }
        self.signs(&text[to..], false);
    }

    fn is_known(&self, word: &str) -> bool {
        let Lexicon { index, spelling, .. } = self.lexicon;
        let context = Context { initial: self.initial, caseless: self.cut.caseless };
        word.len() <= 4 * index.longest() && !spelling.forms(word, context, index).is_empty()
    }

    /// Whether the signs at the ends of `word` belong to it.
    fn is_whole(&self, word: &str) -> bool {
        let (lexicon, after) = (self.lexicon, self.after(word));
        if word.starts_with('\'') {
            return lexicon.listed_entries(word).next().is_some();
        }
        if word.ends_with('\'') {
            let is_quote = self.in_single_quotes || after.starts_with('\'') || word.ends_with("''");
            let has_ending = word.starts_with(is_letter) && lexicon.tokens.has_ending(word);
            return lexicon.index.find(word).is_some()
                || !is_quote && (has_ending || self.is_known(word));
        }
        if !word.ends_with('.') || !word.starts_with(is_letter) {
            return self.is_known(word);
        }
        if self.text.len() - after.len() >= self.letters_end || after.starts_with("..") {
            return lexicon.is_abbreviation(word);
        }
        // "No." ends a sentence in its own right, though "no." or "NO." may be listed.
        let is_word = || lexicon.listed_entries(&word[..word.len() - 1]).next().is_some();
        lexicon.stop(word, after) != Stop::Apart || self.is_known(word) && !is_word()
    }

    /// Cuts text that begins and ends with a letter at its inner punctuation.
    fn letters(&mut self, mut text: &'t str) {
        let is_one = |cutter: &Self, text: &str| {
            text.chars().all(is_letter) || cutter.is_known(text) || is_dotted(text)
        };
        if is_one(self, text) {
            return self.host_and_clitics(text);
        }
        while !text.is_empty() {
            // Dr.Smith, z.B.der, 3.Mai
            let dots = text.bytes().take(LONGEST_ABBREVIATION).enumerate().rev();
            let mut fronts =
                dots.filter(|&(_, byte)| byte == b'.').map(|(at, _)| text.split_at(at + 1));
            let is_apart = |rest: &str| !rest.starts_with(char::is_numeric);
            let abbreviation = fronts.find(|(front, rest)| {
                (is_apart(rest) || front.starts_with(char::is_alphabetic) && front.len() > 2)
                    && self.is_whole(front)
            });
            let end =
                abbreviation.map_or_else(|| self.bound(text, false), |(front, _)| front.len());
            self.host_and_clitics(&text[..end]);
            let signs = length(&text[end..], |c| !is_letter(c));
            self.signs(&text[end..end + signs], false);
            text = &text[end + signs..];
        }
    }

    /// The length of the letters that `text` starts with, and of the signs that bind them.
    fn bound(&self, text: &str, after_digit: bool) -> usize {
        let mut end = 0;
        loop {
            end += length(&text[end..], is_letter);
            let (front, rest) = text.split_at(end);
            let between = |signs: &[char], kind: fn(char) -> bool| {
                (front.ends_with(kind) || end == 0 && after_digit)
                    && rest.strip_prefix(signs).is_some_and(|rest| rest.starts_with(kind))
            };
            if let Some((sign, _)) = self.lexicon.tokens.gender_mark(rest)
                && self.is_inclusive(front, rest)
            {
                end += sign;
            } else if between(&['-', '\'', '`', '&', '_'], is_letter)
                || between(&IN_NUMBER, char::is_numeric)
            {
                end += 1;
            } else {
                return end;
            }
        }
    }

    /// Takes characters that are no letters, grapheme by grapheme. They are `leading` if a word
    /// follows without a space.
    fn signs(&mut self, mut signs: &'t str, leading: bool) {
        let Lexicon { tokens, index, .. } = self.lexicon;
        while let Some(mut sign) = signs.graphemes(true).next() {
            let is_clitic = tokens.clitics.iter().any(|clitic| clitic == sign);
            let is_word = match is_clitic {
                true => !leading && !self.in_single_quotes,
                false => index.find(sign).is_some() && !(sign == "'" && self.in_single_quotes),
            };
            let is_doubled = signs.starts_with("''") || signs.starts_with("``");
            match sign.parse().ok().and_then(mark) {
                _ if is_doubled && (is_clitic || !is_word) => {
                    sign = &signs[..2];
                    self.mark('"');
                }
                Some(mark) if !is_word => self.mark(mark),
                _ => {
                    // A row of one symbol, such as >>, is one word.
                    if sign.is_ascii() && !is_word {
                        sign = &signs[..length(signs, |c| sign.starts_with(c))];
                    }
                    self.word(sign);
                }
            }
            signs = &signs[sign.len()..];
        }
    }

    #[inline]
    fn push(&mut self, text: &'t str, key: Cow<'t, str>, listed: Option<FormId>) {
        self.cut.words.push(Token { text, key, listed, initial: self.initial });
        match text.parse().ok().and_then(mark) {
            Some('\'') | None => self.initial = false,
            Some(mark) => self.notice(mark),
        }
    }

    fn mark(&mut self, mark: char) {
        self.cut.marks.push((self.cut.words.len(), mark));
        self.notice(mark);
    }

    fn notice(&mut self, mark: char) {
        let toggled = |open: &mut bool| !std::mem::replace(open, !*open);
        self.initial |= match mark {
            '"' => toggled(&mut self.in_double_quotes),
            '\'' => toggled(&mut self.in_single_quotes),
            _ => matches!(mark, '.' | '!' | '?' | ':'),
        };
    }
}
