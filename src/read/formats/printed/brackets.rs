//! Matrices in brackets: the nested lists of Python and Mathematica, Sage's rows, and MATLAB's rows between
//! semicolons.

use std::borrow::Cow;

use super::prompt::{assignment, continuation, without_prompt};
use super::session::Session;
use super::stack::Stack;
use crate::advice::Advice;
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::text::{is_line_end, lines};
use crate::read::matrices::account::Aside;
use crate::read::matrices::builder::Builder;
use crate::read::tokens::literal;

/// Calls that make a matrix of their list and leave its values alone.
const CALLS: [&str; 9] = [
    "array",
    "asarray",
    "matrix",
    "mat",
    "tensor",
    "sparse",
    "immutablematrix",
    "immutabledensematrix",
    "mutabledensematrix",
];
/// Calls that make a number of their arguments, as in `Fraction(1, 3)` and SymPy's `S(1)/4`.
const NUMBERS: [&str; 7] = ["Fraction", "Rational", "Decimal", "S", "Integer", "Float", "sympify"];
const CONSTANTS: [(&str, &str); 3] = [("S.Zero", "0"), ("S.Half", "1/2"), ("S.One", "1")];
const RINGS: [&str; 5] = ["QQ", "ZZ", "RR", "RDF", "SR"];

/// If a matrix opens on this line: its variable, and the line from its first bracket on.
fn opening(line: &str) -> Option<(Option<&str>, &str)> {
    let (line, _) = without_prompt(line);
    let (name, mut rest) = assignment(line).map_or((None, line), |(name, rest)| (Some(name), rest));
    if rest.strip_prefix('{').is_some_and(|inside| inside.is_empty() || inside.trim_start().starts_with('{'))
    {
        return Some((name, rest));
    }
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
    let mut parser = Parser {
        rest: text,
        line: 1,
        stack: Stack::new(builder),
        matrices: 0,
        commented: 0,
        brackets: ['[', ']'],
        prompted: false,
    };
    let (mut done, mut announced, mut session) = (0, None, Session::default());
    for (number, line) in lines(text) {
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        if offset(line) < done {
            continue;
        }
        let (bare, prompted) = without_prompt(line);
        let typed = prompted && !line.trim_start().starts_with("Out[");
        if let Some((name, rest)) = opening(line) {
            (parser.rest, parser.line, parser.prompted) = (&text[offset(rest)..], number, prompted);
            parser.brackets = if rest.starts_with('{') { ['{', '}'] } else { ['[', ']'] };
            let name = name.or(announced.take());
            if typed {
                session.matrix(name);
            }
            if !typed && name.is_none() && session.is_echo().map_err(|error| error.on_line(number))? {
                parser.pass_over_echo()?;
            } else {
                parser.matrices(name)?;
            }
            done = text.len() - parser.rest.len();
        } else if let Some((name, "")) = assignment(bare) {
            announced = Some(name);
        } else if let Some(aside) = aside(bare, prompted, parser.matrices == 0) {
            parser.stack.builder.account.pass_over(aside, number, bare)?;
            if typed {
                session.command(bare);
            }
        } else {
            let cause = format!("expected a matrix in brackets with nothing computed, found {}", quote(bare));
            return Err(Error::new("malformed", cause).on_line(number));
        }
    }
    parser.stack.finish()
}

/// Why a line may be passed over: it is a comment, a title, or a command that only shows something.
fn aside(line: &str, prompted: bool, above: bool) -> Option<Aside> {
    let changes =
        line.contains("<-") || ["*=", "/=", "+=", "-=", "@="].iter().any(|operator| line.contains(operator));
    let computes = changes || assignment(line).is_some() || line.contains(['[', '{']);
    let numbers = line.split_whitespace().next().is_some_and(literal::is_number);
    match () {
        () if line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("//") => {
            Some(Aside::Comment)
        }
        () if computes => None,
        () if prompted || line.trim_end() == "..." => Some(Aside::Comment),
        () => (above && !numbers).then_some(Aside::Title),
    }
}

