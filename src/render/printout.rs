//! Output that has passed every limit, so that writing it can fail only as writing does.

use std::io::{self, Write};

use crate::advice::Advice;

type Writer<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// A document that is ready to be written. It is made piece by piece, and never held whole.
/// [`Decomposition::export`](crate::Decomposition::export) has an example.
#[must_use = "nothing is written until `write` is called"]
pub struct Printout<'a> {
    writer: Writer<'a>,
    advice: Vec<Advice>,
}

impl<'a> Printout<'a> {
    pub(super) fn new(writer: impl FnOnce(&mut dyn Write) -> io::Result<()> + 'a) -> Self {
        Self { writer: Box::new(writer), advice: Vec::new() }
    }

    pub(super) fn advised(self, advice: Vec<Advice>) -> Self {
        Self { advice, ..self }
    }

    /// What its reader should know beside it.
    pub fn advice(&self) -> &[Advice] {
        &self.advice
    }

    /// Writes it in many small pieces, so the writer should have a buffer.
    pub fn write(self, mut out: impl Write) -> io::Result<()> {
        (self.writer)(&mut out)
    }
}
