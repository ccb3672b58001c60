//! Exact rationals in 16 bytes. All arithmetic on them is in `meter`.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::rc::Rc;

use num_rational::BigRational;
use num_traits::Signed;

use super::wide::Wide;

/// A fraction with a positive denominator. It need not be reduced, so reading and comparing take no gcd.
#[derive(Clone, Debug)]
pub(super) enum Number {
    Small(i64, NonZeroI64),
    /// Never zero.
    Big(Rc<Big>),
}

/// A big fraction, whose bytes are on a meter's account for as long as it lives.
#[derive(Debug)]
pub(super) struct Big {
    value: Value,
    held: Rc<Cell<u64>>,
}

#[derive(Debug)]
pub(super) enum Value {
    Wide(Wide),
    Ratio(BigRational),
}

impl Big {
    #[inline]
    fn words(&self) -> (u64, u64) {
        match &self.value {
            Value::Wide(_) => (4, 1),
            Value::Ratio(ratio) => (ratio.numer().bits().div_ceil(64), ratio.denom().bits().div_ceil(64)),
        }
    }

    /// About what the allocator takes: a fixed part and the digits.
    #[inline]
    fn bytes(&self) -> u64 {
        128 + 8 * (self.words().0 + self.words().1)
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        self.held.set(self.held.get() - self.bytes());
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Number {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(value: i64) -> Self {
        Self::Small(value, const { NonZeroI64::new(1).unwrap() })
    }

    /// The fraction, if both parts fit a machine word. The denominator is positive.
    #[inline]
    pub fn small(numerator: impl TryInto<i64>, denominator: impl TryInto<i64>) -> Option<Self> {
        Some(Self::Small(numerator.try_into().ok()?, NonZeroI64::new(denominator.try_into().ok()?)?))
    }

    #[inline(always)]
    pub fn big(value: Value, held: &Rc<Cell<u64>>) -> Self {
        let big = Big { value, held: Rc::clone(held) };
        held.set(held.get() + big.bytes());
        Self::Big(Rc::new(big))
    }

    /// The numerators and denominators of two small numbers. A sum of two products of them fits an `i128`,
    /// provided that each product has a denominator in it.
    #[inline]
    pub fn both_small(&self, other: &Self) -> Option<[i128; 4]> {
        let (Self::Small(p, q), Self::Small(r, s)) = (self, other) else { return None };
        Some([*p, q.get(), *r, s.get()].map(i128::from))
    }

    /// The numerators of two small numbers that have the same denominator, and that denominator.
    #[inline(always)]
    pub fn alike(&self, other: &Self) -> Option<(i64, i64, NonZeroI64)> {
        match (self, other) {
            (Self::Small(p, q), Self::Small(r, s)) if q == s => Some((*p, *r, *q)),
            _ => None,
        }
    }

    /// An assignment that writes two words where it can. Copying a number that was just built stalls the processor.
    #[inline(always)]
    pub fn set_small(&mut self, numerator: i64, denominator: NonZeroI64) {
        match self {
            Self::Small(p, q) => (*p, *q) = (numerator, denominator),
            Self::Big(_) => *self = Self::Small(numerator, denominator),
        }
    }

    #[inline]
    pub fn wide(&self) -> Option<Wide> {
        match self {
            Self::Small(p, q) => u64::try_from(*p).ok().filter(|_| q.get() == 1).map(Wide::from),
            Self::Big(big) => {
                if let Value::Wide(wide) = big.value {
                    Some(wide)
                } else {
                    None
                }
            }
        }
    }

    #[inline]
    pub fn ratio(&self) -> Cow<'_, BigRational> {
        match self {
            Self::Small(p, q) => Cow::Owned(BigRational::new_raw((*p).into(), q.get().into())),
            Self::Big(big) => match &big.value {
                Value::Wide(wide) => Cow::Owned(BigRational::from_integer(wide.big())),
                Value::Ratio(ratio) => Cow::Borrowed(ratio),
            },
        }
    }

    /// The machine words in the numerator and in the denominator, at least 1 each.
    pub fn words(&self) -> (u64, u64) {
        match self {
            Self::Small(..) => (1, 1),
            Self::Big(big) => big.words(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0, _))
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(numerator, _) => *numerator < 0,
            Self::Big(big) => matches!(&big.value, Value::Ratio(ratio) if ratio.numer().is_negative()),
        }
    }

    /// Compares by value. The caller has paid for the work.
    #[inline]
    pub fn order(&self, other: &Self) -> Ordering {
        if let Some([p, q, r, s]) = self.both_small(other) {
            return (p * s).cmp(&(r * q));
        }
        if let (Some(left), Some(right)) = (self.wide(), other.wide()) {
            return left.cmp(&right);
        }
        let (left, right) = (self.ratio(), other.ratio());
        if left.denom() == right.denom() {
            return left.numer().cmp(right.numer());
        }
        (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
    }
}
