//! Positions, which are constants or the ends of sets, and the atoms that compare them.

use super::Union;
use crate::{Bits, Conflict, Domains, Mask, Narrowing, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Min,
    Max,
}

impl End {
    /// The elements that may be this end of a set with these bounds.
    #[inline]
    pub fn candidates<B: Bits>(self, lower: &B, upper: &B) -> B {
        match self {
            Self::Min => upper.between(i64::MIN, lower.first().unwrap_or(i64::MAX)),
            Self::Max => upper.between(lower.last().unwrap_or(i64::MIN), i64::MAX),
        }
    }

    /// The elements that a set may have if this end of it is no further out than `limit`.
    #[inline]
    pub fn inward_from<B: Bits>(self, limit: i64, elements: &B) -> B {
        match self {
            Self::Min => elements.between(limit, i64::MAX),
            Self::Max => elements.between(i64::MIN, limit),
        }
    }
}

/// A constant, or the least or greatest element of a set. An atom with an end of the empty set
/// is false.
#[derive(Clone, Debug)]
pub struct Position {
    end: End,
    pub(super) set: Union,
}

impl From<usize> for Position {
    #[inline]
    fn from(position: usize) -> Self {
        Self::min(Mask::only(position).into())
    }
}

impl Position {
    /// The least element.
    #[inline]
    pub fn min(set: Union) -> Self {
        Self { end: End::Min, set }
    }

    /// The greatest element.
    #[inline]
    pub fn max(set: Union) -> Self {
        Self { end: End::Max, set }
    }

    /// Its value or its lack of one, if it has no variable.
    #[inline]
    pub(super) fn constant(&self) -> Option<Option<usize>> {
        let pick = |(min, max)| if self.end == End::Min { min } else { max };
        self.set.variables.is_empty().then(|| self.set.constants.bounds().map(pick))
    }

    #[inline]
    fn values<B: Bits>(&self, domains: &Domains) -> B {
        self.end.candidates(&self.set.lower(domains), &self.set.upper(domains))
    }

    #[inline]
    fn exists(&self, domains: &Domains) -> bool {
        self.set.is_inhabited(domains)
    }

    /// It is one of `allowed` or, unless it is `needed`, does not exist.
    fn restrict<B: Bits>(&self, store: &mut Store, allowed: &B, needed: bool) -> Narrowing {
        let values = self.values::<B>(store).and(allowed);
        let Some(limit) = (if self.end == End::Min { values.first() } else { values.last() })
        else {
            return if needed { Err(Conflict) } else { self.set.keep_only(store, &values) };
        };
        self.set.keep_only(store, &self.end.inward_from(limit, &self.set.upper::<B>(store)))?;
        if values.single().is_some() && (needed || self.exists(store)) {
            self.set.include_all(store, &values)?;
        } else if let (true, &[set]) = (needed && !self.exists(store), &self.set.variables[..]) {
            store.card_at_least(set, 1)?;
        }
        Ok(())
    }
}

pub(super) fn less<B: Bits>(domains: &Domains, (a, b): &(Position, Position)) -> Option<bool> {
    let (left, right) = (a.values::<B>(domains), b.values::<B>(domains));
    if left.is_empty() || left.first() >= right.last() {
        return Some(false);
    }
    (a.exists(domains) && b.exists(domains) && left.last() < right.first()).then_some(true)
}

pub(super) fn enforce_less<B: Bits>(
    store: &mut Store,
    (a, b): &(Position, Position),
    truth: bool,
) -> Narrowing {
    let (left, right) = (a.values::<B>(store), b.values::<B>(store));
    if truth {
        let (least, greatest) = left.first().zip(right.last()).ok_or(Conflict)?;
        a.restrict(store, &left.between(i64::MIN, greatest - 1), true)?;
        return b.restrict(store, &right.between(least + 1, i64::MAX), true);
    }
    if let Some(least) = right.first().filter(|_| b.exists(store)) {
        a.restrict(store, &left.between(least, i64::MAX), false)?;
    }
    match left.last().filter(|_| a.exists(store)) {
        Some(greatest) => b.restrict(store, &right.between(i64::MIN, greatest), false),
        None => Ok(()),
    }
}

pub(super) fn same<B: Bits>(domains: &Domains, (a, b): &(Position, Position)) -> Option<bool> {
    let (left, right) = (a.values::<B>(domains), b.values::<B>(domains));
    if !left.intersects(&right) {
        return Some(false);
    }
    (left == right && left.single().is_some() && a.exists(domains) && b.exists(domains))
        .then_some(true)
}

pub(super) fn enforce_same<B: Bits>(
    store: &mut Store,
    (a, b): &(Position, Position),
    truth: bool,
) -> Narrowing {
    for (this, other) in [(a, b), (b, a)] {
        let values = other.values::<B>(store);
        if truth {
            this.restrict(store, &values, true)?;
        } else if values.single().is_some() && other.exists(store) {
            this.restrict(store, &this.values::<B>(store).minus(&values), false)?;
        }
    }
    Ok(())
}

pub(super) fn inside<B: Bits>(domains: &Domains, (a, set): &(Position, Union)) -> Option<bool> {
    let values = a.values::<B>(domains);
    if !values.intersects(&set.upper(domains)) {
        return Some(false);
    }
    (a.exists(domains) && values.is_subset(&set.lower(domains))).then_some(true)
}

pub(super) fn enforce_inside<B: Bits>(
    store: &mut Store,
    (a, set): &(Position, Union),
    truth: bool,
) -> Narrowing {
    let allowed =
        if truth { set.upper(store) } else { a.values::<B>(store).minus(&set.lower(store)) };
    a.restrict(store, &allowed, truth)?;
    let values = a.values::<B>(store);
    match values.single().is_some() && a.exists(store) {
        true if truth => set.include_all(store, &values),
        true => set.keep_only(store, &set.upper::<B>(store).minus(&values)),
        false => Ok(()),
    }
}
