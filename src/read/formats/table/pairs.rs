//! Whether a grid is a list of pairs and not a matrix.

use rustc_hash::FxHashSet;

use super::grid::{Cell, Grid, Row};
use super::headings::{
    SOURCE, SYMBOL, TARGET, WEIGHT, heads_labels, is_amount, is_id, is_named, is_serial, is_weight,
};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::list;
use crate::read::tokens::decimal::is_numeric;
use crate::read::tokens::literal;

/// How far down a header may stand.
const TITLE_ROWS: usize = 20;
/// So many rows that start with two names or whole numbers show a list.
const TELLING_ROWS: usize = 1000;

/// The headers of R's lists of entries: a table as a data frame, and the summary of a sparse matrix.
const TRIPLES: [[&str; 3]; 3] = [["Var1", "Var2", "Freq"], ["i", "j", "x"], ["i", "j", "v"]];

/// The index of the row that names a source and a target column.
pub(super) fn header(grid: &Grid) -> Option<usize> {
    let has = |row: Row, names| row.cells().take(TITLE_ROWS).any(|cell| is_named(cell, names));
    let index = grid.rows().take(TITLE_ROWS).position(|row| {
        // The words of a title such as "Flows from town to town" are not a header.
        let known = row
            .cells()
            .filter(|&cell| [SOURCE, TARGET, WEIGHT, SYMBOL].iter().any(|names| is_named(cell, names)));
        has(row, SOURCE) && has(row, TARGET) && (2 * known.count() >= row.cells().len() || has(row, WEIGHT))
    })?;
    // A matrix may have states named "start" and "end". Then they label rows too.
    let labels_row =
        |names| grid.rows().skip(index + 1).any(|row| is_named(row.first(), names) && row.is_data());
    let header = grid.rows().nth(index)?;
    let named = |text: &str| header.cells().take(TITLE_ROWS).any(|cell| cell.text == text);
    let matrix = labels_row(TARGET) && grid.rows().skip(index + 1).all(|row| named(row.first().text));
    let usual = has(header, &SOURCE[..3]) || has(header, WEIGHT) || has(header, SYMBOL);
    (usual && !matrix).then_some(index)
}

/// The index of the header of one of R's lists of entries.
pub(super) fn triple_header(grid: &Grid) -> Option<usize> {
    let is_triple = |row: Row| TRIPLES.iter().any(|names| row.cells().map(|cell| cell.text).eq(*names));
    grid.rows().take(TITLE_ROWS).position(is_triple)
}

/// A row's three cells, apart from the index that R and pandas write before them, or its name.
pub(super) fn triple(row: Row<'_>) -> Option<[Cell<'_>; 3]> {
    let indexed =
        row.cells().len() == 4 && (literal::count(row.first().text).is_some() || is_id(row.first()));
    let mut cells = row.cells().skip(usize::from(indexed));
    let triple = [cells.next()?, cells.next()?, cells.next()?];
    cells.next().is_none().then_some(triple)
}

/// Whether a cell may name one side of a pair. pandas writes whole numbers as `1.0` in a column of floats.
fn is_key(cell: Cell) -> bool {
    cell.is_text() || Cell { text: cell.text.strip_suffix(".0").unwrap_or(cell.text), ..cell }.is_integer()
}

fn have_repeats<T: std::hash::Hash + Eq>(mut items: impl Iterator<Item = T>) -> bool {
    let mut seen = FxHashSet::default();
    items.any(|item| !seen.insert(item))
}

/// The index of a header of three names that ends with a weight, such as `paper,reviewer,probability`.
pub(super) fn weighted_header(grid: &Grid, rectangular: bool) -> Option<usize> {
    let (index, names) = grid.rows().take(TITLE_ROWS).enumerate().find_map(|(index, row)| {
        let names = triple(row).filter(|names| is_weight(names[2]) || is_amount(names[2]))?;
        row.cells().all(Cell::is_text).then_some((index, names))
    })?;
    let first = grid.rows().nth(index + 1).filter(|&row| row.cells().len() <= 3 || triple(row).is_some())?;
    let rows = || grid.rows().skip(index + 1).filter_map(triple);
    // With an index, three rows are also a square as pandas writes it.
    let may_be_square = !rectangular && first.cells().len() > 3;
    // The header and the first rows settle it.
    let start = || rows().take(TELLING_ROWS);
    let said = heads_labels(names[1])
        || (is_weight(names[2]) && !may_be_square)
        || (rectangular && heads_labels(names[0]) && have_repeats(rows().map(|[row, ..]| row.text)));
    let is_list = start().all(|[_, column, _]| column.is_text())
        || (said && start().all(|[row, column, _]| is_key(row) && is_key(column)));
    is_list.then_some(index)
}

