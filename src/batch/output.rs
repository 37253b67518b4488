//! Puts results back in input order, holding only so many.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::lock;
use crate::outcome::{self, Status};

/// Threads stop taking inputs while this much waits behind a slow one.
const WAITING_BYTES: usize = 8 << 20;
/// What a waiting result costs besides its text.
const RESULT_BYTES: usize = 128;
/// A result that grows beyond this is written as it is made.
const WHOLE_RESULT_BYTES: usize = 4 << 20;

pub struct Output {
    state: Mutex<State>,
    advanced: Condvar,
}

pub struct State {
    pub writer: BufWriter<Stdout>,
    /// How many results have been written, which is the number of the next.
    pub written: u64,
    /// How many of them had each [`Status`].
    pub tally: BTreeMap<Status, u64>,
    pub progress: Option<f64>,
    waiting: BTreeMap<u64, (Vec<u8>, Ending)>,
    waiting_bytes: usize,
    sleepers: usize,
}

struct Ending {
    status: Status,
    /// Someone may be waiting for this result before sending more input.
    flush: bool,
    progress: Option<f64>,
}

impl State {
    fn write(&mut self, text: &[u8], ending: Ending) -> io::Result<()> {
        self.writer.write_all(text)?;
        self.written += 1;
        self.progress = ending.progress;
        *self.tally.entry(ending.status).or_default() += 1;
        if ending.flush { self.writer.flush() } else { Ok(()) }
    }
}

impl Output {
    pub fn new() -> Self {
        let state = State {
            writer: BufWriter::with_capacity(1 << 16, io::stdout()),
            written: 0,
            tally: BTreeMap::new(),
            progress: None,
            waiting: BTreeMap::new(),
            waiting_bytes: 0,
            sleepers: 0,
        };
        Self { state: Mutex::new(state), advanced: Condvar::new() }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn wait_for_room(&self) {
        drop(self.wait_until(|state| state.waiting_bytes < WAITING_BYTES));
    }

    fn wait_until(&self, ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let mut state = self.state();
        state.sleepers += 1;
        let woken = self.advanced.wait_while(state, |state| !ready(state));
        state = woken.unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        state
    }

    fn accept(&self, number: u64, text: &[u8], ending: Ending) -> io::Result<()> {
        let state = &mut *self.state();
        if number != state.written {
            state.waiting_bytes += text.len() + RESULT_BYTES;
            state.waiting.insert(number, (text.to_vec(), ending));
            return Ok(());
        }
        state.write(text, ending)?;
        while let Some((text, ending)) = state.waiting.remove(&state.written) {
            state.waiting_bytes -= text.len() + RESULT_BYTES;
            state.write(&text, ending)?;
        }
        if state.sleepers > 0 {
            self.advanced.notify_all();
        }
        Ok(())
    }
}

/// Where a thread writes the result of one input.
pub struct Sink<'a> {
    output: &'a Output,
    number: u64,
    text: Vec<u8>,
}

impl<'a> Sink<'a> {
    pub(super) fn new(output: &'a Output) -> Self {
        Self { output, number: 0, text: Vec::new() }
    }

    /// The number of the input, counted from 0.
    pub fn number(&self) -> u64 {
        self.number
    }

    pub(super) fn deliver(
        &mut self,
        number: u64,
        flush: bool,
        progress: Option<f64>,
        make: impl FnOnce(&mut Self) -> io::Result<Status>,
    ) {
        self.number = number;
        self.text.clear();
        let ending = make(self).map(|status| Ending { status, flush, progress });
        if let Err(error) = ending.and_then(|ending| self.output.accept(number, &self.text, ending))
        {
            // Other threads may be deep in a search or waiting for input.
            outcome::exit(Err(error.into()));
        }
    }

    #[cold]
    fn spill(&mut self) -> io::Result<()> {
        let mut state = self.output.wait_until(|state| state.written == self.number);
        state.writer.write_all(&self.text)?;
        self.text.clear();
        Ok(())
    }
}

impl Write for Sink<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.text.extend_from_slice(bytes);
        if self.text.len() > WHOLE_RESULT_BYTES { self.spill() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Sink<'_> {
    /// After a bug, the other threads would wait for this one's result for ever.
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _ = self.output.state().writer.flush();
            std::process::exit(101);
        }
    }
}
