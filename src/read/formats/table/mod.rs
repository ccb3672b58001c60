//! Cells in rows and columns, from text or from a sheet: a matrix or a list of edges.

mod decimal;
mod edges;
mod grid;
mod headings;
mod layout;
mod lookalikes;
mod matrix;
mod pairs;
mod rectangle;
mod split;
mod totals;
mod wrapped;

pub(super) use grid::Grid;
pub(super) use pairs::refuse_headings_of_pairs;
pub(super) use split::split;
pub(super) use totals::refuse_totals;

use self::edges::Header;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::read::matrices::builder::Builder;
use crate::read::options::Format;
use crate::read::tokens::decimal::is_nearly_numeric;
use crate::read::{Input, Options};

/// Whether a grid has numbers, formulas or edges, which a sheet of notes has not.
pub(super) fn has_content(grid: &Grid) -> bool {
    let computes = |row: grid::Row| row.cells().any(|cell| cell.text.starts_with('='));
    grid.rows().any(|row| row.is_data() || row.is_mostly_numeric() || computes(row))
        || pairs::header(grid).is_some()
        || pairs::are_named_pairs(grid)
}

/// Reads a grid as what its header or `--format` says it is. `name` is for a matrix's symbol.
pub(super) fn read(
    grid: &Grid,
    name: Option<&str>,
    mut builder: Builder,
    options: &Options,
) -> Result<(Input, Format), Error> {
    grid.notes.iter().for_each(|note| builder.note(note));
    builder.account = grid.account.clone();
    if !grid.blocks.is_empty() {
        builder.guess(format!("{} wrapped blocks joined", grid.blocks.len()));
    }
    match list_header(grid, options)? {
        Some(header) => Ok((edges::read(grid, header, name, builder, options)?, Format::Edges)),
        None => Ok((matrix::read(grid, name, builder, options)?, Format::Table)),
    }
}

/// `None` if the grid is a matrix.
fn list_header(grid: &Grid, options: &Options) -> Result<Option<Header>, Error> {
    let forced = options.format.as_deref().map(Format::named).transpose()? == Some(Format::Edges);
    if options.labels.is_some() && !forced {
        return Ok(None);
    }
    let known =
        pairs::header(grid).map(Header::Telling).or_else(|| pairs::triple_header(grid).map(Header::Other));
    if known.is_some() {
        return Ok(known);
    }
    let weighted = pairs::weighted_header(grid, options.rectangular);
    if !(forced || weighted.is_some() || pairs::are_named_pairs(grid)) {
        return Ok(None);
    }
    if !forced && !options.rectangular {
        let way_out = advice!(
            "pass {} if each is a source, a target and a weight, or {} if the two columns name different things",
            setting("format").to("edges"),
            setting("rule").to("lottery")
        );
        return Err(Error::new(
            "ambiguous",
            "the rows look like pairs, but no header says from where to where",
        )
        .advise(way_out));
    }
    // The header is the last row of names before the first weight.
    let weighs = |row: grid::Row| {
        let indexed = pairs::triple(row).filter(|_| pairs::is_named_pair(row)).map(|[.., weight]| weight);
        indexed.or(row.cells().nth(2)).is_some_and(|cell| !cell.is_text() || is_nearly_numeric(cell.text))
    };
    let above = grid.rows().position(weighs).and_then(|first| first.checked_sub(1));
    let header =
        weighted.or(above.filter(|&above| grid.rows().nth(above).is_some_and(|row| row.cells().len() > 2)));
    Ok(Some(header.map_or(Header::None, Header::Other)))
}