/// Whether a row is two names and a number.
pub(super) fn is_named_pair(row: Row) -> bool {
    triple(row).is_some_and(|[_, second, weight]| {
        second.text.contains(char::is_alphabetic) && second.is_text() && is_numeric(weight.text)
    })
}

/// Whether two rows or more are named pairs, and none is a row of a matrix.
pub(super) fn are_named_pairs(grid: &Grid) -> bool {
    grid.rows().all(|row| row.cells().len() < 3 || !row.is_data())
        && grid.rows().filter(|&row| is_named_pair(row)).count() > 1
}

/// They may come in any order, and with an index.
fn name_two_kinds_and_an_amount<'a>(header: impl Iterator<Item = Cell<'a>> + Clone) -> bool {
    let count = |is: fn(Cell) -> bool| header.clone().filter(|&cell| is(cell)).count();
    count(|_| true) < 6 && count(heads_labels) > 1 && count(is_weight) + count(is_amount) > 0
}

/// For a matrix that a program holds, whose columns may be named as those of a list of pairs are.
pub(in crate::read::formats) fn refuse_headings_of_pairs(
    rows: &[String],
    columns: &[String],
) -> Result<(), Error> {
    let header = columns.iter().map(|text| Cell { text, line: 0, column: 0, typed: false });
    let has = |names| header.clone().any(|cell| is_named(cell, names));
    let is_list = columns.len() < 6
        && (name_two_kinds_and_an_amount(header.clone())
            || (has(SOURCE) && has(TARGET))
            || (columns.len() == 3 && header.clone().next_back().is_some_and(is_weight)));
    // A matrix may have states named "start" and "end". Then they label rows too.
    if !is_list || rows.iter().any(|row| columns.contains(row)) {
        return Ok(());
    }
    let cause = format!(
        "the columns {} look like those of a list of pairs",
        list(columns.iter().map(String::as_str))
    );
    Err(Error::new("ambiguous", cause).advise(advice!(
        "pivot the list into a matrix, or if it is one pass {}",
        setting("labels").to("both")
    )))
}

/// Whether the rows could well be pairs with a weight each, though nothing proves it.
pub(super) fn may_be_pairs(header: Option<Row>, rows: &[Row]) -> bool {
    if header.is_some_and(|row| name_two_kinds_and_an_amount(row.cells())) {
        return true;
    }
    let names = header.and_then(triple);
    // Only a header of words shows that the first of four numbers may be an index.
    let worded = names.is_some_and(|names| !names.iter().any(|name| is_serial(name.text)));
    let rows = rows.iter().map(|&row| triple(row).filter(|_| worded || row.cells().len() == 3));
    let Some(rows) = rows.collect::<Option<Vec<_>>>() else { return false };
    if names.is_some_and(|names| is_weight(names[2])) {
        return true;
    }
    if !rows.iter().all(|&[row, column, _]| is_key(row) && is_key(column) && !column.is_text())
        || have_repeats(rows.iter().map(|[row, column, _]| (row.text, column.text)))
    {
        return false;
    }
    let repeats = |side: usize| have_repeats(rows.iter().map(|cells| cells[side].text));
    let numbers =
        |[row, column, _]: &[Cell; 3]| Some([literal::count(row.text)?, literal::count(column.text)?]);
    let said = names.is_some_and(|names| heads_labels(names[1]) || is_amount(names[2]));
    let Some(pairs) = rows.iter().map(numbers).collect::<Option<Vec<_>>>() else { return said || repeats(0) };
    let (count, mut weights) = (rows.len() as u64, rows.iter().map(|cells| literal::count(cells[2].text)));
    let small = pairs.iter().flatten().all(|&index| index <= count);
    let listed = pairs.is_sorted() || weights.clone().all(|weight| weight != Some(0));
    said || (worded && listed && repeats(0) && repeats(1))
        || (count > 3 && (weights.clone().any(|weight| weight.is_none()) || (small && pairs.is_sorted())))
        || (count > 5 && small && weights.all(|weight| weight > Some(count)))
}
