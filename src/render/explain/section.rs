//! One symbol's shown steps, with the residual before each.

use std::ops::Range;

use super::capacity::bytes;
use super::residual::Residual;
use super::window::Window;
use crate::automaton::{Budget, Matrix, Rational};
use crate::check::SymbolVerdict;
use crate::decompose::{Step, Trace};
use crate::error::Error;

/// One symbol.
pub(super) struct Section<'a> {
    pub symbol: usize,
    pub verdict: &'a SymbolVerdict,
    pub matrix: &'a Matrix,
    pub original: Option<&'a Matrix>,
    pub trace: &'a Trace,
    /// The letter of each step, shown or not. Lotteries and schedules are shown without letters.
    pub letters: &'a [usize],
    pub steps: Range<usize>,
    /// Before the first of `steps`.
    pub start: Residual,
}

/// A step, and the residual that it is about to subtract from.
pub(super) struct Frame {
    /// From 1.
    pub number: usize,
    pub coefficient: Rational,
    pub letter: usize,
    pub residual: Residual,
}

impl Section<'_> {
    pub fn shown_steps(&self) -> impl Iterator<Item = Step<'_>> {
        self.trace.steps().take(self.steps.end).skip(self.steps.start)
    }

    pub fn frames(&self, window: &Window) -> impl Iterator<Item = Frame> {
        let mut residual = self.start.clone();
        self.steps.clone().zip(self.shown_steps()).map(move |(index, step)| {
            residual.select(step, window);
            let coefficient = step.coefficient.over(self.matrix.scale());
            let frame = Frame {
                number: index + 1,
                coefficient,
                letter: self.letters[index],
                residual: residual.clone(),
            };
            residual.subtract(step);
            frame
        })
    }

    /// What the last shown step leaves.
    pub fn remainder(&self, window: &Window) -> Residual {
        let mut residual = self.start.clone();
        for step in self.shown_steps() {
            residual.select(step, window);
            residual.subtract(step);
        }
        residual.deselect();
        residual
    }

    pub fn has_later_steps(&self) -> bool {
        self.steps.end < self.trace.len()
    }

    /// The common denominator that is written once, beside a matrix too large for fractions.
    pub fn denominator(&self) -> Option<&Rational> {
        let scale = self.matrix.scale();
        (self.matrix.states() > 4
            && *scale != Rational::ONE
            && self.start.units.iter().all(Rational::is_whole))
        .then_some(scale)
    }

    pub fn skip_to_start(&mut self, window: &Window, budget: &Budget) -> Result<(), Error> {
        for step in self.trace.steps().take(self.steps.start) {
            budget.spend(window.rows.len() as u64 * (step.coefficient.bits() / 64 + 1))?;
            self.start.select(step, window);
            self.start.subtract(step);
        }
        Ok(())
    }

    /// The shown steps that fit, but at least the first. `changes` has the bytes that each one's changes take.
    pub fn steps_within(&self, share: usize, changes: impl Iterator<Item = usize>) -> Range<usize> {
        let mut spent = 0;
        let fits = |(step, changes): &(Step<'_>, usize)| {
            let fitted = spent <= share;
            spent += bytes([step.coefficient]) + 3 + changes;
            fitted
        };
        self.steps.start..self.steps.start + self.shown_steps().zip(changes).take_while(fits).count()
    }
}
