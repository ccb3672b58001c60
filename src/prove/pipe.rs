//! Feeds a certificate to the checker while it is being written.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use crate::certificate;
use crate::check::{self, Demands, Verdict};
use crate::decompose::{Plan, Settings, Watch};
use crate::error::Error;
use crate::read::Input;

/// How many chunks the producer may be ahead of the checker.
const BACKLOG: usize = 8;

/// Writes the plan's certificate and returns a valid verdict on it, tied to the input if there is one.
pub(crate) fn prove(
    plan: &Plan<'_>,
    input: Option<&Input>,
    settings: &Settings,
    watch: &Watch,
    out: &mut dyn Write,
) -> Result<Verdict, Error> {
    let tolerance = settings.tolerance.as_ref().map(ToString::to_string);
    let demands = Demands { tolerance, limits: plan.automaton.limits, ..Demands::default() };
    let unwritable =
        |error: io::Error| Error::new("unwritable", format!("cannot write the certificate: {error}"));
    let threads = settings.thread_count();
    let mut verdict = if threads == 1 {
        let mut bytes = Vec::new();
        certificate::write(plan, 1, watch, &mut |chunk| {
            bytes.extend_from_slice(&chunk);
            out.write_all(&chunk).map_err(unwritable)
        })?;
        check::certificate(bytes.as_slice(), input, &demands)?
    } else {
        thread::scope(|scope| {
            let (sender, chunks) = sync_channel(BACKLOG);
            let check = || check::certificate(Pipe { chunks, chunk: Vec::new(), read: 0 }, input, &demands);
            let no_thread =
                |cause| Error::new("system", format!("the checker's thread {cause}; try --threads 1"));
            let checker =
                thread::Builder::new().spawn_scoped(scope, check).map_err(|_| no_thread("did not start"))?;
            let mut checker_stopped = false;
            let written = certificate::write(plan, threads, watch, &mut |chunk| {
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
    if let Some(flaw) = verdict.errors.first() {
        let cause =
            format!("the checker rejected semidet's own certificate, which is a bug: {}", flaw.message);
        return Err(Error::new("internal", cause));
    }
    out.flush().map_err(unwritable)?;
    verdict.notes.extend_from_slice(&plan.notes);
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
