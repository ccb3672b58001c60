//! A semiautomaton in JSON: one matrix, a list of matrices, named matrices or named maps.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, ragged, spell_size};
use crate::read::tokens::json::{Member, Value};
use crate::read::tokens::place::{Place, Placing};

const CONTENT: [&str; 3] = ["matrices", "maps", "matrix"];
const NAMES: [&str; 3] = ["states", "rows", "columns"];

pub(super) fn read(document: &Value, builder: Builder) -> Result<Input, Error> {
    let mut symbols = Symbols { builder, size: None };
    let Some(members) = document.as_object() else {
        symbols.matrices(document)?;
        return symbols.finish([None, None]);
    };
    let names = document.get("states").map(|states| symbols.states(states)).transpose()?.flatten();
    if CONTENT.iter().all(|key| document.get(key).is_none()) {
        return Err(no_semiautomaton(members));
    }
    for (key, value) in members {
        match key.as_ref() {
            "matrix" => symbols.matrix(None, value)?,
            "matrices" => symbols.matrices(value)?,
            "maps" => symbols.maps(value, names.as_deref().unwrap_or_default())?,
            _ => {}
        }
    }
    let read = if symbols.builder.rectangular { &NAMES[..] } else { &NAMES[..1] };
    let ignored = list(
        members
            .iter()
            .map(|(key, _)| key.as_ref())
            .filter(|key| !CONTENT.contains(key) && !read.contains(key)),
    );
    if !ignored.is_empty() {
        symbols.builder.guess(format!("ignored {ignored}"));
    }
    let labels = |side: usize| match document.get(NAMES[1 + side]).filter(|_| symbols.builder.rectangular) {
        Some(labels) => symbols.labels(labels, side),
        None => Ok(names.clone()),
    };
    let labels = [labels(0)?, labels(1)?];
    symbols.finish(labels)
}

fn no_semiautomaton(members: &[Member]) -> Error {
    let keys = || members.iter().map(|(key, _)| key.as_ref());
    if keys().any(|key| ["terms", "letters", "permutations"].contains(&key)) {
        return Error::new(
            "unsupported",
            "this is a decomposition, not a matrix; check it with `semidet verify`",
        );
    }
    let found = if members.is_empty() { "none".into() } else { list(keys()) };
    let advice = r#"write a list of rows, or {"matrices": {"x": [[…], …]}}"#;
    Error::new("malformed", format!("expected the key \"matrices\" or \"maps\", found {found}; {advice}"))
}

struct Symbols<'a> {
    builder: Builder<'a>,
    /// The rows and columns, and what first gave them.
    size: Option<([u64; 2], String)>,
}

