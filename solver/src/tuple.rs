//! Tuples of variables (Koller and Niehren, section 3.2).

use crate::logic::{Clause, any_of};
use crate::{Constraint, IntVar, SetVar, Var, int, prelude::IntExpr, set};

/// A fixed sequence of integer and set variables.
///
/// Tuples of different shapes are never equal.
#[derive(Clone, Debug, Default)]
pub struct Tuple(Vec<Var>);

impl Tuple {
    /// The tuple with one more component.
    pub fn with(mut self, component: impl Into<Var>) -> Self {
        self.0.push(component.into());
        self
    }

    /// `self = other`
    pub fn equals(&self, other: &Self) -> Clause {
        if !self.has_shape_of(other) {
            return Clause::of(any_of([]));
        }
        let ints = self.ints().zip(other.ints()).map(|(x, y)| x.equals(y));
        let sets = self.sets().zip(other.sets()).map(|(a, b)| set::equal(a, b));
        sets.fold(ints.collect(), Clause::and)
    }

    /// `self = ⟨options⟩[index]`, counting from 0, as one selection per component.
    pub fn selects(&self, options: &[Self], index: IntVar) -> Clause {
        let fits = |i: &i64| options[*i as usize].has_shape_of(self);
        let fitting: crate::IntSet = (0..options.len() as i64).filter(fits).collect();
        // An option of another shape is never selected, so anything can stand in for it.
        let options: Vec<_> =
            options.iter().map(|o| if o.has_shape_of(self) { o } else { self }).collect();
        let mut all = Clause::of(int::member(index, fitting));
        for (k, x) in self.ints().enumerate() {
            let column: Vec<_> = options.iter().filter_map(|option| option.ints().nth(k)).collect();
            all = all.and(int::select(&column, index, x));
        }
        for (k, a) in self.sets().enumerate() {
            let column: Vec<_> = options.iter().filter_map(|option| option.sets().nth(k)).collect();
            all = all.and(set::select(&column, index, a));
        }
        all
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        self.0.iter().map(std::mem::discriminant).eq(other.0.iter().map(std::mem::discriminant))
    }

    fn ints(&self) -> impl Iterator<Item = IntVar> {
        self.0.iter().filter_map(|&v| if let Var::Int(x) = v { Some(x) } else { None })
    }

    fn sets(&self) -> impl Iterator<Item = SetVar> {
        self.0.iter().filter_map(|&v| if let Var::Set(set) = v { Some(set) } else { None })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values, Variables};
    let pair = |v: &Variables, k: usize| Tuple::default().with(v.ints[k]).with(v.sets[k]);
    let same = |v: &Values, k: usize| v.ints[0] == v.ints[k] && v.sets[0] == v.sets[k];
    let harness = Harness::new().ints(3, 0..=1).sets(3, [0]).ints(1, 0..=3);
    let harness = harness.prunes(Pruning::Domains);
    harness.check(|v| same(v, 1), |v| pair(v, 0).equals(&pair(v, 1)));
    harness.check(|_| false, |v| pair(v, 0).equals(&pair(v, 1).with(v.ints[2])));
    // Each component is selected by itself.
    harness.once(|domains, v| domains.is_fixed(v.ints[3])).check(
        |v| (1..=2).contains(&v.ints[3]) && same(v, v.ints[3] as usize),
        |v| pair(v, 0).selects(&[Tuple::default(), pair(v, 1), pair(v, 2)], v.ints[3]),
    );
}
