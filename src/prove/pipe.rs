//! Feeds a certificate to the checker while it is being written.

use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use crate::advice::{advice, setting};
use crate::automaton::Budget;
use crate::certificate;
use crate::check::{self, Demands, Verdict};
use crate::decompose::{Plan, Settings};
use crate::error::Error;
use crate::parallel::thread_count;
use crate::read::Input;

/// How many chunks the producer may be ahead of the checker.
const BACKLOG: usize = 8;
/// A job with fewer entries is over before a thread would have started.
const FEWEST_FOR_THREADS: usize = 1000;

/// Writes the plan's certificate and returns the verdict on it, which ties it to the input. Only an unmet demand
/// makes it invalid.
pub(super) fn prove(
    plan: &Plan<'_>,
    input: &Input,
    settings: &Settings,
    demands: &Demands,
    budget: &Budget,
    out: &mut dyn Write,
) -> Result<Verdict, Error> {
    let unwritable =
        |error: io::Error| Error::new("unwritable", format!("cannot write the certificate: {error}"));
    let entries: usize = plan.automaton.matrices.iter().map(|matrix| matrix.units().len()).sum();
    budget.progress.0.total.store(entries as u64, Relaxed);
    let threads =
        if entries < FEWEST_FOR_THREADS && !settings.searches() { 1 } else { thread_count(settings.threads) };
    let mut verdict = if threads == 1 {
        let mut bytes = Vec::new();
        certificate::write(plan, 1, budget, &mut |chunk| {
            bytes.extend_from_slice(&chunk);
            out.write_all(&chunk).map_err(unwritable)
        })?;
        check::certificate(bytes.as_slice(), Some(input), demands)?
    } else {
        thread::scope(|scope| {
            let (sender, chunks) = sync_channel(BACKLOG);
            let check =
                || check::certificate(Pipe { chunks, chunk: Vec::new(), read: 0 }, Some(input), demands);
            let no_thread = |cause| {
                Error::new("system", format!("the checker's thread {cause}"))
                    .advise(advice!("try {}", setting("threads").to(1)))
            };
            let checker =
                thread::Builder::new().spawn_scoped(scope, check).map_err(|_| no_thread("did not start"))?;
            let mut checker_stopped = false;
            let written = certificate::write(plan, threads, budget, &mut |chunk| {
                out.write_all(&chunk).map_err(unwritable)?;
                checker_stopped = sender.send(chunk).is_err();
                if checker_stopped { Err(no_thread("stopped early")) } else { Ok(()) }
            });
            drop(sender);
            let checked = checker.join().map_err(|_| no_thread("failed"))?;
            // Whichever side stopped first knows why.
            if checker_stopped { checked } else { written.and(checked) }
        })?
    };
    if let Some(flaw) = verdict.errors.iter().find(|flaw| !flaw.code.starts_with("unmet_")) {
        let cause =
            format!("the checker rejected semidet's own certificate, which is a bug: {}", flaw.message);
        return Err(Error::new("internal", cause));
    }
    out.flush().map_err(unwritable)?;
    budget.spend(0)?;
    // The checker's remarks on pairing and dividing are for somebody who verifies.
    (verdict.notes, verdict.advice) = Default::default();
    plan.notes.iter().for_each(|note| verdict.note(note.clone()));
    if settings.progress.0.stop.load(Relaxed) && settings.searches() {
        verdict.note("the search was interrupted, and this is the best that it had found");
    }
    Ok(verdict)
}

struct Pipe {
    chunks: Receiver<Vec<u8>>,
    chunk: Vec<u8>,
    read: usize,
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Pipe {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.read == self.chunk.len() {
            let Ok(next) = self.chunks.recv() else { break };
            (self.chunk, self.read) = (next, 0);
        }
        Ok(&self.chunk[self.read..])
    }

    fn consume(&mut self, count: usize) {
        self.read += count;
    }
}
