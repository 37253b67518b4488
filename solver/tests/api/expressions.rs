//! Set expressions mean what the operators mean on bits, also when negated and reified.

use valenz_solver::Bits;
use valenz_solver::prelude::*;

fn check<C: Constraint>(
    holds: fn(u8, u8, u8) -> bool,
    constraint: fn(SetVar, SetVar, SetVar) -> C,
) {
    let mut space = Space::new();
    let sets = [(); 3].map(|()| space.set(0..3));
    let constraint = constraint(sets[0], sets[1], sets[2]);
    let mut plain = space.clone();
    plain.post(constraint.clone());
    let truth = space.reify(constraint);
    let mut counts = [0, 0];
    for found in space.solutions() {
        let [a, b, c] = sets.map(|set| found.value(set).iter().map(|element| 1 << element).sum());
        assert_eq!(found.value(truth), holds(a, b, c));
        counts[usize::from(holds(a, b, c))] += 1;
    }
    assert_eq!((counts[0] + counts[1], plain.solutions().count()), (512, counts[1]));
}

#[test]
fn operators_agree_with_enumeration() {
    check(|a, b, c| a | b == c ^ a, |a, b, c| (a | b).equals(c ^ a));
    check(|a, b, c| a & !b != c & 5, |a, b, c| (a - b).differs_from(c & IntSet::from([0, 2])));
    check(|a, b, c| a & b & !c == 0, |a, b, c| (a & b).subset_of(c));
    check(|a, b, c| (a ^ b) & c == 0, |a, b, c| (a ^ b).disjoint_from(c));
    check(|a, b, c| ((a | b) & !c).count_ones() == 2, |a, b, c| ((a | b) - c).has_size(2));
    check(|a, _, _| a.count_ones() <= 1, |a, _, _| a.has_size(0..=1));
}
