//! Finishes a decomposition whose terms cannot add up exactly, such as that of a solver which stopped early.
//!
//! The given weights are lowered until no entry is overdrawn. What is left has equal line sums if the matrix has, so a
//! plain rule decomposes it into terms of the same kind. Both take time linear in the size of the terms.

use super::merge::{self, Order};
use super::settings::Rule;
use super::term::{self, Kind, Term};
use super::weights::Goal;
use super::{birkhoff, rounding};
use crate::automaton::{Budget, Matrix, Rational};
use crate::error::Error;

/// What was added, and how far the given weights moved, in units of the matrix's scale.
pub(crate) struct Completion {
    pub terms: usize,
    pub weight: Rational,
    pub largest_move: Rational,
}

impl Kind {
    /// The narrowest kind that the added terms must share with the given ones. A lottery or a schedule asks for none.
    pub(crate) fn to_complete(goal: &Goal, terms: &[Term]) -> Self {
        let is_total = |term: &Term| term.positions.len() == goal.matrix.states();
        match goal.total.is_none() && !terms.is_empty() && terms.iter().all(is_total) {
            true if term::are_permutations(terms, goal.matrix) => Self::Permutation,
            true => Self::Total,
            false => Self::Partial,
        }
    }

    /// This kind's name and the lines whose sums differ, if the matrix is no sum of such terms.
    pub(crate) fn obstacle(
        self,
        matrix: &Matrix,
        budget: &Budget,
    ) -> Result<Option<[&'static str; 2]>, Error> {
        Ok(match self {
            Self::Permutation => {
                (!matrix.is_balanced(budget)?).then_some(["permutations", "rows and columns"])
            }
            Self::Total => matrix.common_row_sum(budget)?.is_none().then_some(["total maps", "rows"]),
            Self::Partial => None,
        })
    }
}

/// `deviation` is how far the given terms are off, in units. There must be no [`Kind::obstacle`].
pub(crate) fn complete(
    goal: &Goal,
    rule: Rule,
    kind: Kind,
    terms: &mut Vec<Term>,
    deviation: &Rational,
    budget: &Budget,
) -> Result<Completion, Error> {
    let matrix = goal.matrix;
    let largest_move = |weights: &[Rational]| {
        terms
            .iter()
            .zip(weights)
            .map(|(term, weight)| (&term.coefficient - weight).abs())
            .max()
            .unwrap_or(Rational::ZERO)
    };
    let mut weights = snapped(matrix, terms, deviation, budget)?;
    if largest_move(&weights) > *deviation {
        weights = lowered_evenly(matrix, terms, budget)?;
    }
    let (rest, period) = match &goal.total {
        Some(total) => leave_a_rounding(matrix, total, rule, terms, &mut weights, deviation, budget)?,
        None => (remainder(matrix, terms, &weights, budget)?, Rational::ZERO),
    };
    let added = term::collect(&rest, goal.total.is_some(), budget, |sink| match () {
        () if goal.total.is_some() => rounding::steps(&rest, &period, budget, sink),
        () if kind == Kind::Permutation => birkhoff::steps(&rest, budget, sink),
        () => merge::steps(&rest, Order::Smallest, budget, sink),
    })?;
    let weight = budget.sum(added.iter().map(|term| &term.coefficient))?;
    let completion = Completion { terms: added.len(), weight, largest_move: largest_move(&weights) };
    terms.iter_mut().zip(weights).for_each(|(term, weight)| term.coefficient = weight);
    let rows = rest.rows_by_position();
    terms.extend(added.into_iter().filter_map(|Term { coefficient, positions }| {
        Term::of_entries(
            coefficient,
            positions.iter().map(|&at| (rows[at as usize], rest.columns()[at as usize])),
            matrix,
        )
    }));
    Ok(completion)
}

/// Replays the terms as a greedy solver made them: a weight that nearly empties an entry empties it. That leaves as
/// few entries as the solver left.
fn snapped(
    matrix: &Matrix,
    terms: &[Term],
    deviation: &Rational,
    budget: &Budget,
) -> Result<Vec<Rational>, Error> {
    let mut residual = matrix.units().to_vec();
    let weight = |Term { coefficient, positions }: &Term| {
        let least = positions.iter().map(|&at| &residual[at as usize]).min();
        let weight =
            least.filter(|&least| &(least - coefficient) <= deviation).unwrap_or(coefficient).clone();
        positions.iter().for_each(|&at| residual[at as usize] -= &weight);
        budget.admit_sum(&weight).map(|()| weight)
    };
    terms.iter().map(weight).collect()
}

