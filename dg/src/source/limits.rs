//! How large a grammar may be. `docs/limits.md` lists the same figures.

use super::document::{At, Result};

/// A greatest number, and what it counts.
#[derive(Clone, Copy)]
pub(crate) struct Limit(pub usize, &'static str);

pub(crate) const INCLUDE_DEPTH: Limit = Limit(32, "levels of includes");
pub(crate) const FILES: Limit = Limit(1_000, "files");
pub(crate) const BYTES: Limit = Limit(64 << 20, "bytes in all of a grammar's files");
pub(crate) const NESTING: Limit = Limit(100, "levels of nesting");
pub(crate) const TUPLES: Limit = Limit(16_384, "agreement tuples");
pub(crate) const NAMES: Limit = Limit(4_096, "names in one list");
pub(crate) const FEATURES: Limit = Limit(256, "features or dimensions");
pub(crate) const ATOMS: Limit = Limit(500_000, "parts of conditions, with named ones written out");
pub(crate) const ALTERNATIVES: Limit = Limit(2_000, "alternatives in one description");
pub(crate) const ALL_ALTERNATIVES: Limit = Limit(500_000, "alternatives in all descriptions");
pub(crate) const COMBINATIONS: Limit =
    Limit(100_000, "combinations of a row's and a form's entries");
pub(crate) const STEMS: Limit = Limit(500, "stems in one paradigm");
pub(crate) const SLOTS: Limit = Limit(2_000, "forms in one paradigm");
pub(crate) const FORM_BYTES: Limit = Limit(1_000, "bytes in the alternatives of a stem or form");
pub(crate) const CONTEXT: Limit = Limit(60, "letters in a rule's context");
pub(crate) const FORMS: Limit = Limit(10_000_000, "word forms");
pub(crate) const LEXICON_BYTES: Limit = Limit(256 << 20, "bytes in all word forms");

impl Limit {
    pub fn check(self, count: usize, at: At) -> Result<()> {
        let Self(most, what) = self;
        if count > most {
            return Err(at.mistake(format!("more than {most} {what}, which is the limit")));
        }
        Ok(())
    }
}
