//! `corpus`: runs a folder of regression cases. docs/corpus.md is the format.

mod case;
mod expect;
mod folder;
mod job;
mod junit;
mod run;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clap::Args;

use self::folder::Folder;
use self::run::{Finding, Report};
use super::destination::Destination;
use crate::cli::{Failure, console, progress};
use crate::decompose::Settings;
use crate::error::Error;
use crate::escape;
use crate::parallel::in_parallel;
use crate::phrase::counted;

#[derive(Args)]
pub(in crate::cli) struct Corpus {
    /// A folder in which each .toml file, at any depth, is a case
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Run only the I-th of N parts, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1")]
    shard: (usize, usize),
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

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or("expected I/N with I from 1 to N, such as 2/4")
}

impl Corpus {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let folder = Folder::read(&self.folder)?;
        let junit = self.junit.as_ref().map(|path| Destination::new(path, &folder.used)).transpose()?;
        let (part, parts) = self.shard;
        let mut reports =
            self.run_all(&folder.cases.iter().skip(part - 1).step_by(parts).collect::<Vec<_>>());
        for report in &mut reports {
            report.store(&folder.inputs, out);
        }
        let to_stdout = junit.as_ref().is_some_and(Destination::is_stdout);
        if let Some(mut destination) = junit {
            destination.write_all(junit::document(&reports).as_bytes())?;
            destination.deliver(out)?;
        }
        let out = if to_stdout { &mut std::io::stderr() } else { out };
        self.print(out, &reports)?;
        folder
            .unused
            .iter()
            .for_each(|file| console::say("note", &format!("no case uses {}", file.display())));
        match (Report::count(&reports, Finding::Unreadable), Report::count(&reports, Finding::Failed)) {
            (0, 0) => Ok(()),
            (0, _) => Err(Failure::Wrong),
            (broken, _) => {
                Err(Error::new("bad_case", format!("{} could not be run", counted(broken, "case"))).into())
            }
        }
    }

    fn run_all(&self, cases: &[&folder::Entry]) -> Vec<Report> {
        let begun = AtomicUsize::new(0);
        let run = |case: &folder::Entry| {
            begun.fetch_add(1, Relaxed);
            Report::of(case, self.update)
        };
        let threads = Settings { threads: self.threads, ..Settings::default() }.thread_count();
        let status = || format!("case {} of {}", begun.load(Relaxed), cases.len());
        progress::during(status, || in_parallel(cases.to_vec(), threads, run))
    }

    fn print(&self, out: &mut dyn Write, reports: &[Report]) -> std::io::Result<()> {
        let [passed, updated, failed, unreadable] =
            [Finding::Passed, Finding::Updated, Finding::Failed, Finding::Unreadable]
                .map(|it| Report::count(reports, it));
        if self.json {
            let totals = serde_json::json!({
                "passed": passed + updated, "failed": failed, "unreadable": unreadable, "cases": reports,
            });
            return console::json(out, &totals);
        }
        for report in reports {
            writeln!(out, "{:<8}{}", report.result.label(), escape::text(&report.name))?;
            for line in report.details.iter().flat_map(|detail| detail.lines()) {
                writeln!(out, "          {}", escape::text(line))?;
            }
        }
        write!(out, "{}: {} passed, {failed} failed", counted(reports.len(), "case"), passed + updated)?;
        for (count, what) in [(unreadable, "unreadable"), (updated, "updated")] {
            if count > 0 {
                write!(out, ", {count} {what}")?;
            }
        }
        writeln!(out).and_then(|()| out.flush())
    }
}
