//! The rule `short`: a search for few terms. docs/short.md describes the methods.

mod anneal;
mod assignment;
mod beam;
mod clock;
mod divisor;
mod exhaustive;
mod graph;
mod outlier_rows;
mod permutations;
mod problem;
mod recover;
mod rng;
mod rows;
mod score;
mod search;
mod subsets;
#[cfg(test)]
mod tests;

use self::problem::{Problem, placed};
pub(super) use self::search::Job;
use self::search::Lengths;
use super::birkhoff;
use super::bound::{Witness, lower_bound};
use super::merge::{self, Order};
use super::step::Sink;
use super::term::{self, Kind, Term};
use super::trace::Trace;
use crate::automaton::{Budget, Matrix, Rational};
use crate::error::Error;

/// A matrix whose entries need more bits over one denominator, each or in all, is not searched.
const MOST_BITS: u64 = 4096;
const MOST_BITS_IN_ALL: u64 = 1 << 30;

/// `auto_is_paper` says that some symbol's sums differ, so that `paper` is the rule to beat.
pub(super) fn steps(
    matrix: &Matrix,
    job: &Job<'_>,
    auto_is_paper: bool,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<Option<Witness>, Error> {
    let kind = match matrix.common_row_sum(budget)? {
        Some(_) if matrix.is_balanced(budget)? => Kind::Permutation,
        Some(_) => Kind::Total,
        None => Kind::Partial,
    };
    let plain = |kind: Kind, sink: Sink<'_>| match kind {
        Kind::Permutation => birkhoff::steps(matrix, budget, sink),
        _ => merge::steps(matrix, Order::Smallest, budget, sink),
    };
    let length = |kind: Kind| {
        let mut steps = 0;
        plain(kind, &mut |_| {
            steps += 1;
            Ok(())
        })
        .map(|()| steps)
    };
    let (bound, plain_length) = (lower_bound(matrix, kind == Kind::Permutation), length(kind)?);
    if kind != Kind::Permutation
        && let Some(parts) =
            budget.optional(|budget| outlier_rows::split(matrix, plain_length / 2, budget)).flatten()
    {
        let (mut usual, mut outliers) = (Trace::default(), Trace::default());
        // The usual part has integer entries, so it is not split again.
        steps(&parts.usual, job, auto_is_paper, budget, &mut usual.sink())?;
        merge::steps(&parts.outliers, Order::Smallest, budget, &mut outliers.sink())?;
        if usual.len() + outliers.len() <= plain_length {
            return parts.overlay([&usual, &outliers], sink).map(|()| bound.witness);
        }
        return plain(kind, sink).map(|()| bound.witness);
    }
    let found = shorten(matrix, kind, Lengths { fewest: bound.terms, most: plain_length }, job, budget)?;
    // Total maps may be fewer than any permutations, and `short` is never longer than `auto`.
    if kind == Kind::Permutation
        && auto_is_paper
        && length(Kind::Total)? < found.as_ref().map_or(plain_length, Vec::len)
    {
        return plain(Kind::Total, sink).map(|()| lower_bound(matrix, false).witness);
    }
    match found {
        Some(terms) => term::map_steps(matrix, &terms, budget, sink)?,
        None => plain(kind, sink)?,
    }
    Ok(bound.witness)
}

/// At most `most` permutations for a matrix whose lines have one sum, if the search finds so few.
pub(super) fn permutations(
    matrix: &Matrix,
    most: usize,
    job: &Job<'_>,
    budget: &Budget,
) -> Result<Option<Vec<Term>>, Error> {
    shorten(matrix, Kind::Permutation, Lengths { fewest: lower_bound(matrix, true).terms, most }, job, budget)
}

fn shorten(
    matrix: &Matrix,
    kind: Kind,
    lengths: Lengths,
    job: &Job<'_>,
    budget: &Budget,
) -> Result<Option<Vec<Term>>, Error> {
    let Some((whole, unit)) = (lengths.most > lengths.fewest).then(|| in_whole_numbers(matrix)).flatten()
    else {
        return Ok(None);
    };
    let problem = Problem { matrix: &whole, kind, total: whole.common_row_sum(budget)? };
    let found = search::shorten(&problem, lengths, job, budget);
    Ok(found.map(|terms| placed(&terms, matrix).into_iter().map(|term| term.times(&unit)).collect()))
}

/// The multiple of the matrix whose entries are whole with no common factor, and what 1 stands for in it.
fn in_whole_numbers(matrix: &Matrix) -> Option<(Matrix, Rational)> {
    let (first, most) =
        (matrix.units().first()?, MOST_BITS.min(MOST_BITS_IN_ALL / matrix.units().len() as u64).max(63));
    let mut unit = first.clone();
    for units in matrix.units() {
        unit = unit.over(&units.over(&unit).denominator());
        if first.over(&unit).bits() > most {
            return None;
        }
    }
    let entries = matrix.cells().map(|(row, column, units)| (row, column, units.over(&unit)));
    let whole = Matrix::from_units(matrix.size(), Rational::ONE, entries);
    whole.units().iter().all(|units| units.bits() <= most).then_some((whole, unit))
}
