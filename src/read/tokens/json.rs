//! JSON as a tree whose numbers keep their spelling.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::literal;
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

/// What a value costs against the work limit. It keeps the default limit's largest tree under 1 GB.
const WORK_PER_VALUE: u64 = 200;
/// The text stays in memory beside the tree, so this many of its bytes count as a value.
const BYTES_PER_VALUE: u64 = 50;

/// A JSON value that borrows from its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value<'a> {
    Null,
    Bool(bool),
    /// As spelled. Beyond JSON's own numbers it may be `.5`, `1/3` or `5%`.
    Number(&'a str),
    String(Cow<'a, str>),
    Array(Box<[Value<'a>]>),
    /// In the file's order, with distinct keys.
    Object(Box<[Member<'a>]>),
}

pub(crate) type Member<'a> = (Cow<'a, str>, Value<'a>);

impl<'a> Value<'a> {
    /// An object's value for a key, by a linear search.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.as_object()?.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn as_array(&self) -> Option<&[Self]> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    pub fn as_object(&self) -> Option<&[Member<'a>]> {
        if let Self::Object(members) = self { Some(members) } else { None }
    }

    /// The text of a number or of a string.
    pub fn spelling(&self) -> Option<&str> {
        match self {
            Self::Number(text) => Some(text),
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// A count or an index, also when it is written `3.0` or `"3"`.
    pub fn as_count(&self) -> Option<u64> {
        self.spelling().and_then(|text| literal::count(text.strip_suffix(".0").unwrap_or(text)))
    }

    /// The error for a value that is not what its place calls for.
    pub fn unexpected(&self, expected: &str) -> Error {
        let found = match self {
            Self::Null => "null".into(),
            Self::Bool(truth) => truth.to_string(),
            Self::Number(text) => quote(text),
            Self::String(text) => quote(text),
            Self::Array(_) => "a list".into(),
            Self::Object(_) => "an object".into(),
        };
        Error::new("malformed", format!("expected {expected}, found {found}"))
    }
}

/// Parses one JSON document. An error begins with its line and column; add the file with [`Error::in_file`].
pub(crate) fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Value<'a>, Error> {
    let mut parser = Parser { text, at: 0, values: text.len() as u64 / BYTES_PER_VALUE, limits };
    parser.document().map_err(|error| error.at(parser.place()))
}

struct Parser<'a, 'b> {
    text: &'a str,
    at: usize,
    values: u64,
    limits: &'b Limits,
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Result<Value<'a>, Error> {
        let value = self.value(1)?;
        match self.peek() {
            None => Ok(value),
            Some(_) => Err(self.unexpected("the end of the file")),
        }
    }

    fn value(&mut self, depth: u64) -> Result<Value<'a>, Error> {
        self.values += 1;
        self.limits.admit(Limit::Work, self.values.saturating_mul(WORK_PER_VALUE))?;
        match self.peek() {
            Some(b'[') => self.array(depth),
            Some(b'{') => self.object(depth),
            Some(b'"') => self.string().map(Value::String),
            _ => self.word(),
        }
    }

    fn array(&mut self, depth: u64) -> Result<Value<'a>, Error> {
        let mut items = Vec::new();
        let mut more = self.open(depth, b']')?;
        while more {
            items.push(self.value(depth + 1)?);
            more = self.continues(b']')?;
        }
        Ok(Value::Array(items.into()))
    }

    fn object(&mut self, depth: u64) -> Result<Value<'a>, Error> {
        let (mut members, mut keys) = (Vec::new(), FxHashSet::default());
        let mut more = self.open(depth, b'}')?;
        while more {
            if self.peek() != Some(b'"') {
                return Err(self.unexpected("a key in double quotes"));
            }
            let start = self.at;
            let key = self.string()?;
            if !keys.insert(key.clone()) {
                self.at = start;
                return Err(Error::new("repeated_key", format!("the key {} is repeated", quote(&key))));
            }
            if !self.eat(b':') {
                return Err(self.unexpected("a colon"));
            }
            self.values += 4;
            members.push((key, self.value(depth + 1)?));
            more = self.continues(b'}')?;
        }
        Ok(Value::Object(members.into()))
    }

    /// Passes an opening bracket, and returns whether anything is inside.
    fn open(&mut self, depth: u64, close: u8) -> Result<bool, Error> {
        self.limits.admit(Limit::Nesting, depth)?;
        self.at += 1;
        Ok(!self.eat(close))
    }

    fn continues(&mut self, close: u8) -> Result<bool, Error> {
        let more = self.eat(b',');
        if more || self.eat(close) {
            return Ok(more);
        }
        Err(self.unexpected(&format!("a comma or {}", char::from(close))))
    }

    fn string(&mut self) -> Result<Cow<'a, str>, Error> {
        let (mut end, mut escaped) = (self.at + 1, false);
        loop {
            match self.text.as_bytes().get(end) {
                Some(b'"') => break,
                Some(b'\\') => (end, escaped) = (end + 2, true),
                Some(b' '..) => end += 1,
                _ => return Err(Error::new("malformed", "this string is not closed on its line")),
            }
        }
        let string = if escaped {
            let unescaped = serde_json::from_str(&self.text[self.at..=end]);
            Cow::Owned(unescaped.map_err(|_| Error::new("malformed", "this string has a bad escape"))?)
        } else {
            Cow::Borrowed(&self.text[self.at + 1..end])
        };
        self.at = end + 1;
        Ok(string)
    }

    fn word(&mut self) -> Result<Value<'a>, Error> {
        let word = self.next_word();
        let value = match word {
            "null" => Value::Null,
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            "" => return Err(self.unexpected("a value")),
            _ if literal::is_number(word) => Value::Number(word),
            _ => return Err(literal::refusal(word)),
        };
        self.at += word.len();
        Ok(value)
    }

    fn next_word(&self) -> &'a str {
        let rest = &self.text[self.at..];
        let inside = |byte: &u8| !matches!(byte, 0..=b' ' | b',' | b':' | b'"' | b'[' | b']' | b'{' | b'}');
        &rest[..rest.bytes().take_while(inside).count()]
    }

    /// Skips white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match (self.next_word(), self.text[self.at..].chars().next()) {
            (_, None) => "the end of the file".into(),
            ("", Some(mark)) => quote(&mark.to_string()),
            (word, _) => quote(word),
        };
        Error::new("malformed", format!("expected {expected}, found {found}"))
    }

    fn place(&self) -> String {
        let before = &self.text[..self.at];
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n' && c != '\r').count();
        format!("line {line}, column {column}")
    }
}
