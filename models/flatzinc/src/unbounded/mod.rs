//! Integers that have no bounds, or bounds beyond the solver's range.
//!
//! The solver cuts such a domain off at `±MAX_INT`. What it then finds is a solution, but that it
//! finds no more proves nothing, unless one of two arguments holds:
//!
//! - the constraints imply bounds within the range;
//! - they are linear in what is still unbounded, so that if there is a solution, there is a small
//!   one (von zur Gathen and Sieveking, 1978).

mod interval;
mod reading;
mod rules;

use interval::{INFINITY, Interval};
use reading::{Reading, Shape, hull};
use rules::Slot;
use valenz_solver::{Bits, MAX_INT};

use crate::program::{Kind, Program, Sense, Term, VarId, representative};

/// Bounds can creep for ever, so inference stops after so many passes.
const MAX_PASSES: usize = 100;

/// What is known about the unbounded integers of a program.
#[derive(Clone, Default)]
pub struct Unbounded {
    reading: Reading,
    /// The variables for which the program implies no bounds within the range.
    pub variables: Vec<VarId>,
    /// The greatest size of a bound or a hole that is declared for one of them.
    declared: i128,
    objective: Option<(Sense, VarId)>,
}

impl Unbounded {
    /// Also gives the variables the bounds that the constraints imply.
    pub fn analyse(program: &mut Program) -> Self {
        let Program { variables, calls, goal, .. } = program;
        let is_wide = |id: VarId| {
            let variable = &variables[id];
            variable.kind == Kind::Int && variable.alias.is_none() && !hull(&variable.domain).fits()
        };
        let wide: Vec<VarId> = (0..variables.len()).filter(|&id| is_wide(id)).collect();
        if wide.is_empty() {
            return Self::default();
        }
        let bounds = variables.iter().map(|variable| hull(&variable.domain)).collect();
        let mut reading = Reading { bounds, variables: variables.len(), ..Reading::default() };
        for call in calls.iter() {
            let mut concerned = false;
            let mut visit = |id| concerned |= is_wide(representative(variables, id).id);
            call.arguments.iter().for_each(|term| term.each_variable(&mut visit));
            if concerned {
                reading.add(call, variables);
            }
        }
        let consistent = reading.infer();
        let mut unbounded = Self { reading, ..Self::default() };
        for id in wide {
            let (domain, bounds) = (&mut variables[id].domain, unbounded.reading.bounds[id]);
            let cut = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
            if consistent && !bounds.fits() {
                // Where a declared bound is beyond the range, a small solution respects it anyway.
                let lows = domain.ranges().map(|it| it.0).filter(|&low| low >= -MAX_INT);
                let highs = domain.ranges().map(|it| it.1).filter(|&high| high <= MAX_INT);
                let sizes = lows.chain(highs).map(|end| i128::from(end).abs());
                unbounded.declared = sizes.fold(unbounded.declared, i128::max);
                unbounded.variables.push(id);
            }
            *domain = domain.between(cut(bounds.low), cut(bounds.high));
            if !consistent {
                *domain = domain.between(1, 0);
            }
        }
        if let Some((sense, Term::Var(id))) = goal.objective {
            unbounded.objective = Some((sense, representative(variables, id).id));
        }
        unbounded
    }

    /// A size within the range such that, if there is a solution, there is one whose unbounded
    /// variables are no larger.
    pub fn sufficient_size(&self) -> Option<i64> {
        self.reading.sufficient_size(self.declared)
    }

    /// Whether the objective, if there is one, cannot improve for ever.
    pub fn has_optimum(&self) -> bool {
        self.objective.is_none_or(|(sense, id)| {
            let Interval { low, high } = self.reading.bounds[id];
            (if sense == Sense::Minimize { low } else { high }).abs() < INFINITY
        })
    }

