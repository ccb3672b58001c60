//! The commands that a case can run, with their output captured.

use clap::Parser;

use crate::check::Verdict;
use crate::cli::Failure;
use crate::cli::producer::{certify, decompose, export, monoid, product, sample, word};
use crate::cli::verify::Verify;
use crate::decompose::Watch;
use crate::error::Error;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub(super) enum Job {
    Decompose(decompose::Decompose),
    Verify(Verify),
    Certify(certify::Certify),
    Word(word::Word),
    Monoid(monoid::Monoid),
    Product(product::Product),
    Sample(sample::Sample),
    Export(export::Export),
}

impl Job {
    /// Only the first three commands give verdicts. Their output is a certificate.
    pub fn run(self, output: &mut Vec<u8>) -> Result<Vec<Verdict>, Error> {
        let printed = match self {
            Self::Decompose(job) => return Ok(vec![job.prove(&Watch::default(), |_| (), output)?]),
            Self::Certify(job) => return Ok(vec![job.prove(output)?]),
            Self::Verify(job) => return job.verdicts(),
            Self::Word(job) => job.run(output),
            Self::Monoid(job) => job.run(output),
            Self::Product(job) => job.run(output),
            Self::Sample(job) => job.run(output),
            Self::Export(job) => job.run(output),
        };
        printed.map(|()| Vec::new()).map_err(|failure| match failure {
            Failure::Job(error) => error,
            Failure::Wrong => {
                Error::new("bad_case", "its certificate is invalid, which only verify may expect")
            }
            Failure::Output(error) => Error::new("unwritable", error.to_string()),
        })
    }
}
