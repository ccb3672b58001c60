//! JSON values of the type that their place calls for.

use super::faults::misshapen;
use crate::error::Error;
use crate::read::tokens::json::{Member, Value};

pub(super) fn number<'a>(value: &'a Value) -> Result<&'a str, Error> {
    value.spelling().ok_or_else(|| Error::new("bad_number", value.unexpected("a number").to_string()))
}

pub(super) fn list<'a>(parent: &'a Value, key: &str) -> Result<&'a [Value<'a>], Error> {
    let value = field(parent, key)?;
    value.as_array().ok_or_else(|| value.unexpected(&format!("a list for \"{key}\"")))
}

pub(super) fn object<'a>(value: &'a Value, expected: &str) -> Result<&'a [Member<'a>], Error> {
    value.as_object().ok_or_else(|| value.unexpected(expected))
}

pub(super) fn field<'a>(parent: &'a Value, key: &str) -> Result<&'a Value<'a>, Error> {
    parent.get(key).ok_or_else(|| misshapen(format!("it has no \"{key}\"")))
}

/// The two items of a list that has two.
pub(super) fn two<'a>(value: &'a Value<'a>) -> Option<[&'a Value<'a>; 2]> {
    if let [first, second] = value.as_array()? { Some([first, second]) } else { None }
}

/// A weight and a letter, from a list that has them in either order.
pub(super) fn pair<'a>(value: &'a Value<'a>) -> Option<[&'a Value<'a>; 2]> {
    let [first, second] = two(value)?;
    let fits = |[weight, letter]: &[&Value; 2]| weight.spelling().is_some() && letter.as_array().is_some();
    [[first, second], [second, first]].into_iter().find(fits)
}

/// The weights and the letters, from a list that has a list of each in either order.
pub(super) fn weights_and_letters<'a>(value: &'a Value<'a>) -> Option<[&'a [Value<'a>]; 2]> {
    let [first, second] = two(value)?.map(Value::as_array);
    let all = |items: &[Value], test: fn(&Value) -> bool| !items.is_empty() && items.iter().all(test);
    let fits = |[weights, letters]: &[&[Value]; 2]| {
        all(weights, |weight| weight.spelling().is_some())
            && all(letters, |letter| letter.as_array().is_some())
    };
    [[first?, second?], [second?, first?]].into_iter().find(fits)
}
