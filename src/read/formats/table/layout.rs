//! Which cells of a table are its title, its labels and its values.

use rustc_hash::FxHashSet;

use super::decimal;
use super::grid::{Cell, Grid, Row};
use super::headings::{heads_labels, is_id, is_serial};
use super::lookalikes::{are_a_series, may_be_ids, rise, stand_apart};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::matrices::builder::empty;
use crate::read::matrices::labels::{are_distinct, numbering, pair_off};
use crate::read::options::{Decimal, Labels};
use crate::read::tokens::decimal::is_nearly_numeric;
use crate::read::tokens::literal;

pub(super) struct Layout<'a> {
    /// The row of labels above the values.
    pub header: Option<Row<'a>>,
    /// Whether the column `left` holds labels.
    pub beside: bool,
    /// At least one.
    pub body: Vec<Row<'a>>,
    /// The filled columns, labels included, are `left..right`.
    pub left: usize,
    pub right: usize,
    /// Whether the labels are numbers that only the table's shape sets apart from values.
    pub by_shape: bool,
}

impl<'a> Layout<'a> {
    /// The layout of a table that is meant to be square.
    pub fn square(grid: &'a Grid, given: Option<Labels>) -> Result<Self, Error> {
        let mut layout = Self::around_numbers(grid, given)?;
        let labels = match layout.without_axis_name(grid, given) {
            Some(labels) => labels,
            None if layout.header.is_some() => layout.guess_under_header()?,
            None => layout.guess(grid)?,
        };
        layout.by_shape = given.is_none()
            && layout.header.is_none()
            && matches!(labels, Labels::Above | Labels::Beside)
            && layout.texts_beside() == 0;
        layout.labelled(labels)
    }

    /// pandas prints the name of the rows on a line of its own, below a header that may be numbers. This leaves that
    /// line out, and returns where the labels are if that is known.
    pub fn without_axis_name(&mut self, grid: &Grid, given: Option<Labels>) -> Option<Labels> {
        let [top, name, _, ..] = self.body[..] else { return given };
        let is_pivot = grid.aligned
            && self.header.is_none()
            && matches!(given, None | Some(Labels::Both | Labels::Ordered))
            && name.cells().len() == 1
            && name.first().is_text()
            && top.first().is_text()
            && (given.is_some()
                || self.body[2..].iter().all(|row| row.first().is_integer())
                || rise(&top.cells().skip(1).collect::<Vec<_>>()));
        if !is_pivot {
            return given;
        }
        self.body.remove(1);
        given.or(Some(Labels::Both))
    }

    pub fn labelled(mut self, labels: Labels) -> Result<Self, Error> {
        self.beside = !matches!(labels, Labels::None | Labels::Above);
        if self.header.is_none() && !matches!(labels, Labels::None | Labels::Beside) {
            self.header = Some(self.body.remove(0));
        }
        if self.body.is_empty() { Err(empty()) } else { Ok(self) }
    }

    /// Finds the rows of numbers and a header of text, if there is one.
    fn around_numbers(grid: &'a Grid, given: Option<Labels>) -> Result<Self, Error> {
        let rows: Vec<_> = grid.rows().collect();
        let (mut first, mut last, has_values) = span_of_numbers(grid, &rows)?;
        let mut layout = Self::spanning(rows[first..=last].to_vec());
        // While the square lacks rows even with labels beside it, a row with a slip in it belongs to it.
        let lacking = (layout.right - layout.left).saturating_sub(layout.body.len() + 1);
        first -= rows[..first].iter().rev().take(lacking).take_while(|row| has_values(row)).count();
        layout = Self::spanning(rows[first..=last].to_vec());
        let above = rows[..first].iter().rposition(|row| row.cells().len() > 1);
        let above = above.or(first.checked_sub(1).filter(|_| first == last));
        let wanted = !matches!(given, Some(Labels::None | Labels::Beside));
        let is_headed =
            |&above: &usize| wanted && !layout.has_short_header() && layout.is_headed_by(rows[above]);
        let Some(above) = above.filter(is_headed) else {
            first -= rows[..first]
                .iter()
                .rev()
                .take_while(|row| has_values(row) && !layout.has_short_header())
                .count();
            return Ok(Self::spanning(rows[first..=last].to_vec()));
        };
        // A row of blanks has only its label, as a title has. The header tells them apart.
        let names: FxHashSet<_> = rows[above].cells().map(|cell| cell.text).collect();
        let is_state = |row: &Row| names.contains(row.first().text) && row.first().column == layout.left;
        first -= rows[above + 1..first].iter().rev().take_while(|row| is_state(row)).count();
        last += rows[last + 1..].iter().take_while(|row| is_state(row)).count();
        Ok(Self::spanning(rows[first..=last].to_vec()).under(rows[above]))
    }

