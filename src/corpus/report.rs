//! What came of each case.

use std::fmt;

use serde::Serialize;

use crate::advice::Advice;
use crate::error::Error;
use crate::escape;
use crate::phrase::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Finding {
    Passed,
    Updated,
    Failed,
    Unreadable,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct CaseReport {
    pub name: String,
    pub result: Finding,
    pub details: Vec<String>,
}

impl CaseReport {
    pub fn break_with(&mut self, error: &Error) {
        (self.result, self.details) = (Finding::Unreadable, vec![format!("{error} [{}]", error.code())]);
    }
}

/// What came of a corpus. It displays and serializes as `corpus` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CorpusReport {
    /// The cases that gave what they expect, or whose stored output was updated.
    pub passed: usize,
    /// The cases that gave something else.
    pub failed: usize,
    /// The cases that could not be run.
    pub unreadable: usize,
    pub(super) cases: Vec<CaseReport>,
    /// The files that no case uses.
    #[serde(skip)]
    pub advice: Vec<Advice>,
}

impl CorpusReport {
    pub(super) fn new(cases: Vec<CaseReport>, advice: Vec<Advice>) -> Self {
        let count = |finding| cases.iter().filter(|case| case.result == finding).count();
        let (failed, unreadable) = (count(Finding::Failed), count(Finding::Unreadable));
        Self { passed: cases.len() - failed - unreadable, failed, unreadable, cases, advice }
    }
}

impl fmt::Display for CorpusReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for case in &self.cases {
            writeln!(
                out,
                "{:<8}{}",
                ["ok", "updated", "FAILED", "ERROR"][case.result as usize],
                escape::text(&case.name)
            )?;
            for line in case.details.iter().flat_map(|detail| detail.lines()) {
                writeln!(out, "          {}", escape::text(line))?;
            }
        }
        write!(out, "{}: {} passed, {} failed", counted(self.cases.len(), "case"), self.passed, self.failed)?;
        let updated = self.cases.iter().filter(|case| case.result == Finding::Updated).count();
        for (count, what) in [(self.unreadable, "unreadable"), (updated, "updated")] {
            if count > 0 {
                write!(out, ", {count} {what}")?;
            }
        }
        writeln!(out)
    }
}
