//! Runs jobs side by side. Their results do not depend on how many threads there are.

use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// As many as were asked for, or else one for each core.
pub(crate) fn thread_count(asked: Option<NonZeroUsize>) -> usize {
    /// More would only exhaust the system's supply of threads.
    const MOST: usize = 256;
    asked.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from).min(MOST)
}

/// The results, in the order of the jobs.
pub(crate) fn in_parallel<J: Send, R: Send>(
    jobs: Vec<J>,
    threads: usize,
    run: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    let (jobs, results) = (Mutex::new(jobs.into_iter().enumerate()), Mutex::new(Vec::new()));
    let work = || {
        while let Some((index, job)) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) {
            let result = run(job);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
        }
    };
    thread::scope(|scope| {
        // This thread takes the jobs of any that cannot be started.
        (0..helpers).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
