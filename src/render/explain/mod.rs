//! A verified decomposition for people to read: in a terminal, a paper, a diagram or a browser.

mod capacity;
mod choice;
mod decimal;
mod dot;
mod excerpt;
mod factors;
mod latex;
mod page;
mod rectangle;
mod residual;
mod section;
mod tex;
mod text;
mod window;
mod wording;

use std::ops::Range;

use self::choice::Choice;
use self::excerpt::Excerpt;
use self::rectangle::allocation::Allocation;
use self::text::Terminal;
use super::printout::Printout;
use crate::certificate::Decomposition;
use crate::error::Error;

/// Where an explanation is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// A terminal.
    #[default]
    Text,
    /// A document for pdflatex.
    Latex,
    /// Diagrams for Graphviz.
    Dot,
    /// One interactive page that needs no network.
    Html,
}

/// What [`Decomposition::explain`] shows. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explaining {
    /// The form to write.
    pub to: Medium,
    /// The symbols to show, or none for as many as fit.
    pub symbols: Vec<String>,
    /// The steps of each symbol to show, from 0.
    pub steps: Option<Range<usize>>,
    /// The rows to show, from 0.
    pub states: Option<Range<usize>>,
    /// The columns that text may fill.
    pub width: usize,
    /// Whether text has a terminal's colours.
    pub colour: bool,
}

impl Default for Explaining {
    fn default() -> Self {
        Self { to: Medium::Text, symbols: Vec::new(), steps: None, states: None, width: 110, colour: false }
    }
}

impl Decomposition {
    /// Shows as many of the steps as stay legible, and says what it leaves out. The steps of a lottery are its
    /// assignments, and those of a schedule its matchings. Fails on a symbol, a step or a row that does not exist.
    ///
    /// ```
    /// use semidet::{Decomposition, Explaining, Input, Limits, Options, Settings};
    ///
    /// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
    /// let (found, mut text) = (Decomposition::new(&input, Limits::default(), &Settings::default())?, Vec::new());
    /// found.explain(&Explaining::default())?.write(&mut text)?;
    /// assert!(String::from_utf8(text)?.contains("2 permutations. That is optimal"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&self, how: &Explaining) -> Result<Printout<'_>, Error> {
        let choice =
            Choice { symbols: how.symbols.clone(), steps: how.steps.clone(), states: how.states.clone() };
        let (to, terminal) = (how.to, Terminal { width: how.width, colour: how.colour });
        let is_rectangular = self.axes().is_rectangular();
        let capacity = match to {
            Medium::Text => &text::CAPACITY,
            Medium::Latex => &latex::CAPACITY,
            Medium::Dot if is_rectangular => &rectangle::dot::CAPACITY,
            Medium::Dot => &dot::CAPACITY,
            Medium::Html if is_rectangular => &rectangle::page::CAPACITY,
            Medium::Html => &page::CAPACITY,
        };
        let excerpt = Excerpt::new(self, &choice, capacity)?;
        if is_rectangular {
            let mut allocation = Allocation::new(excerpt);
            match to {
                Medium::Html => allocation.fit_page(),
                _ => allocation.fit_listings(),
            }
            return Ok(Printout::new(move |out| match to {
                Medium::Text => rectangle::text::write(out, &allocation, terminal),
                Medium::Latex => rectangle::latex::write(out, &allocation),
                Medium::Dot => rectangle::dot::write(out, &allocation),
                Medium::Html => rectangle::page::write(out, &allocation),
            }));
        }
        let excerpt = excerpt.with_letters()?;
        Ok(Printout::new(move |out| match to {
            Medium::Text => text::write(out, &excerpt, terminal),
            Medium::Latex => latex::write(out, &excerpt),
            Medium::Dot => dot::write(out, &excerpt),
            Medium::Html => page::write(out, &excerpt),
        }))
    }
}
