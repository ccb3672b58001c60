//! One symbol's block: its matrix, its repair, its steps, its bound and its claims.

use std::io::BufRead;

use super::Checker;
use super::fields::ascending;
use super::replay::Replay;
use crate::check::bound::{self, Line};
use crate::check::flaw::{Result, Stop, code, ensure, flaw};
use crate::check::matrix::{Matrix, side_by_side};
use crate::check::number::Number;
use crate::check::{Kind, SymbolVerdict, show};
use crate::limits::Limit;

impl<R: BufRead> Checker<'_, R> {
    /// Checks what follows a `symbol` record.
    pub(super) fn block(&mut self, name: &str) -> Result<SymbolVerdict> {
        let original = self.matrix("original")?;
        let mut fields = self.records.take("scale")?;
        let scale = fields.whole()?;
        fields.finish()?;
        let matrix = self.matrix("row")?;
        let unscaled = self.meter.equal(&scale, &Number::ONE)?;
        ensure(
            unscaled || !matrix.values.is_empty(),
            flaw!(SYNTAX, "a block with no `row` must have scale 1"),
        )?;
        self.nonzeros += original.values.len().max(matrix.values.len()) as u64;

        let deviation = if original.values.is_empty() {
            self.tie.compare(name, &matrix, &scale, self.meter)?;
            Number::ZERO
        } else {
            self.tie.compare(name, &original, &Number::ONE, self.meter)?;
            self.repair(name, original, &matrix, &scale)?
        };
        self.class = self.class.with_matrix(&matrix, &scale, self.meter)?;
        let (terms, total, kind) = self.steps(&matrix, &scale)?;
        let lower_bound = bound::one_line(&matrix, kind).max(self.two_lines(&matrix, kind)?);
        self.done(terms, &total, kind, &deviation)?;
        Ok(SymbolVerdict::of(name.into(), self.states, terms, kind, Some(lower_bound)))
    }

    /// Reads the `original` or the `row` records.
    fn matrix(&mut self, keyword: &str) -> Result<Matrix> {
        let mut matrix = Matrix::new(self.states);
        let (signed, mut last_row) = (keyword == "original", None);
        while self.records.next_is(keyword)? {
            let mut fields = self.records.take(keyword)?;
            let row = ascending(fields.index(self.states)?, &mut last_row)?;
            let mut last_column = None;
            while last_column.is_none() || !fields.is_empty() {
                let column = fields.key(self.states, &mut last_column)?;
                matrix.push((row, column), if signed { fields.signed()? } else { fields.positive()? });
                self.meter.limits.admit(Limit::Nonzeros, self.nonzeros + matrix.values.len() as u64)?;
            }
        }
        Ok(matrix)
    }

    /// Confirms that the matrix is a repair of the original, and returns the deviation.
    fn repair(&mut self, name: &str, original: Matrix, matrix: &Matrix, scale: &Number) -> Result<Number> {
        let meter = self.meter;
        let mut deviation = Number::ZERO;
        let mut worst = None;
        side_by_side(original.copied(), matrix.unscaled(scale, meter), |position, before, after| {
            ensure(
                before.is_positive() || after.is_zero(),
                flaw!(
                    at(position),
                    BAD_REPAIR,
                    "the original has {}, so the matrix must have 0, but it has {}",
                    show::number(before, meter)?,
                    show::number(after, meter)?
                ),
            )?;
            let distance = meter.distance(before, after)?;
            if meter.compare(&distance, &deviation)?.is_gt() {
                deviation = distance;
                worst = Some((position, before.clone(), after.clone()));
            }
            Ok(())
        })?;
        let Some((position, before, after)) = worst else {
            return Err(Stop::flaw(
                code::BAD_REPAIR,
                "the block has `original` records, but they equal its matrix",
            ));
        };
        if meter.compare(&deviation, &self.deviation)?.is_gt() {
            self.deviation = deviation.clone();
            self.worst_repair = format!(
                "{}, {}: the original has {}, the repaired matrix has {} ({})",
                show::symbol(name),
                show::entry(position),
                show::number(&before, meter)?,
                show::number(&after, meter)?,
                show::off_by(&before, &after, meter)?
            );
        }
        Ok(deviation)
    }

    /// Replays the steps, and returns their number, their total and their kind.
    fn steps(&mut self, matrix: &Matrix, scale: &Number) -> Result<(u64, Number, Kind)> {
        let mut replay = Replay::start(matrix, scale, self.rule, self.meter)?;
        while self.records.next_is("step")? {
            replay
                .step(self.records.take("step")?)
                .map_err(|stop| stop.at(format!("step {}", replay.terms)))?;
        }
        // A damaged record is the cause of the residual that it leaves, so it is reported first.
        if !self.records.next_is("bound")? && !self.records.next_is("done")? {
            self.records.take("step")?;
        }
        replay.finish().map_err(|stop| stop.at(format!("after step {}", replay.terms)))?;
        Ok((replay.terms, self.meter.divide(&replay.total, scale)?, replay.kind))
    }

    /// The bound of the `bound` record, or 0 if there is none.
    fn two_lines(&mut self, matrix: &Matrix, kind: Kind) -> Result<u64> {
        if !self.records.next_is("bound")? {
            return Ok(0);
        }
        let mut fields = self.records.take("bound")?;
        let claimed = fields.count()?;
        let mut line = || -> Result<Line> {
            let make = fields.one_of::<fn(u32) -> Line>(&[("row", Line::Row), ("column", Line::Column)])?;
            Ok(make(fields.index(self.states)?))
        };
        let (first, second) = (line()?, line()?);
        fields.finish()?;
        ensure(first != second, flaw!(BAD_BOUND, "the bound names one line twice"))?;
        let allowed = kind == Kind::Permutation || matches!((first, second), (Line::Row(_), Line::Row(_)));
        ensure(
            allowed,
            flaw!(BAD_BOUND, "the bound names a column, but the kind is {kind}, not permutation"),
        )?;
        let values = |line| bound::values(matrix, line, self.meter);
        let derived = bound::two_lines(&values(first)?, &values(second)?, self.meter)?;
        ensure(
            claimed == derived,
            flaw!(BAD_BOUND, "the record claims a bound of {claimed}, its lines give {derived}"),
        )?;
        Ok(derived)
    }

    fn done(&mut self, terms: u64, total: &Number, kind: Kind, deviation: &Number) -> Result {
        let kinds = [Kind::Permutation, Kind::Deterministic, Kind::Semideterministic];
        let mut fields = self.records.take("done")?;
        let claimed_terms = fields.after("terms")?.count()?;
        let claimed_total = fields.after("total")?.number()?;
        let claimed_kind = fields.after("kind")?.one_of(&kinds.map(|kind| (kind.as_str(), kind)))?;
        let claimed_deviation = fields.after("deviation")?.number()?;
        fields.finish()?;
        super::confirm_claim("terms", claimed_terms, terms)?;
        super::confirm_claim("kind", claimed_kind, kind)?;
        for (field, claimed, derived) in
            [("total", &claimed_total, total), ("deviation", &claimed_deviation, deviation)]
        {
            ensure(
                self.meter.equal(claimed, derived)?,
                flaw!(
                    WRONG_SUMMARY,
                    "the record claims {field} {}, the checker derives {} ({})",
                    show::number(claimed, self.meter)?,
                    show::number(derived, self.meter)?,
                    show::off_by(claimed, derived, self.meter)?
                ),
            )?;
        }
        Ok(())
    }
}
