//! Sparse matrices, whose size follows their entries and never the number of states.

use std::ops::Range;

use crate::check::fault::Result;
use crate::check::meter::Meter;
use crate::check::number::Number;
pub(in crate::check) use crate::check::shape::Position;
use crate::check::shape::{Line, Size};

/// The nonzero entries, row by row. An entry is known by its index in `columns` and `values`.
pub struct Matrix {
    /// The number of rows.
    pub states: u32,
    /// The number of columns.
    pub width: u32,
    /// The nonzero rows, ascending. A row's place in this list is its slot.
    pub rows: Vec<u32>,
    /// The entries of slot i run from `starts[i]` to `starts[i + 1]`.
    starts: Vec<usize>,
    pub columns: Vec<u32>,
    pub values: Vec<Number>,
}

impl Matrix {
    pub fn new(size: impl Into<Size>) -> Self {
        let Size { rows: states, columns: width } = size.into();
        Self { states, width, rows: Vec::new(), starts: vec![0], columns: Vec::new(), values: Vec::new() }
    }

    /// The matrix of some values that ascend by position.
    pub fn collect(
        size: impl Into<Size>,
        values: impl Iterator<Item = Result<(Position, Number)>>,
    ) -> Result<Self> {
        let mut matrix = Self::new(size);
        for entry in values {
            let (position, value) = entry?;
            if !value.is_zero() {
                matrix.push(position, value);
            }
        }
        Ok(matrix)
    }

    pub fn size(&self) -> Size {
        Size { rows: self.states, columns: self.width }
    }

    /// Appends a nonzero entry, which lies after all others.
    #[inline]
    pub fn push(&mut self, position: Position, value: Number) {
        *self.append(position) = value;
    }

    /// The same, where the caller then sets the value.
    #[inline(always)]
    pub fn append(&mut self, (row, column): Position) -> &mut Number {
        if self.rows.last() != Some(&row) {
            self.rows.push(row);
            self.starts.push(0);
        }
        self.columns.push(column);
        self.starts[self.rows.len()] = self.columns.len();
        self.values.push_mut(Number::ZERO)
    }

    #[inline]
    pub fn span(&self, slot: usize) -> Range<usize> {
        self.starts[slot]..self.starts[slot + 1]
    }

    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.rows.len()).map(|slot| self.span(slot))
    }

    pub fn has_zero_row(&self) -> bool {
        self.rows.len() < self.states as usize
    }

    #[inline]
    pub fn slot(&self, row: u32) -> Option<usize> {
        locate(&self.rows, self.states, row)
    }

    #[inline(always)]
    pub fn entry(&self, span: Range<usize>, column: u32) -> Option<usize> {
        Some(span.start + locate(&self.columns[span], self.width, column)?)
    }

    #[inline(always)]
    pub fn find(&self, (row, column): Position) -> Option<usize> {
        self.entry(self.span(self.slot(row)?), column)
    }

    /// The nonzero values of a line. Those of a column take a search in each row.
    pub fn line(&self, line: Line) -> Vec<&Number> {
        match line {
            Line::Row(row) => self.slot(row).iter().flat_map(|&slot| &self.values[self.span(slot)]).collect(),
            Line::Column(column) => {
                self.spans().filter_map(|span| Some(&self.values[self.entry(span, column)?])).collect()
            }
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (Position, &Number)> {
        self.rows.iter().zip(self.spans()).flat_map(move |(&row, span)| {
            span.map(move |entry| ((row, self.columns[entry]), &self.values[entry]))
        })
    }

    pub fn copied(&self) -> impl Iterator<Item = Result<(Position, Number)>> {
        self.entries().map(|(position, value)| Ok((position, value.clone())))
    }

    /// The entries in real units, where the values are in units of 1/scale.
    pub fn unscaled(
        &self,
        scale: &Number,
        meter: &Meter,
    ) -> impl Iterator<Item = Result<(Position, Number)>> {
        self.entries().map(|(position, value)| Ok((position, meter.divide(value, scale)?)))
    }

    /// The number of entries in each column. Callers have at least n entries, so the file has paid for n counters.
    pub fn column_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.width as usize];
        for &column in &self.columns {
            counts[column as usize] += 1;
        }
        counts
    }
}

/// Finds a number in an ascending list of some of the first `all`. It can sit before its own index only by as many
/// places as the list lacks numbers.
#[inline(always)]
fn locate(list: &[u32], all: u32, wanted: u32) -> Option<usize> {
    let (index, lacking) = (wanted as usize, all as usize - list.len());
    if lacking == 0 {
        return (wanted < all).then_some(index);
    }
    let first = index.saturating_sub(lacking);
    Some(first + list.get(first..list.len().min(index + 1))?.binary_search(&wanted).ok()?)
}

/// Visits, in order, each position that either list has, with both values. The lists ascend by position.
pub fn side_by_side(
    mut left: impl Iterator<Item = Result<(Position, Number)>>,
    mut right: impl Iterator<Item = Result<(Position, Number)>>,
    mut visit: impl FnMut(Position, &Number, &Number) -> Result,
) -> Result {
    let (mut a, mut b) = (left.next().transpose()?, right.next().transpose()?);
    while let Some(position) = a.iter().chain(&b).map(|(position, _)| *position).min() {
        let (x, y) = (a.as_ref().filter(|x| x.0 == position), b.as_ref().filter(|y| y.0 == position));
        visit(position, x.map_or(&Number::ZERO, |x| &x.1), y.map_or(&Number::ZERO, |y| &y.1))?;
        if x.is_some() {
            a = left.next().transpose()?;
        }
        if y.is_some() {
            b = right.next().transpose()?;
        }
    }
    Ok(())
}
