//! The layout of a table whose rows and columns are different things.
//!
//! No square shape proves that numbers are labels, and no labels match. So labels are text, or stand under a blank
//! corner, and numbers that count like labels are refused.

use super::grid::{Cell, Grid, Row};
use super::layout::{Layout, span_of_numbers};
use super::pairs::may_be_numbered_pairs;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::read::matrices::labels::{are_distinct, numbering};
use crate::read::options::Labels;
use crate::read::tokens::decimal::is_nearly_numeric;
use crate::read::tokens::literal;

pub(super) fn layout(grid: &Grid, given: Option<Labels>) -> Result<Layout<'_>, Error> {
    let rows: Vec<Row> = grid.rows().collect();
    let (mut first, mut last, has_values) = span_of_numbers(grid, &rows)?;
    // A header whose labels are partly numbers shows itself by its blank corner.
    let (left, width) = (rows[last].first().column, rows[last].width());
    let has_slip = |row: &Row| {
        given.is_none()
            && row.width() == width
            && row.cells().skip(1).any(|cell| !cell.is_text() || is_slip(cell))
    };
    let may_be_values = |row: &Row| (has_values(row) || has_slip(row)) && row.first().column <= left;
    first -= rows[..first].iter().rev().take_while(|row| may_be_values(row)).count();
    last += rows[last + 1..].iter().take_while(|row| has_slip(row)).count();
    let mut layout = Layout::spanning(rows[first..=last].to_vec());
    let above =
        rows[..first].iter().rposition(|row| row.cells().len() > 1 || row.first().column > layout.left);
    let header = above.or(first.checked_sub(1)).filter(|&above| {
        let (count, span) = (rows[above].cells().len(), layout.right - layout.left);
        let counted = count > 1
            && rows[above].width() < span
            && layout.side().is_some_and(|side| numbering(&side).is_some());
        let labelled = layout.texts_beside() > 0 || rows[above].first().column > layout.left || counted;
        !matches!(given, Some(Labels::None | Labels::Beside))
            && !layout.has_short_header()
            && (count == span || (labelled && count + 1 == span))
    });
    if let Some(header) = header {
        // A row of blanks has only its label, as a title has.
        let is_blank_row = |row: &&Row| {
            row.cells().len() == 1 && row.first().column == layout.left && row.width() >= layout.right
        };
        let has_blanks = layout.body.iter().any(|row| row.cells().len() < layout.right - layout.left);
        let next = rows.get(last + 1).filter(|row| row.line() == rows[last].line() + 1);
        if let Some(row) =
            rows[header + 1..first].iter().chain(next).find(is_blank_row).filter(|_| has_blanks)
        {
            let cause = "this may be a remark, or a row whose cells are all blank";
            return Err(Error::new("ambiguous", cause)
                .advise("write a 0 in it, or remove it")
                .at(row.place()));
        }
        layout = layout.under(rows[header]);
    }
    let labels = given.map_or_else(|| guess(&layout), Ok)?;
    let layout = layout.labelled(labels)?;
    // A separator too many would add a column of blanks.
    let has_blanks = layout.body.iter().any(|row| row.cells().len() < layout.right - layout.left);
    let mut rows = layout.header.iter().filter(|_| !layout.beside).chain(&layout.body);
    match rows.find(|row| has_blanks && row.width() != layout.body[0].width()) {
        Some(row) => {
            Err(Error::new("ragged", format!("this row and {} differ in length", layout.body[0].place()))
                .at(row.place()))
        }
        None => Ok(layout),
    }
}

