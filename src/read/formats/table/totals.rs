//! Refuses a first or last line that holds the totals of the others.
//!
//! This is the only place where a reader adds values up. The sums are exact, and can only refuse a file.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, Zero};
use rustc_hash::FxHashSet;

use super::headings::is_serial;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::quote;
use crate::read::matrices::input::{Entry, Input, Table};

const TOTALS: &str = "total totals totale totaal totalt totali totaux sum sums summe summa suma soma somma somme \
    gesamt insgesamt gesamtergebnis gesamtsumme zeilensumme spaltensumme rowsum rowsums colsum colsums rowtotal \
    coltotal grandtotal σ итого всего 合计 总计 合計 総計";
/// Words that leave a total a total. With any other, as in "Total loss", the name is that of a state.
const QUALIFIERS: &str =
    "grand row rows col column columns line result general général geral generale n of the";
/// So many different sums, each of two values or more, are no chance.
const TELLING_SUMS: usize = 3;

type Value = Ratio<i128>;

fn is_total(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = || name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let among = |known: &str, word: &str| known.split(' ').any(|known| known == word);
    name == "all"
        || (words().any(|word| among(TOTALS, word))
            && words().all(|word| among(TOTALS, word) || among(QUALIFIERS, word)))
}

fn refusal(name: &str, labels: &str) -> Error {
    Error::new("ambiguous", format!("{} may be a state or the sum of the others", quote(name)))
        .advise(advice!("remove the sums, or if it is a state pass {}", setting("labels").to(labels)))
}

/// `labels` is the value of the flag that reads the table as it stands. The first of a square's states may well be
/// "All" or "Total", so there [`refuse_by_sum`] decides.
pub(super) fn refuse_by_name(names: &[String], is_square: bool, labels: &str) -> Result<(), Error> {
    match names {
        [_, .., last] if is_total(last) => Err(refusal(last, labels)),
        [first, _, ..] if !is_square && is_total(first) => Err(refusal(first, labels)),
        _ => Ok(()),
    }
}

/// Both tests, for a matrix that is finished.
pub(in crate::read::formats) fn refuse_totals(input: &Input) -> Result<(), Error> {
    for names in [input.state_names.as_deref(), input.column_names()].into_iter().flatten() {
        refuse_by_name(names, !input.rectangular, "both")?;
    }
    refuse_by_sum(input, "both")
}

/// In a square, a state's row and its column must both be sums.
pub(super) fn refuse_by_sum(input: &Input, labels: &str) -> Result<(), Error> {
    let table = &input.tables[0];
    for (of_rows, names) in [(true, input.state_names.as_deref()), (false, input.column_names())] {
        let Some(names @ [_, _, ..]) = names else { continue };
        for index in [0, names.len() - 1].into_iter().filter(|&index| !is_serial(&names[index])) {
            let Some(mut found) = sums(table, index, of_rows) else { continue };
            if !input.rectangular {
                let Some(more) = sums(table, index, !of_rows) else { continue };
                found.extend(more);
            }
            if is_total(&names[index]) || found.len() >= TELLING_SUMS + usize::from(!input.rectangular) {
                return Err(refusal(&names[index], labels));
            }
        }
    }
    Ok(())
}

/// If the row or column `index` is the sum of the others: its telling entries, each with one of its parts.
fn sums(table: &Table, index: usize, of_rows: bool) -> Option<FxHashSet<[(i128, i128); 2]>> {
    // An entry's line across the totals, and its place in that line.
    let position =
        |entry: &Entry| if of_rows { (entry.column, entry.row) } else { (entry.row, entry.column) };
    let add_up = |only: Option<u32>| {
        let mut lines = Vec::new();
        for entry in table.entries.iter().filter(|entry| only.is_none_or(|line| position(entry).0 == line)) {
            let ((line, place), value) = (position(entry), value(table.literal(entry))?);
            lines.resize(lines.len().max(line as usize + 1), [Value::zero(); 3]);
            let [total, sum, part] = &mut lines[line as usize];
            match place as usize == index {
                true => *total = value,
                false => (*sum, *part) = (sum.checked_add(&value)?, value),
            }
        }
        lines.iter().all(|[total, sum, _]| total == sum).then_some(lines)
    };
    // One line settles it for nearly every table, so that the rest is never parsed.
    add_up(Some(position(table.entries.first()?).0))?;
    // In a row of chances, a half is always the sum of the rest.
    let halves = [Value::new(1, 2), Value::from(50)];
    let telling = add_up(None)?.into_iter().filter(|[_, sum, part]| sum != part && !halves.contains(sum));
    Some(telling.map(|[_, sum, part]| [sum, part].map(Value::into_raw)).collect())
}

/// The value of a literal in normal spelling, if it is positive and small enough.
fn value(literal: &str) -> Option<Value> {
    let whole = |digits: &str| digits.parse::<u64>().ok().map(i128::from);
    if let Some((above, below)) = literal.split_once('/') {
        return Some(Value::new(whole(above)?, whole(below).filter(|&below| below > 0)?));
    }
    let (digits, exponent) = literal.split_once('e').unwrap_or((literal, "0"));
    let places = digits.split_once('.').map_or(0, |(_, places)| places.len());
    let power = exponent.parse::<i32>().ok()?.checked_sub(places.try_into().ok()?)?;
    let scale = Value::from(10_i128.checked_pow(power.unsigned_abs())?);
    Value::from(whole(&digits.replace('.', ""))?).checked_mul(&if power < 0 { scale.recip() } else { scale })
}
