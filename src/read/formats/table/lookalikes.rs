//! Signs that a row or a column of numbers holds labels and not values.

use super::grid::Cell;
use crate::read::matrices::labels::are_distinct;
use crate::read::tokens::literal;

pub(super) fn names(cells: &[Cell]) -> Vec<String> {
    cells.iter().copied().map(Cell::name).collect()
}

/// Whether the cells are whole numbers, each of them once.
pub(super) fn may_be_ids(cells: &[Cell]) -> bool {
    cells.iter().all(|cell| cell.is_integer()) && are_distinct(&names(cells))
}

/// Whether whole numbers rise one by one.
pub(super) fn rise(cells: &[Cell]) -> bool {
    let numbers: Option<Vec<u64>> = cells.iter().map(|cell| literal::count(cell.text)).collect();
    numbers.is_some_and(|numbers| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])))
}

/// Whether three numbers or more are a series that amounts hardly ever form: rising years, or 101, 102, 103.
pub(super) fn are_a_series(cells: &[Cell]) -> bool {
    let numbers = || cells.iter().map(|cell| literal::count(cell.text));
    let years =
        numbers().all(|number| matches!(number, Some(1900..=2100))) && numbers().is_sorted_by(|a, b| a < b);
    cells.len() > 2 && (years || (literal::count(cells[0].text) >= Some(100) && rise(cells)))
}

/// Whether numbers rise one by one, as labels do, more surely than chance would make values rise. Two of them can
/// do so only if something else `hints` at labels.
pub(super) fn stand_out<'a>(cells: &[Cell], mut values: impl Iterator<Item = Cell<'a>>, hints: bool) -> bool {
    are_a_series(cells)
        || rise(cells)
            && match cells.len() {
                0 | 1 => false,
                2 => hints && values.all(|cell| !cell.is_integer()),
                3 => hints || values.any(|cell| !cell.is_integer()),
                _ => true,
            }
}

/// Whether numbers are of another sort than all values: years or ids far above them, or dates such as `1/12`
/// above decimals.
pub(super) fn stand_apart<'a>(cells: &[Cell], mut values: impl Iterator<Item = Cell<'a>>) -> bool {
    let is_date = |cell: &Cell| {
        let parts = cell.text.split_once('/').map(|(first, second)| [first, second].map(literal::count));
        matches!(parts, Some([Some(1..=31), Some(1..=31)]))
    };
    if cells.len() < 2 || !are_distinct(&names(cells)) {
        return false;
    }
    if cells.iter().all(is_date) {
        return values.all(|cell| !cell.text.contains('/'));
    }
    let Some(least) = cells.iter().map(|cell| literal::count(cell.text)).min().flatten() else {
        return false;
    };
    let whole = |cell: Cell| cell.text.split(|c: char| !c.is_ascii_digit()).next().and_then(literal::count);
    let below = if least < 100 { least / 5 } else { least / 2 };
    if least < 10 {
        // The values must be chances, and not all of them 0 or 1.
        let mut values = values.filter(|&cell| !matches!(cell.text, "0" | "1" | "0.0" | "1.0")).peekable();
        let chances = values.peek().is_some() && values.all(|cell| whole(cell).unwrap_or(0) == 0);
        return least > 1 && cells.len() > 2 && chances;
    }
    values.all(|cell| whole(cell).unwrap_or(0) < below)
}
