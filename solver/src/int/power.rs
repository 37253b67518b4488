//! `z = xʸ`, on bounds. The operands' bounds are found by bisection.

use crate::{Conflict, Constraint, Event, IntVar, Propagation, Propagator, Status, Store, Watch};

/// `z = xʸ`. For `y < 0` that is `1 / x⁻ʸ` rounded towards 0, which is false for `x = 0`.
pub fn power(x: IntVar, y: IntVar, z: IntVar) -> impl Constraint {
    Power([x, y, z])
}

type Bounds = (i64, i64);

/// `xʸ`, cut off at the ends of `i64`.
fn raise(x: i64, y: i64) -> Option<i64> {
    match (x, y) {
        (0, ..0) => None,
        (_, ..0) if x.abs() > 1 => Some(0),
        // From 64 on, only the parity matters.
        _ => Some(x.saturating_pow(y.abs().min(64 + (y & 1)) as u32)),
    }
}

/// The least and the greatest power, which lie at the ends of the ranges or near 0.
fn image(xs: Bounds, ys: Bounds) -> Option<Bounds> {
    let telling = |(low, high): Bounds| {
        [low, low + 1, -2, -1, 0, 1, 2, high - 1, high]
            .into_iter()
            .filter(move |&v| low <= v && v <= high)
    };
    let powers = telling(xs).flat_map(|x| telling(ys).filter_map(move |y| raise(x, y)));
    powers.map(|z| (z, z)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// The value nearest to `from`, on the way to `to`, such that the range up to it is `viable`.
fn nearest(from: i64, to: i64, viable: impl Fn(Bounds) -> bool) -> i64 {
    let reaches = |end: i64| viable((from.min(end), from.max(end)));
    let (mut short, mut enough) = (from, if reaches(from) { from } else { to });
    while short.abs_diff(enough) > 1 {
        let middle = short.midpoint(enough);
        *if reaches(middle) { &mut enough } else { &mut short } = middle;
    }
    enough
}

#[derive(Clone)]
struct Power([IntVar; 3]);

impl Propagator for Power {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.0, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let [xs, ys, zs] = self.0.map(|x| (store.min(x), store.max(x)));
        let viable = |xs: Bounds, ys: Bounds| {
            // Powers of a negative base lie on both sides of 0, but they too outgrow `z`.
            let outgrows = xs.1 < -1 && raise(-xs.1, ys.0) > Some(zs.1.max(-zs.0));
            !outgrows && image(xs, ys).is_some_and(|(low, high)| low <= zs.1 && zs.0 <= high)
        };
        let shave = |(min, max): Bounds, viable: &dyn Fn(Bounds) -> bool| {
            (nearest(min, max, viable), nearest(max, min, viable))
        };
        let powers = image(xs, ys).ok_or(Conflict)?;
        let narrowed = [shave(xs, &|xs| viable(xs, ys)), shave(ys, &|ys| viable(xs, ys)), powers];
        for (&x, (min, max)) in self.0.iter().zip(narrowed) {
            store.at_least(x, min)?;
            store.at_most(x, max)?;
        }
        Ok(Status::Active.unless_entailed(xs.0 == xs.1 && ys.0 == ys.1))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let power_of = |x: i64, y: i64| match x.checked_pow(y.unsigned_abs() as u32) {
        Some(divisor) if y < 0 => 1_i64.checked_div(divisor),
        None if y < 0 => Some(0),
        exact => exact,
    };
    let harness = Harness::new().ints(1, -3..=3).ints(1, [-2, -1, 0, 1, 2, 3, 61, 70]);
    let sides = |v: &Values| Some((power_of(v.ints[0], v.ints[1])?, v.ints[2]));
    harness
        .prunes_both_ways(Pruning::Bounds, sides)
        .ints(1, [-27, -8, -3, -2, -1, 0, 1, 2, 3, 4, 9, 1 << 61])
        .check(
            |v| power_of(v.ints[0], v.ints[1]) == Some(v.ints[2]),
            |v| power(v.ints[0], v.ints[1], v.ints[2]),
        );
}
