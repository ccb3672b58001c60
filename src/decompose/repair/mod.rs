//! Finds exactly stochastic matrices near rounded ones. Zeros stay zero, and negative noise becomes zero.

mod doubly;
mod flow;
mod rows;
mod simplest;

use std::borrow::Cow;

pub(super) use self::doubly::doubly_stochastic;
use super::advice::{advice, stochastic_power, worst};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;

/// Looks for a matrix of its class within a tolerance of a nonnegative one.
type Finder = fn(&Matrix, &Rational, &Budget) -> Result<Option<Matrix>, Error>;

/// The narrowest class within the tolerance, or else the input as written with a note on why.
pub(super) fn repair<'a>(
    original: &'a GeneralizedSemiautomaton,
    tolerance: &Rational,
) -> Result<(Cow<'a, GeneralizedSemiautomaton>, Vec<String>), Error> {
    let mut automaton = Cow::Borrowed(original);
    let mut notes = Vec::new();
    if original.matrices.iter().flat_map(Matrix::units).any(Rational::is_negative) {
        automaton.to_mut().matrices = original.matrices.iter().map(positive_part).collect();
        notes.push("negative entries within the tolerance became 0".into());
    }
    let budget = original.budget();
    for finder in [doubly_stochastic as Finder, rows::stochastic] {
        let found = automaton.matrices.iter().map(|matrix| finder(matrix, tolerance, &budget).transpose());
        if let Some(matrices) = found.collect::<Option<Result<Vec<_>, _>>>().transpose()? {
            if matrices != automaton.matrices {
                automaton.to_mut().matrices = matrices;
            }
            return Ok((automaton, notes));
        }
    }
    let (place, _) = worst(&automaton, Matrix::worst_row)?;
    let why =
        format!("no stochastic matrix lies within the tolerance, so the input stands as written: {place}");
    let columns = advice(&automaton).into_iter().filter(|note| note.contains("--columns"));
    notes.push(match stochastic_power(&automaton)? {
        Some(power) => format!("{why}.\nA repair would take --tolerance 1e{power}."),
        None => format!("{why}. A zero row stays zero at any tolerance."),
    });
    notes.extend(columns);
    Ok((automaton, notes))
}

fn positive_part(matrix: &Matrix) -> Matrix {
    let positive = matrix.cells().filter(|cell| cell.2.is_positive());
    Matrix::from_entries(
        matrix.states(),
        positive.map(|(row, column, units)| (row, column, units.over(matrix.scale()))),
    )
}

/// The least amount by which each entry of a line must be free to move, for the line to reach `sum` with no
/// entry below zero. `None` for a line with no entries.
pub(super) fn least_move(
    mut line: Vec<&Rational>,
    sum: &Rational,
    budget: &Budget,
) -> Result<Option<Rational>, Error> {
    let mut excess = &budget.sum(line.iter().copied())? - sum;
    if excess.is_positive() {
        line.sort_unstable();
    }
    for (index, &entry) in line.iter().enumerate() {
        let share = excess.over(&Rational::count(line.len() - index));
        if share <= *entry {
            return Ok(Some(share.abs()));
        }
        excess -= entry;
    }
    Ok(None)
}

/// The radii at which to look for what the user meant: from `least`, doubling, up to the tolerance, but not far
/// beyond what rounding can explain.
fn radii(least: &Rational, miss: &Rational, tolerance: &Rational) -> impl Iterator<Item = Rational> + use<> {
    let widest = tolerance.clone().min(miss * &32.into());
    let first = least.clone().min(widest.clone());
    std::iter::successors(Some(first), move |radius| {
        (*radius < widest).then(|| (radius + radius).min(widest.clone()))
    })
}
