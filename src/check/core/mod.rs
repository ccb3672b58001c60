//! The checks of docs/certificate.md and docs/certificate-2.md, made while a certificate is read.
//!
//! | section of the specification | file |
//! |---|---|
//! | Syntax | `records`, `fields`, `header`, `steps` |
//! | Steps, version 1 | `replay` |
//! | Steps, version 2 | `accounts` |
//! | The rule, version 2 | `tally` |
//! | Repairs, Claims | `block`, `class` |
//! | Lower bounds | `bound` |
//! | The user's input | `input`, `comparison` |
//!
//! One block's matrix is held at a time, and never its steps. A failed check returns a `Fault`, which is
//! worded elsewhere. The arithmetic is that of `check::meter`.

mod accounts;
mod block;
pub(super) mod bound;
mod class;
mod comparison;
mod fields;
pub(super) mod header;
pub(super) mod input;
pub(super) mod matrix;
mod records;
mod replay;
mod steps;
pub(super) mod tally;

use std::collections::BTreeSet;
use std::io::BufRead;

use self::block::{Block, confirm_claim};
use self::comparison::Comparison;
use self::header::Header;
use self::records::Records;
use super::demands::Demands;
use super::fault::{Fault, Place, Repair, Result, require};
use super::kinds::Class;
use super::meter::Meter;
use super::number::Number;
use super::verdict::{SymbolVerdict, Verdict};
use crate::read::Input;

/// The bytes that are kept for each block, apart from its name.
const BLOCK_BYTES: usize = 200;

/// What the records of a certificate have established.
pub(super) struct Certificate<'a> {
    demands: &'a Demands,
    meter: &'a Meter,
    tolerance: Number,
    header: Header,
    comparison: Option<Comparison<'a>>,
    symbols: Vec<SymbolVerdict>,
    class: Class,
    nonzeros: u64,
    /// The repair with the largest deviation, and its symbol.
    worst: Option<(Repair, String)>,
}

/// Checks every record. [`Certificate::verdict`] makes the checks that remain.
pub(super) fn read<'a>(
    bytes: &mut dyn BufRead,
    input: Option<&'a Input>,
    demands: &'a Demands,
    meter: &'a Meter,
) -> Result<Certificate<'a>> {
    let tolerance = demands.tolerance(meter)?;
    let records = &mut Records::new(bytes, meter);
    let header = Header::read(records, input, meter).map_err(|stop| stop.at(records.place()))?;
    let (comparison, symbols, class) = (input.map(Comparison::with), Vec::new(), Class::DoublyStochastic);
    let mut certificate = Certificate {
        demands,
        meter,
        tolerance,
        header,
        comparison,
        symbols,
        class,
        nonzeros: 0,
        worst: None,
    };
    let mut names = BTreeSet::new();
    while let Some(name) = certificate.symbol_or_end(records).map_err(|stop| stop.at(records.place()))? {
        require(names.insert(name.clone()), || Fault::RepeatedSymbol)
            .and_then(|()| certificate.block(&name, records))
            .map_err(|stop| stop.at(records.place()).at(Place::Symbol(&name)))?;
    }
    Ok(certificate)
}

impl Certificate<'_> {
    /// Pairs the symbols with the input's, holds the repairs to the tolerance, and judges the requirements.
    pub fn verdict(mut self) -> Result<Verdict> {
        if let Some(comparison) = self.comparison.take() {
            comparison.finish(&self.symbol_names())?;
        }
        let deviation = self.deviation();
        let unbounded = self.demands.any_deviation && self.demands.tolerance.is_none();
        if let Some((repair, symbol)) = self.worst
            && !unbounded
            && self.meter.compare(&deviation, &self.tolerance)?.is_gt()
        {
            let entry = Place::Entry(repair.position);
            return Err(Fault::ToleranceExceeded(repair).at(entry).at(Place::Symbol(&symbol)));
        }
        let verdict =
            self.demands.judge(self.header.size, self.class, &deviation, self.symbols, self.meter)?;
        Ok(Verdict { rectangular: verdict.rectangular || self.header.rectangular, ..verdict })
    }

    fn block(&mut self, name: &str, records: &mut Records) -> Result {
        let meter = self.meter;
        let block = Block::read(records, &self.header, &mut self.nonzeros, meter)?;
        if let Some(comparison) = &mut self.comparison {
            comparison.compare(name, block.original(), meter)?;
        }
        let repair = block.repair()?;
        self.class = self.class.with_matrix(&block.matrix, &block.scale, meter)?;
        let terms = block.steps(records, self.demands.need_tally())?;
        let lower_bound = block.lower_bound(records, terms.kind)?;
        let deviation = repair.as_ref().map_or(Number::ZERO, |repair| repair.deviation.clone());
        block.done(records, &terms, &deviation)?;
        self.symbols.push(block.verdict(name, &terms, lower_bound)?);
        if meter.compare(&deviation, &self.deviation())?.is_gt() {
            self.worst = repair.map(|repair| (repair, name.into()));
        }
        Ok(())
    }

    /// The name of the next block, or `None` after a true end record. There is at least one block.
    fn symbol_or_end(&self, records: &mut Records) -> Result<Option<String>> {
        if self.symbols.is_empty() || records.next_is("symbol")? {
            let name = records.take("symbol")?.name()?;
            self.meter.hold(BLOCK_BYTES + name.len())?;
            return Ok(Some(name));
        }
        let fields = records.take("end")?;
        let mut counts = Vec::new();
        for (field, derived) in
            self.header.counts().into_iter().chain([("symbols", self.symbols.len() as u64)])
        {
            counts.push((field, fields.after(field)?.count()?, derived));
        }
        let classes = [Class::General, Class::Stochastic, Class::DoublyStochastic];
        let class = fields.after("class")?.one_of(&classes.map(|class| (class.as_str(), class)))?;
        fields.finish()?;
        counts
            .into_iter()
            .try_for_each(|(field, claimed, derived)| confirm_claim(field, claimed, derived))?;
        confirm_claim("class", class, self.class)?;
        records.confirm_nothing_follows().map(|()| None)
    }

    pub fn symbol_names(&self) -> Vec<&str> {
        self.symbols.iter().map(|symbol| symbol.name.as_str()).collect()
    }

    fn deviation(&self) -> Number {
        self.worst.as_ref().map_or(Number::ZERO, |(repair, _)| repair.deviation.clone())
    }
}
