//! One symbol's block: its matrix, its repair, its steps, its bound and its claims.

use std::fmt::Display;

use super::fields::ascending;
use super::header::{Header, Rule};
use super::matrix::{Matrix, side_by_side};
use super::records::Records;
use super::steps::Terms;
use super::{accounts, bound, replay};
use crate::check::fault::{Fault, Place, Repair, Result, require};
use crate::check::kinds::Kind;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::{Line, Size};
use crate::check::verdict::SymbolVerdict;
use crate::limits::Limit;

pub struct Block<'a> {
    header: &'a Header,
    meter: &'a Meter,
    /// Empty unless the block is a repair.
    original: Matrix,
    pub scale: Number,
    pub matrix: Matrix,
}

impl<'a> Block<'a> {
    /// Reads the `original`, `scale` and `row` records. `nonzeros` counts the entries of all blocks.
    pub fn read(
        records: &mut Records,
        header: &'a Header,
        nonzeros: &mut u64,
        meter: &'a Meter,
    ) -> Result<Self> {
        let original = read_matrix::<true>(records, header.size, *nonzeros, meter)?;
        let scale = records.take("scale")?.whole()?;
        let matrix = read_matrix::<false>(records, header.size, *nonzeros, meter)?;
        require(meter.equal(&scale, &Number::ONE)? || !matrix.values.is_empty(), || Fault::ScaleOfNothing)?;
        *nonzeros += original.values.len().max(matrix.values.len()) as u64;
        Ok(Self { header, meter, original, scale, matrix })
    }

    /// The user's matrix, and its scale.
    pub fn original(&self) -> (&Matrix, Number) {
        if self.original.values.is_empty() {
            (&self.matrix, self.scale.clone())
        } else {
            (&self.original, Number::ONE)
        }
    }

    /// Confirms that the matrix is a repair of the original, if there is one.
    pub fn repair(&self) -> Result<Option<Repair>> {
        if self.original.values.is_empty() {
            return Ok(None);
        }
        let (meter, mut worst) = (self.meter, None::<Repair>);
        side_by_side(
            self.original.copied(),
            self.matrix.unscaled(&self.scale, meter),
            |position, before, after| {
                require(before.is_positive() || after.is_zero(), || {
                    Fault::RepairAdds { before: before.clone(), after: after.clone() }
                        .at(Place::Entry(position))
                })?;
                let deviation = meter.distance(before, after)?;
                if meter
                    .compare(&deviation, worst.as_ref().map_or(&Number::ZERO, |worst| &worst.deviation))?
                    .is_gt()
                {
                    worst =
                        Some(Repair { position, before: before.clone(), after: after.clone(), deviation });
                }
                Ok(())
            },
        )?;
        require(worst.is_some(), || Fault::RepairChangesNothing).map(|()| worst)
    }

    /// Confirms that the steps add up to the matrix and follow the rule. Those of version 2 are always
    /// tallied.
    pub fn steps(&self, records: &mut Records, tally: bool) -> Result<Terms> {
        let Self { header, meter, scale, matrix, .. } = self;
        if !header.rectangular {
            return replay::check(records, matrix, scale, header.rule, tally, meter);
        }
        let (terms, found) = accounts::check(records, matrix, scale, meter)?;
        if let Err(breach) = if header.rule == Rule::Lottery { &found.lottery } else { &found.schedule } {
            return Err(
                Fault::RuleBreached(breach.clone(), header.names().get(breach.line()).cloned()).into()
            );
        }
        Ok(Terms { properties: Some(found), ..terms })
    }

