//! Flushes the output, draws the progress bar and answers Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::output::{Output, State};
use crate::outcome::{self, Outcome, Status};
use crate::terminal::{self, counted};

const TICK: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 30;
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Watch<'a> {
    output: &'a Output,
    start: Instant,
    /// Results on a terminal are their own progress bar.
    draws_bar: bool,
    wants_summary: bool,
    /// Each signal that ends the batch, and whether it has come.
    signals: [(i32, Arc<AtomicBool>); 2],
    stopped: AtomicBool,
}

impl<'a> Watch<'a> {
    pub fn new(output: &'a Output, wants_summary: bool) -> Self {
        let signals = [SIGINT, SIGTERM].map(|signal| {
            let has_come = Arc::new(AtomicBool::new(false));
            // The second signal ends the process at once, as does the first if this fails.
            let _ = flag::register_conditional_default(signal, has_come.clone())
                .and_then(|_| flag::register(signal, has_come.clone()));
            (signal, has_come)
        });
        let draws_bar = io::stderr().is_terminal() && !io::stdout().is_terminal();
        let stopped = AtomicBool::new(false);
        Self { output, start: Instant::now(), draws_bar, wants_summary, signals, stopped }
    }

    /// Runs until [`Self::stop`].
    pub fn run(&self) {
        loop {
            std::thread::park_timeout(TICK);
            let mut state = self.output.state();
            if let Err(error) = state.writer.flush() {
                outcome::exit(Err(error.into()));
            }
            // Holding the state keeps the output from ending in the middle of a result.
            if let Some((signal, _)) = self.signals.iter().find(|one| one.1.load(Ordering::Relaxed))
            {
                self.summarise(&state, ", interrupted");
                std::process::exit(128 + signal);
            }
            if self.stopped.load(Ordering::Acquire) {
                return;
            }
            if self.draws_bar {
                self.draw_bar(&state);
            }
        }
    }

    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Release);
    }

    /// Ends the output, and returns the status of the batch.
    pub fn finish(&self) -> Outcome {
        let mut state = self.output.state();
        state.writer.flush()?;
        self.summarise(&state, "");
        Ok(state.tally.keys().copied().max().unwrap_or_default())
    }

    fn draw_bar(&self, state: &State) {
        let bar = state.progress.map_or(String::new(), |part| {
            let filled = "=".repeat((part.min(1.0) * BAR_WIDTH as f64) as usize);
            format!("[{filled:BAR_WIDTH$}] {:3.0}%  ", 100.0 * part)
        });
        let rate = state.written as f64 / self.start.elapsed().as_secs_f64();
        let line =
            format!("{CLEAR_LINE}{bar}{}, {rate:.0} a second\r", counted(state.written, "input"));
        let _ = io::stderr().write_all(line.as_bytes());
    }

    fn summarise(&self, state: &State, remark: &str) {
        if self.draws_bar {
            let _ = io::stderr().write_all(CLEAR_LINE.as_bytes());
        }
        if !(self.wants_summary || state.written > 1 && io::stderr().is_terminal()) {
            return;
        }
        let parts = state.tally.iter().map(|(status, count)| match status {
            Status::Solved => format!("{count} succeeded"),
            Status::NoSolution => format!("{count} failed"),
            Status::CutShort => format!("{count} cut short"),
            Status::BadInput => format!("{count} refused"),
        });
        let parts: String = parts.map(|part| format!(", {part}")).collect();
        let (inputs, seconds) =
            (counted(state.written, "input"), self.start.elapsed().as_secs_f64());
        terminal::note(&format_args!("{inputs} in {seconds:.2} s{parts}{remark}"));
    }
}
