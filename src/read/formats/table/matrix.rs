//! A grid as one matrix.

use super::decimal;
use super::grid::{Cell, Grid};
use super::layout::Layout;
use super::rectangle;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::{counted, quote};
use crate::read::matrices::builder::Builder;
use crate::read::matrices::labels;
use crate::read::options::{Decimal, Labels};
use crate::read::tokens::literal;
use crate::read::tokens::place::Placing;
use crate::read::{Input, Options};

pub(super) fn read(
    grid: &Grid,
    name: Option<&str>,
    mut builder: Builder,
    options: &Options,
) -> Result<Input, Error> {
    if let Some(cell) = grid
        .rows()
        .filter(|row| row.cells().len() > 2)
        .flat_map(|row| row.cells())
        .find(|cell| literal::is_elision(cell.text))
    {
        return Err(literal::refusal(cell.text).at(grid.describe(cell)));
    }
    let mut layout = match builder.rectangular {
        true => rectangle::layout(grid, options.labels)?,
        false => Layout::square(grid, options.labels)?,
    };
    if include_blank_columns(&mut layout) {
        builder.guess("a blank column read as zeros");
    }
    let used: Vec<usize> = layout.header.iter().chain(&layout.body).map(|row| row.line()).collect();
    grid.pass_over_the_rest(&used, &mut builder.account)?;
    if layout.by_shape {
        builder.account.confirm_no_row_is_lost()?;
    }
    // A formula that was never computed is no label.
    let is_formula = |cell: &Cell| cell.text.starts_with('=') && matches!(grid.placing, Placing::Cell(_));
    let labels =
        layout.header.iter().flat_map(|row| row.cells()).chain(layout.body.iter().map(|row| row.first()));
    for cell in labels.filter(is_formula) {
        decimal::spelling(grid, cell, Decimal::Point)?;
    }
    let start = layout.left + usize::from(layout.beside);
    let values = |row: &'_ super::grid::Row<'_>| row.cells().filter(move |cell| cell.column >= start).count();
    let cells = || layout.body.iter().flat_map(|row| row.cells()).filter(|cell| cell.column >= start);
    let size = [layout.body.len(), layout.right.saturating_sub(start)];
    let (above, beside) = (names_above(&layout, start), names_beside(&layout));
    if options.labels.is_none() {
        above.iter().chain(&beside).flatten().try_for_each(|names| labels::refuse_totals(names))?;
    }
    even_rows(&layout, start)?;
    let mark = options.decimal.map_or_else(|| decimal::detect(grid, cells()), Ok)?;
    if let Err(error) = builder.admit_shape(size.map(|count| count as u64)) {
        // Text among the values is the likelier cause, and so is a row of formulas that passed for text.
        for cell in grid.rows().flat_map(|row| row.cells()).filter(is_formula) {
            decimal::spelling(grid, cell, Decimal::Point)?;
        }
        return Err(match cells().find(|cell| cell.is_text()) {
            Some(cell) => literal::refusal(cell.text).at(grid.describe(cell)),
            None if error.code() == "limit" => error,
            None => advise_on_shape(name_the_unpaired(error, &above, &beside), &layout, options),
        });
    }

    let (above, beside) = (above?, beside?);
    let symbol = builder.symbol(name, grid.placing.clone())?;
    for (index, row) in (0..).zip(&layout.body) {
        for cell in row.cells().filter(|cell| cell.column >= start) {
            let position = (index, (cell.column - start) as u64);
            builder.push(symbol, position, &decimal::spelling(grid, cell, mark)?, cell.place())?;
        }
    }
    let guesses = [
        (above.is_some() && beside.is_some(), "labels above and beside"),
        (above.is_some() && beside.is_none(), "labels above"),
        (above.is_none() && beside.is_some(), "labels beside"),
        (mark == Decimal::Comma, "decimal commas"),
        (layout.body.iter().any(|row| values(row) < size[1]), "blank cells read as 0"),
    ];
    guesses.into_iter().filter(|(holds, _)| *holds).for_each(|(_, guess)| builder.guess(guess));
    builder.finish_labelled(
        size.map(|count| count as u64),
        [beside, above],
        options.labels == Some(Labels::Ordered),
    )
}

/// Names the column without a row, or the row without a column, if all other labels pair off.
fn name_the_unpaired(
    error: Error,
    above: &Result<Option<Vec<String>>, Error>,
    beside: &Result<Option<Vec<String>>, Error>,
) -> Error {
    let (Ok(Some(above)), Ok(Some(beside))) = (above, beside) else { return error };
    for (own, others, what) in [(above, beside, ["column", "row"]), (beside, above, ["row", "column"])] {
        if let (Ok(_), Err(name)) = (labels::positions(own, others), labels::positions(others, own)) {
            let example = if what[0] == "column" {
                ", with a 1 in its own column if the state is absorbing"
            } else {
                " of zeros"
            };
            let cause =
                format!("the {} {} has no {}; add a {}{example}", what[0], quote(name), what[1], what[1]);
            return error.advise(cause);
        }
    }
    error
}

