//! `corpus`: runs a folder of regression cases. docs/corpus.md is the format.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::printing::Kept;
use crate::cli::failure::Failure;
use crate::cli::{console, progress};
use crate::phrase::counted;
use crate::{Error, Running};

#[derive(Args)]
pub(in crate::cli) struct Corpus {
    /// A folder in which each .toml file, at any depth, is a case
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Run only the I-th of N parts, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1")]
    shard: (NonZeroUsize, NonZeroUsize),
    /// Write a JUnit XML report to this file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Rewrite the stored outputs of cases that otherwise pass
    #[arg(long)]
    update: bool,
    /// How many cases run at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

fn shard(text: &str) -> Result<(NonZeroUsize, NonZeroUsize), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| part <= parts).ok_or("expected I/N with I from 1 to N, such as 2/4")
}

impl Corpus {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let corpus = crate::Corpus::read(&self.folder)?;
        let mut junit = Kept::new(self.junit.as_ref(), corpus.files())?;
        let how = Running {
            shard: Some(self.shard),
            update: self.update,
            threads: self.threads,
            ..Running::default()
        };
        let report = progress::during(
            || format!("running: {}% of the cases", how.progress.percent().unwrap_or(0)),
            || corpus.run(&how),
        );
        junit.write_all(report.junit().as_bytes())?;
        junit.finish(true, out, |out| {
            if self.json { console::json(out, &report) } else { write!(out, "{report}") }?;
            Ok(out.flush()?)
        })?;
        report.advice.iter().for_each(console::note);
        match (report.unreadable, report.failed) {
            (0, 0) => Ok(()),
            (0, _) => Err(Failure::Wrong(Vec::new())),
            (broken, _) => {
                Err(Error::new("bad_case", format!("{} could not be run", counted(broken, "case"))).into())
            }
        }
    }
}
