//! The JUnit XML report that CI systems read.

use super::report::{CaseReport, CorpusReport, Finding};
use crate::escape;

impl CorpusReport {
    /// The report as JUnit XML.
    pub fn junit(&self) -> String {
        let (tests, failures, errors) = (self.cases.len(), self.failed, self.unreadable);
        let totals =
            format!(r#"name="semidet corpus" tests="{tests}" failures="{failures}" errors="{errors}""#);
        let cases: String = self.cases.iter().map(test_case).collect();
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n\
             {cases}  </testsuite>\n</testsuites>\n"
        )
    }
}

fn test_case(report: &CaseReport) -> String {
    let start = format!(r#"    <testcase classname="corpus" name="{}""#, escaped(&report.name));
    let tag = match report.result {
        Finding::Passed | Finding::Updated => return start + "/>\n",
        Finding::Failed => "failure",
        Finding::Unreadable => "error",
    };
    let lines: Vec<String> = report.details.iter().flat_map(|detail| detail.lines()).map(escaped).collect();
    let (message, body) = (lines.first().map_or("", String::as_str), lines.join("\n"));
    format!("{start}>\n      <{tag} message=\"{message}\">{body}</{tag}>\n    </testcase>\n")
}

/// XML has no spelling at all for most control characters and for two noncharacters.
fn escaped(text: &str) -> String {
    quick_xml::escape::escape(escape::text(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
