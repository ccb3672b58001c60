//! The part of a decomposition that is shown, with each symbol's residuals.

use std::cell::Cell;
use std::ops::Range;

use super::choice::{self, Choice};
use super::decimal;
use super::factors::{self, Letter};
use super::residual::Residual;
use super::room::{BYTES, MATRIX_BYTES, Room, TABLE_CELLS, bytes, original_bytes};
use super::window::Window;
use crate::automaton::{Budget, Matrix, Rational};
use crate::certificate::Decomposition;
use crate::check::{SymbolVerdict, Verdict};
use crate::decompose::{Step, Trace};
use crate::error::Error;

pub(super) struct Excerpt<'a> {
    pub decomposition: &'a Decomposition,
    pub verdict: &'a Verdict,
    pub room: &'static Room,
    pub window: Window,
    pub sections: Vec<Section<'a>>,
    pub letters: Vec<Letter>,
    /// How many letters the whole certificate has.
    pub all_letters: usize,
    /// Whether numbers are written as decimals where that is exact.
    pub decimal: bool,
    /// Whether a name or a number has been written with a gap.
    pub shortened: Cell<bool>,
}

/// One symbol.
pub(super) struct Section<'a> {
    pub symbol: usize,
    pub verdict: &'a SymbolVerdict,
    pub matrix: &'a Matrix,
    pub original: Option<&'a Matrix>,
    pub trace: &'a Trace,
    /// The letter of each step, shown or not.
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

impl<'a> Excerpt<'a> {
    pub fn new(
        decomposition: &'a Decomposition,
        verdict: &'a Verdict,
        choice: &Choice,
        room: &'static Room,
    ) -> Result<Self, Error> {
        let (budget, all_letters) = (decomposition.automaton.budget(), decomposition.letters()?);
        let symbols = choice::symbols(decomposition, choice, room)?;
        let longest = symbols.iter().map(|&symbol| all_letters.of_steps[symbol].len()).max().unwrap_or(0);
        let window = choice::window(decomposition, &symbols, choice, room)?;
        let steps = choice::steps(longest, window.cells() * symbols.len(), choice, room)?;

        let (mut sections, mut spent) = (Vec::new(), 0);
        for symbol in symbols {
            let (block, letters) = (&decomposition.blocks[symbol], &all_letters.of_steps[symbol]);
            let matrix = &decomposition.automaton.matrices[symbol];
            let mut section = Section {
                symbol,
                verdict: &verdict.symbols[symbol],
                matrix,
                original: block.original.as_ref(),
                trace: &block.trace,
                letters,
                steps: steps.start.min(letters.len())..steps.end.min(letters.len()),
                start: Residual::new(matrix, &window),
            };
            section.skip_to_start(&window, &budget)?;
            let cost = bytes(&section.start.units) + original_bytes(section.original, &window);
            if !sections.is_empty() && spent + cost > MATRIX_BYTES {
                break;
            }
            spent += cost;
            sections.push(section);
        }
        let share = BYTES.saturating_sub(spent) / sections.len();
        sections.iter_mut().for_each(|section| section.keep_within(share, &window));

        let most_letters = (TABLE_CELLS / (window.rows.len() + 4 * sections.len())).min(1000);
        let letters = factors::letters(&sections, &window, most_letters, &budget)?;
        let decimal = decimal::suits(sections.iter().map(|section| section.matrix));
        let (all_letters, shortened) = (all_letters.count(), Cell::new(false));
        Ok(Self { decomposition, verdict, room, window, sections, letters, all_letters, decimal, shortened })
    }

    pub fn states(&self) -> usize {
        self.decomposition.automaton.states()
    }

    pub fn has_state_names(&self) -> bool {
        self.decomposition.automaton.state_names.is_some()
    }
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
        self.steps.end < self.letters.len()
    }

    /// The common denominator that is written once, beside a matrix too large for fractions.
    pub fn denominator(&self) -> Option<&Rational> {
        let scale = self.matrix.scale();
        (self.matrix.states() > 4
            && *scale != Rational::ONE
            && self.start.units.iter().all(Rational::is_whole))
        .then_some(scale)
    }

    fn skip_to_start(&mut self, window: &Window, budget: &Budget) -> Result<(), Error> {
        for step in self.trace.steps().take(self.steps.start) {
            budget.spend(window.rows.len() as u64 * (step.coefficient.bits() / 64 + 1))?;
            self.start.select(step, window);
            self.start.subtract(step);
        }
        Ok(())
    }

    /// Drops the steps that do not fit, but never the first.
    fn keep_within(&mut self, share: usize, window: &Window) {
        let mut spent = 0;
        let fits = |step: &Step<'_>| {
            let fitted = spent <= share;
            let changes = window.within(step.changes).iter().map(|&(_, target)| 6 + target.max(1).ilog10());
            spent += bytes([step.coefficient]) + 3 + changes.sum::<u32>() as usize;
            fitted
        };
        self.steps.end = self.steps.start + self.shown_steps().take_while(fits).count();
    }
}
