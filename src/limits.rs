//! The stated limits on what a file may demand.

use crate::advice::{advice, setting};
use crate::error::Error;

/// Caps on the size of inputs and certificates. The defaults are far above ordinary use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// States of a semiautomaton.
    pub states: u64,
    /// Stored entries, over all symbols.
    pub nonzeros: u64,
    /// Decimal digits of a numerator or denominator, whether read or computed.
    pub digits: u64,
    /// Size of the exponent in a number such as `1e-300`.
    pub exponent: u64,
    /// Depth of brackets.
    pub nesting: u64,
    /// Bytes of an input after unpacking, and of one line of a certificate.
    pub unpacked: u64,
    /// Work beyond reading, in operations on machine words.
    pub work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            states: 5_000_000,
            nonzeros: 20_000_000,
            digits: 20_000,
            exponent: 5_000,
            nesting: 64,
            unpacked: 400_000_000,
            work: 5_000_000_000,
        }
    }
}

/// One field of [`Limits`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    States,
    Nonzeros,
    Digits,
    Exponent,
    Nesting,
    Unpacked,
    Work,
}

impl Limits {
    /// States and entries are indexed by `u32`, whatever the flags say.
    const INDEXABLE: u64 = u32::MAX as u64 - 1;
    /// Nested values are read by recursion, which must fit any thread's stack.
    const DEEPEST: u64 = 500;

    /// Fails, naming the limit and its setting, if `amount` is past it.
    #[inline]
    pub(crate) fn admit(&self, limit: Limit, amount: u64) -> Result<(), Error> {
        let (most, what, name) = match limit {
            Limit::States => (self.states.min(Self::INDEXABLE), "states", "max_states"),
            Limit::Nonzeros => (self.nonzeros.min(Self::INDEXABLE), "nonzeros", "max_nonzeros"),
            Limit::Digits => (self.digits, "digits in a number", "max_digits"),
            Limit::Exponent => (self.exponent, "for an exponent", "max_exponent"),
            Limit::Nesting => (self.nesting.min(Self::DEEPEST), "levels of nesting", "max_nesting"),
            Limit::Unpacked => (self.unpacked, "unpacked bytes", "max_unpacked"),
            Limit::Work => (self.work, "units of work", "max_work"),
        };
        if amount <= most {
            return Ok(());
        }
        Err(past(most, what, name))
    }
}

#[cold]
fn past(most: u64, what: &str, name: &'static str) -> Error {
    Error::new("limit", format!("past the limit of {most} {what}"))
        .advise(advice!("{} raises it", setting(name)))
}
