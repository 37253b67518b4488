//! What the threads of a parallel search share: work, solutions, the bound and the end.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::search::objective::Objective;
use crate::{Decision, Domains, Statistics, Stop};

/// Helpers wait while this many solutions are uncollected, so that memory stays bounded.
const MOST_UNCOLLECTED: usize = 64;

/// What the caller's thread gets.
pub(super) enum Mail {
    Solution(Domains),
    Path(Vec<Decision>),
    /// Every thread has finished, and every solution is collected.
    End(Option<Stop>),
    Nothing,
}

pub(super) struct Exchange {
    state: Mutex<State>,
    changed: Condvar,
    // Hints about the state, which busy threads read at every node without taking the lock.
    needs_attention: AtomicBool,
    has_mail: AtomicBool,
    dismissal: Arc<AtomicBool>,
    best_cost: AtomicI64,
}

#[derive(Default)]
struct State {
    /// Subtrees that were given away and not yet taken.
    paths: Vec<Vec<Decision>>,
    solutions: VecDeque<Domains>,
    /// Threads that have a subtree.
    busy: usize,
    /// Threads that wait for one.
    idle: usize,
    /// Threads that wait for anything.
    asleep: usize,
    stop: Option<Stop>,
    /// The best solution of any rival.
    best: Option<Arc<Domains>>,
    /// Whether one thread has searched all of the space, which the others need then not finish.
    is_concluded: bool,
    /// By helper.
    statistics: Vec<Statistics>,
}

impl State {
    fn is_over(&self) -> bool {
        self.busy == 0 && (self.paths.is_empty() || self.stop.is_some())
    }

    fn take_path(&mut self) -> Option<Vec<Decision>> {
        let path = self.paths.pop_if(|_| self.stop.is_none())?;
        self.busy += 1;
        Some(path)
    }
}

type Guard<'a> = MutexGuard<'a, State>;

impl Exchange {
    /// The caller's thread starts out busy, with the whole tree. So do helpers that are `rivals`.
    pub fn new(helpers: usize, rivals: bool) -> Self {
        let paths = vec![Vec::new(); if rivals { helpers } else { 0 }];
        let statistics = vec![Statistics::default(); helpers];
        Self {
            state: Mutex::new(State { busy: 1, paths, statistics, ..State::default() }),
            changed: Condvar::new(),
            needs_attention: AtomicBool::new(false),
            has_mail: AtomicBool::new(false),
            dismissal: Arc::default(),
            best_cost: AtomicI64::new(Objective::NO_COST),
        }
    }

    fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update_hints(&self, state: &State) {
        self.needs_attention.store(state.stop.is_some() || state.idle > state.paths.len(), Relaxed);
        self.has_mail.store(!state.solutions.is_empty(), Relaxed);
    }

    fn announce(&self, state: &State) {
        self.update_hints(state);
        if state.asleep > 0 {
            self.changed.notify_all();
        }
    }

    /// Waits for a change. A thread that is `idle` asks for work meanwhile.
    fn sleep<'a>(&self, mut state: Guard<'a>, idle: bool) -> Guard<'a> {
        (state.asleep, state.idle) = (state.asleep + 1, state.idle + usize::from(idle));
        self.update_hints(&state);
        state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        (state.asleep, state.idle) = (state.asleep - 1, state.idle - usize::from(idle));
        state
    }

    /// Whether a busy thread should call [`Self::attend`].
    #[inline]
    pub fn needs_attention(&self) -> bool {
        self.needs_attention.load(Relaxed)
    }

    /// Passes a subtree from `give` to a thread that waits, or says why to stop.
    pub fn attend(&self, give: impl FnOnce() -> Option<Vec<Decision>>) -> Result<(), Stop> {
        let mut state = self.lock();
        if state.idle > state.paths.len()
            && let Some(path) = give()
        {
            state.paths.push(path);
            self.announce(&state);
        }
        self.update_hints(&state);
        state.stop.map_or(Ok(()), Err)
    }

    /// A helper's next subtree, or `None` at the end.
    pub fn wait_for_path(&self) -> Option<Vec<Decision>> {
        let mut state = self.lock();
        while state.stop.is_none() && !state.is_over() {
            if let Some(path) = state.take_path() {
                self.update_hints(&state);
                return Some(path);
            }
            state = self.sleep(state, true);
        }
        None
    }

    /// Notes that a thread has left its subtree, and why if it is not exhausted.
    pub fn finish(&self, stop: Option<Stop>) {
        stop.into_iter().for_each(|stop| self.halt(stop));
        let mut state = self.lock();
        state.busy -= 1;
        self.announce(&state);
    }

    /// Ends the search as a complete one.
    pub fn conclude(&self) {
        self.lock().is_concluded = true;
        self.halt(Stop::Interrupted);
    }

    /// Stops every thread.
    pub fn halt(&self, stop: Stop) {
        let mut state = self.lock();
        state.stop.get_or_insert(stop);
        self.dismissal.store(true, Relaxed);
        self.announce(&state);
    }

    /// The flag that [`Self::halt`] raises, which also interrupts propagation.
    pub fn dismissal(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.dismissal)
    }

    /// Leaves a solution for the caller's thread.
    pub fn post(&self, solution: Domains) {
        let mut state = self.lock();
        while state.solutions.len() >= MOST_UNCOLLECTED && state.stop.is_none() {
            state = self.sleep(state, false);
        }
        state.solutions.push_back(solution);
        self.announce(&state);
    }

    #[inline]
    pub fn has_mail(&self) -> bool {
        self.has_mail.load(Relaxed)
    }

    /// What has come for the caller's thread. If that is `idle`, it waits and takes work too.
    pub fn collect(&self, idle: bool) -> Mail {
        let mut state = self.lock();
        let mail = loop {
            // Work comes first, or a stream of solutions would keep a subtree waiting.
            if idle && let Some(path) = state.take_path() {
                break Mail::Path(path);
            } else if let Some(solution) = state.solutions.pop_front() {
                if state.solutions.len() == MOST_UNCOLLECTED / 2 {
                    self.announce(&state);
                }
                break Mail::Solution(solution);
            } else if !idle {
                break Mail::Nothing;
            } else if state.is_over() {
                break Mail::End(state.stop.filter(|_| !state.is_concluded));
            }
            state = self.sleep(state, true);
        };
        self.update_hints(&state);
        mail
    }

    #[inline]
    pub fn best_cost(&self) -> i64 {
        self.best_cost.load(Relaxed)
    }

    pub fn share_cost(&self, cost: i64) {
        self.best_cost.fetch_min(cost, Relaxed);
    }

    /// Shares a solution with its cost, so that rivals can search near it.
    pub fn share_solution(&self, solution: &Domains, cost: i64) {
        let (solution, mut state) = (Arc::new(solution.clone()), self.lock());
        if cost < self.best_cost.fetch_min(cost, Relaxed) {
            state.best = Some(solution);
        }
    }

    pub fn best_solution(&self) -> Option<Arc<Domains>> {
        self.lock().best.clone()
    }

    pub fn report(&self, helper: usize, statistics: Statistics) {
        self.lock().statistics[helper] = statistics;
    }

    /// `own` plus what the helpers have reported.
    pub fn statistics(&self, own: Statistics) -> Statistics {
        self.lock().statistics.iter().fold(own, Statistics::plus)
    }
}
