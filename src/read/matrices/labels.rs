//! The names of a matrix's states, and which row goes with which column.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::tokens::literal;

/// The first number of labels that only count, as 0, 1, 2 from pandas and 1, 2, 3 or V1, V2, V3 from R do.
pub(crate) fn numbering(names: &[String]) -> Option<u64> {
    let number = |name: &String| literal::count(name.strip_prefix(['V', 'X']).unwrap_or(name));
    let first = number(names.first()?).filter(|&first| first <= 1)?;
    names.iter().zip(first..).all(|(name, position)| number(name) == Some(position)).then_some(first)
}

pub(crate) fn are_distinct(names: &[String]) -> bool {
    names.iter().collect::<FxHashSet<_>>().len() == names.len()
}

/// For each row, the column with its name, if they pair off. Exact names are tried first.
pub(crate) fn pair_off(above: &[String], beside: &[String]) -> Option<Vec<u32>> {
    let attempt = |above: &[String], beside: &[String]| {
        (above.len() == beside.len() && are_distinct(beside)).then(|| positions(above, beside).ok())?
    };
    let loosely = |names: &[String]| names.iter().map(|name| loose(name)).collect::<Vec<_>>();
    attempt(above, beside).or_else(|| attempt(&loosely(above), &loosely(beside)))
}

/// A name without what typing and R's `make.names` change: case, spaces, an X before digits, and `.0`.
pub(crate) fn loose(name: &str) -> String {
    let name = name.strip_prefix('X').filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(name);
    let name = name.strip_suffix(".0").unwrap_or(name);
    visible(name).trim_end_matches('.').to_lowercase().replace(|c: char| c.is_whitespace() || c == '_', ".")
}

/// A name without wide letters and without characters that show nothing.
pub(crate) fn visible(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return name.into();
    }
    name.nfkc().filter(|&c| c != '\u{fffd}' && c.width().is_some_and(|width| width > 0)).collect()
}

/// Fails if a name is used twice.
pub(crate) fn distinct<'a>(what: &str, mut names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let mut seen = FxHashSet::default();
    match names.find(|&name| !seen.insert(name)) {
        Some(name) => {
            Err(Error::new("repeated_key", format!("two {what}s are named {}; rename one", quote(name))))
        }
        None => Ok(()),
    }
}

/// Where each of `others` stands among `names`, or the first that is missing there.
pub(crate) fn positions<'a>(names: &[String], others: &'a [String]) -> Result<Vec<u32>, &'a str> {
    let index: FxHashMap<_, _> = names.iter().zip(0..).collect();
    others.iter().map(|name| index.get(name).copied().ok_or(name.as_str())).collect()
}

/// The states' names, and each row's state if rows and columns are matched by name.
pub(crate) fn states(
    above: Vec<String>,
    beside: Vec<String>,
) -> Result<(Vec<String>, Option<Vec<u32>>), Error> {
    distinct("column", above.iter().map(String::as_str))?;
    distinct("row", beside.iter().map(String::as_str))?;
    if let Some(order) = pair_off(&above, &beside) {
        return Ok((above, Some(order)));
    }
    let columns: FxHashSet<_> = above.iter().collect();
    let shared = beside.iter().any(|name| columns.contains(name));
    let numeric = |names: &[String]| names.iter().all(|name| literal::count(name).is_some());
    match (numbering(&above), numbering(&beside)) {
        (Some(_), Some(_)) if !shared => return Ok((beside, None)),
        (Some(_), None) if !shared && !numeric(&beside) => return Ok((beside, None)),
        (None, Some(_)) if !shared => return Ok((above, None)),
        _ => {}
    }
    let stray = positions(&above, &beside).err().unwrap_or_default();
    let cause = format!(
        "the row {} is not among the columns {}",
        quote(stray),
        list(above.iter().map(String::as_str))
    );
    let (ordered, complete) =
        (setting("labels").to("ordered"), "give each state a row and a column, of zeros if need be");
    let way_out = match above.iter().zip(&beside).find(|(column, row)| column != row).filter(|_| shared) {
        // Numbers that agree in some places are the states themselves, so the others differ.
        Some(_)
            if numeric(&above)
                && numeric(&beside)
                && above.iter().zip(&beside).any(|(column, row)| column == row) =>
        {
            complete.into()
        }
        Some((column, row)) => advice!(
            "{}, or pass {} if the row {} and the column {} are one state",
            complete,
            ordered,
            quote(row),
            quote(column)
        ),
        None => advice!(
            "pass {} if they are in the same order, or {} if that is a title",
            ordered,
            setting("labels").to("beside")
        ),
    };
    Err(Error::new("label_mismatch", cause).advise(way_out))
}
