//! The commands that a case can run, with their output captured.

use std::ffi::OsString;

use clap::Parser;

use super::printing::Printer;
use super::{certify, decompose, export, monoid, product, sample, word};
use crate::cli::failure::Failure;
use crate::cli::verify::Verify;
use crate::corpus::Job;
use crate::{Corpus, CorpusReport, Error, Progress, Running, Verdict};

impl Corpus {
    /// Runs each case as the command line would, inside this process.
    ///
    /// ```
    /// let report = semidet::Corpus::read("corpus/paper")?.run(&semidet::Running::default());
    /// assert!(report.passed > 0 && report.failed + report.unreadable == 0, "{report}");
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn run(&self, how: &Running) -> CorpusReport {
        self.run_with(how, parse)
    }
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
enum Command {
    Decompose(decompose::Decompose),
    Verify(Verify),
    Certify(certify::Certify),
    Word(word::Word),
    Monoid(monoid::Monoid),
    Product(product::Product),
    Sample(sample::Sample),
    Export(export::Export),
}

fn parse(arguments: Vec<OsString>) -> Result<Job, Error> {
    let command = Command::try_parse_from(arguments).map_err(|usage| {
        let usage = usage.to_string();
        Error::new("bad_case", usage.lines().next().unwrap_or("").trim_start_matches("error: ")).at("flags")
    })?;
    let varies = match &command {
        Command::Decompose(command) if command.time.is_some() => Some("with --time each run may differ"),
        Command::Sample(command) if command.seed.is_none() => Some("without --seed each run draws anew"),
        _ => None,
    };
    Ok(Job { varies, run: Box::new(|output| command.run(output)) })
}

impl Command {
    /// Only the first three commands give verdicts. Their output is a certificate.
    fn run(self, out: &mut Vec<u8>) -> Result<Vec<Verdict>, Error> {
        let printer = &mut Printer { out, note: |_| () };
        let printed = match self {
            Self::Decompose(job) => return Ok(vec![job.prove(Progress::default(), drop, printer.out)?]),
            Self::Certify(job) => return Ok(vec![job.prove(printer.out)?]),
            Self::Verify(job) => return job.verdicts(),
            Self::Word(job) => job.run(printer),
            Self::Monoid(job) => job.run(printer),
            Self::Product(job) => job.run(printer),
            Self::Sample(job) => job.run(printer),
            Self::Export(job) => job.run(printer),
        };
        printed.map(|()| Vec::new()).map_err(|failure| match failure {
            Failure::Job(error) => error,
            Failure::Wrong(_) => {
                Error::new("bad_case", "its certificate is invalid, which only verify may expect")
            }
        })
    }
}
