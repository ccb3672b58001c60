//! QOBLIB's collections of Birkhoff instances and solutions. Only the matrices are read here.

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::matrices::builder::Builder;
use crate::read::tokens::json::Value;
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};

const MATRIX: &str = "scaled_doubly_stochastic_matrix";

/// One entry of a collection.
pub(crate) struct Instance<'a> {
    /// Its key in the file; empty if the file is the entry.
    pub key: &'a str,
    /// Its `id`, or else its key.
    pub id: &'a str,
    pub value: &'a Value<'a>,
}

/// Whether a document is a collection, or one entry of one.
pub(crate) fn is_collection(document: &Value) -> bool {
    let is_entry = |value: &Value| value.get(MATRIX).is_some();
    is_entry(document)
        || document.as_object().is_some_and(|members| members.iter().any(|(_, value)| is_entry(value)))
}

/// All entries in the file's order, or the one whose id or key is `select`. There is at least one.
pub(crate) fn instances<'a>(
    document: &'a Value<'a>,
    select: Option<&str>,
) -> Result<Vec<Instance<'a>>, Error> {
    let instance = |key, value: &'a Value<'a>| Instance {
        key,
        id: value.get("id").and_then(Value::spelling).unwrap_or(key),
        value,
    };
    let mut all: Vec<_> = match document.as_object() {
        Some(members) if document.get(MATRIX).is_none() => members
            .iter()
            .filter(|(key, value)| !key.starts_with('_') && value.as_object().is_some())
            .map(|(key, value)| instance(key.as_ref(), value))
            .collect(),
        _ => vec![instance("", document)],
    };
    if !is_collection(document) || all.is_empty() {
        return Err(Error::new("malformed", format!("not a QOBLIB file: no entry has a {MATRIX}")));
    }
    let Some(name) = select else { return Ok(all) };
    let ids = list(all.iter().map(|instance| instance.id));
    let by_id = all.iter().any(|instance| instance.id == name);
    all.retain(|instance| name == if by_id { instance.id } else { instance.key });
    match all.len() {
        0 => Err(Error::new(
            "bad_option",
            advice!("it has no entry {}; {} takes {}", quote(name), setting("select"), ids),
        )),
        1 => Ok(all),
        _ => Err(Error::new(
            "repeated_key",
            format!("several entries have the id {}; select a key", quote(name)),
        )),
    }
}

impl Instance<'_> {
    /// The entry's matrix, divided by its scale. An error has its place, but not the file.
    pub fn input(&self, file: &str, limits: &Limits) -> Result<Input, Error> {
        let part = format!("entry {}", quote(self.id));
        let (states, scale, values) = self.fields().map_err(|error| error.at(&part))?;
        let placing = Placing::RowAndColumn(part);
        let mut builder = Builder::new(file, limits);
        let symbol = builder.symbol(Some(self.id).filter(|id| !id.is_empty()), placing.clone())?;
        let mut fraction = String::new();
        for (index, value) in values.iter().enumerate() {
            let (row, column) = (index / states, index % states);
            let place = Place::new(row + 1, column + 1);
            let numerator =
                integer(value).ok_or_else(|| value.unexpected("an integer").at(placing.describe(place)))?;
            if numerator != "0" {
                fraction.clear();
                fraction.extend([numerator, "/", scale]);
                builder.push(symbol, (row as u64, column as u64), &fraction, place)?;
            }
        }
        literal::normalise(scale, limits)?;
        let mut input = builder.finish(states as u64, None)?;
        input.tables[0].scale = Some(scale.into());
        input.readings[0].format = "qoblib";
        Ok(input)
    }

    fn fields(&self) -> Result<(usize, &str, &[Value<'_>]), Error> {
        let field =
            |key| self.value.get(key).ok_or_else(|| Error::new("malformed", format!("it has no \"{key}\"")));
        let (n, scale, matrix) = (field("n")?, field("scale")?, field(MATRIX)?);
        let states = n.as_count().ok_or_else(|| n.unexpected("a count for \"n\""))?;
        let digits = integer(scale).map(|digits| digits.trim_start_matches('0'));
        let digits = digits.filter(|digits| literal::count(digits).is_some());
        let digits = digits.ok_or_else(|| scale.unexpected("a positive integer for \"scale\""))?;
        let values = matrix.as_array().ok_or_else(|| matrix.unexpected("a list of n² integers"))?;
        if states.checked_mul(states) != Some(values.len() as u64) {
            let cause = format!("n is {states}, but the matrix has {} values instead of n²", values.len());
            return Err(Error::new("not_square", cause));
        }
        Ok((values.len().isqrt(), digits, values))
    }
}

fn integer<'a>(value: &'a Value) -> Option<&'a str> {
    let text = value.spelling()?;
    let text = text.strip_suffix(".0").unwrap_or(text);
    literal::count(text.strip_prefix('-').unwrap_or(text)).map(|_| text)
}
