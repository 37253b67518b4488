//! How much a constraint prunes.
//!
//! A test claims a [`Pruning`] for the whole constraint or, if that would be too much, for each of
//! some parts that it implies. A claim must hold after posting and after each of a series of random
//! decisions. No variable is repeated here.

use std::rc::Rc;

use rand::Rng;

use super::{Case, Harness, Values, Variables, describe};
use crate::{Bits, Domains, IntSet, Space, SpaceStatus};

/// What has a support at a fixpoint: some assignment that satisfies the constraint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pruning {
    /// Both bounds of each integer, with a support within the bounds of the other variables.
    Bounds,
    /// Both choices for each undecided element of a set, and integers as for `Bounds`.
    SetBounds,
    /// Each value of an integer, with a support within the domains, and sets as for `SetBounds`.
    Domains,
    /// As `SetBounds`, and both bounds of each set's size. Supports respect the sizes.
    Cardinalities,
}

type Predicate<'a> = Rc<dyn Fn(&Values) -> bool + 'a>;
type Test<'a> = Rc<dyn Fn(&Domains, &Variables) -> bool + 'a>;

#[derive(Clone)]
pub(super) struct Claim<'a> {
    pruning: Pruning,
    subject: Subject<'a>,
    condition: Test<'a>,
}

#[derive(Clone)]
enum Subject<'a> {
    Whole,
    Parts(Vec<Predicate<'a>>),
    Rule(Test<'a>),
}

impl<'a> Harness<'a> {
    /// Claims a strength for the whole constraint.
    pub fn prunes(self, pruning: Pruning) -> Self {
        self.claim(pruning, Subject::Whole)
    }

    /// Claims a strength for something that the constraint implies.
    pub fn prunes_part(self, pruning: Pruning, part: impl Fn(&Values) -> bool + 'a) -> Self {
        self.claim(pruning, Subject::Parts(vec![Rc::new(part)]))
    }

    /// Claims a strength for one such part for each key.
    pub fn prunes_each<K: Copy + 'a>(
        self,
        pruning: Pruning,
        keys: impl IntoIterator<Item = K>,
        part: impl Fn(K, &Values) -> bool + Clone + 'a,
    ) -> Self {
        let with = |key| {
            let part = part.clone();
            Rc::new(move |v: &Values| part(key, v)) as Predicate
        };
        self.claim(pruning, Subject::Parts(keys.into_iter().map(with).collect()))
    }

    /// Claims a strength for `≤` and for `≥`, which is how an equation prunes over the reals.
    pub fn prunes_both_ways<T: Ord>(
        self,
        pruning: Pruning,
        sides: impl Fn(&Values) -> Option<(T, T)> + Clone + 'a,
    ) -> Self {
        self.prunes_each(pruning, [false, true], move |up, v| {
            sides(v).is_some_and(|(a, b)| if up { a <= b } else { a >= b })
        })
    }

    /// Claims that every fixpoint passes a test, for rules that no consistency describes.
    pub fn leaves(self, test: impl Fn(&Domains, &Variables) -> bool + 'a) -> Self {
        self.claim(Pruning::Domains, Subject::Rule(Rc::new(test)))
    }

    /// Limits the last claim to the fixpoints that meet a condition.
    pub fn once(mut self, condition: impl Fn(&Domains, &Variables) -> bool + 'a) -> Self {
        self.claims.last_mut().unwrap().condition = Rc::new(condition);
        self
    }

    fn claim(mut self, pruning: Pruning, subject: Subject<'a>) -> Self {
        self.claims.push(Claim { pruning, subject, condition: Rc::new(|_, _| true) });
        self
    }

    /// `candidates` lists assignments within the domains of a case, with all that satisfy `holds`.
    #[track_caller]
    pub(super) fn check_claims(
        &self,
        tightness: f64,
        candidates: &dyn Fn(&Case) -> Vec<Values>,
        holds: &dyn Fn(&Values) -> bool,
        post: &dyn Fn(&mut Space, &Variables),
    ) {
        assert!(!self.claims.is_empty(), "the test does not say how much its constraint prunes");
        for (number, Claim { pruning, subject, condition }) in self.claims.iter().enumerate() {
            let parts: Vec<&dyn Fn(&Values) -> bool> = match subject {
                Subject::Whole => vec![holds],
                Subject::Parts(parts) => parts.iter().map(|part| &**part as _).collect(),
                Subject::Rule(_) => Vec::new(),
            };
            for round in 0..self.rounds {
                let mut case = self.draw(round, tightness, Some(*pruning));
                let mut left = if parts.is_empty() { Vec::new() } else { candidates(&case) };
                let (variables, all) = (case.variables.clone(), case.variables.all());
                post(&mut case.space, &variables);
                while case.space.status() != SpaceStatus::Failed {
                    let domains: &Domains = &case.space;
                    left.retain(|values| pruning.admits(domains, &variables, values));
                    let is_supported = |part: &&dyn Fn(&Values) -> bool| {
                        let supports: Vec<_> = left.iter().filter(|values| part(values)).collect();
                        pruning.is_reached(domains, &variables, &supports)
                    };
                    let is_met = || match subject {
                        Subject::Rule(test) => test(domains, &variables),
                        _ => parts.iter().all(is_supported),
                    };
                    assert!(
                        !condition(domains, &variables) || is_met(),
                        "claim {number} ({pruning:?}) fails in round {round}, at {:?}",
                        describe(domains, &all)
                    );
                    let Some(decision) = case.random_decision() else { break };
                    case.space.post(if case.rng.random() { decision } else { !decision });
                }
            }
        }
    }
}