    pub fn under(self, header: Row<'a>) -> Self {
        let (left, right) = (self.left.min(header.first().column), self.right.max(header.right()));
        Self { header: Some(header), left, right, ..self }
    }

    /// Whether the first row of numbers is one cell shorter than the next, as a header without its corner is.
    pub fn has_short_header(&self) -> bool {
        matches!(self.body[..], [first, second, ..] if first.width() + 1 == second.width() && first.right() < self.right)
    }

    pub fn spanning(body: Vec<Row<'a>>) -> Self {
        let left = body.iter().map(|row| row.first().column).min().unwrap_or(0);
        let right = body.iter().map(|row| row.right()).max().unwrap_or(0);
        Self { header: None, beside: false, body, left, right, by_shape: false }
    }

    /// Whether a row of text has a label for each column, or names rows, so that it is no title.
    fn is_headed_by(&self, row: Row) -> bool {
        let (count, span) = (row.cells().len(), self.right - self.left);
        let side: FxHashSet<_> = self
            .body
            .iter()
            .map(|row| row.first())
            .filter(|cell| cell.is_text())
            .map(|cell| cell.text)
            .collect();
        let blank_corner = row.first().column == self.left + 1 && row.right() == self.right;
        let labelled = blank_corner || !side.is_empty() || span == self.body.len() + 1;
        let fits = count == self.body.len() || count == span || (labelled && count + 1 == span);
        // A first row of values with a slip in it would leave the rest a row short.
        let slip = row.is_mostly_numeric()
            && self.body.len() + 1 + usize::from(!side.is_empty()) == span
            && count == span;
        let counted = numbering(&self.side().unwrap_or_default()).is_some() && row.first().is_text();
        (fits && (!slip || counted))
            || row.cells().filter(|cell| side.contains(cell.text)).count() >= side.len().clamp(1, 2)
    }

    fn guess_under_header(&self) -> Result<Labels, Error> {
        let (rows, span) = (self.body.len(), self.right - self.left);
        let texts = self.texts_beside();
        let top: Vec<_> = self.header.iter().flat_map(|row| row.cells()).map(Cell::name).collect();
        let Some(side) = self.side() else {
            return Ok(if 2 * texts > rows { Labels::Both } else { Labels::Above });
        };
        let cornerless = top.len() + 1 == span
            && self.header.is_some_and(|row| row.right() == self.right || row.width() < span);
        let matched = pair_off(&top[1..], &side).is_some();
        if cornerless
            || 2 * texts > rows
            || (span == rows + 1 && (texts > 0 || matched || self.is_index(&side, 0, 1)))
        {
            return Ok(Labels::Both);
        }
        let headed_as_ids = self.header.is_some_and(|row| is_id(row.first()));
        if rows > 2
            && numbering(&side).is_some()
            && (headed_as_ids || self.values(0, 1).all(|cell| !cell.is_integer()))
        {
            let error = Error::new("ambiguous", "the first column may number the rows or hold values");
            return Err(error.advise(advice!(
                "pass {} or {}",
                setting("labels").to("both"),
                setting("labels").to("above")
            )));
        }
        Ok(Labels::Above)
    }

    /// Where the labels are if no row of text stands above the numbers.
    fn guess(&self, grid: &Grid) -> Result<Labels, Error> {
        let (rows, span, texts) = (self.body.len(), self.right - self.left, self.texts_beside());
        if rows == span && rows > 1 && self.has_numeric_header(grid)? {
            return Ok(Labels::Both);
        }
        if rows != span && self.has_header_of_ids() {
            return Ok(Labels::Both);
        }
        let index_beside = || self.side().is_some_and(|side| texts > 0 || self.is_index(&side, 0, 1));
        if 2 * texts > rows || (span == rows + 1 && index_beside()) {
            return Ok(Labels::Beside);
        }
        let top: Vec<_> = self.body[0].cells().map(Cell::name).collect();
        // Labels that count make a square of what is left when a blank row or a blank last column is passed over.
        let counts = |names: &[String]| {
            names.len() == span && numbering(names).is_some_and(|first| span > 2 || (first == 0 && span == 2))
        };
        let counts_beside =
            || self.body[0].width() > self.right && self.side().is_some_and(|side| counts(&side));
        let counts_from_a_blank_corner = || {
            let side = || {
                self.body[1..]
                    .iter()
                    .map(|row| row.get(self.left).map(Cell::name))
                    .collect::<Option<Vec<_>>>()
            };
            self.body[0].get(self.left).is_none()
                && span > 2
                && numbering(&top).is_some()
                && side().is_some_and(|side| counts(&side))
        };
        let has_blanks = || self.body.iter().any(|row| row.cells().len() < span);
        if (rows == span && has_blanks() && (counts(&top) || counts_beside())) || counts_from_a_blank_corner()
        {
            let error = Error::new("ambiguous", "the first row or column may be labels or values");
            return Err(error.advise(advice!(
                "pass {}, and write a 0 in any row or column that is all blank",
                setting("labels")
            )));
        }
        Ok(if rows == span + 1 && top.len() == span && self.is_index(&top, 1, 0) {
            Labels::Above
        } else {
            Labels::None
        })
    }

