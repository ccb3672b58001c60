//! A semiautomaton in JSON: one matrix, a list of matrices, named matrices or named maps.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::phrase::{counted, list, quote};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, ragged, square};
use crate::read::tokens::json::{Member, Value};
use crate::read::tokens::place::{Place, Placing};

const KEYS: [&str; 4] = ["states", "matrices", "maps", "matrix"];

pub(super) fn read(document: &Value, builder: Builder) -> Result<Input, Error> {
    let mut symbols = Symbols { builder, size: None };
    let Some(members) = document.as_object() else {
        symbols.matrices(document)?;
        return symbols.finish(None);
    };
    let names = document.get("states").map(|states| symbols.states(states)).transpose()?.flatten();
    if KEYS[1..].iter().all(|key| document.get(key).is_none()) {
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
    let ignored = list(members.iter().map(|(key, _)| key.as_ref()).filter(|key| !KEYS.contains(key)));
    if !ignored.is_empty() {
        symbols.builder.note(format!("ignored {ignored}"));
    }
    symbols.finish(names)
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
    /// The number of states, and what first gave it.
    size: Option<(u64, String)>,
}

impl Symbols<'_> {
    /// `states` is a list of names, or only their number.
    fn states(&mut self, states: &Value) -> Result<Option<Vec<String>>, Error> {
        let expected = "a list of names for \"states\"";
        let Some(names) = states.as_array() else {
            self.fit(states.as_count().ok_or_else(|| states.unexpected(expected))?, "\"states\"")?;
            return Ok(None);
        };
        self.fit(names.len() as u64, "\"states\"")?;
        let name = |name: &Value| name.spelling().map(String::from).ok_or_else(|| name.unexpected(expected));
        names.iter().map(name).collect::<Result<_, _>>().map(Some)
    }

    fn matrices(&mut self, value: &Value) -> Result<(), Error> {
        if let Some(members) = value.as_object() {
            return members.iter().try_for_each(|(name, rows)| self.matrix(Some(name), rows));
        }
        fn first<'a>(value: &'a Value<'a>) -> Option<&'a Value<'a>> {
            value.as_array()?.first()
        }
        match value.as_array() {
            Some(stack) if first(value).and_then(first).and_then(Value::as_array).is_some() => stack
                .iter()
                .enumerate()
                .try_for_each(|(index, rows)| self.matrix(Some(&index.to_string()), rows)),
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
        square(rows.len() as u64, width as u64).map_err(within)?;
        self.fit(rows.len() as u64, if part.is_empty() { "the matrix" } else { &part })
    }

    fn maps(&mut self, value: &Value, names: &[String]) -> Result<(), Error> {
        let index: FxHashMap<_, _> = names.iter().map(String::as_str).zip(1..).collect();
        for (name, value) in value.as_object().ok_or_else(|| value.unexpected("an object for \"maps\""))? {
            let part = format!("symbol {}", quote(name));
            let targets = value.as_array().ok_or_else(|| value.unexpected("a list of targets").at(&part))?;
            let states = targets.len() as u64;
            self.fit(states, &part)?;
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

    fn fit(&mut self, states: u64, part: &str) -> Result<(), Error> {
        let (size, first) = self.size.get_or_insert_with(|| (states, part.into()));
        if *size == states {
            return Ok(());
        }
        let states = counted(usize::try_from(states).unwrap_or(usize::MAX), "state");
        Err(Error::new("size_mismatch", format!("{part} has {states}, but {first} has {size}")))
    }

    fn finish(self, names: Option<Vec<String>>) -> Result<Input, Error> {
        self.builder.finish(self.size.map_or(0, |(states, _)| states), names)
    }
}
