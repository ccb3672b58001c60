//! The lines of a lottery that miss a whole sum only by rounding.

use super::survey::{self, Sum};
use super::tolerance::{candidates, harmless_move};
use super::wording::describe;
use crate::advice::{Advice, advice};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Rational};
use crate::decompose::repair::whole_sums;
use crate::error::Error;

/// A miss below 10 to this power is a solver's noise, however many digits the entries have.
const NOISE: i64 = -6;
/// With more entries, a repair is not tried only to confirm the advice. The tolerance is ten times as wide instead.
const MOST_TRIED: usize = 20_000;

/// A note on the line that misses most, with a tolerance that repairs all of them.
pub(in crate::decompose) fn near_whole(
    automaton: &GeneralizedSemiautomaton,
    budget: &Budget,
) -> Option<Advice> {
    budget.optional(|budget| examine(automaton, budget)).flatten()
}

fn examine(automaton: &GeneralizedSemiautomaton, budget: &Budget) -> Result<Option<Advice>, Error> {
    if !automaton.matrices.iter().all(|matrix| matrix.units().iter().all(|units| units <= matrix.scale())) {
        return Ok(None);
    }
    let nearest = |sum: &Sum| (&sum.value + &Rational::ratio(1, 2)).floor();
    let miss = |sum: &Sum| sum.miss(&nearest(sum));
    let (noise, mut sums) = (Rational::power_of_ten(NOISE), survey::rows(automaton, budget)?);
    sums.extend(survey::columns(automaton, budget)?);
    let most = harmless_move(automaton);
    sums.retain(|sum| {
        let miss = miss(sum);
        !miss.is_zero()
            && !nearest(sum).is_zero()
            && miss <= most
            && (miss <= noise || &miss + &miss <= sum.rounding)
    });
    let Some(worst) = sums.iter().rev().max_by_key(|sum| miss(sum)) else { return Ok(None) };
    let large = automaton.matrices.iter().map(|matrix| matrix.units().len()).sum::<usize>() > MOST_TRIED;
    for tolerance in candidates(automaton, miss(worst).magnitude() + 2 * i64::from(large)) {
        let repairs =
            |matrix: &_| Ok(large || whole_sums(matrix, &tolerance.value(), true, budget)?.is_some());
        if tolerance.value() >= miss(worst) && automaton.all(repairs)? {
            let (line, whole) = (describe(automaton, worst, &nearest(worst)), nearest(worst).to_string());
            return Ok(Some(advice!(
                "{}, so a draw can give it one more or one fewer than {}.\nTo make such sums whole, add {}.",
                line,
                whole,
                tolerance.setting()
            )));
        }
    }
    Ok(None)
}
