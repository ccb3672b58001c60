//! A grid as a list of edges: source, target, and perhaps weight and symbol.

use rustc_hash::FxHashMap;

use super::grid::{Cell, Grid, Row};
use super::{decimal, labels};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::{counted, list, quote};
use crate::read::matrices::builder::{Builder, empty};
use crate::read::options::Decimal;
use crate::read::tokens::literal;
use crate::read::{Input, Options};

const SOURCE: &[&str] = &["from", "source", "src", "origin", "start", "current", "state", "row"];
const TARGET: &[&str] =
    &["to", "target", "dst", "dest", "destination", "end", "next", "successor", "col", "column"];
const WEIGHT: &[&str] = &[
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
const SYMBOL: &[&str] = &["symbol", "action", "input", "letter", "event", "label"];
/// How far down a header may stand.
const TITLE_ROWS: usize = 20;

struct Columns<'a> {
    source: usize,
    target: usize,
    weight: Option<usize>,
    symbol: Option<usize>,
    ignored: Vec<&'a str>,
    /// One past the last column that may be filled.
    right: usize,
}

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
fn is_named(cell: Cell, names: &[&str]) -> bool {
    if cell.text.len() > 40 || !cell.text.starts_with(char::is_alphabetic) {
        return false;
    }
    let name = cell.text.to_ascii_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let bare =
        ["state", "node", "id"].iter().find_map(|word| name.strip_suffix(word).or(name.strip_prefix(word)));
    names.contains(&name.as_str()) || bare.is_some_and(|bare| names.contains(&bare))
}

impl<'a> Columns<'a> {
    fn named(header: Row<'a>, first: Row) -> Result<Self, Error> {
        // R leaves out the name of its column of row numbers.
        let shift = usize::from(
            first.width() == header.width() + 1
                && first.right() == first.width()
                && first.first().text == "1",
        );
        let find = |names, what| {
            let found: Vec<_> = header.cells().filter(|&cell| is_named(cell, names)).collect();
            if found.len() > 1 {
                let cause = format!("each of {} may be the {what}", list(found.iter().map(|cell| cell.text)));
                return Err(Error::new("ambiguous", cause).advise("rename all but one").at(header.place()));
            }
            Ok(found.first().map(|cell| cell.column))
        };
        let (source, target) = (find(SOURCE, "source")?, find(TARGET, "target")?);
        let (mut weight, symbol) = (find(WEIGHT, "weight")?, find(SYMBOL, "symbol")?);
        let mut others: Vec<_> = header
            .cells()
            .filter(|cell| ![source, target, weight, symbol].contains(&Some(cell.column)))
            .collect();
        if weight.is_none() && others.len() > 1 {
            let cause = format!("each of {} may be the weight", list(others.iter().map(|cell| cell.text)));
            return Err(Error::new("ambiguous", cause).advise("name one \"weight\"").at(header.place()));
        }
        weight = weight.or_else(|| others.pop().map(|cell| cell.column));
        Ok(Self {
            source: source.ok_or_else(empty)? + shift,
            target: target.ok_or_else(empty)? + shift,
            weight: weight.map(|column| column + shift),
            symbol: symbol.map(|column| column + shift),
            ignored: others.iter().map(|cell| cell.text).collect(),
            right: header.right() + shift,
        })
    }

    /// Without a header they are source, target, weight and symbol.
    fn positional(first: Row) -> Self {
        let left = first.first().column;
        let optional = |column| Some(left + column).filter(|&column| column < first.right());
        let right = first.right().clamp(left + 2, left + 4);
        Self {
            source: left,
            target: left + 1,
            weight: optional(2),
            symbol: optional(3),
            ignored: Vec::new(),
            right,
        }
    }
}

