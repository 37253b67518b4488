//! Flushes the output, draws the progress bar and answers Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::output::{Output, State};
use crate::outcome::{self, Outcome, Status};
use crate::terminal::{self, counted};

const TICK: Duration = Duration::from_millis(100);
/// The steps of a full bar.
const STEPS: u64 = 1 << 20;

pub struct Watch<'a> {
    output: &'a Output,
    start: Instant,
    /// Results on a terminal are their own progress bar.
    bar: Option<ProgressBar>,
    wants_summary: bool,
    /// Each signal that ends the batch, and whether it has come.
    signals: [(i32, Arc<AtomicBool>); 2],
    stopped: AtomicBool,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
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
        let bar = draws_bar.then(|| terminal::progress_bar().with_style(style("{wide_msg}")));
        let stopped = AtomicBool::new(false);
        Self { output, start: Instant::now(), bar, wants_summary, signals, stopped }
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
            if let Some(bar) = &self.bar {
                self.draw(bar, &state);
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

    fn draw(&self, bar: &ProgressBar, state: &State) {
        if let Some(part) = state.progress {
            if bar.length().is_none() {
                bar.set_style(style("[{bar:30}] {percent:>3}%  {eta} to go  {wide_msg}"));
                bar.set_length(STEPS);
            }
            bar.set_position((part * STEPS as f64) as u64);
        }
        let rate = state.written as f64 / self.start.elapsed().as_secs_f64();
        bar.set_message(format!("{}, {rate:.0} a second", counted(state.written, "input")));
    }

    fn summarise(&self, state: &State, remark: &str) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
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
