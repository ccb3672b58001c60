//! The rule `short`: a search for few terms. docs/short.md describes the methods.

mod amount;
mod assignment;
mod beam;
mod clock;
mod dice;
mod divisor;
mod graph;
mod permutations;
mod place;
mod problem;
mod recover;
mod rows;
mod score;
mod search;
#[cfg(test)]
mod tests;
mod tiny;
mod walk;

use self::problem::{Kind, Problem};
use super::bound::lower_bound;
use super::merge::{self, Order};
use super::{Settings, Sink, Watch, Witness, birkhoff, term};
use crate::automaton::{Budget, Matrix, Rational};
use crate::error::Error;

/// A matrix whose entries need more bits over one denominator, each or in all, is not searched.
const MOST_BITS: u64 = 4096;
const MOST_BITS_IN_ALL: u64 = 1 << 30;

pub(super) struct Job<'a> {
    pub settings: &'a Settings,
    /// How many symbols share the time and the threads.
    pub symbols: usize,
    pub auto_is_paper: bool,
    pub watch: &'a Watch,
}

pub(super) fn steps(
    matrix: &Matrix,
    job: &Job<'_>,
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
    let mut found = None;
    if let Some((whole, unit)) = (plain_length > bound.terms).then(|| in_whole_numbers(matrix)).flatten() {
        let total = whole.common_row_sum(budget)?;
        let terms = search::shorten(
            &Problem { matrix: &whole, kind, total },
            [bound.terms, plain_length],
            job,
            &budget.limits,
        );
        found = terms.map(|terms| terms.into_iter().map(|term| term.times(&unit)).collect::<Vec<_>>());
    }
    // Total maps may be fewer than any permutations, and `short` is never longer than `auto`.
    if kind == Kind::Permutation
        && job.auto_is_paper
        && length(Kind::Total)? < found.as_ref().map_or(plain_length, Vec::len)
    {
        return plain(Kind::Total, sink).map(|()| lower_bound(matrix, false).witness);
    }
    match found {
        Some(terms) => term::steps(matrix, &terms, budget, sink)?,
        None => plain(kind, sink)?,
    }
    Ok(bound.witness)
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
    let whole = Matrix::from_units(matrix.states(), Rational::ONE, entries);
    whole.units().iter().all(|units| units.bits() <= most).then_some((whole, unit))
}
