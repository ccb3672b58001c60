//! Several files, sheets or arrays as one semiautomaton.

use rustc_hash::FxHashMap;

use super::builder::{admit_size, spell_size};
use super::input::{Input, Table};
use super::labels::positions;
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

/// Joins parts of one size, matching states by name where both name them.
pub(crate) fn merge(
    parts: impl IntoIterator<Item = Result<Input, Error>>,
    limits: &Limits,
) -> Result<Input, Error> {
    let mut parts = parts.into_iter();
    let mut whole = parts.next().ok_or_else(|| Error::new("empty", "there is no matrix to read"))??;
    let mut tally = Tally::default();
    tally.add(&whole, limits)?;
    for part in parts {
        let mut part = part?;
        match_states(&mut whole, &mut part)?;
        tally.add(&part, limits)?;
        whole.tables.append(&mut part.tables);
        whole.readings.append(&mut part.readings);
    }
    let mut files = FxHashMap::default();
    for table in &whole.tables {
        if let Some(file) = files.insert(&table.name, &table.file) {
            let both = format!("{file} and {} both give a symbol named {}", table.file, quote(&table.name));
            return Err(Error::new("repeated_key", format!("{both}; rename one")));
        }
    }
    Ok(whole)
}

/// The limits hold for all parts together.
#[derive(Default)]
pub(crate) struct Tally {
    symbols: u64,
    nonzeros: u64,
    literal_bytes: u64,
}

impl Tally {
    pub fn add(&mut self, part: &Input, limits: &Limits) -> Result<(), Error> {
        for table in &part.tables {
            self.symbols += 1;
            self.nonzeros += table.entries.len() as u64;
            self.literal_bytes += table.literals.len() as u64;
        }
        admit_size(limits, part.states.max(part.columns) as u64, self.symbols)?;
        limits.admit(Limit::Nonzeros, self.nonzeros)?;
        limits.admit(Limit::Unpacked, self.literal_bytes)
    }
}

fn match_states(whole: &mut Input, part: &mut Input) -> Result<(), Error> {
    let describe = |table: &Table| format!("symbol {} of {}", quote(&table.name), table.file);
    let this = describe(&part.tables[0]);
    if part.size() != whole.size() {
        let (first, own, other) =
            (describe(&whole.tables[0]), spell_size(part.size()), spell_size(whole.size()));
        let sizes = format!("{this} has {own}, but {first} has {other}");
        return Err(Error::new("size_mismatch", format!("{sizes}; all symbols must have the same states")));
    }
    let order = |names: &mut Option<Vec<String>>, own: Option<Vec<String>>| match (&*names, own) {
        (Some(names), Some(own)) if *names != own => positions(names, &own).map(Some).map_err(|name| {
            let cause = format!("{this} has a state {}, which the symbols before it lack", quote(name));
            Error::new("label_mismatch", cause)
        }),
        (_, own) => {
            *names = names.take().or(own);
            Ok(None)
        }
    };
    let rows = order(&mut whole.state_names, part.state_names.take())?;
    let columns = match whole.rectangular {
        true => order(&mut whole.own_column_names, part.own_column_names.take())?,
        false => rows.clone(),
    };
    if rows.is_some() || columns.is_some() {
        let moved = |order: &Option<Vec<u32>>, index: u32| {
            order.as_ref().map_or(index, |order| order[index as usize])
        };
        for table in &mut part.tables {
            table.rearrange(|row, column| (moved(&rows, row), moved(&columns, column)));
            table.reordered = true;
        }
        part.readings[0].details.push("states matched by name".into());
        part.readings[0].guessed = true;
    }
    Ok(())
}
