//! Sparse matrices of rationals.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::OnceLock;

use super::literal::Decimal;
use super::{Budget, Map, NOWHERE, Rational, narrow};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::Table;

/// A sparse matrix of nonnegative rationals, square unless it is a lottery's or a schedule's.
/// Rows and columns count from 0.
#[derive(Clone, Debug)]
pub struct Matrix {
    /// Entries are stored in units of `1 / scale`, which makes them whole whenever that is cheap.
    scale: Rational,
    width: usize,
    starts: Vec<u32>,
    columns: Vec<u32>,
    /// Never zero. Negative only in a matrix that is about to be repaired or refused.
    units: Vec<Rational>,
    pub(super) known: KnownSums,
}

/// The rule, the class and the notes all ask for these sums, and each takes a pass over the matrix.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownSums {
    pub common_row_sum: OnceLock<Option<Rational>>,
    pub balanced: OnceLock<bool>,
}

impl Map {
    /// The matrix with a 1 at (s, δ(s)) for each state s on which the map is defined.
    pub fn matrix(&self) -> Matrix {
        let ones = self.entries().map(|(row, column)| (row, column, Rational::ONE));
        Matrix::from_units([self.states(); 2], Rational::ONE, ones)
    }
}

impl Matrix {
    /// The matrix with these rows. Fails unless it is square, nonnegative and not empty.
    pub fn new(rows: Vec<Vec<Rational>>) -> Result<Self, Error> {
        let states = rows.len();
        if states == 0 || rows.iter().any(|row| row.len() != states) {
            return Err(Error::new("not_square", "a matrix needs n rows of n entries, with n at least 1"));
        }
        if let Some(negative) = rows.iter().flatten().find(|entry| entry.is_negative()) {
            return Err(Error::new("negative_entry", format!("the entry {negative} is negative")));
        }
        let placed = |(row, values): (u32, Vec<Rational>)| (0..).zip(values).map(move |(c, v)| (row, c, v));
        Ok(Self::from_entries([states; 2], (0..).zip(rows).flat_map(placed)))
    }

    /// From entries in units of `1 / scale`, sorted by position and each at a position of its own.
    pub(crate) fn from_units(
        [states, width]: [usize; 2],
        scale: Rational,
        entries: impl IntoIterator<Item = (u32, u32, Rational)>,
    ) -> Self {
        let entries = entries.into_iter();
        let capacity = entries.size_hint().1.unwrap_or(0);
        let (mut columns, mut units) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        let mut starts = Vec::with_capacity(states + 1);
        for (row, column, value) in entries.filter(|entry| !entry.2.is_zero()) {
            starts.resize(row as usize + 1, narrow(units.len()));
            columns.push(column);
            units.push(value);
        }
        starts.resize(states + 1, narrow(units.len()));
        Self { scale, width, starts, columns, units, known: KnownSums::default() }
    }

    /// From entries that are sorted by position, each at a position of its own.
    pub(crate) fn from_entries(
        size: [usize; 2],
        entries: impl IntoIterator<Item = (u32, u32, Rational)>,
    ) -> Self {
        let matrix = Self::from_units(size, Rational::ONE, entries);
        match matrix.common_denominator() {
            Some(scale) => matrix.rescaled(scale),
            None => matrix,
        }
    }

    /// Converts a table's literals, signs and all. The scale depends on the values and not on their spelling.
    pub(crate) fn from_table(size: [usize; 2], table: &Table, budget: &Budget) -> Result<Self, Error> {
        budget.reserve(size[0], 4)?;
        // Decimals are shifted to whole numbers as they are read, which saves a gcd for each.
        let mut decimals = table.entries.iter().map(|entry| Decimal::split(table.literal(entry)));
        let places = decimals.try_fold(0, |most, decimal| Some(decimal?.exponent.saturating_neg().max(most)));
        let value = |literal: &str| match (places, Decimal::split(literal)) {
            (Some(places), Some(decimal)) => decimal.shifted(places),
            _ => Rational::from_literal(literal),
        };
        let mut failure = Ok(());
        let cells = table.entries.chunk_by(|a, b| (a.row, a.column) == (b.row, b.column)).map_while(|cell| {
            let mut sum = value(table.literal(&cell[0]));
            failure = budget.admit(&sum).and_then(|()| {
                cell[1..].iter().try_for_each(|entry| {
                    sum += &value(table.literal(entry));
                    budget.admit(&sum)
                })
            });
            failure.is_ok().then_some((cell[0].row, cell[0].column, sum))
        });
        let mut matrix = Self::from_units(size, Rational::power_of_ten(places.unwrap_or(0)), cells);
        failure.map_err(|error| error.at(&table.file))?;
        let scale = match (&table.scale, places) {
            (Some(declared), _) if !matrix.units.is_empty() => Some(Rational::from_literal(declared)),
            (_, Some(_)) => Some(matrix.least_scale()),
            (_, None) => matrix.common_denominator(),
        };
        if let Some(scale) = scale {
            budget.reserve(matrix.units.len(), usize::try_from(scale.bits() / 8).unwrap_or(usize::MAX))?;
            matrix = matrix.rescaled(scale);
        }
        Ok(matrix)
    }

