//! Terms that are held whole, and their replay as steps.

use super::step::{Sink, Step};
use crate::automaton::{Budget, Map, Matrix, NOWHERE, Rational, narrow};
use crate::error::Error;

/// A coefficient, in units of the matrix's scale, and the entries that it is subtracted from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub coefficient: Rational,
    /// Positions among the matrix's nonzero entries, ascending.
    pub positions: Vec<u32>,
}

impl Term {
    pub(super) fn times(self, factor: &Rational) -> Self {
        Self { coefficient: &self.coefficient * factor, ..self }
    }

    /// `None` if one of the ascending entries is zero in the matrix.
    pub fn of_entries(
        coefficient: Rational,
        entries: impl IntoIterator<Item = (u32, u32)>,
        matrix: &Matrix,
    ) -> Option<Self> {
        let positions = entries.into_iter().map(|(row, column)| matrix.position(row, column).map(narrow));
        Some(Self { coefficient, positions: positions.collect::<Option<_>>()? })
    }

    /// For a term of at most one entry in a row. `rows` has the row of each position.
    pub(super) fn map(&self, matrix: &Matrix, rows: &[u32]) -> Map {
        let mut targets = vec![NOWHERE; matrix.states()];
        self.positions
            .iter()
            .for_each(|&at| targets[rows[at as usize] as usize] = matrix.columns()[at as usize]);
        Map::from_targets(targets)
    }
}

/// Whether all maps with a weight are permutations.
pub(super) fn are_permutations(terms: &[Term], matrix: &Matrix) -> bool {
    let mut last_user = vec![usize::MAX; matrix.width()];
    terms
        .iter()
        .enumerate()
        .filter(|(_, term)| !term.coefficient.is_zero() && !term.positions.is_empty())
        .all(|(index, term)| {
            let is_new = |&at: &u32| {
                std::mem::replace(&mut last_user[matrix.columns()[at as usize] as usize], index) != index
            };
            term.positions.len() == matrix.states() && term.positions.iter().all(is_new)
        })
}

/// Hands on maps that add up to the matrix. Those that add nothing are left out.
pub(super) fn map_steps(
    matrix: &Matrix,
    terms: &[Term],
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let (mut residual, mut selected) =
        (matrix.units().to_vec(), Map::from_targets(vec![NOWHERE; matrix.states()]));
    let (rows, mut changes, mut emptied) = (matrix.rows_by_position(), Vec::new(), Vec::new());
    for term in terms.iter().filter(|term| !term.coefficient.is_zero() && !term.positions.is_empty()) {
        let map = term.map(matrix, &rows);
        changes.clear();
        changes.extend(
            (0..).zip(map.raw().iter().copied()).filter(|&(row, to)| selected.raw()[row as usize] != to),
        );
        selected = map;
        emptied.clear();
        for position in term.positions.iter().map(|&position| position as usize) {
            residual[position] -= &term.coefficient;
            budget.admit_sum(&residual[position])?;
            if residual[position].is_zero() {
                emptied.push((rows[position], matrix.columns()[position]));
            }
        }
        sink(Step { coefficient: &term.coefficient, changes: &changes, emptied: &emptied })?;
    }
    Ok(())
}

/// Hands on the terms of a lottery or a schedule. An empty term stays, since it has a share of the total.
pub(super) fn set_steps(matrix: &Matrix, terms: &[Term], sink: Sink<'_>) -> Result<(), Error> {
    let (mut before, mut changes): (&[u32], _) = (&[], Vec::new());
    for Term { coefficient, positions } in terms.iter().filter(|term| !term.coefficient.is_zero()) {
        changes.clear();
        changes
            .extend(before.iter().filter(|at| positions.binary_search(at).is_err()).map(|&at| (at, NOWHERE)));
        let added = positions.iter().filter(|at| before.binary_search(at).is_err());
        changes.extend(added.map(|&at| (at, matrix.columns()[at as usize])));
        changes.sort_unstable();
        before = positions;
        sink(Step { coefficient, changes: &changes, emptied: &[] })?;
    }
    Ok(())
}

/// Collects a rule's steps as whole terms. `of_sets` says that they are those of a lottery or a schedule.
pub(super) fn collect(
    matrix: &Matrix,
    of_sets: bool,
    budget: &Budget,
    rule: impl FnOnce(Sink<'_>) -> Result<(), Error>,
) -> Result<Vec<Term>, Error> {
    let (mut slots, mut terms) =
        (vec![NOWHERE; if of_sets { matrix.units().len() } else { matrix.states() }], Vec::new());
    rule(&mut |step| {
        for &(slot, column) in step.changes {
            slots[slot as usize] = match column {
                NOWHERE => NOWHERE,
                _ if of_sets => slot,
                _ => matrix.position(slot, column).map_or(NOWHERE, narrow),
            };
        }
        let positions: Vec<u32> = slots.iter().copied().filter(|&position| position != NOWHERE).collect();
        budget.spend(slots.len() as u64).and(budget.reserve(positions.len(), 4))?;
        terms.push(Term { coefficient: step.coefficient.clone(), positions });
        Ok(())
    })?;
    Ok(terms)
}

/// The kind of map that all terms of a decomposition are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Permutation,
    Total,
    Partial,
}
