//! Why tasks do not fit on a resource (after Schutt, Feydy, Stuckey and Wallace, 2011).

use crate::Decision::{Above, AtMost};
use crate::{IntVar, Reason};

/// A task that is sure to take some time and some of the resource.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub start: IntVar,
    duration: IntVar,
    /// Without one, it takes 1.
    demand: Option<IntVar>,
    pub earliest: i64,
    pub latest: i64,
    pub length: i64,
    height: i64,
}

impl Load {
    pub fn new(
        why: &Reason,
        start: IntVar,
        duration: IntVar,
        demand: Option<IntVar>,
    ) -> Option<Self> {
        let (earliest, latest, length) = (why.min(start), why.max(start), why.min(duration));
        let height = demand.map_or(1, |demand| why.min(demand));
        (length > 0 && height > 0).then_some(Self {
            start,
            duration,
            demand,
            earliest,
            latest,
            length,
            height,
        })
    }

    pub fn is_suspect(&self, why: &Reason) -> bool {
        [self.start, self.duration].into_iter().chain(self.demand).any(|x| why.suspects(x))
    }

    /// Cites its size, and that it starts within `from..=to`.
    pub fn cite(&self, why: &mut Reason, from: i64, to: i64) -> bool {
        let facts = [
            Above(self.start, from.saturating_sub(1)),
            AtMost(self.start, to),
            Above(self.duration, self.length - 1),
        ];
        why.cite(facts.into_iter().chain(self.demand.map(|x| Above(x, self.height - 1))))
    }

    fn covers(&self, time: i64) -> bool {
        self.latest <= time && time < self.earliest + self.length
    }
}

/// Explains that wherever some task starts, it meets others that are sure to run then and that
/// leave it no room.
pub(super) fn is_blocked(why: &mut Reason, loads: &[Load], capacity: i64) -> bool {
    let suspect = loads.iter().position(|load| load.is_suspect(why));
    let is_sure = |load: &Load| load.covers(load.latest);
    let others = (0..loads.len()).filter(|&k| is_sure(&loads[k]));
    suspect.into_iter().chain(others).any(|k| {
        let others = loads.iter().enumerate().filter(|it| it.0 != k && is_sure(it.1));
        let mut others: Vec<_> = others.map(|it| *it.1).collect();
        others.sort_by_key(|load| (!load.is_suspect(why), -load.height));
        why.attempt(|why| has_no_place(why, loads[k], &others, capacity))
    })
}

fn has_no_place(why: &mut Reason, task: Load, others: &[Load], capacity: i64) -> bool {
    let room = i128::from(capacity) - i128::from(task.height);
    let running = |time| others.iter().filter(move |load| load.covers(time));
    let is_full =
        |&time: &i64| running(time).map(|load| i128::from(load.height)).sum::<i128>() > room;
    let (mut start, mut from) = (task.earliest, None);
    while start <= task.latest {
        // The last time that it would cover, and that is full.
        let last = start + task.length - 1;
        let ends = others.iter().map(|load| load.earliest + load.length - 1).chain([last]);
        let Some(time) = ends.filter(|end| (start..=last).contains(end)).filter(is_full).max()
        else {
            return false;
        };
        let mut height = 0;
        let crowd = running(time).take_while(|load| {
            height += i128::from(load.height);
            height - i128::from(load.height) <= room
        });
        let crowd: Vec<_> = crowd.collect();
        let end = crowd.iter().map(|load| load.earliest + load.length - 1).min();
        let until = end.unwrap_or(i64::MAX).min(task.latest).max(time);
        if !crowd.iter().all(|load| load.cite(why, until - load.length + 1, time)) {
            return false;
        }
        from.get_or_insert(time - task.length + 1);
        start = until + 1;
    }
    task.cite(why, from.unwrap_or(task.earliest), start - 1)
}

/// Explains that the tasks that lie within some interval need more than it offers.
pub(super) fn is_overloaded(why: &mut Reason, loads: &mut [Load], capacity: i64) -> bool {
    loads.sort_by_key(|load| -load.earliest);
    loads.iter().any(|last| {
        let (to, mut work) = (last.latest + last.length, 0);
        let due = loads.iter().filter(|load| load.latest + load.length <= to);
        let count = due.clone().position(|load| {
            work += i128::from(load.length) * i128::from(load.height);
            work > i128::from(capacity) * (i128::from(to) - i128::from(load.earliest))
        });
        count.is_some_and(|count| {
            let from = due.clone().nth(count).map_or(to, |load| load.earliest);
            why.attempt(|why| {
                due.take(count + 1).all(|load| load.cite(why, from, to - load.length))
            })
        })
    })
}
