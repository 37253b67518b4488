//! From bytes to characters.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's characters are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8, or Windows-1252 on the lines that are not valid as that.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// The encoding of a file that starts like this, and the length of its byte-order mark.
    pub fn detect(start: &[u8]) -> Result<(Self, usize), &'static str> {
        match start {
            [0xef, 0xbb, 0xbf, ..] => Ok((Self::Bytes, 3)),
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                Err("the file is in UTF-32; save it as UTF-8")
            }
            [0xff, 0xfe, ..] => Ok((Self::Utf16 { big_endian: false }, 2)),
            [0xfe, 0xff, ..] => Ok((Self::Utf16 { big_endian: true }, 2)),
            [0x1f, 0x8b, ..] => Err("the file is compressed with gzip; unpack it first"),
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                Err("this is an office document or an archive; save it as plain text or CSV")
            }
            [_, 0, _, 0, ..] | [1..=255, 0] => Ok((Self::Utf16 { big_endian: false }, 0)),
            [0, _, 0, _, ..] => Ok((Self::Utf16 { big_endian: true }, 0)),
            _ => Ok((Self::Bytes, 0)),
        }
    }

    /// Decodes one line.
    pub fn decode(self, bytes: Vec<u8>) -> Result<String, &'static str> {
        let text = match self {
            Self::Bytes => String::from_utf8(bytes).or_else(|not| windows_1252(not.as_bytes()))?,
            Self::Utf16 { big_endian } => (if big_endian { UTF_16BE } else { UTF_16LE })
                .decode_without_bom_handling_and_without_replacement(&bytes)
                .ok_or("the UTF-16 text is damaged")?
                .into_owned(),
        };
        if text.contains('\0') { Err("this is not text: it has a NUL character") } else { Ok(text) }
    }

    /// The number of bytes in a code unit.
    pub fn width(self) -> usize {
        if self == Self::Bytes { 1 } else { 2 }
    }

    /// The value of the code unit that `bytes` start with.
    pub fn unit(self, bytes: &[u8]) -> u16 {
        match self {
            Self::Bytes => bytes[0].into(),
            Self::Utf16 { big_endian: true } => u16::from_be_bytes([bytes[0], bytes[1]]),
            Self::Utf16 { big_endian: false } => u16::from_le_bytes([bytes[0], bytes[1]]),
        }
    }
}

fn windows_1252(bytes: &[u8]) -> Result<String, &'static str> {
    // A letter that is valid UTF-8 beside invalid bytes means damage, not another encoding.
    let is_utf8_letter = |c: char| matches!(c, '\u{c0}'..='\u{17f}');
    if bytes.utf8_chunks().any(|chunk| chunk.valid().contains(is_utf8_letter)) {
        return Err("the line mixes UTF-8 with another encoding; save the file as UTF-8");
    }
    // The five bytes that the code page lacks come out as control characters.
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    if text.contains(|c| matches!(c, '\u{80}'..='\u{9f}')) {
        return Err(
            "the encoding is none of UTF-8, UTF-16 and Windows-1252; save the file as UTF-8",
        );
    }
    Ok(text.into_owned())
}
