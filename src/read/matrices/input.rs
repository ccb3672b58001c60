//! What every reader produces: one table of literals for each symbol.

use crate::advice::Advice;
use crate::read::options::Options;
use crate::read::tokens::place::{Place, Placing};

/// A semiautomaton as its files spell it: sizes, names and number literals, with nothing computed yet.
#[derive(Clone, Debug)]
pub struct Input {
    /// The number of rows: at least 1, and within the limit.
    pub(crate) states: usize,
    /// The same for the columns. It differs from `states` only if `rectangular`.
    pub(crate) columns: usize,
    /// Whether rows and columns are different things, with names of their own.
    pub(crate) rectangular: bool,
    /// Whether each row stands for itself divided by its sum. Producer and checker each divide for themselves.
    pub(crate) normalize: bool,
    /// Whether the matrices are the transposes of those in the files.
    pub(crate) transposed: bool,
    /// One distinct name for each state, if the files give any.
    pub(crate) state_names: Option<Vec<String>>,
    /// The same for the columns, if `rectangular`.
    pub(crate) own_column_names: Option<Vec<String>>,
    /// At least one, with distinct names, in the files' order.
    pub(crate) tables: Vec<Table>,
    /// How each file was read.
    pub(crate) readings: Vec<Reading>,
}

impl Input {
    /// Rows and columns.
    pub(crate) fn size(&self) -> [u64; 2] {
        [self.states as u64, self.columns as u64]
    }

    /// One note for each file in which something was guessed: its format, its size, the labels that were taken and
    /// the lines that were passed over.
    pub fn notes(&self) -> impl Iterator<Item = Advice> {
        let note = |Reading { file, format, size: [rows, columns], details, .. }: &Reading| {
            let start = format!("{file}: read as {format}, {rows}×{columns}");
            details.iter().fold(start, |note, detail| note + ", " + detail).into()
        };
        self.readings.iter().filter(|reading| reading.guessed).map(note)
    }

    /// Sums up the readings of the sheets or variables of one file.
    pub(crate) fn of_one_file(mut self) -> Self {
        for Reading { details, guessed, .. } in self.readings.split_off(1) {
            self.readings[0].details.extend(details);
            self.readings[0].guessed |= guessed;
        }
        self
    }

    /// Does what the options ask of every format.
    pub(crate) fn apply(&mut self, options: &Options) {
        if options.rectangular && !self.rectangular {
            (self.rectangular, self.own_column_names) = (true, self.state_names.clone());
        }
        (self.normalize, self.transposed) = (options.normalize, options.columns);
        if options.columns {
            self.tables.iter_mut().for_each(|table| table.rearrange(|row, column| (column, row)));
            std::mem::swap(&mut self.states, &mut self.columns);
            if self.rectangular {
                std::mem::swap(&mut self.state_names, &mut self.own_column_names);
            }
        }
    }

    pub(crate) fn column_names(&self) -> Option<&[String]> {
        if self.rectangular { &self.own_column_names } else { &self.state_names }.as_deref()
    }
}

/// How one file was understood.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub file: String,
    /// The name that `--format` takes.
    pub format: &'static str,
    /// Short phrases such as "UTF-16", "decimal commas" or "labels above and beside".
    pub details: Vec<String>,
    /// The rows and columns in the file.
    pub size: [u64; 2],
    /// Whether one of the details is a guess, which the user should see.
    pub guessed: bool,
}

/// One symbol's matrix.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub name: String,
    /// False when the name is only the file's stem.
    pub named: bool,
    pub file: String,
    /// Whether its file is a list of pairs, which gives the states no order of its own.
    pub listed: bool,
    /// Whether its states were put in the order of an earlier symbol.
    pub reordered: bool,
    /// A common denominator that the file declares, as digits. The literals already include it.
    pub scale: Option<String>,
    /// Sorted by row, then column. Literals that spell zero are left out. Entries at one position add up.
    pub entries: Vec<Entry>,
    /// The text of all literals.
    pub literals: String,
    pub(crate) placing: Placing,
}

/// A literal and its position, counted from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub row: u32,
    pub column: u32,
    pub(crate) start: u32,
    pub(crate) length: u32,
    pub(crate) place: Place,
}

impl Table {
    /// The entry's value in normal spelling, within the limits on digits and exponents. With D for one or more
    /// ASCII digits it is `[-]D/D`, where the denominator is not zero, or `[-]D[.D][e[-]D]`.
    pub fn literal(&self, entry: &Entry) -> &str {
        &self.literals[entry.start as usize..][..entry.length as usize]
    }

    /// The entry's place for a message, such as "flows.csv, line 4, column 2".
    pub fn place(&self, entry: &Entry) -> String {
        format!("{}, {}", self.file, self.placing.describe(entry.place))
    }

    /// Whether two of the sorted entries share a position.
    pub(crate) fn has_repeats(&self) -> bool {
        self.entries.windows(2).any(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column))
    }

    /// Moves each entry, then restores the order. Places in the file stay as they are.
    pub(crate) fn rearrange(&mut self, position: impl Fn(u32, u32) -> (u32, u32)) {
        for entry in &mut self.entries {
            (entry.row, entry.column) = position(entry.row, entry.column);
        }
        self.sort();
    }

    /// Sorts in place, in one pass if the entries are in order, and row by row if the rows are.
    pub(crate) fn sort(&mut self) {
        if self.entries.is_sorted_by_key(|entry| (entry.row, entry.column)) {
            return;
        }
        if !self.entries.is_sorted_by_key(|entry| entry.row) {
            self.entries.sort_unstable_by_key(|entry| entry.row);
        }
        for row in self.entries.chunk_by_mut(|a, b| a.row == b.row) {
            row.sort_unstable_by_key(|entry| u64::from(entry.column) << 32 | u64::from(entry.start));
        }
    }
}
