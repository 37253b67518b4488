//! The scope readings of a tree.

use valenz_dg::{Limits, Reading};
use valenz_dominance::{Chart, ChartLimit, Labels};
use valenz_text::Error;

/// The splits that may be spent on saying how many readings there are. Ctrl-C waits for them.
const SPLITS_FOR_A_TOTAL: u64 = 2_000_000;

/// The first formulas, the number of all in decimal if it is known, and the constraint's picture.
pub type Scopes = (Vec<String>, Option<String>, String);

pub fn scopes(
    reading: &Reading,
    arguments: bool,
    max: Option<usize>,
    limits: &Limits,
) -> Result<Scopes, Error> {
    let graph =
        reading.scope(if arguments { Labels::WithArguments } else { Labels::Predicates })?;
    let chart = Chart::new(&graph).map_err(|refusal| Error::new(refusal.cause().to_string()))?;
    let listed = chart.readings().take(max.unwrap_or(usize::MAX));
    let listed = listed.take_while(|_| limits.expired().is_none());
    let formulas = listed.map(|formula| formula.to_string()).collect();
    let mut limit = ChartLimit::default();
    limit.splits = SPLITS_FOR_A_TOTAL;
    let total = chart.count(limit).ok().map(|total| total.to_string());
    Ok((formulas, total, graph.svg().to_string()))
}
