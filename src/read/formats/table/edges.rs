//! A grid as a list of edges: source, target, and perhaps weight and symbol.

use rustc_hash::FxHashMap;

use super::decimal;
use super::grid::{Cell, Grid, Row};
use super::headings::{SOURCE, SYMBOL, TARGET, WEIGHT, is_amount, is_attribute, is_id, is_named, is_weight};
use super::pairs::triple;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::{list, quote};
use crate::read::matrices::builder::{Builder, empty};
use crate::read::matrices::labels;
use crate::read::options::Decimal;
use crate::read::tokens::decimal::is_nearly_numeric;
use crate::read::tokens::literal;
use crate::read::{Input, Options};

/// So many of a header's names are looked for in the rows below it.
const MOST_NAMES: usize = 20;

struct Columns<'a> {
    source: usize,
    target: usize,
    weight: Option<usize>,
    symbol: Option<usize>,
    /// The name of the weight's column, if it is the weight only for want of another.
    guessed: Option<&'a str>,
    ignored: Vec<Cell<'a>>,
    /// One past the last column that may be filled.
    right: usize,
}

impl<'a> Columns<'a> {
    fn named(header: Row<'a>, shift: usize) -> Result<Self, Error> {
        let find = |names, what| {
            let found: Vec<_> = header.cells().filter(|&cell| is_named(cell, names)).collect();
            if found.len() > 1 {
                let cause = format!("each of {} may be the {what}", list(found.iter().map(|cell| cell.text)));
                return Err(Error::new("ambiguous", cause).advise("rename all but one").at(header.place()));
            }
            Ok(found.first().map(|cell| cell.column))
        };
        let (source, target) = (find(SOURCE, "source")?, find(TARGET, "target")?);
        let (weight, symbol) = (find(WEIGHT, "weight")?, find(SYMBOL, "symbol")?);
        let (others, ignored): (Vec<_>, Vec<_>) = header
            .cells()
            .filter(|cell| ![source, target, weight, symbol].contains(&Some(cell.column)))
            .partition(|&cell| weight.is_none() && !is_id(cell) && !is_attribute(cell));
        if others.len() > 1 {
            let cause = format!("each of {} may be the weight", list(others.iter().map(|cell| cell.text)));
            return Err(Error::new("ambiguous", cause).advise("name one \"weight\"").at(header.place()));
        }
        let weight = weight.or(others.first().map(|cell| cell.column));
        Ok(Self {
            source: source.ok_or_else(empty)? + shift,
            target: target.ok_or_else(empty)? + shift,
            weight: weight.map(|column| column + shift),
            symbol: symbol.map(|column| column + shift),
            guessed: others.first().map(|cell| cell.text),
            ignored,
            right: header.right() + shift,
        })
    }

    /// Without names that say so, the columns are source, target, weight and symbol.
    fn positional(header: Option<Row<'a>>, first: Row, shift: usize) -> Self {
        let row = header.unwrap_or(first);
        let names = header.and_then(triple).filter(|names| is_weight(names[2]) || is_amount(names[2]));
        let (left, right) = (names.map_or(row.first(), |names| names[0]).column + shift, row.right() + shift);
        let optional = |column| Some(left + column).filter(|&column| column < right);
        let right = right.clamp(left + 2, left + 4);
        Self {
            source: left,
            target: left + 1,
            weight: optional(2),
            symbol: optional(3),
            guessed: header
                .and_then(|row| row.get(left + 2 - shift))
                .filter(|&cell| !is_weight(cell))
                .map(|cell| cell.text),
            ignored: Vec::new(),
            right,
        }
    }
}

/// R, and pandas in a printout, leave out the name of the column of row numbers.
fn shift(grid: &Grid, header: Row, first: Row) -> usize {
    let is_index = first.first().text == "1" || (grid.aligned && first.first().is_integer());
    usize::from(first.width() == header.width() + 1 && first.right() == first.width() && is_index)
}

