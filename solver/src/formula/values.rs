//! The atoms that relate two integers, on whole domains.

use crate::{Domains, IntVar, Mask, Narrowing, Store};

pub(super) fn equal(domains: &Domains, x: IntVar, y: IntVar) -> Option<bool> {
    if !domains.overlap(x, &domains.mask(y)).0 {
        return Some(false);
    }
    (domains.is_fixed(x) && domains.is_fixed(y)).then_some(true)
}

pub(super) fn enforce_equal(store: &mut Store, x: IntVar, y: IntVar, truth: bool) -> Narrowing {
    for (this, other) in [(x, y), (y, x)] {
        if truth {
            store.keep_mask(this, &store.mask(other))?;
        } else if let Some(value) = store.fixed(other) {
            store.remove(this, value)?;
        }
    }
    Ok(())
}

pub(super) fn paired(
    domains: &Domains,
    x: IntVar,
    y: IntVar,
    pairs: &[(Mask, Mask)],
) -> Option<bool> {
    let (left, right) = (domains.mask(x), domains.mask(y));
    let (a, b) = match pairs.iter().find(|(a, b)| left.intersects(a) && right.intersects(b)) {
        Some(pair) => pair,
        None => return Some(false),
    };
    (left.is_subset(a) && right.is_subset(b)).then_some(true)
}

pub(super) fn enforce_paired(
    store: &mut Store,
    (x, y): (IntVar, IntVar),
    pairs: &[(Mask, Mask)],
    truth: bool,
) -> Narrowing {
    let (left, right) = (store.mask(x), store.mask(y));
    let (mut supported_left, mut supported_right) = (Mask::new(), Mask::new());
    for (a, b) in pairs.iter().filter(|(a, b)| left.intersects(a) && right.intersects(b)) {
        if truth {
            supported_left |= a;
            supported_right |= b;
        } else if left.is_subset(a) {
            store.remove_mask(y, b)?;
        } else if right.is_subset(b) {
            store.remove_mask(x, a)?;
        }
    }
    if truth {
        store.keep_mask(x, &supported_left)?;
        store.keep_mask(y, &supported_right)?;
    }
    Ok(())
}
