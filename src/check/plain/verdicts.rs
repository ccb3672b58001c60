//! A verdict for each decomposition in a file, and one more if they leave part of the input out.

use super::instances::{Instances, Pairing};
use super::referee::Referee;
use crate::check::flaw::{CODES, Result, Stop};
use crate::check::{Demands, Verdict};
use crate::error::Error;
use crate::read::claims::{self, Attempt, Attempts, Claim};
use crate::read::{Input, Options};

/// Checks each decomposition in a file. Without inputs, a QOBLIB entry is about the matrix that it carries.
pub(crate) fn plain(
    name: &str,
    bytes: &[u8],
    inputs: &[Input],
    options: &Options,
    demands: &Demands,
) -> Result<Vec<Verdict>, Error> {
    check_all(read(name, bytes, options, demands), inputs, options, demands, |_, _| {})
}

/// A file that cannot be taken apart is one failed attempt.
pub(super) fn read(name: &str, bytes: &[u8], options: &Options, demands: &Demands) -> Attempts {
    let options = &Options { rectangular: options.rectangular || demands.need_tally(), ..options.clone() };
    claims::attempts(name, bytes, options)
        .unwrap_or_else(|error| Attempt { label: None, claim: Err(error), notes: Vec::new() }.into())
}

/// Hands each valid decomposition to `keep`.
pub(super) fn check_all(
    attempts: Attempts,
    inputs: &[Input],
    options: &Options,
    demands: &Demands,
    mut keep: impl FnMut(Claim, Pairing),
) -> Result<Vec<Verdict>, Error> {
    let symbols =
        attempts.all.iter().flat_map(|attempt| &attempt.claim).map(|claim| claim.symbols.len()).sum();
    let referee = Referee::new(demands, options, symbols)?;
    let mut instances = Instances::of(inputs);
    if let Some(name) = options.select.as_ref().filter(|_| !attempts.selected && symbols != 0) {
        instances.confirm_select(name)?;
    }
    let mut verdicts = Vec::new();
    for Attempt { label, claim, mut notes } in attempts.all {
        if let (Some(id), Err(_)) = (&label, &claim) {
            instances.excuse(id);
        }
        let verdict = claim.map_err(misshapen).and_then(|claim| {
            let pairing = instances.find(&claim, &mut notes)?;
            let input = pairing.input.map(|index| &inputs[index]).or(claim.carried.as_ref());
            let input =
                input.ok_or_else(|| Error::new("internal", "a decomposition was paired with nothing"))?;
            let verdict = referee.check(&claim, (input, &pairing.tables), &mut notes)?;
            if verdict.is_valid() {
                keep(claim, pairing);
            }
            Ok(verdict)
        });
        let mut verdict = Verdict { id: label, ..Verdict::settle(verdict)? };
        notes.into_iter().for_each(|note| verdict.note(note));
        verdicts.push(verdict);
    }
    instances.report_left_out(&mut verdicts)?;
    Ok(verdicts)
}

/// A reader's error is a flaw if the file could be read but is no decomposition.
fn misshapen(error: Error) -> Stop {
    match CODES.iter().find(|code| **code == error.code()) {
        Some(code) => Stop::flaw(code, error.to_string()),
        None => error.into(),
    }
}