/// The lines that repeat the header, as they do in files that were joined. Where its names are states of other
/// edges too, as "source" and "target" may be, such a line is an edge.
fn repeated_headers<'a>(
    header: Row,
    rows: impl Iterator<Item = Row<'a>> + Clone,
) -> Result<Vec<usize>, Error> {
    let same = |(one, other): (Cell, Cell)| one.text.eq_ignore_ascii_case(other.text);
    let names: Vec<Cell> = header.cells().take(MOST_NAMES).collect();
    let is_name = |cell: Cell| names.iter().any(|&name| same((name, cell)));
    let repeats = |row: &Row| row.cells().all(is_name) && row.cells().len() == header.cells().len();
    let found: Vec<Row> = rows.clone().filter(repeats).collect();
    let are_states = || rows.clone().any(|row| !repeats(&row) && row.cells().any(is_name));
    if found.is_empty() || (header.cells().len() == 2 && (are_states() || found.len() == rows.count())) {
        return Ok(Vec::new());
    }
    match found.iter().find(|row| !row.cells().zip(header.cells()).all(same)) {
        Some(row) => Err(Error::new("ambiguous", "this repeats the header in another order")
            .advise("give all rows one order of columns, under one header")
            .at(row.place())),
        None => Ok(found.into_iter().map(Row::line).collect()),
    }
}

/// What the row above a list says.
#[derive(Clone, Copy)]
pub(super) enum Header {
    None,
    /// The row with this index names the source and the target.
    Telling(usize),
    /// The row with this index has other names.
    Other(usize),
}

pub(super) fn read(
    grid: &Grid,
    header: Header,
    name: Option<&str>,
    mut builder: Builder,
    options: &Options,
) -> Result<Input, Error> {
    let notes = grid.rows().rev().take_while(|row| row.cells().len() == 1 && row.first().is_text()).count();
    let start = match header {
        Header::None => 0,
        Header::Telling(index) | Header::Other(index) => index + 1,
    };
    let (rows, above) =
        (grid.rows().take(grid.len() - notes).skip(start), grid.rows().take(start).next_back());
    let again = above.map_or(Ok(Vec::new()), |above| repeated_headers(above, rows.clone()))?;
    let rows: Vec<Row> = rows.filter(|row| again.binary_search(&row.line()).is_err()).collect();
    let rows = rows.iter().copied();
    let first = rows.clone().next().ok_or_else(empty)?;
    let shift = above.map_or(0, |above| shift(grid, above, first));
    let used: Vec<usize> = above.into_iter().chain(rows.clone()).map(Row::line).collect();
    grid.pass_over_the_rest(&used, &mut builder.account)?;
    let columns = match (header, above) {
        (Header::Telling(_), Some(above)) => Columns::named(above, shift)?,
        _ => Columns::positional(above, first, shift),
    };
    for row in rows.clone() {
        let last = columns.weight.max(columns.symbol).unwrap_or(0);
        if row.right() > columns.right || row.width() <= last {
            let cause = format!("expected {} cells, found {}", columns.right, row.right());
            return Err(Error::new("ragged", cause).at(row.place()));
        }
    }
    let sides = [(columns.source, "source"), (columns.target, "target")];
    let sources = states(rows.clone(), &sides[..if builder.rectangular { 1 } else { 2 }], options)?;
    let targets = builder.rectangular.then(|| states(rows.clone(), &sides[1..], options)).transpose()?;
    let source_index: FxHashMap<_, _> = sources.iter().copied().zip(0..).collect();
    let target_index: Option<FxHashMap<_, _>> =
        targets.as_ref().map(|names| names.iter().copied().zip(0..).collect());
    let target_index = target_index.as_ref().unwrap_or(&source_index);
    let weights = rows.clone().filter_map(|row| row.get(columns.weight?));
    let mark = options.decimal.map_or_else(|| decimal::detect(grid, weights), Ok)?;

    let mut symbols = FxHashMap::default();
    for row in rows {
        let label = columns.symbol.map(|column| filled(row, column, "symbol")).transpose()?.or(name);
        let symbol = match symbols.get(&label) {
            Some(&symbol) => symbol,
            None => *symbols.entry(label).or_insert(builder.symbol(label, grid.placing.clone())?),
        };
        let position = (
            source_index[filled(row, columns.source, "source")?],
            target_index[filled(row, columns.target, "target")?],
        );
        match columns.weight.map(|column| row.get(column)) {
            Some(Some(cell)) => {
                builder.push(symbol, position, &decimal::spelling(grid, cell, mark)?, cell.place())?
            }
            Some(None) => {
                return Err(Error::new("malformed", "this edge has no weight")
                    .advise("write it, or 0")
                    .at(row.place()));
            }
            None => builder.push(symbol, position, "1", row.first().place())?,
        }
    }
    if columns.weight.is_none() {
        builder.guess("each edge has weight 1");
    }
    if mark == Decimal::Comma {
        builder.guess("decimal commas");
    }
    if let Some(name) = columns.guessed {
        builder.guess(format!("{} taken as the weight", quote(name)));
    }
    let ignored = list(columns.ignored.iter().map(|cell| cell.text));
    if !ignored.is_empty() {
        builder.guess(format!("ignored {ignored}"));
    }
    builder.guess(format!(
        "sources in column {} and targets in column {}",
        columns.source + 1,
        columns.target + 1
    ));
    let size = [sources.len(), target_index.len()].map(|count| count as u64);
    let names = [Some(sources), targets].map(|names| Some(names?.into_iter().map(String::from).collect()));
    let mut input = builder.finish_sized(size, names)?;
    input.tables.iter_mut().for_each(|table| table.listed = true);
    // Edges with an id and no weight are a log of events, which are counted.
    let may_be_symbol = |&cell: &Cell| !is_id(cell) || columns.weight.is_some();
    if columns.ignored.iter().any(may_be_symbol) && input.tables.iter().any(|table| table.has_repeats()) {
        let cause = format!("some edges are repeated, and {ignored} may tell their symbols apart");
        return Err(Error::new("ambiguous", cause)
            .advise(format!("name that column {}, or remove it to add them up", quote("symbol"))));
    }
    Ok(input)
}

