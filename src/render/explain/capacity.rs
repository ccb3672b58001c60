//! How much each form can show, and what numbers take of it.

use super::decimal;
use super::window::Window;
use crate::automaton::{Matrix, Rational};

/// The bytes that all numbers of an excerpt may take, which keeps a page below 5 MB.
pub(super) const BYTES: usize = 4_300_000;
/// The part of them that the matrices may take, ahead of the steps.
pub(super) const MATRIX_BYTES: usize = 2_800_000;
/// What surrounds a number in a page's data.
const OVERHEAD: usize = 12;
/// The cells of the two factors' tables.
pub(super) const TABLE_CELLS: usize = 60_000;

/// How much is shown unasked, and how much on request.
pub(super) struct Allowance {
    pub usual: usize,
    pub most: usize,
}

impl Allowance {
    pub const ANY: Self = Self { usual: usize::MAX, most: usize::MAX };
}

/// What a form can show and stay legible.
pub(super) struct Capacity {
    pub symbols: Allowance,
    pub states: Allowance,
    /// For each symbol.
    pub steps: Allowance,
    /// Of all residuals together.
    pub cells: Allowance,
    /// Unasked, the arrows of a state diagram and the weights on them, together.
    pub marks: Option<usize>,
    /// The columns that a name may take, and those that each character takes.
    pub name: usize,
    pub width: fn(char) -> usize,
}

/// An upper estimate of what the nonzero numbers take in decimal, each with its place.
pub(super) fn bytes<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> usize {
    let size = |number: &Rational| {
        let digits = usize::try_from(number.bits() * 302 / 1000 + 1).unwrap_or(BYTES);
        OVERHEAD + if number.is_whole() { digits } else { 2 * digits }
    };
    numbers.into_iter().filter(|number| !number.is_zero()).map(size).sum()
}

pub(super) fn original_bytes(original: Option<&Matrix>, window: &Window) -> usize {
    let entries = original.into_iter().flat_map(|original| window.cut(original));
    entries.filter(|entry| !entry.is_zero()).map(|entry| OVERHEAD + decimal::or_fraction(&entry).len()).sum()
}
