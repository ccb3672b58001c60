//! The printouts of R and pandas, which continue a wide table in blocks below its start.
//!
//! Each block has a header of its own and repeats the labels of the rows. Those labels prove the layout.

use rustc_hash::FxHashSet;

use super::grid::{Cell, Grid, Row};
use crate::error::Error;
use crate::read::matrices::account::Aside;

/// A block's rows, apart from lines that only name an axis.
struct Block<'a> {
    /// Without the corner.
    header: Vec<Cell<'a>>,
    body: &'a [Row<'a>],
}

/// The blocks side by side, if the table is wrapped.
pub(super) fn join(grid: &Grid) -> Result<Option<Grid>, Error> {
    let rows: Vec<Row> = grid.rows().collect();
    let Some(blocks) = blocks(&rows) else {
        let Some(row) = rows.iter().find(|row| is_continued(**row)) else { return Ok(None) };
        let cause = "the printout goes on in another block, which is missing or damaged";
        return Err(Error::new("elided", cause).advise("save the table with to_csv").at(row.place()));
    };
    let mut joined = Grid::new(grid.placing.clone(), &grid.limits);
    joined.account = grid.account.clone();
    let (top, last) = (blocks[0].header[0].line, blocks[blocks.len() - 1].body);
    joined.labels_are_set_off =
        rows.iter().any(|row| row.line() == top && row.first().column < blocks[0].header[0].column);
    for row in &rows {
        match row.line() {
            line if line < top => joined.account.pass_over(Aside::Title, line, &row.text())?,
            line if line > last[last.len() - 1].line() => {
                joined.account.pass_over(Aside::Note, line, &row.text())?
            }
            _ => {}
        }
    }
    let mut width = 1;
    for block in &blocks {
        joined.blocks.push((width, block.body[0].line() - blocks[0].body[0].line()));
        for cell in &block.header {
            joined.push(width as u64, cell.text, false)?;
            width += 1;
        }
    }
    joined.end_row(top, Some(width));
    for (index, row) in blocks[0].body.iter().enumerate() {
        let values = blocks.iter().flat_map(|block| block.body[index].cells().skip(1));
        for (column, cell) in (0..).zip([row.first()].into_iter().chain(values)) {
            joined.push(column, cell.text, false)?;
        }
        joined.end_row(row.line(), Some(width));
    }
    Ok(Some(joined))
}

/// pandas ends each header but the last with a backslash.
fn is_continued(row: Row) -> bool {
    row.cells().len() > 1 && row.cells().next_back().is_some_and(|cell| cell.text == "\\")
}

fn blocks<'a>(rows: &'a [Row<'a>]) -> Option<Vec<Block<'a>>> {
    let has_values = |row: &Row| row.cells().len() > 1 && row.is_data();
    let label = rows.iter().rfind(|row| has_values(row))?.first().text;
    let ends = (0..rows.len()).filter(|&index| rows[index].first().text == label && has_values(&rows[index]));
    let ends: Vec<usize> = ends.collect();
    let period = ends.get(1)? - ends[0];
    if ends.windows(2).any(|pair| pair[1] - pair[0] != period) {
        return None;
    }
    // The rows that stand so far above the end of each block.
    let level = |up: usize| {
        ends.iter().map(|end| rows.get(end.checked_sub(up)?).copied()).collect::<Option<Vec<_>>>()
    };
    let is_axis = |level: &[Row]| {
        level.iter().all(|row| row.cells().len() == 1 && row.first().text == level[0].first().text)
    };
    let top = (0..period).rfind(|&up| level(up).is_some_and(|level| !is_axis(&level)))?;
    (top + 1..period).all(|up| level(up).is_some()).then_some(())?;
    let height = (0..top).rfind(|&up| level(up).is_some_and(|level| !is_axis(&level)))? + 1;
    let block = |&end: &usize| {
        let (body, header) = (&rows[end + 1 - height..=end], rows[end - top]);
        let (width, first) = (rows[end].cells().len(), &rows[ends[0] + 1 - height..]);
        let fits = |(row, first): (&Row, &Row)| {
            has_values(row) && row.cells().len() == width && row.first().text == first.first().text
        };
        let count = header.cells().len() - usize::from(is_continued(header));
        let corner = (count + 1).checked_sub(width).filter(|&corner| corner <= 1)?;
        let complete =
            body.iter().zip(first).all(fits) && !(is_continued(header) && ends.last() == Some(&end));
        complete.then(|| Block { header: header.cells().take(count).skip(corner).collect(), body })
    };
    let blocks: Vec<Block> = ends.iter().map(block).collect::<Option<_>>()?;
    let mut names = FxHashSet::default();
    let is_distinct = blocks.iter().flat_map(|block| &block.header).all(|cell| names.insert(cell.text));
    // Rows of numbers alone can repeat by chance, so a header must also be shorter than its rows or be text.
    let is_header = |(block, end): (&Block, &usize)| {
        !rows[end - top].is_data() || rows[end - top].cells().len() == block.header.len() || top + 1 < period
    };
    (is_distinct && blocks.iter().zip(&ends).all(is_header)).then_some(blocks)
}
