//! The lines of a certificate.

use std::io::{BufRead, Read};

use super::fields::Fields;
use crate::check::flaw::{Result, ensure, flaw};
use crate::check::meter::Meter;
use crate::check::show;
use crate::error::Error;
use crate::limits::Limit;

/// Reads a certificate one line at a time, into one buffer.
pub(super) struct Records<'a, R> {
    source: R,
    meter: &'a Meter,
    line: Vec<u8>,
    /// Whether `line` has been read but not yet taken.
    waiting: bool,
    /// The number of the last line read, from 1.
    pub number: u64,
}

impl<'a, R: BufRead> Records<'a, R> {
    pub fn new(source: R, meter: &'a Meter) -> Self {
        Self { source, meter, line: Vec::new(), waiting: false, number: 0 }
    }

    /// Whether the next record begins with the keyword.
    #[inline]
    pub fn next_is(&mut self, keyword: &str) -> Result<bool> {
        if !self.waiting {
            self.read_line()?;
            ensure(self.line.pop() == Some(b'\n'), flaw!(TRUNCATED, "the certificate stops before its end"))?;
            self.line.pop_if(|byte| *byte == b'\r');
            self.waiting = true;
        }
        Ok(Fields::new(&self.line, self.meter).skip(keyword))
    }

    /// Takes the next record, which must begin with the keyword.
    #[inline]
    pub fn take(&mut self, keyword: &str) -> Result<Fields<'_>> {
        let expected = self.next_is(keyword)?;
        ensure(
            expected,
            flaw!(SYNTAX, "expected a `{keyword}` record, found `{}`", show::bytes(&self.line)),
        )?;
        self.waiting = false;
        let mut fields = Fields::new(&self.line, self.meter);
        fields.skip(keyword);
        Ok(fields)
    }

    pub fn confirm_nothing_follows(&mut self) -> Result {
        self.read_line()?;
        ensure(self.line.is_empty(), flaw!(SYNTAX, "`{}` follows the end record", show::bytes(&self.line)))
    }

    fn read_line(&mut self) -> Result {
        self.number += 1;
        self.line.clear();
        let mut source = self.source.by_ref().take(self.meter.limits.unpacked.saturating_add(1));
        let length = source.read_until(b'\n', &mut self.line);
        let length = length.map_err(Error::unreadable)?;
        Ok(self.meter.limits.admit(Limit::Unpacked, length as u64)?)
    }
}
