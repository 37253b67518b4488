//! Parsing a sheet: all readings or the best ones, within what is already annotated.

use valenz_solver::{Limits, SearchTree, SpaceStatus, Statistics, Stop};
use valenz_text::Error;

use super::Sheet;
use super::given::Obstacle;
use super::rated::Rating;
use crate::grammar::Grammar;
use crate::search::best::{Constraints, Direct, EdgeScores, Goal, Ranking, Task};
use crate::search::given::Fact;
use crate::search::{Parse, Parser, Reading};

/// What to find for a [`Sheet`], and how to write it. The default is all readings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// So many analyses, best first. The grammar must [be able to rank](crate::Grammar::can_rank),
    /// or there must be `scores`.
    pub best: Option<usize>,
    /// Edge scores to use instead of the grammar's.
    pub scores: Option<EdgeScores>,
    /// With `best`: the best tree, whatever the grammar says of it.
    pub unconstrained: bool,
    /// With `best`: only readings of the strict grammar.
    pub strict: bool,
    /// The HEAD, DEPREL, UPOS and FEATS that are filled in are constraints.
    pub keep: bool,
    /// The columns are those of Universal Dependencies, by the grammar's table `[ud]`.
    pub ud: bool,
}

/// A ranking's budget has so many nodes, and more for each reading. The model of a grammar with
/// costs is far larger, and its best tree comes early or not at all. Trained scores lead straight to it.
const NODES: [u64; 2] = [10_000, 500];
const NODES_WITH_COSTS: [u64; 2] = [300, 200];
const NODES_WITH_COSTS_AND_SCORES: [u64; 2] = [0, 200];
/// Beyond this many words, nodes are dearer, and there are fewer of them.
const USUAL_WORDS: u64 = 40;

impl Request {
    /// So many search nodes nearly always find the best trees of a sheet, and mostly prove them.
    pub fn budget(&self, grammar: &Grammar, sheet: &Sheet) -> u64 {
        let (best, words) = (self.best.unwrap_or(1) as u64, sheet.rows.len() as u64);
        let has_costs = grammar.syntax.costs.are_given() && self.scores.is_none();
        let [nodes, more] = match has_costs {
            true if grammar.scores.is_some() => NODES_WITH_COSTS_AND_SCORES,
            true => NODES_WITH_COSTS,
            false => NODES,
        };
        let nodes = more.saturating_mul(best).saturating_add(nodes);
        nodes / USUAL_WORDS.max(words) * USUAL_WORDS + 2 * words
    }
}

/// The readings that a [`Request`] asks for.
pub struct Annotations<'p, 's> {
    source: Source<'p, 's>,
    obstacle: Option<Obstacle>,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each sentence")]
enum Source<'p, 's> {
    Ranked(Ranking<'s>),
    Listed(Listing<'p, 's>),
}

struct Listing<'p, 's> {
    parse: Parse<'p, 's>,
    /// What remains to be checked on exported trees.
    facts: Vec<Fact>,
    /// The fewest of them that a reading has missed.
    missed: Option<Vec<usize>>,
}

impl<'g> Parser<'g> {
    /// Parses a sheet of this parser's grammar. It fails on a HEAD or a score that names no word.
    pub fn annotate<'p, 's>(
        &'p mut self,
        sheet: &'s Sheet,
        request: &Request,
        limits: Limits,
    ) -> Result<Annotations<'p, 's>, Error>
    where
        'g: 's,
    {
        let exported = request.ud && self.grammar.ud.is_some();
        let facts = match request.keep.then(|| sheet.facts(self.grammar, exported)).transpose()? {
            None => Vec::new(),
            Some(Ok(facts)) => facts,
            Some(Err(obstacle)) => {
                return Ok(Annotations {
                    source: Source::Ranked(Ranking::default()),
                    obstacle: Some(obstacle),
                });
            }
        };
        if request.best.is_some() {
            if request.scores.is_none() && !self.grammar.can_rank() {
                return Err(Error::new("the grammar has no weights, and there are no scores"));
            }
            let constraints = match (request.unconstrained, request.strict) {
                (true, _) => Constraints::None,
                (false, true) => Constraints::Strict,
                (false, false) => Constraints::Graded,
            };
            let ranking = self.best(sheet, (request, constraints), &facts, &limits)?;
            let blocked = ranking.is_refuted && !facts.is_empty();
            let obstacle = blocked.then(|| sheet.conflict(self, &facts, &limits)).flatten();
            return Ok(Annotations { source: Source::Ranked(ranking), obstacle });
        }
        let blocked = !facts.is_empty() && {
            let mut parse = self.parse_within(sheet, &facts, limits.clone());
            !parse.advance() && parse.is_complete()
        };
        let obstacle = blocked.then(|| sheet.conflict(self, &facts, &limits)).flatten();
        let parse = self.parse_within(sheet, &facts, limits);
        let facts = if exported { facts } else { Vec::new() };
        Ok(Annotations { source: Source::Listed(Listing { parse, facts, missed: None }), obstacle })
    }

