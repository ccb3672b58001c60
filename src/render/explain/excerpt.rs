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
    pub letters: Vec<Letter>,
    /// How many letters the whole certificate has.
    pub all_letters: usize,
    /// Whether numbers are written as decimals where that is exact.
    pub decimal: bool,
    /// Whether a name or a number has been written with a gap.
    pub shortened: Cell<bool>,
}

impl<'a> Excerpt<'a> {
    pub fn new(
        decomposition: &'a Decomposition,
        choice: &Choice,
        capacity: &'static Capacity,
    ) -> Result<Self, Error> {
        let (budget, verdict) = (decomposition.budget(), decomposition.verdict());
        let all_letters = decomposition.letters(&budget)?;
        let symbols = choice::symbols(decomposition, choice, capacity)?;
        let longest = symbols.iter().map(|&symbol| all_letters.of_steps[symbol].len()).max().unwrap_or(0);
        let window = choice::window(decomposition, &symbols, choice, capacity)?;
        let steps = choice::steps(longest, window.cells() * symbols.len(), choice, capacity)?;

        let (mut sections, mut spent) = (Vec::new(), 0);
        for symbol in symbols {
            let letters = &all_letters.of_steps[symbol];
            let matrix = &decomposition.automaton().matrices[symbol];
            let mut section = Section {
                symbol,
                verdict: &verdict.symbols[symbol],
                matrix,
                original: decomposition.original(symbol),
                trace: decomposition.trace(symbol),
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
        Ok(Self {
            decomposition,
            verdict,
            capacity,
            window,
            sections,
            letters,
            all_letters,
            decimal,
            shortened,
        })
    }

    pub fn states(&self) -> usize {
        self.decomposition.automaton().states()
    }

    pub fn has_state_names(&self) -> bool {
        self.decomposition.axes().has_names()
    }
}
