//! A certificate as dense matrices and whole maps, with a trusting reader and a writer.

use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Zero};

pub type Matrix = Vec<Vec<BigRational>>;
pub type Map = Vec<Option<usize>>;

pub const RULES: [&str; 5] = ["paper", "monotone", "birkhoff", "short", "given"];
pub const KINDS: [&str; 3] = ["permutation", "deterministic", "semideterministic"];
pub const CLASSES: [&str; 3] = ["general", "stochastic", "doubly_stochastic"];

/// States count from 0 here, and no value is scaled.
#[derive(Clone, Default, PartialEq)]
pub struct Certificate {
    pub rule: String,
    pub states: usize,
    pub names: Vec<String>,
    pub blocks: Vec<Block>,
    pub class: String,
}

#[derive(Clone, Default, PartialEq)]
pub struct Block {
    pub name: String,
    pub original: Option<Matrix>,
    pub scale: BigRational,
    pub matrix: Matrix,
    pub steps: Vec<Step>,
    pub bound: Option<(usize, [Line; 2])>,
    pub total: BigRational,
    pub kind: String,
    pub deviation: BigRational,
}

#[derive(Clone, PartialEq)]
pub struct Step {
    pub coefficient: BigRational,
    pub map: Map,
    pub empties: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    Row(usize),
    Column(usize),
}

pub fn whole(value: usize) -> BigRational {
    BigRational::from_integer(value.into())
}

pub fn zero_matrix(states: usize) -> Matrix {
    vec![vec![BigRational::zero(); states]; states]
}

pub fn selected(map: &Map) -> impl Iterator<Item = (usize, usize)> {
    map.iter().enumerate().filter_map(|(i, target)| Some((i, (*target)?)))
}

impl Line {
    pub fn all(states: usize) -> Vec<Self> {
        (0..states).map(Self::Row).chain((0..states).map(Self::Column)).collect()
    }

    pub fn nonzeros(self, matrix: &Matrix) -> Vec<BigRational> {
        let entry = |k: usize| match self {
            Self::Row(i) => &matrix[i][k],
            Self::Column(j) => &matrix[k][j],
        };
        let length = if let Self::Row(i) = self { matrix[i].len() } else { matrix.len() };
        (0..length).map(entry).filter(|value| !value.is_zero()).cloned().collect()
    }
}

impl Certificate {
    /// Reads without checking the syntax, then demands that writing gives the text back. So no field
    /// can be passed over, and the counts that the writer derives are right.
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
        let n = self.states;
        let (keyword, rest) = record.split_once(' ')?;
        let fields: Vec<&str> = rest.split(' ').collect();
        match keyword {
            "semidet-certificate" => {}
            "rule" => self.rule = rest.into(),
            "states" if n == 0 => self.states = rest.parse().ok().filter(|n| (1..100).contains(n))?,
            "state" => self.names.push(serde_json::from_str(rest).ok()?),
            "symbol" if n > 0 => self.blocks.push(Block {
                name: serde_json::from_str(rest).ok()?,
                matrix: zero_matrix(n),
                scale: BigRational::one(),
                ..Block::default()
            }),
            "end" => self.class = (*fields.last()?).into(),
            _ => self.blocks.last_mut()?.read_record(keyword, &fields, n)?,
        }
        Some(())
    }
}

impl Block {
    /// The matrix that the user gave.
    pub fn input(&self) -> &Matrix {
        self.original.as_ref().unwrap_or(&self.matrix)
    }

