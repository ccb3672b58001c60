//! Plain decompositions, as other tools and `export` write them, to letters and weights. No arithmetic.
//!
//! Each form fills a `Draft`, which confirms the shape. Whatever was guessed or left unread gets a note.

mod base;
mod claim;
mod document;
mod draft;
mod faults;
mod json_forms;
mod keys;
mod letters;
mod printed;
mod qoblib_entry;
mod sage;
mod solver;
mod table;
mod unread;
mod values;

#[cfg(feature = "producer")]
pub(crate) use self::claim::Symbol;
pub(crate) use self::claim::{Claim, Letter, NO_TARGET, Naming, Rows, Shape, Term, note_on_relations};
pub(crate) use self::document::Attempts;
pub(crate) use self::draft::Attempt;
use self::draft::Draft;
use super::Options;
use super::bytes::text;
use super::tokens::json;
use crate::error::Error;
use crate::limits::Limit;

/// The decompositions in a file. One that is misshapen does not hide the others.
pub(crate) fn attempts(name: &str, bytes: &[u8], options: &Options) -> Result<Attempts, Error> {
    let mut attempts = read(name, bytes, options).map_err(|error| error.in_file(name))?;
    for error in attempts.all.iter_mut().filter_map(|attempt| attempt.claim.as_mut().err()) {
        // The text has been parsed, so what is still malformed is the decomposition.
        *error = match error.code() {
            "malformed" | "not_square" | "empty" => error.clone().with_code("misshapen").in_file(name),
            _ => error.clone().in_file(name),
        };
    }
    Ok(attempts)
}

fn read(name: &str, bytes: &[u8], options: &Options) -> Result<Attempts, Error> {
    let limits = &options.limits;
    limits.admit(Limit::Unpacked, bytes.len() as u64)?;
    // The encoding may be meant for the input alone, and `export` always writes UTF-8.
    let text = match options.encoding {
        Some(encoding) if !text::is_utf8(bytes, None) => text::decode_as(bytes, Some(encoding))?.0,
        _ => text::decode(bytes)?,
    };
    if text.trim_start().starts_with(['{', '[']) || printed::recognise(&text) {
        let document = match json::parse(&text, limits) {
            Err(error) if error.code() != "limit" && printed::recognise(&text) => {
                printed::parse(&text, limits)?
            }
            parsed => parsed?,
        };
        return document::read(&document, name, options);
    }
    let attempt = Draft::attempt(options, |draft| {
        if let Some(table) = table::recognise(&text, options) {
            table.read(draft)
        } else if let Some(counts) = solver::recognise(&text) {
            solver::read(&text, counts, draft)
        } else if text.contains("B[") {
            sage::read(&text, draft)
        } else {
            Err(table::misplaced_header(&text).into_iter().fold(faults::no_claim(), Error::advise))
        }
    });
    Ok(attempt.into())
}
