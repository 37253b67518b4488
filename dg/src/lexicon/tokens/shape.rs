//! Kinds of characters, and of runs of them.

use crate::source::mark;

/// Whether the character is part of a word, rather than a mark or a symbol.
#[inline]
pub fn is_letter(c: char) -> bool {
    let is_sign =
        matches!(c, '\0'..='\u{ff}' | '\u{2000}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}');
    c.is_alphanumeric() || !is_sign && mark(c).is_none()
}

/// The marks that may stand between the digits of a number.
pub const IN_NUMBER: [char; 4] = ['.', ',', ':', '/'];

pub fn is_number(word: &str) -> bool {
    word.split(IN_NUMBER).all(|digits| !digits.is_empty() && digits.chars().all(char::is_numeric))
}

pub fn is_address(word: &str) -> bool {
    let is_mail = |(user, host): (&str, &str)| !user.is_empty() && host.contains('.');
    word.contains("://") || word.starts_with("www.") || word.split_once('@').is_some_and(is_mail)
}

/// How many single letters, each with a full stop, the word is made of; 0 if it is not.
pub fn initials(word: &str) -> usize {
    let is_initial = |part: &str| {
        part.strip_suffix('.')
            .and_then(|letter| letter.parse().ok())
            .is_some_and(char::is_alphabetic)
    };
    if word.split_inclusive('.').all(is_initial) { word.matches('.').count() } else { 0 }
}
