//! A repair, for those who show it.

use valenz_dg::{Explanation, Repair};

use crate::{Analysis, Answer};

impl Analysis<'_> {
    /// The repair of the sentence, if an explanation was asked for and has one.
    pub fn repair(&self) -> Option<&Repair> {
        self.answer.as_ref().and_then(Answer::explanation).and_then(Explanation::repair)
    }

    /// How many code points of the running text precede one of the sentence.
    pub fn offset_of(&self, at: usize) -> usize {
        self.offset + at + self.wide_breaks.partition_point(|&start| start <= at)
    }

    /// The line and the column, both from 1, of a code point of the sentence.
    pub fn place(&self, at: usize) -> (usize, usize) {
        let passed = self.breaks.partition_point(|&start| start <= at);
        let column = self.breaks[..passed].last().map_or(self.column + at, |start| at - start);
        (self.line + passed, column + 1)
    }
}
