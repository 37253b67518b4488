//! Works through a stream of inputs on several threads, and prints the results in input order.
//!
//! Each thread takes a few inputs, and hands their results to [`output`]. One more thread, which
//! mostly sleeps, does what must not wait for a slow input: see [`watch`].

mod output;
mod watch;

use std::io;
use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use valenz_text::Error;

use crate::outcome::{Outcome, Status};
use output::Output;
pub use output::Sink;
use watch::Watch;

/// A thread takes more inputs at a time while they take less than this together.
const SHARE_TIME: Duration = Duration::from_millis(1);
const LARGEST_SHARE: usize = 64;
const MOST_THREADS: usize = 256;
/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// For `#[command(flatten)]` in each command that works through many inputs.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct BatchArgs {
    /// Threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,

    /// End with a summary on standard error even if that is not a terminal
    #[arg(long)]
    pub summary: bool,
}

/// Where inputs come from. An error ends the batch after the inputs before it.
pub trait Feed<T>: Iterator<Item = Result<T, Error>> + Send {
    /// Whether the next input can be had without waiting for whoever writes it.
    fn is_ready(&self) -> bool {
        true
    }

    /// The part of the input that has been read, if its size is known.
    fn progress(&self) -> Option<f64> {
        None
    }
}

impl<T: Send> Feed<T> for std::vec::IntoIter<Result<T, Error>> {}

impl<T, F: Feed<T> + ?Sized> Feed<T> for Box<F> {
    fn is_ready(&self) -> bool {
        (**self).is_ready()
    }

    fn progress(&self) -> Option<f64> {
        (**self).progress()
    }
}

/// Runs a batch. Each thread calls `worker` once, and what that returns for each of its inputs.
pub fn run<T, W>(feed: impl Feed<T>, args: BatchArgs, worker: impl Fn() -> W + Sync) -> Outcome
where
    W: FnMut(T, &mut Sink) -> io::Result<Status>,
{
    let jobs = args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let jobs = jobs.min(MOST_THREADS).min(feed.size_hint().1.unwrap_or(jobs));
    let input = Mutex::new(Input { feed, taken: 0, end: None });
    let output = Output::new();
    let watch = Watch::new(&output, args.summary);
    thread::scope(|scope| {
        let watcher = thread::Builder::new().spawn_scoped(scope, || watch.run());
        thread::scope(|scope| {
            let work = || work(&input, &output, worker());
            // If the system refuses a thread, the others do its work.
            for _ in 1..jobs {
                let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        watch.stop();
        watcher.iter().for_each(|watcher| watcher.thread().unpark());
    });
    let status = watch.finish()?;
    lock(&input).end.take().unwrap_or(Ok(()))?;
    Ok(status)
}

struct Input<F> {
    feed: F,
    taken: u64,
    end: Option<Result<(), Error>>,
}

impl<F> Input<F> {
    /// Takes one input, and more if they are at hand. Returns the number of the first.
    fn take<T>(&mut self, most: usize, share: &mut Vec<T>) -> u64
    where
        F: Feed<T>,
    {
        while self.end.is_none() && share.len() < most && (share.is_empty() || self.feed.is_ready())
        {
            match self.feed.next() {
                Some(Ok(item)) => share.push(item),
                end => self.end = Some(end.transpose().map(drop)),
            }
        }
        self.taken += share.len() as u64;
        self.taken - share.len() as u64
    }
}

fn work<T>(
    input: &Mutex<Input<impl Feed<T>>>,
    output: &Output,
    mut worker: impl FnMut(T, &mut Sink) -> io::Result<Status>,
) {
    let (mut share, mut most) = (Vec::new(), 1);
    let mut sink = Sink::new(output);
    loop {
        output.wait_for_room();
        let mut input = lock(input);
        let first = input.take(most, &mut share);
        let (is_awaited, progress) = (!input.feed.is_ready(), input.feed.progress());
        drop(input);
        if share.is_empty() {
            return;
        }
        let (start, end) = (Instant::now(), first + share.len() as u64);
        for (number, item) in (first..).zip(share.drain(..)) {
            sink.deliver(number, is_awaited && number + 1 == end, progress, |sink| {
                worker(item, sink)
            });
        }
        most = if start.elapsed() < SHARE_TIME {
            LARGEST_SHARE.min(2 * most)
        } else {
            most.div_ceil(2)
        };
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
