//! The filled cells of a table, stored compactly.

use unicode_normalization::UnicodeNormalization;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::bytes::text::trim_cell;
use crate::read::matrices::account::{Account, Aside};
use crate::read::matrices::builder::WORK_PER_ROW;
use crate::read::tokens::decimal::is_numeric;
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};

/// Set in a stored column if a workbook holds the cell as a number.
const TYPED: u32 = 1 << 31;

/// Rows that have at least one filled cell.
pub(crate) struct Grid {
    pub(super) placing: Placing,
    pub(super) notes: Vec<String>,
    /// Semicolons are the mark of regions in which 1.234 is above a thousand.
    pub(super) semicolons: bool,
    /// Whether spaces separate the cells, as in a printout.
    pub(super) aligned: bool,
    /// Whether the rows' labels are quoted, indented or titled, as those of a table of counts are. pandas writes
    /// its default index bare.
    pub(super) labels_are_set_off: bool,
    /// The comments that were left out.
    pub(super) account: Account,
    /// If wrapped blocks were joined: each later block's first column, and how many lines further down it stands.
    pub(super) blocks: Vec<(usize, usize)>,
    pub(super) limits: Limits,
    /// The work and the bytes that earlier sheets have spent.
    spent: (u64, u64),
    text: String,
    cells: Vec<Stored>,
    rows: Vec<StoredRow>,
}

struct Stored {
    column: u32,
    /// Where its text ends. It starts where the one before ends.
    end: u32,
}

struct StoredRow {
    line: u32,
    width: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    grid: &'a Grid,
    index: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    /// Trimmed, and not empty.
    pub text: &'a str,
    pub line: usize,
    /// From 0.
    pub column: usize,
    /// A workbook's number, whose decimal mark is always a point.
    pub typed: bool,
}

impl Grid {
    pub(crate) fn new(placing: Placing, limits: &Limits) -> Self {
        let (notes, account, blocks, text, cells, rows) = Default::default();
        Self {
            placing,
            notes,
            account,
            blocks,
            semicolons: false,
            aligned: false,
            labels_are_set_off: false,
            limits: *limits,
            spent: (0, 0),
            text,
            cells,
            rows,
        }
    }

    /// Counts what earlier sheets have spent against this one's limits.
    pub fn after(self, work: u64, bytes: u64) -> Self {
        Self { spent: (work, bytes), ..self }
    }

    /// Adds a cell to the right of those in the open row, unless it is blank.
    #[inline]
    pub fn push(&mut self, column: u64, text: &str, typed: bool) -> Result<(), Error> {
        let text = trim_cell(text);
        if text.is_empty() {
            return Ok(());
        }
        self.limits.admit(Limit::States, column)?;
        self.limits.admit(Limit::Work, self.work())?;
        // The source and this copy are in memory together, with the literals yet to come.
        self.limits.admit(Limit::Unpacked, 2 * (self.bytes() + text.len() as u64))?;
        if text.is_ascii() {
            self.text.push_str(text);
        } else {
            // An accent may be part of its letter or follow it, and names must match either way.
            self.text.extend(text.nfc());
        }
        match (u32::try_from(column), u32::try_from(self.text.len())) {
            (Ok(column @ ..TYPED), Ok(end)) => {
                self.cells.push(Stored { column: if typed { column | TYPED } else { column }, end });
                Ok(())
            }
            _ => Err(Error::new("limit", "one table cannot hold more than 4 GiB")),
        }
    }

    /// Closes the open row. `width` counts its cells as written, blank ones too; a sheet's rows have no end.
    pub fn end_row(&mut self, line: usize, width: Option<usize>) {
        // There are no more cells than bytes of text.
        let end = self.cells.len() as u32;
        if end > self.rows.last().map_or(0, |row| row.end) {
            let Place { line, field: width } = Place::new(line, width.unwrap_or(usize::MAX));
            self.rows.push(StoredRow { line, width, end });
        }
    }

    /// What the grid has cost so far, against the work limit.
    pub fn work(&self) -> u64 {
        self.spent.0 + (self.cells.len() + self.rows.len()) as u64 * WORK_PER_ROW
    }

