//! Zip and tar archives, unpacked within the limit.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

pub(crate) const MAGIC: &[u8] = b"PK\x03\x04";

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Each member's index, by its name in lower case and with forward slashes.
    loosely: FxHashMap<String, Option<usize>>,
    pub limits: &'a Limits,
    /// The archive's own bytes and all that was taken out of it.
    unpacked: u64,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], limits: &'a Limits) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut loosely = FxHashMap::default();
        for (index, name) in zip.file_names().enumerate() {
            loosely
                .entry(loose(&name.map_err(damaged)?))
                .and_modify(|twin| *twin = None)
                .or_insert(Some(index));
        }
        Ok(Self { zip, loosely, limits, unpacked: bytes.len() as u64 })
    }

    /// In the archive's order.
    pub fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().map(String::from).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    /// The names of a workbook's parts ignore letter case, and some programs write them with backslashes.
    fn index(&self, name: &str) -> Option<usize> {
        self.zip.index_for_name(name).or_else(|| *self.loosely.get(&loose(name))?)
    }

    pub fn member(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        let index =
            self.index(name).ok_or_else(|| damaged(format_args!("it has no part {}", quote(name))))?;
        let member =
            self.zip.by_index(index).map_err(|error| damaged(format_args!("{}: {error}", quote(name))))?;
        let promised = member.size();
        self.unpacked = self.unpacked.saturating_add(promised);
        self.limits.admit(Limit::Unpacked, self.unpacked)?;
        let mut bytes = Vec::new();
        member.take(promised.saturating_add(1)).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 != promised {
            return Err(damaged(format_args!("{} does not have its stated size", quote(name))));
        }
        Ok(bytes)
    }
}

fn loose(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

/// The content of a tar archive's only file, which is how Storm packs an export. `None` if it is no tar archive.
pub(crate) fn untar(bytes: &[u8]) -> Result<Option<&[u8]>, Error> {
    if bytes.get(257..262) != Some(b"ustar") || !bytes[..257].contains(&0) {
        return Ok(None);
    }
    let (mut archive, mut files) = (tar::Archive::new(bytes), Vec::new());
    for entry in archive.entries().map_err(damaged)?.raw(true) {
        let entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file() {
            let [start, size] =
                [entry.raw_file_position(), entry.size()].map(|at| at.try_into().unwrap_or(usize::MAX));
            files.push(
                bytes
                    .get(start..)
                    .and_then(|rest| rest.get(..size))
                    .ok_or_else(|| damaged("it is cut short"))?,
            );
        }
    }
    match files[..] {
        [file] => Ok(Some(file)),
        _ => {
            Err(Error::new("unsupported", format!("this tar archive holds {} files; unpack it", files.len())))
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("malformed", format!("the archive cannot be read: {cause}"))
}