    /// For cells that are no square: whether a word and whole numbers head the rest, so that the table is no square
    /// either. The word must be one for labels, or the numbers must be a series or label the other rows too.
    fn has_header_of_ids(&self) -> bool {
        let (corner, top) = (self.body[0].first(), self.body[0].cells().skip(1).collect::<Vec<_>>());
        let headed = corner.is_text() && self.body.len() > 1 && top.len() + 1 == self.right - self.left;
        if !headed || !may_be_ids(&top) {
            return false;
        }
        let above: FxHashSet<_> = top.iter().map(|cell| cell.text).collect();
        let repeated = self.body[1..].iter().all(|row| above.contains(row.first().text));
        (repeated && self.body.len() > 2)
            || (are_a_series(&top) && !is_serial(corner.text))
            || (heads_labels(corner) && (repeated || rise(&top) || stand_apart(&top, self.values(1, 1))))
    }

    /// For a square of cells: whether its first row and column are labels, though the row is all numbers.
    fn has_numeric_header(&self, grid: &Grid) -> Result<bool, Error> {
        let (first, states) = (self.body[0], self.body.len() - 1);
        let short = self.has_short_header();
        let corner = first.get(self.left).filter(|_| !short);
        let top_cells = first.cells().skip(usize::from(corner.is_some()));
        let top: Vec<_> = top_cells.clone().map(Cell::name).collect();
        let side_cells: Vec<_> = self.body[1..].iter().filter_map(|row| row.get(self.left)).collect();
        let side: Vec<_> = side_cells.iter().copied().map(Cell::name).collect();
        if top.len() != states || side.len() != states || !are_distinct(&top) || !are_distinct(&side) {
            return Ok(false);
        }
        let matched = pair_off(&top, &side).is_some();
        let counted = numbering(&top).is_some() && numbering(&side).is_some();
        if side_cells.iter().filter(|cell| cell.is_text()).count() * 2 > states {
            return Ok(corner.is_none()
                || matched
                || (self.is_index(&top, 1, 1) && (states > 1 || corner.is_some_and(Cell::is_text))));
        }
        if short {
            return Ok(matched || counted);
        }
        if let Some(corner) = corner.filter(|corner| corner.is_text()) {
            if (matched || counted) && self.may_be_a_slip(corner, &top_cells.collect::<Vec<_>>(), counted) {
                let way_out = advice!(
                    "if it is the corner of a table with labels, pass {}",
                    setting("labels").to("both")
                );
                return Err(literal::refusal(corner.text).advise(way_out).at(grid.describe(corner)));
            }
            return Ok(matched || counted);
        }
        let integers =
            [top_cells.clone().all(Cell::is_integer), side_cells.into_iter().all(Cell::is_integer)];
        let fractional = self.values(1, 1).any(|cell| !cell.is_integer());
        let full = self.values(1, 1).count() == states * states;
        let diagonal = (1..=states).any(|index| self.body[index].get(self.left + index).is_some());
        let doubtful = match corner {
            None if (matched || counted)
                && integers == [true; 2]
                && (full || fractional || (counted && diagonal)) =>
            {
                return Ok(true);
            }
            None => states > 1 && (matched || (integers.contains(&true) && full)),
            Some(_) => counted && fractional && states > 1,
        };
        if doubtful {
            let error = Error::new("ambiguous", "the first row and column may be labels or values");
            return Err(error
                .advise(advice!("pass {} or {}", setting("labels").to("both"), setting("labels").to("none")))
                .at(first.place()));
        }
        Ok(false)
    }

