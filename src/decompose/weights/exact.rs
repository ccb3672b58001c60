//! Weights by the simplex method in exact arithmetic. It always has an answer, at a cost that is cubic in the number
//! of equations and grows with the length of a determinant.

use super::basis::Basis;
use super::system::System;
use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// Adds `amount` to one term's weight, and makes up for it among the members of the basis.
fn shift(system: &mut System, basis: &Basis, term: usize, column: &[Rational], amount: &Rational) {
    system.weights[term] += amount;
    let unit = amount.over(basis.determinant());
    for (slot, member) in basis.members() {
        system.weights[member] -= &(&unit * &column[slot]);
    }
}

/// Makes the open weights exact and nonnegative, and returns whether that is possible. Where the terms are
/// dependent, the lighter ones keep the weights that they came with.
pub(super) fn solve(system: &mut System, budget: &Budget) -> Result<bool, Error> {
    let mut basis = Basis::new(system, budget)?;
    for &term in &system.open {
        let column = basis.express(system, term, budget)?;
        if let Some(slot) = basis.vacancy(&column) {
            basis.exchange(slot, term, &column, budget)?;
        }
    }
    let Some(corrections) = basis.solve(&system.lacking(system.open.iter().copied()), budget)? else {
        return Ok(false);
    };
    corrections.into_iter().for_each(|(member, correction)| system.weights[member] += &correction);

    // The dual simplex method. Taking the first candidate each time is Bland's rule, which cannot cycle.
    system.open.sort_unstable();
    let negative = |basis: &Basis, weights: &[Rational]| {
        basis.members().filter(|&(_, member)| weights[member].is_negative()).min_by_key(|&(_, member)| member)
    };
    while let Some((slot, leaving)) = negative(&basis, &system.weights) {
        let helps = |&term: &usize| {
            let effect = basis.entry(slot, system, term);
            term != leaving
                && (effect.is_negative() || effect.is_positive() && system.weights[term].is_positive())
        };
        let Some(entering) = system.open.iter().copied().find(helps) else { return Ok(false) };
        let column = basis.express(system, entering, budget)?;
        let amount = (&system.weights[leaving] * basis.determinant()).over(&column[slot]);
        shift(system, &basis, entering, &column, &amount);
        basis.exchange(slot, entering, &column, budget)?;
    }
    Ok(true)
}

/// Hands the exact weights of dependent terms to the others (Carathéodory).
pub(super) fn reduce(system: &mut System, budget: &Budget) -> Result<(), Error> {
    let mut basis = Basis::new(system, budget)?;
    for term in system.open.clone() {
        let column = basis.express(system, term, budget)?;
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
        shift(system, &basis, term, &column, &-&amount);
        if let Some((_, slot)) = spent {
            basis.exchange(slot, term, &column, budget)?;
        }
    }
    Ok(())
}
