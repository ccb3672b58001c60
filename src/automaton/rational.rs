//! Exact rationals: machine integers while they fit, malachite's beyond.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use malachite_base::num::arithmetic::traits::{Floor, Gcd};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational as Fraction;

/// An exact rational number of any size.
///
/// ```
/// use semidet::Rational;
/// let (tenth, fifth): (Rational, Rational) = ("0.1".parse()?, "20%".parse()?);
/// assert_eq!((&tenth + &fifth).to_string(), "3/10");
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Form);

/// Each value has exactly one form, so equality, hashes and output cannot depend on how it was computed.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    /// A numerator above `i64::MIN` and a positive denominator, in lowest terms.
    Small(i64, NonZeroI64),
    Big(Box<Big>),
}

/// Whole numbers are kept apart because they need no gcd.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Big {
    Whole(Integer),
    Fraction(Fraction),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).expect("1 is not 0");

fn gcd(a: i64, b: i64) -> i64 {
    let (low, high) = (a.unsigned_abs().min(b.unsigned_abs()), a.unsigned_abs().max(b.unsigned_abs()));
    // The binary method takes a round for each bit of the larger number, even if the smaller one is 1.
    let rest = high.checked_rem(low).unwrap_or(high);
    // Neither is i64::MIN, so the result fits.
    low.gcd(rest).cast_signed()
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Form::Small(0, UNIT));
    /// The number 1.
    pub const ONE: Self = Self(Form::Small(1, UNIT));

    /// The quotient of two machine integers; `denominator` is positive.
    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        if numerator == i64::MIN {
            return Self::from(numerator).over(&denominator.into());
        }
        let common = gcd(numerator, denominator);
        Self::reduced((numerator / common).into(), (denominator / common).into())
    }

    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator).ok().and_then(NonZeroI64::new)) {
            (Ok(numerator), Some(denominator)) if numerator != i64::MIN => {
                Self(Form::Small(numerator, denominator))
            }
            _ => Self::wide(numerator, denominator),
        }
    }

    #[cold]
    fn wide(numerator: i128, denominator: i128) -> Self {
        Self::from_fraction(Fraction::from_signeds(numerator, denominator))
    }

    pub(crate) fn from_integer(whole: Integer) -> Self {
        match i64::try_from(&whole) {
            Ok(small) if small != i64::MIN => Self(Form::Small(small, UNIT)),
            _ => Self(Form::Big(Box::new(Big::Whole(whole)))),
        }
    }

    fn from_fraction(fraction: Fraction) -> Self {
        let positive = fraction >= 0u32;
        if *fraction.denominator_ref() == 1u32 {
            return Self::from_integer(Integer::from_sign_and_abs(positive, fraction.into_numerator()));
        }
        let denominator = i64::try_from(fraction.denominator_ref()).ok().and_then(NonZeroI64::new);
        match (i64::try_from(fraction.numerator_ref()), denominator) {
            (Ok(size), Some(denominator)) => {
                Self(Form::Small(if positive { size } else { -size }, denominator))
            }
            _ => Self(Form::Big(Box::new(Big::Fraction(fraction)))),
        }
    }

    /// The value, if it is whole.
    pub(crate) fn integer(&self) -> Option<Cow<'_, Integer>> {
        match &self.0 {
            Form::Small(numerator, UNIT) => Some(Cow::Owned(Integer::from(*numerator))),
            Form::Small(..) => None,
            Form::Big(big) => match &**big {
                Big::Whole(whole) => Some(Cow::Borrowed(whole)),
                Big::Fraction(_) => None,
            },
        }
    }

    fn fraction(&self) -> Cow<'_, Fraction> {
        match &self.0 {
            Form::Small(numerator, denominator) => {
                Cow::Owned(Fraction::from_signeds(*numerator, denominator.get()))
            }
            Form::Big(big) => match &**big {
                Big::Whole(whole) => Cow::Owned(Fraction::from(whole)),
                Big::Fraction(fraction) => Cow::Borrowed(fraction),
            },
        }
    }

    /// The numerator and denominator, if both are machine integers.
    #[inline]
    pub(crate) fn small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Form::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Form::Big(_) => None,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Form::Small(0, _))
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(numerator, _) => *numerator < 0,
            Form::Big(big) => match &**big {
                Big::Whole(whole) => *whole < 0u32,
                Big::Fraction(fraction) => *fraction < 0u32,
            },
        }
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    #[inline]
    pub(crate) fn is_whole(&self) -> bool {
        match &self.0 {
            Form::Small(_, denominator) => *denominator == UNIT,
            Form::Big(big) => matches!(**big, Big::Whole(_)),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn denominator(&self) -> Self {
        match self.small() {
            Some((_, denominator)) => denominator.into(),
            None if self.is_whole() => Self::ONE,
            None => Self::from_integer(self.fraction().to_denominator().into()),
        }
    }

    /// The bits of the numerator's size or of the denominator, whichever has more.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(numerator, denominator) => numerator.abs().max(denominator.get()).significant_bits(),
            Form::Big(big) => match &**big {
                Big::Whole(whole) => whole.significant_bits(),
                Big::Fraction(fraction) => fraction
                    .numerator_ref()
                    .significant_bits()
                    .max(fraction.denominator_ref().significant_bits()),
            },
        }
    }

    pub(crate) fn floor(&self) -> Self {
        match self.small() {
            Some((numerator, denominator)) => numerator.div_euclid(denominator).into(),
            None if self.is_whole() => self.clone(),
            None => Self::from_integer((&*self.fraction()).floor()),
        }
    }

    pub(crate) fn ceiling(&self) -> Self {
        -&(-self).floor()
    }

    /// The quotient by a divisor that is not zero.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        match divisor.small() {
            Some((numerator, denominator)) => {
                self * &Self::reduced((denominator * numerator.signum()).into(), numerator.abs().into())
            }
            None => Self::from_fraction(&*self.fraction() / &*divisor.fraction()),
        }
    }

    /// The least positive whole multiple of `self`, which is whole, that makes `value` whole.
    pub(crate) fn clearing(&self, value: &Self) -> Self {
        if value.is_whole() { self.clone() } else { self * &(value * self).denominator() }
    }

    #[inline(never)]
    fn add_unequal(&self, other: &Self, negate: bool) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.small(), other.small()) {
            // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1).
            let (c, common) = (if negate { -c } else { c }, gcd(b, d));
            let top = i128::from(a) * i128::from(d / common) + i128::from(c) * i128::from(b / common);
            return match i64::try_from(top) {
                Ok(top) if top != i64::MIN => {
                    let cancel = if common == 1 { 1 } else { gcd(top % common, common) };
                    Self::reduced((top / cancel).into(), i128::from(b / common) * i128::from(d / cancel))
                }
                _ => Self::wide(top, i128::from(b / common) * i128::from(d)),
            };
        }
        if let (Some(a), Some(b)) = (self.integer(), other.integer()) {
            return Self::from_integer(if negate { &*a - &*b } else { &*a + &*b });
        }
        let (a, b) = (self.fraction(), other.fraction());
        Self::from_fraction(if negate { &*a - &*b } else { &*a + &*b })
    }

    #[inline(never)]
    fn compare_big(&self, other: &Self) -> Ordering {
        if let (Form::Big(a), Form::Big(b)) = (&self.0, &other.0)
            && let (Big::Whole(a), Big::Whole(b)) = (&**a, &**b)
        {
            return a.cmp(b);
        }
        match (self.integer(), other.integer()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.fraction().cmp(&other.fraction()),
        }
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(whole: i64) -> Self {
        Self::reduced(whole.into(), 1)
    }
}

