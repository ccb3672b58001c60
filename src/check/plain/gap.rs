//! Where two matrices differ most.

use crate::check::flaw::Result;
use crate::check::matrix::{Matrix, Position, side_by_side};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::show;

/// The entry that is furthest off.
pub(super) struct Gap {
    position: Position,
    found: Number,
    wanted: Number,
    pub size: Number,
}

impl Gap {
    /// Where `found`, in units of 1/scale, differs most from `wanted`, if it differs.
    pub fn scaled(found: &Matrix, scale: &Number, wanted: &Matrix, meter: &Meter) -> Result<Option<Self>> {
        Self::widest(found.unscaled(scale, meter), wanted, meter)
    }

    pub fn between(found: &Matrix, wanted: &Matrix, meter: &Meter) -> Result<Option<Self>> {
        Self::widest(found.copied(), wanted, meter)
    }

    fn widest(
        found: impl Iterator<Item = Result<(Position, Number)>>,
        wanted: &Matrix,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let mut worst: Option<Self> = None;
        side_by_side(found, wanted.copied(), |position, found, wanted| {
            let size = meter.distance(found, wanted)?;
            if meter.compare(&size, worst.as_ref().map_or(&Number::ZERO, |gap| &gap.size))?.is_gt() {
                worst = Some(Self { position, found: found.clone(), wanted: wanted.clone(), size });
            }
            Ok(())
        })?;
        Ok(worst)
    }

    /// "symbol x, entry (1, 2): the terms add up to 1, the matrix has 2 (off by 1)", with the caller's words.
    pub fn describe(&self, symbol: &str, [found, wanted]: [&str; 2], meter: &Meter) -> Result<String> {
        Ok(format!(
            "{}, {}: {found} {}, {wanted} {} ({})",
            show::symbol(symbol),
            show::entry(self.position),
            show::number(&self.found, meter)?,
            show::number(&self.wanted, meter)?,
            show::off_by(&self.found, &self.wanted, meter)?
        ))
    }
}

/// The gap, if it is wider than the tolerance.
pub(super) fn beyond(gap: Option<Gap>, tolerance: &Number, meter: &Meter) -> Result<Option<Gap>> {
    let Some(gap) = gap else { return Ok(None) };
    Ok(meter.compare(&gap.size, tolerance)?.is_gt().then_some(gap))
}

pub(super) fn transposed(matrix: &Matrix) -> Result<Matrix> {
    let mut entries: Vec<_> = matrix.entries().map(|((row, column), value)| ((column, row), value)).collect();
    entries.sort_unstable_by_key(|entry| entry.0);
    let size = crate::check::shape::Size { rows: matrix.width, columns: matrix.states };
    Matrix::collect(size, entries.into_iter().map(|(position, value)| Ok((position, value.clone()))))
}
