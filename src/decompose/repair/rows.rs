//! Repair to a stochastic matrix, one row at a time.

use std::cmp::Reverse;

use super::moves::{least_move, radii};
use super::simplest::snapped;
use crate::automaton::{Budget, Matrix, Rational, narrow};
use crate::error::Error;

/// A matrix within the tolerance whose nonzero rows sum to 1, if there is one.
pub(in crate::decompose) fn stochastic(
    matrix: &Matrix,
    tolerance: &Rational,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let filled = || (0..narrow(matrix.states())).filter(|&row| !matrix.span(row).is_empty());
    let miss = |most: Rational, row| {
        Ok::<_, Error>(most.max((&matrix.row_sum(row, budget)? - matrix.scale()).abs()))
    };
    let rounding = filled().try_fold(Rational::ZERO, miss)?.over(matrix.scale());
    if rounding.is_zero() {
        return Ok(Some(matrix.clone()));
    }
    let mut entries = Vec::new();
    for row in filled() {
        let values = matrix.row_values(row);
        let needed = least_move(values.iter().collect(), &Rational::ONE, budget)?;
        let repaired = match needed.filter(|needed| needed <= tolerance) {
            None => return Ok(None),
            Some(needed) if needed.is_zero() => unrounded(values, tolerance.min(&rounding), budget)?,
            Some(needed) => repaired_row(&values, &needed, tolerance, budget)?,
        };
        let columns = &matrix.columns()[matrix.span(row)];
        entries.extend(columns.iter().zip(repaired).map(|(&column, value)| (row, column, value)));
    }
    Ok(Some(Matrix::from_entries(matrix.size(), entries)))
}

/// A row that sums to 1 by luck, such as 0.6667 and 0.3333, changes only to fractions too simple for chance.
fn unrounded(values: Vec<Rational>, radius: &Rational, budget: &Budget) -> Result<Vec<Rational>, Error> {
    let plain = |fraction: &Rational| {
        let bottom = fraction.denominator();
        fraction.is_positive() && &(&bottom * &bottom) * radius <= Rational::ratio(1, 100)
    };
    Ok(snapped(&values, radius, budget)?.filter(|fractions| fractions.iter().all(plain)).unwrap_or(values))
}

fn repaired_row(
    values: &[Rational],
    needed: &Rational,
    tolerance: &Rational,
    budget: &Budget,
) -> Result<Vec<Rational>, Error> {
    let sum = budget.sum(values)?;
    let miss = (&sum - &Rational::ONE).abs();
    for radius in radii(needed, &miss, tolerance) {
        // A rare transition must not vanish just because 0 is simple.
        if let Some(fractions) =
            snapped(values, &radius, budget)?.filter(|row| row.iter().all(Rational::is_positive))
        {
            return Ok(fractions);
        }
    }
    // Moves in whole steps of the row's own last place bring in no new denominator.
    let steps = budget.clearing(Rational::ONE, values)?;
    let step = Rational::ONE.over(&steps);
    let shares = values.iter().map(|value| &(&(&miss * &steps) * &value.over(&sum)).floor() * &step);
    let shares: Vec<Rational> = shares.collect();
    let proportional = moved(values, &sum, &shares, &step, budget)?;
    if proportional.iter().zip(values).all(|(new, old)| (new - old).abs() <= *tolerance && !new.is_negative())
    {
        return Ok(proportional);
    }
    let most = (&(needed * &steps).ceiling() * &step).min(tolerance.clone());
    moved(values, &sum, &vec![Rational::ZERO; values.len()], &most, budget)
}

/// Moves each value toward a sum of 1 by its share, and the largest ones by up to `extra` more.
fn moved(
    values: &[Rational],
    sum: &Rational,
    shares: &[Rational],
    extra: &Rational,
    budget: &Budget,
) -> Result<Vec<Rational>, Error> {
    let (rising, mut left) = (*sum < Rational::ONE, &(sum - &Rational::ONE).abs() - &budget.sum(shares)?);
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by_key(|&index| Reverse(&values[index]));
    let mut moved = values.to_vec();
    for index in order {
        let spare = if rising { left.clone() } else { &values[index] - &shares[index] };
        let more = extra.min(&left).min(&spare).clone();
        left -= &more;
        let distance = &shares[index] + &more;
        moved[index] += &if rising { distance } else { -&distance };
    }
    Ok(moved)
}
