//! Domain consistency by matching (after Régin, 1994).
//!
//! Given a value of its own for each operand, an operand *needs* those whose own values it allows.
//! Operands that need only each other use up their values, which so leave all others.

use super::Operand;
use crate::{
    Bits, Conflict, Cost, Event, Narrowing, Propagation, Propagator, Reason, Status, Store, Watch,
};

#[derive(Clone)]
pub(super) struct Matching<B> {
    /// The open ones come first.
    nodes: Vec<Node<B>>,
    /// The operands that a search for a free value has reached, and the entry that led to each.
    reached: Vec<(usize, usize)>,
    /// Ranges of `nodes` that may yet split into groups that need only each other.
    groups: Vec<(usize, usize)>,
}

#[derive(Clone)]
struct Node<B> {
    operand: Operand,
    values: B,
    /// Its value in the matching, or -1. It is kept between runs as a good guess.
    own: i64,
}

/// Moves to the front the nodes that `joins` admits, until it admits no more, and counts them.
#[inline]
fn gather<B>(nodes: &mut [Node<B>], mut joins: impl FnMut(&Node<B>) -> bool) -> usize {
    let mut count = 0;
    loop {
        let before = count;
        for position in before..nodes.len() {
            if joins(&nodes[position]) {
                nodes.swap(count, position);
                count += 1;
            }
        }
        if count == before {
            return count;
        }
    }
}

/// Gathers the nodes from which a chain of needs leads to one of `targets`.
#[inline]
fn gather_needing<B: Bits>(nodes: &mut [Node<B>], mut targets: B) -> usize {
    gather(nodes, |node| {
        let joins = node.values.intersects(&targets);
        if joins {
            targets = targets.with(node.own);
        }
        joins
    })
}

/// Gathers the nodes to which a chain of needs leads from the owner of `start`.
#[inline]
fn gather_needed<B: Bits>(nodes: &mut [Node<B>], start: i64) -> usize {
    let mut needed = B::only(start);
    gather(nodes, |node| {
        let joins = needed.contains(node.own);
        if joins {
            needed = needed.or(&node.values);
        }
        joins
    })
}

/// Takes the own values of `closed` from `others`.
fn separate<B: Bits>(store: &mut Store, closed: &[Node<B>], others: &[Node<B>]) -> Narrowing {
    let used = closed.iter().fold(B::default(), |used, node| used.with(node.own));
    let mut affected = others.iter().filter(|node| node.values.intersects(&used));
    affected.try_for_each(|node| store.remove_from(node.operand.x, node.operand.base, &used))
}

impl<B: Bits> Matching<B> {
    pub fn new(operands: Vec<Operand>) -> Self {
        let node = |operand| Node { operand, values: B::default(), own: -1 };
        let nodes = operands.into_iter().map(node).collect();
        Self { nodes, reached: Vec::new(), groups: Vec::new() }
    }

    /// Reads the domains and drops the guesses that no longer hold. Returns the number of open
    /// operands, and the values that they own.
    fn load(&mut self, store: &Store) -> (usize, B) {
        let (mut open, mut owned) = (0, B::default());
        for position in 0..self.nodes.len() {
            let Node { operand: Operand { x, base }, values, own } = &mut self.nodes[position];
            if store.is_fixed(*x) {
                continue;
            }
            *values = store.values_from(*x, *base);
            if values.contains(*own) && !owned.contains(*own) {
                owned = owned.with(*own);
            } else {
                *own = -1;
            }
            self.nodes.swap(open, position);
            open += 1;
        }
        (open, owned)
    }

    /// Finds `start` a value by moving others on, breadth first. Returns the value newly owned.
    fn augment(&mut self, open: usize, start: usize, owned: &B) -> Option<i64> {
        let Self { nodes, reached, .. } = self;
        reached.clear();
        reached.push((start, 0));
        let (mut entry, mut unseen) = (0, owned.clone());
        let free = loop {
            let values = &nodes[reached.get(entry)?.0].values;
            if let Some(free) = values.minus(owned).first() {
                break free;
            }
            let wanted = values.and(&unseen);
            let owners = (0..open).filter(|&other| wanted.contains(nodes[other].own));
            reached.extend(owners.map(|other| (other, entry)));
            (entry, unseen) = (entry + 1, unseen.minus(&wanted));
        };
        let mut value = free;
        while value >= 0 {
            value = std::mem::replace(&mut nodes[reached[entry].0].own, value);
            entry = reached[entry].1;
        }
        Some(free)
    }
}

impl<B: Bits> Propagator for Matching<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.nodes.iter().for_each(|node| watch.on(node.operand.x, Event::ANY));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (open, mut owned) = self.load(store);
        for position in 0..open {
            if self.nodes[position].own < 0 {
                owned = owned.with(self.augment(open, position, &owned).ok_or(Conflict)?);
            }
        }
        let nodes = &mut self.nodes[..open];
        let loose = gather_needing(nodes, B::range(0, i64::MAX).minus(&owned));
        separate(store, &nodes[loose..], &nodes[..loose])?;
        self.groups.clear();
        self.groups.push((loose, open));
        while let Some((start, end)) = self.groups.pop() {
            let group = &mut nodes[start..end];
            let [Node { own: pivot, .. }, _, ..] = *group else { continue };
            let mut split = gather_needed(group, pivot);
            if split < group.len() {
                separate(store, &group[..split], &group[split..])?;
                self.groups.push((start, start + split));
            } else {
                split = gather_needing(group, B::only(pivot));
                separate(store, &group[split..], &group[..split])?;
            }
            self.groups.push((start + split, end));
        }
        store.cascaded = false;
        Ok(Status::Fixpoint.unless_entailed(open == 0))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        are_crowded::<B>(why, self.nodes.iter().map(|node| node.operand).collect())
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

/// Explains that some operands have fewer values than they are. They are those that a search for a
/// free value reaches in vain.
pub(super) fn are_crowded<B: Bits>(why: &mut Reason, mut operands: Vec<Operand>) -> bool {
    operands.sort_by_key(|operand| why.suspects(operand.x));
    let (mut matching, mut owned) = (Matching::<B>::new(operands), B::default());
    for position in 0..matching.nodes.len() {
        let Node { operand, values, .. } = &mut matching.nodes[position];
        *values = B::from_ranges(&why.domain(operand.x).shifted(-operand.base));
        let Some(free) = matching.augment(position, position, &owned) else {
            let mut crowd = matching.reached.iter().map(|entry| &matching.nodes[entry.0]);
            let values =
                crowd.clone().fold(B::default(), |all, node| all.or(&node.values)).to_ranges();
            return crowd
                .all(|node| why.cite_within(node.operand.x, &values.shifted(node.operand.base)));
        };
        owned = owned.with(free);
    }
    false
}