    /// The one-line bound, or that of a true `bound` record if it is larger.
    pub fn lower_bound(&self, records: &mut Records, kind: Kind) -> Result<u64> {
        let one_line = bound::one_line(&self.matrix, kind);
        if self.header.rectangular || !records.next_is("bound")? {
            return Ok(one_line);
        }
        let fields = records.take("bound")?;
        let claimed = fields.count()?;
        let mut line = || -> Result<Line> {
            let make = fields.one_of::<fn(u32) -> Line>(&[("row", Line::Row), ("column", Line::Column)])?;
            Ok(make(fields.index(self.matrix.states)?))
        };
        let (first, second) = (line()?, line()?);
        fields.finish()?;
        require(first != second, || Fault::SameLineTwice)?;
        let both_rows = matches!((first, second), (Line::Row(_), Line::Row(_)));
        require(both_rows || kind == Kind::Permutation, || Fault::ColumnInBound(kind))?;
        let values = |line| bound::values(&self.matrix, line, self.meter);
        let derived = bound::two_lines(&values(first)?, &values(second)?, self.meter)?;
        require(claimed == derived, || Fault::WrongBound { claimed, derived })?;
        Ok(one_line.max(derived))
    }

    /// Confirms the claims of the `done` record.
    pub fn done(&self, records: &mut Records, terms: &Terms, deviation: &Number) -> Result {
        let kinds = [Kind::Permutation, Kind::Deterministic, Kind::Semideterministic, Kind::Relation];
        let kinds = kinds.map(|kind| (kind.as_str(), kind));
        let fields = records.take("done")?;
        let count = fields.after("terms")?.count()?;
        let total = fields.after("total")?.number()?;
        let kind =
            fields.after("kind")?.one_of(if self.header.rectangular { &kinds } else { &kinds[..3] })?;
        let claimed_deviation = fields.after("deviation")?.number()?;
        fields.finish()?;
        confirm_claim("terms", count, terms.count)?;
        confirm_claim("kind", kind, terms.kind)?;
        for (field, claimed, derived) in
            [("total", total, &terms.total), ("deviation", claimed_deviation, deviation)]
        {
            let equal = self.meter.equal(&claimed, derived)?;
            require(equal, || Fault::WrongAmount { field, claimed, derived: derived.clone() })?;
        }
        Ok(())
    }

    pub fn verdict(&self, name: &str, terms: &Terms, lower_bound: u64) -> Result<SymbolVerdict> {
        let symbol =
            SymbolVerdict::of(name.into(), self.matrix.states, terms.count, terms.kind, Some(lower_bound));
        if let Some(found) = &terms.properties {
            return symbol.with(found, self.header.names(), self.meter);
        }
        // Permutations have the count 1 in every line, so every line's sum is their total.
        let schedule = terms.kind == Kind::Permutation;
        Ok(SymbolVerdict {
            schedule,
            lottery: schedule && self.meter.equal(&terms.total, &Number::ONE)?,
            ..symbol
        })
    }
}

/// Reads the `original` or the `row` records, after blocks with so many nonzeros.
fn read_matrix<const ORIGINAL: bool>(
    records: &mut Records,
    size: Size,
    nonzeros: u64,
    meter: &Meter,
) -> Result<Matrix> {
    let keyword = if ORIGINAL { "original" } else { "row" };
    let (mut matrix, mut last_row) = (Matrix::new(size), None);
    while records.next_is(keyword)? {
        let fields = records.take(keyword)?;
        let (row, mut last_column) = (ascending(fields.index(size.rows)?, &mut last_row)?, None);
        while last_column.is_none() || fields.has_more() {
            let column = ascending(fields.key(size.columns)?, &mut last_column)?;
            let value = matrix.append((row, column));
            if ORIGINAL {
                *value = fields.signed()?;
            } else {
                fields.positive_into(value)?;
            }
            meter.limits.admit(Limit::Nonzeros, nonzeros + matrix.values.len() as u64)?;
        }
    }
    Ok(matrix)
}

pub fn confirm_claim<T: PartialEq + Display>(field: &'static str, claimed: T, derived: T) -> Result {
    require(claimed == derived, || Fault::WrongClaim {
        field,
        claimed: claimed.to_string(),
        derived: derived.to_string(),
    })
}
