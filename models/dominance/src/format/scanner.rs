//! The tokens that all three formats are made of.

use std::borrow::Cow;

/// A fault in the text, at a byte offset.
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub message: String,
}

impl Fault {
    pub fn new(offset: usize, message: impl ToString) -> Self {
        Self { offset, message: message.to_string() }
    }
}

/// A word or a quoted string, and where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Word<'t> {
    pub text: Cow<'t, str>,
    pub offset: usize,
    pub quoted: bool,
}

impl Word<'_> {
    pub fn fault(&self, message: impl ToString) -> Fault {
        Fault::new(self.offset, message)
    }
}

/// A position in a text. Every step skips white space and `%` comments first.
#[derive(Clone, Debug)]
pub(super) struct Scanner<'t> {
    text: &'t str,
    offset: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    /// The text from the next token on.
    pub fn rest(&mut self) -> &'t str {
        loop {
            let rest = self.text[self.offset..].trim_start();
            self.offset = self.text.len() - rest.len();
            if !rest.starts_with('%') {
                return rest;
            }
            self.skip_line();
        }
    }

    /// Where the next token starts.
    pub fn offset(&mut self) -> usize {
        self.rest();
        self.offset
    }

    pub fn skip_line(&mut self) {
        self.offset += self.text[self.offset..].find('\n').unwrap_or(self.text.len() - self.offset);
    }

    /// Goes on at the first line after `offset` for which `starts_item` holds.
    pub fn resume_after(&mut self, offset: usize, starts_item: impl Fn(&str) -> bool) {
        let mut lines = self.text[offset..].match_indices('\n').map(|(at, _)| offset + at + 1);
        self.offset = lines.find(|&at| starts_item(&self.text[at..])).unwrap_or(self.text.len());
    }

    /// Takes the next `length` bytes as a word.
    pub fn take(&mut self, length: usize) -> Word<'t> {
        let (text, offset) = (self.rest()[..length].into(), self.offset);
        self.offset += length;
        Word { text, offset, quoted: false }
    }

    /// Skips `symbol` if it comes next.
    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.rest().starts_with(symbol);
        self.offset += if found { symbol.len_utf8() } else { 0 };
        found
    }

    pub fn expect(&mut self, symbol: char) -> Result<(), Fault> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        match self.rest().split_whitespace().next() {
            Some(next) => {
                let next: String = next.chars().take(20).filter(|c| !c.is_control()).collect();
                Fault::new(self.offset, format!("expected {what}, found `{next}`"))
            }
            None => {
                let end = self.text.trim_end().len();
                Fault::new(end, format!("expected {what}, found the end of the input"))
            }
        }
    }

    /// An atom of Oz or Prolog, in quotes or not.
    pub fn atom(&mut self, what: &str) -> Result<Word<'t>, Fault> {
        let rest = self.rest();
        if rest.starts_with(['\'', '"']) {
            return self.quoted();
        }
        let ends = |c: char| c.is_whitespace() || c.is_control() || "()[],%'\"".contains(c);
        match rest.find(ends).unwrap_or(rest.len()) {
            0 => Err(self.expected(what)),
            length => Ok(self.take(length)),
        }
    }

    /// The string that the next character opens. A backslash or doubling escapes the quote.
    ///
    /// As in Utool, any other backslash between single quotes stands for itself.
    pub fn quoted(&mut self) -> Result<Word<'t>, Fault> {
        let rest = self.rest();
        let mut chars = rest.char_indices().peekable();
        let (quote, offset) = (chars.next().map(|pair| pair.1), self.offset);
        let mut text = String::new();
        while let Some((at, c)) = chars.next() {
            let next = chars.peek().map(|pair| pair.1);
            match c {
                '\n' => break,
                '\\' if quote == Some('\'') && !escapes_quote(&rest[at + 1..]) => text.push(c),
                _ if (c == '\\' && next != Some('\n')) || (Some(c) == quote && next == quote) => {
                    text.extend(chars.next().map(|pair| pair.1));
                }
                // An apostrophe, as in 'O'Brien'.
                '\'' if next.is_some_and(char::is_alphanumeric) => text.push(c),
                _ if Some(c) == quote => {
                    self.offset += at + 1;
                    return Ok(Word { text: text.into(), offset, quoted: true });
                }
                _ => text.push(c),
            }
        }
        Err(Fault::new(offset, "this quote is not closed on its line"))
    }

    /// An atom that ends at the first single quote after which `follows` holds. PyDelphin escapes
    /// nothing, so only what follows tells the end of `'rock 'n' roll'`.
    pub fn atom_before(
        &mut self,
        what: &str,
        follows: fn(Self) -> bool,
    ) -> Result<Word<'t>, Fault> {
        let (rest, offset) = (self.rest(), self.offset);
        let Some(inside) = rest.strip_prefix('\'') else { return self.atom(what) };
        let after = |end: usize| Self { offset: offset + end + 2, ..*self };
        let mut quotes = inside.match_indices(['\'', '\n']).take_while(|it| it.1 != "\n");
        let Some((end, _)) = quotes.find(|&(end, _)| follows(after(end))) else {
            return self.atom(what);
        };
        *self = after(end);
        let text = unescaped(&inside[..end]).map_or(inside[..end].into(), Cow::Owned);
        Ok(Word { text, offset, quoted: true })
    }

    /// Reads elements up to `close`. Commas between them are optional.
    pub fn list<T>(
        &mut self,
        close: char,
        mut element: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut elements = Vec::new();
        while !self.eat(close) {
            if self.rest().is_empty() {
                return Err(self.expected(&format!("`{close}`")));
            }
            elements.push(element(self)?);
            self.eat(',');
        }
        Ok(elements)
    }
}

/// Whether a backslash before this text escapes a quote, and does not end its atom.
fn escapes_quote(text: &str) -> bool {
    text.strip_prefix('\'').is_some_and(|more| more.matches(['\'', '\n']).next() == Some("'"))
}

/// The inside of a Prolog atom without its escapes, or `None` if it is not escaped throughout.
fn unescaped(inside: &str) -> Option<String> {
    let (mut text, mut chars) = (String::new(), inside.chars());
    while let Some(c) = chars.next() {
        text.push(match c {
            '\'' | '\\' => chars.next().filter(|&next| next == '\'' || next == c)?,
            _ => c,
        });
    }
    Some(text)
}
