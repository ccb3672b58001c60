//! Confirms what a file says beside its terms: a scale, and the matrices that it is about.

use super::gap::{Gap, beyond, transposed};
use super::terms;
use crate::advice::{Advice, advice, setting};
use crate::check::flaw::{Result, Stop, code, ensure, flaw};
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::show;
use crate::read::claims::{Claim, Rows};

pub(super) struct Keys<'a> {
    pub tolerance: &'a Number,
    pub meter: &'a Meter,
    pub notes: &'a mut Vec<Advice>,
}

impl Keys<'_> {
    /// Only QOBLIB divides by a scale. Elsewhere it can agree with the weights only as their total.
    pub fn confirm_scale(&mut self, claim: &Claim) -> Result {
        let (Some(spelled), meter) = (&claim.scale, self.meter) else { return Ok(()) };
        let (scale, spelled) = (meter.literal(spelled)?, show::text(spelled));
        for symbol in &claim.symbols {
            let mut total = Number::ZERO;
            for (number, term) in (1..).zip(&symbol.terms) {
                total = meter.add(&total, &terms::weight(term, number, meter)?)?;
            }
            ensure(
                meter.compare(&meter.distance(&total, &scale)?, self.tolerance)?.is_le(),
                flaw!(
                    MISSHAPEN,
                    "its \"scale\" is {spelled}, but its weights add up to {}; \
                     write each weight as it is meant, and remove that key",
                    show::number(&total, meter)?
                ),
            )?;
        }
        let note =
            format!("its weights are taken as written, and are not divided by its \"scale\" of {spelled}");
        self.notes.push(note.into());
        Ok(())
    }

    /// Compares the matrix beside a symbol's terms with `other`, which `has` introduces in a message. Where the
    /// input was transposed, the file may have the matrix as it was before.
    pub fn confirm_stated(
        &mut self,
        (symbol, rows): (&str, &Rows),
        (has, other): (&str, &Matrix),
        may_be_transposed: bool,
    ) -> Result {
        let meter = self.meter;
        let entries = (0..).zip(rows).flat_map(|(row, entries)| {
            entries.iter().map(move |(column, literal)| Ok(((row, *column), meter.literal(literal)?)))
        });
        let stated = Matrix::collect(other.size(), entries)?;
        let Some(gap) = Gap::between(&stated, other, meter)? else { return Ok(()) };
        let difference = gap.describe(symbol, ["the matrix beside the terms has", has], meter)?;
        if beyond(Some(gap), self.tolerance, meter)?.is_none() {
            self.notes.push(format!("{difference}, which is within the tolerance").into());
        } else if may_be_transposed
            && beyond(Gap::between(&transposed(&stated)?, other, meter)?, self.tolerance, meter)?.is_none()
        {
            self.notes
                .push(advice!("the matrix beside the terms is the input before {}", setting("columns")));
        } else {
            return Err(Stop::flaw(code::MATRIX_DIFFERS, difference));
        }
        Ok(())
    }
}

pub(super) fn note_on_deviation(claim: &Claim) -> Option<Advice> {
    let deviation = show::text(claim.deviation.as_ref()?);
    Some(advice!(
        "it says that its terms are those of a repair, up to {} away from the original matrices; \
         that grants no tolerance",
        deviation
    ))
}