    /// The least common denominator of whole units over the scale.
    fn least_scale(&self) -> Rational {
        let mut least = Rational::ONE;
        for units in &self.units {
            if least == self.scale {
                break;
            }
            least = least.clearing(&units.over(&self.scale));
        }
        least
    }

    /// The least common denominator of unscaled entries, unless it is far larger than any one of theirs, as
    /// when each row is divided by a total of its own.
    fn common_denominator(&self) -> Option<Rational> {
        let most_bits = self.units.iter().map(|value| 2 * value.denominator().bits()).fold(62, u64::max);
        self.units.iter().try_fold(Rational::ONE, |common, value| {
            Some(common.clearing(value)).filter(|common| common.bits() <= most_bits)
        })
    }

    pub(crate) fn rescaled(mut self, scale: Rational) -> Self {
        if scale != self.scale {
            let factor = scale.over(&self.scale);
            self.units.iter_mut().for_each(|units| *units = &*units * &factor);
            (self.scale, self.known) = (scale, KnownSums::default());
        }
        self
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn size(&self) -> [usize; 2] {
        [self.states(), self.width]
    }

    /// The number of rows.
    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    /// The nonzero entries as (row, column, value), by row and then column.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        self.cells().map(|(row, column, units)| (row as usize, column as usize, units.over(&self.scale)))
    }