/// The terms on an overdrawn entry share its excess equally, and each gives up the largest of its shares. No
/// weights that only fall can move less, apart from rounding the shares up and from weights that reach 0.
fn lowered_evenly(matrix: &Matrix, terms: &[Term], budget: &Budget) -> Result<Vec<Rational>, Error> {
    let mut weights: Vec<Rational> = terms.iter().map(|term| term.coefficient.clone()).collect();
    // Shares in whole steps of the weights' own last place keep them short.
    let steps = budget.clearing(Rational::ONE, &weights)?;
    loop {
        let (mut excess, mut sharers) =
            (matrix.units().iter().map(|units| -units).collect::<Vec<_>>(), vec![0; matrix.units().len()]);
        for (term, weight) in terms.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
            budget.spend(20 * term.positions.len() as u64)?;
            for at in term.positions.iter().map(|&at| at as usize) {
                budget.add(&mut excess[at], weight)?;
                sharers[at] += 1;
            }
        }
        if !excess.iter().any(Rational::is_positive) {
            return Ok(weights);
        }
        let share = |(excess, sharers): (&Rational, usize)| {
            (excess * &steps).over(&Rational::count(sharers.max(1))).ceiling().over(&steps)
        };
        let shares: Vec<Rational> = excess.iter().zip(sharers).map(share).collect();
        for (term, weight) in terms.iter().zip(&mut weights) {
            let share = term.positions.iter().map(|&at| &shares[at as usize]).fold(&Rational::ZERO, Ord::max);
            *weight = (&*weight - share).max(Rational::ZERO);
        }
    }
}

fn remainder(
    matrix: &Matrix,
    terms: &[Term],
    weights: &[Rational],
    budget: &Budget,
) -> Result<Matrix, Error> {
    let mut residual = matrix.units().to_vec();
    for (term, weight) in terms.iter().zip(weights) {
        budget.spend(10 * term.positions.len() as u64)?;
        term.positions.iter().for_each(|&at| residual[at as usize] -= weight);
    }
    let cells = matrix.cells().zip(residual).map(|((row, column, _), units)| (row, column, units));
    Ok(Matrix::from_units(matrix.size(), matrix.scale().clone(), cells))
}

/// Shrinks all weights until the rest of the matrix fits into the rest of the total, with every entry and every line
/// between its bounds. Returns both rests.
fn leave_a_rounding(
    matrix: &Matrix,
    total: &Rational,
    rule: Rule,
    terms: &[Term],
    weights: &mut [Rational],
    deviation: &Rational,
    budget: &Budget,
) -> Result<(Matrix, Rational), Error> {
    let sums =
        |matrix: &Matrix| Ok::<_, Error>([matrix.row_sums(budget)?, matrix.column_sums(budget)?].concat());
    let bounds = |sum: Rational| match rule {
        Rule::Lottery => [sum.over(total).floor(), sum.over(total).ceiling()],
        _ => [Rational::ZERO, Rational::ONE],
    };
    let (bounds, start) = (sums(matrix)?.into_iter().map(bounds).collect::<Vec<_>>(), weights.to_vec());
    let mut cut = Rational::power_of_ten(if deviation.is_zero() || total.is_zero() {
        0
    } else {
        deviation.over(total).magnitude() - 1
    });
    loop {
        let (rest, period) =
            (remainder(matrix, terms, weights, budget)?, total - &budget.sum(weights.iter())?);
        let fits =
            |(sum, [low, high]): (Rational, &[Rational; 2])| low * &period <= sum && sum <= high * &period;
        if !period.is_negative()
            && rest.units().iter().all(|units| *units <= period)
            && sums(&rest)?.into_iter().zip(&bounds).all(fits)
        {
            return Ok((rest, period));
        }
        let kept = (&Rational::ONE - &cut).max(Rational::ZERO);
        weights.iter_mut().zip(&start).for_each(|(weight, start)| *weight = start * &kept);
        cut = &cut + &cut;
        budget.admit(&cut)?;
    }
}
