//! The rows and columns of the matrices that are shown.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::automaton::{Matrix, Rational, narrow};

pub(super) struct Window {
    pub rows: Range<u32>,
    /// Ascending, and never empty.
    pub columns: Vec<u32>,
    /// Whether the other columns are zero in these rows.
    pub has_whole_rows: bool,
}

impl Window {
    pub fn with_all_columns(rows: Range<u32>, width: usize) -> Self {
        Self { rows, columns: (0..narrow(width)).collect(), has_whole_rows: true }
    }

    /// With the first of the columns in which these rows are not zero.
    pub fn with_reached_columns(rows: Range<u32>, matrices: &[&Matrix], most: usize) -> Self {
        let mut reached = BTreeSet::new();
        for matrix in matrices {
            for row in rows.clone() {
                reached.extend(matrix.columns()[matrix.span(row)].iter().take(most + 1));
            }
        }
        if reached.is_empty() {
            reached.extend(matrices.first().map(|matrix| rows.start.min(narrow(matrix.width() - 1))));
        }
        Self {
            rows,
            has_whole_rows: reached.len() <= most,
            columns: reached.into_iter().take(most).collect(),
        }
    }

    pub fn cells(&self) -> usize {
        self.rows.len() * self.columns.len()
    }

    pub fn is_whole(&self, size: [usize; 2]) -> bool {
        [self.rows.len(), self.columns.len()] == size
    }

    /// The states that have a row or a column.
    pub fn states(&self) -> BTreeSet<u32> {
        self.rows.clone().chain(self.columns.iter().copied()).collect()
    }

    /// Each cell's row and column, row by row.
    pub fn places(&self) -> impl Iterator<Item = (u32, u32)> {
        self.rows.clone().flat_map(|row| self.columns.iter().map(move |&column| (row, column)))
    }

    /// A matrix's entries in the window, row by row and with the zeros, in the matrix's units.
    pub fn cut(&self, matrix: &Matrix) -> Vec<Rational> {
        let entry = |row, column| matrix.position(row, column).map(|at| matrix.units()[at].clone());
        self.places().map(|(row, column)| entry(row, column).unwrap_or(Rational::ZERO)).collect()
    }

    /// The arrows that a state diagram of the matrices has in the window, plus the weights on them.
    pub fn marks(&self, matrices: &[&Matrix]) -> usize {
        let weights = |(row, column)| matrices.iter().filter(|it| it.position(row, column).is_some()).count();
        self.places().map(weights).filter(|&weights| weights > 0).map(|weights| 1 + weights).sum()
    }

    /// The part of a step's changes or emptied entries that lies in the window's rows.
    pub fn within<'a>(&self, entries: &'a [(u32, u32)]) -> &'a [(u32, u32)] {
        let before = |end: u32| entries.partition_point(|&(row, _)| row < end);
        &entries[before(self.rows.start)..before(self.rows.end)]
    }
}
