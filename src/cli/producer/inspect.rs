//! `inspect`: how files were read, and what their matrices are.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::decompose::{RuleName, read};
use crate::Inspection;
use crate::cli::failure::Failure;
use crate::cli::flags::Flags;
use crate::cli::{console, progress};

#[derive(Args)]
pub(in crate::cli) struct Inspect {
    /// Files that hold one matrix for each symbol
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Read the files as this rule would: lottery and schedule take a rectangle
    #[arg(long, default_value = "auto", hide_possible_values = true)]
    rule: RuleName,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

impl Inspect {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let inspect = || {
            Inspection::of(
                &read(&self.input, &self.reading, self.rule.into())?,
                self.reading.options().limits,
            )
        };
        let inspection = progress::during(|| "reading".into(), inspect)?;
        if self.json { console::json(out, &inspection) } else { write!(out, "{inspection}") }?;
        out.flush()?;
        inspection.advice().iter().for_each(console::note);
        Ok(())
    }
}
