//! The linear relaxation: all rows, with fractions for facts and integers.
//!
//! The simplex method only suggests how to add up the rows. That sum, a *cut*, is computed in
//! integers and holds whatever the factors are, so rounding cannot lose a solution.

mod cut;
mod program;
mod simplex;

use std::sync::Arc;

use cut::Cut;
use program::{Column, Program};
use simplex::Simplex;

use super::activity::Activity;
use super::journal::Journal;
use super::literals::{Literal, Literals};
use super::restatement::Aliases;
use super::rows::{Quantity, Rows, Statements};
use crate::search::objective::Objective;
use crate::{Decision, Domains, Store};

/// Visiting so many entries of a row costs about as much as running a propagator.
const ENTRIES_PER_RUN: usize = 64;
/// The simplex method stops after so many, for a look at the limits.
const ENTRIES_PER_TURN: usize = 1 << 22;
/// A value that is this close to an integer counts as one.
const INTEGRAL: f64 = 1e-4;
/// The weight of a fraction whose fact has had no part in recent conflicts.
const LEAST_WEIGHT: f64 = 1e-3;

/// What has come of solving the relaxation.
pub(super) enum Verdict {
    /// These true literals cannot all hold.
    Conflict(Vec<Literal>),
    /// It has narrowed a domain, or needs more time.
    Again,
    Solved,
}

#[derive(Clone)]
pub(super) struct Relaxation {
    program: Arc<Program>,
    simplex: Simplex,
    objective: Objective,
    /// Those that have inferred something on the path to the current node.
    cuts: Vec<Cut>,
    /// The least cost by propagation alone, and by the relaxation.
    floors: (f64, f64),
}

impl Relaxation {
    /// There is none if the rows are too large, or say nothing of the objective.
    pub fn new(
        rows: Rows,
        said: Statements,
        aliases: &Aliases,
        objective: Objective,
    ) -> Option<Self> {
        let root = rows.root;
        let program = Program::new(rows, said, aliases, objective.variable)?;
        let floor = objective.costs(root).0 as f64;
        let simplex = program.simplex(root, objective.sign());
        Some(Self {
            program: program.into(),
            simplex,
            objective,
            cuts: Vec::new(),
            floors: (floor, floor),
        })
    }

    /// What it has cost, in runs of a propagator.
    pub fn work(&self) -> u64 {
        (self.simplex.work / ENTRIES_PER_RUN) as u64
    }

    /// The part of the way from propagation's bound to this cost that it has covered.
    pub fn strength(&self, cost: i64) -> f64 {
        ((self.floors.1 - self.floors.0) / (cost as f64 - self.floors.0).max(1.0)).min(1.0)
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.program.columns.iter().filter_map(|&column| match column {
            Quantity::Fact(literal) => Some(literal),
            Quantity::Int(_) => None,
        })
    }

    /// Solves it within the present bounds, and propagates the cut.
    pub fn tighten(&mut self, journal: &mut Journal, store: &mut Store) -> Verdict {
        let columns = self.program.columns.iter();
        let bounds: Vec<_> = columns.map(|&it| bounds(it, &journal.literals, store)).collect();
        // The objective keeps its first bounds: at a later one, it would hide the reduced costs.
        let theirs = self.simplex.bounds.iter_mut().zip(&bounds).skip(1);
        theirs.for_each(|(theirs, &(min, max))| *theirs = (min as f64, max as f64));
        let (sign, ceiling) = (self.objective.sign() as f64, self.objective.costs(store).1 as f64);
        let outcome =
            self.simplex.solve(ENTRIES_PER_TURN, |values| sign * values[0] > ceiling + 0.1);
        if journal.decisions.is_empty() {
            self.floors.1 = self.floors.1.max(sign * self.simplex.values[0]);
            self.cuts.clear();
        }
        let (factors, constant) = self.program.add_up(&outcome.multipliers, &mut self.simplex.work);
        let terms = factors.into_iter().zip(&self.program.columns).zip(bounds);
        let terms = terms.map(|((factor, &column), bounds)| (factor, column, bounds));
        match Cut::propagate(
            terms.filter(|it| it.0 != 0),
            constant,
            self.cuts.len(),
            journal,
            store,
        ) {
            Err(conflict) => Verdict::Conflict(conflict),
            Ok(Some(cut)) => {
                self.cuts.push(cut);
                Verdict::Again
            }
            Ok(None) if outcome.is_final => Verdict::Solved,
            Ok(None) => Verdict::Again,
        }
    }

    /// The facts from which a cut has made one of its inferences.
    pub fn reason(&self, cut: u32, inference: u32) -> impl Iterator<Item = Decision> {
        self.cuts[cut as usize].reason(inference as usize)
    }

    pub fn backtrack(&mut self, level: usize) {
        self.cuts.truncate(self.cuts.partition_point(|cut| cut.level <= level));
    }

    /// A decision that rules out a fraction of the solution, or else one that follows the solution.
    /// Facts come before integers.
    pub fn choose(
        &self,
        literals: &Literals,
        domains: &Domains,
        activity: &Activity,
    ) -> Option<Decision> {
        let columns = self.program.columns.iter().zip(&self.simplex.values).skip(1);
        let options = columns.filter_map(|(&column, &value)| {
            let (min, max) = Some(bounds(column, literals, domains)).filter(|it| it.0 < it.1)?;
            let value = value.max(min as f64).min(max as f64);
            let (nearest, distance) = (value.round(), (value - value.round()).abs());
            Some(match (column, distance > INTEGRAL) {
                (Quantity::Fact(literal), true) => {
                    let weight = activity.share(literal) + LEAST_WEIGHT;
                    ((3, distance * weight), literals.fact(literal))
                }
                (Quantity::Int(x), true) => {
                    let down = Decision::AtMost(x, value.floor() as i64);
                    ((2, distance), if nearest < value { down } else { !down })
                }
                (Quantity::Fact(literal), false) => {
                    ((1, nearest), literals.fact(if nearest == 1.0 { literal } else { !literal }))
                }
                (Quantity::Int(x), false) => match nearest as i64 {
                    value if value < max => ((0, 0.0), Decision::AtMost(x, value)),
                    value => ((0, 0.0), Decision::Above(x, value - 1)),
                },
            })
        });
        options.reduce(|best, it| if it.0 > best.0 { it } else { best }).map(|it| it.1)
    }
}

fn bounds(column: Column, literals: &Literals, domains: &Domains) -> (i64, i64) {
    match column {
        Quantity::Int(x) => (domains.min(x), domains.max(x)),
        Quantity::Fact(it) => literals.truth(it).map_or((0, 1), |it| (it.into(), it.into())),
    }
}