/// Where blanks stand for 0, a first or last column may be all blank. The separators still show it.
fn include_blank_columns(layout: &mut Layout) -> bool {
    let width = layout.body.len() + usize::from(layout.beside);
    let span = layout.right - layout.left;
    let blanks = layout.body.iter().any(|row| row.cells().len() < span);
    let fits = layout.body.iter().all(|row| row.width() == width) && !(layout.beside && layout.left > 0);
    let include = layout.header.is_none() && span < width && blanks && fits;
    if include {
        (layout.left, layout.right) = (0, width);
    }
    include
}

/// A row of text must reach the last column, if only with separators.
fn even_rows(layout: &Layout, start: usize) -> Result<(), Error> {
    let Some(short) = layout.body.iter().find(|row| row.width() < layout.right) else { return Ok(()) };
    let length = |width: usize| counted(width.saturating_sub(start), "value");
    let longest =
        layout.header.iter().chain(&layout.body).find(|row| row.right() == layout.right).unwrap_or(short);
    // Blame the row that differs from most.
    let most_are_short =
        2 * layout.body.iter().filter(|row| row.width() < layout.right).count() > layout.body.len();
    let (odd, other) = if most_are_short { (longest, short) } else { (short, longest) };
    let [own, others] = [odd, other].map(|row| length(row.width().min(layout.right)));
    Err(Error::new("ragged", format!("this row has {own}, but {} has {others}", other.place()))
        .at(odd.place()))
}

fn names_above(layout: &Layout, start: usize) -> Result<Option<Vec<String>>, Error> {
    let Some(header) = layout.header else { return Ok(None) };
    let columns = layout.right.saturating_sub(start);
    // R and pandas leave out the corner, and then the labels stand one cell early.
    let early = layout.beside
        && header.cells().len() == columns
        && header.right() < layout.right
        && header.width() < layout.body[0].width();
    let names: Vec<_> = header.cells().filter(|cell| early || cell.column >= start).map(Cell::name).collect();
    if names.len() != columns {
        let cause = format!("there are {} for {}", counted(names.len(), "label"), counted(columns, "column"));
        return Err(Error::new("label_mismatch", cause)
            .advise(advice!(
                "if this is a title, pass {} or {}",
                setting("labels").to("none"),
                setting("labels").to("beside")
            ))
            .at(header.place()));
    }
    Ok(Some(names))
}

fn names_beside(layout: &Layout) -> Result<Option<Vec<String>>, Error> {
    let name = |row: &super::grid::Row| {
        let missing = || Error::new("label_mismatch", "this row has no label").at(row.place());
        row.get(layout.left).map(Cell::name).ok_or_else(missing)
    };
    layout.beside.then(|| layout.body.iter().map(name).collect()).transpose()
}

fn advise_on_shape(error: Error, layout: &Layout, options: &Options) -> Error {
    let (rows, span) = (layout.body.len(), layout.right - layout.left);
    let columns = span.saturating_sub(usize::from(layout.beside));
    let headed = layout.header.is_some();
    let both = |single| if headed || layout.beside { "both" } else { single };
    let gap = layout.body.windows(2).any(|pair| pair[1].line() > pair[0].line() + 1);
    let are_labels = |cells: Vec<Cell>| {
        cells.iter().all(|cell| cell.is_integer())
            && labels::are_distinct(&cells.into_iter().map(Cell::name).collect::<Vec<_>>())
    };
    if options.labels.is_some() {
        error
    } else if rows < columns && gap {
        error.advise("a blank row is passed over, so write a 0 in a row that has no transitions")
    } else if columns == rows + 1
        && !layout.beside
        && are_labels(layout.body.iter().map(|row| row.first()).collect())
    {
        error.advise(advice!(
            "if the first column holds labels, pass {}",
            setting("labels").to(both("beside"))
        ))
    } else if rows == columns + 1 && !headed && are_labels(layout.body[0].cells().collect()) {
        error.advise(advice!("if the first row holds labels, pass {}", setting("labels").to(both("above"))))
    } else if span == 3 && rows > 3 && layout.body.iter().all(|row| row.cells().take(2).all(Cell::is_integer))
    {
        error.advise(advice!(
            "if each row is a source, a target and a weight, pass {}",
            setting("format").to("edges")
        ))
    } else {
        error
    }
}
