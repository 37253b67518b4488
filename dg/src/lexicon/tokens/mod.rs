//! Cuts a sentence into words and marks.

mod shape;
mod split;

use hashbrown::HashSet;
use valenz_text::plain_quotes;

use super::Lexicon;
use super::case::{is_capitalised, recased};
use super::index::FormId;
use super::spelling::Context;
use crate::source::document::{Node, Result};
use crate::source::mark;
use shape::{IN_NUMBER, initials};
pub use shape::{is_address, is_letter, is_number};

/// How many signs at either end of a run may belong to its word.
const LONGEST_AFFIX: usize = 3;

/// What `[tokens]` declares.
pub struct Tokens {
    /// The longest first.
    clitics: Vec<String>,
    abbreviations: HashSet<String>,
    ordinal_dot: bool,
}

impl Tokens {
    pub fn read(table: &Node) -> Result<Self> {
        table.allow(&["clitics", "abbreviations", "ordinal_dot"])?;
        let list = |key| -> Result<Vec<String>> {
            let texts = table.or_empty(key).texts()?.into_iter().filter(|one| !one.text.is_empty());
            Ok(texts.map(|one| plain_quotes(one.text).into_owned()).collect())
        };
        let mut clitics = list("clitics")?;
        clitics.sort_by_key(|clitic| std::cmp::Reverse(clitic.len()));
        let abbreviations = list("abbreviations")?.into_iter().collect();
        Ok(Self { clitics, abbreviations, ordinal_dot: table.flag_of("ordinal_dot")? })
    }

    fn is_abbreviation(&self, word: &str) -> bool {
        let is_listed = |word: &str| self.abbreviations.contains(word);
        word.ends_with('.')
            && (is_listed(word) || is_listed(&recased(word, false)) || initials(word) > 1)
    }

    fn is_ordinal(&self, word: &str) -> bool {
        self.ordinal_dot && word.strip_suffix('.').is_some_and(is_number)
    }

    /// The word without the clitic at its end, and that clitic.
    fn split_clitic<'t>(&self, word: &'t str) -> Option<(&'t str, &'t str)> {
        self.clitics.iter().find_map(|clitic| {
            let (host, end) = word.split_at_checked(word.len().checked_sub(clitic.len())?)?;
            (!host.is_empty() && end.eq_ignore_ascii_case(clitic)).then_some((host, end))
        })
    }
}

pub struct Token<'t> {
    pub text: &'t str,
    /// The form with exactly this spelling.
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
    pub(super) fn cut<'t>(&self, text: &'t str) -> Cut<'t> {
        let mut cutter = Cutter::new(self, self.spelling.is_caseless([text]), text.len() / 4 + 1);
        let last_letter = text.rfind(is_letter).unwrap_or(0);
        for run in text.split(|c: char| c <= ' ').filter(|run| !run.is_empty()) {
            let end = run.as_ptr().addr() + run.len() - text.as_ptr().addr();
            cutter.run(run, end > last_letter);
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
        let mut cutter = Cutter::new(self, caseless, tokens.len());
        for token in tokens {
            if !all_words
                && self.index.find(token).is_none()
                && token.chars().all(|c| mark(c).is_some())
            {
                token.chars().filter_map(mark).for_each(|mark| cutter.mark(mark));
            } else {
                cutter.word(token);
            }
        }
        cutter.cut
    }
}

struct Cutter<'l, 't> {
    lexicon: &'l Lexicon,
    cut: Cut<'t>,
    /// The next word starts a sentence or a quotation.
    initial: bool,
    in_single_quotes: bool,
    in_double_quotes: bool,
}

impl<'l, 't> Cutter<'l, 't> {
    fn new(lexicon: &'l Lexicon, caseless: bool, words: usize) -> Self {
        let cut = Cut { words: Vec::with_capacity(words), marks: Vec::new(), caseless };
        Self { lexicon, cut, initial: true, in_single_quotes: false, in_double_quotes: false }
    }

