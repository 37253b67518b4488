//! Readings and searches that keep alive what they borrow from.
//!
//! A Python object has no lifetime. So each type here holds its [`Subject`] beside the value that
//! borrows from it, drops that value first, and lends it out for no longer than it lives itself.
#![allow(unsafe_code, reason = "safe Rust has no struct that borrows from its own field")]

use std::ptr::NonNull;
use std::sync::Arc;

use valenz_dg::{Limits, Parser, Reading};
use valenz_report::Analysis;
use valenz_text::Error;

use super::query::Query;
use super::sentence::Subject;

pub struct HeldReading {
    reading: Reading<'static>,
    subject: Arc<Subject>,
}

impl HeldReading {
    pub fn new(subject: &Arc<Subject>, reading: Reading) -> Self {
        assert!(std::ptr::eq(reading.sentence(), subject.sentence()), "it is another's reading");
        // SAFETY: A reading borrows its sentence and the grammar that looked that up. The subject
        // owns both, and they neither move nor change.
        let reading = unsafe { std::mem::transmute::<Reading<'_>, Reading<'static>>(reading) };
        Self { reading, subject: subject.clone() }
    }

    pub fn get(&self) -> &Reading<'_> {
        &self.reading
    }

    pub fn subject(&self) -> &Arc<Subject> {
        &self.subject
    }
}

pub struct HeldAnalysis {
    analysis: Analysis<'static>,
    _parser: LentParser,
    subject: Arc<Subject>,
}

/// A box that may move while its content is borrowed.
struct LentParser(NonNull<Parser<'static>>);

// SAFETY: It owns its parser, as a box would.
unsafe impl Send for LentParser where Parser<'static>: Send {}

impl Drop for LentParser {
    fn drop(&mut self) {
        // SAFETY: The pointer came from a box, and the analysis that borrowed it is gone.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl HeldAnalysis {
    pub fn new(query: &Query, subject: Arc<Subject>, limits: Limits) -> Result<Self, Error> {
        // SAFETY: The subject outlives the parser and the analysis, which alone get this reference.
        let lent: &'static Subject = unsafe { &*Arc::as_ptr(&subject) };
        let mut parser = LentParser(Box::leak(Box::new(query.parser(&lent.grammar)?)).into());
        // SAFETY: Nothing else touches the parser until the analysis is dropped.
        let analysis = query.analysis(unsafe { parser.0.as_mut() }, lent, None, limits)?;
        Ok(Self { analysis, _parser: parser, subject })
    }

    /// The closure must suit any lifetime, so nothing that it borrows can leave it.
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Analysis, &Arc<Subject>) -> T) -> T {
        work(&mut self.analysis, &self.subject)
    }
}
