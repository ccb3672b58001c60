//! Lower bounds on the number of terms, as docs/certificate.md defines and proves them.
//!
//! The balanced subsets of two lines are found by listing the subset sums of two halves and joining them. The
//! caps keep that to 2·2¹⁶ sums, and the longest chain to 4096² comparisons.

use std::cmp::Ordering;

use super::matrix::Matrix;
use crate::check::fault::{Fault, Result, require};
use crate::check::kinds::Kind;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Line;

const MOST_REMAINING: usize = 32;
const MOST_BALANCED: usize = 4096;

/// The most nonzero entries in a line. The matrix is a sum of maps of this kind.
pub fn one_line(matrix: &Matrix, kind: Kind) -> u64 {
    let mut most = matrix.spans().map(|span| span.len()).max().unwrap_or(0);
    // A sum of permutations with a zero row is zero.
    if kind == Kind::Permutation && !matrix.has_zero_row() {
        most = matrix.column_counts().into_iter().fold(most, usize::max);
    }
    most as u64
}

/// The nonzero values of a line, ascending.
pub fn values(matrix: &Matrix, line: Line, meter: &Meter) -> Result<Vec<Number>> {
    if let Line::Column(_) = line {
        meter.charge(20 * matrix.rows.len() as u64)?;
    }
    let mut values: Vec<Number> = matrix.line(line).into_iter().cloned().collect();
    meter.sort(&mut values, |value| value)?;
    Ok(values)
}

/// p + q − c − h for two lines, given by their ascending values.
pub fn two_lines(first: &[Number], second: &[Number], meter: &Meter) -> Result<u64> {
    let mut remaining = cancel(first, second, meter)?;
    let count = remaining.len();
    require(count <= MOST_REMAINING, || Fault::TooManyRemain(count))?;
    let cancelled = (first.len() + second.len() - count) / 2;
    clear_denominators(&mut remaining, meter)?;
    let chain = longest_chain(balanced_subsets(&remaining, meter)?, meter)?;
    Ok((first.len() + second.len() - cancelled - chain) as u64)
}

/// What remains when equal values cancel, with those of the second line negated: balanced means a sum of
/// zero.
fn cancel(mut first: &[Number], mut second: &[Number], meter: &Meter) -> Result<Vec<Number>> {
    meter.charge(20 * (first.len() + second.len()) as u64)?;
    let mut remaining = Vec::new();
    loop {
        let order = match (first.first(), second.first()) {
            (Some(left), Some(right)) => meter.compare(left, right)?,
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => return Ok(remaining),
        };
        match order {
            Ordering::Less => remaining.push(first[0].clone()),
            Ordering::Greater => remaining.push(meter.subtract(&Number::ZERO, &second[0])?),
            Ordering::Equal => {}
        }
        (first, second) = (&first[order.is_le().into()..], &second[order.is_ge().into()..]);
    }
}

/// Multiplies all values by one positive factor that makes them whole, so that their many sums take no gcd.
fn clear_denominators(values: &mut [Number], meter: &Meter) -> Result {
    for index in 0..values.len() {
        let denominator = meter.denominator(&values[index])?;
        if !meter.equal(&denominator, &Number::ONE)? {
            for value in values.iter_mut() {
                *value = meter.reduce(&meter.multiply(value, &denominator)?)?;
            }
        }
    }
    Ok(())
}

/// The subsets that sum to zero, the empty one too, as bit masks.
fn balanced_subsets(values: &[Number], meter: &Meter) -> Result<Vec<u64>> {
    let (low, high) = values.split_at(values.len() / 2);
    let lows = subset_sums(low, |sum, value| meter.add(sum, value), meter)?;
    let highs = subset_sums(high, |sum, value| meter.subtract(sum, value), meter)?;
    let mut balanced = Vec::new();
    let mut start = 0;
    for (sum, low_mask) in &lows {
        while start < highs.len() && meter.compare(&highs[start].0, sum)?.is_lt() {
            start += 1;
        }
        for (opposite, high_mask) in &highs[start..] {
            if !meter.equal(opposite, sum)? {
                break;
            }
            require(balanced.len() <= MOST_BALANCED, || Fault::TooManyBalanced)?;
            balanced.push(low_mask + (high_mask << low.len()));
        }
    }
    Ok(balanced)
}

/// Each subset's sum and mask, by ascending sum.
fn subset_sums(
    values: &[Number],
    include: impl Fn(&Number, &Number) -> Result<Number>,
    meter: &Meter,
) -> Result<Vec<(Number, u64)>> {
    meter.charge(50 << values.len())?;
    let mut sums = vec![(Number::ZERO, 0)];
    for (bit, value) in values.iter().enumerate() {
        for index in 0..sums.len() {
            sums.push((include(&sums[index].0, value)?, sums[index].1 + (1 << bit)));
        }
    }
    meter.sort(&mut sums, |(sum, _)| sum)?;
    Ok(sums)
}

/// The most nonempty sets in a chain of proper subsets. The masks include the empty set.
fn longest_chain(mut masks: Vec<u64>, meter: &Meter) -> Result<usize> {
    meter.charge((masks.len() as u64).pow(2))?;
    // A proper subset has a smaller mask, so it comes earlier.
    masks.sort_unstable();
    let mut heights: Vec<usize> = Vec::new();
    for mask in &masks {
        let below = masks.iter().zip(&heights).filter(|(subset, _)| *subset & mask == **subset);
        heights.push(below.map(|(_, height)| height + 1).max().unwrap_or(0));
    }
    Ok(heights.into_iter().fold(0, usize::max))
}
