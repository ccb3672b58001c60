//! Paths and bytes to an [`Input`].

use super::bytes::source::{GZIP, gunzip, load, name};
use super::matrices::merge::merge;
use super::options::Format;
use super::{Input, Options, formats};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::quote;
use std::path::Path;

impl Input {
    /// Reads one file's content, which may be gzipped. The name serves detection and messages, and its stem
    /// names the symbol of a file with one unnamed matrix.
    ///
    /// # Errors
    /// If the content is malformed, ambiguous or past a limit. Negative entries are not an error yet.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Self, Error> {
        let unpacked = if bytes.starts_with(GZIP) {
            Some(gunzip(bytes, &options.limits).map_err(|error| error.in_file(name))?)
        } else {
            None
        };
        let entries = formats::read(name, unpacked.as_deref().unwrap_or(bytes), options)?;
        selected(only(name, entries)?, options)
    }

    /// Reads files as one semiautomaton. The path `-` is standard input.
    ///
    /// # Errors
    /// As [`Input::from_bytes`], and if a file cannot be read, the sizes differ or two symbols have one name.
    pub fn from_paths(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self, Error> {
        let parts = paths.iter().map(|path| only(&name(path.as_ref()), entries(path.as_ref(), options)?));
        selected(merge(parts, &options.limits)?, options)
    }
}

/// As [`Input::from_paths`], but QOBLIB files without `--select` give one input for each of their entries.
/// `select` may be meant for the decomposition instead, so the checker refuses it if it applies to neither.
pub(crate) fn collection(paths: &[impl AsRef<Path>], options: &Options) -> Result<Vec<Input>, Error> {
    let files = paths.iter().map(|path| entries(path.as_ref(), options)).collect::<Result<Vec<_>, _>>()?;
    let qoblib = files.iter().flatten().all(|input| input.readings[0].format == Format::Qoblib.name());
    if qoblib && files.iter().any(|entries| entries.len() > 1) {
        return Ok(files.into_iter().flatten().collect());
    }
    let parts = paths.iter().zip(files).map(|(path, entries)| only(&name(path.as_ref()), entries));
    Ok(vec![merge(parts, &options.limits)?])
}

fn entries(path: &Path, options: &Options) -> Result<Vec<Input>, Error> {
    formats::read(&name(path), &load(path, &options.limits)?, options)
}

fn only(name: &str, entries: Vec<Input>) -> Result<Input, Error> {
    <[Input; 1]>::try_from(entries).map(|[input]| input).map_err(|entries| {
        let ids = crate::phrase::list(entries.iter().map(|entry| entry.tables[0].name.as_str()));
        Error::new(
            "ambiguous",
            advice!(
                "it holds {} matrices; pick one with {}: {}",
                entries.len().to_string(),
                setting("select"),
                ids
            ),
        )
        .in_file(name)
    })
}

/// Fails if `--select` was given and no file had anything to select from.
fn selected(input: Input, options: &Options) -> Result<Input, Error> {
    let selects = |format| Format::named(format).is_ok_and(Format::has_parts);
    match &options.select {
        Some(part) if !input.readings.iter().any(|reading| selects(reading.format)) => {
            let cause = advice!(
                "{} {} does not apply: it has no entries, sheets or arrays",
                setting("select"),
                quote(part)
            );
            Err(Error::new("bad_option", cause).in_file(&input.readings[0].file))
        }
        _ => Ok(input),
    }
}
