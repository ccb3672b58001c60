//! Text as lines of words, with any line end and without allocation.

use super::literal;
use super::place::Place;
use crate::advice::Advice;
use crate::error::Error;
use crate::phrase::quote;
use crate::read::bytes::text::is_line_end;

/// A position in a text. It starts on line 1.
#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    pub line: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1 }
    }

    /// Moves to the next word, on this line or a later one, and returns its first byte.
    #[inline]
    pub fn seek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b'\n' => self.line += 1,
                b'\r' if bytes.get(self.at + 1) != Some(&b'\n') => self.line += 1,
                byte if byte > b' ' => return Some(byte),
                _ => {}
            }
            self.at += 1;
        }
    }

    /// The next word on this line.
    #[inline]
    pub fn word(&mut self) -> Option<&'a str> {
        self.take(|byte| byte <= b' ' && !is_line_end(byte));
        Some(self.take(|byte| byte > b' ')).filter(|word| !word.is_empty())
    }

    /// All that is left of this line, trimmed.
    pub fn rest(&mut self) -> &'a str {
        self.take(|byte| !is_line_end(byte)).trim()
    }

    /// What is left of the next line that has a word.
    pub fn next_line(&mut self) -> Option<&'a str> {
        self.seek().map(|_| self.rest())
    }

    /// The next word on this line, which must be there.
    #[inline]
    pub fn expect(&mut self, what: &str) -> Result<&'a str, Error> {
        self.word().ok_or_else(|| self.unexpected(None, what))
    }

    /// The next word on this line, which must be a count or an index.
    #[inline]
    pub fn count(&mut self, what: &str) -> Result<u64, Error> {
        // Most counts are a few digits after at most one space, and take one pass.
        let bytes = &self.text.as_bytes()[self.at..];
        let start = usize::from(bytes.first() == Some(&b' '));
        let mut count = 0;
        for (length, &byte) in bytes[start..].iter().take(18).enumerate() {
            match byte {
                b'0'..=b'9' => count = 10 * count + u64::from(byte - b'0'),
                ..=b' ' if length > 0 => {
                    self.at += start + length;
                    return Ok(count);
                }
                _ => break,
            }
        }
        let word = self.word();
        word.and_then(literal::count).ok_or_else(|| self.unexpected(word, what))
    }

    /// The next word on this line, which must be one of so many states, from 1. The result counts from 0.
    #[inline]
    pub fn index(&mut self, states: u64, what: &str) -> Result<u64, Error> {
        match self.count(what)? {
            index if (1..=states).contains(&index) => Ok(index - 1),
            index => Err(self.error("malformed", format!("expected {what} to {states}, found {index}"))),
        }
    }

    /// The next byte, which must be ASCII.
    pub fn take_byte(&mut self) -> &'a str {
        self.at += 1;
        &self.text[self.at - 1..self.at]
    }

    /// How many bytes are left.
    pub fn remaining(&self) -> usize {
        self.text.len() - self.at
    }

    /// Fails if this line has another word.
    #[inline]
    pub fn end(&mut self) -> Result<(), Error> {
        match self.word() {
            None => Ok(()),
            word => Err(self.unexpected(word, "the end of the line")),
        }
    }

    #[inline]
    pub fn place(&self) -> Place {
        Place::new(self.line, 0)
    }

    #[cold]
    pub fn error(&self, code: &'static str, cause: impl Into<Advice>) -> Error {
        Error::new(code, cause).on_line(self.line)
    }

    #[cold]
    pub fn unexpected(&self, found: Option<&str>, expected: &str) -> Error {
        let found = found.map_or("nothing".into(), quote);
        self.error("malformed", format!("expected {expected}, found {found}"))
    }

    /// The bytes from here on that pass the test, which must treat all bytes past ASCII alike.
    #[inline]
    pub fn take(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        let rest = &self.text.as_bytes()[start..];
        self.at += rest.iter().position(|&byte| !test(byte)).unwrap_or(rest.len());
        &self.text[start..self.at]
    }
}
