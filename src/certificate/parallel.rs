//! Writes a whole certificate, with its symbols decomposed side by side and handed on in order.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use super::write::{Outlet, block, end, header};
use crate::automaton::Budget;
use crate::decompose::{Plan, Watch};
use crate::error::Error;

/// How many chunks a worker may be ahead of the reader.
const BACKLOG: usize = 256;

/// A piece of a block, or `None` after its last.
type Message = Result<Option<Vec<u8>>, Error>;

/// The bytes do not depend on `threads`.
pub(crate) fn write(plan: &Plan<'_>, threads: usize, watch: &Watch, outlet: Outlet<'_>) -> Result<(), Error> {
    let (budget, symbols) = (plan.automaton.budget(), plan.automaton.matrices.len());
    let workers = if plan.is_timed() { 1 } else { threads.min(symbols) };
    outlet(header(plan))?;
    if workers == 1 {
        (0..symbols).try_for_each(|symbol| block(plan, symbol, &budget, watch, outlet))?;
        return outlet(end(plan)?);
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..workers {
            let (sender, queue) = sync_channel(BACKLOG);
            let (budget, share) = (&budget, (first..symbols).step_by(workers));
            thread::Builder::new()
                .spawn_scoped(scope, move || work(plan, share, budget, watch, &sender))
                .map_err(|error| {
                    Error::new("system", format!("cannot start a thread: {error}; try --threads 1"))
                })?;
            queues.push(queue);
        }
        for symbol in 0..symbols {
            while let Some(chunk) = queues[symbol % workers].recv().map_err(|_| stopped())?? {
                outlet(chunk)?;
            }
        }
        outlet(end(plan)?)
    })
}

fn work(
    plan: &Plan<'_>,
    mut symbols: impl Iterator<Item = usize>,
    budget: &Budget,
    watch: &Watch,
    sender: &SyncSender<Message>,
) {
    let send = |message: Message| sender.send(message).map_err(|_| stopped());
    let outcome = symbols.try_for_each(|symbol| {
        block(plan, symbol, budget, watch, &mut |chunk| send(Ok(Some(chunk))))?;
        send(Ok(None))
    });
    if let Err(error) = outcome {
        // If nobody listens any more, the reader has an error of its own to report.
        let _ = send(Err(error));
    }
}

fn stopped() -> Error {
    Error::new("system", "a thread stopped early")
}