impl Rational {
    /// A count or an index as a number.
    pub(crate) fn count(count: usize) -> Self {
        Self::from_integer(count.into())
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (Form::Small(a, UNIT), Form::Small(b, UNIT)) => {
                Rational::reduced(i128::from(*a) + i128::from(*b), 1)
            }
            _ => self.add_unequal(other, false),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (Form::Small(a, UNIT), Form::Small(b, UNIT)) => {
                Rational::reduced(i128::from(*a) - i128::from(*b), 1)
            }
            _ => self.add_unequal(other, true),
        }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if let (Some((a, b)), Some((c, d))) = (self.small(), other.small()) {
            let (first, second) = (if d == 1 { 1 } else { gcd(a, d) }, if b == 1 { 1 } else { gcd(c, b) });
            let top = i128::from(a / first) * i128::from(c / second);
            return Rational::reduced(top, i128::from(b / second) * i128::from(d / first));
        }
        match (self.integer(), other.integer()) {
            (Some(a), Some(b)) => Rational::from_integer(&*a * &*b),
            _ => Rational::from_fraction(&*self.fraction() * &*other.fraction()),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        &Rational::ZERO - self
    }
}

impl AddAssign<&Rational> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Rational) {
        if let (Form::Big(sum), Form::Big(addend)) = (&mut self.0, &other.0)
            && let (Big::Whole(sum), Big::Whole(addend)) = (&mut **sum, &**addend)
            && *sum > 0u32
            && *addend > 0u32
        {
            // It can only grow, so it stays big and keeps its allocation.
            *sum += addend;
            return;
        }
        *self = &*self + other;
    }
}

impl SubAssign<&Rational> for Rational {
    #[inline]
    fn sub_assign(&mut self, other: &Rational) {
        *self = &*self - other;
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.compare_big(other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// In lowest terms, as `3` or `2/7`.
impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Small(numerator, UNIT) => write!(out, "{numerator}"),
            Form::Small(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Form::Big(big) => match &**big {
                Big::Whole(whole) => write!(out, "{whole}"),
                Big::Fraction(fraction) => write!(out, "{fraction}"),
            },
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_plain_big_fractions_on_both_sides_of_each_boundary() {
        let one = Integer::from(1);
        let mut sizes: Vec<Integer> = [1, 2, 3, 6].map(Integer::from).into();
        for bits in [32u32, 63, 64, 127] {
            sizes.extend([(&one << bits) - &one, &one << bits, (&one << bits) + &one]);
        }
        let mut values = vec![Fraction::from(0)];
        for (top, bottom) in sizes.iter().flat_map(|top| sizes.iter().step_by(2).map(move |b| (top, b))) {
            values.extend([
                Fraction::from_integers_ref(top, bottom),
                -Fraction::from_integers_ref(top, bottom),
            ]);
        }
        for a in &values {
            let x = Rational::from_fraction(a.clone());
            assert_eq!(x.to_string(), a.to_string());
            assert_eq!(x.floor(), Rational::from_integer(a.floor()));
            for b in &values {
                let y = Rational::from_fraction(b.clone());
                assert_eq!(&x + &y, Rational::from_fraction(a + b));
                let mut sum = x.clone();
                sum += &y;
                assert_eq!(sum, &x + &y);
                assert_eq!(&x - &y, Rational::from_fraction(a - b));
                assert_eq!(&x * &y, Rational::from_fraction(a * b));
                assert_eq!(x.cmp(&y), a.cmp(b));
                assert!(y.is_zero() || x.over(&y) == Rational::from_fraction(a / b));
            }
        }
    }
}
