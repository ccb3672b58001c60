//! QOBLIB's collections of Birkhoff instances and solutions. Only the matrices are read here.

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::matrices::builder::Builder;
use crate::read::tokens::json::{Member, Value};
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};

pub(crate) const MATRIX: &str = "scaled_doubly_stochastic_matrix";

/// One entry of a collection.
pub(crate) struct Instance<'a> {
    /// Its key in the file, unless it stands alone.
    key: Option<&'a str>,
    /// Its `id`, or else its key. It may be empty.
    pub id: Option<&'a str>,
    pub value: &'a Value<'a>,
}

pub(crate) fn is_entry(value: &Value) -> bool {
    value.get(MATRIX).is_some()
}

/// Whether a member of a collection is meant as an entry.
pub(crate) fn lists_entry((key, value): &Member) -> bool {
    !key.starts_with('_') && value.as_object().is_some()
}

/// Whether a document is a collection, or one entry of one.
pub(crate) fn is_collection(document: &Value) -> bool {
    is_entry(document)
        || document.as_object().is_some_and(|members| members.iter().any(|(_, value)| is_entry(value)))
}

/// All entries in the file's order, or the one whose id or key is `select`. There is at least one.
pub(crate) fn instances<'a>(
    document: &'a Value<'a>,
    select: Option<&str>,
) -> Result<Vec<Instance<'a>>, Error> {
    let mut all: Vec<_> = match document.as_object() {
        Some(members) if !is_entry(document) => members
            .iter()
            .filter(|member| lists_entry(member))
            .map(|(key, value)| Instance::new(Some(key), value))
            .collect(),
        _ => vec![Instance::alone(document)],
    };
    if !is_collection(document) || all.is_empty() {
        return Err(Error::new("malformed", format!("not a QOBLIB file: no entry has a {MATRIX}")));
    }
    let Some(name) = select else { return Ok(all) };
    let ids = list(all.iter().filter_map(|instance| instance.id));
    let by_id = all.iter().any(|instance| instance.id == select);
    all.retain(|instance| select == if by_id { instance.id } else { instance.key });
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

impl<'a> Instance<'a> {
    fn new(key: Option<&'a str>, value: &'a Value<'a>) -> Self {
        Self { key, id: value.get("id").and_then(Value::spelling).or(key), value }
    }

    pub fn alone(value: &'a Value<'a>) -> Self {
        Self::new(None, value)
    }

    pub fn place(&self) -> String {
        format!("entry {}", quote(self.id.unwrap_or_default()))
    }

    /// The entry's matrix, divided by its scale. An error has its place, but not the file.
    pub fn input(&self, file: &str, limits: &Limits) -> Result<Input, Error> {
        self.field("n").and(self.field("scale")).map_err(|error| error.at(self.place()))?;
        self.solved(file, limits)
    }

    /// As [`Self::input`] for a solution, in which QOBLIB needs no `n` and no `scale`.
    pub fn solved(&self, file: &str, limits: &Limits) -> Result<Input, Error> {
        let part = self.place();
        let (states, scale, values) = self.fields().map_err(|error| error.at(&part))?;
        let placing = Placing::RowAndColumn(part);
        let mut builder = Builder::new(file, limits);
        let symbol = builder.symbol(self.id, placing.clone())?;
        let mut fraction = String::new();
        for (index, value) in values.iter().enumerate() {
            let (row, column) = (index / states, index % states);
            let place = Place::new(row + 1, column + 1);
            let numerator =
                integer(value).ok_or_else(|| value.unexpected("an integer").at(placing.describe(place)))?;
            if numerator != "0" {
                fraction.clear();
                fraction.extend([numerator, "/", &scale]);
                builder.push(symbol, (row as u64, column as u64), &fraction, place)?;
            }
        }
        literal::normalise(&scale, limits)?;
        let mut input = builder.finish(states as u64, None)?;
        input.tables[0].scale = Some(scale);
        input.readings[0].format = "qoblib";
        Ok(input)
    }

    fn field(&self, key: &str) -> Result<&'a Value<'a>, Error> {
        self.value.get(key).ok_or_else(|| Error::new("malformed", format!("it has no \"{key}\"")))
    }

    fn fields(&self) -> Result<(usize, String, &[Value<'_>]), Error> {
        let matrix = self.field(MATRIX)?;
        let values = matrix.as_array().ok_or_else(|| matrix.unexpected("a list of n² integers"))?;
        let size = values.len().isqrt();
        let states = match self.value.get("n") {
            Some(n) => n.as_count().ok_or_else(|| n.unexpected("a count for \"n\""))?,
            None => size as u64,
        };
        if states.checked_mul(states) != Some(values.len() as u64) {
            let cause = format!("n is {states}, but the matrix has {} values instead of n²", values.len());
            return Err(Error::new("not_square", cause));
        }
        let Some(scale) = self.value.get("scale") else {
            let cause = "it has no \"scale\", and its rows have no common sum that would give one";
            let sum = common_row_sum(values, size).ok_or_else(|| Error::new("malformed", cause))?;
            return Ok((size, sum.to_string(), values));
        };
        let digits = integer(scale).map(|digits| digits.trim_start_matches('0'));
        let digits = digits.filter(|digits| literal::count(digits).is_some());
        let digits = digits.ok_or_else(|| scale.unexpected("a positive integer for \"scale\""))?;
        Ok((size, digits.into(), values))
    }
}

/// Each row of a scaled doubly stochastic matrix sums to the scale.
fn common_row_sum(values: &[Value], size: usize) -> Option<u128> {
    let add = |sum: u128, value: &Value| sum.checked_add(integer(value)?.parse().ok()?);
    let mut sums = values.chunks(size.max(1)).map(|row| row.iter().try_fold(0, add));
    let first = sums.next()??;
    (first != 0 && sums.all(|sum| sum == Some(first))).then_some(first)
}

fn integer<'a>(value: &'a Value) -> Option<&'a str> {
    let text = value.spelling()?;
    let text = text.strip_suffix(".0").unwrap_or(text);
    literal::count(text.strip_prefix('-').unwrap_or(text)).map(|_| text)
}
