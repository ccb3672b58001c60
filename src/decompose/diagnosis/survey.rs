//! The sums of all rows, or of all columns, and how near they are to a target.

use crate::automaton::{Budget, GeneralizedSemiautomaton, Line, Matrix, Rational, narrow};
use crate::error::Error;

/// A sum is near its target if it misses it by at most this share of it.
const NEAR: (i64, i64) = (1, 20);
/// A miss below this share is a solver's noise, however many digits the entries have.
const NOISE: (i64, i64) = (1, 10_000);
/// Decimals with more places are not rounded by people or by floats.
const MOST_PLACES: i64 = 400;

/// One line of one symbol.
#[derive(Clone)]
pub(in crate::decompose) struct Sum {
    pub symbol: usize,
    pub line: Line,
    pub value: Rational,
    /// The most that rounding or cutting its entries to their last place can have changed it.
    pub rounding: Rational,
}

impl Sum {
    pub fn miss(&self, target: &Rational) -> Rational {
        (&self.value - target).abs()
    }

    pub(super) fn is_near(&self, target: &Rational) -> bool {
        is_near(&self.value, target)
    }

    /// Whether rounding explains its miss.
    pub(super) fn is_rounded(&self, target: &Rational) -> bool {
        let miss = self.miss(target);
        miss <= target * &Rational::ratio(NOISE.0, NOISE.1) || (miss <= self.rounding && self.is_near(target))
    }
}

pub(super) fn is_near(value: &Rational, target: &Rational) -> bool {
    (value - target).abs() <= target * &Rational::ratio(NEAR.0, NEAR.1)
}

/// The first sum that is furthest from the target.
pub(super) fn worst<'a>(sums: &'a [Sum], target: &Rational) -> Option<&'a Sum> {
    sums.iter().rev().max_by_key(|sum| sum.miss(target))
}

pub(super) fn median(sums: &[Sum]) -> Option<Rational> {
    let mut values: Vec<&Rational> = sums.iter().map(|sum| &sum.value).collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some((*values.select_nth_unstable(middle).1).clone())
}

/// The value of the last decimal place that any entry uses, or 0 if the entries are no decimals.
pub(super) fn last_place(matrix: &Matrix) -> Rational {
    let is_decimal = matrix.units().iter().all(Rational::is_whole);
    let mut powers = (0..=MOST_PLACES.min(matrix.scale().bits().cast_signed())).map(Rational::power_of_ten);
    let power = powers.find(|power| is_decimal && power.over(matrix.scale()).is_whole());
    power.map_or(Rational::ZERO, |power| Rational::ONE.over(&power))
}

/// The rows that have entries.
pub(super) fn rows(automaton: &GeneralizedSemiautomaton, budget: &Budget) -> Result<Vec<Sum>, Error> {
    let mut sums = Vec::new();
    for (symbol, matrix) in automaton.matrices.iter().enumerate() {
        let place = last_place(matrix);
        for row in (0..narrow(matrix.states())).filter(|&row| !matrix.span(row).is_empty()) {
            let value = matrix.row_sum(row, budget)?.over(matrix.scale());
            sums.push(Sum {
                symbol,
                line: Line::Row(row),
                value,
                rounding: &place * &Rational::count(matrix.span(row).len()),
            });
        }
    }
    Ok(sums)
}

/// The columns that have entries.
pub(super) fn columns(automaton: &GeneralizedSemiautomaton, budget: &Budget) -> Result<Vec<Sum>, Error> {
    let mut sums = Vec::new();
    for (symbol, matrix) in automaton.matrices.iter().enumerate() {
        let (place, lengths) = (last_place(matrix), matrix.column_lengths());
        for ((column, sum), length) in
            (0..).zip(matrix.column_sums(budget)?).zip(lengths).filter(|(_, length)| *length > 0)
        {
            let rounding = &place * &i64::from(length).into();
            sums.push(Sum { symbol, line: Line::Column(column), value: sum.over(matrix.scale()), rounding });
        }
    }
    Ok(sums)
}

/// All columns, if all are near the target. The shortest gets to say no first, since columns are costly to add.
pub(super) fn columns_near(
    automaton: &GeneralizedSemiautomaton,
    target: &Rational,
    budget: &Budget,
) -> Result<Option<Vec<Sum>>, Error> {
    if !automaton
        .all(|matrix| Ok(is_near(&matrix.shortest_column_sum(budget)?.over(matrix.scale()), target)))?
    {
        return Ok(None);
    }
    Ok(Some(columns(automaton, budget)?).filter(|sums| sums.iter().all(|sum| sum.is_near(target))))
}
