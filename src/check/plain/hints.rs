//! Ways in which a false decomposition would be right. Nothing here decides a verdict.

use super::compare::{self, Comparison};
use super::gap::{Gap, beyond, transposed};
use super::terms;
use crate::advice::{Advice, advice, setting};
use crate::check::flaw::Result;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Size;
use crate::check::show;
use crate::read::Input;
use crate::read::claims::Claim;

/// A decomposition whose sum is off by more than the tolerance.
pub(super) struct Miss<'a> {
    pub claim: &'a Claim,
    pub about: (&'a Input, &'a [usize]),
    pub symbols: &'a [Comparison<'a>],
    pub deviation: &'a Number,
    pub tolerance: &'a Number,
    pub meter: &'a Meter,
}

impl Miss<'_> {
    /// A hint that runs into a limit is left out.
    pub fn hints(&self) -> Vec<Advice> {
        let base = self.base().ok().flatten();
        let guess = self.claim.note_on_base(self.about.0.columns).filter(|_| base.is_none());
        let found = [self.transpose(), self.factor()].into_iter().flatten().flatten();
        let mut hints: Vec<Advice> = base.into_iter().chain(found).collect();
        if hints.is_empty() && self.is_slight(self.deviation).unwrap_or(false) {
            hints.push(advice!("it would be valid with {}", tolerance_for(self.deviation)));
        }
        hints.extend(guess);
        hints
    }

    /// Whether a gap is at most a tenth of the mean entry. A wider tolerance would accept another matrix.
    fn is_slight(&self, gap: &Number) -> Result<bool> {
        let entries = || self.symbols.iter().flat_map(|symbol| &symbol.wanted.values);
        let tenfold = self.meter.digits((10 * entries().count().max(1)).to_string().as_bytes())?;
        Ok(self.meter.compare(&self.meter.multiply(gap, &tenfold)?, &self.meter.total(entries())?)?.is_le())
    }

    /// Rounded weights are not exact under either base, so it is enough that counting from 0 comes nearer.
    fn base(&self) -> Result<Option<Advice>> {
        let (input, meter) = (self.about.0, self.meter);
        if !self.claim.may_count_from_zero(input.columns) {
            return Ok(None);
        }
        let mut claim = self.claim.clone();
        claim.count_from_zero();
        let letters = terms::letters(&claim, Size::of(input), true, meter)?;
        let worst = compare::worst(&compare::add_up(&claim, &letters, self.about, meter)?, meter)?;
        let hint = advice!(
            "no target is 0, so they are counted from 1; it would be valid with {}",
            setting("base").to(0)
        );
        Ok(match beyond(worst.map(|(_, gap)| gap), self.tolerance, meter)? {
            None => Some(hint),
            Some(gap)
                if meter.compare(&gap.size, self.deviation)?.is_lt() && self.is_slight(&gap.size)? =>
            {
                Some(advice!("{} {}", hint, tolerance_for(&gap.size)))
            }
            Some(_) => None,
        })
    }

    fn transpose(&self) -> Result<Option<Advice>> {
        for Comparison { sum, wanted, .. } in self.symbols {
            if sum.states != sum.width || !self.fits(&transposed(sum)?, &Number::ONE, wanted)? {
                return Ok(None);
            }
        }
        let hint = Advice::from("it would be valid for the transpose");
        // The setting transposes the input, and never the matrix in a QOBLIB entry.
        Ok(Some(match self.claim.carried {
            Some(_) => hint,
            None => advice!("{}; if its maps send columns to rows, add {}", hint, setting("columns")),
        }))
    }

    /// The factor is the one that makes the first entry right.
    fn factor(&self) -> Result<Option<Advice>> {
        let meter = self.meter;
        let mut firsts = self
            .symbols
            .iter()
            .filter_map(|symbol| symbol.sum.values.first().zip(symbol.wanted.values.first()));
        let Some((found, wanted)) = firsts.find(|(_, wanted)| wanted.is_positive()) else { return Ok(None) };
        let scale = meter.divide(found, wanted)?;
        for symbol in self.symbols {
            if !self.fits(&symbol.sum, &scale, &symbol.wanted)? {
                return Ok(None);
            }
        }
        let factor = show::number(&meter.divide(wanted, found)?, meter)?;
        Ok(Some(format!("it would be valid after scaling every weight by the factor {factor}").into()))
    }

    fn fits(&self, found: &Matrix, scale: &Number, wanted: &Matrix) -> Result<bool> {
        Ok(beyond(Gap::scaled(found, scale, wanted, self.meter)?, self.tolerance, self.meter)?.is_none())
    }
}

fn tolerance_for(deviation: &Number) -> Advice {
    setting("tolerance").to(show::rounded_up(deviation)).into()
}