    fn read_record(&mut self, keyword: &str, fields: &[&str], n: usize) -> Option<()> {
        let number = |text: &str| text.parse::<BigRational>().ok();
        let index = |text: &str| text.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < n);
        let line = |way: &str, at| index(at).map(if way == "row" { Line::Row } else { Line::Column });
        match (keyword, fields) {
            ("scale", [scale]) => self.scale = number(scale).filter(|s| s.is_integer() && *s > whole(0))?,
            ("original" | "row", [i, entries @ ..]) => {
                let matrix = match keyword {
                    "row" => &mut self.matrix,
                    _ => self.original.get_or_insert_with(|| zero_matrix(n)),
                };
                for entry in entries {
                    let (j, value) = entry.split_once(':')?;
                    matrix[index(i)?][index(j)?] = number(value)? / &self.scale;
                }
            }
            ("step", [coefficient, rest @ ..]) => {
                let mut parts = rest.splitn(2, |&field| field == "empties");
                let mut map = self.steps.last().map_or(vec![None; n], |step| step.map.clone());
                for change in parts.next()? {
                    let (i, j) = change.split_once(':')?;
                    map[index(i)?] = index(j);
                }
                let entry = |field: &&str| field.split_once(':').and_then(|(i, j)| index(i).zip(index(j)));
                let empties = parts.flatten().map(entry).collect::<Option<_>>()?;
                self.steps.push(Step { coefficient: number(coefficient)? / &self.scale, map, empties });
            }
            ("bound", [value, way, i, other_way, j]) => {
                self.bound = Some((value.parse().ok()?, [line(way, i)?, line(other_way, j)?]));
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

/// A record with its fractions reduced and its name escaped as the writer does.
pub fn respelled(record: &str) -> String {
    if let Some((keyword @ ("state" | "symbol" | "row-name" | "column-name"), name)) = record.split_once(' ')
    {
        let name = serde_json::from_str::<String>(name).unwrap_or_default();
        return format!("{keyword} {}", serde_json::json!(name));
    }
    let reduced = |piece: &str| {
        let token = piece.trim_end_matches([' ', ':']);
        match (token.contains('/') && !token.contains("/-")).then(|| token.parse::<BigRational>()) {
            Some(Ok(value)) => format!("{value}{}", &piece[token.len()..]),
            _ => piece.into(),
        }
    };
    record.split_inclusive([' ', ':']).map(reduced).collect()
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "semidet-certificate 1\nrule {}\nstates {}", self.rule, self.states)?;
        self.names.iter().try_for_each(|name| writeln!(f, "state {}", serde_json::json!(name)))?;
        self.blocks.iter().try_for_each(|block| write!(f, "{block}"))?;
        writeln!(f, "end states {} symbols {} class {}", self.states, self.blocks.len(), self.class)
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "symbol {}", serde_json::json!(self.name))?;
        if let Some(original) = &self.original {
            write_matrix(f, "original", original, &BigRational::one())?;
        }
        writeln!(f, "scale {}", self.scale)?;
        write_matrix(f, "row", &self.matrix, &self.scale)?;
        let mut before = &vec![None; self.matrix.len()];
        for step in &self.steps {
            write!(f, "step {}", &step.coefficient * &self.scale)?;
            for (i, target) in step.map.iter().enumerate().filter(|&(i, &target)| target != before[i]) {
                write!(f, " {}:{}", i + 1, target.map_or("-".into(), |j| (j + 1).to_string()))?;
            }
            if !step.empties.is_empty() {
                write!(f, " empties")?;
            }
            step.empties.iter().try_for_each(|(i, j)| write!(f, " {}:{}", i + 1, j + 1))?;
            writeln!(f)?;
            before = &step.map;
        }
        if let Some((value, [first, second])) = self.bound {
            writeln!(f, "bound {value} {first} {second}")?;
        }
        let Self { total, kind, deviation, .. } = self;
        writeln!(f, "done terms {} total {total} kind {kind} deviation {deviation}", self.steps.len())
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Row(i) => write!(f, "row {}", i + 1),
            Self::Column(j) => write!(f, "column {}", j + 1),
        }
    }
}

pub fn write_matrix(
    f: &mut fmt::Formatter,
    keyword: &str,
    matrix: &Matrix,
    scale: &BigRational,
) -> fmt::Result {
    for (i, row) in matrix.iter().enumerate().filter(|(_, row)| !row.iter().all(Zero::is_zero)) {
        write!(f, "{keyword} {}", i + 1)?;
        for (j, value) in row.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            write!(f, " {}:{}", j + 1, value * scale)?;
        }
        writeln!(f)?;
    }
    Ok(())
}
