//! The records before the first block: the version, the rule, the size and the names.

use std::collections::BTreeSet;

use super::input::{confirm_shape, confirm_states};
use super::records::Records;
use crate::check::fault::{Fault, Result, require};
use crate::check::meter::Meter;
use crate::check::shape::{Names, Size};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::Input;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Paper,
    Monotone,
    Birkhoff,
    Short,
    Given,
    Lottery,
    Schedule,
}

pub const FIRST_WORD: &str = "semidet-certificate";
pub const RULES_1: [(&str, Rule); 5] = [
    ("paper", Rule::Paper),
    ("monotone", Rule::Monotone),
    ("birkhoff", Rule::Birkhoff),
    ("short", Rule::Short),
    ("given", Rule::Given),
];
pub const RULES_2: [(&str, Rule); 2] = [("lottery", Rule::Lottery), ("schedule", Rule::Schedule)];

pub struct Header {
    pub rule: Rule,
    pub size: Size,
    /// Whether the version is 2.
    pub rectangular: bool,
    row_names: Vec<String>,
    column_names: Vec<String>,
}

impl Header {
    pub(super) fn read(records: &mut Records, input: Option<&Input>, meter: &Meter) -> Result<Self> {
        let fields = records.take(FIRST_WORD)?;
        let version = fields.count()?;
        require(version != 0, || Fault::VersionZero)?;
        if version > 2 {
            let cause =
                format!("this certificate has version {version}; a newer semidet is needed to check it");
            return Err(Error::new("newer_version", cause).into());
        }
        let rectangular = version == 2;
        let rule = records.take("rule")?.one_of(if rectangular { &RULES_2 } else { &RULES_1 })?;
        if !rectangular {
            let states = count(records, "states", "state", meter)?;
            let row_names = names(records, "state", "state", states)?;
            input.map_or(Ok(()), |input| confirm_states(states as usize, Some(&row_names), input))?;
            return Ok(Self { rule, size: states.into(), rectangular, row_names, column_names: Vec::new() });
        }
        let (rows, columns) =
            (count(records, "rows", "row", meter)?, count(records, "columns", "column", meter)?);
        let row_names = names(records, "row-name", "row", rows)?;
        let column_names = names(records, "column-name", "column", columns)?;
        let header = Self { rule, size: Size { rows, columns }, rectangular, row_names, column_names };
        input.map_or(Ok(()), |input| confirm_shape(header.size, header.names(), input))?;
        Ok(header)
    }

    pub(super) fn names(&self) -> Names<'_> {
        Names {
            rows: &self.row_names,
            columns: if self.rectangular { &self.column_names } else { &self.row_names },
        }
    }

    /// What the end record must repeat.
    pub(super) fn counts(&self) -> Vec<(&'static str, u64)> {
        let (rows, columns) = (self.size.rows.into(), self.size.columns.into());
        if self.rectangular { vec![("rows", rows), ("columns", columns)] } else { vec![("states", rows)] }
    }
}

fn count(records: &mut Records, keyword: &'static str, noun: &'static str, meter: &Meter) -> Result<u32> {
    let fields = records.take(keyword)?;
    let count = fields.count()?;
    fields.finish()?;
    require(count != 0, || Fault::NoLines { noun })?;
    meter.limits.admit(Limit::States, count)?;
    Ok(count.try_into().unwrap_or(u32::MAX))
}

/// Either no names or `count` different ones.
fn names(
    records: &mut Records,
    keyword: &'static str,
    noun: &'static str,
    count: u32,
) -> Result<Vec<String>> {
    let count = if records.next_is(keyword)? { count } else { 0 };
    let names: Vec<String> = (0..count).map(|_| records.take(keyword)?.name()).collect::<Result<_>>()?;
    let mut seen = BTreeSet::new();
    for name in &names {
        require(seen.insert(name), || Fault::RepeatedName { noun, name: name.clone() })?;
    }
    Ok(names)
}
