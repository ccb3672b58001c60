//! The steps of one symbol, kept in memory.

use super::Step;
use crate::automaton::Rational;
use crate::error::Error;

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    coefficients: Vec<Rational>,
    /// Each step's changes, then its emptied entries.
    entries: Vec<(u32, u32)>,
    /// Where those two lists end.
    ends: Vec<(usize, usize)>,
}

impl Trace {
    pub fn push(&mut self, step: Step<'_>) {
        self.coefficients.push(step.coefficient.clone());
        self.entries.extend(step.changes);
        let middle = self.entries.len();
        self.entries.extend(step.emptied);
        self.ends.push((middle, self.entries.len()));
    }

    /// Keeps the steps that a rule hands on.
    pub fn sink(&mut self) -> impl FnMut(Step<'_>) -> Result<(), Error> {
        |step| {
            self.push(step);
            Ok(())
        }
    }

    pub fn step(&self, index: usize) -> Step<'_> {
        let (start, (middle, end)) =
            (index.checked_sub(1).map_or(0, |before| self.ends[before].1), self.ends[index]);
        Step {
            coefficient: &self.coefficients[index],
            changes: &self.entries[start..middle],
            emptied: &self.entries[middle..end],
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        (0..self.len()).map(|index| self.step(index))
    }
}
