//! The tokens of conditions, agreement sets and descriptions.

use valenz_text::{Tokens, unquoted};

use super::document::{At, Mistake, Result, Text};
use super::limits;

/// The signs of more than one character.
const SIGNS: [(&str, &str); 2] = [("->", "->"), ("!=", "!=")];

/// Tokens that know their place in a grammar's files.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    whole: Text<'a>,
    tokens: Tokens<'a>,
    pub depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(whole: Text<'a>) -> Self {
        Self { whole, tokens: Tokens::new(whole.text, &SIGNS), depth: 0 }
    }

    /// Moves past the current token, and returns it.
    pub fn advance(&mut self) -> &'a str {
        self.tokens.advance()
    }

    /// The current token, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.tokens.peek()
    }

    /// The token that is `distance` after the current one.
    pub fn ahead(mut self, distance: usize) -> &'a str {
        (0..distance).for_each(|_| _ = self.advance());
        self.peek()
    }

    pub fn at(&self) -> At {
        At { offset: self.whole.at.offset + self.offset(), ..self.whole.at }
    }

    /// The offset of the current token, for [`Self::since`].
    pub fn offset(&self) -> usize {
        self.tokens.offset()
    }

    /// What has been consumed from an offset on.
    pub fn since(&self, offset: usize) -> &'a str {
        &self.tokens.consumed()[offset..]
    }

    /// Consumes this token if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        self.tokens.take(token)
    }

    pub fn need(&mut self, token: &str) -> Result<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Consumes a name, which may be in quotes.
    pub fn name(&mut self, what: &str) -> Result<Text<'a>> {
        let name = self.tokens.name().ok_or_else(|| self.expected(what))?;
        Ok(self.whole.part(unquoted(name)))
    }

    /// Checks that nothing is left where `what` could have followed.
    pub fn finish(&self, what: &str) -> Result<()> {
        if self.peek().is_empty() {
            Ok(())
        } else {
            Err(self.expected(&format!("{what} or the end")))
        }
    }

    pub fn expected(&self, what: &str) -> Mistake {
        self.at().mistake(self.tokens.expected(what))
    }

    /// Enters a nested construct. The caller lowers `depth` again.
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        limits::NESTING.check(self.depth, self.at())
    }
}
