//! The search tree of a sentence, for `--explore` and for HTML.

use std::num::NonZero;
use std::path::Path;

use valenz_dg::{Parser, Request};
use valenz_report::Analysis;
use valenz_solver::SearchTree;
use valenz_text::Error;

use super::Job;
use super::input::Input;
use crate::batch::Feed;

impl Job<'_> {
    /// Runs the search once more and records it. A ranking is many searches, so it has no tree.
    pub(super) fn search_tree(
        &self,
        analysis: &Analysis,
        readings: Option<u64>,
    ) -> Option<SearchTree> {
        let (mut parser, limits) = (self.parser(), self.args.limits.start());
        match analysis.sheet.zip(self.request.as_ref()) {
            None => Some(parser.parse(analysis.sentence, limits).explore(readings)),
            Some((_, request)) if request.best.is_some() => None,
            Some((sheet, request)) => {
                parser.annotate(sheet, request, limits).ok()?.explore(readings)
            }
        }
    }

    pub(super) fn parser(&self) -> Parser<'_> {
        self.args
            .parser
            .parser(self.grammar)
            .fragments(self.fragments)
            .restrict(self.restriction.clone())
    }

    pub(super) fn save_search_tree(&self, analysis: &Analysis, path: &Path) -> Result<(), Error> {
        let tree = self.search_tree(analysis, self.args.max.map(NonZero::get));
        let tree = tree.ok_or_else(|| Error::new("the annotation is refuted before any search"))?;
        std::fs::write(path, tree.page(analysis.text))
            .map_err(|cause| Error::new(format!("cannot write {}: {cause}", path.display())))
    }
}

/// The input, if there is one search to explore.
pub(super) fn single(
    inputs: impl Feed<Input>,
    request: Option<&Request>,
) -> Result<Box<dyn Feed<Input>>, Error> {
    if request.is_some_and(|request| request.best.is_some()) {
        return Err(Error::new("--explore does not go with ranking, which is several searches"));
    }
    let inputs: Vec<_> = inputs.take(2).collect();
    if inputs.len() != 1 {
        return Err(Error::new("--explore takes a single sentence"));
    }
    Ok(Box::new(inputs.into_iter()))
}
