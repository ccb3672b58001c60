//! Runs a job without the GIL, so that other threads go on and Ctrl-C is heard.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use semidet::Progress;

use crate::refusal::{Refusal, Result};

/// The size of a job whose time does not follow from the size of its input.
pub const UNBOUNDED: usize = usize::MAX;
/// About the bytes of text that one entry takes.
pub const BYTES_PER_ENTRY: usize = 10;
/// A job on fewer entries is over before anybody could press a key.
const FEWEST_FOR_A_THREAD: usize = 5000;
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
/// What the command has on its main thread.
const STACK_BYTES: usize = 8 << 20;

/// `entries` is about the size of the job's input.
///
/// Python hears signals only on its main thread, so a long job gets another one. An interrupt cancels the job and
/// returns at once. A part that does not watch its `Progress` runs on to its end, and its result is dropped.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    entries: usize,
    job: impl FnOnce(Progress) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let progress = Progress::default();
    if entries < FEWEST_FOR_A_THREAD {
        return Ok(py.detach(|| job(progress))?);
    }
    let ((sender, receiver), watched) = (channel(), progress.clone());
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(job(watched))))
        .map_err(|error| Refusal::new("system", format!("the job's thread did not start: {error}")))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Disconnected) => {
                    return Ok(Err(Refusal::new("internal", "the job's thread failed, which is a bug")));
                }
                // An interpreter that is shutting down has no signals to give.
                Err(RecvTimeoutError::Timeout) => Python::try_attach(|py| py.check_signals())
                    .unwrap_or(Ok(()))
                    .inspect_err(|_| progress.cancel())?,
            }
        }
    })
    .and_then(|result: Result<T>| Ok(result?))
}