    /// The nonzero entries in units of `1 / scale`.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (u32, u32, &Rational)> {
        (0..narrow(self.states())).flat_map(move |row| {
            self.span(row).map(move |position| (row, self.columns[position], &self.units[position]))
        })
    }

    /// The values of one row's nonzero entries.
    pub(crate) fn row_values(&self, row: u32) -> Vec<Rational> {
        self.units[self.span(row)].iter().map(|units| units.over(&self.scale)).collect()
    }

    /// One row with its zeros.
    pub(crate) fn dense_row(&self, row: u32) -> Vec<Rational> {
        let mut values = vec![Rational::ZERO; self.width];
        for position in self.span(row) {
            values[self.columns[position] as usize] = self.units[position].over(&self.scale);
        }
        values
    }

    pub(crate) fn scale(&self) -> &Rational {
        &self.scale
    }

    pub(crate) fn columns(&self) -> &[u32] {
        &self.columns
    }

    pub(crate) fn units(&self) -> &[Rational] {
        &self.units
    }

    /// The positions in `columns` and `units` of a row's entries.
    #[inline]
    pub(crate) fn span(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    /// The position of a nonzero entry.
    #[inline]
    pub(crate) fn position(&self, row: u32, column: u32) -> Option<usize> {
        // Only the row's zeros can move an entry away from its own column, so a dense row needs no search.
        let (span, offset) = (self.span(row), column as usize);
        let first = span.start + offset.saturating_sub(self.width - span.len());
        let last = span.end.min(span.start + offset + 1);
        Some(first + self.columns.get(first..last)?.binary_search(&column).ok()?)
    }

    /// The row of the entry at each position.
    pub(crate) fn rows_by_position(&self) -> Vec<u32> {
        self.cells().map(|(row, ..)| row).collect()
    }

    /// Other values at the same positions. Zeros drop out.
    pub(crate) fn with_values(&self, values: impl IntoIterator<Item = Rational>) -> Self {
        Self::from_entries(
            self.size(),
            self.cells().zip(values).map(|((row, column, _), value)| (row, column, value)),
        )
    }

    /// The first entry that differs most from the other matrix's, as its row, its column and both values.
    pub(crate) fn largest_difference(&self, other: &Self) -> Option<(u32, u32, [Rational; 2])> {
        let units = |matrix: &Self, row, column| {
            matrix.position(row, column).map_or(Rational::ZERO, |position| matrix.units[position].clone())
        };
        // Over a common scale, whole units stay whole and need no gcd.
        let ratio = other.scale.over(&self.scale);
        let factors = [&ratio * &ratio.denominator(), ratio.denominator()];
        let own = self.cells().map(|(row, column, _)| (row, column));
        let new = other
            .cells()
            .map(|(row, column, _)| (row, column))
            .filter(|&(row, column)| self.position(row, column).is_none());
        let gap = |row, column| {
            (&(&units(self, row, column) * &factors[0]) - &(&units(other, row, column) * &factors[1])).abs()
        };
        let gaps = own.chain(new).map(|(row, column)| (Reverse(gap(row, column)), row, column));
        let (_, row, column) = gaps.min_by(|a, b| a.0.cmp(&b.0)).filter(|(gap, ..)| !gap.0.is_zero())?;
        Some((row, column, [self, other].map(|matrix| units(matrix, row, column).over(&matrix.scale))))
    }

    /// The map whose matrix this is, if it is semideterministic.
    pub(crate) fn map(&self) -> Option<Map> {
        let target = |row: u32| match self.span(row) {
            span if span.is_empty() => Some(NOWHERE),
            span => {
                (span.len() == 1 && self.units[span.start] == self.scale).then(|| self.columns[span.start])
            }
        };
        (0..narrow(self.states())).map(target).collect::<Option<Vec<u32>>>().map(Map::from_targets)
    }

    /// The product `self · right`, of equal sizes.
    pub(crate) fn times(&self, right: &Self, budget: &Budget) -> Result<Self, Error> {
        let scale = &self.scale * &right.scale;
        budget.admit(&scale)?;
        budget.reserve(self.states(), 8)?;
        let (mut sums, mut touched) = (vec![Rational::ZERO; self.states()], Vec::new());
        let mut entries = Vec::new();
        for row in 0..narrow(self.states()) {
            for left in self.span(row) {
                let span = right.span(self.columns[left]);
                budget.spend(10 * span.len() as u64)?;
                for position in span {
                    let sum = &mut sums[right.columns[position] as usize];
                    if sum.is_zero() {
                        touched.push(right.columns[position]);
                    }
                    *sum += &(&self.units[left] * &right.units[position]);
                    budget.admit(sum)?;
                }
            }
            touched.sort_unstable();
            budget.reserve(touched.len(), 48)?;
            for column in touched.drain(..) {
                let sum = std::mem::replace(&mut sums[column as usize], Rational::ZERO);
                let value = sum.over(&scale);
                // Reducing it, scaling it again and hashing it each take a gcd.
                budget.spend(10 * (value.bits() / 64) * (value.bits() / 64 + 16))?;
                entries.push((row, column, value));
            }
            budget.limits.admit(Limit::Nonzeros, entries.len() as u64)?;
        }
        Ok(Self::from_entries(self.size(), entries))
    }

    /// The sum of weighted matrices that all have this size.
    pub(crate) fn combination<'a>(
        size @ [states, _]: [usize; 2],
        terms: impl IntoIterator<Item = (&'a Rational, &'a Self)>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        budget.reserve(states, 4)?;
        let mut sums: BTreeMap<(u32, u32), Rational> = BTreeMap::new();
        for (weight, matrix) in terms {
            let weight = weight.over(&matrix.scale);
            budget.spend(50 * matrix.units.len() as u64 + states as u64)?;
            for (row, column, units) in matrix.cells() {
                let sum = sums.entry((row, column)).or_insert(Rational::ZERO);
                *sum += &(&weight * units);
                budget.admit(sum)?;
            }
        }
        Ok(Self::from_entries(size, sums.into_iter().map(|((row, column), sum)| (row, column, sum))))
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        (self.width, &self.starts, &self.columns) == (other.width, &other.starts, &other.columns)
            && self.entries().eq(other.entries())
    }
}

impl Eq for Matrix {}

impl Hash for Matrix {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.entries().for_each(|entry| entry.hash(hasher));
    }
}
