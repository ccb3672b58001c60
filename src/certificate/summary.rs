//! What the `done` record says about the steps.

use std::sync::atomic::Ordering::Relaxed;

use crate::automaton::{Budget, Matrix, NOWHERE, Rational};
use crate::decompose::Step;
use crate::error::Error;

/// Progress is reported, and a cancelled job ends, after this many steps.
const STEPS_PER_REPORT: u64 = 1024;

pub(super) struct Summary<'a> {
    pub terms: u64,
    pub total: Rational,
    /// For the steps of a lottery or a schedule, which name positions and not rows.
    pub rows_by_position: Option<Vec<u32>>,
    matrix: &'a Matrix,
    /// For the steps of maps, each row's target.
    selected: Vec<u32>,
    /// For the rows and for the columns: how many entries each has in the present term.
    counts: [Vec<u32>; 2],
    /// How many of them have any, and the fewest that did in any term.
    used: [usize; 2],
    fewest: [usize; 2],
    /// The entries of the present term, and whether any term had more of them than rows in use.
    entries: usize,
    is_relation: bool,
    unreported: u64,
}

impl<'a> Summary<'a> {
    pub fn new(matrix: &'a Matrix, of_sets: bool) -> Self {
        Self {
            terms: 0,
            total: Rational::ZERO,
            rows_by_position: of_sets.then(|| matrix.rows_by_position()),
            matrix,
            selected: vec![NOWHERE; if of_sets { 0 } else { matrix.states() }],
            counts: [vec![0; if of_sets { matrix.states() } else { 0 }], vec![0; matrix.width()]],
            used: [0; 2],
            fewest: matrix.size(),
            entries: 0,
            is_relation: false,
            unreported: 0,
        }
    }

    pub fn add(&mut self, step: Step<'_>, budget: &Budget) -> Result<(), Error> {
        for &(slot, column) in step.changes {
            if let Some(row) = self.rows_by_position.as_ref().map(|rows| rows[slot as usize]) {
                self.count(0, row, column != NOWHERE);
                self.count(1, self.matrix.columns()[slot as usize], column != NOWHERE);
                continue;
            }
            let before = std::mem::replace(&mut self.selected[slot as usize], column);
            for (column, added) in [(before, false), (column, true)] {
                if column != NOWHERE {
                    self.count(1, column, added);
                }
            }
            self.used[0] = self.entries;
        }
        self.fewest = [0, 1].map(|side| self.fewest[side].min(self.used[side]));
        self.is_relation |= self.entries > self.used[0];
        self.terms += 1;
        self.unreported += step.emptied.len().max(1) as u64;
        if self.terms.is_multiple_of(STEPS_PER_REPORT) {
            budget.progress.0.done.fetch_add(std::mem::take(&mut self.unreported), Relaxed);
            budget.spend(0)?;
        }
        budget.add(&mut self.total, step.coefficient)
    }

    #[inline]
    fn count(&mut self, side: usize, line: u32, added: bool) {
        let count = &mut self.counts[side][line as usize];
        if added {
            self.used[side] += usize::from(*count == 0);
            (*count, self.entries) = (*count + 1, self.entries + side);
        } else {
            (*count, self.entries) = (*count - 1, self.entries - side);
            self.used[side] -= usize::from(*count == 0);
        }
    }

    pub fn kind(&self) -> &'static str {
        let [rows, columns] = self.matrix.size();
        match () {
            () if self.is_relation => "relation",
            () if self.fewest[0] < rows => "semideterministic",
            () if self.fewest[1] == rows && rows == columns => "permutation",
            () => "deterministic",
        }
    }
}
