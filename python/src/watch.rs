//! Long work without the GIL, which Ctrl-C still stops.
//!
//! Python runs signal handlers only when its main thread asks for them. So the limits of a search
//! ask now and then, on the thread that came from Python, and stop all threads if a handler raises.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use valenz_solver::Limits;

/// Each look at the signals takes the GIL, which another thread may be slow to give up.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    /// Only a thread that came from Python has one.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The limits that the user has set: seconds and nodes.
#[derive(Clone, Copy, Default, FromPyObject)]
pub struct Allowance(pub Option<f64>, pub Option<u64>);

/// Watches one search, or one batch of them.
#[derive(Clone, Default)]
pub struct Watch(Arc<Alarm>);

#[derive(Default)]
struct Alarm {
    is_raised: AtomicBool,
    exception: Mutex<Option<PyErr>>,
}

impl Watch {
    /// Limits whose time starts now.
    pub fn limits(&self, Allowance(seconds, nodes): Allowance) -> Limits {
        let watch = self.clone();
        let limits = Limits::default().interrupt_when(move || watch.is_interrupted());
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        nodes.into_iter().fold(time.into_iter().fold(limits, Limits::time), Limits::nodes)
    }

    pub fn is_interrupted(&self) -> bool {
        if !self.0.is_raised.load(Relaxed) && NEXT_LOOK.get().is_some_and(|at| Instant::now() >= at)
        {
            if let Some(Err(exception)) = Python::try_attach(|py| py.check_signals()) {
                *lock(&self.0.exception) = Some(exception);
                self.0.is_raised.store(true, Relaxed);
            }
            NEXT_LOOK.set(Some(Instant::now() + BETWEEN_LOOKS));
        }
        self.0.is_raised.load(Relaxed)
    }

    /// Does the work without the GIL. It fails if the work was interrupted.
    pub fn run<T: Send>(&self, py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        let outer = NEXT_LOOK.replace(Some(Instant::now() + BETWEEN_LOOKS));
        let result = py.detach(|| catch_unwind(AssertUnwindSafe(work)));
        NEXT_LOOK.set(outer);
        match lock(&self.0.exception).take() {
            Some(exception) => Err(exception),
            None => result.map_err(|_| PyRuntimeError::new_err("this is a bug in valenz")),
        }
    }

    /// Within [`Self::run`]: gives each job a thread, while this one only looks at the signals.
    /// The jobs must share their work, for the system may refuse some threads.
    pub fn oversee<T: Send>(
        &self,
        jobs: impl IntoIterator<Item = impl FnOnce() -> T + Send>,
    ) -> PyResult<Vec<T>> {
        thread::scope(|scope| {
            let (running, all_done) = mpsc::channel::<()>();
            let mut threads = Vec::new();
            for job in jobs {
                let (running, builder) = (running.clone(), thread::Builder::new());
                let job = move || (job(), running).0;
                match builder.stack_size(STACK_BYTES).spawn_scoped(scope, job) {
                    Ok(thread) => threads.push(thread),
                    Err(refusal) if threads.is_empty() => return Err(refusal.into()),
                    Err(_) => break,
                }
            }
            drop(running);
            while all_done.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
                self.is_interrupted();
            }
            let results = threads.into_iter().map(|thread| thread.join());
            Ok(results.map(|result| result.unwrap_or_else(|panic| resume_unwind(panic))).collect())
        })
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Like a generator, a lazy search serves one caller at a time.
pub fn claim<T>(search: &Mutex<T>) -> PyResult<MutexGuard<'_, T>> {
    search.try_lock().map_err(|refusal| match refusal {
        TryLockError::WouldBlock => PyValueError::new_err("the search is already running"),
        TryLockError::Poisoned(_) => PyRuntimeError::new_err("this is a bug in valenz"),
    })
}