    /// Cuts a run of non-space characters. No letter follows the `last` one.
    fn run(&mut self, run: &'t str, last: bool) {
        let listed =
            self.lexicon.index.find(run).filter(|_| !(run == "'" && self.in_single_quotes));
        if listed.is_some() {
            return self.push(run, listed);
        }
        let Some(start) = run.find(is_letter) else { return self.signs(run, false) };
        let end = run.trim_end_matches(|c| !is_letter(c)).len();

        // The longest stretch around the letters that is a word as it stands.
        let starts =
            (start.saturating_sub(LONGEST_AFFIX)..=start).filter(|&at| run.is_char_boundary(at));
        let ends = (end..=end + LONGEST_AFFIX).rev().filter(|&at| run.is_char_boundary(at));
        let mut stretches = starts.flat_map(|from| ends.clone().map(move |to| (from, to)));
        let whole = stretches
            .find(|&(from, to)| (from, to) != (start, end) && self.is_whole(&run[from..to], last));
        let (from, to) = whole.unwrap_or((start, end));

        self.signs(&run[..from], true);
        match whole {
            Some(_) => self.word(&run[from..to]),
            None => self.letters(&run[from..to]),
        }
        self.signs(&run[to..], false);
    }

    fn is_known(&self, word: &str) -> bool {
        let Lexicon { index, spelling, .. } = self.lexicon;
        let context = Context { initial: self.initial, caseless: self.cut.caseless };
        word.len() <= 4 * index.longest() && !spelling.forms(word, context, index).is_empty()
    }

    /// Whether the signs at the ends of `word` belong to it.
    fn is_whole(&self, word: &str, last: bool) -> bool {
        let Lexicon { tokens, index, .. } = self.lexicon;
        let is_initial_of_name = || {
            initials(word) == 1
                && is_capitalised(word)
                && index.find(&word[..word.len() - 1]).is_none()
        };
        // "No." ends a sentence in its own right, though "no." or "NO." may be listed.
        let is_listed =
            || index.find(word).is_some() || !(last && word.ends_with('.')) && self.is_known(word);
        is_listed()
            || tokens.is_abbreviation(word)
            || !last && (tokens.is_ordinal(word) || is_initial_of_name())
    }

    /// Cuts text that begins and ends with a letter at its inner punctuation.
    fn letters(&mut self, text: &'t str) {
        if text.chars().all(is_letter) || is_address(text) || self.is_known(text) {
            return self.host_and_clitics(text);
        }
        let mut start = 0;
        for (at, sign) in text.match_indices(|c| !is_letter(c)) {
            let between = |kind: fn(char) -> bool| {
                text[..at].ends_with(kind) && text[at + sign.len()..].starts_with(kind)
            };
            let binds = sign.starts_with(['-', '\'', '&', '_']) && between(is_letter)
                || sign.starts_with(IN_NUMBER) && between(char::is_numeric);
            if !binds {
                self.host_and_clitics(&text[start..at]);
                self.signs(sign, false);
                start = at + sign.len();
            }
        }
        self.host_and_clitics(&text[start..]);
    }

    fn host_and_clitics(&mut self, mut host: &'t str) {
        let mut clitics = Vec::new();
        while let Some((front, clitic)) = self.lexicon.tokens.split_clitic(host)
            && !self.is_known(host)
        {
            clitics.push(clitic);
            host = front;
        }
        let parts = std::iter::once(host).chain(clitics.into_iter().rev());
        parts.filter(|part| !part.is_empty()).for_each(|part| self.word(part));
    }

    /// Takes characters that are no letters one by one. They are `leading` if a word follows
    /// without a space.
    fn signs(&mut self, signs: &'t str, leading: bool) {
        for (at, c) in signs.char_indices() {
            let sign = &signs[at..at + c.len_utf8()];
            let is_clitic = self.lexicon.tokens.clitics.iter().any(|clitic| clitic == sign);
            let is_word = match is_clitic {
                true => !leading && !self.in_single_quotes,
                false => self.lexicon.index.find(sign).is_some(),
            };
            match mark(c) {
                Some(mark) if !is_word => self.mark(mark),
                _ => self.word(sign),
            }
        }
    }

    fn word(&mut self, text: &'t str) {
        self.push(text, self.lexicon.index.find(text));
    }

    #[inline]
    fn push(&mut self, text: &'t str, listed: Option<FormId>) {
        self.cut.words.push(Token { text, listed, initial: self.initial });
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
