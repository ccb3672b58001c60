//! The archives that `scipy.sparse.save_npz` writes.

use super::array::{Array, malformed};
use crate::error::Error;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::archive::Archive;
use crate::read::matrices::builder::{Builder, admit_size};
use crate::read::tokens::place::Placing;

/// Takes an element's index in `data`, and its row and column.
type Put<'a> = &'a mut dyn FnMut(usize, i64, i64) -> Result<(), Error>;

pub(super) fn read(archive: &mut Archive, mut builder: Builder) -> Result<Input, Error> {
    let layout = String::from_utf8_lossy(Array::parse(&archive.member("format.npy")?, archive.limits)?.data)
        .replace('\0', "");
    let shape = archive.member("shape.npy")?;
    let shape = Array::parse(&shape, archive.limits)?;
    if shape.len() != 2 {
        return Err(Error::new("unsupported", "a sparse array must have 2 dimensions"));
    }
    let size = |axis| u64::try_from(shape.integer(axis)?).map_err(|_| malformed("its shape is negative"));
    let (rows, columns) = (size(0)?, size(1)?);
    builder.admit_shape([rows, columns])?;
    admit_size(builder.limits, rows.max(columns), 1)?;

    let data = archive.member("data.npy")?;
    let data = Array::parse(&data, archive.limits)?;
    let symbol = builder.symbol(None, Placing::Index("index [".into()))?;
    let mut spelled = String::new();
    let mut put = |index, row: i64, column: i64| {
        let within = |index, count| u64::try_from(index).ok().filter(|&index| index < count);
        let (row, column) = within(row, rows)
            .zip(within(column, columns))
            .ok_or_else(|| malformed("an index is outside its shape"))?;
        if data.spell(index, &mut spelled)? {
            builder.push(symbol, (row, column), &spelled, super::place(row, column))?;
        }
        Ok(())
    };
    match layout.as_str() {
        "csr" | "bsr" => compressed(archive, &data, [rows, columns], &mut put)?,
        "csc" => {
            compressed(archive, &data, [columns, rows], &mut |index, column, row| put(index, row, column))?
        }
        "coo" => coordinates(archive, &data, &mut put)?,
        "dia" => diagonals(archive, &data, [rows, columns], &mut put)?,
        _ => return Err(Error::new("unsupported", format!("there is no sparse layout {}", quote(&layout)))),
    }
    builder.note(format!("SciPy's {layout} layout"));
    builder.finish_sized([rows, columns], [None, None])
}

/// Compressed rows of blocks. Without blocks each is one element.
fn compressed(archive: &mut Archive, data: &Array, size: [u64; 2], put: Put) -> Result<(), Error> {
    let (starts, columns) = (archive.member("indptr.npy")?, archive.member("indices.npy")?);
    let (starts, columns) = (Array::parse(&starts, archive.limits)?, Array::parse(&columns, archive.limits)?);
    let (blocks, height, width) = match data.shape[..] {
        [blocks] => (blocks as usize, 1, 1),
        [blocks, height @ (1..), width @ (1..)] if height <= size[0] && width <= size[1] => {
            (blocks as usize, height as usize, width as usize)
        }
        _ => return Err(malformed("its data has the wrong shape")),
    };
    let rows = size[0] as usize / height;
    if starts.len() != rows + 1 || starts.integer(0)? != 0 || starts.integer(rows)? != blocks as i64 {
        return Err(malformed("its row pointers do not fit its data"));
    }
    for row in 0..rows {
        let (start, end) = (starts.integer(row)?, starts.integer(row + 1)?);
        if start > end || end > blocks as i64 {
            return Err(malformed("its row pointers do not rise"));
        }
        for block in start as usize..end as usize {
            let left = columns.integer(block)?.saturating_mul(width as i64);
            for (down, across) in (0..height).flat_map(|down| (0..width).map(move |across| (down, across))) {
                let index = if data.fortran {
                    (across * height + down) * blocks + block
                } else {
                    (block * height + down) * width + across
                };
                put(index, (row * height + down) as i64, left.saturating_add(across as i64))?;
            }
        }
    }
    Ok(())
}

fn coordinates(archive: &mut Archive, data: &Array, put: Put) -> Result<(), Error> {
    let (rows, columns) = (archive.member("row.npy")?, archive.member("col.npy")?);
    let (rows, columns) = (Array::parse(&rows, archive.limits)?, Array::parse(&columns, archive.limits)?);
    if rows.len() != data.len() || columns.len() != data.len() {
        return Err(malformed("its indices do not fit its data"));
    }
    (0..data.len()).try_for_each(|index| put(index, rows.integer(index)?, columns.integer(index)?))
}

/// Each diagonal is stored by column, and padded where it leaves the matrix.
fn diagonals(archive: &mut Archive, data: &Array, [rows, columns]: [u64; 2], put: Put) -> Result<(), Error> {
    let offsets = archive.member("offsets.npy")?;
    let offsets = Array::parse(&offsets, archive.limits)?;
    let (count, length) = match data.shape[..] {
        [count, length] if count == offsets.len() as u64 => (offsets.len(), length),
        _ => return Err(malformed("its offsets do not fit its data")),
    };
    for diagonal in 0..count {
        let offset = offsets.integer(diagonal)?;
        for column in 0..length.min(columns) as usize {
            let row = (column as i64).saturating_sub(offset);
            if (0..rows as i64).contains(&row) {
                let index = if data.fortran {
                    column * count + diagonal
                } else {
                    diagonal * length as usize + column
                };
                put(index, row, column as i64)?;
            }
        }
    }
    Ok(())
}
