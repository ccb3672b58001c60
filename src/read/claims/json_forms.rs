//! The three JSON forms: letters with a source, a list of terms, and weights beside permutations.

use rustc_hash::FxHashMap;

use super::draft::{Draft, ENTRIES_PER_LITERAL, target, unequal_lengths};
use super::{Claim, Shape, misshapen, no_claim, place};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, quote};
use crate::read::tokens::json::{Member, Value};
use crate::read::tokens::literal;

pub(super) fn read(document: &Value, limits: &Limits) -> Result<Claim, Error> {
    let has = |keys: &[&str]| keys.iter().any(|key| document.get(key).is_some());
    let mut draft = match (has(&["letters", "source"]), has(&["terms"]), has(&["weights", "permutations"])) {
        (true, false, false) => letters_and_source(document, limits)?,
        (false, true, false) => terms(document, limits)?,
        (false, false, true) => weights_and_permutations(document, limits)?,
        (false, false, false) => return Err(no_claim()),
        _ => return Err(misshapen("it mixes the keys of several forms of a decomposition; keep one form")),
    };
    if let Some(states) = document.get("states") {
        declare_states(states, &mut draft.claim)?;
    }
    draft.claim.says_optimal = says_optimal(document);
    let first = draft.first_state();
    draft.finish(first)
}

/// `states` is a list of names, or only their number.
fn declare_states(states: &Value, claim: &mut Claim) -> Result<(), Error> {
    if let Some(count) = states.as_count() {
        claim.states = Some(usize::try_from(count).unwrap_or(usize::MAX));
        return Ok(());
    }
    let names: Option<Vec<String>> =
        states.as_array().and_then(|names| names.iter().map(|name| Some(name.spelling()?.into())).collect());
    let names = names.ok_or_else(|| states.unexpected("a list of names for \"states\""))?;
    (claim.states, claim.state_names) = (Some(names.len()), Some(names));
    Ok(())
}

fn letters_and_source<'a>(document: &Value, limits: &'a Limits) -> Result<Draft<'a>, Error> {
    let mut draft = Draft::new(limits);
    let mut letters = FxHashMap::default();
    for (name, value) in object(field(document, "letters")?, "an object for \"letters\"")? {
        let shape = shape(value, limits).map_err(|error| error.at(place(Some(name), 0)))?;
        letters.insert(name, draft.letter(Some(name), shape)?);
    }
    for (name, weights) in object(field(document, "source")?, "an object for \"source\"")? {
        let symbol = draft.symbol(name)?;
        let part = format!("symbol {}", quote(name));
        for (name, weight) in object(weights, "letters with weights").map_err(|error| error.at(&part))? {
            let added = match letters.get(name) {
                Some(&letter) => number(weight).and_then(|weight| draft.term(symbol, letter, weight)),
                None => Err(Error::new("unknown_letter", "it is not among the \"letters\"")),
            };
            added.map_err(|error| error.at(format_args!("{part}, {}", place(Some(name), 0))))?;
        }
    }
    Ok(draft)
}

fn terms<'a>(document: &Value, limits: &'a Limits) -> Result<Draft<'a>, Error> {
    let mut draft = Draft::unnamed(false, limits);
    for term in list(document, "terms")? {
        draft.own_term(match (term.get("map"), term.get("matrix")) {
            (Some(letter), None) | (None, Some(letter)) => {
                field(term, "weight").and_then(|weight| Ok((number(weight)?, shape(letter, limits)?)))
            }
            _ => Err(misshapen("a term needs a \"weight\", and either a \"map\" or a \"matrix\"")),
        })?;
    }
    Ok(draft)
}

fn weights_and_permutations<'a>(document: &Value, limits: &'a Limits) -> Result<Draft<'a>, Error> {
    let (weights, letters) = (weights(document)?, list(document, "permutations")?);
    if weights.len() != letters.len() {
        let (weights, letters) = (counted(weights.len(), "weight"), counted(letters.len(), "permutation"));
        return Err(unequal_lengths(format!("it has {weights}, but {letters}")));
    }
    let mut draft = Draft::unnamed(true, limits);
    for (weight, letter) in weights.iter().zip(letters) {
        draft.own_term(number(weight).and_then(|weight| Ok((weight, shape(letter, limits)?))))?;
    }
    Ok(draft)
}

/// The list of weights, whose length `k` may state.
pub(super) fn weights<'a>(parent: &'a Value) -> Result<&'a [Value<'a>], Error> {
    let weights = list(parent, "weights")?;
    if parent.get("k").is_some_and(|k| k.as_count() != Some(weights.len() as u64)) {
        let had = counted(weights.len(), "weight");
        return Err(unequal_lengths(format!("it has {had}, but its \"k\" says otherwise")));
    }
    Ok(weights)
}

fn shape(letter: &Value, limits: &Limits) -> Result<Shape, Error> {
    let rows = letter.as_array().ok_or_else(|| letter.unexpected("a list of targets, or a matrix"))?;
    if rows.first().and_then(Value::as_array).is_none() {
        return map(rows);
    }
    let mut stored = 0;
    let row = |row: &Value| {
        let cells = row.as_array().ok_or_else(|| row.unexpected("a row of numbers"))?;
        if cells.len() != rows.len() {
            let (length, rows) = (counted(cells.len(), "value"), counted(rows.len(), "row"));
            return Err(Error::new("wrong_length", format!("a row has {length}, but the matrix has {rows}")));
        }
        let mut entries = Vec::new();
        for (column, cell) in (0..u32::MAX).zip(cells) {
            let mut value = String::new();
            if literal::append(number(cell)?, limits, &mut value)? {
                entries.push((column, value));
            }
        }
        stored += entries.len() * ENTRIES_PER_LITERAL;
        limits.admit(Limit::Nonzeros, stored as u64).map(|()| entries)
    };
    rows.iter().map(row).collect::<Result<_, _>>().map(Shape::Matrix)
}

pub(super) fn map(targets: &[Value]) -> Result<Shape, Error> {
    let read = |value: &Value| match value {
        Value::Null => Ok(None),
        _ => target(value.spelling().ok_or_else(|| value.unexpected("a state's number or null"))?),
    };
    targets.iter().map(read).collect::<Result<_, _>>().map(Shape::Map)
}

pub(super) fn says_optimal(document: &Value) -> bool {
    document.get("optimal").is_some_and(|label| !matches!(label, Value::Null | Value::Bool(false)))
}

pub(super) fn number<'a>(value: &'a Value) -> Result<&'a str, Error> {
    value.spelling().ok_or_else(|| Error::new("bad_number", value.unexpected("a number").to_string()))
}

pub(super) fn list<'a>(parent: &'a Value, key: &str) -> Result<&'a [Value<'a>], Error> {
    let value = field(parent, key)?;
    value.as_array().ok_or_else(|| value.unexpected(&format!("a list for \"{key}\"")))
}

fn object<'a>(value: &'a Value, expected: &str) -> Result<&'a [Member<'a>], Error> {
    value.as_object().ok_or_else(|| value.unexpected(expected))
}

fn field<'a>(parent: &'a Value, key: &str) -> Result<&'a Value<'a>, Error> {
    parent.get(key).ok_or_else(|| misshapen(format!("it has no \"{key}\"")))
}
