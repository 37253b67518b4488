//! Finds a few given cells that no reading has together.

use valenz_solver::{BoolVar, Limits, Space, SpaceStatus};

use super::Sheet;
use super::given::Obstacle;
use crate::search::Parser;
use crate::search::given::Fact;

/// The search that one question about a set of facts may take.
const NODES: u64 = 300;

/// A weighted grammar admits nearly all edges, which are too many in a longer sentence.
const WEIGHTED_WORDS: usize = 80;

impl Obstacle {
    /// Names some facts, after the words `lead`.
    pub(super) fn of<'a>(lead: &str, facts: impl IntoIterator<Item = &'a Fact>) -> Self {
        let (mut words, cells): (Vec<_>, Vec<_>) =
            facts.into_iter().map(|fact| (fact.id, &*fact.cell)).unzip();
        words.dedup();
        Self { words, message: format!("{lead} {}", cells.join(" and ")) }
    }
}

impl Sheet {
    /// Given that no reading has all the facts: some that are enough for that. `None` if the
    /// sentence has no reading anyway.
    pub(super) fn conflict(
        &self,
        parser: &mut Parser,
        facts: &[Fact],
        limits: &Limits,
    ) -> Option<Obstacle> {
        const LEAD: &str = "the grammar has no reading with";
        if parser.grammar.is_weighted() && self.rows.len() > WEIGHTED_WORDS {
            return Some(Obstacle::of(LEAD, facts));
        }
        let (model, mut space) =
            parser.model(&parser.grammar.syntax, &self.sentence, None, &Limits::default());
        if space.status() == SpaceStatus::Failed {
            return None;
        }
        let switch = |fact: &Fact| {
            let formula = fact.formula(&model, &mut space);
            space.reify(formula)
        };
        let switches: Vec<_> = facts.iter().map(switch).collect();
        let fails = |space: &Space| {
            let mut search =
                parser.search(&model, space.clone()).limits(limits.clone().nodes(NODES));
            search.advance().is_none() && search.is_exhausted()
        };
        let mut culprits =
            by_insertion(&space, &switches, |space| space.status() == SpaceStatus::Failed)
                .or_else(|| by_insertion(&space, &switches, |space| fails(space)))
                .unwrap_or_else(|| (0..facts.len()).collect());
        culprits.sort_unstable();
        let facts = culprits.iter().map(|&index| &facts[index]);
        (!culprits.is_empty()).then(|| Obstacle::of(LEAD, facts))
    }
}

/// Turns switches on until the space fails. The last one is a culprit, and stays on for the next pass.
fn by_insertion(
    space: &Space,
    switches: &[BoolVar],
    fails: impl Fn(&mut Space) -> bool,
) -> Option<Vec<usize>> {
    let (mut base, mut culprits) = (space.clone(), Vec::new());
    while !fails(&mut base) {
        let mut trial = base.clone();
        let suspects = &switches[..culprits.last().copied().unwrap_or(switches.len())];
        let culprit = suspects.iter().position(|&switch| {
            trial.narrow(|store| store.decide(switch, true));
            fails(&mut trial)
        })?;
        base.narrow(|store| store.decide(switches[culprit], true));
        culprits.push(culprit);
    }
    Some(culprits)
}
