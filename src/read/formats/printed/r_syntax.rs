//! As much of R's syntax as spells a matrix: numbers, strings, names, calls and assignments.

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;
use crate::read::matrices::builder::WORK_PER_ROW;

#[derive(Clone)]
pub(super) enum Expression<'a> {
    /// A name or a number, with its line. A fraction is one word.
    Word(&'a str, usize),
    Text(&'a str),
    Call(&'a str, Vec<Argument<'a>>),
}

pub(super) type Argument<'a> = (Option<&'a str>, Expression<'a>);

pub(super) struct Statement<'a> {
    pub line: usize,
    pub text: &'a str,
    /// What the value is assigned to, as in `a <- b <- value`.
    pub targets: Vec<Expression<'a>>,
    pub value: Expression<'a>,
}

pub(super) struct Parser<'a> {
    rest: &'a str,
    line: usize,
    limits: &'a Limits,
    expressions: u64,
    /// Each comment so far, with its line.
    pub comments: Vec<(usize, &'a str)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self {
            rest: text.strip_prefix('>').unwrap_or(text),
            line: 1,
            limits,
            expressions: 0,
            comments: Vec::new(),
        }
    }

    pub fn statement(&mut self) -> Result<Option<Statement<'a>>, Error> {
        while self.eat(";") {}
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (line, start, mut targets) = (self.line, self.rest, Vec::new());
        loop {
            let value = self.expression(1)?;
            let after = self.rest.trim_start_matches([' ', '\t']);
            match after.strip_prefix("<-").or(after.strip_prefix('=')) {
                Some(rest) => self.rest = rest,
                None if after.is_empty() || after.starts_with(['\n', '\r', ';', '#']) => {
                    return Ok(Some(Statement {
                        line,
                        text: &start[..start.len() - after.len()],
                        targets,
                        value,
                    }));
                }
                None => return Err(self.unexpected()),
            }
            targets.push(value);
        }
    }

    fn expression(&mut self, depth: u64) -> Result<Expression<'a>, Error> {
        self.expressions += 1;
        self.limits.admit(Limit::Nesting, depth)?;
        self.limits.admit(Limit::Work, self.expressions.saturating_mul(4 * WORK_PER_ROW))?;
        self.skip_space();
        if let Some(mark) = self.rest.chars().next().filter(|c| "\"'`".contains(*c)) {
            let text = self.rest[1..].split_once(mark).filter(|(text, _)| !text.contains(['\\', '\n', '\r']));
            let (text, rest) = text.ok_or_else(|| self.unexpected())?;
            self.rest = rest;
            return Ok(Expression::Text(text));
        }
        let word = self
            .rest
            .split(|c: char| c.is_control() || ",()=<#;".contains(c))
            .next()
            .unwrap_or_default()
            .trim_end();
        if word.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = &self.rest[word.len()..];
        let Some(rest) = self.rest.trim_start_matches(' ').strip_prefix('(') else {
            return Ok(Expression::Word(word, self.line));
        };
        self.rest = rest;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.unexpected());
            }
            arguments.push(match self.expression(depth + 1)? {
                Expression::Word(name, _) | Expression::Text(name) if self.eat("=") => {
                    (Some(name), self.expression(depth + 1)?)
                }
                value => (None, value),
            });
        }
        Ok(Expression::Call(word, arguments))
    }

    /// Passes white space, comments, and the prompts of the console.
    fn skip_space(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\u{a0}']);
            if self.rest.starts_with('#') {
                let (comment, rest) =
                    self.rest.split_at(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
                self.comments.push((self.line, comment));
                self.rest = rest;
            }
            let Some(rest) = self.rest.strip_prefix("\r\n").or(self.rest.strip_prefix(['\n', '\r'])) else {
                return;
            };
            (self.rest, self.line) =
                (rest.strip_prefix('>').or(rest.strip_prefix("+ ")).unwrap_or(rest), self.line + 1);
        }
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.skip_space();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self) -> Error {
        match self.rest.lines().next() {
            Some(found) => computed(found, self.line),
            None => Error::new("malformed", "the file ends before a bracket is closed"),
        }
    }
}

pub(super) fn computed(found: &str, line: usize) -> Error {
    let cause = format!("this is R code, in which {} is not computed", quote(found.trim()));
    Error::new("unsupported", cause)
        .advise("run it, and paste the printed matrix or save it with write.csv")
        .on_line(line)
}