    pub(super) fn best<'s>(
        &mut self,
        sheet: &'s Sheet,
        (request, constraints): (&Request, Constraints),
        facts: &[Fact],
        limits: &Limits,
    ) -> Result<Ranking<'s>, Error>
    where
        'g: 's,
    {
        let (grammar, sentence) = (self.grammar, &sheet.sentence);
        let wanted = request.best.unwrap_or(1).max(1);
        let goal = Goal { wanted, by_scored_tree: false, constraints };
        let keeps_export = request.keep && request.ud && grammar.ud.is_some();
        let trained = if request.scores.is_some() { None } else { grammar.scores()? };
        let Some(scores) = grammar.ud.as_ref().zip(trained) else {
            if keeps_export {
                return Err(Error::new("only trained scores can rank within exported annotation"));
            }
            let scorer =
                &Direct::new(self, (&sheet.record, sentence), request.scores.as_ref(), facts)?;
            let task =
                |constraints| Task { sentence, scorer, facts, goal: Goal { constraints, ..goal } };
            // Another parser's scores have a scale of their own, so no cost gives way to them.
            let has_costs = constraints == Constraints::Graded && grammar.syntax.costs.are_given();
            let strict = (has_costs && request.scores.is_some())
                .then(|| self.rank(sentence, &task(Constraints::Strict), limits))
                .filter(|strict| !strict.readings.is_empty());
            return Ok(strict.unwrap_or_else(|| self.rank(sentence, &task(constraints), limits)));
        };
        if sentence.words.is_empty() && (request.strict || sheet.record.words.is_empty()) {
            return Ok(Ranking { is_refuted: true, ..Ranking::default() });
        }
        let scorer = &Rating::new(grammar, scores, sheet, keeps_export.then_some(facts));
        let (facts, goal) =
            (if keeps_export { &[] } else { facts }, Goal { by_scored_tree: request.ud, ..goal });
        let mut ranking = match sentence.words.is_empty() {
            true => Ranking::of_marks(grammar, sentence),
            false => self.rank(sentence, &Task { sentence, scorer, facts, goal }, limits),
        };
        for reading in ranking.readings.iter_mut().filter(|_| request.ud) {
            let exported = reading.rank.as_ref().map(|rank| scorer.record(reading, rank, request));
            if let Some(rank) = &mut reading.rank {
                rank.exported = exported;
            }
        }
        Ok(ranking)
    }

