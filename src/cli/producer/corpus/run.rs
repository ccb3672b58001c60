//! Runs one case and says what came of it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use similar::TextDiff;

use super::case::Case;
use super::folder::Entry;
use crate::cli::Failure;
use crate::cli::producer::destination::Destination;
use crate::error::Error;

/// The lines of a difference that are shown, and the characters of each.
const DIFFERENCE_LINES: usize = 40;
const DIFFERENCE_WIDTH: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Finding {
    Passed,
    Updated,
    Failed,
    Unreadable,
}

impl Finding {
    pub fn label(self) -> &'static str {
        ["ok", "updated", "FAILED", "ERROR"][self as usize]
    }
}

#[derive(Serialize)]
pub(super) struct Report {
    pub name: String,
    pub result: Finding,
    pub details: Vec<String>,
    #[serde(skip)]
    update: Option<Update>,
}

/// An output that is to be stored once no case is reading any more.
struct Update {
    path: PathBuf,
    sources: Vec<PathBuf>,
    output: Vec<u8>,
}

impl Report {
    pub fn of(entry: &Entry, update: bool) -> Self {
        let mut report =
            Self { name: entry.name.clone(), result: Finding::Passed, details: Vec::new(), update: None };
        if let Err(error) =
            entry.case.as_ref().map_err(Error::clone).and_then(|case| report.run(case, update))
        {
            (report.result, report.details) =
                (Finding::Unreadable, vec![format!("{error} [{}]", error.code())]);
        }
        report
    }

    fn run(&mut self, case: &Case, update: bool) -> Result<(), Error> {
        let mut output = Vec::new();
        let result = match case.job()?.run(&mut output) {
            Err(error) if !case.expect.is_refusal() => return Err(error),
            result => result,
        };
        self.details = case.expect.differences(&result);
        let valid = result.is_ok_and(|verdicts| verdicts.iter().all(|verdict| verdict.is_valid()));
        match &case.stored {
            Some(_) if !valid && self.details.is_empty() => {
                return Err(Error::new("bad_case", "a rejection has no output to store"));
            }
            Some(path) if valid => match difference(path, &output) {
                Ok(None) => {}
                _ if update && self.details.is_empty() => {
                    self.update = Some(Update {
                        path: path.clone(),
                        sources: case.sources().cloned().collect(),
                        output,
                    });
                }
                different => self.details.extend(different?),
            },
            _ => {}
        }
        if !self.details.is_empty() {
            self.result = Finding::Failed;
        }
        Ok(())
    }

    pub fn store(&mut self, inputs: &[PathBuf], stdout: &mut dyn Write) {
        let Some(Update { path, sources, output }) = self.update.take() else { return };
        let (result, detail) = match Destination::store(&path, sources.iter().chain(inputs), &output, stdout)
        {
            Ok(()) => (Finding::Updated, format!("wrote {}", path.display())),
            Err(Failure::Job(error)) => (Finding::Unreadable, error.to_string()),
            Err(_) => (Finding::Unreadable, format!("{} cannot be written", path.display())),
        };
        (self.result, self.details) = (result, vec![detail]);
    }

    pub fn count(reports: &[Self], finding: Finding) -> usize {
        reports.iter().filter(|report| report.result == finding).count()
    }
}

/// A unified diff, unless the stored file is the output. Line ends do not count: Git may change them.
fn difference(path: &Path, output: &[u8]) -> Result<Option<String>, Error> {
    if path.exists() && !path.is_file() {
        return Err(Error::new("bad_case", "it is no plain file").at(path.display()));
    }
    let unreadable =
        |error| Error::new("bad_case", format!("{error}; --update writes it")).at(path.display());
    let stored = String::from_utf8_lossy(&std::fs::read(path).map_err(unreadable)?).replace("\r\n", "\n");
    let made = String::from_utf8_lossy(output);
    if stored == made {
        return Ok(None);
    }
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(stored.as_str(), &*made);
    let diff =
        diff.unified_diff().context_radius(1).header(&path.display().to_string(), "this run").to_string();
    let cut = |line: &str| match line.char_indices().nth(DIFFERENCE_WIDTH) {
        Some((end, _)) => format!("{}…\n", &line[..end]),
        None => format!("{line}\n"),
    };
    let shown: String = diff.lines().take(DIFFERENCE_LINES).map(cut).collect();
    let rest = diff.lines().skip(DIFFERENCE_LINES).count();
    let rest = if rest > 0 { format!("and {rest} more lines") } else { String::new() };
    Ok(Some(format!("the stored output differs:\n{shown}{rest}")))
}
