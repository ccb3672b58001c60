//! Finds the matrices that each decomposition of a file is about, and those that none is about.

use std::collections::{BTreeMap, BTreeSet};

use crate::advice::{Advice, advice, setting};
use crate::check::flaw::{Result, Stop, code};
use crate::check::input::{left_out, pair_symbols};
use crate::check::{Verdict, show};
use crate::error::Error;
use crate::phrase::quote;
use crate::read::claims::Claim;
use crate::read::options::Format;
use crate::read::{Input, Table};

/// A note on pairing names this many symbols.
const MOST_PAIRS: usize = 12;

pub(super) struct Instances<'a> {
    inputs: &'a [Input],
    /// The input and the table that have each name; none if several do.
    by_name: BTreeMap<&'a str, Option<(usize, usize)>>,
    /// The inputs and tables that some decomposition is about.
    covered: BTreeSet<(usize, usize)>,
}

/// What a decomposition is about.
pub(super) struct Pairing {
    /// An index into the inputs. Absent if it is about the matrix that it carries.
    pub input: Option<usize>,
    /// The index of that input's table for each symbol.
    pub tables: Vec<usize>,
}

impl<'a> Instances<'a> {
    pub fn of(inputs: &'a [Input]) -> Self {
        let mut by_name = BTreeMap::new();
        for (place, table) in tables(inputs) {
            by_name.entry(&*table.name).and_modify(|known| *known = None).or_insert(Some(place));
        }
        Self { inputs, by_name, covered: BTreeSet::new() }
    }

    /// Fails unless the inputs had something for `select` to pick.
    pub fn confirm_select(&self, name: &str) -> Result<(), Error> {
        let readings = || self.inputs.iter().flat_map(|input| &input.readings);
        let has_parts = readings().any(|reading| Format::named(reading.format).is_ok_and(Format::has_parts));
        let Some(reading) = readings().next().filter(|_| !has_parts) else { return Ok(()) };
        let cause = advice!(
            "{} {} does not apply: it has no entries, sheets or arrays",
            setting("select"),
            quote(name)
        );
        Err(Error::new("bad_option", cause).in_file(&reading.file))
    }

    pub fn find(&mut self, claim: &Claim, notes: &mut Vec<Advice>) -> Result<Pairing> {
        let refusal = |code, cause: Advice| Err(Error::new(code, cause).into());
        // An id stands for a symbol's name only where there is no other.
        let id = claim.id.as_deref().filter(|_| claim.symbols[0].name.is_none());
        let (input, tables) = match (self.inputs, id, id.and_then(|id| self.by_name.get(id))) {
            (_, _, Some(Some((input, table)))) => (*input, vec![*table]),
            (_, _, Some(None)) => {
                return refusal("ambiguous", "several instances of the input have the same id".into());
            }
            ([], ..) if claim.carried.is_some() => return Ok(Pairing { input: None, tables: vec![0] }),
            ([], ..) => {
                let cause =
                    advice!("a plain decomposition has no matrix in it; name one with {}", setting("input"));
                return refusal("no_input", cause);
            }
            ([input], ..) => (0, pair(claim, input, notes)?),
            (_, Some(id), None) => return Err(unknown(id)),
            (_, None, None) => {
                let cause = advice!("the input holds several instances; pick one with {}", setting("select"));
                return refusal("ambiguous", cause);
            }
        };
        self.covered.extend(tables.iter().map(|&table| (input, table)));
        Ok(Pairing { input: Some(input), tables })
    }

    /// A decomposition without a shape is invalid already, so its instance is not reported as left out too.
    pub fn excuse(&mut self, id: &str) {
        self.covered.extend(self.by_name.get(id).copied().flatten());
    }

    /// The decompositions must cover all symbols of one semiautomaton. They may skip instances of a collection, but
    /// never a whole file.
    pub fn report_left_out(self, verdicts: &mut Vec<Verdict>) -> Result<(), Error> {
        if self.covered.is_empty() {
            return Ok(());
        }
        let (covered, left): (Vec<_>, Vec<_>) =
            tables(self.inputs).partition(|(place, _)| self.covered.contains(place));
        let files: BTreeSet<_> = covered.iter().map(|(_, table)| &table.file).collect();
        let is_needed = |table: &Table| self.inputs.len() == 1 || !files.contains(&table.file);
        if let Some((_, table)) = left.iter().find(|(_, table)| is_needed(table)) {
            let stop = left_out(&table.name).at(show::text(&table.file));
            verdicts.push(Verdict { id: Some(table.name.clone()), ..Verdict::settle(Err(stop))? });
        } else if let Some((_, first)) = left.first() {
            let (count, first) = (left.len(), show::text(&first.name));
            verdicts[0]
                .note(format!("the file leaves out {count} of the input's instances, such as {first}"));
        }
        Ok(())
    }
}

fn tables(inputs: &[Input]) -> impl Iterator<Item = ((usize, usize), &Table)> {
    inputs.iter().enumerate().flat_map(|(input, Input { tables, .. })| {
        tables.iter().enumerate().map(move |(index, table)| ((input, index), table))
    })
}

/// Pairs all symbols with all tables, and says so where only their order did it.
fn pair(claim: &Claim, input: &Input, notes: &mut Vec<Advice>) -> Result<Vec<usize>> {
    let id = claim.id.as_ref().filter(|_| claim.carried.is_some());
    if let Some(id) = id
        && input.tables.iter().all(|table| table.named && table.name != *id)
    {
        return Err(unknown(id));
    }
    let names = claim.symbols.iter().map(|symbol| symbol.name.as_ref().or(id));
    let names: Vec<_> = names.map(|name| name.unwrap_or(&input.tables[0].name).as_str()).collect();
    let tables = pair_symbols(&names, input)?;
    let pairs = names.iter().zip(tables.iter().map(|&index| &input.tables[index]));
    let by_position: Vec<_> = pairs.filter(|(name, table)| **name != table.name).collect();
    if tables.len() > 1 && !by_position.is_empty() {
        let show =
            |(name, table): &(&&str, &Table)| format!("{} with {}", quote(name), show::text(&table.file));
        let shown: Vec<_> = by_position.iter().take(MOST_PAIRS).map(show).collect();
        let more = if by_position.len() > MOST_PAIRS { ", and so on" } else { "" };
        notes.push(format!("symbols are paired with files by position: {}{more}", shown.join(", ")).into());
    }
    Ok(tables)
}

fn unknown(id: &str) -> Stop {
    Stop::flaw(code::UNKNOWN_INSTANCE, format!("the input has no instance {}", show::text(id)))
}
