//! The tokens of formulas.

/// A byte offset in the formula, and the cause.
pub(crate) type Mistake = (usize, String);

/// Signs that have a second spelling or more than one character, and the spelling that we use.
const SIGNS: [(&str, &str); 14] = [
    ("->", "->"),
    ("=>", "->"),
    ("⇒", "->"),
    ("→", "->"),
    ("!=", "!="),
    ("≠", "!="),
    ("<=", "<="),
    ("≤", "<="),
    (">=", ">="),
    ("≥", ">="),
    ("∧", "&"),
    ("∨", "|"),
    ("¬", "!"),
    ("∈", "in"),
];

/// A cursor over names, quoted names and signs. `#` starts a comment.
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Empty at the end.
    pub next: &'a str,
    /// Where `next` starts.
    pub at: usize,
    end: usize,
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { text, next: "", at: 0, end: 0 };
        tokens.advance();
        tokens
    }

    /// Moves past the next token, and returns it.
    pub fn advance(&mut self) -> &'a str {
        let mut rest = self.text[self.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let sign = SIGNS.iter().find(|(written, _)| rest.starts_with(written));
        let length = match (sign, rest.chars().next()) {
            (Some((written, _)), _) => written.len(),
            (_, None) => 0,
            (_, Some(c)) if is_name(c) => rest.find(|c| !is_name(c)).unwrap_or(rest.len()),
            (_, Some(quote @ ('"' | '\''))) => rest[1..].find(quote).map_or(1, |end| end + 2),
            (_, Some(c)) => c.len_utf8(),
        };
        self.at = self.text.len() - rest.len();
        self.end = self.at + length;
        std::mem::replace(&mut self.next, sign.map_or(&rest[..length], |(_, ours)| ours))
    }

    /// Consumes this token if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        let found = self.next == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn need(&mut self, token: &str) -> Result<(), Mistake> {
        if self.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Consumes a name, with its quotes if it has any.
    pub fn name(&mut self, what: &str) -> Result<&'a str, Mistake> {
        let is_quoted = self.next.len() > 1 && self.next.starts_with(['"', '\'']);
        if is_quoted || self.next.starts_with(is_name) {
            return Ok(self.advance());
        }
        Err(self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Mistake {
        match self.next {
            "" => (self.at, format!("expected {what}, found the end")),
            token => (self.at, format!("expected {what}, found `{token:.40}`")),
        }
    }
}

pub(super) fn unquoted(name: &str) -> &str {
    if name.starts_with(['"', '\'']) { &name[1..name.len() - 1] } else { name }
}
