//! The keys beside a decomposition's terms. Each is recorded for a check, or named as unread.

use super::claim::{Naming, Rows};
use super::draft::{Draft, ENTRIES_PER_LITERAL};
use super::faults::{misshapen, unequal_lengths};
use super::{letters, unread};
use crate::error::Error;
use crate::phrase::{counted, quote};
use crate::read::tokens::json::{Member, Value};
use crate::read::tokens::literal;

/// Reads the keys of an object, but for those of its form. It comes before the letters, whose reading it guides.
pub(super) fn before_terms(document: &Value, own: &[&str], draft: &mut Draft) -> Result<(), Error> {
    let mut left: Vec<&Member> = Vec::new();
    for member in document.as_object().unwrap_or_default() {
        if !own.contains(&&*member.0) && !read(member, draft)? {
            left.push(member);
        }
    }
    draft.notes.extend(unread::account(&left)?);
    Ok(())
}

/// Returns false for a key that is unknown, or whose value has a type that gives it no known meaning.
fn read((key, value): &Member, draft: &mut Draft) -> Result<bool, Error> {
    match (&**key, value) {
        ("states" | "rows" | "columns", _) => return lines(key, value, draft),
        ("n" | "k", _) => return Ok(value.spelling().is_some()),
        ("matrix", _) => return Ok(is_matrix(value)),
        ("matrices", Value::Object(members)) => return Ok(members.iter().all(|member| is_matrix(&member.1))),
        ("optimal", Value::Null | Value::Bool(false)) => {}
        ("optimal", label) => {
            draft.claim.says_optimal = true;
            return Ok(*label == Value::Bool(true));
        }
        ("base", _) if matches!(value.as_count(), Some(0 | 1)) => {
            draft.counting.declared = Some(u32::from(value.as_count() == Some(1)));
        }
        ("scale" | "deviation", _) => {
            let Some(spelled) = value.spelling().filter(|text| literal::is_number(text)) else {
                return Ok(false);
            };
            let number = literal::normalise(spelled, draft.limits).map_err(|error| error.at(quote(key)))?;
            match &**key {
                "scale" => draft.claim.scale = (value.as_count() != Some(1)).then_some(number),
                _ if number.starts_with('-') => return Ok(false),
                _ => draft.claim.deviation = (number != "0").then_some(number),
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// `states`, `rows` and `columns` are each a list of names, or only their number.
fn lines(key: &str, value: &Value, draft: &mut Draft) -> Result<bool, Error> {
    let items = value.as_array();
    let names: Option<Vec<String>> =
        items.and_then(|names| names.iter().map(|name| Some(name.spelling()?.into())).collect());
    let Some(count) = names.as_ref().map(Vec::len).or(count(value)) else {
        return if key == "states" {
            Err(value.unexpected("a list of names for \"states\""))
        } else {
            Ok(false)
        };
    };
    let source = format!("its \"{key}\"");
    match key {
        "columns" => draft.declare_columns(count, &source)?,
        _ => draft.declare_rows(count, &source)?,
    }
    let (Some(names), claim) = (names, &mut draft.claim) else { return Ok(true) };
    if key == "columns" || claim.column_names.is_none() {
        draft.counting.names_are_numbers =
            items.unwrap_or_default().iter().all(|name| matches!(name, Value::Number(_)));
    }
    if key == "columns" {
        claim.column_names = Some(names);
    } else if claim.state_names.replace(names.clone()).is_some_and(|before| before != names) {
        return Err(misshapen("its \"states\" and its \"rows\" have different names; keep one of them"));
    } else if key == "states" {
        claim.naming = Naming::States;
    }
    Ok(true)
}

/// Confirms `n` and `k`, and records the matrices that stand beside the terms.
pub(super) fn after_terms(document: &Value, draft: &mut Draft) -> Result<(), Error> {
    let claim = &draft.claim;
    let rows = claim.letters.first().map(|letter| letter.shape.rows()).or(claim.states);
    let terms: usize = claim.symbols.iter().map(|symbol| symbol.terms.len()).sum();
    let spelled = |key| document.get(key).filter(|value| value.spelling().is_some());
    // Where symbols share letters, k may count either.
    if spelled("k").is_some_and(|k| count(k) != Some(terms) && count(k) != Some(claim.letters.len())) {
        return Err(unequal_lengths(format!(
            "it has {}, but its \"k\" says otherwise",
            counted(terms, "weight")
        )));
    }
    if let Some(n) = spelled("n") {
        match count(n).ok_or_else(|| n.unexpected("a count for \"n\""))? {
            // Of a rectangle, n may be either side.
            n if draft.options.rectangular && rows == Some(n) => {}
            n => {
                draft.claim.states = draft.claim.states.or(rows);
                draft.declare_columns(n, "its \"n\"")?;
            }
        }
    }
    if let Some(matrix) = document.get("matrix").filter(|value| is_matrix(value)) {
        if draft.claim.symbols.len() != 1 {
            return Err(misshapen("it has one \"matrix\", but not one symbol; name them under \"matrices\""));
        }
        draft.claim.symbols[0].stated =
            Some(stated(matrix, rows, draft).map_err(|error| error.at("its \"matrix\""))?);
    }
    match document.get("matrices").and_then(Value::as_object) {
        Some(members) if members.iter().all(|member| is_matrix(&member.1)) => {
            named_matrices(members, rows, draft)
        }
        _ => Ok(()),
    }
}

fn named_matrices(members: &[Member], rows: Option<usize>, draft: &mut Draft) -> Result<(), Error> {
    let names = draft.claim.symbols.iter().map(|symbol| symbol.name.clone());
    let places: rustc_hash::FxHashMap<_, _> = names.zip(0_usize..).collect();
    for (name, matrix) in members {
        let part = format!("its matrix {}", quote(name));
        let place = places.get(&Some(name.to_string())).or(places.get(&None));
        let &place = place.ok_or_else(|| misshapen(format!("{part} has no terms")))?;
        let matrix = stated(matrix, rows, draft).map_err(|error| error.at(&part))?;
        if draft.claim.symbols[place].stated.replace(matrix).is_some() {
            return Err(misshapen(format!("{part} is a second matrix for the same terms")));
        }
    }
    Ok(())
}

fn stated(matrix: &Value, rows: Option<usize>, draft: &mut Draft) -> Result<Rows, Error> {
    let matrix = letters::matrix(matrix.as_array().unwrap_or_default(), draft)?;
    draft.store(matrix.iter().map(|row| row.len().max(1) * ENTRIES_PER_LITERAL).sum())?;
    draft.claim.states = draft.claim.states.or(rows);
    draft.declare_rows(matrix.len(), "it")?;
    Ok(matrix)
}

/// A list of lists. The name of a file, or a flat list, is not read.
fn is_matrix(value: &Value) -> bool {
    value.as_array().and_then(<[_]>::first).is_some_and(|row| row.as_array().is_some())
}

fn count(value: &Value) -> Option<usize> {
    value.as_count().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
}
