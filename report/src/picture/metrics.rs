//! How wide text is. The reader's font is unknown, so this errs a little on the wide side.

use unicode_width::UnicodeWidthChar;

pub const WORD_SIZE: f32 = 17.0;
pub const LABEL_SIZE: f32 = 12.0;
pub const NOTE_SIZE: f32 = 11.0;
pub const CAPTION_SIZE: f32 = 13.0;

pub fn width(text: &str, size: f32) -> f32 {
    let ems = |c: char| match (c, c.width().unwrap_or(0)) {
        (_, 0) => 0.0,
        (_, 2..) => 1.1,
        ('i' | 'j' | 'l' | 'I' | 'f' | 't' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!' | '/', _) => {
            0.3
        }
        ('r' | '-' | '(' | ')' | '"', _) => 0.37,
        ('m' | 'w', _) => 0.84,
        ('M' | 'W' | '@' | '%' | 'Æ' | 'Œ' | 'æ' | 'œ' | '\u{900}'.., _) => 0.98,
        _ if c.is_uppercase() || c == '&' => 0.75,
        ('\u{370}'.., _) => 0.68,
        _ => 0.58,
    };
    size * text.chars().map(ems).sum::<f32>()
}
