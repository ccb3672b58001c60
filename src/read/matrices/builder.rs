//! Collects one file's entries into an [`Input`], within the limits.

use std::path::Path;

use super::account::Account;
use super::input::{Entry, Input, Reading, Table};
use super::labels::{self, distinct};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, list, quote};
use crate::read::options::Options;
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};

/// What one row of one symbol, or one cell of a table, costs against the work limit.
pub(crate) const WORK_PER_ROW: u64 = 100;
/// A symbol costs as much as this many rows, however few states there are.
const ROWS_PER_SYMBOL: u64 = 100;

pub(crate) struct Builder<'a> {
    pub limits: &'a Limits,
    pub rectangular: bool,
    pub account: Account,
    file: &'a str,
    tables: Vec<Table>,
    details: Vec<String>,
    guessed: bool,
    nonzeros: u64,
    literal_bytes: u64,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a str, limits: &'a Limits) -> Self {
        let (account, tables, details) = Default::default();
        Self {
            limits,
            rectangular: false,
            account,
            file,
            tables,
            details,
            guessed: false,
            nonzeros: 0,
            literal_bytes: 0,
        }
    }

    pub fn with(file: &'a str, options: &'a Options) -> Self {
        Self { rectangular: options.rectangular, ..Self::new(file, &options.limits) }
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

    /// Calls the symbol after the file, if there is only one, and otherwise reports that there are several.
    pub fn unname_lone_symbol(&mut self) {
        match &mut self.tables[..] {
            [table] => (table.name, table.named) = (stem(self.file).into(), false),
            tables => {
                let symbols = format!("the symbols {}", list(tables.iter().map(|table| table.name.as_str())));
                self.guess(symbols);
            }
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

    /// Records a phrase on something that the file does not state, so that the user is told.
    pub fn guess(&mut self, detail: impl Into<String>) {
        self.guessed = true;
        self.note(detail);
    }

    /// Fails unless there are as many rows as columns, or rectangles are wanted.
    pub fn admit_shape(&self, [rows, columns]: [u64; 2]) -> Result<(), Error> {
        if rows != columns && !self.rectangular {
            let size = spell_size([rows, columns]);
            return Err(Error::new("not_square", format!("the matrix has {size}, but must be square")));
        }
        self.limits.admit(Limit::States, rows.max(columns))
    }

    /// Takes the first of three indices as the symbol, unless the shape shows that another one is.
    pub fn admit_stack(&mut self, [first, second, third]: [u64; 3]) -> Result<(), Error> {
        let (order, axis) = match () {
            () if self.rectangular || second == third => ("", 0),
            () if first == second => ("state, state, action", -1),
            () if first == third => ("state, action, state", 1),
            () => ("", 0),
        };
        if order.is_empty() {
            self.guess("the first index picks the symbol");
            return Ok(());
        }
        let cause = format!(
            "the shape is ({first}, {second}, {third}), as for {order}, but the first index must pick the symbol"
        );
        Err(Error::new("not_square", cause).advise(format!("save numpy.moveaxis(a, {axis}, 0)")))
    }

    /// For formats whose rows and columns are the same states. The caller names the reading's format.
    pub fn finish(self, states: u64, names: Option<Vec<String>>) -> Result<Input, Error> {
        let column_names = names.clone().filter(|_| self.rectangular);
        self.finish_sized([states; 2], [names, column_names])
    }

    /// For formats that label rows and columns apart. Unless rectangles are wanted, the two are the same states,
    /// and are matched by name or, if `ordered`, by position.
    pub fn finish_labelled(
        mut self,
        size: [u64; 2],
        labels: [Option<Vec<String>>; 2],
        ordered: bool,
    ) -> Result<Input, Error> {
        let names = match labels {
            labels if self.rectangular => labels,
            [Some(beside), Some(above)] if !ordered => {
                let (names, order) = labels::states(above, beside)?;
                if let Some(order) = order.filter(|order| !order.is_sorted()) {
                    self.guess("rows matched to columns by name");
                    self.tables
                        .iter_mut()
                        .for_each(|table| table.rearrange(|row, column| (order[row as usize], column)));
                }
                [Some(names), None]
            }
            [beside, above] => [beside.or(above), None],
        };
        self.finish_sized(size, names)
    }

    pub fn finish_sized(mut self, size: [u64; 2], names: [Option<Vec<String>>; 2]) -> Result<Input, Error> {
        if size.contains(&0) || self.tables.is_empty() {
            return Err(empty());
        }
        admit_size(self.limits, size[0].max(size[1]), self.tables.len() as u64)?;
        for (what, names) in
            [if self.rectangular { "row" } else { "state" }, "column"].into_iter().zip(&names)
        {
            distinct(what, names.iter().flatten().map(String::as_str))?;
        }
        distinct("symbol", self.tables.iter().map(|table| table.name.as_str()))?;
        self.tables.iter_mut().for_each(Table::sort);
        if self.tables.iter().any(Table::has_repeats) {
            self.guess("repeated entries added up");
        }
        if self.rectangular || size[0] == 1 {
            self.account.confirm_no_row_is_lost()?;
        }
        if let Some(report) = self.account.report() {
            self.guess(report);
        }
        // The limit on states is below 2^32.
        let ([states, columns], [state_names, own_column_names]) = (size.map(|count| count as usize), names);
        let Self { file, details, guessed, rectangular, tables, .. } = self;
        let readings = vec![Reading { file: file.into(), format: "", details, size, guessed }];
        Ok(Input {
            states,
            columns,
            rectangular,
            normalize: false,
            transposed: false,
            state_names,
            own_column_names,
            tables,
            readings,
        })
    }
}

/// Every symbol has a row for every state, even if the file spends no byte on it.
pub(crate) fn admit_size(limits: &Limits, states: u64, symbols: u64) -> Result<(), Error> {
    limits.admit(Limit::States, states)?;
    limits.admit(Limit::Work, (states + ROWS_PER_SYMBOL).saturating_mul(symbols).saturating_mul(WORK_PER_ROW))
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

/// "3 states" for a square, and otherwise "2 rows and 3 columns".
pub(crate) fn spell_size(size: [u64; 2]) -> String {
    match size.map(|count| usize::try_from(count).unwrap_or(usize::MAX)) {
        [rows, columns] if rows == columns => counted(rows, "state"),
        [rows, columns] => format!("{} and {}", counted(rows, "row"), counted(columns, "column")),
    }
}

/// The size that all matrices of a file must share.
#[derive(Default)]
pub(crate) struct CommonSize(Option<[u64; 2]>);

impl CommonSize {
    pub fn fit(&mut self, size: [u64; 2]) -> Result<(), Error> {
        match *self.0.get_or_insert(size) {
            first if first == size => Ok(()),
            first => {
                let cause =
                    format!("this matrix has {}, but the first has {}", spell_size(size), spell_size(first));
                Err(Error::new("size_mismatch", cause))
            }
        }
    }

    pub fn get(&self) -> [u64; 2] {
        self.0.unwrap_or_default()
    }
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
