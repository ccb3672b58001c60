//! Reads back a certificate that the checker has accepted. It decides nothing about validity.

use super::{Block, Decomposition};
use crate::automaton::{Alphabet, Budget, GeneralizedSemiautomaton, Matrix, NOWHERE, Rational};
use crate::decompose::{Step, Trace};
use crate::error::Error;
use crate::limits::Limits;

type Entries = Vec<(u32, u32, Rational)>;

#[derive(Default)]
struct Parser {
    rule: String,
    states: usize,
    state_names: Vec<String>,
    symbols: Vec<String>,
    matrices: Vec<Matrix>,
    blocks: Vec<Block>,
    scale: Option<Rational>,
    original: Entries,
    rows: Entries,
    trace: Trace,
}

pub(crate) fn parse(verified: &[u8], limits: Limits) -> Result<Decomposition, Error> {
    let unexpected = || Error::new("malformed", "the verified certificate cannot be read back");
    let (mut parser, budget) = (Parser::default(), Budget::new(limits));
    for line in std::str::from_utf8(verified).map_err(|_| unexpected())?.lines() {
        if line.starts_with("done ") {
            budget.reserve(parser.states, 8)?;
        }
        parser.record(line).ok_or_else(unexpected)?;
    }
    let automaton = GeneralizedSemiautomaton {
        state_names: Some(parser.state_names).filter(|names| !names.is_empty()),
        symbols: Alphabet::new(parser.symbols)?,
        matrices: parser.matrices,
        limits,
    };
    Ok(Decomposition::new(parser.rule, automaton, parser.blocks))
}

impl Parser {
    fn record(&mut self, line: &str) -> Option<()> {
        let (record, rest) = line.split_once(' ')?;
        match record {
            "rule" => self.rule = rest.into(),
            "states" => self.states = rest.parse().ok()?,
            "state" => self.state_names.push(serde_json::from_str(rest).ok()?),
            "symbol" => self.symbols.push(serde_json::from_str(rest).ok()?),
            "original" => row(rest, &mut self.original)?,
            "scale" => self.scale = Some(Rational::from_literal(rest)),
            "row" => row(rest, &mut self.rows)?,
            "step" => {
                let (selection, emptied) = rest.split_once(" empties ").unwrap_or((rest, ""));
                let (coefficient, changes) = selection.split_once(' ').unwrap_or((selection, ""));
                let coefficient = &Rational::from_literal(coefficient);
                self.trace.push(Step { coefficient, changes: &pairs(changes)?, emptied: &pairs(emptied)? });
            }
            "done" => {
                let original = std::mem::take(&mut self.original);
                let original =
                    (!original.is_empty()).then(|| Matrix::from_units(self.states, Rational::ONE, original));
                self.blocks.push(Block { original, trace: std::mem::take(&mut self.trace) });
                self.matrices.push(Matrix::from_units(
                    self.states,
                    self.scale.take()?,
                    std::mem::take(&mut self.rows),
                ));
            }
            _ => {}
        }
        Some(())
    }
}

fn index(text: &str) -> Option<u32> {
    if text == "-" { Some(NOWHERE) } else { text.parse::<u32>().ok()?.checked_sub(1) }
}

fn pairs(text: &str) -> Option<Vec<(u32, u32)>> {
    let pair =
        |field: &str| field.split_once(':').and_then(|(row, column)| Some((index(row)?, index(column)?)));
    text.split_terminator(' ').map(pair).collect()
}

fn row(text: &str, entries: &mut Entries) -> Option<()> {
    let (row, fields) = text.split_once(' ')?;
    for field in fields.split(' ') {
        let (column, value) = field.split_once(':')?;
        entries.push((index(row)?, index(column)?, Rational::from_literal(value)));
    }
    Some(())
}
