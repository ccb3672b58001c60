//! The steps of version 2, which add entries to a set and remove them.
//!
//! Invariant: the account of an entry outside the set is its residual. That of an entry in the set is its residual
//! plus the running total of the coefficients. So a step costs one search and one addition for each change.

use super::fields::Fields;
use super::matrix::Matrix;
use super::records::Records;
use super::steps::{Terms, confirm_no_damaged_step};
use super::tally::Tally;
use crate::check::fault::{Fault, Place, Result, require};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Position;
use crate::check::verdict::Properties;

/// Confirms that a block's steps add up to its matrix, and finds out whether they are a lottery and a schedule.
pub fn check(
    records: &mut Records,
    matrix: &Matrix,
    scale: &Number,
    meter: &Meter,
) -> Result<(Terms, Properties)> {
    let (accounts, held) = (matrix.values.clone(), vec![false; matrix.values.len()]);
    let mut set = Set { matrix, scale, meter, accounts, held, tally: Tally::start(matrix, scale, meter)? };
    let mut count = 0;
    while records.next_is("step")? {
        count += 1;
        set.step(count, records.take("step")?).map_err(|stop| stop.at(Place::Step(count)))?;
    }
    confirm_no_damaged_step(records, &["done"])?;
    set.confirm_sum().map_err(|stop| stop.at(Place::AfterStep(count)))?;
    let total = meter.divide(set.tally.total(), scale)?;
    Ok((Terms { count, total, kind: set.tally.kind(), properties: None }, set.tally.finish(&Number::ZERO)?))
}

struct Set<'a> {
    matrix: &'a Matrix,
    scale: &'a Number,
    meter: &'a Meter,
    /// These two have a value for each of the matrix's entries.
    accounts: Vec<Number>,
    held: Vec<bool>,
    tally: Tally<'a>,
}

impl Set<'_> {
    fn step(&mut self, number: u64, fields: &mut Fields) -> Result {
        let (coefficient, mut last) = (fields.positive()?, None);
        while fields.has_more() {
            let (adds, next) =
                (fields.sign()?, (fields.key(self.matrix.states)?, fields.index(self.matrix.width)?));
            if let Some(last) = last.replace(next) {
                require(last < next, || Fault::EntryDescends { last, next })?;
            }
            let entry = self.matrix.find(next);
            let changed = if adds { self.add(next, entry) } else { self.remove(next, entry) };
            changed.map_err(|stop| stop.at(Place::Entry(next)))?;
        }
        self.tally.term(number, &coefficient)
    }

    fn add(&mut self, position: Position, entry: Option<usize>) -> Result {
        let Some(entry) = entry else { return Err(Fault::AddedZero.into()) };
        require(!self.held[entry], || Fault::AddedTwice)?;
        self.held[entry] = true;
        self.meter.increase(&mut self.accounts[entry], self.tally.total())?;
        self.tally.add(position);
        Ok(())
    }

    fn remove(&mut self, position: Position, entry: Option<usize>) -> Result {
        let Some(entry) = entry.filter(|&entry| self.held[entry]) else {
            return Err(Fault::RemovedAbsent.into());
        };
        self.accounts[entry] = self.residual(entry)?;
        self.held[entry] = false;
        self.tally.remove(position);
        Ok(())
    }

    /// Confirms that it is not negative.
    #[inline]
    fn residual(&self, entry: usize) -> Result<Number> {
        let owed = if self.held[entry] { self.tally.total() } else { &Number::ZERO };
        let residual = self.meter.subtract(&self.accounts[entry], owed)?;
        if residual.is_negative() {
            let (value, scale) = (self.matrix.values[entry].clone(), self.scale.clone());
            return Err(Fault::Overdrawn { value, residual, scale }.into());
        }
        Ok(residual)
    }

    fn confirm_sum(&self) -> Result {
        for (entry, (position, _)) in self.matrix.entries().enumerate() {
            let place = || Place::Entry(position);
            let residual = self.residual(entry).map_err(|stop| stop.at(place()))?;
            require(residual.is_zero(), || {
                Fault::ResidualLeft { residual, scale: self.scale.clone() }.at(place())
            })?;
        }
        Ok(())
    }
}
