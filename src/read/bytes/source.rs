//! A file or standard input as bytes, unpacked and within the limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::error::Error;
use crate::limits::{Limit, Limits};

pub(crate) const GZIP: &[u8] = b"\x1f\x8b";

/// The content of a file, or of standard input for `-`, gunzipped if need be and within the limit.
pub(crate) fn load(path: impl AsRef<Path>, limits: &Limits) -> Result<Vec<u8>, Error> {
    let path = path.as_ref();
    let bytes = if is_stdin(path) {
        read_capped(io::stdin().lock(), 0, limits)
    } else {
        File::open(path).map_err(Error::unreadable).and_then(|file| {
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            read_capped(file, size, limits)
        })
    };
    bytes
        .and_then(|bytes| if bytes.starts_with(GZIP) { gunzip(&bytes, limits) } else { Ok(bytes) })
        .map_err(|error| error.in_file(&name(path)))
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn name(path: &Path) -> String {
    if is_stdin(path) { "stdin".into() } else { path.display().to_string() }
}

pub(crate) fn gunzip(bytes: &[u8], limits: &Limits) -> Result<Vec<u8>, Error> {
    read_capped(MultiGzDecoder::new(bytes), 0, limits)
}

/// Reads to the end, or to just past the limit. `size` is what the file system reports, or 0.
pub(crate) fn read_capped(source: impl Read, size: u64, limits: &Limits) -> Result<Vec<u8>, Error> {
    limits.admit(Limit::Unpacked, size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(size).unwrap_or(0)).map_err(Error::unreadable)?;
    source.take(limits.unpacked.saturating_add(1)).read_to_end(&mut bytes).map_err(Error::unreadable)?;
    limits.admit(Limit::Unpacked, bytes.len() as u64)?;
    Ok(bytes)
}
