//! Compares a command's output with the one that a case has stored.

use std::path::Path;
use std::time::Duration;

use similar::TextDiff;

use crate::error::Error;
use crate::limits::Limits;
use crate::read::tokens::json::{self, Value};

/// The lines of a difference that are shown, and the characters of each.
const DIFFERENCE_LINES: usize = 40;
const DIFFERENCE_WIDTH: usize = 200;
/// The JSON keys that an output stored by the first release lacks.
const LATER_KEYS: [&str; 2] = ["deviation", "notes"];

/// A unified diff, unless the stored file is the output. Line ends do not count: Git may change them.
pub(super) fn difference(path: &Path, output: &[u8]) -> Result<Option<String>, Error> {
    if path.exists() && !path.is_file() {
        return Err(Error::new("bad_case", "it is no plain file").at(path.display()));
    }
    let unreadable =
        |error| Error::new("bad_case", format!("{error}; --update writes it")).at(path.display());
    let stored = String::from_utf8_lossy(&std::fs::read(path).map_err(unreadable)?).replace("\r\n", "\n");
    let made = String::from_utf8_lossy(output);
    if stored == made || lacks_only_later_keys(&stored, &made) {
        return Ok(None);
    }
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(stored.as_str(), &*made);
    let diff =
        diff.unified_diff().context_radius(1).header(&path.display().to_string(), "this run").to_string();
    let cut = |line: &str| match line.char_indices().nth(DIFFERENCE_WIDTH) {
        Some((end, _)) => format!("{}…\n", &line[..end]),
        None => format!("{line}\n"),
    };
    let shown: String = diff.lines().take(DIFFERENCE_LINES).map(cut).collect();
    let rest = diff.lines().skip(DIFFERENCE_LINES).count();
    let rest = if rest > 0 { format!("and {rest} more lines") } else { String::new() };
    Ok(Some(format!("the stored output differs:\n{shown}{rest}")))
}

fn lacks_only_later_keys(stored: &str, made: &str) -> bool {
    let parsed = [stored, made].map(|text| json::parse(text, &Limits::default()));
    matches!(&parsed, [Ok(stored), Ok(made)] if stored != made && agree(stored, made))
}

fn agree(stored: &Value<'_>, made: &Value<'_>) -> bool {
    let Some((old, new)) = stored.as_object().zip(made.as_object()) else { return stored == made };
    // A symbol with such a name has a list or an object of numbers, and is never let off.
    let is_remark = |value: &Value<'_>| {
        value
            .as_array()
            .unwrap_or(std::slice::from_ref(value))
            .iter()
            .all(|item| matches!(item, Value::String(_)))
    };
    let is_later =
        |key: &str, value| LATER_KEYS.contains(&key) && is_remark(value) && stored.get(key).is_none();
    let kept: Vec<_> = new.iter().filter(|(key, value)| !is_later(key, value)).collect();
    old.len() == kept.len() && old.iter().zip(kept).all(|(old, new)| old.0 == new.0 && agree(&old.1, &new.1))
}