pub(super) fn read(
    grid: &Grid,
    header: Option<usize>,
    name: Option<&str>,
    mut builder: Builder,
    options: &Options,
) -> Result<Input, Error> {
    let notes = grid.rows().rev().take_while(|row| row.cells().len() == 1 && row.first().is_text()).count();
    let rows = grid.rows().take(grid.len() - notes).skip(header.map_or(0, |header| header + 1));
    if notes > 0 {
        builder.note(format!("{} of text passed over", counted(notes, "line")));
    }
    let first = rows.clone().next().ok_or_else(empty)?;
    let columns = match header.and_then(|header| grid.rows().nth(header)) {
        Some(header) => Columns::named(header, first)?,
        None => Columns::positional(first),
    };
    for row in rows.clone() {
        let last = columns.weight.max(columns.symbol).unwrap_or(0);
        if row.right() > columns.right || row.width() <= last {
            let cause = format!("expected {} cells, found {}", columns.right, row.right());
            return Err(Error::new("ragged", cause).at(row.place()));
        }
    }
    let names = states(rows.clone(), &columns, options)?;
    let index: FxHashMap<_, _> = names.iter().copied().zip(0..).collect();
    let weights = rows.clone().filter_map(|row| row.get(columns.weight?));
    let mark = options.decimal.map_or_else(|| decimal::detect(grid, weights), Ok)?;

    let mut symbols = FxHashMap::default();
    for row in rows {
        let label = columns.symbol.map(|column| filled(row, column, "symbol")).transpose()?.or(name);
        let symbol = match symbols.get(&label) {
            Some(&symbol) => symbol,
            None => *symbols.entry(label).or_insert(builder.symbol(label, grid.placing.clone())?),
        };
        let position =
            (index[filled(row, columns.source, "source")?], index[filled(row, columns.target, "target")?]);
        match columns.weight.map(|column| row.get(column)) {
            Some(Some(cell)) => {
                builder.push(symbol, position, &decimal::spelling(grid, cell, mark)?, cell.place())?
            }
            Some(None) => {}
            None => builder.push(symbol, position, "1", row.first().place())?,
        }
    }
    if columns.weight.is_none() {
        builder.note("each edge has weight 1");
    }
    if mark == Decimal::Comma {
        builder.note("decimal commas");
    }
    let ignored = list(columns.ignored.iter().copied());
    if !ignored.is_empty() {
        builder.note(format!("ignored {ignored}"));
    }
    let input = builder.finish(names.len() as u64, Some(names.into_iter().map(String::from).collect()))?;
    if !ignored.is_empty() && input.tables.iter().any(|table| table.has_repeats()) {
        let cause = format!("some edges are repeated, and {ignored} may tell their symbols apart");
        return Err(Error::new("ambiguous", cause)
            .advise(format!("name that column {}, or remove it to add them up", quote("symbol"))));
    }
    Ok(input)
}

/// Integers in rising order; other names as they first appear among the sources, then among the targets.
fn states<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: &Columns,
    options: &Options,
) -> Result<Vec<&'a str>, Error> {
    let (mut names, mut repeated) = (Vec::new(), FxHashMap::default());
    for (column, what) in [(columns.source, "source"), (columns.target, "target")] {
        for row in rows.clone() {
            let name = filled(row, column, what)?;
            if !*repeated.entry(name).and_modify(|again| *again = true).or_insert(false) {
                names.push(name);
                options.limits.admit(Limit::States, names.len() as u64)?;
            }
        }
    }
    // A name that is used once and nearly equals another is more often a slip than a state.
    let lone = names.iter().filter(|&name| !repeated[name] && options.format.is_none());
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
    if names.iter().all(|name| literal::count(name).is_some()) {
        names.sort_by_key(|name| literal::count(name));
    }
    Ok(names)
}

fn filled<'a>(row: Row<'a>, column: usize, what: &str) -> Result<&'a str, Error> {
    let missing = || Error::new("malformed", format!("this edge has no {what}")).at(row.place());
    row.get(column).map(|cell| cell.text).ok_or_else(missing)
}
