//! The two factors, for the letters of the steps that are shown.

use std::collections::{BTreeMap, BTreeSet};

use super::section::Section;
use super::window::Window;
use crate::automaton::{Budget, Rational};
use crate::error::Error;

pub(super) struct Letter {
    /// Its place among all letters of the certificate.
    pub index: usize,
    /// The target of each of the window's rows.
    pub targets: Vec<u32>,
    /// γ(z|x) for each section's symbol, summed over all its steps, shown or not.
    pub weights: Vec<Rational>,
}

/// At most `most` letters, in order. Each symbol's early steps have the first claim.
pub(super) fn letters(
    sections: &[Section<'_>],
    window: &Window,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Letter>, Error> {
    let longest = sections.iter().map(|section| section.steps.len()).max().unwrap_or(0);
    let mut wanted = BTreeSet::new();
    let mut reach = 0;
    while reach < longest && wanted.len() < most {
        for section in sections.iter().filter(|section| reach < section.steps.len()) {
            if wanted.len() < most {
                wanted.insert(section.letters[section.steps.start + reach]);
            }
        }
        reach += 1;
    }

    let mut letters = BTreeMap::new();
    for section in sections {
        let mut residual = section.start.clone();
        for (step, &index) in section.shown_steps().zip(&section.letters[section.steps.clone()]).take(reach) {
            residual.select(step, window);
            if wanted.contains(&index) {
                let weights = vec![Rational::ZERO; sections.len()];
                letters.insert(index, Letter { index, targets: residual.targets.clone(), weights });
            }
        }
    }
    for (place, section) in sections.iter().enumerate() {
        for (step, letter) in section.trace.steps().zip(section.letters) {
            if let Some(letter) = letters.get_mut(letter) {
                letter.weights[place] += &step.coefficient.over(section.matrix.scale());
                budget.admit(&letter.weights[place])?;
            }
        }
    }
    Ok(letters.into_values().collect())
}