fn guess(layout: &Layout) -> Result<Labels, Error> {
    let (top, rows, span) =
        (layout.header.unwrap_or(layout.body[0]), layout.body.len(), layout.right - layout.left);
    let doubt = |what: &str, yes: &str, no: &str| {
        let way_out = advice!("pass {} or {}", setting("labels").to(yes), setting("labels").to(no));
        Err(Error::new("ambiguous", format!("the first {what} may be labels or values"))
            .advise(way_out)
            .at(top.place()))
    };
    if may_be_numbered_pairs(&layout.body) {
        let labels = setting("labels").to(if layout.header.is_some() { "above" } else { "none" });
        let way_out =
            advice!("pass {} for a list, or {} for a matrix", setting("format").to("edges"), labels);
        return Err(
            Error::new("ambiguous", "each row may be two numbers of a pair with its weight").advise(way_out)
        );
    }
    let side: Vec<Cell> = layout.body.iter().filter_map(|row| row.get(layout.left)).collect();
    let named = |side: &[Cell]| {
        2 * side.iter().filter(|cell| cell.is_text()).count() > side.len()
            && (side.len() > 1 || !is_slip(side[0]))
    };
    let cornerless = top.cells().len() + 1 == span
        && (top.first().column > layout.left || top.width() < layout.body[rows - 1].width());
    if layout.header.is_some() {
        return match () {
            () if named(&side) || (cornerless && top.first().column > layout.left) => Ok(Labels::Both),
            () if cornerless && stand_out(&side, layout.values(0, 1), true) => Ok(Labels::Both),
            () if cornerless => doubt("column", "both", "none"),
            () if side.len() == rows
                && span > 1
                && stand_out(&side, layout.values(0, 1), rows + 1 == span) =>
            {
                doubt("column", "both", "above")
            }
            () => Ok(Labels::Above),
        };
    }
    if cornerless && rows > 1 && side.len() + usize::from(top.first().column > layout.left) == rows {
        let side = &side[side.len() + 1 - rows..];
        let names = |cells: &mut dyn Iterator<Item = Cell>| cells.map(Cell::name).collect::<Vec<_>>();
        let (above, beside) = (names(&mut top.cells()), names(&mut side.iter().copied()));
        let whole = top.cells().chain(side.iter().copied()).all(Cell::is_integer);
        let full = layout.values(1, 1).count() == (rows - 1) * (span - 1);
        let counted = numbering(&above).is_some() && numbering(&beside).is_some();
        if top.first().is_text() && top.first().column == layout.left {
            return Ok(Labels::Beside);
        }
        let distinct = are_distinct(&above) && are_distinct(&beside);
        let fractional = layout.values(1, 1).any(|cell| !cell.is_integer());
        if (named(side) && (top.first().column > layout.left || top.cells().all(Cell::is_integer)))
            || (distinct && whole && ((counted && full && rows + span > 4) || fractional))
        {
            return Ok(Labels::Both);
        } else if distinct && (counted || full) {
            return doubt("row and column", "both", "none");
        }
    }
    let beside = named(&side) && side.len() == rows;
    let start = usize::from(beside);
    let first_row: Vec<Cell> = top.cells().skip(start).collect();
    if rows > 1
        && first_row.len() + start == span
        && stand_out(&first_row, layout.values(1, start), rows + start == span + 1)
        && (rows + start != span || layout.values(1, start).any(|cell| !cell.is_integer()))
    {
        return if beside { doubt("row", "both", "beside") } else { doubt("row", "above", "none") };
    }
    if beside {
        return Ok(Labels::Beside);
    }
    let is_square = rows == span;
    if side.len() == rows
        && span > 1
        && stand_out(&side, layout.values(0, 1), rows + 1 == span)
        && (!is_square || rows > 3 && layout.values(0, 1).all(|cell| !cell.is_integer()))
    {
        return doubt("column", "beside", "none");
    }
    Ok(Labels::None)
}

/// Text that is more likely a mistyped number than a name such as `p1`.
fn is_slip(cell: Cell) -> bool {
    is_nearly_numeric(cell.text) && (cell.text.contains('.') || !cell.text.starts_with(char::is_alphabetic))
}

/// Whether numbers rise one by one, as labels do, more surely than chance would make values rise.
fn stand_out<'a>(cells: &[Cell], mut values: impl Iterator<Item = Cell<'a>>, rest_is_square: bool) -> bool {
    let numbers: Option<Vec<u64>> = cells.iter().map(|cell| literal::count(cell.text)).collect();
    let rising =
        numbers.is_some_and(|numbers| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])));
    rising
        && match cells.len() {
            0 | 1 => false,
            2 => rest_is_square && values.all(|cell| !cell.is_integer()),
            3 => values.any(|cell| !cell.is_integer()),
            _ => true,
        }
}
