//! The tokens of FlatZinc.

use valenz_text::{Error, Source};

/// A position in the text, which is always at the start of a token or at the end.
pub struct Scanner<'a> {
    pub source: &'a Source,
    text: &'a str,
    pub offset: usize,
}

pub enum Number {
    Int(i64),
    Float(f64),
}

fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut scanner = Self { source, text: source.text(), offset: 0 };
        scanner.advance(0);
        scanner
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    /// The first byte of the next token.
    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// The first position from `start` on, counted from here, whose byte is not `wanted`.
    fn run(&self, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
        start + self.rest()[start..].iter().take_while(|&&byte| wanted(byte)).count()
    }

    /// Takes a token of this length, and the blanks and comments after it.
    #[inline]
    fn advance(&mut self, length: usize) -> &'a str {
        let token = &self.text[self.offset..self.offset + length];
        self.offset += length;
        loop {
            self.offset += match self.peek() {
                Some(b'%') => self.run(0, |byte| byte != b'\n'),
                Some(byte) if byte.is_ascii_whitespace() => 1,
                _ => return token,
            };
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.source.error_at(self.offset, message)
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let place = if self.peek().is_none() { ", but the file ends" } else { "" };
        self.error(format!("expected {what}{place}"))
    }

    /// Takes a symbol if it is next.
    #[inline]
    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol.as_bytes());
        if found {
            self.advance(symbol.len());
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// Takes a keyword if it is next.
    #[inline]
    pub fn keyword(&mut self, word: &str) -> bool {
        !self.rest().get(word.len()).is_some_and(|&byte| is_name_part(byte)) && self.eat(word)
    }

    pub fn expect_keyword(&mut self, word: &str) -> Result<(), Error> {
        if self.keyword(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn name(&mut self) -> Result<&'a str, Error> {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => Ok(self.advance(self.run(0, is_name_part))),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn number(&mut self) -> Result<Number, Error> {
        let (rest, start) = (self.rest(), self.offset);
        let sign = usize::from(matches!(self.peek(), Some(b'-' | b'+')));
        let (radix, first) = match rest[sign..] {
            [b'0', b'x', ..] => (16, sign + 2),
            [b'0', b'o', ..] => (8, sign + 2),
            _ => (10, sign),
        };
        let end = self.run(first, |byte| char::from(byte).is_digit(radix));
        if end == first {
            return Err(self.expected("a number"));
        }
        if radix == 10 && matches!(rest[end..], [b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..]) {
            return self.float(end);
        }
        let signed =
            if rest[0] == b'-' { i64::checked_sub_unsigned } else { i64::checked_add_unsigned };
        let size = u64::from_str_radix(&self.advance(end)[first..], radix).ok();
        let value = size.and_then(|size| signed(0, size)).map(Number::Int);
        value.ok_or_else(|| self.source.error_at(start, "this integer exceeds 64 bits"))
    }

    /// A float whose whole part ends at `end`.
    fn float(&mut self, mut end: usize) -> Result<Number, Error> {
        let (rest, start) = (self.rest(), self.offset);
        if rest[end] == b'.' {
            end = self.run(end + 1, |byte| byte.is_ascii_digit());
        }
        if let Some(b'e' | b'E') = rest.get(end) {
            let sign = usize::from(matches!(rest.get(end + 1), Some(b'-' | b'+')));
            end = self.run(end + 1 + sign, |byte| byte.is_ascii_digit());
        }
        let value = self.advance(end).parse().map(Number::Float);
        value.map_err(|_| self.source.error_at(start, "this number is malformed"))
    }

    pub fn skip_string(&mut self) -> Result<(), Error> {
        let mut end = 1;
        loop {
            end += match self.rest().get(end) {
                Some(b'"') => break,
                Some(b'\\') => 2,
                Some(b'\n') | None => return Err(self.error("this string has no closing `\"`")),
                Some(_) => 1,
            };
        }
        self.advance(end + 1);
        Ok(())
    }

    /// Moves past the next `;`.
    pub fn skip_item(&mut self) -> Result<(), Error> {
        self.advance(self.run(0, |byte| byte != b';'));
        self.expect(";")
    }
}
