//! A file whose start decides whether it is read as a stream or as a whole.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::source::{GZIP, is_stdin, name, read_capped};
use crate::error::Error;
use crate::limits::Limits;

/// How much of a file is looked at first.
const START: u64 = 4096;

type Source<'a> = Box<dyn Read + Send + 'a>;

pub(crate) struct Stream<'a> {
    /// What messages call the file.
    pub name: String,
    pub start: Vec<u8>,
    pub rest: Source<'a>,
    /// What the file system reports, or 0.
    size: u64,
}

impl<'a> Stream<'a> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if is_stdin(path) {
            return Self::new(name(path), Box::new(io::stdin()));
        }
        let file = File::open(path).map_err(|error| Error::unreadable(error).in_file(&name(path)))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Ok(Self { size, ..Self::new(name(path), Box::new(file))? })
    }

    /// Unpacks the source if it is gzipped.
    pub fn new(name: String, source: Source<'a>) -> Result<Self, Error> {
        let unpacked = split(source).and_then(|(start, rest)| match start.starts_with(GZIP) {
            true => split(Box::new(MultiGzDecoder::new(io::Cursor::new(start).chain(rest)))),
            false => Ok((start, rest)),
        });
        let (start, rest) = unpacked.map_err(|error| Error::unreadable(error).in_file(&name))?;
        Ok(Self { name, start, rest, size: 0 })
    }

    /// All of the content, within the limit.
    pub fn finish(self, limits: &Limits) -> Result<Vec<u8>, Error> {
        read_capped(self.start.as_slice().chain(self.rest), self.size, limits)
            .map_err(|error| error.in_file(&self.name))
    }
}

fn split<'a>(mut source: Source<'a>) -> io::Result<(Vec<u8>, Source<'a>)> {
    let mut start = Vec::new();
    source.by_ref().take(START).read_to_end(&mut start)?;
    Ok((start, source))
}
