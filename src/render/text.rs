//! Matrices, maps and terms for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::automaton::{Axes, Line, Matrix, Rational, Selection, narrow};
use crate::certificate::Term;
use crate::escape;

/// Larger matrices are listed entry by entry.
const WIDEST_GRID: usize = 24;

/// Aligns the cells in columns, those that `left` picks to the left.
fn table(out: &mut dyn Write, rows: &[Vec<String>], left: impl Fn(usize) -> bool) -> io::Result<()> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max();
    let widths: Vec<usize> = (0..columns).filter_map(widest).collect();
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - cell.width());
            line.extend(if left(column) { ["  ", cell, &padding] } else { ["  ", &padding, cell] });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// The work of printing this many pairs of states. A long name is read once, but printed with each pair.
pub(super) fn naming_work(axes: &Axes, pairs: u64) -> u64 {
    let longest =
        axes.row_names().into_iter().chain(axes.column_names()).flatten().map(String::len).max().unwrap_or(0);
    pairs.saturating_mul(4 * longest as u64)
}

pub(super) fn matrix(out: &mut dyn Write, matrix: &Matrix, axes: &Axes) -> io::Result<()> {
    let row_name = |row: usize| escape::text(&axes.name(Line::Row(narrow(row))));
    let column_name = |column: usize| escape::text(&axes.name(Line::Column(narrow(column))));
    if matrix.states().max(matrix.width()) > WIDEST_GRID {
        let line = |(from, to, value)| writeln!(out, "  {} -> {}  {value}", row_name(from), column_name(to));
        return match matrix.units().is_empty() {
            true => writeln!(out, "  all entries are 0"),
            false => matrix.entries().try_for_each(line),
        };
    }
    let values =
        |row: usize| matrix.dense_row(narrow(row)).iter().map(Rational::to_string).collect::<Vec<_>>();
    let mut rows: Vec<Vec<String>> = (0..matrix.states()).map(values).collect();
    let named = axes.has_names();
    if named {
        rows.iter_mut().enumerate().for_each(|(index, row)| row.insert(0, row_name(index)));
        rows.insert(0, [String::new()].into_iter().chain((0..matrix.width()).map(column_name)).collect());
    }
    table(out, &rows, |column| named && column == 0)
}

/// One row's targets: `-` for none, and in braces if there are several.
fn targets(entries: &[(u32, u32)], name: impl Fn(u32) -> String, separator: &str) -> String {
    match entries {
        [] => "-".into(),
        [(_, column)] => name(*column),
        _ => format!("{{{}}}", entries.iter().map(|entry| name(entry.1)).collect::<Vec<_>>().join(separator)),
    }
}

/// As `(2,{1,3},-)`.
fn numbered(selection: &Selection) -> String {
    let rows = selection.by_row().map(|entries| targets(entries, |column| (column + 1).to_string(), ","));
    format!("({})", rows.collect::<Vec<_>>().join(","))
}

/// As `(2,1,-)`, or as `a -> b, b -> -` where there are names.
pub(super) fn selection(selection: &Selection, axes: &Axes) -> String {
    if !axes.has_names() {
        return numbered(selection);
    }
    let column = |column| axes.name(Line::Column(column));
    let arrow =
        |(row, entries)| format!("{} -> {}", axes.name(Line::Row(row)), targets(entries, column, ", "));
    escape::text(&(0..).zip(selection.by_row()).map(arrow).collect::<Vec<_>>().join(", "))
}

/// Which number stands for which name in [`terms`].
pub(crate) fn legend(out: &mut dyn Write, axes: &Axes) -> io::Result<()> {
    for (noun, names) in axes.named_sides() {
        let numbered: Vec<String> =
            (1..).zip(names).map(|(number, name)| format!("{number} = {name}")).collect();
        writeln!(out, "{noun}: {}", escape::text(&numbered.join(", ")))?;
    }
    Ok(())
}

/// One line for each term: its weight, its targets and its letter.
pub(crate) fn terms(out: &mut dyn Write, terms: impl Iterator<Item = Term>) -> io::Result<()> {
    let cells = |term: Term| vec![term.weight.to_string(), numbered(&term.selection), term.letter];
    table(out, &terms.map(cells).collect::<Vec<_>>(), |column| column > 0)
}
