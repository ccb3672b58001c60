//! The JSON spelling of names, maps and matrices, written piece by piece because results can be large.

use std::io::{self, Write};

use crate::advice::Advice;
use crate::automaton::{Axes, Budget, Matrix, Selection, narrow};
use crate::error::Error;
pub(super) use crate::escape::json_string as string;

pub(super) fn strings(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", texts.into_iter().map(|text| string(text.as_ref())).collect::<Vec<_>>().join(", "))
}

/// Writes `separator` between the items.
pub(super) fn separated<T>(
    out: &mut dyn Write,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        out.write_all(if index == 0 { b"" } else { separator.as_bytes() })?;
        write(out, item)
    })
}

/// Each row's target from 1, `null` for none, and a list for several.
pub(super) fn selection(out: &mut dyn Write, selection: &Selection) -> io::Result<()> {
    let target = |out: &mut dyn Write, &(_, column): &(u32, u32)| {
        out.write_all(itoa::Buffer::new().format(column + 1).as_bytes())
    };
    out.write_all(b"[")?;
    separated(out, ", ", selection.by_row(), |out, entries| match entries {
        [] => out.write_all(b"null"),
        [entry] => target(out, entry),
        _ => out
            .write_all(b"[")
            .and_then(|()| separated(out, ", ", entries, target))
            .and_then(|()| out.write_all(b"]")),
    })?;
    out.write_all(b"]")
}

/// The members that say what a result is about: the names, and how far a repair has moved the matrices.
pub(super) fn heading(axes: &Axes, deviation: Option<&str>) -> Vec<String> {
    let names = axes.named_sides().map(|(key, names)| format!("\"{key}\": {}", strings(names)));
    names.chain(deviation.map(|deviation| format!("\"deviation\": \"{deviation}\""))).collect()
}

/// The member for what was guessed in reading, if anything was.
pub(super) fn notes(advice: &[Advice]) -> Option<String> {
    (!advice.is_empty()).then(|| format!("\"notes\": {}", strings(advice.iter().map(Advice::to_string))))
}

/// Starts an object with some members, after which more follow.
pub(super) fn open(out: &mut dyn Write, members: impl IntoIterator<Item = String>) -> io::Result<()> {
    write!(out, "{{")?;
    members.into_iter().try_for_each(|member| write!(out, "{member}, "))
}

/// Fails if so many matrices, with all their zeros, are past the limit.
pub(super) fn admit_matrices(axes: &Axes, matrices: usize, budget: &Budget) -> Result<(), Error> {
    const WORK_PER_CELL: u64 = 40;
    let work = [axes.size[0], axes.size[1], matrices]
        .iter()
        .fold(WORK_PER_CELL, |work, &factor| work.saturating_mul(factor as u64));
    budget.spend(work).map_err(|error| error.at("JSON spells out every zero, which text does not"))
}

/// Rows of reduced fractions in strings.
pub(super) fn matrix(out: &mut dyn Write, matrix: &Matrix) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, ", ", 0..narrow(matrix.states()), |out, row| {
        out.write_all(b"[")?;
        separated(out, ", ", matrix.dense_row(row), |out, value| write!(out, "\"{value}\""))?;
        out.write_all(b"]")
    })?;
    out.write_all(b"]")
}
