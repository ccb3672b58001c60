//! The check of one decomposition against its input.

use super::compare::{self, Comparison};
use super::hints::Miss;
use super::keys::{Keys, note_on_deviation};
use super::{names, terms};
use crate::advice::Advice;
use crate::check::flaw::{Result, Stop, code};
use crate::check::input::{confirm_matrix, values};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::{Names, Size};
use crate::check::{Class, Demands, Kind, SymbolVerdict, Verdict, bound};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::claims::{Claim, note_on_relations};
use crate::read::{Input, Options};

/// The work spent in search of lower bounds: on one symbol, and on a whole file.
const SEARCH_PER_SYMBOL: u64 = 50_000_000;
const SEARCH_PER_FILE: u64 = 1_000_000_000;
/// The work of comparing one entry of the input.
const WORK_PER_ENTRY: u64 = 100;

pub(super) struct Referee<'a> {
    demands: &'a Demands,
    options: &'a Options,
    meter: Meter,
    tolerance: Number,
    /// The work that each symbol may spend on its lower bound.
    search: u64,
}

impl<'a> Referee<'a> {
    /// `symbols` counts those of all decompositions in the file.
    pub fn new(demands: &'a Demands, options: &'a Options, symbols: usize) -> Result<Self, Error> {
        let meter = Meter::new(demands.limits);
        let search = SEARCH_PER_SYMBOL.min(SEARCH_PER_FILE / symbols.max(1) as u64);
        Ok(Self { demands, options, tolerance: demands.tolerance(&meter)?, meter, search })
    }

    /// `about` is the input, and the index of its table for each symbol. Notes hold whatever the result.
    pub fn check(
        &self,
        claim: &Claim,
        about: (&Input, &[usize]),
        notes: &mut Vec<Advice>,
    ) -> Result<Verdict> {
        let ((input, tables), meter, tolerance) = (about, &self.meter, &self.tolerance);
        notes.extend(note_on_deviation(claim));
        names::confirm(claim, about, notes)?;
        meter.limits.admit(Limit::States, input.states.max(input.columns) as u64)?;
        if let Some(carried) = &claim.carried {
            confirm_matrix(
                values(carried, &carried.tables[0], meter),
                input,
                &input.tables[tables[0]],
                meter,
            )?;
        }
        let relations = self.demands.need_tally();
        if !relations && !claim.says_permutations && claim.letters.iter().any(terms::is_relation) {
            notes.push(note_on_relations());
        }
        let letters = terms::letters(claim, Size::of(input), relations, meter)?;
        let symbols = compare::add_up(claim, &letters, about, meter)?;
        self.confirm_keys(claim, &symbols, notes)?;
        let worst = compare::worst(&symbols, meter)?;
        let deviation = worst.as_ref().map_or(Number::ZERO, |(_, gap)| gap.size.clone());
        if let Some((name, gap)) = worst
            && meter.compare(&deviation, tolerance)?.is_gt()
        {
            let message = gap.describe(name, ["the terms add up to", "the matrix has"], meter)?;
            notes.extend(
                Miss { claim, about, symbols: &symbols, deviation: &deviation, tolerance, meter }.hints(),
            );
            return Err(Stop::flaw(code::WRONG_SUM, message));
        }
        let verdict = self.judge(&symbols, input, &deviation)?;
        notes.extend(claim.note_on_base(input.columns));
        if claim.says_optimal && !verdict.symbols.iter().all(|symbol| symbol.optimal) {
            notes.push("the file's `optimal` label is unconfirmed: no lower bound proves it".into());
        }
        Ok(verdict)
    }

    /// Reading has paid for one pass over the input. A list may ask for any number of them.
    pub fn charge_another_pass(&self, input: &Input, tables: &[usize]) -> Result {
        let entries: usize = tables.iter().map(|&index| input.tables[index].entries.len()).sum();
        self.meter.charge(WORK_PER_ENTRY * (entries + input.states + input.columns) as u64)
    }

    fn confirm_keys(&self, claim: &Claim, symbols: &[Comparison], notes: &mut Vec<Advice>) -> Result {
        let mut keys = Keys { tolerance: &self.tolerance, meter: &self.meter, notes };
        for (symbol, Comparison { name, wanted, .. }) in claim.symbols.iter().zip(symbols) {
            if let Some(rows) = &symbol.stated {
                keys.confirm_stated((name, rows), ("the input has", wanted), self.options.columns)?;
            }
        }
        keys.confirm_scale(claim)
    }

    /// The verdict on sums that are right to within the tolerance.
    fn judge(&self, comparisons: &[Comparison], input: &Input, deviation: &Number) -> Result<Verdict> {
        let (size, meter, exact) = (Size::of(input), &self.meter, deviation.is_zero());
        let mut class = Class::DoublyStochastic;
        let mut symbols = Vec::new();
        for Comparison { name, terms, wanted, .. } in comparisons {
            if wanted.values.iter().any(Number::is_negative) {
                class = Class::General;
            }
            class = class.with_matrix(wanted, &Number::ONE, meter)?;
            let (count, kind) = (terms.len() as u64, terms::kind(terms, size));
            let bound =
                (exact && kind != Kind::Relation).then(|| bound::search(wanted, kind, count, self.search));
            let mut symbol = SymbolVerdict::of((*name).into(), size.rows, count, kind, bound);
            if self.demands.need_tally() {
                // A verdict of `valid` says that nothing is off, so then the total of the weights may not be.
                let slack = if exact { Number::ZERO } else { self.tolerance.clone() };
                symbol = symbol.with(
                    &terms::properties(terms, wanted, &slack, meter)?,
                    Names::of(input),
                    meter,
                )?;
            }
            symbols.push(symbol);
        }
        self.demands.judge(size, class, deviation, symbols, meter)
    }
}
