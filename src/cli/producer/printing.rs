//! Where a command's result and notes go.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::failure::Failure;
use crate::{Advice, Error, OutputFile, Printout};

pub(super) struct Printer<'a> {
    pub out: &'a mut dyn Write,
    pub note: fn(&Advice),
}

impl Printer<'_> {
    pub fn notes(&self, advice: &[Advice]) {
        advice.iter().for_each(self.note);
    }

    pub fn print(&mut self, printout: Printout<'_>) -> Result<(), Failure> {
        let advice = printout.advice().to_vec();
        printout.write(&mut *self.out)?;
        self.out.flush()?;
        self.notes(&advice);
        Ok(())
    }
}

/// The file that `-o` or `--junit` names, if any.
pub(super) struct Kept(Option<OutputFile>);

impl Kept {
    pub fn new(
        path: Option<&PathBuf>,
        inputs: impl IntoIterator<Item = impl AsRef<std::path::Path>>,
    ) -> Result<Self, Error> {
        path.map(|path| OutputFile::new(path, inputs)).transpose().map(Self)
    }

    /// Delivers the file if it is wanted, and then reports where the file does not go.
    pub fn finish(
        self,
        is_wanted: bool,
        out: &mut dyn Write,
        report: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let takes_stdout = self.0.as_ref().is_some_and(OutputFile::is_stdout);
        self.0.filter(|_| is_wanted).map(OutputFile::deliver).transpose()?;
        if takes_stdout { report(&mut io::stderr()) } else { report(out) }
    }
}

impl Write for Kept {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.as_mut().map_or(Ok(bytes.len()), |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
