//! Remarks on how a decomposition was compared with the input. Nothing here decides a verdict.

use super::fault::{Cause, Fault, Stop};
use super::show;
use crate::advice::{Advice, advice, setting};
use crate::read::Input;

/// How many pairs a note spells out.
const MOST_PAIRS: usize = 12;

/// Which file went with which of several symbols, where their names did not say. `pairs` has each symbol's table.
pub(super) fn paired_by_position(symbols: &[&str], pairs: &[usize], input: &Input) -> Option<Advice> {
    let all = symbols.iter().zip(pairs.iter().map(|&index| &input.tables[index]));
    let mut guessed = all.filter(|(symbol, table)| **symbol != table.name);
    let shown = guessed.by_ref().take(MOST_PAIRS);
    let shown: Vec<String> = shown
        .map(|(symbol, table)| format!("{} with {}", show::symbol(symbol), show::text(&table.file)))
        .collect();
    let more = match guessed.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    (symbols.len() > 1 && !shown.is_empty())
        .then(|| advice!("symbols and files were paired by position: {}{}", shown.join(", "), more))
}

/// For a verdict that holds against the input.
pub(super) fn normalized(input: &Input) -> Option<Advice> {
    input.normalize.then(|| "each row of the input was divided by its sum".into())
}

/// For a check that stopped at a matrix which is the input's, but normalized.
pub(super) fn not_normalized(stop: &Stop) -> Option<Advice> {
    let Cause::Fault(Fault::EntryDiffers { normalized_fits: true, file, .. }) = stop.cause() else {
        return None;
    };
    Some(advice!(
        "the certificate's matrix is that of {} with each row divided by its sum; to compare with that, add {}",
        show::text(file),
        setting("normalize")
    ))
}
