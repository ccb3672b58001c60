//! What the sums of a matrix's lines say about it.

use super::matrix::Matrix;
use crate::check::fault::Result;
use crate::check::kinds::Class;
use crate::check::meter::Meter;
use crate::check::number::Number;

impl Class {
    /// The class after one more nonnegative matrix, in units of 1/scale. Sums that cannot matter are not
    /// taken.
    pub(in crate::check) fn with_matrix(
        self,
        matrix: &Matrix,
        scale: &Number,
        meter: &Meter,
    ) -> Result<Self> {
        Ok(if self == Self::General || !rows_sum_to(scale, matrix, meter)? {
            Self::General
        } else if self == Self::Stochastic
            || matrix.width != matrix.states
            || !columns_sum_to(scale, matrix, meter)?
        {
            Self::Stochastic
        } else {
            Self::DoublyStochastic
        })
    }
}

/// Whether all rows have the same sum, and it is positive.
pub(super) fn has_equal_row_sums(matrix: &Matrix, meter: &Meter) -> Result<bool> {
    let Some(first) = matrix.spans().next() else { return Ok(false) };
    rows_sum_to(&meter.total(&matrix.values[first])?, matrix, meter)
}

fn rows_sum_to(target: &Number, matrix: &Matrix, meter: &Meter) -> Result<bool> {
    if matrix.has_zero_row() {
        return Ok(false);
    }
    for span in matrix.spans() {
        if !meter.equal(&meter.total(&matrix.values[span])?, target)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Where each row has its own denominator, the sum of a long column is enormous. So columns are summed in
/// rounds, each for those up to four times as long as in the last, and a short one usually settles it.
fn columns_sum_to(target: &Number, matrix: &Matrix, meter: &Meter) -> Result<bool> {
    let counts = matrix.column_counts();
    let mut waiting: Vec<usize> = (0..counts.len()).collect();
    waiting.sort_by_key(|&column| std::cmp::Reverse(counts[column]));
    let mut longest = 0;
    while let Some(shortest) = waiting.pop() {
        let mut sums = vec![None; counts.len()];
        sums[shortest] = Some(Number::ZERO);
        while let Some(column) = waiting.pop_if(|column| counts[*column] <= longest) {
            sums[column] = Some(Number::ZERO);
        }
        for (&column, value) in matrix.columns.iter().zip(&matrix.values) {
            if let Some(sum) = &mut sums[column as usize] {
                meter.increase(sum, value)?;
            }
        }
        for sum in sums.iter().flatten() {
            if !meter.equal(sum, target)? {
                return Ok(false);
            }
        }
        longest = 4 * longest.max(counts[shortest]);
    }
    Ok(true)
}
