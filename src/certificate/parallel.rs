//! Writes a whole certificate, with its symbols decomposed side by side and handed on in order.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use super::write::{Outlet, block, end, header};
use crate::advice::{advice, setting};
use crate::automaton::Budget;
use crate::decompose::Plan;
use crate::error::Error;

/// How many chunks a worker may be ahead of the reader.
const BACKLOG: usize = 256;

/// A piece of a block, or `None` after its last.
type Message = Result<Option<Vec<u8>>, Error>;

/// The bytes do not depend on `threads`.
pub(crate) fn write(
    plan: &Plan<'_>,
    threads: usize,
    budget: &Budget,
    outlet: Outlet<'_>,
) -> Result<(), Error> {
    let symbols = plan.automaton.matrices.len();
    let workers = if plan.is_timed() { 1 } else { threads.min(symbols) };
    outlet(header(plan))?;
    if workers == 1 {
        (0..symbols).try_for_each(|symbol| block(plan, symbol, budget, outlet))?;
        return outlet(end(plan, budget)?);
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..workers {
            let (sender, queue) = sync_channel(BACKLOG);
            let share = (first..symbols).step_by(workers);
            thread::Builder::new().spawn_scoped(scope, move || work(plan, share, budget, &sender)).map_err(
                |error| {
                    Error::new("system", format!("cannot start a thread: {error}"))
                        .advise(advice!("try {}", setting("threads").to(1)))
                },
            )?;
            queues.push(queue);
        }
        for symbol in 0..symbols {
            while let Some(chunk) = queues[symbol % workers].recv().map_err(|_| stopped())?? {
                outlet(chunk)?;
            }
        }
        outlet(end(plan, budget)?)
    })
}

fn work(
    plan: &Plan<'_>,
    mut symbols: impl Iterator<Item = usize>,
    budget: &Budget,
    sender: &SyncSender<Message>,
) {
    let send = |message: Message| sender.send(message).map_err(|_| stopped());
    let outcome = symbols.try_for_each(|symbol| {
        block(plan, symbol, budget, &mut |chunk| send(Ok(Some(chunk))))?;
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
