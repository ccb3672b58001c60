//! Which format a text has.

use super::matrix_market;
use super::model::{pomdp, tra};
use super::printed::{brackets, display, latex, octave, pretty, r};
use crate::read::bytes::text::lines;
use crate::read::options::Format;

/// How many lines may tell a text's format.
pub(super) const TELLING_LINES: usize = 50;

impl Format {
    /// An extension decides for the formats of models. Otherwise the first lines do.
    pub(super) fn of_text(extension: &str, text: &str) -> Self {
        match extension {
            "tra" | "pexp" => return Self::Tra,
            "drn" => return Self::Drn,
            "pomdp" | "mdp" => return Self::Pomdp,
            _ if text
                .trim_start()
                .strip_prefix('{')
                .is_some_and(|rest| rest.trim_start().starts_with('{')) =>
            {
                return Self::Printed;
            }
            _ if text.trim_start().starts_with('{') || extension == "json" => return Self::Json,
            _ if text.starts_with("<?xml") && text.contains("opendocument.spreadsheet") => return Self::Ods,
            _ if r::is_code(text, TELLING_LINES) => return Self::Printed,
            _ => {}
        }
        let filled = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
        let mut remarks = 0;
        let second = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty()).nth(1);
        for (index, line) in filled.enumerate() {
            let remark = line.starts_with(['#', '%']) || line.starts_with("//");
            let first = index == remarks;
            remarks += usize::from(remark);
            let starts =
                |start: &str| line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
            // The labels of a table may be intervals in brackets.
            let tabular = matches!(extension, "csv" | "tsv")
                && !(first && (line.contains("[[") || line.contains("{{") || line.ends_with([']', '['])));
            return match () {
                () if starts(matrix_market::BANNER) || starts(&matrix_market::BANNER[1..]) => {
                    Self::MatrixMarket
                }
                () if octave::opens(line) => Self::Octave,
                () if first && tra::opens(line) => Self::Tra,
                () if index == 0
                    && extension.is_empty()
                    && second.is_some_and(|second| tra::is_sized(line, second)) =>
                {
                    Self::Tra
                }
                () if first && starts("@type") => Self::Drn,
                () if !tabular && pomdp::opens(line) && text.contains("T:") | text.contains("T :") => {
                    Self::Pomdp
                }
                () if (!tabular && brackets::opens(line)) || display::opens(line) => Self::Printed,
                () if latex::opens(line) || pretty::opens(line) => Self::Printed,
                () if index - (remarks - usize::from(remark)) < TELLING_LINES => continue,
                () => break,
            };
        }
        if extension == "mtx" { Self::MatrixMarket } else { Self::Table }
    }
}

/// A session may show a matrix in brackets after a prompt, and then its display. The display is read.
pub(super) fn is_bracketed(text: &str) -> bool {
    let mut opening = lines(text).map(|(_, line)| line.trim()).filter(|line| brackets::opens(line));
    opening.any(|line| !line.starts_with(">> "))
        || (text.contains('[') && !lines(text).any(|(_, line)| display::opens(line.trim())))
}
