//! A projective tree whose daughters come in ordered groups, as in a topological tree.
//!
//! The two sides of a node are independent. For each, an inward pass finds the gaps between nodes
//! that its span can end at, and an outward pass keeps the ends and edges that some whole tree
//! uses. So an edge that survives is in a tree that has the groups' order and at most one daughter
//! in each group of size one. Gap `i` lies before node `i`, and a set of gaps is a bit set.

use crate::constraint::posting;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, Narrowing, Propagation, Propagator, SetVar, Status,
    Store, Watch, Width, with_bits,
};

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// The nodes `0..n` form a projective tree.
///
/// Each node is in `root` or in exactly one of the `groups`, which are the daughters of each node.
/// On either side of their mother, daughters follow each other as their groups do. `spans[h]` is
/// `h` and every node below it, and has no hole.
///
/// # Panics
///
/// Unless there are as many lists of groups as spans.
pub fn projective<G: IntoIterator<Item = SetVar>, I: IntoIterator<Item = G>>(
    groups: I,
    root: SetVar,
    spans: &[SetVar],
) -> impl Constraint + use<G, I> {
    partly_ordered(groups.into_iter().map(|groups| (groups, None)).collect(), root, spans)
}

/// Like [`projective`], but a node may also have a free group, whose members stand anywhere among
/// its other daughters.
///
/// # Panics
///
/// Unless there are as many nodes as spans.
pub fn partly_ordered<G: IntoIterator<Item = SetVar>>(
    nodes: Vec<(G, Option<SetVar>)>,
    root: SetVar,
    spans: &[SetVar],
) -> impl Constraint + use<G> {
    assert_eq!(nodes.len(), spans.len());
    let (mut groups, mut turns) = (Vec::new(), Vec::new());
    for (h, (ordered, free)) in nodes.into_iter().enumerate() {
        let mut add = |set| {
            groups.push(set);
            groups.len() - 1
        };
        let free = free.map(&mut add);
        let turn = |group| Turn { mother: h, group, free };
        turns.extend(free.map(turn));
        turns
            .extend(ordered.into_iter().flat_map(|set| [Some(add(set)), free]).flatten().map(turn));
    }
    of_turns(groups, turns, root, spans.to_vec())
}

fn of_turns(
    groups: Vec<SetVar>,
    turns: Vec<Turn>,
    root: SetVar,
    spans: Vec<SetVar>,
) -> impl Constraint {
    posting(move |space| {
        let sets = groups.iter().chain(&spans).copied().chain([root]);
        with_bits!(space.width(sets).max(Width::of_count(spans.len() + 1)), B => {
            space.post(Projective::<B> {
                halves: vec![Default::default(); spans.len()],
                steps: [(); 2].map(|()| Vec::with_capacity(turns.len())),
                support: vec![B::default(); groups.len()],
                groups,
                turns,
                root,
                spans,
            });
        });
    })
}

#[derive(Clone)]
struct Projective<B> {
    groups: Vec<SetVar>,
    /// By mother, and then from left to right.
    turns: Vec<Turn>,
    root: SetVar,
    spans: Vec<SetVar>,
    /// By node and side.
    halves: Vec<[Half<B>; 2]>,
    /// By side.
    steps: [Vec<Step<B>>; 2],
    /// By group: the daughters that some tree has.
    support: Vec<B>,
}

/// A place for a group among its mother's. A free group has one before and after each other.
#[derive(Clone, Copy)]
struct Turn {
    mother: usize,
    group: usize,
    /// The mother's free group.
    free: Option<usize>,
}

/// One side of a node.
#[derive(Clone, Default)]
struct Half<B> {
    /// Its part of `steps`, from the node outwards.
    steps: std::ops::Range<usize>,
    /// The gaps at which the span's bounds let it end.
    allowed: B,
    /// Those that its daughters can reach.
    ends: B,
    /// Those that some whole tree uses.
    used: B,
    /// Whether `used` has grown since it was passed on.
    due: bool,
}

/// The part of a group that lies on one side of its mother.
#[derive(Clone)]
struct Step<B> {
    group: usize,
    candidates: B,
    /// A free group, and those of its members that may stand between this one's.
    strays: (usize, B),
    repeats: bool,
    required: bool,
    /// The gaps at which one of its daughters' spans can start, seen from the mother.
    starts: B,
}

/// Removes the member that is furthest towards `side`.
#[inline(always)]
fn pop<B: Bits>(set: &mut B, side: usize) -> Option<usize> {
    let member = if side == LEFT { set.first() } else { set.last() }?;
    *set = set.without(member);
    Some(member as usize)
}

