//! The numbers that the inner loops add and subtract: machine integers where all fit, and rationals otherwise.
//!
//! Both give the same steps. The integer logarithm guides the search for few terms.

use malachite_base::num::conversion::traits::WrappingFrom;

use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// Scores count in this fraction of a bit.
pub(super) const BIT: i64 = 1024;

/// The numbers as machine integers, if all are whole and fit.
pub(super) fn machine_integers<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Option<Vec<u64>> {
    let small = |number: &Rational| u64::try_from(number.small().filter(|&(_, bottom)| bottom == 1)?.0).ok();
    numbers.into_iter().map(small).collect()
}

/// A nonnegative number. `log` and `low_bits` are for whole ones.
pub(super) trait Amount: Clone + Ord + Send + Sync {
    const ZERO: Self;
    fn plus(&self, other: &Self) -> Self;
    /// Never below zero.
    fn minus(&self, other: &Self) -> Self;
    /// Rounded down.
    fn eighths(&self, count: u8) -> Self;
    /// log₂ of a positive amount, in units of `BIT`.
    fn log(&self) -> i64;
    /// The value modulo 2⁶⁴.
    fn low_bits(&self) -> u64;
    fn bytes(&self) -> usize;
    fn rational(&self) -> Rational;

    /// Fails if sums have piled up a denominator that is past the limit.
    fn admit(&self, _: &Budget) -> Result<(), Error> {
        Ok(())
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn sum(amounts: &[Self]) -> Self {
        amounts.iter().fold(Self::ZERO, |sum, amount| sum.plus(amount))
    }
}

/// log₂(1 + i/256), by repeated squaring.
const LOGS: [u16; 256] = {
    let (mut logs, mut index) = ([0; 256], 0);
    while index < 256 {
        let (mut value, mut bit) = ((256 + index as u64) << 22, BIT as u16 / 2);
        while bit > 0 {
            value = (value * value) >> 30;
            if value >> 31 != 0 {
                value >>= 1;
                logs[index] += bit;
            }
            bit /= 2;
        }
        index += 1;
    }
    logs
};

impl Amount for u64 {
    const ZERO: Self = 0;

    /// A sum may stick at the maximum only where it guides a search. The rules add within a line sum that fits.
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.saturating_add(*other)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.saturating_sub(*other)
    }

    fn eighths(&self, count: u8) -> Self {
        self / 8 * Self::from(count) + self % 8 * Self::from(count) / 8
    }

    #[inline]
    fn log(&self) -> i64 {
        let zeros = (self | 1).leading_zeros();
        i64::from(63 - zeros) * BIT + i64::from(LOGS[(self << zeros >> 55) as usize & 255])
    }

    fn low_bits(&self) -> u64 {
        *self
    }

    fn bytes(&self) -> usize {
        8
    }

    #[inline]
    fn rational(&self) -> Rational {
        i64::try_from(*self).map_or_else(|_| Rational::from_integer((*self).into()), Rational::from)
    }
}

impl Amount for Rational {
    const ZERO: Self = Self::ZERO;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        (self - other).max(Self::ZERO)
    }

    fn eighths(&self, count: u8) -> Self {
        (self * &Self::ratio(count.into(), 8)).floor()
    }

    fn log(&self) -> i64 {
        let dropped = self.bits().saturating_sub(60);
        let top = self.integer().map_or(1, |whole| u64::wrapping_from(&(&*whole >> dropped)));
        top.log() + dropped.cast_signed() * BIT
    }

    fn low_bits(&self) -> u64 {
        self.integer().map_or(0, |whole| u64::wrapping_from(&*whole))
    }

    fn bytes(&self) -> usize {
        128 + usize::try_from(self.bits() / 8).unwrap_or(0)
    }

    fn rational(&self) -> Rational {
        self.clone()
    }

    fn admit(&self, budget: &Budget) -> Result<(), Error> {
        budget.admit_sum(self)
    }
}
