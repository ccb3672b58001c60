//! The matrices that `word` and `product` give, as text or JSON.

use std::io::Write;

use super::printout::Printout;
use super::{json, text};
use crate::advice::Advice;
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;
use crate::escape;

/// Some matrices, with what the reader of their JSON must know about them.
pub(crate) struct Products<'a> {
    pub automaton: &'a GeneralizedSemiautomaton,
    /// How far a repair has moved them.
    pub deviation: Option<String>,
    /// What was guessed in reading them.
    pub notes: &'a [Advice],
    pub json: bool,
}

impl<'a> Products<'a> {
    /// One word's matrix, and perhaps γ with how its arguments were spelled.
    pub fn word(self, matrix: Matrix, gamma: Option<(String, Rational)>) -> Result<Printout<'a>, Error> {
        let (axes, budget) = (self.automaton.axes(), Budget::new(self.automaton.limits));
        if self.json {
            json::admit_matrices(axes, 1, &budget)?;
            return Ok(Printout::new(move |out| {
                self.open(out, "matrix")?;
                json::matrix(out, &matrix)?;
                gamma.map(|(_, gamma)| write!(out, ", \"gamma\": \"{gamma}\"")).transpose()?;
                writeln!(out, "}}")
            }));
        }
        budget.spend(text::naming_work(axes, matrix.units().len() as u64))?;
        Ok(Printout::new(move |out| {
            text::matrix(out, &matrix, axes)?;
            gamma
                .iter()
                .try_for_each(|(arguments, gamma)| writeln!(out, "γ({}) = {gamma}", escape::text(arguments)))
        }))
    }

    /// Each symbol's matrix.
    pub fn all(self) -> Result<Printout<'a>, Error> {
        let (automaton, axes) = (self.automaton, self.automaton.axes());
        if !self.json {
            return Ok(Printout::new(move |out| {
                automaton.matrices().try_for_each(|(symbol, matrix)| {
                    writeln!(out, "{}:", escape::text(symbol))?;
                    text::matrix(out, matrix, axes)
                })
            }));
        }
        json::admit_matrices(axes, automaton.matrices.len(), &Budget::new(automaton.limits))?;
        Ok(Printout::new(move |out| {
            self.open(out, "matrices")?;
            write!(out, "{{")?;
            json::separated(out, ",", automaton.matrices(), |out, (symbol, matrix)| {
                write!(out, "\n  {}: ", json::string(symbol))?;
                json::matrix(out, matrix)
            })?;
            writeln!(out, "\n}}}}")
        }))
    }

    fn open(&self, out: &mut dyn Write, key: &str) -> std::io::Result<()> {
        let heading = json::heading(self.automaton.axes(), self.deviation.as_deref());
        json::open(out, heading.into_iter().chain(json::notes(self.notes)))?;
        write!(out, "\"{key}\": ")
    }
}
