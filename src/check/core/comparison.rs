//! Compares each block with the user's input while it streams past.
//!
//! A block whose name the input lacks pairs with an unnamed table, and later blocks decide with which. So it
//! is compared with each of them, and the one result that counts is picked at the end.

use std::collections::BTreeMap;

use super::input::{confirm_values, pair_symbols, symbols_by_name, table_values};
use super::matrix::Matrix;
use crate::check::fault::{Cause, Fault, Place, Result, Stop, require};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::read::Input;

/// The work that is charged for trying a block against one unnamed table, however small the two are.
const TRIAL: u64 = 10_000;

pub struct Comparison<'a> {
    input: &'a Input,
    by_name: BTreeMap<&'a str, usize>,
    unnamed: Vec<usize>,
    /// For each block so far that has no table of its name, how it differs from each unnamed table.
    differences: BTreeMap<String, BTreeMap<usize, Stop>>,
}

impl<'a> Comparison<'a> {
    pub fn with(input: &'a Input) -> Self {
        let unnamed = (0..input.tables.len()).filter(|&index| !input.tables[index].named).collect();
        Self { input, by_name: symbols_by_name(input), unnamed, differences: BTreeMap::new() }
    }

    pub fn compare(&mut self, name: &str, original: (&Matrix, Number), meter: &Meter) -> Result {
        if let Some(&index) = self.by_name.get(name) {
            return self.confirm(&original, index, meter);
        }
        require(self.differences.len() < self.unnamed.len(), || Fault::NotInTheInput)?;
        let mut differences = BTreeMap::new();
        for &index in &self.unnamed {
            meter.charge(TRIAL)?;
            match self.confirm(&original, index, meter) {
                Err(stop) if matches!(stop.cause(), Cause::Refusal(_)) => return Err(stop),
                confirmed => differences.extend(confirmed.err().map(|stop| (index, stop))),
            }
        }
        self.differences.insert(name.into(), differences);
        Ok(())
    }

    /// Confirms that the blocks, which have these names, pair off with the tables and equal them.
    pub fn finish(mut self, names: &[&str]) -> Result {
        for (name, index) in names.iter().zip(pair_symbols(names, self.input)?) {
            if let Some(stop) = self.differences.get_mut(*name).and_then(|stops| stops.remove(&index)) {
                return Err(stop.at(Place::Symbol(name)));
            }
        }
        Ok(())
    }

    fn confirm(&self, (matrix, scale): &(&Matrix, Number), index: usize, meter: &Meter) -> Result {
        let (table, normalize) = (&self.input.tables[index], self.input.normalize);
        let confirm = |normalize| {
            confirm_values(matrix.unscaled(scale, meter), table_values(table, normalize, meter), table, meter)
        };
        confirm(normalize).map_err(|stop| stop.with_normalized_fit(|| !normalize && confirm(true).is_ok()))
    }
}
