//! The atoms `Seq` and `Convex`. Their negations prune nothing, and fail once they are refuted.

use super::Union;
use crate::{Bits, Domains, Narrowing, Store};

/// The set has an element at or above this.
#[inline]
fn reaches_up_to<B: Bits>(domains: &Domains, set: &Union) -> i64 {
    let certain = set.lower::<B>(domains).last();
    let any = || set.upper::<B>(domains).first().filter(|_| set.is_inhabited(domains));
    certain.or_else(any).unwrap_or(i64::MIN)
}

/// The set has an element at or below this.
#[inline]
fn reaches_down_to<B: Bits>(domains: &Domains, set: &Union) -> i64 {
    let certain = set.lower::<B>(domains).first();
    let any = || set.upper::<B>(domains).last().filter(|_| set.is_inhabited(domains));
    certain.or_else(any).unwrap_or(i64::MAX)
}

pub(super) fn seq<B: Bits>(domains: &Domains, sets: &[Union]) -> Option<bool> {
    let (mut reached, mut reachable, mut entailed) = (i64::MIN, i64::MIN, true);
    for set in sets {
        let upper = set.upper::<B>(domains);
        let Some((first, last)) = upper.first().zip(upper.last()) else { continue };
        if reaches_down_to::<B>(domains, set) <= reached {
            return Some(false);
        }
        entailed &= reachable < first;
        (reached, reachable) = (reached.max(reaches_up_to::<B>(domains, set)), reachable.max(last));
    }
    entailed.then_some(true)
}

pub(super) fn enforce_seq<B: Bits>(store: &mut Store, sets: &[Union]) -> Narrowing {
    let (mut floor, mut ceiling) = (i64::MIN, i64::MAX);
    for set in sets {
        set.keep_only(store, &set.upper::<B>(store).between(floor + 1, i64::MAX))?;
        floor = floor.max(reaches_up_to::<B>(store, set));
    }
    for set in sets.iter().rev() {
        set.keep_only(store, &set.upper::<B>(store).between(i64::MIN, ceiling - 1))?;
        ceiling = ceiling.min(reaches_down_to::<B>(store, set));
    }
    Ok(())
}

#[inline]
pub(super) fn convex<B: Bits>(domains: &Domains, set: &Union) -> Option<bool> {
    let (lower, upper) = (set.lower::<B>(domains), set.upper::<B>(domains));
    let Some((first, last)) = lower.first().zip(lower.last()) else {
        return (set.card_max(domains) <= 1).then_some(true);
    };
    let hull = B::range(first, last);
    if !hull.is_subset(&upper) {
        return Some(false);
    }
    (hull == lower && upper.first() >= Some(first - 1) && upper.last() <= Some(last + 1))
        .then_some(true)
}

#[inline]
pub(super) fn enforce_convex<B: Bits>(store: &mut Store, set: &Union) -> Narrowing {
    let (lower, upper) = (set.lower::<B>(store), set.upper::<B>(store));
    let Some((first, last)) = lower.first().zip(lower.last()) else { return Ok(()) };
    set.include_all(store, &B::range(first, last))?;
    // It stops at the nearest gap on either side, and where it would grow too large.
    let size = set.card_max(store) as i64;
    let (low, high) = (last - size + 1, first + size - 1);
    let gaps = B::range(low, high).minus(&upper);
    let low = gaps.between(low, first).last().map_or(low, |gap| gap + 1);
    let high = gaps.between(last, high).first().map_or(high, |gap| gap - 1);
    set.keep_only(store, &B::range(low, high))
}
