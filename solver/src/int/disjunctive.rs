//! Tasks that run one at a time: overload, edge finding, detectable precedences, and not-first and
//! not-last (the rules are those of Vilím, 2004). Each takes quadratic time with a small constant.

use super::crowding::{self, Load};
use super::open::resort;
use crate::{
    Conflict, Constraint, Cost, Event, IntVar, Narrowing, Propagation, Propagator, Reason, Status,
    Store, Watch,
};

/// Of any two tasks, one ends before the other starts, unless one of them takes no time. Each is a
/// start and a duration, which must not be negative.
pub fn disjunctive(tasks: &[(IntVar, IntVar)]) -> impl Constraint + use<> {
    Disjunctive { tasks: tasks.to_vec(), strict: false, windows: Vec::new() }
}

/// As [`disjunctive`], but a task that takes no time may not lie inside another either.
pub fn disjunctive_strict(tasks: &[(IntVar, IntVar)]) -> impl Constraint + use<> {
    Disjunctive { tasks: tasks.to_vec(), strict: true, windows: Vec::new() }
}

/// When a task can run if it is as short as it can be.
#[derive(Clone, Copy)]
struct Window {
    start: IntVar,
    length: i64,
    release: i64,
    deadline: i64,
    /// The narrower window that the rules have found so far.
    narrowed: (i64, i64),
    /// Edge finding: the work from this task on that is due by the deadline at hand.
    work: i64,
}

impl Window {
    #[inline]
    fn new(start: IntVar, length: i64, release: i64, latest: i64) -> Self {
        let deadline = latest + length;
        Self { start, length, release, deadline, narrowed: (release, deadline), work: 0 }
    }
}

#[derive(Clone)]
struct Disjunctive {
    tasks: Vec<(IntVar, IntVar)>,
    strict: bool,
    /// By release.
    windows: Vec<Window>,
}

/// A task that cannot fit in with all those that are due by some deadline comes after them.
fn find_edges(windows: &mut [Window]) -> Narrowing {
    for k in 0..windows.len() {
        let (deadline, mut work, mut end) = (windows[k].deadline, 0_i64, i64::MIN);
        for task in windows.iter_mut().rev() {
            if task.deadline <= deadline {
                work = work.saturating_add(task.length);
                end = end.max(task.release.saturating_add(work));
            }
            task.work = work;
        }
        if end > deadline {
            return Err(Conflict);
        }
        let mut crowded = i64::MIN;
        for task in windows.iter_mut() {
            let own = task.release.saturating_add(task.work);
            if task.deadline <= deadline {
                crowded = crowded.max(own);
            } else if crowded.max(own).saturating_add(task.length) > deadline {
                task.narrowed.0 = task.narrowed.0.max(end);
            }
        }
    }
    Ok(())
}

/// A task starts after those that must start before it can end. And if it cannot follow all those
/// that may start before it ends, it ends before the last of them starts.
fn order_pairs(windows: &mut [Window]) {
    for k in 0..windows.len() {
        let task = windows[k];
        let (mut certain_end, mut possible_end, mut last_start) = (i64::MIN, i64::MIN, i64::MIN);
        for other in windows[..k].iter().chain(&windows[k + 1..]) {
            let latest_start = other.deadline - other.length;
            if latest_start < task.release + task.length {
                certain_end = certain_end.max(other.release).saturating_add(other.length);
            }
            if latest_start < task.deadline {
                possible_end = possible_end.max(other.release).saturating_add(other.length);
                last_start = last_start.max(latest_start);
            }
        }
        let narrowed = &mut windows[k].narrowed;
        narrowed.0 = narrowed.0.max(certain_end);
        if possible_end > task.deadline - task.length {
            narrowed.1 = narrowed.1.min(last_start);
        }
    }
}

/// Applies each rule once.
#[inline]
fn narrow(windows: &mut [Window]) -> Narrowing {
    // The second round sees time reversed, and leaves it as it was.
    for _ in 0..2 {
        resort(windows, |task| task.release);
        find_edges(windows)?;
        order_pairs(windows);
        for task in windows.iter_mut() {
            let (release, deadline) = task.narrowed;
            if deadline < release.saturating_add(task.length) {
                return Err(Conflict);
            }
            (task.release, task.deadline, task.narrowed) =
                (-deadline, -release, (-deadline, -release));
        }
        windows.reverse();
    }
    Ok(())
}

