//! The sums of a matrix's rows and columns.

use std::sync::OnceLock;

use super::axes::Line;
use super::budget::Budget;
use super::map::narrow;
use super::matrix::Matrix;
use super::rational::Rational;
use crate::error::Error;

/// A line, its sum, and how far that is from some target.
#[derive(Clone, Debug)]
pub(crate) struct LineSum {
    pub line: Line,
    pub sum: Rational,
    pub miss: Rational,
}

fn remembered<T: Clone>(cell: &OnceLock<T>, find: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    match cell.get() {
        Some(known) => Ok(known.clone()),
        None => find().map(|found| cell.get_or_init(|| found).clone()),
    }
}

impl Matrix {
    /// A row's sum, in units.
    pub(crate) fn row_sum(&self, row: u32, budget: &Budget) -> Result<Rational, Error> {
        budget.sum(&self.units()[self.span(row)])
    }

    /// The rows' sums, in units.
    pub(crate) fn row_sums(&self, budget: &Budget) -> Result<Vec<Rational>, Error> {
        (0..narrow(self.states())).map(|row| self.row_sum(row, budget)).collect()
    }

    /// The columns' sums, in units.
    pub(crate) fn column_sums(&self, budget: &Budget) -> Result<Vec<Rational>, Error> {
        let mut sums = vec![Rational::ZERO; self.width()];
        for (&column, units) in self.columns().iter().zip(self.units()) {
            budget.add(&mut sums[column as usize], units)?;
        }
        Ok(sums)
    }

    /// The sum, in units, that all rows have.
    pub(crate) fn common_row_sum(&self, budget: &Budget) -> Result<Option<Rational>, Error> {
        remembered(&self.known.common_row_sum, || {
            let first = self.row_sum(0, budget)?;
            for row in 1..narrow(self.states()) {
                if self.row_sum(row, budget)? != first {
                    return Ok(None);
                }
            }
            Ok(Some(first))
        })
    }

    /// Columns mix the rows' denominators and are costly to add, so this one gets to say no first.
    pub(crate) fn shortest_column_sum(&self, budget: &Budget) -> Result<Rational, Error> {
        let lengths = self.column_lengths();
        let shortest = (0..narrow(self.width())).min_by_key(|&column| lengths[column as usize]);
        let entries =
            self.columns().iter().zip(self.units()).filter(|(column, _)| Some(**column) == shortest);
        budget.sum(entries.map(|(_, units)| units))
    }

    /// The units of each row's nonzero entries, then those of each column's.
    pub(crate) fn lines(&self) -> Vec<Vec<&Rational>> {
        let mut lines = vec![Vec::new(); self.states() + self.width()];
        for (row, column, units) in self.cells() {
            lines[row as usize].push(units);
            lines[self.states() + column as usize].push(units);
        }
        lines
    }

    /// The number of nonzero entries in each column.
    pub(crate) fn column_lengths(&self) -> Vec<u32> {
        let mut lengths = vec![0; self.width()];
        self.columns().iter().for_each(|&column| lengths[column as usize] += 1);
        lengths
    }

    /// Whether all rows and columns have one sum.
    pub(crate) fn is_balanced(&self, budget: &Budget) -> Result<bool, Error> {
        remembered(&self.known.balanced, || {
            let Some(sum) = self.common_row_sum(budget)? else { return Ok(false) };
            Ok(self.shortest_column_sum(budget)? == sum
                && self.column_sums(budget)?.iter().all(|it| *it == sum))
        })
    }

    /// About a tenth of the mean nonzero entry. A repair that moves an entry further makes another matrix.
    pub(crate) fn harmless_move(&self) -> Rational {
        // Fractions are cut to whole numbers first, so that their denominators do not pile up.
        let fine = Rational::power_of_ten(if self.units().iter().all(Rational::is_whole) { 0 } else { 12 });
        let sum =
            self.units().iter().fold(Rational::ZERO, |sum, units| &sum + &(units * &fine).abs().ceiling());
        sum.over(&(&(&fine * self.scale()) * &Rational::count(10 * self.units().len().max(1))))
    }

    /// The largest sum of a row or a column, in units.
    pub(crate) fn largest_line_sum(&self, budget: &Budget) -> Result<Rational, Error> {
        Ok(self
            .row_sums(budget)?
            .into_iter()
            .chain(self.column_sums(budget)?)
            .max()
            .unwrap_or(Rational::ZERO))
    }

    /// The first row whose sum is furthest from `target`.
    pub(crate) fn worst_row(&self, target: &Rational, budget: &Budget) -> Result<LineSum, Error> {
        Ok(self.worst(&self.row_sums(budget)?, Line::Row, target))
    }

    /// The first column whose sum is furthest from `target`.
    pub(crate) fn worst_column(&self, target: &Rational, budget: &Budget) -> Result<LineSum, Error> {
        Ok(self.worst(&self.column_sums(budget)?, Line::Column, target))
    }

    /// The line whose sum is furthest from `target`, a row on a tie.
    pub(crate) fn worst_line(&self, target: &Rational, budget: &Budget) -> Result<LineSum, Error> {
        let (row, column) = (self.worst_row(target, budget)?, self.worst_column(target, budget)?);
        Ok(if column.miss > row.miss { column } else { row })
    }

    fn worst(&self, sums: &[Rational], line: fn(u32) -> Line, target: &Rational) -> LineSum {
        let goal = target * self.scale();
        let index = (0..sums.len()).rev().max_by_key(|&index| (&sums[index] - &goal).abs()).unwrap_or(0);
        let sum = sums[index].over(self.scale());
        LineSum { line: line(narrow(index)), miss: (&sum - target).abs(), sum }
    }
}
