//! Keeps the producer within the limits on work and digits.

use std::sync::atomic::{AtomicU64, Ordering};

use super::progress::Progress;
use super::rational::Rational;
use crate::error::Error;
use crate::limits::{Limit, Limits};

/// Work done so far on one job. Each public function starts one budget, and hands it down.
/// Work that is linear in the input is free.
#[derive(Debug)]
pub(crate) struct Budget {
    pub limits: Limits,
    pub progress: Progress,
    spent: AtomicU64,
}

impl Budget {
    /// What keeping one byte costs, so that the limit on work also bounds memory.
    const BYTE: u64 = 8;

    pub fn new(limits: Limits) -> Self {
        Self::watched(limits, Progress::default())
    }

    pub fn watched(limits: Limits, progress: Progress) -> Self {
        Self { limits, progress, spent: AtomicU64::new(0) }
    }

    /// Does work that the job can do without, such as advice, on a fifth of the limit. It gives `None` past that,
    /// and never makes the job itself fail.
    pub fn optional<T>(&self, work: impl FnOnce(&Self) -> Result<T, Error>) -> Option<T> {
        work(&Self::watched(Limits { work: self.limits.work / 5, ..self.limits }, self.progress.clone())).ok()
    }

    pub fn spend(&self, units: u64) -> Result<(), Error> {
        self.progress.unless_cancelled()?;
        let before = self.spent.fetch_add(units, Ordering::Relaxed);
        self.limits.admit(Limit::Work, before.saturating_add(units))
    }

    /// Pays in advance for `count` things of `bytes` each.
    pub fn reserve(&self, count: usize, bytes: usize) -> Result<(), Error> {
        self.spend((count as u64).saturating_mul(bytes as u64).saturating_mul(Self::BYTE))
    }

    /// Pays for a number that was just computed.
    #[inline]
    pub fn admit(&self, number: &Rational) -> Result<(), Error> {
        if number.small().is_some() { Ok(()) } else { self.admit_big(number) }
    }

    fn admit_big(&self, number: &Rational) -> Result<(), Error> {
        let bits = number.bits();
        // 0.301 is just below log10(2), so a number at the limit passes.
        self.limits.admit(Limit::Digits, bits.saturating_mul(301) / 1000)?;
        let words = bits / 64 + 1;
        let gcd = if number.is_whole() { 0 } else { words.saturating_mul(words) };
        self.spend((words * 8 * Self::BYTE).saturating_add(gcd))
    }

    /// Adding whole numbers is free: it is linear, and the sum is hardly longer than its longest part.
    #[inline]
    pub fn add(&self, sum: &mut Rational, number: &Rational) -> Result<(), Error> {
        *sum += number;
        self.admit_sum(sum)
    }

    /// Pays for a sum or a difference that was just computed.
    #[inline]
    pub fn admit_sum(&self, sum: &Rational) -> Result<(), Error> {
        if sum.is_whole() { Ok(()) } else { self.admit(sum) }
    }

    /// The least multiple of `whole` that makes all of the numbers whole.
    pub fn clearing<'a>(
        &self,
        whole: Rational,
        numbers: impl IntoIterator<Item = &'a Rational>,
    ) -> Result<Rational, Error> {
        numbers.into_iter().try_fold(whole, |multiple, number| {
            let multiple = multiple.clearing(number);
            self.admit(&multiple).map(|()| multiple)
        })
    }

    pub fn sum<'a>(&self, numbers: impl IntoIterator<Item = &'a Rational>) -> Result<Rational, Error> {
        let mut sum = Rational::ZERO;
        for number in numbers {
            self.add(&mut sum, number)?;
        }
        Ok(sum)
    }
}

#[cfg(test)]
impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}
