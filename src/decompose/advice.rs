//! Notes on input that is almost stochastic: when `--columns` or a `--tolerance` may be meant.

use super::repair::{doubly_stochastic, least_move};
use crate::automaton::{Budget, GeneralizedSemiautomaton, LineSum, Matrix, Rational, narrow};
use crate::error::Error;
use crate::phrase::quote;

/// Tolerances above 10 to this power would change the input, not repair it.
const COARSEST: i64 = -2;

/// The notes for input that is decomposed as written. Advice that is too costly to work out is left out.
pub(crate) fn advice(automaton: &GeneralizedSemiautomaton) -> Vec<String> {
    note(automaton).ok().flatten().into_iter().collect()
}

fn note(automaton: &GeneralizedSemiautomaton) -> Result<Option<String>, Error> {
    if automaton.is_doubly_stochastic()? {
        return Ok(None);
    }
    let stochastic = automaton.is_stochastic()?;
    let rows_fit = stochastic || automaton.all(rows_are_near)?;
    let columns_fit = automaton.all(|matrix, budget| {
        Ok(is_near(&(&matrix.shortest_column_sum(budget)?.over(matrix.scale()) - &Rational::ONE).abs())
            && is_near(&matrix.worst_column(&Rational::ONE, budget)?.miss))
    })?;
    if !columns_fit && (stochastic || !rows_fit) {
        return Ok(None);
    }
    let (row_place, row) = worst(automaton, Matrix::worst_row)?;
    let column = columns_fit.then(|| worst(automaton, Matrix::worst_column)).transpose()?;
    let both = match &column {
        Some((_, column)) if rows_fit => doubly_stochastic_power(automaton, &row, column)?,
        _ => None,
    };
    let repair = |power: i64| format!("To repair rounding first, add --tolerance 1e{power}.");
    Ok(match (both, column) {
        (Some(power), Some((column_place, _))) if stochastic => {
            Some(format!("not doubly stochastic as written: {column_place}.\n{}", repair(power)))
        }
        (Some(power), _) => Some(format!("not stochastic as written: {row_place}.\n{}", repair(power))),
        _ if stochastic => None,
        (_, Some((_, column))) if column.miss < row.miss => Some(format!(
            "not stochastic as written: {row_place}, but the columns sum to {}1.\n\
             If the columns are the source states, add --columns.",
            if column.miss.is_zero() { "" } else { "almost " }
        )),
        _ => stochastic_power(automaton)?
            .filter(|&power| power <= COARSEST)
            .map(|power| format!("not stochastic as written: {row_place}.\n{}", repair(power))),
    })
}

fn is_near(miss: &Rational) -> bool {
    *miss <= Rational::ratio(1, 20)
}

fn rows_are_near(matrix: &Matrix, budget: &Budget) -> Result<bool, Error> {
    Ok(is_near(&matrix.worst_row(&Rational::ONE, budget)?.miss))
}

/// The line of any symbol that `pick` finds furthest from 1, and a phrase that says where it is.
pub(super) fn worst(
    automaton: &GeneralizedSemiautomaton,
    pick: fn(&Matrix, &Rational, &Budget) -> Result<LineSum, Error>,
) -> Result<(String, LineSum), Error> {
    let budget = automaton.budget();
    let line_of = |matrix: &Matrix| pick(matrix, &Rational::ONE, &budget);
    let (mut symbol, mut worst) = (automaton.symbols.name(0), line_of(&automaton.matrices[0])?);
    for (name, matrix) in automaton.matrices().skip(1) {
        let line = line_of(matrix)?;
        if line.miss > worst.miss {
            (symbol, worst) = (name, line);
        }
    }
    let of =
        if automaton.matrices.len() > 1 { format!(" of symbol {}", quote(symbol)) } else { String::new() };
    Ok((format!("{}{of} {}", worst.line, sum_phrase(&worst)), worst))
}

/// What a line that misses 1 sums to, unless that has too many digits to be read.
pub(crate) fn sum_phrase(line: &LineSum) -> String {
    match line.sum.readable() {
        sum if sum.len() <= 50 || line.miss.is_zero() => format!("sums to {sum}"),
        _ => format!("misses 1 by at least 1e{}", line.miss.magnitude()),
    }
}

/// The least p for which a tolerance of 10^p makes every matrix stochastic; `None` if a row has no entry.
pub(super) fn stochastic_power(automaton: &GeneralizedSemiautomaton) -> Result<Option<i64>, Error> {
    let (budget, mut needed) = (automaton.budget(), Rational::ZERO);
    for matrix in &automaton.matrices {
        for row in 0..narrow(matrix.states()) {
            let line = matrix.units()[matrix.span(row)].iter().collect();
            let Some(units) = least_move(line, matrix.scale(), &budget)? else { return Ok(None) };
            needed = needed.max(units.over(matrix.scale()));
        }
    }
    Ok(needed.is_positive().then(|| power_above(&needed)))
}

fn power_above(positive: &Rational) -> i64 {
    let below = positive.magnitude();
    if Rational::power_of_ten(below) == *positive { below } else { below + 1 }
}

/// A power of ten that makes every matrix doubly stochastic, where rounding can explain the columns' sums.
fn doubly_stochastic_power(
    automaton: &GeneralizedSemiautomaton,
    row: &LineSum,
    column: &LineSum,
) -> Result<Option<i64>, Error> {
    let miss = (&row.miss).max(&column.miss);
    // The columns of a large stochastic matrix are near 1 by chance.
    // Truncation loses less than one last place in each entry. Exact rows speak against it, and rounding loses half.
    let blamed = if row.miss.is_zero() { miss + miss } else { miss.clone() };
    let rounded = |matrix: &Matrix| &blamed * matrix.scale() < Rational::count(matrix.states());
    if miss.is_zero() || *miss > Rational::power_of_ten(-4) && !automaton.matrices.iter().all(rounded) {
        return Ok(None);
    }
    let first = miss.magnitude();
    for power in (first..=first + 2).take_while(|&power| power <= COARSEST) {
        let tolerance = Rational::power_of_ten(power);
        if automaton.all(|matrix, budget| Ok(doubly_stochastic(matrix, &tolerance, budget)?.is_some()))? {
            return Ok(Some(power));
        }
    }
    Ok(None)
}