/// The condition of forward checking: at most one integer is open.
pub(crate) fn one_int_is_open(domains: &Domains, variables: &Variables) -> bool {
    variables.ints.iter().filter(|&&x| !domains.is_fixed(x)).count() <= 1
}

/// Each two of `0..count`, the lesser first.
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

impl Pruning {
    pub(super) fn sees_holes(self) -> bool {
        self == Self::Domains
    }

    pub(super) fn sees_sizes(self) -> bool {
        self == Self::Cardinalities
    }

    /// Whether the values lie in the domains, as far as this strength sees them.
    fn admits(self, domains: &Domains, variables: &Variables, values: &Values) -> bool {
        let mut ints = variables.ints.iter().zip(&values.ints);
        let mut bools = variables.bools.iter().zip(&values.bools);
        let mut sets = variables.sets.iter().zip(&values.sets);
        ints.all(|(&x, &value)| match self.sees_holes() {
            true => domains.allows(x, value),
            false => (domains.min(x)..=domains.max(x)).contains(&value),
        }) && bools.all(|(&b, &truth)| domains.truth(b) != Some(!truth))
            && sets.all(|(&set, value)| {
                let sizes = domains.card_min(set)..=domains.card_max(set);
                value.iter().all(|&element| domains.may_contain(set, element))
                    && domains.value(set).iter().all(|element| value.contains(&element))
                    && (!self.sees_sizes() || sizes.contains(&(value.len() as u64)))
            })
    }

    /// Whether these assignments support all that this strength asks for.
    fn is_reached(self, domains: &Domains, variables: &Variables, supports: &[&Values]) -> bool {
        let some = |test: &dyn Fn(&Values) -> bool| supports.iter().any(|values| test(values));
        let ints = variables.ints.iter().enumerate().all(|(k, &x)| {
            let ends = [domains.min(x), domains.max(x)];
            let values = if self.sees_holes() { domains.domain(x) } else { ends.into() };
            values.iter().all(|value| some(&|v| v.ints[k] == value))
        });
        let bools =
            variables.bools.iter().enumerate().all(|(k, &b)| {
                domains.is_fixed(b) || some(&|v| v.bools[k]) && some(&|v| !v.bools[k])
            });
        let sets = variables.sets.iter().enumerate().all(|(k, &set)| {
            let open = domains.upper::<IntSet>(set).minus(&domains.lower(set));
            let has = |e, member| some(&|v| v.sets[k].contains(&e) == member);
            let has_size = |size| some(&|v| v.sets[k].len() as u64 == size);
            open.iter().all(|element| has(element, true) && has(element, false))
                && (!self.sees_sizes()
                    || has_size(domains.card_min(set)) && has_size(domains.card_max(set)))
        });
        !supports.is_empty() && ints && bools && sets
    }
}
