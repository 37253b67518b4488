//! The best readings of a sentence, by branch and bound.
//!
//! A reading's score is the sum of those of its edges and tags. The best tree whatever the grammar
//! says is a **ceiling** for it. Each edge and tag has a **regret**: any tree with it stays at least
//! that far below the ceiling. So a search among the few candidates whose regret is within a margin
//! is exact if its results come within that margin of the ceiling. If they do not, the margin widens.

mod candidates;
mod external;
mod leaders;
mod regret;
mod round;
mod scorer;
#[cfg(test)]
mod tests;

use valenz_solver::{Limits, Statistics, Stop};
use valenz_text::Error;

use super::given::Fact;
use super::{Parser, Reading};
use crate::annotation::{Request, Sheet};
use crate::axioms::{Analysis, Edge};
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use candidates::{Candidates, Ceiling};
pub use external::EdgeScores;
use leaders::{Found, Leaders};
use scorer::Scorer;

/// Scores are whole numbers. This is one unit of a learned score.
const UNIT: i64 = 1_000_000;

/// What a ranked reading has beyond its tree.
#[derive(Clone)]
pub(crate) struct Rank {
    pub score: f64,
    /// It need not satisfy the grammar.
    pub relaxed: bool,
    /// By word, if the grammar is weighted.
    pub tags: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Ranking<'s> {
    /// The best is last.
    pub readings: Vec<Reading<'s>>,
    pub statistics: Statistics,
    pub stopped: Option<Stop>,
    pub is_pruned: bool,
    pub is_relaxed: bool,
    /// It is proven that the grammar admits no reading.
    pub is_refuted: bool,
}

pub(crate) fn rank<'s, 'g: 's>(
    parser: &mut Parser<'g>,
    sheet: &'s Sheet,
    request: &Request,
    facts: &[Fact],
    limits: &Limits,
) -> Result<Ranking<'s>, Error> {
    let (grammar, sentence) = (parser.grammar, &sheet.sentence);
    let scorer = Scorer::new(grammar, sheet, request.scores.as_ref(), facts, &parser.restriction)?;
    let Some(ceiling) = Ceiling::new(&scorer) else {
        return Ok(Ranking { is_refuted: true, ..Ranking::default() });
    };
    let mut leaders = Leaders::new(request.best.unwrap_or(1).max(1));
    let mut ranking = Ranking::default();
    if !request.unconstrained {
        ranking = widen(&ceiling, &mut leaders, |candidates, leaders, work| {
            round::search(parser, sentence, facts, candidates, leaders, limits.clone().after(work))
        });
    }
    let relaxed = leaders.is_empty();
    if relaxed {
        leaders.offer(unchecked(grammar, sentence, &ceiling));
    }
    let reading = |found| reading(grammar, sentence, found, scorer.scale, relaxed);
    ranking.readings = leaders.into_worst_first().map(reading).collect();
    // A relaxed tree may lack a required edge that any of several words could have.
    ranking.readings.retain(|reading| parser.restriction.allows(reading));
    ranking.is_relaxed = relaxed && !ranking.readings.is_empty();
    Ok(ranking)
}

/// Searches within ever wider margins, until the leaders are proven or a limit is reached.
fn widen<'s>(
    ceiling: &Ceiling,
    leaders: &mut Leaders,
    mut search: impl FnMut(&Candidates, &mut Leaders, &Statistics) -> (Statistics, Option<Stop>),
) -> Ranking<'s> {
    let (mut margin, mut statistics) = (0, Statistics::default());
    loop {
        let candidates = ceiling.candidates(margin);
        let (work, stopped) = search(&candidates, leaders, &statistics);
        statistics = statistics.plus(&work);
        // The margin that would settle the matter.
        let needed = leaders.bar().map_or(i64::MAX, |bar| ceiling.score - bar - 1);
        let is_pruned = candidates.is_cut;
        if stopped.is_some() || needed <= margin || candidates.is_all || is_pruned {
            let is_refuted = leaders.is_empty() && stopped.is_none() && !is_pruned;
            return Ranking { statistics, stopped, is_pruned, is_refuted, ..Ranking::default() };
        }
        margin = needed.min(margin + margin / 2 + 2 * UNIT);
    }
}

/// The ceiling as a reading, with each word's first entry.
fn unchecked(grammar: &Grammar, sentence: &Sentence, ceiling: &Ceiling) -> Found {
    let tree = &ceiling.edges;
    let edges = tree.iter().map(|edge| Edge { head: edge.parent, label: edge.label }).collect();
    let values = sentence.words.iter().map(|word| match word.form.entries.first() {
        Some(entry) => {
            entry.values.iter().map(|values| values.iter().next().unwrap_or(0)).collect()
        }
        None => vec![0; grammar.syntax.attributes.len()],
    });
    let analysis = Analysis {
        edges: [edges, Vec::new()],
        places: vec![0; tree.len()],
        entries: vec![0; tree.len()],
        values: values.collect(),
    };
    Found { score: ceiling.score, analysis, tags: ceiling.tags.iter().map(|tag| tag.0).collect() }
}

fn reading<'s>(
    grammar: &'s Grammar,
    sentence: &'s Sentence,
    found: Found,
    scale: f64,
    relaxed: bool,
) -> Reading<'s> {
    let Found { score, mut analysis, tags } = found;
    if let Some(weighted) = &grammar.weighted {
        for (values, &tag) in analysis.values.iter_mut().zip(&tags) {
            let pairs = values.iter_mut().zip(&weighted.tag_values[tag]);
            pairs.for_each(|(value, tagged)| *value = tagged.unwrap_or(*value));
        }
    }
    let mut reading = Reading::of(grammar, sentence, analysis);
    reading.rank = Some(Rank { score: score as f64 / scale, relaxed, tags });
    reading
}
