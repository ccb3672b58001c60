//! What the names in a header say about their columns.

use super::grid::Cell;

pub(super) const SOURCE: &[&str] = &["from", "source", "src", "origin", "start", "current", "state", "row"];
pub(super) const TARGET: &[&str] =
    &["to", "target", "dst", "dest", "destination", "end", "next", "successor", "col", "column"];
pub(super) const WEIGHT: &[&str] = &[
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
pub(super) const SYMBOL: &[&str] = &["symbol", "action", "input", "letter", "event", "label"];
/// Names that a list's weight may have, but so may a column of a matrix.
const AMOUNT: &str = "amount assigned bytes chance cost data demand duration fraction hours load marginal minutes \
    packets quantity score share time traffic units volume";
/// Names for a column that numbers the rows. pandas calls a nameless one `Unnamed: 0`.
const ID: &str = "id index idx nr edgeid unnamed0";
/// Names for a column that describes an edge and does not weigh it.
const ATTRIBUTE: &str = "year date timestamp key type";
/// Names for what the rows or the columns are, which are seldom the name of one of them.
const KIND: &str = "agent applicant course day employee from input item job machine name node object output paper \
    person player port project receiver reviewer room row school sender slot state student task team user who worker";

/// A name in lower case, with only its letters and digits. It is empty for what can be no name.
fn bare(cell: Cell) -> String {
    match cell.text.len() <= 40 && cell.text.starts_with(char::is_alphabetic) {
        true => cell.text.to_ascii_lowercase().replace(|c: char| !c.is_alphanumeric(), ""),
        false => String::new(),
    }
}

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// Whether a header's cell has one of the names, in any case and perhaps with "state" or "node" added.
pub(super) fn is_named(cell: Cell, names: &[&str]) -> bool {
    let name = bare(cell);
    let stem =
        ["state", "node", "id"].iter().find_map(|word| name.strip_suffix(word).or(name.strip_prefix(word)));
    names.contains(&name.as_str()) || stem.is_some_and(|stem| names.contains(&stem))
}

/// Whether the last of three names is that of a weight, whatever stands under it.
pub(super) fn is_weight(cell: Cell) -> bool {
    cell.text.len() > 1 && is_named(cell, WEIGHT) && !is_amount(cell)
}

pub(super) fn is_amount(cell: Cell) -> bool {
    is_among(&bare(cell), AMOUNT)
}

pub(super) fn is_id(cell: Cell) -> bool {
    let name = bare(cell);
    ["#", "No.", "no."].contains(&cell.text)
        || is_among(&name, ID)
        || name.strip_suffix("id").is_some_and(|kind| is_among(kind, KIND))
        || ["_id", " id", ".id", "Id"].iter().any(|end| cell.text.ends_with(end))
        || cell.text.strip_suffix("ID").is_some_and(|kind| !kind.ends_with(char::is_uppercase))
}

pub(super) fn is_attribute(cell: Cell) -> bool {
    is_among(&bare(cell), ATTRIBUTE)
}

/// Whether a cell heads a column of labels, as `id`, `paper` and `from/to` do.
pub(super) fn heads_labels(cell: Cell) -> bool {
    let side = cell.text.split(['/', '\\']).next().unwrap_or_default();
    let name = bare(Cell { text: side, ..cell });
    is_id(cell) || is_among(&name, KIND) || name.strip_suffix('s').is_some_and(|one| is_among(one, KIND))
}

/// Whether a name is one of a series, as `b` and `M2` are, and so no word for anything.
pub(super) fn is_serial(name: &str) -> bool {
    (name.len() == 1 && name != "#") || name.ends_with(|c: char| c.is_ascii_digit())
}
