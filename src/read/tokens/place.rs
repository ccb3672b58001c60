//! Places in a file, as messages name them.

use crate::phrase::quote;

/// What an entry's `line` and `field` mean in the file that it came from.
#[derive(Clone, Debug, Default)]
pub(crate) enum Placing {
    #[default]
    LineAndColumn,
    Line,
    /// A row and a column of a part of the file, such as "symbol x". The part may be empty.
    RowAndColumn(String),
    /// A cell of the sheet with this name.
    Cell(String),
    /// A NumPy index. The text stands before the last two numbers, as in "index [2, ".
    Index(String),
}

/// A place in a file, from 1; 0 where the format has none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub line: u32,
    pub field: u32,
}

impl Place {
    /// Counts past `u32` stick at its maximum: they only appear in messages.
    pub fn new(line: usize, field: usize) -> Self {
        let narrow = |count| u32::try_from(count).unwrap_or(u32::MAX);
        Self { line: narrow(line), field: narrow(field) }
    }
}

impl Placing {
    /// The place of a whole row.
    pub fn describe_line(&self, line: usize) -> String {
        match self {
            Self::RowAndColumn(part) if part.is_empty() => format!("row {line}"),
            Self::RowAndColumn(part) => format!("{part}, row {line}"),
            Self::Cell(sheet) => format!("sheet {}, row {line}", quote(sheet)),
            _ => format!("line {line}"),
        }
    }

    pub fn describe(&self, Place { line, field }: Place) -> String {
        match self {
            Self::LineAndColumn => format!("line {line}, column {field}"),
            Self::Line => format!("line {line}"),
            Self::RowAndColumn(part) if part.is_empty() => format!("row {line}, column {field}"),
            Self::RowAndColumn(part) => format!("{part}, row {line}, column {field}"),
            Self::Cell(sheet) => format!("sheet {}, cell {}{line}", quote(sheet), column_letters(field)),
            Self::Index(before) => {
                format!("{before}{}, {}]", line.saturating_sub(1), field.saturating_sub(1))
            }
        }
    }
}

/// A spreadsheet's name for a column, from 1: A, B, ..., Z, AA.
fn column_letters(column: u32) -> String {
    let Some(before) = column.checked_sub(1) else { return String::new() };
    let mut letters = column_letters(before / 26);
    letters.extend(char::from_u32(u32::from(b'A') + before % 26));
    letters
}
