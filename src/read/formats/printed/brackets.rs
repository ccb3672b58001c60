//! Matrices in square brackets: NumPy's nested lists, Sage's rows, and MATLAB's rows between semicolons.

use super::stack::{Stack, assignment, without_prompt};
use crate::advice::Advice;
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::text::{is_line_end, lines};
use crate::read::matrices::builder::Builder;
use crate::read::tokens::literal;

/// Calls that make a matrix of their list and leave its values alone.
const CALLS: [&str; 7] = ["array", "asarray", "matrix", "mat", "tensor", "sparse", "immutabledensematrix"];
const RINGS: [&str; 5] = ["QQ", "ZZ", "RR", "RDF", "SR"];

/// If a matrix opens on this line: its variable, and the line from its first bracket on.
fn opening(line: &str) -> Option<(Option<&str>, &str)> {
    let (line, _) = without_prompt(line);
    let (name, mut rest) = assignment(line).map_or((None, line), |(name, rest)| (Some(name), rest));
    if !rest.starts_with('[') {
        let (call, inside) = rest.split_once('(')?;
        CALLS
            .iter()
            .find(|known| call.rsplit('.').next().is_some_and(|call| call.eq_ignore_ascii_case(known)))?;
        let after_ring =
            RINGS.iter().find_map(|ring| inside.strip_prefix(ring)?.trim_start().strip_prefix(','));
        rest = after_ring.unwrap_or(inside).trim_start();
    }
    // R labels rows and columns as [1,] and [,1].
    let is_row_label = |(number, _): (&str, _)| number.get(1..).and_then(literal::count).is_some();
    let label = rest.starts_with("[,") || rest.split_once(",]").is_some_and(is_row_label);
    // pandas ends a long printout with its size in brackets.
    (rest.starts_with('[') && !label && !rest.ends_with("columns]")).then_some((name, rest))
}

pub(crate) fn opens(line: &str) -> bool {
    opening(line).is_some() || assignment(without_prompt(line).0).is_some_and(|(_, rest)| rest.contains('['))
}

pub(crate) fn read(text: &str, builder: Builder) -> Result<Input, Error> {
    let mut parser = Parser { rest: text, line: 1, stack: Stack::new(builder), matrices: 0 };
    let (mut done, mut announced) = (0, None);
    for (number, line) in lines(text) {
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        if offset(line) < done {
            continue;
        }
        let (bare, prompted) = without_prompt(line);
        if let Some((name, rest)) = opening(line) {
            (parser.rest, parser.line) = (&text[offset(rest)..], number);
            parser.matrices(name.or(announced.take()))?;
            done = text.len() - parser.rest.len();
        } else if let Some((name, "")) = assignment(bare) {
            announced = Some(name);
        } else if !is_remark(bare, prompted, parser.matrices == 0) {
            let cause = format!("expected a matrix in brackets with nothing computed, found {}", quote(bare));
            return Err(Error::new("malformed", cause).on_line(number));
        }
    }
    parser.stack.finish()
}

/// Comments, titles and commands that only show something.
fn is_remark(line: &str, prompted: bool, above: bool) -> bool {
    let computes = assignment(line).is_some() || line.contains('[');
    let numbers = line.split_whitespace().next().is_some_and(literal::is_number);
    line.is_empty()
        || line.starts_with(['#', '%'])
        || line.starts_with("//")
        || (!computes && (prompted || (above && !numbers)))
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    stack: Stack<'a>,
    matrices: usize,
}

impl<'a> Parser<'a> {
    /// Reads from an opening bracket to the end of the line on which it closes.
    fn matrices(&mut self, name: Option<&str>) -> Result<(), Error> {
        let (start, mut depth) = ((self.rest, self.line), 0);
        while self.eat('[') {
            depth += 1;
            self.stack
                .builder
                .limits
                .admit(Limit::Nesting, depth)
                .map_err(|error| error.on_line(self.line))?;
        }
        (self.rest, self.line) = start;
        match depth {
            1 => self.matrix(name, Self::flat_rows)?,
            2 => self.matrix(name, |parser| parser.list(Self::row))?,
            3 => self.list(|parser| parser.matrix(None, |parser| parser.list(Self::row)))?,
            _ => {
                return Err(self.error(
                    "unsupported",
                    format!("the array has {depth} dimensions, but must have 2 or 3"),
                ));
            }
        }
        self.tail()
    }

    fn matrix(
        &mut self,
        name: Option<&str>,
        rows: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.stack.begin(name.unwrap_or(&self.matrices.to_string()))?;
        self.matrices += 1;
        rows(self)?;
        self.stack.end_matrix(self.line)
    }

