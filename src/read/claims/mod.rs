//! Plain decompositions, as other tools and `export` write them, to letters and weights. No arithmetic.

mod draft;
mod json_forms;
mod qoblib_entry;
mod sage;
mod solver;
mod table;

use std::borrow::Cow;

use super::bytes::text;
use super::formats::qoblib;
use super::tokens::json;
use super::{Input, Options};
use crate::advice::Advice;
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::quote;

/// Somebody's word that each symbol's matrix is a weighted sum of letters.
///
/// Only its shape is known to be right: all letters have `states` rows, and every index is in range. Weights may
/// be negative, and letters need not be maps. Numbers are literals in normal spelling, with zero as `0`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Claim {
    /// The id of a QOBLIB entry.
    pub id: Option<String>,
    /// The matrix that a QOBLIB entry carries.
    pub carried: Option<Input>,
    /// At least 1. Unknown only if the file has no letter and does not say.
    pub states: Option<usize>,
    /// One name for each state, if the file gives any.
    pub state_names: Option<Vec<String>>,
    pub letters: Vec<Letter>,
    /// At least one, with distinct names. One without a name is the only one.
    pub symbols: Vec<Symbol>,
    /// Whether the file calls its letters permutations.
    pub says_permutations: bool,
    /// Whether the file calls itself optimal.
    pub says_optimal: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Letter {
    /// Absent where each term spells out its own letter.
    pub name: Option<String>,
    pub shape: Shape,
}

/// States count from 0 here, however the file counts them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Each state's target.
    Map(Vec<Option<u32>>),
    /// Each row's nonzero entries, as ascending columns with their literals.
    Matrix(Vec<Vec<(u32, String)>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub name: Option<String>,
    /// As written: a weight may be zero, and a letter may recur.
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// An index into the claim's letters.
    pub letter: usize,
    pub weight: String,
}

impl Letter {
    /// Each state's target. For a matrix that is the row's first nonzero column, which is the whole truth
    /// only once the checker has found the matrix to be a map.
    pub fn targets(&self) -> Cow<'_, [Option<u32>]> {
        match &self.shape {
            Shape::Map(targets) => Cow::Borrowed(targets),
            Shape::Matrix(rows) => rows.iter().map(|row| row.first().map(|entry| entry.0)).collect(),
        }
    }

    /// What a message calls the letter that has this index.
    pub fn place(&self, index: usize) -> String {
        place(self.name.as_deref(), index)
    }
}

fn place(name: Option<&str>, index: usize) -> String {
    name.map_or_else(|| format!("term {}", index + 1), |name| format!("letter {}", quote(name)))
}

/// One decomposition of a file, or why it has no shape, with its id if it is a QOBLIB entry.
pub(crate) type Attempt = (Option<String>, Result<Claim, Error>);

/// The decompositions in a file: one for each entry of a QOBLIB file, and otherwise one. Of the options, only
/// the limits and `select` apply.
#[cfg(any(test, feature = "producer"))]
pub(crate) fn read(name: &str, bytes: &[u8], options: &Options) -> Result<Vec<Claim>, Error> {
    attempts(name, bytes, options)?.into_iter().map(|(_, claim)| claim).collect()
}

/// As [`read`], but a misshapen entry does not hide the others. There is at least one.
pub(crate) fn attempts(name: &str, bytes: &[u8], options: &Options) -> Result<Vec<Attempt>, Error> {
    let attempts = read_unplaced(name, bytes, options).map_err(|error| error.in_file(name))?;
    // The text has been parsed, so what is still malformed is the decomposition.
    let placed = |error: Error| match error.code() {
        "malformed" | "not_square" | "empty" => misshapen(error.to_string()).in_file(name),
        _ => error.in_file(name),
    };
    Ok(attempts.into_iter().map(|(id, claim)| (id, claim.map_err(placed))).collect())
}

fn read_unplaced(name: &str, bytes: &[u8], options: &Options) -> Result<Vec<Attempt>, Error> {
    let limits = &options.limits;
    limits.admit(Limit::Unpacked, bytes.len() as u64)?;
    let text = text::decode(bytes)?;
    let claim = if text.trim_start().starts_with(['{', '[']) {
        let document = json::parse(&text, limits)?;
        if qoblib::is_collection(&document) {
            let instances = qoblib::instances(&document, options.select.as_deref())?;
            return qoblib_entry::attempts(&instances, name, limits);
        }
        json_forms::read(&document, limits)
    } else if let Some((text, separator)) = table::recognise(&text) {
        table::read(text, separator, limits)
    } else if text.contains("B[") {
        sage::read(&text, limits)
    } else if solver::recognise(&text) {
        solver::read(&text, limits)
    } else {
        Err(no_claim())
    };
    Ok(vec![(None, claim)])
}

fn no_claim() -> Error {
    let example = r#"{"terms": [{"weight": "1/2", "map": [2, 1]}, …]}"#;
    Error::new("no_claim", format!("it holds no certificate and no decomposition, such as {example}"))
}

fn misshapen(cause: impl Into<Advice>) -> Error {
    Error::new("misshapen", cause)
}