    /// The text that it holds so far, against the limit on unpacked bytes.
    pub fn bytes(&self) -> u64 {
        self.spent.1 + self.text.len() as u64
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.rows.len()).map(|index| Row { grid: self, index })
    }

    /// Accounts for the rows that are neither labels nor values. Those that are have these lines, ascending.
    pub(super) fn pass_over_the_rest(&self, used: &[usize], account: &mut Account) -> Result<(), Error> {
        self.rows().filter(|row| used.binary_search(&row.line()).is_err()).try_for_each(|row| {
            let aside = if Some(&row.line()) > used.last() { Aside::Note } else { Aside::Title };
            account.pass_over(aside, row.line(), &row.text())
        })
    }

    pub(super) fn describe(&self, cell: Cell) -> String {
        self.placing.describe(cell.place())
    }
}

impl<'a> Row<'a> {
    pub fn line(self) -> usize {
        self.grid.rows[self.index].line as usize
    }

    pub fn width(self) -> usize {
        self.grid.rows[self.index].width as usize
    }

    pub fn place(self) -> String {
        self.grid.placing.describe_line(self.line())
    }

    /// At least one, from left to right.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator + Clone {
        self.range().map(move |index| self.cell(index))
    }

    pub fn first(self) -> Cell<'a> {
        self.cell(self.range().start)
    }

    /// One past the last filled column.
    pub fn right(self) -> usize {
        self.cell(self.range().end - 1).column + 1
    }

    pub fn get(self, column: usize) -> Option<Cell<'a>> {
        let stored = &self.grid.cells[self.range()];
        let found = stored.binary_search_by_key(&column, |cell| (cell.column & !TYPED) as usize).ok()?;
        Some(self.cell(self.range().start + found))
    }

    /// Its cells with spaces between them.
    pub fn text(self) -> String {
        self.cells().map(|cell| cell.text).collect::<Vec<_>>().join(" ")
    }

    /// Whether it has a number, and no text except perhaps a label at its start.
    pub fn is_data(self) -> bool {
        self.cells().skip(1).all(|cell| !cell.is_text()) && self.cells().any(|cell| is_numeric(cell.text))
    }

    /// Whether at least half of its cells are numbers, as in a row of data with a slip in it.
    pub fn is_mostly_numeric(self) -> bool {
        2 * self.cells().filter(|cell| !cell.is_text()).count() >= self.cells().len()
    }

    fn range(self) -> std::ops::Range<usize> {
        let start = self.index.checked_sub(1).map_or(0, |before| self.grid.rows[before].end);
        start as usize..self.grid.rows[self.index].end as usize
    }

    fn cell(self, index: usize) -> Cell<'a> {
        let Grid { cells, text, blocks, .. } = self.grid;
        let start = index.checked_sub(1).map_or(0, |before| cells[before].end);
        let Stored { column, end } = cells[index];
        let (typed, column) = (column & TYPED != 0, (column & !TYPED) as usize);
        let block = blocks[..blocks.partition_point(|block| block.0 <= column)].last();
        Cell {
            text: &text[start as usize..end as usize],
            line: self.line() + block.map_or(0, |block| block.1),
            column,
            typed,
        }
    }
}

impl Cell<'_> {
    pub fn place(self) -> Place {
        Place::new(self.line, self.column + 1)
    }

    /// Whether it is neither a number nor something that stands for one, such as NaN.
    pub fn is_text(self) -> bool {
        !is_numeric(self.text) && !literal::is_false_number(self.text) && !literal::is_elision(self.text)
    }

    /// A label's name. R prints the positions of an unnamed matrix as `[,1]` and `[1,]`.
    pub fn name(self) -> String {
        let inside = self.text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let position = inside.and_then(|inside| inside.strip_prefix(',').or(inside.strip_suffix(',')));
        position.unwrap_or(self.text).into()
    }

    pub fn is_integer(self) -> bool {
        literal::count(self.text.strip_prefix('-').unwrap_or(self.text)).is_some()
    }
}