impl Symbols<'_> {
    /// `states` is a list of names, or only their number.
    fn states(&mut self, states: &Value) -> Result<Option<Vec<String>>, Error> {
        let expected = "a list of names for \"states\"";
        let Some(names) = states.as_array() else {
            self.fit([states.as_count().ok_or_else(|| states.unexpected(expected))?; 2], "\"states\"")?;
            return Ok(None);
        };
        self.fit([names.len() as u64; 2], "\"states\"")?;
        let name = |name: &Value| name.spelling().map(String::from).ok_or_else(|| name.unexpected(expected));
        names.iter().map(name).collect::<Result<_, _>>().map(Some)
    }

    /// The names of the rows, on side 0, or of the columns. There may be only their number.
    fn labels(&self, labels: &Value, side: usize) -> Result<Option<Vec<String>>, Error> {
        let count = self.size.as_ref().map_or(0, |(size, _)| size[side]);
        let names = labels.as_array().filter(|names| names.len() as u64 == count);
        let names =
            names.and_then(|names| names.iter().map(|name| name.spelling().map(String::from)).collect());
        if names.is_none() && labels.as_count() != Some(count) {
            return Err(labels.unexpected(&format!("a list of {count} names for \"{}\"", NAMES[1 + side])));
        }
        Ok(names)
    }

    fn matrices(&mut self, value: &Value) -> Result<(), Error> {
        if let Some(members) = value.as_object() {
            return members.iter().try_for_each(|(name, rows)| self.matrix(Some(name), rows));
        }
        fn first<'a>(value: &'a Value<'a>) -> Option<&'a Value<'a>> {
            value.as_array()?.first()
        }
        match value.as_array() {
            Some(stack) if first(value).and_then(first).and_then(Value::as_array).is_some() => {
                let length =
                    |value: Option<&Value>| value.and_then(Value::as_array).map_or(0, <[_]>::len) as u64;
                self.builder
                    .admit_stack([Some(value), first(value), first(value).and_then(first)].map(length))?;
                stack
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, rows)| self.matrix(Some(&index.to_string()), rows))
            }
            _ => self.matrix(None, value),
        }
    }

    fn matrix(&mut self, name: Option<&str>, value: &Value) -> Result<(), Error> {
        let part = name.map(|name| format!("symbol {}", quote(name))).unwrap_or_default();
        let within = |error: Error| if part.is_empty() { error } else { error.at(&part) };
        let rows = value.as_array().ok_or_else(|| within(value.unexpected("a list of rows")))?;
        let width = rows.first().and_then(Value::as_array).map_or(0, <[_]>::len);
        let placing = Placing::RowAndColumn(part.clone());
        let symbol = self.builder.symbol(name, placing.clone())?;
        for (row, value) in rows.iter().enumerate() {
            let in_row = |error: Error| error.at(placing.describe_line(row + 1));
            let cells = value.as_array().ok_or_else(|| in_row(value.unexpected("a list of numbers")))?;
            if cells.len() != width {
                return Err(in_row(ragged(cells.len(), width)));
            }
            for (column, cell) in cells.iter().enumerate() {
                let place = Place::new(row + 1, column + 1);
                let spelled = cell.spelling().ok_or_else(|| {
                    Error::new("bad_number", cell.unexpected("a number").to_string())
                        .at(placing.describe(place))
                })?;
                self.builder.push(symbol, (row as u64, column as u64), spelled, place)?;
            }
        }
        let size = [rows.len() as u64, width as u64];
        self.builder.admit_shape(size).map_err(within)?;
        self.fit(size, if part.is_empty() { "the matrix" } else { &part })
    }

    fn maps(&mut self, value: &Value, names: &[String]) -> Result<(), Error> {
        let index: FxHashMap<_, _> = names.iter().map(String::as_str).zip(1..).collect();
        for (name, value) in value.as_object().ok_or_else(|| value.unexpected("an object for \"maps\""))? {
            let part = format!("symbol {}", quote(name));
            let targets = value.as_array().ok_or_else(|| value.unexpected("a list of targets").at(&part))?;
            let states = targets.len() as u64;
            self.fit([states; 2], &part)?;
            let placing = Placing::RowAndColumn(part);
            let symbol = self.builder.symbol(Some(name), placing.clone())?;
            for (row, target) in targets.iter().enumerate() {
                let column = match target {
                    Value::Null => continue,
                    Value::String(name) if !names.is_empty() => index.get(name.as_ref()).copied(),
                    _ => target.as_count(),
                };
                let column = column.filter(|column| (1..=states).contains(column)).ok_or_else(|| {
                    let expected = format!("a target from 1 to {states}, or null");
                    target.unexpected(&expected).at(placing.describe_line(row + 1))
                })?;
                let place = Place::new(row + 1, usize::try_from(column).unwrap_or(usize::MAX));
                self.builder.push(symbol, (row as u64, column - 1), "1", place)?;
            }
        }
        Ok(())
    }

    fn fit(&mut self, size: [u64; 2], part: &str) -> Result<(), Error> {
        let (common, first) = self.size.get_or_insert_with(|| (size, part.into()));
        if *common == size {
            return Ok(());
        }
        let cause = format!("{part} has {}, but {first} has {}", spell_size(size), spell_size(*common));
        Err(Error::new("size_mismatch", cause))
    }

    fn finish(self, labels: [Option<Vec<String>>; 2]) -> Result<Input, Error> {
        self.builder.finish_labelled(self.size.map_or([0; 2], |(size, _)| size), labels, true)
    }
}
