//! Ways in which a false decomposition would be right. Nothing here decides a verdict.

use super::{Comparison, gap};
use crate::check::flaw::Result;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::show;
use crate::read::claims::Claim;

/// A hint that runs into a limit is left out.
pub(super) fn all(
    claim: &Claim,
    symbols: &[Comparison],
    deviation: &Number,
    tolerance: &Number,
    meter: &Meter,
) -> Vec<String> {
    let found = [transpose(claim, symbols, tolerance, meter), factor(symbols, tolerance, meter)];
    let mut hints: Vec<String> = found.into_iter().flatten().flatten().collect();
    if hints.is_empty() {
        hints.push(format!("it would be valid with --tolerance {}", show::rounded_up(deviation)));
    }
    hints
}

fn transpose(
    claim: &Claim,
    symbols: &[Comparison],
    tolerance: &Number,
    meter: &Meter,
) -> Result<Option<String>> {
    for Comparison { sum, wanted, .. } in symbols {
        let mut entries: Vec<_> =
            sum.matrix.entries().map(|((row, column), value)| ((column, row), value)).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        let entries = entries.into_iter().map(|(position, value)| Ok((position, value.clone())));
        if !fits(&Matrix::collect(wanted.states, entries)?, &Number::ONE, wanted, tolerance, meter)? {
            return Ok(None);
        }
    }
    // The flag transposes the input, and never the matrix in a QOBLIB entry.
    let advice =
        if claim.carried.is_none() { "; if its maps send columns to rows, add --columns" } else { "" };
    Ok(Some(format!("it would be valid for the transpose{advice}")))
}

/// The factor is the one that makes the first entry right.
fn factor(symbols: &[Comparison], tolerance: &Number, meter: &Meter) -> Result<Option<String>> {
    let mut firsts = symbols
        .iter()
        .filter_map(|symbol| symbol.sum.matrix.values.first().zip(symbol.wanted.values.first()));
    let Some((found, wanted)) = firsts.find(|(_, wanted)| wanted.is_positive()) else { return Ok(None) };
    let scale = meter.divide(found, wanted)?;
    for symbol in symbols {
        if !fits(&symbol.sum.matrix, &scale, &symbol.wanted, tolerance, meter)? {
            return Ok(None);
        }
    }
    let factor = show::number(&meter.divide(wanted, found)?, meter)?;
    Ok(Some(format!("it would be valid after scaling every weight by the factor {factor}")))
}

fn fits(found: &Matrix, scale: &Number, wanted: &Matrix, tolerance: &Number, meter: &Meter) -> Result<bool> {
    gap(found, scale, wanted, meter)?.map_or(Ok(true), |gap| Ok(meter.compare(&gap.size, tolerance)?.is_le()))
}
