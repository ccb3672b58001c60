//! The tolerances that advice may name: round numbers that repair a matrix and do not replace it.

use crate::advice::{Setting, setting};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational, narrow};
use crate::decompose::repair::{doubly_stochastic, least_move};
use crate::error::Error;

/// A chance of at least one in this many may be meant. A smaller one is taken for a solver's noise.
const RAREST: i64 = 1_000_000;

/// `digit · 10^power`.
#[derive(Clone, Copy)]
pub(in crate::decompose) struct Tolerance {
    digit: i64,
    power: i64,
}

impl Tolerance {
    pub(super) fn value(self) -> Rational {
        &Rational::power_of_ten(self.power) * &self.digit.into()
    }

    pub(super) fn setting(self) -> Setting {
        setting("tolerance").to(format!("{}e{}", self.digit, self.power))
    }
}

/// The least harmless move of any matrix with entries.
pub(super) fn harmless_move(automaton: &GeneralizedSemiautomaton) -> Rational {
    let filled = automaton.matrices.iter().filter(|matrix| !matrix.units().is_empty());
    filled.map(Matrix::harmless_move).min().unwrap_or(Rational::ONE)
}

/// Three powers of ten from `first` up. In place of those that would do harm comes the largest round number that
/// does none.
pub(super) fn candidates(automaton: &GeneralizedSemiautomaton, first: i64) -> Vec<Tolerance> {
    let most = harmless_move(automaton);
    let powers = (first..first + 3).map(|power| Tolerance { digit: 1, power });
    let mut candidates: Vec<Tolerance> = powers.filter(|tolerance| tolerance.value() <= most).collect();
    if candidates.len() < 3 {
        let round = [5, 2, 1].map(|digit| Tolerance { digit, power: most.magnitude() });
        candidates.extend(round.into_iter().find(|tolerance| tolerance.value() <= most));
        candidates.dedup_by_key(|tolerance| (tolerance.digit, tolerance.power));
    }
    candidates
}

/// A tolerance with which every nonzero row can sum to 1. `None` if they do already.
pub(super) fn for_rows(
    automaton: &GeneralizedSemiautomaton,
    budget: &Budget,
) -> Result<Option<Tolerance>, Error> {
    let mut needed = Rational::ZERO;
    for matrix in &automaton.matrices {
        for row in 0..narrow(matrix.states()) {
            let units =
                least_move(matrix.units()[matrix.span(row)].iter().collect(), matrix.scale(), budget)?;
            needed = needed.max(units.unwrap_or(Rational::ZERO).over(matrix.scale()));
        }
    }
    let candidates = if needed.is_zero() { Vec::new() } else { candidates(automaton, needed.magnitude()) };
    Ok(candidates.into_iter().find(|tolerance| tolerance.value() >= needed))
}

/// A tolerance with which every matrix can be doubly stochastic, where some line misses 1 by `miss`.
pub(super) fn for_permutations(
    automaton: &GeneralizedSemiautomaton,
    miss: &Rational,
    budget: &Budget,
) -> Result<Option<Tolerance>, Error> {
    for tolerance in candidates(automaton, miss.magnitude()) {
        let repairs = |matrix: &Matrix| match doubly_stochastic(matrix, &tolerance.value(), budget)? {
            Some(repaired) => keeps_rare_exits(matrix, &repaired, budget),
            None => Ok(false),
        };
        if automaton.all(repairs)? {
            return Ok(Some(tolerance));
        }
    }
    Ok(None)
}

pub(super) fn may_be_meant(chance: &Rational) -> bool {
    *chance >= Rational::ratio(1, RAREST)
}

/// A chain whose states seldom change is near the identity, and all that it says is in its small entries. So in each
/// row, the sum of all entries but the largest must change by less than half.
fn keeps_rare_exits(before: &Matrix, after: &Matrix, budget: &Budget) -> Result<bool, Error> {
    let exits = |matrix: &Matrix, row| {
        let largest = matrix.units()[matrix.span(row)].iter().max().unwrap_or(&Rational::ZERO);
        matrix.row_sum(row, budget).map(|sum| (&sum - largest).over(matrix.scale()))
    };
    for row in 0..narrow(before.states()) {
        let (before, after) = (exits(before, row)?, exits(after, row)?);
        if may_be_meant(&before) && &(&before - &after).abs() * &2.into() >= before {
            return Ok(false);
        }
    }
    Ok(true)
}
