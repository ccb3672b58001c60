//! What a running job and the caller who waits for it tell each other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::Error;

/// A handle on a running job. Its clones share their state, so another thread can watch the job or end it.
///
/// ```
/// use semidet::{Decomposition, Input, Limits, Options, Settings};
///
/// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
/// let settings = Settings::default();
/// settings.progress.cancel();
/// assert_eq!(Decomposition::new(&input, Limits::default(), &settings).unwrap_err().code(), "cancelled");
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(pub(crate) Arc<Shared>);

#[derive(Debug, Default)]
pub(crate) struct Shared {
    pub cancelled: AtomicBool,
    /// Asks a search to finish with the best that it has.
    pub stop: AtomicBool,
    /// What there is to do, in entries to empty or in cases to run, and about how much of it is done.
    pub total: AtomicU64,
    pub done: AtomicU64,
    /// The fewest terms that the running search has found, or 0.
    pub best: AtomicU64,
}

impl Progress {
    /// Makes the job fail soon, with the code `cancelled`.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
        self.0.stop.store(true, Relaxed);
    }

    pub(crate) fn unless_cancelled(&self) -> Result<(), Error> {
        if self.0.cancelled.load(Relaxed) {
            Err(Error::new("cancelled", "the job was cancelled"))
        } else {
            Ok(())
        }
    }

    /// Makes a search finish soon, with the best result that it has. Returns whether that was asked before.
    pub fn stop_search(&self) -> bool {
        self.0.stop.swap(true, Relaxed)
    }

    /// About how much is done, from 0 to 100. `None` until the input is read.
    pub fn percent(&self) -> Option<u64> {
        Some((100 * self.0.done.load(Relaxed)).checked_div(self.0.total.load(Relaxed))?.min(100))
    }

    /// The fewest terms that a search has found so far. `None` unless one is running.
    pub fn best(&self) -> Option<u64> {
        Some(self.0.best.load(Relaxed)).filter(|&terms| terms > 0)
    }
}
