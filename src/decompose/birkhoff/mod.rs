//! The rule `birkhoff`: keep one perfect matching, and mend it whenever an entry runs out.
//!
//! Invariant: all lines of the residual have one sum, so its nonzero entries hold a perfect matching (Birkhoff). Each
//! step empties an entry, and costs one augmenting path for each entry that it empties.

mod matching;
mod support;

use self::matching::Matching;
use self::support::{Bits, Lists, Support};
use super::amount::{Amount, machine_integers};
use super::deadlines::Deadlines;
use super::step::{Sink, Step};
use crate::automaton::{Budget, Matrix, NOWHERE, narrow};
use crate::error::Error;

/// Decomposes a matrix whose lines all have one sum.
pub(super) fn steps(matrix: &Matrix, budget: &Budget, sink: Sink<'_>) -> Result<(), Error> {
    // No deadline is later than a row's sum.
    let fits = matrix.common_row_sum(budget)?.is_some_and(|sum| machine_integers([&sum]).is_some());
    match fits.then(|| machine_integers(matrix.units())).flatten() {
        Some(units) => steps_in(matrix, units, budget, sink),
        None => steps_in(matrix, matrix.units().to_vec(), budget, sink),
    }
}

fn steps_in(matrix: &Matrix, units: Vec<impl Amount>, budget: &Budget, sink: Sink<'_>) -> Result<(), Error> {
    // Bits pay while a line's words are few beside its entries.
    if matrix.states().saturating_mul(matrix.states()) / 16 <= units.len() {
        steps_on(matrix, units, Bits::new(matrix), budget, sink)
    } else {
        steps_on(matrix, units, Lists::new(matrix), budget, sink)
    }
}

fn steps_on<A: Amount>(
    matrix: &Matrix,
    mut residual: Vec<A>,
    support: impl Support,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let unbalanced = || Error::new("unequal_sums", "the rows and columns do not all have the same sum");
    let states = matrix.states();
    let mut matching = Matching::new(states, support);
    let mut deadlines = Deadlines::of(vec![A::ZERO; states]);
    // Each row's column and its position. A selected entry's residual is settled only when its row leaves it.
    let mut selected: Vec<(u32, Option<usize>)> = vec![(NOWHERE, None); states];
    let mut vacated: Vec<u32> = (0..narrow(states)).collect();
    let (mut moved, mut changes, mut emptied) = (Vec::new(), Vec::new(), Vec::new());
    let (mut total, mut left) = (A::ZERO, residual.len());

    while left > 0 {
        moved.clear();
        if !vacated.iter().all(|&row| matching.augment(row, &mut moved)) {
            return Err(unbalanced());
        }
        moved.sort_unstable();
        changes.clear();
        for &row in &moved {
            let (column, (old_column, old_position)) = (matching.column(row), selected[row as usize]);
            if column == old_column {
                continue;
            }
            if let Some(position) = old_position {
                residual[position] = deadlines.get(row).minus(&total);
            }
            let position = matrix.position(row, column).ok_or_else(unbalanced)?;
            let deadline = total.plus(&residual[position]);
            deadline.admit(budget)?;
            deadlines.set(row, deadline);
            selected[row as usize] = (column, Some(position));
            changes.push((row, column));
        }

        let time = deadlines.earliest(&mut vacated).clone();
        emptied.clear();
        for &row in &vacated {
            emptied.push((row, matching.column(row)));
            matching.delete(row);
            selected[row as usize].1 = None;
        }
        left -= emptied.len();
        sink(Step { coefficient: &time.minus(&total).rational(), changes: &changes, emptied: &emptied })?;
        total = time;
    }
    Ok(())
}
