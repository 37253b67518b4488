//! A constraint in other words: clauses and linear inequalities on facts and integers.

use smallvec::SmallVec;

use super::literals::{Literal, Literals};
use crate::{Bits, BoolVar, Decision, Domains, IntSet, IntVar, SetVar};

/// A row has no more terms than this for one set or integer,
const MOST_VALUES: u64 = 1 << 12;
/// and its terms add up to less than this in size.
const TOO_LARGE: u128 = 1 << 50;

/// What a sum adds up. A fact counts as 1 if it holds, and else as 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Quantity<F = Decision> {
    Int(IntVar),
    Fact(F),
}

impl From<IntVar> for Quantity {
    fn from(x: IntVar) -> Self {
        Self::Int(x)
    }
}

impl From<Decision> for Quantity {
    fn from(fact: Decision) -> Self {
        Self::Fact(fact)
    }
}

pub(super) type Clause = SmallVec<[Literal; 4]>;

/// `low ≤ Σ factor · quantity ≤ high`. All quantities are open, and a fact's factor is positive.
#[derive(Clone)]
pub(super) struct Row {
    pub terms: Vec<(i128, Quantity<Literal>)>,
    pub low: i128,
    pub high: i128,
}

/// What has been said.
#[derive(Default)]
pub(super) struct Statements {
    pub clauses: Vec<Clause>,
    pub sums: Vec<Row>,
    /// Booleans, each with the fact that it stands for.
    pub aliases: Vec<(Literal, Literal)>,
}

/// Takes what [`Propagator::restate`](crate::Propagator::restate) says. Each method tells whether
/// it has kept all of that.
pub struct Rows<'a> {
    pub(crate) root: &'a Domains,
    pub(super) literals: &'a mut Literals,
    /// Whether statements are wanted that cannot replace their propagator.
    pub(crate) is_relaxing: bool,
    pub(super) said: Statements,
    /// Nothing is said where one of these holds.
    exceptions: Clause,
}

impl<'a> Rows<'a> {
    pub(super) fn new(root: &'a Domains, literals: &'a mut Literals, is_relaxing: bool) -> Self {
        Self { root, literals, is_relaxing, said: Statements::default(), exceptions: Clause::new() }
    }

    /// The literal of an open fact, or else its truth.
    fn literal(&mut self, fact: Decision) -> Result<Literal, bool> {
        fact.truth(self.root).map_or_else(|| Ok(self.literals.of(fact)), Err)
    }

    /// One of the facts holds.
    pub(crate) fn any_of(&mut self, facts: impl IntoIterator<Item: Into<Decision>>) -> bool {
        let mut clause = Clause::new();
        for fact in facts {
            match self.literal(fact.into()) {
                Ok(literal) => clause.push(literal),
                Err(true) => return true,
                Err(false) => {}
            }
        }
        self.clause(clause)
    }

    fn clause(&mut self, mut clause: Clause) -> bool {
        clause.extend_from_slice(&self.exceptions);
        self.said.clauses.extend(simplified(clause));
        true
    }

    /// `a ⇔ b`
    pub(crate) fn equivalent(&mut self, a: Decision, b: Decision) -> bool {
        self.any_of([!a, b]) && self.any_of([a, !b])
    }

    /// `b ⇔ fact`, so that other statements may have the fact for the Boolean.
    pub(crate) fn stands_for(&mut self, b: BoolVar, fact: Decision) -> bool {
        if let (Ok(b), Ok(fact), []) =
            (self.literal(b.into()), self.literal(fact), &*self.exceptions)
        {
            self.said.aliases.push((b, fact));
        }
        self.equivalent(b.into(), fact)
    }

    pub(crate) fn is_unconditional(&self) -> bool {
        self.exceptions.is_empty()
    }

    /// `b ⇒` what `state` says.
    pub(crate) fn when(&mut self, b: BoolVar, state: impl FnOnce(&mut Self) -> bool) -> bool {
        match self.literal(b.into()) {
            Ok(literal) => {
                self.exceptions.push(!literal);
                (state(self), self.exceptions.pop()).0
            }
            Err(holds) => !holds || state(self),
        }
    }

    /// The opposite of what `state` says, if that is one inequality.
    pub(crate) fn not(&mut self, state: impl FnOnce(&mut Rows) -> bool) -> bool {
        let mut inner = Rows::new(self.root, self.literals, false);
        let is_whole = state(&mut inner);
        let Statements { clauses, sums, .. } = inner.said;
        match (&clauses[..], &sums[..]) {
            _ if !is_whole => false,
            ([clause], []) => clause.iter().all(|&it| self.clause([!it].into_iter().collect())),
            (units, []) if units.iter().all(|it| it.len() == 1) => {
                self.clause(units.iter().map(|it| !it[0]).collect())
            }
            ([], [Row { terms, low, high }]) => match self.extent(terms) {
                (least, most) if *low == least => self.row(terms.clone(), high + 1, most),
                (least, most) if *high == most => self.row(terms.clone(), least, low - 1),
                _ => false,
            },
            _ => false,
        }
    }

