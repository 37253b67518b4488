//! Tests a constraint against enumeration, given a predicate that states its meaning.
//!
//! Each seeded round draws small domains: empty sets, constants, cardinality bounds, repeated
//! variables, and every representation of integers and sets. It posts the constraint plainly,
//! negated, reified or half-reified, and checks that
//!
//! - search in random order finds exactly the solutions, once each, so backtracking is sound;
//! - so does a clone of the space that is narrowed after propagation;
//! - so does a search that learns, and each of its explanations is right;
//! - propagation reaches a fixpoint: fresh copies of the propagators prune nothing.
//!
//! A test also states how much its constraint prunes: see [`pruning`].

mod pruning;

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use self::pruning::Claim;
pub(crate) use self::pruning::{Pruning, one_int_is_open, pairs};
use crate::search::audit;
use crate::{
    Bits, BoolVar, Branching, Constraint, Decision, Distributor, Domains, IntSet, IntVar, MAX_INT,
    SetVar, Space, SpaceStatus, Var,
};

/// A search that learns is slow to list more solutions than this.
const MOST_TO_LEARN: usize = 200;

/// The operands of the constraint under test.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    pub ints: Vec<IntVar>,
    pub bools: Vec<BoolVar>,
    pub sets: Vec<SetVar>,
}

impl Variables {
    fn all(&self) -> Vec<Var> {
        let ints = self.ints.iter().copied().chain(self.bools.iter().map(|b| b.int));
        ints.map(Var::from).chain(self.sets.iter().map(|&set| set.into())).collect()
    }
}

/// Values for the operands.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Values {
    pub ints: Vec<i64>,
    pub bools: Vec<bool>,
    pub sets: Vec<BTreeSet<i64>>,
}

#[derive(Clone)]
pub(crate) struct Harness<'a> {
    ints: Vec<Vec<i64>>,
    bools: usize,
    sets: Vec<Vec<i64>>,
    rounds: u64,
    seed: u64,
    claims: Vec<Claim<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Plain,
    Negated,
    Reified,
    HalfReified,
}

