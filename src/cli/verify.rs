//! `verify`: a certificate or a plain decomposition to a verdict.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::flags::{Base, Flags, Requirements};
use super::{progress, report};
use crate::{ClaimFile, Error, Options, Verdict};

#[derive(Args)]
pub(super) struct Verify {
    /// A certificate or a plain decomposition
    file: PathBuf,
    /// The matrices that it must be about
    #[arg(long, num_args = 1..)]
    input: Vec<PathBuf>,
    /// The most by which an entry may be off; without it only exact equality is valid
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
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

impl Verify {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        report::verdicts(out, &progress::during(|| "verifying".into(), || self.verdicts())?, self.json)
    }

    pub fn verdicts(&self) -> Result<Vec<Verdict>, Error> {
        let options = Options { base: self.base.base, ..self.reading.options() };
        let (demands, file) =
            (self.require.demands(self.tolerance.clone(), options.limits), ClaimFile::open(&self.file)?);
        let inputs = file.read_inputs(&self.input, &options, &demands)?;
        file.verify(&inputs, &options, &demands)
    }
}
