//! One symbol's shown terms, within some rows.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::automaton::{Rational, narrow};
use crate::decompose::Step;
use crate::render::explain::section::Section;

/// A row and a column.
pub(super) type Pair = (u32, u32);

pub(super) struct Term<'a> {
    /// From 1.
    pub number: usize,
    pub weight: Rational,
    /// The weights of all earlier terms together, which in a schedule is the time at which this one starts.
    pub start: &'a Rational,
    pairs: &'a BTreeSet<Pair>,
}

impl Term<'_> {
    pub fn columns(&self, row: u32) -> impl Iterator<Item = u32> {
        self.pairs.range((row, 0)..=(row, u32::MAX)).map(|pair| pair.1)
    }
}

/// For each shown term, the pairs of these rows that enter or leave with it. All pairs of the first one enter.
pub(super) fn changes<'a>(
    section: &'a Section<'_>,
    rows: &Range<u32>,
) -> impl Iterator<Item = Vec<Pair>> + use<'a> {
    let matrix = section.matrix;
    let pairs_of = |row| matrix.columns()[matrix.span(row)].iter().map(move |&column| (row, column));
    let pairs: Vec<Pair> = rows.clone().flat_map(pairs_of).collect();
    // The steps name positions in the matrix, and those of consecutive rows are consecutive.
    let first = narrow(matrix.span(rows.start).start);
    let of_step = move |step: Step<'_>| {
        let changes = &step.changes[step.changes.partition_point(|&(position, _)| position < first)..];
        changes
            .iter()
            .map_while(|&(position, _)| pairs.get((position - first) as usize).copied())
            .collect::<Vec<_>>()
    };
    let mut opening = BTreeSet::new();
    section.trace.steps().take(section.steps.start + 1).for_each(|step| toggle(&mut opening, of_step(step)));
    let later = section.steps.clone().skip(1).map(move |index| of_step(section.trace.step(index)));
    std::iter::once(Vec::from_iter(opening)).chain(later).take(section.steps.len())
}

/// Visits the shown terms in order, until one visit fails.
pub(super) fn visit<E>(
    section: &Section<'_>,
    rows: &Range<u32>,
    mut visitor: impl FnMut(Term<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let scale = section.matrix.scale();
    let (mut pairs, mut start) = (BTreeSet::new(), units_before(section, section.steps.start).over(scale));
    for (index, changed) in section.steps.clone().zip(changes(section, rows)) {
        toggle(&mut pairs, changed);
        let weight = section.trace.step(index).coefficient.over(scale);
        let end = &start + &weight;
        visitor(Term { number: index + 1, weight, start: &start, pairs: &pairs })?;
        start = end;
    }
    Ok(())
}

/// The weights of the first terms together, in units of the scale. The checker has formed this sum within the limits.
pub(super) fn units_before(section: &Section<'_>, step: usize) -> Rational {
    section.trace.steps().take(step).fold(Rational::ZERO, |sum, step| &sum + step.coefficient)
}

fn toggle(pairs: &mut BTreeSet<Pair>, changed: Vec<Pair>) {
    for pair in changed {
        if !pairs.remove(&pair) {
            pairs.insert(pair);
        }
    }
}
