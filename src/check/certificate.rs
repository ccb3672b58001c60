//! Tells certificates from other files, hands them to `core`, and adds notes to its verdict.

use std::io::BufRead;

use super::core::header::{FIRST_WORD, RULES_1, RULES_2};
use super::core::{self, input::pair_symbols};
use super::demands::Demands;
use super::meter::Meter;
use super::notes;
use super::verdict::Verdict;
use crate::error::Error;
use crate::read::Input;

/// Whether a file that starts like this is meant as a certificate, even a cut, damaged or re-encoded one.
pub(crate) fn is_certificate(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).replace(['\0', '\u{feff}', '\u{fffd}'], "");
    let is_record = |line: &str| match line.split_once(' ') {
        Some(("rule", rule)) => RULES_1.iter().chain(&RULES_2).any(|(word, _)| *word == rule),
        Some(("states" | "scale", count)) => count.parse::<u64>().is_ok(),
        _ => false,
    };
    (!start.is_empty() && FIRST_WORD.as_bytes().starts_with(start))
        || text.starts_with(FIRST_WORD)
        || text.lines().any(is_record)
}

/// Whether a file that starts like this is a certificate of version 2, whose rows and columns are different things.
pub(crate) fn is_rectangular(start: &[u8]) -> bool {
    matches!(
        start.strip_prefix(FIRST_WORD.as_bytes()),
        Some([b' ', b'2'] | [b' ', b'2', b'\n' | b'\r' | b' ', ..])
    )
}

/// Checks a certificate, and that it is about the input if there is one. An error is no verdict.
pub(crate) fn certificate(
    mut bytes: impl BufRead,
    input: Option<&Input>,
    demands: &Demands,
) -> Result<Verdict, Error> {
    let meter = Meter::new(demands.limits);
    let mut remarks = Vec::new();
    let checked = core::read(&mut bytes, input, demands, &meter).and_then(|certificate| {
        if let Some(input) = input {
            let symbols = certificate.symbol_names();
            remarks.extend(notes::paired_by_position(&symbols, &pair_symbols(&symbols, input)?, input));
        }
        certificate.verdict()
    });
    remarks.extend(match &checked {
        Ok(_) => input.and_then(notes::normalized),
        Err(stop) => notes::not_normalized(stop),
    });
    let mut verdict = Verdict::settle(checked)?;
    remarks.into_iter().for_each(|remark| verdict.note(remark));
    Ok(verdict)
}
