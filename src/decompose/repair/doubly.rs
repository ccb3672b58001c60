//! Repair to a doubly stochastic matrix.
//!
//! It first tries the simplest fractions near the entries, which is what rounding most often hides. Otherwise it
//! moves entries by a maximum flow from the rows to the columns, in which each entry is an edge that may change by
//! the radius. A flow with the whole tolerance as its radius misses no repair. The attempts around it prefer small
//! moves, onto the grid of the input's last place. The cost is at most a dozen flows.

use super::moves::{least_move, radii};
use super::simplest::snapped;
use crate::automaton::{Budget, Matrix, Rational, narrow};
use crate::decompose::flow::Network;
use crate::error::Error;

/// How often the radius grows on one grid before the whole tolerance is used, and by which factor.
const WIDENINGS: usize = 8;
const GROWTH: i64 = 3;

/// A doubly stochastic matrix within the tolerance, if there is one.
pub(in crate::decompose) fn doubly_stochastic(
    matrix: &Matrix,
    tolerance: &Rational,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let mut lines = matrix.lines();
    // Short lines are cheap to add, and the first that cannot be repaired settles it.
    lines.sort_by_key(Vec::len);
    let mut least = Rational::ZERO;
    for line in lines {
        match least_move(line, matrix.scale(), budget)?.map(|units| units.over(matrix.scale())) {
            Some(needed) if needed <= *tolerance => least = least.max(needed),
            _ => return Ok(None),
        }
    }
    if least.is_zero() {
        return Ok(Some(matrix.clone()));
    }
    let miss = matrix.worst_line(&Rational::ONE, budget)?.miss;
    for radius in radii(&least, &miss, tolerance) {
        if let Some(meant) = with_simplest_fractions(matrix, &radius, budget)? {
            return Ok(Some(meant));
        }
    }

    let fine = Rational::power_of_ten(least.magnitude());
    let written = matrix.units().iter().all(Rational::is_whole).then(|| Rational::ONE.over(matrix.scale()));
    let grid = written.filter(|written| fine < *written && written <= tolerance).unwrap_or(fine.clone());
    let first = (&least.over(&grid).ceiling() * &grid).min(tolerance.clone());
    if let Some(nearest) = by_flow(matrix, Some(&grid), &first, budget)? {
        return Ok(Some(nearest));
    }
    // This attempt is complete. The rest only look for smaller moves and denominators.
    let Some(any) = by_flow(matrix, None, tolerance, budget)? else { return Ok(None) };
    let wider = std::iter::successors(Some(&first + &first), |radius| Some(radius * &GROWTH.into()));
    let wider = wider.take_while(|radius| radius < tolerance).take(WIDENINGS).chain([tolerance.clone()]);
    for (grid, radius) in wider.map(|radius| (&grid, radius)).chain([(&fine, tolerance.clone())]) {
        if let Some(nearer) = by_flow(matrix, Some(grid), &radius, budget)? {
            return Ok(Some(nearer));
        }
    }
    Ok(Some(any))
}

fn with_simplest_fractions(
    matrix: &Matrix,
    radius: &Rational,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let mut values = Vec::new();
    for row in 0..narrow(matrix.states()) {
        let Some(fractions) = snapped(&matrix.row_values(row), radius, budget)? else { return Ok(None) };
        values.extend(fractions);
    }
    let meant = matrix.with_values(values);
    Ok(meant.is_balanced(budget)?.then_some(meant))
}

/// Moves each entry by at most `radius`, onto multiples of `grid` if there is one.
fn by_flow(
    matrix: &Matrix,
    grid: Option<&Rational>,
    radius: &Rational,
    budget: &Budget,
) -> Result<Option<Matrix>, Error> {
    let states = matrix.states();
    let one = grid.map_or_else(|| matrix.scale().clone(), |grid| Rational::ONE.over(grid));
    let (factor, radius) = (one.over(matrix.scale()), radius * &one);
    // Flow from a row to a column raises their entry.
    let mut network = Network::new([vec![one.clone(); states], vec![-&one; states]].concat());
    let mut lows = Vec::new();
    for (row, column, units) in matrix.cells() {
        let mut value = units * &factor;
        let (mut low, mut high) = ((&value - &radius).max(Rational::ZERO), &value + &radius);
        if grid.is_some() {
            (low, high) = (low.ceiling(), high.floor());
            if low > high {
                return Ok(None);
            }
            // A small entry stays positive unless the sums need it gone.
            value =
                (&value + &Rational::ratio(1, 2)).floor().max(Rational::ONE).clamp(low.clone(), high.clone());
        }
        network.connect(
            row as usize,
            states + column as usize,
            &value,
            [&high - &value, &value - &low],
            budget,
        )?;
        lows.push(low);
    }
    if !network.balance(budget)? {
        return Ok(None);
    }
    let values = lows.iter().zip(network.returnable()).map(|(low, above)| (low + above).over(&one));
    Ok(Some(matrix.with_values(values)))
}
