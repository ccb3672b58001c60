//! Sets aside the few rows whose denominators would make every number of a search long.
//!
//! The rows of total and partial maps are independent. So the other rows are searched alone, the outliers take the plain
//! rule, and the two lists of steps are laid over each other. That adds at most one term for each entry of an outlier.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::automaton::{Budget, Matrix, NOWHERE, Rational, narrow};
use crate::decompose::step::{Sink, Step};
use crate::decompose::trace::Trace;
use crate::error::Error;

/// The other rows' common denominator may have this many bits, or a few more than the most frequent one has.
const MACHINE_BITS: u64 = 62;
const SPARE_BITS: u64 = 8;
/// Rows are set aside only if a denominator for all of them would be this many times as long.
const LEAST_GAIN: u64 = 4;

pub(super) struct Parts {
    /// Here an outlier has only its first entry, with the sum of all rows, or nothing if the sums differ.
    pub usual: Matrix,
    pub outliers: Matrix,
}

/// `None` unless some rows are outliers, and they have fewer than `most_entries` entries.
pub(super) fn split(matrix: &Matrix, most_entries: usize, budget: &Budget) -> Result<Option<Parts>, Error> {
    let total = matrix.common_row_sum(budget)?;
    let of_row = |row| budget.clearing(Rational::ONE, &matrix.units()[matrix.span(row)]);
    let denominators: Vec<Rational> = (0..narrow(matrix.states())).map(of_row).collect::<Result<_, _>>()?;
    let mut counts: IndexMap<&Rational, usize, FxBuildHasher> = IndexMap::default();
    denominators.iter().for_each(|denominator| *counts.entry(denominator).or_default() += 1);
    counts.sort_by_key(|_, count| Reverse(*count));

    let widen = |common: &Rational, denominator: &Rational| common.clearing(&Rational::ONE.over(denominator));
    let most_bits = counts.keys().next().map_or(0, |first| first.bits() + SPARE_BITS).max(MACHINE_BITS);
    let (mut usual, mut all) = (Rational::ONE, Rational::ONE);
    for denominator in counts.keys() {
        usual = Some(widen(&usual, denominator)).filter(|wider| wider.bits() <= most_bits).unwrap_or(usual);
        if all.bits() <= LEAST_GAIN * most_bits {
            all = widen(&all, denominator);
        }
    }
    let is_outlier: Vec<bool> =
        denominators.iter().map(|denominator| !usual.over(denominator).is_whole()).collect();
    let outliers = || matrix.cells().filter(|&(row, ..)| is_outlier[row as usize]);
    if all.bits() <= LEAST_GAIN * most_bits || outliers().count() >= most_entries {
        return Ok(None);
    }
    let stand_in =
        |(position, (row, column, units)): (usize, (u32, u32, &Rational))| match is_outlier[row as usize] {
            false => Some((row, column, units * &usual)),
            true => total
                .as_ref()
                .filter(|_| position == matrix.span(row).start)
                .map(|total| (row, column, total * &usual)),
        };
    let outliers = outliers().map(|(row, column, units)| (row, column, units.clone()));
    Ok(Some(Parts {
        usual: Matrix::from_units(
            matrix.size(),
            usual.clone(),
            matrix.cells().enumerate().filter_map(stand_in),
        ),
        outliers: Matrix::from_units(matrix.size(), Rational::ONE, outliers),
    }))
}

impl Parts {
    /// Hands on the steps of the whole matrix, given those of the usual part and those of the outliers.
    pub fn overlay(&self, traces: [&Trace; 2], sink: Sink<'_>) -> Result<(), Error> {
        let (scales, states) = ([self.usual.scale(), self.outliers.scale()], narrow(self.outliers.states()));
        let part_of = |row: u32| usize::from(!self.outliers.span(row).is_empty());
        let (mut steps, mut selected) = (traces.map(Trace::steps), vec![NOWHERE; self.outliers.states()]);
        // Each part's present step, with what is left of its coefficient.
        let mut present: [Option<(Step<'_>, Rational)>; 2] = [None, None];
        let (mut ended, mut changes, mut emptied) = ([true; 2], Vec::new(), Vec::new());
        loop {
            changes.clear();
            for part in (0..2).filter(|&part| ended[part]) {
                present[part] = steps[part].next().map(|step| (step, step.coefficient.over(scales[part])));
                let own = |&(row, _): &(u32, u32)| part_of(row) == part;
                match &present[part] {
                    Some((step, _)) => changes.extend(step.changes.iter().copied().filter(own)),
                    None => changes.extend((0..states).map(|row| (row, NOWHERE)).filter(own)),
                }
            }
            changes.retain(|&(row, column)| std::mem::replace(&mut selected[row as usize], column) != column);
            let Some(coefficient) = present.iter().flatten().map(|(_, left)| left).min().cloned() else {
                return Ok(());
            };
            ended = [false; 2];
            emptied.clear();
            for (part, slot) in present.iter_mut().enumerate() {
                let Some((step, left)) = slot else { continue };
                *left -= &coefficient;
                ended[part] = left.is_zero();
                emptied.extend(step.emptied.iter().filter(|&&(row, _)| ended[part] && part_of(row) == part));
            }
            changes.sort_unstable();
            emptied.sort_unstable();
            sink(Step { coefficient: &coefficient, changes: &changes, emptied: &emptied })?;
        }
    }
}
