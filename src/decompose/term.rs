//! Terms with whole maps, and their replay as steps.

use super::{Sink, Step};
use crate::automaton::{Budget, Map, Matrix, NOWHERE, Rational};
use crate::error::Error;

/// A coefficient, in units of the matrix's scale, and a map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub coefficient: Rational,
    pub map: Map,
}

impl Term {
    pub fn times(self, factor: &Rational) -> Self {
        Self { coefficient: &self.coefficient * factor, map: self.map }
    }
}

/// Hands on terms that add up to the matrix. Those that add nothing are left out.
pub(super) fn steps(matrix: &Matrix, terms: &[Term], budget: &Budget, sink: Sink<'_>) -> Result<(), Error> {
    let (mut residual, mut selected) = (matrix.units().to_vec(), vec![NOWHERE; matrix.states()]);
    let (mut changes, mut emptied) = (Vec::new(), Vec::new());
    for Term { coefficient, map } in terms {
        if coefficient.is_zero() || map.entries().next().is_none() {
            continue;
        }
        changes.clear();
        changes
            .extend((0..).zip(map.raw().iter().copied()).filter(|&(row, to)| selected[row as usize] != to));
        selected.copy_from_slice(map.raw());
        emptied.clear();
        // An entry outside the matrix is still written, for the checker to name.
        for (row, column) in map.entries() {
            let Some(position) = matrix.position(row, column) else { continue };
            residual[position] -= coefficient;
            if !residual[position].is_whole() {
                budget.admit(&residual[position])?;
            }
            if residual[position].is_zero() {
                emptied.push((row, column));
            }
        }
        sink(Step { coefficient, changes: &changes, emptied: &emptied })?;
    }
    Ok(())
}
