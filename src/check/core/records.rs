//! The lines of a certificate. Only lines that are complete, and within the limit on their length, reach the cursor.

use std::io::{self, BufRead, Read};

use super::fields::Fields;
use crate::check::fault::{Fault, Place, Result, require};
use crate::check::meter::Meter;
use crate::error::Error;
use crate::limits::Limit;

/// Short lines are copied together, up to this many bytes at a time.
const BATCH_BYTES: u64 = 1 << 15;

pub struct Records<'a> {
    source: &'a mut dyn BufRead,
    meter: &'a Meter,
    fields: Fields<'a>,
    /// Whether the cursor is at the start of a line that has not been taken.
    waiting: bool,
    /// The number of the line that is being checked, from 1.
    pub number: u64,
}

impl<'a> Records<'a> {
    pub fn new(source: &'a mut dyn BufRead, meter: &'a Meter) -> Self {
        Self { source, meter, fields: Fields::new(meter), waiting: false, number: 0 }
    }

    pub fn place(&self) -> Place<'static> {
        Place::Record(self.number)
    }

    /// Whether the next record begins with the keyword. The last one must have been read to its end.
    #[inline(always)]
    pub fn next_is(&mut self, keyword: &str) -> Result<bool> {
        if !self.waiting {
            if !self.next_line()? {
                require(self.refill()?.ends_with(b"\n"), || Fault::Truncated)?;
            }
            self.waiting = true;
        }
        Ok(self.fields.is_at(keyword))
    }

    /// Takes the next record, which must begin with the keyword.
    #[inline(always)]
    pub fn take(&mut self, keyword: &'static str) -> Result<&mut Fields<'a>> {
        self.next_is(keyword)?;
        let found = self.fields.skip(keyword);
        require(found, || Fault::WrongRecord {
            expected: keyword,
            found: self.fields.rest_of_line().into(),
        })?;
        self.waiting = false;
        Ok(&mut self.fields)
    }

    pub fn confirm_nothing_follows(&mut self) -> Result {
        let follows = self.next_line()? || !self.refill()?.is_empty();
        require(!follows, || Fault::AfterTheEnd(self.fields.rest_of_line().into()))
    }

    /// Leaves a line that has no more fields, and says whether the cursor has another.
    #[inline(always)]
    fn next_line(&mut self) -> Result<bool> {
        self.fields.finish()?;
        self.number += 1;
        Ok(self.fields.next_line())
    }

    /// Gives the cursor the short lines that have arrived, or else one line. Only at the end of the file does
    /// that lack its LF.
    #[inline(never)]
    fn refill(&mut self) -> Result<&[u8]> {
        let limits = &self.meter.limits;
        let arrived = match self.source.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => &[],
            arrived => arrived.map_err(Error::unreadable)?,
        };
        let arrived = &arrived[..arrived.len().min(BATCH_BYTES.min(limits.unpacked) as usize)];
        let text = self.fields.restart();
        if let Some(last) = arrived.iter().rposition(|&byte| byte == b'\n') {
            text.extend_from_slice(&arrived[..=last]);
            self.source.consume(last + 1);
        } else {
            let mut source = (&mut *self.source).take(limits.unpacked.saturating_add(1));
            source.read_until(b'\n', text).map_err(Error::unreadable)?;
            limits.admit(Limit::Unpacked, text.len() as u64)?;
        }
        Ok(text)
    }
}
