//! Which propagator waits for what, and which runs next.

use std::collections::VecDeque;

use crate::{Cost, Event, Status};

const QUEUED: u8 = 1;
const RUNNING: u8 = 2;
const RETIRED: u8 = 4;

#[derive(Clone, Copy)]
struct Subscription {
    propagator: u32,
    /// A bit of `Agenda::changed`, or 0 for none.
    tag: u32,
    event: Event,
    /// The set elements of interest, modulo 64.
    elements: u64,
}

/// The words of `Agenda::changed` that hold one propagator's tags.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tags {
    start: u32,
    count: u32,
}

#[derive(Clone, Copy)]
struct Task {
    state: u8,
    cost: Cost,
    /// Whether it watches some variable twice, which voids its claims to a fixpoint.
    aliased: bool,
    tags: Tags,
}

#[derive(Clone, Default)]
pub(crate) struct Agenda {
    /// By variable. Lists past `variables` are empty, and kept for their capacity.
    subscriptions: Vec<Vec<Subscription>>,
    variables: usize,
    tasks: Vec<Task>,
    queues: [VecDeque<u32>; Cost::COUNT],
    retired: Vec<u32>,
    /// One bit per tag. Word 0 belongs to nobody.
    changed: Vec<u64>,
    /// Those of the running propagator.
    tags: Tags,
    pub(super) muted: bool,
}

impl Agenda {
    pub(super) fn add_variable(&mut self) -> u32 {
        if self.variables == self.subscriptions.len() {
            self.subscriptions.push(Vec::new());
        }
        self.variables += 1;
        (self.variables - 1) as u32
    }

    /// Adds a propagator. The subscriptions that follow are its own.
    pub fn add_task(&mut self, cost: Cost, is_due: bool) {
        if is_due {
            self.queues[cost as usize].push_back(self.tasks.len() as u32);
        }
        let state = if is_due { QUEUED } else { 0 };
        self.tasks.push(Task { state, cost, aliased: false, tags: Tags::default() });
    }

    #[inline]
    pub fn subscribe(&mut self, variable: usize, event: Event, elements: u64, tag: Option<usize>) {
        let propagator = self.tasks.len() - 1;
        let tag = tag.map_or(0, |tag| 64 * self.changed.len().max(1) + tag) as u32;
        let list = &mut self.subscriptions[variable];
        let earlier = list.last_mut().filter(|last| last.propagator as usize == propagator);
        self.tasks[propagator].aliased |= earlier.is_some();
        match earlier {
            Some(last) if (last.tag, last.event) == (tag, event) => last.elements |= elements,
            _ => list.push(Subscription { propagator: propagator as u32, tag, event, elements }),
        }
    }

    /// Ends the newest propagator's subscriptions, which used the tags below `count`.
    pub fn finish_task(&mut self, count: usize) {
        let (tags, newest) = (self.allocate_tags(count), self.tasks.len() - 1);
        self.tasks[newest].tags = tags;
    }

    pub fn allocate_tags(&mut self, count: usize) -> Tags {
        let start = self.changed.len().max(1);
        self.changed.resize(start + count.div_ceil(64), 0);
        let tags = Tags { start: start as u32, count: count as u32 };
        self.raise(tags);
        tags
    }

    fn raise(&mut self, Tags { start, count }: Tags) {
        for k in 0..count.div_ceil(64) {
            self.changed[(start + k) as usize] = u64::MAX >> (64 * (k + 1)).saturating_sub(count);
        }
    }

    /// Reports all of `tags` as changed to a propagator that runs inside another.
    #[inline]
    pub fn lend_tags(&mut self, tags: Tags) {
        self.raise(tags);
        self.tags = tags;
    }

    #[inline]
    pub(super) fn next_change(&mut self) -> Option<usize> {
        let Tags { start, count } = self.tags;
        let words = &mut self.changed[start as usize..(start + count.div_ceil(64)) as usize];
        let (k, word) = words.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(64 * k + bit)
    }

    #[inline]
    pub(super) fn notify(&mut self, variable: u32, event: Event, elements: u64) {
        if self.muted {
            return;
        }
        for subscription in &self.subscriptions[variable as usize] {
            if !subscription.event.overlaps(event) || subscription.elements & elements == 0 {
                continue;
            }
            if subscription.tag != 0 {
                self.changed[subscription.tag as usize / 64] |= 1 << (subscription.tag % 64);
            }
            let task = &mut self.tasks[subscription.propagator as usize];
            if task.state == 0 {
                self.queues[task.cost as usize].push_back(subscription.propagator);
            }
            task.state |= QUEUED;
        }
    }

    /// The cheapest propagator that has waited longest.
    #[inline]
    pub fn start_next(&mut self) -> Option<usize> {
        let propagator = self.queues.iter_mut().find_map(VecDeque::pop_front)? as usize;
        let task = &mut self.tasks[propagator];
        task.state = RUNNING;
        self.tags = task.tags;
        Some(propagator)
    }

    #[inline]
    pub fn finish(&mut self, propagator: usize, status: Status, cascaded: bool) {
        let task = &mut self.tasks[propagator];
        let settled = status == Status::Fixpoint && !cascaded && !task.aliased;
        if status == Status::Entailed {
            task.state = RETIRED;
            self.retired.push(propagator as u32);
        } else if task.state & QUEUED != 0 && !settled {
            task.state = QUEUED;
            self.queues[task.cost as usize].push_back(propagator as u32);
        } else {
            task.state = 0;
        }
    }

    /// Drops all pending work after a conflict, which `culprit` may have raised.
    pub fn abandon(&mut self, culprit: Option<usize>) {
        if let Some(propagator) = culprit {
            self.tasks[propagator].state = 0;
        }
        for queue in &mut self.queues {
            queue.drain(..).for_each(|propagator| self.tasks[propagator as usize].state = 0);
        }
    }

    pub(super) fn retired_count(&self) -> usize {
        self.retired.len()
    }

    #[inline]
    pub(super) fn revive(&mut self, retired: usize) {
        for propagator in self.retired.drain(retired..) {
            self.tasks[propagator as usize].state = 0;
        }
    }

    /// The number of propagators that are not known to be entailed.
    pub fn live_count(&self) -> usize {
        self.tasks.len() - self.retired.len()
    }

    /// Those that are not known to be entailed.
    pub fn live(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.tasks.len()).filter(|&propagator| self.tasks[propagator].state & RETIRED == 0)
    }

    /// The live propagators that watch a variable.
    pub fn watchers(&self, variable: usize) -> impl Iterator<Item = usize> + '_ {
        let all = self.subscriptions[variable].iter().map(|s| s.propagator as usize);
        all.filter(|&propagator| self.tasks[propagator].state & RETIRED == 0)
    }

    /// Unsubscribes the retired propagators. They must never be revived.
    pub fn drop_retired(&mut self) {
        for list in &mut self.subscriptions[..self.variables] {
            list.retain(|s| self.tasks[s.propagator as usize].state & RETIRED == 0);
        }
    }

    pub(super) fn clear(&mut self) {
        self.subscriptions[..self.variables].iter_mut().for_each(Vec::clear);
        self.queues.iter_mut().for_each(VecDeque::clear);
        self.variables = 0;
        self.tasks.clear();
        self.retired.clear();
        self.changed.clear();
        self.tags = Tags::default();
    }
}