impl<B: Bits> Projective<B> {
    #[inline(always)]
    fn load(&mut self, store: &mut Store) -> Narrowing {
        let n = self.spans.len() as i64;
        let mut claimed = store.lower::<B>(self.root);
        for &set in &self.groups {
            let lower = store.lower::<B>(set);
            if claimed.intersects(&lower) {
                return Err(Conflict);
            }
            claimed = claimed.or(&lower);
        }
        store.exclude_all(self.root, &claimed.minus(&store.lower(self.root)))?;
        self.steps.iter_mut().for_each(Vec::clear);
        let mut turns = self.turns.iter().peekable();
        for (h, (&span, halves)) in (0..n).zip(self.spans.iter().zip(&mut self.halves)) {
            let first = [self.steps[LEFT].len(), self.steps[RIGHT].len()];
            while let Some(&Turn { group, free, .. }) = turns.next_if(|t| t.mother == h as usize) {
                let set = self.groups[group];
                let members = |set| store.upper::<B>(set).minus(&claimed).or(&store.lower(set));
                let (possible, is_free) = (members(set), free == Some(group));
                for (side, (low, high)) in [(0, h - 1), (h + 1, n - 1)].into_iter().enumerate() {
                    let candidates = possible.between(low, high);
                    if !candidates.is_empty() {
                        let required =
                            !is_free && store.card_min(set) > 0 && candidates == possible;
                        let repeats = store.card_max(set) > 1;
                        let strays =
                            free.filter(|_| repeats).map_or_else(Default::default, |free| {
                                (free, members(self.groups[free]).between(low, high))
                            });
                        self.steps[side].push(Step {
                            group,
                            candidates,
                            strays,
                            repeats,
                            required,
                            starts: B::default(),
                        });
                    }
                }
            }
            self.steps[LEFT][first[LEFT]..].reverse();
            let (lower, holes) =
                (store.lower::<B>(span).with(h), B::range(0, n - 1).minus(&store.upper(span)));
            let furthest = (
                holes.between(0, h).last().map_or(0, |hole| hole + 1),
                holes.between(h, n).first().unwrap_or(n),
            );
            let nearest = (lower.first().unwrap_or(h), lower.last().unwrap_or(h) + 1);
            let allowed = [B::range(furthest.0, nearest.0), B::range(nearest.1, furthest.1)];
            for (side, allowed) in allowed.into_iter().enumerate() {
                halves[side] =
                    Half { steps: first[side]..self.steps[side].len(), allowed, ..Half::default() };
            }
        }
        Ok(())
    }

    /// Finds the ends of one half from those of its daughters, and tells whether there are new ones.
    #[inline(always)]
    fn reach(&mut self, h: usize, side: usize) -> bool {
        let mut gaps = B::only((h + side) as i64);
        for step in &mut self.steps[side][self.halves[h][side].steps.clone()] {
            let (mut candidates, mut reached) = (step.candidates.or(&step.strays.1), B::default());
            step.starts = gaps.clone();
            while let Some(d) = pop(&mut candidates, 1 - side) {
                if self.halves[d][1 - side].ends.intersects(&step.starts) {
                    reached = reached.or(&self.halves[d][side].ends);
                    if step.repeats {
                        step.starts = step.starts.or(&reached);
                    }
                }
            }
            gaps = if step.required { reached } else { gaps.or(&reached) };
        }
        let half = &mut self.halves[h][side];
        let ends = gaps.and(&half.allowed);
        std::mem::replace(&mut half.ends, ends) != half.ends
    }

    #[inline(always)]
    fn mark(half: &mut Half<B>, gaps: &B) {
        half.due |= !gaps.is_subset(&half.used);
        half.used = half.used.or(gaps);
    }

    /// Marks the daughters that lead to the used ends of one half, and their ends in turn.
    #[inline(always)]
    fn trace(&mut self, h: usize, side: usize) -> bool {
        if !std::mem::take(&mut self.halves[h][side].due) {
            return false;
        }
        let mut gaps = self.halves[h][side].used.clone();
        for step in self.steps[side][self.halves[h][side].steps.clone()].iter().rev() {
            let (mut candidates, mut wanted, mut earlier) =
                (step.candidates.or(&step.strays.1), gaps.clone(), B::default());
            while let Some(d) = pop(&mut candidates, side) {
                let near = self.halves[d][1 - side].ends.and(&step.starts);
                let far = self.halves[d][side].ends.and(&wanted);
                if !near.is_empty() && !far.is_empty() {
                    let (own, (free, strays)) = (&step.candidates, &step.strays);
                    for (group, members) in [(step.group, own), (*free, strays)] {
                        self.support[group] =
                            self.support[group].or(&members.and(&B::only(d as i64)));
                    }
                    Self::mark(&mut self.halves[d][1 - side], &near);
                    Self::mark(&mut self.halves[d][side], &far);
                    earlier = earlier.or(&near);
                    if step.repeats {
                        wanted = wanted.or(&near);
                    }
                }
            }
            gaps = if step.required { earlier } else { gaps.or(&earlier) };
        }
        true
    }

