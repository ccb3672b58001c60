//! A file whose start decides whether it is read as a stream or as a whole.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::source::{GZIP, is_stdin, name, read_capped, unreadable};
use crate::error::Error;
use crate::limits::Limits;

/// How much of a file is looked at first.
const START: u64 = 4096;

pub(crate) struct Stream {
    /// What messages call the file.
    pub name: String,
    pub start: Vec<u8>,
    pub rest: Box<dyn Read>,
}

impl Stream {
    /// Opens a file, or standard input for `-`, and unpacks it if it is gzipped.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = name(path);
        let open = || -> io::Result<(Vec<u8>, Box<dyn Read>)> {
            let (start, rest) =
                split(if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })?;
            match start.starts_with(GZIP) {
                true => split(Box::new(MultiGzDecoder::new(io::Cursor::new(start).chain(rest)))),
                false => Ok((start, rest)),
            }
        };
        let (start, rest) = open().map_err(|error| unreadable(error).in_file(&name))?;
        Ok(Self { name, start, rest })
    }

    /// All of the content, within the limit.
    pub fn finish(self, limits: &Limits) -> Result<Vec<u8>, Error> {
        read_capped(self.start.as_slice().chain(self.rest), 0, limits)
            .map_err(|error| error.in_file(&self.name))
    }

    /// Fails if both a file and one of its inputs are to come from standard input.
    pub fn share_stdin(file: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
        match is_stdin(file) && inputs.iter().any(|input| is_stdin(input)) {
            true => Err(Error::new("bad_option", "only one file can come from standard input")),
            false => Ok(()),
        }
    }
}

fn split(mut source: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    source.by_ref().take(START).read_to_end(&mut start)?;
    Ok((start, source))
}
