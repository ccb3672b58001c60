//! Adds up each symbol's terms, and measures how far the sum is from the symbol's matrix.

use super::gap::Gap;
use super::sum::Adder;
use super::terms::{self, Ones, Term};
use crate::check::flaw::{Result, Stop, ensure, flaw};
use crate::check::input::values;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Size;
use crate::check::show;
use crate::limits::Limit;
use crate::read::Input;
use crate::read::claims::Claim;

pub(super) struct Comparison<'a> {
    pub name: &'a str,
    pub terms: Vec<Term<'a>>,
    pub sum: Matrix,
    pub wanted: Matrix,
}

/// `tables` has the index of the input's table for each symbol.
pub(super) fn add_up<'a>(
    claim: &'a Claim,
    letters: &'a [Ones<'a>],
    (input, tables): (&'a Input, &[usize]),
    meter: &Meter,
) -> Result<Vec<Comparison<'a>>> {
    let size = Size::of(input);
    let (mut comparisons, mut nonzeros, mut adder) = (Vec::new(), 0, Adder::new(size));
    for (symbol, table) in claim.symbols.iter().zip(tables.iter().map(|&index| &input.tables[index])) {
        let name = symbol.name.as_ref().unwrap_or(&table.name);
        let placed = |stop: Stop| stop.at(show::symbol(name));
        let terms = terms::positive(&symbol.terms, letters, size, meter).map_err(placed)?;
        let sum = adder.sum(&terms, meter).map_err(placed)?;
        nonzeros += sum.values.len() as u64;
        meter.limits.admit(Limit::Nonzeros, nonzeros)?;
        let wanted = Matrix::collect(size, values(input, table, meter))?;
        let enough = !terms.is_empty() || wanted.values.is_empty();
        ensure(enough, flaw!(NO_TERMS, "it has no terms, but its matrix is not zero")).map_err(placed)?;
        comparisons.push(Comparison { name, terms, sum, wanted });
    }
    Ok(comparisons)
}

/// The first entry that is furthest off in any symbol, with that symbol's name.
pub(super) fn worst<'a>(comparisons: &[Comparison<'a>], meter: &Meter) -> Result<Option<(&'a str, Gap)>> {
    let mut worst: Option<(&str, Gap)> = None;
    for Comparison { name, sum, wanted, .. } in comparisons {
        if let Some(gap) = Gap::between(sum, wanted, meter)?
            && meter.compare(&gap.size, worst.as_ref().map_or(&Number::ZERO, |(_, gap)| &gap.size))?.is_gt()
        {
            worst = Some((name, gap));
        }
    }
    Ok(worst)
}
