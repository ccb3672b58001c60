//! A schedule with few terms, by the search of the rule `short`.
//!
//! A line's slack is the time for which it is idle. With the slacks on two diagonals, the matrix
//! [[M, row slacks], [column slacks, Mᵀ]] has equal line sums, and the upper left corners of its permutations are a
//! schedule of M.

use indexmap::IndexMap;

use super::rounding;
use super::short::{self, Job};
use super::step::Sink;
use super::term::{self, Term};
use crate::automaton::{Budget, Matrix, Rational, narrow};
use crate::error::Error;

/// Never more terms than the plain rule has.
pub(super) fn few_steps(
    matrix: &Matrix,
    job: &Job<'_>,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let (length, mut plain_terms) = (matrix.largest_line_sum(budget)?, 0);
    rounding::steps(matrix, &length, budget, &mut |_| {
        plain_terms += 1;
        Ok(())
    })?;
    let padded = if matrix.is_balanced(budget)? { matrix.clone() } else { padded(matrix, &length, budget)? };
    let rows = padded.rows_by_position();
    let mut merged: IndexMap<Vec<u32>, Rational> = IndexMap::new();
    for Term { coefficient, positions } in
        short::permutations(&padded, plain_terms, job, budget)?.unwrap_or_default()
    {
        let entries = positions.iter().map(|&at| (rows[at as usize], padded.columns()[at as usize]));
        let corner = entries
            .filter(|&(row, column)| (row as usize) < matrix.states() && (column as usize) < matrix.width());
        let positions = corner.filter_map(|(row, column)| matrix.position(row, column).map(narrow));
        *merged.entry(positions.collect()).or_insert(Rational::ZERO) += &coefficient;
    }
    if merged.is_empty() {
        return rounding::steps(matrix, &length, budget, sink);
    }
    let terms: Vec<Term> =
        merged.into_iter().map(|(positions, coefficient)| Term { coefficient, positions }).collect();
    term::set_steps(matrix, &terms, sink)
}

fn padded(matrix: &Matrix, length: &Rational, budget: &Budget) -> Result<Matrix, Error> {
    let [rows, columns] = matrix.size().map(narrow);
    let mut entries = Vec::new();
    for (row, column, units) in matrix.cells() {
        entries.extend([(row, column, units.clone()), (rows + column, columns + row, units.clone())]);
    }
    entries.extend((0..).zip(matrix.row_sums(budget)?).map(|(row, sum)| (row, columns + row, length - &sum)));
    entries.extend(
        (0..).zip(matrix.column_sums(budget)?).map(|(column, sum)| (rows + column, column, length - &sum)),
    );
    entries.sort_unstable_by_key(|&(row, column, _)| (row, column));
    Ok(Matrix::from_units([matrix.states() + matrix.width(); 2], matrix.scale().clone(), entries))
}
