//! Matrix Market files, as coordinates or as an array.

use crate::error::Error;
use crate::read::Input;
use crate::read::matrices::builder::{Builder, empty};
use crate::read::tokens::place::Placing;
use crate::read::tokens::scanner::Scanner;

pub(super) const BANNER: &str = "%%matrixmarket";

struct Header {
    coordinate: bool,
    pattern: bool,
    symmetric: bool,
}

pub(super) fn read(text: &str, mut builder: Builder) -> Result<Input, Error> {
    let mut scanner = Scanner::new(text);
    let header = header(&mut scanner)?;
    if !seek_data(&mut scanner) {
        return Err(empty());
    }
    let states = scanner.count("the number of rows")?;
    let line = scanner.line;
    let columns = scanner.count("the number of columns")?;
    builder.admit_shape([states, columns]).map_err(|error| error.on_line(line))?;
    if header.symmetric && states != columns {
        return Err(scanner.error("not_square", "a symmetric matrix must be square"));
    }
    let promised = match header {
        Header { coordinate: true, .. } => {
            let entries = scanner.count("the number of entries")?;
            builder.admit_nonzeros(entries).map_err(|error| error.on_line(line))?;
            entries
        }
        Header { symmetric: true, .. } => states * (states + 1) / 2,
        _ => states * columns,
    };
    scanner.end()?;

    let symbol = builder.symbol(None, Placing::Line)?;
    let (mut found, mut next, mut side) = (0, (0, 0), None);
    while seek_data(&mut scanner) {
        if found == promised {
            return Err(scanner
                .error("malformed", format!("more entries than the {promised} that line {line} promises")));
        }
        found += 1;
        let (row, column) = if header.coordinate {
            (scanner.index(states, "a row from 1")?, scanner.index(columns, "a column from 1")?)
        } else {
            next_in_array(&mut next, states, header.symmetric)
        };
        let value = if header.pattern { "1" } else { scanner.expect("a value")? };
        builder.push(symbol, (row, column), value, scanner.place())?;
        if header.symmetric && row != column {
            if *side.get_or_insert(row < column) != (row < column) {
                let cause = "a symmetric file stores one triangle, but this has both; change \"symmetric\" to \"general\"";
                return Err(scanner.error("malformed", cause));
            }
            builder.push(symbol, (column, row), value, scanner.place())?;
        }
        scanner.end()?;
    }
    if found < promised {
        return Err(Error::new(
            "malformed",
            format!("it promises {promised} entries, but the file ends after {found}"),
        )
        .on_line(line));
    }
    builder.note(if header.coordinate { "coordinates" } else { "an array by columns" });
    if header.symmetric {
        builder.note("one triangle mirrored");
    }
    builder.finish_sized([states, columns], [None, None])
}

fn header(scanner: &mut Scanner) -> Result<Header, Error> {
    // Comments may stand above the banner.
    let banner = loop {
        let line = scanner.next_line().ok_or_else(empty)?.to_ascii_lowercase();
        if line.starts_with(&BANNER[1..]) || line.starts_with(BANNER) || !line.starts_with(['%', '#']) {
            break line;
        }
    };
    let words: Vec<_> = banner.split_whitespace().take(6).collect();
    let refuse = |cause| Err(scanner.error("unsupported", cause));
    match words[..] {
        [_, _, _, "complex", _] => refuse("the matrix is complex; entries must be real"),
        [_, _, _, _, "skew-symmetric"] => refuse("a skew-symmetric matrix has negative entries"),
        [_, "vector", ..] => refuse("this is a vector, not a matrix"),
        [
            _,
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "rational" | "pattern"),
            symmetry @ ("general" | "symmetric" | "hermitian"),
        ] if (layout, field) != ("array", "pattern") => Ok(Header {
            coordinate: layout == "coordinate",
            pattern: field == "pattern",
            symmetric: symmetry != "general",
        }),
        _ => Err(scanner
            .unexpected(Some(&banner), "a banner like \"%%MatrixMarket matrix coordinate real general\"")),
    }
}

/// Moves to the next line that is no comment, if there is one.
#[inline]
fn seek_data(scanner: &mut Scanner) -> bool {
    loop {
        match scanner.seek() {
            Some(b'%' | b'#') => scanner.rest(),
            first => return first.is_some(),
        };
    }
}

/// An array runs down each column, from the diagonal if it is symmetric.
fn next_in_array(next: &mut (u64, u64), states: u64, symmetric: bool) -> (u64, u64) {
    let (row, column) = *next;
    *next = if row + 1 < states {
        (row + 1, column)
    } else {
        (if symmetric { column + 1 } else { 0 }, column + 1)
    };
    (row, column)
}
