//! The exact solution of a square 0/1 system, from an inverse in floats.
//!
//! Each round solves for the residual in floats and adds some dozens of bits to the solution. Invariant: the residual
//! is exactly 2^shift · b − B · digits. With enough bits, continued fractions give the rational solution, which counts
//! only if it meets the equations exactly. A round costs the square of the number of equations.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational as Fraction;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// The bits of a residual that go into floats, and those of a correction that come out.
const BITS_IN: i64 = 50;
const BITS_OUT: i64 = 44;
/// A round that gains fewer bits shows that the inverse is too far off.
const LEAST_GAIN: i64 = 4;
/// The solution is taken to be off by at most 2 to this power times the residual.
const CONDITION: u64 = 32;
/// The first attempt at fractions comes after this many bits, and each later one after half as many more.
const FIRST_ATTEMPT: i64 = 128;

pub(super) struct Square<'a> {
    /// The rows in which each column has a 1.
    pub columns: Vec<Vec<usize>>,
    /// Nearly the inverse, by columns.
    pub inverse: &'a [Vec<f64>],
}

impl Square<'_> {
    /// Subtracts B · values from `targets`.
    fn subtract(&self, values: &[Integer], targets: &mut [Integer]) {
        for (column, value) in self.columns.iter().zip(values) {
            column.iter().for_each(|&row| targets[row] -= value);
        }
    }
}

/// `None` proves nothing.
pub(super) fn solve(
    square: &Square,
    targets: &[Rational],
    budget: &Budget,
) -> Result<Option<Vec<Rational>>, Error> {
    let multiple = budget.clearing(Rational::ONE, targets)?;
    let whole = |target: &Rational| (target * &multiple).integer().unwrap_or_default().into_owned();
    let targets: Vec<Integer> = targets.iter().map(whole).collect();
    // Hadamard's bound on a determinant, twice, is enough for any solution.
    let determinant: i64 =
        square.columns.iter().map(|column| i64::from(column.len().max(1).ilog2() + 1)).sum();
    let (mut digits, mut residual) = (vec![Integer::from(0); targets.len()], targets.clone());
    let (mut shift, mut next_attempt) = (0, FIRST_ATTEMPT);
    while next_attempt < 2 * determinant + 4 * FIRST_ATTEMPT {
        let before = shift - bits(&residual);
        let work = (targets.len() * targets.len() / 2
            + 30 * square.columns.iter().map(Vec::len).sum::<usize>()) as u64;
        budget.spend(work + (targets.len() as u64) * shift.unsigned_abs() / 16)?;
        let Some((correction, more)) = correct(square, &residual) else { return Ok(None) };
        shift += more;
        digits.iter_mut().chain(&mut residual).for_each(|number| *number <<= more);
        digits.iter_mut().zip(&correction).for_each(|(digits, correction)| *digits += correction);
        square.subtract(&correction, &mut residual);
        let (precision, is_exact) = (shift - bits(&residual), bits(&residual) == 0);
        if precision >= next_attempt || is_exact {
            let error = if is_exact {
                Integer::from(0)
            } else {
                Integer::from(1) << (bits(&residual).unsigned_abs() + CONDITION)
            };
            budget.spend(
                shift.unsigned_abs().pow(2) + (targets.len() as u64) * (shift.unsigned_abs() / 64).pow(2),
            )?;
            if let Some((numerators, denominator)) = fractions(&digits, shift, &error) {
                let mut rest: Vec<Integer> = targets.iter().map(|target| target * &denominator).collect();
                square.subtract(&numerators, &mut rest);
                if bits(&rest) == 0 {
                    let denominator = &Rational::from_integer(denominator) * &multiple;
                    budget.admit(&denominator)?;
                    return Ok(Some(
                        numerators
                            .into_iter()
                            .map(|top| Rational::from_integer(top).over(&denominator))
                            .collect(),
                    ));
                }
            }
            next_attempt = precision + precision / 2;
        }
        if is_exact || precision < before + LEAST_GAIN {
            break;
        }
    }
    Ok(None)
}

fn bits(numbers: &[Integer]) -> i64 {
    numbers.iter().map(SignificantBits::significant_bits).max().unwrap_or(0).cast_signed()
}

/// Nearly 2^more · B⁻¹ · residual in whole numbers, and `more`, which is not negative.
fn correct(square: &Square, residual: &[Integer]) -> Option<(Vec<Integer>, i64)> {
    let (dropped, mut estimate) = (bits(residual) - BITS_IN, vec![0.0; residual.len()]);
    for (number, column) in residual.iter().zip(square.inverse) {
        let top = i64::try_from(&(number >> dropped)).ok()? as f64;
        estimate.iter_mut().zip(column).for_each(|(sum, part)| *sum += top * part);
    }
    let largest = estimate.iter().fold(1.0, |largest: f64, value| largest.max(value.abs()));
    let excess = i64::from(Some(largest as u128).filter(|&size| size < u128::MAX)?.ilog2()) - BITS_OUT;
    let (more, scale) = ((-dropped - excess).max(0), dropped + excess);
    let rounded = |value: f64| (Integer::from(value as i128) >> excess) << scale.max(0);
    Some((estimate.into_iter().map(rounded).collect(), more))
}

/// The simplest fractions over one denominator that are within `error` of `digits`, both over 2^shift.
fn fractions(digits: &[Integer], shift: i64, error: &Integer) -> Option<(Vec<Integer>, Integer)> {
    let (mut denominator, half) = (Integer::from(1), (Integer::from(1) << shift) >> 1);
    let nearest = |scaled: &Integer| (scaled + &half) >> shift;
    for value in digits {
        let (scaled, radius) = (value * &denominator, error * &denominator);
        if radius > half {
            return None;
        }
        if (&scaled - (nearest(&scaled) << shift)).unsigned_abs_ref() > radius.unsigned_abs_ref() {
            let [low, high] = [&scaled - &radius, &scaled + &radius].map(|end| Fraction::from(end) >> shift);
            denominator *=
                Integer::from(Fraction::simplest_rational_in_closed_interval(&low, &high).into_denominator());
        }
    }
    Some((digits.iter().map(|value| nearest(&(value * &denominator))).collect(), denominator))
}
