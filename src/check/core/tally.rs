//! Whether some terms are a lottery and whether they are a schedule, as docs/certificate-2.md defines the
//! two.
//!
//! The caller changes a set of entries with [`Tally::add`] and [`Tally::remove`], and calls [`Tally::term`]
//! whenever the set is a term. That the terms add up to the matrix is the caller's to check.
//!
//! Invariant: each line knows its count in the set, and each side knows how many of its lines are used,
//! crowded or misrounded. So after one pass over the matrix, a change and a term take constant time.

use std::collections::BTreeMap;

use super::matrix::Matrix;
use crate::check::fault::{Breach, Result};
use crate::check::kinds::Kind;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::{Line, Position, Size};
use crate::check::verdict::Properties;

pub struct Tally<'a> {
    matrix: &'a Matrix,
    scale: &'a Number,
    meter: &'a Meter,
    rows: Side,
    columns: Side,
    largest_sum: Number,
    total: Number,
    kind: Kind,
    found: Properties,
}

impl<'a> Tally<'a> {
    /// Starts with the empty set. The matrix and all coefficients are in units of 1/scale.
    pub fn start(matrix: &'a Matrix, scale: &'a Number, meter: &'a Meter) -> Result<Self> {
        let Size { rows, columns } = matrix.size();
        let kind = if rows == columns { Kind::Permutation } else { Kind::Deterministic };
        let [mut row_sums, mut column_sums] = [rows, columns].map(|lines| PerLine::new(lines, matrix));
        for ((row, column), value) in matrix.entries() {
            for sum in [row_sums.get(row), column_sums.get(column)] {
                meter.increase(sum, value)?;
            }
        }
        let mut largest_sum = Number::ZERO;
        for (_, sum) in row_sums.iter().chain(column_sums.iter()) {
            if meter.compare(sum, &largest_sum)?.is_gt() {
                largest_sum = sum.clone();
            }
        }
        let side = |lines, sums| Side::of(PerLine::new(lines, matrix), sums, scale, meter);
        let (rows, columns) = (side(rows, &row_sums)?, side(columns, &column_sums)?);
        let found = Properties { lottery: Ok(()), schedule: Ok(()) };
        Ok(Self { matrix, scale, meter, rows, columns, largest_sum, total: Number::ZERO, kind, found })
    }

    /// Adds an entry that lies within the matrix, and that the set does not hold.
    #[inline]
    pub fn add(&mut self, (row, column): Position) {
        self.rows.change(row, 1);
        self.columns.change(column, 1);
    }

    /// Removes an entry that the set holds.
    #[inline]
    pub fn remove(&mut self, (row, column): Position) {
        self.rows.change(row, -1);
        self.columns.change(column, -1);
    }

    /// Takes the set as a term with a positive coefficient. Its number serves messages.
    pub fn term(&mut self, term: u64, coefficient: &Number) -> Result {
        self.meter.increase(&mut self.total, coefficient)?;
        let (rows, columns, size) = (&self.rows, &self.columns, self.matrix.size());
        self.kind = match rows.crowded {
            0 => self.kind.with_map(rows.used, columns.used, size.rows as usize),
            _ => Kind::Relation,
        };
        if self.found.lottery.is_ok()
            && rows.misrounded + columns.misrounded != 0
            && let Some((line, count)) = self.first_line(Count::is_misrounded)
        {
            self.found.lottery = Err(Breach::Misrounded { term, line, count, sum: self.sum(line)? });
        }
        if self.found.schedule.is_ok()
            && self.rows.crowded + self.columns.crowded != 0
            && let Some((line, count)) = self.first_line(Count::is_crowded)
        {
            self.found.schedule = Err(Breach::Crowded { term, line, count });
        }
        Ok(())
    }

    /// The sum of the coefficients so far.
    pub fn total(&self) -> &Number {
        &self.total
    }

    /// The narrowest kind that holds all terms so far.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The total may miss its goal by the tolerance. That of a certificate never may.
    pub fn finish(self, tolerance: &Number) -> Result<Properties> {
        let (meter, mut found, one) = (self.meter, self.found, Number::ONE);
        let (total, largest) =
            (meter.divide(&self.total, self.scale)?, meter.divide(&self.largest_sum, self.scale)?);
        let misses =
            |goal| -> Result<bool> { Ok(meter.compare(&meter.distance(&total, goal)?, tolerance)?.is_gt()) };
        if misses(&one)? {
            found.lottery = found.lottery.and(Err(Breach::TotalNotOne { total: total.clone() }));
        }
        if misses(&largest)? {
            found.schedule = found.schedule.and(Err(Breach::TotalNotLargest { total, largest }));
        }
        Ok(found)
    }

    fn first_line(&self, test: fn(&Count) -> bool) -> Option<(Line, i64)> {
        let rows = self.rows.counts.iter().map(|(row, count)| (Line::Row(row), count));
        let columns = self.columns.counts.iter().map(|(column, count)| (Line::Column(column), count));
        rows.chain(columns).find(|(_, count)| test(count)).map(|(line, count)| (line, count.now))
    }

    fn sum(&self, line: Line) -> Result<Number> {
        self.meter.divide(&self.meter.total(self.matrix.line(line))?, self.scale)
    }
}

/// The rows, or the columns.
struct Side {
    counts: PerLine<Count>,
    /// How many lines have a count above 0, above 1, and other than the floor or ceiling of their sum.
    used: usize,
    crowded: usize,
    misrounded: usize,
}

/// A line's count in the set, with the floor and the ceiling of its sum in the matrix.
#[derive(Clone, Default)]
struct Count {
    now: i64,
    floor: i64,
    ceiling: i64,
}

impl Count {
    fn is_crowded(&self) -> bool {
        self.now > 1
    }

    fn is_misrounded(&self) -> bool {
        self.now != self.floor && self.now != self.ceiling
    }
}

impl Side {
    fn of(mut counts: PerLine<Count>, sums: &PerLine<Number>, scale: &Number, meter: &Meter) -> Result<Self> {
        for (line, sum) in sums.iter() {
            let (floor, ceiling) = meter.floor_and_ceiling(&meter.divide(sum, scale)?)?;
            *counts.get(line) = Count { now: 0, floor, ceiling };
        }
        let misrounded = counts.iter().filter(|(_, count)| count.is_misrounded()).count();
        Ok(Self { counts, used: 0, crowded: 0, misrounded })
    }

    #[inline]
    fn change(&mut self, line: u32, by: i64) {
        let count = self.counts.get(line);
        let before = count.clone();
        count.now += by;
        let update = |lines: &mut usize, test: fn(&Count) -> bool| {
            *lines = *lines + usize::from(test(count)) - usize::from(test(&before));
        };
        update(&mut self.used, |count| count.now > 0);
        update(&mut self.crowded, Count::is_crowded);
        update(&mut self.misrounded, Count::is_misrounded);
    }
}

/// A value for each line, at first the default. Memory follows the matrix's entries, and never its declared
/// size.
struct PerLine<T> {
    first: Vec<T>,
    rest: BTreeMap<u32, T>,
}

impl<T: Clone + Default> PerLine<T> {
    fn new(lines: u32, matrix: &Matrix) -> Self {
        Self { first: vec![T::default(); matrix.values.len().min(lines as usize)], rest: BTreeMap::new() }
    }

    #[inline]
    fn get(&mut self, line: u32) -> &mut T {
        self.first.get_mut(line as usize).unwrap_or_else(|| self.rest.entry(line).or_default())
    }

    /// Ascending. It may leave out lines that have the default.
    fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..).zip(&self.first).chain(self.rest.iter().map(|(&line, value)| (line, value)))
    }
}
