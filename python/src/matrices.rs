//! Matrices as the package passes them, to an [`Input`].

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use semidet::{Entries, Error, Input, Labels, Options, Value};

use crate::job::{BYTES_PER_ENTRY, UNBOUNDED};
use crate::refusal::{Refusal, Result};

/// A file or a matrix, with the symbol that the user gave it.
#[derive(FromPyObject)]
pub enum Part {
    Table(Option<String>, Table),
    File(Option<String>, PathBuf),
}

/// The size, the entries, and the names of the rows and of the columns.
#[derive(FromPyObject)]
pub struct Table([usize; 2], Vec<Block>, Option<Vec<String>>, Option<Vec<String>>);

/// Entries of one type, with their rows and their columns as `u32`. Without those they fill the matrix row by row.
#[derive(FromPyObject)]
struct Block(Values, Option<(PyBackedBytes, PyBackedBytes)>);

#[derive(FromPyObject)]
enum Values {
    /// NumPy's name for the type, and the values in the machine's byte order.
    Binary(String, PyBackedBytes),
    Text(Vec<String>),
}

/// About how many entries there are to read.
pub fn size(parts: &[Part]) -> usize {
    let of_block = |Block(values, _): &Block| match values {
        Values::Binary(_, bytes) => bytes.len() / size_of::<f64>(),
        Values::Text(texts) => texts.iter().map(|text| 1 + text.len() / BYTES_PER_ENTRY).sum(),
    };
    let of_part = |part: &Part| match part {
        Part::Table(_, Table([rows, columns], blocks, ..)) => {
            blocks.iter().map(of_block).fold(*rows.max(columns), usize::saturating_add)
        }
        Part::File(_, path) => file_size(path),
    };
    parts.iter().map(of_part).fold(0, usize::saturating_add)
}

/// About how many entries a file holds. A pipe may hold any number.
pub fn file_size(path: &Path) -> usize {
    let bytes = path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    bytes.and_then(|bytes| usize::try_from(bytes).ok()).map_or(UNBOUNDED, |bytes| bytes / BYTES_PER_ENTRY)
}

/// Refuses an option that would have no effect, since the user would take the result for another matrix's.
pub fn read(parts: Vec<Part>, options: &Options) -> Result<Input> {
    let Options { format, decimal, separator, select, .. } = options;
    let is_for_files = format.is_some() || decimal.is_some() || separator.is_some() || select.is_some();
    if is_for_files && !parts.iter().any(|part| matches!(part, Part::File(..))) {
        let cause = "format, decimal, separator and select say how to read a file, but the matrix is none";
        return Err(Refusal::new("bad_option", cause));
    }
    let inputs = parts.into_iter().map(|part| part.read(options)).collect::<Result<Vec<_>>>()?;
    Ok(Input::join(inputs, options)?)
}

impl Part {
    fn read(self, options: &Options) -> Result<Input> {
        match self {
            Self::File(None, path) => Ok(Input::from_paths(&[path], options)?),
            Self::File(Some(symbol), path) => Ok(Input::from_paths(&[path], options)?.named(&symbol)?),
            Self::Table(None, table) => table.read(None, options),
            Self::Table(Some(symbol), table) => table
                .read(Some(&symbol), options)
                .map_err(|refusal| refusal.at(&format!("symbol {symbol:?}: "))),
        }
    }
}

impl Table {
    fn read(self, symbol: Option<&str>, options: &Options) -> Result<Input> {
        let Self(size, blocks, row_names, column_names) = self;
        let mut entries = Entries::new(symbol, size, options)?;
        for Block(values, positions) in blocks {
            match positions {
                Some((rows, columns)) => values.push(indices(&rows).zip(indices(&columns)), &mut entries),
                None => {
                    let row = |row| (0..size[1]).map(move |column| (row, column));
                    values.push((0..size[0]).flat_map(row), &mut entries)
                }
            }?;
        }
        let row_names = row_names.filter(|_| !matches!(options.labels, Some(Labels::None | Labels::Above)));
        let column_names =
            column_names.filter(|_| !matches!(options.labels, Some(Labels::None | Labels::Beside)));
        Ok(entries.finish(row_names, column_names)?)
    }
}

impl Values {
    fn push(&self, positions: impl Iterator<Item = (usize, usize)>, entries: &mut Entries) -> Result<()> {
        let (dtype, bytes) = match self {
            Self::Binary(dtype, bytes) => (dtype.as_str(), bytes),
            Self::Text(texts) => {
                let mut placed = positions.zip(texts);
                return Ok(
                    placed.try_for_each(|((row, column), text)| entries.push(row, column, text.as_str()))?
                );
            }
        };
        Ok(match dtype {
            "f8" => push_binary(bytes, f64::from_ne_bytes, positions, entries),
            "f4" => push_binary(bytes, f32::from_ne_bytes, positions, entries),
            "f2" => push_binary(bytes, |bits| Value::Float16(u16::from_ne_bytes(bits)), positions, entries),
            "i8" => push_binary(bytes, i64::from_ne_bytes, positions, entries),
            "u8" => push_binary(bytes, u64::from_ne_bytes, positions, entries),
            _ => return Err(Refusal::new("internal", format!("there is no reader for the dtype {dtype}"))),
        }?)
    }
}

fn push_binary<const BYTES: usize, V: Into<Value<'static>>>(
    bytes: &[u8],
    decode: fn([u8; BYTES]) -> V,
    positions: impl Iterator<Item = (usize, usize)>,
    entries: &mut Entries,
) -> std::result::Result<(), Error> {
    let mut nonzeros = positions.zip(bytes.as_chunks().0).filter(|(_, bits)| **bits != [0; BYTES]);
    nonzeros.try_for_each(|((row, column), bits)| entries.push(row, column, decode(*bits)))
}

fn indices(bytes: &[u8]) -> impl Iterator<Item = usize> {
    bytes.as_chunks().0.iter().map(|&bits| u32::from_ne_bytes(bits) as usize)
}