fn is_number_call(call: &str) -> bool {
    let is_path =
        call.chars().all(|c| c.is_ascii_alphanumeric() || c == '.') && call.starts_with(char::is_alphabetic);
    let name = call.rsplit('.').next().unwrap_or(call);
    is_path && (NUMBERS.contains(&name) || call.starts_with("np.float") || call.starts_with("np.int"))
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    stack: Stack<'a>,
    matrices: usize,
    /// The last line with a comment. The parser may go back over one.
    commented: usize,
    brackets: [char; 2],
    /// Whether the matrix opened after a prompt.
    prompted: bool,
}

impl<'a> Parser<'a> {
    /// Reads from an opening bracket to the end of the line on which it closes.
    fn matrices(&mut self, name: Option<&str>) -> Result<(), Error> {
        let (start, mut depth) = ((self.rest, self.line), 0);
        while self.eat(self.brackets[0]) {
            depth += 1;
            self.stack
                .builder
                .limits
                .admit(Limit::Nesting, depth)
                .map_err(|error| error.on_line(self.line))?;
        }
        (self.rest, self.line) = start;
        match depth {
            1 if self.brackets[0] == '{' => return Err(self.unexpected("a list of rows")),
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

    /// Goes past a printout and keeps none of it. What was typed has all the digits.
    fn pass_over_echo(&mut self) -> Result<(), Error> {
        let mut scratch = Builder::new("", self.stack.builder.limits);
        scratch.rectangular = true;
        let (kept, matrices, first) =
            (std::mem::replace(&mut self.stack, Stack::new(scratch)), self.matrices, self.line);
        self.matrices(None)?;
        (self.stack, self.matrices) = (kept, matrices);
        self.stack.builder.guess(format!("the echo on line {first} passed over"));
        Ok(())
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
        let [open, close] = self.brackets;
        if !self.eat(open) {
            return Err(self.unexpected(&open.to_string()));
        }
        while !self.eat(close) {
            item(self)?;
            // Between braces a space multiplies.
            if !self.eat(',') && close == '}' && !self.rest.starts_with(close) {
                return Err(self.unexpected("a comma"));
            }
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
        let mut spelled = self.number()?;
        // SymPy's S(1)/4, and any fraction with spaces in it.
        if let Some(below) =
            self.rest.trim_start_matches(' ').strip_prefix('/').filter(|below| !below.starts_with('/'))
        {
            self.rest = below.trim_start_matches(' ');
            spelled = format!("{spelled}/{}", self.number()?).into();
        }
        self.stack.value(&spelled, self.line)
    }

    fn number(&mut self) -> Result<Cow<'a, str>, Error> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.unexpected("a number"));
        }
        if let Some((call, _)) = word.split_once('(')
            && is_number_call(call)
            && let Some((inside, after)) = self.rest[call.len() + 1..].split_once(')')
            && !inside.contains(['\n', '\r'])
        {
            self.rest = after;
            return Ok(inside.replace(',', "/").replace(['\'', '"'], "").into());
        }
        self.rest = &self.rest[word.len()..];
        if self.brackets[0] == '{' && word.contains("*^") {
            return Ok(word.replace("*^", "e").into());
        }
        let is_constant = |name: &str| {
            word.strip_suffix(name).is_some_and(|module| module.is_empty() || module.ends_with('.'))
        };
        let constant = CONSTANTS.iter().find(|(name, _)| is_constant(name));
        Ok(constant.map_or(word.trim_matches(['\'', '"']), |(_, value)| value).into())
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
        let is_form =
            tail.strip_prefix("//").is_some_and(|form| form.trim().trim_end_matches(';') == "MatrixForm");
        let is_comment = tail.starts_with(['#', '%']) || (tail.starts_with("(*") && tail.ends_with("*)"));
        if !tail.is_empty() && !is_form && !is_comment {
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
        self.rest.split(|c: char| c.is_whitespace() || "[]{},;".contains(c)).next().unwrap_or_default()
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
            let skipped;
            (skipped, self.rest) = self.rest.split_at(length);
            if matches!(first, '#' | '%') && self.commented < self.line {
                self.commented = self.line;
                // A comment is never refused at once.
                let _ = self.stack.builder.account.pass_over(Aside::Comment, self.line, skipped);
            }
            if first == '\n' || (first == '\r' && !self.rest.starts_with('\n')) {
                self.line += 1;
                self.rest = &self.rest[continuation(self.rest, self.prompted)..];
            }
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
