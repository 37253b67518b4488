//! A loaded grammar, with a copy of the user's files, so that it can be restored without them.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use valenz_dg::{BUILT_IN, Loader};
use valenz_text::{Error, Source, tidy};

use crate::errors::exception;
use crate::watch::{Watch, lock};

/// The texts and the files of trained weights, by their paths. Built-in files are left out.
type Files = (BTreeMap<OsString, String>, BTreeMap<OsString, Vec<u8>>);

#[pyclass(frozen, module = "valenz._native")]
pub struct Grammar {
    pub(super) loaded: Arc<valenz_dg::Grammar>,
    files: Arc<Mutex<Files>>,
}

#[pymethods]
impl Grammar {
    /// What is not among `files` is read from disk.
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        lexicons: Vec<PathBuf>,
        scores: Option<PathBuf>,
        guess: bool,
        max_words: usize,
        files: Files,
    ) -> PyResult<Self> {
        let given: Vec<_> = files.1.keys().cloned().collect();
        let files = Arc::new(Mutex::new(files));
        let (texts, weights) = (files.clone(), files.clone());
        let loader = Loader::new()
            .files(move |path| read_text(&texts, path))
            .score_files(move |path| read_weights(&weights, &given, path))
            .built_in_scores(valenz_lexicons::SCORES)
            .guess(guess)
            .max_words(max_words);
        let loader = lexicons.into_iter().fold(loader, Loader::lexicon);
        let loader = scores.into_iter().fold(loader, Loader::scores);
        let loaded = Watch::default().run(py, || loader.load(path))?.map_err(exception)?;
        Ok(Self { loaded: Arc::new(loaded), files })
    }

    /// The main file of a grammar that is given by its built-in name or its path.
    #[staticmethod]
    fn locate(grammar: PathBuf) -> PyResult<OsString> {
        let path = valenz_lexicons::locate(&grammar).map_err(exception)?;
        Ok(if is_built_in(&path) { path } else { std::path::absolute(path)? }.into())
    }

    fn files(&self, py: Python) -> PyResult<Files> {
        Watch::default().run(py, || {
            // A grammar with faulty scores can still parse, and so can its copy.
            let _ = (self.loaded.load_scores(), self.loaded.load_language_model());
            lock(&self.files).clone()
        })
    }

    fn can_rank(&self) -> bool {
        self.loaded.can_rank()
    }

    /// That of the scores, and that of the language model.
    fn credits(&self, py: Python) -> PyResult<[Option<&str>; 2]> {
        let read = || Ok([self.loaded.load_scores()?, self.loaded.load_language_model()?]);
        Watch::default().run(py, read)?.map_err(exception)
    }

    /// Where the sentences of running text begin and end, in code points.
    fn split(&self, py: Python, text: &str) -> PyResult<Vec<(usize, usize)>> {
        let watch = Watch::default();
        watch.run(py, || {
            let (mut bytes, mut chars) = (0, 0);
            let mut advance = |to: usize| {
                chars += text[std::mem::replace(&mut bytes, to)..to].chars().count();
                chars
            };
            let paragraphs = paragraphs(text).take_while(|_| !watch.is_interrupted());
            let sentences = paragraphs.flat_map(|paragraph| self.loaded.split(paragraph));
            let span = |sentence: &str| {
                let start = sentence.as_ptr().addr() - text.as_ptr().addr();
                (advance(start), advance(start + sentence.len()))
            };
            sentences.map(span).collect()
        })
    }
}

/// A blank line ends a paragraph.
fn paragraphs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut lines = text.split_inclusive('\n');
        let first = lines.next()?;
        let others = lines.take_while(|line| !tidy(line).trim().is_empty());
        let paragraph;
        (paragraph, text) = text.split_at(first.len() + others.map(str::len).sum::<usize>());
        Some(paragraph)
    })
}

fn is_built_in(path: &Path) -> bool {
    path.to_str().is_some_and(|path| path.starts_with(BUILT_IN))
}

fn read_text(files: &Mutex<Files>, path: &Path) -> Result<Source, Error> {
    let texts = &mut lock(files).0;
    if let Some(text) = texts.get(path.as_os_str()) {
        return Ok(Source::new(path.display().to_string(), text.clone()));
    }
    let source = valenz_lexicons::read(path)?;
    if !is_built_in(path) {
        texts.insert(path.into(), source.text().to_owned());
    }
    Ok(source)
}

fn read_weights(files: &Mutex<Files>, given: &[OsString], path: &Path) -> Result<Vec<u8>, Error> {
    let weights = &mut lock(files).1;
    // It was stored with its links resolved, which may be gone.
    let namesake = || given.iter().find(|other| Path::new(other).file_name() == path.file_name());
    if let Some(bytes) = weights.get(path.as_os_str()).or_else(|| weights.get(namesake()?)) {
        return Ok(bytes.clone());
    }
    let bytes = std::fs::read(path).map_err(|e| Error::io(path.display().to_string(), &e))?;
    weights.insert(path.into(), bytes.clone());
    Ok(bytes)
}
