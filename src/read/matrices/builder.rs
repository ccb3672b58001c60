//! Collects one file's entries into an [`Input`], within the limits.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, list, quote};
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};
use crate::read::{Entry, Input, Reading, Table};

/// What one row of one symbol, or one cell of a table, costs against the work limit.
pub(crate) const WORK_PER_ROW: u64 = 100;
/// A symbol costs as much as this many rows, however few states there are.
const ROWS_PER_SYMBOL: u64 = 100;

pub(crate) struct Builder<'a> {
    pub limits: &'a Limits,
    file: &'a str,
    tables: Vec<Table>,
    details: Vec<String>,
    nonzeros: u64,
    literal_bytes: u64,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a str, limits: &'a Limits) -> Self {
        Self { limits, file, tables: Vec::new(), details: Vec::new(), nonzeros: 0, literal_bytes: 0 }
    }

    /// Starts a symbol and returns its index. One without a name is called after the file.
    pub fn symbol(&mut self, name: Option<&str>, placing: Placing) -> Result<usize, Error> {
        admit_size(self.limits, 0, self.tables.len() as u64 + 1)?;
        self.tables.push(Table {
            name: name.unwrap_or_else(|| stem(self.file)).into(),
            named: name.is_some(),
            file: self.file.into(),
            placing,
            ..Table::default()
        });
        Ok(self.tables.len() - 1)
    }

    /// Adds an entry unless it is zero. The caller has checked that its position is within the states.
    #[inline]
    pub fn push(
        &mut self,
        symbol: usize,
        position: (u64, u64),
        spelled: &str,
        place: Place,
    ) -> Result<(), Error> {
        self.push_unplaced(symbol, position, spelled, place)
            .map_err(|error| error.at(self.tables[symbol].placing.describe(place)))
    }

    #[inline]
    fn push_unplaced(
        &mut self,
        symbol: usize,
        (row, column): (u64, u64),
        spelled: &str,
        place: Place,
    ) -> Result<(), Error> {
        let table = &mut self.tables[symbol];
        let start = table.literals.len();
        if !literal::append(spelled, self.limits, &mut table.literals)? {
            return Ok(());
        }
        let length = table.literals.len() - start;
        self.nonzeros += 1;
        self.literal_bytes += length as u64;
        self.limits.admit(Limit::Nonzeros, self.nonzeros)?;
        self.limits.admit(Limit::Unpacked, self.literal_bytes)?;
        self.limits.admit(Limit::States, row.max(column).saturating_add(1))?;
        let (Ok(row), Ok(column), Ok(start), Ok(length)) =
            (row.try_into(), column.try_into(), start.try_into(), length.try_into())
        else {
            return Err(Error::new("limit", "one matrix cannot hold more than 4 GiB of digits"));
        };
        table.entries.push(Entry { row, column, start, length, place });
        Ok(())
    }

    /// Calls the symbol after the file, if there is only one.
    pub fn unname_lone_symbol(&mut self) {
        if let [table] = &mut self.tables[..] {
            (table.name, table.named) = (stem(self.file).into(), false);
        }
    }

    /// Fails if so many more nonzeros would be past the limit.
    pub fn admit_nonzeros(&self, more: u64) -> Result<(), Error> {
        self.limits.admit(Limit::Nonzeros, self.nonzeros.saturating_add(more))
    }

    /// Records a short phrase on how the file was read.
    pub fn note(&mut self, detail: impl Into<String>) {
        self.details.push(detail.into());
    }

    /// The caller names the reading's format.
    pub fn finish(mut self, states: u64, state_names: Option<Vec<String>>) -> Result<Input, Error> {
        if states == 0 || self.tables.is_empty() {
            return Err(empty());
        }
        admit_size(self.limits, states, self.tables.len() as u64)?;
        distinct("state", state_names.iter().flatten().map(String::as_str))?;
        distinct("symbol", self.tables.iter().map(|table| table.name.as_str()))?;
        self.tables.iter_mut().for_each(Table::sort);
        if self.tables.iter().any(Table::has_repeats) {
            self.note("repeated entries added up");
        }
        let states =
            usize::try_from(states).map_err(|_| Error::new("limit", "too many states for this machine"))?;
        Ok(Input {
            states,
            columns: states,
            rectangular: false,
            normalize: false,
            own_column_names: None,
            state_names,
            tables: self.tables,
            readings: vec![Reading { file: self.file.into(), format: "", details: self.details }],
        })
    }
}

/// Every symbol has a row for every state, even if the file spends no byte on it.
pub(crate) fn admit_size(limits: &Limits, states: u64, symbols: u64) -> Result<(), Error> {
    limits.admit(Limit::States, states)?;
    limits.admit(Limit::Work, (states + ROWS_PER_SYMBOL).saturating_mul(symbols).saturating_mul(WORK_PER_ROW))
}

/// Fails if a name is used twice.
pub(crate) fn distinct<'a>(what: &str, mut names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let mut seen = FxHashSet::default();
    match names.find(|&name| !seen.insert(name)) {
        Some(name) => {
            Err(Error::new("repeated_key", format!("two {what}s are named {}; rename one", quote(name))))
        }
        None => Ok(()),
    }
}

pub(crate) fn empty() -> Error {
    Error::new("empty", "there is no matrix in it")
}

/// The error for a `--select` that names none of a file's parts.
pub(crate) fn no_such_part<'a>(part: &str, select: &str, names: impl Iterator<Item = &'a str>) -> Error {
    Error::new(
        "bad_option",
        advice!("it has no {} {}; {} takes {}", part, quote(select), setting("select"), list(names)),
    )
}

/// Fails unless there are as many rows as columns.
pub(crate) fn square(rows: u64, columns: u64) -> Result<(), Error> {
    if rows == columns {
        return Ok(());
    }
    let [rows, columns] = [rows, columns].map(|count| usize::try_from(count).unwrap_or(usize::MAX));
    let size = format!("{} and {}", counted(rows, "row"), counted(columns, "column"));
    Err(Error::new("not_square", format!("the matrix has {size}, but must be square")))
}

pub(crate) fn ragged(length: usize, expected: usize) -> Error {
    let length = counted(length, "value");
    Error::new("ragged", format!("this row has {length}, but the first has {expected}"))
}

/// The file's name without folders, `.gz` and its extension.
fn stem(file: &str) -> &str {
    Path::new(without_gz(file)).file_stem().and_then(|stem| stem.to_str()).unwrap_or(file)
}

pub(crate) fn without_gz(file: &str) -> &str {
    file.strip_suffix(".gz").or_else(|| file.strip_suffix(".GZ")).unwrap_or(file)
}
