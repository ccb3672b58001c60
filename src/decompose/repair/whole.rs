//! Repair for lotteries and schedules: a line whose sum is near a whole number gets exactly that sum.
//!
//! If the entries are simple fractions with some noise, and those fractions have the right sums, they are taken.
//! Otherwise the moves are a maximum flow through the rows, the columns and a hub that stands for the other lines' sums. Those
//! sums stay between their floors and their ceilings. The radius grows from the largest miss to the tolerance.

use super::simplest::simplest;
use crate::automaton::{Budget, Matrix, Rational};
use crate::decompose::flow::Network;
use crate::error::Error;

/// The factor by which the radius grows between attempts, and the most attempts before the last.
const GROWTH: i64 = 8;
const ATTEMPTS: usize = 4;

/// A matrix within the tolerance, if there is one. For `probabilities`, no entry is above 1.
pub(in crate::decompose) fn whole_sums(
    matrix: &Matrix,
    tolerance: &Rational,
    probabilities: bool,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let (one, mut tolerance) = (matrix.scale(), tolerance * matrix.scale());
    if matrix.units().iter().all(Rational::is_whole) {
        // A flow in whole units brings in no new denominator.
        tolerance = tolerance.floor();
    }
    let ceiling = Some(one).filter(|_| probabilities);
    let mut sums = matrix.row_sums(budget)?;
    sums.extend(matrix.column_sums(budget)?);
    let mut least =
        matrix.units().iter().filter_map(|units| Some(units - ceiling?)).fold(Rational::ZERO, Ord::max);
    let mut range = |sum: &Rational| {
        let (floor, nearest) =
            (sum.over(one).floor(), &(&sum.over(one) + &Rational::ratio(1, 2)).floor() * one);
        let miss = (sum - &nearest).abs();
        if miss > tolerance {
            return [&floor * one, &(&floor + &Rational::ONE) * one];
        }
        least = miss.max(least.clone());
        [nearest.clone(), nearest]
    };
    let ranges: Vec<[Rational; 2]> = sums.iter().map(&mut range).collect();
    if least.is_zero() {
        return Ok(Some(matrix.clone()));
    }
    let lines = Lines { sums, ranges, ceiling };
    let noise = (&least * &GROWTH.into()).min(tolerance.clone()).over(one);
    if let Some(meant) = without_noise(matrix, &lines, &noise, budget)? {
        return Ok(Some(meant));
    }
    let radii = std::iter::successors(Some(least), |radius| Some(radius * &GROWTH.into()));
    for radius in radii.take_while(|radius| *radius <= tolerance).take(ATTEMPTS) {
        if let Some(repaired) = by_flow(matrix, &lines, &radius, true, budget)? {
            return Ok(Some(repaired));
        }
    }
    by_flow(matrix, &lines, &tolerance, false, budget)
}

/// The rows and then the columns, in units.
struct Lines<'a> {
    sums: Vec<Rational>,
    /// The least and the most that each sum may become.
    ranges: Vec<[Rational; 2]>,
    /// The most that an entry may become.
    ceiling: Option<&'a Rational>,
}

/// The simplest fractions within `noise` of the entries, if all are simple and their sums are in range.
fn without_noise(
    matrix: &Matrix,
    lines: &Lines,
    noise: &Rational,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let (mut values, mut sums) = (Vec::new(), vec![Rational::ZERO; lines.sums.len()]);
    let mut common = Rational::ONE;
    for (row, column, units) in matrix.cells() {
        let value = simplest(&units.over(matrix.scale()), noise, budget)?;
        common = budget.clearing(common, [&value])?;
        // Any number is that near a fraction whose denominator is about 1/√noise.
        let is_chance = &(&common * &common) * &(noise * &GROWTH.into()) > Rational::ONE;
        if is_chance || (lines.ceiling.is_some() && value > Rational::ONE) {
            return Ok(None);
        }
        sums[row as usize] += &value;
        sums[matrix.states() + column as usize] += &value;
        values.push(value);
    }
    let fits =
        |(sum, [low, high]): (&Rational, &[Rational; 2])| (low..=high).contains(&&(sum * matrix.scale()));
    Ok(sums.iter().zip(&lines.ranges).all(fits).then(|| matrix.with_values(values)))
}

/// With `keep_sure`, an entry that is certain stays so.
fn by_flow(
    matrix: &Matrix,
    lines: &Lines,
    radius: &Rational,
    keep_sure: bool,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let (rows, hub) = (matrix.states(), lines.sums.len());
    let (mut network, mut lows) = (Network::new(vec![Rational::ZERO; hub + 1]), Vec::new());
    let mut connect = |from, to, value: &Rational, [low, high]: [&Rational; 2]| {
        let value = value.clamp(low, high);
        network.connect(from, to, value, [high - value, value - low], budget)
    };
    for (row, column, units) in matrix.cells() {
        let high = lines.ceiling.into_iter().fold(units + radius, |high, ceiling| high.min(ceiling.clone()));
        let is_sure = keep_sure && lines.ceiling.is_some_and(|ceiling| units >= ceiling);
        let low = if is_sure { high.clone() } else { (units - radius).max(Rational::ZERO).min(high.clone()) };
        connect(row as usize, rows + column as usize, units, [&low, &high])?;
        lows.push(low);
    }
    for (line, (sum, [low, high])) in lines.sums.iter().zip(&lines.ranges).enumerate() {
        if line < rows {
            connect(hub, line, sum, [low, high])
        } else {
            connect(line, hub, sum, [low, high])
        }?;
    }
    if !network.balance(budget)? {
        return Ok(None);
    }
    Ok(Some(matrix.with_values(
        lows.iter().zip(network.returnable()).map(|(low, above)| (low + above).over(matrix.scale())),
    )))
}
