//! Checks plain decompositions, which are only weights and letters, by adding them up.

mod hints;
mod instances;
mod sum;

use self::instances::Instances;
use self::sum::Sum;
use super::flaw::{Result, Stop, code, ensure, flaw};
use super::input::{confirm_matrix, confirm_states, pair_symbols, values};
use super::matrix::{Matrix, Position, side_by_side};
use super::meter::Meter;
use super::number::Number;
use super::{CODES, Class, Demands, Flaw, SymbolVerdict, Verdict, bound, show};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::claims::{Claim, attempts};
use crate::read::{Input, Options, Table};

/// The work spent in search of lower bounds: on one symbol, and on a whole file.
const SEARCH_PER_SYMBOL: u64 = 50_000_000;
const SEARCH_PER_FILE: u64 = 1_000_000_000;

/// Checks each decomposition in a file. Without inputs, a QOBLIB entry is about the matrix that it carries.
pub(crate) fn plain(
    name: &str,
    bytes: &[u8],
    inputs: &[Input],
    options: &Options,
    demands: &Demands,
) -> Result<Vec<Verdict>, Error> {
    let attempts = attempts(name, bytes, options).unwrap_or_else(|error| vec![(None, Err(error))]);
    let symbols = attempts.iter().flat_map(|(_, claim)| claim).map(|claim| claim.symbols.len()).sum();
    let referee = Referee::with(demands, symbols)?;
    let instances = Instances::of(inputs);
    let mut verdicts = Vec::new();
    for (id, claim) in attempts {
        let verdict = claim.map_err(misshapen).and_then(|claim| {
            let (input, pairs) = instances.find(&claim)?;
            referee.check(&claim, input, &pairs)
        });
        verdicts.push(Verdict { id, ..Verdict::settle(verdict)? });
    }
    if options.select.is_none() {
        instances.report_left_out(&mut verdicts)?;
    }
    Ok(verdicts)
}

/// Checks that a decomposition adds up to the input.
#[cfg(any(test, feature = "producer"))]
pub(crate) fn claim(claim: &Claim, input: &Input, demands: &Demands) -> Result<Verdict, Error> {
    let referee = Referee::with(demands, claim.symbols.len())?;
    let verdict = pair(claim, input).and_then(|pairs| referee.check(claim, input, &pairs));
    Ok(Verdict { id: claim.id.clone(), ..Verdict::settle(verdict)? })
}

/// The index of the input's table for each of the claim's symbols. `None` if [`claim`] finds no pairing.
#[cfg(any(test, feature = "producer"))]
pub(crate) fn pairing(claim: &Claim, input: &Input) -> Option<Vec<usize>> {
    pair(claim, input).ok()
}

fn pair(claim: &Claim, input: &Input) -> Result<Vec<usize>> {
    let first = &input.tables[0];
    if let Some(id) = &claim.id
        && input.tables.iter().all(|table| table.named && table.name != *id)
    {
        return Err(instances::unknown(id));
    }
    let names = claim.symbols.iter().map(|symbol| symbol.name.as_ref().or(claim.id.as_ref()));
    pair_symbols(&names.map(|name| name.unwrap_or(&first.name).as_str()).collect::<Vec<_>>(), input)
}

/// A reader's error is a flaw if the file could be read but is no decomposition.
fn misshapen(error: Error) -> Stop {
    match CODES.iter().find(|code| **code == error.code()) {
        Some(code) => Stop::flaw(code, error.to_string()),
        None => error.into(),
    }
}

struct Referee<'a> {
    demands: &'a Demands,
    meter: Meter,
    tolerance: Number,
    /// The work that each symbol may spend on its lower bound.
    search: u64,
}

/// One symbol: what its terms add up to, and what they should.
struct Comparison<'a> {
    name: &'a str,
    sum: Sum,
    wanted: Matrix,
}

/// The entry that is furthest off.
struct Gap {
    position: Position,
    found: Number,
    wanted: Number,
    size: Number,
}

impl<'a> Referee<'a> {
    fn with(demands: &'a Demands, symbols: usize) -> Result<Self, Error> {
        let meter = Meter::new(demands.limits);
        let search = SEARCH_PER_SYMBOL.min(SEARCH_PER_FILE / symbols.max(1) as u64);
        Ok(Self { demands, tolerance: demands.tolerance(&meter)?, meter, search })
    }

