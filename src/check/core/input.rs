//! Whether a decomposition is about the user's input: the same rows and columns, symbols and matrices.

use std::collections::BTreeMap;

use super::matrix::side_by_side;
use crate::check::fault::{Fault, Place, Result, Stop, require};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::{Names, Position, Size};
use crate::error::Error;
use crate::read::{Entry, Input, Table};

/// For a decomposition whose states are both its rows and its columns.
pub fn confirm_states(states: usize, names: Option<&[String]>, input: &Input) -> Result {
    let (names, expected) = (names.unwrap_or_default(), Names::of(input));
    confirm_lines("state", (states, names), (input.states, expected.rows))?;
    confirm_lines("column", (states, names), (input.columns, expected.columns))
}

/// For a decomposition whose rows and columns are different things.
pub fn confirm_shape(size: Size, names: Names, input: &Input) -> Result {
    let expected = Names::of(input);
    confirm_lines("row", (size.rows as usize, names.rows), (input.states, expected.rows))?;
    confirm_lines("column", (size.columns as usize, names.columns), (input.columns, expected.columns))
}

/// Each side has a count, and either that many names or none.
fn confirm_lines(
    noun: &'static str,
    (count, names): (usize, &[String]),
    input: (usize, &[String]),
) -> Result {
    require(count == input.0, || Fault::CountDiffers { noun, count, expected: input.0 })?;
    for (index, (name, expected)) in names.iter().zip(input.1).enumerate() {
        require(name == expected, || Fault::NameDiffers {
            noun,
            index,
            name: name.clone(),
            expected: expected.clone(),
        })?;
    }
    Ok(())
}

/// The index of each of the input's tables, by name.
pub fn symbols_by_name(input: &Input) -> BTreeMap<&str, usize> {
    input.tables.iter().enumerate().map(|(index, table)| (table.name.as_str(), index)).collect()
}

/// The input's table for each name: equal names pair first, then unnamed tables in order.
pub fn pair_symbols(names: &[&str], input: &Input) -> Result<Vec<usize>> {
    let mut unpaired = symbols_by_name(input);
    let by_name: Vec<Option<usize>> = names.iter().map(|name| unpaired.remove(name)).collect();
    let mut rest: Vec<usize> = unpaired.into_values().collect();
    rest.sort_unstable();
    let (named, unnamed): (Vec<usize>, Vec<usize>) =
        rest.iter().partition(|&&index| input.tables[index].named);
    let mut unnamed = unnamed.into_iter();
    let mut pairs = Vec::new();
    for (name, index) in names.iter().zip(by_name) {
        let index = index.or_else(|| unnamed.next());
        pairs.push(index.ok_or_else(|| Fault::NotInTheInput.at(Place::Symbol(name)))?);
    }
    named
        .into_iter()
        .chain(unnamed)
        .next()
        .map_or(Ok(pairs), |index| Err(left_out(&input.tables[index].name)))
}

pub fn left_out(name: &str) -> Stop {
    Fault::LeftOut.at(Place::Symbol(name))
}

/// Confirms that the matrix which a decomposition carries is exactly one of the input's.
pub fn confirm_matrix(
    carried: impl Iterator<Item = Result<(Position, Number)>>,
    input: &Input,
    table: &Table,
    meter: &Meter,
) -> Result {
    confirm_values(carried, values(input, table, meter), table, meter)
}

pub(super) fn confirm_values(
    carried: impl Iterator<Item = Result<(Position, Number)>>,
    expected: impl Iterator<Item = Result<(Position, Number)>>,
    table: &Table,
    meter: &Meter,
) -> Result {
    side_by_side(carried, expected, |position, carried, expected| {
        require(meter.equal(carried, expected)?, || {
            let (carried, expected, file) = (carried.clone(), expected.clone(), table.file.clone());
            Fault::EntryDiffers { carried, expected, file, normalized_fits: false }.at(Place::Entry(position))
        })
    })
}

/// The values of one of the input's tables by ascending position, normalized if the input says so.
pub fn values(
    input: &Input,
    table: &Table,
    meter: &Meter,
) -> impl Iterator<Item = Result<(Position, Number)>> {
    table_values(table, input.normalize, meter)
}

pub(super) fn table_values(
    table: &Table,
    normalize: bool,
    meter: &Meter,
) -> impl Iterator<Item = Result<(Position, Number)>> {
    let mut rows = table.entries.chunk_by(|a, b| a.row == b.row);
    let (mut last_row, mut divisor) = (None, Number::ONE);
    table.entries.chunk_by(same_position).map(move |entries| {
        let (Entry { row, column, .. }, value) = (entries[0], sum(entries, table, meter)?);
        if !normalize {
            return Ok(((row, column), value));
        }
        if last_row.replace(row) != Some(row) {
            divisor = row_divisor(rows.next().unwrap_or(entries), table, meter)?;
        }
        Ok(((row, column), meter.divide(&value, &divisor)?))
    })
}

/// Literals at one position add up, perhaps to zero.
fn same_position(a: &Entry, b: &Entry) -> bool {
    (a.row, a.column) == (b.row, b.column)
}

#[inline(always)]
fn sum(entries: &[Entry], table: &Table, meter: &Meter) -> Result<Number> {
    let mut sum = meter.literal(table.literal(&entries[0]))?;
    for entry in &entries[1..] {
        sum = meter.add(&sum, &meter.literal(table.literal(entry))?)?;
    }
    Ok(sum)
}

/// The sum of a row if that is positive, and 1 for a zero row. Any other row is refused.
fn row_divisor(row: &[Entry], table: &Table, meter: &Meter) -> Result<Number> {
    let divisor = sum(row, table, meter)?;
    if divisor.is_positive() {
        return Ok(divisor);
    }
    for entries in row.chunk_by(same_position) {
        require(sum(entries, table, meter)?.is_zero(), || {
            let cause = format!("row {} cannot be normalized: its sum is not positive", row[0].row + 1);
            Error::new("negative_entry", cause).at(table.place(&entries[0]))
        })?;
    }
    Ok(Number::ONE)
}
