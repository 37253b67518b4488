//! Fewer entries that allow the same.

use valenz_solver::Mask;

use crate::syntax::Entry;

/// Merging takes quadratic time, so longer lists stay as they are.
const LONGEST: usize = 5_000;

/// Merges entries for as long as two of them can be said as one.
pub fn merged(entries: Vec<Entry>) -> Vec<Entry> {
    if entries.len() > LONGEST {
        return entries;
    }
    let mut kept: Vec<Entry> = Vec::with_capacity(entries.len());
    for mut entry in entries {
        let mut place = kept.len();
        while let Some(partner) = kept.iter().position(|other| absorb(&mut entry, other)) {
            kept.remove(partner);
            place = partner.min(place);
        }
        kept.insert(place.min(kept.len()), entry);
    }
    kept
}

/// Widens `entry` to allow exactly what it or `other` allows, if one entry can say that.
fn absorb(entry: &mut Entry, other: &Entry) -> bool {
    if entry.lemma != other.lemma {
        return false;
    }
    if covers(other, entry) {
        entry.clone_from(other);
        return true;
    }
    if covers(entry, other) {
        return true;
    }
    // The roles that are not equally required, optional or impossible in both.
    let either = |a: &Mask, b: &Mask| &(a - b) | &(b - a);
    let roles =
        &either(&entry.required, &other.required) | &either(&entry.permitted, &other.permitted);
    let differing = (0..entry.values.len()).filter(|&at| entry.values[at] != other.values[at]);
    if roles.len() > 1 || roles.len() + differing.take(2).count() > 1 {
        return false;
    }
    entry.values.iter_mut().zip(&other.values).for_each(|(values, more)| *values |= more);
    entry.required &= &other.required;
    entry.permitted |= &other.permitted;
    true
}

pub fn covers(wide: &Entry, narrow: &Entry) -> bool {
    wide.required.is_subset(&narrow.required)
        && narrow.permitted.is_subset(&wide.permitted)
        && narrow.values.iter().zip(&wide.values).all(|(few, many)| few.is_subset(many))
}
