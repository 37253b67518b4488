//! The tokens of conditions, agreement sets and descriptions.

use super::document::{At, Mistake, Result, Text};
use super::limits;

/// A cursor over names, quoted texts and signs. `#` starts a comment.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    whole: Text<'a>,
    /// Empty at the end.
    token: &'a str,
    rest: &'a str,
    /// Where the previous token ended.
    consumed: usize,
    pub depth: usize,
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Scanner<'a> {
    pub fn new(whole: Text<'a>) -> Self {
        let mut scanner = Self { whole, token: "", rest: whole.text, consumed: 0, depth: 0 };
        scanner.advance();
        scanner
    }

    /// Moves past the current token, and returns it.
    pub fn advance(&mut self) -> &'a str {
        self.consumed = self.whole.text.len() - self.rest.len();
        let mut rest = self.rest.trim_start();
        while rest.starts_with('#') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let length = match rest.chars().next() {
            None => 0,
            Some(c) if is_name(c) => rest.find(|c| !is_name(c)).unwrap_or(rest.len()),
            Some(quote @ ('"' | '\'')) => rest[1..].find(quote).map_or(1, |end| end + 2),
            Some(_) if rest.starts_with("->") || rest.starts_with("!=") => 2,
            Some(c) => c.len_utf8(),
        };
        self.rest = &rest[length..];
        std::mem::replace(&mut self.token, &rest[..length])
    }

    pub fn peek(&self) -> &'a str {
        self.token
    }

    /// The token that is `distance` after the current one.
    pub fn ahead(mut self, distance: usize) -> &'a str {
        (0..distance).for_each(|_| _ = self.advance());
        self.token
    }

    pub fn at(&self) -> At {
        self.whole.part(self.token).at
    }

    /// The offset of the current token, for [`Self::since`].
    pub fn offset(&self) -> usize {
        self.at().offset - self.whole.at.offset
    }

    /// What has been consumed from an offset on.
    pub fn since(&self, offset: usize) -> &'a str {
        &self.whole.text[offset..self.consumed]
    }

    /// Consumes this token if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn need(&mut self, token: &str) -> Result<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Consumes a name, which may be in quotes.
    pub fn name(&mut self, what: &str) -> Result<Text<'a>> {
        let name = match self.token {
            token if token.starts_with(is_name) => token,
            token if token.starts_with(['"', '\'']) && token.len() > 1 => {
                &token[1..token.len() - 1]
            }
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(self.whole.part(name))
    }

    /// Checks that nothing is left where `what` could have followed.
    pub fn finish(&self, what: &str) -> Result<()> {
        if self.token.is_empty() {
            Ok(())
        } else {
            Err(self.expected(&format!("{what} or the end")))
        }
    }

    pub fn expected(&self, what: &str) -> Mistake {
        self.at().mistake(match self.token {
            "" => format!("expected {what}, found the end"),
            token => format!("expected {what}, found `{token:.40}`"),
        })
    }

    /// Enters a nested construct. The caller lowers `depth` again.
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        limits::NESTING.check(self.depth, self.at())
    }
}