impl Disjunctive {
    /// A task ends before any that cannot come first may start.
    fn limit_durations(&self, store: &mut Store) -> Narrowing {
        for (k, &(start, duration)) in self.tasks.iter().enumerate() {
            if store.is_fixed(duration) {
                continue;
            }
            for &(other, length) in self.tasks[..k].iter().chain(&self.tasks[k + 1..]) {
                let counts = self.strict || store.min(length) > 0;
                if counts && store.min(other) + store.min(length) > store.max(start) {
                    store.at_most(duration, (store.max(other) - store.min(start)).max(0))?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Disjunctive {
    fn subscribe(&self, watch: &mut Watch) {
        for &(start, duration) in &self.tasks {
            watch.on(start, Event::BOUNDS);
            watch.on(duration, Event::MIN);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.tasks.iter().try_for_each(|&(_, duration)| store.at_least(duration, 0))?;
        resort(&mut self.tasks, |&(start, _)| store.min(start));
        self.windows.clear();
        // The first tasks need no more thought if each is over before the rest can start.
        for (k, &(start, duration)) in self.tasks.iter().enumerate() {
            let window =
                Window::new(start, store.min(duration), store.min(start), store.max(start));
            let next = self.tasks.get(k + 1).map_or(i64::MAX, |&(next, _)| store.min(next));
            let over = self.windows.is_empty() && window.deadline <= next;
            if !over && (self.strict || window.length > 0) {
                self.windows.push(window);
            }
        }
        narrow(&mut self.windows)?;
        for task in &self.windows {
            store.at_least(task.start, task.release)?;
            store.at_most(task.start, task.deadline - task.length)?;
        }
        self.limit_durations(store)?;
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let load = |&(start, duration): &_| Load::new(why, start, duration, None);
        let mut loads: Vec<_> = self.tasks.iter().filter_map(load).collect();
        if crowding::is_blocked(why, &loads, 1) || crowding::is_overloaded(why, &mut loads, 1) {
            return true;
        }
        // Else the tasks that the rules cannot do without.
        let mut windows = Vec::new();
        let mut clash = |loads: &[Load]| {
            windows.clear();
            windows.extend(
                loads.iter().map(|it| Window::new(it.start, it.length, it.earliest, it.latest)),
            );
            narrow(&mut windows).is_err() || narrow(&mut windows).is_err()
        };
        clash(&loads) && {
            for k in (0..loads.len()).rev() {
                let load = loads.swap_remove(k);
                if !clash(&loads) {
                    loads.push(load);
                }
            }
            loads.iter().all(|load| load.cite(why, load.earliest, load.latest))
        }
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Variables};
    fn tasks<T: Copy>(operands: &[T]) -> Vec<(T, T)> {
        let (starts, durations) = operands.split_at(operands.len() / 2);
        starts.iter().copied().zip(durations.iter().copied()).collect()
    }
    let holds = |operands: &[i64], strict: bool| {
        let tasks = tasks(operands);
        let apart = |(s, d): (i64, i64), (t, e): (i64, i64)| {
            s + d <= t || t + e <= s || !strict && (d == 0 || e == 0)
        };
        (0..tasks.len()).all(|i| tasks[i].1 >= 0 && (0..i).all(|j| apart(tasks[i], tasks[j])))
    };
    /// Whether no rule has anything to say of any task and any set of other tasks.
    fn is_settled(domains: &crate::Domains, v: &Variables) -> bool {
        let window = |&(start, duration): &(IntVar, IntVar)| {
            let [first, last, length] =
                [domains.min(start), domains.max(start), domains.min(duration)].map(i128::from);
            (length > 0).then_some((first, last + length, length))
        };
        let forward: Vec<_> = tasks(&v.ints).iter().filter_map(window).collect();
        let backward = forward.iter().map(|&(from, to, length)| (-to, -from, length)).collect();
        [forward, backward].iter().all(|all: &Vec<_>| {
            (0..all.len()).all(|k| {
                (1..1_usize << all.len()).filter(|set| set >> k & 1 == 0).all(|set| {
                    let others = (0..all.len()).filter(|i| set >> i & 1 == 1).map(|i| all[i]);
                    let (release, deadline, length) = all[k];
                    let from = others.clone().map(|it| it.0).min().unwrap();
                    let to = others.clone().map(|it| it.1).max().unwrap();
                    let last_start = others.clone().map(|it| it.1 - it.2).max().unwrap();
                    let work: i128 = others.map(|it| it.2).sum();
                    let by_edge = from.min(release) + work + length > to;
                    let by_precedence = release + length > last_start;
                    let is_not_last = from + work > deadline - length;
                    from + work <= to
                        && (!by_edge && !by_precedence || release >= from + work)
                        && (!is_not_last || deadline <= last_start)
                })
            })
        })
    }
    let huge = [-crate::MAX_INT, 0, crate::MAX_INT];
    for harness in [
        Harness::new().ints(2, -1..=2).ints(2, -1..=2),
        Harness::new().ints(3, 0..=3).ints(3, 0..=2).rounds(40),
        Harness::new().ints(4, 0..=6).ints(1, [1]).ints(2, [2]).ints(1, [3]).rounds(40),
        // Only edge finding moves the last task behind all three others.
        Harness::new().ints(3, 0..=2).ints(1, 0..=4).ints(4, [1]).rounds(10),
        Harness::new().ints(3, huge).ints(3, [1, crate::MAX_INT]).rounds(20),
    ] {
        let harness = harness.leaves(is_settled);
        harness.check(|v| holds(&v.ints, false), |v| disjunctive(&tasks(&v.ints)));
        harness.check(|v| holds(&v.ints, true), |v| disjunctive_strict(&tasks(&v.ints)));
    }
}