    /// In a symmetric matrix the first row matches the first column, so only the corner tells them from labels.
    /// It must be a word without a number in it, and the less the numbers look like labels, the longer one.
    fn may_be_a_slip(&self, corner: Cell, top: &[Cell], counted: bool) -> bool {
        let letters = corner.text.chars().filter(|c| c.is_alphabetic()).count();
        let whole = top.iter().all(|cell| cell.is_integer());
        let mirrored = |(index, row): (usize, &Row)| {
            let mirror = |cell: Cell| self.body.get(cell.column - self.left)?.get(self.left + index);
            row.cells().all(|cell| mirror(cell).is_some_and(|other| other.text == cell.text))
        };
        let stands_out = (counted && top.len() > 1 && self.values(1, 1).any(|cell| !cell.is_integer()))
            || stand_apart(top, self.values(1, 1))
            || (whole && top.len() > 2 && !self.body.iter().enumerate().all(mirrored));
        let is_plain = stands_out && !corner.text.contains(['O', 'o', 'l', 'I']);
        let holds_a_number = corner.text.contains(|c: char| c.is_ascii_digit());
        let are_chances = !whole && top.iter().all(|cell| cell.text.starts_with(['0', '.']));
        is_nearly_numeric(corner.text)
            || (are_chances && !heads_labels(corner))
            || (holds_a_number && !stands_out)
            || letters
                < if is_plain {
                    usize::from(corner.text != "#")
                } else if whole {
                    2
                } else {
                    4
                }
    }

    /// Whether numbers count the rows or columns, and stand out from the values past so many rows and columns.
    fn is_index(&self, names: &[String], rows: usize, columns: usize) -> bool {
        let Some(start) = numbering(names) else { return false };
        let mut values = self.values(rows, columns);
        if names.len() < 3 {
            return values.all(|cell| !cell.is_integer());
        }
        start == 0 || values.any(|cell| !cell.is_integer())
    }

    pub fn values(&self, rows: usize, columns: usize) -> impl Iterator<Item = Cell<'a>> {
        self.body[rows..]
            .iter()
            .flat_map(|row| row.cells())
            .filter(move |cell| cell.column >= self.left + columns)
    }

    /// The first column, if it is filled.
    pub fn side(&self) -> Option<Vec<String>> {
        self.body.iter().map(|row| row.get(self.left).map(Cell::name)).collect()
    }

    pub fn texts_beside(&self) -> usize {
        self.body.iter().filter(|row| row.get(self.left).is_some_and(Cell::is_text)).count()
    }
}

/// The first and the last row of numbers, and a test for rows that have values even if one is mistyped.
pub(super) fn span_of_numbers(
    grid: &Grid,
    rows: &[Row],
) -> Result<(usize, usize, impl Fn(&Row) -> bool + use<>), Error> {
    grid.limits.admit(Limit::States, grid.len().saturating_sub(2) as u64)?;
    // A caption such as "Table 1" is a label and a number too, but shorter than the rows of values.
    let widest = rows.iter().filter(|row| row.is_data()).map(|row| row.width()).max().unwrap_or(0);
    let is_caption = move |row: &Row| row.first().is_text() && row.cells().len() == 2 && row.width() < widest;
    let has_values = move |row: &Row| (row.is_data() || row.is_mostly_numeric()) && !is_caption(row);
    let last = rows.iter().rposition(has_values).ok_or_else(|| no_numbers(grid))?;
    let mut first = rows[..last].iter().position(|row| row.is_data() && !is_caption(row)).unwrap_or(last);
    // Numbers above a line of prose are part of the title, if they are too few for a row.
    let is_prose = |row: &Row| row.cells().len() > 1 && row.cells().all(Cell::is_text);
    if let Some(prose) = rows[first..last].iter().position(is_prose)
        && rows[first..first + prose].iter().all(|row| row.width() < widest)
    {
        first += prose + rows[first + prose..].iter().position(|row| row.is_data()).unwrap_or(0);
    }
    Ok((first, last, has_values))
}

fn no_numbers(grid: &Grid) -> Error {
    let Some(cell) = grid.rows().next_back().and_then(|row| row.cells().next_back()) else { return empty() };
    decimal::spelling(grid, cell, Decimal::Point).err().unwrap_or_else(|| {
        let error = literal::refusal(cell.text).at(grid.describe(cell));
        error.advise(advice!(
            "no row of numbers was found, so check {} and {}",
            setting("format"),
            setting("separator")
        ))
    })
}
