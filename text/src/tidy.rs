//! One spelling for text that looks the same.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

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
