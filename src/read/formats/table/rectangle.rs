//! The layout of a table whose rows and columns are different things.
//!
//! No square shape proves that numbers are labels, and no labels match. So labels are text, or their corner shows
//! them, and other numbers that look like labels are refused.

use super::grid::{Cell, Grid, Row};
use super::headings::{heads_labels, is_id, is_serial};
use super::layout::{Layout, span_of_numbers};
use super::lookalikes::{are_a_series, may_be_ids, names, rise, stand_apart, stand_out};
use super::pairs::may_be_pairs;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::quote;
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
        // R leaves a column of sums without a name. Such a header is refused later, and is no title.
        let lacks_a_label =
            (count > 1 && layout.texts_beside() > 0 && rows[above].first().column == layout.left + 1)
                || (count > 2 && count + 1 == span && rows[above].width() == span);
        !matches!(given, Some(Labels::None | Labels::Beside))
            && !layout.has_short_header()
            && (count == span || (labelled && count + 1 == span) || lacks_a_label)
    });
    if let Some(header) = header {
        layout = layout.under(rows[header]);
    }
    let labels = layout.without_axis_name(grid, given).map_or_else(|| guess(&layout), Ok)?;
    let layout = layout.labelled(labels)?;
    let has_blanks = layout.body.iter().any(|row| row.cells().len() < layout.right - layout.left);
    refuse_blank_rows(&layout, &rows, has_blanks)?;
    // A separator too many would add a column of blanks.
    let mut rows = layout.header.iter().filter(|_| !layout.beside).chain(&layout.body);
    match rows.find(|row| has_blanks && row.width() != layout.body[0].width()) {
        Some(row) => {
            Err(Error::new("ragged", format!("this row and {} differ in length", layout.body[0].place()))
                .at(row.place()))
        }
        None => Ok(layout),
    }
}

