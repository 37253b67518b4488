//! Letter case.

pub fn is_capitalised(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
}

/// Whether the text has capitals and no lower case. `ß` is usual in both.
pub fn is_capitals(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(|c: char| c.is_lowercase() && c != 'ß')
}

pub fn fold(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

/// Appends `text` with its first letter in upper or in lower case.
pub fn push_recased(out: &mut String, text: &str, upper: bool) {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) if upper => out.extend(first.to_uppercase()),
        first => out.extend(first.map(fold)),
    }
    out.push_str(letters.as_str());
}

pub fn recased(text: &str, upper: bool) -> String {
    let mut out = String::with_capacity(text.len());
    push_recased(&mut out, text, upper);
    out
}

/// Appends one word made of two. A capital moves from the second to the front, unless a hyphen
/// divides them.
pub fn push_compound(out: &mut String, first: &str, second: &str) {
    if first.is_empty() || first.ends_with('-') || !is_capitalised(second) {
        out.push_str(first);
        out.push_str(second);
    } else {
        push_recased(out, first, true);
        push_recased(out, second, false);
    }
}
