//! A decomposition as Python or Julia prints it, to the JSON value that has the same lists and numbers.
//!
//! Python's `birkhoff` prints as `[(np.float64(0.25), array([[1., 0.], [0., 1.]])), …]`, and the result of
//! BirkhoffDecomposition.jl as `(Int16[1 0; 0 1; 0 1; 1 0], [0.25, 0.75])`.

use std::borrow::Cow;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;
use crate::read::tokens::json::Value;
use crate::read::tokens::literal;

/// What a value costs against the work limit, as in JSON.
const WORK_PER_VALUE: u64 = 200;
/// Calls that leave their argument's value as it is, without any `np.` before them.
const WRAPPERS: [&str; 9] =
    ["array", "matrix", "Matrix", "float", "float64", "float32", "float16", "int64", "int32"];
/// The types that Julia prints before a bracket.
const ELEMENT_TYPES: [&str; 9] =
    ["Int8", "Int16", "Int32", "Int64", "Float32", "Float64", "Bool", "Any", "Rational{Int64}"];

/// Whether a text that is no JSON has a mark of these printouts. Broken JSON keeps its own error.
pub(super) fn recognise(text: &str) -> bool {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '[');
    text.trim_start().starts_with(['(', '['])
        && !text.contains("B[")
        && (start.starts_with('(') || WRAPPERS.iter().any(|name| text.contains(&format!("{name}("))))
}

pub(super) fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Value<'a>, Error> {
    let mut parser = Parser { rest: text, values: 0, limits };
    let document = parser.value(1).and_then(|value| match parser.rest.trim_start() {
        "" => Ok(value),
        _ => Err(parser.unexpected("the end of the file")),
    });
    document.map_err(|error| error.on_line(1 + text[..text.len() - parser.rest.len()].matches('\n').count()))
}

struct Parser<'a, 'b> {
    rest: &'a str,
    values: u64,
    limits: &'b Limits,
}

impl<'a> Parser<'a, '_> {
    fn value(&mut self, depth: u64) -> Result<Value<'a>, Error> {
        self.values += 1;
        self.limits.admit(Limit::Work, self.values.saturating_mul(WORK_PER_VALUE))?;
        self.limits.admit(Limit::Nesting, depth)?;
        let word = self.word();
        let name = word.strip_prefix("np.").or(word.strip_prefix("numpy.")).unwrap_or(word);
        if (word.is_empty() || ELEMENT_TYPES.contains(&word)) && self.eat_next('[') {
            self.list(depth, ']')
        } else if word.is_empty() && self.eat('(') {
            self.list(depth, ')')
        } else if WRAPPERS.contains(&name) && self.eat_next('(') {
            let value = self.value(depth + 1)?;
            self.close_call().map(|()| value)
        } else if word == "Fraction" && self.eat_next('(') {
            let (numerator, comma, denominator) = (self.word(), self.eat(','), self.word());
            self.close_call()?;
            let fraction = format!("{numerator}{}{denominator}", if comma { "/" } else { " " });
            Ok(Value::String(Cow::Owned(fraction)))
        } else {
            match word {
                "" => Err(self.unexpected("a number or a list")),
                "None" => Ok(Value::Null),
                _ if literal::is_number(word) => Ok(Value::Number(word)),
                _ if literal::is_elision(word) => {
                    let cause = format!("{} shows that the printout left entries out", quote(word));
                    Err(Error::new("elided", cause).advise("save the decomposition as JSON instead"))
                }
                _ => Err(literal::refusal(word)),
            }
        }
    }

    /// Items stand apart by commas or by spaces. Semicolons end the rows of a Julia matrix.
    fn list(&mut self, depth: u64, close: char) -> Result<Value<'a>, Error> {
        let (mut rows, mut items) = (Vec::new(), Vec::new());
        while !self.eat(close) {
            items.push(self.value(depth + 1)?);
            if self.eat(';') {
                rows.push(std::mem::take(&mut items));
                // A matrix of one column ends with two.
                if self.eat(';') && !self.rest.starts_with(close) {
                    return Err(self.unexpected("the end of the matrix"));
                }
            } else {
                self.eat(',');
            }
        }
        if rows.is_empty() {
            return Ok(Value::Array(items.into()));
        }
        rows.extend((!items.is_empty()).then_some(items));
        if rows.iter().any(|row| row.len() != rows[0].len()) {
            return Err(Error::new("malformed", "the rows of this matrix differ in length"));
        }
        // A matrix right in the outer tuple is P, which has one term in each column.
        if depth == 2 {
            let mut columns = vec![Vec::new(); rows[0].len()];
            rows.into_iter()
                .flat_map(|row| row.into_iter().enumerate())
                .for_each(|(at, cell)| columns[at].push(cell));
            rows = columns;
        }
        Ok(Value::Array(rows.into_iter().map(|row| Value::Array(row.into())).collect()))
    }

    /// Passes NumPy's `dtype=…`, if it is there, and the closing bracket.
    fn close_call(&mut self) -> Result<(), Error> {
        if self.eat(',') && !self.word().starts_with("dtype=") {
            return Err(self.unexpected("dtype=…"));
        }
        if self.eat(')') { Ok(()) } else { Err(self.unexpected("a closing bracket")) }
    }

    /// Empty before a mark.
    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let end = rest.find(|c: char| c.is_whitespace() || "()[],;".contains(c)).unwrap_or(rest.len());
        self.rest = &rest[end..];
        &rest[..end]
    }

    fn eat(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.eat_next(mark)
    }

    fn eat_next(&mut self, mark: char) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match self.rest.trim() {
            "" => "the end of the file".into(),
            rest => quote(rest),
        };
        Error::new("malformed", format!("expected {expected}, found {found}"))
    }
}
