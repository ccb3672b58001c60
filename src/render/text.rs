//! Matrices, maps and terms for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::automaton::{GeneralizedSemiautomaton, Map, Matrix, Rational, narrow};
use crate::certificate::Letters;
use crate::escape;

/// Larger matrices are listed entry by entry.
const WIDEST_GRID: usize = 24;

/// Aligns the cells in columns, those that `left` picks to the left.
pub(crate) fn table(
    out: &mut dyn Write,
    rows: &[Vec<String>],
    left: impl Fn(usize) -> bool,
) -> io::Result<()> {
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
pub(crate) fn naming_work(automaton: &GeneralizedSemiautomaton, pairs: u64) -> u64 {
    let longest = automaton.state_names.iter().flatten().map(String::len).max().unwrap_or(0);
    pairs.saturating_mul(4 * longest as u64)
}

/// A matrix on the automaton's states.
pub(crate) fn matrix(
    out: &mut dyn Write,
    matrix: &Matrix,
    automaton: &GeneralizedSemiautomaton,
) -> io::Result<()> {
    let name = |state: usize| escape::text(&automaton.state_name(state));
    if matrix.states() > WIDEST_GRID {
        let line = |(from, to, value)| writeln!(out, "  {} -> {}  {value}", name(from), name(to));
        return match matrix.units().is_empty() {
            true => writeln!(out, "  all entries are 0"),
            false => matrix.entries().try_for_each(line),
        };
    }
    let values =
        |row: usize| matrix.dense_row(narrow(row)).iter().map(Rational::to_string).collect::<Vec<_>>();
    let mut rows: Vec<Vec<String>> = (0..matrix.states()).map(values).collect();
    let named = automaton.state_names.is_some();
    if named {
        rows.iter_mut().enumerate().for_each(|(state, row)| row.insert(0, name(state)));
        rows.insert(0, [String::new()].into_iter().chain((0..matrix.states()).map(name)).collect());
    }
    table(out, &rows, |column| named && column == 0)
}

/// As `(2,1,-)`, or as `a -> b, b -> -` where the states have names.
pub(crate) fn map(map: &Map, automaton: &GeneralizedSemiautomaton) -> String {
    let Some(names) = &automaton.state_names else { return map.to_string() };
    let arrow =
        |(from, to): (&String, Option<usize>)| format!("{from} -> {}", to.map_or("-", |to| &names[to]));
    escape::text(&names.iter().zip(map.targets()).map(arrow).collect::<Vec<_>>().join(", "))
}

/// One line for each term: its coefficient, its letter and its map.
pub(crate) fn terms(
    out: &mut dyn Write,
    terms: impl Iterator<Item = (usize, Rational)>,
    letters: &Letters,
) -> io::Result<()> {
    let cells = |(letter, coefficient): (usize, Rational)| {
        vec![coefficient.to_string(), letters.map(letter).to_string(), Letters::name(letter)]
    };
    table(out, &terms.map(cells).collect::<Vec<_>>(), |column| column > 0)
}
