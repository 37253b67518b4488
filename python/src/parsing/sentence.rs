//! A sentence that its grammar has looked up.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::prelude::*;
use valenz_dg::{Grammar, Request, Sheet};
use valenz_text::Error;

/// All that readings borrow from, and what they need to be written out later.
pub struct Subject {
    pub grammar: Arc<Grammar>,
    pub request: Request,
    pub text: String,
    /// In its batch, from 1.
    pub number: u64,
    words: Words,
}

/// A sheet costs more, so only a ranking and a weighted grammar begin with one.
enum Words {
    Plain(valenz_dg::Sentence),
    Sheet(Box<Sheet>),
}

impl Subject {
    pub fn new(
        grammar: &Arc<Grammar>,
        request: &Request,
        text: &str,
        number: u64,
        needs_sheet: bool,
    ) -> Result<Arc<Self>, Error> {
        if text.trim().is_empty() {
            return Err(Error::new("the sentence is empty"));
        }
        let words = match needs_sheet || grammar.is_weighted() {
            true => Words::Sheet(Box::new(grammar.sheet(&on_one_line(text))?)),
            false => Words::Plain(grammar.sentence(&on_one_line(text))?),
        };
        let (grammar, request) = (grammar.clone(), request.clone());
        Ok(Arc::new(Self { grammar, request, text: text.into(), number, words }))
    }

    pub fn sentence(&self) -> &valenz_dg::Sentence {
        match &self.words {
            Words::Plain(sentence) => sentence,
            Words::Sheet(sheet) => sheet.sentence(),
        }
    }

    pub fn sheet(&self) -> Option<&Sheet> {
        if let Words::Sheet(sheet) = &self.words { Some(sheet) } else { None }
    }

    /// Lends its sheet, which is made now if there is none.
    pub fn with_sheet<T>(&self, read: impl FnOnce(&Sheet) -> T) -> Result<T, Error> {
        match self.sheet() {
            Some(sheet) => Ok(read(sheet)),
            None => self.grammar.sheet(&on_one_line(&self.text)).map(|sheet| read(&sheet)),
        }
    }
}

/// Line breaks and tabs become spaces, one for one, so that spans and CoNLL-U stay right.
pub fn on_one_line(text: &str) -> Cow<'_, str> {
    const BREAKS: [char; 3] = ['\n', '\r', '\t'];
    if text.contains(BREAKS) { text.replace(BREAKS, " ").into() } else { text.into() }
}

#[pyclass(frozen, module = "valenz._native")]
pub struct Sentence(pub(super) Arc<Subject>);

#[pymethods]
impl Sentence {
    fn text(&self) -> &str {
        &self.0.text
    }

    fn words(&self) -> Vec<&str> {
        self.0.sentence().words().collect()
    }

    fn spans(&self) -> Vec<(usize, usize)> {
        self.0.sentence().spans().iter().map(|span| (span.start, span.end)).collect()
    }

    fn unknown(&self) -> Vec<&str> {
        self.0.sentence().unknown().collect()
    }

    fn guessed(&self) -> Vec<&str> {
        self.0.sentence().guessed().collect()
    }
}
