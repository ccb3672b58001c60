//! One spelled number to its normal spelling: `[-]D/D` or `[-]D[.D][e[-]D]`, with D for ASCII digits.

use std::fmt::Write;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

/// The normal spelling of `3`, `2/7`, `.5`, `1E-3`, `12.5%` and the like. Every zero is `0`.
pub(crate) fn normalise(spelled: &str, limits: &Limits) -> Result<String, Error> {
    let mut normal = String::new();
    if !append(spelled, limits, &mut normal)? {
        normal.push('0');
    }
    Ok(normal)
}

/// Appends the normal spelling and returns true, or returns false for a zero.
#[inline]
pub(crate) fn append(spelled: &str, limits: &Limits, normal: &mut String) -> Result<bool, Error> {
    if let Some(nonzero) = plain(spelled)
        && spelled.len() as u64 <= limits.digits
    {
        if nonzero {
            normal.push_str(spelled);
        }
        return Ok(nonzero);
    }
    let spelling = Spelling::of(spelled).ok_or_else(|| refusal(spelled))?;
    spelling.append(limits, normal).map_err(|error| match error.code() {
        "limit" => error.after(format!("{} is ", quote(spelled))),
        _ => Error::new("bad_number", format!("{} {error}", quote(spelled))),
    })
}

/// Whether the text has the shape of a number. It may still have a zero denominator or be past a limit.
pub(crate) fn is_number(spelled: &str) -> bool {
    plain(spelled).is_some() || Spelling::of(spelled).is_some()
}

/// Whether the text stands where a number would: NaN, an infinity, a missing value or a complex number.
pub(crate) fn is_false_number(spelled: &str) -> bool {
    false_number(spelled).is_some()
}

/// A count or an index: only digits. One past `u64` sticks at the maximum, which is past every limit.
#[inline]
pub(crate) fn count(spelled: &str) -> Option<u64> {
    let mut count = 0_u64;
    for byte in spelled.bytes() {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        count = count.saturating_mul(10).saturating_add(u64::from(digit));
    }
    (!spelled.is_empty()).then_some(count)
}

/// Why a text that is no number is refused.
#[cold]
pub(crate) fn refusal(spelled: &str) -> Error {
    let quoted = quote(spelled);
    if is_elision(spelled) {
        let advice = "save the matrix with numpy.save, numpy.savetxt or to_csv instead of printing it";
        return Error::new("elided", format!("{quoted} shows that the printout left entries out; {advice}"));
    }
    let cause = false_number(spelled).unwrap_or("is not a number; write it like 3, 2/7, 0.25, 1e-3 or 12.5%");
    Error::new("bad_number", format!("{quoted} {cause}"))
}

pub(crate) fn is_elision(spelled: &str) -> bool {
    matches!(spelled, ".." | "..." | "…" | "⋮" | "⋯" | "⋱")
}

fn false_number(spelled: &str) -> Option<&'static str> {
    let word = spelled.trim().trim_start_matches(['+', '-', '−']);
    let among = |words: &[&str]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
    if among(&["nan", "na", "n/a", "<na>", "#n/a", "null", "none"]) {
        Some("is a missing value (NaN), not a number; write 0 if there is no transition")
    } else if among(&["inf", "infinity", "∞"]) {
        Some("is infinite; entries must be finite")
    } else if among(&["#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"]) {
        Some("is a spreadsheet's error, not a number")
    } else if is_complex(word) {
        Some("is complex; entries must be real")
    } else {
        None
    }
}

fn is_complex(word: &str) -> bool {
    let word = word.trim_matches(['(', ')']);
    let parts = ["im", "*I", "i", "j"].iter().find_map(|unit| word.strip_suffix(unit));
    parts.is_some_and(|parts| {
        parts.contains(|c: char| c.is_ascii_digit())
            && parts.chars().all(|c| c.is_ascii_digit() || ".+-eE/ ".contains(c))
    })
}