impl Harness<'_> {
    pub fn new() -> Self {
        Self {
            ints: Vec::new(),
            bools: 0,
            sets: Vec::new(),
            rounds: 80,
            seed: 0,
            claims: Vec::new(),
        }
    }

    /// Adds integer operands with some of these values.
    pub fn ints(mut self, count: usize, values: impl IntoIterator<Item = i64>) -> Self {
        self.ints.extend(std::iter::repeat_n(values.into_iter().collect(), count));
        self
    }

    pub fn bools(self, bools: usize) -> Self {
        Self { bools, ..self }
    }

    /// Adds set operands within this universe.
    pub fn sets(mut self, count: usize, universe: impl IntoIterator<Item = i64>) -> Self {
        self.sets.extend(std::iter::repeat_n(universe.into_iter().collect(), count));
        self
    }

    pub fn rounds(self, rounds: u64) -> Self {
        Self { rounds, ..self }
    }

    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Checks that `constraint` means `holds`.
    #[track_caller]
    pub fn check<C: Constraint>(
        &self,
        holds: impl Fn(&Values) -> bool,
        constraint: impl Fn(&Variables) -> C,
    ) {
        use Form::*;
        let post = |space: &mut Space, v: &Variables| space.post(constraint(v));
        self.check_claims(1.0, &|case| case.assignments(true), &holds, &post);
        for round in 0..self.rounds {
            let form = [Plain, Plain, Negated, Reified, HalfReified][round as usize % 5];
            let mut case = self.draw(round, 1.0, None);
            if matches!(form, Reified | HalfReified) {
                case.add_bool(true);
            }
            let control = |v: &Values| v.bools[self.bools];
            let meaning = |v: &Values| {
                let bools = v.bools[..self.bools].to_vec();
                let truth = if v.bools.len() == self.bools {
                    holds(v)
                } else {
                    holds(&Values { bools, ..v.clone() })
                };
                match form {
                    Plain => truth,
                    Negated => !truth,
                    Reified => truth == control(v),
                    HalfReified => truth || !control(v),
                }
            };
            let solutions = case.assignments(true).into_iter().filter(meaning).collect();
            let (mut operands, controls) = (case.variables.clone(), case.variables.bools.clone());
            operands.bools.truncate(self.bools);
            case.verify(&format!("{form:?}, round {round}"), solutions, &|space| match form {
                Plain => space.post(constraint(&operands)),
                Negated => space.post(constraint(&operands).negation()),
                Reified => space.post(constraint(&operands).iff(controls[self.bools])),
                HalfReified => space.post(constraint(&operands).when(controls[self.bools])),
            });
        }
    }

    /// Checks a constraint under which the sets are a partial `function` of the integers. This
    /// reaches more variables than [`Self::check`], as only the integers are enumerated.
    #[track_caller]
    pub fn check_function<C: Constraint>(
        &self,
        function: impl Fn(&[i64]) -> Option<Vec<BTreeSet<i64>>>,
        constraint: impl Fn(&Variables) -> C,
    ) {
        let solve = |case: &Case| -> Vec<_> {
            let complete = |v: Values| Some(Values { sets: function(&v.ints)?, ..v });
            let candidates = case.assignments(false).into_iter().filter_map(complete);
            candidates.filter(|v| admits(&case.space, &case.variables, v)).collect()
        };
        self.check_claims(0.08, &solve, &|_| true, &|space, v| space.post(constraint(v)));
        for round in 0..self.rounds {
            let case = self.draw(round, 0.08, None);
            let solutions = solve(&case);
            let operands = case.variables.clone();
            case.verify(&format!("round {round}"), solutions, &|space| {
                space.post(constraint(&operands))
            });
        }
    }

    fn draw(&self, round: u64, tightness: f64, claimed: Option<Pruning>) -> Case {
        let rng = SmallRng::seed_from_u64(self.seed << 20 | round);
        let mut case = Case { space: Space::new(), variables: Variables::default(), rng, claimed };
        // Every fourth round leaves the domains whole.
        let tightness = if round.is_multiple_of(4) { 0.0 } else { tightness };
        self.ints.iter().for_each(|values| case.add_int(values, tightness));
        (0..self.bools).for_each(|_| case.add_bool(tightness > 0.0));
        let far = *[0, 0, 0, 100, 700, 100_000_000, -5].choose(&mut case.rng).unwrap();
        self.sets.iter().for_each(|universe| case.add_set(universe, far, tightness));
        case
    }
}

struct Case {
    space: Space,
    variables: Variables,
    rng: SmallRng,
    /// If set, no variable is repeated, and the domains have only what this strength sees.
    claimed: Option<Pruning>,
}

impl Case {
    fn add_int(&mut self, values: &[i64], tightness: f64) {
        let Self { space, variables, rng, claimed } = self;
        let fits = |&&x: &&IntVar| space.domain(x).iter().all(|value| values.contains(&value));
        let earlier =
            variables.ints.choose(rng).filter(fits).copied().filter(|_| claimed.is_none());
        let x = earlier.filter(|_| rng.random_bool(0.15 * tightness)).unwrap_or_else(|| {
            let constant = *values.choose(rng).unwrap();
            let loss = if rng.random_bool(0.2 * tightness) { 1.0 } else { 0.3 * tightness.sqrt() };
            let kept = values.iter().copied().filter(|_| !rng.random_bool(loss));
            let mut domain: IntSet = kept.chain([constant]).collect();
            if claimed.is_some_and(|pruning| !pruning.sees_holes()) {
                let values: IntSet = values.iter().copied().collect();
                let run = values.ranges().find(|run| run.1 >= constant).unwrap();
                let mut end = |far: i64| {
                    let near = rng.random_range(far.min(constant)..=far.max(constant));
                    if rng.random_bool(0.7 * tightness) { near } else { far }
                };
                domain = IntSet::range(end(run.0), end(run.1));
            }
            let wide = rng.random_bool(0.2);
            let x = space.int(if wide { (-MAX_INT..=MAX_INT).into() } else { domain.clone() });
            space.narrow(|store| store.keep_values(x, &domain));
            x
        });
        variables.ints.push(x);
    }