/// Integers in rising order; other names as they first appear among the sources, then among the targets.
fn states<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: &[(usize, &str)],
    options: &Options,
) -> Result<Vec<&'a str>, Error> {
    let (mut names, mut repeated) = (Vec::new(), FxHashMap::default());
    for &(column, what) in columns {
        for row in rows.clone() {
            let name = filled(row, column, what)?;
            if !*repeated.entry(name).and_modify(|again| *again = true).or_insert(false) {
                names.push(name);
                options.limits.admit(Limit::States, names.len() as u64)?;
            }
        }
    }
    // A name that is used once and nearly equals another is more often a slip than a state.
    let lone = names
        .iter()
        .filter(|&name| (!repeated[name] || labels::visible(name) != **name) && options.format.is_none());
    let lone: FxHashMap<_, _> = lone.map(|&name| (labels::loose(name), name)).collect();
    for &name in names.iter().take_while(|_| !lone.is_empty()) {
        if let Some(twin) = lone.get(&labels::loose(name)).filter(|&&twin| twin != name) {
            let cause = format!("{} and {} may be one state or two", quote(twin), quote(name));
            return Err(Error::new("ambiguous", cause).advise(advice!(
                "spell them alike, or pass {} to keep both",
                setting("format").to("edges")
            )));
        }
    }
    let mut others = names.iter().filter(|name| literal::count(name).is_none());
    if let (Some(other), None, true) =
        (others.next(), others.next(), names.len() > 2 && options.format.is_none())
        && !repeated[other]
        && is_nearly_numeric(other)
    {
        let cause = format!("{} may be a state or a mistyped number", quote(other));
        return Err(Error::new("ambiguous", cause)
            .advise(advice!("mend it, or pass {} to keep it", setting("format").to("edges"))));
    }
    if names.iter().all(|name| literal::count(name).is_some()) {
        names.sort_by_key(|name| literal::count(name));
    }
    Ok(names)
}

fn filled<'a>(row: Row<'a>, column: usize, what: &str) -> Result<&'a str, Error> {
    let missing = || Error::new("malformed", format!("this edge has no {what}")).at(row.place());
    row.get(column).map(|cell| cell.text).ok_or_else(missing)
}
