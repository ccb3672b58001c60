//! One matrix to be decomposed, and the kind of terms that it is to have.

use crate::automaton::{Map, Matrix, NOWHERE, Rational};
use crate::decompose::amount::machine_integers;
use crate::decompose::term::{Kind, Term};

/// A coefficient and a map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct MapTerm {
    pub coefficient: Rational,
    pub map: Map,
}

impl MapTerm {
    pub fn times(self, factor: &Rational) -> Self {
        Self { coefficient: &self.coefficient * factor, ..self }
    }
}

/// The same terms, given by their positions in the matrix.
pub(super) fn placed(terms: &[MapTerm], matrix: &Matrix) -> Vec<Term> {
    terms
        .iter()
        .filter_map(|term| Term::of_entries(term.coefficient.clone(), term.map.entries(), matrix))
        .collect()
}

/// The weights that select one entry, as bits.
pub(super) type Subset = u128;

pub(super) struct Problem<'a> {
    /// Its units are whole numbers with no common factor.
    pub matrix: &'a Matrix,
    pub kind: Kind,
    /// The sum of each row, unless the kind is partial.
    pub total: Option<Rational>,
}

impl Problem<'_> {
    /// The units, if all fit a machine integer.
    pub fn machine_values(&self) -> Option<Vec<u64>> {
        machine_integers(self.matrix.units())
    }

    /// The distinct values, ascending, each with the number of entries that have it.
    pub fn census(&self) -> Vec<(Rational, usize)> {
        let mut values: Vec<&Rational> = self.matrix.units().iter().collect();
        values.sort_unstable();
        values.chunk_by(|a, b| a == b).map(|run| (run[0].clone(), run.len())).collect()
    }

    /// The terms in which each entry is selected by its subset of the weights.
    pub fn terms(&self, weights: &[Rational], subsets: &[Subset]) -> Vec<MapTerm> {
        let term = |(index, weight): (usize, &Rational)| {
            let mut targets = vec![NOWHERE; self.matrix.states()];
            let selected = self.matrix.cells().zip(subsets).filter(|&(_, subset)| subset >> index & 1 == 1);
            selected.for_each(|((row, column, _), _)| targets[row as usize] = column);
            MapTerm { coefficient: weight.clone(), map: Map::from_targets(targets) }
        };
        weights.iter().enumerate().map(term).filter(|term| term.map.entries().next().is_some()).collect()
    }
}