    fn parse_within<'p, 's>(
        &'p mut self,
        sheet: &'s Sheet,
        facts: &[Fact],
        limits: Limits,
    ) -> Parse<'p, 's>
    where
        'g: 's,
    {
        let (model, mut space) = self.model(&self.grammar.syntax, &sheet.sentence, None, &limits);
        for fact in facts {
            if space.status_within(&limits) != SpaceStatus::Failed {
                let formula = fact.formula(&model, &mut space);
                space.post(formula);
            }
        }
        let search = self.search(&model, space).limits(limits);
        self.finish(model, search)
    }
}

impl<'p, 's> From<Parse<'p, 's>> for Annotations<'p, 's> {
    fn from(parse: Parse<'p, 's>) -> Self {
        Self {
            source: Source::Listed(Listing { parse, facts: Vec::new(), missed: None }),
            obstacle: None,
        }
    }
}

impl Annotations<'_, '_> {
    /// Finds the next reading, and tells whether there was one. It builds none if it need not.
    pub fn advance(&mut self) -> bool {
        match &mut self.source {
            Source::Listed(listing) if listing.facts.is_empty() => listing.parse.advance(),
            _ => self.next().is_some(),
        }
    }

    /// Like [`Parse::explore`]. A ranking is several searches, and has no tree.
    pub fn explore(self, readings: Option<u64>) -> Option<SearchTree> {
        match self.source {
            Source::Ranked(_) => None,
            Source::Listed(listing) => Some(listing.parse.explore(readings)),
        }
    }

    /// The search so far.
    pub fn statistics(&self) -> Statistics {
        match &self.source {
            Source::Ranked(ranking) => ranking.statistics,
            Source::Listed(listing) => listing.parse.statistics(),
        }
    }

    /// The limit that cut the search short, if one did.
    pub fn stopped(&self) -> Option<Stop> {
        match &self.source {
            Source::Ranked(ranking) => ranking.stopped,
            Source::Listed(listing) => listing.parse.stopped(),
        }
    }

    /// Whether candidates were dropped for want of room, so that a better reading may exist.
    pub fn is_pruned(&self) -> bool {
        matches!(&self.source, Source::Ranked(ranking) if ranking.is_pruned)
    }

    /// Whether the best tree is [relaxed](Reading::is_relaxed).
    pub fn is_relaxed(&self) -> bool {
        matches!(&self.source, Source::Ranked(ranking) if ranking.is_relaxed)
    }

    /// Whether every reading has been found, or the best ones are proven to be the best.
    pub fn is_complete(&self) -> bool {
        match &self.source {
            Source::Ranked(ranking) => ranking.stopped.is_none() && !ranking.is_pruned,
            Source::Listed(listing) => listing.parse.is_complete(),
        }
    }

    /// Once the readings are used up: why the annotation that was to be kept allowed none.
    pub fn obstacle(&self) -> Option<Obstacle> {
        let Source::Listed(listing) = &self.source else { return self.obstacle.clone() };
        let missed =
            listing.missed.as_ref().filter(|missed| !missed.is_empty() && self.is_complete());
        let Some(missed) = missed else { return self.obstacle.clone() };
        let facts = missed.iter().map(|&index| &listing.facts[index]);
        Some(Obstacle::of("no reading fits the annotation; the nearest lacks", facts))
    }
}

impl<'s> Iterator for Annotations<'_, 's> {
    type Item = Reading<'s>;

    fn next(&mut self) -> Option<Reading<'s>> {
        let Listing { parse, facts, missed, .. } = match &mut self.source {
            Source::Ranked(ranking) => return ranking.readings.pop(),
            Source::Listed(listing) => listing,
        };
        parse.find(|reading| {
            let Some(mapping) = reading.grammar.ud.as_ref().filter(|_| !facts.is_empty()) else {
                return true;
            };
            let tree = mapping.convert(reading);
            let misses: Vec<_> =
                (0..facts.len()).filter(|&index| !facts[index].fits(&tree)).collect();
            let fits = misses.is_empty();
            if missed.as_ref().is_none_or(|fewest| misses.len() < fewest.len()) {
                *missed = Some(misses);
            }
            fits
        })
    }
}