    /// Items in brackets, between commas or spaces.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        if !self.eat('[') {
            return Err(self.unexpected("["));
        }
        while !self.eat(']') {
            item(self)?;
            let _ = self.eat(',');
        }
        Ok(())
    }

    fn row(&mut self) -> Result<(), Error> {
        let mut values = 0;
        self.list(|parser| {
            values += 1;
            parser.value()
        })?;
        if values == 0 {
            return Err(self.error("ragged", "this row has no values"));
        }
        self.stack.end_row(self.line)
    }

    /// MATLAB's one pair of brackets, or Sage's pair for each row.
    fn flat_rows(&mut self) -> Result<(), Error> {
        self.eat('[');
        loop {
            let line = self.line;
            self.skip_space();
            if self.line > line || self.eat(';') {
                self.stack.end_row(line)?;
            } else if self.is_continued() {
                self.rest = &self.rest[self.rest_of_line().len()..];
                self.skip_space();
            } else if self.eat(']') {
                self.stack.end_row(line)?;
                let closed = (self.rest, self.line);
                if !self.eat('[') || self.line == line {
                    (self.rest, self.line) = closed;
                    return Ok(());
                }
            } else {
                self.value()?;
                let after = self.rest.trim_start_matches([' ', '\t']);
                self.rest = after.strip_prefix(',').unwrap_or(self.rest);
            }
        }
    }

    /// MATLAB continues a row after three dots at the end of a line.
    fn is_continued(&self) -> bool {
        self.rest
            .strip_prefix("...")
            .is_some_and(|after| after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r', '%']))
    }

    fn value(&mut self) -> Result<(), Error> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.unexpected("a number"));
        }
        // Python's lists show Fraction(1, 3) and np.float64(0.5).
        if let Some((call, _)) = word.split_once('(')
            && (["Fraction", "Rational", "Decimal"].contains(&call)
                || call.starts_with("np.float")
                || call.starts_with("np.int"))
            && let Some((inside, after)) = self.rest[call.len() + 1..].split_once(')')
            && !inside.contains(['\n', '\r'])
        {
            self.rest = after;
            return self.stack.value(&inside.replace(',', "/").replace('\'', ""), self.line);
        }
        self.rest = &self.rest[word.len()..];
        self.stack.value(word.trim_matches(['\'', '"']), self.line)
    }

    /// After the last bracket only NumPy's remarks on type and shape may follow: `'`, `.T` or `/3` would matter.
    fn tail(&mut self) -> Result<(), Error> {
        let is_remark = |text: &str| ["dtype=", "shape=", "device="].iter().any(|key| text.starts_with(key));
        let closed = (self.rest, self.line);
        if self.eat(',') && {
            self.skip_space();
            is_remark(self.rest)
        } {
            let mut depth = 1;
            let end = self.rest_of_line().find(|c| {
                depth += i64::from(c == '(') - i64::from(c == ')');
                depth == 0
            });
            self.rest = &self.rest[end.unwrap_or(0)..];
        } else {
            (self.rest, self.line) = closed;
        }
        let line = self.rest_of_line();
        let tail = line.trim_start_matches([')', ';', ' ', '\t']).trim();
        if !tail.is_empty() && !tail.starts_with(['#', '%']) {
            let cause = format!(
                "{} follows the matrix, but expressions are not computed; print the result",
                quote(tail)
            );
            return Err(self.error("unsupported", cause));
        }
        self.rest = &self.rest[line.len()..];
        Ok(())
    }

    fn word(&self) -> &'a str {
        self.rest.split(|c: char| c.is_whitespace() || "[],;".contains(c)).next().unwrap_or_default()
    }

    fn rest_of_line(&self) -> &'a str {
        &self.rest[..self.rest.bytes().position(is_line_end).unwrap_or(self.rest.len())]
    }

    /// Passes white space and comments.
    fn skip_space(&mut self) {
        while let Some(first) = self.rest.chars().next() {
            let length = match first {
                '#' | '%' => self.rest_of_line().len(),
                _ if first.is_whitespace() => first.len_utf8(),
                _ => return,
            };
            self.rest = &self.rest[length..];
            self.line += usize::from(first == '\n' || (first == '\r' && !self.rest.starts_with('\n')));
        }
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self, expected: &str) -> Error {
        match self.word() {
            word if literal::is_elision(word) => literal::refusal(word).on_line(self.line),
            _ if self.rest.is_empty() => self.error("malformed", "the file ends before a bracket is closed"),
            _ => {
                self.error("malformed", format!("expected {expected}, found {}", quote(self.rest_of_line())))
            }
        }
    }

    fn error(&self, code: &'static str, cause: impl Into<Advice>) -> Error {
        Error::new(code, cause).on_line(self.line)
    }
}
