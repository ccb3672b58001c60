//! Other weights for the same maps: exact ones in place of rounded ones, and fewer nonzero ones.

mod basis;
mod peel;

use std::cmp::Reverse;

use indexmap::IndexMap;

use self::basis::Basis;
use self::peel::peel;
use super::Term;
use crate::automaton::{Budget, Map, Matrix, Rational};
use crate::error::Error;

/// One equation for each nonzero entry, and one unknown for each term.
struct System {
    /// The equations in which each term appears.
    supports: Vec<Vec<usize>>,
    weights: Vec<Rational>,
    /// What each equation still lacks from the open terms.
    targets: Vec<Rational>,
    /// The terms whose weights the equations do not force one by one, heaviest first.
    open: Vec<usize>,
}

impl System {
    fn new(matrix: &Matrix, terms: &[Term], budget: &Budget) -> Result<Self, Error> {
        budget.reserve(terms.len(), 16 * matrix.states())?;
        // A map that leaves the nonzero entries can only have weight 0.
        let support =
            |term: &Term| term.map.entries().map(|(row, column)| matrix.position(row, column)).collect();
        let supports: Vec<Vec<usize>> = terms.iter().map(support).map(Option::unwrap_or_default).collect();
        let weight = |(term, support): (&Term, &Vec<usize>)| {
            if support.is_empty() { Rational::ZERO } else { term.coefficient.clone() }
        };
        let weights = terms.iter().zip(&supports).map(weight).collect();
        let mut system = Self { supports, weights, targets: matrix.units().to_vec(), open: Vec::new() };
        peel(&mut system, budget)?;
        system.open.sort_by_key(|&term| Reverse(system.weights[term].clone()));
        Ok(system)
    }

    fn into_terms(self, terms: Vec<Term>) -> Vec<Term> {
        let weighted = terms.into_iter().zip(self.weights).filter(|(_, weight)| !weight.is_zero());
        weighted.map(|(term, coefficient)| Term { coefficient, map: term.map }).collect()
    }

    /// Adds `amount` to one term's weight, and makes up for it among the members of the basis.
    fn shift(&mut self, basis: &Basis, term: usize, column: &[Rational], amount: &Rational) {
        self.weights[term] += amount;
        let unit = amount.over(basis.determinant());
        for (slot, member) in basis.members() {
            self.weights[member] -= &(&unit * &column[slot]);
        }
    }
}

/// Nonnegative weights with which the maps add up to the matrix exactly, if there are any. Where the maps are
/// dependent, the lighter terms keep the weights that they came with.
pub(crate) fn exact_weights(
    matrix: &Matrix,
    terms: Vec<Term>,
    budget: &Budget,
) -> Result<Option<Vec<Term>>, Error> {
    let mut system = System::new(matrix, &terms, budget)?;
    if system.weights.iter().any(Rational::is_negative) {
        return Ok(None);
    }
    let mut basis = Basis::new(&system, budget)?;
    let mut lacking = system.targets.clone();
    for &term in &system.open {
        system.supports[term].iter().for_each(|&equation| lacking[equation] -= &system.weights[term]);
        let column = basis.express(&system.supports[term], budget)?;
        if let Some(slot) = basis.vacancy(&column) {
            basis.exchange(slot, term, &column, budget)?;
        }
    }
    let Some(corrections) = basis.solve(&lacking, budget)? else { return Ok(None) };
    corrections.into_iter().for_each(|(member, correction)| system.weights[member] += &correction);

    // The dual simplex method. Taking the first candidate each time is Bland's rule, which cannot cycle.
    system.open.sort_unstable();
    let negative = |basis: &Basis, weights: &[Rational]| {
        basis.members().filter(|&(_, member)| weights[member].is_negative()).min_by_key(|&(_, member)| member)
    };
    while let Some((slot, leaving)) = negative(&basis, &system.weights) {
        let helps = |&term: &usize| {
            let effect = basis.entry(slot, &system.supports[term]);
            term != leaving
                && (effect.is_negative() || effect.is_positive() && system.weights[term].is_positive())
        };
        let Some(entering) = system.open.iter().copied().find(helps) else { return Ok(None) };
        let column = basis.express(&system.supports[entering], budget)?;
        let amount = (&system.weights[leaving] * basis.determinant()).over(&column[slot]);
        system.shift(&basis, entering, &column, &amount);
        basis.exchange(slot, entering, &column, budget)?;
    }
    Ok(Some(system.into_terms(terms)))
}

/// An exact decomposition with its repeats merged and its dependent terms removed (Carathéodory).
pub(crate) fn reduce(matrix: &Matrix, terms: Vec<Term>, budget: &Budget) -> Result<Vec<Term>, Error> {
    let mut merged: IndexMap<Map, Rational> = IndexMap::new();
    for term in terms.into_iter().filter(|term| !term.coefficient.is_zero()) {
        *merged.entry(term.map).or_insert(Rational::ZERO) += &term.coefficient;
    }
    let terms: Vec<Term> = merged.into_iter().map(|(map, coefficient)| Term { coefficient, map }).collect();
    let mut system = System::new(matrix, &terms, budget)?;
    let mut basis = Basis::new(&system, budget)?;
    for term in system.open.clone() {
        let column = basis.express(&system.supports[term], budget)?;
        if let Some(slot) = basis.vacancy(&column) {
            basis.exchange(slot, term, &column, budget)?;
            continue;
        }
        // The term is a combination of the members. Hand its weight to them until it or one of them is spent.
        let shrinking = basis.members().filter(|&(slot, _)| column[slot].is_negative());
        let capacity = |(slot, member): (usize, usize)| {
            ((&system.weights[member] * basis.determinant()).over(&-&column[slot]), slot)
        };
        let spent = shrinking.map(capacity).min().filter(|(amount, _)| *amount < system.weights[term]);
        let amount = spent.as_ref().map_or(&system.weights[term], |(amount, _)| amount).clone();
        system.shift(&basis, term, &column, &-&amount);
        if let Some((_, slot)) = spent {
            basis.exchange(slot, term, &column, budget)?;
        }
    }
    Ok(system.into_terms(terms))
}