    /// `low ≤ Σ factor · quantity ≤ high`
    pub(crate) fn within(
        &mut self,
        terms: impl IntoIterator<Item = (impl Into<i128>, impl Into<Quantity>)>,
        (low, high): (i128, i128),
    ) -> bool {
        let (root, mut open, mut constant, mut size) = (self.root, Vec::new(), 0, 0);
        for (factor, quantity) in terms {
            let (factor, quantity): (i128, _) = (factor.into(), quantity.into());
            let (min, max) = match quantity {
                Quantity::Int(x) => (root.min(x), root.max(x)),
                Quantity::Fact(_) => (0, 1),
            };
            let largest = min.unsigned_abs().max(max.unsigned_abs()).max(1);
            size = factor.unsigned_abs().saturating_mul(largest.into()).saturating_add(size);
            if size >= TOO_LARGE {
                return false;
            }
            let fact = match quantity {
                Quantity::Int(x) if max - min > 1 => {
                    open.push((factor, Quantity::Int(x)));
                    continue;
                }
                Quantity::Int(x) => Decision::Above(x, min),
                Quantity::Fact(fact) => fact,
            };
            constant += factor * i128::from(min) + factor.min(0);
            match self.literal(if factor < 0 { !fact } else { fact }) {
                Ok(literal) => open.push((factor.abs(), Quantity::Fact(literal))),
                Err(holds) => constant += factor.abs() * i128::from(holds),
            }
        }
        open.retain(|term| term.0 != 0);
        self.row(open, low.saturating_sub(constant), high.saturating_sub(constant))
    }

    /// The least and the greatest sum.
    fn extent(&self, terms: &[(i128, Quantity<Literal>)]) -> (i128, i128) {
        terms.iter().fold((0, 0), |(least, most), &(factor, quantity)| {
            let [a, b] = match quantity {
                Quantity::Int(x) => [self.root.min(x), self.root.max(x)].map(i128::from),
                Quantity::Fact(_) => [0, 1],
            };
            (least + (factor * a).min(factor * b), most + (factor * a).max(factor * b))
        })
    }

    /// States a sum by clauses if it is so simple, and else as it is.
    fn row(&mut self, terms: Vec<(i128, Quantity<Literal>)>, low: i128, high: i128) -> bool {
        let (least, most) = self.extent(&terms);
        let (low, high) = (low.max(least), high.min(most));
        if low > high {
            return self.clause(Clause::new());
        }
        let sides = [(low - least, false), (most - high, true)];
        let [above, below] = sides.map(|(need, negated)| as_clauses(&terms, need, negated));
        if let Some((above, below)) = above.zip(below) {
            return above.into_iter().chain(below).all(|clause| self.clause(clause));
        }
        if self.is_unconditional() {
            self.said.sums.push(Row { terms, low, high });
            return true;
        }
        // An exception makes up for all that a side needs.
        for (need, negated) in sides.into_iter().filter(|side| side.0 > 0) {
            let excuses = self.exceptions.iter().map(|&it| if negated { !it } else { it });
            let terms = terms.iter().copied().chain(excuses.map(|it| (need, Quantity::Fact(it))));
            let added = need * self.exceptions.len() as i128;
            let (low, high) = if negated { (least, high + added) } else { (low, most + added) };
            self.said.sums.push(Row { terms: terms.collect(), low, high });
        }
        true
    }

    /// The values of `x`, unless they are too many.
    pub(crate) fn values(&self, x: IntVar) -> Option<IntSet> {
        (self.root.size(x) <= MOST_VALUES).then(|| self.root.domain(x))
    }

    /// The elements that some of the sets may have, unless they are too many.
    pub(crate) fn elements(&self, sets: &[SetVar]) -> Option<IntSet> {
        let all = sets.iter().fold(IntSet::default(), |all, &set| all.or(&self.root.upper(set)));
        (all.len() <= MOST_VALUES).then_some(all)
    }

    /// What `state` says of each element. It replaces no propagator on several open sets, which
    /// is faster on their words.
    pub(crate) fn each_element(
        &mut self,
        sets: &[SetVar],
        mut state: impl FnMut(&mut Self, i64) -> bool,
    ) -> bool {
        let is_single = sets.iter().filter(|&&set| !self.root.is_fixed(set)).count() <= 1;
        let all = (is_single || self.is_relaxing).then(|| self.elements(sets)).flatten();
        all.is_some_and(|all| all.iter().all(|e| state(self, e))) && is_single
    }
}

/// A clause without repetitions, unless it always holds.
pub(super) fn simplified(mut clause: Clause) -> Option<Clause> {
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

/// That the facts of a sum, or their negations, weigh `need` at least, if that takes one or all.
fn as_clauses(
    terms: &[(i128, Quantity<Literal>)],
    need: i128,
    negated: bool,
) -> Option<Vec<Clause>> {
    if need == 0 {
        return Some(Vec::new());
    }
    let literals = terms.iter().map(|term| match term.1 {
        Quantity::Fact(literal) => Some(if negated { !literal } else { literal }),
        Quantity::Int(_) => None,
    });
    let (literals, weights) = (literals.collect::<Option<Clause>>()?, terms.iter().map(|it| it.0));
    match (weights.clone().min()?, weights.sum::<i128>()) {
        (lightest, _) if lightest >= need => Some(vec![literals]),
        (lightest, all) if all - lightest < need => {
            Some(literals.into_iter().map(|it| [it].into_iter().collect()).collect())
        }
        _ => None,
    }
}
