//! Which decimal mark a table has.

use std::borrow::Cow;

use super::grid::{Cell, Grid};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::quote;
use crate::read::options::Decimal;
use crate::read::tokens::decimal::{has_plain_comma, is_numeric, reads_with, respell};
use crate::read::tokens::literal;

/// The decimal mark that the values show. `1,234` alone shows none.
pub(super) fn detect<'a>(grid: &Grid, values: impl Iterator<Item = Cell<'a>>) -> Result<Decimal, Error> {
    let (mut point, mut comma, mut doubtful) = (None, None, None);
    for cell in values.filter(|cell| !cell.typed) {
        let has_comma = cell.text.contains(',');
        let known = if has_comma {
            comma.is_some() && has_plain_comma(cell.text)
        } else {
            point.is_some() || !cell.text.contains('.')
        };
        if known {
            continue;
        }
        match (reads_with(cell.text, Decimal::Point), reads_with(cell.text, Decimal::Comma)) {
            (true, false) => point = point.or(Some(cell)),
            (false, true) => comma = comma.or(Some(cell)),
            (true, true) if has_comma || grid.semicolons => doubtful = doubtful.or(Some(cell)),
            _ => {}
        }
    }
    let mark = |name: &str| setting("decimal").to(name);
    let (cell, cause) = match (point, comma, doubtful) {
        (Some(point), Some(comma), _) => {
            let other = format!("{} ({}) has a decimal point", quote(point.text), grid.describe(point));
            (comma, format!("has a decimal comma, but {other}; use one mark throughout").into())
        }
        (None, None, Some(cell)) => (
            cell,
            advice!(
                "may have a decimal mark or a mark for thousands; pass {} or {}",
                mark("point"),
                mark("comma")
            ),
        ),
        (_, Some(_), _) => return Ok(Decimal::Comma),
        _ => return Ok(Decimal::Point),
    };
    Err(Error::new("ambiguous", advice!("{} {}", quote(cell.text), cause)).at(grid.describe(cell)))
}

/// A cell as [`literal`] reads it. Text that is no number is left for [`literal`] to refuse.
#[inline]
pub(super) fn spelling<'a>(grid: &Grid, cell: Cell<'a>, mark: Decimal) -> Result<Cow<'a, str>, Error> {
    if cell.typed || (mark == Decimal::Point && literal::is_number(cell.text)) {
        return Ok(cell.text.into());
    }
    let cause = match respell(cell.text, mark) {
        Some(spelling) if literal::is_number(&spelling) => return Ok(spelling),
        _ if is_numeric(cell.text) => {
            advice!("does not fit the decimal mark that {} gives", setting("decimal"))
        }
        _ if cell.text.starts_with("date ") => {
            "is a date or a time, which a typed 1/2 becomes; enter =1/2".into()
        }
        _ if cell.text.starts_with('=') => {
            "is a formula with no stored result, as it was never computed; open the workbook in a spreadsheet program and save it"
                .into()
        }
        _ => return Ok(cell.text.into()),
    };
    Err(Error::new("bad_number", advice!("{} {}", quote(cell.text), cause)).at(grid.describe(cell)))
}