    #[inline(always)]
    fn revise(&mut self, store: &mut Store) -> Propagation {
        let n = self.spans.len();
        let mut sets = self.groups.iter().copied().chain([self.root]);
        let fixed = sets.all(|set| store.is_fixed(set));
        self.load(store)?;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for h in 0..n {
                changed |= self.reach(h, LEFT) | self.reach(n - 1 - h, RIGHT);
            }
        }

        let (whole, mut roots) = ([B::only(0), B::only(n as i64)], B::default());
        for root in store.upper::<B>(self.root).between(0, n as i64 - 1).iter() {
            let halves = &mut self.halves[root as usize];
            if halves.iter().zip(&whole).all(|(half, end)| half.ends.intersects(end)) {
                halves.iter_mut().zip(&whole).for_each(|(half, end)| Self::mark(half, end));
                roots = roots.with(root);
            }
        }
        store.keep_only(self.root, &roots)?;
        store.card_at_least(self.root, 1)?;
        self.support.fill(B::default());
        changed = true;
        while std::mem::take(&mut changed) {
            for h in 0..n {
                changed |= self.trace(h, RIGHT) | self.trace(n - 1 - h, LEFT);
            }
        }

        for (&set, support) in self.groups.iter().zip(&self.support) {
            store.keep_only(set, support)?;
        }
        for (&span, [left, right]) in self.spans.iter().zip(&self.halves) {
            let between = |start: Option<i64>, end: Option<i64>| Some(B::range(start?, end? - 1));
            store
                .keep_only(span, &between(left.used.first(), right.used.last()).ok_or(Conflict)?)?;
            store.include_all(
                span,
                &between(left.used.last(), right.used.first()).ok_or(Conflict)?,
            )?;
        }
        Ok(Status::Active.unless_entailed(fixed))
    }
}

impl<B: Bits> Propagator for Projective<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.groups, Event::ANY);
        watch.on(self.root, Event::BOUNDS);
        watch.on_each(&self.spans, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.revise(store),
        )
    }

    fn cost(&self) -> Cost {
        Cost::Heavy
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::harness::{Harness, Pruning};
    use crate::{Constraint, set};

    /// The groups of each node, the root and the spans, if the nodes' choices of a group form an
    /// ordered projective tree. A third group is free.
    fn sets_of(groups: usize, choices: &[i64]) -> Option<Vec<BTreeSet<i64>>> {
        let (n, root) = (choices.len(), groups * choices.len());
        let mut sets = vec![BTreeSet::new(); root + 1 + n];
        for (d, &choice) in choices.iter().enumerate() {
            sets[choice as usize].insert(d as i64);
            let mut above = d;
            while above != n {
                sets[root + 1 + above].insert(d as i64).then_some(())?;
                above = choices[above] as usize / groups;
            }
        }
        let convex =
            sets[root + 1..].iter().all(|span| span.iter().is_sorted_by(|&a, &b| a + 1 == *b));
        let ordered = |h: usize, side: &[i64]| {
            side.iter()
                .filter(|&&c| (groups * h..groups * h + 2).contains(&(c as usize)))
                .is_sorted()
        };
        let ordered = (0..n).all(|h| ordered(h, &choices[..h]) && ordered(h, &choices[h..]));
        (sets[root].len() == 1 && convex && ordered).then_some(sets)
    }

    fn constraint(n: usize, sets: &[SetVar]) -> impl Constraint + use<> {
        let groups: Vec<_> = sets[..2 * n].chunks(2).map(<[_]>::to_vec).collect();
        projective(groups, sets[2 * n], &sets[2 * n + 1..])
    }

    #[test]
    fn agrees_with_enumeration() {
        Harness::new()
            .prunes(Pruning::Domains)
            .once(|it, v| v.sets[..5].iter().all(|&set| it.is_fixed(set)))
            .sets(7, 0..=1)
            .rounds(40)
            .check(
                |v| (0..25).any(|code| sets_of(2, &[code / 5, code % 5]).as_ref() == Some(&v.sets)),
                |v| constraint(2, &v.sets),
            );
    }

    #[test]
    fn agrees_with_enumeration_of_larger_trees() {
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(4, 0..=8)
            .sets(13, 0..=3)
            .rounds(120)
            .check_function(
                |choices| sets_of(2, choices),
                |v| constraint(4, &v.sets).and(set::channel(&v.ints, &v.sets[..=8])),
            );
    }

    #[test]
    fn free_groups_agree_with_enumeration() {
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(4, 0..=12)
            .sets(17, 0..=3)
            .rounds(60)
            .check_function(
                |choices| sets_of(3, choices),
                |v| {
                    let nodes = v.sets[..12].chunks(3).map(|own| ([own[0], own[1]], Some(own[2])));
                    partly_ordered(nodes.collect(), v.sets[12], &v.sets[13..])
                        .and(set::channel(&v.ints, &v.sets[..=12]))
                },
            );
    }
}
