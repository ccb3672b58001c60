//! The size of a matrix, its lines, and their names.

use crate::read::Input;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// A row or a column, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Row(u32),
    Column(u32),
}

/// How many rows and columns there are, at least 1 each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub rows: u32,
    pub columns: u32,
}

/// A square.
impl From<u32> for Size {
    fn from(states: u32) -> Self {
        Self { rows: states, columns: states }
    }
}

impl Size {
    /// The readers' limit on states keeps both counts within a `u32`.
    pub fn of(input: &Input) -> Self {
        let [rows, columns] = [input.states, input.columns].map(|count| count.try_into().unwrap_or(u32::MAX));
        Self { rows, columns }
    }
}

/// The names of the rows and of the columns. A list is empty where they have none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Names<'a> {
    pub rows: &'a [String],
    pub columns: &'a [String],
}

impl<'a> Names<'a> {
    pub fn of(input: &'a Input) -> Self {
        let rows = input.state_names.as_deref().unwrap_or_default();
        Self { rows, columns: input.column_names().unwrap_or_default() }
    }

    pub fn get(self, line: Option<Line>) -> Option<&'a String> {
        match line? {
            Line::Row(row) => self.rows.get(row as usize),
            Line::Column(column) => self.columns.get(column as usize),
        }
    }
}
