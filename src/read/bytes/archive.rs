//! Zip archives, unpacked within the limit.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

pub(crate) const MAGIC: &[u8] = b"PK\x03\x04";

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    pub limits: &'a Limits,
    /// The archive's own bytes and all that was taken out of it.
    unpacked: u64,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], limits: &'a Limits) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { zip, limits, unpacked: bytes.len() as u64 })
    }

    /// In the archive's order.
    pub fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().map(String::from).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(name).is_some()
    }

    pub fn member(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        let member =
            self.zip.by_name(name).map_err(|error| damaged(format_args!("{}: {error}", quote(name))))?;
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

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("malformed", format!("the archive cannot be read: {cause}"))
}
