//! The tokens of the small languages that stand inside a grammar's files.

/// A cursor over names, quoted names and signs. `#` starts a comment.
///
/// ```
/// let mut tokens = valenz_text::Tokens::new("a → 'b c' # why", &[("→", "->")]);
/// assert_eq!(tokens.name(), Some("a"));
/// assert!(tokens.take("->"));
/// assert_eq!(tokens.name(), Some("'b c'"));
/// assert_eq!(tokens.expected("`)`"), "expected `)`, found the end");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tokens<'a> {
    text: &'a str,
    signs: &'a [(&'a str, &'a str)],
    next: &'a str,
    start: usize,
    end: usize,
    consumed: usize,
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Tokens<'a> {
    /// Each of `signs` is a spelling and the token that it stands for. Any other sign is one
    /// character long.
    pub fn new(text: &'a str, signs: &'a [(&'a str, &'a str)]) -> Self {
        let mut tokens = Self { text, signs, next: "", start: 0, end: 0, consumed: 0 };
        tokens.advance();
        tokens
    }

    /// The next token, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.next
    }

    /// The byte at which the next token starts.
    pub fn offset(&self) -> usize {
        self.start
    }

    /// The text up to the end of the previous token.
    pub fn consumed(&self) -> &'a str {
        &self.text[..self.consumed]
    }

    /// Moves past the next token, and returns it.
    pub fn advance(&mut self) -> &'a str {
        self.consumed = self.end;
        let mut rest = self.text[self.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let sign = self.signs.iter().find(|(written, _)| rest.starts_with(written));
        let length = match (sign, rest.chars().next()) {
            (Some((written, _)), _) => written.len(),
            (_, None) => 0,
            (_, Some(c)) if is_name(c) => rest.find(|c| !is_name(c)).unwrap_or(rest.len()),
            (_, Some(quote @ ('"' | '\''))) => rest[1..].find(quote).map_or(1, |end| end + 2),
            (_, Some(c)) => c.len_utf8(),
        };
        self.start = self.text.len() - rest.len();
        self.end = self.start + length;
        std::mem::replace(&mut self.next, sign.map_or(&rest[..length], |(_, token)| token))
    }

    /// Consumes this token if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        let found = self.next == token;
        if found {
            self.advance();
        }
        found
    }

    /// Consumes a name if one comes next, and returns it with its quotes if it has any.
    pub fn name(&mut self) -> Option<&'a str> {
        let is_quoted = self.next.len() > 1 && self.next.starts_with(['"', '\'']);
        (is_quoted || self.next.starts_with(is_name)).then(|| self.advance())
    }

    /// Words the mistake that `what` does not come next.
    pub fn expected(&self, what: &str) -> String {
        match self.next {
            "" => format!("expected {what}, found the end"),
            token => format!("expected {what}, found `{token:.40}`"),
        }
    }
}

/// What stands between a name's quotes, or the name if it has none.
pub fn unquoted(name: &str) -> &str {
    let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(name)
}
