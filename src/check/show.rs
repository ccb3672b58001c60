//! Names, places and numbers as messages spell them. Nothing here decides a verdict.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Pow;

use super::fault::{Breach, Result};
use super::meter::Meter;
use super::number::Number;
use super::shape::{Line, Position};
use crate::phrase::quote;

/// Text from a file, cut short and safe for a terminal.
pub(super) fn text(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", text[..end].escape_debug()),
        None if text.is_empty() => "\"\"".into(),
        None => text.escape_debug().to_string(),
    }
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    text(&String::from_utf8_lossy(&bytes[..bytes.len().min(400)]))
}

pub(super) fn symbol(name: &str) -> String {
    format!("symbol {}", text(name))
}

pub(super) fn entry((row, column): Position) -> String {
    format!("entry ({}, {})", row + 1, column + 1)
}

/// "column 3", or `column "attic"` where the columns have names.
fn line(line: Line, name: Option<&String>) -> String {
    let (side, index) = match line {
        Line::Row(row) => ("row", row),
        Line::Column(column) => ("column", column),
    };
    match name {
        Some(name) => format!("{side} {}", quote(name)),
        None => format!("{side} {}", u64::from(index) + 1),
    }
}

/// Why terms are no lottery or no schedule. The name is that of the breach's line.
pub(super) fn breach(breach: &Breach, name: Option<&String>, meter: &Meter) -> Result<String> {
    let has = |term, count, at| {
        format!(
            "term {term} has {count} {} in {}",
            if count == 1 { "entry" } else { "entries" },
            line(at, name)
        )
    };
    Ok(match breach {
        Breach::Misrounded { term, line, count, sum } => {
            format!("{}, whose sum is {}", has(term, *count, *line), number(sum, meter)?)
        }
        Breach::Crowded { term, line, count } => has(term, *count, *line),
        Breach::TotalNotOne { total } => format!("the weights add up to {}, not 1", number(total, meter)?),
        Breach::TotalNotLargest { total, largest } => format!(
            "the weights add up to {}, and the largest line sum is {}",
            number(total, meter)?,
            number(largest, meter)?
        ),
    })
}

/// A reduced fraction, without the middle of very long parts.
pub(super) fn number(number: &Number, meter: &Meter) -> Result<String> {
    let abbreviate = |part: &str| match part.trim_start_matches('-').len() {
        ..=80 => part.to_string(),
        digits => format!("{}…{} ({digits} digits)", &part[..12], &part[part.len() - 12..]),
    };
    Ok(meter.reduce(number)?.ratio().to_string().split('/').map(abbreviate).collect::<Vec<_>>().join("/"))
}

/// "off by 1/60", with the size of a difference that is too long to take in.
pub(super) fn off_by(left: &Number, right: &Number, meter: &Meter) -> Result<String> {
    let distance = meter.distance(left, right)?;
    let exact = number(&distance, meter)?;
    Ok(match exact.len() {
        ..=8 => format!("off by {exact}"),
        _ => format!("off by {exact}, about {}", rounded_up(&distance)),
    })
}

/// The least number of three significant digits that is not below a positive one, such as `3.02e-7`.
pub(super) fn rounded_up(number: &Number) -> String {
    let ratio = number.ratio();
    // Shifting by three places more than the denominator has leaves at least three digits.
    let places = ratio.denom().to_string().len() + 3;
    let ten = BigInt::from(10);
    let shifted = (ratio.numer() * Pow::pow(&ten, places)).div_ceil(ratio.denom());
    let dropped = shifted.to_string().len() - 3;
    let digits = shifted.div_ceil(&Pow::pow(&ten, dropped)).to_string();
    let exponent = (digits.len() + dropped) as i128 - 1 - places as i128;
    let mantissa = format!("{}.{}", &digits[..1], &digits[1..]);
    let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
    if exponent == 0 { mantissa.into() } else { format!("{mantissa}e{exponent}") }
}
