//! Tasks that share a resource: time-tabling, and a check for intervals with too much work.

use super::crowding::{self, Load};
use super::open::resort;
use super::pace::Pace;
use crate::Decision::AtMost;
use crate::{
    Conflict, Constraint, Cost, Domains, Event, IntVar, Narrowing, Propagation, Propagator, Reason,
    Status, Store, Watch,
};

/// A task that needs some of a resource while it runs.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    start: IntVar,
    duration: IntVar,
    demand: IntVar,
}

impl Task {
    /// It runs from `start` until just before `start + duration`.
    pub fn new(start: IntVar, duration: IntVar, demand: IntVar) -> Self {
        Self { start, duration, demand }
    }
}

/// The tasks that run at any time demand `capacity` at most. No duration, no demand and, if there
/// is a task, no capacity is negative.
pub fn cumulative(tasks: &[Task], capacity: IntVar) -> impl Constraint + use<> {
    let (tasks, pace) = (tasks.to_vec(), Pace::new(tasks.len()));
    Cumulative {
        tasks,
        capacity,
        shapes: Vec::new(),
        events: Vec::new(),
        profile: Vec::new(),
        pace,
    }
}

/// The least that a task takes, and when it can start.
#[derive(Clone, Copy)]
struct Shape {
    earliest: i64,
    latest: i64,
    length: i64,
    height: i64,
}

/// An interval in which tasks are certain to run.
#[derive(Clone, Copy)]
struct Segment {
    from: i64,
    to: i64,
    height: i64,
}

#[derive(Clone)]
struct Cumulative {
    tasks: Vec<Task>,
    capacity: IntVar,
    shapes: Vec<Shape>,
    /// The times at which the certain demand changes, and by how much.
    events: Vec<(i64, i64)>,
    profile: Vec<Segment>,
    pace: Pace,
}

impl Shape {
    fn of(domains: &Domains, task: Task) -> Self {
        let (earliest, latest) = (domains.min(task.start), domains.max(task.start));
        Self {
            earliest,
            latest,
            length: domains.min(task.duration),
            height: domains.min(task.demand),
        }
    }

    /// What other tasks are certain to demand during a segment.
    #[inline]
    fn others(&self, segment: &Segment) -> i64 {
        let own = self.latest <= segment.from && segment.to <= self.earliest + self.length;
        segment.height - if own { self.height } else { 0 }
    }
}

impl Cumulative {
    /// Adds up the parts of the tasks that run whenever they start.
    fn build_profile(&mut self, store: &mut Store) -> Narrowing {
        self.events.clear();
        for &Shape { earliest, latest, length, height } in &self.shapes {
            if latest < earliest + length && height > 0 {
                self.events.extend([(latest, height), (earliest + length, -height)]);
            }
        }
        resort(&mut self.events, |event| event.0);
        self.profile.clear();
        let mut height = 0_i128;
        for pair in self.events.windows(2) {
            let (from, to) = (pair[0].0, pair[1].0);
            height += i128::from(pair[0].1);
            if from < to && height > 0 {
                let height = i64::try_from(height).map_err(|_| Conflict)?;
                store.at_least(self.capacity, height)?;
                self.profile.push(Segment { from, to, height });
            }
        }
        Ok(())
    }

    /// Moves a task out of the segments that have no room for it.
    fn place(&self, store: &mut Store, task: Task, shape: Shape) -> Narrowing {
        let Shape { mut earliest, mut latest, length, height } = shape;
        let capacity = store.max(self.capacity);
        let blocks = |segment: &&Segment| shape.others(segment) > capacity - height;
        if length == 0 {
            return if height > capacity { store.at_most(task.duration, 0) } else { Ok(()) };
        }
        store.at_least(self.capacity, height)?;
        if earliest < latest {
            for segment in self.profile.iter().filter(blocks) {
                if segment.from < earliest.saturating_add(length) && earliest < segment.to {
                    earliest = segment.to;
                }
            }
            store.at_least(task.start, earliest)?;
            for segment in self.profile.iter().rev().filter(blocks) {
                if segment.from < latest + length && latest < segment.to {
                    latest = segment.from - length;
                }
            }
            store.at_most(task.start, latest)?;
        }
        if !store.is_fixed(task.duration)
            && let Some(wall) = self.profile.iter().filter(blocks).find(|it| it.to > latest)
        {
            store.at_most(task.duration, wall.from.saturating_sub(earliest))?;
        }
        if !store.is_fixed(task.demand) {
            let covered =
                self.profile.iter().filter(|it| latest < it.to && it.from < earliest + length);
            store.at_most(
                task.demand,
                capacity - covered.map(|it| shape.others(it)).max().unwrap_or(0),
            )?;
        }
        Ok(())
    }

