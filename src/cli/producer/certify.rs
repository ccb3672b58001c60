//! `certify`: another tool's decomposition to a certificate.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::destination::Destination;
use crate::check::{self, Demands, Verdict};
use crate::cli::flags::Flags;
use crate::cli::{Failure, progress, report};
use crate::error::Error;
use crate::prove::certify;
use crate::read::{self, Stream};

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
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

impl Certify {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let inputs = || self.input.iter().chain([&self.decomposition]);
        let mut destination =
            self.output.as_ref().map(|path| Destination::new(path, inputs())).transpose()?;
        let verdict = progress::during(
            || "certifying".into(),
            || match &mut destination {
                Some(destination) => self.prove(destination),
                None => self.prove(&mut io::sink()),
            },
        )?;
        let to_stdout = destination.as_ref().is_some_and(Destination::is_stdout);
        destination.filter(|_| verdict.is_valid()).map(|destination| destination.deliver(out)).transpose()?;
        let out = if to_stdout { &mut io::stderr() } else { out };
        report::verdicts(out, &[verdict], self.json)
    }

    pub fn prove(&self, out: &mut dyn Write) -> Result<Verdict, Error> {
        let options = self.reading.options();
        let demands =
            Demands { tolerance: self.tolerance.clone(), limits: options.limits, ..Demands::default() };
        Stream::share_stdin(&self.decomposition, &self.input)?;
        let stream = Stream::open(&self.decomposition)?;
        let name = stream.name.clone();
        if check::is_certificate(&stream.start) {
            let cause = "it is a certificate already; `export --to json` gives its terms";
            return Err(Error::new("unsupported", cause).in_file(&name));
        }
        let bytes = stream.finish(&options.limits)?;
        let inputs =
            if self.input.is_empty() { Vec::new() } else { read::collection(&self.input, &options)? };
        match check::sole(&name, &bytes, &inputs, &options, &demands)? {
            (verdict, Some(confirmed)) => certify(verdict, confirmed, &demands, self.reduce, out),
            (verdict, None) => Ok(verdict),
        }
    }
}
