//! A list that shrinks as search descends.

use crate::{Cell, Domains, Space, Store};

/// The items that a propagator has yet to settle, in no particular order.
///
/// Settling swaps an item behind the open ones, so backtracking need only restore their number.
#[derive(Clone)]
pub(super) struct Open<T> {
    items: Box<[T]>,
    count: Cell,
}

impl<T: Copy> Open<T> {
    pub fn new(space: &mut Space, items: impl IntoIterator<Item = T>) -> Self {
        let items: Box<[T]> = items.into_iter().collect();
        Self { count: space.cell(items.len() as i64), items }
    }

    /// The open and the settled items.
    pub fn all(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn get(&self, domains: &Domains) -> &[T] {
        &self.items[..domains.get(self.count) as usize]
    }

    /// The open items, to be reordered.
    #[inline]
    pub fn get_mut(&mut self, domains: &Domains) -> &mut [T] {
        &mut self.items[..domains.get(self.count) as usize]
    }

    /// Settles the items that fail a test, which sees each open item once.
    #[inline]
    pub fn retain(&mut self, store: &mut Store, mut keep: impl FnMut(&mut Store, T) -> bool) {
        let open = self.get_mut(store);
        let mut count = open.len();
        for position in (0..count).rev() {
            if !keep(store, open[position]) {
                count -= 1;
                open.swap(position, count);
            }
        }
        store.put(self.count, count as i64);
    }

    /// Settles an item for which `settle` has a result, and returns that.
    #[inline]
    pub fn take<R>(
        &mut self,
        store: &mut Store,
        settle: impl Fn(&Domains, T) -> Option<R>,
    ) -> Option<R> {
        let open = self.get_mut(store);
        let mut found = open.iter().enumerate().rev();
        let (position, result) = found.find_map(|(at, &item)| Some((at, settle(store, item)?)))?;
        let last = open.len() - 1;
        open.swap(position, last);
        store.put(self.count, last as i64);
        Some(result)
    }
}

/// Sorts in linear time what is nearly sorted already, as operands are from one run to the next.
#[inline]
pub(super) fn resort<T: Copy>(items: &mut [T], key: impl Fn(&T) -> i64) {
    /// The length beyond which the quadratic worst case matters.
    const LONG: usize = 64;
    if items.len() > LONG {
        return items.sort_unstable_by_key(key);
    }
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        while place > 0 && key(&items[place - 1]) > key(&item) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
