//! The rows and the columns that all matrices of a semiautomaton share.

use std::fmt;

use crate::error::Error;
use crate::phrase::counted;

/// A row or a column, counted from 0 and shown from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    Row(u32),
    Column(u32),
}

impl Line {
    pub fn index(self) -> usize {
        let (Self::Row(index) | Self::Column(index)) = self;
        index as usize
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => write!(out, "row {}", row + 1),
            Self::Column(column) => write!(out, "column {}", column + 1),
        }
    }
}

/// How many rows and columns some matrices have, and what they are called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axes {
    pub(crate) size: [usize; 2],
    pub(crate) row_names: Option<Vec<String>>,
    /// Only if `rectangular`. Otherwise the columns are the same states as the rows.
    pub(crate) own_column_names: Option<Vec<String>>,
    pub(crate) rectangular: bool,
}

impl Axes {
    pub(crate) fn of_states(states: usize, names: Option<Vec<String>>) -> Self {
        Self { size: [states; 2], row_names: names, own_column_names: None, rectangular: false }
    }

    /// The numbers of rows and of columns.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// Whether rows and columns are different things, as in a lottery or a schedule, and not the same states.
    pub fn is_rectangular(&self) -> bool {
        self.rectangular
    }

    /// The names of the rows, if they have any.
    pub fn row_names(&self) -> Option<&[String]> {
        self.row_names.as_deref()
    }

    /// The names of the columns, if they have any.
    pub fn column_names(&self) -> Option<&[String]> {
        if self.rectangular { &self.own_column_names } else { &self.row_names }.as_deref()
    }

    pub(crate) fn has_names(&self) -> bool {
        self.named_sides().next().is_some()
    }

    /// Each list of names, with what it names: `states`, `rows` or `columns`.
    pub(crate) fn named_sides(&self) -> impl Iterator<Item = (&'static str, &[String])> {
        let rows = if self.rectangular { "rows" } else { "states" };
        [(rows, &self.row_names), ("columns", &self.own_column_names)]
            .into_iter()
            .filter_map(|(side, names)| Some((side, names.as_deref()?)))
    }

    fn own_name(&self, line: Line) -> Option<&String> {
        if let Line::Row(_) = line { self.row_names() } else { self.column_names() }?.get(line.index())
    }

    /// A line's name, or else its number from 1.
    pub(crate) fn name(&self, line: Line) -> String {
        self.own_name(line).cloned().unwrap_or_else(|| (line.index() + 1).to_string())
    }

    /// Such as "row 2" or "column 2 (rain)".
    pub(crate) fn describe(&self, line: Line) -> String {
        self.own_name(line).map_or_else(|| line.to_string(), |name| format!("{line} ({name})"))
    }

    /// Such as "4 rows and 2 columns".
    pub(crate) fn spell_size(&self) -> String {
        format!("{} and {}", counted(self.size[0], "row"), counted(self.size[1], "column"))
    }

    /// Fails unless the rows and the columns are the same states, which `what` needs.
    pub(crate) fn require_states(&self, what: &str) -> Result<(), Error> {
        if !self.rectangular {
            return Ok(());
        }
        let cause = format!(
            "{what} has no meaning for a lottery or a schedule, whose rows and columns are different things"
        );
        Err(Error::new("unsupported", cause))
    }
}
