//! The JSON spelling of names, maps and matrices, written piece by piece because results can be large.

use std::io::{self, Write};

use crate::automaton::{Map, Matrix, narrow};
pub(crate) use crate::escape::json_string as string;

pub(crate) fn strings(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", texts.into_iter().map(|text| string(text.as_ref())).collect::<Vec<_>>().join(", "))
}

/// Writes `separator` between the items.
pub(crate) fn separated<T>(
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

/// Targets from 1, and `null` for none.
pub(crate) fn map(out: &mut dyn Write, map: &Map) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, ", ", map.targets(), |out, target| match target {
        Some(target) => out.write_all(itoa::Buffer::new().format(target + 1).as_bytes()),
        None => out.write_all(b"null"),
    })?;
    out.write_all(b"]")
}

/// Rows of reduced fractions in strings.
pub(crate) fn matrix(out: &mut dyn Write, matrix: &Matrix) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, ", ", 0..narrow(matrix.states()), |out, row| {
        out.write_all(b"[")?;
        separated(out, ", ", matrix.dense_row(row), |out, value| write!(out, "\"{value}\""))?;
        out.write_all(b"]")
    })?;
    out.write_all(b"]")
}
