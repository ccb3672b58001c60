//! The fields and tokens of one record, read in one pass.

use crate::check::flaw::{Result, Stop, code, ensure, flaw};
use crate::check::meter::{Meter, saturating_count, split};
use crate::check::number::Number;
use crate::check::show;
use crate::limits::Limit;

/// A cursor in a record. Reading a field also passes the space after it, or the end of the line.
pub(super) struct Fields<'a> {
    line: &'a [u8],
    at: usize,
    meter: &'a Meter,
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a [u8], meter: &'a Meter) -> Self {
        Self { line, at: 0, meter }
    }

    /// Whether the last field has been read. After a stray space there is one more, which no token matches.
    pub fn is_empty(&self) -> bool {
        self.at > self.line.len()
    }

    pub fn finish(&self) -> Result {
        if self.is_empty() { Ok(()) } else { Err(self.unexpected("the end of the line")) }
    }

    /// Takes the rest of this field if it is this word.
    #[inline]
    pub fn skip(&mut self, word: &str) -> bool {
        let found = matches!(self.rest().strip_prefix(word.as_bytes()), Some([] | [b' ', ..]));
        if found {
            self.at += word.len() + 1;
        }
        found
    }

    /// The meaning of the next field, which is one of these words.
    pub fn one_of<T: Copy>(&mut self, words: &[(&str, T)]) -> Result<T> {
        let found = words.iter().find(|(word, _)| self.skip(word)).map(|&(_, meaning)| meaning);
        let listed = || words.iter().map(|(word, _)| format!("`{word}`")).collect::<Vec<_>>().join(" or ");
        found.ok_or_else(|| self.unexpected(&listed()))
    }

    /// Takes a word that introduces the next value.
    pub fn after(&mut self, word: &str) -> Result<&mut Self> {
        self.one_of(&[(word, ())])?;
        Ok(self)
    }

    pub fn name(self) -> Result<String> {
        let text = self.rest();
        self.meter.hold(text.len() + 32)?;
        let name = matches!(text, [b'"', .., b'"']).then(|| serde_json::from_slice(text).ok());
        name.flatten().ok_or_else(|| self.unexpected("a name as a JSON string"))
    }

    pub fn count(&mut self) -> Result<u64> {
        if self.skip("0") {
            return Ok(0);
        }
        let count = saturating_count(self.digits("a count")?.0);
        self.end_field("a count").map(|()| count)
    }

    /// An INDEX, counted from 0.
    #[inline]
    pub fn index(&mut self, states: u32) -> Result<u32> {
        let index = self.state(states, "a state's number")?;
        self.end_field("a state's number").map(|()| index)
    }

    /// Takes `INDEX:`. The index must exceed `last`, and replaces it.
    #[inline]
    pub fn key(&mut self, states: u32, last: &mut Option<u32>) -> Result<u32> {
        const PAIR: &str = "a pair such as `1:2`";
        let index = self.state(states, PAIR)?;
        if self.eat(b':') { ascending(index, last) } else { Err(self.unexpected(PAIR)) }
    }

    pub fn whole(&mut self) -> Result<Number> {
        let whole = self.value()?;
        self.end_field("a positive whole number").map(|()| whole)
    }

    #[inline]
    pub fn positive(&mut self) -> Result<Number> {
        let mut number = self.value()?;
        if self.eat(b'/') {
            number = self.meter.divide(&number, &self.value()?)?;
        }
        self.end_field("a positive number").map(|()| number)
    }

    pub fn number(&mut self) -> Result<Number> {
        if self.skip("0") { Ok(Number::ZERO) } else { self.positive() }
    }

    pub fn signed(&mut self) -> Result<Number> {
        if self.eat(b'-') { self.meter.subtract(&Number::ZERO, &self.positive()?) } else { self.positive() }
    }

    #[inline]
    fn state(&mut self, states: u32, meaning: &str) -> Result<u32> {
        match self.digits(meaning)?.1.map(u32::try_from) {
            Some(Ok(index)) if index <= states => Ok(index - 1),
            _ => Err(self.unexpected(&format!("a state from 1 to {states}"))),
        }
    }

    #[inline]
    fn value(&mut self) -> Result<Number> {
        let (digits, small) = self.digits("a positive number")?;
        self.meter.limits.admit(Limit::Digits, digits.len() as u64)?;
        small.map_or_else(|| self.meter.digits(digits), |value| Ok(Number::whole(value)))
    }

    /// The digits of a WHOLE, and its value if they are too few to wrap around.
    #[inline(always)]
    fn digits(&mut self, meaning: &str) -> Result<(&'a [u8], Option<i64>)> {
        let (rest, mut length, mut value) = (self.rest(), 0, 0_i64);
        if !matches!(rest, [b'1'..=b'9', ..]) {
            return Err(self.unexpected(meaning));
        }
        while let Some(digit @ b'0'..=b'9') = rest.get(length) {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            length += 1;
        }
        self.at += length;
        Ok((&rest[..length], (length <= Number::SMALL_DIGITS).then_some(value)))
    }

    #[inline]
    fn end_field(&mut self, meaning: &str) -> Result {
        if self.skip("") { Ok(()) } else { Err(self.unexpected(meaning)) }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.line.get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        self.line.get(self.at..).unwrap_or_default()
    }

    /// Quotes the whole field that the cursor is in.
    #[cold]
    fn unexpected(&self, expected: &str) -> Stop {
        let before = self.line.get(..self.at).unwrap_or_default();
        let start = before.iter().rposition(|&byte| byte == b' ').map_or(0, |space| space + 1);
        let found = match split(&self.line[start..], b' ').0 {
            _ if self.is_empty() => "the end of the line".into(),
            [] => "a stray space".into(),
            field => format!("`{}`", show::bytes(field)),
        };
        Stop::flaw(code::SYNTAX, format!("expected {expected}, found {found}"))
    }
}

#[inline]
pub(super) fn ascending(index: u32, last: &mut Option<u32>) -> Result<u32> {
    if let Some(last) = last.replace(index) {
        ensure(last < index, flaw!(SYNTAX, "{} follows {}, but indices must ascend", index + 1, last + 1))?;
    }
    Ok(index)
}