    fn add_bool(&mut self, tight: bool) {
        let Self { space, variables, rng, claimed } = self;
        let earlier = variables
            .bools
            .choose(rng)
            .copied()
            .filter(|_| tight && claimed.is_none() && rng.random_bool(0.2));
        let b = earlier.unwrap_or_else(|| space.bool());
        if earlier.is_none() && tight && rng.random_bool(0.25) {
            space.narrow(|store| store.decide(b, rng.random()));
        }
        variables.bools.push(if rng.random() { b } else { !b });
    }

    /// A set is made with the element `far`, which widens its representation and is then excluded.
    fn add_set(&mut self, universe: &[i64], far: i64, tightness: f64) {
        let Self { space, variables, rng, claimed } = self;
        let fits = |&&s: &&SetVar| space.upper::<IntSet>(s).iter().all(|e| universe.contains(&e));
        let earlier =
            variables.sets.choose(rng).filter(fits).copied().filter(|_| claimed.is_none());
        let set = earlier.filter(|_| rng.random_bool(0.15 * tightness)).unwrap_or_else(|| {
            let loss = tightness * *[0.0, 0.2, 0.2, 0.3, 1.0].choose(rng).unwrap();
            let upper: IntSet =
                universe.iter().copied().filter(|_| !rng.random_bool(loss)).collect();
            let gain = tightness * *[0.0, 0.0, 0.2, 0.3, 1.0].choose(rng).unwrap();
            let lower: IntSet = upper.iter().filter(|_| rng.random_bool(gain)).collect();
            let wide = if rng.random_bool(0.8) { upper.with(far) } else { upper.clone() };
            let (set, least, most) =
                (space.set_between(lower.clone(), wide), lower.len(), upper.len());
            space.narrow(|store| store.keep_only(set, &upper));
            if claimed.is_none_or(Pruning::sees_sizes) && rng.random_bool(0.4 * tightness) {
                let min = rng.random_range(least..=most);
                let max = rng.random_range(min..=most);
                space.narrow(|store| {
                    store.card_at_least(set, min).and(store.card_at_most(set, max))
                });
            }
            set
        });
        variables.sets.push(set);
    }

    /// Every way to give values to the operands, with or without the sets.
    fn assignments(&self, with_sets: bool) -> Vec<Values> {
        fn extend<T: Clone>(
            all: &mut Vec<Values>,
            options: &[T],
            field: fn(&mut Values) -> &mut Vec<T>,
        ) {
            let with = |mut v: Values, option: &T| {
                field(&mut v).push(option.clone());
                v
            };
            *all = all.iter().flat_map(|v| options.iter().map(|o| with(v.clone(), o))).collect();
        }
        let (space, mut all) = (&self.space, vec![Values::default()]);
        for &x in &self.variables.ints {
            extend(&mut all, &space.domain(x).to_vec(), |v| &mut v.ints);
        }
        for _ in &self.variables.bools {
            extend(&mut all, &[false, true], |v| &mut v.bools);
        }
        for &set in self.variables.sets.iter().filter(|_| with_sets) {
            let (lower, upper) = (space.value(set), space.upper::<IntSet>(set));
            let mut options = vec![lower.iter().collect::<BTreeSet<_>>()];
            for element in upper.minus(&lower).iter() {
                options.extend(options.clone().iter().map(|set| set | &[element].into()));
            }
            extend(&mut all, &options, |v| &mut v.sets);
        }
        all.retain(|values| admits(space, &self.variables, values));
        all
    }

    fn random_decision(&mut self) -> Option<Decision> {
        Branching::random(self.variables.all(), self.rng.random()).decide(&self.space, &mut 0)
    }