/// For `D` and `D.D`, which are most numbers and already normal: whether the value is not zero.
#[inline]
fn plain(spelled: &str) -> Option<bool> {
    let bytes = spelled.as_bytes();
    let (mut pointed, mut any) = (false, 0);
    for &byte in bytes {
        match byte {
            b'0'..=b'9' => any |= byte,
            b'.' if !pointed => pointed = true,
            _ => return None,
        }
    }
    (*bytes.first()? != b'.' && *bytes.last()? != b'.').then_some(any != b'0')
}

/// The parts of a number. Those of type `str` are digits, and may be empty.
#[derive(Default)]
struct Spelling<'a> {
    negative: bool,
    whole: &'a str,
    places: &'a str,
    exponent: i64,
    denominator: &'a str,
    percent: bool,
}

impl<'a> Spelling<'a> {
    fn of(spelled: &'a str) -> Option<Self> {
        let (negative, text) = split_sign(spelled.trim());
        let (percent, text) = text.strip_suffix('%').map_or((false, text), |text| (true, text.trim_end()));
        let (whole, mut rest) = split_digits(vulgar_fraction(text).unwrap_or(text));
        let mut spelling = Self { negative, whole, percent, ..Self::default() };
        if let Some(below) = rest.trim_start().strip_prefix(['/', '⁄']) {
            // Julia prints 1//3.
            (spelling.denominator, rest) =
                split_digits(below.strip_prefix('/').unwrap_or(below).trim_start());
            return (!whole.is_empty() && !spelling.denominator.is_empty() && rest.is_empty())
                .then_some(spelling);
        }
        if let Some(places) = rest.strip_prefix('.') {
            (spelling.places, rest) = split_digits(places);
        }
        if !rest.is_empty() {
            // Fortran writes 1.0D-03.
            let marks: &[char] = if spelling.places.is_empty() { &['e', 'E'] } else { &['e', 'E', 'd', 'D'] };
            let (negative, digits) = split_sign(rest.strip_prefix(marks)?);
            let size = i64::try_from(count(digits)?).unwrap_or(i64::MAX);
            spelling.exponent = if negative { -size } else { size };
        }
        (!whole.is_empty() || !spelling.places.is_empty()).then_some(spelling)
    }

    fn append(&self, limits: &Limits, normal: &mut String) -> Result<bool, Error> {
        let zero = |digits: &str| digits.bytes().all(|digit| digit == b'0');
        let fraction = !self.denominator.is_empty();
        let hundredth = if self.percent && fraction { "00" } else { "" };
        let exponent = self.exponent.saturating_sub(if self.percent && !fraction { 2 } else { 0 });
        let digits =
            (self.whole.len().max(1) + self.places.len()).max(self.denominator.len() + hundredth.len());
        limits.admit(Limit::Digits, digits as u64)?;
        limits.admit(Limit::Exponent, exponent.unsigned_abs())?;
        if fraction && zero(self.denominator) {
            return Err(Error::new("bad_number", "has a zero denominator"));
        }
        if zero(self.whole) && zero(self.places) {
            return Ok(false);
        }
        if self.negative {
            normal.push('-');
        }
        normal.push_str(if self.whole.is_empty() { "0" } else { self.whole });
        if fraction {
            normal.extend(["/", self.denominator, hundredth]);
        }
        if !self.places.is_empty() {
            normal.extend([".", self.places]);
        }
        if exponent != 0 {
            // Writing to a string cannot fail.
            let _ = write!(normal, "e{exponent}");
        }
        Ok(true)
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Office programs turn a typed 1/2 into one character.
fn vulgar_fraction(text: &str) -> Option<&'static str> {
    Some(match text {
        "½" => "1/2",
        "⅓" => "1/3",
        "⅔" => "2/3",
        "¼" => "1/4",
        "¾" => "3/4",
        "⅛" => "1/8",
        "⅜" => "3/8",
        "⅝" => "5/8",
        "⅞" => "7/8",
        _ => return None,
    })
}
