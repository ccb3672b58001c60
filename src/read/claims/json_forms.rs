//! One decomposition in JSON: letters with a source, a list of terms, or weights beside permutations.

use rustc_hash::FxHashMap;

use super::claim::{Shape, place};
use super::draft::Draft;
use super::faults::{misshapen, no_claim, unequal_lengths};
use super::keys;
use super::letters::{Called, Spelled, Style, bit, flattened_size};
use super::unread::{Unread, holds_claim};
use super::values::{field, list, number, object, pair, weights_and_letters};
use crate::error::Error;
use crate::phrase::{self, counted, quote};
use crate::read::tokens::json::Value;

/// `more` has keys that the caller has read.
pub(super) fn read(document: &Value, more: &[&str], draft: &mut Draft) -> Result<(), Error> {
    if let Some([weights, letters]) = weights_and_letters(document) {
        return weights_and_permutations(weights, letters, draft);
    }
    if let Some(items) = document.as_array() {
        return if is_terms(items) { terms(items, draft) } else { Err(no_claim()) };
    }
    let has = |keys: &&[&str]| keys.iter().any(|key| document.get(key).is_some());
    let forms: [&[&str]; 3] = [&["letters", "source"], &["terms"], &["weights", "permutations"]];
    let own: &[&str] = match forms.into_iter().filter(has).collect::<Vec<_>>()[..] {
        [own] => own,
        // BirkhoffDecomposition.jl's names.
        [] if document.get("w").and(document.get("P")).is_some() => &["w", "P"],
        [] => return Err(nested_claim(document)),
        _ => return Err(misshapen("it mixes the keys of several forms of a decomposition; keep one form")),
    };
    keys::before_terms(document, &[own, more].concat(), draft)?;
    match *own {
        ["letters", _] => letters_and_source(document, draft)?,
        [weights, letters] => {
            weights_and_permutations(list(document, weights)?, list(document, letters)?, draft)?
        }
        _ => terms(list(document, "terms")?, draft)?,
    }
    keys::after_terms(document, draft)
}

/// Whether a list is one decomposition, as its first item shows.
pub(super) fn is_one(list: &Value) -> bool {
    weights_and_letters(list).is_some() || list.as_array().is_some_and(is_terms)
}

fn is_terms(items: &[Value]) -> bool {
    items.first().is_some_and(|first| pair(first).is_some() || first.get("weight").is_some())
}

fn nested_claim(document: &Value) -> Error {
    match document.as_object().unwrap_or_default().iter().find(|(_, value)| holds_claim(value)) {
        Some((key, _)) => no_claim().advise(format!("if {} holds one, save that alone", quote(key))),
        None => no_claim(),
    }
}

fn letters_and_source(document: &Value, draft: &mut Draft) -> Result<(), Error> {
    draft.counting.is_exported = true;
    let members = object(field(document, "letters")?, "an object for \"letters\"")?;
    let spelled = |value| Spelled { value, called: Called::Letter };
    let style = Style::of(members.iter().map(|(_, value)| spelled(value)), draft)?;
    let mut letters = FxHashMap::default();
    for (name, value) in members {
        let shape = style.read(spelled(value), draft).map_err(|error| error.at(place(Some(name), 0)))?;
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
    let mut used = vec![false; members.len()];
    draft.claim.symbols.iter().flat_map(|symbol| &symbol.terms).for_each(|term| used[term.letter] = true);
    let unused =
        phrase::list(members.iter().zip(used).filter(|(_, used)| !used).map(|((name, _), _)| &**name));
    if !unused.is_empty() {
        draft.note(format!("some letters are in no term: {unused}"));
    }
    Ok(())
}

/// A term is an object, or a pair as Python's `birkhoff` returns it.
fn terms(items: &[Value], draft: &mut Draft) -> Result<(), Error> {
    draft.unnamed(false);
    let style = Style::of(items.iter().filter_map(|term| Some(parts(term).ok()?.1)), draft)?;
    let mut unread = Unread::default();
    for term in items {
        let members = term.as_object().unwrap_or_default().iter();
        let left: Vec<_> =
            members.filter(|(key, _)| !["weight", "map", "matrix"].contains(&&**key)).collect();
        let read = parts(term).and_then(|(weight, letter)| {
            unread.add(&left)?;
            Ok((number(weight)?, style.read(letter, draft)?))
        });
        draft.own_term(read)?;
    }
    draft.notes.extend(unread.note(" in its terms"));
    Ok(())
}

fn parts<'a>(term: &'a Value<'a>) -> Result<(&'a Value<'a>, Spelled<'a>), Error> {
    if let Some([weight, value]) = pair(term) {
        return Ok((weight, Spelled { value, called: Called::Letter }));
    }
    let letter = match (term.get("map"), term.get("matrix")) {
        (Some(value), None) => Spelled { value, called: Called::Map },
        (None, Some(value)) => Spelled { value, called: Called::Matrix },
        _ => return Err(misshapen("a term needs a \"weight\", and either a \"map\" or a \"matrix\"")),
    };
    Ok((field(term, "weight")?, letter))
}

