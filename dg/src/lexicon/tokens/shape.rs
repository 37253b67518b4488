//! Kinds of characters, and of runs of them.

use crate::source::mark;

/// Whether the character is part of a word, rather than a mark or a symbol.
#[inline]
pub fn is_letter(c: char) -> bool {
    let is_sign = matches!(
        c,
        '\0'..='\u{ff}'
            | '\u{2000}'..='\u{2bff}'
            | '\u{fe0e}'..='\u{fe0f}'
            | '\u{1f000}'..='\u{1faff}'
            | '\u{e0020}'..='\u{e007f}'
    );
    c.is_alphanumeric() || !is_sign && mark(c).is_none()
}

pub fn is_space(c: char) -> bool {
    c <= ' '
}

/// The first run of characters that are no spaces, and what follows it.
pub fn first_run(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_space);
    text.split_at(text.find(is_space).unwrap_or(text.len()))
}

/// How many bytes at the start of `text` are of one kind.
pub fn length(text: &str, kind: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(kind).len()
}

/// Where `part`, which must be a slice of `text`, starts.
pub fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The marks that may stand between the digits of a number.
pub const IN_NUMBER: [char; 4] = ['.', ',', ':', '/'];
pub const SIGNS: [char; 5] = ['-', '+', '−', '±', '–'];
/// What follows the comma in the price 20,-
pub const NO_CENTS: [char; 2] = ['-', '–'];

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.chars().all(char::is_numeric)
}

/// 3, -7, .5, 35 000, 10:30, 1/2, '68, 20,-
pub fn is_number(word: &str) -> bool {
    let whole = word.trim_end_matches(NO_CENTS).strip_suffix(',');
    let word = whole.filter(|_| word.ends_with(NO_CENTS)).unwrap_or(word);
    let word = word.strip_prefix(SIGNS).unwrap_or(word);
    let word = word.strip_prefix(['.', '\'']).unwrap_or(word);
    word.split(|c| c == ' ' || IN_NUMBER.contains(&c)).all(is_digits)
}

/// 4-15, and whatever else is numbers with hyphens between them.
pub fn is_range(word: &str) -> bool {
    word.contains('-') && word.split('-').all(is_number)
}

/// 14.07.2031, 7/14/31, 2031-07-14
pub fn is_date(word: &str) -> bool {
    ['.', '/', '-'].into_iter().any(|sign| {
        let lengths = word.split(sign).map(|part| if is_digits(part) { part.len() } else { 0 });
        matches!(lengths.take(4).collect::<Vec<_>>()[..], [1 | 2, 1 | 2, 2 | 4] | [4, 2, 2])
    })
}

/// I to LXXXIX. Higher ones are rarer than the initials that look like them.
pub fn is_roman(word: &str) -> bool {
    let tens = ["LXXX", "LXX", "LX", "XL", "L", "XXX", "XX", "X"];
    let ones = tens.iter().find_map(|tens| word.strip_prefix(tens)).unwrap_or(word);
    let is_ones = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"].contains(&ones);
    !word.is_empty() && is_ones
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

/// U.S, a.k.a, Ph.D: short parts with full stops between them, one of which is a single letter.
pub fn is_dotted(word: &str) -> bool {
    let letters = |part: &str| match part.chars().all(char::is_alphabetic) {
        true => part.chars().count(),
        false => 0,
    };
    word.contains('.')
        && word.split('.').all(|part| matches!(letters(part), 1 | 2))
        && word.split('.').any(|part| letters(part) == 1)
}

/// The length of the face, such as `:-)`, that `text` starts with.
pub fn emoticon(text: &str) -> Option<usize> {
    const OTHERS: [&str; 10] = ["^_^", "^.^", "^^", "-_-", "-.-", "o_O", "O_o", "</3", "<3", "(:"];
    let sideways = || {
        let rest = text.strip_prefix('>').unwrap_or(text).strip_prefix([':', ';', '='])?;
        let rest = rest.strip_prefix(['-', '\'']).unwrap_or(rest);
        let mouth = rest.chars().next().filter(|&c| ")(DPpOo/|*".contains(c))?;
        Some(offset(text, rest) + length(rest, |c| c == mouth))
    };
    let other = || OTHERS.iter().find(|face| text.starts_with(**face)).map(|face| face.len());
    sideways().or_else(other).filter(|&end| !text[end..].starts_with(is_letter))
}

/// One or several emoji, or an emoticon.
pub fn is_emoji(word: &str) -> bool {
    let is_picture = |c| {
        matches!(
            c,
            '\u{2600}'..='\u{27bf}' | '\u{2b50}' | '\u{fe0f}' | '\u{20e3}' | '\u{1f000}'..='\u{1faff}'
        )
    };
    word.contains(is_picture) && !word.contains(char::is_alphabetic)
        || emoticon(word) == Some(word.len())
}

/// What names a place on the web or on a disk, or is a tag.
pub fn is_address(word: &str) -> bool {
    let is_inner = |sign| {
        let after = word.split(sign).skip(1);
        after.into_iter().any(|part| part.starts_with(char::is_alphabetic))
    };
    word.contains("://")
        || word.contains(is_letter) && word.contains('@')
        || is_inner('.') && !is_dotted(word.trim_end_matches('.'))
        || is_inner('#')
        || is_inner('\\')
        || is_inner('/') && word.starts_with(['/', '~', '.'])
}
