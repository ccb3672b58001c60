//! Keys that no form reads. Each is named in a note, and none may hide a second decomposition.

use rustc_hash::FxHashSet;

use super::faults::misshapen;
use super::values::pair;
use crate::advice::Advice;
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::formats::qoblib::MATRIX;
use crate::read::tokens::json::{Member, Value};

/// The note that names these members of one object, if there are any.
pub(super) fn account(members: &[&Member]) -> Result<Option<Advice>, Error> {
    let mut unread = Unread::default();
    unread.add(members)?;
    Ok(unread.note(""))
}

/// The distinct keys of several objects.
#[derive(Default)]
pub(super) struct Unread<'a> {
    keys: Vec<&'a str>,
    seen: FxHashSet<&'a str>,
}

impl<'a> Unread<'a> {
    pub fn add(&mut self, members: &[&'a Member]) -> Result<(), Error> {
        let second = |place: String| {
            misshapen(format!("it has a second decomposition {place}"))
                .advise("a file holds one decomposition, or a list of them")
        };
        if is_claim(|key| members.iter().find(|member| member.0 == key).map(|member| &member.1)) {
            return Err(second(format!("in the keys {}", list(members.iter().map(|member| &*member.0)))));
        }
        for (key, value) in members {
            if holds_claim(value) {
                return Err(second(format!("under the key {}", quote(key))));
            }
            if self.seen.insert(key) {
                self.keys.push(key);
            }
        }
        Ok(())
    }

    /// `place` follows the keys in the sentence.
    pub fn note(&self, place: &str) -> Option<Advice> {
        let keys = list(self.keys.iter().copied());
        match self.keys.len() {
            0 => None,
            1 => Some(format!("the key {keys}{place} is not read, so nothing in it is checked").into()),
            _ => Some(format!("the keys {keys}{place} are not read, so nothing in them is checked").into()),
        }
    }
}

/// The parser's limit on nesting bounds the recursion.
pub(super) fn holds_claim(value: &Value) -> bool {
    match value {
        Value::Object(members) => {
            is_claim(|key| value.get(key)) || members.iter().any(|(_, value)| holds_claim(value))
        }
        Value::Array(items) => are_pairs_with_matrices(items) || items.iter().any(holds_claim),
        _ => false,
    }
}

/// Whether an object is a decomposition or a term. A count under `terms` or a name under `source` makes none.
fn is_claim<'a>(get: impl Fn(&str) -> Option<&'a Value<'a>>) -> bool {
    let items = |key| get(key).and_then(Value::as_array);
    let has_object = |key| get(key).and_then(Value::as_object).is_some();
    (has_object("letters") && has_object("source"))
        || (items("weights").is_some() && (items("permutations").is_some() || items(MATRIX).is_some()))
        || (items("w").is_some() && items("P").is_some())
        || (get("weight").is_some() && (items("map").is_some() || items("matrix").is_some()))
        || items("terms").is_some_and(|terms| terms.iter().any(|term| pair(term).is_some()))
}

/// A number beside a flat list could be anything, such as a time and some counts.
fn are_pairs_with_matrices(items: &[Value]) -> bool {
    let has_rows =
        |letter: &Value| letter.as_array().and_then(<[_]>::first).and_then(Value::as_array).is_some();
    !items.is_empty() && items.iter().all(|item| pair(item).is_some_and(|[_, letter]| has_rows(letter)))
}
