//! The fields and tokens of the records, read in one pass.
//!
//! Invariant: reading a field passes the space after it, but never the end of its line. No token matches there.

use std::num::NonZeroI64;
use std::ops::Range;

use crate::check::digits::{leading_digits, saturating_count};
use crate::check::fault::{Fault, Result, Stop, Token, require};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::limits::Limit;

/// A cursor in some lines.
pub struct Fields<'a> {
    text: Vec<u8>,
    at: usize,
    /// Whether this line has another field. After a stray space it has, and no token matches that.
    more: bool,
    meter: &'a Meter,
}

impl<'a> Fields<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { text: Vec::new(), at: 0, more: false, meter }
    }

    /// Goes to the start of a new text, which the caller fills in.
    pub fn restart(&mut self) -> &mut Vec<u8> {
        (self.at, self.more) = (0, true);
        self.text.clear();
        &mut self.text
    }

    /// Passes the end of a finished line, and says whether another follows.
    #[inline(always)]
    pub fn next_line(&mut self) -> bool {
        match self.rest() {
            [b'\n', ..] => self.at += 1,
            [b'\r', b'\n', ..] => self.at += 2,
            _ => return false,
        }
        self.more = true;
        self.at < self.text.len()
    }

    pub fn has_more(&self) -> bool {
        self.more
    }

    #[inline(always)]
    pub fn finish(&self) -> Result {
        require(!self.more, || self.unexpected(Token::EndOfLine))
    }

    /// Whether the rest of this field is this word.
    #[inline(always)]
    pub fn is_at(&self, word: &str) -> bool {
        matches!(self.rest().strip_prefix(word.as_bytes()), Some([b' ' | b'\n', ..] | [b'\r', b'\n', ..]))
    }

    /// Takes the rest of this field if it is this word.
    #[inline(always)]
    pub fn skip(&mut self, word: &str) -> bool {
        match self.rest().strip_prefix(word.as_bytes()) {
            Some([b' ', ..]) => self.at += word.len() + 1,
            Some([b'\n', ..] | [b'\r', b'\n', ..]) => (self.at, self.more) = (self.at + word.len(), false),
            _ => return false,
        }
        true
    }

    /// The meaning of the next field, which is one of these words.
    pub fn one_of<T: Copy>(&mut self, words: &[(&'static str, T)]) -> Result<T> {
        let found = words.iter().find(|(word, _)| self.skip(word)).map(|&(_, meaning)| meaning);
        found.ok_or_else(|| self.unexpected(Token::Words(words.iter().map(|&(word, _)| word).collect())))
    }

    /// Takes a word that introduces the next value.
    pub fn after(&mut self, word: &'static str) -> Result<&mut Self> {
        self.one_of(&[(word, ())]).map(|()| self)
    }

    pub fn name(&mut self) -> Result<String> {
        let text = self.rest_of_line();
        self.meter.hold(text.len() + 32)?;
        let name = matches!(text, [b'"', .., b'"']).then(|| serde_json::from_slice(text).ok());
        let name = name.flatten().ok_or_else(|| self.unexpected(Token::Name))?;
        (self.at, self.more) = (self.at + text.len(), false);
        Ok(name)
    }

    pub fn count(&mut self) -> Result<u64> {
        if self.skip("0") {
            return Ok(0);
        }
        let start = self.at;
        self.digits(|| Token::Count)?;
        let count = saturating_count(&self.text[start..self.at]);
        self.end_field(|| Token::Count).map(|()| count)
    }

    /// An INDEX up to `most`, counted from 0.
    #[inline(always)]
    pub fn index(&mut self, most: u32) -> Result<u32> {
        let index = self.up_to(most, || Token::Index)?;
        self.end_field(|| Token::Index).map(|()| index)
    }

    /// The same with the colon after it.
    #[inline(always)]
    pub fn key(&mut self, most: u32) -> Result<u32> {
        let index = self.up_to(most, || Token::Pair)?;
        require(self.eat(b':'), || self.unexpected(Token::Pair)).map(|()| index)
    }

    /// Takes the sign of a change, and says whether it adds.
    #[inline(always)]
    pub fn sign(&mut self) -> Result<bool> {
        let adds = self.eat(b'+');
        require(adds || self.eat(b'-'), || self.unexpected(Token::Change)).map(|()| adds)
    }

    pub fn whole(&mut self) -> Result<Number> {
        let (digits, _) = self.value()?;
        let whole = self.meter.digits(&self.text[digits])?;
        self.end_field(|| Token::Whole).map(|()| whole)
    }

    pub fn positive(&mut self) -> Result<Number> {
        let mut number = Number::ZERO;
        self.positive_into(&mut number).map(|()| number)
    }

    /// The same without moving the number, which would take as long as reading it.
    #[inline(always)]
    pub fn positive_into(&mut self, number: &mut Number) -> Result {
        let (above, numerator) = self.value()?;
        let (below, denominator) = if self.eat(b'/') { self.value()? } else { (0..0, Some(1)) };
        match (numerator, denominator.and_then(NonZeroI64::new)) {
            (Some(numerator), Some(denominator)) => number.set_small(numerator, denominator),
            _ => *number = self.big(above, below)?,
        }
        self.end_field(|| Token::Positive)
    }

    pub fn number(&mut self) -> Result<Number> {
        if self.skip("0") { Ok(Number::ZERO) } else { self.positive() }
    }

    pub fn signed(&mut self) -> Result<Number> {
        let (negative, size) = (self.eat(b'-'), self.positive()?);
        if negative { self.meter.subtract(&Number::ZERO, &size) } else { Ok(size) }
    }

    /// Without its end.
    pub fn rest_of_line(&self) -> &[u8] {
        line(self.rest())
    }

    #[inline(always)]
    fn up_to(&mut self, most: u32, expected: fn() -> Token) -> Result<u32> {
        match self.digits(expected)?.map(u32::try_from) {
            Some(Ok(index)) if index <= most => Ok(index - 1),
            _ => Err(self.unexpected(Token::IndexUpTo(most))),
        }
    }

    /// Takes a WHOLE within the limit on digits, and gives its place too.
    #[inline(always)]
    fn value(&mut self) -> Result<(Range<usize>, Option<i64>)> {
        let (start, small) = (self.at, self.digits(|| Token::Positive)?);
        self.meter.limits.admit(Limit::Digits, (self.at - start) as u64)?;
        Ok((start..self.at, small))
    }

    fn big(&self, above: Range<usize>, below: Range<usize>) -> Result<Number> {
        let numerator = self.meter.digits(&self.text[above])?;
        if below.is_empty() {
            Ok(numerator)
        } else {
            self.meter.divide(&numerator, &self.meter.digits(&self.text[below])?)
        }
    }

    /// Takes a WHOLE, and gives its value if that is small.
    #[inline(always)]
    fn digits(&mut self, expected: fn() -> Token) -> Result<Option<i64>> {
        require(matches!(self.rest(), [b'1'..=b'9', ..]), || self.unexpected(expected()))?;
        let (length, value) = leading_digits(self.rest());
        self.at += length;
        Ok(value)
    }

    #[inline(always)]
    fn end_field(&mut self, expected: fn() -> Token) -> Result {
        require(self.skip(""), || self.unexpected(expected()))
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.get(self.at) == Some(&byte);
        if found {
            self.at += 1;
        }
        found
    }

    #[inline(always)]
    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    /// Quotes the whole field that the cursor is in.
    #[cold]
    #[inline(never)]
    fn unexpected(&self, expected: Token) -> Stop {
        let start =
            self.text[..self.at].iter().rposition(|byte| b" \n".contains(byte)).map_or(0, |at| at + 1);
        let field = line(&self.text[start..]).split(|&byte| byte == b' ').next();
        Fault::Unexpected { expected, found: field.filter(|_| self.more).map(Vec::from) }.into()
    }
}

fn line(text: &[u8]) -> &[u8] {
    let line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// The index must exceed `last`, and replaces it.
#[inline(always)]
pub fn ascending(next: u32, last: &mut Option<u32>) -> Result<u32> {
    if let Some(last) = last.replace(next) {
        require(last < next, || Fault::IndexDescends { last, next })?;
    }
    Ok(next)
}