    fn check(&self, claim: &Claim, input: &Input, pairs: &[usize]) -> Result<Verdict> {
        let meter = &self.meter;
        confirm_states(claim.states.unwrap_or(input.states), claim.state_names.as_deref(), input)?;
        meter.limits.admit(Limit::States, input.states as u64)?;
        let states = u32::try_from(input.states).unwrap_or(u32::MAX);
        if let Some(carried) = &claim.carried {
            confirm_matrix(
                values(carried, &carried.tables[0], meter),
                input,
                &input.tables[pairs[0]],
                meter,
            )?;
        }
        let comparisons =
            self.add_up(claim, input, states, pairs.iter().map(|&index| &input.tables[index]))?;
        let mut deviation = Number::ZERO;
        let mut worst = None;
        for comparison in &comparisons {
            if let Some(gap) = gap(&comparison.sum.matrix, &Number::ONE, &comparison.wanted, meter)?
                && meter.compare(&gap.size, &deviation)?.is_gt()
            {
                deviation = gap.size.clone();
                worst = Some((comparison.name, gap));
            }
        }
        if let Some((name, gap)) = worst
            && meter.compare(&deviation, &self.tolerance)?.is_gt()
        {
            let notes = hints::all(claim, &comparisons, &deviation, &self.tolerance, meter);
            return Ok(Verdict { notes, ..Verdict::invalid(gap.flaw(name, meter)?) });
        }
        let mut verdict = self.judge(&comparisons, states, &deviation)?;
        if claim.says_optimal && !verdict.symbols.iter().all(|symbol| symbol.optimal) {
            verdict.notes.push("the file's `optimal` label is unconfirmed: no lower bound proves it".into());
        }
        Ok(verdict)
    }

    fn add_up<'c>(
        &self,
        claim: &'c Claim,
        input: &Input,
        states: u32,
        tables: impl Iterator<Item = &'c Table>,
    ) -> Result<Vec<Comparison<'c>>> {
        let maps = sum::maps(claim, &self.meter)?;
        let (mut comparisons, mut nonzeros) = (Vec::new(), 0);
        for (symbol, table) in claim.symbols.iter().zip(tables) {
            let name = symbol.name.as_ref().unwrap_or(&table.name);
            let placed = |stop: Stop| stop.at(show::symbol(name));
            let sum = Sum::of(&symbol.terms, &maps, states, &self.meter).map_err(placed)?;
            nonzeros += sum.matrix.values.len() as u64;
            self.meter.limits.admit(Limit::Nonzeros, nonzeros)?;
            let wanted = Matrix::collect(states, values(input, table, &self.meter))?;
            let enough = sum.terms != 0 || wanted.values.is_empty();
            ensure(enough, flaw!(NO_TERMS, "it has no terms, but its matrix is not zero")).map_err(placed)?;
            comparisons.push(Comparison { name, sum, wanted });
        }
        Ok(comparisons)
    }

    /// The verdict on sums that are right to within the tolerance.
    fn judge(&self, comparisons: &[Comparison], states: u32, deviation: &Number) -> Result<Verdict> {
        let mut class = Class::DoublyStochastic;
        let mut symbols = Vec::new();
        for Comparison { name, sum: Sum { terms, kind, .. }, wanted } in comparisons {
            if wanted.values.iter().any(Number::is_negative) {
                class = Class::General;
            }
            class = class.with_matrix(wanted, &Number::ONE, &self.meter)?;
            let bound = deviation.is_zero().then(|| bound::search(wanted, *kind, *terms, self.search));
            symbols.push(SymbolVerdict::of((*name).into(), states, *terms, *kind, bound));
        }
        self.demands.judge(states, class, deviation, symbols, &self.meter)
    }
}

/// Where `found`, in units of 1/scale, differs most from `wanted`, if it differs.
fn gap(found: &Matrix, scale: &Number, wanted: &Matrix, meter: &Meter) -> Result<Option<Gap>> {
    let mut worst: Option<Gap> = None;
    side_by_side(found.unscaled(scale, meter), wanted.copied(), |position, found, wanted| {
        let size = meter.distance(found, wanted)?;
        if meter.compare(&size, worst.as_ref().map_or(&Number::ZERO, |gap| &gap.size))?.is_gt() {
            worst = Some(Gap { position, found: found.clone(), wanted: wanted.clone(), size });
        }
        Ok(())
    })?;
    Ok(worst)
}

impl Gap {
    fn flaw(&self, name: &str, meter: &Meter) -> Result<Flaw> {
        let message = format!(
            "{}, {}: the terms add up to {}, the matrix has {} ({})",
            show::symbol(name),
            show::entry(self.position),
            show::number(&self.found, meter)?,
            show::number(&self.wanted, meter)?,
            show::off_by(&self.found, &self.wanted, meter)?
        );
        Ok(Flaw { code: code::WRONG_SUM, message })
    }
}