    #[track_caller]
    fn verify(mut self, name: &str, mut solutions: Vec<Values>, post: &dyn Fn(&mut Space)) {
        let (variables, all) = (self.variables.clone(), self.variables.all());
        let context = format!("{name}, {:?}", describe(&self.space, &all));
        let search = |space: Space, seed| {
            let found = space.solutions().distribute(Branching::random(all.clone(), seed));
            let mut found: Vec<_> = found.map(|s| read(&s, &variables)).collect();
            found.sort();
            found
        };
        let compare = |found: Vec<Values>, expected: &[Values]| {
            let lost = expected.iter().find(|v| found.binary_search(v).is_err());
            let false_one = found.iter().find(|v| expected.binary_search(v).is_err());
            assert_eq!((lost, false_one), (None, None), "(lost, false) solution in {context}");
            assert_eq!(found.len(), expected.len(), "repeated solution in {context}");
        };
        solutions.sort();
        let spares = self.space.capture(post);
        post(&mut self.space);
        compare(search(self.space.clone(), self.rng.random()), &solutions);

        let found: Vec<_> = self.space.clone().solutions().collect();
        (0..3).for_each(|_| audit(self.space.clone(), &found, &mut self.rng, &context));
        if found.len() <= MOST_TO_LEARN {
            let learning = self.space.clone().solutions().learn(all.clone(), 0);
            let found = learning.distribute(Branching::random(all.clone(), self.rng.random()));
            let mut found: Vec<_> = found.map(|s| read(&s, &variables)).collect();
            found.sort();
            compare(found, &solutions);
        }

        // A fixpoint is due before any decision, and after each.
        while self.space.status() == SpaceStatus::Open {
            let mut again = self.space.clone();
            spares.iter().for_each(|spare| again.install(spare.clone(), true));
            assert_ne!(again.status(), SpaceStatus::Failed, "no fixpoint in {context}");
            assert_eq!(
                describe(&again, &all),
                describe(&self.space, &all),
                "no fixpoint in {context}"
            );
            let Some(decision) = self.random_decision() else { break };
            let decision = if self.rng.random() { decision } else { !decision };
            self.space.post(decision);
            solutions.retain(|values| admits(&self.space, &self.variables, values));
        }
        compare(search(self.space, self.rng.random()), &solutions);
    }
}

fn read(domains: &Domains, variables: &Variables) -> Values {
    Values {
        ints: variables.ints.iter().map(|&x| domains.value(x)).collect(),
        bools: variables.bools.iter().map(|&b| domains.value(b)).collect(),
        sets: variables.sets.iter().map(|&set| domains.value(set).iter().collect()).collect(),
    }
}

/// Whether the values lie in the domains, and a repeated variable has one value.
fn admits(domains: &Domains, variables: &Variables, values: &Values) -> bool {
    fn consistent<V: PartialEq, T: PartialEq>(pairs: impl Iterator<Item = (V, T)> + Clone) -> bool {
        pairs.clone().all(|(v, a)| pairs.clone().all(|(w, b)| v != w || a == b))
    }
    let bools = variables.bools.iter().zip(&values.bools);
    let bools = bools.map(|(b, &truth)| (b.int, i64::from(truth != b.negated)));
    let mut ints = variables.ints.iter().copied().zip(values.ints.iter().copied()).chain(bools);
    let mut sets = variables.sets.iter().copied().zip(&values.sets);
    let fits = |(set, value): (SetVar, &BTreeSet<i64>)| {
        let certain = value.iter().filter(|&&e| domains.must_contain(set, e)).count() as u64;
        (domains.card_min(set)..=domains.card_max(set)).contains(&(value.len() as u64))
            && value.iter().all(|&element| domains.may_contain(set, element))
            && certain
                == crate::with_bits!(domains.width([set]), B => domains.lower::<B>(set).len())
    };
    consistent(ints.clone())
        && consistent(sets.clone())
        && ints.all(|(x, value)| domains.allows(x, value))
        && sets.all(fits)
}

fn describe(domains: &Domains, variables: &[Var]) -> Vec<String> {
    variables.iter().map(|&v| format!("{v:?}: {}", domains.describe(v))).collect()
}
