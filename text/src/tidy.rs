//! One spelling for text that looks the same.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Below this character, nothing composes and only the no-break space and soft hyphen need care.
const FIRST_COMBINING: char = '\u{300}';

/// Composes accents (NFC), turns unusual spaces and hyphens into plain ones, and drops invisible
/// characters such as soft hyphens and stray byte-order marks.
pub fn tidy(text: &str) -> Cow<'_, str> {
    let settled = |c: char| c < FIRST_COMBINING && plain(c) == Some(c);
    if text.is_ascii() || text.chars().all(settled) {
        return Cow::Borrowed(text);
    }
    // Line by line, because most lines of a long text need nothing.
    let mut tidied = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if line.chars().all(settled) {
            tidied.push_str(line);
        } else {
            tidied.extend(line.chars().filter_map(plain).nfc());
        }
    }
    Cow::Owned(tidied)
}

/// Turns spans of [`tidy`]`(text)` into spans of `text`. Both count code points.
///
/// ```
/// let mut spans = [0..4, 5..7];
/// valenz_text::untidy("cafe\u{301} \u{200b}au", &mut spans);
/// assert_eq!(spans, [0..5, 7..9]);
/// ```
pub fn untidy(text: &str, spans: &mut [Range<usize>]) {
    if tidy(text) == text {
        return;
    }
    let kept = text.chars().enumerate().filter_map(|(at, c)| Some((at, plain(c)?)));
    let (places, kept): (Vec<_>, String) = kept.unzip();
    // Where each tidy character comes from. Nothing composes across graphemes.
    let (mut origins, mut rest) = (Vec::new(), &places[..]);
    for grapheme in kept.graphemes(true) {
        let own;
        (own, rest) = rest.split_at(grapheme.chars().count());
        origins.extend(grapheme.nfc().map(|_| own[0]..own[own.len() - 1] + 1));
    }
    let end = origins.last().map_or(0, |last| last.end);
    for span in spans {
        let start = origins.get(span.start).map_or(end, |first| first.start);
        let last = origins.get(span.clone()).and_then(<[_]>::last);
        *span = start..last.map_or(start, |last| last.end);
    }
}

fn plain(c: char) -> Option<char> {
    match c {
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        '\u{2010}' | '\u{2011}' => Some('-'),
        _ if !c.is_ascii() && c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}

/// Turns typographic quotes and apostrophes into `"` and `'`.
pub fn plain_quotes(text: &str) -> Cow<'_, str> {
    replace(text, |c| match c {
        '“' | '”' | '„' | '‟' | '«' | '»' => '"',
        '‘' | '’' | '‚' | '‛' | '‹' | '›' | 'ʼ' | '´' => '\'',
        _ => c,
    })
}

/// Replaces control characters, one for one, so that the text cannot steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    replace(text, |c| match c {
        '\t' | '\n' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    })
}

fn replace(text: &str, replacement: impl Fn(char) -> char) -> Cow<'_, str> {
    if text.chars().all(|c| replacement(c) == c) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(replacement).collect())
    }
}
