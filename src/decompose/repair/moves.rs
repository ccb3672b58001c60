//! How far the entries of a line must move, and at which distances to look for what the user meant.

use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// The least amount by which each entry of a line must be free to move, for the line to reach `sum` with no
/// entry below zero. `None` for a line with no entries.
pub(in crate::decompose) fn least_move(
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
pub(super) fn radii(
    least: &Rational,
    miss: &Rational,
    tolerance: &Rational,
) -> impl Iterator<Item = Rational> + use<> {
    let widest = tolerance.clone().min(miss * &32.into());
    let first = least.clone().min(widest.clone());
    std::iter::successors(Some(first), move |radius| {
        (*radius < widest).then(|| (radius + radius).min(widest.clone()))
    })
}
