//! The part of a decomposition that is shown, with each symbol's residuals.

use std::cell::Cell;

use super::capacity::{BYTES, Capacity, MATRIX_BYTES, TABLE_CELLS, bytes, original_bytes};
use super::choice::{self, Choice};
use super::decimal;
use super::factors::{self, Letter};
use super::residual::Residual;
use super::section::Section;
use super::window::Window;
use crate::certificate::Decomposition;
use crate::check::Verdict;
use crate::error::Error;

pub(super) struct Excerpt<'a> {
    pub decomposition: &'a Decomposition,
    pub verdict: &'a Verdict,
    pub capacity: &'static Capacity,
    pub window: Window,
    pub sections: Vec<Section<'a>>,
    /// The bytes that the steps of each section may take.
    pub share: usize,
    pub letters: Vec<Letter>,
    /// How many letters the whole certificate has.
    pub all_letters: usize,
    /// Whether numbers are written as decimals where that is exact.
    pub decimal: bool,
    /// Whether a name or a number has been written with a gap.
    pub shortened: Cell<bool>,
}

impl<'a> Excerpt<'a> {
    /// Without letters, and with steps that may still exceed their share.
    pub fn new(
        decomposition: &'a Decomposition,
        choice: &Choice,
        capacity: &'static Capacity,
    ) -> Result<Self, Error> {
        let (budget, verdict) = (decomposition.budget(), decomposition.verdict());
        let symbols = choice::symbols(decomposition, choice, capacity)?;
        let longest = symbols.iter().map(|&symbol| decomposition.trace(symbol).len()).max().unwrap_or(0);
        let window = choice::window(decomposition, &symbols, choice, capacity)?;
        let steps = choice::steps(longest, window.cells() * symbols.len(), choice, capacity)?;

        let (mut sections, mut spent) = (Vec::new(), 0);
        for symbol in symbols {
            let trace = decomposition.trace(symbol);
            let matrix = &decomposition.automaton().matrices[symbol];
            let mut section = Section {
                symbol,
                verdict: &verdict.symbols[symbol],
                matrix,
                original: decomposition.original(symbol),
                trace,
                letters: &[],
                steps: steps.start.min(trace.len())..steps.end.min(trace.len()),
                start: Residual::new(matrix, &window),
            };
            // Lotteries and schedules are shown with the matrix itself, and no residual.
            if !decomposition.axes().is_rectangular() {
                section.skip_to_start(&window, &budget)?;
            }
            let cost = bytes(&section.start.units) + original_bytes(section.original, &window);
            if !sections.is_empty() && spent + cost > MATRIX_BYTES {
                break;
            }
            spent += cost;
            sections.push(section);
        }
        let share = BYTES.saturating_sub(spent) / sections.len();
        let decimal = decimal::suits(sections.iter().map(|section| section.matrix));
        Ok(Self {
            decomposition,
            verdict,
            capacity,
            window,
            sections,
            share,
            letters: Vec::new(),
            all_letters: 0,
            decimal,
            shortened: Cell::new(false),
        })
    }

    /// Keeps the steps that fit, and finds their letters.
    pub fn with_letters(mut self) -> Result<Self, Error> {
        let (budget, window) = (self.decomposition.budget(), &self.window);
        let all_letters = self.decomposition.letters(&budget)?;
        let change_bytes = |&(_, target): &(u32, u32)| 6 + target.max(1).ilog10() as usize;
        for section in &mut self.sections {
            section.letters = &all_letters.of_steps[section.symbol];
            let changes =
                section.shown_steps().map(|step| window.within(step.changes).iter().map(change_bytes).sum());
            section.steps = section.steps_within(self.share, changes);
        }
        let most_letters = (TABLE_CELLS / (window.rows.len() + 4 * self.sections.len())).min(1000);
        self.letters = factors::letters(&self.sections, window, most_letters, &budget)?;
        self.all_letters = all_letters.count();
        Ok(self)
    }

    pub fn shows_whole_matrices(&self) -> bool {
        self.window.is_whole(self.decomposition.axes().size())
    }

    pub fn states(&self) -> usize {
        self.decomposition.automaton().states()
    }

    pub fn has_state_names(&self) -> bool {
        self.decomposition.axes().has_names()
    }
}
