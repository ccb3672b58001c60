//! Exact arithmetic that keeps to the limits on digits, memory and work.
//!
//! Operations on small numbers are free, because a file must spell each of them. Those on big numbers cost
//! about one unit for each operation on a machine word.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};

use super::digits::{SMALL_DIGITS, append_digits, saturating_count, small_literal};
use super::fault::Result;
use super::number::{Number, Value};
use super::wide::Wide;
use crate::limits::{Limit, Limits};

/// The work of a big operation apart from its words: allocation, mostly.
const OVERHEAD: u64 = 100;
const TEN_TO_SMALL_DIGITS: u64 = 1_000_000_000_000_000_000;
/// Denominators below this are not worth a gcd: the product of two still fits a machine word.
const LEAST_DENOMINATOR_TO_REDUCE: i128 = 0x8000_0000;

pub(super) struct Meter {
    pub limits: Limits,
    work: Cell<u64>,
    /// Bytes of the big numbers that are alive, and of names.
    held: Rc<Cell<u64>>,
    /// The last big power of ten, with its exponent. The decimals of one file mostly have the same length.
    power: RefCell<(u64, Number)>,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        Self { limits, work: Cell::new(0), held: Rc::default(), power: RefCell::new((0, Number::ONE)) }
    }

    #[inline]
    pub fn charge(&self, work: u64) -> Result {
        self.work.set(self.work.get().saturating_add(work));
        Ok(self.limits.admit(Limit::Work, self.work.get())?)
    }

    /// Accounts for memory that is kept to the end.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result {
        self.held.set(self.held.get() + bytes as u64);
        Ok(self.limits.admit(Limit::Unpacked, self.held.get()).map_err(|error| error.at("held in memory"))?)
    }

    #[inline]
    pub fn add(&self, left: &Number, right: &Number) -> Result<Number> {
        let mut sum = Number::ZERO;
        self.set_sum(&mut sum, left, right).map(|()| sum)
    }

    #[inline]
    pub fn subtract(&self, left: &Number, right: &Number) -> Result<Number> {
        let mut difference = Number::ZERO;
        self.set_difference(&mut difference, left, right).map(|()| difference)
    }

    /// This and the next two write their result in place, for loops that do little else.
    #[inline(always)]
    pub fn set_sum(&self, sum: &mut Number, left: &Number, right: &Number) -> Result {
        match left.alike(right).and_then(|(p, r, q)| Some((p.checked_add(r)?, q))) {
            Some((numerator, denominator)) => sum.set_small(numerator, denominator),
            None => self.sum(sum, left, right, false)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn set_difference(&self, difference: &mut Number, left: &Number, right: &Number) -> Result {
        match left.alike(right).and_then(|(p, r, q)| Some((p.checked_sub(r)?, q))) {
            Some((numerator, denominator)) => difference.set_small(numerator, denominator),
            None => self.sum(difference, left, right, true)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn increase(&self, sum: &mut Number, by: &Number) -> Result {
        match sum.alike(by).and_then(|(p, r, q)| Some((p.checked_add(r)?, q))) {
            Some((numerator, denominator)) => sum.set_small(numerator, denominator),
            None => self.sum(sum, &sum.clone(), by, false)?,
        }
        Ok(())
    }

    pub fn total<'a>(&self, values: impl IntoIterator<Item = &'a Number>) -> Result<Number> {
        let mut values = values.into_iter();
        let mut sum = values.next().cloned().unwrap_or_default();
        values.try_for_each(|value| self.increase(&mut sum, value)).map(|()| sum)
    }

    /// The nearest whole numbers below and above. Beyond an `i64`, both are `i64::MAX`, which no count
    /// reaches.
    pub fn floor_and_ceiling(&self, number: &Number) -> Result<(i64, i64)> {
        if let Number::Small(numerator, denominator) = number {
            let denominator = denominator.get();
            return Ok((
                Integer::div_floor(numerator, &denominator),
                Integer::div_ceil(numerator, &denominator),
            ));
        }
        self.charge_products(number, number)?;
        let ratio = number.ratio();
        let narrow = |whole: BigInt| whole.try_into().unwrap_or(i64::MAX);
        Ok((narrow(ratio.numer().div_floor(ratio.denom())), narrow(ratio.numer().div_ceil(ratio.denom()))))
    }

    /// The absolute difference.
    pub fn distance(&self, left: &Number, right: &Number) -> Result<Number> {
        match self.compare(left, right)? {
            Ordering::Less => self.subtract(right, left),
            Ordering::Equal => Ok(Number::ZERO),
            Ordering::Greater => self.subtract(left, right),
        }
    }

    pub fn multiply(&self, left: &Number, right: &Number) -> Result<Number> {
        if let Some([p, q, r, s]) = left.both_small(right) {
            return self.narrow(p * r, q * s);
        }
        self.charge_products(left, right)?;
        let (left, right) = (left.ratio(), right.ratio());
        self.fraction(left.numer() * right.numer(), left.denom() * right.denom())
    }

    /// Divides by a positive number.
    #[inline(always)]
    pub fn divide(&self, left: &Number, right: &Number) -> Result<Number> {
        match left.both_small(right) {
            Some([p, q, r, s]) => self.narrow(p * s, q * r),
            None => self.big_quotient(left, right),
        }
    }

    fn big_quotient(&self, left: &Number, right: &Number) -> Result<Number> {
        self.charge_products(left, right)?;
        let (left, right) = (left.ratio(), right.ratio());
        self.fraction(left.numer() * right.denom(), left.denom() * right.numer())
    }

    #[inline(always)]
    pub fn compare(&self, left: &Number, right: &Number) -> Result<Ordering> {
        match left.both_small(right) {
            Some([p, q, r, s]) => Ok((p * s).cmp(&(r * q))),
            None => self.big_order(left, right),
        }
    }

    fn big_order(&self, left: &Number, right: &Number) -> Result<Ordering> {
        let ((p, q), (r, s)) = (left.words(), right.words());
        self.charge(OVERHEAD + p * s + r * q)?;
        Ok(left.order(right))
    }

    #[inline(always)]
    pub fn equal(&self, left: &Number, right: &Number) -> Result<bool> {
        Ok(self.compare(left, right)?.is_eq())
    }

    /// Sorts by value. A sort cannot stop halfway, so it pays first, as if all numbers were the largest.
    pub fn sort<T>(&self, items: &mut [T], value: impl Fn(&T) -> &Number) -> Result {
        let sizes = items.iter().map(|item| value(item).words());
        let (above, below) = sizes.fold((1, 1), |(p, q), (r, s)| (p.max(r), q.max(s)));
        let comparisons = items.len() as u64 * u64::from(items.len().max(1).ilog2());
        self.charge(comparisons.saturating_mul(4 * above * below))?;
        items.sort_unstable_by(|left, right| value(left).order(value(right)));
        Ok(())
    }

    pub fn reduce(&self, number: &Number) -> Result<Number> {
        let ratio = number.ratio();
        self.lowest_terms(ratio.numer(), ratio.denom())
    }

    pub fn denominator(&self, number: &Number) -> Result<Number> {
        self.fraction(number.ratio().denom().clone(), 1.into())
    }

    /// The value of one or more ASCII digits.
    #[inline]
    pub fn digits(&self, digits: &[u8]) -> Result<Number> {
        if digits.len() <= SMALL_DIGITS {
            return Ok(Number::whole(append_digits(0, digits)));
        }
        self.charge_conversion(digits.len() as u64)?;
        let mut groups = digits.rchunks(SMALL_DIGITS).map(|group| append_digits(0, group).unsigned_abs());
        if digits.len() <= Wide::DIGITS {
            return self.wide(Wide::from_groups([(); 4].map(|()| groups.next().unwrap_or(0))));
        }
        self.fraction(
            groups.rfold(BigInt::ZERO, |value, group| value * TEN_TO_SMALL_DIGITS + group),
            1.into(),
        )
    }

    /// The value of a literal in normal spelling: `[-]D/D` or `[-]D[.D][e[-]D]`.
    #[inline(always)]
    pub fn literal(&self, literal: &str) -> Result<Number> {
        match small_literal(literal.as_bytes()) {
            Some((numerator, denominator)) => Ok(Number::Small(numerator, denominator)),
            None => self.any_literal(literal),
        }
    }

    fn any_literal(&self, literal: &str) -> Result<Number> {
        let (negative, unsigned) = literal.strip_prefix('-').map_or((false, literal), |rest| (true, rest));
        let unsigned = unsigned.as_bytes();
        let value = match split(unsigned, b'/') {
            (numerator, Some(denominator)) => {
                self.divide(&self.digits(numerator)?, &self.digits(denominator)?)?
            }
            (decimal, None) => self.decimal(decimal)?,
        };
        if negative { self.subtract(&Number::ZERO, &value) } else { Ok(value) }
    }

    fn decimal(&self, text: &[u8]) -> Result<Number> {
        let (mantissa, exponent) = split(text, b'e');
        let (mut up, mut down) = match exponent {
            None => (0, 0),
            Some([b'-', digits @ ..]) => (0, saturating_count(digits)),
            Some(digits) => (saturating_count(digits), 0),
        };
        let mut value = match split(mantissa, b'.') {
            (whole, None) => self.digits(whole)?,
            (whole, Some(places)) => {
                down = down.saturating_add(places.len() as u64);
                if whole.len() + places.len() <= SMALL_DIGITS {
                    Number::whole(append_digits(append_digits(0, whole), places))
                } else {
                    self.digits(&[whole, places].concat())?
                }
            }
        };
        (up, down) = (up.saturating_sub(down), down.saturating_sub(up));
        if up != 0 {
            value = self.multiply(&value, &self.power_of_ten(up)?)?;
        }
        if down != 0 {
            value = self.divide(&value, &self.power_of_ten(down)?)?;
        }
        Ok(value)
    }

    fn power_of_ten(&self, exponent: u64) -> Result<Number> {
        if let Some(power) = u32::try_from(exponent).ok().and_then(|exponent| 10_i64.checked_pow(exponent)) {
            return Ok(Number::whole(power));
        }
        let mut last = self.power.borrow_mut();
        if last.0 != exponent {
            self.charge_conversion(exponent)?;
            *last = (exponent, self.fraction(Pow::pow(BigInt::from(10), exponent), 1.into())?);
        }
        Ok(last.1.clone())
    }

    /// A sum's denominator is that of an operand, or short, or reduced, so needless factors never pile up.
    fn sum(&self, sum: &mut Number, left: &Number, right: &Number, negate: bool) -> Result {
        let Some([p, q, r, s]) = left.both_small(right) else {
            return self.big_sum(left, right, negate).map(|big| *sum = big);
        };
        let r = if negate { -r } else { r };
        let (numerator, denominator) = if q == s { (p + r, q) } else { (p * s + r * q, q * s) };
        let as_it_is = q == s || denominator < LEAST_DENOMINATOR_TO_REDUCE;
        if let (Ok(numerator), Ok(denominator)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            let common = if as_it_is {
                1
            } else {
                gcd(numerator.unsigned_abs(), denominator.unsigned_abs()).cast_signed()
            };
            if let Some(denominator) = NonZeroI64::new(denominator / common) {
                sum.set_small(numerator / common, denominator);
                return Ok(());
            }
        }
        let common = if as_it_is { 1 } else { numerator.gcd(&denominator) };
        self.narrow(numerator / common, denominator / common).map(|wide| *sum = wide)
    }

    fn big_sum(&self, left: &Number, right: &Number, negate: bool) -> Result<Number> {
        let ((p, q), (r, s)) = (left.words(), right.words());
        self.charge(OVERHEAD + p * s + r * q + 2 * q * s)?;
        if let (Some(left), Some(right)) = (left.wide(), right.wide())
            && let Some(sum) = if negate { left.subtract(right) } else { left.add(right) }
        {
            return self.wide(sum);
        }
        let (left, right) = (left.ratio(), right.ratio());
        let (p, q, r, s) = (left.numer(), left.denom(), right.numer(), right.denom());
        let combine = |p: &BigInt, r: &BigInt| if negate { p - r } else { p + r };
        if q == s {
            self.fraction(combine(p, r), q.clone())
        } else if q.is_multiple_of(s) {
            self.fraction(combine(p, &(q / s * r)), q.clone())
        } else if s.is_multiple_of(q) {
            self.fraction(combine(&(s / q * p), r), s.clone())
        } else {
            self.lowest_terms(&combine(&(p * s), &(r * q)), &(q * s))
        }
    }

    fn lowest_terms(&self, numerator: &BigInt, denominator: &BigInt) -> Result<Number> {
        if numerator.is_zero() {
            return Ok(Number::ZERO);
        }
        let mut pair = [numerator.abs(), denominator.clone()];
        pair.sort();
        let [smaller, larger] = pair;
        // The library's gcd passes over the larger number once for each bit, so one remainder comes first.
        self.charge(OVERHEAD + larger.bits().div_ceil(64) * smaller.bits().div_ceil(64))?;
        let remainder = larger % &smaller;
        self.charge(smaller.bits() * (smaller.bits() / 64 + 16))?;
        let common = smaller.gcd(&remainder);
        self.fraction(numerator / &common, denominator / common)
    }

    #[inline(always)]
    fn narrow(&self, numerator: i128, denominator: i128) -> Result<Number> {
        match Number::small(numerator, denominator) {
            Some(number) => Ok(number),
            None => self.widen(numerator, denominator),
        }
    }

    #[inline(never)]
    fn widen(&self, numerator: i128, denominator: i128) -> Result<Number> {
        self.fraction(numerator.into(), denominator.into())
    }

    #[inline(always)]
    fn fraction(&self, numerator: BigInt, denominator: BigInt) -> Result<Number> {
        if numerator.is_zero() {
            return Ok(Number::ZERO);
        }
        let bits = numerator.bits().max(denominator.bits());
        if bits < 64
            && let Some(number) = Number::small(&numerator, &denominator)
        {
            return Ok(number);
        }
        // log₁₀ 2 is rounded down, so a number within the limit is never refused.
        self.limits.admit(Limit::Digits, (bits - 1) * 30_102_999 / 100_000_000 + 1)?;
        self.big(Value::Ratio(BigRational::new_raw(numerator, denominator)))
    }

    #[inline]
    fn wide(&self, wide: Wide) -> Result<Number> {
        wide.small().map_or_else(|| self.big(Value::Wide(wide)), |small| Ok(Number::whole(small)))
    }

    /// Every big number is made here.
    #[inline]
    fn big(&self, value: Value) -> Result<Number> {
        let number = Number::big(value, &self.held);
        self.hold(0)?;
        Ok(number)
    }

    fn charge_products(&self, left: &Number, right: &Number) -> Result {
        let ((p, q), (r, s)) = (left.words(), right.words());
        self.charge(OVERHEAD + (p + q) * (r + s))
    }

    fn charge_conversion(&self, digits: u64) -> Result {
        self.charge((digits / SMALL_DIGITS as u64).saturating_pow(2).saturating_add(OVERHEAD))
    }
}

/// The text before the first separator, and the text after it if there is one.
#[inline]
fn split(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    match text.iter().position(|&byte| byte == separator) {
        Some(at) => (&text[..at], Some(&text[at + 1..])),
        None => (text, None),
    }
}

/// Stein's algorithm for a positive `b`, with no branch in its loop.
fn gcd(mut a: u64, mut b: u64) -> u64 {
    let twos = (a | b).trailing_zeros();
    b >>= b.trailing_zeros();
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}
