//! Names as cells of a CSV file.

use crate::escape;

/// A name that no spreadsheet takes for a formula, and that `verify` can restore.
pub(super) fn cell(name: &str) -> String {
    let shown = escape::text(&name.replace('\\', "\\\\"));
    let shown =
        if shown.trim_start().starts_with(['=', '+', '-', '@', '\'']) { format!("'{shown}") } else { shown };
    // In many countries a spreadsheet splits at semicolons, and a formula could follow one.
    if shown.contains([',', ';', '"']) { format!("\"{}\"", shown.replace('"', "\"\"")) } else { shown }
}

/// As [`cell`], where an empty cell would be taken for none.
pub(super) fn filled_cell(name: &str) -> String {
    if name.is_empty() { "'".into() } else { cell(name) }
}