    /// Whether a search of the solver's range that found nothing, or nothing beyond `best`, shows
    /// that there is nothing.
    pub fn is_conclusive(&self, best: Option<i64>) -> bool {
        if self.variables.is_empty() {
            return true;
        }
        let (mut reading, mut declared) = (self.reading.clone(), self.declared);
        if let (Some((sense, id)), Some(best)) = (self.objective, best.map(i128::from))
            && self.variables.contains(&id)
        {
            declared = declared.max(best.abs() + 1);
            reading.bounds[id] = reading.bounds[id].meet(match sense {
                Sense::Minimize => Interval::new(-INFINITY, best - 1),
                Sense::Maximize => Interval::new(best + 1, INFINITY),
            });
        }
        !reading.infer()
            || self.variables.iter().all(|&id| reading.bounds[id].fits())
            || reading.sufficient_size(declared).is_some()
    }
}

impl Reading {
    /// Narrows the bounds, and returns `false` if they contradict each other.
    fn infer(&mut self) -> bool {
        for _ in 0..MAX_PASSES {
            let rules = self.rules.iter().chain(self.rules.iter().rev());
            let changed = rules.fold(false, |changed, rule| rule.apply(&mut self.bounds) | changed);
            if !changed || self.bounds.iter().any(|bounds| bounds.is_empty()) {
                break;
            }
        }
        !self.bounds.iter().any(|bounds| bounds.is_empty())
    }

    /// `(n + 1)² · constant · Π weights`, which exceeds `n + 1` times any subdeterminant. Rows that
    /// only subtract one variable from another add nothing to a determinant, and have weight 1.
    fn sufficient_size(&self, declared: i128) -> Option<i64> {
        let is_loose = |&slot: &Slot| slot < self.variables && !self.bounds[slot].fits();
        let bounded = |slots: &[Slot]| {
            let sizes = slots.iter().filter(|x| !is_loose(x)).map(|&x| self.bounds[x].size());
            sizes.max().unwrap_or(0)
        };
        let mut count = (0..self.bounds.len()).filter(is_loose).count();
        let (mut constant, mut weights) = (declared, Vec::new());
        for shape in &self.shapes {
            let size = match shape {
                Shape::Sum(terms) => {
                    let (loose, rest): (Vec<_>, Vec<_>) =
                        terms.iter().partition(|it| is_loose(&it.1));
                    let difference = matches!(loose[..], [(1, _), (-1, _)] | [(-1, _), (1, _)]);
                    weights.extend(
                        (!difference).then(|| loose.iter().map(|it| it.0.abs()).sum::<i128>()),
                    );
                    let size = |(factor, x): (i128, Slot)| factor.abs() * self.bounds[x].size();
                    rest.into_iter().map(size).fold(0, i128::saturating_add)
                }
                Shape::Comparisons(slots, reach) => reach.saturating_add(3 * bounded(slots)),
                Shape::Sums(slots) => {
                    let loose = slots.iter().filter(|x| is_loose(x)).count();
                    weights.extend(std::iter::repeat_n(loose as i128, loose));
                    bounded(slots) * slots.len() as i128
                }
                Shape::Product(slots, _) if !slots.iter().any(is_loose) => 0,
                Shape::Product(slots @ [x, y, _], symmetric) => {
                    let known = [y, x].into_iter().take(1 + usize::from(*symmetric));
                    let factor =
                        known.filter(|it| !is_loose(it)).map(|&it| self.bounds[it].size()).min()?;
                    // A remainder has a quotient that is no variable of the program.
                    count += usize::from(!symmetric);
                    weights.push(factor + 2);
                    (factor + 2).saturating_mul(bounded(slots))
                }
                Shape::Power(slots) if !slots.iter().any(is_loose) => 0,
                Shape::Power([.., z]) if is_loose(z) => return None,
                Shape::Power(slots) => {
                    // Half of the exponent is no variable of the program.
                    count += 1;
                    weights.push(3);
                    3 * bounded(slots).max(64)
                }
                Shape::Nonlinear(slots) if slots.iter().any(is_loose) => return None,
                Shape::Nonlinear(_) => 0,
            };
            constant = constant.max(size);
        }
        weights.sort_unstable();
        let factors = weights.into_iter().rev().take(count).chain([count as i128 + 1; 2]);
        let size =
            factors.fold(constant.saturating_add(1), |size, it| size.saturating_mul(it.max(1)));
        i64::try_from(size).ok().filter(|&size| size <= MAX_INT)
    }
}