/// A first or last row of blanks has only its label, as a remark has. It is taken for a remark only if it is
/// two words longer than the labels, and no other cell is blank.
fn refuse_blank_rows(layout: &Layout, rows: &[Row], has_blanks: bool) -> Result<(), Error> {
    let (first, last) = (layout.body[0].line(), layout.body[layout.body.len() - 1].line());
    let most = |size: fn(&str) -> usize| layout.body.iter().map(|row| size(row.first().text)).max();
    let words = |text: &str| text.split([' ', ':']).count();
    let is_blank_row = |row: &&Row| {
        let (label, line) = (row.first().text, row.line());
        let inside = line == last + 1 || layout.header.is_some_and(|top| top.line() < line && line < first);
        // Without a header, this is where a title stands.
        let on_top = || layout.header.is_none() && line + 1 == first && Some(label.len()) <= most(str::len);
        (row.cells().len() == 1 && row.first().column == layout.left && row.width() >= layout.right)
            && (inside || on_top())
            && ((has_blanks && layout.header.is_some())
                || (layout.beside && Some(words(label) - 1) <= most(words)))
    };
    rows.iter().find(is_blank_row).map_or(Ok(()), |row| {
        let cause = "this may be a remark, or a row whose cells are all blank";
        Err(Error::new("ambiguous", cause).advise("write a 0 in it, or remove it").at(row.place()))
    })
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
    if may_be_pairs(layout.header, &layout.body) {
        let labels = match (layout.header.is_some(), span > 3 || layout.texts_beside() > 0) {
            (true, true) => "both",
            (true, false) => "above",
            (false, true) => "beside",
            (false, false) => "none",
        };
        let (list, matrix) = (setting("format").to("edges"), setting("labels").to(labels));
        let way_out = advice!("pass {} for a list with its weight last, or {} for a matrix", list, matrix);
        return Err(Error::new("ambiguous", "each row may be a pair with its weight").advise(way_out));
    }
    let side: Vec<Cell> = layout.body.iter().filter_map(|row| row.get(layout.left)).collect();
    let named = |side: &[Cell]| {
        2 * side.iter().filter(|cell| cell.is_text()).count() > side.len()
            && (side.len() > 1 || !is_slip(side[0]))
    };
    let cornerless = top.cells().len() + 1 == span
        && (top.first().column > layout.left || top.width() < layout.body[rows - 1].width());
    let (corner, rest) = (top.first(), top.cells().skip(1).collect::<Vec<_>>());
    if layout.header.is_some() {
        let is_whole =
            |name: &Cell| layout.body.iter().all(|row| row.get(name.column).is_some_and(Cell::is_integer));
        if let Some(name) = rest.iter().find(|&name| is_id(*name) && is_whole(name)) {
            let labels = setting("labels").to(if named(&side) { "both" } else { "above" });
            let way_out = advice!("move it to the left or remove it, or pass {} if it holds values", labels);
            let cause = format!("the column {} may hold labels", quote(name.text));
            return Err(Error::new("ambiguous", cause).advise(way_out).at(top.place()));
        }
        let ids = side.len() == rows && span > 1 && may_be_ids(&side);
        let serial = rest.iter().all(|cell| is_serial(cell.text));
        return match () {
            () if named(&side) || (cornerless && corner.column > layout.left) => Ok(Labels::Both),
            () if cornerless && (stand_out(&side, layout.values(0, 1), true) || (serial && span > 2)) => {
                Ok(Labels::Both)
            }
            () if cornerless => {
                let way_out = advice!("pass {}, or remove it if it is a title", setting("labels").to("both"));
                let cause = "this may be a title, or the header of a table with numbered rows";
                Err(Error::new("ambiguous", cause).advise(way_out).at(top.place()))
            }
            () if ids && (is_id(corner) || (heads_labels(corner) && serial)) => Ok(Labels::Both),
            () if side.len() == rows && span > 1 && heads_labels(corner) => doubt("column", "both", "above"),
            () if ids
                && (stand_out(&side, layout.values(0, 1), rows + 1 == span || !is_serial(corner.text))
                    || (!is_serial(corner.text)
                        && ((serial && span > 2) || stand_apart(&side, layout.values(0, 1))))) =>
            {
                doubt("column", "both", "above")
            }
            () => Ok(Labels::Above),
        };
    }
    // A pivot table has one word, in its corner.
    if rows > 1 && side.len() == rows && rest.len() + 1 == span && corner.is_text() && !is_slip(corner) {
        let ids = may_be_ids(&side[1..]);
        if ids && heads_labels(corner) && are_distinct(&names(&rest)) {
            return Ok(Labels::Both);
        } else if ids && may_be_ids(&rest) && span > 1 {
            return doubt("row", "both", "beside");
        }
    }
    if cornerless && rows > 1 && side.len() + usize::from(top.first().column > layout.left) == rows {
        let side = &side[side.len() + 1 - rows..];
        let (above, beside) = (names(&top.cells().collect::<Vec<_>>()), names(side));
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
    let is_header = || match beside {
        true => {
            (heads_labels(corner) && are_distinct(&names(&first_row)))
                || stand_out(&first_row, layout.values(1, 1), rows == span || span > 3)
                || stand_apart(&first_row, layout.values(1, 1))
        }
        false => {
            stand_out(&first_row, layout.values(1, 0), rows == span + 1 && (span < 3 || corner.text == "0"))
                && (rows != span || layout.values(1, 0).any(|cell| !cell.is_integer()))
        }
    };
    if rows > 1 && first_row.len() + start == span && is_header() {
        return if beside { doubt("row", "both", "beside") } else { doubt("row", "above", "none") };
    }
    if beside {
        return Ok(Labels::Beside);
    }
    let hints = if rows < 3 { rows + 1 == span } else { corner.text == "0" };
    if side.len() == rows
        && span > 1
        && (are_a_series(&side)
            || (rise(&side) && stand_apart(&side, layout.values(0, 1)))
            || (stand_out(&side, layout.values(0, 1), hints)
                && (rows != span || rows > 3 && layout.values(0, 1).all(|cell| !cell.is_integer()))))
    {
        return doubt("column", "beside", "none");
    }
    Ok(Labels::None)
}

/// For a table without labels: a first row or column that may be pandas' index, on too little evidence to refuse
/// it. It counts from 0 and some value cannot belong to the count, or it stands apart from the values.
pub(super) fn may_be_an_index(layout: &Layout) -> Option<&'static str> {
    let counts = |cells: Vec<Cell>, least: usize, (rows, columns)| {
        let is_past = |cell: Cell| literal::count(cell.text).is_none_or(|value| value > cells.len() as u64);
        let values = || layout.values(rows, columns);
        (cells.len() >= least && cells[0].text == "0" && rise(&cells) && values().any(is_past))
            || (cells.len() > 2 && values().next().is_some() && stand_apart(&cells, values()))
    };
    let least = if layout.body.len() < layout.right - layout.left { 2 } else { 3 };
    match () {
        () if counts(layout.body[0].cells().collect(), 3, (1, 0)) => Some("row"),
        () if counts(layout.body.iter().map(|row| row.first()).collect(), least, (0, 1)) => Some("column"),
        () => None,
    }
}

/// Text that is more likely a mistyped number than a name such as `p1`, `9:00` or `2024-01-05`.
pub(super) fn is_slip(cell: Cell) -> bool {
    let groups = |marks: &[char], least| {
        cell.text.split(marks).count() >= least
            && cell.text.split(marks).all(|part| literal::count(part).is_some())
    };
    is_nearly_numeric(cell.text)
        && (cell.text.contains('.') || !cell.text.starts_with(char::is_alphabetic))
        && !(groups(&[':', '-'], 2) || groups(&['/', '.'], 3))
}
