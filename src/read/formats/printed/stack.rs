//! Matrices of one size, given value by value and row by row.

use crate::error::Error;
use crate::phrase::counted;
use crate::read::Input;
use crate::read::matrices::builder::{Builder, CommonSize, ragged};
use crate::read::tokens::place::{Place, Placing};

pub(super) struct Stack<'a> {
    pub builder: Builder<'a>,
    size: CommonSize,
    symbol: usize,
    /// The rows of this matrix, once a block of its columns is complete.
    rows: Option<u64>,
    /// The columns in the complete blocks.
    pub columns: u64,
    /// The open block's width, and the position in it.
    width: Option<u64>,
    row: u64,
    column: u64,
}

impl<'a> Stack<'a> {
    pub fn new(builder: Builder<'a>) -> Self {
        Self {
            builder,
            size: CommonSize::default(),
            symbol: 0,
            rows: None,
            columns: 0,
            width: None,
            row: 0,
            column: 0,
        }
    }

    pub fn begin(&mut self, name: &str) -> Result<(), Error> {
        self.symbol = self.builder.symbol(Some(name), Placing::Line)?;
        Ok(())
    }

    pub fn value(&mut self, spelled: &str, line: usize) -> Result<(), Error> {
        self.column += 1;
        self.put((self.row, self.columns + self.column - 1), spelled, line)
    }

    /// Adds a value out of order. The caller vouches for the size with [`Stack::fit`].
    pub fn put(&mut self, position: (u64, u64), spelled: &str, line: usize) -> Result<(), Error> {
        self.builder.push(self.symbol, position, spelled, Place::new(line, 0))
    }

    /// Does nothing after no value.
    pub fn end_row(&mut self, line: usize) -> Result<(), Error> {
        let length = std::mem::take(&mut self.column);
        if length == 0 {
            return Ok(());
        }
        self.row += 1;
        match *self.width.get_or_insert(length) {
            width if width == length => Ok(()),
            width => Err(ragged(length as usize, width as usize).on_line(line)),
        }
    }

    /// The rows that follow continue those before to the right.
    pub fn end_block(&mut self, line: usize) -> Result<(), Error> {
        let Some(width) = self.width.take() else { return Ok(()) };
        self.columns += width;
        let height = std::mem::take(&mut self.row);
        match *self.rows.get_or_insert(height) {
            rows if rows == height => Ok(()),
            rows => {
                let cause = format!(
                    "the block that ends here has {}, but the first has {rows}",
                    counted(height as usize, "row")
                );
                Err(Error::new("ragged", cause).on_line(line))
            }
        }
    }

    pub fn end_matrix(&mut self, line: usize) -> Result<(), Error> {
        self.end_row(line)?;
        self.end_block(line)?;
        let (rows, columns) = (self.rows.take().unwrap_or(0), std::mem::take(&mut self.columns));
        self.fit(rows, columns, line)
    }

    /// Fails unless this is the size of the matrices so far, and a shape that is wanted.
    pub fn fit(&mut self, rows: u64, columns: u64, line: usize) -> Result<(), Error> {
        let size = [rows, columns];
        self.builder.admit_shape(size).and_then(|()| self.size.fit(size)).map_err(|error| error.on_line(line))
    }

    /// A lone matrix is called after its file, since its variable is so often `P` or `ans`.
    pub fn finish(mut self) -> Result<Input, Error> {
        self.builder.unname_lone_symbol();
        self.builder.finish_sized(self.size.get(), [None, None])
    }
}
