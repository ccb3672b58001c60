//! `certify`: another tool's decomposition to a certificate.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::printing::Kept;
use crate::cli::failure::Failure;
use crate::cli::flags::{Base, Flags, Requirements};
use crate::cli::{progress, report};
use crate::{Certifying, ClaimFile, Error, Options, Verdict};

#[derive(Args)]
pub(in crate::cli) struct Certify {
    /// A plain decomposition
    decomposition: PathBuf,
    /// The matrices that it is about; a QOBLIB entry needs none
    #[arg(long, num_args = 1..)]
    input: Vec<PathBuf>,
    /// Keep the certificate in this file
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Accept a sum that is off by this much, and find exact weights for the same maps
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Merge repeated maps and remove linearly dependent ones
    #[arg(long)]
    reduce: bool,
    /// Where no exact weights exist for the given maps, add terms of the same kind for what is left
    #[arg(long, requires = "tolerance")]
    complete: bool,
    #[command(flatten)]
    require: Requirements,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    reading: Flags,
}

impl Certify {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let mut kept = Kept::new(self.output.as_ref(), self.input.iter().chain([&self.decomposition]))?;
        let verdict = progress::during(|| "certifying".into(), || self.prove(&mut kept))?;
        kept.finish(verdict.is_valid(), out, |out| report::verdicts(out, &[verdict], self.json))
    }

    pub fn prove(&self, out: &mut dyn Write) -> Result<Verdict, Error> {
        let options = Options { base: self.base.base, ..self.reading.options() };
        let (demands, file) = (
            self.require.demands(self.tolerance.clone(), options.limits),
            ClaimFile::open(&self.decomposition)?,
        );
        let inputs = file.read_inputs(&self.input, &options, &demands)?;
        let how = Certifying { reduce: self.reduce, complete: self.complete, ..Certifying::default() };
        file.certify(&inputs, &options, &demands, &how, out)
    }
}