    /// Whether the tasks that lie within some interval need more than it offers. Redundant.
    fn is_overloaded(&self, capacity: i64) -> bool {
        self.shapes.iter().filter(|last| last.earliest < last.latest).any(|last| {
            let (deadline, mut energy) = (last.latest + last.length, 0_i128);
            let mut due = self.shapes.iter().rev().filter(|it| it.latest + it.length <= deadline);
            due.any(|shape| {
                energy += i128::from(shape.length) * i128::from(shape.height);
                energy > i128::from(capacity) * (i128::from(deadline) - i128::from(shape.earliest))
            })
        })
    }
}

impl Propagator for Cumulative {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.capacity, Event::MAX);
        for task in &self.tasks {
            watch.on(task.start, Event::BOUNDS);
            watch.on_each(&[task.duration, task.demand], Event::MIN);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        for task in &self.tasks {
            [task.duration, task.demand, self.capacity]
                .iter()
                .try_for_each(|&x| store.at_least(x, 0))?;
        }
        resort(&mut self.tasks, |task| store.min(task.start));
        self.shapes.clear();
        self.shapes.extend(self.tasks.iter().map(|&task| Shape::of(store, task)));
        self.build_profile(store)?;
        let version = store.version();
        for (&task, &shape) in self.tasks.iter().zip(&self.shapes) {
            self.place(store, task, shape)?;
        }
        if store.version() == version && !self.pace.rests() {
            let overloaded = self.is_overloaded(store.max(self.capacity));
            self.pace.record(overloaded);
            if overloaded {
                return Err(Conflict);
            }
        }
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let load = |task: &Task| Load::new(why, task.start, task.duration, Some(task.demand));
        let (mut loads, capacity): (Vec<_>, _) =
            (self.tasks.iter().filter_map(load).collect(), why.max(self.capacity));
        why.cite([AtMost(self.capacity, capacity)])
            && (crowding::is_blocked(why, &loads, capacity)
                || crowding::is_overloaded(why, &mut loads, capacity))
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::MAX_INT;
    use crate::harness::{Harness, Pruning, Values, Variables};
    let fits = |time: i64, v: &Values| {
        let running = v.ints[1..].chunks(3).filter(|t| (t[0]..t[0] + t[1]).contains(&time));
        v.ints.len() == 1 || running.map(|t| i128::from(t[2])).sum::<i128>() <= v.ints[0].into()
    };
    let holds = |v: &Values| v.ints[1..].chunks(3).all(|t| t[1] >= 0 && t[2] >= 0 && fits(t[0], v));
    let has_no_overload = |domains: &Domains, v: &Variables| {
        let shape = |t: &[IntVar]| Shape::of(domains, Task::new(t[0], t[1], t[2]));
        let shapes: Vec<_> = v.ints[1..].chunks(3).map(shape).collect();
        let ends = |it: &Shape| (i128::from(it.earliest), i128::from(it.latest + it.length));
        let open = shapes.iter().filter(|it| it.earliest < it.latest);
        open.flat_map(|last| shapes.iter().map(|first| (ends(first).0, ends(last).1))).all(
            |(from, to)| {
                let inside = shapes.iter().filter(|it| from <= ends(it).0 && ends(it).1 <= to);
                let work: i128 =
                    inside.map(|it| i128::from(it.length) * i128::from(it.height)).sum();
                work <= i128::from(domains.max(v.ints[0])) * (to - from).max(0)
            },
        )
    };
    let shapes: [(usize, [&[i64]; 4]); 5] = [
        (0, [&[-1, 1], &[], &[], &[]]),
        (2, [&[-1, 0, 1, 2], &[-1, 0, 1], &[-1, 0, 1, 3], &[0, 1, 2]]),
        (3, [&[2, 3], &[0, 1, 2, 3], &[1, 3], &[1, 2]]),
        (4, [&[2], &[0, 1, 2], &[2], &[1, 2]]),
        (3, [&[MAX_INT], &[-MAX_INT, 0, MAX_INT], &[1, MAX_INT], &[1, MAX_INT]]),
    ];
    for (count, [capacity, task @ ..]) in shapes {
        let operands = std::iter::once(capacity).chain(task.into_iter().cycle().take(3 * count));
        let harness =
            operands.fold(Harness::new(), |it, values| it.ints(1, values.iter().copied()));
        harness.prunes_each(Pruning::Bounds, -1..6, fits).leaves(has_no_overload).rounds(30).check(
            holds,
            |v| {
                let tasks: Vec<_> =
                    v.ints[1..].chunks(3).map(|t| Task::new(t[0], t[1], t[2])).collect();
                cumulative(&tasks, v.ints[0])
            },
        );
    }
}
