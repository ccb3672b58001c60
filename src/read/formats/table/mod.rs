//! Cells in rows and columns, from text or from a sheet: a matrix or a list of edges.

mod decimal;
mod edges;
mod grid;
mod labels;
mod layout;
mod matrix;
mod split;

pub(super) use grid::Grid;
pub(super) use split::split;

use crate::error::Error;
use crate::read::matrices::builder::Builder;
use crate::read::options::Format;
use crate::read::{Input, Options};

/// Whether a grid has numbers, formulas or edges, which a sheet of notes has not.
pub(super) fn has_content(grid: &Grid) -> bool {
    let computes = |row: grid::Row| row.cells().any(|cell| cell.text.starts_with('='));
    grid.rows().any(|row| row.is_data() || row.is_mostly_numeric() || computes(row))
        || edges::header(grid).is_some()
}

/// Reads a grid as what its header or `--format` says it is. `name` is for a matrix's symbol.
pub(super) fn read(
    grid: &Grid,
    name: Option<&str>,
    mut builder: Builder,
    options: &Options,
) -> Result<(Input, Format), Error> {
    grid.notes.iter().for_each(|note| builder.note(note));
    let forced = options.format.as_deref().map(Format::named).transpose()? == Some(Format::Edges);
    let header = edges::header(grid).filter(|_| forced || options.labels.is_none());
    if forced || header.is_some() {
        Ok((edges::read(grid, header, name, builder, options)?, Format::Edges))
    } else {
        Ok((matrix::read(grid, name, builder, options)?, Format::Table))
    }
}
