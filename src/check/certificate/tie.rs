//! Compares each block with the user's input while it streams past.
//!
//! A block whose name the input lacks pairs with an unnamed table, and later blocks decide with which. So it is
//! compared with each of them, and the one result that counts is picked at the end.

use std::collections::BTreeMap;

use crate::check::flaw::{Flaw, Result, Stop};
use crate::check::input::{confirm_matrix, not_in_the_input, pair_symbols, symbols_by_name};
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::{SymbolVerdict, show};
use crate::read::Input;

/// The work of a comparison that may not count: a message and its numbers.
const TRIAL: u64 = 10_000;

pub(super) struct Tie<'a> {
    pub input: Option<&'a Input>,
    by_name: BTreeMap<&'a str, usize>,
    unnamed: Vec<usize>,
    /// For each block so far that has no table of its name, how it differs from each unnamed table.
    differences: BTreeMap<String, BTreeMap<usize, Flaw>>,
}

impl<'a> Tie<'a> {
    pub fn to(input: Option<&'a Input>) -> Self {
        let tables = input.iter().flat_map(|input| input.tables.iter().enumerate());
        let unnamed = tables.filter(|(_, table)| !table.named).map(|(index, _)| index).collect();
        Self {
            input,
            by_name: input.map(symbols_by_name).unwrap_or_default(),
            unnamed,
            differences: BTreeMap::new(),
        }
    }

    pub fn compare(&mut self, name: &str, original: &Matrix, scale: &Number, meter: &Meter) -> Result {
        let Some(input) = self.input else { return Ok(()) };
        let confirm = |index: usize| {
            confirm_matrix(original.unscaled(scale, meter), input, &input.tables[index], meter)
        };
        if let Some(&index) = self.by_name.get(name) {
            return confirm(index);
        }
        if self.differences.len() == self.unnamed.len() {
            return Err(not_in_the_input());
        }
        let mut differences = BTreeMap::new();
        for &index in &self.unnamed {
            meter.charge(TRIAL)?;
            if let Err(stop) = confirm(index) {
                differences.insert(index, stop.at(show::symbol(name)).settle()?);
            }
        }
        self.differences.insert(name.into(), differences);
        Ok(())
    }

    pub fn finish(&self, symbols: &[SymbolVerdict]) -> Result {
        let Some(input) = self.input else { return Ok(()) };
        let names: Vec<&str> = symbols.iter().map(|symbol| symbol.name.as_str()).collect();
        for (name, index) in names.iter().zip(pair_symbols(&names, input)?) {
            if let Some(flaw) = self.differences.get(*name).and_then(|differences| differences.get(&index)) {
                return Err(Stop::flaw(flaw.code, &flaw.message));
            }
        }
        Ok(())
    }
}
