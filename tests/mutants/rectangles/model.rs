//! A certificate of version 2 as dense matrices and whole sets, with a trusting reader and a writer.

use std::collections::BTreeSet;
use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Zero};
use serde_json::json;

use crate::model::{Matrix, respelled, whole, write_matrix};

pub const RULES: [&str; 2] = ["lottery", "schedule"];

/// Rows and columns count from 0 here, and no value is scaled.
#[derive(Clone, Default, PartialEq)]
pub struct Certificate {
    pub rule: String,
    /// These two are for the rows and for the columns.
    pub size: [usize; 2],
    pub names: [Vec<String>; 2],
    pub blocks: Vec<Block>,
    pub class: String,
}

#[derive(Clone, Default, PartialEq)]
pub struct Block {
    pub name: String,
    pub original: Option<Matrix>,
    pub scale: BigRational,
    pub matrix: Matrix,
    pub terms: Vec<Term>,
    pub total: BigRational,
    pub kind: String,
    pub deviation: BigRational,
}

#[derive(Clone, PartialEq)]
pub struct Term {
    pub coefficient: BigRational,
    pub entries: BTreeSet<(usize, usize)>,
}

pub fn zeros([rows, columns]: [usize; 2]) -> Matrix {
    vec![vec![BigRational::zero(); columns]; rows]
}

impl Term {
    pub fn toggle(&mut self, entry: (usize, usize)) {
        if !self.entries.remove(&entry) {
            self.entries.insert(entry);
        }
    }
}

impl Certificate {
    /// Reads without checking the syntax, then demands that writing gives the text back. So no field can be
    /// passed over, and the signs and counts that the writer derives are right.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let text = str::from_utf8(bytes).ok()?;
        let mut certificate = Self::default();
        for line in text.lines() {
            certificate.read_record(line)?;
        }
        let complete = text.ends_with('\n') && !certificate.blocks.is_empty();
        (complete && certificate.to_string().lines().eq(text.lines().map(respelled))).then_some(certificate)
    }

    fn read_record(&mut self, record: &str) -> Option<()> {
        let (keyword, rest) = record.split_once(' ')?;
        let fields: Vec<&str> = rest.split(' ').collect();
        let side = usize::from(keyword.starts_with("column"));
        match keyword {
            "semidet-certificate" => {}
            "rule" => self.rule = rest.into(),
            "rows" | "columns" if self.size[side] == 0 => {
                self.size[side] = rest.parse().ok().filter(|count| (1..100).contains(count))?;
            }
            "row-name" | "column-name" => self.names[side].push(serde_json::from_str(rest).ok()?),
            "symbol" if !self.size.contains(&0) => self.blocks.push(Block {
                name: serde_json::from_str(rest).ok()?,
                matrix: zeros(self.size),
                scale: BigRational::one(),
                ..Block::default()
            }),
            "end" => self.class = (*fields.last()?).into(),
            _ => self.blocks.last_mut()?.read_record(keyword, &fields, self.size)?,
        }
        Some(())
    }
}

impl Block {
    /// The matrix that the user gave.
    pub fn input(&self) -> &Matrix {
        self.original.as_ref().unwrap_or(&self.matrix)
    }

    fn read_record(&mut self, keyword: &str, fields: &[&str], size: [usize; 2]) -> Option<()> {
        let number = |text: &str| text.parse::<BigRational>().ok();
        let index =
            |text: &str, side: usize| text.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < size[side]);
        match (keyword, fields) {
            ("scale", [scale]) => self.scale = number(scale).filter(|s| s.is_integer() && *s > whole(0))?,
            ("original" | "row", [i, entries @ ..]) => {
                let matrix = match keyword {
                    "row" => &mut self.matrix,
                    _ => self.original.get_or_insert_with(|| zeros(size)),
                };
                for entry in entries {
                    let (j, value) = entry.split_once(':')?;
                    matrix[index(i, 0)?][index(j, 1)?] = number(value)? / &self.scale;
                }
            }
            ("step", [coefficient, changes @ ..]) => {
                let entries = self.terms.last().map(|term| term.entries.clone()).unwrap_or_default();
                let mut term = Term { coefficient: number(coefficient)? / &self.scale, entries };
                for change in changes {
                    let (i, j) = change.get(1..)?.split_once(':')?;
                    term.toggle((index(i, 0)?, index(j, 1)?));
                }
                self.terms.push(term);
            }
            ("done", [_, _, _, total, _, kind, _, deviation]) => {
                (self.total, self.kind, self.deviation) =
                    (number(total)?, (*kind).into(), number(deviation)?);
            }
            _ => return None,
        }
        Some(())
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [rows, columns] = self.size;
        writeln!(f, "semidet-certificate 2\nrule {}\nrows {rows}\ncolumns {columns}", self.rule)?;
        for (side, names) in ["row", "column"].iter().zip(&self.names) {
            names.iter().try_for_each(|name| writeln!(f, "{side}-name {}", json!(name)))?;
        }
        self.blocks.iter().try_for_each(|block| write!(f, "{block}"))?;
        writeln!(f, "end rows {rows} columns {columns} symbols {} class {}", self.blocks.len(), self.class)
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "symbol {}", json!(self.name))?;
        if let Some(original) = &self.original {
            write_matrix(f, "original", original, &BigRational::one())?;
        }
        writeln!(f, "scale {}", self.scale)?;
        write_matrix(f, "row", &self.matrix, &self.scale)?;
        let mut before = &BTreeSet::new();
        for Term { coefficient, entries } in &self.terms {
            write!(f, "step {}", coefficient * &self.scale)?;
            for entry @ (i, j) in entries.symmetric_difference(before) {
                write!(f, " {}{}:{}", if entries.contains(entry) { '+' } else { '-' }, i + 1, j + 1)?;
            }
            writeln!(f)?;
            before = entries;
        }
        let Self { total, kind, deviation, .. } = self;
        writeln!(f, "done terms {} total {total} kind {kind} deviation {deviation}", self.terms.len())
    }
}
