//! Other weights for the same terms: exact ones in place of rounded ones, and fewer nonzero ones.

mod basis;
mod estimate;
mod exact;
mod lifting;
mod system;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::system::System;
use super::term::{self, Term};
use crate::automaton::{Budget, Matrix, Rational, narrow};
use crate::error::Error;

/// Up to this many open equations, exact pivots are quick and floats are not tried.
const MOST_FOR_EXACT: usize = 64;

/// What weights must add up to.
pub(crate) struct Goal<'a> {
    pub matrix: &'a Matrix,
    /// The sum of all weights of a lottery or a schedule, in units.
    pub total: Option<Rational>,
}

/// Gives the terms nonnegative weights with which they add up exactly, if there are any, and otherwise leaves them
/// as they are. With `reducing`, it then does what [`reduce`] does.
pub(crate) fn exact_weights(
    goal: &Goal,
    terms: &mut Vec<Term>,
    reducing: bool,
    budget: &Budget,
) -> Result<bool, Error> {
    let are_total =
        terms.iter().all(|term| term.positions.len() == goal.matrix.states()) && goal.total.is_none();
    let sums_fit = match () {
        () if are_total && term::are_permutations(terms, goal.matrix) => goal.matrix.is_balanced(budget)?,
        () => !are_total || goal.matrix.common_row_sum(budget)?.is_some(),
    };
    let found = sums_fit
        && reweigh(goal, terms, budget, |system| {
            Ok(!system.is_hopeless()
                && ((system.size > MOST_FOR_EXACT && estimate::solve(system, reducing, budget)?)
                    || exact::solve(system, budget)?))
        })?;
    if found && reducing {
        reduce(goal, terms, budget)?;
    }
    Ok(found)
}

/// Merges the repeats of an exact decomposition, and removes its dependent terms.
pub(crate) fn reduce(goal: &Goal, terms: &mut Vec<Term>, budget: &Budget) -> Result<(), Error> {
    let mut merged: IndexMap<Vec<u32>, Rational, FxBuildHasher> = IndexMap::default();
    for term in terms.drain(..).filter(|term| !term.coefficient.is_zero()) {
        *merged.entry(term.positions).or_insert(Rational::ZERO) += &term.coefficient;
    }
    terms.extend(merged.into_iter().map(|(positions, coefficient)| Term { coefficient, positions }));
    reweigh(goal, terms, budget, |system| {
        if system.size <= MOST_FOR_EXACT || !estimate::solve(system, true, budget)? {
            exact::reduce(system, budget)?;
        }
        Ok(true)
    })
    .map(drop)
}

/// Takes the system's weights if `solve` succeeds, and drops the terms that are left with none.
fn reweigh(
    goal: &Goal,
    terms: &mut Vec<Term>,
    budget: &Budget,
    solve: impl FnOnce(&mut System) -> Result<bool, Error>,
) -> Result<bool, Error> {
    // The total is one more equation, in which every term appears.
    let extra = goal.total.as_ref().map(|_| narrow(goal.matrix.units().len()));
    terms.iter_mut().for_each(|term| term.positions.extend(extra));
    terms.retain(|term| !term.positions.is_empty());
    let mut system =
        System::new(goal.matrix.units().iter().chain(&goal.total).cloned().collect(), terms, budget)?;
    let (solved, weights) = (solve(&mut system)?, system.weights);
    for (term, weight) in terms.iter_mut().zip(weights) {
        term.positions.pop_if(|position| Some(*position) == extra);
        if solved {
            term.coefficient = weight;
        }
    }
    terms.retain(|term| !solved || !term.coefficient.is_zero());
    Ok(solved)
}
