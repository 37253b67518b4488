//! Standard output that is never long behind, without a system call for each solution.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The longest that a solution waits in the buffer.
const DELAY: Duration = Duration::from_millis(20);

struct Shared {
    buffer: BufWriter<Stdout>,
    /// What went wrong in the background, for the next write to report.
    failure: Option<io::Error>,
}

/// A writer that another thread flushes. End it with [`Self::finish`].
pub struct Paced(Arc<Mutex<Shared>>);

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Paced {
    pub fn stdout() -> io::Result<Self> {
        let buffer = BufWriter::with_capacity(1 << 16, io::stdout());
        let shared = Arc::new(Mutex::new(Shared { buffer, failure: None }));
        let weak = Arc::downgrade(&shared);
        std::thread::Builder::new().spawn(move || {
            while let Some(shared) = weak.upgrade() {
                std::thread::sleep(DELAY);
                let mut shared = lock(&shared);
                shared.failure = shared.buffer.flush().err();
            }
        })?;
        Ok(Self(shared))
    }

    pub fn finish(self) -> io::Result<()> {
        lock(&self.0).buffer.flush()
    }
}

impl Write for Paced {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut shared = lock(&self.0);
        shared.failure.take().map_or_else(|| shared.buffer.write(bytes), Err)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
