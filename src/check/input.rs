//! Ties a decomposition to the user's input: the same states, the same symbols, the same matrices.

use std::collections::BTreeMap;

use super::flaw::{Result, Stop, code, ensure, flaw};
use super::matrix::{Position, side_by_side};
use super::meter::Meter;
use super::number::Number;
use super::shape::{Names, Size};
use super::show;
use crate::error::Error;
use crate::read::{Entry, Input, Table};

/// For a decomposition whose states are both its rows and its columns.
pub(super) fn confirm_states(states: usize, names: Option<&[String]>, input: &Input) -> Result {
    let names = names.unwrap_or_default();
    let size = u32::try_from(states).unwrap_or(u32::MAX).into();
    if input.rectangular {
        return confirm_shape(size, Names { rows: names, columns: names }, input);
    }
    confirm_lines("state", (states, names), (input.states, Names::of(input).rows))
}

/// For a decomposition whose rows and columns are different things.
pub(super) fn confirm_shape(size: Size, names: Names, input: &Input) -> Result {
    let expected = Names::of(input);
    confirm_lines("row", (size.rows as usize, names.rows), (input.states, expected.rows))?;
    confirm_lines("column", (size.columns as usize, names.columns), (input.columns, expected.columns))
}

/// Each side has a count, and either that many names or none.
fn confirm_lines(noun: &str, (count, names): (usize, &[String]), input: (usize, &[String])) -> Result {
    ensure(
        count == input.0,
        flaw!(STATES_DIFFER, "the decomposition has {count} {noun}s, the input has {}", input.0),
    )?;
    for (number, (name, expected)) in (1_u64..).zip(names.iter().zip(input.1)) {
        ensure(
            name == expected,
            flaw!(
                STATES_DIFFER,
                "{noun} {number} is {} in the decomposition and {} in the input",
                show::text(name),
                show::text(expected)
            ),
        )?;
    }
    Ok(())
}

/// The place of each of the input's symbols, by name.
pub(super) fn symbols_by_name(input: &Input) -> BTreeMap<&str, usize> {
    input.tables.iter().enumerate().map(|(index, table)| (table.name.as_str(), index)).collect()
}

/// The input's table for each name: equal names pair first, then unnamed tables in order.
pub(super) fn pair_symbols(names: &[&str], input: &Input) -> Result<Vec<usize>> {
    let mut unpaired = symbols_by_name(input);
    let by_name: Vec<Option<usize>> = names.iter().map(|name| unpaired.remove(name)).collect();
    let mut rest: Vec<usize> = unpaired.into_values().collect();
    rest.sort_unstable();
    let (named, unnamed): (Vec<usize>, Vec<usize>) =
        rest.iter().partition(|&&index| input.tables[index].named);
    let mut unnamed = unnamed.into_iter();
    let mut pairs = Vec::new();
    for (name, index) in names.iter().zip(by_name) {
        pairs
            .push(index.or_else(|| unnamed.next()).ok_or_else(|| not_in_the_input().at(show::symbol(name)))?);
    }
    if let Some(index) = named.into_iter().chain(unnamed).next() {
        return Err(left_out(&input.tables[index].name));
    }
    Ok(pairs)
}

pub(super) fn left_out(name: &str) -> Stop {
    Stop::flaw(code::SYMBOLS_DIFFER, "the input has it, but the decomposition leaves it out")
        .at(show::symbol(name))
}

pub(super) fn not_in_the_input() -> Stop {
    Stop::flaw(code::SYMBOLS_DIFFER, "the input has no such symbol")
}

/// The values of one of the input's tables by ascending position, normalized if the input says so.
/// Literals at one position add up, perhaps to zero.
pub(super) fn values(
    input: &Input,
    table: &Table,
    meter: &Meter,
) -> impl Iterator<Item = Result<(Position, Number)>> {
    let (normalize, mut rows) = (input.normalize, table.entries.chunk_by(|a, b| a.row == b.row));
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

fn same_position(a: &Entry, b: &Entry) -> bool {
    (a.row, a.column) == (b.row, b.column)
}

#[inline]
fn sum(entries: &[Entry], table: &Table, meter: &Meter) -> Result<Number> {
    let mut sum = meter.literal(table.literal(&entries[0]))?;
    for entry in &entries[1..] {
        sum = meter.add(&sum, &meter.literal(table.literal(entry))?)?;
    }
    Ok(sum)
}

/// The sum of a row if that is positive, and 1 for a zero row. Any other row cannot be normalized.
fn row_divisor(row: &[Entry], table: &Table, meter: &Meter) -> Result<Number> {
    let divisor = sum(row, table, meter)?;
    if divisor.is_positive() {
        return Ok(divisor);
    }
    for entries in row.chunk_by(same_position) {
        if !sum(entries, table, meter)?.is_zero() {
            let cause = format!("row {} cannot be normalized: its sum is not positive", row[0].row + 1);
            return Err(Error::new("negative_entry", cause).at(table.place(&entries[0])).into());
        }
    }
    Ok(Number::ONE)
}

/// Confirms that the matrix which a decomposition carries is exactly the user's.
pub(super) fn confirm_matrix(
    carried: impl Iterator<Item = Result<(Position, Number)>>,
    input: &Input,
    table: &Table,
    meter: &Meter,
) -> Result {
    side_by_side(carried, values(input, table, meter), |position, carried, expected| {
        ensure(
            meter.equal(carried, expected)?,
            flaw!(
                at(position),
                MATRIX_DIFFERS,
                "the decomposition is about a matrix that has {}, but {} has {} ({})",
                show::number(carried, meter)?,
                show::text(&table.file),
                show::number(expected, meter)?,
                show::off_by(carried, expected, meter)?
            ),
        )
    })
}
