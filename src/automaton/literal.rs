//! Number literals to rationals, and rationals to the decimals that people read in messages.

use std::str::FromStr;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::traits::WrappingInto;
use malachite_nz::integer::Integer;
use malachite_nz::platform::Limb;

use super::Rational;
use crate::error::Error;
use crate::limits::Limits;
use crate::read;

/// A literal without a slash: `digits · 10^exponent`.
pub(super) struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    places: &'a str,
    pub exponent: i64,
}

impl<'a> Decimal<'a> {
    /// Splits a literal in the readers' normal spelling; `None` for a fraction.
    pub fn split(literal: &'a str) -> Option<Self> {
        let (negative, unsigned) = literal.strip_prefix('-').map_or((false, literal), |rest| (true, rest));
        let digits = |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let (whole, rest) = digits(unsigned);
        let (places, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let power: i64 = if rest.is_empty() { 0 } else { rest.strip_prefix('e')?.parse().ok()? };
        Some(Self { negative, whole, places, exponent: power.checked_sub(places.len().try_into().ok()?)? })
    }

    /// The value times `10^shift`.
    pub fn shifted(&self, shift: i64) -> Rational {
        let size = whole_number(self.whole.bytes().chain(self.places.bytes()));
        let size = match self.exponent.saturating_add(shift) {
            0 => size,
            power => &size * &Rational::power_of_ten(power),
        };
        if self.negative { -&size } else { size }
    }
}

fn whole_number(mut digits: impl Iterator<Item = u8>) -> Rational {
    let mut chunk = || {
        let leading = digits.by_ref().take(18);
        leading.fold((0i64, 1i64), |(value, unit), digit| (value * 10 + i64::from(digit & 15), unit * 10))
    };
    let (first, mut next) = (chunk().0, chunk());
    if next.1 == 1 {
        return first.into();
    }
    let mut whole = Integer::from(first);
    while next.1 > 1 {
        whole *= Integer::from(next.1);
        whole += Integer::from(next.0);
        next = chunk();
    }
    Rational::from_integer(whole)
}

/// Whole numbers of a few words, by division by 10¹⁹. malachite's general method costs several times as much.
fn append_whole(whole: &Integer, text: &mut Vec<u8>) -> Option<()> {
    const CHUNK: u128 = 10u128.pow(19);
    let (mut words, mut chunks, mut count) = ([0u64; 8], [0u64; 9], 0);
    let mut length = whole.unsigned_abs_ref().limbs().len();
    if *whole < 0u32 || length > words.len() || size_of::<Limb>() != 8 {
        return None;
    }
    words
        .iter_mut()
        .zip(whole.unsigned_abs_ref().limbs())
        .for_each(|(word, limb)| *word = limb.wrapping_into());
    while length > 0 {
        let mut carry = 0;
        for word in words[..length].iter_mut().rev() {
            let dividend = carry << 64 | u128::from(*word);
            (*word, carry) = ((dividend / CHUNK).wrapping_into(), dividend % CHUNK);
        }
        (chunks[count], count) = (carry.wrapping_into(), count + 1);
        length -= usize::from(words[length - 1] == 0);
    }
    for (place, &chunk) in chunks[..count].iter().rev().enumerate() {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(chunk);
        text.resize(text.len() + if place == 0 { 0 } else { 19 - digits.len() }, b'0');
        text.extend_from_slice(digits.as_bytes());
    }
    Some(())
}

impl Rational {
    /// Appends what `Display` shows, much more quickly for the numbers that certificates mostly have.
    #[inline]
    pub(crate) fn append_to(&self, text: &mut Vec<u8>) {
        let Some((numerator, denominator)) = self.small() else {
            let quickly = self.integer().and_then(|whole| append_whole(&whole, text));
            return quickly.unwrap_or_else(|| text.extend_from_slice(self.to_string().as_bytes()));
        };
        text.extend_from_slice(itoa::Buffer::new().format(numerator).as_bytes());
        if denominator != 1 {
            text.push(b'/');
            text.extend_from_slice(itoa::Buffer::new().format(denominator).as_bytes());
        }
    }

    /// The value of a literal in the readers' normal spelling, or of a number in a verified certificate.
    pub(crate) fn from_literal(literal: &str) -> Self {
        if let Some(decimal) = Decimal::split(literal) {
            return decimal.shifted(0);
        }
        let (top, bottom) = literal.split_once('/').unwrap_or((literal, "1"));
        let (top, bottom) = (whole_number(top.trim_start_matches('-').bytes()), whole_number(bottom.bytes()));
        let size = match (top.small(), bottom.small()) {
            (Some((top, _)), Some((bottom, _))) => Self::ratio(top, bottom),
            _ => top.over(&bottom),
        };
        if literal.starts_with('-') { -&size } else { size }
    }

    /// The value of a number in any spelling.
    pub(crate) fn from_spelling(text: &str, limits: &Limits) -> Result<Self, Error> {
        Ok(Self::from_literal(&read::tokens::literal::normalise(text, limits)?))
    }

    pub(crate) fn power_of_ten(exponent: i64) -> Self {
        let size = match u32::try_from(exponent.unsigned_abs()).ok().and_then(|size| 10i64.checked_pow(size))
        {
            Some(small) => small.into(),
            None => Self::from_integer(Integer::from(10).pow(exponent.unsigned_abs())),
        };
        if exponent < 0 { Self::ONE.over(&size) } else { size }
    }

    /// The largest e with `10^e <= self`, for a positive number.
    pub(crate) fn magnitude(&self) -> i64 {
        let digits = |whole: &Self| i64::try_from(whole.to_string().len()).unwrap_or(i64::MAX);
        let denominator = self.denominator();
        let estimate = digits(&(self * &denominator)) - digits(&denominator);
        if Self::power_of_ten(estimate) <= *self { estimate } else { estimate - 1 }
    }

    /// The exact value as a message should show it: a decimal if it has a short one, else a fraction.
    pub(crate) fn readable(&self) -> String {
        self.decimal(40).unwrap_or_else(|| self.to_string())
    }

    /// The exact value as a decimal, if it has one of at most so many places.
    pub(crate) fn decimal(&self, most_places: usize) -> Option<String> {
        let shifts = std::iter::successors(Some(self.abs()), |shifted| Some(shifted * &Self::from(10)));
        let (places, whole) =
            shifts.take(most_places + 1).enumerate().find(|(_, shifted)| shifted.is_whole())?;
        let mut digits = format!("{:0>width$}", whole.to_string(), width = places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        Some(if self.is_negative() { format!("-{digits}") } else { digits })
    }
}

/// Reads `3`, `2/7`, `0.1`, `.5`, `1e-3` or `12.5%` exactly, within the default [`Limits`].
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_spelling(text, &Limits::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn appends_the_digits_that_it_read_at_every_length() {
        for length in 1..170 {
            let spellings =
                ["9".repeat(length), format!("1{}", "0".repeat(length)), format!("-7{:0>length$}", 1)];
            for spelling in spellings {
                let mut text = Vec::new();
                Rational::from_literal(&spelling).append_to(&mut text);
                assert_eq!(text, spelling.as_bytes());
            }
        }
    }
}
