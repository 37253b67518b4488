//! Punctuation, which conditions name and tokens skip.

/// The mark that conditions see for a punctuation character.
pub fn mark(c: char) -> Option<char> {
    match c {
        '.' | ',' | ';' | ':' | '!' | '?' | '"' | '\'' | '-' | '/' | '\\' | '*' | '_' => Some(c),
        '(' | ')' | '[' | ']' | '{' | '}' | '¡' | '¿' | '·' | '•' => Some(c),
        '`' => Some('\''),
        '‒' | '–' | '—' | '―' => Some('-'),
        '…' | '。' => Some('.'),
        '、' | '，' => Some(','),
        '！' => Some('!'),
        '？' => Some('?'),
        _ => None,
    }
}