fn weights_and_permutations(weights: &[Value], letters: &[Value], draft: &mut Draft) -> Result<(), Error> {
    draft.unnamed(true);
    if let Some(flat) = Flattened::of(letters, weights.len()) {
        return flat.read(weights, draft);
    }
    if weights.len() != letters.len() {
        let (weights, letters) = (counted(weights.len(), "weight"), counted(letters.len(), "permutation"));
        return Err(unequal_lengths(format!("it has {weights}, but {letters}")));
    }
    // No row of a permutation has two targets, so rows of several numbers are those of a matrix.
    let spelled = |value| {
        let first_row = Value::as_array(value).and_then(<[_]>::first).and_then(Value::as_array);
        let is_wide = first_row.is_some_and(|row| row.len() > 1);
        Spelled { value, called: if is_wide { Called::Matrix } else { Called::Letter } }
    };
    let style = Style::of(letters.iter().map(spelled), draft)?;
    for (weight, letter) in weights.iter().zip(letters) {
        let read = number(weight).and_then(|weight| Ok((weight, style.read(spelled(letter), draft)?)));
        draft.own_term(read)?;
    }
    Ok(())
}

/// Permutation matrices as BirkhoffDecomposition.jl returns them: an n²×k array, in which each column is one
/// matrix, flattened column by column.
struct Flattened<'a> {
    lists: &'a [Value<'a>],
    size: usize,
    /// Whether the lists are the array's k columns, as Julia writes JSON, and not its n² rows.
    by_terms: bool,
}

impl<'a> Flattened<'a> {
    fn of(lists: &'a [Value<'a>], terms: usize) -> Option<Self> {
        let all =
            |test: &dyn Fn(&[Value]) -> bool| lists.iter().all(|list| list.as_array().is_some_and(test));
        if lists.len() == terms {
            let size = flattened_size(lists.first()?.as_array()?)?;
            return all(&|cells| flattened_size(cells) == Some(size)).then_some(Self {
                lists,
                size,
                by_terms: true,
            });
        }
        let size = lists.len().isqrt();
        let is_row = |cells: &[Value]| cells.len() == terms && cells.iter().all(|cell| bit(cell).is_some());
        (size > 1 && size * size == lists.len() && terms > 0 && all(&is_row)).then_some(Self {
            lists,
            size,
            by_terms: false,
        })
    }

    fn is_one(&self, term: usize, row: usize, column: usize) -> bool {
        let place = column * self.size + row;
        let (list, cell) = if self.by_terms { (term, place) } else { (place, term) };
        self.lists[list].as_array().and_then(|cells| bit(&cells[cell])) == Some(true)
    }

    fn read(&self, weights: &[Value], draft: &mut Draft) -> Result<(), Error> {
        let mut symmetric = true;
        for (term, weight) in weights.iter().enumerate() {
            let mut rows = vec![Vec::new(); self.size];
            for (row, entries) in rows.iter_mut().enumerate() {
                for (column, index) in
                    (0..self.size).zip(0..).filter(|&(column, _)| self.is_one(term, row, column))
                {
                    symmetric &= self.is_one(term, column, row);
                    entries.push((index, "1".into()));
                }
            }
            draft.own_term(number(weight).map(|weight| (weight, Shape::Matrix(rows))))?;
        }
        if !symmetric {
            draft.note("its flattened matrices are read column by column, as Julia stores them");
        }
        draft.declare_columns(self.size, "a flattened matrix")
    }
}
