//! Runs the cases, and stores their outputs on request.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use super::case::{Case, Job};
use super::folder::{Corpus, Entry, real};
use super::report::{CaseReport, CorpusReport, Finding};
use super::stored;
use crate::automaton::Progress;
use crate::check::Verdict;
use crate::error::Error;
use crate::output::OutputFile;
use crate::parallel::{in_parallel, thread_count};
use crate::phrase::quote;

/// How [`Corpus::run`] runs the cases. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Running {
    /// Runs only the I-th of N parts, counted from 1.
    pub shard: Option<(NonZeroUsize, NonZeroUsize)>,
    /// Rewrites the stored outputs of cases that otherwise pass, unless some case cannot be run.
    pub update: bool,
    /// How many cases run at once; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// Shows what share of the cases is done. Once it is cancelled, no more are begun.
    pub progress: Progress,
}

/// Makes a command from its arguments.
type Parser = fn(Vec<OsString>) -> Result<Job, Error>;

/// One case, after it has run.
struct Run<'a> {
    report: CaseReport,
    /// Its stored file, and the output that passes for it.
    stored: Option<(&'a Path, Vec<u8>)>,
    /// Whether that file is to be replaced.
    is_outdated: bool,
}

impl Corpus {
    pub(crate) fn run_with(&self, how: &Running, parse: Parser) -> CorpusReport {
        let (part, parts) = how.shard.map_or((1, 1), |(part, parts)| (part.get(), parts.get()));
        let entries: Vec<&Entry> = self.cases.iter().skip(part - 1).step_by(parts).collect();
        how.progress.0.total.store(entries.len() as u64, Relaxed);
        let mut runs = in_parallel(entries, thread_count(how.threads), |entry| {
            let report =
                CaseReport { name: entry.name.clone(), result: Finding::Passed, details: Vec::new() };
            let mut run = Run { report, stored: None, is_outdated: false };
            let case = how.progress.unless_cancelled().and(entry.case.as_ref().map_err(Error::clone));
            if let Err(error) = case.and_then(|case| run.compare(case, parse, how.update)) {
                run.report.break_with(&error);
            }
            how.progress.0.done.fetch_add(1, Relaxed);
            run
        });
        self.update(&mut runs);
        let unused = self.unused.iter().map(|file| format!("no case uses {}", file.display()).into());
        CorpusReport::new(runs.into_iter().map(|run| run.report).collect(), unused.collect())
    }

    /// Replaces the outdated files, once no case is reading any more. A case that cannot be read might name any of
    /// them as its input, so then none is replaced.
    fn update(&self, runs: &mut [Run<'_>]) {
        let outdated: Vec<usize> = (0..runs.len()).filter(|&index| runs[index].is_outdated).collect();
        if outdated.is_empty() {
            return;
        }
        let sources: BTreeSet<PathBuf> = self.sources.iter().map(|path| real(path)).collect();
        let targets: Vec<Option<PathBuf>> =
            runs.iter().map(|run| Some(real(run.stored.as_ref()?.0))).collect();
        for &index in &outdated {
            let output = |run: usize| runs[run].stored.as_ref().map(|stored| &stored.1);
            let rival = (0..runs.len())
                .find(|&other| targets[other] == targets[index] && output(other) != output(index));
            let cause = match rival {
                _ if targets[index].as_ref().is_some_and(|target| sources.contains(target)) => {
                    "it is an input or a claim, which is never overwritten; choose another name".into()
                }
                Some(other) => format!(
                    "the case {} stores another output there; choose another name",
                    quote(&runs[other].report.name)
                ),
                None => continue,
            };
            let path = runs[index].stored.as_ref().map(|stored| stored.0.display().to_string());
            runs[index].report.break_with(&Error::new("bad_case", cause).at(path.unwrap_or_default()));
        }
        let is_sound = self.cases.iter().all(|entry| entry.case.is_ok())
            && runs.iter().all(|run| run.report.result != Finding::Unreadable);
        for run in runs.iter_mut().filter(|run| run.is_outdated && run.report.result != Finding::Unreadable) {
            run.store(is_sound);
        }
    }
}

impl<'a> Run<'a> {
    fn compare(&mut self, case: &'a Case, parse: Parser, update: bool) -> Result<(), Error> {
        let (Job { varies, run }, mut output) = (parse(case.arguments()?)?, Vec::new());
        let result = match run(&mut output) {
            Err(error) if !case.expect.is_refusal() => return Err(error),
            result => result,
        };
        case.expect.validate_lengths(result.as_deref().unwrap_or_default())?;
        let details = &mut self.report.details;
        *details = case.expect.differences(&result);
        let is_valid = result.is_ok_and(|verdicts| verdicts.iter().all(Verdict::is_valid));
        match &case.stored {
            Some(_) if !is_valid && details.is_empty() => {
                return Err(Error::new("bad_case", "a rejection has no output to store"));
            }
            Some(path) if is_valid => {
                match (stored::difference(path, &output), varies) {
                    (Ok(None), _) => {}
                    (_, Some(cause)) => {
                        return Err(Error::new("bad_case", format!("{cause}, so no stored output can hold")));
                    }
                    _ if update && details.is_empty() => self.is_outdated = true,
                    (different, _) => details.extend(different?),
                }
                self.stored = update.then_some((path, output));
            }
            _ => {}
        }
        if !details.is_empty() {
            self.report.result = Finding::Failed;
        }
        Ok(())
    }

    fn store(&mut self, is_sound: bool) {
        let Some((path, output)) = &self.stored else { return };
        if !is_sound {
            let detail = format!("{} is not updated while a case cannot be run", path.display());
            return (self.report.result, self.report.details) = (Finding::Failed, vec![detail]);
        }
        match OutputFile::new(path, None::<&Path>).and_then(|file| file.filled(output)?.deliver()) {
            Ok(()) => {
                (self.report.result, self.report.details) =
                    (Finding::Updated, vec![format!("wrote {}", path.display())])
            }
            Err(error) => self.report.break_with(&error),
        }
    }
}
