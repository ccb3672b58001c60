//! Reads back a certificate that the checker has accepted. It decides nothing about validity.
//!
//! One quick pass finds the names and the extent of each part. The matrices and the steps are read when they are
//! first needed. The checker has vouched for their syntax, so reading them cannot fail.

use std::ops::Range;

use memchr::{memchr, memmem};

use crate::automaton::{Alphabet, Axes, Matrix, NOWHERE, Rational, narrow};
use crate::decompose::{Step, Trace};
use crate::error::Error;

#[derive(Debug)]
pub(super) struct Outline {
    pub rule: String,
    pub axes: Axes,
    pub symbols: Alphabet,
    pub blocks: Vec<Extents>,
}

/// Where a block has its records of each kind.
#[derive(Debug)]
pub(super) struct Extents {
    pub scale: Rational,
    pub original: Range<usize>,
    pub rows: Range<usize>,
    pub steps: Range<usize>,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    /// What follows the keyword in the next record, if that begins with it.
    fn take(&mut self, keyword: &str) -> Option<&'a str> {
        let rest = self.bytes[self.at..].strip_prefix(keyword.as_bytes())?.strip_prefix(b" ")?;
        let end = memchr(b'\n', rest)?;
        self.at = self.bytes.len() - rest.len() + end + 1;
        Some(str::from_utf8(&rest[..end]).ok()?.trim_end_matches('\r'))
    }

    fn names(&mut self, keyword: &str) -> Option<Vec<String>> {
        let names = std::iter::from_fn(|| serde_json::from_str(self.take(keyword)?).ok());
        Some(names.collect::<Vec<String>>()).filter(|names| !names.is_empty())
    }

    /// Passes all records with this keyword.
    fn run(&mut self, keyword: &str) -> Range<usize> {
        let start = self.at;
        while self.bytes[self.at..].starts_with(keyword.as_bytes()) {
            self.at += memchr(b'\n', &self.bytes[self.at..]).map_or(1, |end| end + 1);
        }
        start..self.at
    }
}

impl Outline {
    pub fn of(verified: &[u8]) -> Result<Self, Error> {
        Self::read(&mut Cursor { bytes: verified, at: 0 })
            .ok_or_else(|| Error::new("internal", "the verified certificate cannot be read back"))
    }

    fn read(cursor: &mut Cursor) -> Option<Self> {
        let rectangular = cursor.take("semidet-certificate")? == "2";
        let rule = cursor.take("rule")?.into();
        let axes = if rectangular {
            let size = [cursor.take("rows")?.parse().ok()?, cursor.take("columns")?.parse().ok()?];
            Axes {
                size,
                row_names: cursor.names("row-name"),
                own_column_names: cursor.names("column-name"),
                rectangular,
            }
        } else {
            Axes::of_states(cursor.take("states")?.parse().ok()?, cursor.names("state"))
        };
        let (mut names, mut blocks) = (Vec::<String>::new(), Vec::new());
        while let Some(name) = cursor.take("symbol") {
            names.push(serde_json::from_str(name).ok()?);
            let (original, scale) = (cursor.run("original "), Rational::from_literal(cursor.take("scale")?));
            let rows = cursor.run("row ");
            // A `bound` record may follow the steps.
            let done = rows.end + memmem::find(&cursor.bytes[rows.end - 1..], b"\ndone ")?;
            cursor.at = done;
            cursor.take("done")?;
            blocks.push(Extents { scale, original, steps: rows.end..done, rows });
        }
        Some(Self { rule, axes, symbols: Alphabet::new(names).ok()?, blocks })
    }
}

/// The fields of some records, from left to right.
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    #[inline]
    fn eat(&mut self, text: &[u8]) -> bool {
        self.0.strip_prefix(text).map(|rest| self.0 = rest).is_some()
    }

    /// An index from 0, or `NOWHERE` for a dash. A colon after it is passed.
    #[inline]
    fn index(&mut self) -> u32 {
        let mut index = 0_u32;
        while let [digit @ b'0'..=b'9', rest @ ..] = self.0 {
            (index, self.0) = (index.wrapping_mul(10).wrapping_add(u32::from(digit & 15)), rest);
        }
        if let [b':' | b'-', rest @ ..] = self.0 {
            self.0 = rest;
        }
        index.wrapping_sub(1)
    }

    #[inline]
    fn number(&mut self) -> Rational {
        let (mut length, mut whole) = (0, 0_i64);
        while let Some(digit @ b'0'..=b'9') = self.0.get(length) {
            (length, whole) = (length + 1, whole.wrapping_mul(10).wrapping_add(i64::from(digit & 15)));
        }
        let more = self.0[length..].iter().take_while(|&&byte| byte > b' ').count();
        let literal;
        (literal, self.0) = self.0.split_at(length + more);
        if more == 0 && length <= 18 {
            whole.into()
        } else {
            Rational::from_literal(&String::from_utf8_lossy(literal))
        }
    }

    #[inline]
    fn end_line(&mut self) {
        self.eat(b"\r");
        self.eat(b"\n");
    }
}

/// The matrix of some `row` or `original` records.
pub(super) fn matrix(records: &[u8], size: [usize; 2], scale: Rational) -> Matrix {
    let (mut fields, mut row) = (Fields(records), 0);
    let entries = std::iter::from_fn(|| {
        fields.end_line();
        if fields.eat(b"row ") || fields.eat(b"original ") {
            row = fields.index();
        }
        fields.eat(b" ").then(|| (row, fields.index(), fields.number()))
    });
    Matrix::from_units(size, scale, entries)
}

/// The steps of some `step` records. Those of a lottery or a schedule need their matrix.
pub(super) fn trace(records: &[u8], matrix: Option<&Matrix>) -> Trace {
    let (mut fields, mut trace, mut lists) = (Fields(records), Trace::default(), [Vec::new(), Vec::new()]);
    while fields.eat(b"step ") {
        let (coefficient, mut list) = (fields.number(), 0);
        lists.iter_mut().for_each(Vec::clear);
        while fields.eat(b" ") {
            if let Some(matrix) = matrix {
                let removed = fields.eat(b"-") || !fields.eat(b"+");
                let (row, column) = (fields.index(), fields.index());
                lists[0].extend(
                    matrix
                        .position(row, column)
                        .map(|at| (narrow(at), if removed { NOWHERE } else { column })),
                );
            } else if fields.eat(b"empties") {
                list = 1;
            } else {
                lists[list].push((fields.index(), fields.index()));
            }
        }
        fields.end_line();
        trace.push(Step { coefficient: &coefficient, changes: &lists[0], emptied: &lists[1] });
    }
    trace
}
