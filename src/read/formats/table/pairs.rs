//! Whether a grid is a list of pairs and not a matrix, and what the names in its header mean.

use rustc_hash::FxHashSet;

use super::grid::{Cell, Grid, Row};
use crate::read::tokens::decimal::is_numeric;
use crate::read::tokens::literal;

pub(super) const SOURCE: &[&str] = &["from", "source", "src", "origin", "start", "current", "state", "row"];
pub(super) const TARGET: &[&str] =
    &["to", "target", "dst", "dest", "destination", "end", "next", "successor", "col", "column"];
pub(super) const WEIGHT: &[&str] = &[
    "weight",
    "probability",
    "prob",
    "p",
    "value",
    "val",
    "count",
    "rate",
    "n",
    "freq",
    "frequency",
    "flow",
    "w",
    "data",
];
/// More names for the weight, which count only in the last of three columns.
const AMOUNT: &[&str] =
    &["amount", "bytes", "demand", "duration", "fraction", "marginal", "share", "traffic", "volume"];
pub(super) const SYMBOL: &[&str] = &["symbol", "action", "input", "letter", "event", "label"];
/// How far down a header may stand.
const TITLE_ROWS: usize = 20;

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

/// Whether a header's cell has one of the names, in any case and perhaps with "state" or "node" added.
pub(super) fn is_named(cell: Cell, names: &[&str]) -> bool {
    if cell.text.len() > 40 || !cell.text.starts_with(char::is_alphabetic) {
        return false;
    }
    let name = cell.text.to_ascii_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let bare =
        ["state", "node", "id"].iter().find_map(|word| name.strip_suffix(word).or(name.strip_prefix(word)));
    names.contains(&name.as_str()) || bare.is_some_and(|bare| names.contains(&bare))
}

/// The index of the header of one of R's lists of entries.
pub(super) fn triple_header(grid: &Grid) -> Option<usize> {
    let is_triple = |row: Row| TRIPLES.iter().any(|names| row.cells().map(|cell| cell.text).eq(*names));
    grid.rows().take(TITLE_ROWS).position(is_triple)
}

/// The index of a header of three names that ends with a weight, such as `paper,reviewer,probability`.
pub(super) fn weighted_header(grid: &Grid) -> Option<usize> {
    let ends_with_weight = |row: Row| {
        let last = row
            .cells()
            .next_back()
            .filter(|cell| cell.text.len() > 1 && (is_named(*cell, WEIGHT) || is_named(*cell, AMOUNT)));
        row.cells().len() == 3 && row.cells().all(Cell::is_text) && last.is_some()
    };
    let index = grid.rows().take(TITLE_ROWS).position(ends_with_weight)?;
    (grid.rows().nth(index + 1)?.cells().len() <= 3).then_some(index)
}

/// Whether a row is two names and a number.
pub(super) fn is_named_pair(row: Row) -> bool {
    let mut cells = row.cells();
    match [cells.next(), cells.next(), cells.next(), cells.next()] {
        [Some(_), Some(second), Some(weight), None] => {
            second.text.contains(char::is_alphabetic) && second.is_text() && is_numeric(weight.text)
        }
        _ => false,
    }
}

/// Whether two rows or more are named pairs, and none is a row of a matrix.
pub(super) fn are_named_pairs(grid: &Grid) -> bool {
    grid.rows().all(|row| row.cells().len() < 3 || !row.is_data())
        && grid.rows().filter(|&row| is_named_pair(row)).count() > 1
}

/// Whether rows of three numbers could well be distinct pairs of whole numbers with a weight each.
pub(super) fn may_be_numbered_pairs(rows: &[Row]) -> bool {
    let pair = |row: &Row| match row.cells().take(4).collect::<Vec<_>>()[..] {
        [first, second, weight] => {
            Some(([literal::count(first.text)?, literal::count(second.text)?], literal::count(weight.text)))
        }
        _ => None,
    };
    let Some(pairs) = rows.iter().map(pair).collect::<Option<Vec<_>>>() else { return false };
    let (count, mut seen) = (pairs.len() as u64, FxHashSet::default());
    let distinct = pairs.iter().all(|(pair, _)| seen.insert(pair));
    let fractional = pairs.iter().any(|(_, weight)| weight.is_none());
    let small = pairs.iter().flat_map(|(pair, _)| pair).all(|&index| index <= count);
    let telling = pairs.is_sorted() || pairs.iter().all(|(_, weight)| *weight > Some(count));
    distinct && ((count > 3 && fractional) || (count > 5 && small && telling))
}
