//! The scopes of a reading, for the page.

use serde_json::{Value, json};
use valenz_dg::Reading;
use valenz_dominance::{Chart, ChartLimit, Labels};

const LISTED: usize = 24;
/// Counting must be quick, since every drawn reading gets its scopes.
const SPLITS: u64 = 20_000;

/// The picture and the first formulas, or else a message.
pub(super) fn scopes(reading: &Reading) -> Value {
    let graph = match reading.scope(Labels::WithArguments) {
        Ok(graph) => graph,
        Err(lack) => return json!({ "formulas": [], "message": lack.message() }),
    };
    let chart = match Chart::new(&graph) {
        Ok(chart) => chart,
        Err(refusal) => return json!({ "formulas": [], "message": refusal.cause().to_string() }),
    };
    let mut limit = ChartLimit::default();
    limit.splits = SPLITS;
    let formulas: Vec<_> = chart.readings().take(LISTED).map(|one| one.to_string()).collect();
    let count = chart.count(limit).map_or_else(|_| "many".to_owned(), |count| count.to_string());
    let plural = if count == "1" { "" } else { "s" };
    let rest = if count == formulas.len().to_string() {
        String::new()
    } else {
        format!(", the first {LISTED} listed")
    };
    let message = format!("{count} scope reading{plural}{rest}");
    json!({ "svg": graph.svg().to_string(), "formulas": formulas, "message": message })
}
