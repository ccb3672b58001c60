//! Numbers with decimal commas, and with marks between thousands.

use std::borrow::Cow;

use super::literal;
use crate::read::options::Decimal;

/// Marks that can only group thousands.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Whether the text is a number with one decimal mark or the other.
#[inline]
pub(crate) fn is_numeric(text: &str) -> bool {
    has_plain_comma(text)
        || literal::is_number(text)
        || reads_with(text, Decimal::Point)
        || reads_with(text, Decimal::Comma)
}

/// Whether the text is digits, a comma and digits, as most numbers with a decimal comma are.
#[inline]
pub(crate) fn has_plain_comma(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    digits > 0 && text[digits..].strip_prefix(',').and_then(literal::count).is_some()
}

pub(crate) fn reads_with(text: &str, mark: Decimal) -> bool {
    respell(text, mark).is_some_and(|text| literal::is_number(&text))
}

/// The text with a decimal point and no grouping, unless its groups are not thousands.
pub(crate) fn respell(text: &str, mark: Decimal) -> Option<Cow<'_, str>> {
    let (decimal, other) = if mark == Decimal::Point { ('.', ',') } else { (',', '.') };
    if mark == Decimal::Point && literal::is_number(text) {
        return Some(text.into());
    }
    if mark == Decimal::Comma && has_plain_comma(text) {
        return Some(text.replace(',', ".").into());
    }
    let groups = |c: char| c == other || GROUPING.contains(&c);
    let (sign, unsigned) = text.split_at(text.len() - text.trim_start_matches(['-', '+', '−']).len());
    let whole = unsigned.split(|c: char| !c.is_ascii_digit() && !groups(c)).next()?.trim_end();
    let rest = &unsigned[whole.len()..];
    let mut parts = whole.split(groups);
    let first = parts.next()?;
    let thousands =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && parts.all(|part| part.len() == 3);
    if rest.contains(other) || (first != whole && !thousands) {
        return None;
    }
    Some(format!("{sign}{}{}", whole.replace(groups, ""), rest.replace(decimal, ".")).into())
}

/// Whether text that is no number is most likely a mistyped one: at least half of it is digits, as in `O.5`,
/// `0.5*` and `1２`.
pub(crate) fn is_nearly_numeric(text: &str) -> bool {
    let count = |test: fn(char) -> bool| text.chars().filter(|&c| test(c)).count();
    let (digits, letters) = (count(char::is_numeric), count(char::is_alphabetic));
    digits > 0 && digits >= letters
}
