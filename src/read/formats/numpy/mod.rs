//! NumPy's arrays and archives, and SciPy's sparse matrices.

mod array;
mod sparse;

use array::Array;
pub(super) use array::MAGIC;

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::bytes::archive::Archive;
use crate::read::matrices::builder::{Builder, CommonSize, admit_size, no_such_part};
use crate::read::tokens::place::{Place, Placing};

pub(super) fn read_npy(bytes: &[u8], mut builder: Builder) -> Result<Input, Error> {
    let size = dense(&Array::parse(bytes, builder.limits)?, None, &mut builder)?;
    builder.finish_sized(size, [None, None])
}

/// Each array is a symbol, unless `select` picks one.
pub(super) fn read_npz(
    mut archive: Archive,
    mut builder: Builder,
    select: Option<&str>,
) -> Result<Input, Error> {
    if select.is_none() && ["format.npy", "shape.npy", "data.npy"].iter().all(|name| archive.has(name)) {
        return sparse::read(&mut archive, builder);
    }
    let members = archive.names();
    let names = || members.iter().filter_map(|member| member.strip_suffix(".npy"));
    if let Some(select) = select.filter(|&select| !names().any(|name| name == select)) {
        return Err(no_such_part("array", select, names()));
    }
    let several = names().nth(1).is_some();
    let mut size = CommonSize::default();
    for name in names().filter(|&name| select.is_none_or(|select| select == name)) {
        let bytes = archive.member(&format!("{name}.npy"))?;
        let read = Array::parse(&bytes, builder.limits)
            .and_then(|array| size.fit(dense(&array, Some(name).filter(|_| several), &mut builder)?));
        read.map_err(|error| match error.at(format_args!("array {}", quote(name))) {
            error if several && select.is_none() => {
                error.advise(advice!("{} takes {}", setting("select"), list(names())))
            }
            error => error,
        })?;
    }
    builder.finish_sized(size.get(), [None, None])
}

/// Adds one matrix, or one for each first index of three, and returns their size.
fn dense(array: &Array, name: Option<&str>, builder: &mut Builder) -> Result<[u64; 2], Error> {
    let (pages, states, columns) = match array.shape[..] {
        [rows, columns] => (None, rows, columns),
        [pages, rows, columns] => {
            builder.admit_stack([pages, rows, columns])?;
            (Some(pages), rows, columns)
        }
        _ => {
            let dimensions = crate::phrase::counted(array.shape.len(), "dimension");
            return Err(Error::new(
                "unsupported",
                format!("the array has {dimensions}, but must have 2 or 3"),
            ));
        }
    };
    builder.admit_shape([states, columns])?;
    let count = pages.unwrap_or(1);
    admit_size(builder.limits, states.max(columns), count)?;
    let mut spelled = String::new();
    for page in 0..count {
        let (label, before) = match (pages, name) {
            (None, _) => (name.map(String::from), String::new()),
            (Some(_), None) => (Some(page.to_string()), format!("{page}, ")),
            (Some(_), Some(name)) => (Some(format!("{name}_{page}")), format!("{page}, ")),
        };
        let symbol = builder.symbol(label.as_deref(), Placing::Index(format!("index [{before}")))?;
        for (row, column) in (0..states).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let index = if array.fortran {
                (column * states + row) * count + page
            } else {
                (page * states + row) * columns + column
            };
            if array.spell(index as usize, &mut spelled)? {
                builder.push(symbol, (row, column), &spelled, place(row, column))?;
            }
        }
    }
    Ok([states, columns])
}

fn place(row: u64, column: u64) -> Place {
    Place::new(row as usize + 1, column as usize + 1)
}
