//! A grid as one matrix.

use super::decimal;
use super::grid::{Cell, Grid};
use super::headings::is_id;
use super::layout::Layout;
use super::lookalikes::may_be_ids;
use super::{rectangle, totals};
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
    let as_it_stands = flag(layout.header.is_some(), layout.beside);
    if options.labels.is_none() {
        let is_square = size[0] == size[1] && !builder.rectangular;
        for names in above.iter().chain(&beside).flatten() {
            totals::refuse_by_name(names, is_square, as_it_stands)?;
        }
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
            builder
                .push(symbol, position, &decimal::spelling(grid, cell, mark)?, cell.place())
                .map_err(|error| advise_on_text(error, cell, &layout, options))?;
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
    if builder.rectangular
        && options.labels.is_none()
        && as_it_stands == "none"
        && let Some(line) = rectangle::may_be_an_index(&layout)
    {
        builder.guess(format!("the first {line} read as values, though it looks like labels"));
    }
    let count = |names: &Option<Vec<String>>| names.as_deref().and_then(labels::numbering);
    let shifted = matches!((count(&above), count(&beside)), (Some(one), Some(other)) if one != other);
    let by_position = shifted && !builder.rectangular && has_default_index(grid, &layout);
    if by_position {
        builder.guess("rows matched to columns by position");
    }
    let ordered = by_position || options.labels == Some(Labels::Ordered);
    let input = builder.finish_labelled(size.map(|count| count as u64), [beside, above], ordered)?;
    if options.labels.is_none() {
        totals::refuse_by_sum(&input, as_it_stands)?;
    }
    Ok(input)
}

/// The value of `--labels` for labels on these sides.
fn flag(above: bool, beside: bool) -> &'static str {
    match (above, beside) {
        (true, true) => "both",
        (true, false) => "above",
        (false, true) => "beside",
        (false, false) => "none",
    }
}

/// Whether a program may have numbered one side by itself: R's `[1,]` and `[,1]`, or pandas' bare index under a
/// corner that names nothing. In a table of counts, 0, 1, 2 and 1, 2, 3 are four states.
fn has_default_index(grid: &Grid, layout: &Layout) -> bool {
    let Some(header) = layout.header else { return false };
    let corner = Some(header.first()).filter(|_| header.cells().len() == layout.right - layout.left);
    [header.first(), layout.body[0].first()].iter().any(|cell| cell.text.starts_with('['))
        || corner.map_or(!grid.labels_are_set_off, is_id)
}

/// Text in the first row of a rectangle that has no header may be that header.
#[cold]
fn advise_on_text(error: Error, cell: Cell, layout: &Layout, options: &Options) -> Error {
    let on_top = layout.header.is_none() && cell.line == layout.body[0].line() && layout.body.len() > 1;
    if !(options.rectangular && options.labels.is_none() && on_top && cell.is_text())
        || rectangle::is_slip(cell)
    {
        return error;
    }
    let labels = |value| setting("labels").to(value);
    error.advise(match layout.beside {
        true => advice!("if this row holds labels, pass {}", labels("both")),
        false => advice!("if this row holds labels, pass {} or {}", labels("above"), labels("both")),
    })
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
    if options.labels.is_some() {
        error
    } else if layout.beside
        && rows + 1 == columns
        && layout.header.is_some_and(|row| row.is_data() && row.first().is_text())
    {
        error.advise(advice!("if the first row holds values, pass {}", setting("labels").to("beside")))
    } else if rows < columns && gap {
        error.advise("a blank row is passed over, so write a 0 in a row that has no transitions")
    } else if columns == rows + 1
        && !layout.beside
        && may_be_ids(&layout.body.iter().map(|row| row.first()).collect::<Vec<_>>())
    {
        error.advise(advice!(
            "if the first column holds labels, pass {}",
            setting("labels").to(both("beside"))
        ))
    } else if rows == columns + 1 && !headed && may_be_ids(&layout.body[0].cells().collect::<Vec<_>>()) {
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
